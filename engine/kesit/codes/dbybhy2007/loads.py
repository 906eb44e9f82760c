"""DBYBHY 2007: the spectrum, the equivalent lateral load and its limits. In kN, m, s and g.

The storey forces, the Rayleigh period, the eccentricity factor and θ have the forms that TBDY 2018 kept.
"""

import math
from typing import Literal

from kesit.core.formula import Num, clamp, guarded, where

Soil = Literal["Z1", "Z2", "Z3", "Z4"]
CORNER_PERIODS = {"Z1": (0.10, 0.30), "Z2": (0.15, 0.40), "Z3": (0.15, 0.60), "Z4": (0.20, 0.90)}
"""TA and TB."""
ZONE_ACCELERATIONS = {1: 0.40, 2: 0.30, 3: 0.20, 4: 0.10}
BEAM_STIFFNESS = 0.40
DRIFT_LIMIT = 0.02
THETA_LIMIT = 0.12
ENOUGH_MASS = 0.90  # In the modes, 2.8.3.1
BASEMENT_RA = 1.5  # For a rigid basement's own masses, 2.7.2.4


def S(T: Num, TA: Num, TB: Num) -> Num:
    """Spectrum coefficient, Eq 2.2."""
    return where(T <= TA, 1 + 1.5 * T / TA, where(T <= TB, 2.5, 2.5 * (TB / guarded(T, TB)) ** 0.8))


def A(T: Num, A0: Num, importance: Num, TA: Num, TB: Num) -> Num:
    """Spectral acceleration in g, Eq 2.1."""
    return A0 * importance * S(T, TA, TB)


def Ra(T: Num, R: Num, TA: Num) -> Num:
    """Load reduction factor."""
    return where(T <= TA, 1.5 + (R - 1.5) * T / TA, R)


def least_base_shear(W: Num, A0: Num, importance: Num) -> Num:
    """Eq 2.4."""
    return 0.10 * A0 * importance * W


def greatest_period(storeys: int) -> float:
    return 0.1 * storeys if storeys > 13 else math.inf


def greatest_height(A0: float, torsion_ratio: float, soft_storey: bool) -> float:
    """For the equivalent lateral load; zero if it may not be used at all."""
    if ZONE_ACCELERATIONS[3] >= A0:
        return 40.0
    return 0.0 if torsion_ratio > 2.0 else 25.0 if soft_storey else 40.0


def effective_drift(drift: Num, R: Num) -> Num:
    return R * drift


def column_stiffness(axial_ratio: Num) -> Num:
    """The cracked share of EI, for ND/(Ac fcm) under the gravity loads that match the seismic mass."""
    return 0.40 + 0.40 * (clamp(axial_ratio, 0.10, 0.40) - 0.10) / 0.30
