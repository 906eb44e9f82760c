"""One group of bars: its pattern, its notation and its fields."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from PySide6.QtWidgets import QFrame, QGridLayout, QHBoxLayout, QLabel, QSizePolicy, QWidget

from kesit.core.errors import FieldPath, InputError
from kesit.core.i18n import _
from kesit.sections.bars import GROUP_LABELS, BarGroup, Points, WallBars
from kesit.sections.editing import as_points, group_of_kind
from kesit.sections.notation import describe, retyped
from kesit.sections.shapes import Shape
from kesit_desktop.appearance.tokens import GAP, TIGHT
from kesit_desktop.widgets.context import InputContext
from kesit_desktop.widgets.fields import ChoiceField, ErrorLabel, TextField
from kesit_desktop.widgets.form import Form
from kesit_desktop.widgets.form_grid import SHARES
from kesit_desktop.widgets.refusals import Place, Refusal, Spot
from kesit_desktop.widgets.styled import icon_button


class BarGroupEditor(QFrame):
    """`replace` takes the groups that are to stand in this one's place, and the gesture."""

    def __init__(self, context: InputContext, replace: Callable[[Sequence[BarGroup], object], None]) -> None:
        super().__init__()
        self._replace, self.place = replace, context.refusals.place(None)
        self._shown: tuple[BarGroup, Shape] | None = None
        self._before_typing: tuple[object, BarGroup] | None = None
        self._typing = False
        self._refusal: Refusal | None = None
        self.pattern = ChoiceField(lambda: {kind: _(label) for kind, label in GROUP_LABELS.items()})
        self.pattern.setToolTip(_("How the bars are placed."))
        self.pattern.edited.connect(self._pattern_chosen)
        self.notation = TextField(str, str)
        self.notation.setToolTip(_("Type the bars as 8φ16, 8Ø16, 8f16, 4f20+4f16, or f12/200 with the spacing in mm."))
        self.notation.edited.connect(self._typed)
        self.remove = icon_button("x", _("Remove this group"))
        self.remove.clicked.connect(lambda: replace((), object()))
        self.form, self.reason = Form(context, lambda group, gesture: replace([group], gesture)), ErrorLabel()
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, GAP)
        grid.setHorizontalSpacing(GAP)
        grid.setVerticalSpacing(TIGHT)
        label = QLabel(_("Bars"))
        for widget in (label, self.notation):
            widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        top = QHBoxLayout()
        top.addWidget(self.pattern, 1)
        top.addWidget(self.remove)
        grid.addLayout(top, 0, 0, 1, 2)
        grid.addWidget(label, 1, 0)
        grid.addWidget(self.notation, 1, 1)
        grid.addWidget(self.reason, 2, 0, 1, 2)
        grid.addWidget(self.form, 3, 0, 1, 2)
        for number, share in enumerate(SHARES):
            grid.setColumnStretch(number, share)

    def attach(self, place: Place) -> None:
        if place != self.place:
            self.place, self._shown = place, None
        self.form.attach(place / "fields")

    def show_group(self, group: BarGroup, shape: Shape) -> None:
        changed, self._shown = (group, shape) != self._shown, (group, shape)
        self.pattern.show_value(type(group))
        self.form.show_value(group)
        self.notation.setReadOnly(isinstance(group, WallBars | Points))
        refusal = self.place.read().get("notation")
        if (changed or refusal != self._refusal) and not self._typing:
            text = ""
            with suppress(InputError):
                text = describe(bar.diameter for bar in group.place(shape))
            self.notation.show_value(text)
            if refusal:
                self.notation.show_refused(refusal.text or "")
        self._show_refusal(refusal)

    def point_at(self, spot: Spot) -> QWidget:
        return self.notation

    def show_problem(self, field: FieldPath, reason: str) -> None:
        if not self.form.show_problem(field, reason) and self._refusal is None:
            self.reason.say(reason)

    def _show_refusal(self, refusal: Refusal | None) -> None:
        self._refusal = refusal
        self.reason.say(refusal.explanation() if refusal else "")
        self.notation.mark(refusal is not None)

    def _pattern_chosen(self) -> None:
        assert self._shown is not None
        (group, shape), kind = self._shown, self.pattern.value()
        if kind is not type(group):
            groups: Sequence[BarGroup] = [group_of_kind(kind, shape, group)]
            with suppress(InputError):
                groups = as_points(group, shape) if kind is Points else groups
            self._replace(groups, object())

    def _typed(self) -> None:
        assert self._shown is not None
        gesture, self._typing = self.notation.gesture, True
        if self._before_typing is None or self._before_typing[0] is not gesture:
            self._before_typing = gesture, self._shown[0]
        original, text, refusal = self._before_typing[1], self.notation.text(), None
        try:
            self._replace([original if self.notation.escaping else retyped(original, text, self._shown[1])], gesture)
            self.notation.accept(text)
        except InputError as error:
            self._replace([original], gesture)
            self.notation.accept(self.notation.before_gesture)
            refusal = Refusal(text=text, label=_("Longitudinal bars"), reason=error.reason)
        finally:
            self._typing = False
        self.place.write({"notation": refusal} if refusal else {}, gesture)
        self._show_refusal(refusal)
