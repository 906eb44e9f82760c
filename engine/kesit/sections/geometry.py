"""A section's concrete and bars as checked numbers."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain

import numpy as np
import shapely

from kesit.core.errors import InputError, inside
from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.sections.bars import Bar, BarGroup, bar_area, check_bar_count
from kesit.sections.outlines import is_sound_rectangle, oriented_loops, point_text, polygon_of
from kesit.sections.regions import DiscRegion, PolygonRegion, Region, area_and_centroid
from kesit.sections.section import Section, Ties
from kesit.sections.shapes import Circle, Rectangle, overall_size

FIT = 0.01  # mm by which a bar or a tie may cross a face or another bar, to allow for rounded coordinates
_ROWS_AT_ONCE = 256


@dataclass(frozen=True, eq=False)
class Geometry:
    """`polygon`, `centroid` and `bars` are in the drawing's coordinates; `region` is centred on the centroid."""

    section: Section
    _polygon: shapely.Polygon | None
    region: Region
    centroid: Array
    bars: Array
    diameters: Array
    groups: tuple[int, ...]
    """For each bar, the index of its group."""

    @cached_property
    def polygon(self) -> shapely.Polygon:
        """A rectangle's is made only when it is asked for, which its design never does."""
        return polygon_of(self.section.shape) if self._polygon is None else self._polygon

    @property
    def bar_offsets(self) -> Array:
        return self.bars - self.centroid

    @cached_property
    def bar_areas(self) -> Array:
        return bar_area(self.diameters)

    @cached_property
    def steel_area(self) -> float:
        return float(self.bar_areas.sum())

    @cached_property
    def steel_ratio(self) -> float:
        return float(self.steel_area / self.region.area)

    @cached_property
    def bars_are_centred(self) -> bool:
        """Whether there are bars, and their centroid is the concrete's."""
        if self._is_regular_rectangle():
            return len(self.bars) > 0
        areas = self.bar_areas
        return bool(np.abs(areas @ self.bar_offsets).max() < 1e-6 * areas.sum())

    @cached_property
    def doubly_symmetric(self) -> bool:
        """Whether the signs of Mx and My make no difference."""
        return self._is_regular_rectangle() or (self.mirrors((-1, 1)) and self.mirrors((1, -1)))

    def _is_regular_rectangle(self) -> bool:
        section = self.section
        return isinstance(section.shape, Rectangle) and all(group.type == "perimeter" for group in section.bars)

    def mirrors(self, flip: tuple[int, int]) -> bool:
        """Whether it stays the same when x and y, from its centroid, are multiplied by these signs."""
        corners = [np.column_stack((loop, np.zeros(len(loop)))) for loop in self.region.loops_towards(0.0)]
        points = np.vstack([*corners, np.column_stack((self.bar_offsets, self.diameters))])
        given, flipped = ({tuple(row) for row in each.round(2).tolist()} for each in (points, points * (*flip, 1)))
        return given == flipped

    def bar_list(self) -> tuple[Bar, ...]:
        return self._bar_list

    @cached_property
    def _bar_list(self) -> tuple[Bar, ...]:
        known: dict[float, float] = {}  # A design keeps thousands of these lists, and few of their numbers differ.
        columns = *self.bars.T.tolist(), self.diameters.tolist()
        return tuple(map(Bar, *([known.setdefault(value, value) for value in each] for each in columns)))

    def with_ties(self, ties: Ties | None) -> "Geometry":
        """What is already known of the concrete and the bars is kept."""
        tied = copy(self)
        object.__setattr__(tied, "section", self.section.model_copy(update={"ties": ties}))
        return tied

    def with_bars(self, group: BarGroup) -> "Geometry":
        """The same concrete with only these bars. Whether they fit is not checked."""
        table = _table_of(group.place(self.section.shape))
        section = self.section.model_copy(update={"bars": (group,)})
        return replace(self, section=section, bars=table[:, :2], diameters=table[:, 2], groups=(0,) * len(table))

    def clear_covers(self) -> Array:
        """From each bar's surface to the nearest face; negative where the bar is not inside the concrete."""
        return self._clear_covers.copy()

    @cached_property
    def _clear_covers(self) -> Array:
        if isinstance(self.region, DiscRegion):
            return self.region.radius - np.hypot(*self.bars.T) - self.diameters / 2
        if isinstance(shape := self.section.shape, Rectangle):
            x, y = np.abs(self.bar_offsets).T
            to_faces = np.minimum(shape.b / 2 - x, shape.h / 2 - y)
            if to_faces.min(initial=1) > 0:
                return to_faces - self.diameters / 2
        distance = shapely.distance(self.polygon.boundary, shapely.points(self.bars))
        return np.where(shapely.contains_xy(self.polygon, *self.bars.T), distance, -distance) - self.diameters / 2


def _table_of(bars: Sequence[Bar]) -> Array:
    return np.fromiter(chain.from_iterable(bars), float).reshape(-1, 3)


def lay_out(section: Section) -> Geometry:
    """Place the bars without checking that they fit, so that a faulty section can still be drawn."""
    with inside("shape"):
        polygon = None if is_sound_rectangle(section.shape) else polygon_of(section.shape)
    region: Region
    if isinstance(section.shape, Circle):
        region, centroid = DiscRegion(section.shape.diameter / 2), np.zeros(2)
    elif isinstance(section.shape, Rectangle):
        region, centroid = PolygonRegion([np.array(section.shape.loops()[0])]), np.zeros(2)
    else:
        assert polygon is not None
        loops = oriented_loops([polygon])
        centroid = area_and_centroid(loops)[1]
        region = PolygonRegion([loop - centroid for loop in loops])
    bars: list[Bar] = []
    groups: list[int] = []
    for index, group in enumerate(section.bars):
        with inside("bars", index):
            placed = group.place(section.shape)
            check_bar_count(len(bars) + len(placed))
        bars += placed
        groups += [index] * len(placed)
    table = _table_of(bars)
    return Geometry(section, polygon, region, centroid, table[:, :2], table[:, 2], tuple(groups))


def _check_inside(geometry: Geometry) -> None:
    covers = geometry.clear_covers()
    for index in np.flatnonzero(covers < -FIT):
        x, y = geometry.bars[index]
        if covers[index] > -geometry.diameters[index] / 2:
            text = _("the bar at {point} sticks out of the concrete")
        elif shapely.contains_xy(shapely.Polygon(geometry.polygon.exterior), x, y):
            text = _("the bar at {point} lies in a hole")
        else:
            text = _("the bar at {point} lies outside the concrete")
        raise InputError(text.format(point=point_text(x, y)), "bars", geometry.groups[index])


def _check_apart(geometry: Geometry) -> None:
    (x, y), radii = geometry.bars.T, geometry.diameters / 2
    for first in range(0, len(x), _ROWS_AT_ONCE):
        rows = slice(first, first + _ROWS_AT_ONCE)
        distance = np.hypot(x[rows, None] - x[first:], y[rows, None] - y[first:])
        overlaps = distance < radii[rows, None] + radii[first:] - FIT
        if np.count_nonzero(overlaps) > np.count_nonzero(overlaps.diagonal()):
            one, other = np.argwhere(np.triu(overlaps, 1))[0] + first
            text = _("the bars at {one} and {other} overlap")
            places = {"one": point_text(x[one], y[one]), "other": point_text(x[other], y[other])}
            raise InputError(text.format(**places), "bars", geometry.groups[other])


def checked_geometry(section: Section) -> Geometry:
    geometry = lay_out(section)
    if len(geometry.bars):
        _check_inside(geometry)
        _check_apart(geometry)
    return geometry


def size_warnings(section: Section) -> list[str]:
    """Sizes that are possible but look like a slip of units."""
    width, depth = overall_size(section.shape)
    sizes: list[tuple[str, float, float, float]] = [("b", width, 100, 30_000), ("h", depth, 100, 30_000)]
    if isinstance(section.shape, Circle):
        sizes = [("D", width, 100, 30_000)]
    for part, low, high in (("web", 50, 5000), ("flange", 50, 5000), ("end_length", 100, 10_000)):
        if part in vars(section.shape):
            sizes.append((part, getattr(section.shape, part), low, high))
    for group in section.bars:
        sizes.append(("φ", group.diameter, 5, 50))
        if hasattr(group, "to_centre"):
            sizes.append(("d′", group.to_centre, 15, 500))
    if section.ties:
        sizes += [("φw", section.ties.diameter, 4, 25), ("s", section.ties.spacing, 40, 600)]
    if section.frp:
        sizes.append(("tf", section.frp.thickness, 0.05, 3))
    if section.concrete_jacket:
        sizes.append(("tm", section.concrete_jacket.thickness, 30, 600))
    text = _("{symbol} = {value} mm is unusual. Check the unit: Kesit takes section sizes in mm.")
    unusual = dict.fromkeys((symbol, size) for symbol, size, low, high in sizes if not low <= size <= high)
    return [text.format(symbol=symbol, value=show(size)) for symbol, size in unusual]
