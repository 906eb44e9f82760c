"""Drawings as one DXF file: at full size in mm, side by side in model space, each in its frame."""

import io
import math
import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from kesit.core.numbers import decimal_mark, show
from kesit.core.progress import cancellable
from kesit.sheets.chart import INK, RED
from kesit.sheets.drawing import (
    DASHES,
    Box,
    Dimension,
    Disc,
    Drawing,
    Label,
    Layer,
    Mark,
    Point,
    Stroke,
    moved,
    text_width,
)
from kesit.sheets.report import TitleBlock

FRAME = Layer("ANTET", INK, 0.35)
STAMP = Layer("UYARI", RED, 0.35, pen=1)
FILL = Layer("TARAMA", pen=9)
STYLE, DOT = "KESIT", "NOKTA"
"""The names of the text style, and of the block of a filled circle of radius 1."""
_LINE_TYPES = {"solid": "Continuous", "dashed": "KESIKLI", "dotted": "NOKTALI", "chain": "EKSEN"}
_WEIGHTS = (5, 9, 13, 15, 18, 20, 25, 30, 35, 40, 50, 53, 60, 70, 80, 90, 100)  # Those that DXF has, in 0.01 mm
_MARGIN, _STRIP, _BETWEEN = 10.0, 26.0, 30.0  # mm on paper
_MOST_IN_ROW = 8


def as_text(text: str) -> str:
    """So that CAD shows it as typed: %%c is no Ø, ^I no tab, and \\U+0041 no A. One line knows no \\P."""
    text = re.sub(r"[\x00-\x1f\x7f]", " ", text).replace("^", "^ ")
    return re.sub(r"\\(?=[UM]\+)", r"\\U+005C", re.sub("%%+", lambda run: 3 * run[0], text), flags=re.IGNORECASE)


def _weight(layer: Layer) -> int:
    return min(_WEIGHTS, key=lambda weight: abs(weight - 100 * layer.weight))


def _frame(drawing: Drawing, title: TitleBlock) -> tuple[list[Mark], Box]:
    """Round the drawing where it lies, with a strip for its title under it."""
    paper, box = drawing.scale, drawing.extent
    name = f"{drawing.title}   1:{show(drawing.scale)}" if drawing.to_scale else drawing.title
    facts = "     ".join(f"{label}: {text}" for label, text in title.fields("") if text)
    lines = ((name, 4.0, FRAME, 6.0), (drawing.stamp, 3.5, STAMP, 14.0), (facts, 2.2, FRAME, 21.0))
    width = max(box.width, *(paper * text_width(text, height) for text, height, _layer, _down in lines))
    left, right, under = box.left - paper * _MARGIN, box.left + width + paper * _MARGIN, box.bottom - paper * _MARGIN
    outer = Box(left, under - paper * _STRIP, right, box.top + paper * _MARGIN)
    corners = (left, outer.bottom), (right, outer.bottom), (right, outer.top), (left, outer.top)
    marks: list[Mark] = [Stroke(FRAME, corners, closed=True), Stroke(FRAME, ((left, under), (right, under)))]
    for text, height, layer, down in lines:
        marks += [Label(layer, (box.left, under - paper * down), text, height, "left")] if text else []
    return marks, outer


def _laid_out(drawings: Sequence[Drawing], title: TitleBlock) -> Iterator[tuple[list[Mark], float, Box]]:
    """Each with its scale and its frame, in rows of one scale. A shift is whole metres, to keep places easy to read."""
    top = 0.0
    for scale, alike in groupby(drawings, key=lambda each: each.scale):
        own = list(alike)
        for row in (own[first : first + _MOST_IN_ROW] for first in range(0, len(own), _MOST_IN_ROW)):
            left, lowest = 0.0, top
            for drawing in row:
                frame, box = _frame(drawing, title)
                dx, dy = 1e3 * math.ceil((left - box.left) / 1e3), 1e3 * math.floor((top - box.top) / 1e3)
                placed = Box(box.left + dx, box.bottom + dy, box.right + dx, box.top + dy)
                yield moved([*drawing.marks, *frame], dx, dy), scale, placed
                left, lowest = placed.right + scale * _BETWEEN, min(lowest, placed.bottom)
            top = lowest - scale * _BETWEEN


class _Writer:
    def __init__(self) -> None:
        import ezdxf  # It takes a second to import.

        self.document: Any = ezdxf.new("R2010", setup=False, units=4)
        self.document.header["$LWDISPLAY"] = 1
        self.document.styles.add(STYLE, font="arial.ttf")
        for line, dashes in DASHES.items():
            if dashes:
                pattern = [-length if number % 2 else length for number, length in enumerate(dashes)]
                self.document.linetypes.add(_LINE_TYPES[line], [sum(dashes), *pattern])
        dot = self.document.blocks.new(DOT)
        dot.add_circle((0, 0), 1)
        dot.add_hatch(color=256).paths.add_polyline_path([(-1, 0, 1), (1, 0, 1)])
        self._layers: dict[str, Layer] = {}

    def _on(self, layer: Layer, scale: float) -> dict[str, Any]:
        """An entity's attributes. What differs from the first layer of that name is the entity's own."""
        first = self._layers.setdefault(layer.name, layer)
        if layer.name not in self.document.layers:
            line = _LINE_TYPES[layer.line]
            self.document.layers.add(layer.name, color=layer.pen, linetype=line, lineweight=_weight(layer))
        found: dict[str, Any] = {"layer": layer.name} | ({} if layer.line == "solid" else {"ltscale": scale})
        found |= {} if layer.weight == first.weight else {"lineweight": _weight(layer)}
        return found | ({} if layer.line == first.line else {"linetype": _LINE_TYPES[layer.line]})

    def _fill(self, space: Any, colour: str, outline: Sequence[Sequence[float]]) -> None:
        hatch = space.add_hatch(color=256, dxfattribs=self._on(FILL, 1.0))
        if colour != INK:
            hatch.rgb = tuple(bytes.fromhex(colour.removeprefix("#")))
        hatch.paths.add_polyline_path(outline)

    def _dimension_style(self, scale: float, height: float) -> str:
        """So that CAD draws an edited dimension as the others are."""
        name = f"{STYLE}_{scale:g}"
        if name not in self.document.dimstyles:
            sizes = {"dimscale": scale, "dimtxt": height, "dimtsz": 0.6, "dimexo": 0.8, "dimexe": 1.0, "dimgap": 0.7}
            numbers = {"dimlfac": 0.1, "dimdec": 1, "dimzin": 8, "dimdsep": ord(decimal_mark())}
            self.document.dimstyles.new(
                name, dxfattribs={**sizes, **numbers, "dimtad": 1, "dimtih": 0, "dimtoh": 0, "dimtxsty": STYLE}
            )
        return name

    def _dimension(self, space: Any, mark: Dimension, scale: float) -> None:
        block = self.document.blocks.new_anonymous_block("D")
        for part in mark.parts(scale):
            self.write(block, part, scale)
        measured = show(round(math.dist(mark.start, mark.end) / 10, 1))
        heading = math.atan2(mark.end[1] - mark.start[1], mark.end[0] - mark.start[0])
        attributes = {
            "dimstyle": self._dimension_style(scale, mark.label.height),
            "geometry": block.name,
            "dimtype": 32,  # Linear, with a block of its own
            "angle": math.degrees(heading),
            "defpoint": mark.beside(mark.end, mark.offset),
            "defpoint2": mark.start,
            "defpoint3": mark.end,
            "text_midpoint": mark.label.at,
            "text": "<>" if mark.label.text == measured else re.sub(r"([\\{}])", r"\\\1", as_text(mark.label.text)),
        }
        space.new_entity("DIMENSION", attributes | self._on(mark.layer, scale))

    def write(self, space: Any, mark: Mark, scale: float) -> None:
        attributes = self._on(mark.layer, scale)
        match mark:
            case Stroke():
                points: Sequence[Point] = [(round(x, 3), round(y, 3)) for x, y in mark.points]
                if mark.fill:
                    self._fill(space, mark.fill, points)
                space.add_lwpolyline(points, format="xy", close=mark.closed, dxfattribs=attributes)
            case Disc() if mark.fill == mark.layer.colour:
                sizes = dict.fromkeys(("xscale", "yscale", "zscale"), mark.radius)
                space.add_blockref(DOT, mark.centre, dxfattribs=attributes | sizes)
            case Disc():
                x, y = mark.centre
                if mark.fill:
                    self._fill(space, mark.fill, [(x - mark.radius, y, 1), (x + mark.radius, y, 1)])
                space.add_circle(mark.centre, mark.radius, dxfattribs=attributes)
            case Label():
                attributes |= {"style": STYLE, "insert": mark.at, "align_point": mark.at, "valign": 2}
                attributes["halign"] = ("left", "centre", "right").index(mark.align)
                space.add_text(
                    as_text(mark.text), height=mark.height * scale, rotation=mark.angle, dxfattribs=attributes
                )
            case Dimension():
                self._dimension(space, mark, scale)

    def show_all(self, boxes: Sequence[Box]) -> None:
        left, bottom = min(box.left for box in boxes), min(box.bottom for box in boxes)
        right, top = max(box.right for box in boxes), max(box.top for box in boxes)
        self.document.modelspace().reset_extents((left, bottom, 0), (right, top, 0))
        height = 1.05 * max(top - bottom, (right - left) / 1.3)
        self.document.set_modelspace_vport(height, center=((left + right) / 2, (bottom + top) / 2))


def dxf_bytes(drawings: Sequence[Drawing], title: TitleBlock) -> bytes:
    writer, boxes = _Writer(), []
    space = writer.document.modelspace()
    for marks, scale, box in _laid_out(drawings, title):
        boxes.append(box)
        for mark in cancellable(marks):
            writer.write(space, mark, scale)
    if boxes:
        writer.show_all(boxes)
    stream = io.StringIO()
    writer.document.write(stream)
    return stream.getvalue().encode("utf-8", "replace")
