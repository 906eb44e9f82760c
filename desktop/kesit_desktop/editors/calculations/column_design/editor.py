"""The inputs of a column design: its settings, and its tables of columns, forces and cases."""

from collections.abc import Collection, Sequence
from functools import partial
from typing import Any

from PySide6.QtWidgets import QLabel, QPushButton, QSizePolicy, QTabWidget, QWidget

from kesit.calculations.column_design.inputs import ColumnDesign
from kesit.core.errors import FieldPath, InputError
from kesit.core.i18n import _
from kesit.core.numbers import decimal_mark, editable
from kesit.design.columns.column_table import CaseRole, DesignColumn, ForceRow, Forces
from kesit.exchange.force_tables.cells import evident_role, station_of
from kesit_desktop.widgets.context import Commit, InputContext
from kesit_desktop.widgets.fields import tipped
from kesit_desktop.widgets.form import Form
from kesit_desktop.widgets.input_column import InputColumn
from kesit_desktop.widgets.input_table import InputTable
from kesit_desktop.widgets.model_table import ModelTable
from kesit_desktop.widgets.refusals import Place
from kesit_desktop.widgets.styled import as_segments, muted, scrolling


class _ForcesTable(InputTable):
    required = (0, 3, 4, 5)

    def __init__(self, commit: Commit) -> None:
        bounds = {None: "", "max": "Max", "min": "Min"}
        shear = _("Leave empty if it is not known.")
        super().__init__(
            commit,
            [
                InputColumn(_("Column"), str, _("As it is named in the table of columns.")),
                InputColumn(_("Case"), str, _("Leave empty for a design load that may include the earthquake.")),
                InputColumn(_("Station"), str, _("In m from the bottom; or top or bottom. It may be empty.")),
                InputColumn("N\n(kN)", float, _("Positive in compression.")),
                InputColumn("Mx\n(kNm)", float, _("Positive Mx compresses the +y face.")),
                InputColumn("My\n(kNm)", float, _("Positive My compresses the +x face.")),
                InputColumn("Vx\n(kN)", float, shear, optional=True),
                InputColumn("Vy\n(kN)", float, shear, optional=True),
                InputColumn(_("Envelope"), str, _("For the Max and Min rows of an envelope."), choices=bounds.copy),
            ],
        )

    def cells_of(self, item: ForceRow) -> Sequence[Any]:
        ends = {None: "", "top": _("top"), "bottom": _("bottom")}
        return [*item[:2], editable(item.station) if isinstance(item.station, float) else ends[item.station], *item[3:]]

    def item_from(self, cells: Sequence[Any], old: Any) -> ForceRow:
        return Forces(rows=((*cells[:2], station_of(cells[2], decimal_mark(), 1.0), *cells[3:]),)).rows[0]

    def new_item(self) -> ForceRow:
        return ForceRow("?", "", None, 0.0, 0.0, 0.0)


class _ColumnsTable(ModelTable):
    keyed = True

    def new_item(self) -> DesignColumn:
        return DesignColumn(name="?")


class DesignEditor(QTabWidget):
    def __init__(self, context: InputContext, commit: Commit) -> None:
        super().__init__()
        self._commit, self._design = commit, ColumnDesign()
        self.form = Form(context, commit)
        self.columns = _ColumnsTable(context, self._columns_edited, DesignColumn)
        self.forces, self.cases = (
            _ForcesTable(self._forces_edited),
            ModelTable(context, partial(self._set, "cases"), CaseRole),
        )
        self._dismiss = tipped(
            QPushButton(_("Dismiss the import's notes")),
            _("They are repeated as warnings until you dismiss them. The sheet keeps them."),
        )
        self._dismiss.clicked.connect(lambda: self._set("notes_read", True, None))
        self._of_frame = QLabel(wordWrap=True)
        self._of_frame.setText(
            _(
                "The frame supplies the columns and their forces, and the tables here contain only what you add. "
                "Bars and ties that you apply do not change the frame's own sections."
            )
        )
        self.addTab(scrolling(self.form, muted(self._of_frame), self._dismiss, nested=True), _("Settings"))
        as_segments(self)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Expanding)
        for table, title in ((self.columns, _("Columns")), (self.forces, _("Forces")), (self.cases, _("Load cases"))):
            self.addTab(table, title)

    def show_value(self, design: ColumnDesign, hidden: Collection[str] = ()) -> None:
        self._design = design
        self.form.show_value(design, (*hidden, *(() if design.frame else ("earthquake", "second_order"))))
        self.columns.show_value(design.columns)
        self.forces.show_value(design.forces.rows)
        self.cases.show_value(design.cases)
        self._of_frame.setVisible(design.frame is not None)
        self._dismiss.setVisible(bool(design.notes) and not design.notes_read)

    def attach(self, place: Place) -> None:
        self.form.attach(place)
        self.columns.attach(place / "columns")
        self.forces.attach(place / "forces")
        self.cases.attach(place / "cases")

    def input_for(self, value: object, name: str) -> QWidget | None:
        tables = {"columns": self.columns, "forces": self.forces, "cases": self.cases}
        return tables.get(name) if value == self._design else None

    def show_problem(self, field: FieldPath, reason: str) -> bool:
        return self.form.show_problem(field, reason)

    def _set(self, name: str, value: Any, gesture: object) -> None:
        self._commit(self._design.replace(**{name: value}), gesture)

    def _columns_edited(self, columns: Sequence[DesignColumn], gesture: object) -> None:
        """A column's forces follow its new name, and go when it goes."""
        design, names = self._design, [column.name for column in columns]
        if len(set(names)) < len(names):
            raise InputError(
                _("the name “{name}” is already in use").format(name=next(n for n in names if names.count(n) > 1))
            )
        before, after = [column.name for column in design.columns], set(names)
        lost: dict[str, str | None] = {old: None for old in before if old not in after}
        if len(names) >= len(before):
            lost |= {old: new for old, new in zip(before, names, strict=False) if old in lost}
        forces = design.forces
        if lost:
            kept = (row for row in forces.rows if lost.get(row.column, row.column))
            forces = Forces(rows=tuple(row._replace(column=lost.get(row.column) or row.column) for row in kept))
            columns = [each.replace(above=lost[each.above]) if each.above in lost else each for each in columns]
        self._commit(design.replace(columns=columns, forces=forces), gesture)

    def _forces_edited(self, rows: Sequence[ForceRow], gesture: object) -> None:
        """A new name brings a row in the table of columns, and a new case with an evident role one in that of cases."""
        design = self._design
        known, with_role = {column.name for column in design.columns}, {"", *(each.case for each in design.cases)}
        columns = [DesignColumn(name=name) for name in dict.fromkeys(row.column for row in rows) if name not in known]
        roles = {
            case: evident_role(case, "") for case in dict.fromkeys(row.case for row in rows) if case not in with_role
        }
        cases = [CaseRole(case=case, role=role) for case, role in roles.items() if role]
        changes = {"columns": (*design.columns, *columns), "cases": (*design.cases, *cases)}
        self._commit(design.replace(forces=Forces(rows=tuple(rows)), **changes), gesture)
