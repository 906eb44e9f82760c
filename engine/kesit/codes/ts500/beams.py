"""TS 500:2000, 7.3, 8.2, 9 and 13.2: beams. Forces in N, lengths in mm, stresses in MPa."""

from typing import Literal

from kesit.codes import ts500
from kesit.codes.ts500.columns import anchorage_length
from kesit.core.formula import Num, maximum, minimum, where

GREATEST_RATIO = 0.02  # Eq 7.5
BALANCED_SHARE = 0.85  # Eq 7.4
LEAST_BAR = 12.0
SPAN_BARS_TO_SUPPORTS = 1 / 3
SIDE_BARS_ABOVE = 600.0
"""A deeper beam needs side bars."""
SIDE_BAR_SPACING = 300.0
LAP_FACTOR = 1.5
"""On lb, with all the bars lapped at one section."""
HOOK_TAIL = 12
"""In diameters."""

Continuity = Literal["simple", "end", "inner", "cantilever"]
SPAN_OVER_DEPTH: dict[Continuity, float] = {"simple": 10, "end": 12, "inner": 15, "cantilever": 5}
"""Up to these, Table 13.1 asks for no calculation of the deflection."""
DEEP_BELOW: dict[Continuity, float] = {"simple": 1.5, "end": 2.5, "inner": 2.5, "cantilever": 1.0}
"""The clear span over the depth, below which plane sections do not stay plane."""
_BETWEEN_ZERO_MOMENTS: dict[Continuity, float] = {"simple": 1.0, "end": 0.8, "inner": 0.6, "cantilever": 1.5}


def greatest_axial_force(fck: Num, Ac: Num) -> Num:
    """Above it a member is a column, Eq 7.2. TBDY 7.4.1.2 says the same."""
    return 0.1 * fck * Ac


def least_ratio(fctd: Num, fyd: Num) -> Num:
    """Eq 7.3, which is TBDY's Eq 7.8."""
    return 0.8 * fctd / fyd


def balanced_depth(d: Num, fyd: Num, Es: Num) -> Num:
    """Of the neutral axis, when the steel yields as the concrete crushes."""
    return d * ts500.ULTIMATE_STRAIN * Es / (ts500.ULTIMATE_STRAIN * Es + fyd)


def balanced_ratio(k1: Num, fcd: Num, fyd: Num, Es: Num) -> Num:
    return ts500.block_stress(fcd) * k1 / fyd * balanced_depth(1, fyd, Es)


def overhang(span: float, continuity: Continuity, hf: float, gap: float) -> float:
    """The flange that counts on one side of the web. `gap` is the slab's clear width up to the next web."""
    return min(_BETWEEN_ZERO_MOMENTS[continuity] * span / 10, 6 * hf, gap / 2)


def least_side_bars(bw: Num, d: Num) -> Num:
    """Of both faces together."""
    return 0.001 * bw * d


def least_bar_gap(bar: Num) -> Num:
    """Clear, within a layer and between layers."""
    return maximum(bar, 25)


def bond_length(bar: Num, fyd: Num, fctd: Num, top: bool) -> Num:
    """lb of a ribbed bar that lies level. Concrete settles away from a top bar."""
    length = anchorage_length(bar, fyd, fctd)
    return 1.4 * length if top else length


def run_on(d: Num, bar: Num) -> Num:
    """How far a bar goes past the place where the moment no longer needs it."""
    return maximum(d, 20 * bar)


def torsion_modulus(bw: Num, h: Num) -> Num:
    """S of a rectangle. A flange is left out."""
    return minimum(bw, h) ** 2 * maximum(bw, h) / 3


def cracking_torque(fctd: Num, S: Num) -> Num:
    return 1.35 * fctd * S


def compatibility_torque(elastic: Num, fctd: Num, S: Num) -> Num:
    """A torque that equilibrium does not need cannot outgrow cracking, and a small one is neglected."""
    return where(elastic > 0.65 * fctd * S, minimum(elastic, cracking_torque(fctd, S)), 0)


def torsion_ties(Td: Num, Ae: Num, fywd: Num) -> Num:
    """Aot/s of one leg of the outer tie. Ae lies within the corner bars' centres."""
    return Td / (2 * Ae * fywd)


def torsion_bars(Td: Num, Ae: Num, Ue: Num, fyd: Num) -> Num:
    """Asl, beyond the bars for bending. Ue is the perimeter of Ae."""
    return Td * Ue / (2 * Ae * fyd)


def least_ties_growth(Td: Num, Vd: Num, bw: Num) -> Num:
    """What torsion multiplies the least ties of Eq 8.6 by."""
    return 1 + 1.3 * Td / maximum(Vd * bw, Td, 1)


def web_stress(Vd: Num, Td: Num, bw: Num, d: Num, S: Num) -> Num:
    return Vd / (bw * d) + Td / S


def greatest_web_stress(fcd: Num) -> Num:
    """Eq 8.7, as a stress."""
    return 0.22 * fcd


def torsion_tie_spacing(Ue: Num) -> Num:
    return minimum(Ue / 8, 300)
