"""Loads on pieces and nodes, and the way there for a load that lies on neither."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from kesit.buildings.plans.tributary import Ramp
from kesit.core.formula import Array
from kesit.exchange.models.piers import Pier
from kesit.exchange.models.skeleton import Piece, Skeleton
from kesit.exchange.models.source import SAME, XYZ, BarLoad

DIRECTIONS = ("X", "Y", "down")
_SIGNS = np.array([1.0, 1.0, -1.0])
_STEP, _MOST_STEPS = 0.5, 40  # A load that lies on no member is passed on in parts this long, in m.


class Carrier(NamedTuple):
    """A piece of a beam; or, without a piece, the top of a wall's leg or the end of a column."""

    i: int
    j: int
    piece: Piece | None
    width: float = 0.0


class Loads:
    """In kN and m. Ramps and points are by case, piece and direction."""

    def __init__(self) -> None:
        self.ramps: dict[tuple[str, Piece, str], list[Ramp]] = defaultdict(list)
        self.points: dict[tuple[str, Piece, str], list[tuple[float, float]]] = defaultdict(list)
        self.nodal: dict[tuple[str, int], Array] = defaultdict(lambda: np.zeros(6))

    def spread(self, case: str, piece: Piece, start: float, end: float, first: Array, last: Array) -> None:
        for direction, w1, w2 in zip(DIRECTIONS, (first * _SIGNS).tolist(), (last * _SIGNS).tolist(), strict=True):
            if abs(w1) + abs(w2) > 1e-9:
                self.ramps[case, piece, direction].append(Ramp(start, end, w1, w2))

    def point(self, case: str, piece: Piece, at: float, force: Array) -> None:
        for direction, value in zip(DIRECTIONS, (force * _SIGNS).tolist(), strict=True):
            if abs(value) > 1e-9:
                self.points[case, piece, direction].append((at, value))

    def force(self, case: str, node: int, force: Array) -> None:
        self.nodal[case, node][:3] += force

    def on_carrier(self, case: str, carrier: Carrier, share: float, force: Array) -> None:
        """To its two nodes."""
        self.force(case, carrier.i, (1 - share) * force)
        self.force(case, carrier.j, share * force)


def part_of(load: BarLoad, start: float, end: float) -> BarLoad | None:
    """What lies between two shares of its bar's length, in shares of that part."""
    if load.start == load.end:
        at = min(max(load.start, 0.0), 1.0)
        inside = start <= at < end or at == end == 1
        return load._replace(start=(at - start) / (end - start), end=(at - start) / (end - start)) if inside else None
    low, high = max(load.start, start), min(load.end, end)
    if high - low < 1e-9:
        return None
    first, last = (
        load.first + (load.last - load.first) * (at - load.start) / (load.end - load.start) for at in (low, high)
    )
    return BarLoad(load.case, (low - start) / (end - start), (high - start) / (end - start), first, last)


class Carriers:
    def __init__(self, skeleton: Skeleton, piers: Sequence[Pier]) -> None:
        self.skeleton, self._meeting = skeleton, skeleton.at_nodes()
        members = [piece for piece in skeleton.pieces if piece.kind != "arm"]
        self.all = [Carrier(each.i, each.j, each) for each in members if not each.bar.is_steep]
        for leg in (leg for pier in piers for leg in pier.legs):
            i, j = (skeleton.nodes.at(end) for end in leg.edge(leg.top))
            self.all += [Carrier(i, j, None, leg.thickness)] * (i in self._meeting and j in self._meeting and i != j)
        ends = (node for each in members if each.bar.is_steep for node in (each.i, each.j)[: 2 - each.bar.of_wall])
        self.all += [Carrier(node, node, None) for node in dict.fromkeys(ends)]
        self._places = np.array(skeleton.nodes.places)
        self._nodes = np.array(list(self._meeting))
        self._starts = self._places[[each.i for each in self.all]]
        self._spans = self._places[[each.j for each in self.all]] - self._starts
        self._squares = np.maximum((self._spans**2).sum(axis=1), 1e-12)

    def nearest(self, point: Array) -> tuple[Carrier, float, float]:
        """With the share of its length at which it is nearest, and the distance."""
        offsets = point - self._starts
        shares = (np.einsum("na,na->n", offsets, self._spans) / self._squares).clip(0, 1)
        gaps = offsets - shares[:, None] * self._spans
        squares = np.einsum("na,na->n", gaps, gaps)
        # Rounding must not choose between two that are as near, or the units would change the loads.
        number = int((squares <= squares.min() + 1e-7).argmax())
        return self.all[number], float(shares[number]), math.sqrt(squares[number])

    def put_force(self, loads: Loads, case: str, point: XYZ, force: Array) -> float:
        """Returns how far it was moved."""
        if (node := self.skeleton.nodes.find(point)) in self._meeting:
            loads.force(case, node or 0, force)
            return 0.0
        carrier, share, distance = self.nearest(np.array(point))
        if carrier.piece:
            loads.point(case, carrier.piece, share * self.skeleton.length(carrier.piece), force)
        else:
            loads.on_carrier(case, carrier, share, force)
        return distance

    def put_action(self, loads: Loads, case: str, point: XYZ, values: Array, floor: Sequence[int]) -> float:
        """Forces and moments at a joint. In a diaphragm, whose nodes are `floor`, those in plan move freely."""
        moved = self.put_force(loads, case, point, values[:3] * (0, 0, 1)) if values[2] else 0.0
        if not (rest := values * (1, 1, 0, 1, 1, 1)).any():
            return moved
        nodes = np.array(floor) if floor else self._nodes
        distances = np.linalg.norm(self._places[nodes] - point, axis=1)
        node = int(nodes[distances.argmin()])
        x, y, _z = point - self._places[node]
        rest[5] += x * values[1] - y * values[0] if distances.min() > SAME else 0.0
        loads.nodal[case, node] += rest
        return moved if floor and not rest[3:5].any() else max(moved, float(distances.min()))

    def _pass_on(self, loads: Loads, load: BarLoad, i: Array, j: Array) -> float:
        """A load on a line that is no member. Returns how far it was moved at most."""
        if load.start == load.end:
            return self.put_force(loads, load.case, tuple((i + load.start * (j - i)).tolist()), load.first)
        length, moved = math.dist(i, j), 0.0
        count = min(math.ceil((load.end - load.start) * length / _STEP - 1e-6), _MOST_STEPS)
        for start, end in pairwise(np.linspace(load.start, load.end, max(count, 1) + 1).tolist()):
            if not (part := part_of(load, start, end)):
                continue
            force = (part.first + part.last) / 2 * (end - start) * length
            carrier, share, distance = self.nearest(i + (start + end) / 2 * (j - i))
            moved = max(moved, distance)
            if carrier.piece is None:
                loads.on_carrier(load.case, carrier, share, force)
                continue
            own = self.skeleton.length(carrier.piece)
            half = max(abs(float((j - i) @ carrier.piece.bar.axes[0])) * (end - start), 0.1) / 2
            low, high = max(share * own - half, 0.0), min(share * own + half, own)
            loads.spread(load.case, carrier.piece, low, high, force / (high - low), force / (high - low))
        return moved

    def put_line_loads(self, loads: Loads, piece: Piece, own: Iterable[BarLoad], *, idle: bool) -> Mapping[str, float]:
        """Those of its bar that lie on the piece. Returns, by case, the weight that was moved off its line."""
        bar, moved = piece.bar, defaultdict[str, float](float)
        i, j = (np.add(bar.i, share * np.subtract(bar.j, bar.i)) for share in (piece.start, piece.end))
        for load in filter(None, (part_of(each, piece.start, piece.end) for each in own)):
            if idle:
                if self._pass_on(loads, load, i, j) > 0.05:
                    size = (load.end - load.start) * math.dist(i, j) or 1.0
                    moved[load.case] -= float(load.first[2] + load.last[2]) / 2 * size
            elif load.start == load.end:
                loads.point(load.case, piece, load.start * self.skeleton.length(piece), load.first)
            else:
                start, end = (share * self.skeleton.length(piece) for share in (load.start, load.end))
                loads.spread(load.case, piece, start, end, load.first, load.last)
        return moved
