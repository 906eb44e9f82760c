"""A plan's axes, with their bubbles and the dimensions between them. In mm."""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from kesit.buildings.plans.segments import Segment
from kesit.core.i18n import _
from kesit.drawings import layers
from kesit.drawings.room import Room
from kesit.drawings.storey_plans import GridLine, StoreyPlan
from kesit.sheets.drawing import Dimension, Mark, Point, readable, text_width

PARALLEL = 0.99999
_SAME_LINE = 350.0  # Columns this near to one line stand on it.
_BAND = 1000.0  # Beside the outer axes of a family: what stands there is cleared too.
_ROW = 6.0  # mm on paper, from one chain of dimensions to the next


def _main_angle(plans: Sequence[StoreyPlan]) -> float | None:
    """In radians within ±45°: the direction that most beams and walls have, or are square to. A ring has none."""
    lengths: dict[float, float] = {0.0: 1.0}
    for line in (line for plan in plans for figure in plan.figures for line in figure.lines):
        angle = round(cmath.phase(complex(*line.direction) ** 4) / 4, 6)
        lengths[angle] = lengths.get(angle, 0.0) + line.length
    main = max(lengths, key=lengths.__getitem__)
    return main if lengths[main] > 0.4 * sum(lengths.values()) else None


def lines_through_columns(plans: Sequence[StoreyPlan]) -> list[GridLine]:
    """For a model without axes: a line through each row of columns, and along each wall."""
    angle, found = _main_angle(plans), []
    uprights = [figure for plan in plans for figure in plan.uprights]
    for turn in () if angle is None else (angle, angle + math.pi / 2):
        base = Segment((0.0, 0.0), (math.cos(turn), math.sin(turn)))
        points = {each.place for each in uprights if each.place}
        points |= {
            end
            for each in uprights
            for leg in each.lines
            if each.place or leg.is_parallel_to(base, PARALLEL)
            for end in leg
        }
        rows: list[list[Point]] = []
        for point in sorted(points, key=base.left):
            if not rows or base.left(point) - base.left(rows[-1][0]) > _SAME_LINE:
                rows.append([])
            rows[-1].append(point)
        for row in rows:
            first, last = min(map(base.along, row)), max(map(base.along, row))
            if last - first > _SAME_LINE or len(rows) == len(points):
                aside, (x, y) = base.left(row[len(row) // 2]), base.direction
                start, end = ((at * x - aside * y, at * y + aside * x) for at in (first, last + 1))
                found.append(GridLine("", Segment(start, end)))
    return found


def axes_note(axes: Sequence[GridLine]) -> list[str]:
    unnamed = bool(axes) and not axes[0].name
    return [_("The model has no axes. Those shown pass through its columns and walls.")] if unnamed else []


def families(axes: Sequence[GridLine]) -> list[list[GridLine]]:
    """Parallel axes, the largest family first."""
    found: list[list[GridLine]] = []
    for axis in axes:
        family = next((each for each in found if each[0].line.is_parallel_to(axis.line, PARALLEL)), None)
        if family is None:
            found.append(family := [])
        family.append(axis)
    return sorted(found, key=len, reverse=True)


def thinned(axes: Sequence[GridLine], gap: float) -> list[GridLine]:
    """Without the unnamed ones that follow another more closely than this."""
    kept: list[GridLine] = []
    for axis in axes:
        beside = (each.line for each in kept if each.line.is_parallel_to(axis.line, PARALLEL))
        if axis.name or all(abs(line.left(axis.line.start)) >= gap for line in beside):
            kept.append(axis)
    return kept


class Family:
    """Places are `along` its axes, rightwards or upwards, and `aside`, to their left."""

    def __init__(self, axes: Sequence[GridLine], covered: BaseGeometry) -> None:
        angle = math.radians(readable(math.degrees(math.atan2(*axes[0].line.direction[::-1]))))
        self.base = Segment((0.0, 0.0), (math.cos(angle), math.sin(angle)))
        self.axes = sorted(axes, key=self.aside)
        self.asides = sorted({round(self.aside(axis), 1) for axis in axes})
        ends = [self.base.along(end) for axis in axes for end in axis.line]
        if len(self.asides) > 1:
            cos, sin = self.base.direction
            local = shapely.transform(covered, lambda points: points @ np.array([[cos, -sin], [sin, cos]]))
            band = shapely.clip_by_rect(local, -1e12, self.asides[0] - _BAND, 1e12, self.asides[-1] + _BAND)
            ends += [] if band.is_empty else band.bounds[::2]
        self.first, self.last = min(ends), max(ends)

    def aside(self, axis: GridLine) -> float:
        return self.base.left(axis.line.start)

    def at(self, along: float, aside: float) -> Point:
        x, y = self.base.direction
        return along * x - aside * y, along * y + aside * x


def _between_axes(overall: Mark, family: Family, scale: float) -> Mark:
    """With its text in the middle of a bay, if an axis would run through it."""
    assert isinstance(overall, Dimension)
    label, middle = overall.label, (family.asides[0] + family.asides[-1]) / 2
    if min(abs(aside - middle) for aside in family.asides) > scale * text_width(label.text, label.height):
        return overall
    aside = min(((low + high) / 2 for low, high in pairwise(family.asides)), key=lambda each: abs(each - middle))
    return replace(overall, label=replace(label, at=family.at(family.base.along(label.at), aside)))


def _chains(room: Room, family: Family, along: float, side: int, rows: int) -> None:
    """`side` is 1 at the axes' last ends. The second row gives the overall size."""
    draft, points = room.draft, [family.at(along, aside) for aside in family.asides]
    for row, chain in enumerate((points, [points[0], points[-1]])[: rows if len(points) > 2 else 1]):
        before, shift = len(draft.marks), side * draft.paper(row * _ROW)
        x, y = (shift * each for each in family.base.direction)
        draft.chain([(point[0] + x, point[1] + y) for point in chain], -side * 0.01)
        if row:
            draft.marks[-1] = _between_axes(draft.marks[-1], family, draft.scale)
        room.take_marks(draft.marks[before:])


def _bubble(room: Room, name: str, places: Iterator[Point], radius: float) -> Point:
    """At the first place that is free."""
    draft, tried = room.draft, list(places)
    free = (at for at in tried if room.is_free(shapely.Point(at).buffer(draft.paper(radius + 0.1), quad_segs=4)))
    centre, before = next(free, tried[-1]), len(draft.marks)
    draft.bubble(centre, name, radius)
    room.take_marks(draft.marks[before:])
    return centre


def _marked_ends(family: Family, covered: BaseGeometry, *, full: bool) -> list[int]:
    """-1 for the first ends and 1 for the last. A lone axis, such as a radial one, is named at its outer end."""
    if len(family.asides) > 1:
        return [-1, 1] if full else [1 if abs(family.base.direction[1]) > 0.71 else -1]
    inner = covered.convex_hull.buffer(-_BAND)
    ends = {-1: family.first, 1: family.last}
    outer = [side for side, at in ends.items() if not inner.contains(shapely.Point(family.at(at, family.asides[0])))]
    return outer or [1]


def draw_axes(room: Room, axes: Sequence[GridLine], covered: BaseGeometry, *, margin: float, full: bool) -> None:
    """They run `margin` on paper beyond what is `covered`. If `full` both ends have bubbles and dimensions."""
    draft, radius, rows = room.draft, 4.0 if full else 2.3, 2 if full else 1
    for family in (Family(each, covered) for each in families(axes)):
        is_chained, marked = len(family.asides) > 1, _marked_ends(family, covered, full=full)
        edges = {-1: family.first, 1: family.last}
        for side in marked if is_chained else ():
            _chains(room, family, edges[side] + side * draft.paper(margin), side, rows)
        reach = margin + (_ROW * (rows - 1) + 3.5 if is_chained else 0.0)
        for axis in family.axes:
            aside, ends = family.aside(axis), []
            if not is_chained:
                edges = dict(zip((-1, 1), sorted(map(family.base.along, axis.line)), strict=True))
            for side, edge in edges.items():
                along = edge + side * draft.paper(reach if side in marked else 2.0)
                is_outermost = abs(edge - (family.last if side > 0 else family.first)) < _BAND
                if axis.name and side in marked and (is_outermost or len(marked) == 1):
                    steps = (along + side * draft.paper(radius * (1 + step)) for step in range(12))
                    centre = _bubble(room, axis.name, (family.at(each, aside) for each in steps), radius)
                    along = family.base.along(centre) - side * draft.paper(radius)
                ends.append(along)
            line = Segment(*(family.at(along, aside) for along in ends))
            draft.line(layers.AXIS, *line)
            room.take(line.line, thin=True)
