"""The part of a column's section that a beam bears on. In mm; a rectangle's sizes may be a sheet's cells."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from kesit.codes.tbdy2018.joints import effective_width
from kesit.core.formula import Num, maximum, minimum, value_of
from kesit.design.joints.joint import SIDES, JointBeam
from kesit.sections.outlines import polygon_of
from kesit.sections.shapes import Circle, Rectangle, Shape, bounds

NEARER = 0.7
"""The cosine from which a beam counts as one along an axis; at 45° it is along both."""
ALIGNED = 0.996
"""The cosine of 5°."""
_EQUAL_SQUARE = math.sqrt(math.pi) / 2  # The side of a square with a circle's area, over the diameter
_EDGE = 1.0


class Bearing(NamedTuple):
    """`h` lies along the shear, and `bj` across it."""

    bj: Num
    h: Num


def lateral_place(beam: JointBeam, side: str) -> Num:
    """The other coordinate of the beam's axis, where it passes the origin's line across this direction."""
    factor = (1 if side == "x" else -1) / beam.cosine(side)
    return beam.offset if factor == 1 else -beam.offset if factor == -1 else beam.offset * factor


def _across(shape: Shape, side: str) -> tuple[Num, Num]:
    left, bottom, right, top = bounds(shape)
    return (bottom, top) if side == "x" else (left, right)


def face_width(shape: Shape, side: str) -> Num:
    if isinstance(shape, Rectangle):
        return shape.h if side == "x" else shape.b
    low, high = _across(shape, side)
    return high - low


def covered_width(shape: Shape, beam: JointBeam, side: str) -> Num:
    """Of the face that the beam meets."""
    (low, high), place = _across(shape, side), lateral_place(beam, side)
    return minimum(high, place + beam.bw / 2) - maximum(low, place - beam.bw / 2)


def _solid_length(polygon: shapely.Polygon, low: float, high: float) -> float:
    """The longest run along x over which the concrete fills the strip between two values of y."""
    left, _bottom, right, _top = polygon.bounds
    gaps = shapely.get_parts(shapely.box(left - _EDGE, low, right + _EDGE, high).difference(polygon))
    longest, reached = 0.0, left
    for start, _low, end, _high in sorted(shapely.bounds(gaps).tolist()):
        longest, reached = max(longest, start - reached), max(reached, end)
    return longest


@lru_cache(maxsize=4096)
def _polygon_bearing(shape: Shape, side: str, place: float, bw: float) -> Bearing:
    """The best rectangle of concrete centred on the beam's axis: in an L or a T, the leg that the beam meets."""
    polygon = polygon_of(shape)
    polygon = polygon if side == "x" else shapely.transform(polygon, lambda points: points[:, ::-1])
    corners = np.abs(shapely.get_coordinates(polygon)[:, 1] - place)
    halves = [half for half in np.unique(np.outer(corners, (0.5, 0.75, 1.0))).tolist() if half > _EDGE]
    lengths = [_solid_length(polygon, place - half + 0.01, place + half - 0.01) for half in halves]
    found = [Bearing(min(2 * half, bw + h), h) for half, h in zip(halves, lengths, strict=True)]
    return max(found, key=lambda each: each.bj * each.h)


def bearing(shape: Shape, beam: JointBeam, side: str) -> Bearing:
    """A beam that is nearer to the other axis is taken as centred for this one."""
    place = lateral_place(beam, side) if abs(beam.cosine(side)) >= NEARER else None
    if isinstance(shape, Circle):
        b = h = _EQUAL_SQUARE * shape.diameter
    elif isinstance(shape, Rectangle):
        b, h = (shape.h, shape.b) if side == "x" else (shape.b, shape.h)
    else:
        middle = polygon_of(shape).centroid.coords[0][1 - SIDES.index(side)] if place is None else value_of(place)
        return _polygon_bearing(shape, side, round(middle, 1), value_of(beam.bw))
    return Bearing(effective_width(b, 0.0 if place is None else place, beam.bw, h), h)


@lru_cache(maxsize=4096)
def _chord(shape: Shape, away: tuple[float, float], offset: float) -> float:
    polygon, along = polygon_of(shape), np.array(away)
    start, reach = offset * np.array([-away[1], away[0]]), polygon.length + np.abs(polygon.bounds).max()
    parts = shapely.get_parts(polygon.intersection(shapely.LineString([start - reach * along, start + reach * along])))
    pieces = [each for each in parts if each.length]
    return float(max(pieces, key=lambda each: (shapely.get_coordinates(each) @ along).max()).length) if pieces else 0.0


def length_along(shape: Shape, beam: JointBeam, plain: Shape) -> Num:
    """Of the concrete on the beam's axis. `plain` is the same shape, in numbers."""
    if isinstance(shape, Rectangle):
        for side, size in zip(SIDES, (shape.b, shape.h), strict=True):
            if abs(beam.cosine(side)) >= ALIGNED:
                return size
    return _chord(plain, beam.away, round(value_of(beam.offset), 1))
