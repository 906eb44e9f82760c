"""The import preview's tables of headers and of cases, in which each row offers a choice."""

from collections.abc import Mapping, Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from kesit.core.i18n import N_, _
from kesit.design.columns.column_table import ROLE_LABELS
from kesit.exchange.force_tables.headers import MEANINGS
from kesit.exchange.force_tables.imported import Imported
from kesit.exchange.force_tables.table import Table
from kesit.exchange.force_tables.units import Unit
from kesit_desktop.widgets.fields import ChoiceField

_UNITS_OFFERED = {
    "kN": ("kN", "tonf", "kgf", "N", "kip"),
    "kNm": ("kNm", "kN·cm", "kN·mm", "tonf·m", "tonf·cm", "kgf·m", "kgf·cm", "N·m", "N·mm", "kip·ft", "kip·in"),
    "mm": ("mm", "cm", "m", "in"),
    "m": ("m", "cm", "mm", "ft", "in"),
    "MPa": ("MPa", "kgf/cm²", "psi"),
}


def _or_unknown(labels: Mapping[str, str]) -> dict[str | None, str]:
    return {key: _(label) for key, label in [(None, N_("Not known")), *labels.items()]}


def _assumed(unit: str) -> str:
    return _("{unit} (assumed)").format(unit=unit)


class _ChoiceTable(QTableWidget):
    edited = Signal()

    def __init__(self, titles: Sequence[str]) -> None:
        super().__init__(0, len(titles))
        self.setHorizontalHeaderLabels(titles)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)

    def _set_text(self, row: int, column: int, text: str) -> None:
        item = QTableWidgetItem(text)
        item.setToolTip(text)
        self.setItem(row, column, item)

    def _add_field(self, row: int, column: int, name: str, choices: Mapping[str | None, str]) -> ChoiceField:
        field = ChoiceField(lambda: choices)
        field.setAccessibleName(name)
        self.setCellWidget(row, column, field)
        return field


class HeaderChoices(_ChoiceTable):
    """`meanings` and `units` hold what the engineer has chosen, by header."""

    MEANING, UNIT = 2, 3

    def __init__(self) -> None:
        super().__init__([_("Header"), _("First value"), _("Meaning"), _("Unit")])
        self.horizontalHeader().setSectionResizeMode(self.MEANING, QHeaderView.ResizeMode.Stretch)
        self.meanings: dict[str, str] = {}
        self.units: dict[str, str] = {}
        self._table: Table | None = None
        self._meaning_fields: list[ChoiceField] = []
        self._unit_fields: list[ChoiceField] = []
        self._unit_choices: list[dict[str | None, str]] = []

    def show_table(self, table: Table) -> None:
        self._table = table
        self.meanings, self.units = {}, {}
        self._meaning_fields, self._unit_fields, self._unit_choices = [], [], []
        meanings = _or_unknown({key: meaning.label for key, meaning in MEANINGS.items()})
        self.setRowCount(0)
        self.setRowCount(len(table.headers))
        for row, header in enumerate(table.headers):
            self._set_text(row, 0, header.text)
            self._set_text(row, 1, next(iter(table.texts(row, 100)), ""))
            self._unit_choices.append({})
            self._meaning_fields.append(self._add_field(row, self.MEANING, header.text, meanings))
            self._unit_fields.append(self._add_field(row, self.UNIT, header.text, self._unit_choices[row]))
            self._meaning_fields[row].edited.connect(partial(self._meaning_chosen, row, header.text))
            self._unit_fields[row].edited.connect(partial(self._unit_chosen, row, header.text))
        for column in (0, 1):
            width = max(self.sizeHintForColumn(column), self.horizontalHeader().sectionSizeHint(column))
            self.setColumnWidth(column, min(width + 8, 130))
        self.setColumnWidth(self.UNIT, self.fontMetrics().horizontalAdvance(_assumed("kNm")) + 36)
        self.show_units({})

    def show_units(self, units: Mapping[str, Unit]) -> None:
        """`units` are those of the last reading, by meaning. One that was only assumed says so."""
        if self._table is None:
            return
        for row, key in enumerate(self._table.meanings(self.meanings)):
            header, unit = self._table.headers[row], units.get(key or "")
            kind = (MEANINGS[key].unit if key else None) or ""
            own = self.units.get(header.text)
            found = _assumed(unit.name) if unit and unit.source == "assumed" else unit.name if unit else header.unit
            choices = self._unit_choices[row]
            choices.clear()
            choices[None] = "–" if own else found * bool(kind)
            choices.update({name: name for name in _UNITS_OFFERED.get(kind, ())})
            self._meaning_fields[row].show_value(key or (header.meaning and "ignore"))
            self._unit_fields[row].show_value(own)
            self._unit_fields[row].setEnabled(bool(kind) and not (unit and unit.source == "file"))

    def _meaning_chosen(self, row: int, header: str) -> None:
        meaning = self._meaning_fields[row].value() or "ignore"
        # A meaning belongs to one header, so the last choice takes it from an earlier one.
        self.meanings = {text: each for text, each in self.meanings.items() if each != meaning or each == "ignore"}
        self.meanings[header] = meaning
        self.units.pop(header, None)
        self.show_units({})
        self.edited.emit()

    def _unit_chosen(self, row: int, header: str) -> None:
        self.units.pop(header, None)
        if unit := self._unit_fields[row].value():
            self.units[header] = unit
        self.edited.emit()


class CaseChoices(_ChoiceTable):
    """`roles` holds what the engineer has chosen, by case. There may be thousands, so a row gets its field on sight."""

    def __init__(self) -> None:
        super().__init__([_("Case"), _("Role")])
        self.horizontalHeader().setStretchLastSection(True)
        self.roles: dict[str, str] = {}
        self._names: list[str] = []
        self._shown: dict[str, str | None] = {}
        self._fields: dict[int, ChoiceField] = {}
        self._choices = _or_unknown(ROLE_LABELS)
        self.verticalScrollBar().valueChanged.connect(self._add_visible_fields)

    def forget(self) -> None:
        self.roles, self._names, self._shown, self._fields = {}, [], {}, {}
        self.setRowCount(0)

    def show_cases(self, imported: Imported) -> None:
        self._shown = {imported.cases[each.case].name: each.role for each in imported.design.cases}
        self._shown |= dict.fromkeys(imported.unknown_roles)
        if self._names != list(self._shown):
            self._names, self._fields = list(self._shown), {}
            self.setRowCount(0)
            self.setRowCount(len(self._names))
            for row, name in enumerate(self._names):
                self._set_text(row, 0, name)
            self.setColumnWidth(0, min(max(self.sizeHintForColumn(0) + 8, 80), 150))
        for row, field in self._fields.items():
            field.show_value(self._shown[self._names[row]])
        if imported.unknown_roles:
            self.scrollTo(self.model().index(self._names.index(imported.unknown_roles[0]), 0))
        self._add_visible_fields()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._add_visible_fields()

    def _add_visible_fields(self) -> None:
        first = max(self.rowAt(0), 0)
        count = self.viewport().height() // self.verticalHeader().defaultSectionSize() + 2
        for row, name in enumerate(self._names[first : first + count], first):
            if row not in self._fields:
                field = self._fields[row] = self._add_field(row, 1, name, self._choices)
                field.show_value(self._shown[name])
                field.edited.connect(partial(self._role_chosen, row))

    def _role_chosen(self, row: int) -> None:
        self.roles.pop(self._names[row], None)
        if role := self._fields[row].value():
            self.roles[self._names[row]] = role
        self.edited.emit()
