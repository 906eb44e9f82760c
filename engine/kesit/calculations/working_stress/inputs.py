"""Working-stress design of a rectangle: what the engineer gives."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from kesit.calculations.base import Sampled
from kesit.codes import handbook1977 as handbook
from kesit.core.i18n import N_, _
from kesit.core.schema import About, Number, Positive
from kesit.design.working_stress.allowables import (
    AxialConcrete,
    AxialSteel,
    ByAllowableStresses,
    Earthquake,
    tension_warning,
)
from kesit.design.working_stress.layouts import CoverRatio, LayoutName, WebRatio, cover_warnings
from kesit.model.library import Library

_Side = Annotated[Positive, Field(ge=1, le=50_000)]


class WorkingStress(ByAllowableStresses, Sampled):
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

    seldom_used = ("axial_concrete", "axial_steel")

    def input_warnings(self, library: Library) -> list[str]:
        text = _("{symbol} = {value} is unusual for a section. Check the unit.")
        sizes = [
            text.format(symbol=symbol, value=self.shown.length.text(size))
            for symbol, size in (("b", self.b), ("d", self.h))
            if not 100 <= size <= 30_000
        ]
        tension = [tension_warning()] if self.N < 0 else []
        return [*self.stress_warnings(), *sizes, *cover_warnings(self.layout, self.cover_ratio), *tension]
