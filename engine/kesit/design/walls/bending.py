"""A wall's section under N, Mx and My, with its real bars in its real outline. In N and N·mm.

A table of ultimate states over neutral-axis angles and depths needs no iteration, and its chords lie inside the true
surface but for shallow dents. It ranks thousands of loads and tries out bars; the loads that can govern are then solved
exactly.
"""

from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from kesit.core.formula import Array, Indices
from kesit.core.progress import Progress
from kesit.design.walls.layout import Layout
from kesit.design.walls.legs import WallShape
from kesit.sections import batch_solver
from kesit.sections.batch import Batch
from kesit.sections.geometry import Geometry
from kesit.sections.many import Sections
from kesit.sections.regions import across_and_along
from kesit.sections.section import Section
from kesit.sections.ultimate import UltimateMaterials, UltimateSection

_ANGLES = 32
# Over the section's depth. A flange in compression needs the shallow ones, and the last stands for uniform strain.
_DEPTHS = np.concatenate((np.geomspace(1e-6, 0.002, 2), np.linspace(0.07, 1.1, 27) ** 2, [1.45, 2.5, 1e4]))
_DENTS = 1.03  # The most by which a load's exact utilisation may exceed the table's
_FIRST_FEW = 3


class _Concrete(NamedTuple):
    """By angle; and by angle and depth, with N, Mx and My on the last axis of `forces`."""

    angles: Array
    top: Array
    depths: Array
    forces: Array


@lru_cache(maxsize=128)
def _concrete(shape: WallShape, materials: UltimateMaterials) -> _Concrete:
    """The angles start along the longest leg, and spread the moments evenly round the contour."""
    region, (values, vectors) = shape.region, np.linalg.eigh(shape.region.inertia)
    x, y = (vectors * np.sqrt(values)) @ vectors.T @ shape.legs[0].along
    turns = np.arctan2(x, y) + 2 * np.pi * np.arange(_ANGLES) / _ANGLES
    angles = np.arctan2(*(vectors / np.sqrt(values)) @ vectors.T @ np.array([np.sin(turns), np.cos(turns)]))
    top = region.top(angles)
    depths = np.outer(top + region.top(angles + np.pi), _DEPTHS)
    area, along, across = region.zone(angles[:, None])(top[:, None] - materials.block_factor * depths)
    sin, cos = np.sin(angles)[:, None], np.cos(angles)[:, None]
    forces = np.stack((area, along * cos - across * sin, along * sin + across * cos), axis=-1)
    return _Concrete(angles, top, depths, materials.block_stress * forces)


class Used(NamedTuple):
    """The load that governs, by its row, and its utilisation."""

    row: int
    utilisation: float


class Capacity:
    def __init__(self, layout: Layout, materials: UltimateMaterials) -> None:
        self.layout, self.materials = layout, materials
        concrete, offsets = _concrete(layout.shape, materials), layout.bars - layout.shape.centroid
        below_top = concrete.top[:, None] - across_and_along(offsets, concrete.angles)[1]
        at_top = materials.Es * materials.crushing_strain
        stresses = at_top - below_top[:, None] * (at_top / concrete.depths)[..., None]
        np.clip(stresses, -materials.fy, materials.fy, out=stresses)
        arms = np.column_stack((np.ones(len(offsets)), offsets[:, ::-1])) * layout.areas[:, None]
        self._states = concrete.forces + stresses @ arms
        self._low, self._high = self._states[:, 0, 0].max(), self._states[:, -1, 0].min()

    @cached_property
    def solver(self) -> UltimateSection:
        layout, shape = self.layout, self.layout.shape
        section = Section(shape=shape.shape, concrete="concrete")
        groups = (0,) * len(layout.bars)
        geometry = Geometry(section, shape.polygon, shape.region, shape.centroid, layout.bars, layout.diameters, groups)
        return UltimateSection(geometry, self.materials)

    def contours(self, N: Array) -> tuple[Array, Array]:
        """Mx and My by angle and load."""
        stride = 2 * (self._high - self._low)
        shifts = stride * np.arange(_ANGLES)[:, None]  # Gives each angle a range of its own in one interpolation.
        known, asked = (self._states[..., 0] + shifts).ravel(), np.clip(N, self._low, self._high) + shifts
        moments = np.interp(asked, known, (self._states[..., 1] + 1j * self._states[..., 2]).ravel())
        return moments.real, moments.imag

    def estimates(self, loads: Array) -> Array:
        """Utilisations of rows of N, Mx and My. Infinite where the contour at N does not enclose the origin."""
        order = loads[:, 0].argsort()
        N, Mx, My = loads[order].T
        Mx, My = Mx + 1e-3, My + 1e-6  # No load is then without a direction, or right on an angle of the table.
        x, y = self.contours(N)
        aside = x * My - y * Mx
        next_aside = np.roll(aside, -1, axis=0)
        angle, row = np.nonzero((aside > 0) != (next_aside > 0))
        following = (angle + 1) % _ANGLES
        sector = x[angle, row] * y[following, row] - y[angle, row] * x[following, row]
        with np.errstate(divide="ignore", invalid="ignore"):
            used = (aside[angle, row] - next_aside[angle, row]) / sector
        ahead, found = used > 0, np.maximum(N / self._high, N / self._low)
        np.maximum.at(found, row[ahead], used[ahead])
        enclosed = (np.bincount(row[ahead], minlength=len(N)) % 2 == 1) & (self._low < N) & (self._high > N)
        estimates = np.empty(len(N))
        estimates[order] = np.where(enclosed, found, np.inf)
        return estimates

    def least_strength(self, N: Array, direction: Array) -> float:
        """Of the moments about an axis across `direction`, in either sense and at any of these N; a lower bound."""
        Mx, My = self.contours(np.array([N.min(), N.max()]))
        along = My * direction[0] + Mx * direction[1]
        return max(float(min(along.max(axis=0).min(), -along.min(axis=0).max())), 0.0)

    def strengths(self, N: Array, directions: Array) -> Array:
        """Exact, about an axis across each direction, with the side that it points to in compression."""
        low, high = self.solver.axial_limits()
        states = self.solver.solve(np.clip(N, low, high), np.arctan2(*directions.T))
        return states.My * directions[:, 0] + states.Mx * directions[:, 1]

    def _exact(self, loads: Array, estimates: Array, progress: Progress) -> Array:
        found, enclosed = np.zeros(len(loads)), np.isfinite(estimates)
        if enclosed.any():
            batch = Batch.of([self.solver]).take(np.zeros(enclosed.sum(), dtype=np.intp))
            axial, moment, direction = batch.reduced(*loads[enclosed].T)
            ratio = np.full(len(axial), self.solver.geometry.steel_ratio)
            most = batch_solver.capacities(batch, axial, direction, ratio, progress)
            low, high = batch.axial_limits(ratio)
            found[enclosed] = np.max([moment / np.maximum(most, 1e-300), axial / low, axial / high], axis=0)
        if not enclosed.all():
            rest = loads[~enclosed]
            found[~enclosed] = Sections([self.solver], progress).utilisations(np.zeros(len(rest), np.intp), *rest.T)
        return found

    def governing(self, loads: list[Array], progress: Progress) -> list[Used]:
        """For each set of loads. Once a load fails near an axial limit, others there are left unsolved."""
        every, owner = np.vstack(loads), np.repeat(np.arange(len(loads)), [len(each) for each in loads])
        estimates, exact = self.estimates(every), np.full(len(every), -1.0)
        starts = np.flatnonzero(np.diff(owner, prepend=-1))
        order = np.lexsort((-np.maximum(every[:, 0] / self._low, every[:, 0] / self._high), -estimates, owner))
        rank = np.empty(len(every), dtype=np.intp)
        rank[order] = np.arange(len(every)) - starts[owner]
        highest = np.maximum.reduceat(estimates, starts)[owner]
        rows: Indices = np.flatnonzero(np.where(np.isinf(highest), rank < _FIRST_FEW, estimates > 0.94 * highest))
        while len(rows):
            exact[rows] = self._exact(every[rows], estimates[rows], progress)
            to_beat = np.maximum.reduceat(exact, starts)[owner]
            rows = np.flatnonzero(
                (exact < 0) & (_DENTS * estimates > to_beat) & (np.isfinite(highest) | (to_beat <= 1))
            )
        return [Used(int(own.argmax()), float(own.max())) for own in np.split(exact, starts[1:])]


@lru_cache(maxsize=256)
def capacity_of(layout: Layout, materials: UltimateMaterials) -> Capacity:
    return Capacity(layout, materials)
