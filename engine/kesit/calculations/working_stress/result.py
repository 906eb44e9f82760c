"""Working-stress design of a rectangular column or wall, in one of the handbook's layouts."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from kesit.calculations.base import Result
from kesit.calculations.working_stress.inputs import WorkingStress
from kesit.codes import handbook1977 as handbook
from kesit.codes.clauses.sections import ALLOWABLE_STRESSES
from kesit.core.errors import InputError
from kesit.core.i18n import N_, _
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.core.verdicts import Finding
from kesit.design.working_stress.allowables import (
    ByAllowableStresses,
    above_axial_warning,
    allowables_of,
    increase,
    nearly_axial,
)
from kesit.design.working_stress.bar_proposal import propose
from kesit.design.working_stress.layouts import LAYOUT_LABELS, WALL_LAYOUTS, Reinforced
from kesit.design.working_stress.steel_cases import Member, SteelCase, least_steel, steel_case
from kesit.model.library import Library
from kesit.sections.steel_design import GREATEST_RATIO


def _cases(given: WorkingStress, member: Member, model: Reinforced, mu: float | None) -> dict[str, SteelCase]:
    cases = {} if mu is None else {"required": steel_case(member, model, mu)}
    cover = given.cover_ratio * given.h
    permitted = mu is not None and cases["required"].total <= given.greatest_ratio()
    if mu is not None and permitted and (bars := propose(given.layout, given.b, given.h, cover, mu, given.web_ratio)):
        cases["proposed"] = replace(steel_case(member, replace(model, web_ratio=bars.web_ratio), bars.mu), bars=bars)
    if given.given_steel is not None:
        if given.given_steel > GREATEST_RATIO * given.b * given.h:
            raise InputError(_("is more than half the area of the section"), "given_steel")
        cases["given"] = steel_case(member, model, given.given_steel / (given.b * given.h))
    return cases


CASE_LABELS = {"required": N_("Required steel"), "proposed": N_("Proposed bars"), "given": N_("Steel in the section")}


@dataclass(frozen=True, eq=False, kw_only=True)
class WorkingStressResult(Result):
    """`cases` has those keys of CASE_LABELS that exist. `compared` holds μ for each of a wall's layouts."""

    given: ByAllowableStresses
    member: Member
    model: Reinforced
    cases: dict[str, SteelCase]
    compared: dict[handbook.Layout, float | None]

    @property
    def rho(self) -> float | None:
        """The handbook's μ, with no code minimum. None if no amount of steel carries the load."""
        return self.cases["required"].mu if "required" in self.cases else None

    @property
    def permitted(self) -> bool:
        return "required" in self.cases and self.cases["required"].total <= self.given.greatest_ratio()

    def findings(self) -> Iterator[Finding]:
        yield ALLOWABLE_STRESSES.judged(self.cases["given"].stresses.ok if "given" in self.cases else self.permitted)

    @property
    def shown_case(self) -> str | None:
        return next((name for name in ("given", "proposed", "required") if name in self.cases), None)

    def total_of(self, layout: handbook.Layout) -> float | None:
        mu = self.compared[layout]
        return None if mu is None else float(replace(self.model, layout=layout).steel(mu).area)

    def _case_json(self, case: SteelCase) -> dict[str, Any]:
        return {
            "rho": case.mu,
            "rho_total": case.total,
            "steel_area": case.mu * self.member.area,
            **case.stresses._asdict(),
            "ok": case.stresses.ok,
            "N_allowable": case.stresses.allowable(self.member.N),
            "M_allowable": case.stresses.allowable(self.member.M),
            **({"bars": case.bars.to_json()} if case.bars else {}),
        }

    def json_values(self) -> dict[str, Any]:
        return {
            "rho": self.rho,
            "rho_max": self.given.greatest_ratio(),
            **{name: self._case_json(self.cases[name]) if name in self.cases else None for name in CASE_LABELS},
            "wall_layouts": {name: {"rho": mu, "rho_total": self.total_of(name)} for name, mu in self.compared.items()},
        }

    def requirement_text(self) -> str:
        total = self.cases["required"].total if "required" in self.cases else None
        return self.given.requirement_text(self.rho, total, self.member.area)

    def proposal_text(self) -> str:
        if (case := self.cases.get("proposed")) and case.bars:
            return _("Proposed bars: {bars}.").format(bars=case.bars.text(self.given.shown))
        return _("No bars up to φ32 fit in this layout.")

    def comparison_text(self) -> str:
        totals = sorted((total, name) for name in self.compared if (total := self.total_of(name)) is not None)
        if len(totals) < 2 or totals[1][0] - totals[0][0] <= 0.005 * totals[1][0]:
            return ""
        saving = show(100 * (1 - totals[0][0] / totals[1][0]), 0)
        text = _("The layout “{layout}” needs {saving} % less steel than the other.")
        return text.format(layout=_(LAYOUT_LABELS[totals[0][1]]), saving=saving)

    def _case_line(self, name: str) -> str:
        stresses, units = self.cases[name].stresses, self.given.shown
        line = f"{_(CASE_LABELS[name])}: {stresses.stress_text(units)}."
        N, M = stresses.allowable(self.member.N), stresses.allowable(self.member.M)
        if N is None or M is None:
            return line
        text = _("Allowable load at this eccentricity: N = {N}, M = {M}.")
        return f"{line} {text.format(N=units.force.text(N), M=units.moment.text(M))}"

    def lines(self) -> list[str]:
        lines = [self.requirement_text()]
        if case := self.cases.get("given"):
            words = _("The steel in the section is enough.") if self.ok else _("FAILS: the section is overstressed.")
            lines.insert(0, f"{words} {case.stresses.verdict_text()}")
        elif self.permitted:
            lines[0] += f" {self.cases['required'].stresses.verdict_text()}"
        else:
            lines[0] = _("FAILS.") + " " + lines[0]
        if self.permitted:
            lines[-1] += f" {self.proposal_text()}"
        return [*lines, *map(self._case_line, self.cases), *filter(None, [self.comparison_text()])]


def calculate(given: WorkingStress, library: Library, progress: Progress) -> WorkingStressResult:
    member = Member(given.b, given.h, given.N, given.M, given.earthquake)
    N, M = member.nominal()
    axial = bool(nearly_axial(N, M))
    allowables, warnings = allowables_of(given, given.axial_concrete, given.axial_steel, axial)
    model = Reinforced(given.layout, given.cover_ratio, given.web_ratio, given.modular_ratio, allowables)
    cases = _cases(given, member, model, least_steel(member, model))
    walls = WALL_LAYOUTS if given.layout in WALL_LAYOUTS else ()
    compared = {layout: least_steel(member, replace(model, layout=layout)) for layout in walls}
    judged = cases.get("given") or cases.get("required")
    if (
        judged
        and not axial
        and judged.stresses.ok
        and increase(given.earthquake) * allowables.axial_stress(judged.total) < N
    ):
        warnings.append(above_axial_warning())
    if "proposed" in cases and not cases["proposed"].stresses.ok:
        warnings.append(_("The proposed bars fail: with this cover, more steel makes the section count as cracked."))
    if "proposed" in cases and cases["proposed"].total > given.greatest_ratio():
        warnings.append(_("Rounded up to whole bars, the proposal exceeds the handbook's maximum steel ratio."))
    return WorkingStressResult(
        given=given, member=member, model=model, cases=cases, compared=compared, warnings=tuple(warnings)
    )
