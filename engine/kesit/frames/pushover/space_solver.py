"""The push of a space frame. It works on the hinges that turn, and asks the factorised frame what they do."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from kesit.core.formula import Array, Flags, Indices
from kesit.frames.pushover.kept_inverse import KeptInverse
from kesit.frames.pushover.leaning_frame import LeaningFrame, Response
from kesit.frames.pushover.rates import Rates, Trial, leap, solve_rates
from kesit.frames.pushover.stepping import Drive, Ending, Move, Path, Stepper, most_to_blame, not_converged
from kesit.frames.pushover.yield_surfaces import BASIC_FORCES, SpaceSites, SurfaceStates, Turned

_NOISE = 1e-9  # Of the largest rate
_ACCURACY = 1e-10  # The same, for the slack of the hinges that turn
_REFINEMENTS = 3
_CLOSE = 0.01  # Of the displacement: states that lie closer together are not all kept.


class _Motion(NamedTuple):
    """`basic` is flat."""

    unknowns: Array
    basic: Array
    factor: float

    def plus(self, share: float, other: "_Motion") -> "_Motion":
        unknowns, basic = self.unknowns + share * other.unknowns, self.basic + share * other.basic
        return _Motion(unknowns, basic, self.factor + share * other.factor)


class _State(NamedTuple):
    displacement: float
    motion: _Motion
    turned: Turned


def _lies_between(before: _State, state: _State, after: _State) -> bool:
    """Whether the state adds little to a line between its neighbours: it is no peak, and no drop's top or foot."""
    if (state.motion.factor - before.motion.factor) * (after.motion.factor - state.motion.factor) < 0:
        return False
    if before.displacement == after.displacement:
        return True
    close = after.displacement - before.displacement < _CLOSE * after.displacement
    same_stages = state.turned.stage.sum() == after.turned.stage.sum()
    return bool(close and same_stages and before.displacement < state.displacement < after.displacement)


class SpacePush(Stepper):
    """`pattern` must move `control @ unknowns` forwards. `pause` is called often, and cancels by raising."""

    def __init__(
        self, frame: LeaningFrame, sites: SpaceSites, pattern: Array, control: Array, pause: Callable[[], None]
    ) -> None:
        from scipy import sparse

        super().__init__(len(sites.member))
        structure, self._solve, self._pause = frame.structure, frame.solve, pause
        self._basic, self._locked = frame.basic_matrices()
        self._loads = self._basic.T.tocsr()
        hinges = self._hinges = SurfaceStates(sites, 3 * structure.EI / structure.flexible_length[:, None])
        self.excess, count = hinges.excess, len(hinges.site)
        self._axial_places = BASIC_FORCES * sites.member
        self._side_forces = sparse.csr_array(
            (hinges.weights.flatten(), hinges.places.flatten(), 4 * np.arange(count + 1)), (count, self._basic.shape[0])
        )
        self._side_forces.eliminate_zeros()

        gravity, unit = frame.under_gravity(), frame.loaded(pattern)
        self._gravity, moved = _Motion(gravity.unknowns, gravity.basic.ravel(), 0.0), float(control @ unit.unknowns)
        self._push = _Motion(unit.unknowns / moved, unit.basic.ravel() / moved, 1 / moved)
        self._still = self._motion = _Motion(0 * unit.unknowns, 0 * unit.basic.ravel(), 0.0)
        # By reciprocity, a unit plastic deformation moves the control by its basic force under a unit load there.
        self._moves_control = frame.loaded(control).basic.ravel()
        self._control_held = False

        self._inverse = KeptInverse(count, self._entries)
        self._resting, self._turning = np.zeros((2, count), dtype=bool)
        """What the sides at yield did in the last step."""
        self._at_yield = np.zeros(0, dtype=np.intp)
        self._states: list[_State] = []

    def _kinks(self, sides: Indices, flow: Array) -> Array:
        """The plastic basic deformations."""
        places, turns = self._hinges.places[sides], self._hinges.weights[sides] * flow[:, None]
        return np.asarray(np.bincount(places.ravel(), turns.ravel(), len(self._still.basic)), dtype=float)

    def _kinked(self, kinks: Array) -> _Motion:
        unknowns = self._solve(self._loads @ kinks)
        motion = _Motion(unknowns, self._basic @ unknowns - self._locked @ kinks, 0.0)
        return motion.plus(-float(self._moves_control @ kinks), self._push) if self._control_held else motion

    def _forces(self, sides: Indices, basic: Array) -> Array:
        return np.einsum("sq,sq...->s...", self._hinges.weights[sides], basic[self._hinges.places[sides]])

    def _overload(self, sides: Indices, basic: Array) -> Array:
        """How far basic forces take these sides past their capacities, which follow the axial force."""
        axial = basic[self._hinges.places[sides, 0] - 1]
        return np.asarray(self._forces(sides, basic) - (self._hinges.slope[sides] * axial.T).T)

    def _entries(self, new: Indices, sides: Indices) -> tuple[Array, Array]:
        """The slack that each side gains from a flow at another. A flow is a rotation times that side's stiffness."""
        self._pause()
        hinges, count = self._hinges, len(new)
        # The frame is symmetric, so a side's row is its response to the gradient of that side's yield condition.
        loads, each = np.zeros((len(self._still.basic), 2, count)), np.arange(count)
        loads[hinges.places[new], :, each[:, None]] = hinges.weights[new, :, None]
        loads[hinges.places[new, 0] - 1, 1, each] = -hinges.slope[new]
        flat = loads.reshape(len(loads), -1)
        basic = self._basic @ self._solve(self._loads @ flat) - self._locked @ flat
        to_flow, to_gradient = basic[:, :count], basic[:, count:]
        if self._control_held:
            to_flow -= np.outer(self._push.basic, self._moves_control @ loads[:, 0])
            to_gradient -= np.outer(self._moves_control, self._push.basic @ loads[:, 1])
        shared, own = hinges.history[sides, None] == hinges.history[new], (sides[:, None] == new) * hinges.trace[new]
        columns = own + shared * np.outer(hinges.gain[sides], hinges.wear[new]) - self._overload(sides, to_flow)
        rows = own + shared * np.outer(hinges.wear[sides], hinges.gain[new]) - self._forces(sides, to_gradient)
        return columns / hinges.stiffness[new], rows.T / hinges.stiffness[sides]

    def _tried(self, sides: Indices, load: Array, turning: Flags) -> tuple[Trial, _Motion]:
        """Rounding builds up in the inverse, so the frame itself checks each answer, and corrects it."""
        hinges, chosen = self._hinges, sides[turning]
        for _attempt in range(2):
            self._inverse.hold(chosen, hinges.revised)
            hinges.revised[:] = False
            drive, flow = self._inverse.sign, np.zeros(len(sides))
            slack = -drive * load
            for _refinement in range(_REFINEMENTS):
                flow[turning] -= self._inverse.solve(chosen, slack[turning])
                rotation = flow / hinges.stiffness[sides]
                motion = self._kinked(self._kinks(sides, rotation))
                slack = hinges.hardening(sides, rotation) - self._overload(sides, motion.basic) - drive * load
                size, error = max(np.abs(flow).max(), np.abs(load).max()), np.abs(slack[turning]).max(initial=0)
                if error <= _ACCURACY * size:
                    return Trial(np.where(turning, flow, slack), drive, _NOISE * size), motion
            self._inverse.clear()
        raise np.linalg.LinAlgError

    def _rates(self, sides: Indices, load: Array) -> tuple[Rates | None, _Motion, bool]:
        """With what the plastic rotations alone do, and whether some set of turning hinges was unstable."""
        motion, unstable = self._still, False

        def problem(turning: Flags) -> Trial:
            nonlocal motion, unstable
            self._pause()
            trial, motion = self._tried(sides, load, turning)
            unstable |= trial.drive < 0
            return trial

        free = self._hinges.free[sides]
        found = leap(problem, free, ~self._resting[sides])
        rates = found if isinstance(found, Rates) else solve_rates(problem, free, found)
        return rates, motion, unstable

    def hinge_events(self, under_gravity: bool) -> Ending | None:
        hinges = self._hinges
        self._at_yield = hinges.at_yield(self._turning)
        if (site := hinges.follow_axial_forces()) is not None:
            return Ending("compression" if hinges.axial[site] > 0 else "tension", site)
        for side in hinges.at_corner():
            if under_gravity:
                return Ending("hinge_failure", int(hinges.site[side]))
            hinges.drop(side)
            self._at_yield = hinges.at_yield(self._turning)
        return None

    def snapped_site(self) -> int:
        return int(self._hinges.site[self.excess.argmax()])

    def move(self, drive: Drive) -> Move | Ending | None:
        hinges, sides, under_gravity = self._hinges, self._at_yield, drive == "gravity"
        if not (under_gravity or self._control_held):
            self._control_held = True
            self._inverse.clear()
        driving = {"gravity": self._gravity, "push": self._push, "shed": self._still}[drive]
        load = self._overload(sides, driving.basic) + (hinges.static if under_gravity else self.excess)[sides]
        found, motion, unstable = self._rates(sides, load)
        if found is None or found.drive < 0:
            steepness = -(hinges.gain * hinges.wear / hinges.stiffness)[sides]
            if (blamed := most_to_blame(steepness, ~(self._resting | self._turning)[sides], found)) is not None:
                hinges.snap(int(sides[blamed]))
                return None
        if found is None and unstable:
            # One control cannot hold a building that falls sideways or twists down: no equilibrium lies either way.
            return Ending("instability")
        if found is None:
            raise not_converged()
        self._resting[:] = self._turning[:] = False
        self._resting[sides], self._turning[sides] = ~found.turning, found.turning
        motion, flow = motion.plus(found.drive, driving), found.flow / hinges.stiffness[sides]
        force = self._side_forces @ motion.basic
        if under_gravity:
            force += found.drive * hinges.static
        rates = hinges.rates(force, motion.basic[self._axial_places], sides, flow, found.drive * (drive == "shed"))

        def advance(step: float) -> None:
            hinges.advance(step, rates)
            self._motion = self._motion.plus(step, motion)
            self.regrown = max(self.regrown * (1 - rates.shed * step), 1.0)

        move = Move(found.drive, motion.factor, hinges.reach(sides, rates), advance)
        if not len(sides):
            return move
        side = sides[np.abs(flow).argmax()]
        return move._replace(fastest=int(hinges.site[side]), rotation=hinges.rotation[side], speed=np.abs(flow).max())

    def record(self) -> None:
        states = self._states
        states.append(_State(self.displacement, self._motion, self._hinges.turned()))
        if len(states) > 2 and _lies_between(*states[-3:]):
            del states[-2]

    def path(self, ending: Ending) -> Path:
        states, sites = self._states, self._hinges.yielded
        shape = len(states), len(sites)
        turned = Turned(np.zeros(shape), np.zeros((*shape, 2)), np.zeros((*shape, 2), int), np.zeros(shape, int))
        for index, state in enumerate(states):
            for history, values in zip(turned, state.turned, strict=True):
                history[index, : len(values)] = values
        basic = np.array([state.motion.basic.reshape(-1, BASIC_FORCES) for state in states])
        return Path(
            ending=ending,
            gravity_share=float(self.gravity_share),
            displacement=np.array([state.displacement for state in states]),
            factor=np.array([state.motion.factor for state in states]),
            sites=sites,
            plastic=turned.plastic,
            rotation=turned.rotation,
            stage=turned.stage,
            direction=turned.direction,
            snapped_back=self.snapped_back,
            events=self.events,
            responses=Response(np.array([state.motion.unknowns for state in states]), basic),
        )
