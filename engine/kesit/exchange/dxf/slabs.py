"""Slabs in the bays that a drawing's beams and walls close. In m."""

import math
from collections.abc import Sequence
from itertools import combinations, pairwise

import shapely
from shapely.geometry.base import BaseGeometry

from kesit.buildings.plans import flat
from kesit.buildings.plans.building import MAX_CORNERS, PlanSlab
from kesit.buildings.plans.segments import SAME_PLACE, XY, Segment, pairs_within, point_of
from kesit.core.groups import groups_of
from kesit.core.i18n import N_
from kesit.core.progress import cancellable
from kesit.exchange.dxf.columns import Column
from kesit.exchange.dxf.drawing import Account, Figure
from kesit.exchange.dxf.strips import SLIP

_GRAIN = 1e-6
_HALF_A_MEMBER = 0.2  # An area that is nowhere further from its edge lies within the members round it.
_MOST_OPENINGS = 50


def _edges(lines: Sequence[Segment], columns: Sequence[Column]) -> list[shapely.LineString]:
    """Members that meet in a column off its centre are carried on until they cross, or else are linked there."""
    tree, edges = shapely.STRtree([column.area for column in columns]), []
    meeting: dict[int, list[tuple[int, XY]]] = {}
    for number, line in enumerate(cancellable(lines)):
        alongs = [-SAME_PLACE, line.length + SAME_PLACE]
        for end in line:
            for held in tree.query(shapely.Point(end), "dwithin", SAME_PLACE).tolist():
                area = columns[held].area
                longer = Segment(line.at(-area.length), line.at(line.length + area.length))
                alongs += [along - area.length for along in longer.span_in(area) or ()]
                meeting.setdefault(held, []).append((number, end))
        edges.append(shapely.LineString([line.at(min(alongs)), line.at(max(alongs))]))
    ends = [(number, end) for number, line in enumerate(lines) for end in line]
    near = pairs_within([shapely.Point(end) for _number, end in ends], _HALF_A_MEMBER)
    pairs = [(ends[a], ends[b]) for a, b in near] + [pair for own in meeting.values() for pair in combinations(own, 2)]
    for (one, start), (other, end) in pairs:
        if start != end and not edges[one].crosses(edges[other]):
            link = Segment(start, end)
            edges.append(shapely.LineString([link.at(-1e-4), link.at(link.length + 1e-4)]))
    return edges


def _corners(ring: shapely.LinearRing) -> list[XY]:
    points = shapely.get_coordinates(shapely.Polygon(ring).normalize().simplify(1e-3))[::-1].tolist()
    return [flat.tidy(*a) for a, b in pairwise(points) if math.dist(a, b) > 1e-3]


def _openings(figures: Sequence[Figure]) -> list[tuple[str, BaseGeometry]]:
    """A closed outline is one. So is the area that lines which touch span, such as the two of a cross."""
    found: list[tuple[str, BaseGeometry]] = []
    shapes = [figure.shape for figure in figures]
    for group in groups_of(len(figures), pairs_within(shapes, SLIP)):
        closed = [shapely.Polygon(figures[n].points).buffer(0) for n in group if figures[n].closed]
        area = shapely.union_all(closed) if closed else shapely.union_all([shapes[n] for n in group]).convex_hull
        found.append((figures[group[0]].layer, area))
    return found


def slabs_in_bays(
    lines: Sequence[Segment], columns: Sequence[Column], voids: Sequence[Figure], like: PlanSlab, account: Account
) -> list[PlanSlab]:
    bays = shapely.get_parts(shapely.polygonize([shapely.union_all(_edges(lines, columns), grid_size=_GRAIN)]))
    openings, slabs, used = _openings(voids), [], set[int]()
    tree = shapely.STRtree([area for _layer, area in openings])
    for bay in cancellable(sorted(bays, key=lambda bay: (round(bay.centroid.y, 1), bay.centroid.x))):
        if bay.buffer(-_HALF_A_MEMBER).is_empty:
            continue
        cuts = {n: openings[n][1].intersection(bay) for n in tree.query(bay, "intersects").tolist()}
        cuts = {n: cut for n, cut in cuts.items() if cut.area > 0.01}
        used |= cuts.keys()
        if cuts and bay.difference(shapely.union_all(list(cuts.values()))).buffer(-_HALF_A_MEMBER).is_empty:
            continue
        holes = [part.exterior for cut in cuts.values() for part in shapely.get_parts(cut) if part.area > 0.01]
        loops = [_corners(ring) for ring in (bay.exterior, *bay.interiors, *holes)]
        if not all(3 <= len(loop) <= MAX_CORNERS for loop in loops) or len(loops) > _MOST_OPENINGS:
            account.leave_out(N_("Bays with too many corners or openings for a slab"), "", point_of(bay))
        else:
            slabs.append(like.replace(outline=loops[0], openings=loops[1:]))
    for number, (layer, area) in enumerate(openings):
        if number in used:
            account.add("read", N_("Openings in slabs"), layer)
        else:
            account.leave_out(N_("Openings that lie in no bay, or have no area"), layer, point_of(area))
    text = N_("Slabs fill the closed bays only. Add the balconies, and delete those in stairs and shafts")
    account.add("remark", text, count=len(slabs))
    return slabs
