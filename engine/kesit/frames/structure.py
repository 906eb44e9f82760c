"""The array form of a frame: its checked layout with the members' stiffnesses. In m, kN and t."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from kesit.core.formula import Array, Flags, Indices
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.frames.errors import FrameError
from kesit.frames.layout import NEAR, Layout, checked_layout, table_of
from kesit.frames.model import Frame, Member, Modifiers
from kesit.frames.properties import Properties

_RIGID = 1e4  # Times the stiffness of what an arm joins. More would cost digits, and gain under 0.01 %.
# By plane of bending (Mx, My) and by end (i, j).
_RELEASED = {"i": np.s_[:, 0], "j": np.s_[:, 1], "i_Mx": (0, 0), "j_Mx": (0, 1), "i_My": (1, 0), "j_My": (1, 1)}


@dataclass(frozen=True, eq=False)
class Structure(Layout):
    """A member bends in one plane in a plane frame, and in two in a space frame: first along y, then along x.

    These bending axes are the section's own, except in an unsymmetric column (its principal axes) and in a turned
    member of a plane frame (the frame's plane). `skew` is the turn from the section's axes to them.
    """

    bending_axes: Array
    """s, y and x of each member."""
    skew: Array
    properties: Array
    """Each member's row of `Properties`."""
    outlines: Mapping[str, shapely.Polygon]
    """By section, of those that are neither rectangles nor circles."""
    rigid: Array
    released: Flags
    """By member, plane and end."""
    EA: Array
    GJ: Array
    gross_EI: Array
    """By member and plane; a flange is included."""
    gross_shear_flexibility: Array
    """1/(G As) by member and plane."""
    shear_factor: Array
    """On each member's shear stiffness."""
    own_factor: Array
    """The members' own stiffness factors, or NaN."""
    factor: Array
    """The factors in force."""
    bending_modifiers: Array
    """By member and plane. The other modifiers are in `EA`, `GJ` and the shear flexibility."""
    modified: Flags
    """Its modifiers change its stiffness."""
    own_weight: Array
    """In kN/m."""
    diaphragm: Indices
    """For each node the number of its diaphragm, or -1."""
    arm: Flags
    """It is rigid and weighs nothing."""

    @property
    def planes(self) -> int:
        return 1 if self.frame.plane else 2

    @cached_property
    def EI(self) -> Array:
        return self.gross_EI * self.factor[:, None] * self.bending_modifiers

    @cached_property
    def shear_flexibility(self) -> Array:
        return self.gross_shear_flexibility / self.shear_factor[:, None]

    @cached_property
    def flexible_length(self) -> Array:
        return self.length - self.rigid[:, 0] - self.rigid[:, 1]

    @cached_property
    def section_axes(self) -> Array:
        """s, y and x of each member's section."""
        s, y, x = self.bending_axes.transpose(1, 0, 2)
        cos, sin = np.cos(self.skew)[:, None], np.sin(self.skew)[:, None]
        return np.stack((s, cos * y + sin * x, cos * x - sin * y), axis=1)

    @cached_property
    def read_cases(self) -> dict[str, Any]:
        """Where `frames.loading` keeps the `Loading` of each case. A changed copy of the structure starts empty."""
        return {}

    @property
    def general(self) -> Flags:
        """By member: its section is given by its properties, and is not of concrete."""
        return ~np.isnan(self.of_sections("unit_weight"))

    def of_sections(self, name: str) -> Array:
        """One of the `Properties`, for each member."""
        return self.properties[:, Properties._fields.index(name)]

    def with_factors(self, bending: Array, shear: Array | float = 1.0) -> "Structure":
        """With these factors on the members that have none of their own."""
        own = ~np.isnan(self.own_factor)
        return replace(self, factor=np.where(own, self.own_factor, bending), shear_factor=np.where(own, 1.0, shear))

    def uncracked(self) -> "Structure":
        ones = np.ones(len(self.length))
        return replace(self, factor=ones, shear_factor=ones, bending_modifiers=np.ones_like(self.bending_modifiers))


def _member_error(layout: Layout, index: int, key: str, reason: str) -> FrameError:
    name = layout.member_names[index]
    return FrameError(reason, "members", name, key, members=(name,))


def _diaphragms(layout: Layout) -> Indices:
    frame, numbers = layout.frame, np.full(len(layout.xyz), -1)
    if not frame.diaphragms:
        return numbers
    tied = np.ones(len(numbers), dtype=bool)
    tied[[layout.node_index[name] for name in frame.free_nodes]] = False
    held_in_plan = layout.held[:, [0] if frame.plane else [0, 1, 5]].any(axis=1)
    for place, z in enumerate(frame.diaphragms):
        nodes = (np.abs(layout.xyz[:, 2] - z) <= NEAR) & tied
        if not nodes.any():
            raise FrameError(_("there is no node at z = {z} m").format(z=show(z)), "diaphragms", place)
        for index in np.flatnonzero(nodes & held_in_plan)[:1]:
            name = layout.node_names[index]
            text = _("node “{name}” is restrained horizontally, so it cannot lie in the diaphragm at z = {z} m")
            raise FrameError(text.format(name=name, z=show(z)), "diaphragms", place, nodes=(name,))
        numbers[nodes] = place
    return np.unique(numbers, return_inverse=True)[1] - int(numbers.min() < 0)


def _skew(layout: Layout, turns: Array, Ix: Array, Iy: Array, Ixy: Array) -> Array:
    if layout.frame.plane:
        for index in np.flatnonzero(np.abs(np.sin(2 * turns)) > 1e-9)[:1]:
            raise _member_error(layout, index, "angle", _("must be a multiple of 90° in a plane frame"))
        return -turns
    # A slab keeps a beam from bending sideways, so only columns turn to their principal axes.
    doubled = np.arctan2(2 * Ixy * np.where(Iy >= Ix, 1, -1), np.abs(Iy - Ix))
    return np.where(layout.is_steep, doubled / 2, 0.0)


def _gain(member: Member) -> float:
    return (member.flange_gain or 2.0) if member.flanged else 1.0


def _with_rigid_arms(structure: Structure) -> Structure:
    """An arm is far stiffer than any member at its two nodes, in each of its six freedoms, whatever its length."""
    arm, ends, length = structure.arm, structure.ends, structure.length
    of_members = np.column_stack((structure.EA, 4 * structure.gross_EI.max(axis=1))) / length[:, None]
    at_nodes = np.tile(np.median(of_members, axis=0), (len(structure.xyz), 1))
    for end in (0, 1):
        np.maximum.at(at_nodes, ends[~arm, end], of_members[~arm])
    moving, turning = (_RIGID * at_nodes[ends].max(axis=1) * length[:, None]).T
    return replace(
        structure,
        EA=np.where(arm, moving, structure.EA),
        GJ=np.where(arm, turning, structure.GJ),
        gross_EI=np.where(arm[:, None], turning[:, None], structure.gross_EI),
        gross_shear_flexibility=np.where(arm[:, None], 1 / moving[:, None], structure.gross_shear_flexibility),
        own_factor=np.where(arm, 1.0, structure.own_factor),
        factor=np.where(arm, 1.0, structure.factor),
    )


def _details(members: list[Member]) -> Array:
    """Rows of angles, stiffness factors, flanges' gains, counts of releases, arms, and the two rigid ends."""
    # Most members are given only their two nodes and a section, and need not be read.
    detailed = [index for index, member in enumerate(members) if len(member.__pydantic_fields_set__) > 3]
    given = [
        (m.angle, m.stiffness_factor or np.nan, _gain(m), len(m.releases), m.kind == "arm", m.rigid_i, m.rigid_j)
        for m in map(members.__getitem__, detailed)
    ]
    details = np.zeros((7, len(members)))
    details[1], details[2] = np.nan, 1.0
    details[:, detailed] = table_of(given, 7).T
    return details


def _modifiers(members: list[Member]) -> Array:
    """A row for each field of `Modifiers`."""
    table = np.ones((len(Modifiers.model_fields), len(members)))
    for index, member in enumerate(members):
        if member.modifiers and member.kind != "arm":
            table[:, index] = [value for _name, value in member.modifiers]
    return table


def build_structure(
    frame: Frame, sections: Mapping[str, Properties], outlines: Mapping[str, shapely.Polygon]
) -> Structure:
    """With the members' own stiffness factors, and 1 on the others. Raises FrameError for a faulty frame."""
    layout, members = checked_layout(frame), list(frame.members.values())
    numbers = {name: number for number, name in enumerate(sections)}
    properties = np.array(list(sections.values())).take([numbers[member.section] for member in members], axis=0)
    E, A, Ix, Iy, Ixy, J, Ax, Ay, *_sizes, poisson, unit_weight, weight_gain = properties.T
    on_A, on_Ax, on_Ay, on_J, on_Ix, on_Iy, on_weight = modifiers = _modifiers(members)
    Ax, Ay = Ax * on_Ax, Ay * on_Ay
    angle, own_factor, gain, count, arm, *rigid = _details(members)
    # The presets are for cracked concrete.
    own_factor = np.where(np.isnan(own_factor) & ~np.isnan(unit_weight), 1.0, own_factor)
    for index in np.flatnonzero(layout.length - rigid[0] - rigid[1] < NEAR / 2)[:1]:
        raise _member_error(layout, index, "rigid_j", _("the rigid ends leave nothing of the member to bend"))
    released, twists = np.zeros((len(members), 2, 2), dtype=bool), np.ones(len(members))
    for index in np.flatnonzero(count):
        for release in members[index].releases:
            if release == "torsion":
                twists[index] = 0
            else:
                released[index][_RELEASED[release]] = True

    turns = layout.turns(angle)
    Ix = Ix * gain
    skew = _skew(layout, turns, Ix, Iy, Ixy)
    cos2, sin2, mixed = np.cos(skew) ** 2, np.sin(skew) ** 2, Ixy * np.sin(2 * skew)
    inertia = np.column_stack((Ix * cos2 + Iy * sin2 - mixed, Iy * cos2 + Ix * sin2 + mixed))
    G, planes = E / (2 * (1 + poisson)), 1 if frame.plane else 2
    shear = np.column_stack((cos2 / Ay + sin2 / Ax, cos2 / Ax + sin2 / Ay)) / G[:, None] * frame.shear_deformation
    if frame.plane:
        released = np.where((sin2 > 0.5)[:, None, None], released[:, ::-1], released)
    structure = Structure(
        **vars(layout),
        bending_axes=layout.axes(turns + skew),
        skew=skew,
        properties=properties,
        outlines=outlines,
        rigid=np.array(rigid).T,
        released=released[:, :planes],
        EA=E * A * on_A,
        GJ=G * J * on_J * twists,
        gross_EI=(E[:, None] * inertia)[:, :planes],
        gross_shear_flexibility=shear[:, :planes],
        shear_factor=np.ones(len(members)),
        own_factor=own_factor,
        factor=np.where(np.isnan(own_factor), 1.0, own_factor),
        bending_modifiers=np.column_stack((on_Ix * cos2 + on_Iy * sin2, on_Iy * cos2 + on_Ix * sin2))[:, :planes],
        modified=(modifiers[:-1] != 1).any(axis=0),
        own_weight=A
        * weight_gain
        * np.where(np.isnan(unit_weight), frame.unit_weight, unit_weight)
        * on_weight
        * (arm == 0),
        diaphragm=_diaphragms(layout),
        arm=arm > 0,
    )
    return _with_rigid_arms(structure) if arm.any() else structure
