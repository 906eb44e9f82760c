"""A drawing in the making: lines, texts, dimensions, leaders and tables.

Places are in mm at full size. Offsets and heights of texts are in mm on paper.
"""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from kesit.core.numbers import show
from kesit.drawings import layers
from kesit.sheets.drawing import (
    Align,
    Box,
    Dimension,
    Disc,
    Drawing,
    Label,
    Layer,
    Mark,
    Point,
    Stroke,
    extent_of,
    moved,
    readable,
    text_width,
)

SMALL, NORMAL, LARGE = 1.8, 2.0, 3.0
"""Heights of texts."""
LINE_PITCH = 1.8
"""From one line of text to the next, in heights."""


def cm(length: float) -> str:
    """A length in mm, as drawings give it."""
    return show(round(length / 10, 1))


def wrapped(text: str, width: float, height: float = NORMAL) -> list[str]:
    """In lines of at most this width on paper, but for a word that is longer."""
    lines: list[str] = []
    for word in re.findall(r"\S+(?:\xa0\S+)*", text):  # A no-break space joins.
        if lines and text_width(f"{lines[-1]} {word}", height) <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def _point(place: Sequence[float]) -> Point:
    return float(place[0]), float(place[1])


class Draft:
    def __init__(self, scale: float) -> None:
        self.scale = scale
        self.marks: list[Mark] = []

    def paper(self, length: float) -> float:
        """The full size of a length on paper."""
        return length * self.scale

    @property
    def extent(self) -> Box:
        return extent_of(self.marks, self.scale)

    def drawing(self, title: str, *, stamp: str = "", to_scale: bool = True) -> Drawing:
        return Drawing(title, self.scale, tuple(self.marks), stamp, to_scale)

    def add(self, other: "Draft", *, left: float, top: float) -> Box:
        """Another draft of this scale, with its top left corner there. Gives the room that it takes."""
        box = other.extent
        self.marks += moved(other.marks, left - box.left, top - box.top)
        return Box(left, top - box.height, left + box.width, top)

    def line(self, layer: Layer, *points: Sequence[float]) -> None:
        self.marks.append(Stroke(layer, [_point(each) for each in points]))

    def outline(self, layer: Layer, points: Iterable[Sequence[float]], fill: str | None = None) -> None:
        self.marks.append(Stroke(layer, [_point(each) for each in points], closed=True, fill=fill))

    def box(self, layer: Layer, box: Box, fill: str | None = None) -> None:
        left, bottom, right, top = box
        self.outline(layer, ((left, bottom), (right, bottom), (right, top), (left, top)), fill)

    def disc(self, layer: Layer, centre: Sequence[float], radius: float, fill: str | None = None) -> None:
        self.marks.append(Disc(layer, _point(centre), float(radius), fill))

    def text(
        self,
        at: Sequence[float],
        text: str,
        *,
        height: float = NORMAL,
        align: Align = "centre",
        angle: float = 0.0,
        layer: Layer = layers.TEXT,
    ) -> None:
        if text:
            self.marks.append(Label(layer, _point(at), text, height, align, angle))

    def lines(
        self,
        at: Point,
        texts: Iterable[str],
        *,
        height: float = NORMAL,
        align: Align = "left",
        layer: Layer = layers.TEXT,
    ) -> float:
        """One under another, from `at` downwards. Gives the level under the last."""
        (x, y), pitch = at, self.paper(LINE_PITCH * height)
        for text in texts:
            self.text((x, y - pitch / 2), text, height=height, align=align, layer=layer)
            y -= pitch
        return y

    def notes(
        self, texts: Iterable[str], *, height: float = NORMAL, layer: Layer = layers.TEXT, gap: float = 3
    ) -> None:
        """Under all that is drawn, and no wider, unless that is very narrow."""
        box = self.extent
        lines = [line for text in texts for line in wrapped(text, max(box.width / self.scale, 90.0), height)]
        self.lines((box.left, box.bottom - self.paper(gap)), lines, height=height, layer=layer)

    def measure(self, start: Point, end: Point, offset: float, text: str | None = None) -> Dimension:
        """A dimension that is not yet drawn, with its text over the middle of its line."""
        start, end = _point(start), _point(end)
        heading = math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))
        angle = readable(heading)
        above = SMALL if math.isclose(angle, heading, abs_tol=1) else -SMALL
        label = Label(layers.DIMENSION, start, cm(math.dist(start, end)) if text is None else text, SMALL, angle=angle)
        found = Dimension(layers.DIMENSION, start, end, self.paper(offset), label)
        middle = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
        return replace(found, label=replace(label, at=found.beside(middle, self.paper(offset + 0.9 * above))))

    def dimension(self, start: Point, end: Point, offset: float, text: str | None = None) -> None:
        """`offset` to the left of the way from `start` to `end`. Without a text it gives the length in cm."""
        self.chain((start, end), offset, None if text is None else [text])

    def chain(self, points: Sequence[Point], offset: float, texts: Sequence[str] | None = None) -> None:
        """Between points in line. A text too long for its link steps away from the line, or along it at an end."""
        free_from: list[float] = []  # Along the chain, for each row of texts that stepped away
        links = list(pairwise(points))
        for number, (start, end) in enumerate(links):
            if (length := math.dist(start, end)) < 0.5:
                continue
            found = self.measure(start, end, offset, texts[number] if texts else None)
            label, width = found.label, self.paper(text_width(found.label.text, SMALL) + 0.6)
            if width > length and number in (0, len(links) - 1):
                share = (1 if number else -1) * ((length + width) / 2 + self.paper(0.8)) / length
                at = label.at[0] + share * (end[0] - start[0]), label.at[1] + share * (end[1] - start[1])
                found = replace(found, label=replace(label, at=at))
            elif width > length:
                middle = math.dist(points[0], start) + length / 2
                row = next((n for n, free in enumerate(free_from) if free <= middle - width / 2), len(free_from))
                free_from[row : row + 1] = [middle + width / 2]
                step = math.copysign(self.paper(1.6 * SMALL * (row + 1.3)), offset)
                found = replace(found, label=replace(label, at=found.beside(label.at, step)))
            self.marks.append(found)

    def bubble(self, centre: Point, text: str, radius: float = 4.0) -> None:
        """An axis's name in a circle."""
        height = min(0.8 * radius, 1.7 * radius / max(text_width(text, 1.0), 1.0))
        self.disc(layers.AXIS_NAME, centre, self.paper(radius))
        self.text(centre, text, height=height, layer=layers.AXIS_NAME)

    def leader(
        self, point: Point, knee: Point, text: str, *, height: float = SMALL, layer: Layer = layers.TEXT
    ) -> None:
        """A line from the point to `knee`, and the text level from there, away from the point."""
        side = 1 if knee[0] >= point[0] else -1
        self.line(layers.DIMENSION, point, knee, (knee[0] + side * self.paper(1.5), knee[1]))
        at = knee[0] + side * self.paper(2.2), knee[1]
        self.text(at, text, height=height, align="left" if side > 0 else "right", layer=layer)

    def table(
        self,
        top_left: Point,
        header: Sequence[str],
        rows: Sequence[Sequence[str]],
        *,
        aligns: Sequence[Align] | None = None,
        faulty: Iterable[int] = (),
        height: float = NORMAL,
    ) -> Box:
        """Ruled, with columns as wide as their texts. `faulty` numbers the rows that are written as faults."""
        cells, pad, pitch, red = [header, *rows], self.paper(1.5), self.paper(2.5 * height), set(faulty)
        widths = [
            self.paper(max(text_width(text, height) for text in column)) + 2 * pad
            for column in zip(*cells, strict=True)
        ]
        xs, top = list(accumulate(widths, initial=top_left[0])), top_left[1]
        box = Box(xs[0], top - pitch * len(cells), xs[-1], top)
        self.box(layers.TABLE, box)
        for x in xs[1:-1]:
            self.line(layers.TABLE, (x, box.bottom), (x, top))
        for number, row in enumerate(cells):
            y, layer = top - pitch * number, layers.FAULT if number - 1 in red else layers.TEXT
            if number:
                self.line(layers.TABLE, (box.left, y), (box.right, y))
            for column, (text, (left, right)) in enumerate(zip(row, pairwise(xs), strict=True)):
                align: Align = aligns[column] if aligns else "left"
                x = {"left": left + pad, "centre": (left + right) / 2, "right": right - pad}[align]
                self.text((x, y - pitch / 2), text, height=height, align=align, layer=layer)
        return box
