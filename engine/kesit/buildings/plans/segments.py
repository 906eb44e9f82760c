"""Straight lines in plan, and how near two places must be to count as one. In m."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

SAME_PLACE = 0.005
NEAR_MISS = 0.15
"""A gap narrower than this is taken for a slip of the hand."""
PARALLEL = 0.985  # The cosine of 10°

XY = tuple[float, float]


class Segment(NamedTuple):
    start: XY
    end: XY

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def direction(self) -> XY:
        length = self.length
        return (self.end[0] - self.start[0]) / length, (self.end[1] - self.start[1]) / length

    @property
    def middle(self) -> XY:
        return (self.start[0] + self.end[0]) / 2, (self.start[1] + self.end[1]) / 2

    def at(self, along: float) -> XY:
        x, y = self.direction
        return self.start[0] + along * x, self.start[1] + along * y

    def along(self, point: XY) -> float:
        x, y = self.direction
        return (point[0] - self.start[0]) * x + (point[1] - self.start[1]) * y

    def left(self, point: XY) -> float:
        """How far a point lies to the left of the line."""
        x, y = self.direction
        return (point[1] - self.start[1]) * x - (point[0] - self.start[0]) * y

    def is_parallel_to(self, other: "Segment", least_cosine: float = PARALLEL) -> bool:
        (x, y), (u, v) = self.direction, other.direction
        return abs(x * u + y * v) > least_cosine

    def crossing(self, other: "Segment") -> float | None:
        """How far along this line the other's crosses it, both being endless."""
        first, last = other.left(self.start), other.left(self.end)
        return None if abs(first - last) < 1e-6 * self.length else self.length * first / (first - last)

    def shadow_of(self, other: "Segment") -> tuple[float, float]:
        """The part of this one that lies beside the other. If there is none, the second value is the smaller."""
        first, last = sorted((self.along(other.start), self.along(other.end)))
        return max(first, 0.0), min(last, self.length)

    def span_in(self, area: BaseGeometry) -> tuple[float, float] | None:
        """From where it first enters an area to where it last leaves it."""
        inside = [self.along((x, y)) for x, y in shapely.get_coordinates(area.intersection(self.line)).tolist()]
        return (min(inside), max(inside)) if inside else None

    @property
    def line(self) -> shapely.LineString:
        return shapely.LineString(self)

    def strip(self, width: float, beyond: float = 0.0) -> shapely.Polygon:
        """The rectangle round it, longer by `beyond` at each end."""
        (x, y), (x1, y1), (x2, y2) = self.direction, self.at(-beyond), self.at(self.length + beyond)
        u, v = -y * width / 2, x * width / 2
        return shapely.Polygon([(x1 - u, y1 - v), (x2 - u, y2 - v), (x2 + u, y2 + v), (x1 + u, y1 + v)])


def clamped(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


def point_of(geometry: BaseGeometry) -> XY:
    """A point on it, at which to mark it."""
    point = geometry.representative_point()
    return point.x, point.y


def pairs_within(shapes: Sequence[BaseGeometry], distance: float) -> list[tuple[int, int]]:
    if len(shapes) < 2:
        return []
    found = shapely.STRtree(shapes).query(shapes, "dwithin", distance).T.tolist()
    return sorted((one, other) for one, other in found if one < other)
