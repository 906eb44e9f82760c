"""A structure's displacements with the forces that they give, at the members' ends and anywhere along them.

Forces are in the section's axes: N is positive in compression, Mx compresses the +y face and My the +x face, and in a
first-order analysis Vy = dMx/ds and Vx = dMy/ds. In a second-order one the shears lie across the undeformed axis.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from kesit.core.formula import Array, Indices
from kesit.core.progress import cancellable
from kesit.frames.beam_column import Bending, Terms, load_terms, powers
from kesit.frames.loading import Loading, summed
from kesit.frames.structure import Structure

FORCES = ("N", "Vx", "Vy", "T", "Mx", "My")
N, VX, VY, T, MX, MY = range(6)
ASIDE = 1e-9  # m; how far from a point load a station lies, to be on one side of it
_STRAIGHT = 1e-14  # The (kL)² below which a member's own bow adds less than rounding to its moments


class MemberLoads(NamedTuple):
    """`whole` are all the loads and `flexible` those between the rigid ends.

    `force` and `moment` are those of the loads before the first face, the second face and node j. `at_nodes` is
    `Loading.at_nodes`, nodal loads included.
    """

    whole: Terms
    flexible: Terms
    force: Array
    moment: Array
    at_nodes: Array


def member_loads(structure: Structure, loading: Loading) -> MemberLoads:
    if not len(loading.spread.member) and not len(loading.concentrated.member):
        none = Terms(np.zeros(0, np.intp), np.zeros(0, np.intp), np.zeros(0), np.zeros((0, 3)))
        zeros = np.broadcast_to(0.0, (3, len(structure.length), 3))
        return MemberLoads(none, none, zeros, zeros, loading.nodal.copy())
    length, first, second = structure.length, structure.rigid[:, 0], structure.length - structure.rigid[:, 1]
    whole = flexible = load_terms(structure, loading, np.zeros(len(length)), length)
    force, moment = np.zeros((2, 3, 3, len(length))).transpose(0, 1, 3, 2)  # Stored as in `equations`
    if structure.rigid.any():
        flexible = load_terms(structure, loading, first, second)
        for place, s in enumerate((first, second, length)):
            force[place], moment[place] = whole.integrals(s, None, None, (0, 1))
    else:
        force[1], moment[1] = whole.integrals(length, None, None, (0, 1))
        force[2], moment[2] = force[1], moment[1]
    if (points := whole.order == 0).any():
        # A point load right on a face, or on node j, lies outside the flexible length.
        for place, s in ((0, first), (2, length)):
            on = points & (whole.at == s[whole.member])
            force[place] += summed(whole.member[on], whole.value[on], len(length))
    return MemberLoads(whole, flexible, force, moment, loading.at_nodes(structure))


def holding_forces(bent: Bending, loads: MemberLoads, clamped: Array) -> Array:
    """The forces on each member's deformations that keep its nodes still, beyond those of a simple span."""
    structure, planes = bent.structure, bent.structure.planes
    forces = np.zeros((len(clamped), 4 * planes), order="F")
    moments = bent.ends(np.zeros_like(clamped), clamped)[1] if structure.released.any() else clamped
    forces[:, 1 : 1 + 3 * planes : 3], forces[:, 2 : 2 + 3 * planes : 3] = moments[..., 0], moments[..., 1]
    if structure.rigid.any():  # Then a simple span from node to node has moments at the faces already.
        reaction = -loads.moment[2] / structure.length[:, None]
        at_i = reaction * structure.rigid[:, :1] + loads.moment[0]
        at_j = reaction * (structure.length - structure.rigid[:, 1])[:, None] + loads.moment[1]
        forces[:, 0] = (at_j[:, 0] - at_i[:, 0]) / structure.flexible_length
        forces[:, 1 : 1 + 3 * planes : 3] += at_i[:, 1 : 1 + planes]
        forces[:, 2 : 2 + 3 * planes : 3] -= at_j[:, 1 : 1 + planes]
    return forces


class MemberState(NamedTuple):
    """The axial force at node i and the torsion; by plane, the shear and the moment at node i, and the rest.

    `turns` are the rotations of the two rigid ends, and `bends` those of the flexible length from its `chord`.
    """

    axial: Array
    torsion: Array
    shear: Array
    moment: Array
    face_moments: Array
    chord: Array
    turns: Array
    bends: Array
    sway: Array
    """The deflection of node j from node i."""


def member_state(bent: Bending, loads: MemberLoads, clamped: Array, deformations: Array) -> MemberState:
    structure, planes = bent.structure, bent.structure.planes
    length, P = structure.flexible_length, bent.P[:, None]
    rigid_i, rigid_j = structure.rigid[:, :1], structure.rigid[:, 1:]
    flexure = deformations[:, 1 : 1 + 3 * planes].reshape(-1, planes, 3)
    chord = flexure[..., 2]
    turns = flexure[..., :2] + chord[..., None]
    bends, moments = bent.ends(flexure[..., :2], clamped)
    faces = moments.copy(order="F")
    faces[..., 0] *= -1
    between = loads.moment[1] - loads.moment[0]
    axial = -(structure.EA * deformations[:, 0] + between[:, 0]) / length
    torsion = structure.GJ * deformations[:, -1] / length * (planes - 1)
    shear = (faces[..., 1] - faces[..., 0] - between[:, 1 : 1 + planes]) / length[:, None] + P * chord
    moment = faces[..., 0] - (shear - P * turns[..., 0]) * rigid_i - loads.moment[0, :, 1 : 1 + planes]
    sway = rigid_i * turns[..., 0] + length[:, None] * chord + rigid_j * turns[..., 1]
    return MemberState(axial, torsion, shear, moment, faces, chord, turns, bends, sway)


def moment_axes(structure: Structure) -> Array:
    """By member and plane, the axis about which the member turns as it deflects."""
    _s, y, x = structure.bending_axes.transpose(1, 0, 2)
    return np.array((-x.T, y.T)[: structure.planes]).transpose(2, 0, 1)


def node_forces(bent: Bending, loads: MemberLoads, state: MemberState) -> Array:
    """For each node, the six forces that it puts on its members."""
    structure, across = bent.structure, slice(1, 1 + bent.structure.planes)
    lever = state.shear * structure.length[:, None] - bent.P[:, None] * state.sway
    far_moment = state.moment + lever + loads.moment[2, :, across]
    local = np.zeros((len(lever), 4, 3), order="F")  # The force and the couple at i, then at j, along s, y and x
    local[:, 0, 0], local[:, 0, across] = state.axial, state.shear
    local[:, 2] = -local[:, 0] - loads.force[2]
    local[:, 1, 0], local[:, 3, 0] = -state.torsion, state.torsion
    local[:, 1, 2], local[:, 3, 2] = state.moment[:, 0], -far_moment[:, 0]
    if structure.planes == 2:
        local[:, 1, 1], local[:, 3, 1] = -state.moment[:, 1], far_moment[:, 1]
    on_ends = np.einsum("mka,mab->kbm", local, np.asfortranarray(structure.bending_axes), order="C")
    count = len(structure.xyz)
    places = np.ascontiguousarray(structure.ends.T)[:, None] + count * np.arange(6)[:, None]
    return np.asarray(np.bincount(places.ravel(), on_ends.ravel(), 6 * count), dtype=float).reshape(6, count).T


class Stations(NamedTuple):
    """Places along members, with the six forces, the slope of each bending plane's moment, and the translation."""

    member: Indices
    s: Array
    forces: Array
    slopes: Array
    moved: Array


class _Sections:
    """Turns the forces at places on some members into their sections' axes."""

    def __init__(self, structure: Structure, members: Indices) -> None:
        self._members, self._planes, skew = members, structure.planes, structure.skew[members, None]
        self._turn = (np.round(np.cos(skew), 15), np.round(np.sin(skew), 15)) if skew.any() else None

    def forces(self, state: MemberState, carried: Array, moment: Array) -> Array:
        """`carried` is the force of the loads before the place."""
        members, forces = self._members, np.zeros((len(moment), 6), order="F")
        forces[:, N], forces[:, T] = state.axial.take(members) + carried[:, 0], state.torsion.take(members)
        forces[:, VY], forces[:, MX] = state.shear[:, 0].take(members) + carried[:, 1], moment[:, 0]
        if self._planes == 2:
            forces[:, VX], forces[:, MY] = state.shear[:, 1].take(members) + carried[:, 2], moment[:, 1]
        if self._turn:
            (cos, sin), along_y, along_x = self._turn, forces[:, [VY, MX]], forces[:, [VX, MY]]
            forces[:, [VY, MX]], forces[:, [VX, MY]] = cos * along_y + sin * along_x, cos * along_x - sin * along_y
        return forces


class _Places:
    """Places along members, with what every response under the same axial forces shares. Arrays are by plane."""

    def __init__(self, bent: Bending, members: Indices, s: Array) -> None:
        self._bent, self._members, self._s = bent, members, s
        self._across = slice(1, 1 + bent.structure.planes)
        self._first = self._of(bent.structure.rigid[:, :1])
        self._length = self._of(bent.structure.flexible_length[:, None])
        self._inner = np.clip(s[:, None] - self._first, 0, self._length)

    def _of(self, by_member: Array) -> Array:
        """Stored plane by plane, in which order NumPy is several times as quick."""
        return by_member.T.take(self._members, axis=-1).T

    @cached_property
    def _powers(self) -> Array:
        return powers(self._inner.T, self._of(self._bent.k2).T).transpose(0, 2, 1)

    def straight(self, response: "Response") -> tuple[Array, Array]:
        """The force of the loads before each place, and the moment there if the member stayed straight."""
        state, loads = response.state, response.loads.whole
        moment = self._of(state.moment) + self._of(state.shear) * self._s[:, None]
        if not len(loads.member):
            return np.zeros((1, 3)), moment
        carried, lever = loads.integrals(self._s, self._members, None, (0, 1))
        return carried, moment + lever[:, self._across]

    def deflections(self, response: "Response") -> tuple[Array, Array, Array]:
        """That of the rigid ends and the chord, the bow from the chord, and the slope of the moment."""
        of, bent, structure, state, F = self._of, self._bent, self._bent.structure, response.state, self._powers
        first, length, inner, loads = self._first, self._length, self._inner, response.loads.flexible
        near, bend = of(state.face_moments[..., 0]), of(state.bends[..., 0])
        rise, of_loads = state.face_moments[..., 1] - state.face_moments[..., 0], [np.zeros(())] * 3
        if len(loads.member):
            integrals = loads.integrals((first + inner)[:, 0], self._members, bent.k2, (0, 1, 3))
            of_loads = [of(bent.eta) * each for each in integrals]
            rise -= loads.integrals(structure.length - structure.rigid[:, 1], None, None, (1,))[0][:, self._across]
        load_slope, load_moment, load_twice = of_loads
        start = of(bent.eta * (rise / structure.flexible_length[:, None] - bent.bent_by * state.bends[..., 0]))
        gain = near * (F[0] - 1) + start * F[1] + load_moment
        bow = bend * inner + (near * F[2] + start * F[3] + load_twice) / of(structure.EI)
        bow -= gain * of(structure.shear_flexibility)
        line = of(state.chord) * inner
        if structure.rigid.any():
            place = self._s[:, None]
            line += of(state.turns[..., 0]) * np.minimum(place, first)
            line += of(state.turns[..., 1]) * np.maximum(place - first - length, 0)
        return line, bow, start * F[0] - near * of(bent.k2) * F[1] + load_slope


@dataclass(frozen=True, eq=False)
class Response:
    """`displacements` has three translations in m and three rotations for each node."""

    bent: Bending
    loading: Loading
    loads: MemberLoads
    state: MemberState
    displacements: Array

    @property
    def structure(self) -> Structure:
        return self.bent.structure

    @cached_property
    def end_forces(self) -> Array:
        """By member, end and `FORCES`, at the faces of the rigid ends."""
        places, moments = _Sections(self.structure, np.arange(len(self.structure.length))), self.state.face_moments
        return np.stack([places.forces(self.state, self.loads.force[end], moments[..., end]) for end in (0, 1)], axis=1)

    @cached_property
    def reactions(self) -> Array:
        return (node_forces(self.bent, self.loads, self.state) - self.loading.nodal) * self.structure.held

    def at(self, members: Indices, s: Array) -> Stations:
        structure, places = self.structure, _Places(self.bent, members, s)
        line, bow, slopes = places.deflections(self)
        carried, moment = places.straight(self)
        moment -= self.bent.P[members, None] * line + self.bent.bent_by[members] * bow
        moved_i, moved_j = self.displacements[structure.ends[members].T, :3]
        share = (s / structure.length[members])[:, None]
        off_line = line + bow - self.state.sway[members] * share
        moved = moved_i + (moved_j - moved_i) * share
        moved += np.einsum("kp,kpa->ka", off_line, structure.bending_axes[members, 1 : 1 + structure.planes])
        return Stations(members, s, _Sections(structure, members).forces(self.state, carried, moment), slopes, moved)

    @cached_property
    def stations(self) -> Stations:
        """Along every flexible length, in order: even steps, both sides of each load's ends, and the moments' peaks."""
        structure, terms = self.structure, self.loads.flexible
        count = len(structure.length)
        steps = 12 if count <= 3000 else 4
        first, length = structure.rigid[:, 0], structure.flexible_length
        breaks = terms.at > first[terms.member]
        members = np.concatenate((np.repeat(np.arange(count), steps + 1), np.repeat(terms.member[breaks], 2)))
        even = first[:, None] + length[:, None] * np.linspace(0, 1, steps + 1)
        s = np.concatenate((even.ravel(), (terms.at[breaks, None] + (-ASIDE, ASIDE)).ravel()))
        found = _in_order(self.at(members, np.clip(s, first[members] + ASIDE, (first + length)[members] - ASIDE)))
        for _refinement in range(2):
            before, after = found.slopes[:-1], found.slopes[1:]
            inside = (np.diff(found.member) == 0) & (np.diff(found.s) > 1e-6)
            rows, planes = np.nonzero((before * after < -1e-12) & inside[:, None])
            share = before[rows, planes] / (before[rows, planes] - after[rows, planes])
            peaks = self.at(found.member[rows], found.s[rows] + share * np.diff(found.s)[rows])
            found = _in_order(Stations._make(map(np.concatenate, zip(found, peaks, strict=True))))
        return found

    @cached_property
    def extremes(self) -> Array:
        """By member: the least and the greatest of each of the `FORCES` along its flexible length."""
        stations = self.stations
        starts = np.searchsorted(stations.member, np.arange(len(self.structure.length)))
        return np.stack([pick.reduceat(stations.forces, starts) for pick in (np.minimum, np.maximum)], axis=1)


def forces_at(responses: Sequence[Response], members: Indices, s: Array) -> list[Array]:
    """What `Response.at` gives as `forces`. Responses under the same axial forces share most of the work."""
    found = {}
    for bent in {each.bent for each in responses}:
        sections, places = _Sections(bent.structure, members), _Places(bent, members, s)
        kL2 = np.abs(bent.k2).max(axis=1) * bent.structure.length**2
        bowed = np.flatnonzero(kL2[members] > _STRAIGHT)
        on_bowed = _Places(bent, members[bowed], s[bowed])
        P, bent_by = bent.P[members[bowed], None], np.asfortranarray(bent.bent_by[members[bowed]])
        for response in cancellable([each for each in responses if each.bent is bent]):
            carried, moment = places.straight(response)
            if len(bowed):
                line, bow, _slopes = on_bowed.deflections(response)
                moment[bowed if len(bowed) < len(s) else ...] -= P * line + bent_by * bow
            found[response] = sections.forces(response.state, carried, moment)
    return [found[each] for each in responses]


def _in_order(stations: Stations) -> Stations:
    order = np.lexsort((stations.s, stations.member))
    return Stations._make(part[order] for part in stations)
