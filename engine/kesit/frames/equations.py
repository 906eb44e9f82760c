"""A structure's unknowns and its stiffness matrix. One `Equations` serves any stiffness factors and axial forces."""

import numpy as np

from kesit.core.formula import Array, Indices
from kesit.core.i18n import _
from kesit.frames.errors import UnstableError
from kesit.frames.factorisation import NARROW, Assembly, Solve, band_width
from kesit.frames.layout import NEAR
from kesit.frames.loading import summed
from kesit.frames.model import FREEDOMS
from kesit.frames.structure import Structure

_SINGULAR = 2e-14  # The least eigenvalue of the scaled matrix; rounding leaves a mechanism about 1e-16.


def _deformation_map(structure: Structure) -> Array:
    """From the twelve displacements of a member's nodes to the deformations of `Bending.stiffness`."""
    s, y, x = structure.bending_axes.transpose(1, 0, 2)
    rigid_i, rigid_j, length = structure.rigid[:, :1], structure.rigid[:, 1:], structure.flexible_length[:, None]
    rows = np.zeros((len(s), 4 * structure.planes, 12))
    rows[:, 0, 0:3], rows[:, 0, 6:9] = -s, s
    for plane, (along, about) in enumerate(((y, -x), (x, y))[: structure.planes]):
        chord, first = np.hstack((-along, -rigid_i * about, along, -rigid_j * about)) / length, 1 + 3 * plane
        rows[:, first] = rows[:, first + 1] = -chord
        rows[:, first, 3:6] += about
        rows[:, first + 1, 9:12] += about
        rows[:, first + 2] = chord
    if structure.planes == 2:
        rows[:, 7, 3:6], rows[:, 7, 9:12] = -s, s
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


def _numbered(structure: Structure, freedoms: list[int], sweep: int) -> tuple[Indices, int]:
    """Each node's equations in a sweep along one axis, and their count, which also stands for a held freedom."""
    places, count = np.round(structure.xyz / NEAR), len(structure.xyz)
    rank = np.empty(count)
    rank[np.lexsort(np.roll(places, 2 - sweep, axis=1).T)] = np.arange(count)
    floor, tied = structure.diaphragm, structure.diaphragm >= 0
    shared = np.isin(freedoms, (0, 1, 5))
    # A diaphragm's unknowns go in the middle of its floor's, which keeps the band narrowest.
    middles = np.bincount(floor[tied], rank[tied]) / np.bincount(floor[tied])
    own = ~structure.held[:, freedoms] & ~(tied[:, None] & shared)
    order = np.argsort(np.concatenate((rank, middles)), kind="stable")
    unknown = np.vstack((own, np.tile(shared, (len(middles), 1))))[order]
    size = int(unknown.sum())
    numbers = np.empty(unknown.shape, np.intp)
    numbers[order] = np.where(unknown, np.cumsum(unknown).reshape(unknown.shape) - 1, size)
    return np.where(tied[:, None] & shared, numbers[count + floor], numbers[:count]), size


def _narrowest(structure: Structure, freedoms: list[int]) -> tuple[Indices, int]:
    """The sweep that gives the narrowest band. Floor by floor is tried first, and kept if it is narrow anyway."""
    found = {}
    for sweep in (2, 0, 1):
        numbers, size = _numbered(structure, freedoms, sweep)
        found[band_width(numbers[structure.ends].reshape(len(structure.ends), -1), size)] = numbers, size
        if min(found) <= NARROW:
            break
    return found[min(found)]


class Equations:
    """`numbers` holds each node's equations for its `freedoms`; a node in a diaphragm has the diaphragm's in plan."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.freedoms = [0, 2, 4] if structure.frame.plane else list(range(6))
        ends, floor, tied = structure.ends, structure.diaphragm, structure.diaphragm >= 0
        self.numbers, self.size = _narrowest(structure, self.freedoms)
        self._of_members = self.numbers[ends].reshape(len(ends), -1)
        self._assembly = Assembly(
            self._of_members, self.size, (structure.xyz[ends[:, 0]] + structure.xyz[ends[:, 1]]) / 2
        )

        self.levers = np.zeros((len(floor), 2))
        """Each node's ux and uy for a unit turn of its diaphragm."""
        self._map = _deformation_map(structure)
        if structure.frame.plane:
            self._map = np.ascontiguousarray(self._map[:, :, ::2])
        elif tied.any():
            plan = structure.xyz[tied, :2]
            centres = summed(floor[tied], plan, floor.max() + 1) / np.bincount(floor[tied])[:, None]
            self.levers[tied] = (plan - centres[floor[tied]])[:, ::-1] * (-1, 1)
            for end in (0, 1):
                in_plan = self._map[:, :, 6 * end : 6 * end + 2]
                self._map[:, :, 6 * end + 5] += np.einsum("mqa,ma->mq", in_plan, self.levers[ends[:, end]])
        self._idle_nodes, self._idle = _idle_rotations(structure)

    def _added(self, numbers: Indices, values: Array) -> Array:
        return np.asarray(np.bincount(numbers.ravel(), values.ravel(), self.size + 1)[:-1], dtype=float)

    def gathered(self, nodal: Array) -> Array:
        """The load vector for six loads on each node."""
        loads = nodal.copy()
        loads[:, 5] += (loads[:, :2] * self.levers).sum(axis=1)
        return self._added(self.numbers, loads[:, self.freedoms])

    def scattered(self, unknowns: Array) -> Array:
        """Each node's six displacements."""
        moved = np.zeros((len(self.numbers), 6))
        moved[:, self.freedoms] = np.append(unknowns, 0.0)[self.numbers]
        moved[:, :2] += self.levers * moved[:, 5:]
        return moved

    def deformations(self, unknowns: Array) -> Array:
        return np.einsum("mqa,ma->mq", self._map, np.append(unknowns, 0.0)[self._of_members])

    def resisted(self, stiffness: Array, unknowns: Array) -> Array:
        """The stiffness matrix times a vector, without assembling it."""
        forces = np.einsum("mqa,mq->ma", self._map, np.einsum("mqr,mr->mq", stiffness, self.deformations(unknowns)))
        return self._added(self._of_members, forces)

    def _elements(self, stiffness: Array) -> Array:
        elements = self._map.transpose(0, 2, 1) @ stiffness @ self._map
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

    def factorise(self, stiffness: Array) -> Solve | None:
        """A solver for the members' `Bending.stiffness`, or None if the structure is not stable with it."""
        return self._assembly.factorise(self._elements(stiffness))

    def start_vector(self) -> Array:
        """For iterations: the same on every run, and unlike any mode."""
        return np.sin(np.arange(1.0, self.size + 1) ** 2)

    def factorise_checked(self, stiffness: Array) -> Solve:
        """For a stiffness without axial forces. Raises UnstableError, with the place, for a mechanism."""
        elements = self._elements(stiffness)
        solve = self._assembly.factorise(elements)
        if solve and not self.size:
            return solve
        scale = self._added(self._of_members, np.einsum("maa->ma", elements))
        scale = np.maximum(scale, 1e-9 * stiffness[:, 0, 0].min())
        shifted = (self._assembly.factorise(elements, shift * scale) for shift in (1e-13, 1e-10, 1e-6, 1.0))
        iterate = solve or next(filter(None, shifted))
        motion, growth = self.start_vector() / np.sqrt(scale), 0.0
        for _step in range(3):
            motion = iterate(scale * motion)
            growth = float(np.sqrt(scale @ motion**2))
            motion /= growth
        if solve and growth * _SINGULAR < 1:
            return solve
        raise self._mechanism(self.scattered(motion))

    def _mechanism(self, moved: Array) -> UnstableError:
        reach = np.abs(moved) * np.repeat([1, 1e-3 * self.structure.length.min()], 3)
        node, freedom = np.unravel_index(reach.argmax(), reach.shape)
        name = self.structure.node_names[node]
        text = _(
            "The frame is a mechanism: nothing holds node “{name}” in {freedom}. Check its supports and releases."
        ).format(name=name, freedom=FREEDOMS[freedom])
        return UnstableError(text, nodes=(name,), motion=moved[:, :3] if freedom < 3 else None)

    def check_moments(self, nodal: Array) -> None:
        """Raise if a moment acts on a node that no member's end holds."""
        unheld = np.abs(np.einsum("nab,nb->na", self._idle, nodal[self._idle_nodes, 3:])).sum(axis=1)
        for node in self._idle_nodes[unheld > 1e-9 * np.abs(nodal).max()][:1]:
            name = self.structure.node_names[node]
            text = _("The frame is a mechanism: a moment acts on node “{name}”, where only hinges meet.")
            raise UnstableError(text.format(name=name), nodes=(name,))
