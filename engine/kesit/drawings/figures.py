"""Columns, walls and beams on a plan, and their names."""

import math
from collections.abc import Callable, Iterable, Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from kesit.core.i18n import _
from kesit.core.names import some_names
from kesit.core.numbers import show
from kesit.drawings import layers
from kesit.drawings.draft import Draft
from kesit.drawings.room import Room, Tag
from kesit.drawings.storey_plans import Figure, StoreyPlan, polygons_of
from kesit.sheets.drawing import Layer

LAYERS = {"column": layers.COLUMN, "wall": layers.WALL, "beam": layers.BEAM}
_A0 = 1100.0, 700.0  # mm; what a plan may take of the largest sheet
_AROUND = 90.0  # mm on paper, for the axes and the notes


def level_text(level: float) -> str:
    return ("±" if abs(level) < 0.005 else "+" if level > 0 else "") + show(level, 2)


def covered_by(plans: Iterable[StoreyPlan]) -> BaseGeometry:
    shapes = [shape for plan in plans for shape in (*(each.outline for each in plan.figures), plan.slabs) if shape]
    return shapely.GeometryCollection(shapes)


def plan_scale(covered: BaseGeometry) -> float:
    """1:50, unless that would not fit the largest sheet."""
    left, bottom, right, top = covered.bounds
    least = max((right - left) / (_A0[0] - _AROUND), (top - bottom) / (_A0[1] - _AROUND))
    return next((scale for scale in (50, 100, 200) if scale >= least), 500)


def draw_area(draft: Draft, layer: Layer, area: BaseGeometry, fill: str | None = None) -> None:
    for polygon in polygons_of(area):
        centre = polygon.centroid
        if not polygon.interiors and polygon.area > 0.997 * polygon.length**2 / (4 * math.pi):
            draft.disc(layer, (centre.x, centre.y), math.dist(centre.coords[0], polygon.exterior.coords[0]), fill)
            continue
        if fill and polygon.interiors:
            # A fill has no holes, so that of a closed core is made of triangles, whose edges are not drawn apart.
            for triangle in shapely.get_parts(shapely.constrained_delaunay_triangles(polygon)):
                draft.outline(Layer(layers.FILL, fill, 0.13), triangle.exterior.coords[:-1], fill)
        for ring in (polygon.exterior, *polygon.interiors):
            draft.outline(layer, ring.coords[:-1], None if polygon.interiors else fill)


def draw_names(room: Room, figures: Sequence[Figure], tags: Callable[[Figure], Sequence[Tag]]) -> None:
    """`tags` are the ways to write a name, the best first. Leaders come last, so they take no better place."""
    columns_first = sorted(figures, key=lambda each: (each.kind == "beam", bool(each.lines), round(each.outline.area)))
    for figure in [each for each in columns_first if not room.name(tags(each), each.outline, each.lines, each.angle)]:
        room.lead(tags(figure)[-1], figure.outline)


def draw_free_edges(room: Room, layer: Layer, plan: StoreyPlan) -> None:
    """Those of its slabs that lie on no beam or wall."""
    edges = shapely.union_all([each.boundary for each in polygons_of(plan.slabs or shapely.Polygon())])
    members = shapely.union_all([each.outline for each in plan.figures]).buffer(2, join_style="mitre")
    for edge in shapely.get_parts(shapely.line_merge(edges.difference(members))):
        room.draft.line(layer, *edge.coords)
        room.take(edge, thin=True)


def left_out_note(room: Room, most: int = 12) -> list[str]:
    text = _("No room for these names: {names}.")
    return [text.format(names=some_names(room.left_out, most))] if room.left_out else []
