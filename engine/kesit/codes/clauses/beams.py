"""Beams under TS 500 and TBDY 2018.

Beams of limited ductility keep 7.4.1 to 7.4.3 (7.8.1 to 7.8.3). Vc is zero in an end zone if the earthquake gives
over half of either the analysis shear or Ve, which is the safer reading of 7.4.5.3. `beam_deflection` is met by the
depth, or by a declaration. Kesit sets the bars' lengths, hooks, laps and hanger ties itself, so they are not checks.
"""

from kesit.core.i18n import N_
from kesit.core.verdicts import Clause

SECTION = Clause("beam_section", "", N_("Beam section: upright rectangle or T, with a steel grade"), "own")
BENDING = Clause("beam_bending", "TS 500 7.1", N_("Bending of beams, all along the span"), "second_hand")
FLANGE = Clause("beam_flange", "TS 500 6.3.6", N_("Effective width of a beam's flange"), "recalled")
SIDEWAYS = Clause("beam_sideways", "", N_("Weak-axis bending does not crack the beam"), "own")
AXIAL = Clause("beam_axial", "TBDY 7.4.1.2, TS 500 (7.2)", N_("A beam's axial force is at most 0.10 Ac fck"), "text")
DEEP = Clause("deep_beam", "TS 500 7.3", N_("Deep beam limit"), "recalled")
DEFLECTION = Clause("beam_deflection", "TS 500 13.2", N_("Depth of a beam, for deflection"), "recalled")
SIZE = Clause("beam_size", "TBDY 7.4.1.1", N_("Width and depth of a frame beam"), "text")
SHORT_SIDE_BARS = Clause("short_beam_side_bars", "TBDY 7.4.1.1(c)", N_("Side bars of a short beam"), "text")
SIDE_BARS = Clause("beam_side_bars", "TS 500 7.3, 8.2", N_("Side bars, for depth or for torsion"), "recalled")
LEAST_STEEL = Clause("beam_least_steel", "TBDY (7.8), TS 500 (7.3)", N_("Minimum tension steel of a beam"), "text")
MOST_STEEL = Clause("beam_most_steel", "TS 500 (7.4), (7.5)", N_("Maximum tension steel of a beam"), "second_hand")
BARS = Clause("beam_bars", "TBDY 7.4.2.2", N_("Size and number of a beam's bars"), "text")
BOTTOM_STEEL = Clause("beam_bottom_steel", "TBDY 7.4.2.3", N_("Bottom steel at a beam's supports"), "text")
CONTINUOUS_TOP = Clause(
    "beam_continuous_top", "TBDY 7.4.3.1(a)", N_("A quarter of the top steel is continuous"), "text"
)
CONTINUOUS_BOTTOM = Clause(
    "beam_continuous_bottom", "TS 500 7.3", N_("A third of the span's steel reaches the supports"), "recalled"
)
FIT = Clause("beam_bar_fit", "TS 500 9.5", N_("Cover and clear spacing of a beam's bars"), "recalled")
ANCHORAGE = Clause("beam_anchorage", "TBDY 7.4.3.1(b)", N_("Anchorage of a beam's bars at its end"), "text")
SHEAR = Clause("beam_shear", "TS 500 8.1", N_("Shear, web crushing and minimum ties of beams"), "second_hand")
CAPACITY_SHEAR = Clause("beam_capacity_shear", "TBDY 7.4.5", N_("Capacity shear of beams"), "text")
AMPLIFIED_SHEAR = Clause("beam_amplified_shear", "TBDY 7.8.5", N_("Shear of beams, with overstrength D"), "text")
END_ZONES = Clause("beam_end_zones", "TBDY 7.4.4, 7.8.4", N_("Ties in the end zones of beams"), "text")
TORSION = Clause("beam_torsion", "TS 500 8.2", N_("Torsion of beams"), "recalled")
GRADE = Clause("grade_beam", "TBDY 16.8", N_("Minimum size, bars and ties of a grade beam"), "recalled")
