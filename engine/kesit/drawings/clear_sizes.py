"""Chains of dimensions through a framing plan: widths of beams and walls, clear spans, openings and overhangs."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, product

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from kesit.buildings.plans.segments import Segment
from kesit.drawings.axes import Family
from kesit.drawings.room import Room
from kesit.drawings.storey_plans import StoreyPlan

_SHARES = (0.25, 0.75, 0.33, 0.67, 0.18, 0.82)  # Of a bay or an edge: where a chain may cross it
_BAND = 7.0  # mm on paper, that a chain takes with its texts
_SAME = 10.0  # mm
_SHORTEST_EDGE = 500.0  # mm


def _square_edges(family: Family, edges: BaseGeometry) -> Iterator[tuple[float, float, float]]:
    """Those square to the family's axes: how far along each lies, and from where to where aside."""
    for part in shapely.get_parts(edges):
        for start, end in pairwise(map(tuple, shapely.get_coordinates(part).tolist())):
            along, (low, high) = family.base.along(start), sorted(map(family.base.left, (start, end)))
            if abs(along - family.base.along(end)) < 1 and high - low > _SHORTEST_EDGE:
                yield along, low, high


def draw_clear_sizes(room: Room, family: Family, plan: StoreyPlan) -> None:
    """One chain through the whole plan, and a short one to each edge that it missed."""
    draft, joined = (
        room.draft,
        shapely.union_all([each.outline.buffer(0.5, join_style="mitre") for each in plan.figures]),
    )
    members, band = joined.buffer(-0.5, join_style="mitre"), room.draft.paper(_BAND)
    edges = shapely.union(members.boundary, shapely.union(members, plan.slabs or members).boundary)
    square, known = sorted(_square_edges(family, shapely.line_merge(edges))), list[float]()

    def crossings(aside: float) -> list[float]:
        cut = Segment(family.at(family.first - 1, aside), family.at(family.last + 1, aside))
        places = np.sort(shapely.get_coordinates(edges.intersection(cut.line)) @ family.base.direction).tolist()
        return [at for before, at in pairwise([-math.inf, *places]) if at - before > _SAME]

    def strip(places: Sequence[float], aside: float) -> shapely.Polygon:
        return Segment(family.at(places[0], aside), family.at(places[-1], aside)).strip(band)

    def draw(places: Sequence[float], aside: float) -> None:
        before = len(draft.marks)
        draft.chain([family.at(along, aside) for along in places], 0.01)
        room.take_marks(draft.marks[before:])
        known.extend(places)

    def is_square(places: Sequence[float]) -> bool:
        """Sizes across skew beams tell nothing."""
        return 2 * sum(any(abs(at - edge[0]) < _SAME for edge in square) for at in places) > max(len(places), 2)

    def worth(chain: tuple[list[float], float]) -> float:
        """The longest is best, unless it runs along a beam or a wall."""
        return round(chain[0][-1] - chain[0][0] - 4 * strip(*chain).intersection(members).area / band, -2)

    asides = (low + share * (high - low) for (low, high), share in product(pairwise(family.asides), _SHARES))
    chains = [(places, aside) for aside in asides if is_square(places := crossings(aside))]
    if not (chains := [each for each in chains if not room.covers_text(strip(*each))]):
        return
    draw(*max(chains, key=worth))
    columns = shapely.union_all([each.outline for each in plan.uprights if each.kind == "column"])
    for along, low, high in square:
        is_known = any(abs(along - at) < _SAME for at in known)
        if is_known or columns.dwithin(shapely.Point(family.at(along, (low + high) / 2)), _SAME):
            continue
        for aside in (low + share * (high - low) for share in _SHARES):
            places = crossings(aside)
            anchors = [at for at in places if any(abs(at - each) < _SAME for each in known)]
            first = max((at for at in anchors if at < along), default=along - _SAME)
            last = min((at for at in anchors if at > along), default=along + _SAME)
            links = [at for at in places if first <= at <= last]
            if len(links) > 1 and not room.covers_text(strip(links, aside)):
                draw(links, aside)
                break
