"""Every beam that leaves a joint, cantilevers too, and where in plan it does so."""

from typing import NamedTuple

from kesit.buildings.anatomy import Anatomy
from kesit.buildings.joints import Joint


class Leaving(NamedTuple):
    """`end` is the member's own at the joint, 0 for i; `away` is a unit vector in plan."""

    member: int
    end: int
    node: int
    away: tuple[float, float]
    hinged: bool
    cantilever: bool


def leaving(anatomy: Anatomy, joint: Joint) -> list[Leaving]:
    structure, connections = anatomy.structure, anatomy.connections

    def described(member: int, end: int, hinged: bool, cantilever: bool) -> Leaving:
        x, y, _z = structure.direction[member].tolist()
        length = (-1 if end else 1) * ((x * x + y * y) ** 0.5 or 1.0)
        return Leaving(member, end, connections.ends[member][end], (x / length, y / length), hinged, cantilever)

    found = [described(beam.member, beam.end, beam.hinged, False) for beam in joint.beams]
    nodes, spanning = (
        anatomy.offsets.around(joint.node) | {each.node for each in found},
        {b.member for b in joint.beams},
    )
    for end in (end for node in sorted(nodes) for end in connections.at[node]):
        if anatomy.kinds[end.member] == "cantilever" and end.member not in spanning:
            found += [] if connections.far_node(end) in nodes else [described(end.member, end.end, False, True)]
    return found
