"""A column's worst state under a modal earthquake from any one direction in plan. Forces are N, Mx and My.

The forces that can act together lie in an ellipsoid, whose matrix is the CQC of their products (Menun and Der
Kiureghian, 2000). It turns with the earthquake as in CQC3, here without a minor component. The accidental torques add
to it in either sense. The section is convex, so its worst state lies on the outside of all these.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from kesit.core.formula import Array, Indices
from kesit.core.progress import Progress
from kesit.core.units import TO_FILE_UNITS
from kesit.design.columns.column_loads import ColumnForces, DesignLoad
from kesit.design.columns.combinations import Rules
from kesit.design.columns.handover import Handover
from kesit.design.columns.stages import Reinforced
from kesit.earthquake.combination_names import (
    FIRST_EARTHQUAKE_GROUP,
    at_angle,
    gravity_name,
)
from kesit.earthquake.shaking import Effects, Term
from kesit.frames.response import MX, MY, N
from kesit.sections.many import Sections

_ANGLES = np.radians(np.arange(0.0, 180.0, 2.0))
_SURVEY, _CLIMBS, _ROUNDS = 64, 4, 8
_COLUMNS_AT_ONCE = 40


@dataclass(frozen=True)
class WorstState:
    """Both utilisations are without the least eccentricity, and infinite where no ratio measures the failure."""

    load: DesignLoad
    angle: float
    """Of the earthquake from X, in degrees."""
    utilisation: float
    by_code: DesignLoad
    """The worst of the 30 % rule with every combination of signs."""
    code_utilisation: float

    def to_json(self) -> dict[str, Any]:
        exact, code = (each if np.isfinite(each) else None for each in (self.utilisation, self.code_utilisation))
        forces = dict(zip(("N", "Mx", "My"), self.load.forces.bending, strict=True))
        return {"load": self.load.label, **forces, "angle": self.angle, "utilisation": exact, "code_utilisation": code}


class Ellipsoids(NamedTuple):
    """`matrices` are by term, place and weight, each 3 by 3. The weights are cos², 2 cos sin and sin² of the angle."""

    matrices: Array

    def outermost(self, places: Indices, normals: Array) -> tuple[Array, Array]:
        """The state that lies furthest along each normal, and the earthquake's angle that gives it."""
        cos, sin = np.cos(_ANGLES), np.sin(_ANGLES)
        weights = np.array([cos**2, 2 * cos * sin, sin**2])
        pushed = np.einsum("tpwab,pb->tpwa", self.matrices[:, places], normals)
        reach = np.sqrt(np.maximum(np.einsum("tpwa,pa->tpw", pushed, normals) @ weights, 0))
        best = reach.sum(axis=0).argmax(axis=1)
        sizes = reach[:, np.arange(len(best)), best]
        sizes = np.where(sizes > 1e-7 * sizes.max(axis=0), sizes, np.inf)
        return np.einsum("tpwa,wp,tp->pa", pushed, weights[:, best], 1 / sizes), _ANGLES[best]

    def rounding(self) -> Array:
        """By place, from directions on a sphere to normals that are spread evenly over the states."""
        whole = self.matrices[:, :, ::2].sum(axis=(0, 2))
        sizes, axes = np.linalg.eigh(whole)
        return np.asarray(axes / np.sqrt(np.maximum(sizes, 1e-10 * sizes[:, -1:] + 1e-30))[:, None])


def ellipsoids(effects: Effects) -> Ellipsoids:
    def products(one: Term, other: Term) -> Array:
        mixed = other.values if one.correlations is None else np.tensordot(one.correlations, other.values, 1)
        both = np.einsum("kpa,kpb->pab", one.values, mixed)
        return np.asarray((both + both.transpose(0, 2, 1)) / 2)

    along = {effects.roles[case]: effects.terms[case] for case in effects.signless}
    found = []
    for n, x in enumerate(along["Ex"]):
        y = along["Ey"][n] if "Ey" in along else Term(0 * x.values, x.correlations)
        xx, yy = products(x, x), products(y, y)
        # The two directions share their modes, but each has an eccentricity of its own.
        found += [(xx, 0 * xx, 0 * xx), (0 * yy, 0 * yy, yy)] if x.correlations is None else [(xx, products(x, y), yy)]
    return Ellipsoids(np.array(found).transpose(0, 2, 1, 3, 4))


def _sphere(count: int) -> Array:
    """Fibonacci's even points."""
    z, turn = 1 - (2 * np.arange(count) + 1) / count, np.pi * (3 - 5**0.5) * np.arange(count)
    return np.column_stack((np.sqrt(1 - z**2) * np.cos(turn), np.sqrt(1 - z**2) * np.sin(turn), z))


def _climbed(severity: Callable[[Indices, Array], Array], owners: Indices) -> tuple[Indices, Array, Array]:
    """For each owner the worst of its searches, with its direction and value: a survey, then steps that shrink."""
    searches, points = np.repeat(np.arange(len(owners)), _SURVEY), np.tile(_sphere(_SURVEY), (len(owners), 1))
    values = severity(searches, points)

    def leaders(count: int) -> Indices:
        order = np.lexsort((-values, owners[searches]))
        ranks = np.arange(len(order)) - np.searchsorted(owners[searches[order]], owners[searches[order]])
        return order[ranks < count]

    kept = leaders(_CLIMBS)
    searches, points, values = searches[kept], points[kept], values[kept]
    steps = np.vstack((np.eye(3), -np.eye(3)))
    for size in 0.3 * 0.65 ** np.arange(_ROUNDS):
        trials = points[:, None] + size * steps
        trials /= np.linalg.norm(trials, axis=2, keepdims=True)
        found = severity(np.repeat(searches, len(steps)), trials.reshape(-1, 3)).reshape(-1, len(steps))
        best = np.arange(len(found)), found.argmax(axis=1)
        points = np.where((found[best] > values)[:, None], trials[best], points)
        values = np.maximum(values, found[best])
    kept = leaders(1)
    return searches[kept], points[kept], values[kept]


def _worst_states(
    handover: Handover, rules: Rules, columns: Sequence[Reinforced], progress: Progress
) -> dict[str, WorstState]:
    of_frame = {each.name: each.stations for each in handover.columns}
    stations = [of_frame[each.name] for each in columns]
    members, s, signs = (np.concatenate(each) for each in zip(*(own.places for own in stations), strict=True))
    effects = handover.forces.at(members, s).mapped(lambda six: six[:, [N, MX, MY]] * signs[:, :3])
    shapes, factors = ellipsoids(effects), list(rules.edition.gravity_with_earthquake(rules.SDS))
    rounding, sections = shapes.rounding(), Sections([each.solver for each in columns], progress)
    counts = [len(own.heights) for own in stations]
    heights = [round(height, 4) for own in stations for height in own.heights]
    places = np.repeat(np.arange(len(heights)), len(factors))
    owners = np.repeat(np.arange(len(columns)), counts)[places]
    gravity = np.stack([on_G * effects.G + on_Q * effects.Q for on_G, on_Q in factors], axis=1).reshape(-1, 3)

    def states(searches: Indices, points: Array) -> tuple[Array, Array]:
        own = places[searches]
        forces, angles = shapes.outermost(own, np.einsum("pab,pb->pa", rounding[own], points))
        return gravity[searches] + forces, angles

    def severity(searches: Indices, points: Array) -> Array:
        return sections.utilisations(owners[searches], *(states(searches, points)[0] * TO_FILE_UNITS).T)

    searches, points, values = _climbed(severity, owners)
    forces, angles = states(searches, points)
    found = {}
    for number, (column, (load, used)) in enumerate(zip(columns, _by_code(sections, columns), strict=True)):
        place, which = divmod(int(searches[number]), len(factors))
        name = at_angle(
            gravity_name(*factors[which], group=FIRST_EARTHQUAKE_GROUP + which), "+E", float(np.degrees(angles[number]))
        )
        found[column.name] = WorstState(
            load=DesignLoad(name, heights[place], ColumnForces(*forces[number].tolist()), seismic=True),
            angle=round(float(np.degrees(angles[number])), 6),
            utilisation=float(values[number]),
            by_code=load,
            code_utilisation=used,
        )
    return found


def _by_code(sections: Sections, columns: Sequence[Reinforced]) -> list[tuple[DesignLoad, float]]:
    rows = [np.flatnonzero(each.loads.loads.seismic) for each in columns]
    loads = np.vstack([each.loads.loads.forces[own, :3] for each, own in zip(columns, rows, strict=True)])
    counts = [len(own) for own in rows]
    used = sections.utilisations(np.repeat(np.arange(len(columns)), counts), *(loads * TO_FILE_UNITS).T)
    parts = zip(columns, rows, np.split(used, np.cumsum(counts)[:-1]), strict=True)
    return [(column.loads.loads[own[values.argmax()]], float(values.max())) for column, own, values in parts]


def worst_states(
    handover: Handover | None, rules: Rules, columns: Sequence[Reinforced], progress: Progress
) -> Mapping[str, WorstState]:
    """Of those columns that have a frame's modal forces."""
    if handover is None or not handover.forces.signless:
        return {}
    names = {each.name for each in handover.columns}
    found: dict[str, WorstState] = {}
    studied = [each for each in columns if each.name in names and each.loads.searches]
    for first in range(0, len(studied), _COLUMNS_AT_ONCE):
        found |= _worst_states(handover, rules, studied[first : first + _COLUMNS_AT_ONCE], progress)
    return found
