"""The openings, projections and narrow places of a floor, for the irregularities A2 and A3. In m."""

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from kesit.buildings.plans.segments import SAME_PLACE
from kesit.buildings.plans.survey import Level

_SHALLOW = 0.1  # Of the floor's smaller size: a recess that is less deep makes no projection.
_SLIVER = 0.05  # Narrower gaps between slabs are none.
_CLEAR = 0.35  # From a wall's face: a slab that stays further away does not reach it.


def _solid(area: BaseGeometry) -> list[shapely.Polygon]:
    return [part for part in shapely.get_parts(area) if isinstance(part, shapely.Polygon) and part.area > _SLIVER]


class FloorShape:
    """Sizes are measured along the directions that most of the floor's edges have, whichever way it is turned."""

    def __init__(self, level: Level) -> None:
        self._level = level
        # A balcony is no wing of the building.
        body = level.outline_of([panel for panel in level.panels if not panel.is_cantilever])
        edges = [np.diff(shapely.get_coordinates(part.exterior), axis=0) @ (1, 1j) for part in _solid(body)]
        sides = np.concatenate([np.ones(1) * 1e-9, *edges])
        angle = float(np.angle((np.abs(sides) * (sides / np.abs(sides)) ** 4).sum())) / 4
        turn = np.array([[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]])
        self._body, self._slabs = (shapely.transform(each, lambda xy: xy @ turn) for each in (body, level.slabs))

    @cached_property
    def parts(self) -> int:
        """How many slabs there are that no other joins."""
        return len(_solid(self._level.slabs))

    @cached_property
    def opening_share(self) -> float:
        """Of the gross area. A bay without a slab is an opening."""
        gross = self._level.outline
        return gross.difference(self._level.slabs).area / gross.area if gross.area else 0.0

    def _projections(self, part: shapely.Polygon) -> Iterator[tuple[float, float]]:
        left, bottom, right, top = part.bounds
        sizes, hull = np.array([right - left, top - bottom]), part.convex_hull
        for pocket in _solid(hull.difference(part)):
            mouth = pocket.boundary.difference(part.buffer(SAME_PLACE))
            depth = shapely.distance(mouth, shapely.points(shapely.get_coordinates(pocket))).max()
            if not depth > _SHALLOW * sizes.min():
                continue
            shares = np.ptp(shapely.get_coordinates(pocket), axis=0) / sizes
            opening = np.ptp(shapely.get_coordinates(mouth), axis=0)
            if opening.min() < SAME_PLACE:
                # A slot in one side: the projections are the wings beside it, and the wider counts.
                along = int(opening.argmax())
                beside = pocket.bounds[along] - part.bounds[along], part.bounds[along + 2] - pocket.bounds[along + 2]
                shares[along] = max(beside) / sizes[along]
            yield float(shares[0]), float(shares[1])

    @cached_property
    def projection(self) -> tuple[float, float]:
        """ax/Lx and ay/Ly of the one whose smaller share is greatest."""
        found = (each for part in _solid(self._body) for each in self._projections(part))
        return max(found, key=min, default=(0.0, 0.0))

    @cached_property
    def narrowest(self) -> float:
        """Of any straight cut across the floor, the least share that is slab."""
        least = 1.0
        for axis in (0, 1) if self.opening_share > 1e-3 and not self._body.is_empty else ():
            places = np.unique(shapely.get_coordinates([self._slabs, self._body])[:, axis].round(3)).tolist()
            low, high = self._body.bounds[1 - axis], self._body.bounds[3 - axis]
            for middle in ((a + b) / 2 for a, b in pairwise(places) if b - a > _SLIVER):
                cut = shapely.LineString([(middle, each)[:: -1 if axis else 1] for each in (low, high)])
                if (gross := cut.intersection(self._body)).length > _SLIVER:
                    least = min(least, gross.intersection(self._slabs).length / gross.length)
        return least

    @cached_property
    def lone_walls(self) -> list[str]:
        """Those that slabs touch along less than half of their legs' length."""
        near, found = self._level.slabs, []
        for wall in (each for each in self._level.deck.uprights if each.legs and not each.basement):
            reached = (leg.line.line.intersection(near.buffer(leg.thickness / 2 + _CLEAR)).length for leg in wall.legs)
            if sum(reached) < sum(leg.line.length for leg in wall.legs) / 2:
                found.append(wall.name)
        return found
