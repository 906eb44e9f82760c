"""Assembling and factorising a symmetric matrix: as a band where that is narrow, and otherwise by dissection."""

import numpy as np

from kesit.core.formula import Array, Indices
from kesit.frames.dissection import Dissection
from kesit.frames.dissection import Solve as Solve

NARROW = 64
_MOST_BAND_WORK = 5e9  # Unknowns times the square of the width; beyond it dissection is the quicker.


def band_width(equations: Indices, size: int) -> int:
    """`equations` has a row for each element, in which `size` stands for a freedom that is held."""
    highest = np.where(equations < size, equations, 0).max(axis=1)
    return int(np.maximum(highest - equations.min(axis=1), 0).max(initial=0))


class Assembly:
    """The places of the elements' entries, found once for many matrices. `centres` are the elements' in space."""

    def __init__(self, equations: Indices, size: int, centres: Array) -> None:
        self.size, self.width = size, band_width(equations, size)
        banded = self.width <= NARROW or (3 * self.width <= size and size * self.width**2 <= _MOST_BAND_WORK)
        self._dissection = None if banded else Dissection(equations, size, centres)
        if banded:
            rows, columns = equations[:, :, None], equations[:, None, :]
            self._used = np.flatnonzero((rows < size) & (columns <= rows))
            self._places = (columns * self.width + rows).take(self._used)

    def factorise(self, elements: Array, added: Array | float = 0.0) -> Solve | None:
        """A solver, or None if the matrix is not positive definite. `added` goes on the diagonal."""
        from scipy.linalg import lapack

        if self.size == 0:
            return np.copy
        if self._dissection:
            return self._dissection.factorise(elements, np.broadcast_to(added, self.size))
        entries = np.bincount(self._places, elements.take(self._used), self.size * (self.width + 1))
        band = np.asarray(entries, dtype=float).reshape(self.size, -1).T
        band[0] += added
        factor, failed = lapack.dpbtrf(band, lower=1, overwrite_ab=1)
        return None if failed else lambda loads: lapack.dpbtrs(factor, loads, lower=1)[0]
