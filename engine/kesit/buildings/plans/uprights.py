"""The columns and walls of one storey as bars: legs and columns that touch are one wall, TBDY 4.5.3.5. In m."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from kesit.buildings.connections import WALL_RATIO
from kesit.buildings.plans.building import Plan, PlanColumn, PlanWall
from kesit.buildings.plans.problems import PartName, Problems, in_mm
from kesit.buildings.plans.segments import NEAR_MISS, SAME_PLACE, XY, Segment, pairs_within, point_of
from kesit.core.formula import Array
from kesit.core.groups import groups_of, joined_groups
from kesit.core.i18n import _
from kesit.sections.geometry import Geometry
from kesit.sections.section import Section
from kesit.sections.shapes import Polygon, Rectangle, Shape

_GRID = 1e-6  # Corners are rounded to it, so that the faces of legs in line become one.
_OVERLAP = 1e-3  # m²
_CONTINUED = 0.8  # Of a basement's wall, by walls above the basement


class Leg(NamedTuple):
    name: str
    line: Segment
    thickness: float
    drawn_as: str = ""
    """The plan's wall, which may be cut into several panels."""

    @property
    def footprint(self) -> shapely.Polygon:
        return self.line.strip(self.thickness)

    def carries(self, other: Segment) -> bool:
        """Whether a line runs along it, within its thickness."""
        first, last = other.shadow_of(self.line)
        aside = max(abs(self.line.left(other.at(each))) for each in (first, last))
        return self.line.is_parallel_to(other) and aside <= self.thickness / 2 + SAME_PLACE


class Post(NamedTuple):
    """A plan's column."""

    name: str
    centre: XY
    footprint: shapely.Polygon


def _turn(angle: float) -> Array:
    """The rows are a section's x and y in plan."""
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return np.array([[sin, -cos], [cos, sin]])


@dataclass(frozen=True, eq=False, kw_only=True)
class Upright:
    """A column has no legs, and is its own one head. `section` is a name, or a wall's own section."""

    name: str
    section: str | Section
    centre: XY
    angle: float
    footprint: shapely.Polygon
    legs: tuple[Leg, ...] = ()
    heads: tuple[Post, ...] = ()
    founded: bool = False
    basement: bool = False

    @property
    def part(self) -> PartName:
        return ("walls", self.legs[0].name) if self.legs else ("columns", self.name)

    @cached_property
    def reach(self) -> shapely.Polygon:
        """What ends within this is joined to it."""
        found = self.footprint.buffer(SAME_PLACE, join_style="mitre")
        shapely.prepare(found)
        return found

    @property
    def names(self) -> list[str]:
        """Of its legs and heads."""
        return [leg.name for leg in self.legs] + [head.name for head in self.heads]

    def holds(self, point: XY) -> bool:
        return bool(shapely.contains_xy(self.reach, *point))

    @property
    def is_wall(self) -> bool:
        """By its proportions, and not by the tool that drew it."""
        corners = shapely.get_coordinates(self.footprint) @ _turn(self.angle).T
        thinnest = min((leg.thickness for leg in self.legs), default=math.inf)
        return bool(np.ptp(corners, axis=0).max() >= WALL_RATIO * thinnest - SAME_PLACE)

    @property
    def drawn_area(self) -> float:
        """By centre lines, with nothing deducted for overlaps."""
        return sum(leg.line.length * leg.thickness for leg in self.legs) + sum(h.footprint.area for h in self.heads)

    def local(self, points: Array) -> Array:
        """From the plan to the section's x and y in mm."""
        return (np.asarray(points) - self.centre) @ _turn(self.angle).T * 1e3


def _post(name: str, column: PlanColumn, geometry: Geometry) -> Post:
    turn, centre = _turn(column.angle), column.centre
    footprint = shapely.transform(geometry.polygon, lambda points: (points - geometry.centroid) @ turn / 1e3 + centre)
    return Post(name, centre, footprint)


def _column(post: Post, column: PlanColumn) -> Upright:
    return Upright(
        name=post.name,
        section=column.section,
        centre=post.centre,
        angle=column.angle,
        footprint=post.footprint,
        heads=(post,),
        founded=column.founded,
    )


def _leg(name: str, wall: PlanWall) -> Leg:
    return Leg(name, Segment(wall.start, wall.end), wall.thickness / 1e3, name)


def _joined_outline(legs: Sequence[Leg], heads: Sequence[Post]) -> list[BaseGeometry]:
    """Centre lines that meet at a corner leave its outer part empty, so that is filled."""
    parts: list[BaseGeometry] = [*(leg.footprint for leg in legs), *(head.footprint for head in heads)]
    for one, other in combinations(legs, 2):
        if one.footprint.dwithin(other.footprint, SAME_PLACE):
            longer = one.line.strip(one.thickness, other.thickness), other.line.strip(other.thickness, one.thickness)
            parts.append(shapely.intersection(*longer))
    return parts


def _shape(outline: shapely.Polygon) -> Shape:
    """`outline` is in mm about its centroid."""
    left, bottom, right, top = outline.bounds
    if outline.area > (1 - 1e-4) * (right - left) * (top - bottom):
        return Rectangle(b=round(right - left, 2), h=round(top - bottom, 2))
    rings = shapely.get_rings(shapely.normalize(outline))
    loops = [tuple(map(tuple, (shapely.get_coordinates(ring)[:-1].round(2) + 0.0).tolist())) for ring in rings]
    return Polygon(outline=loops[0], holes=tuple(loops[1:]))


def _wall(name: str, legs: Sequence[Leg], heads: Sequence[Post], like: PlanWall, *, basement: bool) -> Upright:
    """Its section's y lies along its longest leg."""
    longest = max(legs, key=lambda leg: round(leg.line.length, 6)).line
    angle = round(math.degrees(math.atan2(*longest.direction[::-1])), 9) % 180
    turn, origin = _turn(angle), np.array(longest.start)
    parts = shapely.transform(np.array(_joined_outline(legs, heads)), lambda points: (points - origin) @ turn.T)
    closed = shapely.union_all(shapely.buffer(parts, SAME_PLACE, join_style="mitre"), grid_size=_GRID)
    local = max(shapely.get_parts(closed.buffer(-SAME_PLACE, join_style="mitre")), key=shapely.area).simplify(1e-4)
    centroid = shapely.get_coordinates(local.centroid)[0]
    x, y = (centroid @ turn + origin).round(7).tolist()
    shape = _shape(shapely.transform(local, lambda points: (points - centroid) * 1e3))
    return Upright(
        name=name,
        section=Section(shape=shape, concrete=like.concrete, steel=like.steel),
        centre=(x, y),
        angle=angle,
        footprint=shapely.transform(local, lambda points: points @ turn + origin),
        legs=tuple(legs),
        heads=tuple(heads),
        founded=like.founded,
        basement=basement,
    )


def _part(each: Leg | Post) -> PartName:
    return "walls" if isinstance(each, Leg) else "columns", each.name


def _overlap(one: Leg | Post, other: Leg | Post) -> bool:
    if isinstance(one, Leg) != isinstance(other, Leg):
        return False
    if isinstance(one, Leg) and isinstance(other, Leg) and not one.line.is_parallel_to(other.line):
        return False
    least = _OVERLAP if isinstance(one, Post) else one.thickness**2
    return bool(one.footprint.intersection(other.footprint).area > least)


def _groups(parts: Sequence[Leg | Post], problems: Problems) -> list[list[int]]:
    """Of those that touch a leg."""
    footprints, touching, gaps = [each.footprint for each in parts], [], []
    for a, b in pairs_within(footprints, NEAR_MISS):
        names, gap = [_part(parts[a]), _part(parts[b])], footprints[a].distance(footprints[b])
        point = point_of(footprints[a].intersection(footprints[b].buffer(gap + SAME_PLACE)))
        if _overlap(parts[a], parts[b]):
            problems.add("error", _("{one} and {other} overlap."), names, point)
        if isinstance(parts[a], Post) and isinstance(parts[b], Post):
            continue
        if gap > SAME_PLACE:
            gaps.append((a, b, names, point, gap))
        else:
            touching.append((a, b))
    group = joined_groups(len(parts), touching)
    for a, b, names, point, gap in gaps:
        if group[a] != group[b]:
            text = _("{one} misses {other} by {gap} mm. Join them, or move them apart.")
            problems.add("error", text, names, point, gap=in_mm(gap))
    return groups_of(len(parts), touching)


def _panels(leg: Leg, others: Sequence[Upright]) -> list[Leg]:
    """A basement wall between the columns and the other walls on its line."""
    cuts, taken = [0.0, leg.line.length], []
    for other in (each for each in others if each.reach.intersects(leg.footprint)):
        cuts += [leg.line.along(head.centre) for head in other.heads]
        taken += [leg.line.shadow_of(each.line) for each in other.legs if leg.carries(each.line)]
    cuts = sorted(cut for cut in (*cuts, *(end for each in taken for end in each)) if 0 <= cut <= leg.line.length)
    lengths = (
        (first, last)
        for first, last in pairwise(cuts)
        if last - first > leg.thickness and not any(low < (first + last) / 2 < high for low, high in taken)
    )
    return [leg._replace(line=Segment(leg.line.at(first), leg.line.at(last))) for first, last in lengths]


def basement_walls(plan: Plan, above: Plan | None) -> frozenset[str]:
    """Those of a basement's walls that do not go on in the plan above the basement."""
    upper = [_leg(name, wall) for name, wall in (above.walls if above else {}).items() if wall.start != wall.end]

    def goes_on(leg: Leg) -> bool:
        shadows = (leg.line.shadow_of(each.line) for each in upper if leg.carries(each.line))
        return sum(max(last - first, 0) for first, last in shadows) >= _CONTINUED * leg.line.length

    legs = (_leg(name, wall) for name, wall in plan.walls.items() if wall.start != wall.end)
    return frozenset(leg.name for leg in legs if not goes_on(leg))


def piece_name(name: str, number: int) -> str:
    """The first piece keeps the name."""
    return f"{name}:{number + 1}" if number else name


def uprights_of(
    plan: Plan, sections: Mapping[str, Geometry], retaining: Collection[str], problems: Problems
) -> list[Upright]:
    """`retaining` names the basement walls. A column whose section is not among `sections` is left out."""
    posts = [
        _post(name, each, sections[each.section]) for name, each in plan.columns.items() if each.section in sections
    ]
    legs = []
    for leg in (_leg(name, wall) for name, wall in plan.walls.items()):
        if leg.line.length < leg.thickness:
            problems.add("error", _("{one} is shorter than it is thick."), [_part(leg)], leg.line.middle)
        else:
            legs.append(leg)
    parts: list[Leg | Post] = [*posts, *(leg for leg in legs if leg.name not in retaining)]
    found = []
    for group in _groups(parts, problems):
        own_legs = [each for n in group if isinstance(each := parts[n], Leg)]
        heads = [each for n in group if isinstance(each := parts[n], Post)]
        if not own_legs:
            found.append(_column(heads[0], column := plan.columns[heads[0].name]))
            shape = sections[column.section].section.shape
            if isinstance(shape, Rectangle) and max(shape.b, shape.h) >= WALL_RATIO * min(shape.b, shape.h):
                text = _("{one} is six times as long as it is thick, and so is a wall. Draw it as one.")
                problems.add("note", text, [_part(heads[0])], column.centre)
            continue
        first = plan.walls[own_legs[0].name]
        unlike = [_part(each) for each in own_legs if _materials(plan.walls[each.name]) != _materials(first)]
        unlike += [
            _part(each)
            for each in heads
            if sections[plan.columns[each.name].section].section.concrete != first.concrete
        ]
        if unlike:
            text = _("{one} and {other} form one wall, so they must have the same materials.")
            problems.add("error", text, [unlike[0], _part(own_legs[0])], own_legs[0].line.middle)
        found.append(_wall(own_legs[0].name, own_legs, heads, first, basement=False))
    outer, structural = [leg for leg in legs if leg.name in retaining], list(found)
    _groups(outer, problems)
    for leg in outer:
        for number, panel in enumerate(_panels(leg, structural)):
            found.append(_wall(piece_name(leg.name, number), [panel], [], plan.walls[leg.name], basement=True))
    return found


def _materials(wall: PlanWall) -> tuple[str, str]:
    return wall.concrete, wall.steel
