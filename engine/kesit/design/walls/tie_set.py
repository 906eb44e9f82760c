"""One layer of the ties of a wall's end zones, with at least the legs that its checks count. In the section's mm."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from kesit.core.formula import Array
from kesit.design.cut_bars import Point
from kesit.design.tie_shapes import Tie, across_hoop, closed_hoops
from kesit.design.walls.layout import Face, Layout
from kesit.design.walls.legs import FIT
from kesit.design.walls.zones import cage_of

_BESIDE = 20.0  # A leg that passes this close to a bar's centre holds it.


def _point(place: Array) -> Point:
    return float(place[0]), float(place[1])


def _across(core: BaseGeometry, start: Array, direction: Array) -> Array | None:
    """Where a line from the edge of the core comes out of it."""
    ray = shapely.LineString([start + FIT * direction, start + core.length * direction])
    parts = [each for each in shapely.get_parts(core.buffer(0.2, join_style="mitre") & ray) if each.length]
    inside = [each for each in parts if each.distance(shapely.Point(start)) < 2 * FIT]
    return shapely.get_coordinates(inside[0])[-1] if inside else None


def _hoops(sides: Sequence[Array], core: BaseGeometry, concrete: shapely.Polygon) -> list[tuple[Point, ...]]:
    """At a re-entrant corner both sides run on to the far face."""
    lines = [[_point(start), _point(end)] for start, end in sides]
    for start, end in sides:
        along = (end - start) / (math.dist(start, end) or 1.0)
        for corner, onwards in ((end, along), (start, -along)):
            if (far := _across(core, corner, onwards)) is not None:
                lines.append([_point(corner), _point(far)])
    return closed_hoops(lines, concrete)


def _held_bars(sides: Sequence[Array], faces: Sequence[Face], every: Sequence[int]) -> Iterator[tuple[Array, Array]]:
    """Between the corners: each place that needs a leg, and the way into the zone."""
    for (start, end), face, step in zip(sides, faces, every, strict=True):
        x, y = (end - start) / (math.dist(start, end) or 1.0)
        for number in range(step, face.gaps, step):
            yield start + (end - start) * number / face.gaps, np.array([-y, x])


def _zone_ties(layout: Layout, number: int, tie: float, leg_gap: float) -> Iterator[Tie]:
    zone, bars = layout.zoning.zones[number], layout.bars[layout.zone_of == number]
    bar = float(layout.zone_bars[number].max(initial=0.0))
    reach, faces = bar / 2 + tie, layout.faces[number] if layout.faces else ()
    if faces:
        sides = [np.array(face.ends) for face in faces]
    else:
        sides = [np.array(side[:2]) for side in cage_of(zone, layout.least_cover + bar / 2, facing=False).sides]
    core = shapely.build_area(shapely.union_all(shapely.linestrings(np.array(sides)), grid_size=0.1))
    hoops = _hoops(sides, core, zone.polygon)
    yield from (Tie("hoop", corners, reach, tie) for corners in hoops)
    held = [corner for corners in hoops for corner in corners]
    every = [face.held_every(leg_gap, bar, tie) for face in faces]
    for start, inwards in _held_bars(sides, faces, every) if faces else ():
        far = _across(core, start, inwards)
        if far is None or any(math.dist(start, place) < _BESIDE for place in held):
            continue
        end = _point(bars[np.hypot(*(bars - far).T).argmin()])
        held += [_point(start), end]
        yield across_hoop(_point(start), end, reach, tie)


@lru_cache(maxsize=256)
def tie_set_of(layout: Layout, tie: float, leg_gap: float) -> tuple[Tie, ...]:
    """Bars that were drawn one by one, in no even rows, get only the hoops."""
    return tuple(
        each for number in range(len(layout.zoning.zones)) for each in _zone_ties(layout, number, tie, leg_gap)
    )
