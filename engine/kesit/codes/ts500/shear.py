"""TS 500:2000, 8.1: shear. Forces in N, lengths in mm, stresses in MPa; Nd is positive in compression."""

from kesit.core.formula import Num, maximum, where


def Vcr(fctd: Num, bw: Num, d: Num, Nd: Num, Ac: Num) -> Num:
    """Diagonal cracking strength, Eq 8.1; never below zero."""
    return 0.65 * fctd * bw * d * maximum(1 + where(Nd >= 0, 0.07, 0.3) * Nd / Ac, 0)


def Vc(cracking: Num) -> Num:
    """The concrete's share, Eq 8.4."""
    return 0.8 * cracking


def Vw(Asw: Num, s: Num, fywd: Num, d: Num) -> Num:
    """The ties' share; Asw is the area of all legs along the shear."""
    return Asw / s * fywd * d


def least_ties(fctd: Num, fywd: Num, bw: Num) -> Num:
    """The least Asw/s, Eq 8.6."""
    return 0.3 * fctd / fywd * bw


def Vmax(fcd: Num, bw: Num, d: Num) -> Num:
    """The limit against crushing of the web, Eq 8.7."""
    return 0.22 * fcd * bw * d


def greatest_spacing(d: Num, Vd: Num, cracking: Num) -> Num:
    return where(Vd > 3 * cracking, d / 4, d / 2)
