"""The earthquake's demand on a capacity curve: annex 5B of TBDY 2018, and annex 7C of DBYBHY 2007. In m, s and g."""

import math
from dataclasses import dataclass

import numpy as np

from kesit.assessment.settings import Hazard2007, Hazard2018
from kesit.codes.dbybhy2007 import assessment as dbybhy
from kesit.codes.dbybhy2007 import loads as loads_2007
from kesit.codes.tbdy2018 import assessment as tbdy
from kesit.codes.tbdy2018 import loads as loads_2018
from kesit.core.formula import Array, Num, Step, maximum, sqrt, unrecorded
from kesit.core.i18n import _
from kesit.core.roots import find_roots
from kesit.frames.loading import GRAVITY


@dataclass(frozen=True)
class Mode:
    """`participation` is Γ times the mode's value at the control node, and `effective_mass` is in t."""

    period: float
    participation: float
    effective_mass: float
    mass_share: float


@dataclass(frozen=True)
class Demand:
    """`yield_acceleration` and `area` are those of the modal capacity curve up to the modal `displacement`."""

    Sae: float
    TB: float
    elastic_displacement: float
    area: float
    yield_acceleration: float
    CR: float
    displacement: float


def spectrum(hazard: Hazard2018 | Hazard2007, T: Num, step: Step = unrecorded) -> tuple[Num, Num]:
    """Sae and the corner period TB."""
    if isinstance(hazard, Hazard2018):
        SDS, SD1 = loads_2018.design_coefficients(hazard.site, hazard.SS, hazard.S1)
        SDS = step("SDS", _("Spectral value, short period"), SDS, "g", "TBDY 2.1")
        SD1 = step("SD1", _("Spectral value, 1 s"), SD1, "g", "TBDY 2.1")
        TA, TB = loads_2018.corner_periods(SDS, SD1)
        TA, TB = (step(symbol, _("Corner period"), each, "s", "TBDY 2.3") for symbol, each in (("TA", TA), ("TB", TB)))
        Sae, clause = loads_2018.Sae(T, SDS, SD1, (TA, TB)), "TBDY 2.2"
    else:
        TA, TB = (
            step(symbol, _("Corner period"), period, "s")
            for symbol, period in zip(("TA", "TB"), loads_2007.CORNER_PERIODS[hazard.soil], strict=True)
        )
        factor = step("ks", _("Factor on the design spectrum"), dbybhy.SPECTRUM_FACTORS[hazard.exceedance])
        Sae, clause = factor * loads_2007.A(T, hazard.A0, 1, TA, TB), "DBYBHY 2.1, 2.2"
    return step("Sae", _("Elastic spectral acceleration"), Sae, "g", clause), TB


def spectral_displacement(acceleration: Num, T: Num) -> Num:
    return acceleration * GRAVITY * (T / (2 * math.pi)) ** 2


def yield_acceleration(area: Num, displacement: Num, T: Num, step: Step = unrecorded) -> Num:
    """Of the elastic-perfectly plastic line that has this period, and this area up to the displacement."""
    slope = step("ke", _("Slope of the elastic line"), (2 * math.pi / T) ** 2 / GRAVITY, "g/m")
    return slope * (displacement - sqrt(maximum(displacement**2 - 2 * area / slope, 0)))


def demand_on(d: Array, a: Array, T: float, hazard: Hazard2018 | Hazard2007) -> Demand:
    """For a modal capacity curve. Past its end the curve is taken as level, only to say where the target lies."""
    Sae, TB = map(float, spectrum(hazard, T))
    elastic = spectral_displacement(Sae, T)

    def area_to(target: float) -> float:
        within = d < target
        return float(np.trapezoid([*a[within], np.interp(target, d, a)], [*d[within], target]))

    def ay(ratio: float) -> float:
        return max(float(yield_acceleration(area_to(ratio * elastic), ratio * elastic, T)), 1e-9)

    def gap(ratio: Array) -> Array:
        return tbdy.CR(Sae / ay(float(ratio[0])), T, TB) - ratio

    bracket = np.ones(1), np.array([max(TB / T, 1)])
    CR = float(find_roots(gap, bracket, (gap(bracket[0]), gap(bracket[1])), 1e-9, width=1e-12)[0])
    return Demand(Sae, TB, elastic, area_to(CR * elastic), ay(CR), CR, CR * elastic)
