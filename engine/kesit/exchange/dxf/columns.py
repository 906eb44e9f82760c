"""Columns from outlines, circles and points. In m, but sections in mm."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import shapely
from shapely import affinity

from kesit.buildings.connections import WALL_RATIO
from kesit.buildings.plans.segments import XY, Segment, point_of
from kesit.core.i18n import N_
from kesit.core.progress import cancellable
from kesit.exchange.dxf.drawing import Account, Figure
from kesit.exchange.dxf.loops import Loop, loops_of
from kesit.exchange.dxf.section import shape_about
from kesit.exchange.dxf.strips import SLIP
from kesit.sections.shapes import Circle, Polygon, Rectangle, overall_size

_THINNEST, _THICKEST = 0.1475, 3.0
_LEAST_SHAFT, _THICKEST_CORE = 0.8, 0.61
_TWICE = N_("Objects drawn twice, or within a member")


class Column(NamedTuple):
    area: shapely.Polygon
    shape: Rectangle | Circle | Polygon
    centre: XY
    angle: float = 0.0
    crossing: XY | None = None
    """Of the axes on which it stands."""


def _in_mm(length: float) -> int:
    return 5 * round(200 * length)


def _sides(area: shapely.Polygon) -> list[Segment]:
    """Of the least rectangle round it: the short one, and the long one."""
    a, b, c = map(tuple, shapely.get_coordinates(area.minimum_rotated_rectangle)[:3].tolist())
    return sorted((Segment(a, b), Segment(b, c)), key=lambda side: side.length)


def _plain_column(shape: Rectangle | Circle, centre: XY, angle: float = 0.0) -> Column:
    (x, y), (b, h) = centre, overall_size(shape)
    if isinstance(shape, Circle):
        return Column(shapely.Point(centre).buffer(b / 2e3), shape, centre)
    area = shapely.box(x - h / 2e3, y - b / 2e3, x + h / 2e3, y + b / 2e3)
    return Column(affinity.rotate(area, angle), shape, centre, angle)


def _column(loop: Loop) -> Column:
    (short, long), centre = _sides(loop.area), (loop.area.centroid.x, loop.area.centroid.y)
    if loop.diameter:
        return _plain_column(Circle(diameter=_in_mm(loop.diameter)), centre)
    if loop.area.area < 0.95 * short.length * long.length:
        # At 90° a section's x and y are the plan's.
        in_mm = shapely.transform(loop.area, lambda points: (points - centre) * 1e3)
        return Column(loop.area, shape_about(in_mm, (0.0, 0.0)), centre, 90.0)
    shape = Rectangle(b=_in_mm(short.length), h=_in_mm(long.length))
    angle = math.degrees(math.atan2(*long.direction[::-1]))
    angle = 90.0 * round(angle / 90) if abs(angle - 90 * round(angle / 90)) < 1 else round(angle, 2)
    return _plain_column(shape, centre, angle % (90 if shape.b == shape.h else 180))


def _is_wall(area: shapely.Polygon) -> bool:
    """By its proportions, as if it were one straight leg with the same area and perimeter."""
    half = area.length / 2
    thickness = (half - math.sqrt(max(half**2 - 4 * area.area, 0.0))) / 2
    return _sides(area)[1].length >= WALL_RATIO * thickness - SLIP / 3


def _cores(loops: Sequence[Loop]) -> list[Loop]:
    """The outer and the inner faces of closed walls, which would otherwise pass for one solid column."""
    wide = [each for each in loops if _sides(each.area)[0].length > _LEAST_SHAFT]
    found: dict[int, Loop] = {}
    tree = shapely.STRtree([each.area for each in wide])
    for number, outer in enumerate(cancellable(wide)):
        for inner in tree.query(outer.area, "contains_properly").tolist():
            if _THINNEST <= outer.area.exterior.distance(wide[inner].area) <= _THICKEST_CORE:
                found |= {number: outer, inner: wide[inner]}
    return list(found.values())


def _outermost(loops: Sequence[Loop], account: Account) -> list[Loop]:
    tree, kept = shapely.STRtree([loop.area for loop in loops]), dict[int, Loop]()
    for number, loop in enumerate(cancellable(loops)):
        around = (kept[each].area for each in tree.query(loop.area).tolist() if each in kept)
        if any(each.intersection(loop.area).area > 0.9 * loop.area.area for each in around):
            account.add("not_needed", _TWICE, loop.layer)
        else:
            kept[number] = loop
    return list(kept.values())


def columns_from(
    figures: Sequence[Figure], usual: Rectangle | Circle, account: Account
) -> tuple[list[Column], list[Figure]]:
    """The columns, and the outlines that are walls by their proportions. A point gets the `usual` section."""
    loops, rest = loops_of(figures, SLIP / 2)
    cores = _cores(loops)
    loops = [each for each in loops if not any(each is core for core in cores)]
    unfit = N_("Outlines that are too small or too large for a column")
    for loop in (each for each in loops if not _is_wall(each.area) and _sides(each.area)[0].length > _THICKEST):
        account.leave_out(unfit, loop.layer, point_of(loop.area.exterior))
    loops = [each for each in loops if _is_wall(each.area) or _sides(each.area)[0].length <= _THICKEST]
    columns, walls, areas = [], list(cores), []
    for loop in _outermost(loops, account):
        if _sides(loop.area)[0].length < _THINNEST:
            account.leave_out(unfit, loop.layer, point_of(loop.area))
            continue
        areas.append(loop.area)
        if _is_wall(loop.area):
            walls.append(loop)
        else:
            columns.append(_column(loop))
    taken, places = shapely.union_all(areas).buffer(SLIP, join_style="mitre"), set()
    shapely.prepare(taken)
    for figure in rest:
        place = round(figure.centre[0], 2), round(figure.centre[1], 2)
        if taken.covers(figure.shape) or place in places:
            account.add("not_needed", _TWICE, figure.layer)
        elif len(figure.points) == 1:
            places.add(place)
            columns.append(_plain_column(usual, figure.centre))
            account.add("approximated", N_("Columns drawn as points, given the size that you entered"), figure.layer)
        else:
            account.leave_out(N_("Lines that close no column"), figure.layer, figure.centre)
    for wall in walls:
        account.add("read", N_("Outlines among the columns that are walls by their proportions"), wall.layer)
    return columns, [Figure(wall.layer, shapely.get_coordinates(wall.area)) for wall in walls]


def on_axes(columns: Sequence[Column], axes: Sequence[Segment]) -> list[Column]:
    """Each with the crossing within it that is nearest to its centre."""
    tree, found = shapely.STRtree([axis.line for axis in axes]), []
    for column in columns:
        near = [axes[number] for number in sorted(tree.query(column.area, "dwithin", SLIP).tolist())[:20]]
        crossings = [a.at(along) for a in near for b in near if (along := a.crossing(b)) is not None]
        within = [
            (math.dist(at, column.centre), at) for at in crossings if column.area.dwithin(shapely.Point(at), 1e-3)
        ]
        found.append(column._replace(crossing=min(within)[1]) if within else column)
    return found
