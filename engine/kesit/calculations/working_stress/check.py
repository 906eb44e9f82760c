"""Working stresses in any section of the project, under bending about both axes."""

from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import Field

from kesit.calculations.base import SectionCalculation
from kesit.calculations.library import Library, build_section
from kesit.calculations.sections.strength import KN, Load, load_arrays
from kesit.calculations.working_stress.allowables import (
    Allowables,
    AxialConcrete,
    AxialSteel,
    ByAllowableStresses,
    Earthquake,
    above_axial_warning,
    allowables_of,
    increase,
    stresses_from,
    tension_warning,
)
from kesit.calculations.working_stress.check_result import Check, Judge, LoadStresses
from kesit.calculations.working_stress.check_sheet import write_check
from kesit.codes import handbook1977 as handbook
from kesit.codes import ts500
from kesit.core.formula import Array, Flags
from kesit.core.i18n import N_, _
from kesit.core.progress import Progress
from kesit.core.schema import About
from kesit.sections.elastic import ElasticSection
from kesit.sections.elastic_design import least_ratio
from kesit.sheets.sheet import Sheet

_MAX_LOADS = 1000
_SCAN_POINTS = 24


class ServiceLoad(Load):
    """A load without load factors."""

    earthquake: Earthquake = False


@dataclass(frozen=True, eq=False, kw_only=True)
class SectionStressesResult(Check):
    def write_sheet(self, sheet: Sheet) -> None:
        write_check(sheet, self)


class SectionStresses(ByAllowableStresses, SectionCalculation):
    """The handbook's method carried over to any shape and to biaxial bending."""

    label: ClassVar[str] = N_("Working stresses in a section")
    type: Literal["working_stress_section"] = "working_stress_section"
    loads: Annotated[tuple[ServiceLoad, ...], Field(max_length=_MAX_LOADS), About(N_("Service loads"))] = ()
    axial_concrete: AxialConcrete = None
    axial_steel: AxialSteel = None

    @property
    def code_name(self) -> str:
        return f"{handbook.NAME}; {ts500.NAME}"

    def input_warnings(self, library: Library) -> list[str]:
        tension = [tension_warning()] if any(load.N < 0 for load in self.loads) else []
        return [*super().input_warnings(library), *self.stress_warnings(), *tension]

    def run(self, library: Library, progress: Progress) -> SectionStressesResult:
        built = build_section(library, self.section)
        built.bar_steel()
        section = ElasticSection(built.geometry, self.modular_ratio, handbook.UNCRACKED_TENSION)
        forces, ratio = load_arrays(self.loads), built.geometry.steel_ratio
        axial = Judge(section, Allowables(self.concrete_allowable, self.steel_allowable)).nearly_axial(*forces)
        allowables, warnings = allowables_of(self, self.axial_concrete, self.axial_steel, bool(axial.any()))
        judge, factors = Judge(section, allowables), np.array([increase(load.earthquake) for load in self.loads])
        states, shares = judge.solve(*forces, ratio, progress)
        checks = []
        for i, load in enumerate(self.loads):
            angle, top, slope, bottom, cracked, least, most, *whole = (float(column[i]) for column in states)
            stresses = stresses_from(bool(cracked), top, slope, (least, most), shares[:, i] / factors[i])
            checks.append(
                LoadStresses(load, load.earthquake, bool(axial[i]), angle, top, slope, bottom, whole, stresses)
            )

        def carries(ratios: Array) -> Flags:
            used = judge.solve(*forces, ratios[:, None], progress)[1].max(axis=0) / factors
            return used.max(axis=1, initial=0.0) <= 1

        squash = allowables.axial_stress(ratio) * built.geometry.region.area / KN
        if any(c.stresses.ok and increase(c.earthquake) * squash < c.load.N for c in checks):
            warnings.append(above_axial_warning())
        if self.steel_allowable > built.bar_steel().fyk / handbook.EARTHQUAKE_INCREASE:
            warnings.append(_("The allowable steel stress is near or above the yield strength of the section's steel."))
        if self.concrete_allowable > built.concrete.fck / handbook.EARTHQUAKE_INCREASE:
            warnings.append(_("The allowable concrete stress is near or above the strength of the section's concrete."))
        rho = least_ratio(carries, _SCAN_POINTS)
        return SectionStressesResult(
            given=self, built=built, judge=judge, loads=tuple(checks), rho=rho, warnings=tuple(warnings)
        )
