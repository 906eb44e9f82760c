"""The push of a plane frame, on a table of what each yielded hinge's rotation does to all the others."""

from typing import NamedTuple

import numpy as np

from kesit.core.formula import Array, Indices
from kesit.frames.pushover.hinge_laws import LOST, HingeStates, Sites
from kesit.frames.pushover.leaning_frame import LeaningFrame, Response
from kesit.frames.pushover.rates import Rates, dense_problem, solve_rates
from kesit.frames.pushover.stepping import Drive, Ending, Move, Path, Stepper, most_to_blame, not_converged


class _Influences:
    """What unit loads do to the sites' forces, their axial forces and the control node: one row for each load."""

    def __init__(self, structure: LeaningFrame, sites: Sites, control: Array, loads: list[Response]) -> None:
        self._structure, self._sites, self._control = structure, sites, control
        self.rows = np.zeros((32, 2 * len(sites) + 1))
        self.responses: list[Response] = []
        self.row_of = np.full(len(sites), -1)
        self.sites: list[int] = []
        for response in loads:
            self._add(response)
        self.rows[0, : len(sites)] += sites.static

    def _add(self, response: Response) -> None:
        if len(self.responses) == len(self.rows):
            self.rows = np.vstack((self.rows, np.zeros_like(self.rows)))
        forces, axial = self._sites.forces(response.basic), response.basic[self._sites.member, 0]
        self.rows[len(self.responses)] = np.concatenate((forces, axial, [self._control @ response.unknowns]))
        self.responses.append(response)

    def include(self, sites: Indices) -> Indices:
        """The rows for a plastic rotation at each of these sites."""
        for site in dict.fromkeys(sites[self.row_of[sites] < 0].tolist()):
            self.row_of[site] = len(self.responses)
            self.sites.append(site)
            self._add(self._structure.kinked(self._sites.member[site], self._sites.weights[site]))
        return self.row_of[sites]


class _State(NamedTuple):
    displacement: float
    shares: Array
    rotation: Array
    stage: Indices


class PlanePush(Stepper):
    """`pattern` must move `control @ unknowns` forwards."""

    def __init__(self, structure: LeaningFrame, sites: Sites, pattern: Array, control: Array) -> None:
        super().__init__(len(sites))
        self.sites = sites
        self.influences = _Influences(structure, sites, control, [structure.under_gravity(), structure.loaded(pattern)])
        self.hinges = HingeStates(sites, structure.kink_stiffness(sites.member, sites.weights))
        self.excess = self.hinges.excess
        self.shares = np.zeros(len(sites) + 2)
        """How much of each row of the influences acts: gravity, the load factor, then the plastic rotations."""
        self.states: list[_State] = []
        self._resting, self._turning = np.zeros((2, 2 * len(sites)), dtype=bool)
        """What the sides at yield did in the last step."""

    def _snap(self, sides: Indices, backwards: Rates | None) -> bool:
        steepness = -self.hinges.hardening.ravel()[sides] / self.hinges.stiffness[sides // 2]
        blamed = most_to_blame(steepness, ~(self._resting | self._turning)[sides], backwards)
        if blamed is not None:
            self.hinges.snap(int(sides[blamed]))
        return blamed is not None

    def snapped_site(self) -> int:
        return int(self.excess.argmax()) // 2

    def _rates(self, drive: Drive, sides: Indices) -> tuple[Array, Array, float] | None:
        """The rates of the shares and of the sides' rotations, and the sense of the drive. None if a hinge snapped."""
        hinges, count = self.hinges, len(self.sites)
        site, sign = sides // 2, hinges.SIGNS[sides % 2]
        rows = np.concatenate(([0, 1], self.influences.include(site)))
        known = self.influences.rows
        # How far each load takes each side past its capacity.
        overload = known[rows[:, None], site] * sign
        if (slope := hinges.slope.ravel()[sides]).any():
            overload -= known[rows[:, None], count + site] * slope
        moved, by_hinges = known[rows, -1], overload[2:]
        if drive != "gravity":
            by_hinges = by_hinges - np.outer(moved[2:] / moved[1], overload[1])
        load = {"gravity": overload[0], "push": overload[1] / moved[1], "shed": hinges.excess.ravel()[sides]}[drive]
        stiffness = hinges.stiffness[site]
        matrix = by_hinges.T * (-sign / stiffness)
        matrix[np.diag_indices(len(sides))] += hinges.hardening.ravel()[sides] / stiffness
        rates = solve_rates(dense_problem(matrix, load), hinges.stage.ravel()[sides] == LOST, ~self._resting[sides])
        if (rates is None or rates.drive < 0) and self._snap(sides, rates):
            return None
        if rates is None:
            raise not_converged()
        self._resting[:] = self._turning[:] = False
        self._resting[sides], self._turning[sides] = ~rates.turning, rates.turning
        flow = rates.flow / stiffness
        shares = np.bincount(rows[2:], sign * flow, len(self.influences.responses)).astype(float)
        if drive == "gravity":
            shares[0] = rates.drive
        else:
            shares[1] = ((rates.drive if drive == "push" else 0.0) - moved[2:] @ (sign * flow)) / moved[1]
        return shares, flow, rates.drive

    def record(self) -> None:
        yielded = self.influences.sites
        shares = self.shares[: len(yielded) + 2].copy()
        state = _State(self.displacement, shares, self.hinges.rotation[yielded], self.hinges.stage[yielded])
        self.states.append(state)

    def hinge_events(self, under_gravity: bool) -> Ending | None:
        hinges = self.hinges
        hinges.at_yield()
        if (site := hinges.follow_axial_forces()) is not None:
            return Ending("compression" if hinges.axial[site] > 0 else "tension", site)
        for site, sense in hinges.at_corner():
            if under_gravity:
                return Ending("hinge_failure", site)
            if hinges.stage[site, sense] != LOST:
                # A lost hinge frees the end moments; what the span's own loads cause at a shear hinge stays.
                carries_span = self.sites.weights[site].sum() == 0
                hinges.drop(site, sense, self.sites.static[site] if carries_span else 0.0)
        return None

    def move(self, drive: Drive) -> Move | None:
        hinges, count = self.hinges, len(self.sites)
        at_yield = hinges.at_yield()
        sides = np.flatnonzero(at_yield)
        if (found := self._rates(drive, sides)) is None:
            return None
        shares, flows, sense = found
        rates = shares @ self.influences.rows[: len(shares)]
        force, axial, flow = rates[:count], rates[count:-1], np.zeros((count, 2))
        flow.ravel()[sides] = flows
        shed = sense if drive == "shed" else 0.0
        reach, capacity = hinges.reach(at_yield, force, axial, flow, shed)

        def advance(step: float) -> None:
            hinges.advance(step, force, axial, flow, capacity, shed)
            self.shares[: len(shares)] += step * shares

        move = Move(sense, float(shares[1]), reach, advance)
        if not len(sides):
            return move
        side = int(sides[np.abs(flows).argmax()])
        return move._replace(fastest=side // 2, rotation=hinges.rotation.ravel()[side], speed=np.abs(flows).max())

    def path(self, ending: Ending) -> Path:
        states, count = self.states, len(self.influences.sites)
        shares, rotation = np.zeros((len(states), count + 2)), np.zeros((len(states), count, 2))
        stage = np.zeros((len(states), count, 2), dtype=np.intp)
        for index, state in enumerate(states):
            known = len(state.rotation)
            shares[index, : known + 2], rotation[index, :known], stage[index, :known] = state[1:]
        shares[:, 0] = 1.0
        to_unit_loads = map(np.array, zip(*self.influences.responses, strict=True))
        return Path(
            ending=ending,
            gravity_share=float(self.gravity_share),
            displacement=np.array([state.displacement for state in states]),
            factor=shares[:, 1],
            sites=np.array(self.influences.sites, dtype=int),
            plastic=shares[:, 2:],
            rotation=rotation,
            stage=stage,
            direction=np.broadcast_to(np.intp(0), stage.shape[:2]),
            snapped_back=self.snapped_back,
            events=self.events,
            responses=Response(*(np.tensordot(shares, each, 1) for each in to_unit_loads)),
        )
