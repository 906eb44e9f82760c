"""The factor on a set of axial forces at which a structure buckles."""

from typing import NamedTuple

import numpy as np

from kesit.core.errors import SolverError
from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.core.progress import Progress
from kesit.frames.beam_column import bending, clamped_buckling_load
from kesit.frames.equations import Equations
from kesit.frames.factorisation import Solve
from kesit.frames.structure import Structure

_TOLERANCE = 1e-5
_OUT_OF_REACH = 1e6  # Beyond this factor the compression is only rounding.


class Buckling(NamedTuple):
    """`shape` holds the unknowns; it is zero if the `member` buckles between nodes that stay where they are."""

    factor: float
    shape: Array
    member: int | None


def _estimate(equations: Equations, softening: Array, solve: Solve, shape: Array) -> tuple[float, Array]:
    """How much further the factor can rise if the stiffness keeps falling at this rate, by inverse iteration."""
    rise, loads = np.inf, equations.resisted(softening, shape)
    for _step in range(6):
        moved = solve(loads)
        if not (size := np.abs(moved).max(initial=0)):
            break
        shape, energy = moved / size, moved @ loads / size**2
        loads = equations.resisted(softening, shape)
        rise = energy / work if (work := shape @ loads) > 0 else np.inf
    return float(rise), shape


def buckling(equations: Equations, structure: Structure, P: Array, solve: Solve, progress: Progress) -> Buckling | None:
    """None if nothing is compressed. `solve` is the structure's first-order solver.

    Only factorisations move the bracket, so the answer is the lowest factor whatever the estimates say.
    """
    most = float((P / clamped_buckling_load(structure)).max())
    if most * _OUT_OF_REACH < 1:
        return None
    low, high, member = 0.0, 1 / most, int((P / clamped_buckling_load(structure)).argmax())
    between_nodes, shape, stiffness = True, equations.start_vector(), bending(structure).stiffness()
    advanced = True
    for _trial in range(200):
        progress(None)
        trial = (low + high) / 2
        if advanced:
            step = 1e-6 * (low or high)
            softening = (bending(structure, P * (low - step)).stiffness() - stiffness) / step
            rise, shape = _estimate(equations, softening, solve, shape)
            if low + rise < high:
                trial = low + 0.97 * rise if rise > _TOLERANCE * low / 2 else low * (1 + 0.9 * _TOLERANCE)
        if high - low <= _TOLERANCE * high:
            factor = (low + high) / 2
            return Buckling(factor, 0 * shape, member) if between_nodes else Buckling(factor, shape, None)
        bent = bending(structure, P * trial)
        tried = None if bent.buckled.any() else bent.stiffness()
        stable = None if tried is None else equations.factorise(tried)
        advanced = stable is not None
        if stable is not None and tried is not None:
            low, solve, stiffness = trial, stable, tried
        else:
            high, between_nodes, member = trial, bool(bent.buckled.any()), int(bent.buckled.argmax())
    raise SolverError(_("The search for the buckling factor did not converge."))
