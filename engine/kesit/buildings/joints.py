"""What meets each column, at its ends and between them, and its free lengths in any direction. In m and global axes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from kesit.buildings.beams import Beam
from kesit.buildings.columns import Columns
from kesit.buildings.connections import Connections, End
from kesit.buildings.floors import SAME_FLOOR
from kesit.buildings.offsets import Offsets
from kesit.core.formula import Array
from kesit.core.progress import cancellable

_LONGEST_OFFSET = 0.5  # Between the axes of two columns that stand on each other, whatever their sections
_CORBEL = 0.2  # Of a beam's span
_RESTRAINS = 0.45  # The least cosine between a beam and a direction in which it holds a column


def _cosine(x: float, y: float, u: float, v: float) -> float:
    return (x * u + y * v) / (((x * x + y * y) * (u * u + v * v)) ** 0.5 or 1.0)


class BeamEnd(NamedTuple):
    """`away` points from the joint along the beam, and `span` runs to where the beam is next held up."""

    member: int
    end: int
    """The member's own at the joint, 0 for i."""
    away: Array
    span: float
    hinged: bool
    z: float
    depth: float

    def cosine(self, along: Array) -> float:
        """With a direction, in plan."""
        return _cosine(self.away.item(0), self.away.item(1), along.item(0), along.item(1))


@dataclass(frozen=True, eq=False)
class Joint:
    """Cantilevers hold nothing, so they are not among its beams. Between floors, one column is below and above."""

    node: int
    z: float
    beams: Sequence[BeamEnd]
    below: Sequence[int]
    above: Sequence[int]
    """The columns, the one most nearly in line first."""
    tied: bool = False
    """A diaphragm holds it."""
    _cosines: dict[bytes, list[float]] = field(default_factory=dict, repr=False)

    def cosines(self, along: Array) -> list[float]:
        """Of each beam with a direction. Design asks for the same two directions many times."""
        if (key := along.tobytes()) not in self._cosines:
            u, v, *_w = along.tolist()
            self._cosines[key] = [_cosine(beam.away.item(0), beam.away.item(1), u, v) for beam in self.beams]
        return self._cosines[key]

    def beams_along(self, along: Array) -> list[BeamEnd]:
        return [beam for beam, cosine in zip(self.beams, self.cosines(along), strict=True) if abs(cosine) >= _RESTRAINS]


class FreeLength(NamedTuple):
    """Between two joints that hold a column in one direction. `length` runs between their centres."""

    bottom: Joint
    top: Joint
    length: float
    longest: float
    """Clear of the shallowest beams in that direction: for buckling."""
    shortest: float
    """Clear of the deepest: for shear."""


class Joints:
    def __init__(
        self, connections: Connections, columns: Columns, beams: Sequence[Beam], offsets: Offsets, *, beams_hang: bool
    ) -> None:
        self._offsets, self._beams_hang = offsets, beams_hang
        self._connections, self._columns, structure = connections, columns, connections.structure
        self._z: list[float] = structure.xyz[:, 2].tolist()
        self._lengths: list[float] = structure.length.tolist()
        self._tied: list[bool] = (structure.diaphragm >= 0).tolist()
        self._held: list[list[bool]] = structure.held[:, :2].tolist()
        upright = np.abs(structure.section_axes[:, 1:, 2])
        self._depths = upright[:, 0] * structure.of_sections("h") + upright[:, 1] * structure.of_sections("b")
        self._beam_of = {member: beam for beam in beams for member in beam.run.members}
        self._feet: dict[int, list[int]] = {}
        self._heads: dict[int, list[int]] = {}
        for column, (foot, head) in enumerate(columns.nodes.tolist()):
            self._feet.setdefault(foot, []).append(column)
            self._heads.setdefault(head, []).append(column)
        self._rigid: list[list[float]] = structure.rigid[columns.end_members, columns.member_ends].tolist()
        hinged = structure.released.max(axis=1)[columns.end_members, columns.member_ends]
        self._hinged: list[list[bool]] = hinged.tolist()
        self._free: dict[tuple[int, int, int, float, float], FreeLength] = {}
        self._beam_ends: dict[End, BeamEnd | None] = {}
        # The beams and their cosines, which the columns below and above a joint share
        self._meeting: dict[frozenset[int], tuple[list[BeamEnd], dict[bytes, list[float]]]] = {}
        self._of_columns = [self._along(column) for column in cancellable(range(len(columns)))]

    def of(self, column: int) -> list[Joint]:
        """From the bottom up. The first and the last are at its ends."""
        return self._of_columns[column]

    def _beam_end(self, node: int, end: End) -> BeamEnd | None:
        """None for a member that nothing holds up further on."""
        if (beam := self._beam_of.get(end.member)) is None:
            return None
        run = beam.run
        place = run.members.index(end.member)
        forwards = run.nodes[place] == node
        onward = range(place + 1, len(run.nodes)) if forwards else range(place, -1, -1)
        held = next((k for k in onward if beam.carried[k]), None)
        if held is None or (beam.kind == "cantilever" and self._connections.given_kind(end.member)):
            return None
        spanned = run.members[place:held] if forwards else run.members[held : place + 1]
        span = sum([self._lengths[member] for member in spanned])
        return BeamEnd(
            member=end.member,
            end=end.end,
            away=self._connections.away(end),
            span=span,
            hinged=self._is_hinged(end, spanned if forwards else spanned[::-1], span),
            z=self._z[node],
            depth=float(self._depths[end.member]),
        )

    def _is_hinged(self, end: End, spanned: Sequence[int], span: float) -> bool:
        """At the joint, or at the tip of a corbel there. `spanned` starts at the joint."""
        connections, reached = self._connections, 0.0
        node = connections.ends[end.member][end.end]
        for member in spanned:
            near = connections.ends[member].index(node)
            here, there = connections.hinges[member][near], connections.hinges[member][1 - near]
            reached += self._lengths[member]
            if here:
                return True
            if reached > _CORBEL * span:
                return False
            if there:
                return True
            node = connections.ends[member][1 - near]
        return False

    def _beams_at(self, nodes: set[int]) -> list[BeamEnd]:
        """Those that leave some columns' nodes, or the sections there."""
        connections, nodes = self._connections, set().union(*map(self._offsets.around, nodes))
        leaving = [(node, end) for node in nodes for end in connections.at[node]]
        found = []
        for node, end in leaving:
            if end not in self._beam_ends:
                self._beam_ends[end] = self._beam_end(node, end)
            if (beam := self._beam_ends[end]) and connections.far_node(end) not in nodes:
                found.append(beam)
        return found

    def _zone(self, column: int, node: int) -> list[int]:
        """A column's nodes that lie within the joint at one of its ends."""
        nodes, z = self._columns.runs[column].nodes, self._z
        reach = min(SAME_FLOOR, (z[nodes[-1]] - z[nodes[0]]) / 3)
        return [each for each in nodes if abs(z[each] - z[node]) <= reach]

    def _offset_ends(self, node: int, wanted: dict[int, list[int]]) -> list[int]:
        """The node, if one of these columns' ends is at it; or else those that a short link leads to."""
        if node in wanted:
            return [node]
        connections, offsets = self._connections, self._offsets
        links = (end for end in connections.at[node] if not connections.standing[end.member])
        near = [
            connections.far_node(end) for end in links if connections.structure.length[end.member] <= _LONGEST_OFFSET
        ]
        near += [*offsets.around(node), *offsets.axes_around(node)]
        return [each for each in dict.fromkeys(near) if each in wanted]

    def _end_joint(self, column: int, end: int) -> Joint:
        columns, direction = self._columns, self._connections.structure.direction
        node = int(columns.nodes[column, end])
        alike, opposite = (self._heads, self._feet) if end else (self._feet, self._heads)
        meeting = {other: at for at in self._offset_ends(node, opposite) for other in opposite[at]}
        if len(beyond := list(meeting)) > 1:
            own = direction[columns.end_members[column, end]]
            beyond.sort(key=lambda other: -abs(own @ direction[columns.end_members[other, 1 - end]]))
        nodes = {*self._zone(column, node), *(each for other in beyond for each in self._zone(other, meeting[other]))}
        beside = sorted(alike[node], key=lambda other: other != column)
        below, above = (beside, beyond) if end else (beyond, beside)
        tied = any(self._tied[each] for each in nodes)
        if (key := frozenset(nodes)) not in self._meeting:
            self._meeting[key] = self._beams_at(nodes), {}
        beams, cosines = self._meeting[key]
        return Joint(node, self._z[node], beams, below, above, tied, cosines)

    def _along(self, column: int) -> list[Joint]:
        nodes, held = self._columns.runs[column].nodes, self._connections.held_sideways
        if len(nodes) == 2:
            return [self._end_joint(column, 0), self._end_joint(column, 1)]
        taken = {*self._zone(column, nodes[0]), *self._zone(column, nodes[-1])}
        groups: list[list[int]] = []
        for node in (node for node in nodes if node not in taken and (held[node] or self._beams_at({node}))):
            if groups and self._z[node] - self._z[groups[-1][0]] <= SAME_FLOOR:
                groups[-1].append(node)
            else:
                groups.append([node])
        between = [
            Joint(group[0], self._z[group[0]], self._beams_at(set(group)), [column], [column]) for group in groups
        ]
        return [self._end_joint(column, 0), *between, self._end_joint(column, 1)]

    def is_hinged(self, column: int, top: bool) -> bool:
        """Whether the column itself is released at that end, about either axis."""
        return self._hinged[column][top]

    def is_supported(self, joint: Joint, along: Array) -> bool:
        """Whether a support keeps the joint from moving in a direction."""
        (along_x, along_y), (x, y) = self._held[joint.node], along[:2].tolist()
        return math.hypot(x * along_x, y * along_y) > 1 - _RESTRAINS

    def meets_wall(self, joint: Joint) -> bool:
        """Whether a wall ends at the joint, or on its rigid arms, as a basement's wall does beside a column."""
        nodes = {joint.node, *self._connections.body_of(joint.node)}
        ending = [column for node in nodes for ends in (self._feet, self._heads) for column in ends.get(node, ())]
        return bool(self._columns.is_wall[[*joint.below, *joint.above, *ending]].any())

    def stands_free(self, column: int) -> bool:
        """Whether nothing at all holds its top."""
        top = self.of(column)[-1]
        held = top.tied or self._connections.held_sideways[top.node]
        return not (held or top.beams or top.above or len(top.below) > 1)

    def _is_held(self, joint: Joint, along: Array) -> bool:
        forks = len(joint.below) > 1 or len(joint.above) > 1
        return joint.tied or forks or self.is_supported(joint, along) or bool(joint.beams_along(along))

    def beyond(self, column: int, free: FreeLength, along: Array) -> tuple[float, bool]:
        """What a free length gains past floors that do not hold it in a direction, and whether it ends at a free top.

        A tie beam through an atrium makes a floor joint, but holds the column only along itself.
        """
        gained, free_top = 0.0, False
        for end, joint in ((0, free.bottom), (-1, free.top)):
            own = column
            while joint is self.of(own)[end] and not self._is_held(joint, along):
                if not (onward := joint.above if end else joint.below):
                    free_top |= bool(end)
                    break
                own = onward[0]
                following = self.free_lengths(own, along)[0 if end else -1]
                gained, joint = gained + following.longest, following.top if end else following.bottom
        return gained, free_top

    def _lost(self, joint: Joint, along: Array, upwards: bool, rigid: float) -> tuple[float, float]:
        """The least and the most that a joint takes from the height above it, or from that under it."""
        reaches = [
            max(beam.depth / 2 + (beam.z - joint.z if upwards else joint.z - beam.z), 0.0) for beam in joint.beams
        ]
        in_direction = [
            reach for reach, cosine in zip(reaches, joint.cosines(along), strict=True) if abs(cosine) >= _RESTRAINS
        ]
        # A rigid length may be only a part of the joint, to let the joint deform.
        return rigid or min(in_direction, default=0.0), max([rigid, *(in_direction or reaches)])

    def _free_length(self, column: int, bottom: Joint, top: Joint, along: Array) -> FreeLength:
        """Design asks for each several times. The sense of `along` makes no difference."""
        x, y, *_z = along.tolist()
        key = column, bottom.node, top.node, *max((x, y), (-x, -y))
        if key not in self._free:
            self._free[key] = self._find_free_length(column, bottom, top, along)
        return self._free[key]

    def _find_free_length(self, column: int, bottom: Joint, top: Joint, along: Array) -> FreeLength:
        columns, (first, *_between, last) = self._columns, self.of(column)
        per_rise = float(columns.length[column]) / (last.z - first.z)
        rigid = [length / per_rise for length in self._rigid[column]]
        least_below, most_below = self._lost(bottom, along, True, rigid[0] if bottom is first else 0.0)
        least_above, most_above = self._lost(top, along, False, rigid[1] if top is last else 0.0)
        rise = top.z - bottom.z
        longest, shortest = rise - least_below - least_above, rise - most_below - most_above
        if self._beams_hang:
            shortest = min(
                shortest, rise - max((beam.depth for beam in top.beams_along(along) or top.beams), default=0)
            )
        # Beams that overlap leave no clear height at all, and the formulas need one.
        sizes = rise, longest if longest > 0 else rise, max(shortest, rise / 4)
        return FreeLength(bottom, top, *(per_rise * size for size in sizes))

    def free_lengths(self, column: int, along: Array) -> list[FreeLength]:
        """From the bottom up, for sway in a direction."""
        first, *between, last = self.of(column)
        if not between:
            return [self._free_length(column, first, last, along)]
        holding = [
            joint
            for joint in between
            if self.is_supported(joint, along) or any(not beam.hinged for beam in joint.beams_along(along))
        ]
        return [self._free_length(column, *ends, along) for ends in pairwise([first, *holding, last])]

    def clear_height(self, column: int, along: Array) -> float:
        """From floor to floor, clear of the shallowest beams in a direction."""
        first, *_between, last = self.of(column)
        return self._free_length(column, first, last, along).longest

    def least_clear_height(self, column: int, along: Array) -> float:
        """From floor to floor, clear of the deepest beams in a direction."""
        first, *_between, last = self.of(column)
        return self._free_length(column, first, last, along).shortest

    def clear_height_between(self, column: int, ways: Sequence[Array]) -> float | None:
        """The greatest that the beams between its floors leave, in the worst direction. None if there are none."""
        if len(joints := self.of(column)) < 3:
            return None
        return max(min(self._free_length(column, *ends, way).shortest for way in ways) for ends in pairwise(joints))
