"""The charts and the table of a study of the earthquake's direction."""

import numpy as np

from kesit.core.formula import where
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.progress import Progress, unobserved
from kesit.core.units import KN, KNM, TO_FILE_UNITS
from kesit.design.columns.direction_rules import RULE_LABELS, DirectionStudy, ratios_of
from kesit.sections import interaction
from kesit.sections.directions import load_at
from kesit.sections.many import Sections
from kesit.sections.ultimate import UltimateSection
from kesit.sheets.chart import BLUE, GREEN, INK, ORANGE, PURPLE, RED, Chart, Series
from kesit.sheets.sheet import Cell, Column, Part

_SHOWN_RULES = {"percent_30": ORANGE, "srss_35": GREEN, "srss_35_k": PURPLE}


def steel_by_angle_chart(solver: UltimateSection, study: DirectionStudy, progress: Progress = unobserved) -> Chart:
    end = 180 if study.half_turn and solver.geometry.doubly_symmetric else 360
    angles = np.unique(np.append(np.linspace(0, end, 91), study.critical_angle))
    loads = load_at(study.gravity, study.along_x, study.along_y, np.radians(angles))
    percent = 100 * ratios_of(Sections([solver], progress), np.zeros(1, dtype=np.intp), loads[None])[0]
    series = [Series(_("Required steel"), angles, np.where(np.isfinite(percent), percent, np.nan), BLUE)]
    for rule, colour in _SHOWN_RULES.items():
        if np.isfinite(ratio := study.ratios.get(rule, np.inf)):
            series.append(Series(_(RULE_LABELS[rule]), [0, end], [100 * ratio] * 2, colour, "dashed"))
    if np.isfinite(exact := study.ratios["exact"]):
        series.append(Series(_("Critical angle"), [study.critical_angle], [100 * exact], RED, marker="triangle"))
    series.append(Series("", [0, end], [0, 0], INK))
    return Chart(_("Steel against the earthquake's direction"), _("Angle from X (°)"), "ρ (%)", series)


def ellipse_chart(solver: UltimateSection, study: DirectionStudy, progress: Progress = unobserved) -> Chart:
    """The moments of all directions, and the contours at the critical direction's N."""
    _N, Mx, My = (load_at(study.gravity, study.along_x, study.along_y, np.linspace(0, 2 * np.pi, 73)) / TO_FILE_UNITS).T
    critical = study.loads["exact"]
    varies = study.along_x[0] or study.along_y[0]
    series = [Series(_("Moments of all directions") + (f" ({_('each at its own N')})" if varies else ""), Mx, My, RED)]
    scales = {
        _("Capacity with the required steel"): study.ratios["exact"] / solver.geometry.steel_ratio,
        _("Capacity as drawn"): 1.0,
    }
    for (label, scale), colour in zip(scales.items(), (BLUE, GREEN), strict=True):
        if np.isfinite(scale) and (limits := solver.axial_limits(scale))[0] < critical[0] < limits[1]:
            states = interaction.contour(solver, critical[0], 72, scale, progress)
            x, y = (np.append(values, values[0]) / KNM for values in (states.Mx, states.My))
            series.append(Series(label, x, y, colour, "solid" if colour == BLUE else "dashed"))
    series.append(Series(_("Critical angle"), [critical[1] / KNM], [critical[2] / KNM], INK, marker="triangle"))
    return Chart(_("Mx–My contour at N = {N} kN").format(N=show(critical[0] / KN, 1)), "Mx (kNm)", "My (kNm)", series)


def write_rules(part: Part, study: DirectionStudy, exact: Cell | None = None) -> None:
    """`exact` is the cell of the exact steel in per cent, if the sheet has one already."""
    moments = Column("Mx", "kNm", 1), Column("My", "kNm", 1)
    table = part.table(
        Column(_("Rule"), span=4),
        Column("N", "kN", 1),
        *moments,
        Column("ρ", "%", 3),
        Column(_("Error"), "%", 1, 2),
        Column(_("Safety"), span=2),
        explained=False,
    )
    percents: dict[str, Cell] = {}
    for rule, label in RULE_LABELS.items():
        row, ratio = table.row(_(label)), study.ratios.get(rule, np.inf)
        for value in (study.loads[rule] / TO_FILE_UNITS).tolist() if rule in study.loads else ["–"] * 3:
            row.put(value, "solved" if rule in study.loads else None)
        if not np.isfinite(ratio):
            for _empty in range(3):
                row.put("–")
            continue
        if rule == "srss_35_k":
            percents[rule] = row.put(study.k * percents["srss_35"])
        else:
            percents[rule] = row.put(exact) if rule == "exact" and exact is not None else row.put(100 * ratio, "solved")
        if rule == "exact" or study.error(rule) is None:
            row.put("–")
            row.put(_("UNSAFE") if study.unsafe(rule) else "")
        else:
            error = row.put(100 * (percents[rule] / percents["exact"] - 1))
            row.put(where(error < -0.5, _("UNSAFE"), _("safe")))
    part.note(_("Each rule is shown with its governing load. In an approximate rule every force takes either sign."))
    if study.k is not None:
        part.note(_("k = {k}, from Elçi's Table 3.").format(k=show(study.k, 3)))
