"""A beam's cross-sections, beside its elevation and at twice its scale."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from kesit.design.beams.beam_bars import Sizes, write_bars
from kesit.design.beams.designed import DesignedBeam
from kesit.design.beams.layers import Spot, spots
from kesit.drawings import layers
from kesit.drawings.draft import SMALL, Draft, cm
from kesit.sheets.drawing import Box, Point, text_width

_TIMES = 2.0
_FROM_FACE = 200.0  # mm at full size
_FIGURES = 1.5  # mm on paper


class BeamSection(NamedTuple):
    bw: float
    h: float
    cover: float
    tie: float
    legs: int
    top: Sizes
    bottom: Sizes
    side: Sizes


def sections_of(designed: DesignedBeam) -> Iterator[tuple[float, BeamSection]]:
    """Beside each support and at mid-span, in mm from the face i; each with the bars that reach it."""
    beam, bars, ties, ln = designed.beam, designed.detail.bars, designed.detail.ties, 1e3 * designed.beam.ln
    at_faces = [x for x, end in zip((_FROM_FACE, ln - _FROM_FACE), beam.supports, strict=True) if not end.free]
    for x in [*at_faces, ln / 2] if ln > 4 * _FROM_FACE else [ln / 2]:
        top, bottom = (
            [*through, *(each.diameter for each in designed.extra_bars_at(x, top=is_top) for _n in range(each.number))]
            for through, is_top in ((bars.top, True), (bars.bottom, False))
        )
        yield (
            x,
            BeamSection(beam.bw, beam.h, beam.cover, ties.diameter, ties.legs, tuple(top), tuple(bottom), bars.side),
        )


def _leg_places(bw: float, edge: float, legs: int) -> list[float]:
    return [(bw / 2 - edge) * (2 * leg / (legs - 1) - 1) for leg in range(legs)]


def held_spots(sizes: Sizes, bw: float, edge: float, legs: int) -> list[Spot]:
    """The legs were checked evenly spaced, so the first bars, which are continuous, stand at them."""
    found = spots(sizes, bw, edge)
    outer = [spot for spot in found if spot[1] < edge + spot[2]]
    if legs < 3 or len(outer) < legs:
        return found
    places = _leg_places(bw, edge, legs)
    places[0], places[-1] = places[0] + sizes[0] / 2, places[-1] - sizes[1] / 2
    row = list(zip([places[0], places[-1], *places[1:-1]], sizes, strict=False))
    for bay, (left, right) in enumerate(pairwise(places)):
        own = sizes[legs + bay : len(outer) : legs - 1]
        row += [(left + (right - left) * n / (len(own) + 1), size) for n, size in enumerate(own, 1)]
    return [*((x, edge + size / 2, size) for x, size in row), *found[len(outer) :]]


def _draw_section(draft: Draft, top_middle: Point, section: BeamSection) -> None:
    def at(x: float, depth: float) -> Point:
        return top_middle[0] + _TIMES * x, top_middle[1] - _TIMES * depth

    half, h, line, edge = section.bw / 2, section.h, section.cover + section.tie / 2, section.cover + section.tie
    draft.box(layers.CONCRETE, Box(*at(-half, h), *at(half, 0)))
    draft.box(layers.TIE, Box(*at(line - half, h - line), *at(half - line, line)))
    top, bottom = (held_spots(each, section.bw, edge, section.legs) for each in (section.top, section.bottom))
    beside = (max((*section.top, *section.bottom), default=0.0) + section.tie) / 2
    for x in _leg_places(section.bw, edge, section.legs)[1:-1]:
        draft.line(layers.TIE, at(x + beside, line - section.tie), at(x + beside, h - line + section.tie))
    bars = [*top, *((x, h - y, size) for x, y, size in bottom)]
    rows = len(section.side) // 2
    for row, size in enumerate(section.side[::2], 1):
        bars += [(side * (half - edge - size / 2), edge + (h - 2 * edge) * row / (rows + 1), size) for side in (-1, 1)]
    for x, depth, size in bars:
        draft.disc(layers.BAR, at(x, depth), _TIMES * size / 2, layers.BAR.colour)


def draw_sections(draft: Draft, room: Box, letters: Mapping[BeamSection, str]) -> float:
    """In as many rows as fit the room's height, running on to its right. Gives the level under them."""
    pitch = _TIMES * max((each.h for each in letters), default=0.0) + draft.paper(12)
    rows = min(max(int(room.height / pitch), 1), max(len(letters) // 2, 1))
    lefts = [room.left] * rows
    for number, (section, letter) in enumerate(letters.items()):
        row, title = number * rows // len(letters), f"{letter} ({cm(section.bw)}/{cm(section.h)})"
        top, bottom, side = (write_bars(each) or "" for each in (section.top, section.bottom, section.side))
        widest = max(text_width(title, SMALL), *(text_width(text, _FIGURES) for text in (top, bottom)))
        width = max(_TIMES * section.bw + draft.paper(6 * bool(side)), draft.paper(widest)) + draft.paper(3)
        x, y = lefts[row] + width / 2, room.top - row * pitch - draft.paper(7)
        draft.text((x, y + draft.paper(5.3)), title, height=SMALL)
        draft.text((x, y + draft.paper(1.8)), top, height=_FIGURES)
        draft.text((x, y - _TIMES * section.h - draft.paper(1.8)), bottom, height=_FIGURES)
        beside = x + _TIMES * section.bw / 2 + draft.paper(1.8), y - _TIMES * section.h / 2
        draft.text(beside, side, height=_FIGURES, angle=90)
        _draw_section(draft, (x, y), section)
        lefts[row] += width
    return room.top - rows * pitch * bool(letters)
