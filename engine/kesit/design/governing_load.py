"""What gives a check its demand, for a member's row in a schedule."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

Rule = Literal["analysis", "overstrength", "capacity", "envelope"]
"""The combination's own force; that force raised by D; the strength of hinges; or the line of a wall's shears."""
_ALONG_AN_AXIS = 0.9998  # The cosine of 1°


class GoverningLoad(NamedTuple):
    """It is empty for a rule of size or detailing, and for forces that were typed without a name."""

    combination: str = ""
    rule: Rule = "analysis"
    sway: str = ""
    """The way that the frame sways for a demand by capacity, such as +X or ±y."""
    group: int = 0
    """In place of a `combination`: the code's combination whose gravity loads are meant."""


def sway_name(direction: Sequence[float], axes: str) -> str:
    """Of a unit vector in plan: such as −X, or its angle from the first of the two `axes`."""
    for axis, cosine in zip(axes, direction, strict=True):
        if abs(cosine) >= _ALONG_AN_AXIS:
            return f"{'+' if cosine > 0 else '−'}{axis}"
    return f"{round(math.degrees(math.atan2(direction[1], direction[0]))) % 360}°"
