"""A structure's unknowns and its stiffness matrix. One `Equations` serves any stiffness factors and axial forces.

Arrays are indexed by member first, but stored with the member last (`order="F"`). NumPy then loops over all the members
at once instead of over three or four components at a time, which is several times as quick.
"""

from itertools import islice
from typing import NamedTuple

import numpy as np

from kesit.core.formula import Array, Flags, Indices
from kesit.core.i18n import _
from kesit.core.progress import Progress, unobserved
from kesit.frames.cholesky import Pattern
from kesit.frames.dissection import dissected
from kesit.frames.errors import UnstableError
from kesit.frames.factorisation import NARROW, Assembly, Band, Solve, band_width, suits_a_band
from kesit.frames.layout import NEAR, touching_ends
from kesit.frames.loading import summed
from kesit.frames.model import FREEDOMS
from kesit.frames.structure import Structure

_SINGULAR = 2e-14  # The least eigenvalue of the scaled matrix; rounding leaves a mechanism about 1e-16.
_MEMBERS_AT_ONCE = 1000  # Their matrices fit in the cache.
_IN_PLAN = (0, 1, 5)  # The freedoms that a diaphragm ties
_HELD = np.zeros(1)  # The displacement of a held freedom, which follows the unknowns


def first_greatest(sizes: Array) -> int:
    """Like `argmax`, but rounding does not choose between equals, so a fault is named alike on every computer."""
    return int((sizes >= (1 - 1e-6) * sizes.max()).argmax())


def _deformation_map(structure: Structure) -> Array:
    """From the displacements of a member's two nodes to the deformations of `Bending.stiffness`."""
    s, y, x = np.asfortranarray(structure.bending_axes).transpose(1, 0, 2)
    rigid, length = structure.rigid, structure.flexible_length[:, None]
    if structure.frame.plane:
        s, planes = s[:, ::2], [(y[:, ::2], -x[:, 1:2])]
    else:
        planes = [(y, -x), (x, y)]
    rows = np.zeros((len(s), 4 * len(planes), 6 * len(planes)), order="F")
    moves, freedoms = s.shape[1], 3 * len(planes)
    at_i, at_j = rows[..., :freedoms], rows[..., freedoms:]
    move_i, turn_i, move_j, turn_j = at_i[..., :moves], at_i[..., moves:], at_j[..., :moves], at_j[..., moves:]
    move_i[:, 0], move_j[:, 0] = -s, s
    for plane, (along, about) in enumerate(planes):
        a, b, chord = range(1 + 3 * plane, 4 + 3 * plane)
        move_j[:, chord] = along / length
        move_i[:, chord] = -move_j[:, chord]
        turn_i[:, chord], turn_j[:, chord] = -rigid[:, :1] * about / length, -rigid[:, 1:] * about / length
        rows[:, a] = rows[:, b] = -rows[:, chord]
        turn_i[:, a] += about
        turn_j[:, b] += about
    if structure.planes == 2:
        turn_i[:, 7], turn_j[:, 7] = -s, s
    return rows


def _idle_rotations(structure: Structure) -> tuple[Indices, Array]:
    """Nodes at which only hinges meet, and for each the projector on the rotations that move nothing."""
    if not structure.released.any() and (structure.planes == 1 or structure.GJ.all()):
        return np.zeros(0, np.intp), np.zeros((0, 3, 3))
    s, y, x = structure.bending_axes.transpose(1, 0, 2)
    held = structure.held[:, 3:] | np.array([structure.frame.plane, False, structure.frame.plane])
    held[:, 2] |= structure.diaphragm >= 0
    grip = held[:, :, None] * np.eye(3)
    for end in (0, 1):
        bent = ~structure.released[:, :, end] | (structure.rigid[:, end, None] > 0)
        for axis, grips in ((s, structure.GJ > 0), *zip((x, y), bent.T, strict=False)):
            outer = (axis[:, :, None] * axis[:, None, :] * grips[:, None, None]).reshape(-1, 9)
            grip += summed(structure.ends[:, end], outer, len(grip)).reshape(-1, 3, 3)
    sizes, vectors = np.linalg.eigh(grip)
    nodes = np.flatnonzero(sizes[:, 0] < 1e-12)
    idle = vectors[nodes] * (sizes[nodes, None, :] < 1e-12)
    return nodes, idle @ idle.transpose(0, 2, 1)


class _Numbering(NamedTuple):
    """Each node's and each member's equations. Their count, `size`, also stands for a freedom that is held."""

    of_nodes: Indices
    of_members: Indices
    size: int
    width: int


def _numbered(structure: Structure, freedoms: list[int], sweep: int) -> _Numbering:
    """In a sweep along one axis."""
    places = np.rint(structure.xyz.T / NEAR)
    order = np.lexsort((places[sweep - 2], places[sweep - 1], places[sweep]))
    unknown, count = ~structure.held[:, freedoms], len(order)
    floor, tied = structure.diaphragm, structure.diaphragm >= 0
    shared = np.array([freedom in _IN_PLAN for freedom in freedoms])
    if has_diaphragms := tied.any():
        # A diaphragm's unknowns go in the middle of its floor's, which keeps the band narrowest.
        rank = np.argsort(order)
        middles = np.bincount(floor[tied], rank[tied]) / np.bincount(floor[tied])
        order = np.argsort(np.concatenate((rank, middles)), kind="stable")
        unknown = np.vstack((unknown & ~(tied[:, None] & shared), np.tile(shared, (len(middles), 1))))
    unknown = unknown.take(order, axis=0)
    size = int(np.count_nonzero(unknown))
    numbers = np.empty(unknown.shape, np.intp)
    numbers[order] = np.where(unknown, unknown.cumsum().reshape(unknown.shape) - 1, size)
    if has_diaphragms:
        numbers = np.where(tied[:, None] & shared, numbers[count + floor], numbers[:count])
    of_members = np.asfortranarray(numbers.take(structure.ends, axis=0).reshape(len(structure.ends), -1))
    return _Numbering(numbers, of_members, size, band_width(of_members, size))


def _narrowest(structure: Structure, freedoms: list[int]) -> _Numbering:
    """The sweep that gives the narrowest band. Floor by floor is tried first, and kept if it is narrow anyway."""
    found = {}
    for sweep in (2, 0, 1):
        numbering = _numbered(structure, freedoms, sweep)
        found[numbering.width] = numbering
        if numbering.width <= NARROW:
            break
    return found[min(found)]


def _assembly(structure: Structure, numbering: _Numbering, progress: Progress) -> Assembly:
    numbers, size = numbering.of_nodes, numbering.size
    if suits_a_band(size, numbering.width):
        return Band(numbering.of_members, size, numbering.width)
    # An unknown that several nodes share is a diaphragm's. It is coupled to a whole floor, so it goes last.
    shared = np.bincount(numbers.ravel(), minlength=size + 1) > 1
    own = (numbers < size) & ~shared[numbers]
    groups = dissected(structure.xyz, structure.ends, own.sum(axis=1) > 0, progress)
    unknowns = [numbers[nodes][own[nodes]] for nodes in groups]
    return Pattern(numbering.of_members, [*unknowns, np.flatnonzero(shared[:size])], progress)


class Equations:
    """`numbers` holds each node's equations for its `freedoms`; a node in a diaphragm has the diaphragm's in plan."""

    def __init__(self, structure: Structure, progress: Progress = unobserved) -> None:
        progress(None)
        self.structure = structure
        self.freedoms = [0, 2, 4] if structure.frame.plane else list(range(6))
        ends, floor, tied = structure.ends, structure.diaphragm, structure.diaphragm >= 0
        numbering = _narrowest(structure, self.freedoms)
        self.numbers, self._of_members, self.size = numbering.of_nodes, numbering.of_members, numbering.size
        self._assembly = _assembly(structure, numbering, progress)

        self.levers = np.zeros((len(floor), 2))
        """Each node's ux and uy for a unit turn of its diaphragm."""
        self._map = _deformation_map(structure)
        self._turning = not structure.frame.plane and bool(tied.any())
        if self._turning:
            plan = structure.xyz[tied, :2]
            centres = summed(floor[tied], plan, floor.max() + 1) / np.bincount(floor[tied])[:, None]
            self.levers[tied] = (plan - centres[floor[tied]])[:, ::-1] * (-1, 1)
            for end in (0, 1):
                in_plan = self._map[:, :, 6 * end : 6 * end + 2]
                self._map[:, :, 6 * end + 5] += np.einsum("mqa,ma->mq", in_plan, self.levers[ends[:, end]])
        self._idle_nodes, self._idle = _idle_rotations(structure)

    def undetermined(self) -> Flags:
        """By node and freedom: the rotations of nodes at which only hinges meet, which have no one value."""
        found = np.zeros((len(self.numbers), 6), dtype=bool)
        found[self._idle_nodes, 3:] = np.diagonal(self._idle, axis1=1, axis2=2) > 1e-6
        return found

    def _added(self, numbers: Indices, values: Array) -> Array:
        return np.asarray(np.bincount(numbers.ravel("F"), values.ravel("F"), self.size + 1)[:-1], dtype=float)

    def gathered(self, nodal: Array) -> Array:
        """The load vector for six loads on each node."""
        loads = nodal[:, self.freedoms]
        if self._turning:
            loads[:, 5] += (loads[:, :2] * self.levers).sum(axis=1)
        return self._added(self.numbers, loads)

    def gathered_from_members(self, forces: Array) -> Array:
        """The load vector that does the work of forces on the members' deformations."""
        return self._added(self._of_members, np.einsum("mqa,mq->ma", self._map, forces, order="F"))

    def scattered(self, unknowns: Array) -> Array:
        """Each node's six displacements."""
        moved = np.zeros((len(self.numbers), 6))
        moved[:, self.freedoms] = np.concatenate((unknowns, _HELD))[self.numbers]
        if self._turning:
            moved[:, :2] += self.levers * moved[:, 5:]
        return moved

    def deformations(self, unknowns: Array) -> Array:
        at_ends = np.concatenate((unknowns, _HELD)).take(self._of_members.T)
        return np.einsum("mqa,am->mq", self._map, at_ends, order="F")

    def resisted(self, stiffness: Array, unknowns: Array) -> Array:
        """The stiffness matrix times a vector, without assembling it."""
        return self.gathered_from_members(np.einsum("mqr,mr->mq", stiffness, self.deformations(unknowns), order="F"))

    def _elements(self, stiffness: Array, progress: Progress) -> Array:
        count, _deformations, size = self._map.shape
        elements = np.empty((count, size, size), order="F")
        for start in range(0, count, _MEMBERS_AT_ONCE):
            progress(None)
            some = slice(start, start + _MEMBERS_AT_ONCE)
            forces = np.einsum("mqr,mrb->mqb", stiffness[some], self._map[some], order="F")
            np.einsum("mqa,mqb->mab", self._map[some], forces, out=elements[some])
        if len(self._idle_nodes):  # A spring on a rotation that moves nothing changes no result.
            met, first = np.unique(self.structure.ends, return_index=True)
            members, ends = np.divmod(first[np.searchsorted(met, self._idle_nodes)], 2)
            springs = np.zeros((len(members), 6, 6))
            springs[:, 3:, 3:] = (
                self._idle * (self.structure.gross_EI[:, 0] / self.structure.length)[members, None, None]
            )
            places = ends[:, None] * len(self.freedoms) + np.arange(len(self.freedoms))
            where = members[:, None, None], places[:, :, None], places[:, None, :]
            np.add.at(elements, where, springs[:, self.freedoms][:, :, self.freedoms])
        return elements

    def factorise(self, stiffness: Array, progress: Progress = unobserved) -> Solve | None:
        """A solver for the members' `Bending.stiffness`, or None if the structure is not stable with it."""
        return self._assembly.factorise(self._elements(stiffness, progress), np.zeros(self.size), progress)

    def start_vector(self) -> Array:
        """For iterations: the same on every run, and unlike any mode."""
        return np.sin(np.arange(1.0, self.size + 1) ** 2)

    def factorise_checked(self, stiffness: Array, progress: Progress = unobserved) -> Solve:
        """For a stiffness without axial forces. Raises UnstableError, with the place, for a mechanism."""
        elements = self._elements(stiffness, progress)
        solve = self._assembly.factorise(elements, np.zeros(self.size), progress)
        if solve and not self.size:
            return solve
        scale = self._added(self._of_members, np.einsum("maa->ma", elements))
        scale = np.maximum(scale, 1e-9 * stiffness[:, 0, 0].min())
        shifts = 1e-13, 1e-10, 1e-6, 1.0
        shifted = (self._assembly.factorise(elements, shift * scale, progress) for shift in shifts)
        iterate = solve or next(filter(None, shifted))
        motion, growth = self.start_vector() / np.sqrt(scale), 0.0
        for _step in range(3):
            progress(None)
            motion = iterate(scale * motion)
            growth = float(np.sqrt((scale * motion**2).sum()))
            motion /= growth
        if solve and growth * _SINGULAR < 1:
            return solve
        raise self._mechanism(self.scattered(motion))

    def _mechanism(self, moved: Array) -> UnstableError:
        reach = np.abs(moved) * np.repeat([1, 1e-3 * self.structure.length.min()], 3)
        node, freedom = np.unravel_index(first_greatest(reach), reach.shape)
        name = self.structure.node_names[node]
        text = _(
            "The frame is a mechanism: node “{name}” is unrestrained in {freedom}. Check its supports and releases."
        ).format(name=name, freedom=FREEDOMS[freedom])
        text = " ".join([text, *islice(touching_ends(self.structure), 1)])
        return UnstableError(text, nodes=(name,), motion=moved[:, :3] if freedom < 3 else None)

    def check_moments(self, nodal: Array) -> None:
        """Raise if a moment acts on a node that no member's end holds."""
        if not len(self._idle_nodes):
            return
        unheld = np.abs(np.einsum("nab,nb->na", self._idle, nodal[self._idle_nodes, 3:])).sum(axis=1)
        for node in self._idle_nodes[unheld > 1e-9 * np.abs(nodal).max()][:1]:
            name = self.structure.node_names[node]
            text = _("The frame is a mechanism: a moment acts on node “{name}”, where only hinges meet.")
            raise UnstableError(text.format(name=name), nodes=(name,))
