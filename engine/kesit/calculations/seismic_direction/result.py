"""One column's steel over all earthquake directions, beside the shortcuts."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from kesit.calculations.base import Result
from kesit.calculations.capacity.result import CapacityResult
from kesit.calculations.seismic_direction.inputs import SeismicDirection
from kesit.calculations.shared.drawn_bars import drawn_bars_finding
from kesit.calculations.shared.strength_result import StrengthResult
from kesit.core.i18n import _
from kesit.core.numbers import percent, show
from kesit.core.progress import Progress
from kesit.core.units import FULLY_USED, TO_FILE_UNITS
from kesit.core.verdicts import Finding
from kesit.design.columns.direction_rules import RULE_LABELS, DirectionStudy, study_directions, study_warnings
from kesit.design.sections.premises import column_findings, material_findings, ratio_finding
from kesit.design.sections.strength import (
    Load,
    check_loads,
    design_section,
    drawn_bars_warnings,
    ratio_warnings,
)
from kesit.model.library import Library, build_section
from kesit.sections.directions import worst_directions
from kesit.sections.many import Sections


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

    def findings(self) -> Iterator[Finding]:
        yield drawn_bars_finding(self.critical.built, self.rho["exact"], self.drawn_bars_carry)
        yield from self.critical.premises

    def json_values(self) -> dict[str, Any]:
        return {**self.study.to_json(), "rho_given": self.critical.built.geometry.steel_ratio}

    def lines(self) -> list[str]:
        if (exact := self.rho["exact"]) is None:
            return [_("FAILS: no steel ratio up to 50 % carries the loads. Enlarge the section.")]
        text = _(
            "Required steel {rho} %, for an earthquake at {angle}° from X. The drawn bars give {given} %: {verdict}."
        )
        values = {"rho": show(100 * exact, 3), "angle": show(self.critical_angle, 1)}
        given = show(100 * self.critical.built.geometry.steel_ratio, 3)
        lines = [
            text.format(**values, given=given, verdict=_("enough") if self.drawn_bars_carry else _("NOT adequate"))
        ]
        for rule, ratio in list(self.rho.items())[1:]:
            lines.append(f"{_(RULE_LABELS[rule])}: {'–' if ratio is None else percent(100 * ratio, 3)}")
        return lines


def _load_at(study: DirectionStudy, degrees: float) -> Load:
    angle = math.radians(degrees)
    forces = study.gravity + study.along_x * math.cos(angle) + study.along_y * math.sin(angle)
    N, Mx, My = (forces / TO_FILE_UNITS).tolist()
    return Load(name=f"α = {show(degrees, 1)}°", N=N, Mx=Mx, My=My)


def _loads_around(study: DirectionStudy) -> list[Load]:
    """In the critical direction, in that of the greatest N, and at every 15°."""
    heaviest = math.degrees(math.atan2(study.along_y[0], study.along_x[0])) % 360
    return [_load_at(study, angle) for angle in dict.fromkeys((study.critical_angle, heaviest, *range(0, 360, 15)))]


def calculate(given: SeismicDirection, library: Library, progress: Progress) -> SeismicDirectionResult:
    built = build_section(library, given.section)
    steel, solver = built.bar_steel(), design_section(built, deduct_bars=False)
    forces = [np.array([[each.N, each.Mx, each.My]]) * TO_FILE_UNITS for each in (given, given.Ex, given.Ey)]
    sections = Sections([solver], progress)
    study = study_directions(sections, np.zeros(1, np.intp), [built.concrete.fck], *forces)[0]
    drawn = bool(
        worst_directions(lambda rows, loads: sections.utilisations(rows, *loads.T), *forces)[1][0] <= FULLY_USED
    )
    exact = study.ratios["exact"]
    rho = exact if math.isfinite(exact) else None
    scale = 1.0 if rho is None else rho / built.geometry.steel_ratio
    checks = check_loads(solver, [_load_at(study, study.critical_angle)], scale, progress)
    warnings = *ratio_warnings(rho), *study_warnings(study, built.concrete.fck, steel.fyk)
    premises = [*material_findings(built), ratio_finding(built, is_column=True)]
    premises += column_findings(built, solver, _loads_around(study), ("N",), progress) if drawn else []
    critical = CapacityResult(loads=checks, built=built, solver=solver, scale=scale, premises=tuple(premises))
    return SeismicDirectionResult(
        study=study,
        critical=critical,
        drawn_bars_carry=drawn,
        warnings=(*warnings, *drawn_bars_warnings(rho, built.geometry.steel_ratio, drawn)),
    )
