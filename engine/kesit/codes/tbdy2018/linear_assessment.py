"""TBDY 2018, 15.5 and annex 15A: existing buildings by the linear method. One unit of length throughout."""

from collections.abc import Sequence

from kesit.core.formula import Num, total

AXIAL_RA = 4.0  # On the earthquake's axial force, at which a capacity is taken, 15.5.2.3
MOST_VERTICAL_EKO, MOST_BEAM_EKO = 3.0, 5.0  # 15.5.3.1(d), (e)
STRONG_COLUMN = 1.2  # Eq 7.3


def chord_rotation(sway: Num, lc: Num, joint_rotation: Num) -> Num:
    """θk, Eq 15A.1."""
    return sway / lc - joint_rotation


def yield_rotation(My_i: Num, My_j: Num, lc: Num, EI: Num) -> Num:
    """θy of end i, Eq 15A.3 multiplied out. My_j is positive in double curvature, and EI is the uncracked one."""
    return (My_i - My_j / 2) * lc / (3 * EI)


def wall_yield_rotation(My: Num, ls: Num, EI: Num) -> Num:
    """Eq 15A.4."""
    return My * ls / (3 * EI)


def plastic_rotation(theta_k: Num, theta_y: Num) -> Num:
    """Eq 15A.2."""
    return theta_k - theta_y


def total_curvature(theta_p: Num, Lp: Num, phi_y: Num) -> Num:
    """Eq 15.2."""
    return theta_p / Lp + phi_y


def mean_EKO(shears: Sequence[Num], ratios: Sequence[Num]) -> Num:
    """Eq 15.1."""
    return total(*(V * ratio for V, ratio in zip(shears, ratios, strict=True))) / total(*shears)
