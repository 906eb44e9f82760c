"""TBDY 2018, 7.4 and 7.8: beams of high and of limited ductility. Forces in N, lengths in mm, stresses in MPa."""

from kesit.core.formula import Num, maximum, minimum, sqrt

LEAST_WIDTH = 250.0  # 7.4.1.1(a)
LEAST_DEPTH = 300.0  # 7.4.1.1(b)
DEPTH_OVER_SLAB = 3.0
DEPTH_OVER_WIDTH = 3.5
SHORT_SPAN = 4.0
"""In depths. A shorter clear span needs side bars, 7.4.1.1(c)."""
SIDE_BAR_SHARE = 0.3
CROSS_TIE_SPACINGS = (600.0, 400.0)
"""Between those side bars: over the depth, and along the beam."""
BOTTOM_SHARES = (0.5, 0.3)
"""The least bottom steel at a support over the top steel, 7.4.2.3: in DTS 1 and 2, and in DTS 3 and 4."""
CONTINUOUS_TOP_SHARE = 0.25  # 7.4.3.1(a)
STRAIGHT_SHARE = 0.4
"""Of lb, before the bend in an end column, 7.4.3.1(b)."""
END_ZONE = 2.0
"""In depths, 7.4.4."""
LEAST_TIE = 8.0
FIRST_TIE = 50.0
GREATEST_LEG_GAP = 350.0
HARDENING = 1.4
"""Mp over Mr, 7.4.5.1."""

# Of tie beams between footings, chapter 16 as recalled
GRADE_LEAST_SIDE = 300.0
GRADE_LEAST_RATIO = 0.005
GRADE_TIE_SPACING = 200.0


def bottom_share(SDS: float) -> float:
    """DTS 2 begins at an SDS of 0.50, Table 3.2."""
    return BOTTOM_SHARES[bool(SDS < 0.5)]


def straight_anchorage(lb: Num, bar: Num) -> Num:
    """From the face, for a bar without a bend, 7.4.3.1(b) and (c)."""
    return maximum(lb, 50 * bar)


def lap_tie_spacing(h: Num) -> Num:
    """7.4.3.2(a)."""
    return minimum(h / 4, 100)


def tie_hook(tie: float) -> float:
    """The length that one 135° hook adds: its bend round 5 diameters, and its tail, 7.2.8.1."""
    return 4 * tie + max(6 * tie, 80)


def end_zone_spacing(d: Num, smallest_bar: Num) -> Num:
    """7.4.4. Figure 7.8 has h/4, which is the less safe."""
    return minimum(d / 4, 8 * smallest_bar, 150)


def limited_end_zone_spacing(h: Num, smallest_bar: Num) -> Num:
    """7.8.4."""
    return minimum(h / 4, 8 * smallest_bar, 200)


def hinge_shear(Mri: Num, Mrj: Num, ln: Num) -> Num:
    """The second term of Eq 7.9, with one end hogging and the other sagging. In any consistent units."""
    return HARDENING * (Mri + Mrj) / ln


def greatest_shear(bw: Num, d: Num, fck: Num) -> Num:
    """Eq 7.10."""
    return 0.85 * bw * d * sqrt(fck)
