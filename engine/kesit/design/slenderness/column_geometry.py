"""What moment magnification needs to know of a frame's columns, apart from their forces. In kN and m."""

from typing import NamedTuple

import numpy as np

from kesit.buildings.anatomy import Anatomy
from kesit.buildings.columns import Columns
from kesit.buildings.joints import FreeLength, Joint
from kesit.codes.ts500 import slenderness as ts500
from kesit.core.formula import Array, Flags, Num, sqrt
from kesit.core.progress import cancellable
from kesit.frames.response import MX, MY, VX, VY, Response
from kesit.model.library import BuiltSection, Library, analysed_section
from kesit.sections.shapes import Circle, Rectangle, Shape

_ASKEW = 0.985  # The cosine of 10°
_STRAIGHT = 0.02  # Of the greatest moment: a diagram that leaves its chord by less is a straight line.
_ACROSS = 1e-3  # A beam whose squared cosine with the sway is less does not restrain it.


class Restraint(NamedTuple):
    """The sums of EI/l at a joint, with the beams uncracked. A fixed support has no columns; a pin has no beams."""

    columns: float
    beams: float

    @property
    def pinned(self) -> bool:
        return bool(self.columns) and not self.beams


def alpha_of(columns: Num, beams: Num, restraint: Restraint) -> Num | None:
    """None for a pinned end."""
    return 0.0 if not restraint.columns else ts500.alpha(columns, beams) if restraint.beams else None


class ColumnGeometry(NamedTuple):
    """`depth` is the section's size in the plane of bending, and `squash` is fck·Ac.

    A column that is held between its floors counts with its longest free length.
    """

    name: str
    ends: tuple[Restraint, Restraint]
    length: float
    clear: float
    depth: float
    radius: float
    EcIc: float
    EsIs: float
    squash: float
    askew: bool
    stands_free: bool
    """Its floor does not hold its top in this direction, so it sways whatever its storey does."""


def least_inertia(Ix: Num, Iy: Num, Ixy: Num) -> Num:
    """About the weaker principal axis. An L buckles about that, whichever way it is loaded."""
    return (Ix + Iy) / 2 - np.hypot((Ix - Iy) / 2, Ixy)


class BendingPlanes:
    """For sway along one global axis, each member bends about the axis of its section that is more nearly across it."""

    def __init__(self, columns: Columns, axis: int) -> None:
        self.columns, self.axis, structure = columns, axis, columns.structure
        axes = structure.section_axes
        cosines = axes[:, 1:, axis]
        # At 45°, X takes one axis of the section and Y the other.
        self.about_y = np.abs(cosines[:, 1]) > np.abs(cosines[:, 0]) + (-1e-6 if axis else 1e-6)
        self.along: Array = np.where(self.about_y[:, None], axes[:, 2], axes[:, 1])
        self._sign = np.where(self.along[:, axis] < 0, -1.0, 1.0)
        Ix, Iy, Ixy = (structure.of_sections(name) for name in ("Ix", "Iy", "Ixy"))
        self.inertia = np.where(self.about_y, Iy, Ix)
        if structure.planes == 2:
            self.inertia = np.where(Ixy != 0, least_inertia(Ix, Iy, Ixy), self.inertia)

    def end_moments(self, response: Response) -> Array:
        """By column and end, with one sign for one face."""
        forces = response.end_forces
        return self.columns.at_ends(
            np.where(self.about_y[:, None], forces[..., MY], forces[..., MX]) * self._sign[:, None]
        )

    def greatest(self, response: Response, shear: bool = False) -> Array:
        """The greatest size of the moment, or of the shear, along each column."""
        sizes, (about_x, about_y) = np.abs(response.extremes).max(axis=1), (VY, VX) if shear else (MX, MY)
        return self.columns.greatest(np.where(self.about_y, sizes[:, about_y], sizes[:, about_x]))

    def loaded_between_ends(self, response: Response) -> Flags:
        """By column: whether anything bends it between its ends, so that its moment diagram is not straight."""
        stations, columns, structure = response.stations, self.columns, self.columns.structure
        rows = np.flatnonzero(columns.of_members[stations.member] >= 0)
        members, forces = stations.member[rows], stations.forces[rows]
        owners = columns.of_members[members]
        moments = np.where(self.about_y[members], forces[:, MY], forces[:, MX]) * self._sign[members]
        z = structure.xyz[structure.ends[members, 0], 2] + stations.s[rows] * structure.direction[members, 2]
        rigid = columns.at_ends(structure.rigid) * np.abs(structure.direction[columns.end_members, 2])
        low, high = (columns.z + rigid * (1, -1))[owners].T
        bottom, top = self.end_moments(response)[owners].T
        off_chord = np.zeros(len(columns))
        np.maximum.at(off_chord, owners, np.abs(moments - bottom - (top - bottom) * (z - low) / (high - low)))
        return off_chord > _STRAIGHT * self.greatest(response) + 1e-6


class _Restraints:
    """Every column at a joint is resolved into the direction in which the column in hand bends."""

    def __init__(self, anatomy: Anatomy, planes: BendingPlanes) -> None:
        self._joints, self._columns, self._planes = anatomy.joints, anatomy.columns, planes
        structure = self._structure = anatomy.structure
        upright = structure.bending_axes[:, 1 : 1 + structure.planes, 2] ** 2 + 1e-12
        self._beam_EI = ((structure.gross_EI * upright).sum(axis=1) / upright.sum(axis=1)).tolist()
        self._axes = structure.section_axes[:, 1:].tolist()
        plane = planes.about_y.astype(int) if structure.planes == 2 else 0
        self._hinged = structure.released[np.arange(len(self._axes)), plane].tolist()
        self._of_joints: dict[tuple[object, ...], Restraint] = {}
        self._second_node = structure.ends[:, 1].tolist()
        self._EI = np.column_stack(
            [structure.of_sections("E") * structure.of_sections(name) for name in ("Ix", "Iy")]
        ).tolist()
        self._free_lengths = [
            self._joints.free_lengths(column, planes.along[member])
            for column, member in enumerate(cancellable(self._columns.end_members[:, 0]))
        ]

    def _member_at(self, column: int, node: int, above: bool) -> int:
        run = self._columns.runs[column]
        return run.members[run.nodes.index(node) - (0 if above else 1)]

    def _is_hinged(self, member: int, node: int) -> bool:
        return bool(self._hinged[member][self._second_node[member] == node])

    def _stiffness(self, column: int, joint: Joint, above: bool, along: Array) -> float:
        """EI/l of the free length of a column that starts above a joint, or ends under it."""
        free, *others = lengths = self._free_lengths[column]
        if others:
            free = min(lengths, key=lambda each: abs((each.bottom if above else each.top).z - joint.z))
        node = (free.bottom if above else free.top).node
        member = self._member_at(column, node, above)
        if self._is_hinged(member, node):
            return 0.0
        u, v, w = along.tolist()
        about_x, about_y = [(x * u + y * v + z * w) ** 2 for x, y, z in self._axes[member]]
        EIx, EIy = self._EI[member]
        return (about_x * EIx + about_y * EIy) / (about_x + about_y) / free.length

    def _at(self, column: int, joint: Joint, above: bool) -> Restraint:
        member = self._member_at(column, joint.node, above)
        along = self._planes.along[member]
        if self._is_hinged(member, joint.node):
            own = self._EI[member][int(self._planes.about_y[member])] / self._columns.length[column]
            return Restraint(float(own), 0.0)
        if self._structure.held[joint.node, 4 - self._planes.axis]:
            return Restraint(0.0, 0.0)
        # The columns below and above it usually find the same joint.
        key = joint.node, id(joint.beams), tuple(joint.below), tuple(joint.above), along.tobytes()
        if key not in self._of_joints:
            self._of_joints[key] = self._of_joint(joint, along)
        return self._of_joints[key]

    def _of_joint(self, joint: Joint, along: Array) -> Restraint:
        beams = 0.0
        for beam, cosine in zip(joint.beams, joint.cosines(along), strict=True):
            if not beam.hinged and cosine**2 > _ACROSS:
                beams += self._beam_EI[beam.member] / beam.span * cosine**2
        columns = sum(self._stiffness(each, joint, True, along) for each in joint.above)
        columns += sum(self._stiffness(each, joint, False, along) for each in joint.below)
        return Restraint(float(columns), float(beams))

    def governing(self, column: int) -> tuple[FreeLength, tuple[Restraint, Restraint]]:
        """The longest free length; of two that are about as long, the one that is less restrained."""

        def looseness(ends: tuple[Restraint, Restraint]) -> float:
            return sum(end.columns / (end.beams or 1e-9) for end in ends)

        longest = max(free.longest for free in self._free_lengths[column])
        found = [
            (free, (self._at(column, free.bottom, above=True), self._at(column, free.top, above=False)))
            for free in self._free_lengths[column]
            if free.longest > 0.98 * longest
        ]
        return max(found, key=lambda each: looseness(each[1])) if len(found) > 1 else found[0]


def _bars_stiffness(built: BuiltSection, about_y: bool) -> float:
    geometry = built.geometry
    inertia = geometry.bar_areas @ geometry.bar_offsets[:, 0 if about_y else 1] ** 2
    return float(built.bar_steel().Es * inertia * 1e-9)


def radius_of_gyration(shape: Shape, depth: Num, inertia: Num, area: Num) -> Num:
    """TS 500's rounded values for a rectangle and a circle, and the true one for any other shape."""
    share = {Rectangle: ts500.RECTANGLE_RADIUS, Circle: ts500.CIRCLE_RADIUS}.get(type(shape))
    return share * depth if share else sqrt(inertia / area)


def column_geometries(
    library: Library, anatomy: Anatomy, planes: BendingPlanes, with_bars: bool
) -> list[ColumnGeometry]:
    """A column of several members counts with its most flexible section."""
    columns, structure, restraints = anatomy.columns, anatomy.structure, _Restraints(anatomy, planes)
    sections = [member.section for member in structure.frame.members.values()]
    built = {name: analysed_section(library, name) for name in dict.fromkeys(sections)}
    E, area, skewed = (structure.of_sections(name) for name in ("E", "A", "Ixy"))
    depths = np.where(planes.about_y, structure.of_sections("b"), structure.of_sections("h"))
    found, EI, untied = [], E * planes.inertia, set(anatomy.floor_parts.untied)
    for column, members in enumerate(cancellable(columns.members)):
        m = min(members, key=EI.__getitem__)
        own, (free, ends) = built[sections[m]], restraints.governing(column)
        gained, free_top = anatomy.joints.beyond(column, free, planes.along[members[0]])
        geometry = ColumnGeometry(
            name=columns.names[column],
            ends=ends,
            length=free.length + gained,
            clear=free.longest + gained,
            depth=float(depths[m]),
            radius=float(radius_of_gyration(own.section.shape, depths[m], planes.inertia[m], area[m])),
            EcIc=float(EI[m]),
            EsIs=_bars_stiffness(own, bool(planes.about_y[m])) if with_bars else 0.0,
            squash=float(own.concrete.fck * 1e3 * area[m]),
            askew=bool(abs(planes.along[m, planes.axis]) < _ASKEW or (skewed[m] != 0 and structure.planes == 2)),
            stands_free=free_top or columns.names[column] in untied,
        )
        found.append(geometry)
    return found
