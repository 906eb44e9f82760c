"""High-ductility columns: what TBDY 2018 (7.3) and DBYBHY 2007 share, and the form of what each states itself.

Lengths in mm, forces in N, stresses in MPa.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from kesit.codes.clauses.columns_ductile import ColumnClauses
from kesit.core.formula import Num, maximum, minimum, where

LEAST_TIE = 8.0
LEAST_TIE_SPACING = 50.0
GREATEST_LAPPED_STEEL = 0.06
STEEPEST_CRANK = 1 / 6
"""Of a bar in a joint, from the vertical; TBDY 7.3.3.2."""
LEAST_FYK = 420.0
"""Of the bars. Weaker steel is plain."""
STRONG_COLUMN = 1.2
EXEMPT_AXIAL_SHARE = 0.1
"""A joint is exempt from the strong-column rule if Nd/(Ac fck) is no more than this in both its columns."""
HARDENING = 1.4
"""Mp over Mr."""
LIMITED_CONFINEMENT = 0.5
"""The share of Eqs 7.1 and 7.2 that limited ductility needs, TBDY 7.7.4.1."""
LEAST_STOREY_RATIO = 0.70
"""Of the shear in a storey's strong columns, TBDY Eq 7.4."""


@dataclass(frozen=True)
class Edition:
    name: str
    least_fck: float
    greatest_fck: float | None
    least_side: float
    least_diameter: float
    least_area: float | None
    axial_share: float
    """The greatest Ndm/(Ac fck)."""
    wall_ratio: float
    """A section whose leg is this many times as long as it is thick is a wall."""
    wall_axial_share: float | None
    least_tie_fyk: float | None
    greatest_fyk: float
    greatest_hardening: float | None
    """Of fsu over fyk."""
    lap_share: float
    """The longest lb that can be lapped, over the clear height."""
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
    has_vertical_effect: bool
    rules: ColumnClauses
    clauses: Mapping[str, str]
    """The numbers that a sheet prints beside its steps."""
    high: "Edition | None" = None
    """If these are the rules for limited ductility: the same code's for high ductility."""

    def is_wall(self, leg_ratio: float) -> bool:
        return leg_ratio >= self.wall_ratio - 1e-9

    def clause(self, subject: str) -> str:
        return f"{self.name.split()[0]} {self.clauses[subject]}" if subject in self.clauses else self.name


def middle_zone_spacing(smaller_side: Num) -> Num:
    return minimum(smaller_side / 2, 200)


def lap_spacing(smaller_side: Num) -> Num:
    return minimum(smaller_side / 3, 150)


def end_anchorage(lb: Num, bar: Num) -> Num:
    """Of a bar that ends at a roof, or where the section changes too much for a crank; TBDY 7.3.3.2."""
    return maximum(1.5 * lb, 40 * bar)


def cantilever_end_zone(larger_side: Num) -> Num:
    return 2 * larger_side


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
