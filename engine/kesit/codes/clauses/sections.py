"""Sections.

Above C50, TBDY takes the stress block and the modulus of TS EN 1992-1. Kesit has only TS 500's, so no design
strength is green there.
"""

from kesit.core.i18n import N_
from kesit.core.verdicts import Clause

STRENGTH = Clause("section_strength", "TS 500 7.1", N_("Bending with axial force"), "second_hand")
STRESS_BLOCK = Clause("stress_block", "TS 500 7.1; TBDY 7.2.4", N_("Validity of the stress block"), "second_hand")
MODULUS = Clause("modulus", "TS 500 (3.2); TBDY 7.2.4", N_("Ec is not above TS 500's"), "second_hand")
MATERIAL_FACTORS = Clause("material_factors", "TS 500 6.2.5", N_("Material factors"), "second_hand")
LEAST_ECCENTRICITY = Clause("least_eccentricity", "TS 500 6.3.10", N_("Minimum eccentricity"), "second_hand")
STEEL_RATIO = Clause("steel_ratio", "TS 500 (7.8), (7.9)", N_("Limits of the steel ratio"), "second_hand")
ALLOWABLE_STRESSES = Clause("allowable_stresses", "1977", N_("Allowable stresses of the handbook"), "text")
