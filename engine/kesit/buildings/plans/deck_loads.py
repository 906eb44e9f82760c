"""The weights on one deck, as loads on its beams and nodes. In kN and m."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from kesit.buildings.plans.building import Building, Plan
from kesit.buildings.plans.deck import Deck
from kesit.buildings.plans.further_loads import PartLoad
from kesit.buildings.plans.segments import SAME_PLACE, XY, Segment
from kesit.buildings.plans.slabs import Carried, Panel
from kesit.buildings.plans.tributary import Ramp, summed
from kesit.core.formula import Array
from kesit.frames.model import Modifiers
from kesit.sections.geometry import Geometry

_COVERED = 0.8  # Of a beam's span, for a slab to be its flange


class SlabSide(NamedTuple):
    """The slab on one side of a beam. `reach` runs from the beam's centre line to the slab's middle or free edge.

    In mm and kN/m². `dead` holds its own weight, and `live` the snow.
    """

    thickness: float
    reach: float
    cantilever: bool
    dead: float
    live: float
    moment: float = 0.0
    """Of its cantilevered area about the beam's line, in m³."""


Sides = tuple[SlabSide | None, SlabSide | None]
"""Left and right, seen from node i."""


def own_weight(section: Geometry, unit_weight: float, modifiers: Modifiers | None) -> float:
    given = section.section.given
    nominal = given.unit_weight * given.A / 1e4 if given else unit_weight * section.region.area / 1e6
    return nominal * (modifiers.weight if modifiers else 1.0)


def ramp_on(load: PartLoad, whole: Segment, part: Segment) -> Ramp | None:
    """What lies on one part of a beam or a wall, measured along that part."""
    start, end = load.start * whole.length, load.end * whole.length
    first, last = whole.along(part.start), whole.along(part.end)
    low, high = max(start, first), min(end, last)
    if high - low < SAME_PLACE / 50:
        return None
    slope = ((load.value if load.last is None else load.last) - load.value) / (end - start)
    return Ramp(low - first, high - first, load.value + slope * (low - start), load.value + slope * (high - start))


class CaseLoads:
    """Downwards. A node has a force, and moments about X and Y."""

    def __init__(self, deck: Deck) -> None:
        self._places = np.array(deck.nodes.places).reshape(-1, 2)
        self.uniform: dict[int, float] = {}
        self.ramps: dict[int, list[Ramp]] = defaultdict(list)
        self.nodal: dict[int, Array] = defaultdict(lambda: np.zeros(3))
        self.moved = np.zeros(2)
        """The first moment that the weights lose by being put on the supports."""

    def at_node(self, node: int, force: float, lies_at: Array | XY | None = None) -> None:
        """With the moment that keeps it where it lies."""
        x, y = (0.0, 0.0) if lies_at is None else lies_at - self._places[node]
        self.nodal[node] += force, -force * y, force * x
        self.moved += force * x, force * y

    def carry(self, carried: Carried, pressure: float) -> None:
        support, start, share = carried.support, carried.start, carried.share
        forces = [(start, pressure * share.at_ends[0]), (start + carried.length, pressure * share.at_ends[1])]
        ramps = [Ramp(start + r.start, start + r.end, pressure * r.first, pressure * r.last) for r in share.widths]
        of_ramps = [
            (ramp.start + third * (ramp.end - ramp.start), value * (ramp.end - ramp.start) / 2)
            for ramp in ramps
            for third, value in ((1 / 3, ramp.first), (2 / 3, ramp.last))
        ]
        if support.piece is not None:
            self.ramps[support.piece] += ramps
        for along, force in forces + of_ramps if support.piece is None else forces:
            if force:
                far = along / support.line.length
                self.at_node(support.nodes[0], force * (1 - far))
                self.at_node(support.nodes[1], force * far)
        total, first_moment = np.array([(force, force * along) for along, force in forces + of_ramps]).sum(axis=0)
        self.moved -= total * np.array(support.line.start) + first_moment * np.array(support.line.direction)

    def twist(self, carried: Carried, pressure: float) -> None:
        """A cantilever with no slab behind it turns its support."""
        x, y = carried.support.line.direction
        torque = pressure * carried.share.moment * (-1 if carried.share.left else 1)
        for node in carried.support.nodes:
            self.nodal[node] += 0.0, torque * x / 2, torque * y / 2


class DeckLoads:
    """`cover` is the floor above, which keeps the snow off. The top storey has the `roof`'s loads."""

    def __init__(
        self,
        deck: Deck,
        panels: Sequence[Panel],
        building: Building,
        sections: Mapping[str, Geometry],
        *,
        roof: bool,
        cover: BaseGeometry | None,
    ) -> None:
        self._deck, self._building, self._roof = deck, building, building.roof if roof else None
        cases, snow = building.cases, building.snow
        self._weighing = [name for name, case in cases.items() if case.self_weight]
        self.cases = {case: CaseLoads(deck) for case in cases}
        self._beside: dict[tuple[int, bool], list[tuple[Carried, Panel, list[float]]]] = defaultdict(list)
        spanning = (each for panel in panels for each in panel.carried if not each.cantilever)
        backed = {(each.support, not each.share.left) for each in spanning}
        for panel in panels:
            covered = panel.area.intersection(cover).area / panel.area.area if snow and cover else 0.0
            by_case = self._pressures(panel, snow * round(1 - covered, 4))
            pressures = [sum(q for case, q in by_case.items() if cases[case].role == role) for role in ("G", "Q")]
            centroid = shapely.get_coordinates(panel.area.centroid)[0]
            for case, pressure in by_case.items():
                loads = self.cases[case]
                loads.moved += pressure * panel.area.area * centroid
                for each in panel.carried if pressure else ():
                    loads.carry(each, pressure)
                    if each.cantilever and not panel.flat and (each.support, each.share.left) not in backed:
                        loads.twist(each, pressure)
            for each in (each for each in panel.carried if each.support.piece is not None):
                self._beside[each.support.piece or 0, each.share.left].append((each, panel, pressures))
        self._add_beams(deck.plan, sections)
        self._add_further(deck.plan)
        for loads in self.cases.values():
            loads.ramps = {piece: summed(ramps) for piece, ramps in loads.ramps.items()}

    def _pressures(self, panel: Panel, snow: float) -> dict[str, float]:
        """By case."""
        slab, roof, names = panel.slab, self._roof, self._building.case_names
        dead, live = (roof.dead, roof.live) if roof else (slab.dead, slab.live_load)
        own = self._building.unit_weight * slab.weight_factor * slab.thickness / 1e3
        parts = [(names.slab_dead, dead), (names.live, live), (names.snow, snow)]
        parts += [*((case, own) for case in self._weighing), *((load.case, load.value) for load in slab.loads)]
        return {case: sum(q for name, q in parts if name == case) for case in self.cases}

    def _add_beams(self, plan: Plan, sections: Mapping[str, Geometry]) -> None:
        deck, dead = self._deck, self.cases[self._building.case_names.infill]

        def line_load(name: str) -> float:
            own = plan.beams[name].line_load
            return self._roof.line_load if own and self._roof else own

        for number, piece in enumerate(deck.pieces):
            if load := line_load(piece.girder.name):
                dead.uniform[number] = load
        for girder, line, upright in deck.buried:
            # A beam weighs over its whole centre line, but not where it runs along a wall.
            along_wall = any(leg.carries(line) for leg in deck.uprights[upright].legs)
            beam, node = plan.beams[girder.name], deck.tops[upright]
            own = own_weight(sections[beam.section], self._building.unit_weight, beam.modifiers)
            dead.at_node(node, line_load(girder.name) * line.length, np.array(line.middle))
            for case in () if along_wall else self._weighing:
                self.cases[case].at_node(node, own * line.length, np.array(line.middle))

    def _add_further(self, plan: Plan) -> None:
        deck = self._deck
        for upright, node in zip(deck.uprights, deck.tops, strict=True):
            for head in upright.heads:
                for load in plan.columns[head.name].loads:
                    self.cases[load.case].at_node(node, load.value, np.array(head.centre))
            for leg in upright.legs:
                wall = plan.walls[leg.drawn_as]
                for load in wall.loads:
                    self._lumped(load, Segment(wall.start, wall.end), leg.line, node)
        for girder, line, number in deck.buried:
            for load in plan.beams[girder.name].loads:
                self._lumped(load, girder.line, line, deck.tops[number])
        for number, piece in enumerate(deck.pieces):
            for load in plan.beams[piece.girder.name].loads:
                if ramp := ramp_on(load, piece.girder.line, piece.line):
                    self.cases[load.case].ramps[number].append(ramp)

    def _lumped(self, load: PartLoad, whole: Segment, part: Segment, node: int) -> None:
        if ramp := ramp_on(load, whole, part):
            for third, value in ((1 / 3, ramp.first), (2 / 3, ramp.last)):
                lies_at = part.at(ramp.start + third * (ramp.end - ramp.start))
                self.cases[load.case].at_node(node, value * (ramp.end - ramp.start) / 2, np.array(lies_at))

    def _side(self, beside: Sequence[tuple[Carried, Panel, list[float]]], length: float) -> SlabSide | None:
        covered = sum(ramp.end - ramp.start for carried, *_rest in beside for ramp in carried.share.widths)
        overhangs = any(carried.cantilever for carried, *_rest in beside)
        if covered < _COVERED * length and not overhangs:
            return None
        return SlabSide(
            thickness=min(panel.slab.thickness for _carried, panel, _pressures in beside)
            * (covered >= _COVERED * length),
            reach=1e3 * max(carried.share.reach for carried, *_rest in beside),
            cantilever=overhangs,
            dead=max(pressures[0] for *_rest, pressures in beside),
            live=max(pressures[1] for *_rest, pressures in beside),
            moment=sum(carried.share.moment for carried, *_rest in beside if carried.cantilever),
        )

    def sides(self, span: Sequence[int]) -> dict[int, Sides]:
        """For the pieces of one span. A cantilever along only a part of it is no flange, and has no thickness."""
        lines = {number: self._deck.pieces[number].line for number in span}
        x, y = lines[span[0]].direction
        forwards = {number: line.direction[0] * x + line.direction[1] * y > 0 for number, line in lines.items()}
        length = sum(line.length for line in lines.values())
        left, right = (
            self._side([each for n in span for each in self._beside.get((n, side == forwards[n]), ())], length)
            for side in (True, False)
        )
        return {number: (left, right) if forwards[number] else (right, left) for number in span}
