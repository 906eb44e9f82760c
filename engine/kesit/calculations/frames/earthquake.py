"""Equivalent lateral loads. Their cases, EX and the others, can be used in the frame's other calculations."""

from dataclasses import dataclass, replace
from typing import ClassVar, Literal

from kesit.calculations.frames.build import Analyses, in_frame
from kesit.calculations.frames.earthquake_codes import Dbybhy2007, SeismicCode, Tbdy2018
from kesit.calculations.frames.earthquake_result import LateralChecks
from kesit.calculations.frames.earthquake_sheet import write_earthquake
from kesit.calculations.frames.lateral_loads import lateral_loads
from kesit.calculations.library import Library
from kesit.core.i18n import N_, _
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.frames.layout import layout_warnings
from kesit.frames.loading import mass_warnings
from kesit.sheets.sheet import Sheet


@dataclass(frozen=True, eq=False, kw_only=True)
class EarthquakeResult(LateralChecks):
    def write_sheet(self, sheet: Sheet) -> None:
        write_earthquake(sheet, self)


def earthquake_result(code: SeismicCode, analyses: Analyses, progress: Progress) -> EarthquakeResult:
    floors, loads = lateral_loads(code, analyses.under(code.stiffness_in_force), progress)
    result = EarthquakeResult(code=code, floors=floors, loads=loads)
    warnings = [*result.faults(), *mass_warnings(floors.structure)]
    for load in loads:
        if load.period > 1.02 * load.rayleigh_period:
            text = _("The given period along {axis} is longer than Rayleigh's {T} s, so the load may be too low.")
            warnings.append(text.format(axis=load.direction, T=show(load.rayleigh_period, 3)))
    return replace(result, warnings=tuple(warnings))


class _Earthquake(SeismicCode):
    def run(self, library: Library, progress: Progress) -> EarthquakeResult:
        with in_frame(self.frame):
            analyses = Analyses(library, self.frame)
            result = earthquake_result(self, analyses, progress)
        warnings = [*result.warnings, *layout_warnings(analyses.structure)]
        if result.loads[0].checked_drifts is None:
            warnings.append(_("The drift is not checked: give both map coefficients of DD-3."))
        if analyses.structure.planes == 2 and self.eccentricity < 0.05:
            warnings.append(_("The code asks for an accidental eccentricity of 0.05."))
        return replace(result, warnings=tuple(warnings))


class EarthquakeTbdy2018(_Earthquake, Tbdy2018):
    label: ClassVar[str] = N_("Earthquake loads, TBDY 2018")
    type: Literal["earthquake_tbdy2018"] = "earthquake_tbdy2018"


class EarthquakeDbybhy2007(_Earthquake, Dbybhy2007):
    label: ClassVar[str] = N_("Earthquake loads, DBYBHY 2007")
    type: Literal["earthquake_dbybhy2007"] = "earthquake_dbybhy2007"
