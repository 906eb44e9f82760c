"""A deck's slabs: what holds each up, and which part of it each support carries. In m."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from kesit.buildings.plans.building import Plan, PlanSlab
from kesit.buildings.plans.deck import Deck
from kesit.buildings.plans.problems import PartName, Problems, in_mm
from kesit.buildings.plans.segments import NEAR_MISS, SAME_PLACE, XY, Segment, pairs_within, point_of
from kesit.buildings.plans.tributary import Share, shares_of
from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.progress import cancellable
from kesit.sections.outlines import simple_polygon

_POINT = 1e-3  # The length of the line that stands for a column
_SLIVER = 1e-4  # m
_WITH_THE_SPAN = 0.087  # The sine of 5°
_OVERLAP = 0.02  # Slabs may overlap by less, as rounded corners do.
_LONGEST_BALCONY = 2.5
_BESIDE = 1.5  # m; a balcony's top bars go about this far into the slab behind it.


class Support(NamedTuple):
    """A piece of a beam, a leg of a wall, or a column, whose `nodes` are then the same."""

    part: PartName
    line: Segment
    width: float
    nodes: tuple[int, int]
    piece: int | None = None


class Carried(NamedTuple):
    """The share's places count from `start` along the support."""

    support: Support
    start: float
    length: float
    share: Share
    cantilever: bool


@dataclass(frozen=True, eq=False, kw_only=True)
class Panel:
    name: str
    slab: PlanSlab
    area: BaseGeometry
    """Without its openings."""
    carried: Sequence[Carried]
    flat: bool
    """It rests on a column that has no beams."""

    @property
    def is_cantilever(self) -> bool:
        return all(each.cantilever for each in self.carried if each.share.widths)


def _area(name: str, slab: PlanSlab, problems: Problems) -> BaseGeometry | None:
    part: list[PartName] = [("slabs", name)]
    try:
        whole, openings = simple_polygon(slab.outline), [simple_polygon(each) for each in slab.openings]
    except InputError as error:
        problems.add("error", "{one}: {reason}.", part, slab.outline[0], reason=error.reason)
        return None
    for opening in openings:
        if opening.intersection(whole).area < 0.5 * opening.area:
            problems.add("error", _("An opening of {one} lies outside it."), part, point_of(opening))
    area = whole.difference(shapely.union_all(openings)) if openings else whole
    gaps = shapely.distance(whole.exterior, shapely.points(shapely.get_coordinates(openings)))
    if ((gaps > 0) & (gaps < _SLIVER)).any():
        # An opening along a skew edge lies on it only to within rounding, and leaves a sliver.
        area = area.buffer(-_SLIVER, join_style="mitre").buffer(_SLIVER, join_style="mitre").simplify(_SLIVER / 10)
    if area.area < SAME_PLACE * whole.length:
        problems.add("error", _("The openings of {one} leave nothing of it."), part, point_of(whole))
        return None
    return area


def span_direction(slab: PlanSlab) -> XY | None:
    if slab.kind not in ("one_way", "ribbed"):
        return None
    if slab.span_angle is not None:
        return math.cos(math.radians(slab.span_angle)), math.sin(math.radians(slab.span_angle))
    a, b, c = map(tuple, shapely.get_coordinates(shapely.Polygon(slab.outline).minimum_rotated_rectangle)[:3].tolist())
    return min(Segment(a, b), Segment(b, c), key=lambda side: round(side.length, 6)).direction


class _Supports:
    def __init__(self, deck: Deck) -> None:
        self.lines = [
            Support(("beams", piece.girder.name), piece.line, piece.girder.width, (piece.i, piece.j), number)
            for number, piece in enumerate(deck.pieces)
        ]
        for upright, ends in zip(deck.uprights, deck.leg_ends, strict=True):
            legs = zip(upright.legs, ends, strict=True)
            self.lines += [Support(("walls", leg.name), leg.line, leg.thickness, nodes) for leg, nodes in legs]
        self.strips = shapely.STRtree([each.line.strip(each.width + 2 * SAME_PLACE, SAME_PLACE) for each in self.lines])
        self._deck, self._uprights = deck, shapely.STRtree([upright.reach for upright in deck.uprights])
        joined = (*(node for each in self.lines for node in each.nodes),)
        self._framed = {number for node in joined for number in deck.holders(node)}

    def under(self, area: BaseGeometry) -> Iterator[tuple[Support, float, float]]:
        """Each with the part of it that lies under the area or along its edge."""
        widened: dict[float, BaseGeometry] = {}
        for number in sorted(self.strips.query(area, "intersects").tolist()):
            support = self.lines[number]
            margin = support.width / 2 + SAME_PLACE
            if margin not in widened:
                widened[margin] = area.buffer(margin, join_style="mitre")
            span = support.line.span_in(widened[margin])
            # A beam that only starts at the slab's edge holds none of it.
            if span and span[1] - span[0] > min(2 * margin, 0.99 * support.line.length):
                yield support, *span

    def columns(self, area: BaseGeometry, *, framed_too: bool) -> Iterator[tuple[Support, float, float]]:
        for number in sorted(self._uprights.query(area, "intersects").tolist()):
            column, node = self._deck.uprights[number], self._deck.tops[number]
            if not column.legs and (framed_too or number not in self._framed):
                x, y = column.centre
                u, v = (_POINT / 2 * part(math.radians(column.angle)) for part in (math.cos, math.sin))
                yield Support(column.part, Segment((x - u, y - v), (x + u, y + v)), 0.0, (node, node)), 0.0, _POINT

    def free_edges(self, slab: PlanSlab) -> list[shapely.LineString]:
        ring = shapely.LinearRing(slab.outline)
        sides = shapely.linestrings(list(pairwise(ring.coords)))
        if len(set(self.strips.query(sides, "covered_by")[0])) == len(sides):
            return []
        near = [tree.geometries[tree.query(ring, "intersects")] for tree in (self.strips, self._uprights)]
        left = shapely.line_merge(ring.difference(shapely.union_all(np.concatenate(near))))
        return [edge for edge in shapely.get_parts(left) if edge.length > NEAR_MISS]

    def nearly_under(self, edges: Sequence[shapely.LineString]) -> Iterator[tuple[Support, XY, float]]:
        """Those that run just beside a free edge."""
        for corners in (shapely.get_coordinates(edge).tolist() for edge in edges):
            for side in (Segment(tuple(a), tuple(b)) for a, b in pairwise(corners)):
                middle = shapely.Point(side.middle)
                for number in self.strips.query(middle, "dwithin", NEAR_MISS).tolist():
                    support = self.lines[number]
                    if side.length > 2 * NEAR_MISS and side.is_parallel_to(support.line):
                        yield support, side.middle, abs(support.line.left(side.middle)) - support.width / 2


def _is_a_balcony(carried: Sequence[Carried]) -> bool:
    """It hangs from one line, and reaches no further than balconies do."""
    line = carried[0].support.line
    in_line = all(abs(line.left(end)) < NEAR_MISS for each in carried for end in each.support.line)
    return in_line and max(each.share.reach for each in carried) <= _LONGEST_BALCONY


def _is_cut_off(slab: PlanSlab, line: Segment) -> bool:
    """Openings take much of the slab beside a support. What is left hangs from it, and holds no balcony."""
    if not slab.openings:
        return False
    beside = shapely.Polygon(slab.outline).intersection(line.strip(2 * _BESIDE))
    return bool(sum(beside.intersection(shapely.Polygon(each)).area for each in slab.openings) > beside.area / 3)


def _across(edges: list[shapely.LineString], span: XY | None) -> list[shapely.LineString]:
    """The parts of free edges that a slab can overhang to. A one-way slab does not, to one that runs with its span."""
    if span is None:
        return edges
    corners = (pairwise((x, y) for x, y in edge.coords) for edge in edges)
    sides = (Segment(start, end) for pairs in corners for start, end in pairs if start != end)
    return [
        shapely.LineString([side.start, side.end])
        for side in sides
        if abs(side.direction[0] * span[1] - side.direction[1] * span[0]) > _WITH_THE_SPAN
    ]


def _panel(name: str, slab: PlanSlab, area: BaseGeometry, supports: _Supports, problems: Problems) -> Panel | None:
    part: PartName = ("slabs", name)
    columns = list(supports.columns(area, framed_too=slab.kind == "flat"))
    held = [*supports.under(shapely.Polygon(slab.outline)), *columns]
    lines = [Segment(support.line.at(first), support.line.at(last)) for support, first, last in held]
    span, free = None if columns else span_direction(slab), supports.free_edges(slab)
    carried, tips = [], _across(free, span)
    for share in (each for piece in shapely.get_parts(area) for each in shares_of(piece, lines, span)):
        support, first, last = held[share.support]
        overhangs = any(edge.dwithin(shapely.Point(share.farthest), SAME_PLACE) for edge in tips)
        overhangs |= _is_cut_off(slab, lines[share.support])
        carried.append(Carried(support, first, last - first, share, overhangs))
    for support, point, gap in list(supports.nearly_under(free))[:1]:
        problems.add(
            "error", _("The edge of {one} misses {other} by {gap} mm."), [part, support.part], point, gap=in_mm(gap)
        )
    if not carried:
        text = _("No beam or wall lies across the span of {one}.") if held else _("{one} rests on no beam or wall.")
        problems.add("error", text, [part], point_of(area))
        return None
    if free and not (slab.free_edges or columns or _is_a_balcony(carried)):
        text = _("{one} has {length} m of unsupported edge. Add a beam, or say that it has free edges.")
        point = shapely.get_coordinates(max(free, key=shapely.length).interpolate(0.5, normalized=True))[0]
        problems.add("doubt", text, [part], tuple(point.tolist()), length=show(sum(edge.length for edge in free), 2))
    return Panel(name=name, slab=slab, area=area, carried=carried, flat=bool(columns) or slab.kind == "flat")


def panels_of(plan: Plan, deck: Deck, problems: Problems) -> list[Panel]:
    found = {name: _area(name, slab, problems) for name, slab in plan.slabs.items()}
    areas = {name: area for name, area in found.items() if area is not None}
    names, cores = list(areas), [area.buffer(-_OVERLAP / 2, join_style="mitre") for area in areas.values()]
    for one, other in pairs_within(cores, 0.0):
        parts: list[PartName] = [("slabs", names[other]), ("slabs", names[one])]
        problems.add("error", _("{one} and {other} overlap."), parts, point_of(cores[one].intersection(cores[other])))
    supports = _Supports(deck)
    panels = (_panel(name, plan.slabs[name], areas[name], supports, problems) for name in cancellable(names))
    return [panel for panel in panels if panel]
