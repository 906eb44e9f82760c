"""Elastic stresses in any section under N, Mx and My, cracked or not. Forces in N, moments in N·mm.

A stress plane is (σ0, ∂σ/∂x, ∂σ/∂y) about the gross centroid, and a bar's stress is n times the plane's. The cracked
plane minimises a convex energy, so Newton's method with a line search reaches it from the uncracked one.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from kesit.core.errors import SolverError
from kesit.core.formula import Array, Flags
from kesit.core.i18n import _
from kesit.core.progress import Progress, unobserved
from kesit.sections.geometry import Geometry
from kesit.sections.regions import DiscRegion, Region, across_and_along, edges_of

_MAX_ITERATIONS = 200
_MAX_HALVINGS = 60
_TOLERANCE = 1e-9
_CELLS_AT_ONCE = 100_000  # Loads times edges and bars; bounds the memory of one step
_GAUSS = (0.5 - 0.5 / np.sqrt(3), 0.5 + 0.5 / np.sqrt(3))


class ElasticStates(NamedTuple):
    """The stress falls by `slope` (MPa/mm) from `top` at the extreme fibre, which lies towards `angle` (radians)."""

    angle: Array
    top: Array
    slope: Array
    bottom: Array
    cracked: Flags
    least_bar: Array
    greatest_bar: Array
    uncracked_top: Array
    uncracked_bottom: Array


def _disc_integrals(radius: float, level: Array) -> list[Array]:
    height = np.clip(level / radius, -1, 1)
    half, turn, zero = np.sqrt(1 - height**2), np.arccos(height), np.zeros_like(height)
    area, cubed = turn - height * half, height * half**3
    uu, vv = area / 4 - cubed / 6, area / 4 + cubed / 2
    return [radius**2 * area, zero, 2 / 3 * (radius * half) ** 3, radius**4 * uu, zero, radius**4 * vv]


def _zone_integrals(region: Region, angle: Array, level: Array) -> list[Array]:
    """∫1, ∫u, ∫v, ∫u², ∫uv and ∫v² over the concrete above each level."""
    if isinstance(region, DiscRegion):
        return _disc_integrals(region.radius, level)
    (u1, v1), (u2, v2) = (across_and_along(points, angle) for points in edges_of(region.loops_towards(0.0)))
    a, b = np.maximum(v1, level[:, None]), np.maximum(v2, level[:, None])
    rise = np.where(v1 == v2, np.inf, v2 - v1)
    ua, ub = (u1 + (u2 - u1) * np.clip((v - v1) / rise, 0, 1) for v in (a, b))
    # Green's theorem with dv leaves cubics along each edge, which two Gauss points integrate exactly.
    u, v = (np.concatenate([p + t * (q - p) for t in _GAUSS], axis=1) for p, q in ((ua, ub), (a, b)))
    strip = u * np.tile(b - a, 2) / 2
    return [(strip * term).sum(axis=1) for term in (1, u / 2, v, u * u / 3, u * v / 2, v * v)]


def _times(matrices: Array, vectors: Array) -> Array:
    return np.einsum("kij,kj->ki", matrices, vectors)


@dataclass(frozen=True, eq=False)
class ElasticSection:
    """The section counts as uncracked while its tension is at most `tension_share` of its compression."""

    geometry: Geometry
    modular_ratio: float
    tension_share: float

    def depth(self, angle: Array) -> Array:
        return self.geometry.region.top(angle) + self.geometry.region.top(angle + np.pi)

    def bar_stresses(self, angle: float, top: float, slope: float) -> Array:
        v = across_and_along(self.geometry.bar_offsets, angle)[1]
        return self.modular_ratio * (top - slope * (self.geometry.region.top(np.array(angle)) - v))

    def _extremes(self, planes: Array) -> tuple[Array, Array, Array, Array]:
        angle, slope = np.arctan2(planes[:, 1], planes[:, 2]), np.hypot(planes[:, 1], planes[:, 2])
        top = planes[:, 0] + slope * self.geometry.region.top(angle)
        return angle, top, slope, top - slope * self.depth(angle)

    def _compressed(self, planes: Array) -> Array:
        """The integral of (1, x, y)ᵀ(1, x, y) over the compressed concrete."""
        angle, slope = np.arctan2(planes[:, 1], planes[:, 2]), np.hypot(planes[:, 1], planes[:, 2])
        level = np.clip(-planes[:, 0] / np.maximum(slope, 1e-100), -1e9, 1e9)
        area, u, v, uu, uv, vv = _zone_integrals(self.geometry.region, angle, level)
        sin, cos, one, zero = np.sin(angle), np.cos(angle), np.ones_like(angle), np.zeros_like(angle)
        turn = np.array([[one, zero, zero], [zero, cos, sin], [zero, -sin, cos]]).transpose(2, 0, 1)
        return turn @ np.array([[area, u, v], [u, uu, uv], [v, uv, vv]]).transpose(2, 0, 1) @ turn.transpose(0, 2, 1)

    def _cracked_planes(self, planes: Array, forces: Array, steel: Array, gross: Array, progress: Progress) -> Array:
        def energy(stiffness: Array, plane: Array, force: Array) -> Array:
            return (plane * (_times(stiffness, plane) / 2 - force)).sum(axis=1)

        weights = 1 / np.sqrt(np.diag(gross))
        rows, stiffness = np.arange(len(planes)), steel + self._compressed(planes)
        for _iteration in range(_MAX_ITERATIONS):
            progress(None)
            residual = forces[rows] - _times(stiffness, planes[rows])
            # Where large terms cancel, as under a sliver of compression, rounding sets the least residual.
            rounding = 1e-13 * _times(np.abs(stiffness), np.abs(planes[rows])) @ weights
            unbalanced = np.abs(residual) @ weights > _TOLERANCE * np.abs(forces[rows]) @ weights + rounding
            rows, stiffness, residual = rows[unbalanced], stiffness[unbalanced], residual[unbalanced]
            if not len(rows):
                return planes
            # Bars on one line have no stiffness across it until some concrete is compressed.
            tangent = stiffness + 1e-13 * stiffness[:, :1, :1] / gross[0, 0] * gross
            step = np.linalg.solve(tangent, residual[..., None])[..., 0]
            before, trying = energy(stiffness, planes[rows], forces[rows]), np.arange(len(rows))
            for _halving in range(_MAX_HALVINGS):
                trial = planes[rows[trying]] + step[trying]
                stiffness[trying] = steel[rows[trying]] + self._compressed(trial)
                after = energy(stiffness[trying], trial, forces[rows[trying]])
                trying = trying[after > before[trying] + 1e-7 * np.abs(before[trying])]
                if not len(trying):
                    break
                step[trying] /= 2
            else:
                break
            planes[rows] += step
        raise SolverError(_("The iteration for equilibrium did not converge, so there is no result."))

    def _solve(self, forces: Array, scale: Array, progress: Progress) -> ElasticStates:
        geometry = self.geometry
        bars = np.column_stack((np.ones(len(geometry.bars)), geometry.bar_offsets))
        steel = scale[:, None, None] * self.modular_ratio * ((bars.T * geometry.bar_areas) @ bars)
        gross = np.zeros((3, 3))
        gross[0, 0], gross[1:, 1:] = geometry.region.area, geometry.region.inertia
        planes: Array = np.linalg.solve(gross + steel, forces[..., None])[..., 0].astype(float)
        _angle, top, _slope, bottom = self._extremes(planes)
        cracked = (-bottom > self.tension_share * top) | ((forces[:, 0] <= 0) & (bottom < 0))
        planes[cracked] = self._cracked_planes(planes[cracked], forces[cracked], steel[cracked], gross, progress)
        stresses = self.modular_ratio * planes @ bars.T
        return ElasticStates(*self._extremes(planes), cracked, stresses.min(axis=1), stresses.max(axis=1), top, bottom)

    def solve(
        self, N: Array, Mx: Array, My: Array, scale: Array | float = 1.0, progress: Progress = unobserved
    ) -> ElasticStates:
        """`scale` multiplies the area of all the bars, and must be positive. The arguments broadcast."""
        arrays = np.broadcast_arrays(N, My, Mx, scale)
        table = np.column_stack([each.ravel() for each in arrays]).astype(float)
        cells = len(table) * (self.geometry.region.edge_count + len(self.geometry.bars))
        chunks = np.array_split(table, 1 + cells // _CELLS_AT_ONCE)
        parts = [self._solve(chunk[:, :3], chunk[:, 3], progress) for chunk in chunks]
        return ElasticStates._make(np.concatenate(each).reshape(arrays[0].shape) for each in zip(*parts, strict=True))
