"""Which bars form each storey, column, wall, beam and joint. Every calculation asks here."""

from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from kesit.buildings.beams import Beam, find_beams
from kesit.buildings.columns import Columns, column_lines
from kesit.buildings.connections import Connections, Run
from kesit.buildings.floor_parts import FloorParts, find_floor_parts
from kesit.buildings.floors import HIGHEST_PLINTH, SAME_FLOOR, Levels, find_levels
from kesit.buildings.joints import Joints
from kesit.buildings.offsets import Offsets
from kesit.buildings.plan_sections import PlanSections
from kesit.buildings.storeys import Storeys
from kesit.core.formula import Array, Flags
from kesit.core.i18n import _
from kesit.core.progress import cancellable
from kesit.frames.errors import FrameError
from kesit.frames.loading import GRAVITY, nodal_masses, weights
from kesit.frames.model import MemberKind
from kesit.frames.structure import Structure


class Anatomy:
    """Each part is found when first asked for. A frame's `floors` and `base`, and a member's `kind`, overrule it."""

    def __init__(self, structure: Structure, *, beams_hang: bool = False) -> None:
        """`beams_hang` if the nodes are at the floors' tops, as in a building, and not on the beams' axes."""
        self.structure, self._beams_hang = structure, beams_hang

    @cached_property
    def connections(self) -> Connections:
        return Connections(self.structure)

    @cached_property
    def sections(self) -> PlanSections:
        return PlanSections(self.connections)

    @cached_property
    def offsets(self) -> Offsets:
        return Offsets(self.connections, self.sections)

    @cached_property
    def _lines(self) -> list[Run]:
        return column_lines(self.connections)

    @cached_property
    def _ungraded_beams(self) -> list[Beam]:
        return find_beams(self.connections, self.offsets.links)

    @cached_property
    def spanning(self) -> Flags:
        """By member: it is part of a beam that is held up at two places."""
        found = np.zeros(len(self.structure.length), dtype=bool)
        found[[member for beam in self._ungraded_beams if beam.kind != "cantilever" for member in beam.run.members]] = 1
        return found

    @cached_property
    def _attached(self) -> Flags:
        """By node: a beam, a diaphragm or a support holds it sideways."""
        found = (self.structure.diaphragm >= 0) | self.connections.held_sideways
        found[self.structure.ends[self.spanning]] = True
        for node in self.offsets.axes:
            found[node] = found[list(self.offsets.around(node))].any()
        return found

    @cached_property
    def _levels(self) -> Levels:
        return find_levels(self.connections, self._lines, self._attached, self.spanning)

    @cached_property
    def columns(self) -> Columns:
        return Columns(self.connections, self._lines, self._levels.z[1:], self._attached)

    @cached_property
    def _anchors(self) -> list[list[int]]:
        """The nodes by which each column follows the floors: its ends, and in a frame without beams any on floors."""
        if self.spanning.any() or self.structure.frame.diaphragms:
            return self.columns.nodes.tolist()
        found, floors = [], self._levels.z[1:]
        for run in self.columns.runs:
            miss = np.abs(self.structure.xyz[list(run.nodes), 2] - floors[:, None])
            places = {0, len(run.members), *miss.argmin(axis=1)[miss.min(axis=1) <= SAME_FLOOR].tolist()}
            found.append([run.nodes[place] for place in sorted(places)])
        return found

    @cached_property
    def storeys_if_any(self) -> Storeys | None:
        if len(self._levels.z) - 1 <= self._levels.base:
            return None
        storeys = Storeys(self.columns, self._levels, self._anchors, self._attached)
        return storeys if all(map(len, storeys.crossing)) else None

    @property
    def storeys(self) -> Storeys:
        if self.storeys_if_any is None:
            frame = self.structure.frame
            key = "floors" if frame.floors else "members" if frame.base is None else "base"
            raise FrameError(_("this calculation needs storeys above the supports, each with columns"), key)
        return self.storeys_if_any

    @cached_property
    def beams(self) -> list[Beam]:
        """A frame beam is a grade beam if both its ends are at footings, or just above them and on no floor."""
        z, grounded = self.structure.xyz[:, 2], self.connections.grounded
        low = grounded.copy()
        for run, length in zip(self.columns.runs, self.columns.length.tolist(), strict=True):
            if grounded[run.nodes[0]]:
                # A pedestal may end at its beams, and a landing lies at half the height of a storey.
                highest = HIGHEST_PLINTH if length < HIGHEST_PLINTH else min(HIGHEST_PLINTH, 0.45 * length)
                nodes = [
                    each
                    for node in run.nodes
                    if z[node] < z[run.nodes[0]] + highest
                    for each in self.offsets.around(node)
                ]
                low[nodes] = True
        low &= np.abs(z[:, None] - self._levels.z[1 + self._levels.base :]).min(axis=1, initial=np.inf) > SAME_FLOOR

        def graded(beam: Beam) -> bool:
            inferred = beam.kind == "beam" and not self.connections.given_kind(beam.run.members[0])
            return inferred and bool(self._lines) and low[beam.run.nodes[0]] and low[beam.run.nodes[-1]]

        return [
            replace(beam, kind="grade_beam") if graded(beam) else beam for beam in cancellable(self._ungraded_beams)
        ]

    @cached_property
    def joints(self) -> Joints:
        return Joints(self.connections, self.columns, self.beams, self.offsets, beams_hang=self._beams_hang)

    @cached_property
    def floor_parts(self) -> FloorParts:
        return find_floor_parts(self.connections, self.columns, self.spanning)

    @cached_property
    def kinds(self) -> list[MemberKind]:
        """By member."""
        found: list[MemberKind] = ["wall" if wall else "column" for wall in self.connections.wall]
        for beam in self.beams:
            for member in beam.run.members:
                found[member] = beam.kind
        for member in np.flatnonzero(self.connections.arm).tolist():
            found[member] = "arm"
        return found

    def floor_masses(self, structure: Structure, kept: Flags | None = None) -> Array:
        """In t by node. A member's own mass lies at the ends of its column or beam, or where others join a beam.

        So cutting members into bars changes nothing. `structure` is this one, or the same with another mass source.
        The mass of the members `kept` stays at their own ends.
        """
        mass, loading = nodal_masses(structure), weights(structure, structure.frame.mass_factors())
        connections = self.connections
        joined = np.bincount(structure.ends[~connections.idle].ravel(), minlength=len(mass)) > 2
        joined |= np.asarray(structure.held.any(axis=1))
        of_beams = [
            (
                beam.run,
                [node for node in beam.run.nodes if joined[node] or node in (beam.run.nodes[0], beam.run.nodes[-1])],
            )
            for beam in cancellable(self.beams)
        ]
        of_columns = list(zip(self.columns.runs, self._anchors, strict=True))
        for members, runs in ((connections.standing, of_columns), (~connections.standing, of_beams)):
            own = -loading.on_members(members if kept is None else members & ~kept).at_nodes(structure)[:, 2] / GRAVITY
            for run, anchors in runs:
                if len(anchors) < len(run.nodes):
                    _move_to_anchors(mass, own, run, anchors, structure.length)
        return mass


def _move_to_anchors(mass: Array, own: Array, run: Run, anchors: list[int], lengths: Array) -> None:
    """By the lever rule, from each node between two anchors."""
    places = dict(zip(run.nodes, np.cumsum([0, *lengths[list(run.members)]]).tolist(), strict=True))
    for before, after in pairwise(anchors):
        for node in (node for node in run.nodes if places[before] < places[node] < places[after]):
            share = (places[node] - places[before]) / (places[after] - places[before])
            moved = np.clip(own[node], 0, mass[node])
            mass[[before, node, after]] += moved * np.array([1 - share, -1, share])
