"""The plots and tables of the working-stress calculations."""

import math
from collections.abc import Sequence
from typing import ClassVar

from kesit.calculations.sections.strength import direction_of, load_label
from kesit.calculations.working_stress import design_charts
from kesit.calculations.working_stress.allowables import GOVERNING, Stresses
from kesit.calculations.working_stress.check_result import Check
from kesit.calculations.working_stress.design_result import CASE_LABELS, Design, SteelCase
from kesit.calculations.working_stress.design_table import DesignTable, axial_rows
from kesit.calculations.working_stress.layouts import LAYOUT_LABELS
from kesit.calculations.working_stress.tables import HandbookTablesResult, StressTableResult
from kesit.calculations.working_stress.units import Unit, Units
from kesit.codes import handbook1977 as handbook
from kesit.core.i18n import N_, _
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.sheets.chart import Chart
from kesit_desktop.editors.presenter import Choice, Control, DrawnSection, Presenter, verdict_cell
from kesit_desktop.widgets.result_table import ResultRows, Value

_PLOTS = (N_("Stress diagram"), N_("N–M diagram"))
_Columns = list[tuple[str, int | None]]


def _shown(value: float | None, unit: Unit) -> float | None:
    return None if value is None else unit.of(value)


def _stress_rows(first: str, entries: list[tuple[str, Stresses]], units: Units) -> ResultRows:
    columns: _Columns = [(first, None), *map(units.stress.column, ("σb", "σe", "σe′"))]
    columns += [(_("Cracking"), None), (_("Governed by"), None), ("η", 3), (_("Verdict"), None)]
    rows: list[list[Value]] = []
    fills = {}
    for index, (label, s) in enumerate(entries):
        words, fills[index, len(columns) - 1] = verdict_cell(s.ok)
        values = map(units.stress.of, (s.concrete, s.steel_tension, s.steel_compression))
        rows.append([label, *values, s.state_text(), _(GOVERNING[s.governs]), s.utilisation, words])
    return ResultRows(columns, rows, fills)


class DesignPresenter(Presenter):
    plots = _PLOTS
    tables = (N_("Stresses"), N_("Steel and allowable load"))

    def first_row(self, result: Design) -> int | None:
        return list(result.cases).index(result.shown_case) if result.shown_case else None

    def _case(self, result: Design, choice: Choice) -> SteelCase | None:
        return None if choice.row is None else list(result.cases.values())[choice.row]

    def rows(self, result: Design, choice: Choice) -> ResultRows:
        units, member = result.given.shown, result.member
        if choice.table == 0:
            return _stress_rows(
                "", [(_(CASE_LABELS[name]), case.stresses) for name, case in result.cases.items()], units
            )
        rows: list[list[Value]] = []
        for name, case in result.cases.items():
            N, M = case.stresses.allowable(member.N), case.stresses.allowable(member.M)
            steel = case.mu, units.area.of(case.total * member.area)
            bars = case.bars.text(units) if case.bars else ""
            rows.append([_(CASE_LABELS[name]), *steel, _shown(N, units.force), _shown(M, units.moment), bars])
        for layout, mu in result.compared.items():
            if layout != result.model.layout:
                area = None if (total := result.total_of(layout)) is None else total * member.area
                rows.append([_(LAYOUT_LABELS[layout]), mu, _shown(area, units.area), None, None, _("The other layout")])
        loads = units.force.column("Nem"), units.moment.column("Mem")
        return ResultRows([("", None), ("μ", 4), units.area.column("ΣFe"), *loads, (_("Bars"), None)], rows)

    def plot(self, result: Design, choice: Choice, progress: Progress) -> Chart | None:
        if (case := self._case(result, choice)) is None:
            return None
        return (
            design_charts.interaction_diagram(result, case, progress)
            if choice.plot
            else design_charts.stress_diagram(result, case)
        )

    def overlay(self, result: Design, choice: Choice) -> DrawnSection | None:
        if (case := self._case(result, choice)) is None:
            return None
        geometry = design_charts.geometry_of(result, case)
        return DrawnSection(geometry.section, design_charts.state_of(result, case, geometry))


class CheckPresenter(Presenter):
    plots = _PLOTS
    tables = (N_("Stresses"), N_("Allowable loads"))

    def first_row(self, result: Check) -> int | None:
        return result.governing

    def rows(self, result: Check, choice: Choice) -> ResultRows:
        units, labels = result.given.shown, [load_label(check.load, i) for i, check in enumerate(result.loads)]
        if choice.table == 0:
            return _stress_rows(
                _("Load"), [(label, c.stresses) for label, c in zip(labels, result.loads, strict=True)], units
            )
        parts = (("N", "Nem", units.force), ("Mx", "Mx,em", units.moment), ("My", "My,em", units.moment))
        rows: list[list[Value]] = [
            [
                label,
                *(_shown(check.stresses.allowable(getattr(check.load, name)), unit) for name, _symbol, unit in parts),
            ]
            for label, check in zip(labels, result.loads, strict=True)
        ]
        return ResultRows([(_("Load"), None), *(unit.column(symbol) for _name, symbol, unit in parts)], rows)

    def control(self, result: Check, choice: Choice) -> Control | None:
        if choice.plot == 0:
            return None
        own = 0.0 if choice.row is None else math.degrees(direction_of(result.loads[choice.row].load)) % 360
        return Control(_("Direction (°)"), 0, 360, own if choice.number is None else choice.number)

    def plot(self, result: Check, choice: Choice, progress: Progress) -> Chart | None:
        if control := self.control(result, choice):
            return result.interaction_diagram(choice.row, math.radians(control.value), progress)
        return None if choice.row is None else result.stress_diagram(choice.row)

    def overlay(self, result: Check, choice: Choice) -> DrawnSection:
        return DrawnSection(result.built.section, None if choice.row is None else result.strain_state(choice.row))


def _table_rows(table: DesignTable, units: Units) -> ResultRows:
    columns: _Columns = [("e/d  \\  μ", None), *((show(mu), units.stress.decimals + 1) for mu in table.ratios)]
    values = (table.stresses / units.stress.size).tolist()
    return ResultRows(columns, [[e, *row] for e, row in zip(table.eccentricities.tolist(), values, strict=True)])


class TablePresenter(Presenter):
    plots = (N_("Design chart"),)
    tables: ClassVar[Sequence[str]] = (N_("Design table"),)

    def _table(self, result: StressTableResult | HandbookTablesResult, choice: Choice) -> DesignTable:
        return result.table if isinstance(result, StressTableResult) else result.tables[choice.row or 0]

    def rows(self, result: StressTableResult | HandbookTablesResult, choice: Choice) -> ResultRows:
        return _table_rows(self._table(result, choice), result.units)

    def control(self, result: object, choice: Choice) -> Control:
        return Control(_("Up to e/d"), 0.2, 10, 1.0 if choice.number is None else min(max(choice.number, 0.2), 10))

    def plot(self, result: StressTableResult | HandbookTablesResult, choice: Choice, progress: Progress) -> Chart:
        return self._table(result, choice).chart(result.units, self.control(result, choice).value)


class HandbookPresenter(TablePresenter):
    tables = (N_("Contents"), N_("Design table"), N_("Axial table"))

    def first_row(self, result: HandbookTablesResult) -> int:
        return 0

    def rows(self, result: StressTableResult | HandbookTablesResult, choice: Choice) -> ResultRows:
        stress = result.units.stress
        if choice.table == 1 or isinstance(result, StressTableResult):
            return super().rows(result, choice)
        if choice.table == 0:
            columns: _Columns = [(_("Table"), 0), (_("Layout of the steel"), None)]
            return ResultRows([*columns, stress.column("σb,em"), stress.column("σe,em"), ("p/d", 2)], result.contents())
        rows = [
            [mu, *(_shown(value, stress) for value in row)]
            for mu, row in zip(handbook.AXIAL_RATIOS, axial_rows(), strict=True)
        ]
        return ResultRows([("μ", 4), *((name, stress.decimals) for name in handbook.AXIAL_TABLE)], rows)
