"""Each storey's framing plan (kalıp planı): the concrete, its names and sizes, and the slabs' loads. In mm."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry
from shapely.ops import polylabel

from kesit.buildings.plans.building import SLAB_KINDS, Roof
from kesit.buildings.plans.framed import Floor
from kesit.buildings.plans.printed_names import PrintedNames
from kesit.buildings.plans.segments import Segment
from kesit.buildings.plans.slabs import Panel, span_direction
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.progress import cancellable
from kesit.drawings import layers
from kesit.drawings.axes import Family, axes_note, draw_axes, families, lines_through_columns
from kesit.drawings.clear_sizes import draw_clear_sizes
from kesit.drawings.draft import NORMAL, SMALL, Draft, cm
from kesit.drawings.figures import (
    LAYERS,
    covered_by,
    draw_area,
    draw_free_edges,
    draw_names,
    left_out_note,
    level_text,
    plan_scale,
)
from kesit.drawings.particulars import frame_materials_note
from kesit.drawings.room import Room, Spot, Tag
from kesit.drawings.storey_plans import Figure, GridLine, StoreyPlan, in_mm, named_lines, polygons_of, storey_plans
from kesit.model.library import Library, framed_building
from kesit.sheets.drawing import Drawing, readable

_LEAST_VOID = 40_000.0  # mm²
_LONG_NAME = 10  # Letters. A size under the middle of a longer name would stand far from its column.


def _draw_voids(room: Room, floor: Floor, members: BaseGeometry) -> None:
    """Openings, and bays without a slab, are crossed out."""
    voids = in_mm(floor.outline.difference(floor.slabs)).difference(members).buffer(-15, join_style="mitre")
    for void in polygons_of(voids.buffer(15, join_style="mitre")):
        if void.area < _LEAST_VOID:
            continue
        corners = shapely.get_coordinates(void.minimum_rotated_rectangle)
        for diagonal in shapely.get_parts(shapely.linestrings([corners[[0, 2]], corners[[1, 3]]])):
            for part in shapely.get_parts(diagonal.intersection(void)):
                if part.length:
                    room.draft.line(layers.OPENING, *part.coords)
                    room.take(part, thin=True)
        sides = sorted((math.dist(*corners[:2]), math.dist(*corners[1:3])))
        size = ["/".join(map(cm, sides))] if void.area > 0.97 * math.prod(sides) else []
        room.place(Tag([_("Opening"), *size], SMALL), _spots_in(room, void), within=void)


def _spots_in(room: Room, area: shapely.Polygon) -> Iterator[Spot]:
    """From its middle outwards; level, and then along its longer side."""
    middle = area.centroid if area.convex_hull.area < 1.1 * area.area else polylabel(area, 50.0)
    a, b, c = map(tuple, shapely.get_coordinates(area.minimum_rotated_rectangle)[:3].tolist())
    x, y = max(Segment(a, b), Segment(b, c), key=lambda side: side.length).direction
    for angle in (0.0, readable(math.degrees(math.atan2(y, x)))):
        yield from room.near(middle, step=4.0, steps=4, angle=angle)


def _draw_span(room: Room, panel: Panel, area: shapely.Polygon) -> None:
    """An arrow the way that a one-way slab spans."""
    if (direction := span_direction(panel.slab)) is None:
        return
    draft, ahead = room.draft, np.array(direction) * room.draft.paper(1.0)
    left = ahead[::-1] * (-1, 1)
    for spot in _spots_in(room, area):
        points = np.array([-4 * ahead + left, -6 * ahead, 6 * ahead, 4 * ahead - left]) + spot.at
        if area.contains(arrow := shapely.LineString(points).buffer(draft.paper(0.5))) and room.is_free(arrow):
            draft.line(layers.SLAB, *points)
            room.take(arrow)
            return


def _name_slab(room: Room, panel: Panel, name: str, roof: Roof | None, members: BaseGeometry) -> None:
    slab, parts = panel.slab, polygons_of(in_mm(panel.area).difference(members))
    if not parts:
        return
    area = max(parts, key=lambda part: part.area)
    dead, live = (roof.dead, roof.live) if roof else (slab.dead, slab.live_load)
    kinds = [_("Cantilever") if panel.is_cantilever else _(SLAB_KINDS[slab.kind])]
    kinds += [_("and further loads")] if slab.loads else []
    head, loads = f"{name}  h={cm(slab.thickness)}", f"g={show(dead, 2)}  q={show(live, 2)}"
    tags = [Tag([head, loads, *kinds], height) for height in (NORMAL, 1.5)]
    if not any(room.place(tag, _spots_in(room, area), within=area) for tag in tags):
        room.lead(tags[-1], area)
    if not panel.is_cantilever:
        _draw_span(room, panel, area)


def _draw_planted(room: Room, plan: StoreyPlan, above: StoreyPlan) -> None:
    """Columns and walls that start on this floor's beams."""
    uprights, beams = (shapely.STRtree([each.outline for each in kind]) for kind in (plan.uprights, plan.beams))
    for figure in above.uprights:
        if len(beams.query(figure.outline, "intersects")) and not len(uprights.query(figure.outline, "intersects")):
            draw_area(room.draft, layers.HIDDEN, figure.outline)
            room.take(figure.outline)
            room.lead(Tag([_("{name} starts here").format(name=figure.name)], SMALL), figure.outline)


def _draft(
    plan: StoreyPlan,
    axes: Sequence[GridLine],
    covered: BaseGeometry,
    faults: Mapping[str, str],
    remarks: Mapping[str, str],
) -> Room:
    draft = Draft(plan_scale(covered))
    room = Room(draft)
    for figure in reversed(plan.figures):
        draw_area(draft, LAYERS[figure.kind], figure.outline, None if figure.kind == "beam" else layers.CUT)
        room.take(figure.outline)
    draw_free_edges(room, layers.SLAB, plan)
    draw_axes(room, axes, covered, margin=16.0, full=True)

    def tags(figure: Figure) -> list[Tag]:
        fault = figure.text_in(faults)
        texts = list(filter(None, (figure.name, figure.size, figure.text_in(remarks), fault)))
        layer = layers.FAULT if fault else layers.TEXT
        ways = [[" ".join(texts)], texts] if figure.lines or len(figure.name) > _LONG_NAME else [texts]
        return [Tag(way, height, layer) for height in (NORMAL, 1.5) for way in ways]

    draw_names(room, plan.uprights, tags)
    for family in families(axes)[:2]:
        draw_clear_sizes(room, Family(family, covered), plan)
    draw_names(room, plan.beams, tags)
    return room


def storey_framing_plans(
    library: Library, name: str, *, basis: Sequence[str], faults: Mapping[str, str], remarks: Mapping[str, str]
) -> list[Drawing]:
    """Of a building, from the bottom up.

    `basis` are the notes on its earthquake. `faults` and `remarks` are words to write at members of its frame.
    """
    building, framed, plans = library.buildings[name], framed_building(library, name), storey_plans(library, name)
    printed, axes = PrintedNames(building), named_lines(building.axes) or lines_through_columns(plans)
    notes = [
        _("Dimensions in cm. Levels in m, from the top of the foundation. Beams are width/depth."),
        _("Slabs: h is the thickness; g, beyond their own weight, and q are in kN/m². Slabs are not designed."),
        *([_("Snow on open slabs: {load} kN/m².").format(load=show(building.snow, 2))] if building.snow else []),
        *axes_note(axes),
        frame_materials_note(library, name),
        *basis,
    ]
    found = []
    for number, (plan, floor) in enumerate(zip(cancellable(plans), framed.floors, strict=True)):
        room = _draft(plan, axes, covered_by([plan]), faults, remarks)
        for above in plans[number + 1 : number + 2]:
            _draw_planted(room, plan, above)
        members = shapely.union_all([each.outline for each in plan.figures])
        roof = building.roof if plan is plans[-1] else None
        if floor.level.panels:
            _draw_voids(room, floor, members)
        for panel in floor.level.panels:
            _name_slab(room, panel, printed.of(number, panel.name), roof, members)
        top = _("Top of the slabs and beams: {level}.").format(level=level_text(plan.level))
        room.draft.notes([top, *left_out_note(room), *notes])
        title = _("Framing plan of storey {name}, level {level}").format(name=plan.name, level=level_text(plan.level))
        found.append(room.draft.drawing(title))
    return found
