"""A frame in basic forces, factorised once, with P-delta on the chords of its members.

A member's basic forces are N, positive in compression, and the moments at its two faces in its first plane of bending.
In space those of its second plane follow, and its torsion.
"""

from typing import Any, NamedTuple

import numpy as np

from kesit.core.formula import Array, Indices
from kesit.frames import response
from kesit.frames.beam_column import bending
from kesit.frames.equations import Equations
from kesit.frames.static import Analysis

# The deformations on which the basic forces work, and with what sign. A plane frame has the first three.
_DEFORMATIONS, _SIGNS = np.array([0, 1, 2, 4, 5, 7]), np.array([-1.0, -1.0, 1.0, -1.0, 1.0, 1.0])


class Buckled(Exception):
    """The axial forces leave the frame no stiffness."""


class Response(NamedTuple):
    unknowns: Array
    basic: Array


def face_moments(basic: Array) -> Array:
    """By member, plane and end, from basic forces with any leading axes."""
    return basic[..., 1:5].reshape(*basic.shape[:-1], -1, 2)


def torques(basic: Array) -> Array:
    """Their sizes, from basic forces with any leading axes. A plane frame has none."""
    return np.asarray(np.abs(basic[..., 5:]).sum(axis=-1))


class PushEquations(Equations):
    def member_loads(self, members: Indices, forces: Array) -> Array:
        """The load vector that does the work of forces on these members' four deformations."""
        at_ends = np.einsum("mqa,mq->ma", self._map[members], forces)
        return np.bincount(self._of_members[members].ravel(), at_ends.ravel(), self.size + 1)[:-1].astype(float)

    def by_unknowns(self, forces: Array) -> Any:
        """A sparse matrix with a row for each member and force, from the forces of its unit deformations."""
        from scipy import sparse

        values = np.einsum("mqr,mra->mqa", forces, self._map)
        rows = np.arange(values.size).reshape(values.shape) // values.shape[2]
        columns = np.broadcast_to(self._of_members[:, None], values.shape)
        kept = (columns < self.size) & (values != 0)
        return sparse.csr_array((values[kept], (rows[kept], columns[kept])), (len(values) * values.shape[1], self.size))


class LeaningFrame(Analysis):
    """`solve` includes the P-delta effect of the axial forces under gravity.

    A storey's columns carry the same load in all as it sways, so the effect on the storey stays exact.
    """

    equations: PushEquations

    def __init__(self, gravity: response.Response, equations: PushEquations, p_delta: bool) -> None:
        """`gravity` is the first-order response."""
        self.structure, self.equations = gravity.structure, equations
        self._straight = bending(self.structure)
        stiffness = self._straight.stiffness()
        planes = self.structure.planes
        self._own, self._signs = _DEFORMATIONS[: 3 * planes], _SIGNS[: 3 * planes]
        self._basic = stiffness[:, self._own] * self._signs[:, None]
        N = gravity.end_forces[:, :, response.N].mean(axis=1)
        moved, unknowns = gravity.displacements.copy(), np.zeros(equations.size + 1)
        moved[:, :2] -= equations.levers * moved[:, 5:]
        unknowns[equations.numbers] = moved[:, equations.freedoms]
        basic = np.column_stack((N, gravity.state.face_moments.reshape(len(N), -1), gravity.state.torsion))
        self.first_order_gravity = Response(unknowns[:-1], basic[:, : 3 * planes])
        # N leans on three pieces: the flexible length turns with the chord, and each rigid end with its node.
        turns = np.array([[0, 0, 1], [1, 0, 1], [0, 1, 1]])
        leaning = p_delta * N[:, None] * np.column_stack((self.structure.flexible_length, self.structure.rigid))
        self._softening = np.zeros(stiffness.shape)
        for plane in (slice(1, 4), slice(4, 7))[:planes]:
            self._softening[:, plane, plane] = np.einsum("mp,pq,pr->mqr", leaning, turns, turns)
        solve = equations.factorise(stiffness - self._softening)
        if solve is None:
            raise Buckled
        self.solve = solve

    def loaded(self, loads: Array) -> Response:
        return self.displaced(self.solve(loads))

    def displaced(self, unknowns: Array) -> Response:
        return Response(unknowns, np.einsum("mqr,mr->mq", self._basic, self.equations.deformations(unknowns)))

    def under_gravity(self) -> Response:
        first = self.first_order_gravity
        more = self.loaded(self.equations.resisted(self._softening, first.unknowns))
        return Response(first.unknowns + more.unknowns, first.basic + more.basic)

    def kinked(self, member: int, weights: Array) -> Response:
        """In a plane frame: the response to a unit plastic rotation that works on `weights` times two end moments."""
        locked = self._basic[member, :, 1:3] @ (weights * self._signs[1:])
        forces = np.append(locked * self._signs, 0)[None]
        found = self.loaded(self.equations.member_loads(np.array([member]), forces))
        found.basic[member] -= locked
        return found

    def kink_stiffness(self, members: Indices, weights: Array) -> Array:
        """A measure of each member's stiffness against such a rotation; it is not zero even between two releases."""
        return (3 * self.structure.EI[:, 0] / self.structure.flexible_length)[members] * (weights**2).sum(axis=1)

    def unbalanced(self, state: Response, lateral: Array) -> float:
        """The largest force or moment that is left over at a node, under gravity and these further loads."""
        forces = -np.einsum("mqr,mr->mq", self._softening, self.equations.deformations(state.unknowns))
        forces[:, self._own] += (state.basic - self.first_order_gravity.basic) * self._signs
        return float(np.abs(self.equations.member_loads(np.arange(len(forces)), forces) - lateral).max())

    def basic_matrices(self) -> tuple[Any, Any]:
        """Sparse: all the basic forces for unit unknowns, and for unit basic deformations with the nodes held."""
        from scipy import sparse

        blocks, count = self._basic[:, :, self._own] * self._signs, len(self._basic)
        locked = sparse.bsr_array((blocks, np.arange(count), np.arange(count + 1))).tocsr()
        locked.eliminate_zeros()
        return self.equations.by_unknowns(self._basic), locked
