"""Changes to a section that keep as much of it as they can."""

import math

import numpy as np

from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.sections.bars import AlongFaces, BarGroup, Perimeter, Points, Ring, Row, WallBars
from kesit.sections.cage import given_core_polygons
from kesit.sections.geometry import lay_out
from kesit.sections.outlines import oriented_loops
from kesit.sections.section import Section
from kesit.sections.shapes import Circle, Polygon, Rectangle, Shape, Wall, bounds, overall_size

_USUAL_DIAMETER, _USUAL_TO_CENTRE = 16.0, 45.0
_CIRCLE_SIDES = 24


def _loops(shape: Shape) -> list[list[tuple[float, float]]]:
    if isinstance(shape, Circle):
        turns, radius = np.linspace(0, 2 * np.pi, _CIRCLE_SIDES, endpoint=False), shape.diameter / 2
        return [[(round(radius * math.cos(turn), 1), round(radius * math.sin(turn), 1)) for turn in turns]]
    return [list(loop) for loop in shape.loops()]


def vertex_handles(shape: Shape) -> list[tuple[float, float]]:
    """The points by which a shape can be dragged."""
    return [(shape.diameter / 2, 0.0)] if isinstance(shape, Circle) else [v for loop in _loops(shape) for v in loop]


def as_points(group: BarGroup, shape: Shape) -> list[Points]:
    """The same bars placed one by one, in a group for each diameter."""
    bars = group.place(shape)
    return [
        Points(diameter=size, at=tuple((round(float(x), 3), round(float(y), 3)) for x, y, d in bars if d == size))
        for size in dict.fromkeys(bar.diameter for bar in bars)
    ]


def with_bar_moved(section: Section, index: int, x: float, y: float) -> Section:
    """The bar's pattern becomes bars placed one by one."""
    for number, group in enumerate(section.bars):
        bars = group.place(section.shape)
        if index >= len(bars):
            index -= len(bars)
            continue
        size, groups = bars[index].diameter, []
        place = sum(bar.diameter == size for bar in bars[:index])
        for points in as_points(group, section.shape):
            at = (*points.at[:place], (x, y), *points.at[place + 1 :]) if points.diameter == size else points.at
            groups.append(points.replace(at=at))
        return section.replace(bars=(*section.bars[:number], *groups, *section.bars[number + 1 :]))
    return section


def with_vertex_moved(section: Section, index: int, x: float, y: float) -> Section:
    """A rectangle or a circle changes size. Any other shape becomes a polygon."""
    shape = section.shape
    if isinstance(shape, Circle):
        return section.replace(shape=Circle(diameter=float(round(2 * math.hypot(x, y), -1))))
    if isinstance(shape, Rectangle):
        return section.replace(shape=Rectangle(b=2 * abs(x), h=2 * abs(y)))
    loops = _loops(shape)
    for loop in loops:
        if 0 <= index < len(loop):
            loop[index] = (x, y)
        index -= len(loop)
    return _as_polygon(section, loops)


def with_core_as_outlines(section: Section) -> Section:
    if section.core is None:
        return section
    polygons = given_core_polygons(lay_out(section.replace(bars=())), section.core)
    if any(polygon.interiors for polygon in polygons):
        raise InputError(_("a core with a hole cannot be given by its vertices"), "core")
    outlines = [loop.round(3).tolist() for loop in oriented_loops(polygons)]
    return section.replace(core=section.core.replace(to_centre=None, outlines=outlines))


def _as_polygon(section: Section, loops: list[list[tuple[float, float]]]) -> Section:
    shape, core = section.shape, section.core
    bars = [
        new for group in section.bars for new in (as_points(group, shape) if isinstance(group, WallBars) else [group])
    ]
    if isinstance(shape, Wall):
        core = with_core_as_outlines(section).core
    ties = section.ties and section.ties.replace(spiral=False)
    polygon = Polygon(outline=tuple(loops[0]), holes=tuple(map(tuple, loops[1:])))
    return section.replace(shape=polygon, bars=bars, core=core, ties=ties)


def usual_pattern(shape: Shape) -> type[BarGroup]:
    patterns: dict[type[Shape], type[BarGroup]] = {Rectangle: Perimeter, Circle: Ring, Wall: WallBars}
    return patterns.get(type(shape), AlongFaces)


def group_of_kind(kind: type[BarGroup], shape: Shape, like: BarGroup | None = None) -> BarGroup:
    """A first group of a kind, with the bar size and cover of another."""
    size, cover = like.diameter if like else _USUAL_DIAMETER, getattr(like, "to_centre", _USUAL_TO_CENTRE)
    left, bottom, right, top = bounds(shape)
    groups: dict[type[BarGroup], dict[str, object]] = {
        Perimeter: {"along_b": 3, "along_h": 3, "to_centre": cover},
        Ring: {"count": 8, "to_centre": cover},
        Row: {"count": 3, "x1": left + cover, "y1": bottom + cover, "x2": right - cover, "y2": bottom + cover},
        AlongFaces: {"spacing": 200, "to_centre": cover},
        WallBars: {"along_b": 2, "along_h": 4, "web_diameter": 12, "web_spacing": 250, "to_centre": cover},
        Points: {"at": [((left + right) / 2, (bottom + top) / 2)]},
    }
    return kind(diameter=size, **groups[kind])


def with_shape_kind(section: Section, kind: type[Shape]) -> Section:
    """Another shape of a like size, with the bar pattern that suits it. A polygon keeps the outline and the bars."""
    if kind is Polygon:
        return _as_polygon(section, _loops(section.shape))
    b, h = overall_size(section.shape)
    sizes: dict[type[Shape], dict[str, float]] = {
        Rectangle: {"b": b, "h": h},
        Circle: {"diameter": min(b, h)},
        Wall: {"b": 300, "h": max(h, 2100), "end_length": 600},
    }
    shape = kind(**sizes.get(kind, {"b": max(b, 700), "h": max(h, 700), "web": 250, "flange": 250}))
    bars = [group_of_kind(usual_pattern(shape), shape, like) for like in section.bars[:1]]
    return section.replace(shape=shape, bars=bars, ties=section.ties and section.ties.replace(spiral=False))
