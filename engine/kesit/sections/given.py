"""The properties of a steel or general section, in the units of steel tables."""

from typing import Annotated, ClassVar

from pydantic import Field

from kesit.core.i18n import N_
from kesit.core.schema import About, Input, NonNegative, Positive

_Size = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=1e-6, le=1e14)]
_ABOUT_AXIS = N_("About the section's axis through its centroid.")
_IN_SHEAR = N_("Leave empty for the whole area.")


class GivenProperties(Input):
    """The section's shape then only tells its overall size."""

    first_values: ClassVar = {"E": 200_000, "A": 50, "Ix": 8000, "Iy": 600, "J": 20}
    E: Annotated[_Size, About(N_("Modulus of elasticity"), "E", "MPa", N_("The value for the section's own material."))]
    A: Annotated[_Size, About(N_("Area"), "A", "cm²", N_("For the axial stiffness and the weight."))]
    Ix: Annotated[_Size, About(N_("Moment of inertia"), "Ix", "cm⁴", _ABOUT_AXIS)]
    Iy: Annotated[_Size, About(N_("Moment of inertia"), "Iy", "cm⁴", _ABOUT_AXIS)]
    J: Annotated[_Size, About(N_("Torsion constant"), "J", "cm⁴", _ABOUT_AXIS)]
    Ax: Annotated[_Size | None, About(N_("Shear area along x"), "Ax", "cm²", _IN_SHEAR)] = None
    Ay: Annotated[_Size | None, About(N_("Shear area along y"), "Ay", "cm²", _IN_SHEAR)] = None
    poisson: Annotated[
        Positive, Field(le=0.5), About(N_("Poisson's ratio"), "ν", "", N_("The value for the section's own material."))
    ] = 0.3
    unit_weight: Annotated[
        NonNegative, About(N_("Unit weight"), "γ", "kN/m³", N_("The value for the section's own material."))
    ] = 78.5

    seldom_used = ("Ax", "Ay", "poisson", "unit_weight")
