"""Bending of a rectangular or flanged beam by TS 500's stress block. In mm, MPa, kN and kNm.

The tension bars act at their centroid, and the concrete that bars displace is not deducted. Values may be numbers,
arrays or a sheet's cells.
"""

from typing import NamedTuple

import numpy as np

from kesit.codes import ts500
from kesit.codes.ts500 import beams as limits
from kesit.core.formula import Array, Num, Step, clamp, maximum, minimum, sqrt, total, unrecorded, where
from kesit.core.i18n import _
from kesit.core.units import KN, KNM
from kesit.materials.definitions import Concrete, Steel

_HALVINGS = 40


class Strengths(NamedTuple):
    fck: Num
    fcd: Num
    fctd: Num
    k1: Num
    fyd: Num
    fywd: Num
    Es: Num

    @property
    def greatest_net_ratio(self) -> Num:
        """Of ρ − ρ′."""
        return limits.BALANCED_SHARE * limits.balanced_ratio(self.k1, self.fcd, self.fyd, self.Es)


def strengths_of(
    concrete: Concrete, steel: Steel, tie_steel: Steel | None = None, step: Step = unrecorded
) -> Strengths:
    fck, clause = concrete.fck, "TS 500 6.2.5"
    fcd = step("fcd", _("Design compressive strength"), ts500.design_strength(fck, concrete.gamma), "MPa", clause)
    fctd = ts500.design_strength(ts500.fctk(fck), concrete.gamma)
    fctd = step("fctd", _("Design tensile strength"), fctd, "MPa", "TS 500 (3.1)")
    k1 = step("k1", _("Depth factor of the stress block"), ts500.k1(fck), "", "TS 500 7.1")
    fyd = fywd = step("fyd", _("Design yield strength"), ts500.design_strength(steel.fyk, steel.gamma), "MPa", clause)
    if tie_steel:
        fywd = ts500.design_strength(tie_steel.fyk, tie_steel.gamma)
        fywd = step("fywd", _("Design yield strength of the ties"), fywd, "MPa", clause)
    return Strengths(fck=fck, fcd=fcd, fctd=fctd, k1=k1, fyd=fyd, fywd=fywd, Es=steel.Es)


class Bent(NamedTuple):
    """A section bent one way. Depths run from the compressed face, whose flange adds `overhangs` to the web."""

    bw: Num
    d: Num
    As: Num = 0.0
    d2: Num = 0.0
    As2: Num = 0.0
    """The bars by the compressed face."""
    spread: Num = None
    """If those lie at several depths, half of them are taken this far above d2, and half below."""
    overhangs: Num = None
    hf: Num = None


def bar_stress(strengths: Strengths, depth: Num, c: Num) -> Num:
    """Positive in tension."""
    return clamp(ts500.ULTIMATE_STRAIN * strengths.Es * (depth - c) / c, -strengths.fyd, strengths.fyd)


def _block(strengths: Strengths, bent: Bent, a: Num) -> tuple[Num, Num]:
    """The concrete's force in N, and its moment about the tension bars."""
    area, moment = bent.bw * a, bent.bw * a * (bent.d - a / 2)
    if bent.overhangs is not None:
        depth = minimum(a, bent.hf)
        area, moment = area + bent.overhangs * depth, moment + bent.overhangs * depth * (bent.d - depth / 2)
    stress = ts500.block_stress(strengths.fcd)
    return stress * area, stress * moment


def _other_bars(strengths: Strengths, bent: Bent, c: Num) -> list[tuple[Num, Num]]:
    """Their tensions in N, with their depths."""
    if bent.spread is None:
        return [(bent.As2 * bar_stress(strengths, bent.d2, c), bent.d2)]
    return [(bent.As2 / 2 * bar_stress(strengths, at, c), at) for at in (bent.d2 - bent.spread, bent.d2 + bent.spread)]


def net_force(strengths: Strengths, bent: Bent, c: Num) -> Num:
    """Compression less tension, with the neutral axis at c."""
    bars = total(bent.As * bar_stress(strengths, bent.d, c), *(force for force, _at in _other_bars(strengths, bent, c)))
    return (_block(strengths, bent, strengths.k1 * c)[0] - bars) / KN


def neutral_axis(strengths: Strengths, bent: Bent) -> Array:
    """The net force grows with c, is a tension at the face and a compression at the bars, so halving cannot fail."""
    high = np.maximum(np.maximum(bent.d, bent.d2), 1.0) + np.zeros(np.shape(bent.As))
    c, stride = high / 2, high / 4
    for _halving in range(_HALVINGS):
        c, stride = c - np.copysign(stride, net_force(strengths, bent, c)), stride / 2
    return np.asarray(c)


def moment_at(strengths: Strengths, bent: Bent, c: Num) -> Num:
    """Mr, if c is the neutral axis."""
    other_bars = total(*(force * (bent.d - at) for force, at in _other_bars(strengths, bent, c)))
    return (_block(strengths, bent, strengths.k1 * c)[1] - other_bars) / KNM


def resisting_moment(strengths: Strengths, bent: Bent) -> Num:
    return moment_at(strengths, bent, neutral_axis(strengths, bent))


def yielding_moment(strengths: Strengths, bent: Bent) -> Num:
    """Mr in closed form, of a flanged section whose bars all yield."""
    area = (bent.As - bent.As2) * strengths.fyd / ts500.block_stress(strengths.fcd)
    a = maximum(area / (bent.bw + bent.overhangs), (area - bent.overhangs * bent.hf) / bent.bw)
    return (_block(strengths, bent, a)[1] + bent.As2 * strengths.fyd * (bent.d - bent.d2)) / KNM


class Required(NamedTuple):
    a: Num
    M1: Num
    """The moment that the concrete carries."""
    As: Num
    As2: Num


def required_steel(strengths: Strengths, bent: Bent, Md: Num) -> Required:
    """Compression steel takes what would put the neutral axis below 0.85 of its balanced depth."""
    stress, d, fyd = ts500.block_stress(strengths.fcd), bent.d, strengths.fyd
    overhangs, hf = (0.0, 0.0) if bent.overhangs is None else (bent.overhangs, bent.hf)
    deepest = limits.BALANCED_SHARE * limits.balanced_depth(d, fyd, strengths.Es)
    M1 = minimum(Md * KNM, _block(strengths, bent, strengths.k1 * deepest)[1])
    in_flange = d - sqrt(maximum(d**2 - 2 * M1 / (stress * (bent.bw + overhangs)), 0))
    of_web = M1 - stress * overhangs * hf * (d - hf / 2)
    a = where(in_flange <= hf, in_flange, d - sqrt(maximum(d**2 - 2 * of_web / (stress * bent.bw), 0)))
    couple = (Md * KNM - M1) / maximum(d - bent.d2, 1)
    As2 = couple / maximum(-bar_stress(strengths, bent.d2, deepest), 1)
    return Required(a=a, M1=M1 / KNM, As=(_block(strengths, bent, a)[0] + couple) / fyd, As2=As2)
