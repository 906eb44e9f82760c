"""Columns of high and of limited ductility.

`infills` and `detailing` are met by a declaration in the design's settings. In both codes, Ack is taken to the outside
of the ties, and the lap length lb is TS 500's, as recalled.
"""

from typing import NamedTuple

from kesit.core.i18n import N_
from kesit.core.verdicts import Clause


class ColumnClauses(NamedTuple):
    """One earthquake code's. A field's name is its clause's key under TBDY."""

    earthquake_directions: Clause
    vertical_effect: Clause
    limited_ductility: Clause
    concrete_class: Clause
    steel_class: Clause
    detailing: Clause
    column_size: Clause
    seismic_axial: Clause
    column_bars: Clause
    lap_ratio: Clause
    lap_length: Clause
    lap_ties: Clause
    end_zone_ties: Clause
    confinement: Clause
    middle_ties: Clause
    strong_column: Clause
    storey_relief: Clause
    capacity_shear: Clause
    shear_cap: Clause
    probable_moment: Clause
    short_column: Clause
    infills: Clause
    not_a_wall: Clause
    wall_axial: Clause


# The title, and the number in TBDY 2018 and in DBYBHY 2007
_RULES = {
    "earthquake_directions": (N_("The earthquake acts along X and Y, by the 30 % rule"), "4.4.2.1", "2.7.5"),
    "vertical_effect": (N_("Vertical earthquake in the combinations"), "4.4.4", ""),
    "limited_ductility": (N_("Rules for columns of limited ductility"), "7.7", "3.7"),
    "concrete_class": (N_("Class of the concrete"), "7.2.5.3(a)", "3.2.5.1"),
    "steel_class": (N_("Class of the steel"), "7.2.5.3(b)", "3.2.5.3"),
    "detailing": (N_("Hooks, anchorage and the place of splices"), "7.2.5–7.2.8, 7.3.3", "3.2.5–3.2.8, 3.3.3"),
    "column_size": (N_("Minimum size of a column"), "7.3.1.1", "3.3.1.1"),
    "seismic_axial": (N_("Axial force with earthquake"), "7.3.1.2", "3.3.1.2"),
    "column_bars": (N_("Ratio, size and number of the bars"), "7.3.2.1", "3.3.2.1"),
    "lap_ratio": (N_("Steel ratio at the laps"), "7.3.2.2", "3.3.2.2"),
    "lap_length": (N_("Length available for the lap splice"), "7.3.3.1", "3.3.3"),
    "lap_ties": (N_("Tie spacing along the laps"), "7.3.3.1", "3.3.3"),
    "end_zone_ties": (N_("Size, spacing and legs of the ties in the end zones"), "7.3.4.1(a)", "3.3.4.1"),
    "confinement": (N_("Confining ties"), "(7.1), (7.2)", "(3.1), (3.2)"),
    "middle_ties": (N_("Tie spacing in the middle"), "7.3.4.2", "3.3.4.2"),
    "strong_column": (N_("Strong column, weak beam"), "(7.3)", "(3.3)"),
    "storey_relief": (N_("Weak joints allowed by the storey's ratio of 0.70"), "7.3.6", "3.3.6"),
    "capacity_shear": (N_("Capacity shear"), "(7.7)", "(3.7)"),
    "shear_cap": (N_("The overstrength factor that limits Ve"), "7.3.7.1", ""),
    "probable_moment": (N_("Mp is at least 1.4 Mr"), "7.3.7.3", "3.3.7.3"),
    "short_column": (N_("A short column has end-zone ties throughout"), "7.3.8", "3.3.8"),
    "infills": (N_("Short columns made by infill walls"), "7.3.8", "3.3.8"),
    "not_a_wall": (N_("The member is a column, not a wall"), "7.6.1.2", "3.6.1.1"),
    "wall_axial": (N_("Axial force of a wall, with earthquake"), "7.6.1.1", ""),
}

TBDY = ColumnClauses(**{key: Clause(key, f"TBDY {at}", title, "text") for key, (title, at, _old) in _RULES.items()})
TBDY_LIMITED = TBDY._replace(
    end_zone_ties=Clause("end_zone_ties_limited", "TBDY 7.7.4.1", _RULES["end_zone_ties"][0], "text"),
    confinement=Clause("confinement_limited", "TBDY 7.7.4.1", _RULES["confinement"][0], "text"),
    capacity_shear=Clause("shear_limited", "TBDY 7.7.5", N_("Shear with overstrength D"), "text"),
)
# DBYBHY never asks for the three that it lacks.
DBYBHY = TBDY._replace(
    **{key: Clause(f"{key}_2007", f"DBYBHY {at}", title, "recalled") for key, (title, _new, at) in _RULES.items() if at}
)
