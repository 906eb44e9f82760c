"""What hinges need to know of the anatomy: whole beams and columns, their shear spans, and their joints' faces."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely

from kesit.buildings.anatomy import Anatomy
from kesit.buildings.connections import Connections, End, Run
from kesit.buildings.plans.framed import Framed
from kesit.buildings.wall_lines import WallLines
from kesit.core.formula import Array
from kesit.frames.model import MemberKind
from kesit.frames.response import moment_axes
from kesit.frames.structure import Structure

_MOST_RIGID = 0.45  # Of a member's length, at each end


@dataclass(frozen=True)
class Span:
    """A whole beam, column or wall. Each member's shear span runs to the point of no moment, by plane, in m."""

    kind: MemberKind
    members: tuple[int, ...]
    ends: tuple[End, End]
    shear_spans: tuple[tuple[float, ...], ...]
    storeys: range
    free_ends: tuple[tuple[End, End], ...] = ()
    """Those of a column's free lengths, into which a landing or a plinth beam cuts it."""

    def at_both_ends(self, damaged: Callable[[End], bool]) -> bool:
        """Of the whole, or of any free length."""
        return any(all(map(damaged, ends)) for ends in (self.ends, *self.free_ends))


def _working_ends(connections: Connections, node: int) -> list[End]:
    return [end for end in connections.at[node] if not connections.idle[end.member]]


def _outer_ends(connections: Connections, run: Run) -> tuple[End, End]:
    first, last = run.members[0], run.members[-1]
    return End(first, connections.ends[first].index(run.nodes[0])), End(
        last, connections.ends[last].index(run.nodes[-1])
    )


def continuations(anatomy: Anatomy) -> dict[End, End]:
    """For each end inside a span at which the moment runs on unchanged, the end that it meets."""
    connections, found = anatomy.connections, dict[End, End]()
    for run in (*anatomy.columns.runs, *(beam.run for beam in anatomy.beams)):
        for node, pair in zip(run.nodes[1:], pairwise(run.members), strict=False):
            joined = any(end.member not in pair for end in _working_ends(connections, node))
            if not joined and not anatomy.structure.held[node].any():
                one, other = (End(member, connections.ends[member].index(node)) for member in pair)
                found[one], found[other] = other, one
    return found


def beam_kinds(anatomy: Anatomy) -> list[MemberKind]:
    """One that rests on another but is fixed to a column resists the sway, so it is not secondary: 15.8.4(a)."""
    joints = (joint for column in range(len(anatomy.columns)) for joint in anatomy.joints.of(column))
    fixed = {end.member for joint in joints for end in joint.beams if not end.hinged}
    fixed = {member for member in fixed if not anatomy.connections.given_kind(member)}
    return [
        "beam" if beam.kind == "secondary_beam" and not fixed.isdisjoint(beam.run.members) else beam.kind
        for beam in anatomy.beams
    ]


def spans_of(anatomy: Anatomy, structure: Structure) -> list[Span]:
    """`structure` is the anatomy's, with any rigid joints."""
    connections, storeys = anatomy.connections, anatomy.storeys
    about = np.abs(moment_axes(structure)).argmax(axis=2)
    wall_tops = {
        member: structure.xyz[structure.ends[line.member, line.end], 2] + line.height
        for line in WallLines(anatomy).lines
        for member in line.members
    }

    def turns_freely(end: End, plane: int) -> bool:
        node = connections.ends[end.member][end.end]
        alone = all(other == end for other in _working_ends(connections, node))
        held = structure.held[node, 3 + about[end.member, plane]]
        return bool(structure.released[end.member, plane, end.end]) or (alone and not held)

    def shear_spans(run: Run, plane: int) -> list[float]:
        share = 1.0 if any(turns_freely(end, plane) for end in _outer_ends(connections, run)) else 0.5
        return [share * float(structure.flexible_length[list(run.members)].sum())] * len(run.members)

    def sway(run: Run, plane: int) -> Array:
        along = structure.bending_axes[run.members[0], 1 + plane] * (1, 1, 0)
        return np.asarray(along / np.linalg.norm(along))

    def upright_shear_spans(run: Run, parts: list[Run], plane: int) -> list[float]:
        """Along a wall's leg, half the height from the storey's base to the wall's top: TBDY 5.4.5.2."""
        member, of_wall = run.members[0], 0.0
        if member in wall_tops and anatomy.sections.is_wall_along(member, sway(run, plane)[:2]):
            of_wall = float(wall_tops[member] - structure.xyz[run.nodes[0], 2]) / 2
        return [max(length, of_wall) for part in parts for length in shear_spans(part, plane)]

    def free_parts(column: int, run: Run, plane: int) -> list[Run]:
        free = anatomy.joints.free_lengths(column, sway(run, plane))
        return [run.part(run.nodes.index(each.bottom.node), run.nodes.index(each.top.node)) for each in free]

    spans, planes = [], range(structure.planes)
    for column, run in enumerate(anatomy.columns.runs):
        parts = [free_parts(column, run, plane) for plane in planes]
        by_plane = (upright_shear_spans(run, parts[plane], plane) for plane in planes)
        lengths = tuple(zip(*by_plane, strict=True))
        free_ends = tuple(dict.fromkeys(_outer_ends(connections, part) for plane in planes for part in parts[plane]))
        kind: MemberKind = "wall" if anatomy.columns.is_wall[column] else "column"
        ends = _outer_ends(connections, run)
        spans.append(Span(kind, run.members, ends, lengths, storeys.of_column(column), free_ends))
    for beam, kind in zip(anatomy.beams, beam_kinds(anatomy), strict=True):
        run, storey = beam.run, int(storeys.index_of(structure.xyz[[beam.run.nodes[0], beam.run.nodes[-1]], 2].mean()))
        lengths = tuple(zip(*(shear_spans(run, plane) for plane in planes), strict=True))
        spans.append(Span(kind, run.members, _outer_ends(connections, run), lengths, range(storey, storey + 1)))
    return spans


def _across_in_plane(anatomy: Anatomy) -> Array:
    """By member and end: the depth of the deepest member across it."""
    structure, standing = anatomy.structure, anatomy.connections.standing
    depth = np.where(np.abs(np.sin(structure.skew)) > 0.5, structure.of_sections("b"), structure.of_sections("h"))
    of_columns, of_beams = np.zeros((2, len(structure.xyz)))
    for deepest, members in ((of_columns, standing), (of_beams, anatomy.spanning)):
        np.maximum.at(deepest, structure.ends[members], depth[members, None])
    return np.where(standing[:, None], of_beams[structure.ends], of_columns[structure.ends])


def _within_uprights(anatomy: Anatomy, building: Framed | None, end: End) -> float:
    """How far a beam that starts at the tip of an arm runs inside the wall or column that has the arm.

    The plans' outline of a wall has its end columns, which the section of an added wall leaves out.
    """
    structure, connections = anatomy.structure, anatomy.connections
    node, plan = connections.ends[end.member][end.end], structure.xyz[:, :2]
    outlines = []
    for each in connections.body_of(node):
        for upright in (other for other, _end in connections.at[each] if connections.standing[other]):
            drawn = building.walls.get(structure.member_names[upright]) if building else None
            outlines.append(drawn.footprint if drawn else anatomy.sections.footprint(upright, plan[each]))
    beam = shapely.LineString([plan[node], plan[connections.far_node(end)]])
    return max((float(beam.intersection(outline).length) for outline in outlines), default=0.0)


def _across_in_space(anatomy: Anatomy, building: Framed | None) -> Array:
    """A beam meets a column's width in its own direction. A column meets the beams at the tips of its arms too."""
    structure, connections = anatomy.structure, anatomy.connections
    across, depths = np.zeros(structure.ends.shape), structure.of_sections("h")
    for (member, end), node in np.ndenumerate(structure.ends):
        if connections.standing[member]:
            met = [other for each in connections.body_of(int(node)) for other, _end in connections.at[each]]
            sizes = [depths[other] for other in met if anatomy.spanning[other]]
        else:
            met = [other for other, _end in connections.at[node] if connections.standing[other]]
            sizes = [anatomy.sections.width(other, structure.direction[member, :2]) for other in met]
            if not met and anatomy.spanning[member]:
                sizes = [2 * round(_within_uprights(anatomy, building, End(member, end)), 6)]
        across[member, end] = 0.0 if connections.arm[member] else max(sizes, default=0.0)
    return across


def with_rigid_joints(anatomy: Anatomy, building: Framed | None) -> Structure:
    """Ends with no rigid length of their own become rigid over half the depth of the deepest member across them.

    A wall's do not: a beam that meets it is far too small to stiffen it.
    """
    structure = anatomy.structure
    across = _across_in_plane(anatomy) if structure.frame.plane else _across_in_space(anatomy, building)
    across[anatomy.connections.wall] = 0.0
    room = _MOST_RIGID * (structure.length - structure.rigid.sum(axis=1))[:, None]
    return replace(structure, rigid=np.where(structure.rigid > 0, structure.rigid, np.minimum(across / 2, room)))
