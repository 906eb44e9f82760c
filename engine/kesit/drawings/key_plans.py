"""Small plans that show a report's reader where each member is."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from types import MappingProxyType

from kesit.core.i18n import _
from kesit.core.progress import cancellable
from kesit.drawings import layers
from kesit.drawings.axes import draw_axes, lines_through_columns, thinned
from kesit.drawings.draft import Draft
from kesit.drawings.figures import LAYERS, covered_by, draw_area, draw_free_edges, draw_names, left_out_note, level_text
from kesit.drawings.room import Room, Tag
from kesit.drawings.storey_plans import Figure, GridLine, StoreyPlan, named_lines, storey_plans
from kesit.model.library import Library, axes_of
from kesit.sheets.drawing import Drawing

WIDTH, HEIGHT = 180.0, 115.0
"""The most that one takes on paper, in mm."""
_SCALES = (20, 25, 40, 50, 60, 75, 80, 100, 110, 125, 150, 175, 200, 225, 250, 300, 350, 400, 500, 750, 1000, 2000)
_TEXT, _SMALL_TEXT = 1.6, 1.3
_MARGINS = 22.0  # mm on paper, for the axes and the outer names
_SLAB = replace(layers.SLAB, colour="#A6A6A6", weight=0.13)
_NONE: Mapping[str, str] = MappingProxyType({})


def _draft(
    plan: StoreyPlan,
    axes: Sequence[GridLine],
    named: Sequence[Figure],
    *,
    scale: float,
    colours: Mapping[str, str],
    notes: Mapping[str, str],
) -> tuple[Draft, list[str]]:
    draft = Draft(scale)
    room = Room(draft)
    for figure in plan.figures:
        room.take(figure.outline)
    draw_axes(room, thinned(axes, draft.paper(8.0)), covered_by([plan]), margin=7.5, full=False)
    draw_free_edges(room, _SLAB, plan)
    for figure in reversed(plan.figures):
        layer = replace(LAYERS[figure.kind], weight=0.13 if figure.kind == "beam" else 0.18)
        plain = None if figure.kind == "beam" else layers.CUT
        draw_area(draft, layer, figure.outline, figure.text_in(colours) or plain)

    def tags(figure: Figure) -> list[Tag]:
        texts = list(filter(None, (figure.name, figure.text_in(notes))))
        ways = [texts, [" ".join(texts)]][:: -1 if figure.lines else 1][: len(texts)]
        return [Tag(way, height) for height in (_TEXT, _SMALL_TEXT) for way in ways]

    draw_names(room, [each for each in named if each.text_in(notes)], tags)
    draw_names(room, [each for each in named if not each.text_in(notes)], tags)
    return draft, left_out_note(room, 6)


def _fitted(
    plan: StoreyPlan,
    axes: Sequence[GridLine],
    title: str,
    *,
    colours: Mapping[str, str] = _NONE,
    notes: Mapping[str, str] = _NONE,
    remarks: Sequence[str] = (),
    named: Sequence[Figure] = (),
) -> tuple[Drawing, bool]:
    """At the largest scale at which it fits, and whether all names found room. Without `named`, all are named."""
    left, bottom, right, top = covered_by([plan]).bounds
    least = max((right - left) / (WIDTH - _MARGINS), (top - bottom) / (HEIGHT - _MARGINS), 40 if plan.name else 20)
    for scale in [float(each) for each in _SCALES if each >= least] or [least]:
        draft, left_out = _draft(plan, axes, named or plan.figures, scale=scale, colours=colours, notes=notes)
        units = [_("Dimensions in cm.")] if axes else []
        draft.notes([" ".join([*units, *remarks, *left_out])], height=_SMALL_TEXT, gap=0.8)
        drawing = draft.drawing(title)
        if drawing.paper_size[0] <= WIDTH and drawing.paper_size[1] <= HEIGHT:
            break
    return drawing, not left_out


def _axes(library: Library, name: str, plans: Sequence[StoreyPlan]) -> list[GridLine]:
    return named_lines(axes_of(library, name)) or lines_through_columns(plans)


def _title(library: Library, name: str, plans: Sequence[StoreyPlan]) -> str:
    if not plans[0].name:
        return _("Elevation") if library.frames[name].plane else _("Plan")
    if len(plans) > 1:
        return _("Key plan of storeys {first} to {last}").format(first=plans[0].name, last=plans[-1].name)
    return _("Key plan of storey {name}, level {level}").format(name=plans[0].name, level=level_text(plans[0].level))


def key_plan(
    library: Library,
    name: str,
    storey: int,
    *,
    colours: Mapping[str, str] = _NONE,
    notes: Mapping[str, str] = _NONE,
    title: str = "",
) -> Drawing:
    """`storey` counts from zero. `colours` and `notes` are by member of the frame. A plane frame is shown whole."""
    plans = storey_plans(library, name)
    plan = plans[min(storey, len(plans) - 1)]
    axes = _axes(library, name, plans)
    return _fitted(plan, axes, title or _title(library, name, [plan]), colours=colours, notes=notes)[0]


def key_plans(library: Library, name: str) -> list[Drawing]:
    """A building's storeys that follow each other with one plan share a drawing, since their names follow a rule."""
    plans, building = storey_plans(library, name), library.buildings.get(name)
    groups: list[list[StoreyPlan]] = []
    for number, plan in enumerate(plans):
        alike = building and number and building.storeys[number].plan == building.storeys[number - 1].plan
        if not alike or [each.size for each in plan.uprights] != [each.size for each in plans[number - 1].uprights]:
            groups.append([])
        groups[-1].append(plan)
    axes, found = _axes(library, name, plans), []
    text = _("The names are those of storey {first}: {name} is {other} in storey {last}.")
    for first, *others in cancellable(groups):
        remarks = [
            text.format(first=first.name, name=first.uprights[0].name, other=last.uprights[0].name, last=last.name)
            for last in others[-1:]
        ]
        title = _title(library, name, [first, *others])
        whole, is_complete = _fitted(first, axes, title, remarks=remarks)
        if is_complete or not (first.uprights and first.beams):
            found.append(whole)
            continue
        for named, kind in ((first.uprights, _("Columns and walls")), (first.beams, _("Beams"))):
            found.append(_fitted(first, axes, f"{title}: {kind}", remarks=remarks, named=named)[0])
    return found
