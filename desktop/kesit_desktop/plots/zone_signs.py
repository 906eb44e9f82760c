"""The shapes and initials that tell damage zones apart for those who cannot tell their colours apart."""

import numpy as np

from kesit.assessment.damage_limits import WORSE_INITIALS
from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.sheets import styles

_SHAPES = dict(zip(styles.ZONE_COLOURS, styles.ZONE_MARKERS, strict=True))
_INITIALS = dict(zip(styles.ZONE_COLOURS[1:], WORSE_INITIALS, strict=True))
_CORNERS = {
    "square": [(-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)],
    "triangle": [(0.0, -1.4), (1.3, 0.9), (-1.3, 0.9)],
    "diamond": [(0.0, -1.4), (1.3, 0.0), (0.0, 1.4), (-1.3, 0.0)],
}


def zone_initials(colour: str) -> str:
    """For a plan, where a shape would pass for a column. The least damage, and what is no zone, have none."""
    return _(_INITIALS[colour]) if colour in _INITIALS else ""


def zone_corners(colour: str) -> Array | None:
    """Round the origin, about as large as a circle of radius 1; None for that circle."""
    corners = _CORNERS.get(_SHAPES.get(colour, ""))
    return np.array(corners) if corners else None
