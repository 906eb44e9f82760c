"""The nodes, beams and rigid arms at the top of one storey. In m."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import shapely

from kesit.buildings.plans.building import Plan
from kesit.buildings.plans.problems import Problems
from kesit.buildings.plans.segments import SAME_PLACE, XY, Segment, clamped, pairs_within
from kesit.buildings.plans.uprights import Upright
from kesit.core.i18n import _
from kesit.core.progress import cancellable
from kesit.sections.geometry import Geometry
from kesit.sections.shapes import overall_size

_BEARING = 0.1  # Of the smaller footprint, for one upright to stand on another
_LEAST_BEARING = 1e-3  # m², on a beam


class Girder(NamedTuple):
    """A plan's beam."""

    name: str
    line: Segment
    width: float
    depth: float


class Piece(NamedTuple):
    """Of a beam, between two nodes."""

    girder: Girder
    i: int
    j: int
    line: Segment


class Buried(NamedTuple):
    """A part of a beam that lies within a column or a wall, and is no member."""

    girder: Girder
    line: Segment
    upright: int


class Arm(NamedTuple):
    """From the node of an upright, which is named for its section."""

    i: int
    j: int
    upright: Upright


class Nodes:
    def __init__(self) -> None:
        self.places: list[XY] = []
        self._cells: dict[tuple[int, int], list[int]] = {}

    def apart(self, point: XY) -> int:
        """A node that nothing else finds by its place."""
        self.places.append(point)
        return len(self.places) - 1

    def at(self, point: XY) -> int:
        x, y = (math.floor(each / SAME_PLACE) for each in point)
        for cell in product((x, x - 1, x + 1), (y, y - 1, y + 1)):
            for node in self._cells.get(cell, ()):
                if math.dist(self.places[node], point) <= SAME_PLACE:
                    return node
        self._cells.setdefault((x, y), []).append(len(self.places))
        return self.apart(point)

    def of(self, upright: Upright) -> int:
        """The centroid of a U lies in the air, where a beam may pass."""
        return self.at(upright.centre) if upright.holds(upright.centre) else self.apart(upright.centre)


def _girders(plan: Plan, sections: Mapping[str, Geometry], problems: Problems) -> list[Girder]:
    found = []
    for name, beam in plan.beams.items():
        line = Segment(beam.start, beam.end)
        if line.length <= 2 * SAME_PLACE:
            problems.add("error", _("{one} has no length."), [("beams", name)], beam.start)
        elif beam.section in sections:
            width, depth = overall_size(sections[beam.section].section.shape)
            found.append(Girder(name, line, width / 1e3, depth / 1e3))
    return found


def _joints_with(line: Segment, upright: Upright) -> Iterator[float]:
    """How far along a beam it is joined: beside a column's axis, on a leg's centre line, and where it leaves a leg."""
    for head in upright.heads:
        if span := line.span_in(
            head.footprint.buffer(SAME_PLACE, join_style="mitre") if upright.legs else upright.reach
        ):
            yield clamped(line.along(head.centre), *span)
    for leg in upright.legs:
        if leg.carries(line):
            first, last = line.shadow_of(leg.line)
            yield from (first, last) if first < last else ()
        elif span := line.span_in(leg.line.strip(leg.thickness + 2 * SAME_PLACE, SAME_PLACE)):
            yield clamped(line.crossing(leg.line) or 0.0, *span)


class Deck:
    """`tops` are the nodes of the storey's uprights, and `feet` those of the next storey's; None on a footing."""

    def __init__(
        self,
        plan: Plan,
        sections: Mapping[str, Geometry],
        uprights: Sequence[Upright],
        above: Sequence[Upright],
        problems: Problems,
    ) -> None:
        self.plan, self.uprights, self.above, self.nodes = plan, uprights, above, Nodes()
        self.girders = _girders(plan, sections, problems)
        self.tops = [self.nodes.of(upright) for upright in uprights]
        self.leg_ends = [
            [(self.nodes.at(leg.line.start), self.nodes.at(leg.line.end)) for leg in each.legs] for each in uprights
        ]
        self._reaches = shapely.STRtree([upright.reach for upright in uprights])
        self._strips = shapely.STRtree([girder.line.strip(girder.width) for girder in self.girders])
        self._stations = [[0.0, girder.line.length] for girder in self.girders]
        self._arms: dict[frozenset[int], Arm] = {}
        self.unsupported: list[Upright] = []
        """Of the next storey."""
        self._join_uprights()
        self._join_beams()
        self.feet = [self._foot(upright) for upright in cancellable(above)]
        self.pieces: list[Piece] = []
        self.buried: list[Buried] = []
        self._holders: dict[int, list[int]] = {}
        self._cut_beams()
        self._add_arms()

    @property
    def arms(self) -> list[Arm]:
        return list(self._arms.values())

    def holders(self, node: int) -> list[int]:
        """The uprights of this storey in whose sections a node lies."""
        if node not in self._holders:
            point = self.nodes.places[node]
            self._holders[node] = sorted(self._reaches.query(shapely.Point(point), "intersects").tolist())
        return self._holders[node]

    @property
    def bars(self) -> list[tuple[int, int]]:
        """The nodes of each piece and of each arm."""
        return [(piece.i, piece.j) for piece in self.pieces] + [(arm.i, arm.j) for arm in self.arms]

    def used_nodes(self) -> list[int]:
        ends = (node for bar in self.bars for node in bar)
        return sorted({*self.tops, *(foot for foot in self.feet if foot is not None), *ends})

    def _arm(self, i: int, j: int, upright: Upright) -> None:
        if math.dist(self.nodes.places[i], self.nodes.places[j]) > SAME_PLACE / 2:
            self._arms.setdefault(frozenset((i, j)), Arm(i, j, upright))

    def _join_uprights(self) -> None:
        for girder, stations in zip(cancellable(self.girders), self._stations, strict=True):
            for number in self._reaches.query(girder.line.line, "intersects").tolist():
                stations += _joints_with(girder.line, self.uprights[number])

    def _join_beams(self) -> None:
        lines = [girder.line for girder in self.girders]
        for a, b in cancellable(pairs_within([line.line for line in lines], SAME_PLACE)):
            for own, other in ((a, b), (b, a)):
                line = lines[own]
                ends = [end for end in lines[other] if abs(line.left(end)) <= SAME_PLACE]
                touching = [along for along in map(line.along, ends) if 0 <= along <= line.length]
                if touching or ends:
                    self._stations[own] += touching
                elif (along := line.crossing(lines[other])) is not None:
                    self._stations[own].append(clamped(along, 0, line.length))

    def _foot(self, upright: Upright) -> int | None:
        """On the uprights under it; or else on its own footing, or on the beams.

        The storeys that share a plan share its footings too, and only the lowest of them stands on those.
        """
        under = []
        for number in sorted(self._reaches.query(upright.footprint, "intersects").tolist()):
            lower = self.uprights[number].footprint
            if lower.intersection(upright.footprint).area > _BEARING * min(lower.area, upright.footprint.area):
                under.append(number)
        if upright.founded and not under:
            return None
        for number in under:
            if math.dist(self.uprights[number].centre, upright.centre) <= SAME_PLACE:
                return self.tops[number]
        foot = self.nodes.of(upright)
        for number in under:
            self._arm(self.tops[number], foot, self.uprights[number])
        if not under and not self._plant(upright, foot):
            self.unsupported.append(upright)
        return foot

    def _plant(self, upright: Upright, foot: int) -> bool:
        anchors = [end for leg in upright.legs for end in leg.line] or [upright.centre]
        planted = False
        for number in sorted(self._strips.query(upright.footprint, "intersects").tolist()):
            girder = self.girders[number]
            bearing = self._strips.geometries[number].intersection(upright.footprint)
            if bearing.area > _LEAST_BEARING:
                extent = [girder.line.along((x, y)) for x, y in shapely.get_coordinates(bearing).tolist()]
                for anchor in anchors:
                    along = clamped(girder.line.along(anchor), min(extent), max(extent))
                    self._stations[number].append(along)
                    self._arm(foot, self.nodes.at(girder.line.at(along)), upright)
                planted = True
        return planted

    def _cut_beams(self) -> None:
        for girder, stations in zip(cancellable(self.girders), self._stations, strict=True):
            nodes = dict.fromkeys(self.nodes.at(girder.line.at(along)) for along in sorted(stations))
            for i, j in pairwise(nodes):
                line = Segment(self.nodes.places[i], self.nodes.places[j])
                around = [
                    n for n in self.holders(i) if n in self.holders(j) and self.uprights[n].reach.covers(line.line)
                ]
                if around:
                    self.buried.append(Buried(girder, line, around[0]))
                else:
                    self.pieces.append(Piece(girder, i, j, line))

    def _add_arms(self) -> None:
        """TBDY 4.5.3.8(a): what meets a wall or a column off its axis follows it as a rigid body."""
        of_legs = [(number, node) for number, legs in enumerate(self.leg_ends) for ends in legs for node in ends]
        for number, node in of_legs:
            self._arm(self.tops[number], node, self.uprights[number])
        of_beams = (node for piece in self.pieces for node in (piece.i, piece.j))
        for node in dict.fromkeys((*of_beams, *(node for _number, node in of_legs))):
            for number in self.holders(node):
                self._arm(self.tops[number], node, self.uprights[number])
