"""Rigid-plastic hinges in space, and the state that they have reached.

A hinge yields on a polygon in the plane of its two moments. Each *side* of it has a normal, along which the hinge
turns there, and a backbone that follows the axial force. A beam's hinge, or a shear hinge, has two opposite sides with
a history each. A column's has many with one history: they harden together, and reach C or E together, when the shares
of it that each has used add up to one.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from kesit.core.formula import Array, Flags, Indices
from kesit.frames.pushover.hinge_laws import (
    DROPPED,
    INTACT,
    LOST,
    PEAK,
    RESIDUAL,
    ROTATION_C,
    ROTATION_E,
    STRENGTH,
    HingeLaw,
    Piece,
    piece_of,
    share_left,
)

SIDES = 16
"""Of a column's polygon. It touches the true surface, and its corners lie 2 % outside an ellipse."""
BASIC_FORCES = 6

_ON_SURFACE = 1e-8  # Of the side's strength
_AT_CORNER = 1e-6  # Of the rotation at the corner
_NO_ROTATION = 1e-11  # rad


@dataclass(frozen=True, eq=False)
class SpaceSites:
    """In each plane a site's force is `weights` times the member's two end moments, plus `static` from the span.

    `normals` has a row for each side of each site: two, or `SIDES` in order round the polygon.
    """

    member: Indices
    weights: Array
    static: Array
    normals: Sequence[Array]
    laws: Sequence[HingeLaw]


class HingeRates(NamedTuple):
    """By side, but `axial` by site. `shed` is the share of the excess that goes in a unit step."""

    force: Array
    axial: Array
    flow: Array
    capacity: Array
    shed: float


class Turned(NamedTuple):
    """For the sites that have yielded, as in a `Path`."""

    plastic: Array
    rotation: Array
    stage: Indices
    direction: Indices


class SurfaceStates:
    """Arrays are by side, unless they say otherwise."""

    def __init__(self, sites: SpaceSites, plane_stiffness: Array) -> None:
        """`plane_stiffness` is by member and plane, against a plastic rotation at one end with the nodes held."""
        self._laws, self._counts = sites.laws, np.array([len(each) for each in sites.normals], dtype=np.intp)
        self._starts = np.cumsum(self._counts) - self._counts
        self.site = np.repeat(np.arange(len(self._counts)), self._counts)
        count, members, weights = len(self.site), sites.member[self.site], sites.weights[self.site]
        normals = np.concatenate([np.zeros((0, 2)), *sites.normals])
        self.places = BASIC_FORCES * members[:, None] + np.arange(1, 5)
        self.weights = (normals[:, :, None] * weights[:, None]).reshape(-1, 4)
        """A side's force is these times the basic forces at its `places`, plus `static`."""
        self.static = (normals * sites.static[self.site]).sum(axis=1)
        self.stiffness = (normals**2 * plane_stiffness[members]).sum(axis=1) * (weights**2).sum(axis=1)
        self._in_shear = weights.sum(axis=1) == 0
        self.history = np.where(self._counts[self.site] > 2, self._starts[self.site], np.arange(count))
        """The first of the sides with which it shares its history."""

        self.force, self.rotation, self._net, self.excess, self.slope = np.zeros((5, count))
        self.gain, self.wear = np.zeros((2, count))
        """A side hardens by its gain times the wear and the rotation of each side in its history."""
        self.stage = np.full(count, INTACT)
        self.free, self._touched, self._snapped, self.revised = np.zeros((4, count), dtype=bool)
        self._worn = np.zeros(0, dtype=np.intp)
        """The sides that have been at yield, and are not lost."""
        self.yielded = np.zeros(0, dtype=np.intp)
        """Sites, in the order of their yielding."""

        self.axial, self._low, self._high, self._piece_start = np.zeros((4, len(self._laws)))
        self._backbone, self._backbone_rates = np.zeros((2, count, 5))
        self._pieces: dict[tuple[HingeLaw, int], Piece] = {}
        first_pieces = {law: law.piece(0.0) for law in dict.fromkeys(self._laws)}
        self._piece = [first_pieces[law] for law in self._laws]
        for site in range(len(self._laws)):
            self._take_piece(site)
        unloaded = {law: law.at(0.0)[:, STRENGTH] for law in first_pieces}
        self.capacity = np.concatenate([np.zeros(0), *map(unloaded.__getitem__, self._laws)])
        scales = {law: np.maximum(each, np.roll(each, len(each) // 2)) for law, each in unloaded.items()}
        self._scale = np.concatenate([np.zeros(0), *map(scales.__getitem__, self._laws)])
        # A trace of hardening makes the rotations unique where all the hinges round a joint yield.
        self.trace = np.maximum(1e-3 * self._scale, 1e-8 * self.stiffness)
        self._refresh(np.arange(count))

    def _sides_of(self, site: int) -> Indices:
        return np.arange(self._starts[site], self._starts[site] + self._counts[site])

    def _sharing(self, side: int) -> Indices:
        sides = self._sides_of(self.site[side])
        return sides if len(sides) > 2 else np.array([side])

    def _take_piece(self, site: int) -> None:
        key = self._laws[site], self._piece[site]
        if key not in self._pieces:
            self._pieces[key] = piece_of(*key)
        piece, start = self._pieces[key], self._starts[site]
        self._low[site], self._high[site], self._piece_start[site] = piece.low, piece.high, piece.start
        sides = slice(start, start + len(piece.first))
        self._backbone[sides], self._backbone_rates[sides] = piece.first, piece.rates

    def _now(self, sides: Indices, column: Indices | int) -> Array:
        """A value of these sides' backbones, at their present axial forces."""
        site = self.site[sides]
        along = self.axial[site] - self._piece_start[site]
        return np.asarray(self._backbone[sides, column] + self._backbone_rates[sides, column] * along)

    def _refresh(self, sides: Indices) -> None:
        """Take the slopes from the laws, at the present axial forces and stages."""
        stage, at_C = self.stage[sides], self._now(sides, ROTATION_C)
        self.slope[sides] = self._backbone_rates[sides, np.where(stage == INTACT, STRENGTH, RESIDUAL)] * (stage != LOST)
        hardens = (stage == INTACT) & (at_C > 1e-9) & ~self._snapped[sides]
        hardening = hardens * (self._now(sides, PEAK) - self._now(sides, STRENGTH)) / np.maximum(at_C, 1e-9)
        self.gain[sides] = np.sqrt(np.abs(hardening))
        self.wear[sides] = np.sign(hardening) * self.gain[sides]
        self.revised[sides] = True

    def at_yield(self, turning: Flags) -> Indices:
        """The sides that may flow. Those that were `turning` still may, whatever rounding has done to them."""
        slack = self.capacity - self.force
        sides = np.flatnonzero((slack <= _ON_SURFACE * self._scale) | (turning & (slack < np.inf)) | self.free)
        fresh = sides[~self._touched[sides]]
        if len(fresh):
            self._touched[fresh] = True
            self._worn = np.append(self._worn, fresh[self.stage[fresh] != LOST])
            self.yielded = np.append(self.yielded, [*set(self.site[fresh].tolist()) - set(self.yielded.tolist())])
            self.yielded = self.yielded.astype(np.intp)
            self._refresh(fresh)
        return sides

    def hardening(self, sides: Indices, flow: Array) -> Array:
        """How fast these sides' capacities grow, when they alone flow."""
        history = self.history[sides]
        return self.trace[sides] * flow + self.gain[sides] * np.bincount(history, self.wear[sides] * flow)[history]

    def rates(self, force: Array, axial: Array, sides: Indices, flows: Array, shed: float) -> HingeRates:
        flow = np.zeros(len(force))
        flow[sides] = flows
        worn = np.bincount(self.history[sides], self.wear[sides] * flows, len(force))
        capacity = self.slope * axial[self.site] + self.gain * worn[self.history] + self.trace * flow
        return HingeRates(force, axial, flow, capacity - shed * self.excess if shed else capacity, shed)

    def _corners(self) -> tuple[Indices, Array, Array]:
        """For the worn sides: the column of the corner ahead, its rotation, and the share of it that each has used."""
        column = np.where(self.stage[self._worn] == INTACT, ROTATION_C, ROTATION_E)
        limit = np.maximum(self._now(self._worn, column), _NO_ROTATION)
        return column, limit, (self.rotation[self._worn] + _NO_ROTATION) / limit

    def _to_corner(self, rates: HingeRates) -> Array:
        """Exact where one side has turned. With more it is nearly so, and another short step makes up the rest."""
        worn, history = self._worn, self.history[self._worn]
        column, limit, used = self._corners()
        receding = self._backbone_rates[worn, column] * rates.axial[self.site[worn]] / limit
        terms = used, rates.flow[worn] / limit, used * receding
        share, turning, mean_receding = (np.bincount(history, each)[history].astype(float) for each in terms)
        return share_left(1 - share, turning - mean_receding / share)

    def reach(self, at_yield: Indices, rates: HingeRates) -> float:
        """The step to the next event of any hinge."""
        closing = rates.force - rates.capacity
        closing[at_yield] = 0.0
        yielding = share_left(self.capacity - self.force, closing)
        ahead = np.where(rates.axial > 0, self._high - self.axial, self.axial - self._low)
        steps = yielding, self._to_corner(rates), share_left(ahead, np.abs(rates.axial))
        return min(float(each.min(initial=np.inf)) for each in steps)

    def advance(self, step: float, rates: HingeRates) -> None:
        self.force += step * rates.force
        self.axial += step * rates.axial
        self.capacity += step * rates.capacity
        turned = step * rates.flow
        self._net += turned
        self.rotation += np.abs(turned)
        if rates.shed:
            self.excess *= 1 - rates.shed * step

    def follow_axial_forces(self) -> int | None:
        """Move hinges on to the next piece of their laws. Returns a site that has reached an axial capacity."""
        margin = 1e-10 * np.minimum(self._high - self._low, 1e6)
        above = self.axial >= self._high - margin
        moving = np.flatnonzero(above | (self.axial <= self._low + margin)).tolist()
        for site in moving:
            self._piece[site] += 1 if above[site] else -1
            if not 0 <= self._piece[site] <= len(self._laws[site].axial) - 2:
                return int(site)
            self._take_piece(site)
        if moving:
            self._refresh(np.concatenate([self._sides_of(site) for site in moving]))
        return None

    def at_corner(self) -> list[int]:
        """A side of each history that has reached C or E."""
        history = self.history[self._worn]
        reached = np.bincount(history, self._corners()[2])[history] >= 1 - _AT_CORNER
        return sorted(set(history[reached].tolist()))

    def snap(self, side: int) -> None:
        """A softening hinge that the frame cannot hold on its falling branch falls to its strength at C."""
        sides = self._sharing(side)
        self._snapped[sides] = True
        self.excess[sides] = np.maximum(self.capacity[sides] - self._now(sides, PEAK), 0.0)
        self._refresh(sides)

    def drop(self, side: int) -> None:
        """From C to D; or from E to a pin, in every direction."""
        if self.stage[side] == LOST:
            return
        sides = self._sharing(side)
        residual, at_E = self._now(sides, RESIDUAL), np.maximum(self._now(sides, ROTATION_E), _NO_ROTATION)
        used = ((self.rotation[sides] + _NO_ROTATION) / at_E)[self._touched[sides]].sum()
        if self.stage[side] == INTACT and residual.min() > 0 and used < 1 - 2 * _AT_CORNER:
            self.stage[sides] = DROPPED
            self.excess[sides] = np.maximum(self.capacity[sides] - residual, 0.0)
        else:
            sides = self._sides_of(self.site[side])
            pins = sides[[0, SIDES // 4]] if len(sides) > 2 else sides[:1]
            self.stage[sides], self.capacity[sides], self.excess[sides] = LOST, np.inf, 0.0
            self.free[pins], self.capacity[pins] = True, self.force[pins]
            # A lost hinge frees the end moments; what the span's own loads cause at a shear hinge stays.
            self.excess[pins] = self.force[pins] - self.static[pins] * self._in_shear[pins]
            self._worn = self._worn[self.stage[self._worn] != LOST]
        self._refresh(sides)

    def turned(self) -> Turned:
        """A column's rotation is that which, in its main direction alone, would use the same share of C."""
        pairs, of_columns = self._starts[self.yielded, None] + np.arange(2), self._counts[self.yielded] > 2
        plastic, rotation = self._net[pairs] @ (1.0, -1.0), self.rotation[pairs]
        sides, direction = pairs[of_columns, :1] + np.arange(SIDES), np.zeros(len(pairs), dtype=np.intp)
        at_C = np.maximum(self._now(sides, ROTATION_C), 1e-4)  # A brittle direction would else outweigh any rotation.
        used = (self.rotation[sides] + _NO_ROTATION * self._touched[sides]) / at_C
        direction[of_columns] = main = used.argmax(axis=1)
        plastic[of_columns] = used.sum(axis=1) * at_C[np.arange(len(main)), main]
        rotation[of_columns] = plastic[of_columns, None] * (1.0, 0.0)
        return Turned(plastic, rotation, self.stage[pairs], direction)
