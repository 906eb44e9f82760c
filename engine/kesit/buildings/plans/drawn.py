"""A plan as it is drawn: the true outline of each part, in m."""

import math
from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property, lru_cache

import numpy as np
import shapely

from kesit.buildings.plans import edits
from kesit.buildings.plans.building import PART_KINDS, Place, Plan, PlanColumn
from kesit.buildings.plans.edits import Part
from kesit.core.errors import InputError
from kesit.core.formula import Array, Indices
from kesit.sections.outlines import polygon_of
from kesit.sections.section import Section
from kesit.sections.shapes import Shape

_UNKNOWN = np.array([(-0.1, -0.1), (0.1, -0.1), (0.1, 0.1), (-0.1, 0.1)])  # For a section that is missing or faulty
_PICKING_ORDER = {"columns": 0, "walls": 1, "beams": 2, "slabs": 3}


@lru_cache(maxsize=256)
def _outline(shape: Shape | None) -> Array:
    """The section's x and y, about its centroid."""
    with suppress(InputError):
        if shape is not None:
            polygon = polygon_of(shape)
            corners = np.array(polygon.exterior.coords[:-1])
            return (corners[:: 16 if shape.type == "circle" else 1] - polygon.centroid.coords[0]) / 1e3
    return _UNKNOWN


def column_outline(column: PlanColumn, shape: Shape | None) -> Array:
    """At no rotation the section's y lies along X, and its x along -Y."""
    cos, sin = math.cos(math.radians(column.angle)), math.sin(math.radians(column.angle))
    return _outline(shape) @ np.array([[sin, -cos], [cos, sin]]) + column.centre


def strips(lines: Array, widths: Array, overhangs: Array | float = 0.0) -> Array:
    """Four corners round each centre line. `overhangs` lengthen it, at its start and at its end."""
    spans = lines[:, 1] - lines[:, 0]
    ahead = spans / np.maximum(np.hypot(*spans.T), 1e-9)[:, None]
    left = ahead[:, ::-1] * (-1, 1) * widths[:, None] / 2
    beyond = np.broadcast_to(overhangs, (len(lines), 2))
    start, end = lines[:, 0] - ahead * beyond[:, :1], lines[:, 1] + ahead * beyond[:, 1:]
    return np.stack((start - left, end - left, end + left, start + left), axis=1)


class DrawnPlan:
    """`parts` run through the columns, walls, beams and slabs, and `outlines` and `boxes` go with them."""

    def __init__(self, plan: Plan, sections: Mapping[str, Section]) -> None:
        self.plan, self.sections = plan, sections
        self.parts = [Part(kind, name) for kind in PART_KINDS for name in getattr(plan, kind)]
        self.numbers = {part: number for number, part in enumerate(self.parts)}
        shapes = {name: section.shape for name, section in sections.items()}
        sizes = {name: np.ptp(_outline(shapes.get(name)), axis=0) for name in {b.section for b in plan.beams.values()}}
        self.beam_depths = {name: float(sizes[beam.section][1]) for name, beam in plan.beams.items()}
        beams = np.array([edits.line_of(beam) for beam in plan.beams.values()]).reshape(-1, 2, 2)
        self.outlines: list[Array] = [
            *(column_outline(column, shapes.get(column.section)) for column in plan.columns.values()),
            *self._walls(),
            *strips(beams, np.array([sizes[beam.section][0] for beam in plan.beams.values()])),
            *(np.array(slab.outline) for slab in plan.slabs.values()),
        ]
        self._owners = np.repeat(np.arange(len(self.parts)), [len(each) for each in self.outlines]).astype(int)
        self._corners = np.concatenate([np.zeros((0, 2)), *self.outlines])
        starts = np.flatnonzero(np.diff(self._owners, prepend=-1))
        self.boxes: Array = np.hstack([each.reduceat(self._corners, starts) for each in (np.minimum, np.maximum)])
        """Left, bottom, right and top."""

    def _walls(self) -> Array:
        """A leg runs on to the far face of the one that it meets, which fills the corner."""
        walls = list(self.plan.walls.values())
        meeting: dict[Place, list[int]] = {}
        for number, wall in enumerate(walls):
            for end in edits.line_of(wall):
                meeting.setdefault(end, []).append(number)
        overhangs = [
            [max((walls[n].thickness for n in meeting[end] if n != number), default=0.0) for end in edits.line_of(wall)]
            for number, wall in enumerate(walls)
        ]
        lines = np.array([edits.line_of(wall) for wall in walls]).reshape(-1, 2, 2)
        widths = np.array([wall.thickness / 1e3 for wall in walls])
        return strips(lines, widths, np.array(overhangs).reshape(-1, 2) / 2e3)

    @cached_property
    def centres(self) -> Array:
        return (self.boxes[:, :2] + self.boxes[:, 2:]) / 2

    def surface(self, number: int) -> shapely.Polygon:
        kind, name = self.parts[number]
        return shapely.Polygon(self.outlines[number], self.plan.slabs[name].openings if kind == "slabs" else None)

    def touching(self, low: Place, high: Place) -> Indices:
        """The parts whose boxes meet this one."""
        return np.flatnonzero((self.boxes[:, :2] <= high).all(axis=1) & (self.boxes[:, 2:] >= low).all(axis=1))

    def at(self, point: Place, reach: float) -> Part | None:
        """A column or wall is picked before a beam, and a beam before a slab."""
        (x, y), spot = point, shapely.Point(point)
        near = self.touching((x - reach, y - reach), (x + reach, y + reach))
        gaps = {self.parts[number]: self.surface(number).distance(spot) for number in near}
        found = [part for part, gap in gaps.items() if gap <= (0 if part.kind == "slabs" else reach)]
        return min(found, key=lambda part: (_PICKING_ORDER[part.kind], gaps[part]), default=None)

    def within(self, corner: Place, opposite: Place, *, crossing: bool) -> list[Part]:
        """The parts that lie wholly in a box; with `crossing`, all that it touches."""
        low, high = np.minimum(corner, opposite), np.maximum(corner, opposite)
        if crossing:
            box = shapely.box(*low, *high)
            found = [n for n in self.touching(tuple(low), tuple(high)) if self.surface(n).distance(box) == 0]
        else:
            found = list(
                np.flatnonzero((self.boxes[:, :2] >= low).all(axis=1) & (self.boxes[:, 2:] <= high).all(axis=1))
            )
        return [self.parts[number] for number in found]
