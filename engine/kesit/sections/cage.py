"""The confined core: from the real ties of a rectangle or a circle, or as the engineer gives it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from kesit.core.errors import InputError, inside
from kesit.core.formula import Array, Num, Step, maximum, minimum, sqrt, unrecorded
from kesit.core.i18n import _
from kesit.materials.confinement import CircularCage, RectangularCage, TieSteel
from kesit.sections.bars import Bar, bar_area
from kesit.sections.geometry import FIT, Geometry
from kesit.sections.outlines import inset, oriented_loops, simple_polygon
from kesit.sections.regions import DiscRegion, PolygonRegion, Region
from kesit.sections.section import Core, Ties
from kesit.sections.shapes import Rectangle, Wall, box_vertices

_TOUCHING = 10.0  # mm; a thin bar between thick ones stands this far from the tie at most


@dataclass(frozen=True)
class TiedRectangle:
    box: tuple[float, float, float, float]
    """Left, bottom, right and top of the ties' centre line."""
    held: tuple[tuple[int, ...], ...]
    """The bars that a leg holds, in order along the bottom, top, left and right faces."""
    bar_counts: tuple[int, ...]
    """All the bars on each of those faces."""


@dataclass(frozen=True)
class TiedCircle:
    diameter: float
    outermost: int


TieLayout = TiedRectangle | TiedCircle


def most_legs(bars: int) -> int:
    """That a face's bars can take. A leg must hold a bar; a diagonal pair holds one, and counts for up to two legs."""
    return bars + (bars > 2)


@lru_cache(maxsize=1024)
def held_bars(positions: tuple[float, ...], legs: float) -> list[int]:
    """Which of a face's bars the legs hold: the corners, and the bars nearest to evenly spaced inner legs."""
    # A fractional count comes from diagonal legs: they hold at least one bar, and no more is assumed than is sure.
    count = max(math.floor(legs + 1e-9), 3 if legs > 2 else 2)
    if count >= len(positions):
        return list(range(len(positions)))
    held, free = [0, len(positions) - 1], list(range(1, len(positions) - 1))
    for leg in range(1, count - 1):
        target = positions[0] + (positions[-1] - positions[0]) * leg / (count - 1)
        distances = [abs(positions[bar] - target) for bar in free]
        near = min(distances) + 1e-6  # Of two that are as near, the first is held.
        held.append(free.pop(next(place for place, distance in enumerate(distances) if distance <= near)))
    return sorted(held)


class _Face(NamedTuple):
    """Its bars in order."""

    positions: tuple[float, ...]
    indices: tuple[int, ...]


@lru_cache(maxsize=256)
def _outer_bars(bars: tuple[Bar, ...]) -> tuple[list[float], list[_Face]] | None:
    """The box round the bars, and its bottom, top, left and right faces. None if a corner has no bar."""
    *places, sizes = zip(*bars, strict=True)
    low, high, at_low, at_high = [], [], [], []
    for axis in (0, 1):
        lower, upper = (
            [at + side * size for at, size in zip(places[axis], sizes, strict=True)] for side in (-0.5, 0.5)
        )
        low.append(min(lower))
        high.append(max(upper))
        at_low.append([index for index, edge in enumerate(lower) if edge - low[axis] <= _TOUCHING])
        at_high.append([index for index, edge in enumerate(upper) if high[axis] - edge <= _TOUCHING])
    faces = []
    for on_face, axis in ((at_low[1], 0), (at_high[1], 0), (at_low[0], 1), (at_high[0], 1)):
        indices = tuple(sorted(on_face, key=places[axis].__getitem__))
        if len(indices) < 2 or indices[0] not in at_low[axis] or indices[-1] not in at_high[axis]:
            return None
        faces.append(_Face(tuple([places[axis][index] for index in indices]), indices))
    return [*low, *high], faces


@lru_cache(maxsize=256)
def _tied_rectangle(
    bars: tuple[Bar, ...], size: float, legs_along_b: float, legs_along_h: float
) -> TiedRectangle | None:
    if (outer := _outer_bars(bars)) is None:
        return None
    (left, bottom, right, top), faces = outer
    held = [
        tuple([face.indices[place] for place in held_bars(face.positions, legs)])
        for face, legs in zip(faces, (legs_along_h, legs_along_h, legs_along_b, legs_along_b), strict=True)
    ]
    box = left - size / 2, bottom - size / 2, right + size / 2, top + size / 2
    return TiedRectangle(box, tuple(held), tuple([len(face.indices) for face in faces]))


def tie_layout(geometry: Geometry) -> TieLayout | None:
    """Where the ties run; None unless the section is a circle, or a rectangle with a bar in each corner."""
    ties = geometry.section.ties
    if ties is None or len(geometry.bars) < 3 or isinstance(geometry.section.shape, Wall):
        return None
    if isinstance(geometry.region, DiscRegion):
        reach = np.hypot(*geometry.bars.T) + geometry.diameters / 2
        return TiedCircle(2 * float(reach.max()) + ties.diameter, int(reach.argmax()))
    is_rectangle = isinstance(geometry.section.shape, Rectangle)
    if not is_rectangle and not math.isclose(geometry.polygon.area, geometry.polygon.envelope.area):
        return None
    return _tied_rectangle(geometry.bar_list(), ties.diameter, ties.legs_along_b, ties.legs_along_h)


def check_ties(geometry: Geometry) -> None:
    ties = geometry.section.ties
    if ties is None:
        return
    if ties.spacing < ties.diameter:
        raise InputError(_("the spacing is less than the tie's diameter; give it in mm"), "ties", "spacing")
    if len(geometry.bars) and geometry.clear_covers().min() < ties.diameter - FIT:
        raise InputError(_("the ties do not fit between the bars and the concrete face"), "ties", "diameter")
    if ties.spiral and not isinstance(geometry.region, DiscRegion):
        raise InputError(_("only a circle can have a spiral"), "ties", "spiral")


def cage_of(
    layout: TieLayout, bars: Sequence[Bar], steel_area: Num, ties: Ties, fy: Num, eps_su: Num, step: Step = unrecorded
) -> RectangularCage | CircularCage:
    """The sizes that the confinement models need."""
    area = step("Aw", _("Area of one tie leg"), bar_area(ties.diameter), "mm²")
    tie = TieSteel(ties.diameter, area, ties.spacing, fy, eps_su)
    if isinstance(layout, TiedCircle):
        bar = bars[layout.outermost]
        diameter = 2 * sqrt(bar.x**2 + bar.y**2) + bar.diameter + ties.diameter
        diameter = step("Do", _("Core size between the ties' centre lines"), diameter, "mm")
        return CircularCage(tie, diameter, ties.spiral, steel_area)
    bottom, top, left, right = ([bars[index] for index in face] for face in layout.held)

    def size(symbol: str, axis: int, low: list[Bar], high: list[Bar]) -> Num:
        far = maximum(*(bar[axis] + bar.diameter / 2 for bar in high))
        near = minimum(*(bar[axis] - bar.diameter / 2 for bar in low))
        return step(symbol, _("Core size between the ties' centre lines"), far - near + ties.diameter, "mm")

    bo, ho = size("bo", 0, left, right), size("ho", 1, bottom, top)
    gaps: tuple[list[Num], list[Num]] = ([], [])
    clear: list[Num] = []
    for axis, face in ((0, bottom), (0, top), (1, left), (1, right)):
        for one, other in pairwise(face):
            gap = step(f"a{len(clear) + 1}", _("Spacing of laterally supported bars"), other[axis] - one[axis], "mm")
            gaps[axis].append(gap)
            clear.append(gap - (one.diameter + other.diameter) / 2)
    return RectangularCage(tie, bo, ho, ties.legs_along_b, ties.legs_along_h, *gaps, clear, steel_area)


def tied_core(layout: TieLayout, centroid: Array, grown: float) -> Region:
    """The core inside the ties' centre line, `grown` outwards on every side."""
    if isinstance(layout, TiedCircle):
        return DiscRegion(layout.diameter / 2 + grown)
    left, bottom, right, top = layout.box
    return PolygonRegion([np.array(box_vertices(left - grown, bottom - grown, right + grown, top + grown)) - centroid])


def given_core_polygons(geometry: Geometry, core: Core) -> list[shapely.Polygon]:
    shape = geometry.section.shape
    with inside("core"):
        if core.to_centre is not None:
            if isinstance(shape, Wall):
                return [shapely.box(*zone) for zone in shape.end_zones(core.to_centre)]
            return inset(geometry.polygon, core.to_centre)
        polygons: list[shapely.Polygon] = []
        concrete = geometry.polygon.buffer(FIT, join_style="mitre")
        for index, outline in enumerate(core.outlines):
            with inside("outlines", index):
                polygon = simple_polygon(outline)
                if not concrete.covers(polygon):
                    raise InputError(_("the core must lie inside the concrete"))
                if any(polygon.intersection(other).area > FIT for other in polygons):
                    raise InputError(_("the core overlaps another core"))
            polygons.append(polygon)
        return polygons


def given_core(geometry: Geometry, core: Core) -> Region:
    polygons = given_core_polygons(geometry, core)
    if isinstance(geometry.region, DiscRegion) and core.to_centre is not None:
        return DiscRegion(geometry.region.radius - core.to_centre)
    return PolygonRegion([loop - geometry.centroid for loop in oriented_loops(polygons)])
