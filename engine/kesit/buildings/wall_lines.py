"""Walls from the base to their tops, and the beams that meet them. In m."""

from typing import NamedTuple

import numpy as np
import shapely

from kesit.buildings.anatomy import Anatomy
from kesit.buildings.beams import Beam
from kesit.buildings.connections import Run
from kesit.core.formula import Array

_SHORT_OF_FACE = 0.3  # A rigid end may stop this far inside the wall.
_STIFF_ARM = 10.0  # Times the EI of the beams that it leads to
_TOUCHING = 0.02


class WallLine(NamedTuple):
    """`member` is the lowest above the base, and `end` is its lower end."""

    name: str
    member: int
    end: int
    place: Array
    length: float
    height: float
    members: tuple[int, ...] = ()


class Link(NamedTuple):
    """A beam between two walls, by their numbers, that lies along a leg of each."""

    run: Run
    walls: tuple[int, int]


class WallLines:
    def __init__(self, anatomy: Anatomy) -> None:
        self._anatomy, self._sections = anatomy, anatomy.sections
        columns, storeys, xyz = anatomy.columns, anatomy.storeys, anatomy.structure.xyz
        walls = np.flatnonzero(columns.is_wall & (storeys.index_of(columns.z[:, 1]) >= storeys.basements))
        feet = xyz[columns.nodes[walls, 0], :2]
        self.lines: list[WallLine] = []
        self._at: dict[int, tuple[int, int]] = {}
        """For each node of a wall, the number of its line and a member there."""
        free = np.ones(len(walls), dtype=bool)
        for n in np.argsort(columns.z[walls, 0], kind="stable").tolist():
            wall, member = walls[n], int(columns.end_members[walls[n], 0])
            founded = (
                anatomy.connections.grounded[columns.nodes[wall, 0]] or wall in storeys.crossing[storeys.basements]
            )
            if not (free[n] and founded):
                continue
            above = (
                free & self._sections.cover(member, feet - feet[n]) & (columns.z[walls, 0] > columns.z[wall, 0] + 1e-6)
            )
            above[n] = True
            free &= ~above
            for run in (columns.runs[each] for each in walls[above]):
                self._at |= {node: (len(self.lines), run.members[0]) for node in run.nodes[1:]}
            line = WallLine(
                name=columns.names[wall],
                member=member,
                end=int(columns.member_ends[wall, 0]),
                place=feet[n],
                length=float(self._sections.sizes[member].max()),
                height=float(np.ptp(columns.z[walls[above]])),
                members=tuple(member for each in walls[above] for member in columns.runs[each].members),
            )
            self.lines.append(line)
        self._reached = self._at | {
            tip: wall
            for node, wall in self._at.items()
            for tip in anatomy.offsets.around(node).intersection(anatomy.connections.body_of(node))
        }
        """With the tips of the walls' rigid arms."""
        self.links = [link for beam in anatomy.beams if (link := self._link(beam))]
        self.arms: list[int] = []
        """Members that lie within a wall's section, and so stand for its width."""
        self.loose_beams: list[int] = []
        """Members that bend within a wall's section, for want of a rigid end or a stiff arm."""
        self._sort_beams()

    def _link(self, beam: Beam) -> Link | None:
        """A beam that ends on a rigid arm is one only if it is given as a coupling beam."""
        run, given = beam.run, beam.kind == "coupling_beam"
        first, last, at = run.nodes[0], run.nodes[-1], self._reached if given else self._at
        if first not in at or last not in at or at[first][0] == at[last][0]:
            return None
        xyz, ends = self._anatomy.structure.xyz, (at[first], at[last])
        span = xyz[last, :2] - xyz[first, :2]
        in_plane = all(self._sections.has_leg_along(member, span / np.hypot(*span)) for _line, member in ends)
        return Link(run, (ends[0][0], ends[1][0])) if in_plane or given else None

    def _sort_beams(self) -> None:
        anatomy, sections = self._anatomy, self._sections
        connections, plan = anatomy.connections, anatomy.structure.xyz[:, :2]
        runs = {member: beam.run for beam in anatomy.beams for member in beam.run.members}
        for node, (_line, wall) in self._at.items():
            for end in (
                each for each in connections.at[node] if each.member in runs and not connections.upright[each.member]
            ):
                run, span = runs[end.member], plan[connections.far_node(end)] - plan[node]
                run = run if run.nodes[0] == node else Run(run.members[::-1], run.nodes[::-1])
                within = sections.cover(wall, plan[list(run.nodes[1:])] - plan[node]).tolist()
                arms = run.members[: [*within, False].index(False)]
                self.arms += arms
                direction = span / np.hypot(*span)
                carries = anatomy.spanning[end.member] or not anatomy.offsets.around(node).isdisjoint(run.nodes[1:])
                if carries and (arms or sections.has_leg_along(wall, direction)):
                    inside = sections.width(wall, direction) / 2 if sections.has_leg_along(wall, direction) else 0.0
                    if self._bending_length(run, len(arms), inside) > _SHORT_OF_FACE:
                        self.loose_beams.append(end.member)

    def _bending_length(self, run: Run, arms: int, inside: float) -> float:
        """Of a beam that starts on a wall's axis, within the wall. Its first `arms` members lie wholly there."""
        connections, structure = self._anatomy.connections, self._anatomy.structure
        own, EI = list(run.members[:arms]), structure.EI[:, 0]
        carried = {end.member for node in run.nodes[1 : arms + 1] for end in connections.at[node]} - set(own)
        stiff = _STIFF_ARM * max((EI[each] for each in carried if not connections.upright[each]), default=0.0)
        bending = sum(structure.length[each] - structure.rigid[each].sum() for each in own if EI[each] < stiff)
        if arms < len(run.members):
            beam = run.members[arms]
            rigid = structure.rigid[beam, connections.ends[beam].index(run.nodes[arms])]
            bending += max(inside - structure.length[own].sum() - rigid, 0.0)
        return float(bending)

    def in_pieces(self) -> list[str]:
        """The walls that touch another upright at the base, as when each leg of an L is a bar of its own."""
        columns, storeys, plan = self._anatomy.columns, self._anatomy.storeys, self._anatomy.structure.xyz[:, :2]
        lowest = storeys.reaching(storeys.basements)
        prints = [self._sections.footprint(int(columns.end_members[n, 1]), plan[columns.nodes[n, 1]]) for n in lowest]
        one, other = lowest[shapely.STRtree(prints).query(prints, "dwithin", _TOUCHING)]
        return [columns.names[n] for n in np.unique(one[(one != other) & columns.is_wall[one]])]
