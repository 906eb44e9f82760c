"""Walls and their coupling beams.

`wall_detailing` is met by a declaration. Where the text leaves two readings, Kesit takes the safer; they are listed in
[Design](design.md#walls). The heights in Figure 7.12(c) are known second-hand, and μ = 1.0 of a roughened joint is
recalled.
"""

from kesit.core.i18n import N_
from kesit.core.verdicts import Clause

DESIGNED = Clause("walls_designed", "", N_("Design of all the walls"), "own")
FORCES = Clause("wall_forces", "", N_("Code compliance of the wall's forces"), "own")
MATERIALS = Clause("wall_materials", "TBDY 7.2.5.3", N_("Classes of the wall's concrete and steel"), "text")
IS_A_WALL = Clause("wall_length", "TBDY 7.6.1.2", N_("A wall is at least six times as long as it is thick"), "text")
THICKNESS = Clause("wall_thickness", "TBDY 7.6.1.2, 7.6.1.3", N_("Minimum thickness of a wall"), "text")
AXIAL = Clause("wall_axial_force", "TBDY 7.6.1.1", N_("Axial force of a wall, with earthquake"), "text")
END_ZONES = Clause("wall_end_zones", "TBDY 7.6.2", N_("Size of the wall's boundary elements"), "text")
END_STEEL = Clause("wall_end_steel", "TBDY 7.6.5.1", N_("Vertical bars of the boundary elements"), "text")
END_TIES = Clause("wall_end_ties", "TBDY 7.6.5.2", N_("Ties of the boundary elements"), "text")
WEB_STEEL = Clause("wall_web_steel", "TBDY 7.6.3", N_("Bars and cross-ties of the web"), "text")
BAR_ROOM = Clause("wall_bar_room", "TS 500 9.5", N_("Cover and clear spacing of the wall's bars"), "recalled")
BENDING = Clause("wall_bending", "TBDY 7.6.6.1", N_("Flexural strength of the wall"), "text")
STRONG_WALL = Clause("strong_wall", "TBDY 7.6.6.2", N_("Wall strength against that of its beams"), "text")
SHEAR = Clause("wall_shear", "TBDY (7.16), (7.17)", N_("Shear strength of the wall"), "text")
SHEAR_LIMIT = Clause("wall_shear_limit", "TBDY (7.18)", N_("Upper limit of the wall's shear"), "text")
WEAK_SHEAR = Clause("wall_weak_shear", "TS 500 8.1", N_("Out-of-plane shear"), "second_hand")
JOINTS = Clause("construction_joints", "TBDY (7.19)", N_("Shear friction at construction joints"), "text")
DETAILING = Clause(
    "wall_detailing", "TBDY 7.2.8, 7.6.4, 7.6.9", N_("Hooks, laps, roughened joints and openings of walls"), "text"
)
BASEMENT_WALLS = Clause("basement_walls", "TBDY 7.6.1", N_("Perimeter walls of basements"), "text")
DIAGONALS = Clause("coupling_diagonals", "TBDY 7.6.8.2", N_("Diagonal bars of coupling beams"), "text")
COUPLING_SHEAR = Clause("coupling_shear_limit", "TBDY (7.22)", N_("Upper limit of a coupling beam's shear"), "text")
