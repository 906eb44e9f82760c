"""Rigid-plastic hinges: where they are, their backbones, and the state that they have reached."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from kesit.core.formula import Array, Flags, Indices

UNLIMITED = 1e3
"""A plastic rotation that no analysis reaches."""
STRENGTH, PEAK, ROTATION_C, ROTATION_E, RESIDUAL = range(5)
"""The columns of a backbone: the moments at B and C, the plastic rotations at C and E, and the moment from D to E."""
INTACT, DROPPED, LOST = range(3)

_ON_SURFACE = 1e-9  # Of the hinge's strength
_AT_CORNER = 1e-11  # rad
# A hinge stays on a piece of its law this share of the piece past its ends, so it cannot flicker between two pieces.
_OVERLAP = 1e-4


@dataclass(frozen=True, eq=False)
class HingeLaw:
    """Backbones at rising axial forces, linear in between. The first and last forces are the axial capacities.

    `backbone` takes an index into `axial`, and gives a row for each sense, positive first, or for each direction in
    which a column in space bends. It is asked only for the forces that the analysis comes near.
    """

    axial: Array
    backbone: Callable[[int], Array]

    @classmethod
    def constant(cls, backbone: Array, least: float = -1e12, most: float = 1e12) -> "HingeLaw":
        return cls(np.array([least, most]), lambda _index: backbone)

    def piece(self, N: float) -> int:
        return min(max(int(self.axial.searchsorted(N, side="right")) - 1, 0), len(self.axial) - 2)

    def around(self, N: float) -> list[tuple[int, float]]:
        """The backbones that count at this force, each with its weight."""
        first = self.piece(N)
        low, high = self.axial[first : first + 2]
        share = min(max(float((N - low) / (high - low)), 0.0), 1.0)
        return [(index, weight) for index, weight in ((first, 1 - share), (first + 1, share)) if weight > 0]

    def at(self, N: float) -> Array:
        return np.sum([weight * self.backbone(index) for index, weight in self.around(N)], axis=0)


@dataclass(frozen=True, eq=False)
class Sites:
    """A site's force is `weights` times its member's two end moments, plus `static` from the loads on the span."""

    member: Indices
    weights: Array
    static: Array
    laws: Sequence[HingeLaw]

    def __len__(self) -> int:
        return len(self.member)

    def forces(self, basic: Array) -> Array:
        """Without the static part, from basic forces with any leading axes."""
        return basic[..., self.member, 1] * self.weights[:, 0] + basic[..., self.member, 2] * self.weights[:, 1]


class Piece(NamedTuple):
    """A law between two of its axial forces: the backbone at `start`, and its rates. It holds from `low` to `high`."""

    start: float
    first: list[list[float]]
    rates: list[list[float]]
    low: float
    high: float


def piece_of(law: HingeLaw, index: int) -> Piece:
    (start, end), first = law.axial[index : index + 2].tolist(), law.backbone(index)
    rates, overlap = (law.backbone(index + 1) - first) / (end - start), _OVERLAP * (end - start)
    reach = start - overlap * (index > 0), end + overlap * (index < len(law.axial) - 2)
    return Piece(start, first.tolist(), rates.tolist(), *reach)


def share_left(room: Array, rate: Array) -> Array:
    """The step at which each room is used up; infinite where it is not shrinking."""
    return np.divide(np.maximum(room, 0), rate, out=np.full(room.shape, np.inf), where=rate > 1e-200)


class HingeStates:
    """Arrays have a row for each site and a column for each sense; a flat index into them is a *side*."""

    SIGNS = np.array([1.0, -1.0])

    def __init__(self, sites: Sites, stiffness: Array) -> None:
        """`stiffness` is each site's own, against a plastic rotation with the member's ends held."""
        count = len(sites)
        self._laws, self.stiffness = sites.laws, stiffness
        self.force, self.axial = np.zeros(count), np.zeros(count)
        self.rotation, self.stage = np.zeros((count, 2)), np.full((count, 2), INTACT)
        self.touched = np.zeros((count, 2), dtype=bool)
        self._snapped = np.zeros((count, 2), dtype=bool)
        self.excess = np.zeros((count, 2))
        """Strength that a hinge has lost, and has still to shed."""
        self.slope, self.hardening = np.zeros((count, 2)), np.zeros((count, 2))
        self._limit, self._limit_slope = np.zeros((count, 2)), np.zeros((count, 2))
        self._low, self._high = np.zeros(count), np.zeros(count)
        self._piece = [law.piece(0.0) for law in self._laws]
        self._pieces: dict[tuple[HingeLaw, int], Piece] = {}
        strengths = {law: law.at(0.0)[:, STRENGTH] for law in dict.fromkeys(self._laws)}
        self.capacity = np.array([strengths[law] for law in self._laws]).reshape(count, 2)
        self._scale = self.capacity.max(axis=1)
        # A trace of hardening makes the rotations unique where all the hinges round a joint yield.
        self._least_hardening = np.maximum(1e-4 * self._scale, 1e-10 * stiffness).tolist()
        for site in range(count):
            self._refresh(site)

    def _refresh(self, site: int) -> None:
        """Take the site's slopes and corners from its law, at its present axial force and stage."""
        key = self._laws[site], self._piece[site]
        if key not in self._pieces:
            self._pieces[key] = piece_of(*key)
        piece, least = self._pieces[key], self._least_hardening[site]
        self._low[site], self._high[site] = piece.low, piece.high
        along = float(self.axial[site]) - piece.start
        for sense, stage in enumerate(self.stage[site].tolist()):
            side, first, rates, hardening = (site, sense), piece.first[sense], piece.rates[sense], 0.0
            if stage == LOST:
                self.slope[side], self._limit[side], self._limit_slope[side] = 0.0, np.inf, 0.0
            else:
                level, corner = (STRENGTH, ROTATION_C) if stage == INTACT else (RESIDUAL, ROTATION_E)
                limit = self._limit[side] = first[corner] + rates[corner] * along
                self.slope[side], self._limit_slope[side] = rates[level], rates[corner]
                if stage == INTACT and limit > 1e-9 and not self._snapped[side]:
                    hardening = (first[PEAK] - first[STRENGTH] + (rates[PEAK] - rates[STRENGTH]) * along) / limit
            self.hardening[side] = hardening if abs(hardening) > least else least

    def _slack(self) -> Array:
        return self.capacity - self.force[:, None] * self.SIGNS

    def at_yield(self) -> Flags:
        """The sides that may flow. A lost hinge turns freely, and its positive side stands for it."""
        found = self._slack() <= _ON_SURFACE * self._scale[:, None]
        found[self.stage[:, 0] == LOST] = True, False
        fresh = found & ~self.touched
        if fresh.any():
            self.touched |= fresh
            for site in np.flatnonzero(fresh.any(axis=1)).tolist():
                self._refresh(site)
        return found

    def reach(self, at_yield: Flags, force: Array, axial: Array, flow: Array, shed: float) -> tuple[float, Array]:
        """For these rates: the step to the next event of any hinge, and the capacities' rates."""
        capacity = self.slope * axial[:, None] + self.hardening * flow - shed * self.excess
        yielding = share_left(self._slack(), force[:, None] * self.SIGNS - capacity)
        yielding[at_yield | (self.stage == LOST)] = np.inf
        corner = share_left(self._limit - self.rotation, (flow - self._limit_slope * axial[:, None]) * self.touched)
        piece = share_left(np.where(axial > 0, self._high - self.axial, self.axial - self._low), np.abs(axial))
        return min(float(steps.min(initial=np.inf)) for steps in (yielding, corner, piece)), capacity

    def advance(self, step: float, force: Array, axial: Array, flow: Array, capacity: Array, shed: float) -> None:
        self.force += step * force
        self.axial += step * axial
        self.capacity += step * capacity
        self._limit += self._limit_slope * (step * axial)[:, None]
        self.rotation += step * np.abs(flow)
        if shed:
            self.excess *= 1 - shed * step

    def follow_axial_forces(self) -> int | None:
        """Move hinges on to the next piece of their laws. Returns a site that has reached an axial capacity."""
        margin = 1e-12 * np.minimum(self._high - self._low, 1e6)
        for site in np.flatnonzero((self.axial >= self._high - margin) | (self.axial <= self._low + margin)).tolist():
            piece = self._piece[site] + (1 if self.axial[site] >= self._high[site] - margin[site] else -1)
            if not 0 <= piece <= len(self._laws[site].axial) - 2:
                return int(site)
            self._piece[site] = piece
            self._refresh(site)
        return None

    def at_corner(self) -> list[tuple[int, int]]:
        """The sites and senses that have reached C or E."""
        found = np.nonzero(self.touched & (self.rotation >= self._limit - _AT_CORNER))
        return list(zip(found[0].tolist(), found[1].tolist(), strict=True))

    def snap(self, side: int) -> None:
        """A softening hinge that the frame cannot hold on its falling branch falls to its strength at C."""
        site, sense = divmod(side, 2)
        self._snapped[site, sense] = True
        at_C = self._laws[site].at(self.axial[site])[sense, PEAK]
        self.excess[site, sense] = max(self.capacity[site, sense] - at_C, 0.0)
        self._refresh(site)

    def drop(self, site: int, sense: int, static: float) -> None:
        """From C to D; or from E to nothing in either sense, which leaves the site the force `static`."""
        values = self._laws[site].at(self.axial[site])[sense]
        lasts = values[RESIDUAL] > 0 and values[ROTATION_E] > self.rotation[site, sense] + _AT_CORNER
        if self.stage[site, sense] == INTACT and lasts:
            self.stage[site, sense] = DROPPED
            self.excess[site, sense] = max(self.capacity[site, sense] - values[RESIDUAL], 0.0)
        else:
            self.stage[site] = LOST
            self.capacity[site, 0] = self.force[site]
            self.excess[site] = self.force[site] - static, 0.0
        self._refresh(site)
