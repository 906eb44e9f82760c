"""Gravity, then a push at one displacement, from event to event: what the plane and the space solvers share.

The frame itself stays elastic: a hinge's plastic rotation is one more load on it, so it is factorised once. Between
two events everything is linear and exact. A strength drop is shed to the other members with the control held.
Where the path snaps back it is followed, and the record resumes when it regains its furthest displacement.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from kesit.core.errors import SolverError
from kesit.core.formula import Array, Flags, Indices
from kesit.core.i18n import _
from kesit.frames.pushover.leaning_frame import Response
from kesit.frames.pushover.rates import Rates

Reason = Literal["reached", "strength_lost", "mechanism", "instability", "compression", "tension", "hinge_failure"]
Drive = Literal["gravity", "push", "shed"]

_RUNAWAY = 1.0  # rad; a hinge that has turned this far belongs to a falling mechanism
_EVENTS_PER_SITE = 200


class Ending(NamedTuple):
    reason: Reason
    site: int | None = None


@dataclass(frozen=True, eq=False)
class Path:
    """The recorded states, from the one under gravity on. There are none if gravity alone ended the analysis.

    Only the `sites` that yielded have columns in `plastic` (net rotation), and in `rotation` (summed for each sense)
    and `stage`, which is that of the step leading to the state. A hinge that bends in any direction has all its
    rotation in the first sense, and `direction` tells the row of its law in which it has mostly turned.
    """

    ending: Ending
    gravity_share: float
    displacement: Array
    factor: Array
    sites: Indices
    plastic: Array
    rotation: Array
    stage: Indices
    direction: Indices
    snapped_back: bool
    events: int
    responses: Response


class Move(NamedTuple):
    """How the state changes until the next event, for a unit step of the drive."""

    sense: float
    """1, or -1 where the path runs backwards."""
    factor_rate: float
    reach: float
    """The step to the next event of any hinge."""
    advance: Callable[[float], None]
    fastest: int | None = None
    """The site that turns most, with its rotation so far and the rate of it."""
    rotation: float = 0.0
    speed: float = 0.0


def not_converged() -> SolverError:
    return SolverError(_("The iteration for equilibrium did not converge, so there is no result."))


def most_to_blame(steepness: Array, fresh: Flags, backwards: Rates | None) -> int | None:
    """Where no path leads forwards: the softening hinge that must fall, if there is one.

    Following such a hinge backwards would unload the whole frame for its sake.
    """
    for blame in (steepness * (backwards.flow if backwards else 0), steepness * fresh, steepness):
        if blame.max() > 0:
            return int((blame >= (1 - 1e-6) * blame.max()).argmax())
    return None


class Stepper(ABC):
    excess: Array
    """By site and sense, or by side: strength that has been lost, and has still to be shed."""

    def __init__(self, site_count: int) -> None:
        self.gravity_share = self.factor = self.displacement = 0.0
        self.snapped_back, self.events = False, 0
        self.regrown = 1.0
        """The excess over the least that it has been. Above 1 the path only leads to a state, and is not recorded."""
        self._most_events = _EVENTS_PER_SITE * (site_count + 10)
        self._peak = self._furthest = self._recorded_factor = 0.0

    @abstractmethod
    def hinge_events(self, under_gravity: bool) -> Ending | None:
        """Let the hinges pass the corners that they have reached."""

    @abstractmethod
    def move(self, drive: Drive) -> Move | Ending | None:
        """None if a hinge snapped instead."""

    @abstractmethod
    def snapped_site(self) -> int: ...

    @abstractmethod
    def record(self) -> None: ...

    @abstractmethod
    def path(self, ending: Ending) -> Path: ...

    def _record(self) -> None:
        self._furthest, self._recorded_factor = self.displacement, self.factor
        self._peak = max(self._peak, self.factor)
        self.record()

    def _bounds(self, drive: Drive, move: Move, up_to: float, floor: float) -> dict[str, float]:
        """The steps at which the drive itself has an event."""
        if drive == "gravity":
            return {"loaded": 1 - self.gravity_share} if move.sense > 0 else {"mechanism": 0.0}
        factor, rate, behind = self.factor, move.factor_rate, self._furthest - self.displacement
        bounds = {}
        if drive == "shed" and move.sense > 0:
            bounds["shed"] = 1.0
        if drive == "push" and move.sense > 0:
            remaining = up_to - self.displacement
            bounds |= {"regained": behind} if behind > 0 else {"reached": remaining}
            if self._peak > 0 and factor + rate * remaining < floor:
                bounds["strength_lost"] = (floor - factor) / rate if factor > floor else 0.0
        elif rate < 0:
            # A drop may dip below the floor and recover, but not once the pattern has to hold the frame back.
            bounds["strength_lost"] = max(factor + 1e-6 * self._peak, 0.0) / -rate
        return bounds

    def _step(self, under_gravity: bool, up_to: float, end_share: float) -> Ending | None:
        """Go to the next event. Under gravity, "reached" says that all of it is carried."""
        self.events += 1
        if self.events > self._most_events:
            raise not_converged()
        if ending := self.hinge_events(under_gravity):
            return ending
        drive: Drive = "gravity" if under_gravity else "shed" if self.excess.any() else "push"
        if (move := self.move(drive)) is None:
            return Ending("hinge_failure", self.snapped_site()) if under_gravity else None
        if isinstance(move, Ending):
            return move
        bounds = self._bounds(drive, move, up_to, end_share * self._peak) | {"hinge": move.reach}
        if move.speed > 0:
            bounds.setdefault("mechanism", max(_RUNAWAY - move.rotation, 0.0) / move.speed)
        event = min(bounds, key=bounds.__getitem__)
        step, sense, mechanism = bounds[event], move.sense, Ending("mechanism", move.fastest)
        if (event == "mechanism" or not np.isfinite(step)) and (drive != "push" or sense < 0):
            return mechanism
        move.advance(step)
        self.factor += step * move.factor_rate
        self.gravity_share += step * sense * under_gravity
        if event == "loaded":
            self._record()
            return Ending("reached")
        if event == "shed":
            self.excess[:] = 0.0
        if drive == "push":
            self.snapped_back |= bool(sense < 0 and step > 0)
            exact = {"reached": up_to, "regained": self._furthest}
            self.displacement = exact.get(event, self.displacement + sense * step)
        onwards = step > 0 and sense > 0 and self.displacement >= self._furthest and self.regrown <= 1
        if onwards and not under_gravity:
            self._record()
        endings = {"mechanism": mechanism, "reached": Ending("reached"), "strength_lost": Ending("strength_lost")}
        return endings.get(event)

    def push(self, up_to: float, end_share: float, watch: Callable[[float, float], None]) -> Path:
        """Push until the control has moved by `up_to`, or the frame fails.

        The analysis also ends when the load factor has fallen to `end_share` of its peak for good. `watch` is called
        at every event with the last recorded displacement and load factor.
        """
        while (ending := self._step(True, up_to, end_share)) is None:
            watch(0.0, 0.0)
        if ending.reason == "reached":
            while (ending := self._step(False, up_to, end_share)) is None:
                watch(self._furthest, self._recorded_factor)
        return self.path(ending)
