"""The least steel ratio at which elastic stresses pass.

Stresses jump where added steel stops a section from cracking, so this is a search by ever finer scans, not for a root.
"""

from collections.abc import Callable

import numpy as np

from kesit.core.formula import Array, Flags
from kesit.sections.steel_design import GREATEST_RATIO

LEAST_RATIO = 1e-6  # Less than this counts as no steel.
_PRECISION = 1e-8


def least_ratio(carries: Callable[[Array], Flags], points: int) -> float | None:
    """None if no ratio up to GREATEST_RATIO passes. Each scan tries `points` ratios at once."""
    ratios = np.append(LEAST_RATIO, np.geomspace(1e-3, GREATEST_RATIO, 2 * points))
    passed = carries(ratios)
    if not passed.any():
        return None
    if passed[0]:
        return 0.0
    while True:
        first = int(passed.argmax())
        low, high = ratios[first - 1], ratios[first]
        if high - low <= _PRECISION * high:
            return float(high)
        ratios = np.linspace(low, high, points + 2)
        passed = np.concatenate(([False], carries(ratios[1:-1]), [True]))
