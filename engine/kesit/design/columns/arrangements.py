"""What any arrangement of the live load can do to a frame's columns, TS 500 6.3.3. In kN and m.

To unload the beams on one side of a joint frees their live moment. The two columns are taken to share all of it by
their stiffness, as if the beams took none, about both axes at once and in either sense. With it, each live case may be
there or not, and N runs from no live load to all of it.
"""

from collections.abc import Sequence

import numpy as np

from kesit.buildings.anatomy import Anatomy
from kesit.buildings.joint_arms import Leaving, leaving
from kesit.buildings.joints import Joint
from kesit.codes.ts500 import columns as ts500
from kesit.core.formula import Array
from kesit.core.progress import cancellable
from kesit.design.columns.column_table import CaseRole, ForceRow
from kesit.design.columns.frame_source import Tables
from kesit.design.columns.handover import Handover
from kesit.design.forces import DesignForces
from kesit.earthquake.combination_names import (
    GRAVITY_GROUP,
    CaseTerm,
    named,
)
from kesit.frames.response import MX, MY, VX, VY

ARRANGED = named(
    "1.4G+1.6Q′", (CaseTerm(ts500.GRAVITY[0], "G"), CaseTerm(ts500.GRAVITY[1], "Q′")), group=GRAVITY_GROUP, variant=1
)
"""The name of the envelope."""
_BETWEEN = 2  # After the foot and the top: the joints between the floors, whose moment the column takes alone
HEAVY_LIVE_LOAD = 0.75  # Of the dead load


def _live_moments(forces: DesignForces, ends: Sequence[tuple[Joint, Leaving]]) -> list[float]:
    """At the joint's centre, so with the shear of a beam that stops short of it."""
    if not ends:
        return []
    structure = forces.anatomy.structure
    members, sides, nodes, centres = np.array([(b.member, b.end, b.node, joint.node) for joint, b in ends]).T
    cases = forces.at(members, sides * structure.length[members]).cases
    sizes = np.sum([np.abs(cases[case]) for case, role in forces.roles.items() if role == "Q"], axis=0)
    arms = np.linalg.norm(structure.xyz[nodes, :2] - structure.xyz[centres, :2], axis=1)
    return (np.hypot(sizes[:, MX], sizes[:, MY]) + arms * np.hypot(sizes[:, VX], sizes[:, VY])).tolist()


def _stiffnesses(anatomy: Anatomy) -> Array:
    """I/l by column, and about its x and y."""
    inertias = np.column_stack([anatomy.structure.of_sections(name) for name in ("Ix", "Iy")])
    return inertias[anatomy.columns.end_members[:, 0]] / anatomy.columns.length[:, None]


def _freed_moments(forces: DesignForces, members: Sequence[int]) -> Array:
    """For the columns of these members: by column; by foot, top and between; and about x and y."""
    anatomy = forces.anatomy
    columns, stiffness = anatomy.columns.of_members[list(members)].tolist(), _stiffnesses(anatomy)
    joints = [(n, top, anatomy.joints.of(column)[-top]) for n, column in enumerate(columns) for top in (0, 1)]
    joints += [(n, _BETWEEN, joint) for n, column in enumerate(columns) for joint in anatomy.joints.of(column)[1:-1]]
    ends = [(n, top, joint, beam) for n, top, joint in cancellable(joints) for beam in leaving(anatomy, joint)]
    sides = np.zeros((len(members), 3, 2, 2))  # The last axis has the beams behind and ahead.
    if ends:
        column, top = np.array([each[:2] for each in ends]).T
        sways = anatomy.structure.section_axes[np.array(members)[column], 1:, :2]
        cosines = np.einsum("eak,ek->ea", sways, np.array([beam.away for *_rest, beam in ends]))
        moments = np.array(_live_moments(forces, [each[2:] for each in ends]))[:, None] * np.abs(cosines)
        np.add.at(sides, (column[:, None], top[:, None], np.arange(2), (cosines > 0).astype(np.intp)), moments)
    freed = sides.max(axis=-1)
    for n, top, joint in joints:
        if top != _BETWEEN and (beyond := joint.above if top else joint.below):
            own = stiffness[columns[n]]
            freed[n, top] *= own / (own + stiffness[beyond[0]].min())
    return freed


def needs_arranging(handover: Handover) -> bool:
    """Whether there are several live cases, or they are heavy."""
    weights = {"G": 0.0, "Q": 0.0}
    for case, role in handover.roles.items():
        if role in weights:
            weights[role] += sum(float(np.abs(each.stations.forces[case][:, 0]).sum()) for each in handover.columns)
    return list(handover.roles.values()).count("Q") > 1 or weights["Q"] > HEAVY_LIVE_LOAD * weights["G"]


def with_arrangements(tables: Tables, handover: Handover) -> Tables:
    """With one more combination: the envelope of every arrangement."""
    dead, live = ([case for case, own in handover.roles.items() if own == role] for role in "GQ")
    designed = {column.name for column in tables.columns if not column.skip}
    columns = [each for each in handover.columns if each.name in designed]
    if not (live and columns):
        return tables
    numbers = {name: n for n, name in enumerate(handover.anatomy.structure.member_names)}
    members = [numbers[each.name] for each in columns]
    lengths = handover.anatomy.columns.length[handover.anatomy.columns.of_members[members]].tolist()
    (on_G, on_Q), rows = ts500.GRAVITY, list[ForceRow]()
    for column, (foot, top, between), length in zip(
        columns, _freed_moments(handover.forces, members), lengths, strict=True
    ):
        stations = column.stations
        shares = np.array(stations.heights)[:, None] / length
        shears = np.broadcast_to((foot + top + between)[::-1] / length, (len(shares), 2))
        freed = np.column_stack((np.zeros(len(shares)), (1 - shares) * foot + shares * top + between, shears))
        G = on_G * sum((stations.forces[case] for case in dead), np.zeros_like(freed))
        Q = np.array([stations.forces[case] for case in live])
        bounds = G + on_Q * (np.maximum(Q, 0).sum(axis=0) + freed), G + on_Q * (np.minimum(Q, 0).sum(axis=0) - freed)
        for height, most, least in zip(stations.heights, *(each.tolist() for each in bounds), strict=True):
            rows.append(ForceRow._make((column.name, ARRANGED, round(height, 4), *most, "max")))
            rows.append(ForceRow._make((column.name, ARRANGED, round(height, 4), *least, "min")))
    return Tables(tables.columns, [*tables.cases, CaseRole(case=ARRANGED, role="design")], [*tables.rows, *rows])
