"""TBDY 2018. Stresses in MPa."""

from typing import NamedTuple

NAME = "TBDY 2018"


class Hardening(NamedTuple):
    eps_sh: float
    eps_su: float
    strength_ratio: float


def steel_hardening(fyk: float) -> Hardening:
    """The row of Table 5A.1 nearest to fyk, with the least fsu/fsy that it allows."""
    return Hardening(0.011, 0.12, 1.20) if fyk < 320 else Hardening(0.008, 0.08, 1.15)
