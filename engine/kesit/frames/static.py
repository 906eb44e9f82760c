"""First- and second-order analysis. Every answer is checked against its loads before it is returned."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from kesit.core.errors import SolverError
from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.progress import Progress, unobserved
from kesit.frames.beam_column import Bending, bending
from kesit.frames.buckling import Buckling, buckling
from kesit.frames.equations import Equations, first_greatest
from kesit.frames.errors import UnstableError
from kesit.frames.factorisation import Solve
from kesit.frames.loading import Loading, no_loading
from kesit.frames.response import MemberLoads, Response, holding_forces, member_loads, member_state, moment_axes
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


def _resultant(levers: Array, nodal: Array) -> Array:
    """Three forces and three moments, for six on each node."""
    total, products = nodal.sum(axis=0), np.einsum("na,nb->ab", levers, nodal[:, :3])
    twist = products - products.T
    total[3:] += twist[1, 2], twist[2, 0], twist[0, 1]
    return np.asarray(total)


def balance(response: Response) -> Balance:
    structure = response.structure
    xyz, applied = np.asfortranarray(structure.xyz), np.asfortranarray(response.loads.at_nodes)
    origin = xyz.min(axis=0)
    levers, sway = xyz - origin, np.zeros(6)
    if response.bent.P.any():
        sway[3:] = np.einsum("mp,mpa->a", response.bent.P[:, None] * response.state.sway, moment_axes(structure))
    size, sizes = math.hypot(*levers.max(axis=0)), np.abs(applied).sum(axis=0).tolist()
    on_members = np.abs(response.state.shear).max()  # Loads that cancel within a member still set the scale.
    force = max(sum(sizes[:3]) + sum(sizes[3:]) / size, on_members, 1e-9)
    scale = np.array([force] * 3 + [force * size] * 3)
    return Balance(origin, _resultant(levers, applied), _resultant(levers, response.reactions), sway, scale)


class _Solved(NamedTuple):
    """`P` is the members' mean compression that results."""

    bent: Bending
    solve: Solve
    clamped: Array
    unknowns: Array
    deformations: Array
    P: Array


class Analysis:
    """A structure with its first-order stiffness factorised. Raises UnstableError for a mechanism.

    No method changes it, and it keeps no `progress`, so threads may share it.
    """

    def __init__(
        self, structure: Structure, equations: Equations | None = None, progress: Progress = unobserved
    ) -> None:
        """`equations` may come from the same structure with other stiffness factors."""
        self.structure, self.equations = structure, equations or Equations(structure, progress)
        self._straight = bending(structure)
        self.solve = self.equations.factorise_checked(self._straight.stiffness(), progress)

    def _loads(self, loading: Loading) -> MemberLoads:
        self.equations.check_moments(loading.nodal)
        return member_loads(self.structure, loading)

    def _solved(self, bent: Bending, solve: Solve, loads: MemberLoads) -> _Solved:
        structure, equations = self.structure, self.equations
        clamped, vector = bent.clamped_moments(loads.flexible), equations.gathered(loads.at_nodes)
        if len(loads.whole.member):
            vector -= equations.gathered_from_members(holding_forces(bent, loads, clamped))
        unknowns = solve(vector)
        deformations = equations.deformations(unknowns)
        P = -structure.EA * deformations[:, 0] / structure.flexible_length
        return _Solved(bent, solve, clamped, unknowns, deformations, P)

    def _response(self, solved: _Solved, loading: Loading, loads: MemberLoads) -> Response:
        state = member_state(solved.bent, loads, solved.clamped, solved.deformations)
        return _checked(Response(solved.bent, loading, loads, state, self.equations.scattered(solved.unknowns)))

    def _respond(self, bent: Bending, solve: Solve, loading: Loading) -> Response:
        loads = self._loads(loading)
        return self._response(self._solved(bent, solve, loads), loading, loads)

    def _under(self, P: Array, loads: MemberLoads, progress: Progress) -> _Solved | None:
        """None if these axial forces buckle the structure."""
        progress(None)
        bent = bending(self.structure, P)
        solve = None if bent.buckled.any() else self.equations.factorise(bent.stiffness(), progress)
        return None if solve is None else self._solved(bent, solve, loads)

    def first_order(self, loading: Loading) -> Response:
        return self._respond(self._straight, self.solve, loading)

    def second_order(self, loading: Loading, progress: Progress = unobserved) -> Response:
        """Raises UnstableError if the loads are above the buckling load."""
        loads = self._loads(loading)
        return self._response(self._settled(loads, progress), loading, loads)

    def _settled(self, loads: MemberLoads, progress: Progress) -> _Solved:
        P = first_P = self._solved(self._straight, self.solve, loads).P
        for _iteration in range(_MOST_ITERATIONS):
            if (solved := self._under(P, loads, progress)) is None:
                break
            if np.abs(solved.P - P).max() <= _SETTLED * np.abs(solved.P).max() + 1e-9:
                return solved
            P = solved.P
            del solved  # With its factors, before the next are made
        raise self.unstable(buckling(self.equations, self.structure, first_P, self.solve, progress))

    def softened(self, gravity: Loading, progress: Progress = unobserved) -> Callable[[Loading], Response]:
        """Second-order analysis with the axial forces of `gravity` held fixed, so that its answers can be added up."""
        loads = self._loads(gravity)
        solved = self._settled(loads, progress)
        self._response(solved, gravity, loads)  # This checks the balance.
        return partial(self._respond, solved.bent, solved.solve)

    def buckling(self, loading: Loading, progress: Progress = unobserved) -> Buckling | None:
        """Of the first-order axial forces under these loads."""
        progress(None)
        P = self._solved(self._straight, self.solve, self._loads(loading)).P
        return buckling(self.equations, self.structure, P, self.solve, progress)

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
        name = structure.member_names[first_greatest(np.abs(deformations).sum(axis=1) * structure.length)]
        motion = self.equations.scattered(found.shape)[:, :3]
        return UnstableError(text + " " + _("Member “{name}” deforms most.").format(name=name), (), (name,), motion)


def _checked(response: Response) -> Response:
    if not balance(response).error <= BALANCE:
        raise SolverError(_("The reactions do not balance the loads: the frame is too near a mechanism to be solved."))
    return response
