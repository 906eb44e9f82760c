"""How a frame's bars are joined, which stand upright, and which hang free. The rest of the anatomy builds on it."""

from collections import deque
from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple

import numpy as np

from kesit.core.formula import Array, Flags
from kesit.core.groups import groups_of
from kesit.core.i18n import _
from kesit.core.progress import cancellable
from kesit.frames.errors import FrameError
from kesit.frames.model import MemberKind
from kesit.frames.structure import Structure

WALL_RATIO = 6.0  # A leg's length over its thickness, TBDY 4.5.3.2
_LONGEST_STUB = 2.0  # m
_LEAST_RISE = 0.5  # The sine of the slope of a member that is declared a column


class End(NamedTuple):
    member: int
    end: int
    """0 for i, 1 for j."""


def upright_members(structure: Structure) -> tuple[Flags, Flags]:
    """Those of columns and walls, and those of walls alone. Unless it is told otherwise, Kesit goes by the slope."""
    upright = structure.is_steep
    wall = upright & (structure.of_sections("leg_ratio") >= WALL_RATIO - 1e-9)
    for number, member in enumerate(structure.frame.members.values()):
        if member.kind is None:
            continue
        upright[number], wall[number] = member.kind in ("column", "wall"), member.kind == "wall"
        if upright[number] and abs(structure.direction[number, 2]) < _LEAST_RISE:
            name = structure.member_names[number]
            text = _("a member that rises by less than 30° cannot be a column or a wall")
            raise FrameError(text, "members", name, "kind", members=(name,))
    return upright, wall


def _loaded(structure: Structure) -> tuple[Flags, Flags]:
    """The nodes and the members that have loads or masses of their own, self-weight apart."""
    frame = structure.frame
    nodes, members, levels = {name for name, mass in frame.masses.items() if mass}, set[str](), set[float]()
    for case in frame.load_cases.values():
        nodes.update(case.nodal)
        members.update(case.uniform, (load.member for load in case.trapezoidal), (load.member for load in case.point))
        levels.update(load.z for load in case.floor)
    at_nodes = np.array([name in nodes for name in structure.node_names])
    for z in levels:
        at_nodes |= structure.nodes_at(z)
    return at_nodes, np.array([name in members for name in structure.member_names])


class Connections:
    """Its arrays are by member, unless they say otherwise."""

    def __init__(self, structure: Structure) -> None:
        self.structure, count = structure, len(structure.length)
        self.upright, self.wall = upright_members(structure)
        self.ends: list[list[int]] = structure.ends.tolist()
        self.hinges: list[list[bool]] = structure.released[:, 0].tolist()
        """By member and end, in its first plane of bending."""
        self.at: list[list[End]] = [[] for _node in structure.xyz]
        """By node."""
        for member, nodes in enumerate(cancellable(self.ends)):
            for end, node in enumerate(nodes):
                self.at[node].append(End(member, end))
        self.arm: Flags = structure.arm
        joined = groups_of(len(self.at), structure.ends[self.arm].tolist()) if self.arm.any() else []
        self.bodies = [nodes for nodes in joined if len(nodes) > 1]
        """The nodes that arms join rigidly."""
        self._body = {node: nodes for nodes in self.bodies for node in nodes}
        self.lower_end: list[int] = (structure.direction[:, 2] < 0).astype(int).tolist()
        self.grounded: Flags = structure.held[:, 2]
        """By node: a support carries it."""
        self.held_sideways: Flags = np.asarray(structure.held[:, : structure.planes].any(axis=1))
        """By node."""
        self.tips: dict[int, int] = {}
        """For each member that leads only to a free end, the end on that side."""
        self.idle: Flags = np.zeros(count, dtype=bool)
        """It leads only to a free end, and there is no load on it or beyond it."""
        self.stub: Flags = np.zeros(count, dtype=bool)
        """An idle upright that is too short to be a column."""
        self._find_free_ends()
        self.standing: Flags = self.upright & ~self.stub
        """The members of columns and walls."""
        self._borne = self._find_borne()

    def body_of(self, node: int) -> list[int]:
        return self._body.get(node, [node])

    def given_kind(self, member: int) -> MemberKind | None:
        return self.structure.frame.members[self.structure.member_names[member]].kind

    def doubtful(self) -> list[str]:
        """The members whose slope does not tell a beam from a column, and whose kind is not given."""
        sloping = ~(self.upright | self.idle | self.arm) & (np.abs(self.structure.direction[:, 2]) >= _LEAST_RISE)
        return [self.structure.member_names[n] for n in np.flatnonzero(sloping).tolist() if self.given_kind(n) is None]

    def far_node(self, end: End) -> int:
        return self.ends[end.member][1 - end.end]

    def away(self, end: End) -> Array:
        """The unit vector from that end along its member."""
        along = self.structure.direction[end.member]
        return -along if end.end else along

    def bears(self, node: int) -> bool:
        """Whether a support or a column carries the node from below, perhaps through arms."""
        return node in self._borne

    def _find_borne(self) -> set[int]:
        tops = ((member, 1 - self.lower_end[member]) for member in np.flatnonzero(self.standing).tolist())
        found = {self.ends[member][end] for member, end in tops if self.tips.get(member, end) == end}
        found.update(np.flatnonzero(self.grounded).tolist())
        return found.union(*(nodes for nodes in self.bodies if not found.isdisjoint(nodes)))

    def _find_free_ends(self) -> None:
        """Strip the frame from its free ends inwards."""
        structure = self.structure
        loaded, loaded_members = _loaded(structure)
        supported, left = np.asarray(structure.held.any(axis=1)), [len(ends) for ends in self.at]
        reach, stripped = np.zeros(len(left)), []
        waiting = deque(node for node, count in enumerate(left) if count == 1)
        while waiting:
            node = waiting.popleft()
            tip = next((each for each in self.at[node] if each.member not in self.tips), None)
            if tip is None or supported[node] or (self.upright[tip.member] and structure.diaphragm[node] >= 0):
                continue
            member, root = tip.member, self.far_node(tip)
            self.tips[member], self.idle[member] = tip.end, not (loaded[node] or loaded_members[member])
            loaded[root] |= not self.idle[member]
            rise = reach[node] + structure.length[member] if self.upright[member] else 0.0
            reach[root] = max(reach[root], rise)
            stripped.append((member, node, root, rise))
            left[root] -= 1
            if left[root] == 1:
                waiting.append(root)
        short_at: dict[int, bool] = {}
        for member, node, root, rise in reversed(stripped):
            if self.idle[member] and self.upright[member]:
                short_at[node] = short_at.get(root, rise < _LONGEST_STUB and not self.grounded[root])
                self.stub[member] = short_at[node] and self.given_kind(member) is None


class Run(NamedTuple):
    """Members that continue each other, with their nodes in order: there is one node more."""

    members: tuple[int, ...]
    nodes: tuple[int, ...]

    def part(self, first: int, last: int) -> "Run":
        """Between two of its nodes, by their places in it."""
        return Run(self.members[first:last], self.nodes[first : last + 1])


def runs_of(connections: Connections, members: Flags, fit: Callable[[int, End, End], float | None]) -> list[Run]:
    """Chain the members. `fit` tells how well two ends continue each other at a node, or None if they do not."""
    following: dict[End, End] = {}
    chosen = members.tolist()
    for node, meeting in enumerate(cancellable(connections.at)):
        pairs = combinations([each for each in meeting if chosen[each.member]], 2)
        fits = {pair: found for pair in pairs if (found := fit(node, *pair)) is not None}
        for one, other in sorted(fits, key=fits.__getitem__, reverse=True):
            if one not in following and other not in following:
                following[one], following[other] = other, one
    every_end = [End(member, end) for member in np.flatnonzero(members).tolist() for end in (0, 1)]
    runs, seen = [], set()
    # Free ends go first; whatever is left after them is a ring.
    for start in cancellable(sorted(every_end, key=following.__contains__)):
        entry: End | None = start
        bars, nodes = [], [connections.ends[start.member][start.end]]
        while entry and entry.member not in seen:
            seen.add(entry.member)
            bars.append(entry.member)
            nodes.append(connections.far_node(entry))
            entry = following.get(End(entry.member, 1 - entry.end))
        if bars:
            runs.append(Run(tuple(bars), tuple(nodes)))
    return runs
