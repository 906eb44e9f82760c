"""What spans ask of their bars before any are chosen, and lines of spans that share their bars."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kesit.codes.tbdy2018 import beams as tbdy
from kesit.codes.ts500 import beams as ts500
from kesit.core.formula import Array, Num
from kesit.design.beams import shear
from kesit.design.beams.checks import anchorage_room
from kesit.design.beams.flexure import Bent, required_steel
from kesit.design.beams.stack import Stack, greatest

_THICKEST_COLUMN_TIE = 12.0
_CORNER = 25.0  # From the cover to a corner bar's centre, with thick ties and bars


class Link(NamedTuple):
    """A span in a line: its number among the beams, and whether its end j comes first."""

    beam: int
    reversed: bool = False


Line = tuple[Link, ...]
"""Spans of one section that follow each other through their supports."""


class SupportNeeds(NamedTuple):
    """The greater of two needs always meets both, so the limits on a diameter are held as their inverses."""

    hogging: Num
    sagging: Num
    top_area: Num
    bottom_area: Num
    bottom_share: Num
    top_thinness: Num
    bottom_thinness: Num


class SpanNeeds(NamedTuple):
    hogging: Num
    """Where it is least, which the continuous bars must carry."""
    sagging: Num
    top_area: Num
    bottom_area: Num
    both_areas: Num


class Needs(NamedTuple):
    """Along a line: a row of `SupportNeeds` for each support, and one of `SpanNeeds` for each span."""

    supports: Array
    spans: Array

    def covering(self, other: "Needs") -> "Needs":
        return Needs(np.maximum(self.supports, other.supports), np.maximum(self.spans, other.spans))


class BeamNeeds:
    """Of all the beams of a stack. Torsion is taken to have its side bars."""

    def __init__(self, stack: Stack) -> None:
        self._stack, body, strengths = stack, stack.body, stack.strengths
        self.twist = shear.twist_of(body, strengths, body.cover + _CORNER)
        hogging, sagging = stack.moments(shear.pull_on_bars(body, strengths, self.twist, np.inf))
        least = ts500.least_ratio(strengths.fctd, strengths.fyd) * body.bw * (body.h - body.cover - 12)
        in_span, self._ends = ~(stack.by_support[0] | stack.by_support[1]), []
        for number, end in enumerate(stack.ends):
            by_support = greatest(sagging, stack.by_support[number])
            in_span &= ~(stack.flank[number] & (sagging <= by_support[:, None]))
            per_diameter = tbdy.STRAIGHT_SHARE / np.maximum(anchorage_room(body, end, _THICKEST_COLUMN_TIE), 1)
            top_lb, bottom_lb = (ts500.bond_length(1, strengths.fyd, strengths.fctd, top) for top in (True, False))
            needs = SupportNeeds(
                hogging=greatest(hogging, stack.hogging_side[number]),
                sagging=by_support,
                top_area=least * stack.stretched(number, top=True),
                bottom_area=least * stack.stretched(number, top=False),
                bottom_share=end.bottom_share,
                top_thinness=end.anchors_top * top_lb * per_diameter,
                bottom_thinness=end.anchors_bottom * bottom_lb * per_diameter,
            )
            self._ends.append(np.column_stack(needs))
        span_moment, d = greatest(sagging, in_span), np.maximum(body.h - body.cover - 2 * _CORNER, 1)
        bent = Bent(bw=body.bw, d=d, d2=body.cover + _CORNER, overhangs=body.overhangs, hf=body.hf)
        bottom = np.minimum(1.15 * required_steel(strengths, bent, span_moment).As, ts500.GREATEST_RATIO * body.bw * d)
        spans = SpanNeeds(
            hogging=hogging.min(axis=1),
            sagging=span_moment,
            top_area=np.maximum(bottom - strengths.greatest_net_ratio * body.bw * d, 0),
            bottom_area=least * stack.rules.spans,
            both_areas=stack.rules.grade * tbdy.GRADE_LEAST_RATIO * body.bw * body.h,
        )
        self._spans = np.column_stack(spans)

    def of(self, line: Sequence[Link]) -> Needs:
        """A support takes the greater need of its two faces."""
        supports = np.zeros((len(line) + 1, len(SupportNeeds._fields)))
        supports[:-1] = [self._ends[link.reversed][link.beam] for link in line]
        supports[1:] = np.maximum(supports[1:], [self._ends[not link.reversed][link.beam] for link in line])
        return Needs(supports, self._spans[[link.beam for link in line]])
