"""A column's least Mr and greatest Mp over the earthquake's range of N, in either sense. In kNm."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kesit.core.progress import Progress
from kesit.core.units import KN, KNM
from kesit.design.columns.framing import DIRECTIONS
from kesit.design.columns.probable_moment import (
    CURVE_METHODS,
    STEEL_FACTORS,
    block_moments,
    curve_peaks,
    raised_moments,
)
from kesit.design.columns.stages import Sized
from kesit.model.library import BuiltSection

AXIAL_LEVELS = 7
_NOTABLY_MORE = 1.001


class EndStrength(NamedTuple):
    """Without the earthquake there is no range of N, and so no Mr or Mp."""

    Mr: float | None = None
    Mp: float | None = None
    code_moment_is_low: bool = False
    """The code's method is the chosen one, and another gives more."""
    code_Mp: float | None = None


def _senses(sections: Sequence[BuiltSection]) -> tuple[float, ...]:
    return (0.0,) if all(each.geometry.doubly_symmetric for each in sections) else (0.0, math.pi)


def end_strengths(
    columns: Sequence[Sized], directions: Sequence[float], method: str, progress: Progress
) -> list[list[EndStrength]]:
    """By column and direction.

    A curve needs the ties, which need a shear, so for a curve's method the nearest quick one gives a first Mp.
    """
    ranges = [each.loads.axial_range(seismic_only=True) for each in columns]
    shaken = {index: axial for index, axial in enumerate(ranges) if axial}
    found = [[EndStrength()] * len(directions) for _column in columns]
    if not shaken:
        return found
    distinct = {columns[index].solver: columns[index].built for index in shaken}
    numbers = {solver: number for number, solver in enumerate(distinct)}
    built = list(distinct.values())
    low, high = np.array(list(shaken.values())).T
    # By column, direction, sense and level
    which, N, direction = np.broadcast_arrays(
        np.array([numbers[columns[index].solver] for index in shaken])[:, None, None, None],
        np.linspace(low, high, AXIAL_LEVELS, axis=-1)[:, None, None] * KN,
        np.add.outer(directions, _senses(built))[..., None],
    )
    quick = "aydemir_strengths" if method in CURVE_METHODS else method
    raised = [quick] if quick in STEEL_FACTORS else []
    solved = block_moments(built, which.ravel(), N.ravel(), direction.ravel(), progress, raised)
    moments = {name: values.reshape(len(shaken), len(directions), -1) / KNM for name, values in solved.items()}
    greatest = {name: values.max(axis=-1) for name, values in moments.items()}
    code_is_low = np.zeros(greatest["code"].shape, dtype=bool)
    if method == "code":
        limits = _NOTABLY_MORE * greatest["code"]
        code_is_low = greatest["aydemir_ratio"] > limits
        # One rival that gives more is enough, so the others are solved only where none has yet.
        for rival in ("aydemir_strengths", "ersoy"):
            if (open_ := ~code_is_low).any():
                own, axial, towards = (each[open_].ravel() for each in (which, N, direction))
                Mp = raised_moments(built, own, axial, towards, rival, progress)
                code_is_low[open_] = Mp.reshape(open_.sum(), -1).max(axis=1) / KNM > limits[open_]
    fields = moments["Mr"].min(axis=-1), greatest[quick], code_is_low, greatest["code"]
    for index, *own in zip(shaken, *(each.tolist() for each in fields), strict=True):
        found[index] = [
            EndStrength(Mr=Mr, Mp=Mp, code_moment_is_low=is_low, code_Mp=code_Mp)
            for Mr, Mp, is_low, code_Mp in zip(*own, strict=True)
        ]
    return found


def curve_moment(built: BuiltSection, axial: tuple[float, float], axis: str, method: str, progress: Progress) -> float:
    """Mp as the highest peak of the moment-curvature curves."""
    levels = np.unique(np.linspace(*axial, AXIAL_LEVELS)) * KN
    directions = [DIRECTIONS[axis] + sense for sense in _senses([built])]
    return float(curve_peaks(built, method, levels, directions, progress).max()) / KNM
