"""The preview of a table: how Kesit reads it, what it assumes, and what the engineer must still give."""

from collections.abc import Callable, Sequence
from functools import partial
from html import escape
from typing import Annotated, Literal

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QHBoxLayout, QTextBrowser, QVBoxLayout, QWidget

from kesit.calculations.wall_design.inputs import WallDesign
from kesit.core.errors import InputError, KesitError
from kesit.core.i18n import N_, _
from kesit.core.names import some_names
from kesit.core.progress import Progress
from kesit.core.schema import About, Input, Positive, Text
from kesit.exchange.force_tables.grids import Grid
from kesit.exchange.force_tables.imported import Imported
from kesit.exchange.force_tables.importer import import_table
from kesit.exchange.force_tables.layout import is_of_piers
from kesit.exchange.force_tables.options import COMPRESSION_LABELS, SOURCE_LABELS, TableOptions, parse_size, parse_units
from kesit.exchange.force_tables.table import Table, find_table, pier_worksheets
from kesit.materials.catalogue import catalogue
from kesit_desktop.editors.columns.import_choices import CaseChoices, HeaderChoices
from kesit_desktop.widgets.banner import Banner
from kesit_desktop.widgets.context import InputContext
from kesit_desktop.widgets.fields import ChoiceField, tipped
from kesit_desktop.widgets.form import Form, titled
from kesit_desktop.widgets.result_table import ResultRows, ResultTable
from kesit_desktop.widgets.styled import scrolling
from kesit_desktop.workers import Worker

_PREVIEW_ROWS = 100
_LINES_IN_BANNER = 4
_LACKING = N_("For the columns that give none.")
_WITHOUT_UNIT = N_("For the headers that have no unit.")
_FORCE_UNITS = ("kN, m", "tonf, m", "kgf, m", "kN, cm", "tonf, cm", "kgf, cm", "kN, mm", "N, mm", "kip, ft", "kip, in")
_CASE_MEANINGS = ("case", "step", "step_number")


def _catalogued(kind: str) -> dict[str, str]:
    return {name: name for name, material in catalogue().items() if material.type == kind}


class _Lacking(Input):
    concrete: Annotated[Text | None, About(N_("Concrete"), tip=_LACKING, choices=_catalogued("concrete"))] = None
    steel: Annotated[Text | None, About(N_("Steel"), tip=_LACKING, choices=_catalogued("steel"))] = None
    size: Annotated[Text | None, About(N_("Size in mm, as 400x600"), tip=_LACKING)] = None
    storey_height: Annotated[Positive | None, About(N_("Storey height"), "h", "m", N_("For piers that give none."))] = (
        None
    )
    bars: Annotated[Text | None, About(N_("Bars, as in 8φ16"), tip=N_("Leave empty for Kesit's proposal."))] = None
    units: Annotated[
        Text | None, About(N_("Units of forces"), tip=_WITHOUT_UNIT, choices={each: each for each in _FORCE_UNITS})
    ] = None
    size_unit: Annotated[
        Text | None, About(N_("Unit of sizes"), tip=_WITHOUT_UNIT, choices={each: each for each in ("mm", "cm", "m")})
    ] = None
    compression: Annotated[
        Text | None,
        About(N_("Sign of compression"), tip=N_("As it is in the table."), choices=COMPRESSION_LABELS),
    ] = None
    earthquake_source: Annotated[
        Text | None,
        About(
            N_("Source of Ex and Ey"),
            tip=N_("A spectrum's forces have no signs, so every mixture of signs is tried."),
            choices=SOURCE_LABELS,
        ),
    ] = None
    decimal_mark: Annotated[
        Literal[",", "."] | None,
        About(
            N_("Decimal mark"),
            tip=N_("Needed only if the table does not show it."),
            choices={",": N_("Comma"), ".": N_("Point (.)")},
        ),
    ] = None


def _first_pier_rows(design: WallDesign) -> ResultRows:
    storeys, ends = {row.member: row for row in design.storeys}, {"top": _("top"), "bottom": _("bottom"), None: ""}
    forces = {"N": "kN", "Mx": "kNm", "Vy": "kN", "My": "kNm", "Vx": "kN", "T": "kNm"}
    headers = [
        *((title, None) for title in (_("Wall"), _("Case"), _("Station"))),
        *((f"{force} ({unit})", 2) for force, unit in forces.items()),
        *((title, None) for title in (_("Envelope"), "bw (mm)", "lw (mm)", "h (m)")),
    ]
    rows = []
    for row in design.forces[:_PREVIEW_ROWS]:
        storey, values = storeys[row.member], [getattr(row, force) for force in forces]
        rows.append(
            [row.member, row.case, ends[row.station], *values, row.bound or "", storey.bw, storey.lw, storey.height]
        )
    return ResultRows(headers, rows)


def _first_rows(imported: Imported) -> ResultRows:
    design = imported.design
    if isinstance(design, WallDesign):
        return _first_pier_rows(design)
    columns = {column.name: column for column in design.columns}
    ends = {"top": _("top"), "bottom": _("bottom")}
    first_rows = design.forces.rows[:_PREVIEW_ROWS]
    envelope = _("Envelope") if any(row.bound for row in first_rows) else ""  # No title hides an empty column.
    headers = [
        *((title, None) for title in (_("Column"), _("Case"), _("Station"))),
        *((title, 2) for title in ("N (kN)", "Mx (kNm)", "My (kNm)", "Vx (kN)", "Vy (kN)")),
        *((title, None) for title in (envelope, "b (mm)", "h (mm)", _("Concrete"))),
    ]
    rows = []
    for row in first_rows:
        column, station = columns[row.column], ends.get(str(row.station), row.station)
        concrete = None if column.skip else column.concrete or design.concrete
        forces = [row.N, row.Mx, row.My, row.Vx, row.Vy]
        rows.append([row.column, row.case, station, *forces, row.bound or "", column.b, column.h, concrete])
    return ResultRows(headers, rows)


def _side_by_side(*shares: tuple[QWidget, int]) -> QHBoxLayout:
    row = QHBoxLayout()
    for widget, share in shares:
        row.addWidget(widget, share)
    return row


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget, read: Callable[[Progress], Table], take: Callable[[Imported], None]) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Import a table of forces"))
        self.resize(min(1320, parent.window().width() - 40), min(760, parent.window().height() - 40))
        self.worker, self.banner, self._take = Worker(self), Banner(), take
        self._table: Table | None = None
        self._grids: Sequence[Grid] = ()
        self._imported: Imported | None = None
        self._lacking = _Lacking()
        self._case_headers: list[str | None] = []
        self._context = InputContext(lambda _kind: [], self)
        self._context.errors_changed.connect(self._try)
        self.form = Form(self._context, self._lacking_edited)
        self.form.show_value(self._lacking, hidden=["storey_height"])
        self.headers, self.cases, self.preview = HeaderChoices(), CaseChoices(), ResultTable()
        self._worksheets: dict[str, str] = {}
        self.worksheet = tipped(ChoiceField(lambda: self._worksheets), _("Worksheet"))
        self.worksheet.hide()
        self.worksheet.edited.connect(self._worksheet_chosen)
        self.headers.edited.connect(self._try)
        self.cases.edited.connect(self._try)
        self.notes = QTextBrowser(openLinks=False)
        self.notes.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = buttons.addButton(_("Import"), QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        choices = _side_by_side(
            (titled(_("Header mapping"), self.worksheet, self.headers), 13),
            (titled(_("Load case types"), self.cases), 10),
            (titled(_("Missing from the table"), scrolling(self.form)), 10),
        )
        outcome = _side_by_side(
            (titled(_("The first rows, as Kesit reads them, with compression positive"), self.preview), 25),
            (titled(_("Assumptions"), self.notes), 13),
        )
        layout = QVBoxLayout(self)
        layout.addWidget(self.banner)
        layout.addLayout(choices, 6)
        layout.addLayout(outcome, 5)
        layout.addWidget(buttons)
        self._wait()
        self.worker.run(read, self._table_read, self._refused)

    def done(self, result: int) -> None:
        if result and not self.import_button.isEnabled():
            return
        self.worker.close()
        super().done(result)
        if result and self._imported:
            self._take(self._imported)
        self.deleteLater()

    def _wait(self) -> None:
        self.import_button.setEnabled(False)
        self.banner.say("stale", _("Reading…"))

    def _refused(self, error: Exception) -> None:
        text = str(error) if isinstance(error, KesitError) else _("Kesit met an unexpected error.")
        lines = text.splitlines()
        self.preview.show_rows(ResultRows(), None)
        self._list(lines if len(lines) > _LINES_IN_BANNER else [], [])
        self.banner.say("fails", "\n".join(lines[:_LINES_IN_BANNER]))

    def _table_read(self, table: Table) -> None:
        self._table, self._grids = table, table.grids
        others = [*table.other_worksheets, *pier_worksheets(table)]
        if others and not self._worksheets:
            self._worksheets = {name: name for name in (table.worksheet, *others)}
            self.worksheet.show_value(table.worksheet)
            self.worksheet.show()
        self.form.show_value(self._lacking, ["bars" if is_of_piers(table, TableOptions()) else "storey_height"])
        self.headers.show_table(table)
        self._try()

    def _worksheet_chosen(self) -> None:
        self._table = None
        self.cases.forget()
        self._wait()
        self.worker.run(partial(find_table, self._grids, sheet=self.worksheet.value()), self._table_read, self._refused)

    def _lacking_edited(self, lacking: _Lacking, _gesture: object) -> None:
        self._lacking = lacking
        self._try()

    def _options(self) -> TableOptions:
        given = self._lacking
        if self._context.has_errors:
            raise InputError(_("Out of date: correct the marked field."))
        try:
            size = parse_size(given.size) if given.size else None
        except InputError as error:
            raise InputError(f"{_('Size')}: {error}.") from error
        return TableOptions(
            concrete=given.concrete,
            steel=given.steel,
            size=size,
            bars=given.bars,
            roles=dict(self.cases.roles),
            headers=dict(self.headers.meanings),
            decimal_mark=given.decimal_mark,
            units=parse_units(given.units) if given.units else None,
            size_unit=given.size_unit,
            header_units=dict(self.headers.units),
            compression=given.compression,
            storey_height=given.storey_height,
            earthquake_source=given.earthquake_source,
        )

    def _try(self) -> None:
        if self._table is None:
            return
        # The roles that were chosen stand for as long as the cases come from the same headers.
        case_headers = [key if key in _CASE_MEANINGS else None for key in self._table.meanings(self.headers.meanings)]
        if case_headers != self._case_headers:
            self._case_headers = case_headers
            self.cases.forget()
        self._wait()
        try:
            self.worker.run(partial(import_table, self._table, self._options()), self._show, self._refused)
        except InputError as error:
            self.worker.cancel()
            self._refused(error)

    def _list(self, bold: Sequence[str], plain: Sequence[str]) -> None:
        notes = [*(f"<b>{escape(note)}</b>" for note in bold), *map(escape, plain)]
        self.notes.setHtml("".join(f'<p style="margin: 0 0 4px 0">{note}</p>' for note in notes))

    def _show(self, imported: Imported) -> None:
        if self._imported is None and (missing := [key for key in imported.lacking if key in self.form.fields]):
            self.form.fields[missing[0]].setFocus()
        self._imported, design = imported, imported.design
        self.headers.show_units(imported.units)
        self.cases.show_cases(imported)
        self.preview.show_rows(_first_rows(imported), None)
        labels = {
            "concrete": _("Concrete"),
            "steel": _("Steel"),
            "size": _("Size"),
            "storey-height": _("Storey height"),
        }
        wanted = [labels[key] for key in imported.lacking]
        wanted += [_("the role of {case}").format(case=case) for case in imported.unknown_roles]
        still_open = [question.text for question in imported.questions]
        if wanted:
            still_open.insert(0, _("Still needed: {things}.").format(things=some_names(wanted)))
        self.import_button.setEnabled(not still_open)
        # What the banner has no room for heads the list.
        self._list([*still_open[_LINES_IN_BANNER:], *imported.doubts], design.notes[len(imported.doubts) :])
        if isinstance(design, WallDesign):
            text = _("Ready to import. Walls: {walls}. Rows: {rows}.")
            ready = text.format(rows=len(design.forces), walls=len({row.wall for row in design.storeys}))
        else:
            text = _("Ready to import. Columns: {columns}. Rows: {rows}.")
            ready = text.format(rows=len(design.forces.rows), columns=len(design.columns))
        if still_open:
            self.banner.say("fails", "\n".join(still_open[:_LINES_IN_BANNER]))
        elif imported.doubts:
            self.banner.say("neutral", f"{ready} {_('First check the assumptions in bold.')}", imported.doubts[:1])
        else:
            self.banner.say("ok", ready)
