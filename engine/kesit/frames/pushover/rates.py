"""Which of the hinges at yield go on turning, and which unload: a linear complementarity problem.

The path is followed by complementary pivoting, as in Lemke's method. Along it the drive has the sign of the determinant
of the turning hinges' matrix, so it turns back by itself at a limit point or a snap-back.
"""

from typing import NamedTuple

import numpy as np

from kesit.core.formula import Array, Flags

_NOISE = 1e-11  # Of the largest rate
_GOLDEN = 0.6180339887498949
_STARTS = 12


class Rates(NamedTuple):
    flow: Array
    turning: Flags
    drive: float
    """1, or -1 where the path runs backwards."""


def _direction(matrix: Array, load: Array, turning: Flags) -> tuple[Array, float]:
    from scipy.linalg.lapack import dgesv

    flow, chosen = np.zeros(len(load)), np.flatnonzero(turning)
    if not len(chosen):
        return flow, 1.0
    block = matrix if len(chosen) == len(load) else matrix[chosen][:, chosen]
    factors, pivots, solution, singular = dgesv(block, load[chosen])
    if singular:
        raise np.linalg.LinAlgError
    flips = np.count_nonzero(factors.diagonal() < 0) + np.count_nonzero(pivots != np.arange(len(chosen)))
    drive = -1.0 if flips % 2 else 1.0
    flow[chosen] = drive * solution
    return flow, drive


def _follow(matrix: Array, load: Array, free: Flags, turning: Flags, room: Array) -> Rates | None:
    """Pivot from a point where every flow or slack has some `room`, until none shrinks. None if the path is a loop."""
    seen = set()
    while (key := turning.tobytes()) not in seen:
        seen.add(key)
        flow, drive = _direction(matrix, load, turning)
        rate = np.where(turning, flow, matrix @ flow - drive * load)
        noise = _NOISE * max(np.abs(flow).max(), np.abs(load).max())
        shrinking = np.flatnonzero((rate < -noise) & ~free)
        if not len(shrinking):
            return Rates(np.where(free, flow, np.maximum(flow, 0)), turning, drive)
        steps = room[shrinking] / -rate[shrinking]
        blocking = shrinking[steps.argmin()]
        room = np.maximum(room + steps.min() * rate, 0)
        turning = turning.copy()
        turning[blocking] = not turning[blocking]
    return None


def solve_rates(matrix: Array, load: Array, free: Flags, guess: Flags) -> Rates | None:
    """Find flows with `matrix @ flow - drive * load >= 0`, each zero unless its row is an equality.

    Flows are not negative, except the `free` ones, whose rows always are equalities. The matrix must be scaled so that
    flows and loads share a unit. None if no path leads on.
    """
    if not len(load):
        return Rates(load, guess, 1.0)
    for start in range(_STARTS):
        spread: Array = np.arange(1.0, len(load) + 1) * (start + 1) * _GOLDEN % 1
        try:
            found = _follow(matrix, load, free, free if start % 2 else guess | free, (1 + spread) ** (1 + start))
        except np.linalg.LinAlgError:
            continue
        if found:
            return found
    return None
