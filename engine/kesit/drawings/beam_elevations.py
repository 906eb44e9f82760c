"""The elevation of each distinct line of beams, with its sections and its bars drawn apart; TBDY 7.13.3."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from kesit.codes.tbdy2018.beams import FIRST_TIE
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.progress import cancellable
from kesit.design.building.bar_list import bar_list, storey_title
from kesit.design.building.whole import WholeDesign
from kesit.design.cut_bars import merged, rounded
from kesit.drawings import layers
from kesit.drawings.bar_marks import Apart, Marks, draw_apart, draw_ties_apart, spaced, units_note
from kesit.drawings.beam_lines import LinedBeam, beam_lines
from kesit.drawings.beam_sections import BeamSection, draw_sections
from kesit.drawings.coupling_elevations import coupling_elevations
from kesit.drawings.draft import LARGE, SMALL, Draft, cm, wrapped
from kesit.drawings.drawn_spans import LONGEST_END, DrawnSpan, DrawnSupport, drawn_spans, own_axis
from kesit.drawings.packing import packed
from kesit.drawings.storey_plans import GridLine
from kesit.sheets.drawing import Box, Drawing, text_width

SCALE = 50.0
# In mm at full size:
_STUB = 300.0  # Of a column, above and below
_LONGEST_PART = 30_000.0


def _draw_support(draft: Draft, support: DrawnSupport, left: float, depths: tuple[float, float]) -> None:
    """`depths` are those of the beams on its two sides, and zero where there is none."""
    right, low = left + support.length, -max(depths)
    if not all(depths) and support.length > LONGEST_END:
        left, right = (left, left + LONGEST_END) if depths[0] else (right - LONGEST_END, right)
    cut_short = right - left < support.length
    for x, depth in zip((left, right), depths, strict=True):
        layer = layers.HIDDEN if cut_short and not depth else layers.COLUMN if support.on_upright else layers.BEAM
        draft.line(layer, (x, low - _STUB * support.on_upright), (x, -depth))
        if support.goes_up:
            draft.line(layer, (x, 0), (x, _STUB))
    if cut_short:
        draft.text(((left + right) / 2, low - _STUB / 2), _("Wall"), height=SMALL)
    if not support.goes_up:
        draft.line(layers.BEAM, (left, 0), (right, 0))
    if not support.on_upright:
        draft.box(layers.HIDDEN, Box(left, low, right, 0))


def _draw_span(draft: Draft, span: DrawnSpan, x: float, floor: float) -> None:
    """`floor` is the level of the dimensions under it."""
    outline, tie = (layers.FAULT, layers.FAULT) if span.fault else (layers.BEAM, layers.TIE)
    for y in (0, -span.h):
        draft.line(outline, (x, y), (x + span.ln, y))
    hangers = [at + (200 + FIRST_TIE * (n // 2)) * (-1) ** n for at, count in span.hangers for n in range(count)]
    for place in (*span.ties, *(each for each in hangers if 0 < each < span.ln)):
        draft.line(tie, (x + place, -span.cover), (x + place, span.cover - span.h))
    for at, count in span.hangers:
        text = _("{count}φ{size} hangers").format(count=count, size=show(span.tie))
        draft.text((x + at, -span.h - draft.paper(2.5)), text, height=1.5, layer=tie)
    if span.zones:
        edges = [0.0, *(zone.start for zone in span.zones[1:]), span.ln]
        draft.chain([(x + edge, floor) for edge in edges], -5, [cm(rounded(b - a)) for a, b in pairwise(edges)])
    free_from = [-math.inf] * 2
    for zone in span.zones:
        text, middle = spaced(zone.sets, span.tie, zone.spacing), x + (zone.start + zone.end) / 2
        half = draft.paper(text_width(text, SMALL) / 2 + 0.5)
        row = int(middle - half < free_from[0])
        free_from[row] = middle + half
        draft.text((middle, floor - draft.paper(8 + 3 * row)), text, height=SMALL, layer=tie)


def _draw_bars(draft: Draft, span: DrawnSpan, x: float, failing: Sequence[float]) -> Iterator[Apart]:
    """In the beam. `failing` are the middles of the line's faulty spans."""
    inset = span.cover + 2 * span.tie
    for bars in (each for each in span.bars if each.path):
        path = tuple((x + along, across) for along, across in bars.path)
        level = {"top": -inset, "side": -span.h / 2}.get(bars.role, inset - span.h)
        shown = ((along, level + (0 if bars.role == "side" else across)) for along, across in path)
        faulty = bool(span.fault) or any(min(path)[0] < middle < max(path)[0] for middle in failing)
        draft.line(layers.FAULT if faulty else layers.BAR, *shown)
        word = {"top": _("top"), "side": _("sides")}.get(bars.role, _("bottom"))
        yield Apart(bars._replace(path=path), faulty, word)


def _draw_names(draft: Draft, span: DrawnSpan, x: float, names: Sequence[str]) -> float:
    """Over the span. Gives the level above them."""
    width = max(span.ln / draft.scale - 4, 12)
    lines = wrapped(f"{', '.join(names)} ({cm(span.bw)}/{cm(span.h)})", width, SMALL)
    lines += [line for remark in span.remarks for line in wrapped(remark, width, SMALL)]
    top = _STUB + draft.paper(1 + 1.8 * SMALL * len(lines))
    draft.lines((x + span.ln / 2, top), lines, height=SMALL, align="centre")
    if span.fault:
        top += draft.paper(4)
        draft.text((x + span.ln / 2, top - draft.paper(2)), span.fault, layer=layers.FAULT)
    return top


class _Line(NamedTuple):
    """`starts` are its spans' left faces, and `supports` have their own left faces."""

    spans: Sequence[DrawnSpan]
    starts: Sequence[float]
    supports: Sequence[tuple[DrawnSupport, float]]

    @classmethod
    def of(cls, spans: Sequence[DrawnSpan]) -> "_Line":
        starts, supports = list[float](), [(spans[0].left, -spans[0].left.length)]
        for span, after in zip(spans, [*spans[1:], None], strict=True):
            starts.append(supports[-1][1] + supports[-1][0].length)
            length = (span.right.length + after.left.length) / 2 if after else span.right.length
            supports.append((span.right._replace(length=length), starts[-1] + span.ln))
        return cls(spans, starts, supports)


def _draw_grid(draft: Draft, supports: Sequence[tuple[DrawnSupport, float]], floor: float, top: float) -> None:
    edges = [edge for support, left in supports for edge in (left, left + support.length)]
    edges = edges[supports[0][0].length > LONGEST_END : len(edges) - (supports[-1][0].length > LONGEST_END)]
    draft.chain([(edge, top) for edge in edges], 2, [cm(rounded(b - a)) for a, b in pairwise(edges)])
    for support, left in supports:
        for name, distance in support.axes:
            draft.line(layers.AXIS, (left + distance, floor), (left + distance, top))
            draft.line(layers.AXIS, (left + distance, top + draft.paper(6)), (left + distance, top + draft.paper(7)))
            draft.bubble((left + distance, top + draft.paper(10)), name, 3)


def _draw_beside(draft: Draft, spans: Sequence[DrawnSpan], starts: Sequence[float], marks: Marks) -> None:
    """The distinct sections, and the ties."""
    letters: dict[BeamSection, str] = {}
    for span, start in zip(spans, starts, strict=True):
        for place, section in span.sections:
            letter = letters.setdefault(section, chr(ord("a") + len(letters) % 26) + "'" * (len(letters) // 26))
            draft.line(layers.TEXT, (start + place, draft.paper(0.6)), (start + place, draft.paper(2.2)))
            draft.text((start + place, draft.paper(3.8)), letter, height=SMALL)
    box, ties = draft.extent, merged(bars for span in spans for bars in span.bars if not bars.path)
    left = box.right + draft.paper(3)
    y = draw_sections(draft, Box(left, box.bottom + draft.paper(5.4 * len(ties)), left, box.top), letters)
    draw_ties_apart(draft, (left, y), ties, marks, faulty=any(span.fault for span in spans))


def _elevation(line: _Line, names: Sequence[Sequence[str]], part: range, title: str, marks: Marks) -> Draft:
    draft, (spans, starts, supports) = Draft(SCALE), line
    floor, depths = -max(spans[n].h for n in part) - _STUB, [0.0, *(span.h for span in spans), 0.0]
    for n in (*part, part.stop):
        support, left = supports[n]
        _draw_support(draft, support, left, (depths[n], depths[n + 1]))
    failing = [start + span.ln / 2 for span, start in zip(spans, starts, strict=True) if span.fault]
    apart, top = list[Apart](), 0.0
    for n in part:
        _draw_span(draft, spans[n], starts[n], floor)
        apart += _draw_bars(draft, spans[n], starts[n], failing)
        top = max(top, _draw_names(draft, spans[n], starts[n], names[n]))
    _draw_grid(draft, supports[part.start : part.stop + 1], floor, top)
    y = floor - draft.paper(11)
    faces = [x for span, start in zip(spans, starts, strict=True) for x in (start, start + span.ln)]
    for roles in (("top",), ("side",), ("bottom", "span")):
        own = sorted((each for each in apart if each.bars.role in roles), key=lambda each: -each.bars.length)
        y = draw_apart(draft, own, marks, y, upright=False, faces=faces)
    _draw_beside(draft, spans[part.start : part.stop], starts[part.start : part.stop], marks)
    box = draft.extent
    lines = wrapped(title, box.width / SCALE, LARGE)
    draft.lines((box.left, box.top + draft.paper(1 + 1.8 * LARGE * len(lines))), lines, height=LARGE)
    return draft


def _parts(spans: Sequence[DrawnSpan]) -> list[range]:
    """Each short enough for a page."""
    firsts, length = [0], 0.0
    for number, span in enumerate(spans):
        length += span.ln + span.left.length
        if length > _LONGEST_PART and number > firsts[-1]:
            firsts.append(number)
            length = span.ln + span.left.length
    return [range(first, last) for first, last in pairwise([*firsts, len(spans)])]


def _title(design: WholeDesign, lines: Sequence[Sequence[LinedBeam]], axes: Sequence[GridLine]) -> str:
    storeys = dict.fromkeys(design.storey_of(line[0].designed) for line in lines)
    own = sorted({own_axis(design, line, axes) for line in lines}, key=lambda name: (len(name), name))
    on_axes = " – " + _("Axis: {names}").format(names=", ".join(own)) if all(own) else ""
    alike = " " + _("({count} alike)").format(count=len(lines)) if len(lines) > 1 else ""
    return storey_title(design, *storeys) + on_axes + alike


def beam_elevations(design: WholeDesign, printed: Callable[[str], str], axes: Sequence[GridLine]) -> list[Drawing]:
    alike: dict[tuple[DrawnSpan, ...], list[list[LinedBeam]]] = {}
    for line in cancellable(list(beam_lines(design))):
        alike.setdefault(drawn_spans(design, line, axes), []).append(line)
    details, marks = [], bar_list(design).marks
    for spans, lines in cancellable(alike.items()):
        names = [[printed(each.designed.name) for each in same] for same in zip(*lines, strict=True)]
        title, parts = _title(design, lines, axes), _parts(spans)
        for number, part in enumerate(parts, 1):
            which = " " + _("(part {part} of {parts})").format(part=number, parts=len(parts)) if len(parts) > 1 else ""
            details.append(_elevation(_Line.of(spans), names, part, title + which, marks))
    details += coupling_elevations(design.walls.couplings.members, printed, marks, SCALE)
    notes = [
        units_note(),
        _("In brackets at a bar's end is its distance from the nearest face of a support."),
        _(
            "Counts are for one line of beams, and sections are at 1:25. The first tie is 5 cm from a support's face. "
            "The hooks of side bars lie level."
        ),
    ]
    return packed(details, _("Beam elevations"), notes, with_hooks=True)
