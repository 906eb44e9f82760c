"""Wraps and jackets.

A wrap that breaks a rule of its detailing fails, and adds no strength. One that is sound, but too weak or on too long a
section to confine it, still adds to the shear. [Sections](sections.md#wraps-and-jackets) lists Kesit's readings.
"""

from kesit.core.i18n import N_
from kesit.core.verdicts import Clause

COUNTED = Clause("strengthening_counted", "TBDY 15.10", N_("Wraps and jackets in the calculation"), "own")
FRP_DETAILING = Clause(
    "frp_detailing", "TBDY 15.10.1.3, 15.10.3.2", N_("Shape, corners and overlap of the FRP"), "text"
)
FRP_STRIPS = Clause("frp_strips", "TBDY 15B.1", N_("Spacing of the strips"), "text")
FRP_AXIAL = Clause("frp_axial", "TBDY 15B.2", N_("Axial strength gain from FRP"), "text")
FRP_DUCTILITY = Clause("frp_ductility", "TBDY 15B.3", N_("Ductility gain from FRP"), "text")
FRP_LAP = Clause("frp_lap", "TBDY 15B.4", N_("Lap splice strengthened with FRP"), "text")
STEEL_JACKET = Clause("steel_jacket", "TBDY (15.3)", N_("Shear strength gain from a steel jacket"), "text")
STEEL_JACKET_LAP = Clause(
    "steel_jacket_lap", "TBDY 15.10.1.2", N_("Lap splice strengthened with a steel jacket"), "text"
)
WRAP_THICKNESS = Clause("wrap_thickness", "TBDY 15.10.1.1", N_("Thickness of the concrete wrap"), "text")
WRAP_AXIAL = Clause("wrap_axial", "TBDY 15.10.1.1, 7.3.4.2", N_("Axial strength gain from a concrete wrap"), "text")
ENLARGEMENT_TIES = Clause("enlargement_ties", "TBDY 15.10.2, 7.3.4", N_("Ties of the enlargement"), "text")
ENLARGEMENT_BARS = Clause(
    "enlargement_bars", "TBDY 15.10.2", N_("Continuity of the enlargement through the floors"), "text"
)
JACKET_MATERIALS = Clause("jacket_materials", "TBDY 7.2.5; TS 500 6.2.5", N_("Materials of the jacket"), "text")
STRENGTHENED_AXIAL = Clause("strengthened_axial", "TBDY 15.10", N_("Axial strength after strengthening"), "text")
STRENGTHENED_SHEAR = Clause(
    "strengthened_shear", "TBDY 15.10; TS 500 8.1", N_("Shear strength after strengthening"), "second_hand"
)
