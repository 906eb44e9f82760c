"""Drawings as plain data. The window, the PDF and the DXF file draw the same values.

Places and lengths are in mm at full size, with y upwards. Heights of texts and weights of lines are in mm on paper.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

from kesit.sheets.chart import INK, Line

Point = tuple[float, float]
LineKind = Line | Literal["chain"]
Align = Literal["left", "centre", "right"]

DASHES: dict[LineKind, tuple[float, ...]] = {
    "solid": (),
    "dashed": (2.0, 1.0),
    "dotted": (0.3, 0.8),
    "chain": (6.0, 1.0, 0.6, 1.0),
}
"""Lengths drawn and left out in turn, in mm on paper."""

_LETTERS = {" .,:;!|'/()[]-fijlrtıIİ": 0.42, "mwMW%@…": 1.25, "ABCDEGHKNOQRSUVXYÇĞÖŞÜØφ&": 1.02, "FPTZ+=×<>": 0.88}
_WIDTHS = {letter: width for letters, width in _LETTERS.items() for letter in letters}
_TICK = 0.6  # mm on paper


@lru_cache(maxsize=4096)
def text_width(text: str, height: float) -> float:
    """The room kept for a text whose capitals are so tall. It is a little more than Arial needs."""
    return 1.06 * height * sum(_WIDTHS.get(letter, 0.78) for letter in text)


def readable(angle: float) -> float:
    """The same direction in degrees, for a text that is read from below or from the right."""
    return 90.5 - (90.5 - angle) % 180


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom


@dataclass(frozen=True)
class Layer:
    """`name` is its name in a DXF file, and `pen` its colour's number there."""

    name: str
    colour: str = INK
    weight: float = 0.18
    line: LineKind = "solid"
    pen: int = 7


@dataclass(frozen=True)
class Stroke:
    """Straight lines through the points. A closed one may be filled with a colour."""

    layer: Layer
    points: Sequence[Point]
    closed: bool = False
    fill: str | None = None


@dataclass(frozen=True)
class Disc:
    layer: Layer
    centre: Point
    radius: float
    fill: str | None = None


@dataclass(frozen=True)
class Label:
    """One line of text, whose capitals are `height` tall and have their middle level with `at`."""

    layer: Layer
    at: Point
    text: str
    height: float = 2.0
    align: Align = "centre"
    angle: float = 0.0
    """Anticlockwise, in degrees."""

    def corners(self, scale: float) -> list[Point]:
        """Of the room that it takes, with its tails and accents."""
        width, half = scale * text_width(self.text, self.height), scale * 0.75 * self.height
        start = -width * {"left": 0.0, "centre": 0.5, "right": 1.0}[self.align]
        cos, sin = math.cos(math.radians(self.angle)), math.sin(math.radians(self.angle))
        upright = (start, -half), (start + width, -half), (start + width, half), (start, half)
        return [(self.at[0] + x * cos - y * sin, self.at[1] + x * sin + y * cos) for x, y in upright]


@dataclass(frozen=True)
class Dimension:
    """Its line lies `offset` to the left of the way from `start` to `end`, and `label` says how long that is."""

    layer: Layer
    start: Point
    end: Point
    offset: float
    label: Label

    def beside(self, point: Point, distance: float) -> Point:
        share = distance / math.dist(self.start, self.end)
        return point[0] - share * (self.end[1] - self.start[1]), point[1] + share * (self.end[0] - self.start[0])

    def parts(self, scale: float) -> Iterator[Stroke | Label]:
        angle = math.radians(45 + self.label.angle)
        dx, dy = (math.sqrt(2) * _TICK * scale * each for each in (math.cos(angle), math.sin(angle)))
        gap, beyond = (math.copysign(each, self.offset) for each in (min(0.8 * scale, abs(self.offset)), scale))
        yield Stroke(self.layer, (self.beside(self.start, self.offset), self.beside(self.end, self.offset)))
        for point in (self.start, self.end):
            x, y = self.beside(point, self.offset)
            yield Stroke(self.layer, (self.beside(point, gap), self.beside(point, self.offset + beyond)))
            yield Stroke(self.layer, ((x - dx, y - dy), (x + dx, y + dy)))
        yield self.label


PlainMark = Stroke | Disc | Label
Mark = PlainMark | Dimension


def _moved(mark: Mark, dx: float, dy: float) -> Mark:
    def to(point: Point) -> Point:
        return point[0] + dx, point[1] + dy

    match mark:
        case Stroke():
            return Stroke(mark.layer, [to(point) for point in mark.points], mark.closed, mark.fill)
        case Disc():
            return Disc(mark.layer, to(mark.centre), mark.radius, mark.fill)
        case Label():
            return replace(mark, at=to(mark.at))
    return replace(mark, start=to(mark.start), end=to(mark.end), label=replace(mark.label, at=to(mark.label.at)))


def moved(marks: Iterable[Mark], dx: float, dy: float) -> list[Mark]:
    return [_moved(mark, dx, dy) for mark in marks]


def plain_marks(marks: Iterable[Mark], scale: float) -> Iterator[PlainMark]:
    for mark in marks:
        yield from mark.parts(scale) if isinstance(mark, Dimension) else (mark,)


def extent_of(marks: Iterable[Mark], scale: float) -> Box:
    points: list[Point] = []
    for mark in plain_marks(marks, scale):
        if isinstance(mark, Disc):
            points += [(mark.centre[0] + side * mark.radius, mark.centre[1] + side * mark.radius) for side in (-1, 1)]
        else:
            points += mark.points if isinstance(mark, Stroke) else mark.corners(scale)
    x, y = zip(*points or [(0.0, 0.0)], strict=True)
    return Box(min(x), min(y), max(x), max(y))


@dataclass(frozen=True, eq=False)
class Drawing:
    """Its marks are painted in order, and a fill hides what lies under it."""

    title: str
    scale: float
    """50 for 1:50."""
    marks: Sequence[Mark]
    stamp: str = ""
    """Why it is not fit to build from, such as a design that fails. Every copy shows it."""
    to_scale: bool = True
    """False for a table or a sketch, which states no scale."""

    @cached_property
    def plain(self) -> list[PlainMark]:
        """Its marks, with each dimension as lines and a text."""
        return list(plain_marks(self.marks, self.scale))

    @cached_property
    def extent(self) -> Box:
        return extent_of(self.plain, self.scale)

    @property
    def paper_size(self) -> tuple[float, float]:
        return self.extent.width / self.scale, self.extent.height / self.scale
