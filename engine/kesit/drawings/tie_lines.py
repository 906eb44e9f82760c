"""Hoops and cross-ties as lines: round their bars with their hooks, and drawn apart with their lengths. In mm."""

import cmath
import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise

from kesit.codes.tbdy2018.beams import tie_hook
from kesit.core.i18n import _
from kesit.design.cut_bars import BarShape
from kesit.design.tie_shapes import Tie
from kesit.drawings import layers
from kesit.drawings.draft import SMALL, Draft, cm
from kesit.sheets.drawing import Point, readable

_HOOK = math.radians(135)
_STEP = math.radians(34)  # Of a bend, for each straight piece


def _xy(point: complex) -> Point:
    return point.real, point.imag


def _tail(diameter: float) -> float:
    """A hook's straight end, TBDY 7.2.8.1. The bend takes four diameters of the whole."""
    return tie_hook(diameter) - 4 * diameter


def _bend(bar: complex, radius: float, first: float, last: float) -> Iterator[complex]:
    """To the left round a bar, from one heading to another."""
    count = max(math.ceil((last - first) / _STEP), 1)
    for step in range(count + 1):
        yield bar - 1j * cmath.rect(radius, first + (last - first) * step / count)


def _hooked(bars: Sequence[complex], radius: float, tail: float) -> list[Point]:
    """From a hook round the first bar, past the others, to a hook round the last."""
    headings = [cmath.phase(after - before) for before, after in pairwise(bars)]
    headings = list(accumulate(headings, lambda before, heading: before + (heading - before) % math.tau))
    headings = [headings[0] - _HOOK, *headings, headings[-1] + _HOOK]
    points = [at for bar, turn in zip(bars, pairwise(headings), strict=True) for at in _bend(bar, radius, *turn)]
    ends = points[0] - cmath.rect(tail, headings[0]), points[-1] + cmath.rect(tail, headings[-1])
    return [_xy(point) for point in (ends[0], *points, ends[1])]


@lru_cache(maxsize=1024)
def tie_line(tie: Tie, outermost: Point) -> list[Point]:
    """Its centre line. A ring's hooks close round the bar at `outermost`."""
    bars, radius, tail = [complex(*each) for each in tie.bars], tie.reach - tie.diameter / 2, _tail(tie.diameter)
    if tie.form == "hoop":
        return _hooked([*bars, bars[0]], radius, tail)
    if tie.form == "cross_tie":
        outwards = cmath.rect(tie.over, cmath.phase(bars[1] - bars[0]))
        return _hooked([bars[0] - outwards, bars[1] + outwards], radius, tail)
    arm = complex(*outermost) - bars[0]
    ring = [bars[0] + arm * cmath.rect(1, math.tau * step / 48) for step in range(49)]
    line = _hooked(ring, radius - abs(arm), tail)
    return line if tie.form == "ring" else [_xy(bars[0] + (point - bars[0]) * radius / abs(arm)) for point in ring]


def _write_leg(draft: Draft, start: complex, end: complex, text: str) -> None:
    """To the right of the way, which is outside a bar that turns left."""
    at = (start + end) / 2 - 1j * cmath.rect(draft.paper(1.1 * SMALL), cmath.phase(end - start))
    angle = readable(math.degrees(cmath.phase(end - start)))
    draft.text(_xy(at), text, height=SMALL, angle=angle, layer=layers.DIMENSION)


def _draw_legs(draft: Draft, shape: BarShape) -> None:
    turned = list(accumulate(shape.turns, initial=0))
    headings = [math.radians(each - turned[shape.legs.index(max(shape.legs))]) for each in turned]
    corners = list(accumulate(map(cmath.rect, shape.legs, headings), initial=0j))
    for (start, end), leg in zip(pairwise(corners), shape.legs, strict=True):
        _write_leg(draft, start, end, cm(leg))
    if shape.hook:
        # A hoop's ends are drawn a little apart, so that both hooks show.
        gap = draft.paper(0.9) if shape.form == "hoop" else 0.0
        first, last = corners[0] + gap, corners[-1] - cmath.rect(gap, headings[-1])
        tips = first + cmath.rect(shape.hook, math.pi - _HOOK), last + cmath.rect(shape.hook, headings[-1] + _HOOK)
        corners = [tips[0], first, *corners[1:-1], last, tips[1]]
    draft.line(layers.WEB_BAR if shape.form == "bar" else layers.TIE, *map(_xy, corners))


def drawn_apart(shape: BarShape, scale: float, heading: str) -> Draft:
    """With its outer sizes, and under it the heading and its cut length."""
    draft = Draft(scale)
    if shape.form in ("ring", "spiral"):
        radius = shape.legs[0] / 2
        draft.disc(layers.TIE, (0.0, 0.0), radius)
        draft.text((0.0, 0.0), f"D={cm(shape.legs[0])}", height=SMALL, layer=layers.DIMENSION)
        for side in (-1, 1) if shape.hook else ():
            draft.line(layers.TIE, (0.0, radius), (side * 0.7 * shape.hook, radius - 0.7 * shape.hook))
    else:
        _draw_legs(draft, shape)
    box = draft.extent
    hooks = [_("hooks {length}").format(length=f"2×{cm(shape.hook)}")] if shape.hook else []
    length = (_("L={length} a turn") if shape.form == "spiral" else "L={length}").format(length=cm(shape.length))
    under = (box.left + box.right) / 2, box.bottom - draft.paper(0.5)
    draft.lines(under, [heading, ", ".join([length, *hooks])], height=SMALL, align="centre")
    return draft


def hook_detail(scale: float) -> Draft:
    """TBDY 7.13.1.3 asks for it with the details. It is a sketch, of one size on paper."""
    draft = Draft(scale)
    bar, radius, tail = draft.paper(2.2), draft.paper(2.8), draft.paper(11.0)
    for start, count in ((0j, 2), (complex(0, draft.paper(-19.0)), 1)):
        line = [complex(*point) for point in _hooked([0j, complex(draft.paper(60), 0)], radius, tail)]
        hook = [*line[: len(line) // 2], complex(draft.paper(24), -radius)]
        hook = [point.conjugate() for point in hook]
        for way in (hook, [-1j * point.conjugate() for point in hook])[:count]:
            shortened = [*way[:-1], way[-2] + (way[-1] - way[-2]) * (1 if way is hook else 0.55)]
            draft.line(layers.TIE, *(_xy(start + point) for point in shortened))
        draft.disc(layers.BAR, _xy(start), bar, layers.BAR.colour)
        name = _("Hoop") if count == 2 else _("Cross-tie")
        draft.text(_xy(start + complex(draft.paper(26), radius)), name, height=SMALL, align="left")
    box = draft.extent
    draft.text((box.left, box.top + draft.paper(5)), _("Hooks, TBDY 7.2.8"), height=2.5, align="left")
    rules = [
        _("Each end is bent by 135°."),
        _("Inner diameter of the bend ≥ 5φ."),
        _("Straight end ≥ 6φ and ≥ 8 cm."),
        _("Cross-ties engage both the bar and the hoop."),
        _("Their hooks lie 1φ into the hoop's cover."),
        _("Not to scale."),
    ]
    draft.lines((box.left, box.bottom - draft.paper(2)), rules, height=SMALL)
    return draft
