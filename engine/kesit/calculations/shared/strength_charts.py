"""Charts of a section's design strength."""

import math
from collections.abc import Sequence

import numpy as np

from kesit.calculations.shared.strength_result import StrengthResult
from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.progress import Progress, unobserved
from kesit.core.units import KN, KNM
from kesit.design.sections.strength import LoadCheck, direction_of
from kesit.sections import interaction
from kesit.sheets.chart import BLUE, GREEN, GREY, RED, Chart, Series

_CONTOUR_ANGLES = 72
_SURFACE_LEVELS, _SURFACE_ANGLES = 21, 36


def _load_series(
    result: StrengthResult, checks: Sequence[LoadCheck], x: Sequence[float], y: Sequence[float]
) -> list[Series]:
    ok = np.array([check.ok for check in checks], dtype=bool)
    across, up = np.array(x, dtype=float), np.array(y, dtype=float)
    series = [
        Series(_("Adequate"), across[ok], up[ok], GREY if result.provisional else GREEN, marker="circle"),
        Series(_("Inadequate"), across[~ok], up[~ok], RED, marker="triangle"),
    ]
    return [each for each in series if len(each.x)]


def _capacity_label(result: StrengthResult) -> str:
    return _("Capacity") if result.scale == 1 else _("Capacity with the required steel")


def diagram_chart(result: StrengthResult, direction: float, progress: Progress = unobserved) -> Chart:
    """N against M in the plane of `direction` (radians), with the loads that lie in that plane."""
    M, N = interaction.diagram(result.solver, direction, result.scale, progress=progress)
    shown = [c for c in result.loads if abs(math.sin(direction_of(c.load) - direction)) < 1e-3 or c.M == 0]
    moments = [check.M * math.cos(direction_of(check.load) - direction) for check in shown]
    loads = _load_series(result, shown, moments, [check.load.N for check in shown])
    title = _("N–M diagram at {angle}° from Mx").format(angle=show(math.degrees(direction) % 360, 1))
    return Chart(title, "M (kNm)", "N (kN)", [Series(_capacity_label(result), M / KNM, N / KN, BLUE), *loads])


def contour_chart(result: StrengthResult, N: float, progress: Progress = unobserved) -> Chart:
    """Mx against My at N (kN), with the loads that have that N."""
    series = []
    title = _("Mx–My contour at N = {N} kN").format(N=show(N, 1))
    if result.N_min < N < result.N_max:
        states = interaction.contour(result.solver, N * KN, _CONTOUR_ANGLES, result.scale, progress)
        Mx, My = (np.append(values, values[0]) / KNM for values in (states.Mx, states.My))
        series.append(Series(_capacity_label(result), Mx, My, BLUE))
    else:
        title = _("No moment capacity at N = {N} kN").format(N=show(N, 1))
    shown = [check for check in result.loads if math.isclose(check.load.N, N, abs_tol=0.05)]
    series += _load_series(result, shown, [check.load.Mx for check in shown], [check.load.My for check in shown])
    return Chart(title, "Mx (kNm)", "My (kNm)", [*series, Series("", [0.0], [0.0], GREY, marker="plus")])


def surface(result: StrengthResult, progress: Progress = unobserved) -> Array:
    """Mx, My (kNm) and N (kN) on a grid of axial levels by angles."""
    N = interaction.axial_levels(result.solver, _SURFACE_LEVELS, result.scale)
    states = interaction.contour(result.solver, N, _SURFACE_ANGLES, result.scale, progress)
    return np.stack((states.Mx / KNM, states.My / KNM, np.broadcast_to(N[:, None] / KN, states.Mx.shape)), axis=-1)
