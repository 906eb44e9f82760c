"""The smallest size at which some members pass under the forces that they have now. In mm."""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from itertools import product

from kesit.design.beams.designed import DesignedBeam
from kesit.design.beams.designer import Change as BeamChange
from kesit.design.beams.designer import trials
from kesit.design.check import Check
from kesit.design.member import DesignedMember
from kesit.design.preferences import Preferences
from kesit.design.walls.coupling import DesignedCoupling, design_coupling
from kesit.materials.definitions import Concrete
from kesit.sections.shapes import Circle, Rectangle, Shape, overall_size

ConcreteTrial = Callable[[Concrete], bool]
STEP = 50.0
CLASSES = (25.0, 30.0, 35.0, 40.0, 45.0, 50.0)
_MOST_STEPS = 14
_WIDER, _DEEPER = range(7), range(-4, 11)  # A beam's steps


def is_curable(check: Check) -> bool:
    """It fails; or it is amber only because the member is too small for Kesit to vouch for it."""
    return check.status(()) == "fails" or (bool(check.lacks) and check.demand is not None and check.limit is not None)


def faults(member: DesignedMember) -> list[Check]:
    """What fails comes first."""
    return (
        [] if member.verdict == "passes" else member.failing + [c for c in member.checks if c.lacks and is_curable(c)]
    )


def least_step(passes: Callable[[int], bool], most: int = _MOST_STEPS) -> int | None:
    """The least of 1 to `most` steps that passes, if more steps never do harm. Small ones are tried first."""
    low, high = 0, 1
    while not passes(high):
        if high == most:
            return None
        low, high = high, min(2 * high, most)
    return bisect_left(range(high), True, low + 1, key=passes)


def grown(size: float, steps: int) -> float:
    """To a whole number of steps."""
    return STEP * (math.floor(size / STEP + 1e-9) + steps) if steps else size


def grown_shape(shape: Shape, on_b: int, on_h: int) -> Shape:
    """An L or a T grows overall, and its legs grow half as much."""
    if isinstance(shape, Circle):
        return Circle(diameter=grown(shape.diameter, max(on_b, on_h)))
    sizes = {"b": on_b, "h": on_h, "web": on_b // 2, "flange": on_h // 2}
    return shape.replace(
        **{key: grown(getattr(shape, key), steps) for key, steps in sizes.items() if hasattr(shape, key)}
    )


def least_column(shape: Shape, passes: Callable[[Shape], bool]) -> Shape | None:
    """Both sides grow until it passes; then each in turn shrinks as far as it can, and the smaller section is kept."""

    @cache
    def holds(on_b: int, on_h: int) -> bool:
        return passes(grown_shape(shape, on_b, on_h))

    if grown_shape(shape, 1, 1) == shape or (both := least_step(lambda steps: holds(steps, steps))) is None:
        return None
    if isinstance(shape, Circle):
        return grown_shape(shape, both, both)
    found = [
        (bisect_left(range(both), True, key=lambda steps: holds(steps, both)), both),
        (both, bisect_left(range(both), True, key=lambda steps: holds(both, steps))),
    ]
    return min((grown_shape(shape, *steps) for steps in found), key=_bulk)


def _bulk(shape: Shape) -> tuple[float, float]:
    b, h = overall_size(shape)
    return b * h, max(b, h)


def beams_with(
    beam: DesignedBeam | DesignedCoupling, changes: Sequence[BeamChange], preferences: Preferences
) -> Sequence[DesignedMember]:
    """With proposed bars."""
    if isinstance(beam, DesignedBeam):
        return trials(
            replace(
                beam, given=None, detail=beam.detail._replace(beam=replace(beam.beam, drawn=None, drawn_ties=None))
            ),
            changes,
            preferences,
        )
    own = beam.beam
    changed = (
        replace(own, bw=bw or own.bw, h=h or own.h, concrete=concrete or own.concrete) for bw, h, concrete in changes
    )
    return [design_coupling(each, preferences) for each in changed]


def own_faults(beam: DesignedMember) -> list[Check]:
    """Its anchorage needs a larger support, which the beam's own size does not give."""
    return [check for check in faults(beam) if not is_anchorage(check)]


def is_anchorage(check: Check) -> bool:
    return check.key.startswith("anchorage_")


def least_beam(beams: Sequence[DesignedBeam | DesignedCoupling], preferences: Preferences) -> Rectangle | None:
    """The least that is no smaller. A short beam may need to be shallower instead, to lessen its capacity shear."""
    bw, h = beams[0].beam.bw, beams[0].beam.h
    steps = sorted(
        product(_WIDER, _DEEPER), key=lambda each: (each[1] < 0, grown(bw, each[0]) * grown(h, abs(each[1])))
    )
    sizes = [
        BeamChange(bw=grown(bw, wider), h=grown(h, deeper)) for wider, deeper in steps[1:] if grown(h, deeper) >= 250
    ]
    for some in (sizes[:8], sizes[8:]):
        for beam in beams:
            some = (
                [
                    size
                    for size, each in zip(some, beams_with(beam, some, preferences), strict=True)
                    if not own_faults(each)
                ]
                if some
                else []
            )
        if some:
            return Rectangle(b=some[0].bw, h=some[0].h)
    return None


def least_class(present: float, passes: ConcreteTrial) -> float | None:
    stronger = [fck for fck in CLASSES if fck > present]
    steps = least_step(lambda step: passes(Concrete(fck=stronger[step - 1])), len(stronger)) if stronger else None
    return stronger[steps - 1] if steps else None
