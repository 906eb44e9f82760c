"""The probable moment Mp, after Aydemir, Zorbozan and Alacalı (İMO Teknik Dergi, 2009).

n = N/(b h fck) and m = Mr/(b h² fck). Each function gives Mp/Mr.
"""

from kesit.core.formula import Num, maximum, where

CONFINED_STRENGTH = 1.15
"""Of fck: Ersoy's, which the paper keeps."""
HARDENED_STEEL = 1.19
"""Of fyk."""
IN_PLACE_STRENGTH = 0.85
"""Of fck, for the paper's moment-curvature curves."""


def ersoy_by_ranges(n: Num, m: Num) -> Num:
    """Eq 10 with Table 3, for n up to 0.5."""
    middle = where(n <= 0.3, 0.52 * n - 0.59 * n**2 - 0.08, 0.62 * n - 0.34 * n**2 - 0.13)
    high = 1.16 + (0.10 * n + 0.24 * n**2 - 0.013) / m
    return where(n < 0.2, 1.15 + (0.58 * n**2 - 0.076 * n) / m, where(n < 0.34, 1.173 + middle / m, high))


def ersoy_fitted(n: Num, m: Num) -> Num:
    """Eq 11, for n from 0.25 to 0.5."""
    return 1.16 + (0.34 * n - 0.07) / m


def proposed_ratio(n: Num, m: Num) -> Num:
    """Eq 12 with Table 4, for n up to 0.5."""
    return 1.4 + where(n < 0.25, 0, maximum(0.34 * n - 0.24 * m - 0.07, 0)) / m
