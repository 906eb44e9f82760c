"""A frame's forces for the design of its beams, columns, joints and walls. In kN and m."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kesit.buildings.anatomy import Anatomy
from kesit.codes.systems import Ductility
from kesit.codes.tbdy2018 import systems as tbdy
from kesit.codes.ts500 import columns as ts500
from kesit.core.formula import Array, Flags, Indices
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.progress import Progress, cancellable, unobserved
from kesit.core.store import shared
from kesit.core.verdicts import Finding
from kesit.earthquake.cases import Cases, earthquake_for
from kesit.earthquake.lateral_checks import LateralChecks
from kesit.earthquake.shaking import Effects, Part, Patterns, static_part, term_of
from kesit.frames.loading import Loading
from kesit.frames.model import STIFFNESSES, Role
from kesit.frames.response import Response, forces_at
from kesit.frames.static import Analysis
from kesit.model.analyses import Analyses, in_frame
from kesit.model.library import Library, frame_inputs

Solver = Callable[[Loading], Response]


def _times(values: Array, factors: Array) -> Array:
    """`factors` are by place."""
    return values if (factors == 1).all() else values * factors[:, None]


@dataclass(frozen=True, eq=False, kw_only=True)
class DesignForces:
    """`earthquake` is the frame's earthquake loads, if it has any. `SDS` is their value under TBDY 2018."""

    analyses: Analyses
    roles: Mapping[str, Role]
    parts: Mapping[str, Sequence[Part]]
    loadings: Mapping[str, Loading]
    """Of the frame's own cases."""
    solve_gravity: Solver
    """For a further gravity loading, such as a pattern of live load, as the G and Q cases were solved."""
    second_order: bool
    earthquake: LateralChecks | None
    findings: list[Finding]
    """Those of the earthquake loads on which the forces rest, and a drift that fails. Fields start at the top."""
    drift: list[Finding]
    """Whatever its status; none without earthquake loads."""
    SDS: float | None
    warnings: tuple[str, ...]

    @property
    def anatomy(self) -> Anatomy:
        return self.analyses.anatomy

    @property
    def signless(self) -> frozenset[str]:
        """The cases that hold a modal combination."""
        return frozenset(case for case, parts in self.parts.items() if any(p.correlations is not None for p in parts))

    @property
    def generated(self) -> frozenset[str]:
        """The cases that the earthquake loads made."""
        return frozenset(self.parts.keys() - self.loadings.keys())

    @property
    def ductility(self) -> Ductility | None:
        return self.earthquake.ductility if self.earthquake else None

    @property
    def overstrength(self) -> float | None:
        """TBDY's D; the greater, if the directions differ."""
        return self.earthquake.overstrength if self.earthquake else None

    @cached_property
    def D(self) -> dict[Role, float]:
        """For the roles Ex and Ey. Empty unless the frame has earthquake loads under TBDY 2018."""
        loads = self.earthquake.loads if self.earthquake else []
        return {load.role: float(load.factors.D) for load in loads if load.factors.D}

    @cached_property
    def in_basement(self) -> Flags:
        """By member: it is part of a rigid basement, which TBDY 4.10.1 treats apart."""
        return self.earthquake.in_basement if self.earthquake else np.zeros(len(self.anatomy.structure.length), bool)

    def _factors(self, case: str, part: Part, members: Indices, amplified: bool) -> Array:
        factors: Array = np.ones(len(members))
        low = self.in_basement[members]
        if self.earthquake and case not in self.loadings:
            factors = np.where(low, 1.0, 0.0) if part.of_basement else self.earthquake.squat_factors[members]
        if amplified and (D := self.D.get(self.roles[case])):
            factors = factors * (tbdy.BASEMENT_D if part.of_basement else np.where(low, tbdy.PASSED_DOWN * D, D))
        return factors

    def _effects(
        self, measure: Callable[[list[Response]], list[Array]], factors: Callable[[str, Part], Array]
    ) -> Effects:
        every = dict.fromkeys(part.patterns for parts in self.parts.values() for part in parts)
        values = iter(measure([response for each in every for response in each.responses]))
        measured = {each: np.array([next(values) for _response in each.responses]) for each in cancellable(every)}
        terms = {
            case: [term_of(part, _times(measured[part.patterns], factors(case, part))) for part in parts]
            for case, parts in self.parts.items()
        }
        return Effects(self.roles, terms)

    def at(self, members: Indices, s: Array, *, amplified: bool = False) -> Effects:
        """By place and `FORCES`; `s` is from each member's node i. Ask for all places at once.

        The earthquake's cases hold βtE, βII, the factor of squat walls and a basement's own shaking. For brittle
        actions they are `amplified` by each direction's D, and in a rigid basement as TBDY 4.10.1.5 says.
        """
        members, s = np.asarray(members, dtype=np.intp), np.asarray(s, dtype=float)
        return self._effects(
            lambda responses: forces_at(responses, members, s),
            lambda case, part: self._factors(case, part, members, amplified),
        )

    def reactions(self, nodes: Indices) -> Effects:
        """By node: three forces and three moments in global axes, without D."""
        return self._effects(
            lambda responses: [each.reactions[nodes] for each in responses], lambda _case, _part: np.ones(len(nodes))
        )


def forces_inputs(library: Library, frame: str, earthquake: str | None = None) -> tuple[object, ...]:
    """Everything that `design_forces` depends on, for a calculation's `inputs`."""
    return *frame_inputs(library, frame), earthquake, earthquake_for(library, frame, earthquake)


def _solvers(cases: Cases, analysis: Analysis, second_order: bool, progress: Progress) -> tuple[Solver, Solver]:
    """For the gravity cases, and for the others."""
    if not second_order:
        return analysis.first_order, analysis.first_order
    on_G, on_Q = ts500.GRAVITY
    heavy, with_lateral = (cases.combined(cases.by_roles(each)) for each in ({"G": on_G, "Q": on_Q}, {"G": 1, "Q": 1}))
    return analysis.softened(heavy, progress), analysis.softened(with_lateral, progress)


def _solved_anew(parts: Mapping[str, Sequence[Part]], solve: Solver) -> dict[str, Sequence[Part]]:
    def anew(old: Patterns) -> Patterns:
        responses = [solve(loading) for loading in cancellable(old.loadings)]
        return Patterns(lambda: old.loadings, lambda: responses)

    new = {old: anew(old) for old in dict.fromkeys(part.patterns for each in parts.values() for part in each)}
    return {case: [part._replace(patterns=new[part.patterns]) for part in each] for case, each in parts.items()}


def _design_forces(cases: Cases, second_order: bool, progress: Progress) -> DesignForces:
    code = cases.code
    usual = code.stiffness_in_force if code else cases.frame.stiffness
    stiffness = "macgregor" if second_order and usual == "gross" else usual
    gravity, lateral = _solvers(cases, cases.analyses.under(stiffness, progress), second_order, progress)
    loadings = {case: cases.loading(case) for case in cases.frame.load_cases}
    roles = {case: cases.roles[case] for case in loadings}
    parts: dict[str, Sequence[Part]] = {
        case: [static_part((gravity if roles[case] in ("G", "Q") else lateral)(loading))]
        for case, loading in cancellable(list(loadings.items()))
    }
    warnings = [*cases.analyses.warnings, *(cases.earthquake.warnings if code else ())]
    if stiffness != usual:
        warnings.append(_("Bending stiffness of columns / beams: {preset}.").format(preset=_(STIFFNESSES[stiffness])))
    shaken: dict[str, Sequence[Part]] = {}
    for load in cases.earthquake.loads if code else ():
        factor = 1.0 if second_order else cases.earthquake.second_order_factor(load) or 1.0
        if factor > 1:
            text = _("The forces of the earthquake along {axis} are multiplied by βII = {factor}.")
            warnings.append(text.format(axis=load.direction, factor=show(factor, 3)))
        for case, own in load.design_cases.items():
            roles[case] = load.role
            shaken[case] = [p if p.of_basement else p.times(factor) for p in own]
    return DesignForces(
        analyses=cases.analyses,
        roles=roles,
        parts=parts | (_solved_anew(shaken, lateral) if second_order else shaken),
        loadings=loadings,
        solve_gravity=gravity,
        second_order=second_order,
        earthquake=cases.earthquake if code else None,
        findings=[*cases.force_findings(), *cases.failed_drift()],
        drift=cases.drift_findings(),
        SDS=(code.spectrum().short or None) if code else None,
        warnings=tuple(warnings),
    )


def design_forces(
    library: Library,
    frame: str,
    earthquake: str | None = None,
    *,
    second_order: bool = False,
    progress: Progress = unobserved,
) -> DesignForces:
    """Under the frame's own cases and those of its earthquake loads (the named ones, or its first).

    The stiffness is that of the earthquake loads, or else the frame's. Second order takes MacGregor's factors in
    place of gross sections. In a space frame the earthquake's cases are those with accidental eccentricity.

    With `second_order`, every case's forces hold the second-order effect and can still be combined linearly: gravity
    cases are solved under the axial forces of 1.4G + 1.6Q, and the others under those of G + Q. Without it, the
    earthquake's cases are multiplied by TBDY's βII where θ calls for that.
    """

    def make(relay: Progress) -> DesignForces:
        with in_frame(frame):
            return _design_forces(Cases(library, frame, earthquake, relay), second_order, relay)

    return shared(("design forces", second_order, *forces_inputs(library, frame, earthquake)), make, progress)
