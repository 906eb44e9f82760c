"""TBDY 2018, 7.6 and 7.10: walls and their coupling beams. Lengths in mm, forces in N, stresses in MPa.

Heights may be in any unit, if all the arguments share it. `share` is 1 within the critical height, and falls to 0
over the three storeys above it (7.6.5.1).
"""

from kesit.core.formula import Num, clamp, maximum, minimum, sqrt, where

LEAST_LENGTH_RATIO = 6.0  # 7.6.1.2
AXIAL_SHARE = 0.35  # 7.6.1.1, Eq 7.24
SQUAT = 2.0  # The greatest Hw/lw of a wall without end zones, 7.6.2.1
SETBACK_LENGTH, SETBACK_THICKNESS = 0.8, 0.5  # What is left of each where Hw starts anew, 7.6.2.2
TRANSITION_STOREYS = 3  # 7.6.5.1
LEAST_END_BARS, LEAST_END_BAR = 4, 14.0  # 7.6.5.1
GREATEST_END_STEEL = 0.03  # 7.6.5.1. With all the bars lapped at one section it also meets the 0.06 at laps.
HARDENING = 1.25  # Mp over Mr, 7.6.6.3
FRICTION = 1.0  # μ of a roughened joint, from TS 500 as recalled
GREATEST_FRICTION_FYK = 500.0  # 7.6.7.2
LEAST_DIAGONAL_BARS = 4  # 7.6.8.2(b)
DIAGONAL_ANCHORAGE = 1.5  # Times lb, 7.6.8.2(b)


def greatest_axial_force(Ac: Num, fck: Num) -> Num:
    """7.6.1.1."""
    return AXIAL_SHARE * Ac * fck


def least_thickness(storey_height: Num, unbraced_length: Num, held_at_both_ends: bool) -> Num:
    """7.6.1.2."""
    return maximum(250, storey_height / (20 if held_at_both_ends else 16), unbraced_length / 30)


def least_relieved_thickness(tallest_storey: Num, unbraced_length: Num) -> Num:
    """7.6.1.3, with 7.6.1.2(b)."""
    return maximum(200, tallest_storey / 20, unbraced_length / 30)


def has_ample_walls(wall_area: float, floor_area: float, Vt: float, fctd: float) -> bool:
    """Eq 7.14, for one direction. `floor_area` is that of all the floors."""
    return wall_area >= 0.002 * floor_area and Vt <= 0.5 * fctd * wall_area


def critical_height(lw: Num, Hw: Num) -> Num:
    """Eq 7.15."""
    return minimum(maximum(lw, Hw / 6), 2 * lw)


def squat_factor(Hw: Num, lw: Num) -> Num:
    """On the earthquake's forces in a solid wall, 4.3.4.9."""
    return clamp(3 / (1 + Hw / lw), 1, 2)


def end_zone_length(lw: Num, bw: Num, share: Num) -> Num:
    """7.6.2.3."""
    return (1 + share) * maximum(0.1 * lw, bw)


def end_zone_reach(bw: Num) -> Num:
    """From the face of another leg into the web, 7.6.2.4."""
    return maximum(bw, 300)


def end_zone_steel(gross_area: Num, share: Num) -> Num:
    """7.6.5.1."""
    return (1 + share) * 0.001 * gross_area


def tie_spacing(bw: Num, bar: Num, critical: bool) -> Num:
    """7.6.5.2(b) and (c)."""
    return minimum(150, 6 * bar, bw / 3) if critical else minimum(bw, 200)


def confining_area(s: Num, bk: Num, fck: Num, fywk: Num) -> Num:
    """Two thirds of the second condition of Eq 7.1; 7.6.5.2(b)."""
    return 0.05 * s * bk * fck / fywk


def web_ratio(relieved: bool) -> float:
    """Both faces together, each way; 7.6.3.1 and 7.6.3.2."""
    return 0.002 if relieved else 0.0025


def web_spacing(relieved: bool) -> float:
    """7.6.3.1 and 7.6.3.2."""
    return 300.0 if relieved else 250.0


def cross_ties(critical: bool, horizontal_bar: Num, cross_tie: Num) -> Num:
    """For each m² of the web's face, 7.6.3.3."""
    return (10 if critical else 4) * maximum(horizontal_bar / cross_tie, 1)


def design_moment(M_base: Num, M_top: Num, z: Num, Hcr: Num, Hw: Num) -> Num:
    """7.6.6.1, at the height z above the base."""
    return M_base - (M_base - M_top) * maximum(z - Hcr, 0) / Hw


def dynamic_factor(walls_carry_all: bool) -> float:
    """βv, 7.6.6.3."""
    return 1.0 if walls_carry_all else 1.5


def capacity_shear(beta_v: Num, Mp_over_Md: Num, Vd: Num) -> Num:
    """Eq 7.16."""
    return beta_v * Mp_over_Md * Vd


def shear_cap(V_gravity: Num, D_times_VE: Num, coupled: bool) -> Num:
    """7.6.6.3."""
    return V_gravity + (1.4 if coupled else 1.2) * D_times_VE


def shear_line(Ve_base: Num, Ve_third: Num, z: Num, Hw: Num) -> Num:
    """Figure 7.12(c): from the shear at Hw/3 to half of the base's at the top. Zero below Hw/3."""
    return where(z > Hw / 3, Ve_third + (Ve_base / 2 - Ve_third) * (1.5 * z / Hw - 0.5), 0)


def shear_strength(Ach: Num, fctd: Num, rho_sh: Num, fywd: Num) -> Num:
    """Eq 7.17."""
    return Ach * (0.65 * fctd + rho_sh * fywd)


def needed_web_ratio(Ve: Num, Ach: Num, fctd: Num, fywd: Num) -> Num:
    """Eq 7.17, solved for ρsh."""
    return (Ve / Ach - 0.65 * fctd) / fywd


def greatest_shear(Ach: Num, fck: Num, coupled: bool) -> Num:
    """Eq 7.18."""
    return (0.65 if coupled else 0.85) * Ach * sqrt(fck)


def joint_strength(Ac: Num, fctd: Num, As: Num, fyd: Num, tension: Num) -> Num:
    """Eq 7.19. The bars that carry a net tension clamp nothing."""
    return fctd * Ac + FRICTION * maximum(As * fyd - tension, 0)


def greatest_joint_shear(Ac: Num, fck: Num) -> Num:
    """Eq 7.19."""
    return minimum(0.2 * fck, 3.3 + 0.08 * fck) * Ac


def needs_diagonals(ln: float, h: float, Vd: float, bw: float, d: float, fctd: float) -> bool:
    """Neither condition of Eq 7.20 holds."""
    return ln <= 2 * h and Vd > 1.5 * bw * d * fctd


def diagonal_area(Vd: Num, fyd: Num, sine: Num) -> Num:
    """Of each bundle, Eq 7.21."""
    return Vd / (2 * fyd * sine)


def diagonal_tie_spacing(bar: Num) -> Num:
    """7.6.8.2(b)."""
    return minimum(8 * bar, 100)


def greatest_coupling_shear(bw: Num, d: Num, fck: Num) -> Num:
    """Eq 7.22."""
    return 0.85 * bw * d * sqrt(fck)


def tie_depth_in_foundation(thickness: float) -> float:
    """How far the ties of an end zone go on down, 7.6.5.2(b)."""
    return max(thickness, 300.0)
