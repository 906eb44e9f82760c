"""What the next part that is drawn will be like."""

from collections import Counter
from typing import Any

from kesit.buildings.plans.building import PlanBeam, PlanColumn, PlanSlab, PlanWall
from kesit.buildings.plans.typed_sizes import shape_of
from kesit.project.building_edits import usual_materials
from kesit.sections.shapes import Shape
from kesit_desktop.editors.buildings.desk import Desk

_ORIGIN, _UNIT = (0.0, 0.0), (1.0, 0.0)
_TRIANGLE = (_ORIGIN, _UNIT, (0.0, 1.0))


class Templates:
    """Each is like most of its kind in the plan, until the engineer sets it. Balconies have one of their own."""

    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._chosen: dict[str, Any] = {}
        desk.started.connect(lambda: self._chosen.clear())

    def choose(self, key: str, part: Any) -> None:
        self._chosen[key] = part

    def of(self, key: str) -> Any:
        """`key` is a kind of part, or "balconies"."""
        return self._chosen.get(key) or self._usual(key)

    def _usual(self, key: str) -> Any:
        plan = self._desk.plan
        if key in ("columns", "beams"):
            counts = Counter(part.section for part in getattr(plan, key).values())
            section = max(counts, key=counts.__getitem__, default="50x50" if key == "columns" else "30x60")
            if key == "columns":
                return PlanColumn(at=_ORIGIN, section=section)
            return PlanBeam(start=_ORIGIN, end=_UNIT, section=section)
        if key == "walls":
            concrete, steel = usual_materials(self._desk.document.project, self._desk.building)
            first = PlanWall(start=_ORIGIN, end=_UNIT, thickness=250.0, concrete=concrete or "?", steel=steel or "?")
            return next(reversed(list(plan.walls.values())), first).replace(founded=False, loads=())
        slab = next(iter(plan.slabs.values()), PlanSlab(outline=_TRIANGLE, thickness=150.0, dead=2.0, use="home"))
        if key == "balconies":
            return PlanSlab(outline=_TRIANGLE, thickness=slab.thickness, dead=slab.dead, use="balcony")
        return slab.replace(free_edges=False, openings=(), loads=())

    def shape(self, key: str) -> Shape | None:
        """Of the next column or beam."""
        name = self.of(key).section
        if section := self._desk.document.project.sections.get(name):
            return section.shape
        try:
            return shape_of(name)
        except ValueError:
            return None
