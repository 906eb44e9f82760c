"""A section before and after it is strengthened: what the engineer gives."""

from typing import Annotated, ClassVar, Literal

from kesit.calculations.base import SectionCalculation
from kesit.codes import tbdy2018
from kesit.core.i18n import N_
from kesit.core.schema import About, Number, Positive

_SHEAR_TIP = N_("The demand. Leave empty to see only the strength.")


class Strengthening(SectionCalculation):
    """Existing materials have no material factors, and new ones have their design strengths."""

    label: ClassVar[str] = N_("Strengthening")
    counts_strengthening: ClassVar[bool] = True
    type: Literal["strengthening"] = "strengthening"
    N: Annotated[Number, About(N_("Axial force"), "N", "kN", N_("Positive in compression."))] = 0.0
    Vx: Annotated[Number | None, About(N_("Shear along x"), "Vx", "kN", _SHEAR_TIP)] = None
    Vy: Annotated[Number | None, About(N_("Shear along y"), "Vy", "kN", _SHEAR_TIP)] = None
    knowledge: Annotated[
        Literal["limited", "comprehensive"],
        About(
            N_("Knowledge level"),
            tip=N_("Its factor multiplies every strength, before and after."),
            choices={"limited": N_("Limited: 0.75"), "comprehensive": N_("Comprehensive: 1.00")},
        ),
    ] = "limited"
    length: Annotated[Positive, About(N_("Strengthened length"), "L", "m", N_("For the quantities."))] = 1.0

    @property
    def code_name(self) -> str:
        return tbdy2018.NAME
