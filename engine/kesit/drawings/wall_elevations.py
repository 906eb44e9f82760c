"""The elevation of each distinct wall, with its critical height and its bars drawn apart; TBDY 7.13.2.4."""

import math
from collections.abc import Callable, Sequence
from itertools import groupby
from typing import NamedTuple

from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.progress import cancellable
from kesit.design.building.bar_list import bar_list, storey_title
from kesit.design.building.whole import WholeDesign
from kesit.design.cut_bars import CutBars, TieZone, merged, rounded
from kesit.design.walls.designed import DesignedStorey, wall_types
from kesit.design.walls.steel import HorizontalBars
from kesit.design.walls.takeoff import tie_zones
from kesit.drawings import layers
from kesit.drawings.bar_marks import (
    Apart,
    Marks,
    bars_text,
    draw_apart,
    draw_label,
    draw_ties_apart,
    fault_of,
    has_no_bars,
    shape_text,
    units_note,
)
from kesit.drawings.draft import Draft, cm
from kesit.drawings.packing import packed
from kesit.drawings.upright_stacks import SCALE, draw_heading, draw_level, draw_title, page_heights
from kesit.sheets.drawing import Box, Drawing

_TEXT_WIDTH = 62.0  # mm on paper


class _Storey(NamedTuple):
    """All that is drawn of one storey, along its longest leg, so that equal walls are drawn once."""

    z: float
    height: float
    edges: tuple[float, ...]
    """Of its end zones in turn, from one end of the leg to the other."""
    places: tuple[float, ...]
    """Of the vertical bars."""
    level_bars: HorizontalBars
    zones: tuple[TieZone, ...]
    bars: tuple[CutBars, ...]
    critical: bool
    texts: tuple[str, ...]
    fault: str


def _texts(storey: DesignedStorey, name: str, edges: Sequence[float]) -> tuple[str, ...]:
    own, vertical, legs = storey.reinforced.horizontal, storey.reinforced.vertical, storey.reinforced.layout.shape.legs

    def spaced(diameter: float, spacing: float) -> str:
        return f"φ{show(diameter)}/{cm(spacing)}"

    texts = [
        name,
        " + ".join(f"{cm(rounded(leg.thickness))}/{cm(rounded(leg.length))}" for leg in legs),
    ]
    lengths = ", ".join(cm(high - low) for low, high in zip(edges[::2], edges[1::2], strict=True))
    ties = spaced(own.tie_diameter, own.tie_spacing)
    texts.append(_("Boundary elements {lengths}; ties {ties}").format(lengths=lengths, ties=ties))
    if vertical:
        texts.append(
            _("Vertical web bars: {bars} on each face").format(bars=spaced(vertical.web_diameter, vertical.web_spacing))
        )
    texts.append(
        _("Horizontal bars: {bars} on each face").format(bars=spaced(own.horizontal_diameter, own.horizontal_spacing))
    )
    texts.append(
        _("Web cross-ties: {count}φ{size} in each m²").format(
            count=show(own.cross_ties), size=show(own.cross_tie_diameter)
        )
    )
    return tuple(texts)


def _storey(design: WholeDesign, storey: DesignedStorey, type_name: str) -> _Storey:
    own, structure = storey.reinforced, design.forces.anatomy.structure
    leg, webs = own.layout.shape.legs[0], own.layout.zoning.webs[0]
    along, across = leg.local(own.layout.bars).T
    members = [structure.member_index[name] for name in storey.bars_of_frame]
    edges = tuple(rounded(edge) for edge in (0, *(edge for web in webs for edge in web), leg.length))
    found = _Storey(
        z=round(1e3 * float(structure.xyz[structure.ends[members], 2].min())),
        height=rounded(1e3 * own.loaded.storey.height),
        edges=edges,
        places=tuple(sorted({rounded(place) for place in along[abs(across) < leg.thickness / 2].tolist()})),
        level_bars=own.horizontal,
        zones=tuple(tie_zones(own, storey.below)),
        bars=tuple(storey.cut_bars),
        critical=own.loaded.level.is_critical,
        texts=_texts(storey, f"{storey_title(design, design.storey_of(storey))} – {type_name}", edges),
        fault=fault_of(storey),
    )
    return found._replace(places=(), bars=(), texts=found.texts[:2]) if has_no_bars(storey) else found


def _draw_storey(draft: Draft, storey: _Storey) -> None:
    z, top, edges = storey.z, storey.z + storey.height, storey.edges
    bar, tie, web = (layers.FAULT,) * 3 if storey.fault else (layers.BAR, layers.TIE, layers.WEB_BAR)
    draft.box(layers.FAULT if storey.fault else layers.WALL, Box(0, z, edges[-1], top))
    draft.chain([(0, z + y) for y in (*(zone.start for zone in storey.zones), storey.height)], 4)
    draw_level(draft, -draft.paper(14), top)
    if not storey.places:
        return
    ends = list(zip(edges[::2], edges[1::2], strict=True))
    for x in storey.places:
        draft.line(bar if any(low <= x <= high for low, high in ends) else web, (x, z), (x, top))
    for y in TieZone.filled("", z, top, storey.level_bars.horizontal_spacing).places():
        draft.line(web, (storey.places[0], y), (storey.places[-1], y))
    for low, high in ends:
        held = [x for x in storey.places if low <= x <= high] or [low, high]
        for y in (z + place for zone in storey.zones for place in zone.places()):
            draft.line(tie, (held[0], y), (held[-1], y))


def _elevation(stack: Sequence[_Storey], marks: Marks) -> Draft:
    draft, apart = Draft(SCALE), []
    for storey in stack:
        _draw_storey(draft, storey)
        for bars in (each for each in storey.bars if each.path):
            path = tuple((storey.z + along, across) for along, across in bars.path)
            word = _("web") if bars.role.startswith("web") else _("boundary")
            word += f", {_('starters')}" if bars.role.endswith("starters") else ""
            apart.append(Apart(bars._replace(path=path), bool(storey.fault), word))
    draw_level(draft, -draft.paper(14), stack[0].z)
    draft.chain([(edge, stack[0].z + stack[0].zones[0].start) for edge in stack[0].edges], -5)
    draft.chain([(edge, stack[-1].z + stack[-1].height) for edge in stack[-1].edges], 3)
    for is_critical, run in groupby(stack, key=lambda each: each.critical):
        first, *_others, last = (*run,) * 2
        if is_critical:
            text = _("Critical height: {length}").format(length=cm(last.z + last.height - first.z))
            draft.dimension((0, first.z), (0, last.z + last.height), 10, text)
    x = draw_apart(
        draft, apart, marks, max(each.edges[-1] for each in stack) + draft.paper(2), upright=True
    ) + draft.paper(3)
    for storey in stack:
        top, faulty = storey.z + storey.height - draft.paper(1), bool(storey.fault)
        y = draw_heading(draft, (x, top), storey.texts, storey.fault, _TEXT_WIDTH)
        for bars in merged(each for each in storey.bars if each.role == "horizontal"):
            y -= draft.paper(5.4)
            text = f"{bars_text(bars)} ({shape_text(bars.shape)})"
            draw_label(draft, (x, y + draft.paper(2.7)), marks[bars.shape], text, faulty=faulty)
        ties, column = merged(each for each in storey.bars if each.shape.form != "bar"), 0
        while ties:
            count = max(math.floor((y - storey.z) / draft.paper(5.4)), 3 * bool(column))
            draw_ties_apart(draft, (x + draft.paper(column * _TEXT_WIDTH), y), ties[:count], marks, faulty=faulty)
            ties, y, column = ties[count:], top, column + 1
    return draft


def wall_elevations(design: WholeDesign, printed: Callable[[str], str]) -> list[Drawing]:
    stacks: dict[tuple[_Storey, ...], list[str]] = {}
    types = wall_types(design.walls.storeys)
    for wall in cancellable(design.walls.walls):
        stack = tuple(_storey(design, each, types[each.name]) for each in wall.storeys)
        stacks.setdefault(stack, []).append(printed(wall.storeys[0].name))
    details, marks = [], bar_list(design).marks
    for stack, names in cancellable(stacks.items()):
        parts = list(page_heights([each.height for each in stack]))
        for number, part in enumerate(parts, 1):
            details.append(_elevation(stack[part], marks))
            draw_title(details[-1], names, number, len(parts))
    notes = [
        units_note(),
        _(
            "Each elevation stands for the walls that it names and those above them. It shows the longest leg, and "
            "counts the bars of all the legs. A storey that the critical height enters is critical throughout."
        ),
        _(
            "Vertical bars are lapped by 1.5 lb above each floor. Kesit does not design the foundation: it must be "
            "deep enough for the starters."
        ),
    ]
    return packed(details, _("Wall elevations"), notes, with_hooks=True)
