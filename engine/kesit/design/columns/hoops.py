"""The ties of an L, a T or any other polygonal column. In mm.

A hoop follows the outer bars. At a re-entrant corner both its legs run on to the far face, so that each leg of the
section has a closed hoop of its own. Each of `Ties.legs_along_h` beyond two is a cross-tie along y, and likewise along
b; they go where they close the widest gaps. Lines run through the bars' centres, whatever the ties' diameter.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple, cast

import numpy as np
import shapely

from kesit.core.formula import Array, Indices
from kesit.sections.bars import Bar
from kesit.sections.outlines import oriented_loops, polygon_of
from kesit.sections.shapes import Shape

_NEAR = 15.0  # A bar this close to a hoop's line, or to its corner, is held by it.
_GREATEST_SKEW = math.tan(math.radians(25))  # Of a leg that must find a bar on the far face
_ALONG = {"x": 1, "y": 0}
"""The coordinate along which the legs run that resist bending about each axis."""
_Leg = tuple[int, int]
"""The numbers of the two bars that it joins."""


def _cross(one: Array, other: Array) -> Array:
    return one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0]


def _edges(polygon: shapely.Polygon) -> Array:
    """By edge, end and coordinate. The concrete lies to the left of each."""
    loops = oriented_loops([cast("shapely.Polygon", polygon.simplify(0.1))])
    return np.concatenate([np.stack((loop, np.roll(loop, -1, axis=0)), axis=1) for loop in loops])


def _reach(edges: Array, start: Array, direction: Array) -> float:
    """How far a ray runs before it meets an edge; zero if it meets none."""
    spans, offsets = edges[:, 1] - edges[:, 0], edges[:, 0] - start
    with np.errstate(divide="ignore", invalid="ignore"):
        distances, shares = (_cross(offsets, each) / _cross(direction, spans) for each in (spans, direction))
    hits = distances[(distances > _NEAR) & (np.abs(shares - 0.5) <= 0.5 + 1e-6)]
    return float(hits.min()) if len(hits) else 0.0


def _unit(edge: Array) -> Array:
    return (edge[1] - edge[0]) / math.dist(*edge)


def _inwards(edge: Array) -> Array:
    x, y = _unit(edge)
    return np.array([-y, x])


def _crossings(lines: Array, along: int, level: float) -> tuple[Indices, Array]:
    """Which lines a cut at this level crosses, and where."""
    low, high = lines[:, 0, along], lines[:, 1, along]
    crossed = np.flatnonzero((low < level) != (high < level))
    share = (level - low[crossed]) / (high[crossed] - low[crossed])
    return crossed, lines[crossed, 0, 1 - along] + share * np.diff(lines[crossed, :, 1 - along])[:, 0]


def _levels(edges: Array, along: int) -> list[float]:
    """Of cuts between the corners, close to each and half way."""
    corners = np.unique(edges[..., along].round(3)).tolist()
    steps = [(low, high) for low, high in pairwise(corners) if high - low > 2 * _NEAR]
    return [level for low, high in steps for level in (low + _NEAR, (low + high) / 2, high - _NEAR)]


class Concrete(NamedTuple):
    """The mappings are by the axis of bending. A web is the least width that the shear must pass through."""

    thickness: float
    convex: bool
    webs: Mapping[str, float]


def _shear_levels(edges: Array, along: int, convex: bool) -> list[float]:
    """A convex section tapers to its corners, which carry no shear, so only its middle half counts."""
    low, high = edges[..., along].min(), edges[..., along].max()
    middle = [float(low + share * (high - low)) for share in (0.25, 0.5, 0.75)]
    return middle if convex else _levels(edges, along) or middle


@lru_cache(maxsize=256)
def concrete_of(shape: Shape) -> Concrete:
    polygon = polygon_of(shape)
    edges, convex = _edges(polygon), polygon.area > 0.999 * polygon.convex_hull.area
    thickness = min(_reach(edges, edge.mean(axis=0), _inwards(edge)) for edge in edges)

    def width(along: int, level: float) -> float:
        places = np.sort(_crossings(edges, along, level)[1])
        return float((places[1::2] - places[::2]).sum())

    webs = {
        axis: min(width(along, level) for level in _shear_levels(edges, along, convex))
        for axis, along in _ALONG.items()
    }
    return Concrete(max(thickness, 1.0), convex, {axis: max(web, 1.0) for axis, web in webs.items()})


class TieSet(NamedTuple):
    """One set of hoops and cross-ties. The mappings are by the axis of bending; a skew leg counts by its cosine."""

    cuts: Mapping[str, Sequence[tuple[float, float]]]
    """For each cut through the core: the legs that cross it, and its width between the bars' centres."""
    shear_legs: Mapping[str, float]
    gaps: Sequence[tuple[float, int]]
    """Between held bars, each with the number of its ends at which the leg passes outside a corner bar."""
    length: float
    legs: int
    pieces: int

    def weakest_cut(self, axis: str, outside: float) -> tuple[float, float]:
        """Its legs and its bk. The ties' centre line lies `outside` the bars' centres."""
        cuts = ((legs, width + 2 * outside) for legs, width in self.cuts[axis])
        return min(cuts, key=lambda cut: cut[0] / cut[1])

    def widest_gap(self, outside: float) -> float:
        return max(gap + corners * outside for gap, corners in self.gaps)

    def steel_length(self, outside: float, hooks: float) -> float:
        return self.length + 2 * outside * self.legs + hooks * self.pieces


@dataclass(frozen=True, eq=False, kw_only=True)
class Cage:
    polygon: shapely.Polygon
    convex: bool
    places: Array
    """Of the bars."""
    faces: Sequence[Sequence[int]]
    """The bars along each face, from corner to corner."""
    outer_corners: frozenset[int]
    hoop_legs: Sequence[_Leg]
    hoops: int
    cross_ties: Mapping[str, Sequence[_Leg]]
    """By axis, all that have bars to hold, in the order in which they are added."""
    _sets: dict[tuple[int, int], TieSet] = field(default_factory=dict)

    def core_area(self, cover: float) -> float:
        """To the outside of the ties."""
        return float(self.polygon.buffer(-cover, join_style="mitre").area)

    def lines(self, about_x: int, about_y: int) -> Array:
        """By leg, end and coordinate, with these numbers of cross-ties."""
        return self.places[np.array(self._legs(about_x, about_y))]

    def _legs(self, about_x: int, about_y: int) -> list[_Leg]:
        return [*self.hoop_legs, *self.cross_ties["x"][:about_x], *self.cross_ties["y"][:about_y]]

    def tie_set(self, about_x: int, about_y: int) -> TieSet:
        if (about_x, about_y) not in self._sets:
            self._sets[about_x, about_y] = self._measured(self._legs(about_x, about_y))
        return self._sets[about_x, about_y]

    def _measured(self, legs: Sequence[_Leg]) -> TieSet:
        lines = self.places[np.array(legs)]
        ring = self.places[np.array([(face[0], face[-1]) for face in self.faces])]
        spans = lines[:, 1] - lines[:, 0]
        lengths = np.hypot(*spans.T)

        def cut(along: int, level: float) -> list[tuple[float, float]]:
            crossed, places = _crossings(lines, along, level)
            shares = np.abs(spans[crossed, along]) / lengths[crossed]
            parts = np.sort(_crossings(ring, along, level)[1]).reshape(-1, 2).tolist()
            return [(float(shares[(low - 1 < places) & (places < high + 1)].sum()), high - low) for low, high in parts]

        cuts = {
            axis: [each for level in _levels(ring, along) for each in cut(along, level)]
            for axis, along in _ALONG.items()
        }
        shear_legs = {
            axis: min(sum(n for n, _width in cut(along, level)) for level in _shear_levels(ring, along, self.convex))
            for axis, along in _ALONG.items()
        }
        gaps = [
            (math.dist(self.places[one], self.places[other]), len({one, other} & self.outer_corners))
            for one, other in _held_pairs(self.faces, {bar for leg in legs for bar in leg})
        ]
        pieces = self.hoops + len(legs) - len(self.hoop_legs)
        # Where two hoops overlap, they run side by side for about the length of the legs that cross the core.
        doubled = lengths[len(self.faces) : len(self.hoop_legs)].sum()
        return TieSet(cuts, shear_legs, gaps, float(lengths.sum() + doubled), len(legs), pieces)


def _held_pairs(faces: Sequence[Sequence[int]], held: set[int]) -> Iterator[_Leg]:
    for face in faces:
        yield from pairwise(bar for bar in face if bar in held)


def _in_order_of_use(
    candidates: list[_Leg], faces: Sequence[Sequence[int]], places: Array, held: set[int]
) -> list[_Leg]:
    points, held, found = places.tolist(), set(held), []

    def openness(leg: _Leg) -> float:
        pairs = _held_pairs(faces, held | set(leg))
        return round(sum(math.dist(points[one], points[other]) ** 4 for one, other in pairs) ** 0.25, 3)

    def remoteness(leg: _Leg) -> float:
        """It decides between equals in the same way however the section is drawn."""
        return round(math.dist(places[list(leg)].mean(axis=0), places.mean(axis=0)), 3)

    while candidates := [leg for leg in candidates if not held.issuperset(leg)]:
        found.append(min(candidates, key=lambda leg: (openness(leg), remoteness(leg))))
        held.update(found[-1])
    return found


def _faces(edges: Array, places: Array) -> list[list[int]] | None:
    """None unless every corner has a bar."""
    faces = []
    for edge in edges:
        offsets, length = places - edge[0], math.dist(*edge)
        along, off = offsets @ _unit(edge), np.abs(offsets @ _inwards(edge))
        on = np.flatnonzero((off <= _NEAR) & (np.abs(along - length / 2) <= length / 2 + _NEAR))
        face = on[along[on].argsort()].tolist()
        if len(face) < 2 or along[face[0]] > _NEAR or along[face[-1]] < length - _NEAR:
            return None
        faces.append(face)
    return faces


@lru_cache(maxsize=256)
def cage_round(shape: Shape, bars: tuple[Bar, ...]) -> Cage | None:
    """None unless the bars give the hoops something to hold at every corner."""
    polygon, places = polygon_of(shape), np.array(bars, float)[:, :2]
    core = polygon.buffer(-shapely.distance(polygon.boundary, shapely.points(places)).min(), join_style="mitre")
    if core.is_empty or not isinstance(core, shapely.Polygon):
        return None
    edges = _edges(core)
    if (faces := _faces(edges, places)) is None:
        return None
    outer, room = np.unique(np.concatenate(faces)), core.buffer(_NEAR, join_style="mitre")

    def leg_from(bar: int, direction: Array) -> _Leg | None:
        reach = _reach(edges, places[bar], direction)
        misses = np.hypot(*(places[outer] - places[bar] - reach * direction).T)
        far = int(outer[misses.argmin()])
        fits = far != bar and misses.min() <= _GREATEST_SKEW * reach
        return (min(bar, far), max(bar, far)) if fits and room.covers(shapely.LineString(places[[bar, far]])) else None

    starting = {face[0]: edge for face, edge in zip(faces, edges, strict=True)}
    corners, through = set(), list[_Leg | None]()
    for face, edge in zip(faces, edges, strict=True):
        if (onward := starting.get(face[-1])) is None:
            return None
        if _cross(_unit(edge), _unit(onward)) > 0:
            corners.add(face[-1])
        else:
            through += [leg_from(face[-1], _unit(edge)), leg_from(face[-1], -_unit(onward))]
    if None in through:
        return None
    hoop_legs = [(face[0], face[-1]) for face in faces] + [leg for leg in dict.fromkeys(through) if leg]
    across = (leg_from(bar, _inwards(edge)) for face, edge in zip(faces, edges, strict=True) for bar in face[1:-1])
    candidates: dict[str, list[_Leg]] = {"x": [], "y": []}
    for leg in filter(None, dict.fromkeys(across)):
        dx, dy = np.abs(places[leg[0]] - places[leg[1]])
        candidates["x" if dy >= dx - 1e-6 else "y"].append(leg)
    held = {bar for leg in hoop_legs for bar in leg}
    return Cage(
        polygon=polygon,
        convex=concrete_of(shape).convex,
        places=places,
        faces=faces,
        outer_corners=frozenset(corners),
        hoop_legs=hoop_legs,
        hoops=max(1, len(through) // 2 + 1),
        cross_ties={axis: _in_order_of_use(own, faces, places, held) for axis, own in candidates.items()},
    )


class Outline(NamedTuple):
    """A polygonal column as its checks see it. `depths` are the effective ones, in the worse sense."""

    concrete: Concrete
    depths: Mapping[str, float]
    cage: Cage | None


def outline_of(shape: Shape, bars: tuple[Bar, ...]) -> Outline:
    concrete, box, places = (
        concrete_of(shape),
        np.reshape(polygon_of(shape).bounds, (2, 2)),
        np.array(bars, float)[:, :2],
    )
    depths = np.minimum(places.max(axis=0) - box[0], box[1] - places.min(axis=0))
    if concrete.convex and polygon_of(shape).area < 0.999 * np.diff(box, axis=0).prod():
        depths = np.minimum(depths, 0.8 * (box[1] - box[0]))  # As in a circle
    return Outline(concrete, {axis: float(depths[along]) for axis, along in _ALONG.items()}, cage_round(shape, bars))
