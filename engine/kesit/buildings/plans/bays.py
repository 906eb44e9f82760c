"""Slabs from the beams and walls round them: bays, balconies, openings and cores."""

import math
from typing import Literal

import shapely
from shapely.geometry.base import BaseGeometry
from shapely.ops import split

from kesit.buildings.plans import edits, flat
from kesit.buildings.plans.building import Place, Plan, PlanBeam, PlanSlab, PlanWall
from kesit.buildings.plans.edits import Part, line_of
from kesit.buildings.plans.flat import ON, Line
from kesit.core.errors import InputError
from kesit.core.i18n import _

Corners = tuple[Place, ...]
OpenSide = Literal["bottom", "right", "top", "left"]
SIDES: tuple[OpenSide, ...] = ("bottom", "right", "top", "left")
_GRAIN = 1e-6
_LEAST_AREA = 0.01  # m²


def _corners(ring: shapely.LinearRing) -> Corners:
    """Anticlockwise from the lowest, without the points along a side."""
    points = [flat.tidy(x, y) for x, y in ring.coords[:-1]]
    points = [at for at, following in flat.sides(tuple(points)) if math.dist(at, following) > ON]
    points = points if ring.is_ccw else points[::-1]
    triples = zip([points[-1], *points[:-1]], points, [*points[1:], points[0]], strict=True)
    kept = [at for before, at, after in triples if abs(flat.aside((before, after), at)) > ON / 4]
    first = kept.index(min(kept, key=lambda at: (at[1], at[0]))) if kept else 0
    return (*kept[first:], *kept[:first])


def _area(corners: Corners) -> shapely.Polygon:
    area = shapely.Polygon(corners)
    if not area.is_valid or area.area < _LEAST_AREA:
        raise InputError(_("the outline must enclose an area, and must not cross itself"))
    return area


def _surface(slab: PlanSlab) -> BaseGeometry:
    surface = shapely.make_valid(shapely.Polygon(slab.outline))
    for opening in slab.openings:
        surface = surface.difference(shapely.make_valid(shapely.Polygon(opening)))
    return surface


def _slabs_like(slab: PlanSlab, surface: BaseGeometry) -> list[PlanSlab]:
    """One for each piece of the surface, the largest first."""
    pieces = [each for each in shapely.get_parts(surface) if each.area >= _LEAST_AREA]
    return [
        slab.replace(outline=_corners(piece.exterior), openings=[_corners(ring) for ring in piece.interiors])
        for piece in sorted(pieces, key=lambda piece: -piece.area)
    ]


def _with_pieces(plan: Plan, pieces: dict[str, list[PlanSlab]]) -> Plan:
    further = [slab for slabs in pieces.values() for slab in slabs[1:]]
    plan = edits.with_parts(plan, {Part("slabs", name): slabs[0] for name, slabs in pieces.items() if slabs})
    plan = edits.with_new(plan, further)[0]
    return edits.without(plan, [Part("slabs", name) for name, slabs in pieces.items() if not slabs])


def _slabs_near(plan: Plan, shape: BaseGeometry) -> dict[str, PlanSlab]:
    return {
        name: each for name, each in plan.slabs.items() if shapely.MultiPoint(each.outline).envelope.intersects(shape)
    }


def _overlong(line: Line) -> shapely.LineString:
    """So that it surely crosses a skew line on which it ends."""
    ahead = flat.direction(line)
    return shapely.LineString([flat.shifted(line[0], ahead, -ON), flat.shifted(line[1], ahead, ON)])


def carrying_lines(plan: Plan) -> list[Line]:
    return [line_of(part) for parts in (plan.beams.values(), plan.walls.values()) for part in parts]


def bays_of(plan: Plan) -> list[shapely.Polygon]:
    """The areas that beams and walls enclose."""
    lines = carrying_lines(plan)
    ends = shapely.MultiPoint([end for line in lines for end in line])
    crossed = (
        shapely.snap(shapely.MultiLineString(lines), ends, ON) if len(lines) < 2000 else shapely.linestrings(lines)
    )
    return list(shapely.get_parts(shapely.polygonize([shapely.union_all(crossed, grid_size=_GRAIN)])))


def rectangular_bay(plan: Plan, point: Place) -> Line | None:
    """Opposite corners of the bay round the point, if it is a rectangle along X and Y."""
    spot = shapely.Point(point)
    bay = next((each for each in bays_of(plan) if each.contains(spot)), None)
    if bay is None or bay.envelope.area - bay.area > _LEAST_AREA:
        return None
    left, bottom, right, top = bay.bounds
    return flat.tidy(left, bottom), flat.tidy(right, top)


def with_slab(plan: Plan, like: PlanSlab, outline: Corners) -> tuple[Plan, list[Part]]:
    area = _area(outline)
    for other in _slabs_near(plan, area).values():
        if _surface(other).intersection(area).area > _LEAST_AREA:
            raise InputError(_("a slab is there already"))
    return edits.with_new(plan, [like.replace(outline=outline, openings=())])


def with_slab_in_bay(plan: Plan, like: PlanSlab, point: Place) -> tuple[Plan, list[Part]]:
    """An area that other beams or walls enclose within the bay becomes an opening."""
    spot = shapely.Point(point)
    bay = next((each for each in bays_of(plan) if each.contains(spot)), None)
    if bay is None:
        raise InputError(_("no beams or walls enclose this point"))
    for other in _slabs_near(plan, bay).values():
        if _surface(other).intersection(bay).area > _LEAST_AREA:
            raise InputError(_("a slab is there already"))
    return edits.with_new(plan, _slabs_like(like, bay))


def _halves(slab: PlanSlab, knife: shapely.LineString) -> list[PlanSlab]:
    whole, halves = shapely.Polygon(slab.outline), []
    for half in _slabs_like(slab, split(whole, knife)) if whole.is_valid else ():
        cuts = [shapely.make_valid(shapely.Polygon(each)).intersection(_surface(half)) for each in slab.openings]
        halves.append(half.replace(openings=[piece.outline for cut in cuts for piece in _slabs_like(slab, cut)]))
    return [half for half in halves if _surface(half).area >= _LEAST_AREA]


def divided(plan: Plan, line: Line) -> Plan:
    """With each slab that a new beam or wall crosses from edge to edge cut in two."""
    knife = _overlong(line)
    pieces = {name: _halves(slab, knife) for name, slab in _slabs_near(plan, knife).items()}
    return _with_pieces(plan, {name: slabs for name, slabs in pieces.items() if len(slabs) > 1})


def with_opening(plan: Plan, outline: Corners) -> Plan:
    """In every slab that it touches. One that it covers goes."""
    area, changed = _area(outline), {}
    for name, slab in _slabs_near(plan, area).items():
        surface = _surface(slab)
        cut = surface.intersection(area, grid_size=_GRAIN)
        if cut.area >= _LEAST_AREA:
            openings = (*slab.openings, *(piece.outline for piece in _slabs_like(slab, cut)))
            changed[name] = [slab.replace(openings=openings)] if surface.area - cut.area >= _LEAST_AREA else []
    if not changed:
        raise InputError(_("there is no slab here"))
    return _with_pieces(plan, changed)


def without_opening(plan: Plan, point: Place) -> Plan | None:
    """None if the point is in no opening."""
    spot = shapely.Point(point)
    for name, slab in _slabs_near(plan, spot).items():
        kept = tuple(opening for opening in slab.openings if not shapely.Polygon(opening).contains(spot))
        if kept != slab.openings:
            return edits.with_parts(plan, {Part("slabs", name): slab.replace(openings=kept)})
    return None


def with_core(
    plan: Plan, corners: Line, wall: PlanWall, open_side: OpenSide | None, beam: PlanBeam | None
) -> tuple[Plan, list[Part]]:
    """Walls like `wall` round a rectangle that has no slab. A beam like `beam` spans its open side, if none does."""
    outline, legs = flat.rectangle(*corners), []
    area, by_side = _area(outline), dict(zip(SIDES, flat.sides(outline), strict=True))
    for side, (start, end) in by_side.items():
        if side != open_side:
            plan, new = edits.with_wall(plan, wall.replace(start=start, end=end))
            legs += new
    if open_side and beam:
        start, end = by_side[open_side]
        plan = edits.with_beam(plan, beam.replace(start=start, end=end), replacing=False)[0]
    if any(_surface(slab).intersection(area).area >= _LEAST_AREA for slab in _slabs_near(plan, area).values()):
        plan = with_opening(plan, outline)
    return plan, legs


def outward(plan: Plan, edge: Line, towards: Place) -> Line:
    """The edge, turned so that the side without a slab is on its left; failing that, the side of `towards`."""
    middle = flat.shifted(edge[0], flat.between(*edge), 0.5)
    probes = [shapely.Point(flat.shifted(middle, flat.normal(edge), side * edits.SHORTEST)) for side in (1, -1)]
    left, right = (any(_surface(each).contains(at) for each in _slabs_near(plan, at).values()) for at in probes)
    if left and right:
        raise InputError(_("there are slabs on both sides of this edge"))
    is_left = right if left != right else flat.aside(edge, towards) >= 0
    return edge if is_left else (edge[1], edge[0])


def balcony_outline(edge: Line, depth: float) -> Corners:
    """To the left of the edge."""
    start, end = edge
    return start, end, flat.shifted(end, flat.normal(edge), depth), flat.shifted(start, flat.normal(edge), depth)


def with_balcony(plan: Plan, like: PlanSlab, edge: Line, depth: float) -> tuple[Plan, list[Part]]:
    if not edits.SHORTEST <= depth <= 10:
        raise InputError(_("a balcony's depth is in m, from 0.05 to 10"))
    return with_slab(plan, like.replace(free_edges=True), balcony_outline(edge, depth))
