"""The least steel that carries a set of loads, found by scaling all the bars alike."""

import numpy as np

from kesit.core.errors import SolverError
from kesit.core.formula import Array, Indices
from kesit.core.i18n import _
from kesit.core.progress import Progress, unobserved
from kesit.core.roots import find_roots
from kesit.sections.interaction import excess_moment
from kesit.sections.ultimate import UltimateSection

GREATEST_RATIO = 0.5
_TRIAL_RATIOS = np.array([0.0, 0.01, 0.02, 0.04, 0.1, GREATEST_RATIO])
_SAFE_SIDE = 1 + 1e-7  # Puts the answer past the root finder's tolerance, on the side that carries the load.


def least_scales(
    section: UltimateSection, N: Array, Mx: Array, My: Array, floor: float = 0.0, progress: Progress = unobserved
) -> Array:
    """For each load, the least scale from `floor` up that carries it; infinite if GREATEST_RATIO does not."""
    greatest = GREATEST_RATIO / section.geometry.steel_ratio
    axial = section.scale_for_axial(N)
    scales = np.full(len(N), np.inf)
    rows = np.flatnonzero(axial <= greatest)
    trials = np.maximum(_TRIAL_RATIOS / section.geometry.steel_ratio, np.maximum(axial[rows], floor)[:, None])

    def excess(loads: Indices, scale: Array) -> Array:
        return excess_moment(section, N[loads], Mx[loads], My[loads], scale, progress)

    if not len(rows):
        return scales
    excesses = excess(np.repeat(rows, trials.shape[1]), trials.ravel()).reshape(trials.shape)
    tolerance = 1e-10 * float(section.axial_limits(0.0)[1]) * np.sqrt(section.geometry.region.area)
    carried = excesses <= tolerance
    first = carried.argmax(axis=1)
    scales[rows[carried[:, 0]]] = trials[carried[:, 0], 0]
    between = np.flatnonzero(first > 0)
    if len(between):
        above, below = (between, first[between]), (between, first[between] - 1)
        scales[rows[between]] = find_roots(
            lambda scale: excess(rows[between], scale),
            (trials[below], trials[above]),
            (excesses[below], excesses[above]),
            tolerance,
            width=1e-10 * greatest,
        )
    return np.where(scales > floor, scales * _SAFE_SIDE, scales)


def common_scale(
    section: UltimateSection, N: Array, Mx: Array, My: Array, alone: Array, progress: Progress = unobserved
) -> float:
    """The least scale that carries all the loads at once, given each one's own.

    That is usually the largest of them. But bars that lie off centre move the contour as they grow, and can then lose
    a load that less steel carried.
    """
    scale = float(alone.max(initial=0.0))
    for _attempt in range(50):
        if not np.isfinite(scale) or len(N) < 2:
            return scale
        needed = float(least_scales(section, N, Mx, My, scale, progress).max())
        if needed <= scale:
            return scale
        scale = needed
    raise SolverError(_("The iteration for the required steel did not converge, so there is no result."))
