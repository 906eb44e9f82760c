"""Groups of longitudinal bars, and where each puts its bars in a shape."""

import math
from itertools import pairwise
from typing import Annotated, Literal, NamedTuple

import shapely
from pydantic import Field

from kesit.core.errors import InputError
from kesit.core.formula import Num, cos, minimum, radians, sin, value_of
from kesit.core.i18n import N_, _
from kesit.core.schema import About, Count, Flag, Input, Number, Point, Positive
from kesit.sections.outlines import inset, polygon_of
from kesit.sections.shapes import Circle, Shape, Wall, bounds, overall_size

MAX_BARS = 5000

_CLOSEST_FACING = 80.0  # mm; a bar opposite a corner is left out if it would crowd another


class Bar(NamedTuple):
    x: Num
    y: Num
    diameter: Num


def bar_area(diameter: Num) -> Num:
    return math.pi * diameter**2 / 4


def check_bar_count(count: float, *field: str) -> None:
    if count > MAX_BARS:
        raise InputError(_("a section may have at most {limit} bars").format(limit=MAX_BARS), *field)


_Diameter = Annotated[Positive, About(N_("Bar diameter"), "φ", "mm", N_("Diameter of the bars in this group."))]
_ToCentre = Annotated[
    Positive,
    About(N_("Face to bar centre"), "d′", "mm", N_("From the concrete face to the bar's centre, not the clear cover.")),
]
_AlongB = Annotated[
    Count, Field(ge=2), About(N_("Bars along b"), "nb", "", N_("Bars on each face along x, corners included."))
]
_AlongH = Annotated[
    Count, Field(ge=2), About(N_("Bars along h"), "nh", "", N_("Bars on each face along y, corners included."))
]
_BarCount = Annotated[Count, Field(ge=1), About(N_("Number of bars"), "n", "", N_("Evenly spaced."))]


def _spread(start: Num, end: Num, count: int) -> list[Num]:
    """`count` evenly spaced values, both ends included."""
    return [start, *(start + (end - start) * index / (count - 1) for index in range(1, count - 1)), end]


def _round_box(box: tuple[Num, ...], along_b: int, along_h: int, diameter: Num, corner: Num) -> list[Bar]:
    left, bottom, right, top = box
    xs, ys = _spread(left, right, along_b), _spread(bottom, top, along_h)
    rows = [Bar(x, y, diameter if 0 < i < along_b - 1 else corner) for y in (bottom, top) for i, x in enumerate(xs)]
    return rows + [Bar(x, y, diameter) for x in (left, right) for y in ys[1:-1]]


def _between(start: tuple[float, ...], end: tuple[float, ...], spacing: float, diameter: float) -> list[Bar]:
    """Bars from `start` up to, but not at, `end`, no further apart than `spacing`."""
    gaps = max(1, math.ceil(math.dist(start, end) / spacing - 1e-9))
    check_bar_count(gaps)
    xs, ys = (_spread(a, b, gaps + 1)[:-1] for a, b in zip(start, end, strict=True))
    return [Bar(x, y, diameter) for x, y in zip(xs, ys, strict=True)]


def _cut_opposite(
    start: tuple[float, ...], end: tuple[float, ...], corners: list[list[float]]
) -> list[tuple[float, ...]]:
    """A face's ends; and if it runs along x or y, the places between them that lie in line with a corner."""
    along = int(abs(end[1] - start[1]) > abs(end[0] - start[0]))
    if abs(end[1 - along] - start[1 - along]) > 1e-6:
        return [start, end]
    (low, high), places = sorted((start[along], end[along])), list[float]()
    for place in sorted(corner[along] for corner in corners):
        if max([low, *places]) + _CLOSEST_FACING <= place <= high - _CLOSEST_FACING:
            places.append(place)
    cuts = [(start[0], place) if along else (place, start[1]) for place in places]
    return [start, *(cuts if start[along] < end[along] else cuts[::-1]), end]


class Perimeter(Input):
    """Bars round the four faces of a rectangle."""

    type: Literal["perimeter"] = "perimeter"
    along_b: _AlongB
    along_h: _AlongH
    diameter: _Diameter
    corner_diameter: Annotated[
        Positive | None, About(N_("Corner bars"), "φc", "mm", N_("Leave empty if the corner bars are like the rest."))
    ] = None
    to_centre: _ToCentre

    def place(self, shape: Shape) -> list[Bar]:
        left, bottom, right, top = bounds(shape)
        box = (left + self.to_centre, bottom + self.to_centre, right - self.to_centre, top - self.to_centre)
        if value_of(box[0]) >= value_of(box[2]) or value_of(box[1]) >= value_of(box[3]):
            raise InputError(_("leaves no room inside the concrete"), "to_centre")
        corner = self.diameter if self.corner_diameter is None else self.corner_diameter
        return _round_box(box, self.along_b, self.along_h, self.diameter, corner)


class Ring(Input):
    """Bars on a circle, the first on +x."""

    type: Literal["ring"] = "ring"
    count: _BarCount
    diameter: _Diameter
    to_centre: _ToCentre

    def place(self, shape: Shape) -> list[Bar]:
        left, bottom, right, top = bounds(shape)
        round_shape = isinstance(shape, Circle)
        radius = (right if round_shape else minimum(*overall_size(shape)) / 2) - self.to_centre
        if value_of(radius) <= 0:
            raise InputError(_("leaves no room inside the concrete"), "to_centre")
        angles = [radians(360 * index / self.count) for index in range(self.count)]
        x, y = (0, 0) if round_shape else ((left + right) / 2, (bottom + top) / 2)
        return [Bar(x + radius * cos(angle), y + radius * sin(angle), self.diameter) for angle in angles]


class Row(Input):
    """Bars on a straight line; a single bar lies at its middle."""

    type: Literal["row"] = "row"
    count: _BarCount
    diameter: _Diameter
    x1: Annotated[Number, About(N_("First bar"), "x1", "mm", N_("Coordinate of the bar's centre."))]
    y1: Annotated[Number, About(N_("First bar"), "y1", "mm", N_("Coordinate of the bar's centre."))]
    x2: Annotated[Number, About(N_("Last bar"), "x2", "mm", N_("Coordinate of the bar's centre."))]
    y2: Annotated[Number, About(N_("Last bar"), "y2", "mm", N_("Coordinate of the bar's centre."))]

    def place(self, shape: Shape) -> list[Bar]:
        if self.count == 1:
            return [Bar((self.x1 + self.x2) / 2, (self.y1 + self.y2) / 2, self.diameter)]
        xs, ys = _spread(self.x1, self.x2, self.count), _spread(self.y1, self.y2, self.count)
        return [Bar(x, y, self.diameter) for x, y in zip(xs, ys, strict=True)]


class AlongFaces(Input):
    """A bar at every corner of any shape and its holes, and more along the faces."""

    type: Literal["faces"] = "faces"
    diameter: _Diameter
    spacing: Annotated[Positive, About(N_("Maximum spacing"), "a", "mm", N_("Between bar centres along a face."))]
    to_centre: _ToCentre
    facing: Annotated[
        Flag,
        About(N_("Bars face each other"), tip=N_("On faces along x and y, so that hoops and cross-ties run straight.")),
    ] = False

    def place(self, shape: Shape) -> list[Bar]:
        if isinstance(shape, Circle):
            count = max(3, math.ceil(math.pi * (shape.diameter - 2 * self.to_centre) / self.spacing))
            check_bar_count(count)
            return Ring(count=count, diameter=self.diameter, to_centre=self.to_centre).place(shape)
        bars = []
        rings = shapely.get_rings(inset(polygon_of(shape), self.to_centre))
        corners = shapely.get_coordinates(rings).tolist() if self.facing else []
        for ring in rings:
            faces = pairwise(ring.coords)
            for start, end in (part for face in faces for part in pairwise(_cut_opposite(*face, corners))):
                bars += _between(start, end, self.spacing, self.diameter)
                check_bar_count(len(bars))
        return bars


class WallBars(Input):
    """Bars round both end zones of a wall, and on both faces of its web."""

    type: Literal["wall"] = "wall"
    along_b: _AlongB
    along_h: _AlongH
    diameter: _Diameter
    web_diameter: Annotated[Positive, About(N_("Web bars"), "φw", "mm", N_("Diameter of the web's vertical bars."))]
    web_spacing: Annotated[Positive, About(N_("Maximum spacing"), "a", "mm", N_("Between bar centres along a face."))]
    to_centre: _ToCentre

    def place(self, shape: Shape) -> list[Bar]:
        if not isinstance(shape, Wall):
            raise InputError(_("this pattern needs the shape “Wall with boundary elements”"), "type")
        zones = shape.end_zones(self.to_centre)
        bars = [bar for box in zones for bar in _round_box(box, self.along_b, self.along_h, *[self.diameter] * 2)]
        x, y = shape.b / 2 - self.to_centre, zones[1][1]
        if x <= 0:
            raise InputError(_("leaves no room inside the concrete"), "to_centre")
        for face in (-x, x):
            bars += _between((face, -y), (face, y), self.web_spacing, self.web_diameter)[1:]
        return bars


class Points(Input):
    """Bars placed one by one."""

    type: Literal["points"] = "points"
    diameter: _Diameter
    at: Annotated[tuple[Point, ...], Field(max_length=MAX_BARS), About(N_("Bar centres"), unit="mm")]

    def place(self, shape: Shape) -> list[Bar]:
        return [Bar(x, y, self.diameter) for x, y in self.at]


BarGroup = Perimeter | Ring | Row | AlongFaces | WallBars | Points
GROUP_LABELS: dict[type[BarGroup], str] = {
    Perimeter: N_("Rectangular perimeter"),
    Ring: N_("On a circle"),
    Row: N_("In a row"),
    AlongFaces: N_("Along all faces"),
    WallBars: N_("Wall ends and web"),
    Points: N_("By coordinates"),
}
