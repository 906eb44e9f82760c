"""The steel that a section needs: what the engineer gives."""

from typing import Annotated, ClassVar, Literal

from kesit.calculations.base import DeductBars, SectionCalculation
from kesit.calculations.capacity.inputs import Capacity
from kesit.codes import ts500
from kesit.core.i18n import N_
from kesit.core.schema import About, Flag
from kesit.design.sections.strength import Load, Loads
from kesit.model.library import Library


class RequiredSteel(SectionCalculation):
    """All bars are scaled alike and keep their places. No code minimum applies."""

    label: ClassVar[str] = N_("Required steel")
    type: Literal["required_steel"] = "required_steel"
    capacity_loads: Annotated[
        Flag,
        About(
            N_("Use the capacity check's loads"),
            tip=N_("Those of this section's capacity calculations, as they stand, before any loads given here."),
        ),
    ] = False
    loads: Loads = ()
    deduct_bars: DeductBars = False

    @property
    def code_name(self) -> str:
        return ts500.NAME

    def sources(self, library: Library) -> dict[str, Capacity]:
        """The calculations whose loads this one takes."""
        calculations = getattr(library, "calculations", {}) if self.capacity_loads else {}
        return {
            name: each
            for name, each in calculations.items()
            if isinstance(each, Capacity) and each.section == self.section
        }

    def all_loads(self, library: Library) -> tuple[Load, ...]:
        return (*(load for each in self.sources(library).values() for load in each.loads), *self.loads)

    def inputs(self, library: Library) -> tuple[object, ...]:
        return *super().inputs(library), self.all_loads(library)
