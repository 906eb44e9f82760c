"""Cholesky's factorisation by nested dissection, for structures whose band would be too wide.

The elements are halved in space, again and again. Each part eliminates the unknowns that no other part shares, and
passes a dense matrix on the rest up to its parent. So nearly all the work is done by LAPACK on large blocks.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from kesit.core.formula import Array, Indices

Solve = Callable[[Array], Array]
_LEAF = 64  # Elements


class _Part(NamedTuple):
    """Its matrix has the rows `inner`, then `outer`. `places` are the rows there of each element's or child's own."""

    inner: Indices
    outer: Indices
    elements: Indices | None
    places: list[Indices]


class Dissection:
    """`equations` has a row for each element, in which `size` stands for a freedom that is held."""

    def __init__(self, equations: Indices, size: int, centres: Array) -> None:
        self._equations, self._size, self._centres = equations, size, centres
        self._uses = np.bincount(equations.ravel(), minlength=size + 1)
        self._row = np.zeros(size + 1, dtype=np.intp)
        self._parts: list[_Part] = []
        """Children come before their parent."""
        self._divide(np.arange(len(equations)))

    def _shared(self, elements: Indices) -> tuple[Indices, Indices]:
        """The elements' unknowns, and those of them that other elements have too."""
        unknowns, uses = np.unique(self._equations[elements], return_counts=True)
        free = unknowns < self._size
        return unknowns[free], unknowns[free & (uses < self._uses[unknowns])]

    def _halves(self, elements: Indices) -> tuple[Indices, Indices]:
        """Across the axis that cuts fewest unknowns. Elements at one coordinate stay together if they can."""
        cuts = []
        for along in self._centres[elements].T:
            below = along < np.median(along)
            if 0.25 <= below.mean() <= 0.75:
                cuts.append((elements[below], elements[~below]))
        if not cuts:
            ordered = elements[np.lexsort(self._centres[elements].T)]
            return ordered[: len(ordered) // 2], ordered[len(ordered) // 2 :]
        return min(cuts, key=lambda cut: len(np.intersect1d(self._equations[cut[0]], self._equations[cut[1]])))

    def _divide(self, elements: Indices) -> Indices:
        unknowns, outer = self._shared(elements)
        leaf = len(elements) <= _LEAF
        sources = [self._equations[elements]] if leaf else [self._divide(half) for half in self._halves(elements)]
        inner = np.setdiff1d(unknowns if leaf else np.concatenate(sources), outer)
        front = np.concatenate((inner, outer, [self._size]))
        self._row[front] = np.arange(len(front))
        self._parts.append(_Part(inner, outer, elements if leaf else None, [self._row[each] for each in sources]))
        return outer

    def factorise(self, elements: Array, added: Array) -> Solve | None:
        """None if the matrix is not positive definite."""
        from scipy.linalg import lapack

        passed: list[Array] = []
        factors = []
        for part in self._parts:
            count, size = len(part.inner), len(part.inner) + len(part.outer) + 1  # The last row takes what is held.
            if part.elements is None:
                front = np.zeros((size, size))
                first, second = part.places
                front[np.ix_(second, second)] = passed.pop()
                for row, values in zip(first.tolist(), passed.pop(), strict=True):  # A row at a time stays in cache.
                    front[row][first] += values
            else:
                flat = part.places[0][:, :, None] * size + part.places[0][:, None, :]
                sums = np.bincount(flat.ravel(), elements[part.elements].ravel(), size * size)
                front = np.asarray(sums, dtype=float).reshape(size, size)
            rest = front[count:-1, count:-1]
            if count:
                lower, failed = lapack.dpotrf(front[:count, :count] + np.diag(added[part.inner]), lower=1)
                if failed:
                    return None
                coupling = np.zeros((count, 0))
                if len(part.outer):
                    coupling = lapack.dtrtrs(lower, front[count:-1, :count].T, lower=1)[0]
                lost = coupling.T @ coupling
                rest = np.subtract(rest, lost, out=lost)
                factors.append((part.inner, part.outer, lower, coupling))
            passed.append(rest)

        def solve(loads: Array) -> Array:
            values = np.array(loads, dtype=float)
            for inner, outer, lower, coupling in factors:
                values[inner] = lapack.dtrtrs(lower, values[inner], lower=1)[0]
                values[outer] -= coupling.T @ values[inner]
            for inner, outer, lower, coupling in reversed(factors):
                values[inner] = lapack.dtrtrs(lower, values[inner] - coupling @ values[outer], lower=1, trans=1)[0]
            return values

        return solve
