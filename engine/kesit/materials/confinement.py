"""What confines a concrete core, and the lateral pressure that it gives. Lengths in mm."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from kesit.core.formula import Num, Step, maximum, minimum, sqrt, sum_of_squares
from kesit.core.i18n import _


@dataclass(frozen=True)
class TieSteel:
    diameter: Num
    area: Num
    spacing: Num
    fy: Num
    eps_su: Num


@dataclass(frozen=True)
class RectangularCage:
    """Ties round a rectangular core; `bo` and `ho` run between their centre lines.

    Gaps lie between neighbouring bars that a tie holds: centre to centre on the faces along b and along h, and clear.
    """

    tie: TieSteel
    bo: Num
    ho: Num
    legs_along_b: Num
    legs_along_h: Num
    gaps_along_b: Sequence[Num]
    gaps_along_h: Sequence[Num]
    clear_gaps: Sequence[Num]
    bar_area: Num


@dataclass(frozen=True)
class CircularCage:
    """Hoops or a spiral whose centre line has this diameter."""

    tie: TieSteel
    diameter: Num
    spiral: bool
    bar_area: Num


@dataclass(frozen=True)
class GivenPressure:
    """An effective lateral pressure that the engineer worked out, from steel with this strength and rupture strain."""

    pressure: Num
    fy: Num
    eps_su: Num


Confinement = RectangularCage | CircularCage | GivenPressure


@dataclass(frozen=True)
class Pressures:
    x: Num
    y: Num
    tie_stress: Num
    """ρs·fyw, from which the ultimate strain follows."""


def tie_stress_of(confinement: Confinement, step: Step) -> Num:
    """ρs·fyw, on the core between the ties' centre lines."""
    if isinstance(confinement, GivenPressure):
        # fe = ke ρs fyw / 2, and ke = 1 gives the least steel that could have caused the pressure.
        return 2 * confinement.pressure
    tie = confinement.tie
    if isinstance(confinement, CircularCage):
        ratio = 4 * tie.area / (confinement.diameter * tie.spacing)
    else:
        legs = confinement.legs_along_b / confinement.ho + confinement.legs_along_h / confinement.bo
        ratio = legs * tie.area / tie.spacing
    return step("ρs", _("Volumetric ratio of the ties"), ratio) * tie.fy


def mander_pressures(confinement: Confinement, step: Step, *, clear: bool) -> Pressures:
    """Effective pressures. Mander measures the arches between `clear` gaps, annex 5A between centres."""
    tie_stress = tie_stress_of(confinement, step)
    if isinstance(confinement, GivenPressure):
        return Pressures(confinement.pressure, confinement.pressure, tie_stress)
    tie, source = confinement.tie, "Mander 1988" if clear else "TBDY 5A.4"
    s = step("s′", _("Clear spacing of the ties"), tie.spacing - tie.diameter, "mm") if clear else tie.spacing
    if isinstance(confinement, CircularCage):
        diameter = confinement.diameter
        arch = maximum(1 - s / (2 * diameter), 0)
        ke = (arch if confinement.spiral else arch**2) / (1 - 4 * confinement.bar_area / (math.pi * diameter**2))
        ke = step("ke", _("Confinement effectiveness"), ke, "", source if clear else "TBDY 5.4e, 5A.4")
        pressure = step("fl", _("Effective lateral pressure"), ke * tie_stress / 2, "MPa")
        return Pressures(pressure, pressure, tie_stress)
    bo, ho = confinement.bo, confinement.ho
    gaps = confinement.clear_gaps if clear else [*confinement.gaps_along_b, *confinement.gaps_along_h]
    squares = step("Σw²" if clear else "Σa²", _("Sum of the squared gaps"), sum_of_squares(*gaps), "mm²")
    in_plan = maximum(1 - squares / (6 * bo * ho), 0)
    ke = in_plan * maximum(1 - s / (2 * bo), 0) * maximum(1 - s / (2 * ho), 0) / (1 - confinement.bar_area / (bo * ho))
    ke = step("ke", _("Confinement effectiveness"), ke, "", source)
    x, y = (
        step(symbol, _("Effective lateral pressure"), ke * legs * tie.area / (tie.spacing * side) * tie.fy, "MPa")
        for symbol, legs, side in (("fex", confinement.legs_along_b, ho), ("fey", confinement.legs_along_h, bo))
    )
    return Pressures(x, y, tie_stress)


def saatcioglu_razvi_pressure(confinement: Confinement, step: Step) -> tuple[Num, Num]:
    """The equivalent uniform pressure, and the tie ratio that sets the falling branch."""
    if isinstance(confinement, GivenPressure):
        pressure = confinement.pressure
        return pressure, step("ρ", _("Area ratio of the ties"), pressure / confinement.fy)
    tie = confinement.tie
    if isinstance(confinement, CircularCage):
        ratio = step("ρ", _("Area ratio of the ties"), 2 * tie.area / (confinement.diameter * tie.spacing))
        return step("fle", _("Effective lateral pressure"), ratio * tie.fy, "MPa"), ratio
    bo, ho = confinement.bo, confinement.ho

    def on_side(name: str, side: Num, legs: Num, gaps: Sequence[Num]) -> Num:
        mean = step(f"fl,{name}", _("Mean lateral pressure"), legs * tie.area * tie.fy / (tie.spacing * side), "MPa")
        widest = step(f"sl,{name}", _("Maximum spacing of laterally supported bars"), maximum(*gaps), "mm")
        k2 = minimum(0.26 * sqrt(side / tie.spacing * side / widest / mean), 1)
        return step(f"k2,{name}", _("Confinement effectiveness"), k2, "", "Saatcioglu-Razvi 1992") * mean

    on_b = on_side("b", bo, confinement.legs_along_h, confinement.gaps_along_b)
    on_h = on_side("h", ho, confinement.legs_along_b, confinement.gaps_along_h)
    pressure = step("fle", _("Effective lateral pressure"), (on_b * bo + on_h * ho) / (bo + ho), "MPa")
    ratio = (confinement.legs_along_b + confinement.legs_along_h) * tie.area / (tie.spacing * (bo + ho))
    return pressure, step("ρ", _("Area ratio of the ties"), ratio)


def kent_park_ratio(cage: RectangularCage | CircularCage, step: Step) -> tuple[Num, Num]:
    """The ties' volume over that of the core to their outside, and that core's shorter side."""
    tie = cage.tie
    if isinstance(cage, CircularCage):
        side = step("h″", _("Core size to the outside of the ties"), cage.diameter + tie.diameter, "mm")
        ratio = 4 * tie.area * cage.diameter / (side**2 * tie.spacing)
    else:
        side = step("h″", _("Core size to the outside of the ties"), minimum(cage.bo, cage.ho) + tie.diameter, "mm")
        volume = (cage.legs_along_b * cage.bo + cage.legs_along_h * cage.ho) * tie.area
        ratio = volume / ((cage.bo + tie.diameter) * (cage.ho + tie.diameter) * tie.spacing)
    return step("ρs", _("Volumetric ratio of the ties"), ratio), side
