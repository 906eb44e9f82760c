"""Which of the hinges at yield go on turning, and which unload: a linear complementarity problem.

The path is followed by complementary pivoting, as in Lemke's method. Along it the drive has the sign of the determinant
of the turning hinges' matrix, so it turns back by itself at a limit point or a snap-back.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from kesit.core.formula import Array, Flags

_NOISE = 1e-11  # Of the largest rate
_GOLDEN = 0.6180339887498949
_STARTS = 12
_LEAPS = 12


class Rates(NamedTuple):
    flow: Array
    turning: Flags
    drive: float
    """1, or -1 where the path runs backwards."""


class Trial(NamedTuple):
    """`rate` holds the flows of the hinges that were taken to turn, and the rates of the others' slack."""

    rate: Array
    drive: float
    noise: float


Problem = Callable[[Flags], Trial]
"""Takes the hinges that turn. It raises LinAlgError if they leave the rates undetermined."""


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


def dense_problem(matrix: Array, load: Array) -> Problem:
    """Flows with `matrix @ flow - drive * load >= 0`. Flows and loads must share a unit."""

    def tried(turning: Flags) -> Trial:
        flow, drive = _direction(matrix, load, turning)
        noise = _NOISE * max(np.abs(flow).max(), np.abs(load).max())
        return Trial(np.where(turning, flow, matrix @ flow - drive * load), drive, noise)

    return tried


def _accepted(trial: Trial, free: Flags, turning: Flags) -> Rates:
    return Rates(np.where(free, trial.rate, np.maximum(trial.rate, 0) * turning), turning, trial.drive)


def _follow(problem: Problem, free: Flags, turning: Flags, room: Array) -> Rates | None:
    """Pivot from a point where every flow or slack has some `room`, until none shrinks. None if the path is a loop."""
    seen = set()
    while (key := turning.tobytes()) not in seen:
        seen.add(key)
        trial = problem(turning)
        shrinking = np.flatnonzero((trial.rate < -trial.noise) & ~free)
        if not len(shrinking):
            return _accepted(trial, free, turning)
        steps = room[shrinking] / -trial.rate[shrinking]
        blocking = shrinking[steps.argmin()]
        room = np.maximum(room + steps.min() * trial.rate, 0)
        turning = turning.copy()
        turning[blocking] = not turning[blocking]
    return None


def leap(problem: Problem, free: Flags, turning: Flags) -> Rates | Flags:
    """The answer, or a better guess: while the path leads forwards, all hinges that are wrong change at once."""
    guess = turning = turning | free
    for _leap in range(_LEAPS if len(free) else 0):
        try:
            trial = problem(turning)
        except np.linalg.LinAlgError:
            break
        wrong = (trial.rate < -trial.noise) & ~free
        if trial.drive < 0:
            break
        if not wrong.any():
            return _accepted(trial, free, turning)
        guess, turning = turning, turning ^ wrong
    return guess


def solve_rates(problem: Problem, free: Flags, guess: Flags) -> Rates | None:
    """Find flows that leave no slack negative, each zero unless its slack is. None if no path leads on.

    Flows are not negative, except the `free` ones, which never have slack. The answer is the last that was tried.
    """
    if not len(free):
        return Rates(np.zeros(0), guess, 1.0)
    for start in range(_STARTS):
        spread: Array = np.arange(1.0, len(free) + 1) * (start + 1) * _GOLDEN % 1
        try:
            found = _follow(problem, free, free if start % 2 else guess | free, (1 + spread) ** (1 + start))
        except np.linalg.LinAlgError:
            continue
        if found:
            return found
    return None
