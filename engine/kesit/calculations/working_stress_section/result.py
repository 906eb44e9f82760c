"""Working stresses in any section of the project, under bending about both axes."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from kesit.calculations.base import Result
from kesit.calculations.working_stress_section.inputs import SectionStresses
from kesit.codes import handbook1977 as handbook
from kesit.codes.clauses.sections import ALLOWABLE_STRESSES
from kesit.core.formula import Array, Flags
from kesit.core.i18n import _
from kesit.core.progress import Progress
from kesit.core.units import KN
from kesit.core.verdicts import Finding
from kesit.design.sections.strength import load_arrays, load_label
from kesit.design.working_stress.allowables import (
    Allowables,
    ByAllowableStresses,
    above_axial_warning,
    allowables_of,
    increase,
    stresses_from,
)
from kesit.design.working_stress.section_stresses import Judge, LoadStresses
from kesit.model.library import BuiltSection, Library, build_section
from kesit.sections.elastic import ElasticSection
from kesit.sections.elastic_design import least_ratio

_SCAN_POINTS = 24


@dataclass(frozen=True, eq=False, kw_only=True)
class SectionStressesResult(Result):
    """`rho` is the least ratio, scaling all the bars alike, that carries every load; None if there is none."""

    given: ByAllowableStresses
    built: BuiltSection
    judge: Judge
    loads: tuple[LoadStresses, ...]
    rho: float | None

    def findings(self) -> Iterator[Finding]:
        if self.loads:
            failing = [load_label(check.load, n) for n, check in enumerate(self.loads) if not check.stresses.ok]
            yield ALLOWABLE_STRESSES.judged(not failing, members=failing, field=("loads",))

    @property
    def governing(self) -> int | None:
        return max(range(len(self.loads)), key=lambda index: self.loads[index].stresses.utilisation, default=None)

    def json_values(self) -> dict[str, Any]:
        return {
            "rho": self.rho,
            "rho_max": self.given.greatest_ratio(),
            "rho_drawn": self.built.geometry.steel_ratio,
            "loads": [check.to_json() for check in self.loads],
        }

    def lines(self) -> list[str]:
        if (worst := self.governing) is None:
            return [_("No loads to check.")]
        geometry, named = self.built.geometry, _("Load {load}:")
        words = (
            _("The section is adequate for all loads.")
            if self.ok is not False
            else _("FAILS: the section is overstressed.")
        )
        lines = [
            f"{named.format(load=load_label(check.load, index))} {check.stresses.verdict_text()}"
            for index, check in enumerate(self.loads)
        ]
        need = self.given.requirement_text(self.rho, self.rho, geometry.region.area)
        details = (
            f"{line} {c.stresses.stress_text(self.given.shown)}." for line, c in zip(lines, self.loads, strict=True)
        )
        return [f"{words} {lines[worst]} {need}", *details]


def calculate(given: SectionStresses, library: Library, progress: Progress) -> SectionStressesResult:
    built = build_section(library, given.section)
    built.bar_steel()
    section = ElasticSection(built.geometry, given.modular_ratio, handbook.UNCRACKED_TENSION)
    forces, ratio = load_arrays(given.loads), built.geometry.steel_ratio
    axial = Judge(section, Allowables(given.concrete_allowable, given.steel_allowable)).nearly_axial(*forces)
    allowables, warnings = allowables_of(given, given.axial_concrete, given.axial_steel, bool(axial.any()))
    judge, factors = Judge(section, allowables), np.array([increase(load.earthquake) for load in given.loads])
    states, shares = judge.solve(*forces, ratio, progress)
    checks = []
    for i, load in enumerate(given.loads):
        angle, top, slope, bottom, cracked, least, most, *whole = (float(column[i]) for column in states)
        stresses = stresses_from(bool(cracked), top, slope, (least, most), shares[:, i] / factors[i])
        checks.append(LoadStresses(load, load.earthquake, bool(axial[i]), angle, top, slope, bottom, whole, stresses))

    def carries(ratios: Array) -> Flags:
        used = judge.solve(*forces, ratios[:, None], progress)[1].max(axis=0) / factors
        return used.max(axis=1, initial=0.0) <= 1

    squash = allowables.axial_stress(ratio) * built.geometry.region.area / KN
    if any(c.stresses.ok and increase(c.earthquake) * squash < c.load.N for c in checks):
        warnings.append(above_axial_warning())
    if given.steel_allowable > built.bar_steel().fyk / handbook.EARTHQUAKE_INCREASE:
        warnings.append(_("The allowable steel stress is near or above the yield strength of the section's steel."))
    if given.concrete_allowable > built.concrete.fck / handbook.EARTHQUAKE_INCREASE:
        warnings.append(_("The allowable concrete stress is near or above the strength of the section's concrete."))
    rho = least_ratio(carries, _SCAN_POINTS)
    return SectionStressesResult(
        given=given, built=built, judge=judge, loads=tuple(checks), rho=rho, warnings=tuple(warnings)
    )
