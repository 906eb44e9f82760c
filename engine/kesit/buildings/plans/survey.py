"""A building's storeys with their uprights, decks and slabs, and all that is wrong with them."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, product

import shapely
from shapely.geometry.base import BaseGeometry

from kesit.buildings.plans.beam_checks import check_beams
from kesit.buildings.plans.building import PART_KINDS, Building, Plan
from kesit.buildings.plans.deck import Deck
from kesit.buildings.plans.printed_names import PrintedNames
from kesit.buildings.plans.problems import Problem, Problems
from kesit.buildings.plans.segments import SAME_PLACE, Segment
from kesit.buildings.plans.slabs import Panel, panels_of
from kesit.buildings.plans.uprights import Upright, basement_walls, uprights_of
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.frames.model import MAX_MEMBERS
from kesit.sections.geometry import Geometry

_CLOSED = 0.7  # Of the basement's perimeter: three sides of four, less an entrance
_ON_EDGE = 0.6  # m
_WIDEST = 1000.0  # m
_LIGHTEST = 23.5  # kN/m³; other programs' 150 lb/ft³ is just over it.


@dataclass(frozen=True, eq=False)
class Level:
    """The top of a storey. Storeys that are alike, and have like storeys on them, share one."""

    deck: Deck
    panels: Sequence[Panel]

    @cached_property
    def slabs(self) -> BaseGeometry:
        """With the beams and walls beside them, which join two slabs that are drawn to their faces."""
        strips = {each.support.line.strip(each.support.width) for panel in self.panels for each in panel.carried}
        areas = [panel.area.buffer(SAME_PLACE, join_style="mitre") for panel in self.panels]
        drawn = shapely.union_all(areas)
        joined = shapely.union_all([drawn, *strips]).intersection(drawn.convex_hull)
        # Closing fills the strips between slabs, and leaves those that only edge a slab.
        closed = drawn.buffer(_ON_EDGE, join_style="mitre").buffer(-_ON_EDGE, join_style="mitre")
        return joined.intersection(closed).union(drawn).buffer(-SAME_PLACE, join_style="mitre").simplify(1e-4)

    @cached_property
    def outline(self) -> BaseGeometry:
        """With the openings, and the bays that have no slab."""
        return self.outline_of(self.panels)

    def outline_of(self, panels: Sequence[Panel]) -> BaseGeometry:
        legs = (leg.line for upright in self.deck.uprights for leg in upright.legs)
        lines = [line.strip(2 * SAME_PLACE, SAME_PLACE) for line in (*(each.line for each in self.deck.girders), *legs)]
        areas = [shapely.Polygon(panel.slab.outline).buffer(SAME_PLACE, join_style="mitre") for panel in panels]
        joined = shapely.union_all([*lines, *areas], grid_size=1e-9)  # Without a grid, skew edges in line may fail.
        filled = [shapely.Polygon(part.exterior) for part in shapely.get_parts(joined)]
        # What is left of a beam that encloses nothing goes.
        shrunk = shapely.union_all(filled).buffer(-2 * SAME_PLACE, join_style="mitre")
        closed = shrunk.buffer(_ON_EDGE / 2, join_style="mitre").buffer(SAME_PLACE - _ON_EDGE / 2, join_style="mitre")
        return closed.simplify(1e-4)


def _storey_problems(building: Building) -> Iterator[Problem]:
    if not building.storeys:
        yield Problem("error", _("The building has no storeys."), key=("storeys",))
    names = Counter(storey.name for storey in building.storeys)
    for number, storey in enumerate(building.storeys):
        if storey.plan not in building.plans:
            text = _("There is no plan named “{name}”.").format(name=storey.plan)
            yield Problem("error", text, key=("storeys", number, "plan"))
        if names.pop(storey.name, 0) > 1:
            text = _("Two storeys are named “{name}”.").format(name=storey.name)
            yield Problem("error", text, key=("storeys", number, "name"))
        if storey.basement and (
            number == len(building.storeys) - 1 or (number and not building.storeys[number - 1].basement)
        ):
            text = _("{name} cannot be a basement: basements are the lowest storeys, and have others on them.")
            yield Problem("error", text.format(name=storey.name), key=("storeys", number, "basement"))
    plans = [building.plans.get(storey.plan, Plan()) for storey in building.storeys]
    if sum(len(plan.columns) + len(plan.walls) + len(plan.beams) for plan in plans) > MAX_MEMBERS:
        yield too_many_members()
    cases = building.cases
    for (name, plan), kind in product(building.plans_in_use().items(), PART_KINDS):
        for key, part in getattr(plan, kind).items():
            for case in {load.case for load in part.loads} - cases.keys():
                yield Problem(
                    "error", _("there is no load case named “{name}”").format(name=case), name, ((kind, key),)
                )


def too_many_members() -> Problem:
    return Problem(
        "error", _("A building may have at most {limit} members.").format(limit=MAX_MEMBERS), key=("storeys",)
    )


def _plan_problems(name: str, plan: Plan) -> Iterator[Problem]:
    if not plan.columns and not plan.walls:
        yield Problem("error", _("The plan has no columns or walls."), name)
    for twice in plan.columns.keys() & plan.walls.keys():
        yield Problem("error", _("The name {name} is used twice.").format(name=twice), name, (("walls", twice),))
    for twice in plan.beams.keys() & (plan.columns.keys() | plan.walls.keys()):
        yield Problem("error", _("The name {name} is used twice.").format(name=twice), name, (("beams", twice),))
    for beam_name, beam in plan.beams.items():
        if Segment(beam.start, beam.end).length > _WIDEST / 5:
            text = _("{name} is over 200 m long. Check the unit: Kesit takes a plan's places in m.")
            yield Problem("note", text.format(name=beam_name), name, (("beams", beam_name),), (beam.start,))


class Survey:
    """Each part is found when it is first asked for. A part whose section is not among `sections` is left out."""

    def __init__(self, building: Building, sections: Mapping[str, Geometry], given: Sequence[Problem] = ()) -> None:
        self.building, self.sections = building, sections
        self._problems = [*_storey_problems(building), *given]
        self._sound = not self._problems
        self._uprights: dict[tuple[str, frozenset[str]], list[Upright]] = {}
        self.basements = sum(storey.basement for storey in building.storeys)

    def _plan(self, storey: int) -> Plan:
        return self.building.plans.get(self.building.storeys[storey].plan, Plan())

    def uprights(self, storey: int) -> list[Upright]:
        name, plan = self.building.storeys[storey].plan, self._plan(storey)
        above = self._plan(self.basements) if self.basements < len(self.building.storeys) else None
        retaining = basement_walls(plan, above) if self.building.storeys[storey].basement else frozenset()
        if (name, retaining) not in self._uprights:
            problems = Problems(name)
            self._uprights[name, retaining] = uprights_of(plan, self.sections, retaining, problems)
            self._problems += [*_plan_problems(name, plan), *problems]
        return self._uprights[name, retaining]

    def _level(self, storey: int, uprights: Sequence[Upright], above: Sequence[Upright]) -> Level:
        storeys, plan = self.building.storeys, self._plan(storey)
        problems = Problems(storeys[storey].plan)
        deck = Deck(plan, self.sections, uprights, above, problems)
        check_beams(deck, problems)
        panels = panels_of(plan, deck, problems)
        self._problems += problems
        for upright in deck.unsupported:
            text = _("In {storey}, {name} stands on no column, wall or beam.")
            text = text.format(storey=storeys[storey + 1].name, name=upright.name)
            place = storeys[storey + 1].plan, (upright.part,), (upright.centre,)
            self._problems.append(Problem("error", text, *place, storey=storey + 1))
        return Level(deck, panels)

    @cached_property
    def levels(self) -> list[Level]:
        """By storey. There are none if a storey, a section or a material is at fault."""
        known: dict[tuple[int, int], Level] = {}
        stacked = [*map(self.uprights, range(len(self.building.storeys))), []] if self._sound else []
        found = []
        for storey, (uprights, above) in enumerate(pairwise(stacked)):
            # A storey that continues its own uprights adds nothing to the deck under it, so the roof may share that.
            key = id(uprights), id(above or (uprights if (id(uprights), id(uprights)) in known else above))
            known[key] = known.get(key) or self._level(storey, uprights, above)
            found.append(known[key])
        return found

    @cached_property
    def enclosed(self) -> bool:
        """Whether there is a basement, and walls close at least three sides of each of its storeys (TBDY 3.3.1.1)."""

        def closed(level: Level) -> bool:
            walls = [upright.footprint for upright in level.deck.uprights if upright.legs]
            edge = level.outline.boundary
            return (
                not edge.is_empty
                and edge.intersection(shapely.union_all(walls).buffer(_ON_EDGE)).length >= _CLOSED * edge.length
            )

        return bool(self.basements) and all(map(closed, self.levels[: self.basements]))

    def _footings_in_the_air(self) -> Iterator[Problem]:
        """Over a floor of the building. One on a floor's edge may stand on the ground behind a basement's wall."""
        for number, (storey, level) in enumerate(zip(self.building.storeys[1:], self.levels, strict=False), 1):
            for upright in (each for each, foot in zip(level.deck.above, level.deck.feet, strict=True) if foot is None):
                if any(lower.outline.contains(upright.reach) for lower in self.levels[:number]):
                    text = _("In {storey}, {name} has its own footing, but there is a floor under it.")
                    text = text.format(storey=storey.name, name=upright.name)
                    yield Problem(
                        "doubt", text, storey.plan, (upright.part,), (upright.centre,), ("founded",), storey=number
                    )

    @cached_property
    def problems(self) -> list[Problem]:
        """The errors first."""
        open_basement = self.levels and self.basements and not self.enclosed
        names = PrintedNames(self.building)
        found = [each.labelled(names) for each in dict.fromkeys([*self._problems, *self._footings_in_the_air()])]
        if self.building.unit_weight < _LIGHTEST:
            text = _("Reinforced concrete weighs 25 kN/m³, and not {weight}.")
            found.append(Problem("doubt", text.format(weight=show(self.building.unit_weight)), key=("unit_weight",)))
        if open_basement:
            text = _("Walls do not close three sides of the basement, so the height counts from the foundation.")
            found.append(Problem("note", text, key=("storeys", 0, "basement")))
        return sorted(found, key=lambda problem: ("error", "doubt", "note").index(problem.severity))
