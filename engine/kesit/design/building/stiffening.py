"""Larger columns and beams for the storeys that drift too far, or are too near buckling."""

import math
from collections.abc import Iterator

from kesit.codes.clauses.slenderness import STOREY_BUCKLING
from kesit.core.formula import Array
from kesit.design.building.changes import Change
from kesit.design.building.size_trials import STEP, grown_shape
from kesit.design.building.stacks import Stacks
from kesit.design.building.whole import WholeDesign
from kesit.design.member import DesignedMember, usage
from kesit.sections.shapes import overall_size

_ALONG = 0.7  # The cosine of 45°
_POWER = 2.0  # Stiffness grows with the cube of the depths, and drift falls with it or with its root.
_MOST_GROWTH = 0.25  # In one round
_DEEPEST_BEAM, _LONGEST_SIDE = 900.0, 1200.0  # mm
_SLENDEREST = 3.0  # A side over the other


def excess_drifts(design: WholeDesign) -> dict[tuple[int, int], float]:
    """By storey and axis: the drift over its limit, where that is above 1."""
    earthquake, found = design.forces.earthquake, dict[tuple[int, int], float]()
    for axis, load in enumerate(earthquake.loads if earthquake else ()):
        assert earthquake is not None
        drifts = () if load.checked_drifts is None else (load.checked_drifts / earthquake.limits(load)[0]).tolist()
        found |= {(earthquake.floors.storeys.basements + n, axis): each for n, each in enumerate(drifts) if each > 1}
    return found


def sway_excess(column: DesignedMember) -> float:
    """Its storey's load over the limit against buckling, or zero if that holds."""
    return max((usage(check) for check in column.failing if check.rule is STOREY_BUCKLING), default=0.0)


def excess_sway(design: WholeDesign) -> dict[tuple[int, int], float]:
    """By storey and axis: the worse of the two. Buckling asks for stiffness both ways."""
    found = excess_drifts(design)
    for column in design.columns.members.values():
        for key in [(design.storey_of(column), axis) for axis in (0, 1)] if sway_excess(column) else ():
            found[key] = max(found.get(key, 0.0), min(sway_excess(column), 10.0))
    return found


def stiffening(design: WholeDesign) -> Iterator[Change]:
    """The columns of such a storey grow along the drift, and the frame beams over and under it get deeper."""
    excess, stacks, anatomy = excess_sway(design), Stacks(design), design.forces.anatomy
    structure = anatomy.structure

    def steps(size: float, other: float, most: float, storeys: tuple[int, ...], direction: Array) -> int:
        ratios = [excess.get((n, axis), 1.0) for n in storeys for axis in (0, 1) if abs(direction[axis]) > _ALONG]
        growth = min(max(ratios, default=1.0) ** (1 / _POWER) - 1, _MOST_GROWTH)
        room = math.floor((min(most, _SLENDEREST * other) - size) / STEP + 1e-9)
        return max(min(math.ceil(growth * size / STEP - 1e-9), room), 0)

    for member in design.members.values():
        storey, number = design.storey_of(member), structure.member_index[member.bars_of_frame[0]]
        shape = stacks.section_of(member.bars_of_frame[0]).shape
        (b, h), (along_h, along_b) = overall_size(shape), anatomy.sections.axes[number]
        if member.kind == "column":
            on_b, on_h = steps(b, h, _LONGEST_SIDE, (storey,), along_b), steps(h, b, _LONGEST_SIDE, (storey,), along_h)
        elif member.kind == "beam" and anatomy.kinds[number] == "beam":
            on_b, on_h = 0, steps(h, b, _DEEPEST_BEAM, (storey, storey + 1), structure.direction[number])
        else:
            continue
        if (larger := grown_shape(shape, on_b, on_h)) != shape:
            yield from stacks.resized(member, larger)
