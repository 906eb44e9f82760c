"""Axes: their names and spacings, and moving one with what is on it."""

import math
from collections.abc import Callable, Mapping
from itertools import count

import numpy as np

from kesit.buildings.plans import edits, flat
from kesit.buildings.plans.building import Axis, Building, Place, Plan, PlanBeam, PlanSlab, PlanWall
from kesit.buildings.plans.flat import ON, Line
from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.core.names import letters

Moves = dict[Place, Place]
"""Points, each with where it goes."""


def line_of(axis: Axis) -> Line:
    return axis.start, axis.end


def across(axis: Axis) -> Place:
    """The unit vector at right angles to it that points more towards +X or +Y."""
    x, y = flat.normal(line_of(axis))
    return (x, y) if (x if abs(x) >= abs(y) else y) > 0 else (-x, -y)


def families(axes: Mapping[str, Axis]) -> list[dict[str, float]]:
    """Parallel axes in their order, each with its distance from the origin."""
    groups: list[list[str]] = []
    for name, axis in axes.items():
        group = next((each for each in groups if flat.are_parallel(line_of(axes[each[0]]), line_of(axis))), None)
        if group is None:
            groups.append(group := [])
        group.append(name)
    found = ({name: flat.dot(axes[name].start, across(axes[group[0]])) for name in group} for group in groups)
    return [dict(sorted(family.items(), key=lambda item: item[1])) for family in found]


def family_of(axes: Mapping[str, Axis], name: str) -> dict[str, float]:
    return next(family for family in families(axes) if name in family)


def with_axis(building: Building, line: Line) -> tuple[Building, str]:
    """It gets the next letter if it runs more along Y, and otherwise the next number."""
    edits.check_length(line)
    for name, axis in building.axes.items():
        if all(abs(flat.aside(line_of(axis), end)) <= ON for end in line):
            raise InputError(_("the axis {name} is there already").format(name=name))
    x, y = flat.direction(line)
    names = map(letters, count()) if abs(y) >= abs(x) else map(str, count(1))
    name = next(each for each in names if each not in building.axes)
    return building.replace(axes={**building.axes, name: Axis(start=line[0], end=line[1])}), name


def without_axis(building: Building, name: str) -> Building:
    """What stands on it stays."""
    return building.replace(axes={key: axis for key, axis in building.axes.items() if key != name})


def _shifted(axis: Axis, shift: Place) -> Axis:
    return Axis(start=flat.shifted(axis.start, shift), end=flat.shifted(axis.end, shift))


def _lines_at(points: list[Place], lines: Mapping[str, Line]) -> list[list[str]]:
    """For each point, the endless lines on which it lies."""
    found: list[list[str]] = [[] for _point in points]
    places = np.array(points).reshape(-1, 2)
    for name, line in lines.items():
        for number in np.flatnonzero(np.abs((places - line[0]) @ flat.normal(line)) <= ON):
            found[number].append(name)
    return found


def _moves(building: Building, new: Mapping[str, Axis], points: list[Place], free: Callable[[Place], Place]) -> Moves:
    """A point at a crossing stays at that crossing. `free` moves a point that only the moving axes hold, or none."""
    old, moves = {name: line_of(axis) for name, axis in building.axes.items()}, {}
    first = line_of(next(iter(new.values())))
    for point, names in zip(points, _lines_at(points, old), strict=True):
        target = free(point)
        moving = next((line_of(new[name]) for name in names if name in new), None)
        if moving or target != point:
            x, y = flat.direction(first)
            track = moving or (target, (target[0] + x, target[1] + y))
            crossings = (flat.crossing(old[name], track) for name in names if name not in new)
            moves[point] = next(filter(None, crossings), target)
    return {point: target for point, target in moves.items() if target != point}


def _riders(lines: list[Line], points: list[Place], moves: Moves) -> Moves:
    """Points within a beam or wall, such as a secondary beam's end, that its move would leave behind."""
    places, riders = np.array(points).reshape(-1, 2), {}
    for line in lines:
        if line[0] not in moves and line[1] not in moves:
            continue
        now = moves.get(line[0], line[0]), moves.get(line[1], line[1])
        slides = all(abs(flat.aside(line, end)) <= ON for end in now)
        if slides or (flat.are_parallel(line, now) and min(map(abs, flat.direction(line))) < 1e-9):
            continue  # Along X or Y, what is on it has moved as it has.
        for number in np.flatnonzero(np.abs((places - line[0]) @ flat.normal(line)) <= ON):
            point = points[number]
            if flat.lies_on(line, point) and abs(flat.aside(now, moves.get(point, point))) > ON:
                riders[point] = flat.shifted(now[0], flat.between(*now), flat.along(line, point) / math.dist(*line))
    return riders


def _as_moved(point: Place, leader: Place, moves: Moves) -> Place:
    return flat.shifted(point, flat.between(leader, moves.get(leader, leader)))


def _hangers(plan: Plan, lines: list[Line], moves: Moves) -> Moves:
    """The free corners of balconies, and the tips of cantilevers, go as their roots do."""
    hangers = {}
    for slab in plan.slabs.values():
        if slab.free_edges and any(corner in moves for corner in slab.outline):
            held = [corner for corner in slab.outline if any(flat.lies_on(line, corner) for line in lines)]
            for corner in slab.outline if held else ():
                if corner not in held:
                    root = min(held, key=lambda each: math.dist(each, corner))
                    hangers[corner] = _as_moved(corner, root, moves) if root in moves else moves.get(corner, corner)
    return hangers


def _moved_slab(slab: PlanSlab, moves: Moves, framed: set[Place]) -> PlanSlab:
    """Unless walls or beams frame it, an opening keeps its size, and its place beside the nearest corner."""
    openings = []
    for opening in slab.openings:
        nearest = min(slab.outline, key=lambda corner: min(math.dist(corner, each) for each in opening))
        own = framed.issuperset(opening)
        openings.append([moves.get(at, at) if own else _as_moved(at, nearest, moves) for at in opening])
    return slab.replace(outline=[moves.get(corner, corner) for corner in slab.outline], openings=openings)


def _moved_part(name: str, part: edits.AnyPart, moves: Moves, framed: set[Place]) -> edits.AnyPart:
    if isinstance(part, PlanSlab):
        return _moved_slab(part, moves, framed)
    after = edits.carried(part, lambda at: moves.get(at, at))
    if isinstance(part, PlanBeam | PlanWall) and isinstance(after, PlanBeam | PlanWall):
        length = flat.dot(flat.between(after.start, after.end), flat.direction(edits.line_of(part)))
        if length < edits.SHORTEST:
            raise InputError(_("{name} would have no length left").format(name=name))
    return after


def _moved_plan(building: Building, plan: Plan, new: Mapping[str, Axis], free: Callable[[Place], Place]) -> Plan:
    parts = edits.parts_of(plan)
    points = list({place for part in parts.values() for place in edits.places_of(part)})
    lines = [edits.line_of(part) for part in parts.values() if isinstance(part, PlanBeam | PlanWall)]
    moves = _moves(building, new, points, free)
    framed = {end for line in lines for end in line} | {at for slab in plan.slabs.values() for at in slab.outline}
    framed |= {column.at for column in plan.columns.values()}
    moves = {point: target for point, target in moves.items() if point in framed}
    for _depth in range(2):  # Secondary beams, and those that they carry
        moves |= _riders(lines, [point for point in points if point in framed], moves)
    moves |= _hangers(plan, lines, moves)
    touched = {key: part for key, part in parts.items() if not moves.keys().isdisjoint(edits.places_of(part))}
    return edits.with_parts(plan, {key: _moved_part(key.name, part, moves, framed) for key, part in touched.items()})


def _with_axes(building: Building, new: Mapping[str, Axis], free: Callable[[Place], Place]) -> Building:
    ends = _moves(building, new, [end for axis in building.axes.values() for end in line_of(axis)], free)
    axes = {
        name: new.get(name) or Axis(start=ends.get(axis.start, axis.start), end=ends.get(axis.end, axis.end))
        for name, axis in building.axes.items()
    }
    plans = {name: _moved_plan(building, plan, new, free) for name, plan in building.plans.items()}
    return building.replace(axes=axes, plans=plans)


def _outer_side(building: Building, name: str) -> float:
    """+1 or -1 if every other axis that does not cross it lies to its right or to its left; otherwise 0."""
    line = line_of(building.axes[name])
    others = ([flat.aside(line, end) for end in line_of(axis)] for axis in building.axes.values())
    sides = {math.copysign(1, ends[0]) for ends in others if min(ends) > ON or max(ends) < -ON}
    return -sides.pop() if len(sides) == 1 else 0.0


def with_axis_at(building: Building, name: str, axis: Axis) -> Building:
    """What is on the axis goes with it in every plan, and so does what projects beyond an outer axis."""
    before, after = line_of(building.axes[name]), line_of(axis)
    edits.check_length(after)
    if abs(flat.dot(flat.direction(before), flat.direction(after))) < 0.5:
        raise InputError(_("an axis can be turned by at most 60° at a time"))
    if flat.are_parallel(before, after):
        for other in family_of(building.axes, name).keys() - {name}:
            was, now = (flat.aside(line_of(building.axes[other]), line[0]) for line in (before, after))
            if abs(was) > ON and now * math.copysign(1, was) < edits.SHORTEST:
                raise InputError(_("the axis {name} is in the way").format(name=other))
    outer, (x, y) = _outer_side(building, name), flat.normal(before)

    def free(point: Place) -> Place:
        aside = flat.aside(before, point)
        if abs(aside) > ON and aside * outer <= 0:
            return point
        foot = flat.crossing((point, (point[0] + x, point[1] + y)), after)
        return flat.shifted(foot or point, (x, y), aside)

    return _with_axes(building, {name: axis}, free)


def with_axis_moved(building: Building, name: str, distance: float) -> Building:
    """By a distance `across` it."""
    axis = building.axes[name]
    return with_axis_at(building, name, _shifted(axis, flat.shifted((0.0, 0.0), across(axis), distance)))


def with_spacing(building: Building, name: str, spacing: float) -> Building:
    """With another distance from the axis before this one. All that lies beyond keeps its dimensions."""
    if not edits.SHORTEST <= spacing <= 1000:
        raise InputError(_("the distance between two axes is in m, from 0.05 to 1000"))
    family = family_of(building.axes, name)
    names, towards = list(family), across(building.axes[name])
    shift = flat.shifted((0.0, 0.0), towards, spacing - family[name] + family[names[names.index(name) - 1]])

    def is_beyond(point: Place) -> bool:
        return flat.dot(point, towards) >= family[name] - ON

    def free(point: Place) -> Place:
        return flat.shifted(point, shift) if is_beyond(point) else point

    beyond = [key for key, axis in building.axes.items() if is_beyond(axis.start) and is_beyond(axis.end)]
    return _with_axes(building, {key: _shifted(building.axes[key], shift) for key in (name, *beyond)}, free)


def with_axes(building: Building, axes: Mapping[str, Axis]) -> Building:
    """With these axes and no others. One that keeps its name takes along what is on it."""
    before = building.axes
    waiting = [name for name in axes if name in before and axes[name] != before[name]]
    while waiting:
        # Of two neighbours that move the same way, the one ahead has to go first.
        for name in waiting:
            try:
                building = with_axis_at(building, name, axes[name])
            except InputError:
                if name == waiting[-1]:
                    raise
            else:
                waiting.remove(name)
                break
    return building.replace(
        axes={name: building.axes[name] if axis == before.get(name) else axis for name, axis in axes.items()}
    )
