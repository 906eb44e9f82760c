"""Loads as arrays in global axes, and the masses that come from them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from kesit.core.errors import inside
from kesit.core.formula import Array, Flags, Indices
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.frames.errors import FrameError
from kesit.frames.layout import NEAR, no_node
from kesit.frames.model import LoadCase, PointLoad, TrapezoidalLoad
from kesit.frames.structure import Structure

GRAVITY = 9.81  # m/s²
_GLOBAL = {"down": (0.0, 0.0, -1.0), "X": (1.0, 0.0, 0.0), "Y": (0.0, 1.0, 0.0)}


class Spread(NamedTuple):
    """Loads that vary linearly from `w1` at `start` to `w2` at `end`."""

    member: Indices
    start: Array
    end: Array
    w1: Array
    w2: Array


class Concentrated(NamedTuple):
    member: Indices
    at: Array
    force: Array


def _no_spread() -> Spread:
    return Spread(np.zeros(0, np.intp), np.zeros(0), np.zeros(0), np.zeros((0, 3)), np.zeros((0, 3)))


def _no_concentrated() -> Concentrated:
    return Concentrated(np.zeros(0, np.intp), np.zeros(0), np.zeros((0, 3)))


@dataclass(frozen=True, eq=False)
class Loading:
    """`nodal` has three forces and three moments for each node."""

    nodal: Array
    spread: Spread = field(default_factory=_no_spread)
    concentrated: Concentrated = field(default_factory=_no_concentrated)

    def on_members(self, chosen: Flags) -> "Loading":
        """The loads that lie on these members, and none of those at nodes."""
        spread = Spread._make(part[chosen[self.spread.member]] for part in self.spread)
        points = Concentrated._make(part[chosen[self.concentrated.member]] for part in self.concentrated)
        return Loading(np.zeros_like(self.nodal), spread, points)

    def at_nodes(self, structure: Structure) -> Array:
        """The statically equal loads on the nodes alone, as if each member were simply supported."""
        member, start, end, w1, w2 = self.spread
        half = ((end - start) / 2)[:, None]
        members = np.concatenate((member, member, self.concentrated.member))
        places = np.concatenate(((2 * start + end) / 3, (start + 2 * end) / 3, self.concentrated.at))
        forces = np.concatenate((w1 * half, w2 * half, self.concentrated.force))
        far, loads = (places / structure.length[members])[:, None], self.nodal.copy()
        loads[:, :3] += summed(structure.ends[members, 0], forces * (1 - far), len(loads))
        loads[:, :3] += summed(structure.ends[members, 1], forces * far, len(loads))
        return loads


def summed(places: Indices, rows: Array, count: int) -> Array:
    """The rows added up by place."""
    found = np.empty((count, rows.shape[1]))
    for number, column in enumerate(rows.T):
        found[:, number] = np.bincount(places, column, count)
    return found


def no_loading(structure: Structure) -> Loading:
    return Loading(np.zeros((len(structure.xyz), 6)))


def combined(structure: Structure, parts: Sequence[tuple[float, Loading]]) -> Loading:
    """The sum of loadings, each with its factor."""
    parts = [(1.0, no_loading(structure)), *parts]
    spread = [each.spread._replace(w1=k * each.spread.w1, w2=k * each.spread.w2) for k, each in parts]
    points = [each.concentrated._replace(force=k * each.concentrated.force) for k, each in parts]
    return Loading(
        np.sum([k * each.nodal for k, each in parts], axis=0),
        Spread._make(map(np.concatenate, zip(*spread, strict=True))),
        Concentrated._make(map(np.concatenate, zip(*points, strict=True))),
    )


def floor_forces(xyz: Array, mass: Array, Fx: float, Fy: float, Mz: float) -> Array:
    """Loads on a floor's nodes, in proportion to their masses, that add up to these at the centre of mass."""
    share = mass / mass.sum() if mass.sum() > 0 else np.full(len(mass), 1 / len(mass))
    x, y = (xyz[:, :2] - share @ xyz[:, :2]).T
    loads = np.outer(share, (Fx, Fy, 0, 0, 0, 0))
    if (gyration := share @ (x * x + y * y)) > NEAR**2:
        loads[:, :2] += (Mz * share / gyration)[:, None] * np.column_stack((-y, x))
    else:
        loads[:, 5] = Mz * share
    return loads


def _no_member(name: str, *place: str | int) -> FrameError:
    return FrameError(_("there is no member named “{name}”").format(name=name), *place)


def _member_number(structure: Structure, name: str, *place: str | int) -> int:
    if name not in structure.member_index:
        raise _no_member(name, *place)
    return structure.member_index[name]


def _placed(structure: Structure, loads: Sequence[TrapezoidalLoad | PointLoad], key: str) -> tuple[Indices, Array]:
    """Each load's member and unit vector."""
    members = np.array([_member_number(structure, load.member, key, n, "member") for n, load in enumerate(loads)])
    axes = structure.section_axes[members]
    units = [_GLOBAL.get(load.direction) or axes[n, "syx".index(load.direction)] for n, load in enumerate(loads)]
    return members, np.array(units)


def _refuse_first(structure: Structure, faulty: Flags, members: Indices, reason: str, key: str, name: str) -> None:
    for number in np.flatnonzero(faulty)[:1]:
        text = reason.format(length=show(structure.length[members[number]]))
        raise FrameError(text, key, int(number), name, members=(structure.member_names[members[number]],))


def _on_members(structure: Structure, case: LoadCase) -> Loading:
    length, loading = structure.length, no_loading(structure)
    beyond = _("lies beyond the member's end; its length is {length} m")
    spread, points = loading.spread, loading.concentrated
    if case.trapezoidal:
        members, units = _placed(structure, case.trapezoidal, "trapezoidal")
        start, end, w1, w2 = np.array([(t.start, t.end or np.nan, t.w1, t.w2) for t in case.trapezoidal]).T
        _refuse_first(structure, end > length[members] + NEAR, members, beyond, "trapezoidal", "end")
        end = np.fmin(end, length[members])
        _refuse_first(structure, end - start < 1e-6, members, _("must lie before the end"), "trapezoidal", "start")
        spread = Spread(members, start, end, w1[:, None] * units, w2[:, None] * units)
    if case.point:
        members, units = _placed(structure, case.point, "point")
        at, force = np.array([(load.at, load.P) for load in case.point]).T
        _refuse_first(structure, at > length[members] + NEAR, members, beyond, "point", "at")
        points = Concentrated(members, np.minimum(at, length[members]), force[:, None] * units)
    uniform = structure.own_weight * case.self_weight
    try:
        loaded = np.fromiter(map(structure.member_index.__getitem__, case.uniform), np.intp)
    except KeyError as error:
        raise _no_member(error.args[0], "uniform") from None
    uniform[loaded] += np.fromiter(case.uniform.values(), float)
    members = np.flatnonzero(uniform)
    w = np.outer(uniform[members], _GLOBAL["down"])
    whole = members, np.zeros(len(members)), length[members], w, w
    return Loading(loading.nodal, Spread._make(map(np.concatenate, zip(spread, whole, strict=True))), points)


def _without_floor_loads(structure: Structure, name: str) -> Loading:
    if name not in structure.read_cases:
        case = structure.frame.load_cases[name]
        loading = _on_members(structure, case)
        for node, load in case.nodal.items():
            if node not in structure.node_index:
                raise no_node(node, "nodal")
            loading.nodal[structure.node_index[node]] = load.Fx, load.Fy, load.Fz, load.Mx, load.My, load.Mz
        structure.read_cases[name] = loading
    kept: Loading = structure.read_cases[name]
    return replace(kept, nodal=kept.nodal.copy())


def no_case(name: str, *place: str | int) -> FrameError:
    return FrameError(_("there is no load case named “{name}”").format(name=name), *place)


def weights(structure: Structure, factors: Mapping[str, float]) -> Loading:
    """The combination of cases whose weight is mass."""
    parts = []
    for name, factor in factors.items():
        if name not in structure.frame.load_cases:
            raise no_case(name, "mass_source")
        with inside("load_cases", name):
            parts.append((factor, _without_floor_loads(structure, name)))
    return combined(structure, parts)


def nodal_masses(structure: Structure) -> Array:
    """In t, for each node."""
    mass = -weights(structure, structure.frame.mass_factors()).at_nodes(structure)[:, 2] / GRAVITY
    for name, added in structure.frame.masses.items():
        mass[structure.node_index[name]] += added
    for index in np.flatnonzero(mass < -1e-9 * np.abs(mass).max())[:1]:
        name = structure.node_names[index]
        text = _("the loads at node “{name}” act upwards, and would give it a negative mass").format(name=name)
        raise FrameError(text, "mass_source", nodes=(name,))
    return np.maximum(mass, 0)


class PointMasses(NamedTuple):
    """Each lies at a `share` of the way from one node to another, and moves with them. In t."""

    nodes: Indices
    share: Array
    mass: Array


def lumped_at_nodes(mass: Array) -> PointMasses:
    nodes = np.flatnonzero(mass)
    return PointMasses(np.column_stack((nodes, nodes)), np.zeros(len(nodes)), mass[nodes])


def point_masses(structure: Structure) -> PointMasses:
    """With the weight on beams where it lies, and not at their ends, which would overstate a floor's polar inertia."""
    lumped = nodal_masses(structure)
    if structure.frame.plane:
        return lumped_at_nodes(lumped)
    return spread_along_beams(structure, weights(structure, structure.frame.mass_factors()), lumped)


def spread_along_beams(structure: Structure, loading: Loading, lumped: Array) -> PointMasses:
    """The masses `lumped` at the nodes, with that part put back which the weights of `loading` have on beams."""
    member, start, end, w1, w2 = loading.spread
    # Two Gauss points give a trapezoidal load's weight, centre and inertia exactly.
    gauss = 0.5 + np.array([[-1], [1]]) / 12**0.5
    members = np.concatenate((member, member, loading.concentrated.member))
    places = np.concatenate((*(start + gauss * (end - start)), loading.concentrated.at))
    spread = (w1[:, 2] + gauss * (w2[:, 2] - w1[:, 2])) * (end - start) / 2
    mass = -np.concatenate((*spread, loading.concentrated.force[:, 2])) / GRAVITY
    on_beams = ~structure.is_steep[members] & (mass > 0)
    members, mass = members[on_beams], mass[on_beams]
    nodes, share = structure.ends[members], places[on_beams] / structure.length[members]
    rest = lumped - np.bincount(nodes.ravel(), np.column_stack((mass * (1 - share), mass * share)).ravel(), len(lumped))
    if rest.min() < -1e-9 * lumped.max():  # Upward loads take from the weight, and a mass cannot be negative.
        return lumped_at_nodes(lumped)
    others = lumped_at_nodes(np.where(rest > 1e-12 * lumped.max(), rest, 0))
    return PointMasses._make(map(np.concatenate, zip(others, (nodes, share, mass), strict=True)))


def mass_warnings(structure: Structure) -> list[str]:
    """Weights that are left out of the mass only because nothing says what kind of load they are."""
    frame = structure.frame
    unsaid = [name for name, case in frame.load_cases.items() if not case.role and frame.role_of(name) == "other"]
    heavy = [name for name in unsaid if weights(structure, {name: 1.0}).at_nodes(structure)[:, 2].sum() < -1e-9]
    text = _("The weight of {cases} is not counted as mass. Give each case its kind, or give a mass source.")
    return [text.format(cases=", ".join(heavy))] if heavy and not frame.mass_source else []


def case_loading(structure: Structure, name: str) -> Loading:
    case = structure.frame.load_cases[name]
    mass = nodal_masses(structure) if case.floor else np.zeros(0)
    with inside("load_cases", name):
        loading = _without_floor_loads(structure, name)
        for number, load in enumerate(case.floor):
            if not (nodes := structure.nodes_at(load.z)).any():
                raise FrameError(_("there is no node at z = {z} m").format(z=show(load.z)), "floor", number, "z")
            loading.nodal[nodes] += floor_forces(structure.xyz[nodes], mass[nodes], load.Fx, load.Fy, load.Mz)
        sideways = loading.nodal[:, 1::2], loading.spread.w1[:, 1], loading.spread.w2[:, 1]
        if structure.frame.plane and any((abs(f) > 1e-9).any() for f in (*sideways, loading.concentrated.force[:, 1])):
            raise FrameError(_("a plane frame takes no load out of its plane, such as Fy, Mx or Mz"))
    return loading
