"""A law as a fine polyline, whose repeated integrals over strain are then exact polynomials."""

import numpy as np

from kesit.core.formula import Array
from kesit.materials.laws import Law

# Steps crowd towards each piece's start, where Saatcioglu-Razvi's curve is infinitely steep.
# The polyline's area is within 1e-4 of the law's.
_STEPS = np.linspace(0, 1, 129) ** 1.6
_INSIDE = np.clip(_STEPS, 1e-12, 1 - 1e-12)


def sample(law: Law) -> tuple[Array, Array]:
    """Strains and stresses, a row for each smooth piece. A jump lies between two rows."""
    breaks = np.array(sorted(set(map(float, law.breaks))))[:, None]
    starts, lengths = breaks[:-1], breaks[1:] - breaks[:-1]
    return starts + lengths * _STEPS, law.stress(starts + lengths * _INSIDE)


def polyline(law: Law) -> tuple[Array, Array]:
    """The strains and stresses of a law without jumps; a straight piece keeps only its ends."""
    strains, stresses = sample(law)
    chords = stresses[:, :1] + (stresses[:, -1:] - stresses[:, :1]) * _STEPS
    kept = np.abs(stresses - chords) > 1e-8
    kept[:, 0] = kept[-1, -1] = True
    return strains[kept], stresses[kept]


def _running_sum(increments: Array) -> Array:
    return np.concatenate(([0.0, 0.0], np.cumsum(increments)))


class TabulatedLaw:
    """A concrete law: no stress below its first break, and a constant stress past its last."""

    def __init__(self, law: Law) -> None:
        strains, stresses = sample(law)
        last = strains[-1, -1]
        step, start = (strains[:, 1:] - strains[:, :-1]).ravel(), stresses[:, :-1].ravel()
        slope = (stresses[:, 1:].ravel() - start) / np.maximum(step, 1e-300)
        self.knots: Array = np.append(strains[:, :-1], last)
        self._origin = np.append(self.knots[0], self.knots)
        self._stress = np.concatenate(([0.0], start, [law.stress(last * (1 + 1e-9))]))
        self._slope = np.concatenate(([0.0], slope, [0.0]))
        self._first = _running_sum(step * (start + step * slope / 2))
        first = self._first[1:-1]
        self._second = _running_sum(step * (first + step * (start / 2 + step * slope / 6)))
        second = self._second[1:-1]
        self._third = _running_sum(step * (second + step * (first / 2 + step * (start / 6 + step * slope / 24))))

    def stress(self, strain: Array) -> Array:
        piece = self.knots.searchsorted(strain)
        return self._stress[piece] + (strain - self._origin[piece]) * self._slope[piece]

    def integrals(self, strain: Array, count: int) -> list[Array]:
        """The first `count` (1 to 3) repeated integrals of stress over strain."""
        piece = self.knots.searchsorted(strain)
        d, first = strain - self._origin[piece], self._first[piece]
        start, rise = self._stress[piece], d * self._slope[piece]
        found = [first + d * (start + rise / 2)]
        if count > 1:
            second = self._second[piece]
            found.append(second + d * (first + d * (start / 2 + rise / 6)))
            if count > 2:
                found.append(self._third[piece] + d * (second + d * (first / 2 + d * (start / 6 + rise / 24))))
        return found
