"""Ultimate states by strain compatibility: a uniform stress block, and elastic-plastic bars."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from kesit.core.formula import Array, Flags
from kesit.core.progress import Progress, unobserved
from kesit.core.roots import find_roots
from kesit.sections.geometry import Geometry
from kesit.sections.regions import across_and_along, segment_share

_CELLS_AT_ONCE = 200_000  # States times edges and bars; bounds the memory of one step
_DEEPEST = 1e7  # Section depths: a neutral axis this far out stands for uniform strain


class States(NamedTuple):
    """Ultimate strain planes with their moments (N·mm). `depth` runs from the extreme fibre to the neutral axis."""

    depth: Array
    Mx: Array
    My: Array


@dataclass(frozen=True)
class UltimateMaterials:
    block_stress: float
    block_factor: float
    crushing_strain: float
    fy: float
    Es: float
    deduct_bars: bool = False


@dataclass(frozen=True, eq=False)
class UltimateSection:
    """In every method, `scale` multiplies the area of all the bars."""

    geometry: Geometry
    materials: UltimateMaterials

    @cached_property
    def _areas(self) -> Array:
        return self.geometry.bar_areas

    @cached_property
    def _squash_stress(self) -> float:
        m = self.materials
        return min(m.fy, m.Es * m.crushing_strain) - (m.block_stress if m.deduct_bars else 0.0)

    def axial_limits(self, scale: Array | float = 1.0) -> tuple[Array, Array]:
        """Pure tension (negative) and pure compression."""
        steel = np.multiply(scale, self._areas.sum())
        concrete = self.materials.block_stress * self.geometry.region.area
        return -self.materials.fy * steel, concrete + self._squash_stress * steel

    def pole_moments(self, compression: Flags, scale: Array | float) -> tuple[Array, Array]:
        """Mx and My in pure compression or pure tension; not zero when the bars are off centre."""
        about_y, about_x = self._areas @ self.geometry.bar_offsets
        stress = np.where(compression, self._squash_stress, -self.materials.fy) * scale
        return stress * about_x, stress * about_y

    def scale_for_axial(self, N: Array) -> Array:
        """The least scale at which N lies within the axial limits."""
        steel, concrete = self._areas.sum(), self.axial_limits(0.0)[1]
        compression = np.maximum(N - concrete, 0) / (max(self._squash_stress, 1e-9) * steel)
        return np.maximum(compression, -N / (self.materials.fy * steel))

    def bar_strains(self, angle: float, depth: float) -> Array:
        v = across_and_along(self.geometry.bar_offsets, angle)[1]
        return self.materials.crushing_strain * (1 - (self.geometry.region.top(np.array(angle)) - v) / depth)

    def solve(self, N: Array, angle: Array, scale: Array | float = 1.0, progress: Progress = unobserved) -> States:
        """The states that carry N with the compressed side towards `angle`. N must lie within the axial limits."""
        N, angle, scales = np.broadcast_arrays(N, angle, scale)
        columns = [np.ravel(values) for values in (N, angle, scales)]
        count = max(1, _CELLS_AT_ONCE // (len(self._areas) + self.geometry.region.edge_count))
        parts = []
        for first in range(0, max(N.size, 1), count):
            progress(None)
            parts.append(self._solve(*(values[first : first + count] for values in columns)))
        return States(*(np.concatenate(pieces).reshape(N.shape) for pieces in zip(*parts, strict=True)))

    def _solve(self, N: Array, angle: Array, scale: Array) -> States:
        m, region = self.materials, self.geometry.region
        top, zone = region.top(angle), region.zone(angle)
        height = top + region.top(angle + np.pi)
        u, v = across_and_along(self.geometry.bar_offsets, angle)
        below_top = top[:, None] - v
        bar_stresses = self._bar_stresses(below_top, scale)

        # The unknown is t = c / (c + height): it is bounded, and N is close to linear in it.
        def residual(t: Array) -> Array:
            depth = height * t / (1 - t)
            concrete = m.block_stress * zone(top - m.block_factor * depth)[0]
            return concrete + scale * (bar_stresses(depth) @ self._areas) - N

        unyielded = 1 - m.fy / m.Es / m.crushing_strain
        all_yielded = below_top.max(axis=1, initial=0.0) / max(unyielded, 1 / _DEEPEST)
        deepest = np.maximum(height / m.block_factor, all_yielded)
        low, high = np.full(len(N), 1e-14), deepest / (deepest + height)
        tension, compression = self.axial_limits(scale)
        ends = np.minimum(tension - N, 0), np.maximum(compression - N, 0)
        t = find_roots(residual, (low, high), ends, 1e-11 * (compression - tension), width=1e-15)

        depth = height * t / (1 - t)
        _area, first_v, first_u = zone(top - m.block_factor * depth)
        forces = bar_stresses(depth) * self._areas * scale[:, None]
        along = m.block_stress * first_v + (forces * v).sum(axis=1)
        across = m.block_stress * first_u + (forces * u).sum(axis=1)
        sin, cos = np.sin(angle), np.cos(angle)
        return States(depth, along * cos - across * sin, along * sin + across * cos)

    def _bar_stresses(self, below_top: Array, scale: Array) -> Callable[[Array], Array]:
        m = self.materials
        at_top = m.Es * m.crushing_strain
        radii = np.maximum(self.geometry.diameters / 2 * np.sqrt(scale)[:, None], 1e-9) if m.deduct_bars else None

        def stresses(depth: Array) -> Array:
            stress = np.minimum(np.maximum(at_top - below_top * (at_top / depth)[:, None], -m.fy), m.fy)
            if radii is None:
                return stress
            # Only the part of a bar inside the block displaces stressed concrete, which keeps N continuous.
            return stress - m.block_stress * segment_share((below_top - m.block_factor * depth[:, None]) / radii)

        return stresses
