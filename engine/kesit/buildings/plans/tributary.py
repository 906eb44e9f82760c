"""Which part of a slab each support carries: every point goes to the nearest. In m.

Between two supports that meet at a right angle the dividing line lies at 45°, which gives the usual triangles and
trapezoids. Distance is measured by linear functions alone, so the parts are polygons and their loads are exact.
"""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import shapely

from kesit.buildings.plans.segments import XY, Segment

_SLANT = math.tan(math.pi / 8)  # An octagon stands for the circle round a support's end.
_BEYOND = 1.01  # It divides the wedge behind the common end of two supports, which is equally near to both.
_ASIDE = 50.0  # A one-way slab passes load sideways only where no support lies in its direction.
_ACROSS = 0.2  # The sine of the least angle between a one-way slab and its support
_TINY = 1e-9

_Cell = list[XY]
"""A convex polygon."""


class _Linear(NamedTuple):
    x: float
    y: float
    constant: float

    def at(self, point: XY) -> float:
        return self.x * point[0] + self.y * point[1] + self.constant

    def plus(self, factor: float, other: "_Linear") -> "_Linear":
        return _Linear(self.x + factor * other.x, self.y + factor * other.y, self.constant + factor * other.constant)


_ZERO = _Linear(0.0, 0.0, 0.0)


class Ramp(NamedTuple):
    """A value that varies linearly between two places along a line."""

    start: float
    end: float
    first: float
    last: float


class Share(NamedTuple):
    """What one support carries on one side. `widths` are areas per metre of it; `at_ends` lie beyond its ends."""

    support: int
    left: bool
    widths: tuple[Ramp, ...]
    at_ends: tuple[float, float]
    reach: float
    farthest: XY
    """The middle of what lies at that reach."""
    moment: float
    """Of the area about the support's line, in m³."""


class _Support:
    """Places are `along` it and `out` from it: square to it, or in the direction of a one-way slab."""

    def __init__(self, line: Segment, span: XY | None) -> None:
        (x, y), (x0, y0) = line.direction, line.start
        u, v = span or (-y, x)
        self.length, self.sine = line.length, x * v - y * u
        self.along = _Linear(v / self.sine, -u / self.sine, (u * y0 - v * x0) / self.sine)
        self.out = _Linear(-y / self.sine, x / self.sine, (y * x0 - x * y0) / self.sine)
        beyond = _ZERO.plus(-1, self.along), self.along._replace(constant=self.along.constant - self.length)
        mixes = ((1, _ASIDE),) if span else ((1, _SLANT), (_BEYOND * _SLANT, _BEYOND))
        self.distances = [_ZERO.plus(side, self.out) for side in (1, -1)]
        """The distance from the support is the greatest of them."""
        for side in (1, -1):
            self.distances += [
                _ZERO.plus(side * out, self.out).plus(over, end) for out, over in mixes for end in beyond
            ]


def _area(cell: _Cell) -> float:
    return abs(sum(x1 * y2 - x2 * y1 for (x1, y1), (x2, y2) in pairwise([*cell, cell[0]]))) / 2 if cell else 0.0


def _split(cell: _Cell, function: _Linear) -> tuple[_Cell, _Cell]:
    """The parts in which a function is negative and positive. Where it is zero all over, the second has all."""
    values = [function.at(point) for point in cell]
    if min(values) >= -_TINY:
        return [], cell
    if max(values) <= _TINY:
        return cell, []
    below, above = [], []
    for (point, value), (following, next_value) in pairwise(zip([*cell, cell[0]], [*values, values[0]], strict=True)):
        if value <= _TINY:
            below.append(point)
        if value >= -_TINY:
            above.append(point)
        if min(value, next_value) < -_TINY and max(value, next_value) > _TINY:
            share = value / (value - next_value)
            cut = point[0] + share * (following[0] - point[0]), point[1] + share * (following[1] - point[1])
            below.append(cut)
            above.append(cut)
    return below, above


def _by_greatest(cell: _Cell, functions: Sequence[_Linear]) -> Iterator[tuple[_Cell, _Linear]]:
    """A cell in parts, each with the function that is greatest there."""
    parts = [(cell, functions[0])]
    for function in functions[1:]:
        divided = []
        for part, greatest in parts:
            taken, kept = _split(part, greatest.plus(-1, function))
            divided += [each for each in ((taken, function), (kept, greatest)) if each[0]]
        parts = divided
    yield from parts


def _nearer_part(cell: _Cell, present: _Linear, support: _Support) -> tuple[_Cell, list[_Cell]]:
    """The part of a cell that is nearer to a support than its present distance, and the rest."""
    won, rest = cell, []
    for distance in support.distances:
        won, lost = _split(won, distance.plus(-1, present))
        if not won:
            return [], [cell]
        rest += [lost] if lost else []
    return won, rest


def _owned(cells: Sequence[_Cell], supports: dict[int, _Support]) -> list[tuple[_Cell, _Linear, int]]:
    (first, support), *others = supports.items()
    owned = [(part, distance, first) for cell in cells for part, distance in _by_greatest(cell, support.distances)]
    for number, support in others:
        following = []
        for cell, present, owner in owned:
            won, rest = _nearer_part(cell, present, support)
            following += [(part, present, owner) for part in rest]
            following += [(*each, number) for each in (_by_greatest(won, support.distances) if won else ())]
        owned = following
    return owned


def _width_at(cell: _Cell, along: float) -> float:
    """Of a cell whose first coordinates run along the support."""
    crossings = [
        y1 + (y2 - y1) * (along - x1) / (x2 - x1)
        for (x1, y1), (x2, y2) in pairwise([*cell, cell[0]])
        if x1 != x2 and min(x1, x2) <= along <= max(x1, x2)
    ]
    return max(crossings) - min(crossings)


def summed(ramps: Sequence[Ramp]) -> list[Ramp]:
    """As few ramps as add up to the same, none of which overlap."""
    places = sorted({round(place, 7) for ramp in ramps for place in ramp[:2]})
    found: list[Ramp] = []
    for start, end in pairwise(places):
        first = last = 0.0
        for ramp in (each for each in ramps if each.start < (start + end) / 2 < each.end):
            slope = (ramp.last - ramp.first) / (ramp.end - ramp.start)
            first += ramp.first + slope * (start - ramp.start)
            last += ramp.first + slope * (end - ramp.start)
        if found and found[-1].end == start:
            before = found[-1]
            straight = before.first + (last - before.first) * (start - before.start) / (end - before.start)
            if max(abs(straight - before.last), abs(straight - first)) < 1e-6 * (1 + abs(first)):
                found[-1] = before._replace(end=end, last=last)
                continue
        if abs(first) + abs(last) > _TINY:
            found.append(Ramp(start, end, first, last))
    return found


def _share(number: int, support: _Support, left: bool, cells: Sequence[_Cell]) -> Share:
    scale, ramps, at_ends, moment = abs(support.sine), [], [0.0, 0.0], 0.0
    for cell in cells:
        local = [(support.along.at(point), abs(support.out.at(point)) * scale) for point in cell]
        moment += _area(local) * shapely.Polygon(local).centroid.y
        middle = sum(along for along, _out in local) / len(local)
        if not 0 < middle < support.length:
            at_ends[middle > 0] += _area(local)
            continue
        for start, end in pairwise(sorted({along for along, _out in local})):
            if end - start > 1e-7:
                ramps.append(Ramp(start, end, _width_at(local, start), _width_at(local, end)))
    corners = {point: abs(support.out.at(point)) * scale for cell in cells for point in cell}
    reach = max(corners.values())
    far = sorted((point for point, out in corners.items() if out > reach - 1e-6), key=support.along.at)
    return Share(
        support=number,
        left=left,
        widths=tuple(summed(ramps)),
        at_ends=(at_ends[0], at_ends[1]),
        reach=reach,
        farthest=Segment(far[0], far[-1]).middle,
        moment=moment,
    )


@lru_cache(maxsize=4096)
def _shares(loops: tuple[tuple[XY, ...], ...], lines: tuple[Segment, ...], span: XY | None) -> tuple[Share, ...]:
    slab = shapely.Polygon(loops[0], loops[1:])
    convex = slab.area > (1 - _TINY) * slab.convex_hull.area
    parts = [slab] if convex else shapely.get_parts(shapely.constrained_delaunay_triangles(slab))
    cells = [[(x, y) for x, y in shapely.get_coordinates(part)[:-1].tolist()] for part in parts]
    across = (
        n
        for n, line in enumerate(lines)
        if not span or not line.is_parallel_to(Segment((0, 0), span), (1 - _ACROSS**2) ** 0.5)
    )
    supports = {number: _Support(lines[number], span) for number in across}
    by_side: dict[tuple[int, bool], list[_Cell]] = {}
    for cell, _distance, owner in _owned(cells, supports) if supports else ():
        if _area(cell) > _TINY:
            left = sum(map(supports[owner].out.at, cell)) * supports[owner].sine > 0
            by_side.setdefault((owner, left), []).append(cell)
    return tuple(_share(number, supports[number], left, own) for (number, left), own in by_side.items())


def shares_of(slab: shapely.Polygon, supports: Sequence[Segment], span: XY | None = None) -> list[Share]:
    """`span` is the direction of a one-way slab. There are no shares if no support lies across it."""
    x0, y0 = slab.exterior.coords[0]

    def near_origin(points: Sequence[Sequence[float]]) -> tuple[XY, ...]:
        """Equal bays then have equal numbers, and are solved once."""
        return tuple((round(x - x0, 9), round(y - y0, 9)) for x, y in points)

    loops = tuple(near_origin(ring.coords[:-1]) for ring in (slab.exterior, *slab.interiors))
    found = _shares(loops, tuple(Segment(*near_origin(line)) for line in supports), span)
    return [each._replace(farthest=(each.farthest[0] + x0, each.farthest[1] + y0)) for each in found]
