"""A wall's section as straight legs, found from its outline alone. In mm, in the section's own coordinates.

A leg lies between two faces that are parallel, and runs as far as the concrete keeps its full thickness. What belongs
to no leg, such as a column at the wall's end, always lies in an end zone.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
import shapely

from kesit.codes.tbdy2018.walls import LEAST_LENGTH_RATIO
from kesit.core.errors import InputError
from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.sections.outlines import oriented_loops, polygon_of
from kesit.sections.regions import PolygonRegion, edges_of
from kesit.sections.shapes import Shape

FIT = 3.0  # Faces this close are one, to allow for rounded coordinates.
PARALLEL = 0.9999  # The cosine of 0.8°
_LEAST_LEG = 2.5  # Length over thickness. Anything stouter is a column in the wall, if there is another leg.
_FLAT = (
    0.005  # Legs that are stiffer across the wall than this share of their stiffness along it carry shear both ways.
)

Span = tuple[float, float]


@dataclass(frozen=True, eq=False, kw_only=True)
class Leg:
    """`start` is on its centre line, and `along` is a unit vector. Spans are measured from its start."""

    start: Array
    along: Array
    length: float
    thickness: float
    joins: tuple[Span, ...] = ()
    """Where other concrete meets its sides."""

    @property
    def across(self) -> Array:
        return np.array([-self.along[1], self.along[0]])

    @property
    def area(self) -> float:
        return self.length * self.thickness

    @property
    def is_wall(self) -> bool:
        return self.length >= LEAST_LENGTH_RATIO * self.thickness

    def point(self, s: float) -> Array:
        return self.start + s * self.along

    def local(self, points: Array) -> Array:
        """Along it and across it."""
        return (points - self.start) @ np.column_stack((self.along, self.across))

    def strip(self, span: Span, thickness: float) -> shapely.Polygon:
        first, last, half = self.point(span[0]), self.point(span[1]), self.across * thickness / 2
        return shapely.Polygon([first - half, last - half, last + half, first + half])

    def is_parallel(self, other: "Leg") -> bool:
        return bool(abs(self.along @ other.along) > PARALLEL)


def merged(spans: list[Span], gap: float = FIT) -> list[Span]:
    """In order; those that overlap or lie within `gap` become one."""
    found: list[Span] = []
    for low, high in sorted(spans):
        if found and low <= found[-1][1] + gap:
            found[-1] = found[-1][0], max(found[-1][1], high)
        else:
            found.append((low, high))
    return found


def _cuts(leg: Leg, edges: tuple[Array, Array], offset: float) -> list[Span]:
    """Where a line beside the leg's centre line runs through the concrete."""
    (s1, t1), (s2, t2) = (leg.local(points).T for points in edges)
    crosses = (t1 > offset) != (t2 > offset)
    share = (offset - t1[crosses]) / (t2 - t1)[crosses]
    places = np.sort(s1[crosses] + share * (s2 - s1)[crosses]).tolist()
    return list(zip(places[0::2], places[1::2], strict=True))


def _extended(seed: Leg, edges: tuple[Array, Array]) -> Leg | None:
    """The leg of which `seed` is a piece; None if there is no such solid leg."""
    low, high, half = -math.inf, math.inf, seed.thickness / 2 - FIT
    for offset in (-half, 0.0, half):
        inside = [span for span in _cuts(seed, edges, offset) if span[0] < seed.length / 2 < span[1]]
        if not inside:
            return None
        low, high = max(low, inside[0][0]), min(high, inside[0][1])
    s, t = seed.local(edges[0]).T
    hollow = ((low + 2 * FIT < s) & (s < high - 2 * FIT) & (np.abs(t) < half)).any()
    if hollow or high - low < seed.thickness - FIT:
        return None
    return replace(seed, start=seed.point(low), length=float(round(high - low)))


def _seeds(edges: tuple[Array, Array]) -> list[Leg]:
    """The pieces of concrete between two faces that look away from each other. The concrete lies left of each edge."""
    lengths = np.hypot(*(edges[1] - edges[0]).T)
    along = (edges[1] - edges[0]) / np.maximum(lengths, 1e-9)[:, None]
    found = []
    for one, other in np.argwhere((along @ along.T < -PARALLEL) & (lengths[:, None] >= lengths)).tolist():
        face = Leg(start=edges[0][one], along=along[one], length=lengths[one], thickness=0.0)
        (far, t1), (near, t2) = face.local(np.array([edges[0][other], edges[1][other]])).tolist()
        low, high, thickness = max(near, 0.0), min(far, face.length), float(round((t1 + t2) / 2))
        if thickness > 4 * FIT and high - low > FIT:
            start = face.point(low) + face.across * (t1 + t2) / 4
            found.append(replace(face, start=start, length=high - low, thickness=thickness))
    return found


def _overlaps(leg: Leg, kept: Leg) -> bool:
    (s1, t), (s2, _t) = kept.local(np.array([leg.start, leg.point(leg.length)])).tolist()
    shared = min(max(s1, s2), kept.length) - max(min(s1, s2), 0.0)
    return leg.is_parallel(kept) and abs(t) < (leg.thickness + kept.thickness) / 2 - FIT and shared > leg.length / 4


def _with_joins(leg: Leg, edges: tuple[Array, Array]) -> Leg:
    beside = [span for side in (-1, 1) for span in _cuts(leg, edges, side * (leg.thickness / 2 + FIT))]
    within = [(max(low, 0.0), min(high, leg.length)) for low, high in beside if high > FIT and low < leg.length - FIT]
    return replace(leg, joins=tuple(merged(within)))


class WallShape:
    """The longest leg comes first. Legs and zones are ordered by size, so that turning or mirroring changes nothing."""

    def __init__(self, shape: Shape) -> None:
        self.shape, self.polygon = shape, polygon_of(shape)
        self.loops = oriented_loops([self.polygon])
        self.centroid: Array = shapely.get_coordinates(self.polygon.centroid)[0]
        self.area = float(self.polygon.area)
        self.region = PolygonRegion([loop - self.centroid for loop in self.loops])
        edges, legs = edges_of(self.loops), list[Leg]()
        every = sorted(filter(None, (_extended(seed, edges) for seed in _seeds(edges))), key=lambda leg: -leg.area)
        for leg in [leg for leg in every if leg.length >= _LEAST_LEG * leg.thickness] or every[:1]:
            if not any(_overlaps(leg, kept) for kept in legs):
                legs.append(_with_joins(leg, edges))
        if not legs:
            raise InputError(_("a wall needs a straight leg with parallel faces, and this section has none"))
        self.legs = sorted(legs, key=lambda leg: (-leg.length, -leg.thickness, -round(self._arm(leg), -1)))

    def _arm(self, leg: Leg) -> float:
        return math.dist(leg.point(leg.length / 2), self.centroid)

    def extent(self, direction: Array) -> float:
        return float(round(np.ptp(self.loops[0] @ direction)))

    @cached_property
    def wall_legs(self) -> list[Leg]:
        """Those along which it is a wall; or else the longest."""
        return [leg for leg in self.legs if leg.is_wall] or self.legs[:1]

    @cached_property
    def length(self) -> float:
        """lw: the greatest overall size along a leg."""
        return max(self.extent(leg.along) for leg in self.wall_legs)

    def gross_area(self, leg: Leg) -> float:
        """With its part of the columns in the wall."""
        return leg.area * max(self.area / sum(each.area for each in self.legs), 1.0)

    @cached_property
    def bracing(self) -> list[tuple[float, bool]]:
        """By leg: its greatest length that no other wall holds sideways, and whether walls hold both its ends."""
        found = []
        for leg in self.legs:
            body = leg.strip((0.0, leg.length), leg.thickness)
            others = [each for each in self.legs if each.is_wall and abs(each.along @ leg.along) < 0.75]
            meetings = [body.intersection(each.strip((0.0, each.length), each.thickness)) for each in others]
            places = [leg.local(shapely.get_coordinates(each))[:, 0] for each in meetings if not each.is_empty]
            held = merged([(float(each.min()), float(each.max())) for each in places])
            ends = [0.0, *(place for span in held for place in span), leg.length]
            free = np.diff(ends)[0::2]
            found.append((float(round(free.max())), len(held) > 1 and max(free[0], free[-1]) < leg.thickness))
        return found

    @cached_property
    def _springs(self) -> tuple[Array, Array]:
        """How each leg moves along itself as the section slides in x and y and turns; and the section's stiffness."""
        moves = np.array(
            [[*leg.along, (self.centroid - leg.start) @ leg.across / self.length] for leg in self.legs], dtype=float
        )
        return moves, (moves.T * [leg.area for leg in self.legs]) @ moves

    @cached_property
    def is_flat(self) -> bool:
        """Its legs lie in one direction, so it carries shear across that as a slab does."""
        least, most = np.linalg.eigvalsh(self._springs[1][:2, :2])
        return bool(least < _FLAT * most)

    @cached_property
    def legs_carry_torsion(self) -> bool:
        """As in a U or a box. Legs that all meet in one point, as in an L or a T, do not."""
        least, _middle, most = np.linalg.eigvalsh(self._springs[1])
        return not self.is_flat and bool(least > 0.02 * _FLAT * most)

    @cached_property
    def shear_shares(self) -> Array:
        """By leg, its shear for a unit Vx, Vy and T (in kN and kNm). Together the legs are in equilibrium with them."""
        (moves, stiffness), areas = self._springs, np.array([leg.area for leg in self.legs])
        shares = np.zeros((len(areas), 3))
        if self.is_flat:
            shares[:, :2] = moves[:, :2] * (areas / areas.sum())[:, None]
            return shares
        size = 3 if self.legs_carry_torsion else 2
        shares[:, :size] = areas[:, None] * moves[:, :size] @ np.linalg.inv(stiffness[:size, :size])
        shares[:, 2] = 1e3 * np.abs(shares[:, 2]) / self.length
        if self.polygon.interiors:  # A closed cell also has Bredt's shear flow, round the middle of its walls.
            enclosed = shapely.Polygon(self.polygon.exterior).area - self.area / 2
            shares[:, 2] = np.maximum(shares[:, 2], [1e3 * leg.length / (2 * enclosed) for leg in self.legs])
        return shares

    @cached_property
    def signature(self) -> tuple[object, ...]:
        """Equal for sections that differ only by a turn or a mirror."""
        inertias = np.sqrt(np.linalg.eigvalsh(self.region.inertia) / self.area).round().tolist()
        legs = [(leg.length, leg.thickness, round(self._arm(leg), -1), len(leg.joins)) for leg in self.legs]
        return (round(self.area, -3), *inertias, *legs)

    def text(self) -> str:
        return " + ".join(f"{leg.thickness:.0f}×{leg.length:.0f}" for leg in self.legs)


@lru_cache(maxsize=256)
def wall_shape(shape: Shape) -> WallShape:
    return WallShape(shape)
