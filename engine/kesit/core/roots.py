"""Many bracketed roots at once.

SciPy's elementwise solver does this job, but its import and its cost per call exceed a whole live redraw.
"""

from collections.abc import Callable

import numpy as np

from kesit.core.errors import SolverError
from kesit.core.formula import Array
from kesit.core.i18n import _

_MAX_ITERATIONS = 200
_PLAIN_ITERATIONS = 9


def find_roots(
    residual: Callable[[Array], Array],
    bracket: tuple[Array, Array],
    residuals: tuple[Array, Array],
    tolerance: float | Array,
    *,
    width: float | Array = 0.0,
) -> Array:
    """Solve residual(x) = 0 in every bracket, to |residual| <= tolerance or a bracket no wider than `width`.

    `residuals` are the values at the brackets' ends, and must differ in sign or be within the tolerance.
    The method is Anderson and Björck's false position; slow cases alternate it with bisection.
    """
    swap = np.abs(residuals[0]) < np.abs(residuals[1])
    a, b = np.where(swap, bracket[1], bracket[0]), np.where(swap, bracket[0], bracket[1])
    fa, fb = np.where(swap, residuals[1], residuals[0]), np.where(swap, residuals[0], residuals[1])
    with np.errstate(divide="ignore", invalid="ignore"):
        for iteration in range(_MAX_ITERATIONS):
            done = np.abs(fb) <= tolerance
            if iteration >= _PLAIN_ITERATIONS:
                done |= np.abs(b - a) <= width
            if done.all():
                return b
            share = fb / (fb - fa)
            if iteration >= _PLAIN_ITERATIONS and iteration % 2:
                share = np.full_like(share, 0.5)
            x = np.where(done, b, b + share * (a - b))
            fx = residual(x)
            crossed = (fx > 0) != (fb > 0)
            damping = 1 - fx / fb
            fa = np.where(crossed, fb, fa * np.where(damping > 0.1, damping, 0.5))
            a = np.where(crossed, b, a)
            b, fb = x, fx
    raise SolverError(_("The iteration for equilibrium did not converge, so there is no result."))
