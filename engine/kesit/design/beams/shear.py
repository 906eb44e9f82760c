"""Shear and torsion of a beam's three zones. In mm, MPa, kN and kNm, as numbers, arrays or a sheet's cells."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from kesit.codes.tbdy2018 import beams as tbdy
from kesit.codes.ts500 import beams as ts500
from kesit.codes.ts500 import shear
from kesit.core.formula import Num, Step, maximum, minimum, unrecorded, where
from kesit.core.i18n import _
from kesit.core.units import KN, KNM
from kesit.design.beams.flexure import Strengths
from kesit.design.beams.stack import Body, End, Rules, Stack, greatest

ZONES = ("i", "j", "middle")
_NO_SHEAR = -1e9


def either(flag: Num, yes: Num, no: Num) -> Num:
    """As `where`, for a fact about the beam. A sheet then shows only the formula that applies."""
    return np.where(flag, yes, no) if isinstance(flag, np.ndarray) else yes if flag else no


class Twist(NamedTuple):
    """`Td` is the greater of the equilibrium torque and what compatibility leaves."""

    Td: Num
    S: Num
    Ue: Num
    per_leg: Num
    """Aot/s, for the equilibrium torque."""
    Asl: Num
    side_share: Num
    """The most of Asl that side bars can give: their faces' share of the perimeter."""


def twist_of(body: Body, strengths: Strengths, corner: Num, step: Step = unrecorded) -> Twist:
    """`corner` is from the faces to the corner bars' centres."""
    clause = "TS 500 8.2"
    S = step("S", _("Torsional modulus of the web"), ts500.torsion_modulus(body.bw, body.h), "mm³", clause)
    left = ts500.compatibility_torque(body.elastic_torque * KNM, strengths.fctd, S) / KNM
    Td = step("Td", _("Design torque"), maximum(body.equilibrium_torque, left), "kNm", clause)
    width, depth = maximum(body.bw - 2 * corner, 1), maximum(body.h - 2 * corner, 1)
    Ae = step("Ae", _("Area within the corner bars"), width * depth, "mm²")
    Ue = step("Ue", _("Perimeter of that area"), 2 * (width + depth), "mm")
    per_leg = ts500.torsion_ties(body.equilibrium_torque * KNM, Ae, strengths.fywd)
    per_leg = step("Aot/s", _("Tie leg for equilibrium torsion"), per_leg, "mm²/mm", clause)
    Asl = step("Asl", _("Bars for torsion"), ts500.torsion_bars(Td * KNM, Ae, Ue, strengths.fyd), "mm²", clause)
    return Twist(Td=Td, S=S, Ue=Ue, per_leg=per_leg, Asl=Asl, side_share=2 * depth / Ue)


def pull_on_bars(body: Body, strengths: Strengths, twist: Twist, side_area: Num) -> Num:
    """What the top and bottom bars carry beside bending: the axial tension, and the torsion that side bars leave."""
    return body.tension + (twist.Asl - minimum(side_area, twist.Asl * twist.side_share)) * strengths.fyd / KN


class ZoneShears(NamedTuple):
    """The greatest in a zone. The simple span's are those that add to the hinges' shear, with i or with j hogging."""

    Vd: Num
    amplified: Num
    simple_i: Num
    simple_j: Num


def zone_shears(stack: Stack) -> dict[str, ZoneShears]:
    amplified = np.where(stack.rules.capped[:, None], stack.along("amplified_shear"), 0)
    along = stack.along("shear"), amplified, stack.along("greatest_simple_shear"), -stack.along("least_simple_shear")
    return {
        zone: ZoneShears._make(np.where(within.any(axis=1), greatest(each, within, _NO_SHEAR), 0) for each in along)
        for zone, within in zip(ZONES, (*stack.end_zone, stack.middle), strict=True)
    }


def hinge_shears(Mr: Mapping[str, Num], ends: tuple[End, ...], ln: Num) -> tuple[Num, Num]:
    """With the end i hogging, and with the end j."""

    def at(end: int, face: str) -> Num:
        return either(ends[end].hinged, 0, Mr[f"{face}_{'ij'[end]}"])

    return tbdy.hinge_shear(at(0, "top"), at(1, "bottom"), ln), tbdy.hinge_shear(at(0, "bottom"), at(1, "top"), ln)


def design_shear(shears: ZoneShears, hinges: tuple[Num, Num], rules: Rules) -> Num:
    """Ve of Eq 7.9 with its cap; or else the shear with D times the earthquake. Never below Vd."""
    capacity = maximum(shears.simple_i + hinges[0], shears.simple_j + hinges[1])
    capacity = either(rules.capped, minimum(capacity, shears.amplified), capacity)
    seismic = either(rules.high & rules.yields, capacity, shears.amplified)
    return either(rules.seismic & (rules.capped | rules.high & rules.yields), maximum(seismic, shears.Vd), shears.Vd)


def cracking_shear(body: Body, strengths: Strengths, d: Num) -> Num:
    """Compression is not counted on."""
    return shear.Vcr(strengths.fctd, body.bw, d, -body.tension * KN, body.bw * body.h) / KN


def concrete_shear(Vcr: Num, Ve: Num, Vdy: Num, end: End, rules: Rules) -> Num:
    """Vc of an end zone, 7.4.5.3. The earthquake's share of the analysis shear counts, and that of Ve too."""
    lost = where(maximum(end.earthquake_share, 1 - Vdy / maximum(Ve, 1)) > 0.5, 0, shear.Vc(Vcr))
    return either(rules.high & rules.yields, lost, shear.Vc(Vcr))


def leg_area(diameter: Num) -> Num:
    return math.pi * diameter**2 / 4


def tie_shear(strengths: Strengths, d: Num, legs: Num, per_leg: Num, twist: Twist) -> Num:
    """Vw of what torsion leaves of the legs. `per_leg` is one's area over the spacing."""
    return shear.Vw(legs * maximum(per_leg - twist.per_leg, 0), 1, strengths.fywd, d) / KN


def least_ties(body: Body, strengths: Strengths, twist: Twist, Vd: Num) -> Num:
    """Asw/s."""
    least = shear.least_ties(strengths.fctd, strengths.fywd, body.bw)
    return least * ts500.least_ties_growth(twist.Td * KNM, Vd * KN, body.bw)


def widest_spacing(d: Num, Vd: Num, Vcr: Num, twist: Twist) -> Num:
    """By TS 500."""
    widest = shear.greatest_spacing(d, Vd, Vcr)
    return where(twist.Td > 0, minimum(widest, ts500.torsion_tie_spacing(twist.Ue)), widest)


def end_zone_spacing(body: Body, rules: Rules, d: Num, smallest_bar: Num) -> Num:
    return either(
        rules.high, tbdy.end_zone_spacing(d, smallest_bar), tbdy.limited_end_zone_spacing(body.h, smallest_bar)
    )


class Zone(NamedTuple):
    """What one zone asks of its ties."""

    Vd: Num
    Ve: Num
    Vc: Num


def zone_of(zone: str, shears: ZoneShears, Ve: Num, Vcr: Num, ends: tuple[End, ...], rules: Rules) -> Zone:
    if zone == "middle":
        return Zone(shears.Vd, Ve, shear.Vc(Vcr))
    end, Vdy = (ends[0], shears.simple_i) if zone == "i" else (ends[1], shears.simple_j)
    return Zone(shears.Vd, Ve, concrete_shear(Vcr, Ve, Vdy, end, rules))
