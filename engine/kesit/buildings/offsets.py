"""Beams and columns that meet a column off its axis, but within its section. They are part of its joint."""

import numpy as np

from kesit.buildings.connections import Connections, End
from kesit.buildings.plan_sections import PlanSections
from kesit.core.formula import Indices
from kesit.core.progress import cancellable

_IN_LINE = 0.94  # The cosine of 20°


class Offsets:
    def __init__(self, connections: Connections, sections: PlanSections) -> None:
        self._connections, self._sections, structure = connections, sections, connections.structure
        self._may_link = ~(
            connections.standing | connections.idle | connections.arm | structure.released.any(axis=(1, 2))
        )
        self.links: dict[int, int] = {}
        """For each node within the section of a column that carries it, the member that leads from it to the axis."""
        self._around: dict[int, set[int]] = {}
        self._axes_around: dict[int, list[int]] = {}
        for node in cancellable(self._with_short_members()):
            uprights = np.array([member for member, _end in connections.at[node] if connections.standing[member]])
            self._follow(node, uprights)
        for body in cancellable(connections.bodies):
            self._add_body(body)

    @property
    def axes(self) -> list[int]:
        """The columns' nodes that have any."""
        return list(self._around)

    def around(self, node: int) -> set[int]:
        """A column's node, with the places in its section where members meet, and the nodes on the way to them."""
        return {node, *self._around.get(node, ())}

    def axes_around(self, node: int) -> list[int]:
        """The columns' nodes in whose sections it lies."""
        return self._axes_around.get(node, [])

    def members(self) -> list[int]:
        """Those that lie within a column's section, and the rigid arms."""
        # A beam between two arms, as across the door of a core, is a member of its own.
        at, far, body = self._connections.at, self._connections.far_node, self._connections.body_of
        within = ((self.around(axis), node) for axis, nodes in self._around.items() for node in nodes)
        found = [end.member for nodes, node in within for end in at[node] if far(end) in nodes.difference(body(node))]
        return found + np.flatnonzero(self._connections.arm).tolist()

    def _add_body(self, body: list[int]) -> None:
        """One body may hold several columns, as a basement's walls do. Each has the nodes within its own section."""
        connections, plan = self._connections, self._connections.structure.xyz[body, :2]
        for axis, place in zip(body, plan, strict=True):
            if uprights := [member for member, _end in connections.at[axis] if connections.standing[member]]:
                covered = self._sections.cover(np.array(uprights)[:, None], plan - place).any(axis=0)
                for node in (
                    node for node, within in zip(body, np.asarray(covered), strict=True) if within and node != axis
                ):
                    self._around.setdefault(axis, set()).add(node)
                    self._axes_around.setdefault(node, []).append(axis)

    def _with_short_members(self) -> list[int]:
        structure, standing = self._connections.structure, self._connections.standing
        reach = np.zeros(len(structure.xyz))
        np.maximum.at(reach, structure.ends[standing], np.hypot(*self._sections.sizes[standing].T)[:, None])
        ends, lengths = structure.ends[self._may_link], structure.length[self._may_link]
        return np.unique(ends[lengths[:, None] <= reach[ends]]).tolist()

    def _is_junction(self, node: int) -> bool:
        """Not a place where one member was merely cut in two."""
        connections = self._connections
        ends = [end for end in connections.at[node] if not connections.idle[end.member]]
        if len(ends) != 2:
            return len(ends) > 2
        frame, names = connections.structure.frame, connections.structure.member_names
        if len({frame.members[names[end.member]].section for end in ends}) > 1:
            return True
        return -float(connections.away(ends[0]) @ connections.away(ends[1])) < _IN_LINE

    def _follow(self, axis: int, uprights: Indices) -> None:
        connections, plan = self._connections, self._connections.structure.xyz[:, :2]
        waiting: list[tuple[End, tuple[int, ...]]] = [(end, ()) for end in connections.at[axis]]
        seen, carries = {axis}, connections.bears(axis)
        while waiting:
            end, way = waiting.pop()
            node = connections.far_node(end)
            if node in seen or not self._may_link[end.member]:
                continue
            seen.add(node)
            if not self._sections.cover(uprights, plan[node] - plan[axis]).any():
                continue
            if self._is_junction(node):
                self._around.setdefault(axis, set()).update((*way, node))
                self._axes_around.setdefault(node, []).append(axis)
                if carries:
                    self.links[node] = end.member
            if not connections.bears(node):
                waiting += [(onward, (*way, node)) for onward in connections.at[node]]
