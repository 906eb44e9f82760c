"""Each storey's column and wall layout plan (kolon aplikasyon planı), with the bars in place. In mm."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np
import shapely

from kesit.buildings.plans.segments import Segment
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.progress import cancellable
from kesit.drawings import layers
from kesit.drawings.axes import PARALLEL, axes_note, draw_axes, lines_through_columns
from kesit.drawings.cuts import Cut
from kesit.drawings.draft import NORMAL, Draft, cm
from kesit.drawings.figures import LAYERS, covered_by, draw_area, draw_names, left_out_note, plan_scale
from kesit.drawings.room import Room, Tag
from kesit.drawings.storey_plans import Figure, GridLine, StoreyPlan
from kesit.sections.notation import describe
from kesit.sheets.drawing import Drawing, Label, Point, plain_marks

_FURTHEST_AXIS = 4000.0  # A member further from one is set out by the table.
_SAME = 4.0
_TABLE_WIDTH = 100.0  # mm on paper
_OFFSETS = (3.5, 8.0, 12.5)  # mm on paper, of a chain from its member


class Standing(NamedTuple):
    """What the design made of a column or a wall. `cut` is None if it could not be designed."""

    type_name: str
    cut: Cut | None
    fault: str


def _chain(figure: Figure, base: Segment, axes: Sequence[GridLine]) -> tuple[list[float], bool]:
    """Along a line: the member's faces, and the axes that cross it or else the nearest. And whether there is one."""
    corners = shapely.get_coordinates(figure.outline) @ base.direction
    faces = corners.tolist() if len(corners) < 30 else [corners.min(), corners.max()]
    square, reach = Segment((0.0, 0.0), (-base.direction[1], base.direction[0])), figure.outline.buffer(_FURTHEST_AXIS)
    near = [each.line for each in axes if each.line.is_parallel_to(square, PARALLEL)]
    near = [line for line in near if reach.intersects(line.strip(1.0, _FURTHEST_AXIS))]
    places = [base.along(line.at(line.along(figure.centre))) for line in near]
    crossing = [at for at in places if min(faces) - _SAME <= at <= max(faces) + _SAME]
    nearest = sorted(places, key=lambda at: abs(at - base.along(figure.centre)))[:1]
    ordered = sorted([*faces, *(crossing or nearest)])
    return [at for before, at in pairwise([-math.inf, *ordered]) if at - before > _SAME], bool(places)


def _draw_offsets(room: Room, figure: Figure, axes: Sequence[GridLine]) -> bool:
    """Under it and to its left, where there is room. Whether they tie it to the axes both ways."""
    draft, is_tied = room.draft, True
    angle = math.radians((figure.angle + 45) % 90 - 45)
    for turn, usual in ((angle, -1), (angle + math.pi / 2, 1)):
        base = Segment((0.0, 0.0), (x := math.cos(turn), y := math.sin(turn)))
        (places, has_axis), asides = _chain(figure, base, axes), shapely.get_coordinates(figure.outline) @ (-y, x)
        tried = []
        for offset, side in ((offset, side) for offset in _OFFSETS for side in (usual, -usual)):
            aside, trial = float(asides.max() if side > 0 else asides.min()), Draft(draft.scale)
            # The texts stand above the line, so a chain under the member needs more room.
            trial.chain([(at * x - aside * y, at * y + aside * x) for at in places], side * offset - (side < 0))
            tried.append(trial.marks)
            labels = (each for each in plain_marks(trial.marks, draft.scale) if isinstance(each, Label))
            if all(room.is_free(shapely.Polygon(each.corners(draft.scale))) for each in labels):
                break
        else:
            tried.append(tried[0])
        draft.marks += tried[-1]
        room.take_marks(tried[-1])
        is_tied &= has_axis
    return is_tied


def _crossings(axes: Sequence[GridLine]) -> Iterator[tuple[str, Point]]:
    for one, other in combinations((each for each in axes if each.name), 2):
        if not one.line.is_parallel_to(other.line) and (along := one.line.crossing(other.line)) is not None:
            yield f"{one.name}/{other.name}", one.line.at(along)


def _draw_places(draft: Draft, loose: Sequence[Figure], tied: Sequence[Figure], axes: Sequence[GridLine]) -> None:
    """A table under the plan, for those that are not square to the axes."""
    origins = list(_crossings(axes)) or [(each.name, each.centre) for each in tied or loose[:1]]
    rows = []
    for figure in loose:
        name, origin = min(origins, key=lambda each: math.dist(each[1], figure.centre))
        shifts = (cm(shift) for shift in np.subtract(figure.centre, origin).tolist())
        rows.append([figure.name, name, *shifts, show(round(figure.angle % 360, 1))])
    draft.notes(
        [_("Centroids of the members that are not square to the axes."), _("α is the angle of the side h from X.")]
    )
    box, header = draft.extent, [_("Member"), _("Measured from"), "ΔX", "ΔY", "α (°)"]
    left, most = box.left, max(math.ceil(len(rows) / max(box.width // draft.paper(_TABLE_WIDTH), 1)), 4)
    for first in range(0, len(rows), most):
        at, own = (left, box.bottom - draft.paper(1)), rows[first : first + most]
        left = draft.table(at, header, own, aligns=["left", "left", "right", "right", "right"]).right + draft.paper(4)


def _tags(figure: Figure, own: Sequence[Standing]) -> list[Tag]:
    cut = own[0].cut if own else None
    bars = describe(cut.diameters.tolist()) if cut and len(cut.bars) else _("no bars") if cut else _("not designed")
    types = "/".join(dict.fromkeys(each.type_name for each in own if each.type_name))
    faults = [each.fault for each in own if each.fault][:1]
    texts = [f"{figure.name} {figure.size}", f"{types} {bars}".strip(), *faults]
    return [Tag(texts, height, layers.FAULT if faults else layers.TEXT) for height in (NORMAL, 1.5)]


def _layout_plan(plan: StoreyPlan, axes: Sequence[GridLine], designed: Mapping[str, Standing]) -> Drawing:
    covered = shapely.GeometryCollection([each.outline for each in plan.uprights])
    draft = Draft(plan_scale(covered_by([plan])))
    room = Room(draft)
    own = {each: [designed[name] for name in each.members if name in designed] for each in plan.uprights}
    for figure in plan.uprights:
        room.take(figure.outline)
    draw_axes(room, axes, covered, margin=22.0, full=True)
    for figure, standing in own.items():
        draw_area(draft, LAYERS[figure.kind], figure.outline)
        if standing and standing[0].cut:
            standing[0].cut.draw_steel(draft, figure.in_plan)
    tied = [figure for figure in plan.uprights if _draw_offsets(room, figure, axes)]
    draw_names(room, plan.uprights, lambda figure: _tags(figure, own[figure]))
    if loose := [figure for figure in plan.uprights if figure not in tied]:
        _draw_places(draft, loose, tied, axes)
    texts = [_("Dimensions in cm. Each member has its name and size, and under them its type and vertical bars.")]
    draft.notes([*left_out_note(room), *texts, *axes_note(axes)])
    return draft.drawing(_("Column and wall layout plan of storey {name}").format(name=plan.name))


def layout_plans(
    plans: Sequence[StoreyPlan], axes: Sequence[GridLine], designed: Mapping[str, Standing]
) -> list[Drawing]:
    """`designed` is by member of the frame. A plane frame has no plan."""
    plans = [plan for plan in plans if plan.name and plan.uprights]
    axes = axes or lines_through_columns(plans)
    return [_layout_plan(plan, axes, designed) for plan in cancellable(plans)]
