"""The stress diagram and the allowable N-M curve, for a rectangle or any section."""

from collections.abc import Callable

import numpy as np

from kesit.codes import handbook1977 as handbook
from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.core.progress import Progress
from kesit.core.units import KN, KNM
from kesit.design.working_stress.allowables import Stresses
from kesit.design.working_stress.shown_units import Units
from kesit.sections import interaction
from kesit.sections.ultimate import UltimateSection
from kesit.sheets.chart import BLUE, GREEN, GREY, ORANGE, RED, Chart, Series

_RAYS = 361
_ASPECT = 0.25  # The curve's usual width over its height, in section depths


def stress_chart(
    line: tuple[float, float], depth: float, steel_depths: Array, stresses: Stresses, units: Units
) -> Chart:
    """`line` is the stress at the compressed face and at the opposite one. Steel is drawn at 1/n, as is usual."""
    top, bottom = line
    levels = np.array([0.0, depth])
    if stresses.cracked:
        levels[1] = float(np.clip(stresses.neutral_axis or 0.0, 0.0, depth))

    def at(depths: Array) -> tuple[Array, Array]:
        return (top + (bottom - top) * depths / depth) / units.stress.size, (depth - depths) / units.length.size

    stress, height = at(levels)
    series = [
        Series("", np.zeros(2), at(np.array([0.0, depth]))[1], GREY),
        Series("", *at(np.array([0.0, depth])), GREY, "dotted"),
        Series(_("Steel stress over n"), *at(np.unique(steel_depths.round(3))), RED, marker="circle"),
    ]
    if levels[1] > 0:
        series.insert(2, Series(_("Concrete"), np.array([0, *stress, 0]), np.repeat(height, 2), BLUE))
    title = f"{stresses.stress_text(units)} ({stresses.state_text()})"
    return Chart(title, units.stress.title("σ"), units.length.title(_("Height in the section")), series)


def allowable_curve(utilisation: Callable[[Array, Array], Array], depth: float) -> tuple[Array, Array]:
    """M and N (N·mm, N) round the allowable curve. Stresses grow with the load in proportion: one solve a ray."""
    step = np.arctan(handbook.AXIAL_ECCENTRICITY / _ASPECT) * np.array([1 - 1e-6, 1 + 1e-6])
    turns = np.sort(np.concatenate((np.linspace(-np.pi, np.pi, _RAYS), step, -step)))
    N, M = np.cos(turns), _ASPECT * depth * np.sin(turns)
    used = utilisation(N, M)
    return M / used, N / used


def interaction_chart(
    title: str,
    curve: tuple[Array, Array],
    today: tuple[str, UltimateSection, float] | None,
    load: tuple[float, float, bool] | None,
    units: Units,
    progress: Progress,
) -> Chart:
    """`today` is a label, a section and a moment's direction; `load` is M (kNm), N (kN) and its verdict."""

    def shown(M: Array, N: Array) -> tuple[Array, Array]:
        return M / KNM / units.moment.size, N / KN / units.force.size

    series = [Series(_("Allowable (service loads)"), *shown(*curve), BLUE)]
    if today:
        label, section, direction = today
        series.append(
            Series(label, *shown(*interaction.diagram(section, direction, progress=progress)), ORANGE, "dashed")
        )
    if load:
        M, N, ok = [units.moment.of(load[0])], [units.force.of(load[1])], load[2]
        series.append(
            Series(_("Adequate"), M, N, GREEN, marker="circle")
            if ok
            else Series(_("Inadequate"), M, N, RED, marker="triangle")
        )
    return Chart(title, units.moment.title("M"), units.force.title("N"), series)


def today_label(concrete: str, steel: str) -> str:
    return _("TS 500, {concrete} and {steel} (factored loads)").format(concrete=concrete, steel=steel)


def curve_title(earthquake: bool) -> str:
    return _("Allowable N–M curve, with the earthquake increase") if earthquake else _("Allowable N–M curve")
