"""The least steel ratio with which a bar layout carries a set of loads under TS 500."""

import math
from dataclasses import dataclass
from typing import Any, ClassVar, Literal

import numpy as np

from kesit.calculations.base import DeductBars, SectionCalculation
from kesit.calculations.library import Library, build_section
from kesit.calculations.sections.strength import (
    FULLY_USED,
    Loads,
    check_loads,
    design_section,
    load_arrays,
    load_label,
    range_warnings,
)
from kesit.calculations.sections.strength_result import StrengthResult
from kesit.calculations.sections.strength_sheet import write_strength
from kesit.codes import ts500
from kesit.core.errors import InputError, SolverError
from kesit.core.i18n import N_, _
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.sections.batch import batch_key
from kesit.sections.many import Sections
from kesit.sections.steel_design import GREATEST_RATIO, common_scale
from kesit.sheets.sheet import Sheet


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

    @property
    def ok(self) -> bool:
        """Whether the bars as drawn carry every load."""
        return self.drawn_bars_carry

    @property
    def governing(self) -> int:
        needs = [math.inf if rho is None else rho for rho in self.rho_each]
        return needs.index(max(needs))

    def to_json(self) -> dict[str, Any]:
        shared = super().to_json()
        for load, rho in zip(shared["loads"], self.rho_each, strict=True):
            load["rho"] = rho
        return {"rho": self.rho, "As": self.As, "rho_given": self.rho_given, "ok": self.ok, **shared}

    def summary(self) -> list[str]:
        if self.rho is None or self.As is None:
            return [_("FAILS: no steel ratio up to 50 % carries the loads. Enlarge the section."), *self.load_lines()]
        text = _("Required steel {rho} % ({area} mm²), for load {load}. The drawn bars give {given} %: {verdict}.")
        headline = text.format(
            rho=show(100 * self.rho, 3),
            area=show(self.As, 0),
            load=load_label(self.loads[self.governing].load, self.governing),
            given=show(100 * self.rho_given, 3),
            verdict=_("enough") if self.ok else _("NOT enough"),
        )
        return [headline, *self.load_lines()]

    def write_sheet(self, sheet: Sheet) -> None:
        write_strength(sheet, self, self.rho, drawn_bars_carry=self.ok)


def ratio_warnings(rho: float | None) -> list[str]:
    if rho is None:
        return [_("No steel ratio up to 50 % carries the loads. They are shown against the bars as drawn.")]
    if rho > ts500.MAX_COLUMN_STEEL:
        return [_("The required steel is above TS 500's limit of 4 % for columns. Enlarge the section.")]
    if rho < ts500.MIN_COLUMN_STEEL:
        return [_("The required steel is below TS 500's minimum of 1 % for columns, which is not applied here.")]
    return []


def drawn_bars_warnings(rho: float | None, given: float, carry: bool) -> list[str]:
    text = _("The drawn bars have more than the required area, but lie so far off centre that they fail a load.")
    return [text] if rho is not None and rho <= given and not carry else []


class RequiredSteel(SectionCalculation):
    """All bars are scaled alike and keep their places. No code minimum applies."""

    label: ClassVar[str] = N_("Required steel")
    type: Literal["required_steel"] = "required_steel"
    loads: Loads = ()
    deduct_bars: DeductBars = False

    @property
    def code_name(self) -> str:
        return ts500.NAME

    def run(self, library: Library, progress: Progress) -> RequiredSteelResult:
        built = build_section(library, self.section)
        built.bar_steel()
        if not self.loads:
            raise InputError(_("at least one load is needed"), "loads")
        solver, given = design_section(built, self.deduct_bars), built.geometry.steel_ratio
        forces = load_arrays(self.loads)
        ratios = Sections([solver], progress).required_ratios(np.zeros(len(self.loads), dtype=np.intp), *forces)
        alone = np.maximum(ratios, 0) / given
        scale = float(alone.max()) if batch_key(solver) else common_scale(solver, *forces, alone, progress)
        rho = scale * given if scale * given <= 1.001 * GREATEST_RATIO else None
        scale = 1.0 if rho is None else scale
        checks = check_loads(solver, self.loads, scale, progress)
        if rho is not None and not all(check.ok for check in checks):
            raise SolverError(_("The iteration for the required steel did not converge, so there is no result."))
        drawn = bool(
            Sections([solver], progress).utilisations(np.zeros(len(alone), np.intp), *forces).max() <= FULLY_USED
        )
        return RequiredSteelResult(
            drawn_bars_carry=drawn,
            rho=rho,
            rho_each=tuple(float(each) * given if math.isfinite(each) else None for each in alone),
            loads=checks,
            built=built,
            solver=solver,
            scale=scale,
            warnings=(*range_warnings(built), *ratio_warnings(rho), *drawn_bars_warnings(rho, given, drawn)),
        )
