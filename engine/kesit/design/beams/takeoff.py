"""The steel, concrete and formwork of one span. Lengths in mm, unless they say otherwise."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from kesit.codes.tbdy2018 import beams as tbdy
from kesit.codes.ts500 import beams as ts500
from kesit.design.beams.beam import Beam
from kesit.design.beams.beam_bars import Longitudinal, TieSet, counted
from kesit.design.beams.checks import COLUMN_TIE
from kesit.design.beams.flexure import Strengths
from kesit.design.beams.shear import leg_area
from kesit.design.member import Takeoff

STOCK_LENGTH = 12_000.0
_DENSITY = 7.85e-6  # kg/mm³
_RIBBED_FROM = 300.0  # MPa; a plain bar needs twice the length.


class Piece(NamedTuple):
    """Like bars. `place` is a field of `Longitudinal`, or "ties", "hangers" or "cross_ties"."""

    place: str
    number: int
    diameter: float
    length: float
    """Of each, with its anchorages, hooks and share of the laps."""

    @property
    def mass(self) -> float:
        return float(self.number * self.length * leg_area(self.diameter) * _DENSITY)


class Detail(NamedTuple):
    """A span with its reinforcement."""

    beam: Beam
    strengths: Strengths
    bars: Longitudinal
    ties: TieSet
    extents: Mapping[str, tuple[float, float]]
    """Where the extra bars start and end, in m from the face i."""
    shares: tuple[bool, bool]
    """At each end: the next span has the very same bars at the support, so that they are one."""
    lapped: bool
    """Its continuous bars are part of a run that is longer than a bar."""
    short: bool

    def bond_length(self, bar: float, top: bool) -> float:
        lb = float(ts500.bond_length(bar, self.strengths.fyd, self.strengths.fctd, top))
        return lb if self.beam.steel.fyk >= _RIBBED_FROM else 2 * lb

    def anchored_ends(self, place: str) -> tuple[int, ...]:
        """Those past which the bars of a place go on."""
        return () if place == "span" else ("ij".index(place[-1]),) if place in self.extents else (0, 1)

    def past_face(self, end: int, bar: float, top: bool) -> tuple[float, float]:
        """The straight length of a bar beyond a face, and the tail of its hook."""
        beam, support, tail = self.beam, self.beam.supports[end], ts500.HOOK_TAIL * bar
        if support.free:
            return -beam.cover, tail
        if self.shares[end]:
            return support.length / 2, 0.0
        lb, room = self.bond_length(bar, top), max(support.length - beam.cover - COLUMN_TIE, 0)
        straight = float(tbdy.straight_anchorage(lb, bar))
        return (straight, 0.0) if beam.passes(end, top) or room >= straight else (room, max(tail, lb - room))

    def hanger_counts(self) -> list[int]:
        """Further ties beside each hung load, which carry all of it."""
        each = self.ties.legs * leg_area(self.ties.diameter) * self.strengths.fywd / 1e3
        return [max(math.ceil(load.force / each), 2) for load in self.beam.envelope.hung]


def _bars(detail: Detail) -> Iterator[Piece]:
    for place, sizes in detail.bars._asdict().items():
        top = place.startswith("top")
        start, end = detail.extents.get(place, (0.0, detail.beam.ln))
        for number, bar in counted(sizes):
            length = 1000 * (end - start) + sum(
                sum(detail.past_face(each, bar, top)) for each in detail.anchored_ends(place)
            )
            if detail.lapped and place not in detail.extents:
                length *= 1 + ts500.LAP_FACTOR * detail.bond_length(bar, top) / STOCK_LENGTH
            yield Piece(place, number, bar, length)


def tie_places(beam: Beam, ties: TieSet) -> list[float]:
    """From the face i."""
    ln = 1000 * beam.ln
    zones = [0 if each.free else tbdy.END_ZONE * beam.h for each in beam.supports]
    first, last = min(tbdy.FIRST_TIE, ln / 2), max(ln - tbdy.FIRST_TIE, ln / 2)
    stretches = [(first, last, ties.at_ends)]
    if sum(zones) < ln:
        start, end = min(max(zones[0], first), last), max(min(ln - zones[1], last), first)
        stretches = [(first, start, ties.at_ends), (start, end, ties.in_middle), (end, last, ties.at_ends)]
    places = [first]
    for start, end, spacing in stretches:
        count = math.ceil((end - start) / spacing - 1e-6)
        places += [start + (end - start) * (n + 1) / count for n in range(count)]
    return places


def _ties(detail: Detail) -> Iterator[Piece]:
    beam, ties = detail.beam, detail.ties
    width, depth = (max(side - 2 * beam.cover - ties.diameter, 0) for side in (beam.bw, beam.h))
    hooks = 2 * tbdy.tie_hook(ties.diameter)
    length, number = 2 * (width + depth) + hooks + (ties.legs - 2) * (depth + hooks), len(tie_places(beam, ties))
    if detail.lapped and beam.seismic:
        along_laps = 1000 * beam.ln / STOCK_LENGTH * ts500.LAP_FACTOR * detail.bond_length(detail.bars.bottom[0], False)
        number += round(along_laps * max(1 / float(tbdy.lap_tie_spacing(beam.h)) - 1 / ties.in_middle, 0))
    yield Piece("ties", number, ties.diameter, length)
    if hangers := sum(detail.hanger_counts()):
        yield Piece("hangers", hangers, ties.diameter, length)
    if detail.short and detail.bars.side:
        over_depth, along = tbdy.CROSS_TIE_SPACINGS
        number = max(math.ceil(depth / over_depth) - 1, 1) * (math.ceil(1000 * beam.ln / along - 1e-6) + 1)
        yield Piece("cross_ties", number, ties.diameter, width + hooks)


def pieces_of(detail: Detail) -> list[Piece]:
    return [*_bars(detail), *_ties(detail)]


def takeoff_of(beam: Beam, pieces: list[Piece]) -> Takeoff:
    """Over the clear span. The concrete has the web's whole depth, and the formwork stops under the slabs."""
    steel: dict[float, float] = defaultdict(float)
    for piece in pieces:
        steel[piece.diameter] += piece.mass
    faces = beam.bw + sum(max(beam.h - slab, 0) for slab in beam.slabs or (0, 0))
    return Takeoff(steel=dict(steel), concrete=beam.bw * beam.h * beam.ln / 1e6, formwork=faces * beam.ln / 1e3)
