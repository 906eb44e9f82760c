"""Natural modes, with the masses acting horizontally."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.core.progress import Progress, unobserved
from kesit.frames.eigenpairs import largest_eigenpairs
from kesit.frames.errors import FrameError
from kesit.frames.factorisation import Solve
from kesit.frames.loading import PointMasses, summed
from kesit.frames.static import Analysis

_FEW_MASSES = 200  # Up to this many, the flexibility between them is formed outright.
_COLUMNS_AT_ONCE = 16  # This bounds the work between two reports of progress.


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


def _moving(analysis: Analysis, masses: PointMasses) -> Array:
    """By mass, node and direction (X, Y): how much of that node's movement the mass takes. Zero where it is held."""
    structure = analysis.structure
    free = ~structure.held[:, :2] & np.array([True, not structure.frame.plane])
    return np.column_stack((1 - masses.share, masses.share))[:, :, None] * free[masses.nodes]


def _mass_root(analysis: Analysis, masses: PointMasses) -> Any:
    """A sparse S with S Sᵀ = M. A diaphragm's masses take three columns at most, and any other mass two."""
    from scipy import sparse

    equations, nodes, space = analysis.equations, masses.nodes, not analysis.structure.frame.plane
    roots = np.sqrt(masses.mass)[:, None, None] * _moving(analysis, masses)
    columns = np.broadcast_to(2 * np.arange(len(nodes))[:, None, None] + np.arange(2), roots.shape)
    entries = [(roots, equations.numbers[nodes][..., :2], columns)]
    if space:
        turns = np.broadcast_to(equations.numbers[nodes][..., 5:], roots.shape)
        entries.append((roots * equations.levers[nodes], turns, columns))
    values, rows, places = (np.concatenate([part.ravel() for part in each]) for each in zip(*entries, strict=True))
    kept = values != 0
    whole = sparse.csc_array((values[kept], (rows[kept], places[kept])), shape=(equations.size, 2 * len(nodes)))
    first, second = analysis.structure.diaphragm[nodes].T
    floors = np.repeat(np.where(first == second, first, -1), 2)
    parts = [whole[:, np.flatnonzero((floors < 0) & (np.diff(whole.indptr) > 0))]]
    for floor in np.unique(floors[floors >= 0]):
        of_floor = whole[:, np.flatnonzero(floors == floor)]
        unknowns = np.unique(of_floor.indices)
        sizes, vectors = np.linalg.eigh((of_floor @ of_floor.T)[unknowns][:, unknowns].toarray())
        root = (vectors * np.sqrt(np.maximum(sizes, 0)))[:, sizes > 1e-10 * sizes.max()]
        row, column = np.indices(root.shape).reshape(2, -1)
        parts.append(sparse.csc_array((root.ravel(), (unknowns[row], column)), shape=(equations.size, root.shape[1])))
    return sparse.hstack(parts, format="csc")


def _moved(root: Any, solve: Solve, columns: Array, progress: Progress) -> Iterator[Array]:
    """K⁻¹ S times a few of the columns at a time."""
    for first in range(0, columns.shape[1], _COLUMNS_AT_ONCE):
        progress(None)
        yield solve(root @ columns[:, first : first + _COLUMNS_AT_ONCE])


def _largest_eigenpairs(root: Any, solve: Solve, count: int, progress: Progress) -> tuple[Array, Array]:
    """Of Sᵀ K⁻¹ S, whose eigenvalues are 1/ω². Two more than asked for, so that a pair of equal periods is whole."""
    transposed, size = root.T, root.shape[1]

    def flexibility(columns: Array) -> Array:
        return np.hstack([transposed @ moved for moved in _moved(root, solve, columns, progress)])

    if size <= max(_FEW_MASSES, 3 * count):
        values, vectors = np.linalg.eigh(flexibility(np.eye(size)))
    else:
        values, vectors = largest_eigenpairs(flexibility, size, count + 2, progress)
    kept = np.flatnonzero(values > 1e-13 * values.max())[::-1][: count + 2]
    return values[kept], vectors[:, kept]


def modes(analysis: Analysis, masses: PointMasses, count: int, progress: Progress = unobserved) -> Modes:
    """The first `count` modes, or all if there are fewer."""
    structure = analysis.structure
    moving = _moving(analysis, masses)
    if not moving.any():
        raise FrameError(_("the frame has no mass: give it dead loads, a mass source or masses"), "mass_source")
    root = _mass_root(analysis, masses)
    values, vectors = _largest_eigenpairs(root, analysis.solve, count, progress)
    unknowns = np.vstack([moved.T for moved in _moved(root, analysis.solve, vectors, progress)]) / values[:, None]

    weight = masses.mass * moving.sum(axis=1).max(axis=1)
    places = np.einsum("pn,pna->pa", np.column_stack((1 - masses.share, masses.share)), structure.xyz[masses.nodes, :2])
    x, y = (structure.xyz[:, :2] - weight @ places / weight.sum()).T
    of_nodes = np.zeros((3, len(x), 2))
    of_nodes[0, :, 0] = of_nodes[1, :, 1] = 1
    of_nodes[2] = np.column_stack((-y, x)) * (not structure.frame.plane)
    influence = np.einsum("pna,dpna->dpa", moving, of_nodes[:, masses.nodes])
    inertia = masses.mass[:, None] * influence
    at_nodes = [summed(masses.nodes.ravel(), (moving * each[:, None]).reshape(-1, 2), len(x)) for each in inertia]
    shapes = np.empty((len(values), len(x), 6))
    for mode, each in enumerate(unknowns):
        progress(None)
        shapes[mode] = analysis.equations.scattered(each)
    participation = np.tensordot(shapes[..., :2], np.array(at_nodes), ((1, 2), (1, 2)))
    # Modes of one period may be mixed at will: line them up with X, then Y. This also fixes each mode's sign.
    total = np.einsum("dpa,dpa->d", inertia, influence)
    for group in np.split(np.arange(len(values)), np.flatnonzero(np.diff(values) < -1e-7 * values[1:]) + 1):
        shares = participation[group] / np.sqrt(np.where(total > 1e-9, total, np.inf))
        leading = shares[:, np.argsort(np.linalg.norm(shares, axis=0) < 1e-6, kind="stable")]
        turn, triangle = np.linalg.qr(leading, mode="complete")
        turn[:, : min(triangle.shape)] *= np.where(np.diagonal(triangle) < 0, -1, 1)
        progress(None)
        unknowns[group], shapes[group] = turn.T @ unknowns[group], np.tensordot(turn.T, shapes[group], 1)
        participation[group] = turn.T @ participation[group]
    periods, total = 2 * np.pi * np.sqrt(values[:count]), np.where(total > 1e-9, total, 0)
    return Modes(periods, unknowns[:count], shapes[:count], participation[:count], total)
