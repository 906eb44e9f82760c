"""Puts what a drawing gave into a project: as a new building, or into storeys of one that it has."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

import numpy as np
import shapely

from kesit.buildings.plans import edits as plan_edits
from kesit.buildings.plans import flat, storey_edits, typed_sizes
from kesit.buildings.plans.building import Axis, Building, PartKind, Plan, PlanBeam, PlanColumn, PlanWall, Storey
from kesit.buildings.plans.segments import SAME_PLACE, XY
from kesit.buildings.plans.underlay import MAX_LINES, Underlay
from kesit.core.errors import InputError
from kesit.core.formula import Array
from kesit.core.i18n import N_, _
from kesit.exchange.dxf.drawing import Account, Box, Drawing, Figure, Note, box_of, lines_of
from kesit.exchange.dxf.files import METRES
from kesit.exchange.dxf.layers import PlanRole
from kesit.exchange.dxf.plan import Members, PlanChoices, members_from
from kesit.exchange.models.records import label
from kesit.frames.origin import DRAWING, Entry, Origin
from kesit.project.building_edits import usual_materials, with_building
from kesit.project.project import Project
from kesit.sections.section import Section
from kesit.sections.shapes import Circle, Polygon, Rectangle

_NEAR_THE_ORIGIN = 100.0  # m
_SAG = 0.005  # m, between a curve and its chords
_FARTHEST = 1e4  # m, from the origin
_REPLACED = N_("Members that these storeys have now, with their loads: the drawing's replace them")
_SHORTEST = N_("The shortest lines of the underlay, which holds 20,000")
_FAR = N_("Lines that lie kilometres from the plan")


class Target(NamedTuple):
    """A building, and the storeys of it that get the plan. With none, it is a new building."""

    building: str
    storeys: tuple[int, ...] = ()


@dataclass(frozen=True, kw_only=True)
class PlacedPlan:
    project: Project
    plan: Plan
    """What the drawing gave."""
    notes: Sequence[Note]
    unused: Sequence[XY]
    """Where something was left out."""
    origin: XY
    """The place in the drawing, in m, that is the building's origin."""
    lines: Array
    """Of the drawing, in the building's coordinates."""

    @property
    def has_members(self) -> bool:
        return self.plan != Plan()

    def summary(self) -> str:
        text = _("Columns: {columns}, walls: {walls}, beams: {beams}, slabs: {slabs}.")
        return text.format(**{kind: len(parts) for kind, parts in self.plan})


class _Sections:
    """The project's, with those that the plan needs."""

    def __init__(self, project: Project, concrete: str, steel: str) -> None:
        self.all, self._concrete, self._steel = project.sections, concrete, steel

    def name_of(self, shape: Rectangle | Circle | Polygon, kind: PartKind) -> str:
        if isinstance(shape, Polygon):
            wanted = Section(shape=shape, concrete=self._concrete, steel=self._steel)
            name = next(n for k in count(1) if self.all.get(n := f"S DXF {k}", wanted) == wanted)
            self.all = {**self.all, name: wanted}
        else:
            self.all, name = typed_sizes.section_for(
                self.all, typed_sizes.size_text(shape), kind, self._concrete, self._steel
            )
        return name


def _plan(members: Members, sections: _Sections, concrete: str, steel: str) -> Plan:
    """Numbered from the lower left."""
    parts: list[plan_edits.AnyPart] = []
    for column in sorted(members.columns, key=lambda each: (round(each.centre[1]), each.centre[0])):
        at = column.crossing or column.centre
        offset = [round(1e3 * each, 1) + 0.0 for each in flat.between(at, column.centre)]
        offset = [each if abs(each) > 1e3 * SAME_PLACE else 0.0 for each in offset]
        section = sections.name_of(column.shape, "columns")
        parts.append(PlanColumn(at=at, section=section, angle=column.angle, offset=offset))
    for _layer, (start, end), width in sorted(members.walls, key=lambda each: each.line.middle[::-1]):
        parts.append(PlanWall(start=start, end=end, thickness=round(1e3 * width), concrete=concrete, steel=steel))
    for line, shape in sorted(members.beams, key=lambda each: (round(each[0].middle[1], 1), each[0].middle[0])):
        parts.append(PlanBeam(start=line.start, end=line.end, section=sections.name_of(shape, "beams")))
    return plan_edits.with_new(Plan(), [*parts, *members.slabs])[0]


def _places(plan: Plan) -> Array:
    """Those of its columns, or failing that of all its members."""
    parts = plan.columns.values() or plan_edits.parts_of(plan).values()
    return np.array([place for part in parts for place in plan_edits.places_of(part)]).reshape(-1, 2)


def _origin(drawn: Array, standing: Array) -> XY:
    """The drawing keeps its coordinates if it then lies on the building, or near the origin if there is none.

    Otherwise its lower left comes to the building's.
    """
    low, high = drawn.min(axis=0), drawn.max(axis=0)
    if len(standing):
        stays = (low <= standing.max(axis=0)).all() and (high >= standing.min(axis=0)).all()
        low = low - standing.min(axis=0)
    else:
        stays = np.abs(low).max() <= _NEAR_THE_ORIGIN
    return (0.0, 0.0) if stays else flat.tidy(*low)


def _lines(figures: Sequence[Figure]) -> Array:
    """Curves are drawn with few chords, to leave room in the underlay."""
    curves = [shapely.simplify(each.shape, _SAG) for each in figures if each.curved]
    chords = [Figure("", shapely.get_coordinates(curve)) for curve in curves]
    return lines_of([*(each for each in figures if not each.curved), *chords])


def _underlay(file: str, lines: Array, account: Account) -> Underlay:
    """Each line once and to the millimetre. Of too many, the longest."""
    lines = np.unique(lines.round(3) + 0.0, axis=0)
    lengths = np.hypot(*(lines[:, :2] - lines[:, 2:]).T)
    kept = np.sort(np.argsort(-lengths, kind="stable")[: min(MAX_LINES, np.count_nonzero(lengths))])
    account.add("read", N_("Lines of the underlay"), count=len(kept))
    account.add("left_out", _SHORTEST, count=int(np.count_nonzero(lengths)) - len(kept))
    return Underlay(file=file, lines=lines[kept].tolist())


def _with_axes(axes: Mapping[str, Axis], further: Mapping[str, Axis]) -> dict[str, Axis]:
    """One that is there already stays as it is."""
    found, lines = dict(axes), [(axis.start, axis.end) for axis in axes.values()]
    for name, axis in further.items():
        if not any(
            max(abs(flat.aside(line, axis.start)), abs(flat.aside(line, axis.end))) < SAME_PLACE for line in lines
        ):
            found[next(free for primes in count() if (free := name + "'" * primes) not in found)] = axis
    return found


def _with_plan(building: Building, target: Target, plan: Plan, choices: PlanChoices, account: Account) -> Building:
    if not target.storeys:
        name = _("Typical")
        storeys = [Storey(name=str(number + 1), height=choices.height, plan=name) for number in range(choices.storeys)]
        return Building(storeys=storeys, plans={name: plan})
    if plan == Plan():
        return building
    first = target.storeys[0]
    account.add("left_out", _REPLACED, count=len(plan_edits.parts_of(storey_edits.plan_of(building, first))))
    if list(target.storeys) != storey_edits.sharing(building, first):
        building = storey_edits.with_own_plan(building, target.storeys, first)
    return storey_edits.with_plan(building, building.storeys[first].plan, plan)


def _with_account(building: Building, file: str, notes: Sequence[Note]) -> Building:
    """What was assumed or left out stays with the building, and keeps its verdicts amber until it is accepted."""
    entries = [
        Entry(treatment=note.treatment, text=note.text, count=note.number, names=[label(note.names)] * bool(note.names))
        for note in notes
        if note.text not in (_REPLACED, _SHORTEST, _FAR)
    ]
    origin = building.origin or Origin(file=label(file), program=DRAWING, own_settings=False)
    if origin.program == DRAWING and label(file) not in origin.file:
        origin = origin.replace(file=label(f"{origin.file}, {file}"))
    differences = [entry for entry in entries if entry.is_difference and entry not in origin.entries]
    return building.replace(origin=origin.with_entries(differences).replace(accepted=False))


def placed_plan(
    project: Project,
    target: Target,
    drawing: Drawing,
    unit: str,
    roles: Mapping[str, PlanRole],
    choices: PlanChoices,
    window: Box | None = None,
) -> PlacedPlan:
    """The project has a concrete and a steel. Raises InputError."""
    drawing, metres = drawing.within(window), METRES[unit]
    shown = [layer for layer in drawing.layers if roles[layer] != "unused"]
    chosen = drawing.on(layer for layer in shown if roles[layer] != "underlay") or drawing.on(shown)
    if not chosen:
        raise InputError(_("no lines are chosen"))
    left, bottom, right, top = box_of(chosen)
    if max(right - left, top - bottom) * metres > _FARTHEST:
        raise InputError(_("the plan would be more than 10 km wide. Check the units, or choose a window around it"))
    # Map coordinates leave too few digits for geometry, so it is done near zero.
    corner = round(left * metres), round(bottom * metres)
    drawing = drawing.scaled(metres, (corner[0] / metres, corner[1] / metres))
    account, building = Account(drawing), project.buildings.get(target.building, Building())
    members, (concrete, steel) = members_from(drawing, roles, choices, account), usual_materials(project, building)
    sections = _Sections(project, concrete, steel)
    plan, lines = _plan(members, sections, concrete, steel), _lines(drawing.on(shown))
    drawn = _places(plan) if plan != Plan() else np.array([(left, bottom), (right, top)]) * metres - corner
    standing = _places(storey_edits.plan_of(building, target.storeys[0])) if target.storeys else np.zeros((0, 2))
    origin = flat.shifted(_origin(drawn + corner, standing), (choices.move_x, choices.move_y), -1)
    shift = flat.between(origin, corner)

    def moved(place: XY) -> XY:
        return flat.shifted(place, shift)

    plan = plan_edits.with_parts(
        plan, {key: plan_edits.carried(part, moved) for key, part in plan_edits.parts_of(plan).items()}
    )
    axes = {name: Axis(start=moved(line.start), end=moved(line.end)) for name, line in members.axes.items()}
    lines = lines + np.tile(shift, 2)
    is_near = (np.abs(lines) <= 2 * _FARTHEST).all(axis=1)
    account.add("left_out", _FAR, count=int((~is_near).sum()))
    building = _with_plan(building, target, plan, choices, account)
    underlay = _underlay(drawing.file, lines[is_near], account) if choices.underlay else building.underlay
    building = building.replace(axes=_with_axes(building.axes, axes), underlay=underlay)
    account.add("read", N_("Axes"), count=len(axes))
    account.add("remark", N_("Beams have no infill load yet. Add it to those that carry walls"), count=len(plan.beams))
    text = N_("Slabs given the thickness and the loads that you entered")
    account.add("approximated", text, count=len(plan.slabs))
    text = N_("Storeys given the height that you entered")
    account.add("approximated", text, count=0 if target.storeys or plan == Plan() else choices.storeys)
    text = N_("A drawing names no materials, so the members have these")
    account.add("approximated", text, f"{concrete}, {steel}", count=plan != Plan())
    account.add("not_needed", N_("Texts, except the names of axes and the sizes of beams"), count=len(drawing.captions))
    for layer, figures in drawing.layers.items():
        if roles[layer] == "unused" or (roles[layer] == "underlay" and not choices.underlay):
            account.add("not_needed", N_("Objects on layers that are not used"), layer, len(figures))
        elif roles[layer] == "underlay":
            points = sum(len(each.points) == 1 for each in figures)
            account.add("not_needed", N_("Objects that are only in the underlay"), layer, len(figures) - points)
            account.add("not_needed", N_("Points on a layer of lines"), layer, points)
    if plan != Plan():
        building = _with_account(building, drawing.file, account.notes())
    return PlacedPlan(
        project=with_building(project.replace(sections=sections.all), target.building, building),
        plan=plan,
        notes=account.notes(),
        unused=[moved(place) for place in account.places],
        origin=origin,
        lines=lines[is_near],
    )
