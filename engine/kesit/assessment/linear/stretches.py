"""Columns and beams from joint to joint, and the rotations of their ends from the chord: TBDY 15A.2."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from kesit.assessment.hinged_frame import HingedFrame
from kesit.assessment.spans import beam_kinds
from kesit.buildings.connections import End, Run
from kesit.buildings.joints import Joint
from kesit.codes.tbdy2018.linear_assessment import chord_rotation
from kesit.core.formula import Array
from kesit.frames.model import MemberKind


class Stretch(NamedTuple):
    """It may be drawn as several members. Only a column or a wall has a `column` and `joints`."""

    kind: MemberKind
    run: Run
    ends: tuple[End, End]
    clear: float
    column: int | None = None
    joints: tuple[Joint, Joint] | None = None
    short: bool = False
    """It is only a part of its column."""


def _runs(frame: HingedFrame, along: Array) -> Iterator[tuple[MemberKind, Run, int | None, tuple[Joint, Joint] | None]]:
    anatomy = frame.anatomy
    for column, run in enumerate(anatomy.columns.runs):
        for free in anatomy.joints.free_lengths(column, along):
            part = run.part(run.nodes.index(free.bottom.node), run.nodes.index(free.top.node))
            yield "wall" if anatomy.columns.is_wall[column] else "column", part, column, (free.bottom, free.top)
    for beam, kind in zip(anatomy.beams, beam_kinds(anatomy), strict=True):
        cuts = sorted({0, len(beam.run.members), *(place for place, held in enumerate(beam.carried) if held)})
        yield from ((kind, beam.run.part(*pair), None, None) for pair in pairwise(cuts))


def stretches_of(frame: HingedFrame, along: Array) -> list[Stretch]:
    """For sway in a direction. Those with a member that has no bars, or that stays elastic, are left out."""
    structure, nodes_of, found = frame.structure, frame.anatomy.connections.ends, []
    for kind, run, column, joints in _runs(frame, along):
        if all(frame.derived[member] for member in run.members):
            first, last = (End(run.members[k], nodes_of[run.members[k]].index(run.nodes[k])) for k in (0, -1))
            clear = structure.length[list(run.members)].sum() - structure.rigid[first] - structure.rigid[last]
            short = column is not None and len(run.members) < len(frame.anatomy.columns.runs[column].members)
            found.append(Stretch(kind, run, (first, last), float(clear), column, joints, short))
    return found


def chord_rotations(frame: HingedFrame, stretches: list[Stretch], moved: Array) -> Array:
    """By stretch, end and plane of that end's member, with the sign of the moment that causes them.

    `moved` holds six displacements for each node, after any leading axes.
    """
    structure = frame.structure
    members, ends = np.array([each.ends for each in stretches], int).reshape(-1, 2, 2).transpose(2, 0, 1)
    at_nodes = moved[..., structure.ends[members, ends], :]
    inwards = structure.direction[members] * (1 - 2 * ends)[..., None]
    slopes = np.cross(at_nodes[..., 3:], inwards)
    at_faces = at_nodes[..., :3] + slopes * structure.rigid[members, ends][..., None]
    clear = np.array([each.clear for each in stretches])[:, None, None]
    turns = chord_rotation(at_faces[..., ::-1, :] - at_faces, clear, slopes)
    return np.asarray(
        np.einsum("...sea,sepa->...sep", turns, structure.bending_axes[members, 1 : 1 + structure.planes])
    )
