"""Brings the ends of beams and walls from where they were drawn to the centre lines of what they meet. In m."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import shapely

from kesit.buildings.plans.segments import XY, Segment, clamped, pairs_within
from kesit.core.progress import cancellable
from kesit.exchange.dxf.columns import Column
from kesit.exchange.dxf.strips import SLIP, Strip, merged

_ON_THE_AXIS = 0.06  # A column's centre that is nearer to its axes gives way to them.
_SHORTEST = 0.05
_SHALLOW = 0.5  # The sine of 30°


class _Joiner:
    """Knows what an end may meet. A strip without a width has the `usual` one."""

    def __init__(self, columns: Sequence[Column], strips: Sequence[Strip], usual: float) -> None:
        self._columns, self._usual = columns, usual
        self._strips = [each._replace(width=each.width or usual) for each in strips]
        self._column_tree = shapely.STRtree([column.area for column in columns])
        self._strip_tree = shapely.STRtree([each.line.strip(each.width) for each in self._strips])

    def _in_columns(self, line: Segment, shape: shapely.Geometry) -> Iterator[float]:
        """How far along a line it passes the centre of each column that is near the shape."""
        for number in self._column_tree.query(shape, "dwithin", SLIP).tolist():
            column = self._columns[number]
            reach = column.area.length
            longer = Segment(line.at(-reach), line.at(line.length + reach))
            if span := longer.span_in(column.area):
                centre = clamped(line.along(column.centre), span[0] - reach, span[1] - reach)
                crossing = line.along(column.crossing or column.centre)
                along = crossing if abs(crossing - centre) <= _ON_THE_AXIS else centre
                yield clamped(along, span[0] - reach, span[1] - reach)

    def _on_strips(self, line: Segment, width: float) -> Iterator[tuple[int, float]]:
        """Where the line's end meets each, after its rank: across it, going on from it, or at a shallow angle."""
        for number in self._strip_tree.query(shapely.Point(line.end), "dwithin", 2 * width + SLIP).tolist():
            other = self._strips[number]
            if line.is_parallel_to(other.line):
                for tip, root in (other.line, other.line[::-1]):
                    is_abreast = abs(line.left(tip)) <= max(width, other.width) / 2
                    if is_abreast and abs(line.along(tip) - line.length) <= SLIP < line.along(root) - line.length:
                        yield 2, line.along(tip)
            elif (along := line.crossing(other.line)) is not None:
                sine = abs(other.line.left(line.end) - other.line.left(line.start)) / line.length
                cosine = math.sqrt(max(1 - sine**2, 0.0))
                # The faces of members that meet askew part further from the crossing.
                own, others = (
                    (a / 2 + b / 2 * cosine + SLIP) / sine for a, b in ((other.width, width), (width, other.width))
                )
                on_other = other.line.along(line.at(along))
                if abs(along - line.length) <= own and -others <= on_other <= other.line.length + others:
                    yield 1 if sine > _SHALLOW else 3, along

    def _end(self, line: Segment, width: float, *, may_shorten: bool) -> XY:
        """A column comes first, and the nearest of each rank."""
        # Only one face of a skew beam reaches the column where the two stop running side by side.
        tip = Segment(line.at(line.length - 1e-3), line.end).strip(width)
        places = [(0, along) for along in self._in_columns(line, tip)]
        places += self._on_strips(line, width)
        ranked = [(rank, abs(along - line.length), along) for rank, along in places if along > line.length / 2]
        along = min(ranked)[2] if ranked else line.length
        if ranked and min(ranked)[0] == 1:  # The member across it may be met within a column.
            along = next(self._in_columns(line, shapely.Point(line.at(along))), along)
        return line.at(along if may_shorten else max(along, line.length))

    def joined(self, strips: Sequence[Strip], *, may_shorten: bool = True) -> list[Strip]:
        found = []
        for strip in cancellable(strips):
            both_ways = Segment(*strip.line[::-1]), strip.line
            ends = (self._end(line, strip.width or self._usual, may_shorten=may_shorten) for line in both_ways)
            found.append(strip._replace(line=Segment(*ends)))
        return [each for each in found if each.line.length > 0]

    def spans(self, beams: Sequence[Strip]) -> list[Strip]:
        """Cut at the columns on their way."""
        found = []
        for beam in cancellable(beams):
            line, cuts = beam.line, [0.0]
            for along in sorted(self._in_columns(line, line.line)):
                if cuts[-1] + _SHORTEST < along < line.length - _SHORTEST:
                    cuts.append(along)
            found += [beam._replace(line=Segment(*map(line.at, pair))) for pair in pairwise([*cuts, line.length])]
        return found

    def closed_up(self, strips: Sequence[Strip]) -> list[Strip]:
        """With one point for ends that go on from each other outside a column and still miss, as chords may."""
        ends = [end for strip in strips for end in strip.line]
        points = [shapely.Point(end) for end in ends]
        for one, other in pairs_within(points, SLIP):
            goes_on = one // 2 != other // 2 and strips[one // 2].line.is_parallel_to(strips[other // 2].line)
            if goes_on and not len(self._column_tree.query(points[one], "intersects")):
                ends[other] = ends[one]
        lines = [Segment(*pair) for pair in zip(ends[::2], ends[1::2], strict=True)]
        return [strip._replace(line=line) for strip, line in zip(strips, lines, strict=True) if line.length > 0]


def joined(
    columns: Sequence[Column], walls: Sequence[Strip], beams: Sequence[Strip], axes: Sequence[Segment], width: float
) -> tuple[list[Strip], list[Strip]]:
    """The walls, and the beams span by span. `width` is that of a beam whose own is not drawn.

    Walls meet each other first. A column or a beam may then lengthen a wall, but never shortens it.
    """
    walls = merged(walls, axes)
    guides = [*axes, *(wall.line for wall in walls)]
    beams = merged(beams, guides)
    walls = merged(_Joiner([], walls, width).joined(walls), guides)
    joiner = _Joiner(columns, beams, width)
    walls = joiner.closed_up(merged(joiner.joined(walls, may_shorten=False), guides))
    for _round in range(2):  # A beam may stop at one that has itself still to reach its column.
        joiner = _Joiner(columns, [*walls, *beams], width)
        beams = merged(joiner.joined(beams), guides)
    return walls, joiner.spans(joiner.closed_up(beams))
