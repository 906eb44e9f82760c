"""Areas of concrete, integrated over their edges. Coordinates are measured from the gross centroid.

Bending at `angle` compresses the side towards (sin angle, cos angle). That direction is v, and u lies across it.
"""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Protocol

import numpy as np

from kesit.core.formula import Array

Zone = Callable[[Array], tuple[Array, Array, Array]]
"""For each level of v: the area above it, and that area's first moments ∫v and ∫u."""

_DISC_SIDES = 96


def across_and_along(points: Array, angle: Array | float) -> tuple[Array, Array]:
    """u and v of the points, with a leading axis for each axis of `angle` (radians)."""
    sin, cos = np.sin(angle)[..., None], np.cos(angle)[..., None]
    return points[:, 0] * cos - points[:, 1] * sin, points[:, 0] * sin + points[:, 1] * cos


class Region(Protocol):
    area: float
    edge_count: int

    @property
    def inertia(self) -> Array:
        """[[∫x², ∫xy], [∫xy, ∫y²]]."""

    def top(self, angle: Array) -> Array:
        """The greatest v."""

    def zone(self, angle: Array) -> Zone: ...

    def loops_towards(self, angle: float) -> list[Array]:
        """The region as loops of vertices, true to area, for bending at this angle."""


def edges_of(loops: Sequence[Array]) -> tuple[Array, Array]:
    return np.concatenate(loops), np.concatenate([part for loop in loops for part in (loop[1:], loop[:1])])


def area_and_centroid(loops: Sequence[Array]) -> tuple[float, Array]:
    start, end = edges_of(loops)
    origin = start[0]  # Keeps precision for a section drawn far from the origin.
    start, end = start - origin, end - origin
    twice = start[:, 0] * end[:, 1] - end[:, 0] * start[:, 1]
    return float(twice.sum() / 2), origin + twice @ (start + end) / (3 * twice.sum())


def polygon_zone(u1: Array, v1: Array, u2: Array, v2: Array) -> Zone:
    """From the ends of the edges, which run along the first axis."""
    rise = v2 - v1
    slope = (u2 - u1) / np.where(rise == 0, np.inf, rise)

    def above(level: Array) -> tuple[Array, Array, Array]:
        # Green's theorem with dv: the cut itself is level, so it adds nothing.
        a, b = np.maximum(v1, level), np.maximum(v2, level)
        ua, ub, dv = u1 + slope * (a - v1), u1 + slope * (b - v1), b - a
        pa, pb = dv * ua, dv * ub
        both = pa + pb
        first_v = (both * (a + b) + pa * a + pb * b).sum(axis=0) / 6
        return both.sum(axis=0) / 2, first_v, (both * ua + pb * ub).sum(axis=0) / 6

    return above


class PolygonRegion:
    def __init__(self, loops: Sequence[Array]) -> None:
        """Outlines run anticlockwise and holes clockwise."""
        self._loops = list(loops)
        self.edges = self._start, self._end = edges_of(loops)
        self._twice = self._start[:, 0] * self._end[:, 1] - self._end[:, 0] * self._start[:, 1]
        self.area = float(self._twice.sum() / 2)
        self.edge_count = len(self._start)

    @cached_property
    def inertia(self) -> Array:
        terms = (self._start, self._end, self._start + self._end)
        return np.sum([(points.T * self._twice) @ points for points in terms], axis=0) / 24

    def top(self, angle: Array) -> Array:
        return across_and_along(self._start, angle)[1].max(axis=-1)

    def zone(self, angle: Array) -> Zone:
        (u1, v1), (u2, v2) = across_and_along(self._start, angle), across_and_along(self._end, angle)
        return polygon_zone(*(np.moveaxis(values, -1, 0) for values in (u1, v1, u2, v2)))

    def loops_towards(self, angle: float) -> list[Array]:
        return self._loops


def segment_share(height: Array) -> Array:
    """The share of a unit disc that lies above `height`."""
    height = np.minimum(np.maximum(height, -1), 1)
    return (np.arccos(height) - height * np.sqrt(1 - height * height)) / np.pi


class DiscRegion:
    def __init__(self, radius: float) -> None:
        self.radius = radius
        self.area = np.pi * radius**2
        self.edge_count = 1

    @property
    def inertia(self) -> Array:
        return np.eye(2) * self.area * self.radius**2 / 4

    def top(self, angle: Array) -> Array:
        return np.full(np.shape(angle), self.radius)

    def zone(self, angle: Array) -> Zone:
        def above(level: Array) -> tuple[Array, Array, Array]:
            first_v = 2 / 3 * np.maximum(self.radius**2 - level**2, 0) ** 1.5
            return self.area * segment_share(level / self.radius), first_v, np.zeros_like(level)

        return above

    def loops_towards(self, angle: float) -> list[Array]:
        # A flat side faces the bending direction, so that no vertex lies above the true extreme fibre.
        step = 2 * np.pi / _DISC_SIDES
        turns = np.pi / 2 - angle + step * (np.arange(_DISC_SIDES) + 0.5)
        return [self.radius * np.sqrt(step / np.sin(step)) * np.column_stack((np.cos(turns), np.sin(turns)))]
