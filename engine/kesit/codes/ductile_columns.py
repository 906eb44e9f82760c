"""High-ductility columns: what TBDY 2018 (7.3) and DBYBHY 2007 share, and the form of what each states itself.

Lengths in mm, forces in N, stresses in MPa.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from kesit.core.formula import Num, maximum, minimum, where

LEAST_TIE = 8.0
LEAST_TIE_SPACING = 50.0
STRONG_COLUMN = 1.2
EXEMPT_AXIAL_SHARE = 0.1
"""A joint is exempt from the strong-column rule if Nd/(Ac fck) is no more than this in both its columns."""
HARDENING = 1.4
"""Mp over Mr."""


@dataclass(frozen=True)
class Edition:
    name: str
    least_fck: float
    least_side: float
    least_diameter: float
    least_area: float | None
    axial_share: float
    """The greatest Ndm/(Ac fck)."""
    least_fyk: float | None
    greatest_fyk: float
    least_bar_area: float | None
    end_zone_length: Callable[[Num, Num], Num]
    """Of the larger side and the clear height."""
    end_zone_spacing: Callable[[Num, Num], Num]
    """Of the smaller side and the smallest bar."""
    greatest_shear: Callable[[Num, Num, Num], Num]
    """Of Aw, fck and fcd."""
    gravity_with_earthquake: Callable[[float], tuple[tuple[float, float], ...]]
    """Factors on G and Q, given SDS."""
    signs_apart: bool
    """Whether the 30 % rule combines each internal force alone, so that their signs are independent."""
    capped_by_overstrength: bool
    clauses: Mapping[str, str]

    def clause(self, subject: str) -> str:
        return f"{self.name.split()[0]} {self.clauses[subject]}" if subject in self.clauses else self.name


def middle_zone_spacing(smaller_side: Num) -> Num:
    return minimum(smaller_side / 2, 200)


def spiral_pitch(core_diameter: Num) -> Num:
    return minimum(core_diameter / 5, 80)


def greatest_leg_gap(tie_diameter: Num) -> Num:
    return 25 * tie_diameter


def _low_axial_relief(Nd: Num, Ac: Num, fck: Num) -> Num:
    return where(Nd > 0.2 * Ac * fck, 1, 2 / 3)


def tie_ratio(Nd: Num, Ac: Num, Ack: Num, fck: Num, fywk: Num) -> Num:
    """The least Ash/(s bk) in an end zone."""
    return _low_axial_relief(Nd, Ac, fck) * maximum(0.3 * (Ac / Ack - 1), 0.075) * fck / fywk


def spiral_ratio(Nd: Num, Ac: Num, Ack: Num, fck: Num, fywk: Num) -> Num:
    """The least volumetric ratio in the end zone of a circular column."""
    return _low_axial_relief(Nd, Ac, fck) * maximum(0.45 * (Ac / Ack - 1), 0.12) * fck / fywk


def end_zone_concrete_share(Vc: Num, Nd: Num, Ac: Num, fck: Num) -> Num:
    """Where the earthquake causes over half of the shear."""
    return where(Nd <= 0.05 * Ac * fck, 0, Vc)


def column_share(beam_moments: Num, this_moment: Num, other_moment: Num) -> Num:
    """A column's part of the beams' probable moments, in proportion to the columns' analysis moments."""
    return beam_moments * this_moment / (this_moment + other_moment)


def capacity_shear(top_moment: Num, bottom_moment: Num, clear_height: Num) -> Num:
    return (top_moment + bottom_moment) / clear_height
