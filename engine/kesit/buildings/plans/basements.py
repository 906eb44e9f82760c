"""The plan of a new basement, from that of the storey over it."""

import shapely

from kesit.buildings.plans import bays, edits
from kesit.buildings.plans.building import Plan, PlanWall
from kesit.buildings.plans.edits import Part

_NEAR = 0.05  # m


def without_overhangs(plan: Plan) -> Plan:
    """Without the slabs and beams that lie outside its columns and walls, where there is soil."""
    places = [column.at for column in plan.columns.values()]
    places += [end for wall in plan.walls.values() for end in edits.line_of(wall)]
    hull = shapely.MultiPoint(places).convex_hull
    if not hull.area:
        return plan
    inside = hull.buffer(_NEAR)
    middles = {Part("beams", name): shapely.LineString(edits.line_of(b)).centroid for name, b in plan.beams.items()}
    middles |= {Part("slabs", name): shapely.Polygon(s.outline).point_on_surface() for name, s in plan.slabs.items()}
    return edits.without(plan, [part for part, middle in middles.items() if not inside.contains(middle)])


def with_outer_walls(plan: Plan, like: PlanWall) -> Plan:
    """A wall takes the place of each beam round the edge. The walls that go on upwards stay as they are."""
    floors = shapely.get_parts(shapely.union_all(bays.bays_of(plan)))
    edge = shapely.union_all(shapely.get_exterior_ring(floors)).buffer(_NEAR)
    for beam in plan.beams.values():
        if edge.contains(shapely.LineString(edits.line_of(beam))):
            plan = edits.with_wall(plan, like.replace(start=beam.start, end=beam.end), in_basement=True)[0]
    return plan
