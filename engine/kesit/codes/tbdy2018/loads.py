"""TBDY 2018: the spectrum, the equivalent lateral load, drift and second-order checks. In kN, m, s and g."""

from typing import Literal

import numpy as np

from kesit.core.formula import Num, banded, guarded, interpolated, maximum, where
from kesit.core.i18n import N_

Site = Literal["ZA", "ZB", "ZC", "ZD", "ZE"]
TL = 6.0  # s, 2.3.4
COLUMN_STIFFNESS, BEAM_STIFFNESS = 0.70, 0.35  # Table 4.2
WALL_STIFFNESS = 0.50  # Table 4.2, on the bending and the shear of a wall that is modelled as a bar
PERIOD_CAP = 1.4  # on TpA, 4.7.3.2
CH = 0.5  # for concrete, Eq 4.36

_SS = (0.25, 0.50, 0.75, 1.00, 1.25, 1.50)
_FS = {
    "ZA": (0.8,) * 6,
    "ZB": (0.9,) * 6,
    "ZC": (1.3, 1.3, 1.2, 1.2, 1.2, 1.2),
    "ZD": (1.6, 1.4, 1.2, 1.1, 1.0, 1.0),
    "ZE": (2.4, 1.7, 1.3, 1.1, 0.9, 0.8),
}
_S1 = (0.10, 0.20, 0.30, 0.40, 0.50, 0.60)
_F1 = {
    "ZA": (0.8,) * 6,
    "ZB": (0.8,) * 6,
    "ZC": (1.5, 1.5, 1.5, 1.5, 1.5, 1.4),
    "ZD": (2.4, 2.2, 2.0, 1.9, 1.8, 1.7),
    "ZE": (4.2, 3.3, 2.8, 2.4, 2.2, 2.0),
}
# The greatest HN of BYS 8 to BYS 2, by DTS.
_HEIGHTS = {
    1: (7, 10.5, 17.5, 28, 42, 56, 70),
    2: (7, 10.5, 17.5, 28, 42, 56, 70),
    3: (10.5, 17.5, 28, 42, 56, 70, 91),
    4: (10.5, 17.5, 28, 42, 56, 91, 105),
}


def FS(site: Site, SS: Num) -> Num:
    """Site factor for short periods, 2.3."""
    return interpolated(N_("TBDY Table 2.1"), SS, _SS, _FS[site], key=site)


def F1(site: Site, S1: Num) -> Num:
    """Site factor for a period of 1 s, 2.3."""
    return interpolated(N_("TBDY Table 2.2"), S1, _S1, _F1[site], key=site)


def design_coefficients(site: Site, SS: Num, S1: Num) -> tuple[Num, Num]:
    """SDS and SD1, Eq 2.1."""
    return SS * FS(site, SS), S1 * F1(site, S1)


def corner_periods(SDS: Num, SD1: Num) -> tuple[Num, Num]:
    """TA and TB, Eq 2.3."""
    return 0.2 * SD1 / SDS, SD1 / SDS


def Sae(T: Num, SDS: Num, SD1: Num, corners: tuple[Num, Num] | None = None) -> Num:
    """Elastic spectral acceleration in g, Eq 2.2. `corners` are TA and TB, if a sheet has named them."""
    TA, TB = corners or corner_periods(SDS, SD1)
    beyond = where(T <= TL, SD1 / guarded(T, TB), SD1 * TL / guarded(T, TL) ** 2)
    return where(T <= TA, (0.4 + 0.6 * T / TA) * SDS, where(T <= TB, SDS, beyond))


def Ra(T: Num, R: Num, D: Num, importance: Num, TB: Num) -> Num:
    """Load reduction factor, Eq 4.1."""
    return where(T > TB, R / importance, D + (R / importance - D) * T / TB)


def design_class(SDS: Num, suffix: str = "") -> Num:
    """DTS, Table 3.2. It is a number, unless it is asked for with the suffix that BKS 1 has."""
    classes = [f"{number}{suffix}" if suffix else number for number in (4, 3, 2, 1)]
    return banded(N_("TBDY Table 3.2"), SDS, (0.33, 0.50, 0.75), classes)


def height_class(HN: Num, DTS: int) -> Num:
    """BYS, Table 3.3."""
    return banded(N_("TBDY Table 3.3"), HN, _HEIGHTS[DTS], range(8, 0, -1), includes_high=True, key=f"DTS {DTS}")


def greatest_height(DTS: int, regular: bool) -> float:
    """For the equivalent lateral load, Table 4.4. `regular`: a torsion ratio up to 2.0 and no soft storey."""
    least_class = (4 if DTS <= 2 else 5) + (not regular)
    return _HEIGHTS[DTS][8 - least_class]


def TpA(Ct: Num, HN: Num) -> Num:
    """Empirical period, Eq 4.27."""
    return Ct * HN**0.75


def least_base_shear(W: Num, importance: Num, SDS: Num) -> Num:
    """Eq 4.19, with W = mt g."""
    return 0.04 * W * importance * SDS


def top_force(storeys: Num, Vt: Num) -> Num:
    """ΔFN, Eq 4.22."""
    return 0.0075 * storeys * Vt


def storey_force(Vt: Num, top: Num, wH: Num, sum_wH: Num) -> Num:
    """Eq 4.23."""
    return (Vt - top) * wH / sum_wH


def rayleigh_period(sum_md2: Num, sum_Fd: Num) -> Num:
    """Eq 4.26."""
    return 2 * np.pi * (sum_md2 / sum_Fd) ** 0.5


def eccentricity_factor(eta: Num) -> Num:
    """Dbi, Eq 4.29."""
    return maximum(eta / 1.2, 1) ** 2


def effective_drift(drift: Num, R: Num, importance: Num) -> Num:
    """δ, Eq 4.33."""
    return R / importance * drift


def drift_limit(flexible_joints: bool) -> float:
    """On λ δ/h in concrete buildings, Eq 4.34."""
    return 0.016 if flexible_joints else 0.008


def theta(mean_drift: Num, weight_above: Num, shear: Num, height: Num) -> Num:
    """Second-order indicator, Eq 4.35."""
    return mean_drift * weight_above / (shear * height)


def theta_limit(R: Num, D: Num) -> Num:
    """Eq 4.36."""
    return 0.12 * D / (CH * R)


def second_order_factor(theta_max: Num, R: Num, D: Num) -> Num:
    """βII, Eq 4.37."""
    return maximum(0.88 + CH * R * theta_max / D, 1)
