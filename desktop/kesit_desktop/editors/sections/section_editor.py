"""The inputs of a section: shape, materials, bars, ties, core, and a wrap or jacket."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox, QPushButton, QVBoxLayout, QWidget

from kesit.core.errors import FieldPath, InputError
from kesit.core.i18n import _
from kesit.sections.bars import BarGroup, Points
from kesit.sections.editing import group_of_kind, usual_pattern, with_core_as_outlines, with_shape_kind
from kesit.sections.measures import MEASURE_FIELDS, ConcreteJacket
from kesit.sections.section import Core, Section
from kesit.sections.shapes import SHAPE_LABELS, Circle, Polygon, Vertices
from kesit_desktop.appearance.icons import icon
from kesit_desktop.appearance.tokens import TIGHT, theme
from kesit_desktop.editors.sections.bars_editor import BarGroupEditor
from kesit_desktop.editors.sections.loops_editor import LoopsEditor
from kesit_desktop.widgets.context import Commit, InputContext
from kesit_desktop.widgets.fields import ChoiceField, ErrorLabel, tipped
from kesit_desktop.widgets.folding import Fold
from kesit_desktop.widgets.form import Form, OptionalForm, titled
from kesit_desktop.widgets.introspection import labelled_fields
from kesit_desktop.widgets.notice import Notice
from kesit_desktop.widgets.refusals import Place, Spot
from kesit_desktop.widgets.styled import column, with_role

_GROUPS_SHOWN = 40


class SectionEditor(QWidget):
    def __init__(self, context: InputContext, commit: Commit) -> None:
        super().__init__()
        self._context, self._commit = context, commit
        self._section: Any = None
        self._start: tuple[object, Any] = None, None
        """The gesture in hand, and the section before it."""
        self._place = context.refusals.place(None)
        self.provisional = Notice(_("Accept these bars and ties"))
        self.provisional.button.clicked.connect(lambda: self._set("provisional", False))
        self.misnamed = Notice(_("Rename"))
        self.kind = ChoiceField(lambda: {kind: _(label) for kind, label in SHAPE_LABELS.items()})
        self.kind.setToolTip(_("Choosing Polygon keeps the present outline, so that its vertices can be edited."))
        self.kind.edited.connect(self._kind_chosen)
        self.shape = Form(context, partial(self._set, "shape"))
        self.loops = LoopsEditor(
            self._loops_edited,
            lambda index: _("Hole {number}").format(number=index) if index else _("Outline"),
            _("Add a hole"),
        )
        self.materials = Form(context, commit)
        self.groups: list[BarGroupEditor] = []
        self._group_column = QVBoxLayout(groups := QWidget())
        self._group_column.setContentsMargins(0, 0, 0, 0)
        self.add_group = with_role(QPushButton(icon("plus", theme().link), _("Add bars")), "quiet")
        self.add_group.clicked.connect(self._group_added)
        infos = {info.name: info for info in labelled_fields(Section)}
        self.ties, self.core = (
            OptionalForm(context, partial(self._part_set, name), infos[name]) for name in ("ties", "core")
        )
        self.measures = {
            name: OptionalForm(context, partial(self._measure_set, name), infos[name]) for name in MEASURE_FIELDS
        }
        self.by_vertices = tipped(QCheckBox(_("Define the core by its vertices")), _("For a core of any outline."))
        self.by_vertices.clicked.connect(self._core_kind_switched)
        self.core_loops = LoopsEditor(
            lambda loops, gesture: self._set("core", self._section.core.replace(outlines=loops), gesture),
            lambda index: f"{_('Core')} {index + 1}",
            _("Add a core"),
        )
        self._reasons = {name: ErrorLabel() for name in ("shape", "bars", "core", *MEASURE_FIELDS)}
        for name, form in self.measures.items():
            form.column.addWidget(self._reasons[name])
        for widget in (self.by_vertices, self.core_loops, self._reasons["core"]):
            self.core.column.addWidget(widget)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(titled(_("Shape"), self.kind, self.shape, self.loops, self._reasons["shape"], self.materials))
        layout.addWidget(self.misnamed)
        layout.addWidget(
            titled(_("Longitudinal bars"), self.provisional, groups, self._reasons["bars"], self.add_group)
        )
        layout.addWidget(self.ties)
        column(further := QWidget(), self.core, *self.measures.values(), spacing=TIGHT)
        self.fold = Fold(_("Core, wraps and jackets"), further)
        layout.addWidget(self.fold)

    def show_value(self, section: Section | None) -> None:
        self._section = section
        self.setVisible(section is not None)
        if section is None:
            return
        shape, core = section.shape, section.core
        self.kind.show_value(type(shape))
        self.shape.show_value(shape)
        self.loops.show_loops(shape.loops() if isinstance(shape, Polygon) else [])
        self.materials.show_value(
            section, hidden=("ties", "core", "provisional", *MEASURE_FIELDS, *(() if section.given else ("given",)))
        )
        text = _("Provisional: these bars and ties are Kesit's placeholders. Enter your own bars, or accept these.")
        if section.measure:
            text = _(
                "Provisional: the bars, the ties or the wrap are Kesit's placeholders. Enter your own, and accept them."
            )
        self.provisional.say(text if section.provisional else "")
        self._show_groups(section)
        spiral = () if section.ties and section.ties.spiral else ("spiral",)
        self.ties.hidden_fields = ("legs_along_b", "legs_along_h") if isinstance(shape, Circle) else spiral
        self.ties.show_value(section.ties)
        self.core.hidden_fields = ("to_centre",) if core and core.outlines else ()
        self.core.show_value(core)
        self.by_vertices.setVisible(core is not None)
        self.by_vertices.setChecked(bool(core and core.outlines))
        self.core_loops.show_loops(core.outlines if core else [])
        for name, form in self.measures.items():
            form.hidden_fields = ("corner_radius", "legs_along_b", "legs_along_h") if isinstance(shape, Circle) else ()
            form.show_value(getattr(section, name))
        self.fold.show_changed(sum(getattr(section, name) is not None for name in ("core", *MEASURE_FIELDS)))
        for label in self._reasons.values():
            label.say("")
        if len(section.bars) > _GROUPS_SHOWN:
            self._reasons["bars"].say(_("Only the first {count} groups are shown.").format(count=_GROUPS_SHOWN))

    def attach(self, place: Place) -> None:
        self._place = place
        for name in ("shape", "loops", "materials", "ties", "core", "core_loops"):
            getattr(self, name).attach(place / name)
        for name, form in self.measures.items():
            form.attach(place / name)

    def turn_to(self, spot: Spot) -> None:
        match spot.path:
            case ("loops" | "core_loops" as name, int(index), *_rest) if spot.item == self._place.item:
                getattr(self, name).chooser.choose(index)

    def show_problem(self, field: FieldPath, reason: str) -> None:
        name, rest = str(field[0]), field[1:]
        if name in ("core", *MEASURE_FIELDS):
            self.fold.set_open(True)
        forms = {"shape": self.shape, "ties": self.ties.form, "core": self.core.form}
        forms |= {key: each.form for key, each in self.measures.items()}
        if name == "bars" and rest and int(rest[0]) < len(self.groups):
            self.groups[int(rest[0])].show_problem(rest[1:], reason)
        elif not (
            forms[name].show_problem(rest, reason) if name in forms else self.materials.show_problem(field, reason)
        ):
            self._reasons.get(name, self._reasons["shape"]).say(reason)

    def input_for(self, value: object, name: str) -> QWidget | None:
        inputs: dict[str, QWidget] = {
            "provisional": self.provisional.button,
            "shape": self.kind,
            "bars": self.groups[0].notation if self.groups else self.add_group,
            "ties": self.ties,
            "core": self.core,
            **self.measures,
        }
        return inputs.get(name) if value == self._section else None

    def _set(self, name: str, value: Any, gesture: object = None) -> None:
        self._commit(self._section.replace(**{name: value}), gesture)

    def _show_groups(self, section: Section) -> None:
        shown = section.bars[:_GROUPS_SHOWN]
        while len(self.groups) > len(shown):
            editor = self.groups.pop()
            editor.hide()
            editor.deleteLater()
        while len(self.groups) < len(shown):
            self.groups.append(BarGroupEditor(self._context, partial(self._groups_replaced, len(self.groups))))
            self._group_column.addWidget(self.groups[-1])
        for index, (editor, group) in enumerate(zip(self.groups, shown, strict=True)):
            editor.attach(self._place / "bars" / index)
            editor.show_group(group, section.shape)

    def _groups_replaced(self, index: int, groups: Sequence[BarGroup], gesture: object) -> None:
        if gesture is not self._start[0]:
            self._start = gesture, self._section
        start, added = self._start[1], len(groups) - 1
        bars = (*start.bars[:index], *groups, *start.bars[index + 1 :])
        if groups and not isinstance(groups[0], type(start.bars[index]) | Points):
            provisional = True  # Another pattern comes with Kesit's count of bars.
        else:
            provisional = start.provisional and bool(bars) and (bars == start.bars or not groups)
        section = self._section.replace(bars=bars, provisional=provisional)
        if added:
            (self._place / "bars").move_parts(lambda n: None if n == index else n + added * (n > index), gesture)
        self._commit(section, gesture)

    def _part_set(self, name: str, value: Any, gesture: object) -> None:
        """Ties or a core that were just ticked hold Kesit's values."""
        is_new = value is not None and getattr(self._section, name) is None
        self._commit(self._section.replace(**{name: value}, provisional=self._section.provisional or is_new), gesture)

    def _measure_set(self, name: str, value: Any, gesture: object) -> None:
        """One that was just ticked holds Kesit's values. A second one is kept beside the first, and reported."""
        section = self._section
        if isinstance(value, ConcreteJacket) and section.concrete_jacket is None:
            steel = next(iter(self._context.names("steel")), value.steel)
            value = value.replace(concrete=section.concrete, steel=section.steel or steel)
        self._part_set(name, value, gesture)

    def _group_added(self) -> None:
        section = self._section
        kind = Points if section.bars else usual_pattern(section.shape)
        steel = section.steel or next(iter(self._context.names("steel")), None)
        with suppress(InputError):
            bars = (*section.bars, group_of_kind(kind, section.shape))
            self._commit(section.replace(bars=bars, steel=steel, provisional=True), None)

    def _kind_chosen(self) -> None:
        if self.kind.value() is not type(self._section.shape):
            try:
                section, gesture = with_shape_kind(self._section, self.kind.value()), object()
                if section.bars and not isinstance(section.shape, Polygon):  # Any other shape gets a new pattern.
                    section = section.replace(provisional=True)
                    (self._place / "bars").move_parts(lambda _index: None, gesture)
                self._commit(section, gesture)
            except InputError as error:
                self.kind.show_value(type(self._section.shape))
                self._reasons["shape"].say(error.reason)

    def _loops_edited(self, loops: Sequence[Vertices], gesture: object) -> None:
        self._set("shape", self._section.shape.replace(outline=loops[0], holes=loops[1:]), gesture)

    def _core_kind_switched(self, by_vertices: bool) -> None:
        if not by_vertices:
            self._set("core", Core.starter().replace(pressure=self._section.core.pressure))
            return
        try:
            self._commit(with_core_as_outlines(self._section), None)
        except InputError as error:
            self.by_vertices.setChecked(False)
            self._reasons["core"].say(error.reason)
