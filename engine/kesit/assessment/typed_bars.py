"""Where the bars lie that a survey gives as on a drawing: 8φ14 in a column, and 3φ14 / 2φ12 in a beam."""

from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.design.beams.beam_bars import read_bars
from kesit.sections.bars import BarGroup, Perimeter, Ring, Row
from kesit.sections.shapes import Circle, Rectangle, Shape, TShape, bounds

TO_CENTRE = 40.0  # mm


def column_bars(shape: Shape, text: str) -> tuple[BarGroup, ...]:
    """The thickest are in the corners. Each further pair goes to the two faces whose bars are furthest apart."""
    if "/" in text:
        raise InputError(_("only a beam has top and bottom bars: write a column's as 8φ14"))
    sizes = read_bars(text)
    if isinstance(shape, Circle) and len(set(sizes)) == 1:
        return (Ring(count=len(sizes), diameter=sizes[0], to_centre=TO_CENTRE),)
    corners, others = sizes[:4], sizes[4:]
    is_symmetric = len(corners) == 4 and len(set(corners)) == 1 and len(others) % 2 == 0 and len(set(others)) <= 1
    if not isinstance(shape, Rectangle) or not is_symmetric:
        raise InputError(
            _("a rectangle takes four like corner bars and like pairs, and a circle like bars; otherwise use a section")
        )
    gaps_b = gaps_h = 1
    for _pair in range(len(others) // 2):
        if (shape.b - 2 * TO_CENTRE) / gaps_b > (shape.h - 2 * TO_CENTRE) / gaps_h:
            gaps_b += 1
        else:
            gaps_h += 1
    counts = {"along_b": gaps_b + 1, "along_h": gaps_h + 1}
    return (Perimeter(**counts, diameter=sizes[-1], corner_diameter=sizes[0], to_centre=TO_CENTRE),)


def beam_bars(shape: Shape, text: str) -> tuple[BarGroup, ...]:
    """One row at the top and one at the bottom, across the web."""
    faces = text.split("/")
    if len(faces) != 2:
        raise InputError(_("write a beam's top and bottom bars as 3φ14 / 2φ12"))
    if not isinstance(shape, Rectangle | TShape):
        raise InputError(_("only a rectangle or a T takes top and bottom bars; otherwise use a section"))
    _left, bottom, _right, top = bounds(shape)
    half = (shape.web if isinstance(shape, TShape) else shape.b) / 2 - TO_CENTRE
    bars = []
    for face, y in zip(faces, (top - TO_CENTRE, bottom + TO_CENTRE), strict=True):
        sizes = read_bars(face)
        pitch = 2 * half / max(len(sizes) - 1, 1)
        places = [(number - (len(sizes) - 1) / 2) * pitch for number in range(len(sizes))]
        for size, x in zip(sizes, sorted(places, key=abs, reverse=True), strict=True):
            bars.append(Row(count=1, diameter=size, x1=x, x2=x, y1=y, y2=y))
    return tuple(bars)
