"""Bars as the yard cuts and bends them. Lengths in mm; those of a shape are whole centimetres, over the outside."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

from kesit.codes.tbdy2018.beams import tie_hook

STOCK_LENGTH = 12_000.0
STEEL_DENSITY = 7.85e-6  # kg/mm³
Point = tuple[float, float]
Form = Literal["bar", "hoop", "cross_tie", "ring", "spiral"]


def rounded_up(length: float) -> float:
    return 10.0 * math.ceil(length / 10 - 1e-6)


def rounded(length: float) -> float:
    """The margin keeps a rounding error from deciding a length that ends in 5."""
    return 10.0 * math.floor(length / 10 + 0.501)


def mass_per_metre(diameter: float) -> float:
    return 1e3 * STEEL_DENSITY * math.pi * diameter**2 / 4


class BarShape(NamedTuple):
    """Bars of one shape have one mark. The only leg of a ring, or of one turn of a spiral, is its diameter."""

    form: Form
    diameter: float
    legs: tuple[float, ...]
    turns: tuple[float, ...] = ()
    """In degrees to the left, after each leg that another follows."""

    @property
    def hook(self) -> float:
        """What each of a tie's two 135° hooks adds."""
        return 0.0 if self.form in ("bar", "spiral") else rounded_up(tie_hook(self.diameter))

    @property
    def length(self) -> float:
        """Nothing is taken off for the bends."""
        body = rounded_up(math.pi * self.legs[0]) if self.form in ("ring", "spiral") else sum(self.legs)
        return body + 2 * self.hook


def turn_at(before: Point, at: Point, after: Point) -> float:
    (ax, ay), (bx, by) = (at[0] - before[0], at[1] - before[1]), (after[0] - at[0], after[1] - at[1])
    return round(math.degrees(math.atan2(ax * by - ay * bx, ax * bx + ay * by)), 1)


@lru_cache(maxsize=4096)
def bar_along(path: tuple[Point, ...], diameter: float) -> BarShape:
    """The same however the bar is turned over."""
    legs = tuple(rounded(math.dist(*leg)) for leg in pairwise(path))
    turns = tuple(turn_at(*path[n : n + 3]) for n in range(len(path) - 2))
    ways = [(legs[::way], tuple(side * turn for turn in turns[::way])) for way in (1, -1) for side in (1, -1)]
    return BarShape("bar", diameter, *max(ways))


def rectangular_hoop(width: float, depth: float, diameter: float) -> BarShape:
    sides = sorted((rounded(max(width, 0)), rounded(max(depth, 0))), reverse=True)
    return BarShape("hoop", diameter, (*sides, *sides), (90, 90, 90))


def cross_tie(length: float, diameter: float) -> BarShape:
    return BarShape("cross_tie", diameter, (rounded(max(length, 0)),))


class CutBars(NamedTuple):
    """Like bars that have one job in a member."""

    role: str
    number: int
    shape: BarShape
    path: tuple[Point, ...] = ()
    """Of a lengthwise bar, in its member's elevation: along the member, and across it from the bar's own line."""

    @classmethod
    def along(cls, role: str, number: int, diameter: float, path: Sequence[Point]) -> "CutBars":
        return cls(role, number, bar_along(tuple(path), diameter), tuple(path))

    @property
    def diameter(self) -> float:
        return self.shape.diameter

    @property
    def length(self) -> float:
        return self.shape.length

    @property
    def mass(self) -> float:
        return self.number * self.length / 1e3 * mass_per_metre(self.diameter)


def merged(bars: Iterable[CutBars], role: str = "") -> list[CutBars]:
    """One for each shape."""
    counts = Counter[BarShape]()
    for each in bars:
        counts[each.shape] += each.number
    return [CutBars(role, count, shape) for shape, count in counts.items()]


def mass_by_diameter(bars: Iterable[CutBars]) -> dict[float, float]:
    masses = defaultdict[float, float](float)
    for each in bars:
        masses[float(each.diameter)] += each.mass
    return dict(sorted(masses.items()))


class TieZone(NamedTuple):
    """A length of a member with so many sets of ties, no further apart than `spacing`."""

    role: str
    start: float
    end: float
    spacing: float
    sets: int

    @classmethod
    def filled(cls, role: str, start: float, end: float, spacing: float) -> "TieZone":
        return cls(role, start, end, spacing, math.ceil((end - start) / spacing - 1e-6))

    def places(self) -> list[float]:
        """Each set stands in the middle of its share of the zone."""
        return [self.start + (n + 0.5) * (self.end - self.start) / self.sets for n in range(self.sets)]
