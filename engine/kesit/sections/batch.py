"""Ultimate states of many different sections in one set of arrays.

The stress block is indifferent to stretching a section, so each is first stretched to equal inertia in every
direction, at unit area. The neutral axis then lies close to the moment's direction whatever the proportions, and
Newton's method converges in a few steps; the rare rows where it does not are bracketed.

Only sections whose bars are centred on the concrete belong here: their contours always enclose the origin.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from kesit.core.formula import Array, Indices
from kesit.core.roots import find_roots
from kesit.sections.regions import DiscRegion, edges_of, polygon_zone, segment_share
from kesit.sections.ultimate import UltimateSection

_NEWTON_STEPS = 40
_LONGEST_STEP = 0.3
_TOLERANCE = 2e-8
_NUDGE = 1e-7
_UNIT_RADIUS = np.pi**-0.5


def batch_key(section: UltimateSection) -> tuple[int, int] | None:
    """Sections with equal keys can share a batch. None for a section that needs the general solver."""
    geometry = section.geometry
    if section.materials.deduct_bars or not len(geometry.bars):
        return None
    off_centre = np.abs(geometry.bar_areas @ geometry.bar_offsets).max() / geometry.bar_areas.sum()
    return (geometry.region.edge_count, len(geometry.bars)) if off_centre < 1e-6 else None


@dataclass(frozen=True, eq=False)
class Batch:
    """The last axis runs over rows. Forces are shares of the concrete's squash load, and steel is a ratio of areas."""

    edges: Array
    """x1, y1, x2 and y2 of each edge; no edges stand for a circle."""
    bars: Array
    """x, y, and share of the steel."""
    block_factor: Array
    yield_stress: Array
    crushing_stress: Array
    """Es·εcu."""
    squash_load: Array
    stretch: Array

    @classmethod
    def of(cls, sections: Sequence[UltimateSection]) -> Self:
        geometries, materials = [each.geometry for each in sections], [each.materials for each in sections]
        area = np.array([geometry.region.area for geometry in geometries])
        values, vectors = np.linalg.eigh([geometry.region.inertia for geometry in geometries])
        factors = values.prod(axis=1, keepdims=True) ** 0.25 / np.sqrt(values * area[:, None])
        stretch = (vectors * factors[:, None]) @ vectors.transpose(0, 2, 1)
        edges = np.zeros((4, 0, len(sections)))
        if not isinstance(geometries[0].region, DiscRegion):
            ends = np.array([edges_of(geometry.region.loops_towards(0.0)) for geometry in geometries])
            edges = (ends @ stretch[:, None]).transpose(1, 3, 2, 0).reshape(4, -1, len(sections))
        shares = np.array([geometry.bar_areas for geometry in geometries]).T
        places = (np.array([geometry.bar_offsets for geometry in geometries]) @ stretch).T
        stress = np.array([m.block_stress for m in materials])
        return cls(
            edges,
            np.concatenate((places, [shares / shares.sum(axis=0)])),
            np.array([m.block_factor for m in materials]),
            np.array([m.fy for m in materials]) / stress,
            np.array([m.Es * m.crushing_strain for m in materials]) / stress,
            stress * area,
            stretch.transpose(1, 2, 0),
        )

    def take(self, rows: Indices) -> Self:
        return type(self)(*(getattr(self, field.name).take(rows, axis=-1) for field in fields(self)))

    def reduced(self, N: Array, Mx: Array, My: Array) -> tuple[Array, Array, Array]:
        """A load as the stretched section sees it: axial share, size of the moment, and its direction."""
        about_y, about_x = (self.stretch[:, 0] * My + self.stretch[:, 1] * Mx) / self.squash_load
        return N / self.squash_load, np.hypot(about_x, about_y), np.arctan2(about_y, about_x)

    def axial_limits(self, ratio: Array) -> tuple[Array, Array]:
        return -self.yield_stress * ratio, 1 + np.minimum(self.yield_stress, self.crushing_stress) * ratio

    def resultants(self, angle: Array, t: Array, ratio: Array) -> tuple[Array, Array, Array]:
        """Axial force, and moments along and across `angle`, for a neutral axis at the depth t / (1 − t)."""
        sin, cos, depth = np.sin(angle), np.cos(angle), t / (1 - t)
        x1, y1, x2, y2 = self.edges
        if len(x1):
            v1 = x1 * sin + y1 * cos
            top = v1.max(axis=0)
            zone = polygon_zone(x1 * cos - y1 * sin, v1, x2 * cos - y2 * sin, x2 * sin + y2 * cos)
            area, along, across = zone(top - self.block_factor * depth)
        else:
            top = np.full(len(t), _UNIT_RADIUS)
            level = top - self.block_factor * depth
            area, along = segment_share(level / top), 2 / 3 * np.maximum(top**2 - level**2, 0) ** 1.5
            across = np.zeros(len(t))
        x, y, share = self.bars
        stress = self.crushing_stress - (top - x * sin - y * cos) * (self.crushing_stress / depth)
        force = np.minimum(np.maximum(stress, -self.yield_stress), self.yield_stress) * share
        about_y, about_x = ratio * np.einsum("ij,ij->j", force, x), ratio * np.einsum("ij,ij->j", force, y)
        return (
            area + ratio * force.sum(axis=0),
            along + about_y * sin + about_x * cos,
            across + about_y * cos - about_x * sin,
        )


class Capacities:
    """Moment capacities of a batch's rows at fixed N and direction. Each solve starts from the last one's state."""

    def __init__(self, batch: Batch, axial: Array, direction: Array) -> None:
        self._batch, self._axial, self._direction = batch, axial, direction
        self._angle, self._t = direction.copy(), np.full(len(axial), np.nan)
        self._ratio, self._moment = np.full(len(axial), np.nan), np.zeros(len(axial))

    def at(self, ratio: Array) -> Array:
        """Zero where N is outside the axial limits."""
        low, high = self._batch.axial_limits(ratio)
        level = (self._axial - low) / (high - low)
        within, changed = (level > 1e-8) & (level < 1 - 1e-8), ratio != self._ratio
        self._ratio, self._moment[~within] = ratio.copy(), 0.0
        rows = np.flatnonzero(within & changed)
        fresh = rows[np.isnan(self._t[rows])]
        self._t[fresh] = 0.1 + 0.55 * level[fresh]
        rows = self._newton(rows, high - low) if len(rows) else rows
        if len(rows):
            self._bracket(rows, low[rows], high[rows])
        return self._moment.copy()

    def _residuals(self, batch: Batch, rows: Indices, angle: Array, t: Array) -> tuple[Array, Array, Array]:
        """Of the axial force and of the moment's direction; and the moment."""
        axial, along, across = batch.resultants(angle, t, self._ratio[rows])
        turn = angle + np.arctan2(across, along) - self._direction[rows]
        return axial - self._axial[rows], turn, np.hypot(along, across)

    def _newton(self, rows: Indices, span: Array) -> Indices:
        """Returns the rows that did not converge."""
        last = np.zeros((2, len(span)))
        for step in range(_NEWTON_STEPS):
            batch, angle, t = self._batch.take(rows), self._angle[rows], self._t[rows]
            axial, turn, self._moment[rows] = self._residuals(batch, rows, angle, t)
            open_ = np.flatnonzero((np.abs(axial) > _TOLERANCE * span[rows]) | (np.abs(turn) > 10 * _TOLERANCE))
            if len(open_) < len(rows):
                rows, batch = rows[open_], batch.take(open_)
                if not len(rows):
                    break
                angle, t, axial, turn = angle[open_], t[open_], axial[open_], turn[open_]
            by_angle = self._residuals(batch, rows, angle + _NUDGE, t)
            by_depth = self._residuals(batch, rows, angle, t * (1 - _NUDGE))
            a, c = (by_angle[0] - axial) / _NUDGE, np.maximum((by_angle[1] - turn) / _NUDGE, 1e-2)
            b, d = np.maximum((axial - by_depth[0]) / (_NUDGE * t), 1e-3), (turn - by_depth[1]) / (_NUDGE * t)
            determinant = np.maximum(b * c - a * d, 0.05 * b * c)
            wanted = np.array([d * axial - b * turn, a * turn - c * axial]) / determinant
            # A step that turns back may go only part of the way, so that steps cannot cycle across a kink.
            before = last[:, rows]
            room = np.hypot(*before) * np.where((wanted * before).sum(axis=0) < 0, 0.5, 3.0) if step else _LONGEST_STEP
            share = np.minimum(np.minimum(room, _LONGEST_STEP) / np.hypot(*wanted), 1)
            turn_by, deepen_by = last[:, rows] = wanted * share
            self._angle[rows] = angle + turn_by
            self._t[rows] = np.clip(t + deepen_by, t / 5, t + (1 - t) / 3)
        return rows

    def _bracket(self, rows: Indices, low: Array, high: Array) -> None:
        batch, direction = self._batch.take(rows), self._direction[rows]
        depths = np.full(len(rows), 1e-12), np.full(len(rows), 1 - 1e-12)
        ends = low - self._axial[rows], high - self._axial[rows]

        def turn(angle: Array) -> Array:
            def axial(t: Array) -> Array:
                return self._residuals(batch, rows, angle, t)[0]

            self._angle[rows], self._t[rows] = angle, find_roots(axial, depths, ends, 1e-11 * (high - low), width=1e-15)
            _axial, off, self._moment[rows] = self._residuals(batch, rows, angle, self._t[rows])
            return off

        # The moment always lies within a right angle of the compressed side.
        sides = direction - np.pi / 2, direction + np.pi / 2
        turn(find_roots(turn, sides, (turn(sides[0]), turn(sides[1])), 10 * _TOLERANCE, width=1e-12))
