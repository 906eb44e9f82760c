"""TBDY 2018, 15.10.5: the dowels that join an added wall to its frame. In N, mm and MPa."""

from kesit.codes.tbdy2018.walls import FRICTION, GREATEST_FRICTION_FYK
from kesit.core.formula import Num, minimum

LEAST_DOWEL, GREATEST_DOWEL_SPACING = 16.0, 400.0
LEAST_EMBEDMENT = 10.0  # Diameters
_CRUSHING = 0.2  # Of the concrete's strength, from TS 500 as recalled


def dowel_strength(area: Num, fyk: Num, gamma: Num, contact: Num, fcm: Num) -> Num:
    """By shear friction on a roughened face. `contact` is its area, and fcm that of the existing concrete."""
    return minimum(FRICTION * area * minimum(fyk, GREATEST_FRICTION_FYK) / gamma, _CRUSHING * fcm * contact)
