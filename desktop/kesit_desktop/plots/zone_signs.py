"""The shapes that tell damage zones apart for those who cannot tell their colours apart."""

import numpy as np

from kesit.core.formula import Array
from kesit.sheets import styles

_SHAPES = dict(zip(styles.ZONE_COLOURS, styles.ZONE_MARKERS, strict=True))
_LETTERS = {"square": "■", "triangle": "▲", "diamond": "♦"}
_CORNERS = {
    "square": [(-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)],
    "triangle": [(0.0, -1.4), (1.3, 0.9), (-1.3, 0.9)],
    "diamond": [(0.0, -1.4), (1.3, 0.0), (0.0, 1.4), (-1.3, 0.0)],
}


def zone_letter(colour: str) -> str:
    """To write beside a member. The least damage, and what is no zone, have none."""
    return _LETTERS.get(_SHAPES.get(colour, ""), "")


def zone_corners(colour: str) -> Array | None:
    """Round the origin, about as large as a circle of radius 1; None for that circle."""
    corners = _CORNERS.get(_SHAPES.get(colour, ""))
    return np.array(corners) if corners else None
