"""The tables of a plan's parts, of the axes and of the storeys."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtWidgets import QHeaderView, QTabWidget

from kesit.buildings.plans import axis_edits, edits, storey_edits
from kesit.buildings.plans.building import PART_KINDS, Axis, PartKind, Storey
from kesit.buildings.plans.edits import Part
from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.frames.edits import keyed
from kesit_desktop.editors.buildings.desk import Desk
from kesit_desktop.editors.buildings.rows import KIND_TITLES, PLACES, ROWS
from kesit_desktop.editors.buildings.templates import Templates
from kesit_desktop.widgets.context import InputContext
from kesit_desktop.widgets.input_table import InputTable
from kesit_desktop.widgets.introspection import labelled_fields
from kesit_desktop.widgets.model_table import ModelTable, column_for

_Row = tuple[str, Any]
_FITTED_ROWS = 200


class _RowTable(InputTable):
    """An item is a name and a part."""

    keyed = True

    def __init__(self, context: InputContext, desk: Desk, kind: str) -> None:
        self._desk, self._rows = desk, ROWS[kind]
        super().__init__(self._edited, [column_for(info, context) for info in labelled_fields(self._rows.model)])
        needed = {"name", "section", "thickness", *PLACES} - {"openings"}
        self.required = [number for number, name in enumerate(self._rows.fields) if name in needed]
        self.view.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)

    def _edited(self, rows: Sequence[_Row], gesture: object) -> None:
        raise NotImplementedError

    def cells_of(self, item: _Row) -> Sequence[Any]:
        return list(self._rows.values(*item).values())

    def item_from(self, cells: Sequence[Any], old: _Row) -> _Row:
        values = dict(zip(self._rows.fields, cells, strict=True))
        return values["name"], self._rows.edited(old[1], values, self._desk.document.project.sections)

    def _show_lines(self, lines: Sequence[Any]) -> None:
        count = len(self.lines)
        super()._show_lines(lines)
        if len(lines) != count or count < _FITTED_ROWS:
            self.view.resizeColumnsToContents()

    def _fit_height(self) -> None:
        """The plan over it needs the room."""


class PartTable(_RowTable):
    def __init__(self, context: InputContext, desk: Desk, templates: Templates, kind: PartKind) -> None:
        super().__init__(context, desk, kind)
        self._templates, self.kind = templates, kind
        if kind == "slabs":
            self.one_of = [self._rows.fields.index(name) for name in ("use", "live")]
        self.view.selectionModel().selectionChanged.connect(self._pick)

    def new_item(self) -> _Row:
        return "", self._templates.of(self.kind)

    def _edited(self, rows: Sequence[_Row], gesture: object) -> None:
        plan, parts = self._desk.plan, keyed(rows)
        for name in parts.keys() - getattr(plan, self.kind).keys():
            edits.check_name(plan, Part(self.kind, ""), name)
        self._desk.commit_plan(plan.replace(**{self.kind: parts}), gesture)

    def _pick(self) -> None:
        """The rows under the cursor show on the plan."""
        if self.view.hasFocus():
            spans: Any = self.view.selectionModel().selection()  # Qt's stubs do not let it be iterated.
            lines = (line for span in spans for line in self.lines[span.top() : span.bottom() + 1])
            self._desk.pick(Part(self.kind, line[0]) for line in lines if isinstance(line, tuple))

    def follow(self) -> None:
        desk = self._desk
        self.attach(desk.place / "table" / desk.plan_name / self.kind)
        self.show_value(tuple(getattr(desk.plan, self.kind).items()))
        if not self.view.hasFocus() and len(desk.picked) == 1 and desk.picked[0].kind == self.kind:
            row = next(
                n for n, line in enumerate(self.lines) if isinstance(line, tuple) and line[0] == desk.picked[0].name
            )
            if row != self.view.currentIndex().row():
                self.view.selectRow(row)


class AxisTable(_RowTable):
    def __init__(self, context: InputContext, desk: Desk) -> None:
        super().__init__(context, desk, "axes")

    def new_item(self) -> _Row:
        return "", Axis(start=(0.0, 0.0), end=(0.0, 0.0))

    def _edited(self, rows: Sequence[_Row], gesture: object) -> None:
        axes = keyed(rows)
        for axis in axes.values():
            edits.check_length(axis_edits.line_of(axis))
        self._desk.commit(axis_edits.with_axes(self._desk.building, axes), gesture)

    def follow(self) -> None:
        self.attach(self._desk.place / "table" / "" / "axes")
        self.show_value(tuple(self._desk.building.axes.items()))


class PartTables(QTabWidget):
    """Only the table on top follows the plan, and only while it can be seen."""

    def __init__(self, context: InputContext, desk: Desk, templates: Templates) -> None:
        super().__init__(documentMode=True)
        self.tables: dict[str, PartTable | AxisTable] = {k: PartTable(context, desk, templates, k) for k in PART_KINDS}
        self.tables["axes"] = AxisTable(context, desk)
        for kind, table in self.tables.items():
            self.addTab(table, _(KIND_TITLES[kind]))
        self._desk, self._picked = desk, desk.picked
        self.currentChanged.connect(self.follow)

    def follow(self) -> None:
        picked, before, self._picked = self._desk.picked, self._picked, self._desk.picked
        if picked != before and len({part.kind for part in picked}) == 1:
            self.setCurrentWidget(self.tables[picked[0].kind])
        if not self.isHidden():
            list(self.tables.values())[self.currentIndex()].follow()


class StoreyTable(ModelTable):
    """From the bottom up."""

    keyed = True

    def __init__(self, context: InputContext, desk: Desk) -> None:
        super().__init__(context, self._edited, Storey)
        self._desk, self.required = desk, (0, 1)
        self.view.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.view.verticalHeader().hide()

    def new_item(self) -> Storey:
        storeys = self._desk.building.storeys
        return Storey(name="?", height=3.0, plan=storeys[-1].plan if storeys else _("Typical"))

    def _edited(self, storeys: Sequence[Storey], gesture: object) -> None:
        if not storeys:
            raise InputError(_("a building needs at least one storey"))
        self._desk.commit(storey_edits.with_storeys(self._desk.building, storeys), gesture)

    def follow(self) -> None:
        self.attach(self._desk.place / "storeys")
        self.show_value(self._desk.building.storeys)
