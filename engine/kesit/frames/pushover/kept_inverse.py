"""The inverse of the matrix of the hinges that turn, kept up to date as they come and go.

An event changes a row and a column or two, which costs n² where a new factorisation would cost n³.
"""

from collections.abc import Callable

import numpy as np

from kesit.core.formula import Array, Flags, Indices

Entries = Callable[[Indices, Indices], tuple[Array, Array]]
"""For some new sides and all the sides, the new among them: the matrix's new columns, and its new rows."""

_AT_ONCE = 48  # Sides; this bounds the memory of an update.
_SPARE = 24  # Empty slots after a change of size


def _inverted(block: Array) -> tuple[Array, float]:
    """With the sign of its determinant."""
    if block.size > 1:
        return np.asarray(np.linalg.inv(block), dtype=float), float(np.linalg.slogdet(block)[0])
    if not block[0, 0]:
        raise np.linalg.LinAlgError
    return 1 / block, 1.0 if block[0, 0] > 0 else -1.0


class KeptInverse:
    """Each side that is in the matrix has a slot. The rows and columns of empty slots are zero."""

    def __init__(self, side_count: int, entries: Entries) -> None:
        self._entries, self._slot_of = entries, np.full(side_count, -1)
        self.clear()

    def clear(self) -> None:
        self._slot_of[:] = -1
        self._sides, self._inverse = np.full(_SPARE, -1), np.zeros((_SPARE, _SPARE), order="F")
        self.sign = 1.0
        """Of the determinant."""

    def _resize(self, needed: int) -> None:
        used = np.flatnonzero(self._sides >= 0)
        size = needed + _SPARE
        sides, inverse = np.full(size, -1), np.zeros((size, size), order="F")
        sides[: len(used)], inverse[: len(used), : len(used)] = self._sides[used], self._inverse[np.ix_(used, used)]
        self._slot_of[self._sides[used]] = np.arange(len(used))
        self._sides, self._inverse = sides, inverse

    def _add_product(self, left: Array, right: Array) -> None:
        from scipy.linalg.blas import dgemm

        self._inverse = dgemm(1.0, left, right, 1.0, self._inverse, overwrite_c=True)

    def _remove(self, slots: Indices) -> None:
        rows, columns = self._inverse[slots], self._inverse[:, slots]
        pivot, sign = _inverted(rows[:, slots])
        self._add_product(columns, -pivot @ rows)
        self._inverse[slots] = self._inverse[:, slots] = 0.0
        self._slot_of[self._sides[slots]], self._sides[slots] = -1, -1
        self.sign *= sign

    def _add(self, new: Indices) -> None:
        needed = int(np.count_nonzero(self._sides >= 0)) + len(new)
        if not needed <= len(self._sides) <= 1.2 * needed + 2 * _SPARE:
            self._resize(needed)
        slots = np.flatnonzero(self._sides < 0)[: len(new)]
        self._sides[slots], self._slot_of[new] = new, slots
        columns, rows = self._entries(new, np.maximum(self._sides, 0))
        left, right = self._inverse @ columns, rows @ self._inverse
        pivot, sign = _inverted(columns[slots] - rows @ left)
        left[slots] = right[:, slots] = -np.eye(len(new))
        self._add_product(left, pivot @ right)
        self.sign *= sign

    def hold(self, sides: Indices, revised: Flags) -> None:
        """Make it the inverse for these sides. The entries of the `revised` ones have changed since the last call."""
        staying = self._slot_of[sides[~revised[sides]]]
        leaving = self._sides >= 0
        leaving[staying[staying >= 0]] = False
        try:
            if np.count_nonzero(leaving) > max(len(sides), _AT_ONCE):
                self.clear()
            elif leaving.any():
                self._remove(np.flatnonzero(leaving))
            new = sides[self._slot_of[sides] < 0]
            for first in range(0, len(new), _AT_ONCE):
                self._add(new[first : first + _AT_ONCE])
        except np.linalg.LinAlgError:
            self.clear()
            raise

    def solve(self, sides: Indices, load: Array) -> Array:
        """`sides` are those that are held, in the order of `load`."""
        slots, spread = self._slot_of[sides], np.zeros(len(self._sides))
        spread[slots] = load
        return (self._inverse @ spread)[slots]
