"""First- and second-order analysis. Every answer is checked against its loads before it is returned."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from kesit.core.errors import SolverError
from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.progress import Progress, unobserved
from kesit.frames.beam_column import Bending, bending
from kesit.frames.buckling import Buckling, buckling
from kesit.frames.equations import Equations
from kesit.frames.errors import UnstableError
from kesit.frames.factorisation import Solve
from kesit.frames.layout import cross
from kesit.frames.loading import Loading, no_loading
from kesit.frames.response import MemberLoads, Response, member_loads, member_state, moment_axes, node_forces
from kesit.frames.structure import Structure

BALANCE = 1e-5  # The greatest share of the loads that the reactions may leave unbalanced
_SETTLED = 1e-6  # The change of the axial forces, over the greatest of them, at which the iteration stops
_MOST_ITERATIONS = 100


class Balance(NamedTuple):
    """Three forces, and three moments about `origin`. `sway` is the moment of the axial forces on the deflections."""

    origin: Array
    loads: Array
    reactions: Array
    sway: Array
    scale: Array

    @property
    def error(self) -> float:
        return float((np.abs(self.loads + self.reactions + self.sway) / self.scale).max())


def balance(response: Response) -> Balance:
    structure = response.structure
    origin = structure.xyz.min(axis=0)
    levers, applied = structure.xyz - origin, response.loading.at_nodes(structure)
    loads, reactions = (
        np.concatenate((each[:, :3].sum(axis=0), (each[:, 3:] + cross(levers, each[:, :3])).sum(axis=0)))
        for each in (applied, response.reactions)
    )
    couple = np.einsum("mp,mpa->a", response.bent.P[:, None] * response.state.sway, moment_axes(structure))
    size = float(np.linalg.norm(levers.max(axis=0)))
    on_members = np.abs(response.state.shear).max()  # Loads that cancel within a member still set the scale.
    force = max(np.abs(applied[:, :3]).sum() + np.abs(applied[:, 3:]).sum() / size, on_members, 1e-9)
    return Balance(origin, loads, reactions, np.concatenate((np.zeros(3), couple)), np.repeat([force, force * size], 3))


class Analysis:
    """A structure with its first-order stiffness factorised. Raises UnstableError for a mechanism."""

    def __init__(self, structure: Structure, equations: Equations | None = None) -> None:
        """`equations` may come from the same structure with other stiffness factors."""
        self.structure, self.equations = structure, equations or Equations(structure)
        self._straight = bending(structure)
        self.solve = self.equations.factorise_checked(self._straight.stiffness())

    def _respond(self, bent: Bending, solve: Solve, loading: Loading, loads: MemberLoads) -> tuple[Response, Array]:
        """The response, and the members' mean compression in it."""
        structure, equations = self.structure, self.equations
        clamped, nodal = bent.clamped_moments(loads.flexible), loading.nodal
        if len(loads.whole.member):
            at_rest = np.zeros((len(structure.length), 4 * structure.planes))
            nodal = nodal - node_forces(bent, loads, member_state(bent, loads, clamped, at_rest))
        unknowns = solve(equations.gathered(nodal))
        deformations = equations.deformations(unknowns)
        state = member_state(bent, loads, clamped, deformations)
        response = Response(bent, loading, loads, state, equations.scattered(unknowns))
        return response, -structure.EA * deformations[:, 0] / structure.flexible_length

    def _first(self, loading: Loading) -> tuple[Response, Array]:
        self.equations.check_moments(loading.nodal)
        return self._respond(self._straight, self.solve, loading, member_loads(self.structure, loading))

    def first_order(self, loading: Loading) -> Response:
        return _checked(self._first(loading)[0])

    def second_order(self, loading: Loading, progress: Progress = unobserved) -> Response:
        """Raises UnstableError if the loads are above the buckling load."""
        response, first_P = self._first(loading)
        P = first_P
        for _iteration in range(_MOST_ITERATIONS):
            progress(None)
            bent = bending(self.structure, P)
            solve = None if bent.buckled.any() else self.equations.factorise(bent.stiffness())
            if solve is None:
                break
            response, P = self._respond(bent, solve, loading, response.loads)
            if np.abs(P - bent.P).max() <= _SETTLED * np.abs(P).max() + 1e-9:
                return _checked(response)
        raise self.unstable(buckling(self.equations, self.structure, first_P, self.solve, progress))

    def softened(self, gravity: Loading, progress: Progress = unobserved) -> Callable[[Loading], Response]:
        """Second-order analysis with the axial forces of `gravity` held fixed, so that its answers can be added up."""
        bent = self.second_order(gravity, progress).bent
        solve = self.equations.factorise(bent.stiffness())
        assert solve is not None

        def respond(loading: Loading) -> Response:
            self.equations.check_moments(loading.nodal)
            return _checked(self._respond(bent, solve, loading, member_loads(self.structure, loading))[0])

        return respond

    def buckling(self, loading: Loading, progress: Progress = unobserved) -> Buckling | None:
        """Of the first-order axial forces under these loads."""
        return buckling(self.equations, self.structure, self._first(loading)[1], self.solve, progress)

    def shape(self, unknowns: Array) -> Response:
        """The unloaded members bent to follow a mode."""
        loading = no_loading(self.structure)
        loads = member_loads(self.structure, loading)
        clamped = self._straight.clamped_moments(loads.flexible)
        state = member_state(self._straight, loads, clamped, self.equations.deformations(unknowns))
        return Response(self._straight, loading, loads, state, self.equations.scattered(unknowns))

    def unstable(self, found: Buckling | None) -> SolverError:
        if found is None:
            return SolverError(_("The second-order analysis did not converge."))
        factor = show(float(f"{found.factor:.4g}"))
        if found.factor > 1 + 1e-4:
            text = _("The loads are too near the buckling load for a stable answer: the buckling factor is {factor}.")
        else:
            text = _("The loads are above the buckling load: the frame buckles at {factor} times these loads.")
        text, structure = text.format(factor=factor), self.structure
        if found.member is not None:
            name = structure.member_names[found.member]
            return UnstableError(text + " " + _("Member “{name}” buckles first.").format(name=name), members=(name,))
        # The member that bends most in the buckled shape, for its length
        deformations = self.equations.deformations(found.shape)[:, 1 : 1 + 3 * structure.planes]
        name = structure.member_names[int((np.abs(deformations).sum(axis=1) * structure.length).argmax())]
        motion = self.equations.scattered(found.shape)[:, :3]
        return UnstableError(text + " " + _("Member “{name}” deforms most.").format(name=name), (), (name,), motion)


def _checked(response: Response) -> Response:
    if not balance(response).error <= BALANCE:
        raise SolverError(_("The reactions do not balance the loads: the frame is too near a mechanism to be solved."))
    return response
