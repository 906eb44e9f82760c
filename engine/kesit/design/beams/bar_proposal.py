"""The lightest bars for a line of spans: continuous ones along all of it, and extra ones at its supports and spans.

Every pairing of continuous with extra bars is priced at every place at once. A pairing that breaks a rule is priced
out of reach, and one that is too weak by its shortfall, so that a beam which cannot pass still gets the best there is.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from kesit.codes.tbdy2018 import beams as tbdy
from kesit.codes.ts500 import beams as ts500
from kesit.codes.ts500 import block_stress
from kesit.core.formula import Array, Indices, Num
from kesit.design.beams.beam import Beam
from kesit.design.beams.beam_bars import Longitudinal, Sizes
from kesit.design.beams.flexure import Bent, Strengths, resisting_moment, strengths_of, yielding_moment
from kesit.design.beams.layers import Layer, area_of, placed
from kesit.design.beams.needs import Needs, SpanNeeds, SupportNeeds
from kesit.design.beams.stack import stacked

# Prices, in mm² of steel
_PER_BAR, _PER_GROUP, _SECOND_ROW = 20.0, 25.0, 150.0
_ABOVE_TARGET, _TOO_WEAK, _UNANCHORED, _BARRED = 1e4, 1e7, 1e6, 1e10
_WIDEST_GAP = 200.0  # Between continuous bars
_MOST_IN_A_ROW = 16
_AT_SUPPORT, _IN_SPAN = 0.35, 0.75  # The usual lengths of extra bars, over the span


class Catalogue(NamedTuple):
    """Arrays are by continuous and then by extra bars. The first extra bars are none."""

    continuous: list[Sizes]
    extra: list[Sizes]
    layer: Layer
    d: Array
    net_limit: Array
    """The greatest As − As′."""
    own_price: Array
    """Of the continuous bars alone."""
    price: Array
    """Of the extra bars, with that of every rule that the pairing breaks wherever it lies."""


def least_legs(bw: Num, cover: Num) -> Num:
    return np.maximum(np.ceil((bw - 2 * cover - tbdy.LEAST_TIE) / tbdy.GREATEST_LEG_GAP), 1) + 1


def usable_bars(diameters: Sequence[float]) -> Sizes:
    return tuple(sorted({size for size in diameters if size >= ts500.LEAST_BAR})) or (ts500.LEAST_BAR,)


@lru_cache(maxsize=64)
def _pairings(bw: float, edge: float, diameters: Sizes) -> tuple[list[Sizes], list[Sizes], Layer]:
    """The continuous bars, the extra bars, and how each pairing lies. Beams of any depth share them."""
    room = bw - 2 * edge

    def in_a_row(size: float) -> int:
        gap = ts500.least_bar_gap(size)
        return min(max(int((room + gap) // (size + gap)), 2), _MOST_IN_A_ROW)

    fewest = min(max(math.ceil(room / (_WIDEST_GAP + 40)) + 1, 2), _MOST_IN_A_ROW)
    continuous = [(size,) * n for size in diameters for n in range(fewest, max(in_a_row(size), fewest) + 1)]
    extra = [(), *((size,) * n for size in diameters for n in range(1, in_a_row(size) + 3))]
    flat = stacked(Layer, (placed(own + more, bw, edge) for own in continuous for more in extra))
    return continuous, extra, Layer._make(each.reshape(len(continuous), len(extra)) for each in flat)


@lru_cache(maxsize=128)
def _catalogue(bw: float, h: float, edge: float, strengths: Strengths, diameters: Sizes) -> Catalogue:
    continuous, extra, layer = _pairings(bw, edge, diameters)
    d, area, gap = np.maximum(h - layer.inset, 1), layer.area, ts500.least_bar_gap(layer.largest)
    own = area[:, :1]
    barred = (layer.gap < gap) | (layer.reach > edge + 2 * layer.largest + gap + 1e-6) | (2 * layer.reach + gap > h)
    barred |= (area > ts500.GREATEST_RATIO * bw * d) | (own < tbdy.CONTINUOUS_TOP_SHARE * area)
    price = area - own + _PER_BAR * (layer.number - layer.number[:, :1]) + _PER_GROUP * (area > own)
    price += _SECOND_ROW * (layer.reach > edge + layer.largest + 1e-6) + 2 * (layer.largest - layer.smallest)
    # The last terms settle a draw in the same way whichever end of the line comes first.
    price += _BARRED * barred + 1e-3 * np.arange(len(extra))
    own_price = own[:, 0] + _PER_BAR * layer.number[:, 0] + 1e-3 * np.arange(len(continuous))
    return Catalogue(continuous, extra, layer, d, strengths.greatest_net_ratio * bw * d, own_price, price)


@lru_cache(maxsize=256)
def _hogging_strengths(bw: float, h: float, edge: float, strengths: Strengths, diameters: Sizes, share: float) -> Array:
    """With the least bottom steel that the rules will ask for."""
    options = _catalogue(bw, h, edge, strengths, diameters)
    As = options.layer.area
    As2 = np.maximum(share * As, As - options.net_limit)
    # That steel adds least where it is nearest to the neutral axis, which in a wide beam lies by its first row.
    c = As * strengths.fyd / (block_stress(strengths.fcd) * strengths.k1 * bw)
    d2 = np.clip(c, edge + ts500.LEAST_BAR / 2, edge + 35)
    return np.asarray(resisting_moment(strengths, Bent(bw=bw, d=options.d, As=As, d2=d2, As2=As2)))


def _by_place(values: Num) -> Array:
    return np.asarray(values, dtype=float)[:, None, None]


def _weakness(moments: Array, Mr: Array, target: float) -> Array:
    used = _by_place(moments) / np.maximum(Mr, 1e-6)
    return np.asarray(_ABOVE_TARGET * (used > target) + _TOO_WEAK * np.where(used > 1, np.minimum(used, 50), 0))


def _unanchored(largest: Array, thinness: Array) -> Array:
    used = largest * _by_place(thinness)
    return np.asarray(_UNANCHORED * np.where(used > 1, np.minimum(used, 5), 0))


def _cheapest(own_price: Array, prices: Array) -> tuple[int, Indices]:
    """The continuous bars, and the extra ones of each place."""
    chosen = int((own_price + prices.min(axis=2).sum(axis=0)).argmin())
    return chosen, prices[:, chosen].argmin(axis=1)


def _with_lengths(options: Catalogue, shares: Array) -> Array:
    return np.asarray(_by_place(shares) * options.price)


def line_bars(
    spans: Sequence[Beam], needs: Needs, *, tie: float, legs: int, diameters: Sizes, target: float
) -> list[Longitudinal]:
    """For each span, with the end that comes first in the line as i. There are no side bars yet."""
    first, count = spans[0], len(spans)
    strengths = strengths_of(first.concrete, first.steel)
    key = first.bw, first.h, first.cover + tie, strengths, diameters
    options, at, within = _catalogue(*key), SupportNeeds(*needs.supports.T), SpanNeeds(*needs.spans.T)
    area, largest = options.layer.area, options.layer.largest
    own = area[:, 0]
    lengths = np.array([each.ln for each in spans])
    lengths = lengths / lengths.mean()
    beside = _AT_SUPPORT * (np.append(lengths, 0) + np.append(0, lengths))

    Mr = np.array([_hogging_strengths(*key, share) for share in at.bottom_share.tolist()])
    prices = _with_lengths(options, beside) + _weakness(at.hogging, Mr, target)
    prices += _BARRED * (area < _by_place(at.top_area)) + _unanchored(largest, at.top_thinness)
    continuous_price = count * options.own_price + _BARRED * (options.layer.number[:, 0] < legs)
    own_price = continuous_price + _BARRED * (own < max(within.top_area.max(), within.both_areas.max() / 2))
    own_price += _weakness(within.hogging.max(keepdims=True), _hogging_strengths(*key, 0.0)[:, :1], target)[0, :, 0]
    top, top_extra = _cheapest(own_price, prices)
    top_area = area[top, top_extra]

    # The supports come first, and then the spans. A support has the narrower flange of its two spans.
    overhangs, hf = np.array([(each.overhangs, min(each.hf, each.h)) for each in spans]).T
    overhangs, hf = (
        _by_place([*np.minimum(np.append(each, np.inf), np.append(np.inf, each)), *each]) for each in (overhangs, hf)
    )
    As2 = np.maximum(area - options.net_limit, 0)
    bent = Bent(bw=first.bw, d=options.d, As=area, d2=first.cover + tie + 35, As2=As2, overhangs=overhangs, hf=hf)
    prices = _with_lengths(options, np.concatenate((beside, _IN_SPAN * lengths)))
    prices += _weakness(np.concatenate((at.sagging, within.sagging)), yielding_moment(strengths, bent), target)
    least = np.maximum(np.maximum(at.bottom_area, at.bottom_share * top_area), As2[top, top_extra])
    prices += _BARRED * (area < _by_place([*least, *within.bottom_area]))
    prices += _BARRED * (As2 > _by_place([*top_area, *[own[top]] * count]))
    prices[: count + 1] += _unanchored(largest, at.bottom_thinness)
    prices[count + 1 :] += _BARRED * (own[:, None] < ts500.SPAN_BARS_TO_SUPPORTS * area)
    bottom, bottom_extra = _cheapest(continuous_price + _BARRED * (own + own[top] < within.both_areas.max()), prices)

    above, below = ([options.extra[number] for number in each] for each in (top_extra, bottom_extra))
    return [
        Longitudinal(
            top=options.continuous[top],
            bottom=options.continuous[bottom],
            top_i=above[n],
            top_j=above[n + 1],
            bottom_i=below[n],
            bottom_j=below[n + 1],
            span=below[count + 1 + n],
        )
        for n in range(count)
    ]


def side_bars_for(beam: Beam, bars: Longitudinal, *, short: bool, torsion: float, diameters: Sizes) -> Sizes:
    """`torsion` is the area that it asks of them."""
    least = torsion
    if short:
        ends = bars.top_i + bars.bottom_i, bars.top_j + bars.bottom_j
        least = max(least, tbdy.SIDE_BAR_SHARE * (area_of(bars.top + bars.bottom) + max(map(area_of, ends))))
    if beam.h > ts500.SIDE_BARS_ABOVE:
        least = max(least, ts500.least_side_bars(beam.bw, beam.h))
    if least <= 0:
        return ()
    rows = max(
        math.ceil((beam.h - 2 * (beam.cover + tbdy.LEAST_TIE) - ts500.LEAST_BAR) / ts500.SIDE_BAR_SPACING) - 1, 1
    )
    options = [(size,) * 2 * min(count, 49) for size in diameters for count in range(rows, rows + 3)]
    enough = [each for each in options if area_of(each) >= least]
    return min(enough, key=lambda each: area_of(each) + _PER_BAR * len(each)) if enough else options[-1]
