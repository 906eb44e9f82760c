"""The elevation of each distinct coupling beam that has diagonal bars."""

import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import pairwise

from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.design.cut_bars import TieZone, rounded
from kesit.design.walls.coupling import DesignedCoupling, DiagonalBars
from kesit.drawings import layers
from kesit.drawings.bar_marks import Apart, Marks, draw_apart, draw_ties_apart, fault_of, shape_text
from kesit.drawings.draft import SMALL, Draft, cm
from kesit.drawings.upright_stacks import draw_heading, draw_title
from kesit.sheets.drawing import Box, Point

_STUB = 300.0  # Of the piers, in mm at full size


def _draw_bundle(draft: Draft, start: Point, end: Point, bars: DiagonalBars, *, faulty: bool) -> None:
    """One straight piece of it."""
    length = math.dist(start, end)
    u, v = (end[0] - start[0]) / length, (end[1] - start[1]) / length

    def at(along: float, across: float) -> Point:
        return start[0] + u * along - v * across, start[1] + v * along + u * across

    for across in (-bars.depth / 2 + bars.diameter, bars.depth / 2 - bars.diameter):
        draft.line(layers.FAULT if faulty else layers.BAR, at(0, across), at(length, across))
    for along in TieZone.filled("", 0, length, bars.tie_spacing).places():
        draft.line(layers.FAULT if faulty else layers.TIE, at(along, -bars.depth / 2), at(along, bars.depth / 2))


def _elevation(designed: DesignedCoupling, names: Sequence[str], marks: Marks, scale: float) -> Draft:
    draft, beam, fault = Draft(scale), designed.beam, fault_of(designed)
    diagonals, lengthwise, *ties = designed.cut_bars
    span, half, rows = 1e3 * beam.ln, beam.h / 2, lengthwise.number // 2
    reach, inner = max(half, -diagonals.path[0][1]) + _STUB, half - beam.cover
    draft.box(layers.FAULT if fault else layers.BEAM, Box(0, -half, span, half))
    for x in (0, span):
        draft.line(layers.WALL, (x, -reach), (x, reach))
    for row in range(rows):
        y = (inner - ties[-1].diameter) * (2 * row / (rows - 1) - 1)
        draft.line(layers.WEB_BAR, *((x, y) for x, _across in lengthwise.path))
    for x in TieZone("", 0, span, beam.stirrup_spacing, ties[-1].number).places():
        draft.line(layers.WEB_BAR, (x, -inner), (x, inner))
    for path in (diagonals.path, [(span - x, y) for x, y in diagonals.path]):
        for start, end in pairwise(path):
            _draw_bundle(draft, start, end, designed.bars, faulty=bool(fault))
    draft.dimension((0, reach), (span, reach), 2, cm(rounded(span)))
    flat = diagonals._replace(path=(((span - diagonals.length) / 2, 0.0), ((span + diagonals.length) / 2, 0.0)))
    draw_apart(draft, [Apart(each, bool(fault)) for each in (flat, lengthwise)], marks, -reach, upright=False)
    box, bars = draft.extent, designed.bars
    texts = [
        f"{_('Coupling beam')} {cm(beam.bw)}/{cm(beam.h)}",
        _("Two diagonals of {bars}, in ties of {ties}").format(
            bars=f"{bars.count}φ{show(bars.diameter)}", ties=f"φ{show(bars.tie_diameter)}/{cm(bars.tie_spacing)}"
        ),
        _("Stirrups: {ties}").format(ties=f"φ{show(ties[-1].diameter)}/{cm(beam.stirrup_spacing)}"),
    ]
    if beam.at_top:
        bend = _("Each diagonal is bent level by {angle}° at the top: {legs}")
        texts.append(bend.format(angle=show(abs(diagonals.shape.turns[0]), 0), legs=shape_text(diagonals.shape)))
    x = box.right + draft.paper(2 * SMALL)
    draw_ties_apart(draft, (x, draw_heading(draft, (x, box.top), texts, fault, 55)), ties, marks, faulty=bool(fault))
    draw_title(draft, names, 1, 1)
    return draft


def coupling_elevations(
    couplings: Iterable[DesignedCoupling], printed: Callable[[str], str], marks: Marks, scale: float
) -> list[Draft]:
    alike: dict[Hashable, list[DesignedCoupling]] = {}
    for each in couplings:
        alike.setdefault((*each.cut_bars, each.beam.stirrup_spacing, fault_of(each)), []).append(each)
    return [_elevation(own[0], [printed(each.name) for each in own], marks, scale) for own in alike.values()]
