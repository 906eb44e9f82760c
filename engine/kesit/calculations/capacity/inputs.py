"""The capacity of a section: what the engineer gives."""

from typing import ClassVar, Literal

from kesit.calculations.base import DeductBars, SectionCalculation
from kesit.codes import ts500
from kesit.core.i18n import N_
from kesit.design.sections.strength import Loads


class Capacity(SectionCalculation):
    """Design strengths, with no minimum eccentricity and no cap on N."""

    label: ClassVar[str] = N_("Capacity")
    counts_strengthening: ClassVar[bool] = True
    type: Literal["capacity"] = "capacity"
    loads: Loads = ()
    deduct_bars: DeductBars = False

    @property
    def code_name(self) -> str:
        return ts500.NAME
