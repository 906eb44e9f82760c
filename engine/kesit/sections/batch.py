"""Ultimate states of many different sections in one set of arrays.

The stress block is indifferent to stretching a section, so each is first stretched to equal inertia in every
direction, at unit area. The neutral axis then lies close to the moment's direction whatever the proportions, and
Newton's method (in `batch_solver`) converges in a few steps.

Only sections whose bars are centred on the concrete belong here: their contours always enclose the origin.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from kesit.core.formula import Array, Indices
from kesit.sections.regions import PolygonRegion, segment_share
from kesit.sections.ultimate import UltimateSection

_UNIT_RADIUS = np.pi**-0.5


def batch_key(section: UltimateSection) -> int | None:
    """Sections with equal keys can share a batch. None for a section that needs the general solver."""
    geometry = section.geometry
    return geometry.region.edge_count if geometry.bars_are_centred and not section.materials.deduct_bars else None


class State(NamedTuple):
    """Each has three rows: the axial force, and the moments along and across the compressed direction."""

    forces: Array
    by_angle: Array
    """How fast the forces change as the neutral axis turns, in axes that stay where they are."""
    by_t: Array
    by_ratio: Array


def _sums(one: Array, other: Array) -> Array:
    return np.einsum("ij,ij->j", one, other)


@dataclass(frozen=True, eq=False)
class Batch:
    """The last axis runs over rows. Forces are shares of the concrete's squash load, and steel is a ratio of areas."""

    edges: Array
    """x1, y1, x2 and y2 of each edge; no edges stand for a circle."""
    bars: Array
    """x, y, and share of the steel. A row with fewer bars than the others ends in bars with no share."""
    bar_counts: Indices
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
        if polygons := [each.region for each in geometries if isinstance(each.region, PolygonRegion)]:
            ends = np.array([each.edges for each in polygons])
            edges = (ends @ stretch[:, None]).transpose(1, 3, 2, 0).reshape(4, -1, len(sections))
        stress = np.array([m.block_stress for m in materials])
        plain = cls(
            edges=edges,
            bars=np.zeros((3, 0, len(sections))),
            bar_counts=np.zeros(len(sections), dtype=np.intp),
            block_factor=np.array([m.block_factor for m in materials]),
            yield_stress=np.array([m.fy for m in materials]) / stress,
            crushing_stress=np.array([m.Es * m.crushing_strain for m in materials]) / stress,
            squash_load=stress * area,
            stretch=stretch.transpose(1, 2, 0),
        )
        counts = np.array([len(geometry.bars) for geometry in geometries])
        offsets = np.concatenate([geometry.bar_offsets for geometry in geometries])
        return plain.with_bars(counts, offsets, np.concatenate([geometry.bar_areas for geometry in geometries]))

    def with_bars(self, counts: Indices, offsets: Array, areas: Array) -> Self:
        """The same concrete with other bars, listed row after row. Offsets are from the centroid, in mm."""
        table = np.zeros((3, len(counts), counts.max()))
        table[:, np.arange(counts.max()) < counts[:, None]] = *offsets.T, areas
        x, y, area = table.transpose(0, 2, 1)
        places = self.stretch[0][:, None] * x + self.stretch[1][:, None] * y
        return replace(self, bars=np.concatenate((places, [area / area.sum(axis=0)])), bar_counts=counts)

    def take(self, rows: Indices) -> Self:
        counts = self.bar_counts[rows]
        return type(self)(
            edges=self.edges.take(rows, axis=-1),
            bars=self.bars[:, : counts.max(initial=0)].take(rows, axis=-1),
            bar_counts=counts,
            block_factor=self.block_factor[rows],
            yield_stress=self.yield_stress[rows],
            crushing_stress=self.crushing_stress[rows],
            squash_load=self.squash_load[rows],
            stretch=self.stretch.take(rows, axis=-1),
        )

    def reduced(self, N: Array, Mx: Array, My: Array) -> tuple[Array, Array, Array]:
        """A load as the stretched section sees it: axial share, size of the moment, and its direction."""
        about_y, about_x = (self.stretch[:, 0] * My + self.stretch[:, 1] * Mx) / self.squash_load
        return N / self.squash_load, np.hypot(about_x, about_y), np.arctan2(about_y, about_x)

    def axial_limits(self, ratio: Array) -> tuple[Array, Array]:
        return -self.yield_stress * ratio, 1 + np.minimum(self.yield_stress, self.crushing_stress) * ratio

    def state(self, angle: Array, t: Array, ratio: Array) -> State:
        """For a neutral axis at the depth t / (1 − t). v points to the compressed side, and u lies across it."""
        sin, cos, depth = np.sin(angle), np.cos(angle), t / (1 - t)
        block = self.block_factor * depth
        zone = _polygon_block(self.edges, sin, cos, block) if self.edges.shape[1] else _disc_block(block)

        x, y, share = self.bars
        u, v = x * cos - y * sin, x * sin + y * cos
        gradient = self.crushing_stress / depth
        elastic_stress = (v - (zone.top - depth)) * gradient
        stress = np.minimum(np.maximum(elastic_stress, -self.yield_stress), self.yield_stress)
        force = stress * share
        steel = np.array([force.sum(axis=0), _sums(force, v), _sums(force, u)])

        # Only the bars that have not yielded answer a change of the strains.
        stiff = (stress == elastic_stress) * share
        stiff_v, stiff_u = stiff * v, stiff * u
        sum_v, sum_u, sum_uv = stiff_v.sum(axis=0), stiff_u.sum(axis=0), _sums(stiff_v, u)
        to_uniform = np.array([stiff.sum(axis=0), sum_v, sum_u])
        to_v, to_u = np.array([sum_v, _sums(stiff_v, v), sum_uv]), np.array([sum_u, sum_uv, _sums(stiff_u, u)])

        # The block gains a strip along its cut, which turns about the extreme fibre's place.
        level, stiffness = zone.top - block, ratio * gradient
        width, first, second = zone.cut
        strip = np.array([width, width * level, first])
        by_angle = np.array([first, first * level, second]) + stiffness * to_u
        by_angle -= zone.top_u * (strip + stiffness * to_uniform)
        by_depth = self.block_factor * strip + (stiffness / depth) * (zone.top * to_uniform - to_v)
        return State(zone.forces + ratio * steel, by_angle, by_depth * (1 + depth) ** 2, steel)


class _Block(NamedTuple):
    """The concrete in the stress block. `top` and `top_u` are v and u of the extreme fibre."""

    top: Array
    top_u: Array
    forces: Array
    cut: tuple[Array, Array, Array]
    """∫du, ∫u du and ∫u² du along its lower edge."""


def _polygon_block(edges: Array, sin: Array, cos: Array, block: Array) -> _Block:
    """By Green's theorem, as in `regions.polygon_zone`."""
    x, y = edges[0::2], edges[1::2]
    (u1, u2), (v1, v2) = x * cos - y * sin, x * sin + y * cos
    top = v1.max(axis=0)
    highest = v1 == top
    level, rise = top - block, v2 - v1
    slope = (u2 - u1) / np.where(rise == 0, np.inf, rise)
    a, b = np.maximum(v1, level), np.maximum(v2, level)
    ua, ub, dv = u1 + slope * (a - v1), u1 + slope * (b - v1), b - a
    pa, pb = dv * ua, dv * ub
    both = pa + pb
    first_v = _sums(both + pa, a) + _sums(both + pb, b)
    forces = np.array([both.sum(axis=0) / 2, first_v / 6, (_sums(both, ua) + _sums(pb, ub)) / 6])
    # The cut ends where an edge rises through it, and starts where one falls.
    at_cut = u1 + slope * (level - v1)
    ends = at_cut * np.subtract(v2 > level, v1 > level, dtype=float)
    squares = ends * at_cut
    cut = ends.sum(axis=0), squares.sum(axis=0) / 2, _sums(squares, at_cut) / 3
    return _Block(top, (u1 * highest).sum(axis=0) / highest.sum(axis=0), forces, cut)


def _disc_block(block: Array) -> _Block:
    level, zeros = _UNIT_RADIUS - block, np.zeros(len(block))
    half = np.sqrt(np.maximum(_UNIT_RADIUS**2 - level**2, 0))
    moment = 2 / 3 * half * half * half
    forces = np.array([segment_share(level / _UNIT_RADIUS), moment, zeros])
    return _Block(zeros + _UNIT_RADIUS, zeros, forces, (2 * half, zeros, moment))
