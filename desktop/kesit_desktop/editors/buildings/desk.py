"""What all parts of the plan editor share: the building and the storey in hand, what is picked, and how to edit."""

from collections.abc import Callable, Iterable
from functools import cached_property

from PySide6.QtCore import QObject, Signal

from kesit.buildings.plans import edits, storey_edits
from kesit.buildings.plans.building import Building, Plan
from kesit.buildings.plans.drawn import DrawnPlan
from kesit.buildings.plans.edits import Part
from kesit.buildings.plans.printed_names import PrintedNames
from kesit.buildings.plans.renames import StoreyMoves
from kesit.buildings.plans.snaps import Snaps
from kesit.buildings.plans.underlay import shown_lines
from kesit.core.errors import InputError
from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.core.references import Item
from kesit.earthquake.cases import earthquakes_of
from kesit.project.building_edits import designs_of, with_building
from kesit.project.project import Project
from kesit_desktop.document import Document
from kesit_desktop.widgets.refusals import Place


class _Derived:
    """What is made from one building and the project's sections, when it is first needed."""

    def __init__(self, project: Project, building: Building, before: "_Derived | None") -> None:
        self.building, self.sections = building, project.sections
        self.snaps: dict[str, Snaps] = {}
        self.drawn: dict[str, DrawnPlan] = {}
        is_same = before and before.building.underlay is building.underlay
        self.underlay: Array = before.underlay if before and is_same else shown_lines(building.underlay)
        if before and before.sections == self.sections:
            self.drawn = {name: each for name, each in before.drawn.items() if each.plan is building.plans.get(name)}

    @cached_property
    def names(self) -> PrintedNames:
        return PrintedNames(self.building)


class Desk(QObject):
    moved = Signal()
    """Another storey is in hand, or something else is picked."""
    started = Signal()
    """Another building is coming to hand."""
    done = Signal()
    """The tool in hand has nothing more to do."""
    said = Signal(str, bool)
    """A remark on what was just done, and whether it was refused."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.document, self.name, self.storey = document, "", 0
        self.picked: tuple[Part, ...] = ()
        self.picked_axis = ""
        self.project = document.project
        """As it was last shown. A hidden tab lags behind the document, and may still be sent a result."""
        self._derived = _Derived(document.project, Building(), None)
        self._is_of_another_project = False
        document.replaced.connect(self._replaced)

    def _replaced(self) -> None:
        self._is_of_another_project = True

    def follow(self, name: str) -> None:
        """After the project has changed. What has gone is no longer picked."""
        project = self.project = self.document.project
        derived = self._derived
        if name != self.name or self._is_of_another_project:
            self.name, self.storey, self.picked, self.picked_axis = name, 0, (), ""
            self._is_of_another_project = False
            self.started.emit()
        building = project.buildings.get(name, Building())
        if building is not derived.building or project.sections != derived.sections:
            self._derived = _Derived(project, building, derived)
        self.storey = max(min(self.storey, len(building.storeys) - 1), 0)
        self.picked = self._present(self.picked)
        self.picked_axis = self.picked_axis if self.picked_axis in building.axes else ""

    def _present(self, parts: Iterable[Part]) -> tuple[Part, ...]:
        plan = self.plan
        return tuple(part for part in dict.fromkeys(parts) if edits.value_of(plan, part))

    @property
    def building(self) -> Building:
        return self._derived.building

    @property
    def names(self) -> PrintedNames:
        return self._derived.names

    @property
    def underlay(self) -> Array:
        return self._derived.underlay

    @property
    def place(self) -> Place:
        return self.document.refusals.place(Item("buildings", self.name))

    @property
    def plan_name(self) -> str:
        return self.building.storeys[self.storey].plan if self.building.storeys else ""

    @property
    def plan(self) -> Plan:
        return storey_edits.plan_of(self.building, self.storey)

    def drawn(self, storey: int) -> DrawnPlan:
        known, name = self._derived.drawn, self.building.storeys[storey].plan if self.building.storeys else ""
        if name not in known:
            known[name] = DrawnPlan(storey_edits.plan_of(self.building, storey), self._derived.sections)
        return known[name]

    @property
    def snaps(self) -> Snaps:
        if self.plan_name not in self._derived.snaps:
            self._derived.snaps[self.plan_name] = Snaps(self.building.axes, self.plan, self.underlay)
        return self._derived.snaps[self.plan_name]

    def pick(self, parts: Iterable[Part] = (), *, axis: str = "", storey: int | None = None) -> None:
        self.storey = self.storey if storey is None else storey
        self.picked, self.picked_axis = self._present(parts), axis
        self.moved.emit()

    def commit(self, building: Building, gesture: object = None, storeys: StoreyMoves | None = None) -> None:
        """Raises InputError to refuse it."""
        before = self.document.project
        project = with_building(before, self.name, building, storeys)
        self.document.edit(project, _("Edit {name}").format(name=self.name), gesture)
        for key, code in earthquakes_of(project, self.name).items():
            if code != earthquakes_of(before, self.name)[key]:
                systems = " / ".join(filter(None, (code.system, code.system_y)))
                text = _("The structural system of {name} is now {system}, to suit the walls.")
                self.said.emit(text.format(name=key, system=systems), False)
        for key, design in designs_of(project, self.name).items():
            if gone := len(designs_of(before, self.name)[key].fixed()) - len(design.fixed()):
                text = _("Members removed with their locked bars: {count}. Undo brings them back.")
                self.said.emit(text.format(count=gone), False)

    def commit_plan(self, plan: Plan, gesture: object = None) -> None:
        if not self.building.storeys:
            raise InputError(_("The building has no storeys."))
        self.commit(storey_edits.with_plan(self.building, self.plan_name, plan), gesture)

    def attempt(self, act: Callable[[], object]) -> bool:
        """What cannot be done is said under the plan."""
        self.said.emit("", False)
        try:
            act()
        except InputError as error:
            self.said.emit(_("Not done: {cause}").format(cause=error.reason), True)
            return False
        return True
