"""Pictures of damage, in the window's colours: an elevation with its hinges, or a storey's plan."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from kesit.assessment.damage_limits import Terms
from kesit.assessment.hinged_frame import HingedFrame
from kesit.assessment.push_history import State
from kesit.buildings.plans.printed_names import PrintedNames
from kesit.core.i18n import _
from kesit.drawings import layers
from kesit.drawings.draft import Draft
from kesit.drawings.key_plans import key_plan
from kesit.drawings.storey_plans import storey_plans
from kesit.model.library import Library
from kesit.sheets.chart import PURPLE
from kesit.sheets.drawing import Box, Drawing, readable, text_width
from kesit.sheets.styles import ZONE_COLOURS

_ROOM = 165.0, 92.0  # On paper, in mm, as are the next three
_LETTER = 1.6
_HINGE = 1.1
_LEGEND_WIDTH = 120.0
_KEY = replace(layers.TEXT, weight=0.13)
_UNRATED_COLOUR = "#FFFFFF"


class Shade(NamedTuple):
    """`mark` stands for the colour in a print without colour. The worse the damage, the greater the `rank`."""

    rank: float
    colour: str
    mark: str
    meaning: str


def shade_of(terms: Terms, zone: int | None, *, brittle: bool = False) -> Shade:
    """`zone` is None or negative where there are no limits to judge by."""
    if brittle:
        return Shade(len(ZONE_COLOURS), PURPLE, "V", _("Brittle"))
    if zone is None or zone < 0:
        return Shade(0.5, _UNRATED_COLOUR, "?", _("NOT CHECKED"))
    return Shade(zone, ZONE_COLOURS[zone], _(terms.initials[zone]), _(terms.zones[zone]))


def printed_names(frame: HingedFrame) -> Callable[[str], str]:
    return PrintedNames(frame.building.building) if frame.building else str


def _with_legend(drawing: Drawing, shades: Iterable[Shade]) -> Drawing:
    draft, box = Draft(drawing.scale), drawing.extent
    x, y, side = box.left, box.bottom - draft.paper(3), draft.paper(2.4)
    for shade in sorted(set(shades)):
        text = f"{shade.mark}: {shade.meaning}" if shade.mark else shade.meaning
        width = draft.paper(7 + text_width(text, _LETTER))
        if x + width > box.left + max(box.width, draft.paper(_LEGEND_WIDTH)):
            x, y = box.left, y - draft.paper(3.6)
        if shade.colour:
            draft.box(_KEY, Box(x, y - side / 2, x + side, y + side / 2), shade.colour)
        draft.text((x + 1.5 * side, y), text, height=_LETTER, align="left")
        x += width
    return replace(drawing, marks=(*drawing.marks, *draft.marks))


def shaded_plan(
    library: Library,
    frame: str,
    storey: int,
    shades: Mapping[str, Shade],
    title: str,
    added: Mapping[str, str] | None = None,
) -> Drawing:
    """`shades` are by member, and so is what a strengthening scheme has `added`, which is marked by stars.

    A beam or column that is analysed in pieces takes the shade of its worst.
    """
    plans, added = storey_plans(library, frame), added or {}
    stars = {measure: "*" * number for number, measure in enumerate(sorted(set(added.values())), 1)}
    colours, notes, shown = {}, {}, []
    for figure in plans[min(storey, len(plans) - 1)].figures:
        if pieces := [name for name in figure.members if name in shades]:
            worst, measures = max(shades[name] for name in pieces), {added[name] for name in pieces if name in added}
            colours[pieces[0]] = worst.colour
            notes[pieces[0]] = worst.mark + " ".join(sorted(stars[measure] for measure in measures))
            shown += [worst, *(Shade(math.inf, "", stars[measure], measure) for measure in measures)]
    return _with_legend(key_plan(library, frame, storey, colours=colours, notes=notes, title=title), shown)


def hinge_elevation(frame: HingedFrame, terms: Terms, state: State, title: str) -> Drawing:
    """Of a plane frame. Hinges that have not yielded are not drawn."""
    structure, printed = frame.structure, printed_names(frame)
    places = 1e3 * structure.xyz[:, ::2]
    draft, shown = Draft(max(float((np.ptp(places, axis=0) / _ROOM).max()), 20.0)), list[Shade]()
    starts, ends = places[structure.ends.T]
    along = (ends - starts) / np.linalg.norm(ends - starts, axis=1, keepdims=True)
    for member, name in enumerate(structure.member_names):
        check = state.shear[member]
        if check and check.brittle:
            shown.append(shade_of(terms, None, brittle=True)._replace(mark=""))
            draft.line(replace(layers.BEAM, colour=PURPLE, weight=0.9), starts[member], ends[member])
        else:
            draft.line(layers.BEAM, starts[member], ends[member])
        angle = readable(float(np.degrees(np.arctan2(*along[member, ::-1]))))
        beside = draft.paper(1.3 * _LETTER) * np.array([-np.sin(np.radians(angle)), np.cos(np.radians(angle))])
        room = 1e3 * structure.length[member] / draft.scale - 6 * _HINGE
        height = min(_LETTER, room / text_width(printed(name), 1.0))
        if not structure.arm[member] and height >= _LETTER / 2:
            draft.text((starts[member] + ends[member]) / 2 + beside, printed(name), height=height, angle=angle)
    for x, z in places[structure.held[:, :3].any(axis=1)].tolist():
        draft.line(replace(layers.COLUMN, weight=0.6), (x - draft.paper(2.5), z), (x + draft.paper(2.5), z))
    for each in sorted((each for each in state.hinges if each.hinge.source and each.yielded), key=lambda h: h.zone):
        member, clear = each.hinge.member, draft.paper(2 * _HINGE)
        length = 1e3 * float(structure.length[member])
        from_start = min(max(1e3 * each.hinge.s, min(clear, length / 3)), max(length - clear, 2 * length / 3))
        shown.append(shade_of(terms, each.zone)._replace(mark=""))
        draft.disc(_KEY, starts[member] + from_start * along[member], draft.paper(_HINGE), shown[-1].colour)
    return _with_legend(draft.drawing(title, to_scale=False), shown)
