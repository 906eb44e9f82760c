"""A section's strengths and curve before and after it is strengthened, under TBDY 15.10."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from kesit.calculations.base import Result
from kesit.calculations.strengthening.inputs import Strengthening
from kesit.codes.clauses.strengthening import STRENGTHENED_AXIAL, STRENGTHENED_SHEAR
from kesit.codes.tbdy2018.assessment import KNOWLEDGE_FACTORS
from kesit.core.errors import InputError, KesitError
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.core.units import KN
from kesit.core.verdicts import Finding
from kesit.design.sections.curve import CurveSettings, SectionCurve, section_curves
from kesit.design.sections.frp import ductile_concrete, is_confined
from kesit.design.sections.least_wrap import wrapped_strain_limits
from kesit.design.sections.measure_findings import lost_gains, measure_findings
from kesit.design.sections.section_laws import law_inputs
from kesit.design.sections.shear import shear_of
from kesit.design.sections.strength import Load, LoadCheck, check_loads, design_section
from kesit.design.sections.strengthened import axial_strength
from kesit.model.library import BuiltSection, Library, assessed_section
from kesit.sections.jackets import Quantities, quantities
from kesit.sections.measures import Measure, measure_label
from kesit.sections.ultimate import UltimateSection

SHEAR_ANGLES = {"x": math.pi / 2, "y": 0.0}


@dataclass(frozen=True, eq=False)
class Stage:
    """The section before or after. `strengths`, in kN and kNm, hold the knowledge factor."""

    bent: BuiltSection
    """What carries the moments, with the material factors that apply."""
    solver: UltimateSection
    moments: tuple[LoadCheck, ...]
    """Under +Mx and under +My."""
    strengths: dict[str, float]
    curve: SectionCurve | None

    def to_json(self) -> dict[str, Any]:
        return {**self.strengths, "curve": self.curve and self.curve.to_json()}


class Compared(NamedTuple):
    symbol: str
    description: str
    unit: str
    before: float | None
    after: float | None
    decimals: int = 1


@dataclass(frozen=True, eq=False, kw_only=True)
class StrengtheningResult(Result):
    given: Strengthening
    built: BuiltSection
    measure: Measure
    before: Stage
    after: Stage
    quantities: Quantities
    of_measure: tuple[Finding, ...]

    @property
    def shears(self) -> dict[str, float]:
        """The demands that were given, by axis."""
        return {axis: abs(V) for axis, V in (("x", self.given.Vx), ("y", self.given.Vy)) if V is not None}

    @property
    def N_min(self) -> float:
        return KNOWLEDGE_FACTORS[self.given.knowledge] * float(self.after.solver.axial_limits()[0]) / KN

    def findings(self) -> Iterator[Finding]:
        yield from self.of_measure
        N, strengths = self.given.N, self.after.strengths
        limit = strengths["N_max"] if N >= 0 else self.N_min
        remark = f"N = {show(N, 1)} kN; {'Nmax' if N >= 0 else 'Nmin'} = {show(limit, 1)} kN"
        yield STRENGTHENED_AXIAL.judged(abs(N) <= abs(limit), remark, field=("N",))
        if not self.shears:
            yield STRENGTHENED_SHEAR.not_applicable(_("no shear is given"))
            return
        beside = {axis: (V, strengths[f"Vr_{axis}"]) for axis, V in self.shears.items()}
        remark = "; ".join(f"V{axis} = {show(V, 1)} kN, Vr = {show(Vr, 1)} kN" for axis, (V, Vr) in beside.items())
        weak = [f"V{axis}" for axis, (V, Vr) in beside.items() if Vr < V]
        yield STRENGTHENED_SHEAR.judged(not weak, remark, field=tuple(weak[:1]))

    def compared(self) -> list[Compared]:
        stages = self.before, self.after
        rows = [
            Compared(symbol, description, unit, self.before.strengths[key], self.after.strengths[key])
            for key, symbol, description, unit in (
                ("N_max", "Nmax", _("Capacity in pure compression"), "kN"),
                ("Mr_x", "Mrx", _("Moment about x"), "kNm"),
                ("Mr_y", "Mry", _("Moment about y"), "kNm"),
                ("Vr_x", "Vrx", _("Shear along x"), "kN"),
                ("Vr_y", "Vry", _("Shear along y"), "kN"),
            )
        ]
        before, after = (stage.curve.points["ultimate"].curvature if stage.curve else None for stage in stages)
        return [*rows, Compared("φu", _("Ultimate curvature"), "1/m", before, after, 4)]

    def amounts(self) -> list[tuple[str, float, str]]:
        """Those that the measure takes, with their units."""
        found = self.quantities
        rows = (_("FRP"), found.frp, "m²"), (_("Steel"), found.steel, "kg"), (_("Concrete"), found.concrete, "m³")
        return [row for row in rows if row[1]]

    def json_values(self) -> dict[str, Any]:
        concrete, wrapped = ductile_concrete(self.built), None
        if concrete:
            wrapped = {
                "fcc": float(concrete.fcc),
                "eps_cc": float(concrete.eps_cc),
                "strain_limits": [float(each) for each in wrapped_strain_limits(concrete.eps_cc)],
                "confined_for_linear_method": is_confined(self.built),
            }
        stages = {"before": self.before.to_json(), "after": self.after.to_json()}
        return {**stages, "wrapped_concrete": wrapped, "quantities": vars(self.quantities)}

    def lines(self) -> list[str]:
        changes = {
            row.symbol: f"{row.symbol} {show(row.before, row.decimals)} → {show(row.after, row.decimals)} {row.unit}"
            for row in self.compared()
            if row.before is not None and row.after is not None
        }
        headline = "; ".join(changes.pop(symbol) for symbol in ("Nmax", "Vrx", "Vry"))
        amounts = "; ".join(f"{name} {show(value, 2)} {unit}" for name, value, unit in self.amounts())
        label = measure_label(self.measure)
        return [f"{label}: {headline}.", "; ".join(changes.values()), f"L = {show(self.given.length)} m: {amounts}"]


def _without_factors(built: BuiltSection) -> BuiltSection:
    """15.2.12(b)."""
    return replace(built, concrete=built.concrete.replace(gamma=1.0), steel=built.bar_steel().replace(gamma=1.0))


def _stage(built: BuiltSection, given: Strengthening, progress: Progress) -> Stage:
    bent = built if built.is_enlarged else _without_factors(built.existing)
    solver, N = design_section(bent, deduct_bars=False), given.N
    moments = check_loads(solver, [Load(N=N, Mx=1.0), Load(N=N, My=1.0)], 1.0, progress)
    strengths = {
        "N_max": axial_strength(built),
        "Mr_x": moments[0].Mr,
        "Mr_y": moments[1].Mr,
        **{f"Vr_{axis}": shear_of(built, angle).strength(N) for axis, angle in SHEAR_ANGLES.items()},
    }
    settings = CurveSettings(N=N, angle=0.0, model="mander", hardening=True, tension=False, deduct_bars=False)
    (curve,) = section_curves(built, law_inputs(built), [settings], progress)
    factored = {key: KNOWLEDGE_FACTORS[given.knowledge] * float(value) for key, value in strengths.items()}
    return Stage(bent, solver, moments, factored, None if isinstance(curve, KesitError) else curve)


def calculate(given: Strengthening, library: Library, progress: Progress) -> StrengtheningResult:
    built = assessed_section(library, given.section)
    section = library.sections[given.section]
    if section.measure is None:
        raise InputError(_("give the section a wrap or a jacket"), "sections", given.section, "frp")
    before, after = _stage(built.existing, given, progress), _stage(built, given, progress)
    asked = [SHEAR_ANGLES[axis] for axis, V in (("x", given.Vx), ("y", given.Vy)) if V is not None]
    of_measure = measure_findings(built, asked or list(SHEAR_ANGLES.values()), given.N)
    warnings = lost_gains(of_measure)
    if before.curve is None or after.curve is None:
        warnings.append(_("A moment-curvature curve is missing: the section cannot bend under this N."))
    return StrengtheningResult(
        given=given,
        built=built,
        measure=section.measure,
        before=before,
        after=after,
        quantities=quantities(section, given.length),
        of_measure=tuple(of_measure),
        warnings=tuple(warnings),
    )
