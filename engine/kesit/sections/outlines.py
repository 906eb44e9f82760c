"""Shapes as checked Shapely polygons, for questions of validity, containment and offset."""

import re
from collections.abc import Sequence

import numpy as np
import shapely

from kesit.core.errors import InputError, inside
from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.sections.shapes import Circle, Rectangle, Shape, Vertices


def point_text(x: float, y: float) -> str:
    return f"({show(x)}; {show(y)})"


def simple_polygon(vertices: Vertices) -> shapely.Polygon:
    polygon = shapely.Polygon(vertices)
    if polygon.convex_hull.area <= 1e-9 * polygon.length**2:
        raise InputError(_("the vertices enclose no area"))
    if not polygon.is_valid:
        place = re.search(r"\[(\S+) (\S+)\]", shapely.is_valid_reason(polygon) or "")
        x, y = map(float, place.groups()) if place else vertices[0]
        raise InputError(_("the outline crosses or touches itself at {point}").format(point=point_text(x, y)))
    return polygon


def is_sound_rectangle(shape: Shape) -> bool:
    """It can have none of the faults that `polygon_of` looks for."""
    return isinstance(shape, Rectangle) and 1e-6 < shape.b / shape.h < 1e6


def polygon_of(shape: Shape) -> shapely.Polygon:
    """The concrete; a circle becomes a 256-gon, which serves for drawing and fit but not for forces."""
    if isinstance(shape, Circle):
        return shapely.Point(0, 0).buffer(shape.diameter / 2, quad_segs=64)
    if is_sound_rectangle(shape):
        return shapely.Polygon(shape.loops()[0])
    shape.check()
    outline, *holes = shape.loops()
    with inside("outline"):
        solid = simple_polygon(outline)
    if not holes:
        return solid
    cut: list[shapely.Polygon] = []
    for index, vertices in enumerate(holes):
        with inside("holes", index):
            hole = simple_polygon(vertices)
            if not shapely.contains_properly(solid, hole):
                raise InputError(_("the hole must lie wholly inside the outline"))
            if cut and shapely.intersects(cut, hole).any():
                raise InputError(_("the hole meets another hole"))
        cut.append(hole)
    return shapely.Polygon(outline, holes)


def inset(polygon: shapely.Polygon, distance: float) -> list[shapely.Polygon]:
    """What is left when every face moves in by `distance`, with sharp corners."""
    left = polygon.buffer(-distance, join_style="mitre")
    if left.is_empty:
        raise InputError(_("leaves no room inside the concrete"), "to_centre")
    return list(shapely.get_parts(left))


def oriented_loops(polygons: Sequence[shapely.Polygon]) -> list[Array]:
    """Vertices, without the closing one: outlines anticlockwise, holes clockwise."""
    loops = []
    for polygon in polygons:
        rings = shapely.get_rings(polygon) if shapely.get_num_interior_rings(polygon) else [polygon.exterior]
        for index, ring in enumerate(rings):
            vertices = np.asarray(shapely.get_coordinates(ring))[:-1]
            loops.append(vertices if ring.is_ccw == (index == 0) else vertices[::-1])
    return loops
