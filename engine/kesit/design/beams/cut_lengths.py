"""The lengthwise bars of spans that share them, cut to the stock length. In mm.

A top bar is lapped at mid-span. A bottom bar is cut at a support, and each part anchored past its face (TBDY Figure
7.7). Only in a span too long for that is it lapped, just outside an end zone and with closer ties (7.4.3.2).
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import groupby, pairwise
from typing import NamedTuple

from kesit.codes.tbdy2018 import beams as tbdy
from kesit.codes.ts500 import beams as ts500
from kesit.design.beams.beam_bars import Sizes, counted
from kesit.design.beams.detail import Detail
from kesit.design.cut_bars import STOCK_LENGTH, CutBars, Point, bar_along, rounded, rounded_up

_CUT_OFF_STEP = 100.0
_PLANTED_JOINT = 400.0  # To each side of a planted column's axis
_TURNED = {"top_i": "top_j", "top_j": "top_i", "bottom_i": "bottom_j", "bottom_j": "bottom_i"}


class _Placed(NamedTuple):
    """A span along its run, which starts at the face 0 and ends at the face 1."""

    number: int
    detail: Detail
    reversed: bool
    start: float

    @property
    def end(self) -> float:
        return self.start + 1e3 * self.detail.beam.ln

    def own(self, place: str) -> str:
        return _TURNED.get(place, place) if self.reversed else place

    def sizes(self, place: str) -> Sizes:
        sizes: Sizes = getattr(self.detail.bars, self.own(place))
        return sizes

    def local(self, x: float) -> float:
        return round(self.end - x if self.reversed else x - self.start, 1)

    def has_joint(self, start: float, end: float) -> bool:
        """That of a planted column, in which no bar may be lapped; TBDY 7.4.3.2(a)."""
        low, high = sorted((self.local(start), self.local(end)))
        return any(low - _PLANTED_JOINT < 1e3 * x < high + _PLANTED_JOINT for x in self.detail.beam.planted)

    def extent(self, place: str) -> tuple[float, float]:
        """At least what the design needs, in round distances from the faces, so that few bars differ."""
        ln, (start, end) = self.end - self.start, (1e3 * x for x in self.detail.extents[self.own(place)])
        start, end = (ln - end, ln - start) if self.reversed else (start, end)

        def up(length: float) -> float:
            return _CUT_OFF_STEP * math.ceil(length / _CUT_OFF_STEP - 1e-6)

        if place == "span":
            return self.start - up(-start), self.end + up(end - ln)
        if place.endswith("_i"):
            return self.start, self.start + min(up(end), ln)
        return self.end - min(up(ln - start), ln), self.end

    def anchored(self, face: int, place: str, bar: float) -> list[Point]:
        """The end of a bar beyond a face, in the order of the run."""
        x, away = (self.end, 1) if face else (self.start, -1)
        end = self.detail.bar_end(face ^ self.reversed, bar, top=place.startswith("top"))
        return [(x + away * along, across) for along, across in end][::away]


class _Break(NamedTuple):
    """Where a bar may end, and where the next then starts. One of a higher `rank` is the last resort."""

    rank: int
    ending: float
    starting: float
    lapped_in: _Placed | None = None


class _Extra(NamedTuple):
    """`place` is in the first of its spans."""

    spans: Sequence[_Placed]
    place: str
    number: int
    bar: float
    path: list[Point]

    def joined(self, later: "_Extra") -> "_Extra | None":
        """Like bars from two supports that would overlap in a short span are one."""
        if (self.place[:3], self.number, self.bar) != (later.place[:3], later.number, later.bar):
            return None
        if "span" in (self.place, later.place) or max(self.path)[0] < min(later.path)[0]:
            return None
        straight = [number for number, (_along, across) in enumerate(self.path) if not across]
        onward = [number for number, (_along, across) in enumerate(later.path) if not across]
        path = [*self.path[: straight[-1]], *later.path[onward[0] + 1 :]]
        if bar_along(tuple(path), self.bar).length > STOCK_LENGTH:
            return None
        return self._replace(spans=[*self.spans, *later.spans[1:]], path=path)


def _breaks(spans: Sequence[_Placed], place: str, bar: float) -> Iterator[_Break]:
    top = place == "top"
    for before, after in pairwise(spans):
        ending, starting = before.anchored(1, place, bar), after.anchored(0, place, bar)
        if len(ending) == len(starting) == 1:  # Beside a short end span there is no room for straight ends.
            yield _Break(int(top), ending[0][0], starting[0][0])
    for span in spans:
        beam, middle = span.detail.beam, (span.start + span.end) / 2
        lap, zone = rounded_up(ts500.LAP_FACTOR * span.detail.bond_length(bar, top)), tbdy.END_ZONE * beam.h
        if span.end - span.start < 2 * zone + lap or beam.role == "cantilever":
            continue
        if place != "bottom" and not span.has_joint(middle - lap / 2, middle + lap / 2):
            yield _Break(int(not top), middle + lap / 2, middle - lap / 2)
        if not top:
            for start in (span.start + zone, span.end - zone - lap):
                if not span.has_joint(start, start + lap):
                    yield _Break(2, start + lap, start, span if place == "bottom" else None)


@dataclass(frozen=True, eq=False)
class BarRun:
    """Spans in a line whose bars are the same at the supports between them, each with whether its end j comes first."""

    spans: Sequence[tuple[Detail, bool]]

    @cached_property
    def _placed(self) -> list[_Placed]:
        found: list[_Placed] = []
        for number, (detail, reverse) in enumerate(self.spans):
            start = 0.0
            if found:
                before = found[-1].detail.beam.supports[not found[-1].reversed]
                start = found[-1].end + (before.length + detail.beam.supports[reverse].length) / 2
            found.append(_Placed(number, detail, reverse, start))
        return found

    def _through(self, spans: Sequence[_Placed], place: str, bar: float) -> Iterator[tuple[list[Point], _Break | None]]:
        """Each bar as long as it can be. One that nothing can shorten stays longer than the stock."""
        head, tail = spans[0].anchored(0, place, bar), spans[-1].anchored(1, place, bar)
        breaks = list(_breaks(spans, place, bar))
        while breaks and bar_along((*head, *tail), bar).length > STOCK_LENGTH:
            fitting = [each for each in breaks if bar_along((*head, (each.ending, 0)), bar).length <= STOCK_LENGTH]
            chosen = (
                min(fitting, key=lambda each: (each.rank, -each.starting))
                if fitting
                else min(breaks, key=lambda each: each.ending)
            )
            yield [*head, (chosen.ending, 0.0)], chosen
            head = [(chosen.starting, 0.0)]
            breaks = [each for each in breaks if each.starting >= chosen.ending]
        yield [*head, *tail], None

    def _cut_off(self, span: _Placed, face: int, x: float, place: str, bar: float) -> list[Point]:
        """An extra bar that would stick out of its span ends as a continuous one does."""
        end = span.anchored(face, place, bar)
        limit = end[0][0] if face else end[-1][0]
        return end if (x >= limit if face else x <= limit) else [(x, 0.0)]

    def _extra(self) -> Iterator[_Extra]:
        for span in self._placed:
            after = self._placed[span.number + 1] if span is not self._placed[-1] else None
            for place in ("top_i", "top_j", "bottom_i", "bottom_j", "span"):
                if place.endswith("_i") and span.number:
                    continue
                for count, bar in counted(span.sizes(place)):
                    start, end = span.extent(place)
                    head, tail = self._cut_off(span, 0, start, place, bar), self._cut_off(span, 1, end, place, bar)
                    if place.endswith("_i"):
                        head = span.anchored(0, place, bar)
                    elif place.endswith("_j") and after:
                        tail = self._cut_off(after, 1, after.extent(_TURNED[place])[1], place, bar)
                    elif place.endswith("_j"):
                        tail = span.anchored(1, place, bar)
                    spans = [span, after] if after and place.endswith("_j") else [span]
                    yield _Extra(spans, place, count, bar, [*head, *tail])

    def _joined_extra(self) -> list[_Extra]:
        found: list[_Extra] = []
        for extra in self._extra():
            for number, earlier in enumerate(found):
                if earlier.spans[-1] is extra.spans[0] and (joined := earlier.joined(extra)):
                    found[number] = joined
                    break
            else:
                found.append(extra)
        return found

    @cached_property
    def _cut(self) -> tuple[list[list[tuple[CutBars, bool]]], list[list[tuple[float, float]]]]:
        bars: list[list[tuple[CutBars, bool]]] = [[] for _span in self.spans]
        laps: list[list[tuple[float, float]]] = [[] for _span in self.spans]

        def add(reached: Sequence[_Placed], place: str, count: int, bar: float, path: Sequence[Point]) -> None:
            """It is counted in the first span that it serves."""
            shape = bar_along(tuple(path), bar)
            for span in reached:
                own = span.own(place if span is reached[0] else place.replace("_j", "_i"))
                local = tuple((span.local(x), y) for x, y in path)
                bars[span.number].append((CutBars(own, count, shape, local), span is reached[0]))

        for place in ("top", "bottom", "side"):
            for sizes, group in groupby(self._placed, key=partial(_Placed.sizes, place=place)):
                spans = list(group)
                for count, bar in counted(sizes):
                    for path, at in self._through(spans, place, bar):
                        low, high = min(path)[0], max(path)[0]
                        middles = [span for span in spans if low <= (span.start + span.end) / 2 <= high]
                        add(
                            middles or [span for span in spans if low < span.end and span.start < high],
                            place,
                            count,
                            bar,
                            path,
                        )
                        if at and at.lapped_in:
                            start, end = sorted(map(at.lapped_in.local, (at.starting, at.ending)))
                            laps[at.lapped_in.number].append((rounded(start), rounded(end)))
        for extra in self._joined_extra():
            add(*extra)
        return bars, laps

    def bars(self, number: int, *, shared: bool = False) -> list[CutBars]:
        """Those counted in a span, with paths from its face i. `shared` adds those counted in a span before it."""
        return [bars for bars, counted_here in self._cut[0][number] if counted_here or shared]

    def laps(self, number: int) -> list[tuple[float, float]]:
        """Of a span's bottom bars, from its face i."""
        return self._cut[1][number]
