"""Working stresses in any section: what the engineer gives."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from kesit.calculations.base import SectionCalculation
from kesit.codes import handbook1977 as handbook
from kesit.codes import ts500
from kesit.core.i18n import N_
from kesit.core.schema import About
from kesit.design.sections.strength import Load
from kesit.design.working_stress.allowables import (
    AxialConcrete,
    AxialSteel,
    ByAllowableStresses,
    Earthquake,
    tension_warning,
)
from kesit.model.library import Library

_MAX_LOADS = 1000


class ServiceLoad(Load):
    """A load without load factors."""

    earthquake: Earthquake = False


class SectionStresses(ByAllowableStresses, SectionCalculation):
    """The handbook's method carried over to any shape and to biaxial bending."""

    label: ClassVar[str] = N_("Working stresses in a section")
    type: Literal["working_stress_section"] = "working_stress_section"
    loads: Annotated[tuple[ServiceLoad, ...], Field(max_length=_MAX_LOADS), About(N_("Service loads"))] = ()
    axial_concrete: AxialConcrete = None
    axial_steel: AxialSteel = None

    seldom_used = ("axial_concrete", "axial_steel")

    @property
    def code_name(self) -> str:
        return f"{handbook.NAME}; {ts500.NAME}"

    def input_warnings(self, library: Library) -> list[str]:
        tension = [tension_warning()] if any(load.N < 0 for load in self.loads) else []
        return [*super().input_warnings(library), *self.stress_warnings(), *tension]
