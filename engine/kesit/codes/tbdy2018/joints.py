"""TBDY 2018, 7.5 and 7.4.3.1: beam-column joints. Lengths in mm, forces in N, stresses in MPa."""

from kesit.core.formula import Num, maximum, minimum, sqrt, where

CONFINING_SHARE = 0.75
"""Of a face's width, that the beam on it must cover, 7.5.1."""
LEAST_TIE = 8.0


def bar_force(fyk: Num, As: Num) -> Num:
    """What a beam's bars put into the joint, Eq 7.11."""
    return 1.25 * fyk * As


def effective_width(b: Num, offset: Num, bw: Num, h: Num) -> Num:
    """bj, Figure 7.10. `offset` runs from the middle of the column's width b to the beam's axis."""
    return where(bw / 2 >= b / 2 + abs(offset), b, minimum(maximum(b - 2 * abs(offset), 0), bw + h))


def greatest_shear(confined: Num, bj: Num, h: Num, fck: Num) -> Num:
    """Eqs 7.12 and 7.13."""
    return where(confined, 1.7, 1.0) * bj * h * sqrt(fck)


def tie_share(confined: Num) -> Num:
    """Of the ties in the end zone of the column below, 7.5.2.3."""
    return where(confined, 0.4, 0.6)


def greatest_tie_spacing(confined: Num) -> Num:
    """7.5.2.3."""
    return where(confined, 150, 100)


def least_straight_part(lb: Num) -> Num:
    """Of a bar that is bent in the column, 7.4.3.1(b)."""
    return 0.4 * lb


def tail(lb: Num, straight: Num, bar: Num) -> Num:
    """The bent part, 7.4.3.1(b). A bar that has room enough needs none."""
    return where(straight > maximum(lb, 50 * bar), 0, maximum(lb - straight, 12 * bar))
