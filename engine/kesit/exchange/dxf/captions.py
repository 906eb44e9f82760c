"""What a plan's texts tell: the names of its axes, and the sizes of its beams. In m."""

import math
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import count

import numpy as np
import shapely

from kesit.buildings.plans.segments import XY, Segment
from kesit.buildings.plans.typed_sizes import shape_of
from kesit.core.errors import InputError
from kesit.core.names import letters
from kesit.exchange.dxf.drawing import Caption, Drawing
from kesit.exchange.dxf.strips import Strip
from kesit.sections.shapes import Rectangle

_BEAM = re.compile(r"(?:[KB][A-Z]{0,2}[ -]?\d+[A-Z]?\b[\s:(-]*|[KB] ?|\()?(\d{2,4} ?[/X×] ?\d{2,4})\)?", re.IGNORECASE)
_BESIDE_A_BEAM = 1.0
_BESIDE_AN_AXIS, _BEYOND_AN_AXIS = 0.3, 3.0


def _heads(drawing: Drawing, layers: Sequence[str]) -> list[tuple[str, XY]]:
    """Short texts in circles, or failing that those on the axes' layers."""
    short = [each for each in drawing.captions if 0 < len(each.text) <= 5]
    tree, found = shapely.STRtree([shapely.Point(each.at) for each in short]), []
    for circle in (each for each in drawing.figures if 0.2 < each.diameter < 2.5):
        near = tree.query_nearest(shapely.Point(circle.centre), max_distance=0.6 * circle.diameter)
        found += [(short[number].text, circle.centre) for number in near[:1].tolist()]
    return found or [(each.text, each.at) for each in short if each.layer in layers]


def named_axes(lines: Sequence[Segment], drawing: Drawing, layers: Sequence[str]) -> dict[str, Segment]:
    """Those without a name get letters if they run more along Y, and otherwise numbers."""
    heads, offers = _heads(drawing, layers), []
    tree = shapely.STRtree([shapely.Point(at) for _text, at in heads])
    for number, line in enumerate(lines):
        for text, at in (heads[n] for n in tree.query(line.strip(2 * _BESIDE_AN_AXIS, _BEYOND_AN_AXIS), "intersects")):
            if (gap := min(math.dist(at, end) for end in line)) <= _BEYOND_AN_AXIS:
                offers.append((round(abs(line.left(at)), 2), gap, number, text))
    names: dict[int, str] = {}
    for _aside, _gap, number, text in sorted(offers):
        if number not in names and text not in names.values():
            names[number] = text
    taken = set(names.values())
    free = {
        True: (name for name in map(letters, count()) if name not in taken),
        False: (name for name in map(str, count(1)) if name not in taken),
    }
    is_upright = [abs(line.direction[1]) > abs(line.direction[0]) for line in lines]
    order = sorted(range(len(lines)), key=lambda n: (not is_upright[n], lines[n].middle[0 if is_upright[n] else 1]))
    return {names.get(n) or next(free[is_upright[n]]): lines[n] for n in order}


def _size(caption: Caption) -> Rectangle | None:
    if found := _BEAM.fullmatch(caption.text):
        with suppress(InputError):
            shape = shape_of(found[1])
            return shape if isinstance(shape, Rectangle) else None
    return None


def beam_sizes(beams: Sequence[Strip], captions: Sequence[Caption]) -> Mapping[int, Rectangle]:
    """By the beams' numbers. A text such as K101 25/50 is for the nearest beam along it that has its width."""
    tree, offers = shapely.STRtree([beam.line.line for beam in beams]), []
    for caption in captions:
        size, point = _size(caption), shapely.Point(caption.at)
        if size is None:
            continue
        towards, fitting = (math.cos(caption.angle), math.sin(caption.angle)), []
        for number in tree.query(point, "dwithin", _BESIDE_A_BEAM).tolist():
            line, width = beams[number].line, beams[number].width
            is_beside = abs(np.dot(line.direction, towards)) > 0.95 and 0 <= line.along(caption.at) <= line.length
            if is_beside and (not width or abs(width - size.b / 1e3) < 0.015):
                fitting.append((abs(line.left(caption.at)), number))
        if fitting:
            # A bare size near a beam's end may be a column's, so a named one comes first.
            offers.append((not caption.text[0].isalpha(), *min(fitting), size))
    return {number: size for *_rank, number, size in sorted(offers, key=lambda offer: offer[:3], reverse=True)}
