"""The target displacement, the damage at it, and the performance level."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from kesit.assessment.backbones import MM
from kesit.assessment.damage_limits import TERMS
from kesit.assessment.demand import Demand, Mode, demand_on
from kesit.assessment.hinged_frame import HingedFrame
from kesit.assessment.method_limits import method_findings
from kesit.assessment.performance import COLLAPSE, Damage, Rule, Storey, performance, rules_of
from kesit.assessment.push_history import UNRATED, Course, HingeState, State
from kesit.assessment.settings import Hazard2007, Hazard2018
from kesit.assessment.spans import Span
from kesit.buildings.connections import End
from kesit.codes.dbybhy2007 import assessment as dbybhy
from kesit.codes.tbdy2018 import assessment as tbdy
from kesit.core.errors import InputError
from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.verdicts import Finding
from kesit.frames.loading import GRAVITY
from kesit.frames.pushover.leaning_frame import face_moments

_ALONG = 0.7  # A beam within 45° of the push lies along it.


@dataclass(frozen=True, eq=False)
class Assessment:
    """`level` counts from 0, and is None if it cannot be told. Without a `state` the curve ends before the target."""

    hazard: Hazard2018 | Hazard2007
    mode: Mode
    demand: Demand
    target: float
    state: State | None
    storeys: Sequence[Storey]
    rules: Sequence[Rule]
    level: int | None
    reason: str
    method: Sequence[Finding]
    """The limits of the method."""
    at_failure: State | None = None
    """The last state, if the frame fails before the target."""

    @property
    def method_allowed(self) -> bool:
        return not any(finding.is_open for finding in self.method)


def modal_curve(course: Course, mode: Mode) -> tuple[Array, Array]:
    """Modal displacement in m, and modal acceleration in g."""
    return course.displacement / MM / mode.participation, course.base_shear / (mode.effective_mass * GRAVITY)


def worst_hinges(state: State) -> dict[int, HingeState]:
    """For each member that has moment hinges, the one with the worst damage."""
    bending = (each for each in state.hinges if each.hinge.source)
    in_order = sorted(bending, key=lambda each: (abs(each.zone), each.rotation, abs(each.force)))
    return dict(sorted({each.hinge.member: each for each in in_order}.items()))


def shears_along(frame: HingedFrame, basic: Array, towards: Array) -> Array:
    """By member, the size of the shear that its end moments give."""
    structure = frame.structure
    in_planes = np.diff(face_moments(basic))[..., 0] / structure.flexible_length[:, None]
    if frame.in_space:
        in_planes = in_planes * (structure.bending_axes[:, 1:] @ towards)
    return np.asarray(np.abs(in_planes.sum(axis=1)))


def lies_along(frame: HingedFrame, ends: tuple[End, End], towards: Array) -> bool:
    first, last = (frame.structure.xyz[frame.structure.ends[end], :2] for end in ends)
    return bool(abs((last - first) @ towards[:2]) >= _ALONG * np.hypot(*(last - first)))


def storeys_of(frame: HingedFrame, damage_of: Callable[[Span], Damage]) -> list[Storey]:
    storeys, towards = frame.storeys, np.array(frame.settings.towards)
    beams, columns, others, across = ([list[Damage]() for _height in storeys.heights] for _group in range(4))
    groups = {"beam": beams, "coupling_beam": beams, "column": columns, "wall": columns}
    for span in frame.spans:
        group, damage = groups.get(span.kind, others), damage_of(span)
        if group is beams and not lies_along(frame, span.ends, towards):
            group = across
        for storey in span.storeys:
            group[storey].append(damage)
    return [Storey(storeys.number(n), beams[n], columns[n], others[n], across[n]) for n in range(len(storeys))]


def storeys_at(course: Course, state: State) -> list[Storey]:
    frame, worst = course.frame, worst_hinges(state)
    damaged = {(each.hinge.member, each.hinge.share) for each in state.hinges if each.zone > 0}
    shears = shears_along(frame, state.response.basic, np.array(frame.settings.towards))

    def damage_of(span: Span) -> Damage:
        checks = [check for member in span.members if (check := state.shear[member])]
        return Damage(
            zone=max((max(worst[member].zone, 0) for member in span.members if member in worst), default=0),
            brittle=not frame.strengthened and any(check.brittle for check in checks),
            both_ends=span.at_both_ends(lambda end: end in damaged),
            shear=float(shears[list(span.members)].max()),
        )

    return storeys_of(frame, damage_of)


def _level(course: Course, state: State, rules: Sequence[Rule]) -> tuple[int | None, str]:
    level, barred_by = performance(rules)
    frame = course.frame
    unrated = [each.hinge.label for each in state.hinges if each.zone == UNRATED]
    if unrated and level < COLLAPSE:
        return None, _("Your own hinge {name} has yielded, and has no damage limits.").format(name=unrated[0])
    if barred_by is None:
        return level, _("Every storey meets all its rules.")
    better = _(TERMS[frame.settings.code].levels[barred_by.level])
    return level, _("{level} is not met in {rule}.").format(level=better, rule=barred_by.text())


def assess(course: Course, hazard: Hazard2018 | Hazard2007) -> Assessment:
    mode = course.frame.mode
    if mode is None:
        raise InputError(_("an assessment needs mass, and the gravity loads give the frame none"), "gravity")
    if mode.participation < 1e-6:
        raise InputError(_("does not move with the first mode"), "control_node")
    demand = demand_on(*modal_curve(course, mode), mode.period, hazard)
    target, end = demand.displacement * mode.participation * MM, float(course.displacement[-1])
    method = list(method_findings(course, hazard, mode, target))
    found = Assessment(
        hazard, mode, demand, target, state=None, storeys=(), rules=(), level=None, reason="", method=method
    )
    if target > end:
        if course.path.ending.reason == "reached":
            return replace(
                found, reason=_("The push stops at {u} mm, short of the target. Push further.").format(u=show(end, 1))
            )
        reason = _("The frame fails at {u} mm, before the target.").format(u=show(end, 1))
        return replace(found, level=COLLAPSE, reason=reason, at_failure=course.state(end))
    state = course.state(target)
    storeys = storeys_at(course, state)
    rules = list(rules_of(storeys, (tbdy if isinstance(hazard, Hazard2018) else dbybhy).STOREY_LIMITS))
    level, reason = _level(course, state, rules)
    return replace(found, state=state, storeys=storeys, rules=rules, level=level, reason=reason)
