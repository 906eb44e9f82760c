"""Shear in the joints of an existing building: TBDY 15.5.2.5. In kN and mm."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from kesit.assessment.damage_limits import knowledge_factor
from kesit.assessment.hinged_frame import HingedFrame
from kesit.assessment.section_hinges import BentSection
from kesit.buildings import joints as anatomy_joints
from kesit.buildings.joint_arms import Leaving, leaving
from kesit.codes.tbdy2018 import joints as tbdy
from kesit.core.formula import Array, Num
from kesit.core.units import KN
from kesit.design.joints.checks import confinement
from kesit.design.joints.geometry import ALIGNED, NEARER, bearing
from kesit.design.joints.joint import SIDES, Joint, JointBeam, Layer
from kesit.sections.regions import across_and_along

_ACROSS = 0.05  # A beam with a smaller cosine puts no shear into a direction.


class Pull(NamedTuple):
    """What a beam's bars can put into a joint along one of its sides, signed by the side on which the beam lies."""

    beam: Leaving
    top: float
    bottom: float


@dataclass(frozen=True, kw_only=True)
class JointSide:
    """A joint for shear along one axis of the column under it. `along` is that axis in space."""

    name: str
    column: int
    above: int | None
    """Members."""
    along: Array
    pulls: list[Pull]
    confined: bool
    bj: float
    h: float
    fcm: float
    factor: float
    """The knowledge factor, and less where beams are skew and so load both axes at once."""

    @property
    def strength(self) -> float:
        return float(joint_strength(self.factor, self.confined, self.bj, self.h, self.fcm))


def joint_strength(factor: Num, confined: bool, bj: Num, h: Num, fcm: Num) -> Num:
    return factor * tbdy.greatest_shear(confined, bj, h, fcm) / KN


class JointShear(NamedTuple):
    """Eq 7.11: the bars' forces, less the column's shear."""

    side: JointSide
    bars: float
    column: float

    @property
    def usage(self) -> float:
        return max(self.bars - self.column, 0.0) / max(self.side.strength, 1e-6)


def _section(frame: HingedFrame, member: int, end: int) -> BentSection | None:
    law = frame.derived[member]
    return law.at(end).principal[0].family.section if law else None


def _beam(frame: HingedFrame, end: Leaving, section: BentSection, column: BentSection, place: Array) -> JointBeam:
    """`place` has the column's x and y in plan as its rows, and then its centre."""
    structure, geometry = frame.structure, section.built.geometry
    levels = across_and_along(geometry.bar_offsets, np.array(section.angle))[1].round(6)
    in_top = (1 + np.sign(levels * structure.bending_axes[end.member, 1, 2])) / 2
    top, bottom = (Layer(float(geometry.bar_areas @ share), 0.0, passes=False) for share in (in_top, 1 - in_top))
    u, v = (place[:2] @ end.away).round(9).tolist()
    x, y = column.built.geometry.centroid + 1e3 * place[:2] @ (structure.xyz[end.node, :2] - place[2])
    return JointBeam(
        name=structure.member_names[end.member],
        away=(u, v),
        offset=round(float(u * y - v * x), 3),
        bw=section.bw,
        h=section.depth,
        level=1e3 * float(structure.xyz[end.node, 2]),
        top=top,
        bottom=bottom,
        steel=section.inputs.steel,
        hinged=end.hinged,
        cantilever=end.cantilever,
    )


def _sides(
    frame: HingedFrame, name: str, member: int, above: int | None, at: anatomy_joints.Joint
) -> Iterator[JointSide]:
    structure, ends = frame.structure, leaving(frame.anatomy, at)
    column = _section(frame, member, int(structure.ends[member, 1] == at.node))
    sections = [section for end in ends if (section := _section(frame, end.member, end.end))]
    if column is None or len(sections) < len(ends):
        return
    _s, y, x = structure.section_axes[member]
    place = np.array([x[:2], y[:2], structure.xyz[at.node, :2]])
    beams = [_beam(frame, end, section, column, place) for end, section in zip(ends, sections, strict=True)]
    concrete = min((each.built.existing.concrete for each in (column, *sections)), key=lambda each: each.fck)
    shape = column.built.section.shape
    joint = Joint(
        name=name,
        shape=shape,
        concrete=concrete,
        beams=beams,
        column_shears={},
        limited=False,
        column_ties=None,
        to_core=0,
    )
    for side, along in zip(SIDES, (x, y), strict=True):
        pairs = [
            (end, b) for end, b in zip(ends, beams, strict=True) if not b.hinged and abs(b.cosine(side)) >= _ACROSS
        ]
        if all(beam.cantilever for _end, beam in pairs):
            continue
        pulls = []
        for end, beam in pairs:
            top, bottom = (
                beam.cosine(side) * tbdy.bar_force(beam.steel.fyk, a.area) / KN for a in (beam.top, beam.bottom)
            )
            pulls.append(Pull(end, top, 0.0 if beam.cantilever else bottom))
        nearer = [beam for _end, beam in pairs if abs(beam.cosine(side)) >= NEARER] or [beam for _end, beam in pairs]
        bj, h = min((bearing(shape, beam, side) for beam in nearer), key=lambda each: each.bj * each.h)
        squareness = min(max(map(abs, beam.away)) for _end, beam in pairs)
        yield JointSide(
            name=name,
            column=member,
            above=above,
            along=along,
            pulls=pulls,
            confined=bool(confinement(joint)),
            bj=float(bj),
            h=float(h),
            fcm=concrete.fck,
            factor=knowledge_factor(frame.settings) * (1.0 if squareness >= ALIGNED else squareness),
        )


def _on_wall(frame: HingedFrame, joint: anatomy_joints.Joint) -> bool:
    """A column in a basement's wall has that wall's arms at its top."""
    connections = frame.anatomy.connections
    ends = (end for node in connections.body_of(joint.node) for end in connections.at[node])
    return any(connections.wall[end.member] for end in ends)


def joint_sides(frame: HingedFrame) -> list[JointSide]:
    """The joint at the top of the column 1/S1 is named 1/S1/J. It has the weakest concrete of those that meet in it."""
    anatomy, found = frame.anatomy, list[JointSide]()
    for column, run in enumerate(anatomy.columns.runs):
        for joint in () if anatomy.columns.is_wall[column] else anatomy.joints.of(column)[1:]:
            place = run.nodes.index(joint.node)
            member, above = run.members[place - 1], run.members[place] if place < len(run.members) else None
            if above is None and joint.above:
                above = int(anatomy.columns.end_members[joint.above[0], 0])
            found += _sides(frame, f"{frame.structure.member_names[member]}/J", member, above, joint)
    return found


def unchecked_joints(frame: HingedFrame) -> list[str]:
    """The walls into whose thickness a beam frames, and the columns that carry a slab with no beam."""
    anatomy, found = frame.anatomy, list[str]()
    for column, run in enumerate(anatomy.columns.runs):
        member, joints = run.members[-1], anatomy.joints.of(column)[1:]
        if anatomy.columns.is_wall[column]:
            ends = (end for joint in joints for end in leaving(anatomy, joint) if not (end.hinged or end.cantilever))
            axis = anatomy.sections.long_axis(member)
            straight = anatomy.sections.legs[member].sum() == 1
            unchecked = any(not straight or abs(axis @ end.away) < NEARER for end in ends)
        else:
            unchecked = frame.in_space and joints[-1].tied and not joints[-1].beams and not _on_wall(frame, joints[-1])
        if unchecked and not frame.elastic[member]:
            found.append(frame.structure.member_names[member])
    return found


def joint_shear(side: JointSide, reached: Callable[[Leaving, int], Array], shear: Callable[[int], Array]) -> JointShear:
    """At the worst of some steps, in the worse sense. The column's shear is the lesser of the two, and none at a roof.

    By step, `reached` gives the share of a beam's hogging (0) or sagging (1) strength, and `shear` a column's shear.
    """
    column = np.minimum(shear(side.column), shear(side.above)) if side.above is not None else 0 * shear(side.column)
    found = []
    for sense in (1, -1):
        bars = np.zeros(len(column))
        for beam, top, bottom in side.pulls:
            hogs = sense * (top or bottom) > 0
            bars += abs(top) * reached(beam, 0) if hogs else abs(bottom) * reached(beam, 1)
        step = int((bars - column).argmax())
        found.append(JointShear(side, float(bars[step]), float(column[step])))
    return max(found, key=lambda each: each.bars - each.column)
