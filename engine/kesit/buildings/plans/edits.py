"""Edits of one plan. Each gives a new plan, and one that cannot be made raises InputError."""

import math
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from itertools import count
from typing import Any, NamedTuple, TypeVar

from kesit.buildings.plans import flat
from kesit.buildings.plans.building import PART_KINDS, PartKind, Place, Plan, PlanBeam, PlanColumn, PlanSlab, PlanWall
from kesit.buildings.plans.flat import ON, Line
from kesit.buildings.plans.further_loads import PartLoad
from kesit.buildings.plans.typed_sizes import LETTERS
from kesit.core.errors import InputError
from kesit.core.i18n import _

AnyPart = PlanColumn | PlanWall | PlanBeam | PlanSlab
_Straight = TypeVar("_Straight", PlanWall, PlanBeam)
_KINDS: dict[type, PartKind] = {PlanColumn: "columns", PlanWall: "walls", PlanBeam: "beams", PlanSlab: "slabs"}
SHORTEST = 0.05


class Part(NamedTuple):
    """Which part of a plan."""

    kind: PartKind
    name: str


def parts_of(plan: Plan) -> dict[Part, Any]:
    return {Part(kind, name): each for kind in PART_KINDS for name, each in getattr(plan, kind).items()}


def value_of(plan: Plan, part: Part) -> Any:
    """None if the plan has no such part."""
    return getattr(plan, part.kind).get(part.name)


def line_of(part: PlanWall | PlanBeam) -> Line:
    return part.start, part.end


def places_of(part: AnyPart) -> tuple[Place, ...]:
    if isinstance(part, PlanSlab):
        return (*part.outline, *(corner for opening in part.openings for corner in opening))
    return (part.at,) if isinstance(part, PlanColumn) else line_of(part)


def with_parts(plan: Plan, changed: Mapping[Part, AnyPart]) -> Plan:
    maps = {kind: dict(getattr(plan, kind)) for kind in {part.kind for part in changed}}
    for part, value in changed.items():
        maps[part.kind][part.name] = value
    return plan.replace(**maps) if maps else plan


def without(plan: Plan, parts: Collection[Part]) -> Plan:
    gone = set(parts)
    return plan.replace(
        **{
            kind: {name: each for name, each in getattr(plan, kind).items() if (kind, name) not in gone}
            for kind in {part.kind for part in gone}
        }
    )


def _free_names(plan: Plan, kind: PartKind) -> Iterator[str]:
    """After the greatest number in use: a gap may be that of a member which other storeys still have."""
    names = (name for each in PART_KINDS for name in getattr(plan, each) if name.startswith(LETTERS[kind]))
    last = max((int(name[1:]) for name in names if name[1:].isdecimal()), default=0)
    return (f"{LETTERS[kind]}{number}" for number in count(last + 1))


def with_new(plan: Plan, values: Iterable[AnyPart]) -> tuple[Plan, list[Part]]:
    """The plan with further parts, and the names that they were given."""
    names = {kind: _free_names(plan, kind) for kind in PART_KINDS}
    new = {Part(_KINDS[type(value)], next(names[_KINDS[type(value)]])): value for value in values}
    return with_parts(plan, new), list(new)


def check_name(plan: Plan, part: Part, name: str) -> None:
    rivals = ("slabs",) if part.kind == "slabs" else ("columns", "walls", "beams")
    if name != part.name and any(name in getattr(plan, kind) for kind in rivals):
        raise InputError(_("the name “{name}” is already in use").format(name=name))


def renamed(plan: Plan, part: Part, name: str) -> Plan:
    check_name(plan, part, name)
    parts = getattr(plan, part.kind).items()
    return plan.replace(**{part.kind: {name if old == part.name else old: each for old, each in parts}})


def carried(part: AnyPart, carry: Callable[[Place], Place]) -> AnyPart:
    """With each of its points where `carry` puts it."""
    if isinstance(part, PlanColumn):
        return part.replace(at=carry(part.at))
    if isinstance(part, PlanSlab):
        openings = [tuple(map(carry, opening)) for opening in part.openings]
        return part.replace(outline=tuple(map(carry, part.outline)), openings=openings)
    return part.replace(start=carry(part.start), end=carry(part.end))


def moved(plan: Plan, parts: Iterable[Part], shift: Place) -> Plan:
    return with_parts(plan, {part: carried(value_of(plan, part), lambda at: flat.shifted(at, shift)) for part in parts})


def turned(plan: Plan, parts: Iterable[Part]) -> Plan:
    """With the columns among the parts turned by a right angle."""
    columns = {part: plan.columns[part.name] for part in parts if part.kind == "columns"}
    return with_parts(plan, {part: quarter_turned(column) for part, column in columns.items()})


def quarter_turned(column: PlanColumn) -> PlanColumn:
    return column.replace(angle=column.angle + (-90.0 if 90 <= column.angle % 180 < 180 else 90.0))


def _spot(part: AnyPart) -> object:
    places = part.outline if isinstance(part, PlanSlab) else places_of(part)
    return type(part), frozenset((round(x, 3), round(y, 3)) for x, y in places)


def pasted(plan: Plan, values: Iterable[AnyPart]) -> tuple[Plan, list[Part]]:
    """One that would lie exactly on another of its kind is left out, as on the line of a mirror."""
    taken = {_spot(each) for each in parts_of(plan).values()}
    plan, new = with_new(plan, (value for value in values if _spot(value) not in taken))
    if not new:
        raise InputError(_("each copy would lie on a member that is there already"))
    return plan, new


def copied(plan: Plan, parts: Iterable[Part], shift: Place) -> tuple[Plan, list[Part]]:
    return pasted(plan, [carried(value_of(plan, part), lambda at: flat.shifted(at, shift)) for part in parts])


def _image(part: AnyPart, mirror: Line) -> AnyPart:
    image = carried(part, lambda at: flat.mirrored(at, mirror))
    x, y = flat.direction(mirror)

    def angle(before: float) -> float:
        return round(2 * math.degrees(math.atan2(y, x)) - before, 6) % 360

    if isinstance(image, PlanColumn):
        return image.replace(angle=angle(image.angle), offset=flat.mirrored(image.offset, ((0.0, 0.0), (x, y))))
    if isinstance(image, PlanSlab) and image.span_angle is not None:
        return image.replace(span_angle=angle(image.span_angle) % 180)
    return image


def mirrored(plan: Plan, parts: Iterable[Part], mirror: Line) -> tuple[Plan, list[Part]]:
    """With a mirrored copy of each. A column's section is turned, but an L does not change its hand."""
    check_length(mirror)
    return pasted(plan, [_image(value_of(plan, part), mirror) for part in parts])


def check_length(line: Line) -> None:
    if math.dist(*line) < SHORTEST:
        raise InputError(_("the two points are too close together"))


def with_column(plan: Plan, column: PlanColumn) -> tuple[Plan, list[Part]]:
    """It takes the place and the name of one that stands there."""
    for name, other in plan.columns.items():
        if math.dist(other.at, column.at) < SHORTEST:
            return with_parts(plan, {Part("columns", name): column}), [Part("columns", name)]
    return with_new(plan, [column])


def _remains(part: _Straight, cover: Line, within: float) -> list[_Straight]:
    """What is left of a wall or beam when something else is laid along it."""
    line = line_of(part)
    if max(abs(flat.aside(cover, end)) for end in line) > within:
        return [part]
    length, (low, high) = math.dist(*line), sorted(flat.along(line, end) for end in cover)
    if high <= ON or low >= length - ON:
        return [part]
    spans = (0.0, low), (high, length)
    return [_piece(part, first / length, last / length) for first, last in spans if last - first >= SHORTEST]


def _load_within(load: PartLoad, first: float, last: float) -> PartLoad | None:
    """What acts between two shares of the length, on a member that is only that long."""
    start, end = max(load.start, first), min(load.end, last)
    if end - start < 1e-6:
        return None
    slope = 0.0 if load.last is None else (load.last - load.value) / (load.end - load.start)
    return load.replace(
        value=load.value + slope * (start - load.start),
        last=None if load.last is None else load.value + slope * (end - load.start),
        start=(start - first) / (last - first),
        end=(end - first) / (last - first),
    )


def _piece(part: _Straight, first: float, last: float) -> _Straight:
    """Between two shares of its length. It keeps one of its ends."""
    start, end = (flat.shifted(part.start, flat.between(part.start, part.end), share) for share in (first, last))
    loads = [load for each in part.loads if (load := _load_within(each, first, last))]
    if isinstance(part, PlanBeam):
        kept_end = "start" if first == 0 else "end"
        part = part.replace(hinged=kept_end if part.hinged in (kept_end, "both") else None)
    return part.replace(start=start, end=end, loads=loads)


def _cleared(plan: Plan, kind: PartKind, cover: Line, within: float) -> Plan:
    """Without what lies along a line. What is cut in two keeps its name for the first piece."""
    kept, further = {}, []
    for name, part in getattr(plan, kind).items():
        if pieces := _remains(part, cover, within):
            kept[name] = pieces[0]
            further += pieces[1:]
    return with_new(plan.replace(**{kind: kept}), further)[0]


def with_wall(plan: Plan, wall: PlanWall, *, in_basement: bool = False) -> tuple[Plan, list[Part]]:
    """It replaces the columns, beams and walls that it is drawn over. A basement wall runs between its columns."""
    line, half = line_of(wall), wall.thickness / 2e3
    check_length(line)
    covered = [Part("columns", name) for name, each in plan.columns.items() if flat.lies_on(line, each.at, half)]
    plan = _cleared(_cleared(without(plan, () if in_basement else covered), "beams", line, half), "walls", line, half)
    return with_new(plan, [wall])


def with_beam(plan: Plan, beam: PlanBeam, *, replacing: bool = True) -> tuple[Plan, list[Part]]:
    """It stops at the walls that it runs along. It replaces the beams there, or else fills the gaps between them."""
    check_length(line_of(beam))
    pieces = [beam]
    for wall in plan.walls.values():
        pieces = [left for piece in pieces for left in _remains(piece, line_of(wall), wall.thickness / 2e3)]
    if replacing and not pieces:
        raise InputError(_("a wall stands along the whole of this beam"))
    for other in () if replacing else plan.beams.values():
        pieces = [left for piece in pieces for left in _remains(piece, line_of(other), ON)]
    return with_new(_cleared(plan, "beams", line_of(beam), ON) if replacing else plan, pieces)
