"""The lightest buildable bars."""

import math
from collections.abc import Iterable
from functools import lru_cache
from itertools import compress, product
from typing import NamedTuple

import numpy as np

from kesit.codes import ductile_columns as ductile
from kesit.codes import ts500
from kesit.codes.ts500 import columns as limits
from kesit.core.formula import Array, Num, maximum
from kesit.sections.bars import AlongFaces, Perimeter, Ring, bar_area
from kesit.sections.shapes import Circle, Rectangle, overall_size

BAR_SIZES = (14, 16, 18, 20, 22, 24, 26, 28, 30, 32)
_WIDEST_GAP = 250.0  # Between bar centres: φ10 ties can then hold every bar within 25 tie diameters.
_CLOSEST_CLEAR_GAP = 40.0  # And 1.5 bar diameters
_MORE_BARS = 4  # On a face, beyond the fewest that the widest gap allows


class BarChoice(NamedTuple):
    """A circle has its count in `along_b`, and no `along_h`. So has a polygon, whose bars follow from `spacing`."""

    area: float
    along_b: int
    along_h: int | None
    diameter: float
    spacing: float | None = None

    def group(self, to_centre: float) -> Perimeter | Ring | AlongFaces:
        if self.spacing:
            return AlongFaces(diameter=self.diameter, spacing=self.spacing, to_centre=to_centre, facing=True)
        if self.along_h is None:
            return Ring(count=self.along_b, diameter=self.diameter, to_centre=to_centre)
        return Perimeter(along_b=self.along_b, along_h=self.along_h, diameter=self.diameter, to_centre=to_centre)


def _lightest_first(choices: Iterable[BarChoice]) -> list[BarChoice]:
    return sorted(choices, key=lambda each: (round(each.area), -each.diameter))


def _closest_centres(size: Num) -> Num:
    return size + maximum(_CLOSEST_CLEAR_GAP, 1.5 * size)


@lru_cache(maxsize=256)
def _perimeter_layouts(fewest_on_b: int, fewest_on_h: int, sizes: tuple[float, ...]) -> tuple[list[BarChoice], Array]:
    """From the fewest gaps along each side; thousands of sections share these. The rows of the table are their areas,
    their gaps along b and along h, their diameters, and how close their bars may be."""
    gaps = [range(fewest, fewest + _MORE_BARS + fewest // 2 + 1) for fewest in (fewest_on_b, fewest_on_h)]
    choices = _lightest_first(
        BarChoice(2 * (on_b + on_h) * bar_area(size), on_b + 1, on_h + 1, size)
        for size, (on_b, on_h) in product(sizes, product(*gaps))
    )
    area, along_b, along_h, size = np.array([each[:4] for each in choices]).T
    return choices, np.array((area, along_b - 1, along_h - 1, size, _closest_centres(size)))


def _ring_layouts(span: float, size: float) -> list[BarChoice]:
    fewest, closest = max(limits.LEAST_RING_BARS, math.ceil(math.pi * span / _WIDEST_GAP)), _closest_centres(size)
    counts = [n for n in range(fewest, min(4 * fewest, 200)) if span * math.sin(math.pi / n) >= closest]
    return [BarChoice(n * bar_area(size), n, None, size) for n in counts]


def bar_choices(shape: Rectangle | Circle, to_centre: float, sizes: tuple[float, ...] = BAR_SIZES) -> list[BarChoice]:
    """The layouts with 1 to 4 % steel that leave room for the concrete and for φ8 ties, the lightest first."""
    width, depth = overall_size(shape)
    spans = width - 2 * to_centre, depth - 2 * to_centre
    area = bar_area(width) if isinstance(shape, Circle) else shape.b * shape.h
    if not 0 < min(spans) <= max(spans) < 150 * _WIDEST_GAP:
        return []
    least, most = max(ts500.MIN_COLUMN_STEEL * area, 4 * bar_area(16)), ts500.MAX_COLUMN_STEEL * area
    thickest = 2 * (to_centre - ductile.LEAST_TIE - limits.LEAST_COVER)
    if isinstance(shape, Circle):
        rings = (each for size in sizes if size <= thickest for each in _ring_layouts(spans[0], size))
        return _lightest_first(each for each in rings if least <= each.area <= most)
    fewest_on_b, fewest_on_h = (math.ceil(span / _WIDEST_GAP) for span in spans)
    choices, (steel, on_b, on_h, size, closest) = _perimeter_layouts(fewest_on_b, fewest_on_h, sizes)
    gap_on_b, gap_on_h = spans[0] / on_b, spans[1] / on_h
    fits = (size <= thickest) & (np.minimum(gap_on_b, gap_on_h) >= closest) & (least <= steel) & (steel <= most)
    # Bars crowded on one pair of faces suit one direction alone, and are awkward to tie.
    evenness = gap_on_b / gap_on_h
    return list(compress(choices, (fits & (evenness >= 0.4) & (evenness <= 2.5)).tolist()))
