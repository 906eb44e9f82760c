"""How a cut bar is labelled and sketched, and drawn apart beside its member. Offsets are in mm on paper."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.verdicts import STATUS_WORDS
from kesit.design.beams.designed import DesignedBeam
from kesit.design.columns.designed_column import DesignedColumn
from kesit.design.cut_bars import STOCK_LENGTH, BarShape, CutBars, rounded
from kesit.design.member import DesignedMember
from kesit.design.walls.designed import DesignedStorey
from kesit.drawings import layers
from kesit.drawings.draft import SMALL, Draft, cm
from kesit.sheets.drawing import Layer, Point, text_width

Marks = Mapping[BarShape, int]
_RADIUS = 2.3  # Of a mark's circle
_LONGEST_TAIL = 3.0
_FIGURES = 1.5  # The height of a leg's length


def has_no_bars(member: DesignedMember) -> bool:
    """It could not be designed, or its proposed bars only show its section to be too small."""
    match member:
        case DesignedColumn(row=row):
            return row is None or ("bars" in row.proposed and row.lightest is None)
        case DesignedStorey():
            return "bars" in member.proposed and any(check.key == "bending" for check in member.failing)
    return isinstance(member, DesignedBeam) and bool(member.beam.unfit)


def fault_of(member: DesignedMember) -> str:
    """Why it is not to be built as it is drawn. Empty if none of its own checks is open."""
    word = "" if member.verdict == "passes" else _(STATUS_WORDS[member.verdict])
    return _("{verdict}: no valid bars").format(verdict=word) if has_no_bars(member) else word


def units_note() -> str:
    return _(
        "Dimensions and spacings in cm, diameters in mm. A circled number is a mark of the bar list, and L is the cut "
        "length, with legs measured over the outside."
    )


def spaced(count: int, diameter: float, spacing: float) -> str:
    return f"{count}φ{show(diameter)}/{cm(spacing)}"


def bars_text(bars: CutBars) -> str:
    text = f"{bars.number}φ{show(bars.diameter)} L={cm(bars.length)}"
    return f"{text} > 12 m!" if bars.length > STOCK_LENGTH else text


def label_width(text: str) -> float:
    return 2 * _RADIUS + 1 + text_width(text, SMALL)


def draw_label(draft: Draft, at: Point, mark: int, text: str, *, upright: bool = False, faulty: bool = False) -> None:
    """From `at` to the right, or upwards."""

    def onwards(length: float) -> Point:
        return (at[0], at[1] + draft.paper(length)) if upright else (at[0] + draft.paper(length), at[1])

    layer, angle, number = layers.FAULT if faulty else layers.TEXT, 90.0 * upright, str(mark)
    draft.disc(layer, onwards(_RADIUS), draft.paper(_RADIUS))
    draft.text(onwards(_RADIUS), number, height=min(SMALL, 1.7 * _RADIUS / text_width(number, 1.0)), layer=layer)
    draft.text(onwards(2 * _RADIUS + 1), text, height=SMALL, align="left", angle=angle, layer=layer)


def _is_cranked(shape: BarShape) -> bool:
    return shape.form == "bar" and len(shape.turns) == 2 and 0 < shape.turns[0] == -shape.turns[1] < 45


def legs_texts(shape: BarShape) -> list[str]:
    """A crank's leg has its offset in brackets."""
    texts = [cm(leg) for leg in shape.legs]
    if _is_cranked(shape):
        texts[1] += f" ({cm(rounded(shape.legs[1] * math.sin(math.radians(shape.turns[0]))))})"
    return texts


def shape_text(shape: BarShape) -> str:
    """Its legs and its hooks, in cm."""
    legs, hooks = legs_texts(shape), f" + 2×{cm(shape.hook)}" if shape.hook else ""
    if shape.form in ("ring", "spiral"):
        return f"Ø{legs[0]}{hooks}" if shape.form == "ring" else _("Ø{size}, one turn of a spiral").format(size=legs[0])
    if shape.form == "hoop":
        return ("×".join(legs[:2]) if set(shape.turns) == {90} and legs[:2] == legs[2:] else "/".join(legs)) + hooks
    return " + ".join(legs) + hooks


def _walked(lengths: Sequence[float], turns: Sequence[float], level: int) -> list[Point]:
    """The corners of a bar whose leg number `level` runs to the right."""
    headings = list(accumulate(turns, initial=0.0))
    points = [(0.0, 0.0)]
    for length, heading in zip(lengths, headings, strict=True):
        angle = math.radians(heading - headings[level])
        points.append((points[-1][0] + length * math.cos(angle), points[-1][1] + length * math.sin(angle)))
    return points


def draw_tie(draft: Draft, centre: Point, shape: BarShape, layer: Layer = layers.TIE) -> None:
    """Not to scale, within 9 by 4.4 mm."""
    if shape.form == "cross_tie":
        points: list[Point] = [(-3.0, 0.9), (-4.5, -0.6), (4.5, -0.6), (3.0, 0.9)]
    elif shape.form == "hoop":
        xs, ys = zip(*_walked(shape.legs, shape.turns, 0)[:-1], strict=True)
        size = min(9 / (max(xs) - min(xs) or 1), 4.4 / (max(ys) - min(ys) or 1))
        corners = [
            (size * (x - (min(xs) + max(xs)) / 2), -size * (y - (min(ys) + max(ys)) / 2))
            for x, y in zip(xs, ys, strict=True)
        ]
        x, y = corners[0]
        points = [(x + 1.6, y - 1.0), (x + 0.6, y), *corners, corners[0], (x, y - 0.6), (x + 1.0, y - 1.6)]
    else:
        points = [(2.2 * math.cos(n * math.pi / 8), 2.2 * math.sin(n * math.pi / 8)) for n in range(7, 25)]
        points = [(-0.6, 0.6), *points, (-0.8, -0.3)] if shape.hook else points
    draft.line(layer, *((centre[0] + draft.paper(x), centre[1] + draft.paper(y)) for x, y in points))


def _sketched(shape: BarShape) -> list[Point]:
    """In mm on paper, with the longest leg level, and a crank made plain."""
    if _is_cranked(shape):
        return _walked([12.0, 14.0, 12.0], [7.0, -7.0], 0)
    longest = shape.legs.index(max(shape.legs))
    lengths = [32.0 if n == longest else 3.6 if (n - longest) % 2 else 6.0 for n in range(len(shape.legs))]
    return _walked(lengths, shape.turns, longest)


def draw_sketch(draft: Draft, centre: Point, shape: BarShape) -> None:
    """Not to scale, within 46 by 7 mm."""
    x, y = centre
    if shape.form != "bar":
        draw_tie(draft, (x - draft.paper(17.5), y), shape)
        text = shape_text(shape)
        draft.text((x - draft.paper(11), y), text, height=min(SMALL, 34 / text_width(text, 1.0)), align="left")
        return
    points = _sketched(shape)
    (left, right), (low, high) = ((min(each), max(each)) for each in zip(*points, strict=True))
    dx, dy = -(left + right) / 2, -low - (2.2 if high > low else 1.2)
    draft.line(layers.BAR, *((x + draft.paper(u + dx), y + draft.paper(v + dy)) for u, v in points))
    for (start, end), text in zip(pairwise(points), legs_texts(shape), strict=True):
        u, v = (start[0] + end[0]) / 2 + dx, (start[1] + end[1]) / 2 + dy
        if abs(start[0] - end[0]) < 0.1:
            u += math.copysign(0.8 + text_width(text, _FIGURES) / 2, u)
        else:
            v += -1.3 if v > 1 else 1.4 + abs(start[1] - end[1]) / 3
        draft.text((x + draft.paper(u), y + draft.paper(v)), text, height=_FIGURES)


class Apart(NamedTuple):
    """Bars whose path runs along the whole elevation."""

    bars: CutBars
    faulty: bool = False
    word: str = ""
    """Where they lie."""

    @property
    def text(self) -> str:
        return f"{bars_text(self.bars)} {self.word}".rstrip()


def _reach(draft: Draft, apart: Apart) -> tuple[float, float]:
    """Along the elevation, with its label and the figures at its ends."""
    low, high = min(apart.bars.path)[0], max(apart.bars.path)[0]
    half = max((high - low) / 2 + draft.paper(6), draft.paper(label_width(apart.text) / 2 + 2))
    return (low + high) / 2 - half, (low + high) / 2 + half


def _lanes(draft: Draft, every: Iterable[Apart]) -> list[list[Apart]]:
    lanes: list[list[tuple[Apart, float, float]]] = []
    for each in every:
        low, high = _reach(draft, each)
        free = (lane for lane in lanes if all(high <= start or low >= end for _other, start, end in lane))
        if (lane := next(free, None)) is None:
            lanes.append(lane := [])
        lane.append((each, low, high))
    return [[each for each, _low, _high in lane] for lane in lanes]


def _figures(draft: Draft, path: Sequence[Point], faces: Sequence[float]) -> Iterator[tuple[Point, int, str]]:
    """Each leg's length, and how far each straight end lies from the nearest face. With each comes the way in which
    it stands off along the bar, which is 0 for one beside it."""
    middle = (min(path)[0] + max(path)[0]) / 2
    for one, other in pairwise(path) if len(path) > 2 else ():
        along, across, crank = (one[0] + other[0]) / 2, (one[1] + other[1]) / 2, abs(one[1] - other[1])
        length = cm(rounded(math.dist(one, other)))
        if one[0] == other[0]:
            yield (along, _shortened(draft, 2 * across) / 2), 1 if along > middle else -1, length
        else:
            yield (along, _shortened(draft, across)), 0, f"{length} ({cm(crank)})" if crank else length
    for along, across in (path[0], path[-1]) if faces else ():
        if not across:
            distance = rounded(min(abs(along - face) for face in faces))
            yield (along, 0.0), 2 if along > middle else -2, f"({cm(distance)})"


def _shortened(draft: Draft, across: float) -> float:
    return math.copysign(min(abs(across), draft.paper(_LONGEST_TAIL)), across)


def draw_apart(
    draft: Draft, every: Iterable[Apart], marks: Marks, edge: float, *, upright: bool, faces: Sequence[float] = ()
) -> float:
    """In as few lanes as hold them: to the right of `edge` if they are upright, and else under it. They are to scale
    but for their tails. `faces` are those of the supports. Gives the far edge of the last lane."""
    way = 1 if upright else -1

    def at(along: float, aside: float) -> Point:
        return (aside, along) if upright else (along, aside)

    for lane in _lanes(draft, every):
        line = edge + way * draft.paper(2 * _RADIUS + 1.4)
        for apart in lane:
            bars, faulty, text = apart.bars, apart.faulty, apart.text
            layer = layers.FAULT if faulty else layers.BAR
            draft.line(layer, *(at(along, line + _shortened(draft, across)) for along, across in bars.path))
            middle = (min(bars.path)[0] + max(bars.path)[0]) / 2
            start = at(middle - draft.paper(label_width(text) / 2), line - way * draft.paper(_RADIUS + 0.7))
            draw_label(draft, start, marks[bars.shape], text, upright=upright, faulty=faulty)
            for (along, across), off, figure in _figures(draft, bars.path, faces):
                aside = line + across + (0 if off else way * draft.paper(1.6))
                is_upright = upright != (abs(off) == 1)
                draft.text(at(along + draft.paper(1.5 * off), aside), figure, height=_FIGURES, angle=90.0 * is_upright)
        edge = line + way * draft.paper(_LONGEST_TAIL if any(len(each.bars.path) > 2 for each in lane) else 0.8)
    return edge


def draw_ties_apart(draft: Draft, top_left: Point, ties: Iterable[CutBars], marks: Marks, *, faulty: bool) -> float:
    """One under another, each with its label, its sketch and its sizes. Gives the level under the last."""
    x, y = top_left
    for bars in ties:
        y -= draft.paper(2.7)
        draw_label(draft, (x, y), marks[bars.shape], bars_text(bars), faulty=faulty)
        left = x + draft.paper(max(label_width(bars_text(bars)) + 1, 25))
        draw_tie(draft, (left + draft.paper(4.5), y), bars.shape, layers.FAULT if faulty else layers.TIE)
        draft.text((left + draft.paper(10), y), shape_text(bars.shape), height=_FIGURES, align="left")
        y -= draft.paper(2.7)
    return y
