"""A law as a fine polyline, whose repeated integrals over strain are then exact polynomials."""

from collections.abc import Sequence

import numpy as np

from kesit.core.formula import Array, Indices
from kesit.materials.laws import Law

# Steps crowd towards each piece's start, where Saatcioglu-Razvi's curve is infinitely steep.
# The polyline's area is within 1e-4 of the law's.
_STEPS = np.linspace(0, 1, 129) ** 1.6
_INSIDE = np.clip(_STEPS, 1e-12, 1 - 1e-12)
_JUMP = 1e-13  # The strain over which a polyline takes a jump in stress
_APART = 64.0  # Between two laws on one axis of strain; far more than any fibre's strain

Polyline = tuple[Array, Array]
"""Rising strains, and their stresses."""


def sample(law: Law) -> tuple[Array, Array]:
    """Strains and stresses, a row for each smooth piece. A jump lies between two rows."""
    breaks = np.array(sorted(set(map(float, law.breaks))))[:, None]
    starts, lengths = breaks[:-1], breaks[1:] - breaks[:-1]
    return starts + lengths * _STEPS, law.stress(starts + lengths * _INSIDE)


def polyline(law: Law) -> Polyline:
    """The strains and stresses of a law without jumps; a straight piece keeps only its ends."""
    strains, stresses = sample(law)
    chords = stresses[:, :1] + (stresses[:, -1:] - stresses[:, :1]) * _STEPS
    kept = np.abs(stresses - chords) > 1e-8
    kept[:, 0] = kept[-1, -1] = True
    return strains[kept], stresses[kept]


def concrete_polyline(law: Law) -> Polyline:
    """No stress below the law's first break, and a constant stress past its last. It may jump at both."""
    strains, stresses = sample(law)
    first, last = strains.item(0), strains.item(-1)
    knots = np.concatenate(((first, first + _JUMP), strains[:, 1:].ravel(), (last + _JUMP,)))
    ends = stresses.item(-1), law.stress(last * (1 + 1e-9))
    return knots, np.concatenate(((0.0,), stresses[:, :-1].ravel(), ends))


def joined_knots(one: Polyline, other: Polyline) -> Array:
    knots = np.concatenate((one[0], other[0]))
    knots.sort(kind="stable")
    return knots


def difference(one: Polyline, other: Polyline) -> Polyline:
    knots = joined_knots(one, other)
    return knots, np.interp(knots, *one) - np.interp(knots, *other)


def _pieces(knots: Array, stresses: Array) -> Array:
    """A column for each straight piece: the strain, stress, half the slope and the three integrals at its start.

    The first piece lies below the first knot, and the last one past the last.
    """
    table = np.zeros((6, len(knots) + 1))
    table[0, 0], table[0, 1:], table[1, 1:] = knots[0], knots, stresses
    step, start, first, second = knots[1:] - knots[:-1], stresses[:-1], table[3, 1:-1], table[4, 1:-1]
    half_slope = table[2, 1:-1]
    np.divide(stresses[1:] - start, 2 * step, out=half_slope, where=step > 2 * _JUMP)
    half_rise = step * half_slope
    mean = start + half_rise
    table[3, 2:] = (step * mean).cumsum()
    table[4, 2:] = (step * (first + step * (0.5 * start + half_rise / 3))).cumsum()
    table[5, 2:] = (step * (second + step * (0.5 * first + step * (start + mean) / 12))).cumsum()
    return table


class TabulatedConcrete:
    """Polylines of concrete, side by side on one axis of strain, so that one look-up serves them all.

    A fibre says which one it follows by its `shift`, which is `shifts[number of the polyline]`.
    """

    def __init__(self, polylines: Sequence[Polyline]) -> None:
        self.shifts: Array = np.arange(len(polylines), dtype=float) * _APART
        table = np.concatenate([_pieces(*line) for line in polylines], axis=1)
        self._origin, self._stress, self._half_slope, self._first, self._second, self._third = table
        starts = []
        for number, (knots, _stresses) in enumerate(polylines):
            starts += [np.array([_APART * (number - 0.5)]), knots + _APART * number]
        self._starts = np.concatenate(starts)
        self._numbers = np.arange(len(self._starts), dtype=float)

    def integrals(self, strain: Array, shift: Array, count: int) -> list[Array]:
        """The stress, and then its first `count` (1 to 3) repeated integrals over strain."""
        # Unlike `searchsorted`, `interp` tries the previous piece first, and along a curve that is nearly always right.
        piece: Indices = np.interp(strain + shift, self._starts, self._numbers).astype(np.intp)
        d, start, first = strain - self._origin.take(piece), self._stress.take(piece), self._first.take(piece)
        half_rise = d * self._half_slope.take(piece)
        mean = start + half_rise
        found = [mean + half_rise, first + d * mean]
        if count > 1:
            second = self._second.take(piece)
            found.append(second + d * (first + d * (0.5 * start + half_rise * (1 / 3))))
            if count > 2:
                third = self._third.take(piece)
                found.append(third + d * (second + d * (0.5 * first + d * (start + mean) * (1 / 12))))
        return found
