"""The sections of columns and walls as they lie in plan. In m."""

import numpy as np
import shapely

from kesit.buildings.connections import WALL_RATIO, Connections
from kesit.core.formula import Array, Flags, Indices

_WEB_PER_SHEAR_AREA = 1.2  # As in a rectangle. Of a flanged section it leaves the web, without the flanges.
_JUST_OUTSIDE = 0.05
_SYMMETRIC = 0.8  # Of its area
_ALONG = 0.9  # The cosine of 26°


class PlanSections:
    """Arrays are by member, and then by the section's y and x. They mean something only for upright members."""

    def __init__(self, connections: Connections) -> None:
        structure = connections.structure
        self.axes: Array = structure.section_axes[:, 1:, :2]
        """Each as a vector in plan."""
        self.sizes = np.column_stack([structure.of_sections(name) for name in ("h", "b")])
        shear_areas = np.column_stack([structure.of_sections(name) for name in ("Ay", "Ax")])
        self._webs = np.minimum(_WEB_PER_SHEAR_AREA * shear_areas, structure.of_sections("A")[:, None])
        ratios = np.column_stack([structure.of_sections(name) for name in ("leg_ratio_y", "leg_ratio_x")])
        long_enough = (ratios >= WALL_RATIO - 1e-6) | (ratios >= ratios[:, ::-1])
        self.legs: Flags = connections.wall[:, None] & long_enough
        """It is a wall along that axis, TBDY 4.5.3.3."""
        self._resists = self.legs | ~connections.wall[:, None]
        members = enumerate(structure.frame.members.values()) if structure.outlines else ()
        self._outlines = {
            n: structure.outlines[each.section] for n, each in members if each.section in structure.outlines
        }

    def web_areas(self, axis: int) -> Array:
        """What resists shear along X or Y: a column's web, or a wall's legs in that direction."""
        return (self._webs * self._resists * self.axes[:, :, axis] ** 2).sum(axis=1)

    def width(self, member: int, direction: Array) -> float:
        """The overall size along a unit vector in plan."""
        return float(np.abs(self.axes[member] @ direction) @ self.sizes[member])

    def long_axis(self, member: int) -> Array:
        return self.axes[member, self.sizes[member].argmax()]

    def has_leg_along(self, member: int, direction: Array) -> bool:
        return bool((self.legs[member] & (np.abs(self.axes[member] @ direction) > _ALONG)).any())

    def is_wall_along(self, member: int, direction: Array) -> bool:
        """With a leg each way, as an L has, it is a wall in every direction."""
        return bool(self.legs[member].all()) or self.has_leg_along(member, direction)

    def is_lopsided(self, member: int) -> bool:
        """Whether its section changes when it is turned half round."""
        if (outline := self._outlines.get(member)) is None:
            return False
        return outline.intersection(shapely.transform(outline, np.negative)).area < _SYMMETRIC * outline.area

    def cover(self, members: Indices | int, offsets: Array, solid: bool = False) -> Flags:
        """Whether points, at these offsets in plan from the members' axes, lie within their sections.

        The space between the legs of an L or a U counts too, unless `solid`. The axis always does.
        """
        local = (self.axes[members] * offsets[..., None, :]).sum(axis=-1)
        found = np.array((np.abs(local) <= self.sizes[members] / 2 + _JUST_OUTSIDE).all(axis=-1))
        if self._outlines:
            for place, member in np.ndenumerate(np.broadcast_to(members, found.shape)):
                if outline := self._outlines.get(int(member)):
                    gap = (outline if solid else outline.convex_hull).distance(shapely.Point(local[place][::-1]))
                    found[place] = min(gap, np.hypot(*local[place])) <= _JUST_OUTSIDE
        return found

    def encloses(self, member: int, other: int) -> bool:
        """Whether both are boxes that lie alike, and the other is no larger."""
        if member in self._outlines or other in self._outlines or (self.axes[member] != self.axes[other]).any():
            return False
        return bool((self.sizes[member] >= self.sizes[other]).all())

    def footprint(self, member: int, place: Array) -> shapely.Polygon:
        """In plan, with its axis at a place."""
        h, b = self.sizes[member] / 2
        outline = self._outlines.get(member) or shapely.box(-b, -h, b, h)
        return shapely.transform(outline, lambda points: place + points[:, ::-1] @ self.axes[member])
