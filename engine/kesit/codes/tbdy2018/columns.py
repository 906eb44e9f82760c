"""TBDY 2018, 4.4, 7.3 and 7.7: columns of high and of limited ductility."""

from dataclasses import replace

from kesit.codes import tbdy2018
from kesit.codes.clauses.columns_ductile import TBDY, TBDY_LIMITED
from kesit.codes.ductile_columns import Edition
from kesit.core.formula import Num, maximum, minimum, sqrt

LEAST_OVERSTRENGTH = 2.0
"""The least D of a cast-in-place concrete system in Table 4.1."""


def end_zone_length(larger_side: Num, clear_height: Num) -> Num:
    """7.3.4.1."""
    return maximum(clear_height / 6, 1.5 * larger_side, 500)


def end_zone_spacing(smaller_side: Num, smallest_bar: Num) -> Num:
    """7.3.4.1."""
    return minimum(smaller_side / 3, 150, 6 * smallest_bar)


def limited_end_zone_spacing(smaller_side: Num, smallest_bar: Num) -> Num:
    """7.7.4.1."""
    return minimum(smaller_side / 3, 150, 8 * smallest_bar)


def greatest_shear(Aw: Num, fck: Num, fcd: Num) -> Num:
    """Eq 7.7."""
    return 0.85 * Aw * sqrt(fck)


def gravity_with_earthquake(SDS: float) -> tuple[tuple[float, float], ...]:
    """Eqs 4.11 and 4.12, with the vertical effect 0.3 EZ = 0.2 SDS G of Eq 4.10."""
    return (1 + 0.2 * SDS, 1.0), (0.9 - 0.2 * SDS, 0.0)


EDITION = Edition(
    name=tbdy2018.NAME,
    least_fck=25,
    greatest_fck=80,
    least_side=300,
    least_diameter=350,
    least_area=None,
    axial_share=0.40,
    wall_ratio=6,
    wall_axial_share=0.35,
    least_tie_fyk=420,
    greatest_fyk=500,
    greatest_hardening=1.35,
    lap_share=1 / 3,  # 7.3.3.1, read so that the whole lap lies in the middle third
    least_bar_area=None,
    end_zone_length=end_zone_length,
    end_zone_spacing=end_zone_spacing,
    greatest_shear=greatest_shear,
    gravity_with_earthquake=gravity_with_earthquake,
    signs_apart=False,
    capped_by_overstrength=True,
    has_vertical_effect=True,
    rules=TBDY,
    clauses={
        "end_zone": "7.3.4.1",
        "ties": "(7.1)",
        "spiral": "(7.2)",
        "capacity_shear": "(7.5)",
        "shear": "(7.7)",
        "no_concrete_shear": "7.3.7.6",
    },
)
LIMITED = replace(
    EDITION,
    high=EDITION,
    end_zone_spacing=limited_end_zone_spacing,
    rules=TBDY_LIMITED,
    clauses={
        **dict.fromkeys(("end_zone", "ties", "spiral"), "7.7.4.1"),
        "capacity_shear": "7.7.5.1",
        "shear": "7.7.5.2",
        "no_concrete_shear": "7.7.5.3",
    },
)
