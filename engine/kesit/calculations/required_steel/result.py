"""The least steel ratio with which a bar layout carries a set of loads under TS 500."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from kesit.calculations.required_steel.inputs import RequiredSteel
from kesit.calculations.shared.drawn_bars import drawn_bars_finding
from kesit.calculations.shared.strength_result import StrengthResult
from kesit.core.errors import InputError, SolverError
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.core.units import FULLY_USED
from kesit.core.verdicts import Finding
from kesit.design.sections.premises import column_findings, material_findings, ratio_finding
from kesit.design.sections.strength import (
    check_loads,
    design_section,
    drawn_bars_warnings,
    load_arrays,
    load_label,
    ratio_warnings,
)
from kesit.model.library import Library, build_section
from kesit.sections.batch import batch_key
from kesit.sections.many import Sections
from kesit.sections.steel_design import GREATEST_RATIO, common_scale


@dataclass(frozen=True, eq=False, kw_only=True)
class RequiredSteelResult(StrengthResult):
    """`rho` is None if no ratio up to 50 % carries the loads; they are then checked with the bars as drawn."""

    rho: float | None
    rho_each: tuple[float | None, ...]
    drawn_bars_carry: bool

    @property
    def As(self) -> float | None:
        return None if self.rho is None else self.rho * self.built.geometry.region.area

    @property
    def rho_given(self) -> float:
        return self.built.geometry.steel_ratio

    def findings(self) -> Iterator[Finding]:
        yield drawn_bars_finding(self.built, self.rho, self.drawn_bars_carry)
        yield from self.premises

    @property
    def governing(self) -> int:
        needs = [math.inf if rho is None else rho for rho in self.rho_each]
        return needs.index(max(needs))

    def json_values(self) -> dict[str, Any]:
        shared = super().json_values()
        for load, rho in zip(shared["loads"], self.rho_each, strict=True):
            load["rho"] = rho
        return {"rho": self.rho, "As": self.As, "rho_given": self.rho_given, **shared}

    def lines(self) -> list[str]:
        if self.rho is None or self.As is None:
            return [_("FAILS: no steel ratio up to 50 % carries the loads. Enlarge the section."), *self.load_lines()]
        text = _("Required steel {rho} % ({area} mm²), for load {load}. The drawn bars give {given} %: {verdict}.")
        headline = text.format(
            rho=show(100 * self.rho, 3),
            area=show(self.As, 0),
            load=load_label(self.loads[self.governing].load, self.governing),
            given=show(100 * self.rho_given, 3),
            verdict=_("enough") if self.drawn_bars_carry else _("NOT adequate"),
        )
        return [headline, *self.load_lines()]


def calculate(given: RequiredSteel, library: Library, progress: Progress) -> RequiredSteelResult:
    built = build_section(library, given.section)
    built.bar_steel()
    given = given.replace(loads=given.all_loads(library), capacity_loads=False)
    if not given.loads:
        raise InputError(_("at least one load is needed"), "loads")
    solver, drawn_ratio = design_section(built, given.deduct_bars), built.geometry.steel_ratio
    forces = load_arrays(given.loads)
    ratios = Sections([solver], progress).required_ratios(np.zeros(len(given.loads), dtype=np.intp), *forces)
    alone = np.maximum(ratios, 0) / drawn_ratio
    scale = float(alone.max()) if batch_key(solver) else common_scale(solver, *forces, alone, progress)
    rho = scale * drawn_ratio if scale * drawn_ratio <= 1.001 * GREATEST_RATIO else None
    scale = 1.0 if rho is None else scale
    checks = check_loads(solver, given.loads, scale, progress)
    if rho is not None and not all(check.ok for check in checks):
        raise SolverError(_("The iteration for the required steel did not converge, so there is no result."))
    drawn = bool(Sections([solver], progress).utilisations(np.zeros(len(alone), np.intp), *forces).max() <= FULLY_USED)
    premises = [*material_findings(built), ratio_finding(built, is_column=False)]
    premises += column_findings(built, solver, given.loads, ("loads",), progress) if drawn else []
    return RequiredSteelResult(
        premises=tuple(premises),
        drawn_bars_carry=drawn,
        rho=rho,
        rho_each=tuple(float(each) * drawn_ratio if math.isfinite(each) else None for each in alone),
        loads=checks,
        built=built,
        solver=solver,
        scale=scale,
        warnings=(*ratio_warnings(rho), *drawn_bars_warnings(rho, drawn_ratio, drawn)),
    )
