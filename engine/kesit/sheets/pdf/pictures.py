"""A drawing as a box: at its own scale if there is room, and otherwise as large as fits."""

import math
from collections.abc import Sequence

from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.sheets.chart import INK
from kesit.sheets.drawing import DASHES, Disc, Drawing, Label, Layer, Stroke, extent_of, text_width
from kesit.sheets.pdf.boxes import (
    ALARM,
    BLACK,
    BODY,
    MM,
    SHARE_BEFORE,
    WIDTH,
    Box,
    Circle,
    Path,
    Pen,
    Text,
    lines_of,
    paragraph,
    rectangle,
    stacked,
)
from kesit.sheets.pdf.fonts import CAP_HEIGHT, Style, width_of

PICTURE_HEIGHT = 115 * MM
_GAP = 4 * MM
_TEXTS_KEPT = 0.9  # In a drawing that is shrunk no further, the texts keep their height.


def _ink(colour: str) -> str:
    return BLACK if colour == INK else colour


class Fitted:
    def __init__(self, drawing: Drawing, room: tuple[float, float]) -> None:
        self.drawing, self._shrunk, self._extent = drawing, 1.0, drawing.extent
        for _attempt in range(20):  # Texts that keep their height take more of the room.
            excess = max(size / (most + 0.01) for size, most in zip(self.size, room, strict=True))
            if excess <= 1:
                break
            self._shrunk /= excess * 1.002
            self._extent = extent_of(drawing.plain, self._text_factor / self._factor)

    @property
    def _factor(self) -> float:
        """Points to a mm at full size."""
        return self._shrunk * MM / self.drawing.scale

    @property
    def _text_factor(self) -> float:
        """Points to a mm of a text's height."""
        return MM * min(self._shrunk / _TEXTS_KEPT, 1.0)

    @property
    def size(self) -> tuple[float, float]:
        return self._extent.width * self._factor, self._extent.height * self._factor

    def scale_text(self) -> str:
        if not self.drawing.to_scale:
            return ""
        return f"1:{show(self.drawing.scale)}" if self._shrunk == 1 else _("Not to scale")

    def _pen(self, layer: Layer) -> Pen:
        dashes = tuple(length * MM for length in DASHES[layer.line])
        return Pen(_ink(layer.colour), max(layer.weight * self._text_factor, 0.2), dashes)

    def _put_label(self, box: Box, label: Label) -> None:
        """One that is wider than the room that the drawing keeps for it is squeezed."""
        height = label.height * self._text_factor
        style = Style(height / CAP_HEIGHT, colour=_ink(label.layer.colour))
        if natural := width_of(label.text, style):
            width = min(natural, text_width(label.text, label.height) * self._text_factor)
            along, up = -SHARE_BEFORE[label.align] * width, -height / 2
            cos, sin = math.cos(math.radians(label.angle)), math.sin(math.radians(label.angle))
            x, y = (each * self._factor for each in label.at)
            text = Text(label.text, style, label.angle, width / natural)
            box.put(text, x + along * cos - up * sin, y + along * sin + up * cos)

    def box(self) -> Box:
        factor, inner = self._factor, Box()
        for mark in self.drawing.plain:
            if isinstance(mark, Stroke):
                points = [(x * factor, y * factor) for x, y in mark.points]
                fill = _ink(mark.fill) if mark.fill and mark.closed else None
                inner.put(Path(points, self._pen(mark.layer), fill, mark.closed))
            elif isinstance(mark, Disc):
                circle = Circle(mark.radius * factor, self._pen(mark.layer), mark.fill and _ink(mark.fill))
                inner.put(circle, mark.centre[0] * factor, mark.centre[1] * factor)
            else:
                self._put_label(inner, mark)
        width, height = self.size
        return Box(width, 0.0, height).put(inner, -self._extent.left * factor, -self._extent.top * factor)


def _stamp(text: str, room: float, size: float) -> Box:
    words = paragraph(text, Style(size, "bold", ALARM), room - 8, "centre")
    box = Box(words.width + 8, 0.0, words.height + 4)
    box.put(rectangle(box.width, box.descent, Pen(ALARM, 1.0))).hang(words, 4, 2)
    return box


def captioned(fitted: Fitted, room: float, size: float, *, with_scale: bool = True) -> Box:
    """The drawing above its title, its scale and its stamp. The baseline is at the foot of the drawing."""
    drawing, picture = fitted.drawing, fitted.box()
    scale = fitted.scale_text() if with_scale else ""
    runs = [(drawing.title, Style(size, "bold")), (f"   {scale}".rstrip(), Style(size))]
    under = [*lines_of(runs, room), *([_stamp(drawing.stamp, room, size)] if drawing.stamp else [])]
    caption = stacked(under, "centre", gap=1.5)
    box = Box(max(picture.width, caption.width), picture.height + 1)
    box.put(picture, (box.width - picture.width) / 2, picture.height)
    box.descent = box.hang(caption, (box.width - caption.width) / 2, 0.4 * size) + 1
    return box


def pictures_box(drawings: Sequence[Drawing], *, with_scale: bool = True) -> Box:
    """Side by side across the page. It hangs from its baseline."""
    room = (WIDTH - _GAP * (len(drawings) - 1)) / len(drawings)
    pictures = [
        captioned(Fitted(drawing, (room, PICTURE_HEIGHT)), room, BODY.size, with_scale=with_scale)
        for drawing in drawings
    ]
    tallest = max(picture.ascent for picture in pictures)
    box = Box(WIDTH)
    for number, picture in enumerate(pictures):
        box.hang(picture, number * (room + _GAP) + (room - picture.width) / 2, tallest - picture.ascent)
    return box
