"""The lightest buildable bars."""

import math
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from kesit.codes import ductile_columns as ductile
from kesit.codes import ts500
from kesit.codes.ts500 import columns as limits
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


@lru_cache(maxsize=4096)
def _perimeter_choice(gaps_along_b: int, gaps_along_h: int, size: float) -> BarChoice:
    """Thousands of sections share these."""
    return BarChoice(2 * (gaps_along_b + gaps_along_h) * bar_area(size), gaps_along_b + 1, gaps_along_h + 1, size)


@lru_cache(maxsize=4096)
def bar_choices(shape: Rectangle | Circle, to_centre: float) -> list[BarChoice]:
    """The layouts with 1 to 4 % steel that leave room for the concrete and for φ8 ties, the lightest first."""
    width, depth = overall_size(shape)
    spans, found = (width - 2 * to_centre, depth - 2 * to_centre), []
    area = bar_area(width) if isinstance(shape, Circle) else shape.b * shape.h
    if not 0 < min(spans) <= max(spans) < 150 * _WIDEST_GAP:
        return []
    least, most = max(ts500.MIN_COLUMN_STEEL * area, 4 * bar_area(16)), ts500.MAX_COLUMN_STEEL * area
    for size in (size for size in BAR_SIZES if to_centre - size / 2 >= ductile.LEAST_TIE + limits.LEAST_COVER):
        closest, one_bar = size + max(_CLOSEST_CLEAR_GAP, 1.5 * size), bar_area(size)
        if isinstance(shape, Circle):
            fewest = max(limits.LEAST_RING_BARS, math.ceil(math.pi * spans[0] / _WIDEST_GAP))
            counts = [n for n in range(fewest, min(4 * fewest, 200)) if spans[0] * math.sin(math.pi / n) >= closest]
            found += [BarChoice(n * one_bar, n, None, size) for n in counts if least <= n * one_bar <= most]
            continue
        gaps = [
            range(
                fewest := math.ceil(span / _WIDEST_GAP),
                min(fewest + _MORE_BARS + fewest // 2, int(span // closest)) + 1,
            )
            for span in spans
        ]
        for on_b, on_h in product(*gaps):
            steel = 2 * (on_b + on_h) * one_bar
            # Bars crowded on one pair of faces suit one direction alone, and are awkward to tie.
            if least <= steel <= most and 0.4 <= (spans[0] / on_b) / (spans[1] / on_h) <= 2.5:
                found.append(_perimeter_choice(on_b, on_h, size))
    return sorted(found, key=lambda each: (round(each.area), -each.diameter))
