"""Extra bars that overlap in a span. Each set was placed alone, and together they may not fit the width. In mm."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import partial

from kesit.codes.clauses.beams import FIT
from kesit.codes.ts500.beams import least_bar_gap
from kesit.core.i18n import _
from kesit.core.units import KNM
from kesit.design.beams.beam_bars import Longitudinal, Sizes
from kesit.design.beams.detail import Detail
from kesit.design.beams.figures import bars_at
from kesit.design.beams.layers import area_of, row_count
from kesit.design.check import Check, at_most
from kesit.design.member import usage

_CUT = 0.1  # m; by up to this, an extra bar is cut longer than it is needed.
_FACES = {"top": ("top_i", "top_j"), "bottom": ("bottom_i", "bottom_j", "span")}


def _fit(through: Sizes, sets: Collection[Sizes], bw: float, edge: float) -> bool:
    """In the rows that the largest set takes alone. Bars of two sets may touch, as lapped bars do."""
    rows, sizes = max(row_count(through + each, bw, edge) for each in sets), [size for each in sets for size in each]
    pairs = max(math.ceil(len(sizes) / 2), *map(len, sets))
    gaps = (len(through) + pairs - rows) * float(least_bar_gap(max(*through, *sizes)))
    return sum(through) + sum(sizes) + gaps <= rows * (bw - 2 * edge) + 1e-6


def crowded(detail: Detail, moved: Collection[str] = ()) -> Iterator[list[str]]:
    """The places whose bars do not fit where they overlap, without those that were `moved`."""
    beam, bars, extents = detail.beam, detail.bars, detail.extents
    for face, places in _FACES.items():
        extras = {place: getattr(bars, place) for place in places if getattr(bars, place) and place not in moved}
        for x in (extents[place][0] for place in extras) if len(extras) > 1 else ():
            there = {each: extras[each] for each in extras if extents[each][0] <= x < extents[each][1] + 2 * _CUT}
            if there.get(places[0]) == there.get(places[1]):  # Like bars from two supports are cut as one.
                there.pop(places[1], None)
            edge = beam.cover + detail.ties.diameter
            if len(there) > 1 and not _fit(getattr(bars, face), there.values(), beam.bw, edge):
                yield list(there)


def _row_pitch(bars: Longitudinal, place: str) -> float:
    face = "top" if place.startswith("top") else "bottom"
    largest: float = max(size for each in (face, *_FACES[face]) for size in getattr(bars, each))
    return largest + float(least_bar_gap(largest))


def centroid_shift(bars: Longitudinal, place: str) -> float:
    """Of all the bars at a place, when its extra ones move in by one row."""
    return _row_pitch(bars, place) * area_of(getattr(bars, place)) / area_of(bars_at(bars, place))


def _in_inner_row(detail: Detail, moments: Mapping[str, Sequence[tuple[float, float]]], place: str) -> Check:
    """The bars lose the depth of one row from their lever arm."""
    lost = area_of(getattr(detail.bars, place)) * detail.strengths.fyd * _row_pitch(detail.bars, place) / KNM
    label = _("Bending, with overlapping extra bars in an inner row")
    checks = (at_most(f"inner_row_{place}", label, FIT, Md, Mr - lost, "kNm", "bars") for Md, Mr in moments[place])
    return max(checks, key=usage)


def inner_rows(detail: Detail, moments: Mapping[str, Sequence[tuple[float, float]]]) -> dict[str, Check]:
    """The places whose bars move to an inner row, each with the check of its strength there.

    `moments` has Md and Mr of each place, and those across the support if the next span shares its bars.
    """
    moved: dict[str, Check] = {}
    while places := next(crowded(detail, moved), None):
        checks = dict(zip(places, map(partial(_in_inner_row, detail, moments), places), strict=True))
        lightest_first = sorted(places, key=lambda place: area_of(getattr(detail.bars, place)))
        place = next((each for each in lightest_first if checks[each].holds), lightest_first[0])
        lacks = _("extra bars that overlap in the span do not fit side by side; widen it, or give its bars")
        moved[place] = checks[place].lacking("" if checks[place].holds else lacks)
    return moved
