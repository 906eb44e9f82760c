"""Drawings as plain data. The window, the PDF and the DXF file draw the same values.

Places and lengths are in mm at full size, with y upwards. Heights of texts and weights of lines are in mm on paper.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from kesit.sheets.chart import INK, Line

Point = tuple[float, float]


@dataclass(frozen=True)
class Layer:
    """`name` is its name in a DXF file."""

    name: str
    colour: str = INK
    weight: float = 0.18
    line: Line = "solid"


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
    align: Literal["left", "centre", "right"] = "centre"
    angle: float = 0.0
    """Anticlockwise, in degrees."""


Mark = Stroke | Disc | Label


@dataclass(frozen=True, eq=False)
class Drawing:
    title: str
    scale: float
    """50 for 1:50."""
    marks: Sequence[Mark]
    stamp: str = ""
    """Why it is not fit to build from, such as a design that fails. Every copy shows it."""
