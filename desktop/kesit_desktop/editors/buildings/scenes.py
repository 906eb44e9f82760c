"""What the plan and the solids show: the building, a result's overlay, and the problems."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from kesit.buildings.plans.edits import Part
from kesit.buildings.plans.problems import Problem
from kesit.model.library import survey_of
from kesit_desktop.editors.buildings.desk import Desk
from kesit_desktop.plots.plan_overlay import Layer, Mark, Paint, PlanOverlay, StoreyNote
from kesit_desktop.plots.plan_painter import PlanScene
from kesit_desktop.plots.solid_view import SolidStorey

_AT_LEVEL = 0.05  # m
_NO_LAYER = Layer("")
_Walls = Mapping[str, Sequence[str]]


class Scenes:
    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self.overlay, self.layer = PlanOverlay(), _NO_LAYER
        self.problems: Sequence[Problem] = ()
        self.ringed: dict[int, list[Part]] = {}
        """By storey."""
        self._paints: dict[int, dict[str, Paint]] = {}
        self._walls: list[_Walls] = []
        self._last: tuple[object, PlanScene] = None, PlanScene()

    def storey_at(self, z: float) -> int:
        """The storey whose top is at this level, or next above it."""
        tops = self._desk.building.levels[1:]
        return max(min(int(np.searchsorted(tops, z - _AT_LEVEL)), len(tops) - 1), 0)

    def show_overlay(self, overlay: PlanOverlay, layer: Layer | None) -> None:
        """The overlay is that of the present building, whose survey is therefore at hand."""
        desk = self._desk
        self.overlay, self.layer, self._paints, self._walls = overlay, layer or _NO_LAYER, {}, []
        if overlay.layers or overlay.members:
            survey = survey_of(desk.project, desk.name)
            self._walls = [
                {
                    each.name: [leg.name for leg in each.legs] + [head.name for head in each.heads]
                    for each in survey.uprights(n)
                    if each.legs
                }
                for n in range(len(desk.building.storeys))
            ]
        for z, paint in self.layer.by_level.items():
            plan = desk.drawn(storey := self.storey_at(z)).plan
            self._paints[storey] = dict.fromkeys((*plan.columns, *plan.walls), Paint(paint.colour))
        for member, paint in sorted(self.layer.paints.items(), key=lambda item: item[1].rank):
            if found := desk.names.part(member):
                first, *others = self._names_in(*found)
                own = self._paints.setdefault(found[0], {})
                own.update({first: paint}, **dict.fromkeys(others, paint._replace(text="")))

    def _names_in(self, storey: int, name: str) -> Sequence[str]:
        """A wall's member stands for all of its legs, and for the columns in it."""
        return self._walls[storey].get(name, [name]) if storey < len(self._walls) else [name]

    def parts_of(self, members: Iterable[str]) -> dict[int, list[Part]]:
        """By storey, in the order of the members."""
        found: dict[int, list[Part]] = {}
        for storey, name in filter(None, map(self._desk.names.part, members)):
            known = self._desk.drawn(storey).numbers
            parts = (
                Part(kind, each) for each in self._names_in(storey, name) for kind in ("columns", "walls", "beams")
            )
            found.setdefault(storey, []).extend(part for part in parts if part in known)
        return {storey: parts for storey, parts in found.items() if parts}

    def row_of(self, part: Part) -> int | None:
        """That of the result's first table."""
        desk = self._desk
        walls = self._walls[desk.storey] if desk.storey < len(self._walls) else {}
        name = next((wall for wall, names in walls.items() if part.name in names), part.name)
        member = f"{desk.building.storeys[desk.storey].name}/{name}"
        return None if part.kind == "slabs" else self.overlay.rows.get(member)

    def notes(self) -> dict[int, StoreyNote]:
        return {self.storey_at(note.z): note for note in self.overlay.notes}

    def marks(self) -> list[Mark]:
        return [mark for mark in self.overlay.marks if self.storey_at(mark.z) == self._desk.storey]

    def heading(self) -> str:
        """What the result says of the storey in hand."""
        for z, paint in self.layer.by_level.items():
            if self.storey_at(z) == self._desk.storey:
                return paint.text
        note = self.notes().get(self._desk.storey)
        return note.text if note else ""

    def plan(self) -> PlanScene:
        """The same value while nothing changes, so that the view can keep its picture."""
        desk, storey = self._desk, self._desk.storey
        drawn, below = desk.drawn(storey), desk.drawn(max(storey - 1, 0))
        key = drawn, below, desk.names, storey, self._paints.get(storey), self.layer, self.problems
        if key != self._last[0]:
            problems = [each for each in self.problems if each.plan == desk.plan_name]
            added = ((desk.names.part(each.member), each) for each in self.layer.additions)
            scene = PlanScene(
                drawn=drawn,
                names=desk.names if desk.building.storeys else None,
                storey=storey,
                below=None if below is drawn else below,
                roof=desk.building.roof if storey == len(desk.building.storeys) - 1 else None,
                paints=self._paints.get(storey, {}),
                legend=self.layer.legend,
                additions={part[1]: each for part, each in added if part and part[0] == storey},
                faulty=[Part(*part) for problem in problems if problem.severity != "note" for part in problem.parts],
                faults=[point for problem in problems for point in problem.points],
                underlay=desk.underlay,
            )
            self._last = key, scene
        return self._last[1]

    def solids(self) -> list[SolidStorey]:
        desk, solids = self._desk, []
        for number, storey in enumerate(desk.building.storeys):
            colours = {name: Paint(paint.colour) for name, paint in self._paints.get(number, {}).items()}
            solid = SolidStorey(desk.drawn(number), storey.height, colours, ringed=self.ringed.get(number, ()))
            solids.append(replace(solid, picked=desk.picked) if storey.plan == desk.plan_name else solid)
        return solids
