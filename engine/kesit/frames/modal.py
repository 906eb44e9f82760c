"""Natural modes, with the masses lumped at the nodes and acting horizontally."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from kesit.core.errors import SolverError
from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.core.progress import Progress, unobserved
from kesit.frames.errors import FrameError
from kesit.frames.factorisation import Solve
from kesit.frames.static import Analysis

_FEW_MASSES = 200  # Up to this many, the flexibility between them is formed outright.
_COLUMNS_AT_ONCE = 32


@dataclass(frozen=True, eq=False)
class Modes:
    """Longest period first. Each shape has φᵀ M φ = 1. The three directions are X, Y and a turn about Z."""

    periods: Array
    unknowns: Array
    """A row for each mode; `Analysis.shape` gives its bent members."""
    shapes: Array
    """By mode and node, six displacements."""
    participation: Array
    """φᵀ M r by mode and direction, in √t (and m); its square is the effective mass."""
    total: Array
    """The mass that can move in each direction, in t (and t·m² about the centre of mass)."""

    @property
    def mass_ratios(self) -> Array:
        return self.participation**2 / np.where(self.total > 0, self.total, np.inf)


def _mass_root(analysis: Analysis, moving: Array) -> Any:
    """A sparse S with S Sᵀ = M, which has no more columns than there are independent masses."""
    from scipy import sparse

    equations, floor = analysis.equations, analysis.structure.diaphragm
    space = not analysis.structure.frame.plane
    nodes, axes = np.nonzero((moving > 0) & (floor < 0)[:, None])
    rows, values = [equations.numbers[nodes, axes]], [np.sqrt(moving[nodes, axes])]
    columns, count = [np.arange(len(nodes))], len(nodes)
    for number in range(floor.max() + 1):
        nodes = np.flatnonzero(floor == number)
        mass, levers = moving[nodes, 0], equations.levers[nodes]
        matrix = np.diag([mass.sum(), mass.sum(), mass @ (levers**2).sum(axis=1)])
        matrix[2, :2] = matrix[:2, 2] = mass @ levers
        sizes, vectors = np.linalg.eigh(matrix if space else matrix[:1, :1])
        for root in (vectors * np.sqrt(np.maximum(sizes, 0))).T[sizes > 1e-10 * sizes.max()]:
            rows.append(equations.numbers[nodes[0], [0, 1, 5] if space else [0]])
            columns.append(np.full(len(root), count))
            values.append(root)
            count += 1
    places = np.concatenate(rows), np.concatenate(columns)
    return sparse.csc_array((np.concatenate(values), places), shape=(equations.size, count))


def _largest_eigenpairs(root: Any, solve: Solve, count: int, progress: Progress) -> tuple[Array, Array]:
    """Of Sᵀ K⁻¹ S, whose eigenvalues are 1/ω²."""
    from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

    def flexibility(forces: Array) -> Array:
        progress(None)
        return root.T @ solve(forces)

    size = root.shape[1]
    if size <= max(_FEW_MASSES, 3 * count):
        blocks = range(0, size, _COLUMNS_AT_ONCE)
        matrix = np.hstack([flexibility(root[:, first : first + _COLUMNS_AT_ONCE].toarray()) for first in blocks])
        values, vectors = np.linalg.eigh(matrix)
    else:
        operator = LinearOperator((size, size), lambda vector: flexibility(root @ vector), dtype=float)
        try:  # Two more than asked for, so that a pair of equal periods is found whole.
            values, vectors = eigsh(operator, count + 2, which="LA", v0=np.sin(np.arange(1.0, size + 1) ** 2))
        except ArpackError:
            raise SolverError(_("The search for the modes did not converge.")) from None
    kept = np.flatnonzero(values > 1e-13 * values.max())[::-1][: count + 2]
    return values[kept], vectors[:, kept]


def modes(analysis: Analysis, mass: Array, count: int, progress: Progress = unobserved) -> Modes:
    """The first `count` modes, or all if there are fewer. `mass` is each node's, in t."""
    structure = analysis.structure
    moving = mass[:, None] * (~structure.held[:, :2] & np.array([True, not structure.frame.plane]))
    if not moving.any():
        raise FrameError(_("the frame has no mass: give it dead loads, a mass source or masses"), "mass_source")
    root = _mass_root(analysis, moving)
    values, vectors = _largest_eigenpairs(root, analysis.solve, count, progress)
    unknowns = (analysis.solve(root @ vectors) / values).T
    shapes = np.array([analysis.equations.scattered(each) for each in unknowns])

    weight = moving.max(axis=1)
    x, y = (structure.xyz[:, :2] - weight @ structure.xyz[:, :2] / weight.sum()).T
    influence = np.zeros((3, len(mass), 2))
    influence[0, :, 0] = influence[1, :, 1] = 1
    influence[2] = np.column_stack((-y, x)) * (not structure.frame.plane)
    participation = np.einsum("kna,dna->kd", shapes[..., :2] * moving, influence)
    # Modes of one period may be mixed at will: line them up with X, then Y. This also fixes each mode's sign.
    mixing = np.zeros((len(values), len(values)))
    total = np.einsum("na,dna->d", moving, influence**2)
    for group in np.split(np.arange(len(values)), np.flatnonzero(np.diff(values) < -1e-7 * values[1:]) + 1):
        shares = participation[group] / np.sqrt(np.where(total > 1e-9, total, np.inf))
        leading = shares[:, np.argsort(np.linalg.norm(shares, axis=0) < 1e-6, kind="stable")]
        turn, triangle = np.linalg.qr(leading, mode="complete")
        turn[:, : min(triangle.shape)] *= np.where(np.diagonal(triangle) < 0, -1, 1)
        mixing[np.ix_(group, group)] = turn.T
    mixing = mixing[:count]
    periods, total = 2 * np.pi * np.sqrt(values[:count]), np.where(total > 1e-9, total, 0)
    return Modes(periods, mixing @ unknowns, np.tensordot(mixing, shapes, 1), mixing @ participation, total)
