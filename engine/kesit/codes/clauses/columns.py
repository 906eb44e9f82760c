"""Columns under TS 500, and what their design rests on.

`table_forces`, `left_out` and `live_load_arrangements` are met by a declaration in the design's settings. A design of
columns alone looks at arrangements only if there are several live cases, or if they weigh over three quarters of the
dead load, which is ACI 318's limit and not TS 500's. A frame's then need no declaration: Kesit bounds them itself.
"""

from kesit.core.i18n import N_
from kesit.core.verdicts import Clause

BENDING = Clause("column_bending", "TS 500 7.1, 6.3.10", N_("Bending with axial force"), "second_hand")
AXIAL_LIMIT = Clause("column_axial", "TS 500 (7.7)", N_("Nd is at most 0.9 fcd Ac"), "second_hand")
COVER = Clause("column_cover", "TS 500 7.4.1", N_("Clear cover, indoors"), "second_hand")
BAR_GAP = Clause("bar_gap", "TS 500 9.5.2", N_("Clear spacing of the bars"), "recalled")
HELD_BARS = Clause("held_bars", "TS 500 7.4.1", N_("Lateral support of the bars by ties"), "second_hand")
SHEAR = Clause("column_shear", "TS 500 8.1", N_("Design shear, web crushing and minimum ties"), "second_hand")
TORSION = Clause("column_torsion", "TS 500 8.2", N_("Negligible torsion"), "recalled")
TENSION = Clause("column_tension", "TS 500", N_("The column is not a tension member"), "recalled")
ARRANGEMENTS = Clause("live_load_arrangements", "TS 500 6.3.3", N_("Arrangements of the live load"), "recalled")
SECOND_ORDER = Clause("second_order_moments", "TS 500 7.6.2.3", N_("Second-order moments"), "second_hand")

DESIGNED = Clause("columns_designed", "", N_("Design of all the columns"), "own")
LEFT_OUT = Clause("left_out", "", N_("No member or load case is left out"), "own")
ALL_CASES = Clause("all_cases", "", N_("Forces for every column and case"), "own")
TABLE_FORCES = Clause("table_forces", "", N_("Imported forces comply with the code"), "own")
SETTINGS_USED = Clause("settings_used", "", N_("The design's settings take effect"), "own")
TABLE_UNITS = Clause("table_units", "", N_("The table's forces suit its columns"), "own")
TABLE_SHEARS = Clause("table_shears", "", N_("The table's shears agree with its moments"), "own")
OTHER_MEMBERS = Clause("other_members", "TBDY 7.4 - 7.6", N_("Beams, shear in the joints, and walls"), "text")
AS_ANALYSED = Clause("as_analysed", "", N_("Consistency with the frame and the seismic loads"), "own")
