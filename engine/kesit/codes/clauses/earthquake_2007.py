"""Earthquake loads and the structural system, DBYBHY 2007.

Its spectrum, base shear and storey forces are known second-hand. A0 by zone, Ra and the period's cap of 0.1 N are
recalled. Walls are told from columns by TBDY's ratio of 6, not by 7. Mixed ductility (2.5.4) is not covered.
"""

from kesit.codes.clauses.earthquake import lateral_clauses
from kesit.core.i18n import N_
from kesit.core.verdicts import Clause

DBYBHY = lateral_clauses(
    "DBYBHY",
    "_2007",
    "recalled",
    use="2.4.2",
    system="2.5",
    system_limits="2.5.1",
    slabs="2.5.1",
    wall_share="2.5.2, 2.5.3",
    torsion="2.3.2.1, 2.7.3",
    plan="2.3.2.2",
    weak_storey="2.3.2.3",
    soft_storey="2.3.2.1",
    discontinuity="2.3.2.4",
    space_model="2.7.3",
    diaphragms="2.7.3",
    stiffness="3.2.3",
    mass="2.7.1.2",
    eccentricity="2.7.3",
    base="2.7.2.4",
    method="2.6.2",
    modes="2.8.3",
    scaling="2.8.5",
    period="2.7.4",
    drift="2.10.1",
    second_order="2.10.2",
)
WALL_MODEL_2007 = Clause("lateral_wall_model_2007", "", N_("Walls as equivalent line elements"), "own")
