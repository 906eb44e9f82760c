"""How the bars of one face lie in the width of a beam. In mm."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from kesit.codes.ts500.beams import least_bar_gap
from kesit.core.formula import Num
from kesit.design.beams.beam_bars import Sizes

Spot = tuple[float, float, float]
"""A bar's place across the width from the middle, its distance from the face, and its diameter."""


class Layer(NamedTuple):
    """The top or the bottom bars at one section, in however many rows."""

    area: Num
    inset: Num
    """From the face to their centroid."""
    spread: Num
    """Of their depths about that, as a root mean square."""
    reach: Num
    """From the face to the far side of the innermost."""
    gap: Num
    """The least clear gap between two of them."""
    smallest: Num
    largest: Num
    number: Num


def area_of(sizes: Sequence[float]) -> float:
    return math.pi / 4 * sum(size * size for size in sizes)


def _rows(sizes: Sizes, room: float) -> list[list[float]]:
    """A row holds two bars even if they do not fit, so that the check of their gap can say so."""
    gap, rows = float(least_bar_gap(max(sizes))), [list[float]()]
    for size in sizes:
        if len(rows[-1]) >= 2 and sum(rows[-1]) + size + gap * len(rows[-1]) > room + 1e-9:
            rows.append([])
        rows[-1].append(size)
    return rows


def row_count(sizes: Sizes, bw: float, edge: float) -> int:
    return len(_rows(sizes, bw - 2 * edge))


def spots(sizes: Sizes, bw: float, edge: float) -> list[Spot]:
    """The first bars take the corners. `edge` is from the faces to the inside of the ties."""
    found, depth, room = [], edge, bw - 2 * edge
    for row in _rows(sizes, room):
        gap, x = (room - sum(row)) / max(len(row) - 1, 1), -room / 2
        for size in row[::2] + row[1::2][::-1]:
            found.append((x + size / 2, depth + size / 2, size))
            x += size + gap
        depth += max(row) + float(least_bar_gap(max(sizes)))
    return found


def layer_at(bars: Sequence[Spot], gap: float) -> Layer:
    sizes = [size for _x, _depth, size in bars]
    squares = sum(size * size for size in sizes)
    inset = sum(depth * size * size for _x, depth, size in bars) / squares
    spread = math.sqrt(sum(((depth - inset) * size) ** 2 for _x, depth, size in bars) / squares)
    reach = max(depth + size / 2 for _x, depth, size in bars)
    return Layer(area_of(sizes), inset, spread, reach, gap, min(sizes), max(sizes), len(sizes))


@lru_cache(maxsize=8192)
def placed(sizes: Sizes, bw: float, edge: float) -> Layer:
    room = bw - 2 * edge
    gap = min((room - sum(row)) / max(len(row) - 1, 1) for row in _rows(sizes, room))
    return layer_at(spots(sizes, bw, edge), gap)
