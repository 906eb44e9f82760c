"""The tables and plots of the earthquake's worst direction."""

import math

from kesit.calculations.seismic_direction.result import SeismicDirectionResult
from kesit.calculations.shared.direction_sheet import ellipse_chart, steel_by_angle_chart
from kesit.calculations.shared.section_drawing import ultimate_state
from kesit.core.i18n import N_, _
from kesit.core.progress import Progress
from kesit.core.units import TO_FILE_UNITS
from kesit.design.columns.direction_rules import RULE_LABELS, DirectionStudy
from kesit.sheets.chart import Chart
from kesit_desktop.editors.presenter import Choice, DrawnSection, Presenter, verdict_cell
from kesit_desktop.widgets.result_table import ResultRows, Value


def finite(value: float | None, factor: float = 1.0) -> float | None:
    return None if value is None or not math.isfinite(value) else factor * float(value)


def rule_rows(study: DirectionStudy) -> ResultRows:
    rows: list[list[Value]] = []
    fills = {}
    for index, (rule, label) in enumerate(RULE_LABELS.items()):
        error = None if rule == "exact" else finite(study.error(rule), 100)
        load = (study.loads[rule] / TO_FILE_UNITS).tolist() if rule in study.loads else [None] * 3
        side = _("UNSAFE") if study.unsafe(rule) else "" if error is None else _("safe")
        rows.append([_(label), finite(study.ratios.get(rule), 100), error, side, *load])
        if side:
            fills[index, 3] = verdict_cell(not study.unsafe(rule))[1]
    forces = [("N (kN)", 1), ("Mx (kNm)", 1), ("My (kNm)", 1)]
    return ResultRows(
        [(_("Rule"), None), ("ρ (%)", 3), (f"{_('Error')} (%)", 1), (_("Safety"), None), *forces], rows, fills
    )


class DirectionPresenter(Presenter):
    plots = (N_("Steel against angle"), N_("Moment ellipse"))
    tables = (N_("Direction rules"),)

    def rows(self, result: SeismicDirectionResult, choice: Choice) -> ResultRows:
        return rule_rows(result.study)

    def plot(self, result: SeismicDirectionResult, choice: Choice, progress: Progress) -> Chart:
        return (ellipse_chart if choice.plot else steel_by_angle_chart)(result.critical.solver, result.study, progress)

    def overlay(self, result: SeismicDirectionResult, choice: Choice) -> DrawnSection:
        return DrawnSection(result.critical.built.section, ultimate_state(result.critical, result.critical.loads[0]))
