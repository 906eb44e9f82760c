"""Steel by diameter, concrete and formwork, storey by storey."""

from collections import Counter
from collections.abc import Iterable
from functools import cache

import shapely

from kesit.buildings.plans.survey import Level
from kesit.design.building.whole import WholeDesign
from kesit.design.member import Takeoff


def summed(takeoffs: Iterable[Takeoff]) -> Takeoff:
    steel, concrete, formwork = Counter[float](), 0.0, 0.0
    for each in takeoffs:
        steel.update(each.steel)
        concrete, formwork = concrete + each.concrete, formwork + each.formwork
    return Takeoff(steel=dict(sorted(steel.items())), concrete=concrete, formwork=formwork)


def _slabs(level: Level) -> Takeoff:
    """Between the faces of the beams, columns and walls, which are counted to their full depth."""
    deck = level.deck
    taken = shapely.union_all(
        [*(each.line.strip(each.width) for each in deck.girders), *(each.footprint for each in deck.uprights)]
    )
    areas = [(panel.area.difference(taken).area, panel.slab.thickness / 1e3) for panel in level.panels]
    return Takeoff(concrete=sum(area * depth for area, depth in areas), formwork=sum(area for area, _depth in areas))


def quantities(design: WholeDesign) -> list[Takeoff]:
    """By storey. Slabs and basement walls count with their concrete and formwork, and with no steel."""
    storeys: list[list[Takeoff]] = [[] for _name in design.storey_names]
    for member in design.members.values():
        storeys[design.storey_of(member)].append(member.takeoff)
    if building := design.forces.analyses.building:
        slabs = cache(_slabs)
        for own, floor, storey in zip(storeys, building.floors, building.building.storeys, strict=True):
            own.append(slabs(floor.level))
            for wall in (each for each in floor.level.deck.uprights if each.basement):
                faces = 2 * sum(leg.line.length for leg in wall.legs)
                own.append(Takeoff(concrete=wall.footprint.area * storey.height, formwork=faces * storey.height))
    return list(map(summed, storeys))
