"""The signs of mathematics that grow with what they hold: fractions, radicals, brackets and braces."""

import math

from kesit.sheets.pdf.boxes import Box, Path, Pen, Point, word
from kesit.sheets.pdf.fonts import Style

AXIS = 0.31
"""The height of a minus sign and of a fraction's bar, in the size of the text."""


def _pen(style: Style) -> Pen:
    return Pen(style.colour, 0.06 * style.size)


def fraction(above: Box, below: Box, style: Style) -> Box:
    axis, gap = AXIS * style.size, 0.08 * style.size
    width = max(above.width, below.width) + 0.6 * style.size
    box = Box(width, axis + gap + above.height, below.height + gap - axis)
    box.put(above, (width - above.width) / 2, axis + gap + above.descent)
    box.put(Path(((0.15 * style.size, axis), (width - 0.15 * style.size, axis)), _pen(style)))
    return box.put(below, (width - below.width) / 2, axis - gap - below.ascent)


def radical(inner: Box, style: Style) -> Box:
    size = style.size
    top, bottom, end = inner.ascent + 0.04 * size, 0.1 * size - inner.descent, inner.width + 0.8 * size
    hook = bottom + 0.5 * size
    points = (
        (0.05 * size, hook - 0.08 * size),
        (0.18 * size, hook),
        (0.38 * size, bottom),
        (0.64 * size, top),
        (end, top),
    )
    box = Box(end + 0.1 * size, top + 0.12 * size, inner.descent)
    return box.put(Path(points, _pen(style))).put(inner, 0.72 * size)


def bracket(sign: str, ascent: float, descent: float, style: Style) -> Box:
    """One of ( ) |, tall enough for contents of this ascent and descent."""
    size, height = style.size, ascent + descent
    if height <= 1.6 * size:
        return word(sign, style)
    width = 0.5 * size
    points: list[Point] = []
    for step in range(13):
        bulge = 0.0 if sign == "|" else 0.3 * size * (math.sin(math.pi * step / 12) ** 0.7 - 0.5)
        y = 0.1 * size - descent + (height - 0.2 * size) * (1 - math.cos(math.pi * step / 12)) / 2
        points.append((width / 2 + (bulge if sign == ")" else -bulge), y))
    return Box(width, ascent, descent).put(Path(points, _pen(style)))


def brace(ascent: float, descent: float, style: Style, *, closing: bool = False) -> Box:
    radius, stem, half = 0.28 * style.size, 0.45 * style.size, (ascent + descent) / 2 - 0.1 * style.size
    quarter = [
        (radius * math.sin(step * math.pi / 8), radius * (1 - math.cos(step * math.pi / 8))) for step in range(5)
    ]
    upper = [(stem - radius + x, y) for x, y in quarter] + [(stem + radius - x, half - y) for x, y in quarter[::-1]]
    box = Box(style.size, ascent, descent)
    for side in (1, -1):
        box.put(
            Path([(style.size - x if closing else x, side * y) for x, y in upper], _pen(style)),
            0,
            (ascent - descent) / 2,
        )
    return box
