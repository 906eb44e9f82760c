"""A wall's end zones, at its free ends and where legs or columns meet, and the lines that their bars follow. In mm.

A zone at a junction reaches max(bw, 300) beyond it, and its least steel is reckoned on the gross area of all the legs
that end in it.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from kesit.codes.tbdy2018.walls import end_zone_reach
from kesit.core.errors import InputError
from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.design.walls.legs import FIT, Leg, Span, WallShape, merged
from kesit.sections.outlines import oriented_loops

_SHORTEST_WEB = 200.0  # Zones that would leave less between them become one.
_SHORTEST_FACE = 90.0  # Two bars cannot stand at the ends of a shorter one.
_ROUNDING = 20.0  # How far inside a curved face its bars may lie


class LegEnd(NamedTuple):
    """`length` is the zone's along the leg. At a junction it is the zone's area that counts, 7.6.2.4."""

    leg: Leg
    length: float
    at_junction: bool


@dataclass(frozen=True, eq=False, kw_only=True)
class Zone:
    polygon: shapely.Polygon
    area: float
    ends: tuple[LegEnd, ...]
    """The legs that end in it."""
    legs: tuple[Leg, ...]
    """The legs that it lies in."""
    served: float
    """The gross area of the legs that end in it."""

    @property
    def thickness(self) -> float:
        return min(leg.thickness for leg in self.legs)


@dataclass(frozen=True, eq=False, kw_only=True)
class Zoning:
    shape: WallShape
    zones: tuple[Zone, ...]
    webs: tuple[tuple[Span, ...], ...]
    """By leg, what lies between its zones."""

    @property
    def web_length(self) -> float:
        return sum(high - low for spans in self.webs for low, high in spans)


def _zone_spans(leg: Leg, length: float) -> list[Span]:
    reach, length = end_zone_reach(leg.thickness), min(length, leg.length)
    at_joins = [(max(low - reach, 0.0), min(high + reach, leg.length)) for low, high in leg.joins]
    return merged([(0.0, length), (leg.length - length, leg.length), *at_joins], _SHORTEST_WEB - FIT)


@lru_cache(maxsize=1024)
def zoning(shape: WallShape, lengths: tuple[float, ...]) -> Zoning:
    """`lengths` are the end zones', by leg."""
    spans = [_zone_spans(leg, length) for leg, length in zip(shape.legs, lengths, strict=True)]
    webs = tuple(tuple((before[1], after[0]) for before, after in pairwise(own)) for own in spans)
    strips = [
        leg.strip(span, leg.thickness + 2 * FIT) for leg, own in zip(shape.legs, webs, strict=True) for span in own
    ]
    parts = shapely.get_parts(shape.polygon.difference(shapely.union_all(strips)) if strips else shape.polygon)
    ends: list[list[LegEnd]] = [[] for _part in parts]
    legs: list[dict[Leg, None]] = [{} for _part in parts]
    for leg, own in zip(shape.legs, spans, strict=True):
        for low, high in own:
            part = int(shapely.distance(parts, shapely.Point(leg.point((low + high) / 2))).argmin())
            legs[part][leg] = None
            for place in (place for place in (0.0, leg.length) if low <= place <= high):
                joined = any(first - leg.thickness < place < last + leg.thickness for first, last in leg.joins)
                ends[part].append(LegEnd(leg, high - low, joined))
    zones = [
        Zone(
            polygon=part,
            area=part.area,
            ends=tuple(own_ends),
            legs=tuple(own_legs),
            served=min(sum(map(shape.gross_area, {end.leg: None for end in own_ends})), shape.area),
        )
        for part, own_ends, own_legs in zip(parts, ends, legs, strict=True)
        if own_legs
    ]

    def order(zone: Zone) -> tuple[float, ...]:
        arm = math.dist(zone.polygon.centroid.coords[0], shape.centroid)
        return -round(zone.area, -3), -round(zone.served, -3), -round(arm, -1)

    return Zoning(shape=shape, zones=tuple(sorted(zones, key=order)), webs=webs)


class Side(NamedTuple):
    """A straight piece of the line that a zone's bars follow. A bar stands at its start, unless it is `bare`."""

    start: Array
    end: Array
    length: float
    bare: bool


@dataclass(frozen=True, eq=False)
class Cage:
    """The line round one zone, through the centres of its bars."""

    sides: tuple[Side, ...]
    area: float

    @property
    def corners(self) -> int:
        return sum(not side.bare for side in self.sides)

    def count_at(self, gap: float) -> int:
        """The bars, if none is further than this from the next."""
        return self.corners + sum(max(math.ceil(side.length / gap - 1e-9), 1) - 1 for side in self.sides)

    def regular_counts(self, least_gap: float, greatest_gap: float) -> dict[int, float]:
        """The numbers of bars that treat equal sides alike, the least first, each with its greatest gap."""
        lengths = {side.length for side in self.sides}
        gaps = {length / n for length in lengths for n in range(1, int(length / least_gap) + 1)}
        found = {self.count_at(greatest_gap): greatest_gap}
        for gap in sorted((gap for gap in gaps if gap <= greatest_gap), reverse=True):
            divided = (length / math.ceil(length / gap - 1e-9) for length in lengths if length > gap)
            if min(divided, default=gap) >= least_gap:
                found[self.count_at(gap)] = gap
        return found

    def gaps(self, count: int) -> list[int]:
        """By side. After the corners, each further bar goes where the bars are furthest apart."""
        lengths, found = [side.length for side in self.sides], [1] * len(self.sides)
        apart = list(lengths)
        for _bar in range(count - self.corners):
            widest = apart.index(max(apart))
            found[widest] += 1
            apart[widest] = lengths[widest] / found[widest]
        return found


def _sides(loop: Array) -> list[Side]:
    """Where two corners are too close for a bar each, the re-entrant one goes without."""
    spans = np.roll(loop, -1, axis=0) - loop
    before, lengths = np.roll(spans, 1, axis=0), np.hypot(*spans.T).round()
    re_entrant = before[:, 0] * spans[:, 1] < before[:, 1] * spans[:, 0]
    short = lengths < _SHORTEST_FACE
    bare = re_entrant & (short | np.roll(short, 1))
    return list(map(Side, loop, loop + spans, lengths.tolist(), bare.tolist()))


def _hoop_corners(loops: Sequence[Array], core: BaseGeometry) -> list[Array]:
    """Where the sides of each re-entrant corner run on to the far faces."""
    found = []
    for sides in map(_sides, loops):
        for before, side in zip([sides[-1], *sides], sides, strict=False):
            (x, y), (u, v) = coming, going = before.end - before.start, side.end - side.start
            if x * v >= y * u or side.bare:
                continue
            for way in (coming / math.hypot(x, y), -going / math.hypot(u, v)):
                ray = shapely.LineString([side.start + FIT * way, side.start + core.length * way])
                if len(hits := shapely.get_coordinates(ray & core.boundary)):
                    found.append(min(hits, key=partial(math.dist, side.start)))
    return found


def _divided(loop: Array, points: Sequence[Array]) -> Array:
    """With those of the points that lie on it, and leave room for a bar."""
    corners = []
    for start, end in zip(loop, np.roll(loop, -1, axis=0), strict=True):
        corners.append(start)
        side = shapely.LineString([start, end])
        on_side = (point for point in points if side.distance(shapely.Point(point)) < FIT)
        for point in sorted(on_side, key=partial(math.dist, start)):
            if min(math.dist(point, corners[-1]), math.dist(point, end)) >= _SHORTEST_FACE:
                corners.append(point)
    return np.array(corners)


@lru_cache(maxsize=4096)
def cage_of(zone: Zone, to_centre: float, *, facing: bool = True) -> Cage:
    """With `facing`, an L or a T has a bar in each corner of its hoops, and so bars that face each other."""
    inner = zone.polygon.buffer(-to_centre, join_style="mitre")
    if inner.is_empty:
        raise InputError(_("leaves no room inside the concrete"), "to_centre")
    loops = oriented_loops(shapely.get_parts(inner.simplify(_ROUNDING / 20)).tolist())
    if sum(side.length < _SHORTEST_FACE for loop in loops for side in _sides(loop)) > 8:  # A round column
        loops = oriented_loops(shapely.get_parts(inner.simplify(_ROUNDING)).tolist())
    if facing:
        points = _hoop_corners(loops, shapely.build_area(shapely.MultiLineString([[*each, each[0]] for each in loops])))
        loops = [_divided(loop, points) for loop in loops]
    return Cage(tuple(side for loop in loops for side in _sides(loop)), inner.area)
