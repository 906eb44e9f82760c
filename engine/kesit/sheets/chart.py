"""Charts as plain data. The window and the workbook draw the same values."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from kesit.core.formula import Array, Num, value_of

# Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
PALETTE = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
BLUE, RED, GREEN, PURPLE, ORANGE, SKY = PALETTE
GREY = "#808080"
INK = "ink"
"""The colour of text: black on paper, light on a dark screen."""

Marker = Literal["circle", "square", "triangle", "diamond", "x", "plus"]
Line = Literal["solid", "dashed", "dotted"]


@dataclass(frozen=True, eq=False)
class Series:
    """A line, or points if `marker` is set. NaN breaks a line; an empty label keeps it out of the legend."""

    label: str
    x: Sequence[Num] | Array
    y: Sequence[Num] | Array
    colour: str = BLUE
    line: Line = "solid"
    marker: Marker | None = None
    true_size: float | None = None
    """The markers' diameter in the units of the axes."""

    def values(self) -> tuple[Array, Array]:
        x, y = (v if isinstance(v, np.ndarray) else np.array([value_of(n) for n in v], float) for v in (self.x, self.y))
        return x, y


@dataclass(frozen=True, eq=False)
class Chart:
    title: str
    x_title: str
    y_title: str
    series: Sequence[Series]
    to_scale: bool = False
    whole_y: bool = False
    """Its y counts things, such as storeys, so only whole numbers are marked."""

    def extent(self) -> tuple[float, float, float, float]:
        """Left, bottom, right and top of the data."""
        x, y = (np.concatenate(axis) for axis in zip(*(series.values() for series in self.series), strict=True))
        return float(np.nanmin(x)), float(np.nanmin(y)), float(np.nanmax(x)), float(np.nanmax(y))


def nth_style(index: int) -> tuple[str, Line]:
    """A colour and a line for the n-th of many curves."""
    lines: tuple[Line, ...] = ("solid", "dashed", "dotted")
    return PALETTE[index % len(PALETTE)], lines[index // len(PALETTE) % len(lines)]


def closed_lines(loops: Sequence[Array]) -> tuple[Array, Array]:
    """Loops of vertices as one broken line."""
    points = np.vstack([part for loop in loops for part in (loop, loop[:1], np.full((1, 2), np.nan))][:-1])
    return points[:, 0], points[:, 1]
