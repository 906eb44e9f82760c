"""What is taken on a drawing, so that a name is written where it covers nothing."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from kesit.buildings.plans.segments import Segment
from kesit.drawings import layers
from kesit.drawings.draft import Draft
from kesit.sheets.drawing import Disc, Label, Layer, Mark, Point, plain_marks, readable, text_width

_CELL = 25.0  # mm on paper
_GAP = 0.35  # mm on paper, between a name and its member
_PITCH = 1.55  # From one line of a name to the next, in heights
_RINGS = (3.0, 6.0, 10.0, 15.0, 22.0)  # mm on paper: lengths of a leader
_SHARES = (0.5, 0.38, 0.62, 0.25, 0.75)


class Spot(NamedTuple):
    """A place for the middle of a name. A leader runs to it from `point`, if there is one."""

    at: Point
    angle: float = 0.0
    point: Point | None = None


class Tag(NamedTuple):
    """Lines of text that stay together."""

    texts: Sequence[str]
    height: float
    layer: Layer = layers.TEXT

    @property
    def size(self) -> tuple[float, float]:
        """On paper."""
        return max(text_width(text, self.height) for text in self.texts), _PITCH * self.height * len(self.texts)


class _Taken:
    def __init__(self, cell: float) -> None:
        self._cell, self._shapes = cell, defaultdict[tuple[int, int], list[BaseGeometry]](list)

    def _cells(self, shape: BaseGeometry) -> Iterator[tuple[int, int]]:
        left, bottom, right, top = (math.floor(each / self._cell) for each in shape.bounds)
        return product(range(left, right + 1), range(bottom, top + 1))

    def add(self, shape: BaseGeometry) -> None:
        for cell in () if shape.is_empty else self._cells(shape):
            self._shapes[cell].append(shape)

    def meets(self, shape: BaseGeometry) -> bool:
        near = [each for cell in self._cells(shape) for each in self._shapes.get(cell, ())]
        return bool(near) and bool(shapely.intersects(shape, near).any())


class Room:
    """A name never covers a member or a text. It covers a thin line, such as an axis, only if it must."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self._solid, self._thin, self._texts = (_Taken(draft.paper(_CELL)) for _kind in range(3))
        self.left_out: list[str] = []

    def take(self, shape: BaseGeometry, *, thin: bool = False) -> None:
        (self._thin if thin else self._solid).add(shape)

    def is_free(self, shape: BaseGeometry) -> bool:
        return not self._solid.meets(shape) and not self._texts.meets(shape)

    def covers_text(self, shape: BaseGeometry) -> bool:
        return self._texts.meets(shape)

    def take_marks(self, marks: Iterable[Mark]) -> None:
        for mark in plain_marks(marks, self.draft.scale):
            if isinstance(mark, Label):
                self._texts.add(shapely.Polygon(mark.corners(self.draft.scale)))
            elif isinstance(mark, Disc):
                self._solid.add(shapely.Point(mark.centre).buffer(mark.radius, quad_segs=4))
            else:
                self._solid.add(shapely.LineString(mark.points))

    def _box(self, tag: Tag, spot: Spot) -> shapely.Polygon:
        (x, y), (width, height) = spot.at, map(self.draft.paper, tag.size)
        dx, dy = (width / 2 * turn(math.radians(spot.angle)) for turn in (math.cos, math.sin))
        return Segment((x - dx, y - dy), (x + dx, y + dy)).strip(height)

    def _write(self, tag: Tag, spot: Spot) -> None:
        sin, cos = (turn(math.radians(spot.angle)) for turn in (math.sin, math.cos))
        for number, text in enumerate(tag.texts):
            up = self.draft.paper(_PITCH * tag.height) * ((len(tag.texts) - 1) / 2 - number)
            at = spot.at[0] - up * sin, spot.at[1] + up * cos
            self.draft.text(at, text, height=tag.height, angle=spot.angle, layer=tag.layer)

    def place(self, tag: Tag, spots: Iterable[Spot], within: BaseGeometry | None = None) -> Spot | None:
        """Writes it at the first free spot. None if there is none."""
        best: tuple[Spot, shapely.Polygon, BaseGeometry | None] | None = None
        for spot in spots:
            box = self._box(tag, spot)
            if not self.is_free(box) or (within is not None and not within.contains(box)):
                continue
            leader: BaseGeometry | None = shapely.shortest_line(shapely.Point(spot.point), box) if spot.point else None
            if leader is not None and self._texts.meets(leader):
                continue
            is_clear = not self._thin.meets(box)
            best = (spot, box, leader) if is_clear or best is None else best
            if is_clear:
                break
        if best is None:
            return None
        spot, box, leader = best
        self._write(tag, spot)
        self._texts.add(box)
        if leader is not None:
            self.draft.line(layers.DIMENSION, *leader.coords)
            self.draft.disc(layers.DIMENSION, leader.coords[0], self.draft.paper(0.25), layers.DIMENSION.colour)
            self.take(leader)
        return spot

    def along(self, tag: Tag, line: Segment, outline: BaseGeometry) -> Iterator[Spot]:
        """Beside a beam or a wall's leg, and no longer than it. Above it, or to its left, comes first."""
        angle = readable(math.degrees(math.atan2(*line.direction[::-1])))
        up = -math.sin(math.radians(angle)), math.cos(math.radians(angle))
        (width, height), (first, last) = map(self.draft.paper, tag.size), line.span_in(outline) or (0.0, line.length)
        middle = shapely.Point(line.at((first + last) / 2))
        reach = middle.distance(outline.boundary) + self.draft.paper(_GAP) + height / 2
        for side, share in product((1, -1), _SHARES):
            if width / 2 <= (last - first) * min(share, 1 - share) + self.draft.paper(1.0):
                x, y = line.at(first + share * (last - first))
                yield Spot((x + side * reach * up[0], y + side * reach * up[1]), angle)

    def around(
        self, tag: Tag, outline: BaseGeometry, gap: float, *, angle: float = 0.0, led: bool = False
    ) -> Iterator[Spot]:
        """At the corners and sides of a column, and in line with its faces. `gap` is on paper."""
        angle = (angle + 45) % 90 - 45
        turn, inside = cmath.rect(1, math.radians(angle)), outline.representative_point()
        corners = shapely.get_coordinates(outline) @ (1, 1j) / turn
        low, high = complex(corners.real.min(), corners.imag.min()), complex(corners.real.max(), corners.imag.max())
        reach = (high - low + self.draft.scale * complex(*tag.size)) / 2 + self.draft.paper(gap) * (1 + 1j)
        for dx, dy in ((1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1)):
            at = turn * ((low + high) / 2 + complex(dx * reach.real, dy * reach.imag))
            yield Spot((at.real, at.imag), angle, (inside.x, inside.y) if led else None)

    def near(self, point: shapely.Point, *, step: float, steps: int, angle: float = 0.0) -> Iterator[Spot]:
        """On a grid round a point, the nearest first. `step` is on paper."""
        for dx, dy in sorted(product(range(-steps, steps + 1), repeat=2), key=lambda each: math.hypot(*each)):
            yield Spot((point.x + self.draft.paper(step * dx), point.y + self.draft.paper(step * dy)), angle)

    def name(self, tags: Sequence[Tag], outline: BaseGeometry, lines: Sequence[Segment], angle: float) -> bool:
        """Writes the first of the tags that fits beside a member: along one of its lines, if it has any."""
        longest_first = sorted(lines, key=lambda line: -line.length)
        for tag in tags:
            beside = (spot for line in longest_first for spot in self.along(tag, line, outline))
            near = (spot for gap in (_GAP, 1.2) for spot in self.around(tag, outline, gap, angle=angle))
            if self.place(tag, beside if lines else near):
                return True
        return False

    def lead(self, tag: Tag, outline: BaseGeometry) -> None:
        """For a member with no room beside it. If there is none further off, it counts as left out."""
        point = outline.representative_point()
        if not any(self.place(tag, self.around(tag, point, ring, led=True)) for ring in _RINGS):
            self.left_out.append(tag.texts[0])
