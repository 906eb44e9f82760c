"""One span with its reinforcement: how its bars end, and where its ties stand. In mm, unless it says otherwise."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from kesit.codes.tbdy2018 import beams as tbdy
from kesit.codes.ts500 import beams as ts500
from kesit.design.beams.beam import Beam
from kesit.design.beams.beam_bars import Longitudinal, TieSet
from kesit.design.beams.checks import COLUMN_TIE
from kesit.design.beams.flexure import Strengths
from kesit.design.beams.shear import leg_area
from kesit.design.cut_bars import CutBars, Point, TieZone, cross_tie, rectangular_hoop, rounded, rounded_up

_RIBBED_FROM = 300.0  # MPa; a plain bar needs twice the length.
_LEAST_RETURN = 5  # In diameters


class Detail(NamedTuple):
    beam: Beam
    strengths: Strengths
    bars: Longitudinal
    ties: TieSet
    extents: Mapping[str, tuple[float, float]]
    """Where the extra bars start and end, in m from the face i."""
    short: bool

    def bond_length(self, bar: float, top: bool) -> float:
        lb = float(ts500.bond_length(bar, self.strengths.fyd, self.strengths.fctd, top))
        return lb if self.beam.steel.fyk >= _RIBBED_FROM else 2 * lb

    def bar_end(self, end: int, bar: float, top: bool) -> list[Point]:
        """Of a bar that is anchored beyond a face, TBDY 7.4.3.1: its bends and its tip, outwards and upwards.

        A top bar's tail can go on down a column that is as wide as the bars lie. Any other that is longer than the beam
        is deep turns back. A bar that would come out of the end of a short neighbour is bent there.
        """
        beam, support, way = self.beam, self.beam.supports[end], -1 if top else 1
        edge, tail, passes = beam.cover + self.ties.diameter, rounded_up(ts500.HOOK_TAIL * bar), beam.passes(end, top)
        depth = rounded(max(min(beam.h, support.next_depth if passes else beam.h) - 2 * edge, 10))
        if support.free:
            return [(-beam.cover, 0.0), (-beam.cover, way * min(tail, depth))]
        concrete = support.length + (support.next_length if passes else 0.0)
        lb, room = self.bond_length(bar, top), max(concrete - beam.cover - COLUMN_TIE, 0)
        straight = float(tbdy.straight_anchorage(lb, bar))
        if room >= straight:
            return [(rounded_up(straight), 0.0)]
        tail = max(tail, rounded_up(lb - room))
        if tail <= depth or (top and support.framed and not passes and not self.overhangs(end)):
            return [(room, 0.0), (room, way * tail)]
        back = rounded_up(max(tail - depth, _LEAST_RETURN * bar))
        return [(room, 0.0), (room, way * depth), (room - back, way * depth)]

    def overhangs(self, end: int) -> bool:
        """Whether its outer bars pass beside the column or the wall that it is cast into."""
        beam, support = self.beam, self.beam.supports[end]
        return support.framed and 0 < support.width < beam.bw - 2 * (beam.cover + self.ties.diameter)

    def hanger_counts(self) -> list[int]:
        """Further ties beside each hung load, which carry all of it."""
        each = self.ties.legs * leg_area(self.ties.diameter) * self.strengths.fywd / 1e3
        return [max(math.ceil(load.force / each), 2) for load in self.beam.envelope.hung]

    def tie_zones(self, laps: Sequence[tuple[float, float]] = ()) -> list[TieZone]:
        """From the face i. The first zone also has the tie at its start. `laps` are those of the bottom bars."""
        beam, ties, ln = self.beam, self.ties, 1000 * self.beam.ln
        at_i, at_j = (0 if each.free else tbdy.END_ZONE * beam.h for each in beam.supports)
        first, last = min(tbdy.FIRST_TIE, ln / 2), max(ln - tbdy.FIRST_TIE, ln / 2)
        along_laps = min(10.0 * math.floor(tbdy.lap_tie_spacing(beam.h) / 10), ties.in_middle)

        def kind(x: float) -> tuple[str, float]:
            # A middle zone with room for only a tie or two is not worth marking out.
            if (at_i + at_j and at_i + at_j + 2 * ties.in_middle > ln) or not at_i < x < ln - at_j:
                return "end", ties.at_ends
            lapped = beam.seismic and any(start < x < end for start, end in laps)
            return ("lap", along_laps) if lapped else ("middle", ties.in_middle)

        inner = (x for x in (at_i, ln - at_j, *(edge for lap in laps for edge in lap)) if first < x < last)
        stretches: list[tuple[str, float, float, float]] = []
        for start, end in pairwise([first, *sorted(inner), last]):
            role, spacing = kind((start + end) / 2)
            if stretches and (stretches[-1][0] == role or end - start < 10):
                role, start, _end, spacing = stretches.pop()
            stretches.append((role, start, end, spacing))
        zone, *others = (TieZone.filled(*each) for each in stretches)
        return [zone._replace(sets=zone.sets + 1), *others]

    def cut_ties(self, zones: Sequence[TieZone]) -> Iterator[CutBars]:
        """Each leg beyond a hoop's two is a cross-tie, whose hooks pass round the hoop too (TBDY 7.2.8.2)."""
        beam, ties = self.beam, self.ties
        width, depth = (side - 2 * beam.cover for side in (beam.bw, beam.h))
        for role, number in (("ties", sum(zone.sets for zone in zones)), ("hangers", sum(self.hanger_counts()))):
            if number:
                yield CutBars(role, number, rectangular_hoop(width, depth, ties.diameter))
            if number and ties.legs > 2:
                yield CutBars("legs", number * (ties.legs - 2), cross_tie(depth + 2 * ties.diameter, ties.diameter))
        if self.short and self.bars.side:
            over_depth, along = tbdy.CROSS_TIE_SPACINGS
            number = max(math.ceil(depth / over_depth) - 1, 1) * (math.ceil(1000 * beam.ln / along - 1e-6) + 1)
            yield CutBars("cross_ties", number, cross_tie(width + 2 * ties.diameter, ties.diameter))


def tie_places(zones: Sequence[TieZone]) -> list[float]:
    """Of a span's zones, which have a tie at each end."""
    places = [zones[0].start]
    for zone in zones:
        gaps = zone.sets - (zone is zones[0])
        places += [zone.start + (zone.end - zone.start) * (n + 1) / gaps for n in range(gaps)]
    return places
