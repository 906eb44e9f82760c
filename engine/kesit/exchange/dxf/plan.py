"""A plan's axes and members from the chosen layers of a drawing. In m."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Self

import shapely
from pydantic import Field, model_validator

from kesit.buildings.plans.building import FLOOR_USES, MAX_STOREYS, PlanSlab
from kesit.buildings.plans.grid import SIZE_TIP, Grid
from kesit.buildings.plans.segments import Segment
from kesit.buildings.plans.typed_sizes import shape_of
from kesit.codes.ts498 import FloorUse
from kesit.core.errors import InputError, inside
from kesit.core.i18n import N_, _
from kesit.core.schema import About, Count, Flag, Input, Name, NonNegative, Number, Positive, about
from kesit.exchange.dxf import captions, strips
from kesit.exchange.dxf.columns import Column, columns_from, on_axes
from kesit.exchange.dxf.drawing import Account, Drawing, Figure
from kesit.exchange.dxf.joining import joined
from kesit.exchange.dxf.layers import PlanRole, named_role
from kesit.exchange.dxf.slabs import slabs_in_bays
from kesit.exchange.dxf.strips import SLIP, Strip
from kesit.sections.shapes import Circle, Rectangle, overall_size

MAX_LINES = 20_000
_MOST_AXES = 300
_SHORTEST_AXIS = 1.0
_Shift = Annotated[Number, Field(ge=-1e4, le=1e4)]
_SHIFT_TIP = N_("To bring the drawing into line with the storeys that the building has.")


class PlanChoices(Input):
    """What a drawing does not tell."""

    storeys: Annotated[Count, Field(ge=1, le=MAX_STOREYS), about(Grid, "storeys")] = 1
    height: Annotated[Positive, Field(ge=0.5, le=30), about(Grid, "height")] = 3.0
    move_x: Annotated[_Shift, About(N_("Move along X"), "", "m", _SHIFT_TIP)] = 0.0
    move_y: Annotated[_Shift, About(N_("Move along Y"), "", "m", _SHIFT_TIP)] = 0.0
    column: Annotated[Name, About(N_("Columns drawn as points"), tip=SIZE_TIP)] = "50x50"
    beam: Annotated[
        Name, About(N_("Beams"), tip=N_("b x h, such as 30x60. A width or a size in the drawing comes first."))
    ] = "30x60"
    wall: Annotated[
        Positive,
        Field(ge=100, le=3000),
        About(N_("Wall thickness"), "bw", "mm", N_("For walls drawn by centre lines.")),
    ] = 250.0
    slabs: Annotated[
        Flag, About(N_("Fill the bays with slabs"), tip=N_("In each bay that beams and walls enclose."))
    ] = True
    slab: Annotated[Positive, Field(ge=30, le=3000), about(Grid, "slab")] = 150.0
    use: Annotated[
        FloorUse, About(N_("Use"), tip=N_("Sets the live load of TS 498, in kN/m²."), choices=FLOOR_USES)
    ] = "home"
    dead: Annotated[NonNegative, about(Grid, "dead")] = 2.0
    underlay: Annotated[
        Flag, About(N_("Keep the drawing as an underlay"), tip=N_("Its lines lie under the plans, to snap to."))
    ] = True

    @model_validator(mode="after")
    def _has_sizes(self) -> Self:
        for field in ("column", "beam"):
            with inside(field):
                shape_of(getattr(self, field))
        return self


@dataclass(frozen=True, kw_only=True)
class Members:
    axes: Mapping[str, Segment]
    columns: Sequence[Column]
    walls: Sequence[Strip]
    beams: Sequence[tuple[Segment, Rectangle | Circle]]
    slabs: Sequence[PlanSlab]


def _strips(figures: Sequence[Figure]) -> list[Strip]:
    """A polyline whose pen is as wide as a member gives that width."""
    return [
        Strip(figure.layer, line, round(figure.width, 2) if 0.145 <= figure.width <= 3 else 0.0)
        for figure in figures
        for line in strips.chords_of(figure)
    ]


def plan_roles(drawing: Drawing, metres: float) -> dict[str, PlanRole]:
    """Guessed from the layers' names, and from whether their lines run in pairs. `metres` is the drawing's unit."""
    roles = {layer: named_role(drawing, layer) for layer in drawing.layers}
    by_faces: dict[PlanRole, PlanRole] = {"beams": "beam_faces", "walls": "wall_faces"}
    for layer, role in roles.items():
        if role in by_faces:
            sample = Drawing("", None, drawing.layers[layer][:1000]).scaled(metres)
            roles[layer] = by_faces[role] if strips.look_like_faces(_strips(sample.figures)[:2000]) else role
    return roles


def _lines(figures: Sequence[Figure], account: Account) -> list[Strip]:
    for figure in figures:
        if not figure.segments():
            account.leave_out(N_("Points on a layer of lines"), figure.layer, figure.centre)
        elif figure.curved:
            account.add("approximated", N_("Curves, as short straight lines"), figure.layer)
    return _strips(figures)


def _axes(drawing: Drawing, layers: Sequence[str], account: Account) -> dict[str, Segment]:
    straight, lines = [], []
    for figure in drawing.on(layers):
        if figure.diameter:
            account.add("not_needed", N_("Circles at the ends of axes"), figure.layer)
        elif figure.curved:
            account.leave_out(N_("Axes that are curved, or shorter than 1 m"), figure.layer, figure.centre)
        else:
            straight.append(figure)
    for line, row in strips.in_rows(_lines(straight, account)):
        alongs = [line.along(end) for strip in row for end in strip.line]
        if max(alongs) - min(alongs) < _SHORTEST_AXIS:
            account.leave_out(N_("Axes that are curved, or shorter than 1 m"), row[0].layer, line.middle)
        else:
            lines.append(Segment(line.at(min(alongs)), line.at(max(alongs))))
    if len(lines) > _MOST_AXES:
        raise InputError(_("the axis layers contain more than {limit} axes").format(limit=_MOST_AXES))
    return captions.named_axes(lines, drawing, layers)


def _long_enough(found: Sequence[Strip], least: float, account: Account) -> list[Strip]:
    for strip in (each for each in found if each.line.length < max(least, each.width)):
        account.leave_out(N_("Beams and walls that are shorter than they are wide"), strip.layer, strip.line.middle)
    return [each for each in found if each.line.length >= max(least, each.width)]


def _moved_ends(before: Sequence[Strip], after: Sequence[Strip]) -> int:
    ends = shapely.STRtree([shapely.Point(end) for strip in after for end in strip.line])
    return sum(not len(ends.query(shapely.Point(end), "dwithin", 1e-3)) for strip in before for end in strip.line)


def _outside(beams: Sequence[Strip], uprights: Sequence[shapely.Polygon], account: Account) -> list[Strip]:
    solid, kept = shapely.union_all(uprights).buffer(SLIP / 3, join_style="mitre"), []
    shapely.prepare(solid)
    for beam in beams:
        if solid.covers(beam.line.line):
            account.add("not_needed", N_("Objects drawn twice, or within a member"), beam.layer)
        else:
            kept.append(beam)
    return kept


def _sized(
    beams: Sequence[Strip], drawing: Drawing, usual: Rectangle | Circle, account: Account
) -> list[tuple[Segment, Rectangle | Circle]]:
    shown = [each for each in drawing.captions if each.layer not in drawing.hidden_layers]
    written, found = captions.beam_sizes(beams, shown), []
    for number, beam in enumerate(beams):
        if number in written:
            account.add("read", N_("Beams with their size from a text beside them"), beam.layer)
        elif beam.width:
            account.add("approximated", N_("Beams given the depth that you entered"), beam.layer)
        else:
            account.add("approximated", N_("Beams given the size that you entered"), beam.layer)
        drawn = Rectangle(b=round(1e3 * beam.width), h=overall_size(usual)[1]) if beam.width else usual
        found.append((beam.line, written.get(number, drawn)))
    return found


def members_from(drawing: Drawing, roles: Mapping[str, PlanRole], choices: PlanChoices, account: Account) -> Members:
    """The drawing is in m."""

    def on(*wanted: PlanRole) -> list[Figure]:
        return drawing.on(layer for layer in drawing.layers if roles[layer] in wanted)

    if (
        sum(
            len(each.points) - 1 or 1
            for each in drawing.figures
            if roles[each.layer] not in ("underlay", "unused") and not each.diameter
        )
        > MAX_LINES
    ):
        text = _("the chosen layers contain more than {limit} lines. Choose fewer layers, or a window around one plan")
        raise InputError(text.format(limit=MAX_LINES))
    axes = _axes(drawing, [layer for layer in drawing.layers if roles[layer] == "axes"], account)
    columns, long_ones = columns_from(on("columns"), shape_of(choices.column), account)
    columns, usual_beam = on_axes(columns, list(axes.values())), shape_of(choices.beam)
    width = overall_size(usual_beam)[0] / 1e3
    wall_faces = strips.merged(_lines([*on("wall_faces"), *long_ones], account))
    beam_faces = strips.merged(_lines(on("beam_faces"), account))
    walls = strips.between_faces(wall_faces)
    for wall in strips.merged(_lines(on("walls"), account)):
        walls.append(wall._replace(width=wall.width or choices.wall / 1e3))
        account.add("approximated", N_("Walls given the thickness that you entered"), wall.layer, not wall.width)
    drawn = [*walls, *(beams := [*strips.between_faces(beam_faces), *_lines(on("beams"), account)])]
    walls, beams = joined(columns, walls, beams, list(axes.values()), width)
    walls = _long_enough(walls, 0.0, account)
    uprights = [*(column.area for column in columns), *(wall.line.strip(wall.width) for wall in walls)]
    beams = _long_enough(_outside(beams, uprights, account), 0.1, account)
    text = N_("Ends of beams and walls, brought to the centre line of what they meet")
    account.add("read", text, count=_moved_ends(drawn, [*walls, *beams]))
    bodies = [each.line.strip(each.width or width, (each.width or width) / 2) for each in (*walls, *beams)]
    for face in strips.uncovered([*wall_faces, *beam_faces], [*uprights, *bodies]):
        account.leave_out(N_("Faces of beams and walls with no second face beside them"), face.layer, face.line.middle)
    like = PlanSlab(outline=((0, 0), (1, 0), (0, 1)), thickness=choices.slab, dead=choices.dead, use=choices.use)
    lines, slabs = [each.line for each in (*walls, *beams)], []
    if choices.slabs:
        slabs = slabs_in_bays(lines, columns, on("openings"), like, account)
    else:
        account.add("not_needed", N_("Openings in slabs"), count=len(on("openings")))
    return Members(
        axes=axes, columns=columns, walls=walls, beams=_sized(beams, drawing, usual_beam, account), slabs=slabs
    )
