"""TBDY 2018, 15.2: what must be surveyed in a reinforced-concrete building, and its concrete's strength. MPa, m²."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from kesit.core.formula import Num, Step, maximum, minimum, sqrt, sum_of_squares, total, unrecorded
from kesit.core.i18n import _

FEW_CORES = 3  # Up to this many give no statistics, 15.2.4.3.
_OUTLIER = 0.75  # Of the other cores' mean
_LEAST_RATIO, _LEAST_BARS = 0.01, 6 * math.pi * 14**2 / 4


class Openings(NamedTuple):
    """Counts in one storey. Walls count with the columns."""

    stripped_columns: int
    stripped_beams: int
    scanned_columns: int
    scanned_beams: int


def has_outlier(cores: Sequence[float]) -> bool:
    """Whether the lowest is left out, 15.2.4.3 and 15.2.5.3."""
    return len(cores) > FEW_CORES and min(cores) < _OUTLIER * (sum(cores) - min(cores)) / (len(cores) - 1)


def existing_strength(cores: Sequence[Num], step: Step = unrecorded) -> Num:
    """From the cores that count. The deviation is a sample's, which is the greater."""
    if len(cores) <= FEW_CORES:
        return minimum(*cores)
    mean = step("fm", _("Mean of the cores"), total(*cores) / len(cores), "MPa")
    deviation = sqrt(maximum(sum_of_squares(*cores) - len(cores) * mean**2, 0) / (len(cores) - 1))
    return maximum(mean - step("σ", _("Standard deviation"), deviation, "MPa"), 0.85 * mean)


def cores_in_storey(limited: bool, ground: bool) -> int:
    """15.2.4.3 and 15.2.5.3."""
    return 3 if limited or ground else 2


def cores_in_building(limited: bool, floor_area: float) -> int:
    """Beside those that each storey needs, 15.2.5.3."""
    return 0 if limited else max(9, math.ceil(floor_area / 400 - 1e-9))


def greatest_minimum_steel(area: float) -> float:
    """In mm², of a column: the most that 7.3.2.1 asks, 1 % or 6φ14, taken as a bound on the minimum of its time."""
    return max(_LEAST_RATIO * area, _LEAST_BARS)


def _percent(percent: int, count: int) -> int:
    return -(-percent * count // 100)


def openings(limited: bool, drawings: bool, columns: int, beams: int, stripped: int = 0) -> Openings:
    """15.2.4.2 and 15.2.5.2, with each share held in every storey. More columns may have been `stripped` than asked."""
    blind = not (limited or drawings)
    needed = min(max(2, _percent(10, columns)) if blind else max(1, _percent(5, columns)), columns)
    return Openings(
        stripped_columns=needed,
        stripped_beams=min(1, beams),
        scanned_columns=_percent(30 if blind else 20, max(columns - max(needed, stripped), 0)),
        scanned_beams=_percent(0 if limited else 15 if blind else 10, beams),
    )
