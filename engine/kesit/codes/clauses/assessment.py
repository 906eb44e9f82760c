"""Existing buildings by pushover, TBDY 2018.

The code asks for a model in space, pushed in both senses of both directions. One push can show that a building fails,
but not that it passes, so `four_pushes` stays open, and for a plane frame `model_in_space` and `pushover_torsion` too.
A setting that the code bars, or a building for which it bars the method, leaves its clause not checked. fctm in
15.7.1.4 is recalled as 0.35 √fcm.
"""

from typing import NamedTuple

from kesit.core.i18n import N_
from kesit.core.verdicts import Clause


class SharedClauses(NamedTuple):
    """Those that both codes have."""

    level: Clause
    target: Clause
    shear: Clause
    use: Clause
    knowledge: Clause
    survey: Clause
    undamaged: Clause
    laps: Clause
    joints: Clause
    short_columns: Clause
    soil: Clause
    in_space: Clause
    four_pushes: Clause
    gravity: Clause
    stiffness: Clause
    hinges: Clause
    own_hinges: Clause
    hinge_length: Clause
    axial_force: Clause
    span_hinges: Clause
    limits: Clause
    pattern: Clause
    height: Clause
    modal_mass: Clause
    torsion: Clause


def _tbdy(key: str, number: str, title: str) -> Clause:
    return Clause(key, f"TBDY {number}", title, "text")


TBDY = SharedClauses(
    level=_tbdy("performance_level", "15.8", N_("Performance level")),
    target=_tbdy("performance_target", "15.8.1", N_("The code's target for the building's use")),
    shear=_tbdy("brittle_members", "15.5.2.2, (7.10)", N_("Members that are brittle in shear")),
    use=_tbdy("assessed_use", "3.1.1", N_("Use of the building")),
    knowledge=_tbdy("knowledge_level", "15.2.2, 15.2.12", N_("The knowledge level suits the use")),
    survey=_tbdy("survey", "15.2.4, 15.2.5", N_("Sizes, bars and strengths come from a survey")),
    undamaged=_tbdy("undamaged", "15.1.5, 15.1.6", N_("No earthquake damage or listed status")),
    laps=_tbdy("existing_laps", "15.4.13", N_("Laps and anchorage")),
    joints=_tbdy("existing_joints", "15.5.2.5", N_("Shear in the joints")),
    short_columns=_tbdy("existing_short_columns", "15.4.8", N_("Short columns have their free length")),
    soil=_tbdy("soil_deformation", "15.4.14", N_("Deformation of the soil")),
    in_space=_tbdy("model_in_space", "5.4.1.1, 15.4.6", N_("A three-dimensional model")),
    four_pushes=_tbdy("four_pushes", "15.4.4, 5.2.2.3", N_("Both senses of both directions")),
    gravity=_tbdy("pushover_gravity", "15.4.3, (5.1)", N_("G + nQ in the gravity loads and the mass")),
    stiffness=_tbdy("pushover_stiffness", "15.4.11, 5.4.5", N_("Stiffness of cracked sections")),
    hinges=_tbdy("members_yield", "5.4.2.1", N_("Every member can yield")),
    own_hinges=_tbdy("own_hinges", "5.3.1, 15.7.1", N_("User-defined hinges")),
    hinge_length=_tbdy("hinge_length", "5.3.1.2", N_("Hinge length")),
    axial_force=_tbdy("hinge_axial_force", "15.4.9, 5.8.1.2", N_("P–M interaction in hinges")),
    span_hinges=_tbdy("span_hinges", "5.4.2.3", N_("Hinges within loaded spans")),
    limits=_tbdy("damage_limits", "15.7.1", N_("Damage limits")),
    pattern=_tbdy("push_pattern", "5.6.3", N_("The push follows the first mode, measured at the roof")),
    height=_tbdy("pushover_height", "5.5.2.1", N_("Height limit of the single-mode pushover")),
    modal_mass=_tbdy("pushover_modal_mass", "5.6.2.2(b)", N_("The first mode has 70 % of the mass")),
    torsion=_tbdy("pushover_torsion", "5.6.2.2(a)", N_("Torsional irregularity factor under 1.4")),
)
CORES = _tbdy("survey_cores", "15.2.4.3, 15.2.5.3", N_("Cores for the knowledge level"))
OPENINGS = _tbdy("survey_openings", "15.2.4.2, 15.2.5.2", N_("Members inspected for the knowledge level"))
UNSEEN_BEAMS = _tbdy("unseen_beam_bars", "15.2.4.2, 15.2.5.2", N_("Bars of the beams that were not inspected"))
UNSEEN_COLUMNS = _tbdy("unseen_column_bars", "15.2.4.2", N_("Bars of the columns that were not inspected"))
HELD_LEGS = Clause("existing_tie_legs", "", N_("Tie legs that engage a bar"), "own")
VERTICAL = _tbdy("pushover_vertical", "(5.1), (4.10)", N_("0.3 EZ acts with the gravity loads"))
VERTICAL_MODES = _tbdy("pushover_vertical_modes", "4.4.3.1", N_("Members that need a vertical modal analysis"))
P_DELTA = _tbdy("pushover_p_delta", "5.4.1.4", N_("Second-order effects"))
WALLS_AS_BARS = _tbdy("walls_as_bars", "5.4.3.1, 4.5.3.8", N_("A wall is a line element only if lw/Hw is at most 1/2"))
TIES_ALONE = _tbdy("shear_on_ties_alone", "7.3.7.6, 7.4.5.3", N_("Shear without the concrete contribution"))
NEAR_FAULT = _tbdy("near_fault", "5B.3.6(a)", N_("No fault within 15 km"))
RISING_CURVE = _tbdy("rising_curve", "5B.3.6(b)", N_("Slope of the curve before the target"))
STRENGTHENED_ELASTIC = _tbdy(
    "strengthened_elastic", "5.2.2.2", N_("Elastic response of a strengthened building to gravity")
)
BASEMENT = _tbdy("assessed_basement", "3.3.1.1, 5.4.4", N_("The basement and its walls"))
HELD_ABOVE_BASE = _tbdy("held_above_base", "15.4.5", N_("No lateral support above the base"))
AXES = Clause("earthquake_axes", "TBDY 15.4.4", N_("Earthquake directions along the frames"), "own")
GRAVITY_CARRIED = Clause("gravity_carried", "", N_("Stability under gravity loads"), "own")
EVERY_VARIANT = Clause("every_variant", "", N_("Every variant of a study is pushed"), "own")
