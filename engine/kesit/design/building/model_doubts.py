"""What a model can leave out or stiffen, so that its members would pass for the wrong reason."""

from collections.abc import Iterator

import numpy as np

from kesit.buildings.plans.building import Building
from kesit.buildings.plans.printed_names import PrintedNames
from kesit.codes.clauses.building import ALL_MEMBERS, GRAVITY_LOADS, RIGID_ENDS
from kesit.core.errors import FieldPath
from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.core.verdicts import Finding
from kesit.design.beams.envelopes import loading_of
from kesit.design.building.whole import WholeDesign

_LIGHTEST = 24.0  # kN/m³, of reinforced concrete
_LEAST_WEIGHT = 0.5  # A beam's modifier may leave out the part that the slab has.
_PAST_THE_FACE = 0.1  # m


def _own_weight(design: WholeDesign) -> Iterator[Finding]:
    frame, place = design.forces.anatomy.structure.frame, ("frames", design.settings.frame)
    if not any(case.self_weight and frame.role_of(name) == "G" for name, case in frame.load_cases.items()):
        yield GRAVITY_LOADS.not_checked(_("no dead load case includes the self-weight"), field=(*place, "load_cases"))
    elif frame.unit_weight < _LIGHTEST:
        lacks = _("reinforced concrete weighs about 25 kN/m³")
        yield GRAVITY_LOADS.not_checked(lacks, field=(*place, "unit_weight"))
    else:
        anatomy = design.forces.anatomy
        in_joints = {anatomy.structure.member_names[member] for member in anatomy.offsets.members()}
        light = [
            name
            for name, member in frame.members.items()
            if member.modifiers and member.modifiers.weight < _LEAST_WEIGHT and name not in in_joints
        ]
        if light:
            lacks = _("a modifier takes away most of these members' weight")
            yield GRAVITY_LOADS.not_checked(lacks, light, (*place, "members", light[0]))


def _slabs_without_live_load(building: Building, name: str) -> Iterator[Finding]:
    """TS 498 gives every floor and roof some. Snow does not stand in for it."""
    live_cases = {case for case, each in building.cases.items() if each.role == "Q"}
    printed, bare = PrintedNames(building), []
    for number, storey in enumerate(building.storeys):
        roof = building.roof if number == len(building.storeys) - 1 else None
        plan = building.plans[storey.plan]
        if any(load.case in live_cases for beam in plan.beams.values() for load in beam.loads):
            continue  # Some models put the floors' loads straight on the beams.
        for key, slab in plan.slabs.items():
            further = sum(load.value for load in slab.loads if load.case in live_cases)
            if (roof.live if roof else slab.live_load) + further <= 0:
                bare.append((printed.of(number, key), ("roof",) if roof else ("plans", storey.plan, "slabs")))
    if bare:
        names = [slab for slab, _field in bare]
        yield GRAVITY_LOADS.not_checked(_("these slabs have no live load"), names, ("buildings", name, *bare[0][1]))


def _gravity_loads(design: WholeDesign) -> list[Finding]:
    forces, name = design.forces, design.settings.frame
    found = [] if forces.analyses.building else list(_own_weight(design))
    if not (loading_of(forces, "Q").at_nodes(forces.anatomy.structure)[:, 2] < 0).any():
        field: FieldPath = "frames", name, "load_cases"
        if framed := forces.analyses.building:
            floored = [key for key, plan in framed.building.plans_in_use().items() if plan.slabs]
            field = ("buildings", name, "plans", floored[0], "slabs") if floored else ("buildings", name)
        found.append(GRAVITY_LOADS.not_checked(_("there is no live load, not even the roof's"), field=field))
    elif framed := forces.analyses.building:
        found += _slabs_without_live_load(framed.building, name)
    return found or [GRAVITY_LOADS.passes()]


def _arms(design: WholeDesign) -> Iterator[Finding]:
    """An arm is never designed, which is right only within the column or wall that it stands for."""
    anatomy = design.forces.anatomy
    offsets, connections = anatomy.offsets, anatomy.connections

    def is_within(member: int) -> bool:
        one, other = ({node, *offsets.axes_around(node)} for node in connections.ends[member])
        return not one.isdisjoint(other)

    arms = np.flatnonzero(connections.arm).tolist()
    if outside := [anatomy.structure.member_names[n] for n in arms if not is_within(n)]:
        lacks = _("these rigid arms lie outside the columns and walls, and are not designed")
        yield ALL_MEMBERS.not_checked(lacks, outside, ("frames", design.settings.frame, "members", outside[0], "kind"))


def _joint_reaches(design: WholeDesign) -> Array:
    """By member and end, in m: how far the joint there reaches along it. A pedestal on its footing may be rigid."""
    anatomy = design.forces.anatomy
    structure, connections = anatomy.structure, anatomy.connections
    depths = np.where(connections.grounded, np.inf, 0.0)
    lying = ~connections.standing
    np.maximum.at(depths, structure.ends[lying], structure.of_sections("h")[lying, None])
    for axis in anatomy.offsets.axes:
        depths[axis] = depths[list(anatomy.offsets.around(axis))].max()
    reaches = np.where(connections.standing[:, None], depths[structure.ends], np.inf)
    for span in design.beams.spans:
        for seat, member in zip(span.seats, (span.run.members[0], span.run.members[-1]), strict=True):
            reaches[member, connections.ends[member].index(seat.node)] = seat.face
    return reaches


def _rigid_ends(design: WholeDesign) -> Iterator[Finding]:
    structure = design.forces.anatomy.structure
    if not structure.rigid.any():
        return
    too_long = (structure.rigid > _joint_reaches(design) + _PAST_THE_FACE).any(axis=1)
    if names := [structure.member_names[member] for member in np.flatnonzero(too_long)]:
        lacks = _("these members' rigid ends reach beyond their joints, which lessens the drift")
        yield RIGID_ENDS.not_checked(lacks, names, ("frames", design.settings.frame, "members", names[0]))
    else:
        yield RIGID_ENDS.passes()


def model_doubts(design: WholeDesign) -> Iterator[Finding]:
    """Kesit makes a building's arms and rigid ends itself."""
    yield from _gravity_loads(design)
    if not design.forces.analyses.building:
        yield from _arms(design)
        yield from _rigid_ends(design)
