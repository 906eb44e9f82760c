"""The places along a frame's spans at which they are designed, and the forces there in each span's own sense."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from kesit.core.formula import Array, Indices
from kesit.design.beams.beam import STEPS
from kesit.design.beams.frame_spans import Span
from kesit.design.forces import DesignForces
from kesit.frames.response import MX, MY, VX, VY, N, Response, T, forces_at

MOMENT, SHEAR, AXIAL, TORQUE, SIDEWAYS = range(5)
"""The quantities at the members' ends. The stations have the first two."""
_ASIDE = 1e-6  # m
_ROUNDING = 1e-4  # kN or kNm
_EVEN = np.linspace(0, 1, STEPS + 1)
_BEYOND = -1
"""In place of a station past a cantilever's tip, where there is no shear."""


class Stations:
    """Evenly spaced between the faces, and on both sides of each point load and junction. In order, span by span.

    `junctions` are pairs of stations, before and after a node at which another member meets the span.
    """

    def __init__(self, forces: DesignForces, spans: Sequence[Span]) -> None:
        structure, connections = forces.anatomy.structure, forces.anatomy.connections
        lengths, point_loads = structure.length.tolist(), defaultdict(list)
        loaded = np.zeros(len(structure.xyz), dtype=bool)
        for loading in forces.loadings.values():
            loaded |= loading.nodal[:, 2:].any(axis=1)
            for member, at in zip(loading.concentrated.member.tolist(), loading.concentrated.at.tolist(), strict=True):
                point_loads[member].append(at)

        # A piece is the part of a member that lies between its span's faces.
        pieces: list[tuple[int, int, float, float, float]] = []
        places, of_pieces, junctions, count = [], [], [], 0
        for number, span in enumerate(spans):
            ln, start, first_piece = span.ln, -span.seats[0].face, len(pieces)
            breaks, met = set[float](), []
            for node, member in zip(span.run.nodes, span.run.members, strict=False):
                length, forwards = lengths[member], connections.ends[member][0] == node
                if start + length > _ASIDE and start < ln - _ASIDE:
                    pieces.append((number, member, 1.0 if forwards else -1.0, start, length))
                if 2 * _ASIDE < start < ln - 2 * _ASIDE and (len(connections.at[node]) > 2 or loaded[node]):
                    breaks.add(start)
                    met += [start] if len(connections.at[node]) > 2 else []
                breaks.update(start + (at if forwards else length - at) for at in point_loads.get(member, ()))
                start += length
            x = ln * _EVEN
            if inner := [at for at in breaks if 2 * _ASIDE < at < ln - 2 * _ASIDE]:
                x = np.unique(np.concatenate((x, np.add(inner, _ASIDE), np.subtract(inner, _ASIDE))))
            junctions += [count + np.searchsorted(x, (at - _ASIDE, at + _ASIDE)) for at in met]
            for seat, pair in zip(span.seats, ((_BEYOND, count), (count + len(x) - 1, _BEYOND)), strict=True):
                if seat.free and len(connections.at[seat.node]) > 1:
                    junctions.append(np.array(pair))
            starts = [piece[3] for piece in pieces[first_piece + 1 :]]
            of_pieces.append(first_piece + np.searchsorted(starts, x))
            places.append(x)
            count += len(x)

        span_of, members, self._sense, start_of, length_of = map(np.array, zip(*pieces, strict=True))
        self.x: Array = np.concatenate(places)
        self.junctions: Indices = np.array(junctions, dtype=np.intp).reshape(-1, 2)
        self._piece: Indices = np.concatenate(of_pieces)
        self.span: Indices = span_of[self._piece]
        self.first: Indices = np.searchsorted(self.span, np.arange(len(spans)))
        self.last: Indices = np.append(self.first[1:], count) - 1
        self._first_end = 2 * np.searchsorted(span_of, np.arange(len(spans)))

        def on_members(piece: Indices, x: Array) -> tuple[Indices, Array]:
            along = np.clip(x - start_of[piece], _ASIDE / 10, length_of[piece] - _ASIDE / 10)
            return members[piece], np.where(self._sense[piece] > 0, along, length_of[piece] - along)

        low, high = np.maximum(start_of, 0), np.minimum(start_of + length_of, self.x[self.last][span_of])
        self._end_piece = np.repeat(np.arange(len(pieces)), 2)
        self.member_ends = on_members(self._end_piece, np.column_stack((low, high)).ravel())
        """The members and the places on them of each piece's two ends."""
        self.places = on_members(self._piece, self.x)
        self._share = ((self.x - low[self._piece]) / (high - low)[self._piece])[:, None]
        rise = structure.section_axes[members, 1:, 2]
        self._up = rise / np.maximum(np.linalg.norm(rise, axis=1, keepdims=True), 1e-12)

    def _turned(self, forces: Array, piece: Indices) -> Array:
        y, x = self._up[piece].T
        moment, shear = (
            y * forces[:, MX] + x * forces[:, MY],
            self._sense[piece] * (y * forces[:, VY] + x * forces[:, VX]),
        )
        return np.column_stack((moment, shear, forces[:, N], forces[:, T], y * forces[:, MY] - x * forces[:, MX]))

    def upright(self, forces: Array) -> Array:
        """The five quantities, from the six forces at the `member_ends`."""
        return self._turned(forces, self._end_piece)

    def at_ends(self, response: Response) -> Array:
        return self.upright(forces_at([response], *self.member_ends)[0])

    def along(self, response: Response) -> Array:
        return self._turned(forces_at([response], *self.places)[0], self._piece)[:, :AXIAL]

    def sideways(self, forces: Array) -> Array:
        """That moment, from the six forces at the `places`."""
        return self._turned(forces, self._piece)[:, SIDEWAYS]

    def between_ends(self, at_ends: Array) -> Array:
        """At the stations, for a load that puts nothing on the members."""
        near, far = at_ends[0::2, :AXIAL].take(self._piece, axis=0), at_ends[1::2, :AXIAL].take(self._piece, axis=0)
        return np.asarray(near + self._share * (far - near))

    def greater_end(self, sizes: Array) -> Array:
        """For each station, of its piece."""
        return np.asarray(np.maximum(sizes[0::2], sizes[1::2])[self._piece])

    def end_with_greater(self, sizes: Array) -> Indices:
        """For each station, the number of that end of its piece."""
        return np.asarray(2 * self._piece + (sizes[1::2] > sizes[0::2])[self._piece])

    def worst_ends(self, values: Array) -> Indices:
        """For each span, the number of the end with the greatest value."""
        spans = np.searchsorted(self._first_end, np.arange(len(values)), side="right")
        return np.asarray(np.lexsort((-values, spans))[self._first_end])

    def worst_end(self, values: Array) -> Array:
        """For each span; zero if none is positive."""
        worst = np.maximum.reduceat(values, self._first_end)
        return np.where(worst > _ROUNDING, worst, 0.0)

    def steps(self, along: Array) -> Array:
        """The downward force at each junction."""
        shears = np.append(along[:, SHEAR], 0.0)
        return np.asarray(shears[self.junctions[:, 0]] - shears[self.junctions[:, 1]])
