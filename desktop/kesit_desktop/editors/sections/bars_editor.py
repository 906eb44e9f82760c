"""One group of bars: its pattern, its notation and its fields."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from PySide6.QtWidgets import QFrame, QGridLayout, QToolButton

from kesit.core.errors import FieldPath, InputError
from kesit.core.i18n import _
from kesit.sections.bars import GROUP_LABELS, BarGroup, Points, WallBars
from kesit.sections.editing import as_points, group_of_kind
from kesit.sections.notation import describe, retyped
from kesit.sections.shapes import Shape
from kesit_desktop.widgets.context import InputContext
from kesit_desktop.widgets.fields import ChoiceField, ErrorLabel, TextField, tipped
from kesit_desktop.widgets.form import Form


class BarGroupEditor(QFrame):
    """`replace` takes the groups that are to stand in this one's place, and the gesture."""

    def __init__(self, context: InputContext, replace: Callable[[Sequence[BarGroup], object], None]) -> None:
        super().__init__()
        self._context, self._replace = context, replace
        self._shown: tuple[BarGroup, Shape] | None = None
        self._before_typing: tuple[object, BarGroup] | None = None
        self._typing = False
        self._refusal = ""
        self.pattern = ChoiceField(lambda: {kind: _(label) for kind, label in GROUP_LABELS.items()})
        self.pattern.setToolTip(_("How the bars are placed."))
        self.pattern.edited.connect(self._pattern_chosen)
        self.notation = TextField(str, str)
        self.notation.setToolTip(_("Type the bars as 8φ16, 8Ø16, 8f16, 4f20+4f16, or f12/200 with the spacing in mm."))
        self.notation.edited.connect(self._typed)
        self.remove = tipped(QToolButton(), _("Remove this group"))
        self.remove.setText("×")
        self.remove.clicked.connect(lambda: replace((), None))
        self.form, self.reason = Form(context, lambda group, gesture: replace([group], gesture)), ErrorLabel()
        self.setFrameShape(QFrame.Shape.StyledPanel)
        grid = QGridLayout(self)
        grid.setContentsMargins(4, 4, 4, 4)
        grid.setSpacing(3)
        grid.addWidget(self.pattern, 0, 0)
        grid.addWidget(self.notation, 0, 1)
        grid.addWidget(self.remove, 0, 2)
        grid.addWidget(self.reason, 1, 0, 1, 3)
        grid.addWidget(self.form, 2, 0, 1, 3)
        grid.setColumnStretch(0, 5)
        grid.setColumnStretch(1, 4)

    def show_group(self, group: BarGroup, shape: Shape) -> None:
        changed, self._shown = (group, shape) != self._shown, (group, shape)
        self.pattern.show_value(type(group))
        self.form.show_value(group)
        self.notation.setReadOnly(isinstance(group, WallBars | Points))
        if changed and not self._typing:
            self._refusal, text = "", ""
            with suppress(InputError):
                text = describe(bar.diameter for bar in group.place(shape))
            self.notation.show_value(text)
        self._show_refusal()

    def forget(self) -> None:
        self._shown, self._refusal = None, ""
        self._show_refusal()
        self.form.forget()

    def show_problem(self, field: FieldPath, reason: str) -> None:
        if not self.form.show_problem(field, reason):
            self.reason.say(self._refusal or reason)

    def _show_refusal(self) -> None:
        self.reason.say(self._refusal)
        self.notation.mark(bool(self._refusal))
        self._context.mark(self, bool(self._refusal))

    def _pattern_chosen(self) -> None:
        assert self._shown is not None
        (group, shape), kind = self._shown, self.pattern.value()
        if kind is not type(group):
            groups: Sequence[BarGroup] = [group_of_kind(kind, shape, group)]
            with suppress(InputError):
                groups = as_points(group, shape) if kind is Points else groups
            self._replace(groups, None)

    def _typed(self) -> None:
        assert self._shown is not None
        gesture, self._typing = self.notation.gesture, True
        if self._before_typing is None or self._before_typing[0] is not gesture:
            self._before_typing = gesture, self._shown[0]
        original = self._before_typing[1]
        try:
            self._replace([retyped(original, self.notation.text(), self._shown[1])], gesture)
            self._refusal = ""
        except InputError as error:
            self._replace([original], gesture)
            self._refusal = error.reason
        finally:
            self._typing = False
        self._show_refusal()
