"""One slender column, from direct inputs: what the engineer gives."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from kesit.calculations.base import Sampled
from kesit.codes import ts500
from kesit.core.i18n import N_
from kesit.core.schema import About, Flag, NonNegative, Number, Positive

_ALPHA_TIP = N_("ΣI/l of the columns over that of the cracked beams; 0 at a fixed base. Leave empty for a pin.")
_SUM_TIP = N_("For a sway storey. Leave both sums empty if all its columns are like this one.")


class SlenderColumn(Sampled):
    label: ClassVar[str] = N_("One slender column")
    first_values: ClassVar = {
        "b": 300,
        "h": 500,
        "fck": 25,
        "ln": 5.4,
        "alpha_1": 3,
        "alpha_2": 4,
        "Nd": 800,
        "M1": -100,
        "M2": 115,
    }
    type: Literal["slender_column"] = "slender_column"
    b: Annotated[
        Positive | None, About(N_("Width"), "b", "mm", N_("Across the plane of bending; empty for a circle."))
    ] = None
    h: Annotated[Positive, About(N_("Depth"), "h", "mm", N_("In the plane of bending, or a circle's diameter."))]
    fck: Annotated[
        Positive, About(N_("Compressive strength"), "fck", "MPa", N_("Characteristic or measured cylinder strength."))
    ]
    Ec: Annotated[
        Positive | None,
        About(N_("Modulus of elasticity"), "Ec", "MPa", N_("Leave empty for TS 500's 3250 √fck + 14000.")),
    ] = None
    ln: Annotated[Positive, About(N_("Clear height"), "ln", "m", N_("Between the beams' faces."))]
    sway: Annotated[Flag, About(N_("Sway storey"), tip=N_("The storey is not braced against sway."))] = True
    alpha_1: Annotated[NonNegative | None, About(N_("Restraint at the bottom"), "α1", "", _ALPHA_TIP)] = None
    alpha_2: Annotated[NonNegative | None, About(N_("Restraint at the top"), "α2", "", _ALPHA_TIP)] = None
    Nd: Annotated[Positive, About(N_("Axial force"), "Nd", "kN", N_("Positive in compression."))]
    M1: Annotated[
        Number, About(N_("Smaller end moment"), "M1", "kNm", N_("Positive in single curvature, negative in double."))
    ]
    M2: Annotated[NonNegative, About(N_("Larger end moment"), "M2", "kNm", N_("From a first-order analysis."))]
    Rm: Annotated[
        NonNegative,
        Field(le=1),
        About(
            N_("Creep ratio"), "Rm", "", N_("The permanent share of Nd if braced, or of the storey's shear in sway.")
        ),
    ] = 0.0
    sum_Nd: Annotated[Positive | None, About(N_("Axial force of the storey"), "ΣNd", "kN", _SUM_TIP)] = None
    sum_Nk: Annotated[Positive | None, About(N_("Buckling load of the storey"), "ΣNk", "kN", _SUM_TIP)] = None
    EsIs: Annotated[
        Positive | None,
        About(
            N_("Bending stiffness of the bars"), "EsIs", "kNm²", N_("If given, EI is 0.2 EcIc + EsIs, not 0.4 EcIc.")
        ),
    ] = None
    k: Annotated[
        Positive | None, About(N_("Effective length factor"), "k", "", N_("Leave empty to find it from the α's."))
    ] = None
    Cm: Annotated[
        Annotated[Positive, Field(ge=0.4, le=1)] | None,
        About(
            N_("Moment factor"), "Cm", "", N_("Enter 1 for a load between the ends. Leave empty for TS 500's value.")
        ),
    ] = None

    seldom_used = ("Ec", "EsIs", "k", "Cm")

    @property
    def code_name(self) -> str:
        return ts500.NAME
