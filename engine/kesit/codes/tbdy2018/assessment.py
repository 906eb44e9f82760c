"""TBDY 2018, chapters 5 and 15 and annex 5B: existing buildings by pushover. One unit of length throughout; MPa."""

from typing import NamedTuple

from kesit.core.formula import Num, clamp, maximum, minimum, sqrt, where

KNOWLEDGE_FACTORS = {"limited": 0.75, "comprehensive": 1.0}  # Table 15.1
SH_CONCRETE_STRAIN, SH_STEEL_STRAIN = 0.0025, 0.0075  # Eq 5.8a
KH_SHARE = 0.75  # Of the GÖ limits, Eq 5.7
PLAIN_BAR_FACTOR = 1.5  # On the demands of steel strain and plastic rotation, 15.7.1
OPEN_HOOK_SHARE = 0.3  # Of ties with 90° hooks, 15.7.1
LEAST_MODAL_MASS = 0.70  # 5.6.2.2
TORSION_LIMIT = 1.4  # ηb stays under it, 5.6.2.2; DBYBHY's is the same
LEAST_HEIGHT_CLASS = 5  # 5.5.2.1
NEAR_FAULT_DISTANCE = 15.0  # km, 5B.3.6
LIMITED_KNOWLEDGE_CLASS = 3  # The only BKS that may be assessed on limited knowledge, 15.2.2.1
MOST_WALL_RATIO = 0.5  # lw/Hw of a wall that is modelled as a bar, 4.5.3.8
EARTHQUAKE_LEVELS = "DD-3", "DD-2", "DD-1"
NORMAL_TARGETS = {"DD-2": "KH"}  # Table 3.4(c)
ADVANCED_TARGETS = {"DD-3": "SH", "DD-1": "KH"}  # The same, for DTS 1a and 2a


class StoreyLimits(NamedTuple):
    """The shares that the three performance levels allow in any storey: of its beams, and of its columns' shear."""

    significant_beams: float
    advanced_beams: float
    collapsed_beams: float
    advanced_columns: float
    advanced_top_columns: float
    columns_at_both_ends: float


STOREY_LIMITS = StoreyLimits(0.20, 0.35, 0.20, 0.20, 0.40, 0.30)  # 15.8


def earthquake_level(SS: float, design_SS: float) -> str:
    """Of an earthquake, by its map value beside that of DD-2. An existing building has no target under DD-4."""
    return "DD-2" if design_SS == SS else "DD-1" if design_SS < SS else "DD-3"


def vertical_share(SDS: Num) -> Num:
    """0.3 EZ over the dead load, Eqs 5.1 and 4.10."""
    return 0.2 * SDS


def greatest_shear(bw: Num, d: Num, fcm: Num) -> Num:
    """Eq 7.10, which 15.5.2.2 applies to beams, columns and walls alike; in N, from mm."""
    return 0.85 * bw * d * sqrt(fcm)


def loses_Vc(V: float, gravity_V: float, axial_ratio: float) -> bool:
    """Whether a new member's end zone would take Vc = 0, 7.3.7.6 and 7.4.5.3. `axial_ratio` is N/(Ac fc)."""
    return V - gravity_V > V / 2 and axial_ratio <= 0.05


def Lp(h: Num) -> Num:
    """Length of the plastic hinge, 5.3.1.2."""
    return 0.5 * h


def theta_y(phi_y: Num, Ls: Num, h: Num, db: Num, fye: Num, fce: Num, eta: Num = 1.0) -> Num:
    """Yield rotation, Eq 5.3; eta is 0.5 for a wall."""
    return phi_y * Ls / 3 + 0.0015 * eta * (1 + 1.5 * h / Ls) + phi_y * db * fye / (8 * sqrt(fce))


def EIe(My: Num, Ls: Num, yield_rotation: Num) -> Num:
    """Effective stiffness of a member with plastic hinges, Eq 5.2."""
    return My * Ls / (3 * yield_rotation)


def alpha_se(squared_gaps: Num, bo: Num, ho: Num, s: Num) -> Num:
    """Effectiveness of rectangular ties, Eq 5.4d; no factor is taken below zero."""
    return maximum(1 - squared_gaps / (6 * bo * ho), 0) * maximum(1 - s / (2 * bo), 0) * maximum(1 - s / (2 * ho), 0)


def alpha_se_circular(D: Num, s: Num, spiral: bool) -> Num:
    """Eq 5.4e."""
    return maximum(1 - s / (2 * D), 0) ** (1 if spiral else 2)


def omega_we(effectiveness: Num, least_tie_ratio: Num, fywe: Num, fce: Num) -> Num:
    """Mechanical ratio of the effective ties, Eq 5.4c."""
    return effectiveness * least_tie_ratio * fywe / fce


def GO_concrete_strain(omega: Num, circular: bool) -> Num:
    """Eqs 5.4a and 5.4b."""
    return minimum(0.0035 + (0.07 if circular else 0.04) * sqrt(omega), 0.018)


def GO_steel_strain(eps_su: Num) -> Num:
    """Eq 5.5."""
    return 0.4 * eps_su


def GO_rotation(phi_u: Num, phi_y: Num, hinge_length: Num, Ls: Num, db: Num) -> Num:
    """Plastic rotation, Eq 5.6, with Ls no less than Lp (15.7.1)."""
    lever = 1 - 0.5 * hinge_length / maximum(Ls, hinge_length)
    return 2 * (maximum(phi_u - phi_y, 0) * hinge_length * lever + 4.5 * phi_u * db) / 3


def shear_reduction(shear_ratio: Num) -> Num:
    """The factor on the limits for Ve/(bw d fctm), 15.7.1."""
    return clamp(1 - 0.5 * (shear_ratio - 0.65) / 0.65, 0.5, 1)


def CR(Ry: Num, T: Num, TB: Num) -> Num:
    """Inelastic over elastic spectral displacement, Eq 5B.17."""
    return where(T > TB, 1, maximum((1 + (Ry - 1) * TB / T) / Ry, 1))
