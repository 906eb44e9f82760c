"""Where the vertical bars of a wall's section stand, and the tie legs that can hold them. In mm."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple, TypeVar

import numpy as np
import shapely

from kesit.core.errors import InputError
from kesit.core.formula import Array, Indices
from kesit.core.i18n import _
from kesit.design.walls.legs import FIT, Leg, WallShape
from kesit.design.walls.steel import VerticalBars
from kesit.design.walls.zones import Zoning, cage_of, zoning
from kesit.sections.bars import Points, bar_area, check_bar_count

_Value = TypeVar("_Value")
IN_WEB = -1


class Face(NamedTuple):
    """A row of evenly spaced bars in an end zone. Tie legs cross it, and are about `depth` long."""

    length: float
    gaps: int
    depth: float
    along: tuple[float, float]
    ends: tuple[Array, Array]
    """The zone lies to the left."""

    def held_every(self, leg_gap: float, bar: float, tie: float) -> int:
        """A leg holds one bar in so many."""
        return min(max(math.floor(leg_gap * self.gaps / (self.length + bar + tie) + 1e-9), 1), self.gaps)

    def held(self, leg_gap: float, bar: float, tie: float) -> tuple[float, int, float]:
        """bk between the axes of the outer legs, the number of legs, and the greatest gap between two."""
        bk, every = self.length + bar + tie, self.held_every(leg_gap, bar, tie)
        return bk, math.ceil(self.gaps / every) + 1, every * bk / self.gaps


@dataclass(frozen=True, eq=False, kw_only=True)
class Layout:
    zoning: Zoning
    bars: Array
    diameters: Array
    zone_of: Indices
    """By bar: its end zone, or IN_WEB."""
    web_ratios: tuple[float | None, ...]
    """By leg; None if it has no web."""
    web_spacing: float
    faces: tuple[tuple[Face, ...], ...] | None
    """By zone. None for bars that were drawn one by one, whose ties Kesit cannot place."""

    @property
    def shape(self) -> WallShape:
        return self.zoning.shape

    @cached_property
    def areas(self) -> Array:
        return bar_area(self.diameters)

    @cached_property
    def zone_bars(self) -> list[Array]:
        """By zone, its bars' diameters."""
        return [self.diameters[self.zone_of == number] for number in range(len(self.zoning.zones))]

    @cached_property
    def zone_steel(self) -> list[float]:
        return [float(bar_area(each).sum()) for each in self.zone_bars]

    def end_steel_of(self, leg: Leg) -> float:
        return sum(steel for zone, steel in zip(self.zoning.zones, self.zone_steel, strict=True) if leg in zone.legs)

    @cached_property
    def leg_steel(self) -> list[float]:
        """By leg, the bars of its web and of its zones."""
        return [
            self.end_steel_of(leg) + (ratio or 0.0) * leg.thickness * sum(high - low for low, high in spans)
            for leg, ratio, spans in zip(self.shape.legs, self.web_ratios, self.zoning.webs, strict=True)
        ]

    @cached_property
    def least_cover(self) -> float:
        """Clear, of the vertical bars."""
        to_faces = shapely.distance(self.shape.polygon.boundary, shapely.points(self.bars))
        return round(float((to_faces - self.diameters / 2).min()), 1)

    @cached_property
    def least_gap(self) -> float:
        """Clear, between two bars."""
        (x, y), radii = self.bars.T, self.diameters / 2
        clear = np.hypot(x[:, None] - x, y[:, None] - y) - radii[:, None] - radii
        np.fill_diagonal(clear, np.inf)
        return float(clear.min())

    def groups(self) -> tuple[Points, ...]:
        """As a section's bars."""
        return tuple(
            Points(diameter=diameter, at=tuple(map(tuple, self.bars[self.diameters == diameter].round(6).tolist())))
            for diameter in np.unique(self.diameters)[::-1].tolist()
        )


def _for_each(values: tuple[_Value, ...], count: int, field: str) -> tuple[_Value, ...]:
    if len(values) not in (1, count):
        text = _("has {given} values, and this section needs one, or else {count}")
        raise InputError(text.format(given=len(values), count=count), field)
    return values * (count // len(values))


def _web_bars(zoned: Zoning, bars: VerticalBars) -> list[Array]:
    found = []
    for leg, spans in zip(zoned.shape.legs, zoned.webs, strict=True):
        if (offset := leg.thickness / 2 - bars.to_centre) <= 0:
            raise InputError(_("leaves no room inside the concrete"), "to_centre")
        for low, high in spans:
            count = math.ceil((high - low - FIT) / bars.web_spacing)
            middles = leg.start + np.outer(low + (np.arange(count) + 0.5) * (high - low) / count, leg.along)
            found += [middles - offset * leg.across, middles + offset * leg.across]
    return found


@lru_cache(maxsize=512)
def place_bars(shape: WallShape, bars: VerticalBars) -> Layout:
    zoned = zoning(shape, _for_each(bars.end_lengths, len(shape.legs), "end_lengths"))
    points, zone_of, faces = list[Array](), list[int](), []
    for number, count in enumerate(_for_each(bars.end_bars, len(zoned.zones), "end_bars")):
        cage = cage_of(zoned.zones[number], bars.to_centre)
        if count < cage.corners:
            cage = cage_of(zoned.zones[number], bars.to_centre, facing=False)
        if count < cage.corners:
            text = _("boundary element {number} has {corners} corners, and needs a bar in each")
            raise InputError(text.format(number=number + 1, corners=cage.corners), "end_bars")
        own = []
        for side, gaps in zip(cage.sides, cage.gaps(count), strict=True):
            span = side.end - side.start
            points.append(side.start + (np.arange(side.bare, gaps) / gaps)[:, None] * span)
            along = (float(span[0] / side.length), float(span[1] / side.length)) if side.length else (1.0, 0.0)
            longest = max(each.length for each in cage.sides)
            depth = min(cage.area / max(side.length, 1.0), longest)
            own.append(Face(side.length, gaps, depth, along, (side.start, side.end)))
        zone_of += [number] * count
        faces.append(tuple(own))
    places = np.vstack([*points, *_web_bars(zoned, bars)])
    check_bar_count(len(places), "web_spacing")
    zones = np.array(zone_of + [IN_WEB] * (len(places) - len(zone_of)))
    per_length = 2 * bar_area(bars.web_diameter) / bars.web_spacing
    return Layout(
        zoning=zoned,
        bars=places,
        diameters=np.where(zones == IN_WEB, bars.web_diameter, bars.end_diameter),
        zone_of=zones,
        web_ratios=tuple(
            per_length / leg.thickness if own else None for leg, own in zip(shape.legs, zoned.webs, strict=True)
        ),
        web_spacing=bars.web_spacing,
        faces=tuple(faces),
    )


def _drawn_faces(bars: Array) -> tuple[Face, ...] | None:
    """Of a zone whose bars stand evenly along the four sides of a rectangle."""
    hull = shapely.MultiPoint(bars).convex_hull.simplify(FIT)
    if not isinstance(hull, shapely.Polygon) or len(hull.exterior.coords) != 5:
        return None
    corners, found = shapely.get_coordinates(shapely.orient_polygons(hull)), []
    for start, span in zip(corners, np.diff(corners, axis=0), strict=False):
        length = math.hypot(*span)
        s, t = Leg(start=start, along=span / length, length=length, thickness=0.0).local(bars).T
        gaps = np.diff(np.sort(s[np.abs(t) < FIT]))
        if np.ptp(gaps) > 2 * FIT:
            return None
        along = span[0] / length, span[1] / length
        found.append(Face(round(length), len(gaps), hull.area / length, along, (start, start + span)))
    return tuple(found)


def drawn_bars(shape: WallShape, lengths: tuple[float, ...], bars: Array, diameters: Array) -> Layout:
    """A section's own bars, sorted into zones of these lengths and the webs between."""
    zoned, zone_of = zoning(shape, lengths), np.full(len(bars), IN_WEB)
    for number, zone in enumerate(zoned.zones):
        zone_of[shapely.dwithin(zone.polygon, shapely.points(bars), FIT)] = number
    ratios, widest = list[float | None](), 0.0
    for leg, spans in zip(shape.legs, zoned.webs, strict=True):
        s, t = leg.local(bars).T
        within, own = np.abs(t) < leg.thickness / 2, []
        for low, high in spans:
            areas = bar_area(diameters[within & (zone_of == IN_WEB) & (low < s) & (s < high)])
            own.append(float(areas.sum()) / ((high - low) * leg.thickness))
            for face in (t < -FIT, t > FIT):
                places = np.sort([0.0, *s[within & face], leg.length])
                widest = max(widest, float(np.diff(places)[(places[1:] > low) & (places[:-1] < high)].max()))
        ratios.append(min(own, default=None))
    faces = [_drawn_faces(bars[zone_of == number]) for number in range(len(zoned.zones))]
    return Layout(
        zoning=zoned,
        bars=bars,
        diameters=diameters,
        zone_of=zone_of,
        web_ratios=tuple(ratios),
        web_spacing=widest,
        faces=tuple(filter(None, faces)) if all(faces) else None,
    )
