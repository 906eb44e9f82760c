"""A frame's beams cut into spans, with the faces and sizes of their supports. In m."""

import math
from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from kesit.buildings.anatomy import Anatomy
from kesit.buildings.connections import Run
from kesit.core.formula import Array
from kesit.core.progress import cancellable
from kesit.frames.model import MemberKind

IN_LINE = 0.94  # The cosine of 20°
_SHORTEST = 0.05  # A shorter clear span lies within its supports.
_ROUND = 0.9  # A section without an outline is a circle if it fills less of its box.
_EQUAL_SQUARE = math.sqrt(math.pi) / 2
_REACH = 100.0


class Seat(NamedTuple):
    """Where a span ends. `away` points along the span, in plan."""

    node: int
    joint: int
    """The axis of the column that holds it; or else the node itself."""
    away: tuple[float, float]
    face: float = 0.0
    """From the node."""
    length: float = 0.0
    width: float = 0.0
    on_upright: bool = False
    hinged: bool = False
    free: bool = False


class Span(NamedTuple):
    """It runs the way of its first member in the frame, whose name it has."""

    run: Run
    own: tuple[int, ...]
    """Its members that do not lie within a joint, in the frame's order."""
    kind: MemberKind
    seats: tuple[Seat, Seat]
    length: float

    @property
    def named(self) -> int:
        return self.own[0]

    @property
    def ln(self) -> float:
        return self.length - self.seats[0].face - self.seats[1].face


def _through_box(place: Array, direction: Array, sizes: Array) -> tuple[float, float] | None:
    """Where a line enters and leaves a rectangle about the origin."""
    enters, leaves = -math.inf, math.inf
    for at, along, size in zip(place.tolist(), direction.tolist(), sizes.tolist(), strict=True):
        if abs(along) > 1e-9:
            near, far = sorted(((-size / 2 - at) / along, (size / 2 - at) / along))
            enters, leaves = max(enters, near), min(leaves, far)
        elif abs(at) > size / 2 + 1e-6:
            return None
    return (enters, leaves) if enters < leaves else None


class _Seats:
    def __init__(self, anatomy: Anatomy) -> None:
        self._anatomy, self._connections, self._structure = anatomy, anatomy.connections, anatomy.structure
        self._members = list(self._structure.frame.members.values())
        self._plan: list[list[float]] = self._structure.xyz[:, :2].tolist()
        self._section_axes: list[list[float]] = anatomy.sections.axes.reshape(-1, 4).tolist()
        self._known: dict[object, tuple[float, float, float]] = {}

    def _upright(self, node: int) -> tuple[int, int] | None:
        """A column or wall whose section holds the node, and its own node. That below comes before that above."""
        connections = self._connections
        found = [
            (end == connections.lower_end[member], axis != node, member, axis)
            for axis in (node, *self._anatomy.offsets.axes_around(node))
            for member, end in connections.at[axis]
            if connections.standing[member]
        ]
        return min(found)[2:] if found else None

    def _chord(self, member: int, offset: Array, away: Array) -> tuple[float, float] | None:
        sections = self._anatomy.sections
        if self._members[member].section not in self._structure.outlines:
            axes, sizes = sections.axes[member], sections.sizes[member]
            if self._structure.of_sections("A")[member] < _ROUND * sizes.prod():
                axes, sizes = np.array([away, (-away[1], away[0])]), _EQUAL_SQUARE * sizes
            return _through_box(axes @ offset, axes @ away, sizes)
        line = shapely.LineString([offset - _REACH * away, offset + _REACH * away])
        crossed = shapely.get_parts(sections.footprint(member, np.zeros(2)).buffer(1e-6, 1).intersection(line))
        if not (parts := [each for each in crossed if each.length]):
            return None
        reach = (shapely.get_coordinates(min(parts, key=shapely.Point(offset).distance)) - offset) @ away
        return float(reach.min()), float(reach.max())

    def _in_upright(self, member: int, axis: int, node: int, away: tuple[float, float]) -> tuple[float, float, float]:
        """The face, the length and the width. Like storeys have the same."""
        offset = [at - centre for at, centre in zip(self._plan[node], self._plan[axis], strict=True)]
        key = self._members[member].section, *self._section_axes[member], *offset, *away
        if key not in self._known:
            sections, along = self._anatomy.sections, np.array(away)
            enters, leaves = self._chord(member, np.array(offset), along) or (-sections.width(member, along), 0.0)
            width = sections.width(member, np.array([-away[1], away[0]]))
            self._known[key] = round(max(leaves, 0.0), 5), round(leaves - enters, 5), round(width, 5)
        return self._known[key]

    def _carrying_width(self, node: int, away: tuple[float, float]) -> float:
        connections, widths = self._connections, self._structure.of_sections("b")
        lying = (
            end for end in connections.at[node] if not (connections.upright[end.member] or connections.arm[end.member])
        )
        return max(
            (float(widths[end.member]) for end in lying if abs(connections.away(end)[:2] @ away) < IN_LINE), default=0.0
        )

    def at(self, node: int, member: int, *, carried: bool) -> Seat:
        end = self._connections.ends[member].index(node)
        (x, y), (far_x, far_y) = self._plan[node], self._plan[self._connections.ends[member][1 - end]]
        in_plan = math.hypot(far_x - x, far_y - y)
        away = ((far_x - x) / in_plan, (far_y - y) / in_plan) if in_plan else (1.0, 0.0)
        if not carried:
            return Seat(node, node, away, free=True)
        own = self._members[member]
        lies_flat = not self._structure.frame.plane and abs(math.sin(math.radians(own.angle))) > 0.5
        hinged = bool(own.releases and self._structure.released[member, int(lies_flat), end])
        if upright := self._upright(node):
            face, length, width = self._in_upright(*upright, node, away)
            joint = node if self._connections.wall[upright[0]] else upright[1]
            return Seat(node, joint, away, face, length, width, on_upright=True, hinged=hinged)
        width = self._carrying_width(node, away)
        return Seat(node, node, away, face=width / 2, length=width, hinged=hinged)


def members_within_joints(anatomy: Anatomy) -> set[int]:
    """Those that lie in the concrete of a column or a wall. A beam across the open side of a U does not."""
    connections, plan = anatomy.connections, anatomy.structure.xyz[:, :2]

    def is_buried(member: int) -> bool:
        nodes = connections.ends[member]
        return any(
            anatomy.sections.cover(upright, plan[nodes].mean(axis=0) - plan[axis], solid=True)
            for node in nodes
            for axis in (node, *anatomy.offsets.axes_around(node))
            for upright, _end in connections.at[axis]
            if connections.standing[upright]
        )

    return {member for member in set(anatomy.offsets.members()) if connections.arm[member] or is_buried(member)}


def spans_of(anatomy: Anatomy, coupling: Collection[int]) -> Iterator[Span]:
    """Coupling beams are left out, but for those with a member in `coupling`."""
    seats, ends, lengths = _Seats(anatomy), anatomy.connections.ends, anatomy.structure.length.tolist()
    within_joints = members_within_joints(anatomy)
    for beam in cancellable(anatomy.beams):
        carried = dict(zip(beam.run.nodes, beam.carried, strict=True))
        cuts = sorted({0, len(beam.run.members), *(place for place, held in enumerate(beam.carried) if held)})
        for first, last in pairwise(cuts):
            run = beam.run.part(first, last)
            own = tuple(sorted(set(run.members) - within_joints))
            if not own or (beam.kind == "coupling_beam" and not any(member in coupling for member in own)):
                continue
            if ends[own[0]][0] != run.nodes[run.members.index(own[0])]:
                run = Run(run.members[::-1], run.nodes[::-1])
            one, other = (seats.at(run.nodes[at], run.members[at], carried=carried[run.nodes[at]]) for at in (0, -1))
            span = Span(run, own, beam.kind, (one, other), sum(lengths[member] for member in run.members))
            if span.ln >= _SHORTEST:
                yield span
