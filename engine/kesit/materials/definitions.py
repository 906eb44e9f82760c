"""Concrete and steel as a project describes them."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from kesit.core.errors import InputError
from kesit.core.i18n import N_, _
from kesit.core.numbers import show
from kesit.core.schema import About, Input, Positive

Strain = Annotated[Positive, Field(le=0.5)]


def _factor_warnings(gamma: float) -> list[str]:
    if 1 <= gamma <= 2:
        return []
    return [_("The material factor {value} is outside the usual range of 1 to 2.").format(value=show(gamma))]


def _stress_warnings(symbol: str, value: float | None, low: float, high: float) -> list[str]:
    if value is None or low <= value <= high:
        return []
    text = _("{symbol} = {value} MPa is unusual. Check the unit: Kesit takes MPa, and 10 kgf/cm² is about 1 MPa.")
    return [text.format(symbol=symbol, value=show(value))]


class Concrete(Input):
    type: Literal["concrete"] = "concrete"
    fck: Annotated[
        Positive,
        About(N_("Compressive strength"), "fck", "MPa", N_("Characteristic or measured cylinder strength.")),
    ]
    Ec: Annotated[
        Positive | None,
        About(N_("Modulus of elasticity"), "Ec", "MPa", N_("Leave empty for TS 500's 3250 √fck + 14000.")),
    ] = None
    gamma: Annotated[
        Positive,
        About(N_("Material factor"), "γmc", "", N_("1.5 cast in place, 1.4 precast, 1.7 with poor quality control.")),
    ] = 1.5


class Steel(Input):
    type: Literal["steel"] = "steel"
    fyk: Annotated[
        Positive, About(N_("Yield strength"), "fyk", "MPa", N_("Characteristic or measured yield strength."))
    ]
    fsu: Annotated[
        Positive | None,
        About(N_("Tensile strength"), "fsu", "MPa", N_("Leave empty for the value of TBDY 2018 Table 5A.1.")),
    ] = None
    eps_sh: Annotated[
        Strain | None,
        About(N_("Strain at hardening"), "εsh", "", N_("Leave empty for the value of TBDY 2018 Table 5A.1.")),
    ] = None
    eps_su: Annotated[
        Strain | None,
        About(N_("Strain at rupture"), "εsu", "", N_("Leave empty for the value of TBDY 2018 Table 5A.1.")),
    ] = None
    Es: Annotated[
        Positive, About(N_("Modulus of elasticity"), "Es", "MPa", N_("200000 MPa in TS 500 and TBDY 2018."))
    ] = 200_000.0
    gamma: Annotated[Positive, About(N_("Material factor"), "γms", "", N_("1.15 in TS 500."))] = 1.15

    seldom_used = ("Es", "gamma")

    @model_validator(mode="after")
    def _hardens_upwards(self) -> Self:
        if self.fsu is not None and self.fsu < self.fyk:
            raise InputError(_("fsu must be at least fyk"), "fsu")
        if self.eps_sh is not None and self.eps_su is not None and self.eps_su <= self.eps_sh:
            raise InputError(_("εsu must be greater than εsh"), "eps_su")
        return self


Material = Annotated[Concrete | Steel, Field(discriminator="type")]


def material_warnings(material: Concrete | Steel) -> list[str]:
    """Values that are possible but look like a slip of units."""
    if isinstance(material, Concrete):
        stresses = _stress_warnings("fck", material.fck, 4, 100) + _stress_warnings("Ec", material.Ec, 5e3, 6e4)
    else:
        stresses = (
            _stress_warnings("fyk", material.fyk, 150, 1000)
            + _stress_warnings("fsu", material.fsu, 150, 1400)
            + _stress_warnings("Es", material.Es, 1.5e5, 2.5e5)
        )
    return stresses + _factor_warnings(material.gamma)
