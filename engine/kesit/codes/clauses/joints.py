"""Beam-column joints.

A cantilever counts as a beam that confines, and its top bars count in Eq 7.11. The share of 40 or 60 % is taken of the
ties that the column below has, and not of the least that it needs. The code has no rule for a skew beam: along it, the
limits of the column's two axes are joined by an ellipse. The length lb is TS 500's, as recalled.
"""

from kesit.core.i18n import N_
from kesit.core.verdicts import Clause

JOINT_SHEAR = Clause("joint_shear", "TBDY (7.11)–(7.13)", N_("Shear in the joint"), "text")
JOINT_TIES = Clause("joint_ties", "TBDY 7.5.2.3", N_("Ties in the joint"), "text")
JOINT_ANCHORAGE = Clause("joint_anchorage", "TBDY 7.4.3.1", N_("Anchorage of the beams' bars in the column"), "text")
JOINT_MATERIALS = Clause("joint_materials", "TBDY 7.2.5", N_("Concrete and steel of the joint"), "text")
