"""One column's steel over all earthquake directions, beside the shortcuts."""

import math
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Literal

import numpy as np

from kesit.calculations.base import Result, SectionCalculation
from kesit.calculations.columns.direction_rules import RULE_LABELS, DirectionStudy, study_directions, study_warnings
from kesit.calculations.columns.direction_sheet import TO_FILE_UNITS, ellipse_chart, steel_by_angle_chart, write_rules
from kesit.calculations.library import Library, build_section
from kesit.calculations.sections.capacity import CapacityResult
from kesit.calculations.sections.required_steel import drawn_bars_warnings, ratio_warnings
from kesit.calculations.sections.strength import FULLY_USED, Load, check_loads, design_section, range_warnings
from kesit.calculations.sections.strength_result import StrengthResult
from kesit.calculations.sections.strength_sheet import write_strength
from kesit.codes import ts500
from kesit.core.formula import Num, cos, radians, sin
from kesit.core.i18n import N_, _
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.core.schema import About, Input, Number
from kesit.sections.directions import worst_directions
from kesit.sections.many import Sections
from kesit.sheets.sheet import Column, Sheet

_Mx = Annotated[Number, About(N_("Moment about x"), "Mx", "kNm", N_("Positive Mx compresses the +y face."))]
_My = Annotated[Number, About(N_("Moment about y"), "My", "kNm", N_("Positive My compresses the +x face."))]
_N = Annotated[Number, About(N_("Axial force"), "N", "kN", N_("Positive in compression."))]


class EarthquakeForces(Input):
    N: _N = 0.0
    Mx: _Mx = 0.0
    My: _My = 0.0


@dataclass(frozen=True, eq=False, kw_only=True)
class SeismicDirectionResult(Result):
    study: DirectionStudy
    drawn_bars_carry: bool
    critical: StrengthResult
    """The critical direction's load, checked with the required steel."""

    @property
    def rho(self) -> dict[str, float | None]:
        return self.study.to_json()["rho"]

    @property
    def critical_angle(self) -> float:
        return self.study.critical_angle

    @property
    def ok(self) -> bool:
        return self.drawn_bars_carry

    def to_json(self) -> dict[str, Any]:
        return {**self.study.to_json(), "rho_given": self.critical.built.geometry.steel_ratio, "ok": self.ok}

    def summary(self) -> list[str]:
        if (exact := self.rho["exact"]) is None:
            return [_("FAILS: no steel ratio up to 50 % carries the loads. Enlarge the section.")]
        text = _(
            "Required steel {rho} %, for an earthquake at {angle}° from X. The drawn bars give {given} %: {verdict}."
        )
        values = {"rho": show(100 * exact, 3), "angle": show(self.critical_angle, 1)}
        given = show(100 * self.critical.built.geometry.steel_ratio, 3)
        lines = [text.format(**values, given=given, verdict=_("enough") if self.ok else _("NOT enough"))]
        for rule, ratio in list(self.rho.items())[1:]:
            lines.append(f"{_(RULE_LABELS[rule])}: {'–' if ratio is None else show(100 * ratio, 3)} %")
        return lines

    def write_sheet(self, sheet: Sheet) -> None:
        study, solver = self.study, self.critical.solver
        forces = sheet.part(_("Forces"))
        table = forces.table(Column(_("Case"), span=3), Column("N", "kN"), Column("Mx", "kNm"), Column("My", "kNm"))
        cases = []
        for label, load in ((_("Gravity"), study.gravity), ("Ex", study.along_x), ("Ey", study.along_y)):
            row = table.row(label)
            cases.append([row.put(round(value, 9), "input") for value in (load / TO_FILE_UNITS).tolist()])
        angle = forces.step("α", _("Critical angle, from X towards Y"), study.critical_angle, "°", solved=True)
        critical: list[Num] = [
            g + x * cos(radians(angle)) + y * sin(radians(angle)) for g, x, y in zip(*cases, strict=True)
        ]
        rules = sheet.part(_("The exact steel and the shortcuts"))
        sheet.part().figures(steel_by_angle_chart(solver, study), ellipse_chart(solver, study))
        write_strength(
            sheet, self.critical, self.rho["exact"], forces=[critical], figures=False, drawn_bars_carry=self.ok
        )
        write_rules(rules, study, None if self.rho["exact"] is None else sheet.headlines[0])
        sheet.headlines.insert(1, angle)


class SeismicDirection(SectionCalculation):
    """N, Mx and My are from gravity. No minimum eccentricity and no least steel apply."""

    label: ClassVar[str] = N_("Earthquake direction")
    type: Literal["seismic_direction"] = "seismic_direction"
    N: Annotated[Number, About(N_("Axial force from gravity"), "N", "kN", N_("Positive in compression."))]
    Mx: _Mx = 0.0
    My: _My = 0.0
    Ex: Annotated[
        EarthquakeForces, About(N_("Earthquake along X"), tip=N_("The forces of one case, with their signs."))
    ]
    Ey: Annotated[
        EarthquakeForces, About(N_("Earthquake along Y"), tip=N_("The forces of one case, with their signs."))
    ]

    @property
    def code_name(self) -> str:
        return ts500.NAME

    def run(self, library: Library, progress: Progress) -> SeismicDirectionResult:
        built = build_section(library, self.section)
        steel, solver = built.bar_steel(), design_section(built, deduct_bars=False)
        forces = [np.array([[each.N, each.Mx, each.My]]) * TO_FILE_UNITS for each in (self, self.Ex, self.Ey)]
        sections = Sections([solver], progress)
        study = study_directions(sections, np.zeros(1, np.intp), [built.concrete.fck], *forces)[0]
        drawn = bool(
            worst_directions(lambda rows, loads: sections.utilisations(rows, *loads.T), *forces)[1][0] <= FULLY_USED
        )
        exact, angle = study.ratios["exact"], math.radians(study.critical_angle)
        rho = exact if math.isfinite(exact) else None
        scale = 1.0 if rho is None else rho / built.geometry.steel_ratio
        N, Mx, My = (
            (study.gravity + study.along_x * math.cos(angle) + study.along_y * math.sin(angle)) / TO_FILE_UNITS
        ).tolist()
        checks = check_loads(
            solver, [Load(name=f"α = {show(study.critical_angle, 1)}°", N=N, Mx=Mx, My=My)], scale, progress
        )
        warnings = *range_warnings(built), *ratio_warnings(rho), *study_warnings(study, built.concrete.fck, steel.fyk)
        critical = CapacityResult(loads=checks, built=built, solver=solver, scale=scale)
        return SeismicDirectionResult(
            study=study,
            critical=critical,
            drawn_bars_carry=drawn,
            warnings=(*warnings, *drawn_bars_warnings(rho, built.geometry.steel_ratio, drawn)),
        )
