"""Working-stress design of a rectangular column or wall, in one of the handbook's layouts."""

from dataclasses import replace
from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import Field

from kesit.calculations.library import Library
from kesit.calculations.sections.strength import KN, KNM
from kesit.calculations.working_stress.allowables import (
    AxialConcrete,
    AxialSteel,
    ByAllowableStresses,
    Earthquake,
    above_axial_warning,
    allowables_of,
    increase,
    nearly_axial,
    stresses_from,
    tension_warning,
)
from kesit.calculations.working_stress.design_result import Design, Member, SteelCase
from kesit.calculations.working_stress.design_sheet import write_design
from kesit.calculations.working_stress.layouts import (
    WALL_LAYOUTS,
    CoverRatio,
    LayoutName,
    Reinforced,
    WebRatio,
    cover_warnings,
)
from kesit.calculations.working_stress.proposal import propose
from kesit.codes import handbook1977 as handbook
from kesit.core.errors import InputError
from kesit.core.formula import Array, Flags
from kesit.core.i18n import N_, _
from kesit.core.progress import Progress
from kesit.core.schema import About, Number, Positive
from kesit.sections.elastic_design import LEAST_RATIO, least_ratio
from kesit.sections.steel_design import GREATEST_RATIO
from kesit.sheets.sheet import Sheet

_SCAN_POINTS = 250
_Side = Annotated[Positive, Field(ge=1, le=50_000)]


class WorkingStressResult(Design):
    def write_sheet(self, sheet: Sheet) -> None:
        write_design(sheet, self)


class WorkingStress(ByAllowableStresses):
    """The least steel that keeps a load within the allowable stresses, and the check of the steel that is there."""

    label: ClassVar[str] = N_("Working-stress design")
    type: Literal["working_stress"] = "working_stress"
    layout: LayoutName
    b: Annotated[_Side, About(N_("Width"), "b", "mm", N_("Across the plane of bending: a wall's thickness."))]
    h: Annotated[_Side, About(N_("Total depth"), "d", "mm", N_("In the plane of bending: a wall's length."))]
    cover_ratio: CoverRatio
    web_ratio: WebRatio = handbook.WALL_WEB_STEEL
    N: Annotated[Number, About(N_("Axial force"), "N", "kN", N_("Without load factors. Positive in compression."))]
    M: Annotated[
        Number, About(N_("Moment"), "M", "kNm", N_("Without load factors, but with any effect of slenderness."))
    ]
    earthquake: Earthquake = False
    given_steel: Annotated[
        Annotated[Number, Field(ge=1)] | None,
        About(
            N_("Steel in the section"),
            "Fe",
            "mm²",
            N_("To check an existing section: μ·b·d, so without a wall's spread steel μg. Leave empty to design."),
        ),
    ] = None
    axial_concrete: AxialConcrete = None
    axial_steel: AxialSteel = None

    def input_warnings(self, library: Library) -> list[str]:
        text = _("{symbol} = {value} is unusual for a section. Check the unit.")
        sizes = [
            text.format(symbol=symbol, value=self.shown.length.text(size))
            for symbol, size in (("b", self.b), ("d", self.h))
            if not 100 <= size <= 30_000
        ]
        tension = [tension_warning()] if self.N < 0 else []
        return [*self.stress_warnings(), *sizes, *cover_warnings(self.layout, self.cover_ratio), *tension]

    def _nominal(self) -> tuple[Array, Array]:
        """N/(b d) and |M|/(b d²)."""
        return np.array(self.N * KN / (self.b * self.h)), np.array(abs(self.M) * KNM / (self.b * self.h**2))

    def _least_steel(self, model: Reinforced) -> float | None:
        N, M = self._nominal()

        def carries(mu: Array) -> Flags:
            return model.utilisation(N, M, mu) <= increase(self.earthquake)

        least = least_ratio(carries, _SCAN_POINTS)
        plain_concrete_fails = 2 * M > N or not carries(np.zeros(1))[0]
        return LEAST_RATIO if least == 0 and plain_concrete_fails else least

    def _case(self, model: Reinforced, mu: float) -> SteelCase:
        line, (least, most), shares = model.solve(*self._nominal(), mu)
        top, slope = float(line.top), float(line.slope)
        used = shares / increase(self.earthquake)
        return SteelCase(
            model,
            mu,
            top,
            slope,
            stresses_from(bool(line.cracked), top, slope / self.h, (float(least), float(most)), used),
        )

    def _cases(self, model: Reinforced, mu: float | None) -> dict[str, SteelCase]:
        cases = {} if mu is None else {"required": self._case(model, mu)}
        cover = self.cover_ratio * self.h
        permitted = mu is not None and cases["required"].total <= self.greatest_ratio()
        if mu is not None and permitted and (bars := propose(self.layout, self.b, self.h, cover, mu, self.web_ratio)):
            cases["proposed"] = replace(self._case(replace(model, web_ratio=bars.web_ratio), bars.mu), bars=bars)
        if self.given_steel is not None:
            if self.given_steel > GREATEST_RATIO * self.b * self.h:
                raise InputError(_("is more than half the area of the section"), "given_steel")
            cases["given"] = self._case(model, self.given_steel / (self.b * self.h))
        return cases

    def run(self, library: Library, progress: Progress) -> WorkingStressResult:
        N, M = self._nominal()
        axial = bool(nearly_axial(N, M))
        allowables, warnings = allowables_of(self, self.axial_concrete, self.axial_steel, axial)
        model = Reinforced(self.layout, self.cover_ratio, self.web_ratio, self.modular_ratio, allowables)
        cases = self._cases(model, self._least_steel(model))
        walls = WALL_LAYOUTS if self.layout in WALL_LAYOUTS else ()
        compared = {layout: self._least_steel(replace(model, layout=layout)) for layout in walls}
        judged = cases.get("given") or cases.get("required")
        if (
            judged
            and not axial
            and judged.stresses.ok
            and increase(self.earthquake) * allowables.axial_stress(judged.total) < N
        ):
            warnings.append(above_axial_warning())
        if "proposed" in cases and not cases["proposed"].stresses.ok:
            warnings.append(
                _("The proposed bars fail: with this cover, more steel makes the section count as cracked.")
            )
        if "proposed" in cases and cases["proposed"].total > self.greatest_ratio():
            warnings.append(_("Rounded up to whole bars, the proposal passes the handbook's greatest steel ratio."))
        member = Member(self.b, self.h, self.N, self.M, self.earthquake)
        return WorkingStressResult(
            given=self, member=member, model=model, cases=cases, compared=compared, warnings=tuple(warnings)
        )
