"""The tables and plots of a column design."""

import textwrap
from collections.abc import Sequence
from functools import partial

from kesit.calculations.column_design.column_sheet import strength_of
from kesit.calculations.column_design.modal_sheet import compared_states
from kesit.calculations.column_design.result import ColumnDesignResult
from kesit.calculations.shared.direction_sheet import ellipse_chart, steel_by_angle_chart
from kesit.calculations.shared.section_drawing import ultimate_state
from kesit.calculations.shared.strength_charts import contour_chart, diagram_chart
from kesit.codes.clauses.columns_ductile import DBYBHY, TBDY
from kesit.core.errors import FieldPath
from kesit.core.i18n import N_, _
from kesit.core.progress import Progress
from kesit.core.units import TO_FILE_UNITS
from kesit.core.verdicts import Finding
from kesit.design.columns.column_table import DesignColumn
from kesit.design.columns.modal_direction import WorstState
from kesit.design.columns.stages import Checked, ColumnResult, Refused
from kesit.design.sections.strength import direction_of
from kesit.sheets import styles
from kesit.sheets.chart import Chart
from kesit_desktop.editors.calculations.seismic_direction.presenter import finite, rule_rows
from kesit_desktop.editors.calculations.shared.check_rows import FILLS, check_rows
from kesit_desktop.editors.presenter import Choice, Command, DrawnSection, Presenter
from kesit_desktop.widgets.fields import shortened
from kesit_desktop.widgets.result_table import ResultRows, Value

_CHECKS, _LOADS, _PROPOSALS, _RULES = 1, 2, 3, 4


def _utilisation_fill(utilisation: float | None) -> str:
    return (
        styles.FAILS
        if utilisation is None or utilisation > 1
        else styles.WARNING
        if utilisation > 0.9
        else styles.PASSES
    )


def _verdict_text(column: Checked) -> str:
    """It names the first of the checks that are not made."""
    titles = list(dict.fromkeys(_(check.rule.title) for check in column.with_status("not_checked")))
    if not titles or column.verdict == "fails":
        return column.verdict_text()
    further = f" +{len(titles) - 1}" if len(titles) > 1 else ""
    return _("Not checked: {check}").format(check=shortened(titles[0], 24)) + further


def _schedule(columns: Sequence[ColumnResult]) -> ResultRows:
    rows: list[list[Value]] = []
    fills = {}
    for index, each in enumerate(columns):
        if isinstance(each, Refused):
            rows.append([each.name, None, each.verdict_text(), *[None] * 6, each.error])
        else:
            bars, ties = (
                text + "*" * (part in each.proposed)
                for part, text in (("bars", each.bars_text()), ("ties", each.ties_text()))
            )
            ratios = finite(each.rho_required, 100), 100 * each.built.geometry.steel_ratio
            mass = float(each.quantities.bars + (each.quantities.ties or 0))
            rows.append(
                [
                    each.name,
                    finite(each.ratio),
                    _verdict_text(each),
                    each.size_text(),
                    bars,
                    ties,
                    *ratios,
                    mass,
                    each.remark(),
                ]
            )
        fills[index, 1] = _utilisation_fill(each.ratio)
        fills[index, 2] = FILLS[each.verdict]
    texts = [(text, None) for text in (_("Verdict"), _("Size (mm)"), _("Bars (* proposed)"), _("Ties (mm)"))]
    return ResultRows(
        [(_("Column"), None), (_("Utilisation"), 3), *texts, ("ρreq (%)", 2), ("ρ (%)", 2), ("kg", 1), ("", None)],
        rows,
        fills,
    )


def _check_rows(column: Checked) -> ResultRows:
    return check_rows(f"{column.name}: {_('Check')}", column.statuses)


def _modal_rows(column: Checked, state: WorstState) -> ResultRows:
    forces = ("N (kN)", 1), ("Mx (kNm)", 1), ("My (kNm)", 1)
    return ResultRows(
        [(f"{column.name}: {_('Rule')}", None), (_("Utilisation"), 3), *forces, (_("Load"), None)],
        [[label, used, *load.forces.bending, load.title] for label, load, used in compared_states(state)],
    )


class DesignPresenter(Presenter):
    plots = ("Mx–My", "N–M", N_("Angle"), N_("Ellipse"))
    tables = (N_("Schedule"), N_("Checks"), N_("Loads"), N_("Proposals"), N_("Direction rules"))
    member_table = _CHECKS

    def first_row(self, result: ColumnDesignResult) -> int | None:
        worst = result.by_severity()
        return result.rows.index(worst[0]) if worst else None

    def _column(self, result: ColumnDesignResult, choice: Choice) -> Checked | None:
        row = None if choice.row is None else result.rows[choice.row]
        return row if isinstance(row, Checked) else None

    def _shown(self, result: ColumnDesignResult, choice: Choice) -> tuple[Checked, int] | None:
        """The column, or the chosen proposal for it; and which of its loads."""
        if (column := self._column(result, choice)) is None:
            return None
        if choice.table == _PROPOSALS and (variants := result.alternatives(column)):
            return variants[min(choice.detail or 0, len(variants) - 1)], 0
        return column, min(choice.detail or 0, len(column.most_used.loads) - 1) if choice.table == _LOADS else 0

    def rows(self, result: ColumnDesignResult, choice: Choice) -> ResultRows:
        if choice.table == 0:
            return _schedule(list(result.rows))
        if (column := self._column(result, choice)) is None:
            return ResultRows()
        if choice.table == _CHECKS:
            return _check_rows(column)
        if choice.table == _PROPOSALS:
            variants = result.alternatives(column)
            return _schedule(variants) if variants else _remark(result.no_layout_text(column))
        if choice.table == _RULES and (state := result.worst_state(column)):
            return _modal_rows(column, state)
        if choice.table == _RULES:
            return rule_rows(column.direction) if column.direction else _remark(_("This needs the cases G, Ex and Ey."))
        worst = column.most_used
        rows = zip(worst.loads, (worst.designed / TO_FILE_UNITS).tolist(), worst.values, strict=True)
        headers = [
            (f"{column.name}: {_('Load')}", None),
            ("N (kN)", 1),
            ("Mx (kNm)", 1),
            ("My (kNm)", 1),
            (_("Utilisation"), 3),
        ]
        return ResultRows(headers, [[load.title, *forces, finite(used)] for load, forces, used in rows])

    def plot(self, result: ColumnDesignResult, choice: Choice, progress: Progress) -> Chart | None:
        if (shown := self._shown(result, choice)) is None:
            return None
        column, load = shown
        if choice.plot < 2:
            strength = strength_of(column)
            chosen = strength.loads[load].load
            return (
                diagram_chart(strength, direction_of(chosen), progress)
                if choice.plot
                else contour_chart(strength, chosen.N, progress)
            )
        own = self._column(result, choice)
        if own and own.loads.signless:
            return Chart(_("With modal forces, see the table “Direction rules”."), "", "", [])
        if own is None or own.direction is None:
            return Chart(_("This needs the cases G, Ex and Ey."), "", "", [])
        return (steel_by_angle_chart if choice.plot == 2 else ellipse_chart)(own.solver, own.direction, progress)

    def overlay(self, result: ColumnDesignResult, choice: Choice) -> DrawnSection | None:
        if (shown := self._shown(result, choice)) is None:
            return None
        strength = strength_of(shown[0])
        return DrawnSection(shown[0].built.section, ultimate_state(strength, strength.loads[shown[1]]))

    def field_of(self, finding: Finding) -> FieldPath:
        """Where a finding names the whole table of columns: the row of its first column."""
        if finding.field != ("columns",) or not finding.members:
            return finding.field
        at_joint = finding.clause in (TBDY.strong_column, DBYBHY.strong_column)
        return "columns", finding.members[0], "above" if at_joint else "name"

    def commands(self, result: ColumnDesignResult, choice: Choice) -> list[Command]:
        column = self._column(result, choice)
        return [self._applying(result, choice), _switching_sheet(result, column), *_proposing_again(result, column)]

    def _applying(self, result: ColumnDesignResult, choice: Choice) -> Command:
        column = self._column(result, choice)
        if (
            column
            and choice.table == _PROPOSALS
            and result.alternatives(column)
            and (shown := self._shown(result, choice))
        ):
            label = _("Apply {bars}, {ties}").format(bars=shown[0].bars_text(), ties=shown[0].ties_text())
            return Command(label, partial(result.applied, [shown[0]]))
        proposed = any(row.has_proposal for row in result.designed)
        return Command(_("Apply all proposals"), partial(result.applied, result.rows) if proposed else None)


def _switching_sheet(result: ColumnDesignResult, chosen: Checked | None) -> Command:
    if chosen is None:
        return Command(_("Add a sheet for {name}").format(name="…"), None)
    label = _("Remove the sheet of {name}") if chosen.column.sheet else _("Add a sheet for {name}")
    return Command(label.format(name=chosen.name), partial(result.calculation.with_sheet_switched, chosen.column))


def _proposing_again(result: ColumnDesignResult, chosen: Checked | None) -> tuple[Command, Command]:
    """For the chosen column, and for all."""
    design = result.calculation
    reinforced = design.reinforced()

    def has_sections_bars(row: Checked) -> bool:
        """Whether the column would take its section's bars, if the table gave none."""
        bare = DesignColumn(name=row.name, section=row.column.section, steel=row.built.section.steel)
        return bool(bare.section and result.designer.maker.section(bare).bars)

    for_one = Command(_("Propose again for {name}").format(name=chosen.name if chosen else "…"), None)
    if chosen and chosen.name in reinforced:
        label = _("Reset {name} to its section's bars") if has_sections_bars(chosen) else _("Propose again for {name}")
        for_one = Command(label.format(name=chosen.name), partial(design.without_reinforcement, {chosen.name}))
    one_of_each_section = {row.column.section: row for row in result.designed}
    from_sections = not design.redesign and any(map(has_sections_bars, one_of_each_section.values()))
    anew = design.replace(redesign=True) if from_sections else design
    edited = partial(anew.without_reinforcement, reinforced) if reinforced or from_sections else None
    return for_one, Command(_("Propose again for all"), edited)


def _remark(text: str) -> ResultRows:
    return ResultRows([(" ", None)], [[line] for line in textwrap.wrap(text, 60)])
