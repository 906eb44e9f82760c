"""The hinge of a column in space: a plane hinge for each of several directions of bending.

A section that turns about a fixed neutral axis has a greatest moment in that direction, and by normality that is a
tangent to its yield surface. The tangents for `SIDES` axes enclose the surface as a polygon.
"""

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from kesit.assessment.backbones import SectionLaw
from kesit.core.formula import Array
from kesit.frames.pushover.hinge_laws import HingeLaw
from kesit.frames.pushover.yield_surfaces import SIDES


class Direction(NamedTuple):
    """`angle` turns from the first plane of bending to the second. `depth` and `Ls` are those that work along it."""

    angle: float
    depth: float
    Ls: float


def directions(depths: Sequence[float], shear_spans: Sequence[float]) -> list[Direction]:
    """Half of the sides, from the values in the two planes. The others lie opposite.

    They are evenly spaced on a section that is scaled to a square, so a wall's surface is as true as a column's. The
    working depth lies on the ellipse of the two depths, which for a square is less, and safer, than its diagonal.
    A thin or an L-shaped section has less depth than that, and then its own holds.
    """
    found = []
    for side in range(SIDES // 2):
        cos, sin = (round(of(2 * math.pi * side / SIDES), 15) for of in (math.cos, math.sin))
        angle = math.atan2(sin / depths[1], cos / depths[0])
        depth = math.hypot(depths[0] * cos, depths[1] * sin)
        Ls = math.hypot(shear_spans[0] * math.cos(angle), shear_spans[1] * math.sin(angle))
        found.append(Direction(angle, round(depth, 6), round(Ls, 6)))
    return found


class SurfaceLaw:
    """Its senses are the sides of the polygon. `angles` are those of `planes`, in the member's bending axes."""

    def __init__(self, planes: Sequence[SectionLaw], angles: Sequence[float]) -> None:
        self._planes, self.angles = planes, np.array([*angles, *(angle + math.pi for angle in angles)])
        self.principal = planes[0], planes[SIDES // 4]
        self.law = HingeLaw(planes[0].law.axial, cache(self._backbone))

    def _backbone(self, index: int) -> Array:
        return np.stack([plane.law.backbone(index) for plane in self._planes], axis=1).reshape(SIDES, -1)

    def along(self, sense: int) -> tuple[SectionLaw, int]:
        opposite, plane = divmod(sense, len(self._planes))
        return self._planes[plane], opposite

    def limits(self, sense: int, N: float, reduction: float) -> Array:
        plane, opposite = self.along(sense)
        return plane.limits(opposite, N, reduction)
