"""The forces that each column and wall hands to its foundation, TBDY 4.10.3. In kN and m."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from kesit.codes.tbdy2018.systems import PASSED_DOWN
from kesit.codes.tbdy2018.walls import HARDENING
from kesit.core.formula import Array
from kesit.design.building.whole import WholeDesign
from kesit.design.walls.designed import DesignedStorey
from kesit.frames.model import Role
from kesit.frames.response import MX, MY, VX, VY, N, T

_EARTHQUAKES: tuple[Role, ...] = ("Ex", "Ey")
_ALONG = 0.3  # A leg whose cosine with a section's axis is less does not make it a wall that way.
IN_PLAN_AXES = ("N", "FX", "FY", "MX", "MY", "MZ")
_PLANES = ((VX, MY), (VY, MX))  # The shear and the moment along the section's x, and along its y


class Footing(NamedTuple):
    """`forces` are by role, in the section's axes and the order of `FORCES`. The earthquake's are sizes."""

    member: str
    at: tuple[float, float]
    angle: float
    """Of the section's y, in degrees from X."""
    forces: Mapping[str, Array]
    to_plan: Array
    """The matrix that turns them into `IN_PLAN_AXES`."""

    def in_plan_axes(self) -> dict[str, Array]:
        """What acts on the foundation: N downwards, and the rest along or about X, Y and Z, by the right hand.

        Sizes have no signs to cancel, so those of a skew member are bounds.
        """
        return {
            role: (np.abs(self.to_plan) if role in _EARTHQUAKES else self.to_plan) @ forces
            for role, forces in self.forces.items()
        }


def _to_plan(section_axes: Array, end: int) -> Array:
    """From a section with these axes, at the member's end i (0) or j (1)."""
    along, y, x = section_axes
    acting = np.zeros((6, 6))
    for force, vector in ((N, -along), (VX, -x), (VY, -y)):
        acting[:3, force] = -vector[2], vector[0], vector[1]
    for moment, vector in ((T, along), (MX, -x), (MY, y)):
        acting[3:, moment] = vector
    return (-acting if end else acting).round(12)


def _of_wall(wall: DesignedStorey, analysed: Mapping[Role, Array], D: Mapping[Role, float]) -> dict[Role, Array]:
    """4.10.3.1(a): along its legs, D times the moment, but no more than it yields at; and the design shear Ve."""
    found = {role: PASSED_DOWN * D[role] * sizes for role, sizes in analysed.items()}
    legs = list(zip(wall.reinforced.layout.shape.legs, wall.reinforced.shear.legs, strict=True))
    for axis, (shear, moment) in enumerate(_PLANES):
        along = [(abs(float(leg.along[axis])), own) for leg, own in legs if abs(leg.along[axis]) > _ALONG]
        if not along:
            continue
        Ve, greatest = sum(cosine * own.Ve for cosine, own in along), max(each[shear] for each in analysed.values())
        # A flanged wall yields at moments that depend on the direction, so its moment is not limited.
        yields = HARDENING * along[0][1].parts.Mr_base if len(legs) == 1 else 0.0
        for role, sizes in analysed.items():
            found[role][moment] = min(D[role] * sizes[moment], yields or math.inf)
            found[role][shear] = Ve * sizes[shear] / greatest if greatest else 0.0
    return found


def footings(design: WholeDesign) -> list[Footing]:
    forces, anatomy = design.forces, design.forces.anatomy
    columns, structure = anatomy.columns, anatomy.structure
    founded = np.flatnonzero(anatomy.connections.grounded[columns.nodes[:, 0]])
    if not len(founded):
        return []
    members = columns.end_members[founded, 0]
    places = structure.length[members] * columns.member_ends[founded, 0]
    plain, amplified = forces.at(members, places), forces.at(members, places, amplified=True)
    sizes = {role: (plain.size(role), amplified.size(role)) for role in _EARTHQUAKES if plain.of_role(role)}
    found = []
    for n, (column, member) in enumerate(zip(founded.tolist(), members.tolist(), strict=True)):
        name, analysed = columns.names[column], {role: each[0][n] for role, each in sizes.items()}
        if not forces.D:
            earthquake = analysed
        elif forces.in_basement[member]:
            earthquake = {role: each[1][n] for role, each in sizes.items()}
        elif isinstance(wall := design.members.get(name), DesignedStorey):
            earthquake = _of_wall(wall, analysed, forces.D)
        else:
            # A wall that could not be designed has no Ve, so it takes the whole of D.
            share = 1.0 if columns.is_wall[column] else PASSED_DOWN
            earthquake = {role: share * forces.D[role] * each for role, each in analysed.items()}
        (x, y, _z), (u, v, _w) = structure.xyz[columns.nodes[column, 0]].tolist(), structure.section_axes[member, 1]
        own = {"G": plain.G[n], "Q": plain.Q[n]} | {str(role): each for role, each in earthquake.items()}
        to_plan = _to_plan(structure.section_axes[member], int(columns.member_ends[column, 0]))
        found.append(Footing(name, (x, y), round(math.degrees(math.atan2(v, u)), 6), own, to_plan))
    return found
