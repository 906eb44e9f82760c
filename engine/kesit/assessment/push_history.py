"""The course of a push: its capacity curve, and the state of the frame and its hinges at any displacement."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from kesit.assessment.backbones import MM, SectionFamily
from kesit.assessment.hinge_places import Hinge, normals_at
from kesit.assessment.hinged_frame import Pushed
from kesit.assessment.member_laws import SHEAR_PLACES, ShearStrength
from kesit.assessment.performance import COLLAPSE
from kesit.codes import ts500
from kesit.codes.tbdy2018 import assessment as tbdy
from kesit.core.formula import Array, Indices, Num
from kesit.frames.pushover.hinge_laws import INTACT, LOST, STRENGTH
from kesit.frames.pushover.leaning_frame import LeaningFrame, Response, face_moments, torques
from kesit.frames.pushover.stepping import Path

_YIELDED = 1e-9  # rad
_FALL = 0.01  # Of the base shear: a sudden loss of this much is where the strength starts to fall.
UNRATED = -1
"""The zone of a hinge of the engineer's own that has yielded, and has no limits."""


def shear_ratio(V: Num, bw: Num, d: Num, fc: Num) -> Num:
    """Ve/(bw d fctm), with V in kN."""
    return V * 1e3 / (bw * d * ts500.fctk(fc))


@dataclass(frozen=True)
class ShearCheck:
    """A section's shear along one axis, at the step where it came nearest to its strength, and its greatest."""

    family: SectionFamily
    V: float
    N: float
    Vr: float
    greatest: float
    reduction: float
    """The factor on the damage limits."""
    failed: bool

    @property
    def brittle(self) -> bool:
        return self.failed or self.Vr * (1 - 1e-9) <= self.V


@dataclass(frozen=True)
class HingeState:
    """In the sense that has the worse damage, or else the one in which the hinge is bent. Zones count from 0."""

    hinge: Hinge
    sense: int
    N: float
    force: float
    """The moment, or a shear hinge's shear. In a hinge that bends all round, its part in that direction."""
    rotation: float
    stage: int
    reduction: float
    """The factor on its limits for high shear."""

    @cached_property
    def limits(self) -> Array | None:
        return self.hinge.source.limits(self.sense, self.N, self.reduction) if self.hinge.source else None

    @property
    def zone(self) -> int:
        if self.hinge.source is None or not self.yielded:
            return 0
        if self.stage != INTACT:
            return COLLAPSE
        return UNRATED if self.limits is None else int((self.rotation > self.limits + _YIELDED).sum())

    @property
    def yielded(self) -> bool:
        return self.rotation > _YIELDED or self.stage != INTACT


@dataclass(frozen=True, eq=False)
class State:
    displacement: float
    base_shear: float
    response: Response
    shears: list[list[ShearCheck]]
    """By member, for each of its sections and axes."""
    shear: list[ShearCheck | None]
    """By member, the worst of them, with the least `reduction`."""
    hinges: list[HingeState]


class Course:
    """Displacements are in mm from the position under gravity; they and the base shear are positive along the push."""

    def __init__(self, pushed: Pushed, path: Path, leaning: LeaningFrame) -> None:
        self.pushed, self.path, self.leaning = pushed, path, leaning
        self.responses = path.responses
        self.frame, self.hinges = pushed.frame, pushed.hinges
        self.displacement, self.base_shear = path.displacement * MM, path.factor
        if path.ending.reason == "reached":
            self.displacement[-1] = self.frame.up_to

    @cached_property
    def residual(self) -> float:
        """The largest force or moment left over at any node in any step, in kN or kNm."""
        pattern = self.leaning.equations.gathered(self.frame.pattern.loads)
        states = zip(*self.responses, self.base_shear, strict=True)
        return max(self.leaning.unbalanced(Response(moved, basic), shear * pattern) for moved, basic, shear in states)

    def _forces(self, hinges: list[Hinge], basic: Array) -> Array:
        """By hinge and plane, with the leading axes of `basic`: the moments, or a shear hinge's shears."""
        structure, members = self.frame.structure, [hinge.member for hinge in hinges]
        weights = np.array([hinge.weights for hinge in hinges]).reshape(-1, 1, 2)
        static = np.array([hinge.static for hinge in hinges]).reshape(-1, structure.planes)
        levers = np.where([hinge.source is None for hinge in hinges], structure.flexible_length[members], 1.0)
        return np.asarray(((face_moments(basic)[..., members, :, :] * weights).sum(axis=-1) + static) / levers[:, None])

    def forces(self, hinge: Hinge) -> Array:
        """By step and plane."""
        return self._forces([hinge], self.responses.basic)[:, 0]

    @property
    def peak(self) -> int:
        return int(self.base_shear.argmax())

    @cached_property
    def first_fall(self) -> int | None:
        """The step from which the base shear first drops at once, by a failure and not by P-delta."""
        for step in np.flatnonzero(np.diff(self.displacement) == 0).tolist():
            lowest = self.base_shear[self.displacement == self.displacement[step]].min()
            if lowest < (1 - _FALL) * self.base_shear[step]:
                return step
        return None if self.path.ending.reason in ("reached", "strength_lost") else len(self.displacement) - 1

    def _between(self, displacement: float) -> tuple[int, float]:
        """The step that first reaches a displacement, and the share of the way to it from the step before."""
        step = min(int(self.displacement.searchsorted(displacement)), len(self.displacement) - 1)
        if displacement >= self.displacement[-1] or step == 0:
            return (len(self.displacement) - 1 if step or displacement > 0 else 0), 1.0
        before, after = self.displacement[step - 1 : step + 1]
        return step, float((displacement - before) / (after - before))

    def up_to(self, history: Array, displacement: float) -> Array:
        """A history's values at each step on the way to a displacement, and then at it."""
        step, share = self._between(displacement)
        last = history[step] * share + history[max(step - 1, 0)] * (1 - share)
        return np.concatenate((history[:step], last[None]))

    def drift_ratios(self, state: State) -> Array:
        """By storey, the least and the greatest of its columns' along the push, from the position under gravity."""
        moved = self.leaning.equations.scattered(state.response.unknowns - self.responses.unknowns[0])
        drifts = self.frame.storeys.drifts(moved[:, :3] @ self.frame.settings.towards)
        ratios = [(each.drift / each.height)[each.to_floor] for each in drifts]
        return np.array([(each.min(), each.max()) for each in ratios])

    def _shear_check(self, member: int, strength: ShearStrength, basic: Array, lost: list[Hinge]) -> ShearCheck:
        """`basic` is the member's, by step. `lost` are its shear hinges that have failed."""
        frame, family, section = self.frame, strength.family, strength.family.section
        normal = normals_at([strength.angle], frame.structure.planes)[0]
        chord = np.diff(face_moments(basic))[..., 0] @ normal / frame.structure.flexible_length[member]
        V = np.abs(chord[:, None] + frame.span_loads.shears[member, list(strength.places)] @ normal).max(axis=1)
        V += section.shear_per_torque * torques(basic)
        N, strengths = basic[:, 0], family.shear_strength(basic[:, 0])
        step, greatest = int((V / strengths).argmax()), float(V.max())
        ratio = shear_ratio(greatest, section.bw, section.d, section.fc)
        shares = [SHEAR_PLACES[place] for place in strength.places]
        return ShearCheck(
            family=family,
            V=float(V[step]),
            N=float(N[step]) if family.fixed_N is None else family.fixed_N,
            Vr=float(strengths[step]),
            greatest=greatest,
            reduction=float(tbdy.shear_reduction(ratio)) if frame.settings.code == "tbdy2018" else 1.0,
            failed=any(hinge.share in shares and hinge.normals[0] @ normal > 0.5 for hinge in lost),
        )

    def _shear_checks(self, basic: Array, stages: Array) -> list[list[ShearCheck]]:
        lost: dict[int, list[Hinge]] = {}
        for hinge in (self.hinges[index] for index in np.flatnonzero(stages[:, 0] == LOST)):
            if not hinge.source:
                lost.setdefault(hinge.member, []).append(hinge)
        return [
            [self._shear_check(member, each, basic[:, member], lost.get(member, [])) for each in law.shear]
            if law
            else []
            for member, law in enumerate(self.frame.derived)
        ]

    def _of_all_hinges(self, of_yielded: Array | Indices) -> Array:
        values = np.zeros((len(self.hinges), *of_yielded.shape[1:]))
        values[self.path.sites] = of_yielded
        return values

    def state(self, displacement: float) -> State:
        """At the first time that the displacement is reached; past the curve's end, the last state."""
        path, histories = self.path, (*self.responses, self.base_shear, self.displacement)
        moved, basic, shear, reached = (self.up_to(history, displacement) for history in histories)
        step, rotations = len(shear) - 1, self.up_to(path.rotation, displacement)[-1]
        stages, rotations, directions = map(self._of_all_hinges, (path.stage[step], rotations, path.direction[step]))
        shears = self._shear_checks(basic, stages)
        worst = [_worst(checks) if checks else None for checks in shears]
        forces, axial = self._forces(self.hinges, basic[-1]), basic[-1, :, 0].tolist()
        turned = zip(rotations.tolist(), stages.tolist(), directions.tolist(), strict=True)
        states = [
            _hinge_state(hinge, worst[hinge.member], axial[hinge.member], force, *history)
            for hinge, force, history in zip(self.hinges, forces, turned, strict=True)
        ]
        return State(
            float(reached[-1]), float(shear[-1]), Response(moved[-1].copy(), basic[-1].copy()), shears, worst, states
        )


def _worst(checks: list[ShearCheck]) -> ShearCheck:
    nearest = max(checks, key=lambda check: (check.brittle, check.V / check.Vr))
    return replace(nearest, reduction=min(check.reduction for check in checks))


def _hinge_state(
    hinge: Hinge,
    shear: ShearCheck | None,
    N: float,
    forces: Array,
    rotations: list[float],
    stages: list[float],
    direction: float,
) -> HingeState:
    along, reduction = hinge.normals @ forces, shear.reduction if shear else 1.0
    if hinge.all_round:
        turned = rotations[0] > _YIELDED or stages[0] != INTACT
        sense = int(direction if turned else (along / hinge.law.at(N)[:, STRENGTH]).argmax())
        return HingeState(hinge, sense, N, float(along[sense]), rotations[0], int(stages[0]), reduction)
    force = float(along[0])
    senses = [sense for sense in (0, 1) if rotations[sense] > _YIELDED] or [int(force < 0)]
    found = [HingeState(hinge, sense, N, force, rotations[sense], int(stages[sense]), reduction) for sense in senses]
    return max(found, key=lambda state: (state.zone, state.rotation)) if len(found) > 1 else found[0]
