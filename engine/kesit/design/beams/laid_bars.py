"""The chosen bars as they lie: which spans share them, and which extra bars give way to an inner row."""

from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from kesit.design.beams.beam_bars import Longitudinal, TieSet
from kesit.design.beams.checks import is_short
from kesit.design.beams.cut_lengths import BarRun
from kesit.design.beams.detail import Detail
from kesit.design.beams.figures import Reinforced
from kesit.design.beams.flexure import Strengths
from kesit.design.beams.needs import Line, Link
from kesit.design.beams.overlaps import centroid_shift, crowded, inner_rows
from kesit.design.check import Check


class Laid(NamedTuple):
    """Each list is by beam."""

    details: list[Detail]
    runs: list[tuple[BarRun, int]]
    """The spans with which it shares its bars, and its place among them."""
    inner: list[dict[str, Check]]
    """The places that move to an inner row, each with its check in bending."""
    sunk: list[dict[str, float]]
    """How far that moves the centroid of a place's bars, in this span or across the support."""


def turned(bars: Longitudinal, reverse: bool) -> Longitudinal:
    if not reverse:
        return bars
    return bars._replace(top_i=bars.top_j, top_j=bars.top_i, bottom_i=bars.bottom_j, bottom_j=bars.bottom_i)


def _runs(details: Sequence[Detail], lines: Sequence[Line], apart: Collection[str]) -> Iterator[list[Link]]:
    for line in lines:
        run = [line[0]]
        for pair in pairwise(line):
            one, other = (turned(details[link.beam].bars, link.reversed) for link in pair)
            same = (one.top, one.bottom, one.top_j, one.bottom_j) == (
                other.top,
                other.bottom,
                other.top_i,
                other.bottom_i,
            )
            if not same or any(details[link.beam].beam.name in apart for link in pair):
                yield run
                run = []
            run.append(pair[1])
        yield run


def _sharing(run: Sequence[Link], index: int, place: str) -> Iterator[tuple[int, str]]:
    """The beams and places that have these extra bars: a span's own, and the next one's across the support."""
    yield run[index].beam, place
    face, _underscore, end = place.partition("_")
    if end:
        onwards = (end == "j") != run[index].reversed
        if 0 <= (beyond := index + (1 if onwards else -1)) < len(run):
            yield run[beyond].beam, f"{face}_{'i' if onwards != run[beyond].reversed else 'j'}"


def _details(reinforced: Reinforced, ties: Sequence[TieSet]) -> list[Detail]:
    stack = reinforced.stack
    extents = {place: np.column_stack(each).tolist() for place, each in reinforced.extents().items()}
    short, strengths = stack.rules.sized & is_short(stack.body), np.column_stack(stack.strengths).tolist()
    return [
        Detail(
            beam=beam,
            strengths=Strengths(*strengths[n]),
            bars=reinforced.bars[n],
            ties=ties[n],
            extents={place: tuple(each[n]) for place, each in extents.items()},
            short=bool(short[n]),
        )
        for n, beam in enumerate(stack.beams)
    ]


def laid_bars(reinforced: Reinforced, ties: Sequence[TieSet], lines: Sequence[Line], apart: Collection[str]) -> Laid:
    """Beams that are `apart` share no bars."""
    details, found = _details(reinforced, ties), reinforced.figures
    runs: dict[int, tuple[BarRun, int]] = {}
    inner: list[dict[str, Check]] = [{} for _each in details]
    sunk: list[dict[str, float]] = [{} for _each in details]
    for links in _runs(details, lines, apart):
        run = BarRun([(details[link.beam], link.reversed) for link in links])
        for index, link in enumerate(links):
            runs[link.beam], detail = (run, index), details[link.beam]
            if detail.beam.unfit or not any(crowded(detail)):
                continue
            sharing = {place: list(_sharing(links, index, place)) for place in found.Md}
            moments = {
                place: [(float(found.Md[at][beam]), float(found.Mr[at][beam])) for beam, at in pairs]
                for place, pairs in sharing.items()
            }
            inner[link.beam] = inner_rows(detail, moments)
            for place in inner[link.beam]:
                for beam, at in sharing[place]:
                    sunk[beam][at] = max(sunk[beam].get(at, 0.0), centroid_shift(detail.bars, place))
    return Laid(details=details, runs=[runs[n] for n in range(len(details))], inner=inner, sunk=sunk)
