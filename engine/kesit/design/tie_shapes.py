"""The hoops and cross-ties of one set, in a section's own mm."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import permutations
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from kesit.design.cut_bars import BarShape, CutBars, Form, Point, cross_tie, rounded, turn_at

_STRAIGHT = 15.0  # A bar this close to a hoop's side makes no corner in it.
_CONVEX = 0.97  # Of its hull's area


class Tie(NamedTuple):
    form: Form
    bars: tuple[Point, ...]
    """The centres of those that it bends round: a hoop's corners anticlockwise, or a cross-tie's ends. Of a ring or a
    spiral, its own centre."""
    reach: float
    """From those points to its outside."""
    diameter: float
    over: float = 0.0
    """The diameter of the hoop that a cross-tie's hooks also engage, TBDY 7.2.8.2. It adds to the reach at each end."""

    @property
    def shape(self) -> BarShape:
        return _shape_of(self)


def across_hoop(start: Point, end: Point, reach: float, diameter: float) -> Tie:
    """A cross-tie between two bars, in a hoop of its own diameter that has this reach."""
    return Tie("cross_tie", (start, end), reach, diameter, over=diameter)


@lru_cache(maxsize=4096)
def _shape_of(tie: Tie) -> BarShape:
    if tie.form == "cross_tie":
        return cross_tie(math.dist(*tie.bars) + 2 * (tie.reach + tie.over), tie.diameter)
    if tie.form != "hoop":
        return BarShape(tie.form, tie.diameter, (rounded(2 * tie.reach),))
    corners, count = tie.bars, len(tie.bars)
    turns = [round(turn_at(corners[n - 1], corners[n], corners[(n + 1) % count])) for n in range(count)]
    beyond = [tie.reach * math.tan(math.radians(turn / 2)) for turn in turns]
    legs = [rounded(math.dist(corners[n - 1], corners[n]) + beyond[n - 1] + beyond[n]) for n in range(count)]
    # The same from whichever corner, and whichever way round.
    ways = [(legs, turns), (legs[::-1], [*turns[-2::-1], turns[-1]])]
    starts = [(own[n:] + own[:n], (bends[n:] + bends[:n])[:-1]) for own, bends in ways for n in range(count)]
    first_legs, first_turns = max(starts)
    return BarShape("hoop", tie.diameter, tuple(first_legs), tuple(first_turns))


def cut_ties(role: str, tie_set: Iterable[Tie], sets: int) -> Iterator[CutBars]:
    for shape, count in Counter(tie.shape for tie in tie_set).items() if sets else ():
        yield CutBars(role, count * sets, shape)


def _is_convex(area: BaseGeometry) -> bool:
    return isinstance(area, shapely.Polygon) and area.area > _CONVEX * area.convex_hull.area


def closed_hoops(lines: Sequence[Sequence[Point]], concrete: shapely.Polygon) -> list[tuple[Point, ...]]:
    """The corners of the largest convex hoops that run along these lines, so that none pulls out of a re-entrant
    corner. Those of an L or a T overlap where its legs meet."""
    network = shapely.union_all([shapely.LineString(line) for line in lines], grid_size=0.1)
    cells = shapely.get_parts(shapely.polygonize(shapely.get_parts(network))).tolist()
    cells = [cell for cell in cells if cell.area > _STRAIGHT**2 and concrete.covers(cell.representative_point())]

    def joined(numbers: Iterable[int]) -> BaseGeometry:
        return shapely.union_all([cells[number] for number in numbers])

    def grown(numbers: frozenset[int]) -> frozenset[int]:
        larger = (numbers | {number} for number in range(len(cells)) if number not in numbers)
        found = next((each for each in larger if _is_convex(joined(each))), None)
        return grown(found) if found else numbers

    pairs = (frozenset(pair) for pair in permutations(range(len(cells)), 2) if cells[pair[0]].touches(cells[pair[1]]))
    groups = {grown(pair) for pair in set(pairs) if _is_convex(joined(pair))}
    groups |= {frozenset([n]) for n in range(len(cells)) if not any(n in group for group in groups)}
    hoops = []
    for group in sorted(groups, key=sorted):
        hull = joined(group).convex_hull
        outline = shapely.orient_polygons(hull.simplify(_STRAIGHT))
        hoops.append(tuple((x, y) for x, y in shapely.get_coordinates(outline)[:-1].tolist()))
    return hoops
