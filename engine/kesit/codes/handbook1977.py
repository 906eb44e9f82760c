"""Ornarlı and Kınacı's working-stress handbook for columns and walls (İMO, 1977). Stresses in kg/cm², as printed."""

from typing import Literal, NamedTuple

from kesit.core.formula import Num
from kesit.core.i18n import N_

NAME = "Ornarlı & Kınacı, İMO 1977"
MODULAR_RATIO = 15.0
EARTHQUAKE_INCREASE = 1.33
UNCRACKED_TENSION = 0.25  # Of the greatest compression
AXIAL_ECCENTRICITY = 0.02  # e/d, below which the axial table applies
STOCKY_COLUMN_STEEL = 0.008  # The axial table's least ratio for any slenderness
WALL_WEB_STEEL = 0.002
WALL_END = 0.1  # Of the wall's length

Layout = Literal[
    "two_faces", "uniform_perimeter", "four_two_four", "four_each_face", "wall_dense_ends", "wall_end_steel"
]


class AxialStresses(NamedTuple):
    """σb* and σe* of a tied column in pure compression, and the last steel ratio of its column in the table."""

    concrete: float
    steel: float
    greatest_ratio: float = 0.06


AXIAL_TABLE = {
    "B160 BÇ I": AxialStresses(48, 880, 0.03),
    "B225 BÇ I": AxialStresses(72, 960),
    "B300 BÇ I": AxialStresses(96, 960),
    "B225 BÇ II": AxialStresses(72, 1360),
    "B300 BÇ II": AxialStresses(96, 1360),
    "B225 BÇ III": AxialStresses(72, 1480),
    "B300 BÇ III": AxialStresses(96, 1480),
    "B225 BÇ IV": AxialStresses(72, 1600),
    "B300 BÇ IV": AxialStresses(96, 1600),
}
AXIAL_RATIOS = (
    0.005, 0.0056, 0.0062, 0.0068, 0.0074, 0.008, 0.01, 0.012, 0.014, 0.016, 0.018, 0.02, 0.025, 0.03, 0.04, 0.05, 0.06,
)  # fmt: skip


class Grade(NamedTuple):
    """A pair of allowable stresses in bending. `today` names the catalogue's nearest concrete and steel."""

    label: str
    concrete: float
    steel: float
    axial: AxialStresses
    today: tuple[str, str]


# St III and St IV share their allowable stress in bending; in pure compression the weaker of the two is taken.
GRADES = (
    Grade(N_("B160, St I"), 70, 1400, AXIAL_TABLE["B160 BÇ I"], ("B160", "S220")),
    Grade(N_("B225, St I"), 90, 1400, AXIAL_TABLE["B225 BÇ I"], ("B225", "S220")),
    Grade(N_("B225, St III"), 90, 2000, AXIAL_TABLE["B225 BÇ III"], ("B225", "S420")),
    Grade(N_("B225, steel at 2200 kg/cm²"), 90, 2200, AXIAL_TABLE["B225 BÇ III"], ("B225", "S420")),
    Grade(N_("B225, ribbed steel"), 90, 2400, AXIAL_TABLE["B225 BÇ III"], ("B225", "S420")),
    Grade(N_("B300, St III"), 110, 2200, AXIAL_TABLE["B300 BÇ III"], ("B300", "S420")),
    Grade(N_("B300, ribbed steel"), 110, 2400, AXIAL_TABLE["B300 BÇ III"], ("B300", "S420")),
)

# The contents list names no layouts. The examples place them: tables 1 and 11, 18, 51, 58 and 63, and 64.
_GROUPS: tuple[tuple[Layout, tuple[float, ...]], ...] = (
    ("two_faces", (0.10, 0.14)),
    ("uniform_perimeter", (0.05, 0.08)),
    ("four_each_face", (0.05, 0.10)),
    ("four_two_four", (0.06, 0.08)),
    ("wall_dense_ends", (0.0,)),
    ("wall_end_steel", (0.0,)),
)
TABLES = tuple((layout, grade, cover) for layout, covers in _GROUPS for grade in GRADES for cover in covers)
"""The layout, the grade and p/d of tables 1 to 70."""


def axial_stress(concrete: Num, steel: Num, ratio: Num) -> Num:
    """The allowable N/(b d) of a tied column in pure compression, from σb* and σe*."""
    return concrete + ratio * steel


def core_eccentricity(area: Num, inertia: Num) -> Num:
    """e_c/d of a symmetric section, from its transformed area over b d and inertia over b d³."""
    return 2 * inertia / area


def cracking_eccentricity(core: Num) -> Num:
    """e_s, at which the tension reaches a quarter of the compression."""
    return 5 * core / 3
