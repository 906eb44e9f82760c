"""The areas that figures enclose, whether each is closed by itself or loose lines and arcs close it together."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from kesit.buildings.plans.segments import pairs_within
from kesit.core.groups import joined_groups
from kesit.exchange.dxf.drawing import Figure


class Loop(NamedTuple):
    layer: str
    area: shapely.Polygon
    diameter: float = 0.0
    """If it is a circle."""


def _mended(figures: Sequence[Figure], gap: float) -> list[shapely.LineString]:
    """Ends that nearly meet do, and each end runs on a little, so as to cross a line that it stops short of."""
    ends = np.array([figure.points[[0, -1]] for figure in figures]).reshape(-1, 2)
    places, which = np.unique(ends, axis=0, return_inverse=True)
    ends = places[joined_groups(len(places), pairs_within([shapely.Point(at) for at in places], gap))][which.ravel()]
    lines = []
    for figure, (first, last) in zip(figures, ends.reshape(-1, 2, 2), strict=True):
        points = np.vstack([first, figure.points[1:-1], last])
        tips = [a + (a - b) * gap / max(math.dist(a, b), gap) for a, b in ((first, points[1]), (last, points[-2]))]
        lines.append(shapely.LineString([tips[0], *points, tips[1]]))
    return lines


def _loose_loops(figures: Sequence[Figure], gap: float) -> list[shapely.Polygon]:
    """Faces that touch are one area, as in a column that is drawn with its diagonals."""
    faces = shapely.get_parts(shapely.polygonize([shapely.union_all(_mended(figures, gap), grid_size=gap / 1e4)]))
    rings = {}
    for face in faces:
        rings.update({ring.normalize().wkb: shapely.Polygon(ring) for ring in face.interiors})
    # A face within another's hole is an area of its own, and is found again as that hole.
    inner = shapely.union_all(list(rings.values()))
    outer = [shapely.Polygon(each.exterior) for each in faces if not inner.contains(each.representative_point())]
    areas = [*shapely.get_parts(shapely.union_all(outer)), *rings.values()]
    return [shapely.Polygon(each.exterior.simplify(gap / 50)) for each in areas if each.area > gap**2]


def loops_of(figures: Sequence[Figure], gap: float) -> tuple[list[Loop], list[Figure]]:
    """The loops, the largest first, and the figures that are part of none. `gap` is the widest that is closed."""
    loops, loose, rest = [], dict[str, list[Figure]](), []
    for figure in figures:
        if figure.closed and (area := shapely.Polygon(figure.points)).is_valid and area.area > 0:
            loops.append(Loop(figure.layer, shapely.get_parts(area.simplify(gap / 1e3))[0], figure.diameter))
        elif len(figure.points) > 1 and not figure.closed and gap > 0:
            loose.setdefault(figure.layer, []).append(figure)
        else:
            rest.append(figure)
    for layer, own in loose.items():
        areas = _loose_loops(own, gap)
        loops += [Loop(layer, area) for area in areas]
        edges = shapely.union_all([area.exterior.buffer(2 * gap) for area in areas])
        shapely.prepare(edges)
        rest += [each for each in own if not edges.covers(each.shape)]
    return sorted(loops, key=lambda loop: -loop.area.area), rest
