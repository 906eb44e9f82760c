"""TBDY 2018: the modal response spectrum method, 4.8 and annex 4B. DBYBHY 2007 has the same forms."""

from kesit.core.formula import Num, maximum

DAMPING = 0.05
ENOUGH_MASS = 0.95  # Eq 4.30
NOTABLE_MODE = 0.03  # Every mode with more of the mass is needed, 4.8.1.2.
REGULAR_SHARE, IRREGULAR_SHARE = 0.80, 0.90  # γE, 4.8.4.1
OTHER_DIRECTION = 0.3  # Eq 4.9


def correlation(Tm: Num, Tn: Num) -> Num:
    """ρmn, Eq 4B.5b."""
    b = Tm / Tn
    return 8 * DAMPING**2 * (1 + b) * b**1.5 / ((1 - b**2) ** 2 + 4 * DAMPING**2 * b * (1 + b) ** 2)


def scale_factor(gamma: Num, VtE: Num, Vtx: Num) -> Num:
    """βtE, Eq 4.31."""
    return maximum(gamma * VtE / Vtx, 1)
