"""The capacity of a section under TS 500, and the verdict on each of its loads."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from kesit.calculations.capacity.inputs import Capacity
from kesit.calculations.shared.measure_sheet import enlargement_note
from kesit.calculations.shared.strength_result import StrengthResult
from kesit.codes.clauses.sections import STRENGTH
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.core.verdicts import Finding
from kesit.design.sections.measure_findings import measure_findings, measure_warnings
from kesit.design.sections.premises import column_findings, material_findings
from kesit.design.sections.strength import check_loads, design_section, load_label, range_warnings, severity
from kesit.model.library import Library, assessed_section


@dataclass(frozen=True, eq=False, kw_only=True)
class CapacityResult(StrengthResult):
    def findings(self) -> Iterator[Finding]:
        if self.loads:
            failing = [load_label(check.load, index) for index, check in enumerate(self.loads) if not check.ok]
            worst = max(map(severity, self.loads))
            remark = _("Maximum utilisation {used}.").format(used=show(worst, 3)) if math.isfinite(worst) else ""
            yield STRENGTH.judged(not failing, remark or _("The section has no such capacity."), failing, ("loads",))
            yield from self.premises

    def lines(self) -> list[str]:
        if self.governing is None:
            return [_("No loads to check."), *self.load_lines()]
        worst = self.loads[self.governing]
        failing = sum(not check.ok for check in self.loads)
        if failing:
            headline = _("FAILS: {failing} of {count} loads exceed the capacity.").format(
                failing=failing, count=len(self.loads)
            )
        else:
            headline = _("The section is adequate for all loads.")
        if worst.utilisation is not None:
            text = _("Maximum utilisation {used}, for load {load}.")
            headline += " " + text.format(used=show(worst.utilisation, 3), load=load_label(worst.load, self.governing))
        return [headline, *self.load_lines()]


def calculate(given: Capacity, library: Library, progress: Progress) -> CapacityResult:
    built = assessed_section(library, given.section)
    solver = design_section(built, given.deduct_bars)
    checks = check_loads(solver, given.loads, 1.0, progress)
    premises = list(material_findings(built))
    if checks and all(check.ok for check in checks):
        premises += column_findings(built, solver, given.loads, ("loads",), progress)
    warnings = () if checks else tuple(range_warnings(built))
    if built.is_enlarged:
        N = max((load.N for load in given.loads), default=None)
        premises += measure_findings(built, N=N)
        warnings += (enlargement_note(), *([] if checks else measure_warnings(built)))
    elif built.strengthening:
        text = _(
            "A wrap or a steel jacket adds no bending strength, so this is the existing section's capacity. "
            "Add a Strengthening calculation for the gain in axial and shear strength."
        )
        warnings += (text,)
    return CapacityResult(loads=checks, built=built, solver=solver, premises=tuple(premises), warnings=warnings)
