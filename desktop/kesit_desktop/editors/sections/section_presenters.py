"""The plots and tables of the calculations on a section."""

import math

import numpy as np

from kesit.calculations.sections import strength_charts
from kesit.calculations.sections.curve import POINT_LABELS, REASON_LABELS, CurvePoint
from kesit.calculations.sections.curve_charts import curves_chart, strain_state, strains_chart
from kesit.calculations.sections.moment_curvature import MomentCurvatureResult
from kesit.calculations.sections.required_steel import RequiredSteelResult
from kesit.calculations.sections.section_drawing import StrainState, ultimate_state
from kesit.calculations.sections.strength import Load, direction_of, load_label
from kesit.calculations.sections.strength_result import StrengthResult
from kesit.core.i18n import N_, _
from kesit.core.progress import Progress
from kesit.sheets.chart import Chart
from kesit_desktop.editors.presenter import Choice, Control, Presenter, verdict_cell
from kesit_desktop.plots.surface_view import Surface
from kesit_desktop.widgets.result_table import ResultRows, Value

_DIAGRAM, _CONTOUR = 0, 1


class StrengthPresenter(Presenter):
    plots = (N_("N–M diagram"), N_("Mx–My contour"), N_("Surface"))
    tables = (N_("Loads"),)

    def first_row(self, result: StrengthResult) -> int | None:
        return result.governing

    def rows(self, result: StrengthResult, choice: Choice) -> ResultRows:
        needs = result.rho_each if isinstance(result, RequiredSteelResult) else None
        columns = [
            (_("Load"), None),
            ("N (kN)", 1),
            ("Mx (kNm)", 1),
            ("My (kNm)", 1),
            (_("Mr with required ρ (kNm)") if needs else "Mr (kNm)", 1),
        ]
        columns += [(_("Utilisation"), 3), (_("Required ρ (%)"), 3) if needs else (_("Verdict"), None), ("", None)]
        rows: list[list[Value]] = []
        fills = {}
        for index, check in enumerate(result.loads):
            last: Value
            last, fill = verdict_cell(check.ok)
            if needs:
                last = None if (rho := needs[index]) is None else 100 * rho
            else:
                fills[index, 6] = fill
            load = check.load
            forces = load.N, load.Mx, load.My, check.Mr
            rows.append([load_label(load, index), *forces, check.utilisation, last, result.remark(check)])
        return ResultRows(columns, rows, fills)

    def control(self, result: StrengthResult, choice: Choice) -> Control | None:
        load = Load(N=0) if choice.row is None else result.loads[choice.row].load
        if choice.plot == _DIAGRAM:
            angle = math.degrees(direction_of(load)) % 360
            return Control(_("Direction (°)"), 0, 360, angle if choice.number is None else choice.number)
        if choice.plot == _CONTOUR:
            return Control("N (kN)", result.N_min, result.N_max, load.N if choice.number is None else choice.number)
        return None

    def plot(self, result: StrengthResult, choice: Choice, progress: Progress) -> Chart | Surface:
        control = self.control(result, choice)
        if control is None:
            loads = np.array([(c.load.Mx, c.load.My, c.load.N) for c in result.loads]).reshape(-1, 3)
            return Surface(strength_charts.surface(result, progress), loads, [check.ok for check in result.loads])
        if choice.plot == _DIAGRAM:
            return strength_charts.diagram_chart(result, math.radians(control.value), progress)
        return strength_charts.contour_chart(result, control.value, progress)

    def overlay(self, result: StrengthResult, choice: Choice) -> StrainState | None:
        return None if choice.row is None else ultimate_state(result, result.loads[choice.row])


def _in_order(result: MomentCurvatureResult) -> list[tuple[str, CurvePoint]]:
    return sorted(result.points.items(), key=lambda item: item[1].curvature)


class CurvePresenter(Presenter):
    plots = (N_("Moment-curvature"), N_("Strains"))
    tables = (N_("Marked points"), N_("Idealisation"))

    def first_row(self, result: MomentCurvatureResult) -> int:
        return [name for name, _point in _in_order(result)].index("peak")

    def rows(self, result: MomentCurvatureResult, choice: Choice) -> ResultRows:
        if choice.table == 0:
            columns = [
                (_("Point"), None),
                ("φ (1/m)", 5),
                ("M (kNm)", 1),
                ("εc", 5),
                ("εs", 5),
                ("c (mm)", 0),
                ("", None),
            ]
            reason = {"ultimate": _(REASON_LABELS[result.curves[0].ultimate_reason])}
            return ResultRows(
                columns,
                [
                    [_(POINT_LABELS[name]), *vars(point).values(), point.neutral_axis_depth, reason.get(name, "")]
                    for name, point in _in_order(result)
                ],
            )
        columns = [(_("Curve"), None), ("Mmax (kNm)", 1), ("Mp (kNm)", 1), ("φy (1/m)", 5), ("φu (1/m)", 4), ("μφ", 1)]
        rows: list[list[Value]] = []
        for curve in result.curves:
            line, peak, ultimate = curve.bilinear, curve.points["peak"].moment, curve.points["ultimate"].curvature
            Mp, phi_y, ductility, stiffness = (
                (line.yield_moment, line.yield_curvature, line.ductility, line.stiffness) if line else (None,) * 4
            )
            rows.append(
                [curve.label, peak, Mp, phi_y, ultimate, ductility, stiffness, _(REASON_LABELS[curve.end_reason])]
            )
        return ResultRows([*columns, ("EIe (kNm²)", 0), (_("The curve ends because"), None)], rows)

    def plot(self, result: MomentCurvatureResult, choice: Choice, progress: Progress) -> Chart:
        return strains_chart(result.curves[0]) if choice.plot else curves_chart(result.curves)

    def overlay(self, result: MomentCurvatureResult, choice: Choice) -> StrainState | None:
        return strain_state(result.built.geometry, result.curves[0], _in_order(result)[choice.row or 0][1])
