"""Assembling and factorising a symmetric matrix, as a band where that is narrow and as a sparse matrix otherwise."""

from collections.abc import Callable

import numpy as np

from kesit.core.formula import Array, Indices

Solve = Callable[[Array], Array]
NARROW = 64
_LARGEST_BAND = 30_000_000  # Entries; beyond it the sparse factors are the smaller.


def band_width(equations: Indices, size: int) -> int:
    """`equations` has a row for each element, in which `size` stands for a freedom that is held."""
    highest = np.where(equations < size, equations, 0).max(axis=1)
    return int(np.maximum(highest - equations.min(axis=1), 0).max(initial=0))


class Assembly:
    """The places of the elements' entries, found once for many matrices."""

    def __init__(self, equations: Indices, size: int) -> None:
        self.size, self.width = size, band_width(equations, size)
        self.banded = self.width <= NARROW or (3 * self.width <= size and size * self.width <= _LARGEST_BAND)
        rows, columns = equations[:, :, None], equations[:, None, :]
        self._used = np.flatnonzero((rows < size) & (columns <= rows if self.banded else columns < size))
        if self.banded:
            self._places = (columns * self.width + rows).take(self._used)
        else:
            rows, columns = np.broadcast_arrays(rows.astype(np.int32), columns.astype(np.int32))
            self._places = np.stack((rows.take(self._used), columns.take(self._used)))

    def factorise(self, elements: Array, added: Array | float = 0.0) -> Solve | None:
        """A solver, or None if the matrix is not positive definite. `added` goes on the diagonal."""
        if self.size == 0:
            return np.copy
        entries = elements.take(self._used)
        return self._banded(entries, added) if self.banded else self._sparse(entries, added)

    def _banded(self, entries: Array, added: Array | float) -> Solve | None:
        from scipy.linalg import lapack

        band = np.bincount(self._places, entries, self.size * (self.width + 1)).reshape(self.size, -1).T
        band[0] += added
        factor, failed = lapack.dpbtrf(band, lower=1, overwrite_ab=1)
        return None if failed else lambda loads: lapack.dpbtrs(factor, loads, lower=1)[0]

    def _sparse(self, entries: Array, added: Array | float) -> Solve | None:
        from scipy import sparse
        from scipy.sparse.linalg import splu

        matrix = sparse.csc_array((entries, tuple(self._places)), shape=(self.size, self.size))
        matrix.setdiag(matrix.diagonal() + added)
        try:
            factor = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
        except RuntimeError:  # A pivot of exactly zero
            return None
        # With pivots on the diagonal alone, they have the signs of the eigenvalues.
        return factor.solve if (factor.perm_r == factor.perm_c).all() and (factor.U.diagonal() > 0).all() else None
