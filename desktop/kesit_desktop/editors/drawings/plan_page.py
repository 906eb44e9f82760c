"""The preview of a plan from a drawing."""

from collections.abc import Callable, Sequence

import numpy as np
from PySide6.QtWidgets import QLabel, QPushButton

from kesit.buildings.plans import flat, storey_edits
from kesit.buildings.plans.building import Place
from kesit.buildings.plans.drawn import DrawnPlan
from kesit.buildings.plans.edits import Part
from kesit.buildings.plans.printed_names import PrintedNames
from kesit.buildings.plans.problems import Problem
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.references import Item
from kesit.exchange.dxf.drawing import Box, Drawing, lines_of
from kesit.exchange.dxf.files import METRES
from kesit.exchange.dxf.layers import PLAN_ROLES, named_role
from kesit.exchange.dxf.placing import PlacedPlan, Target, placed_plan
from kesit.exchange.dxf.plan import PlanChoices, plan_roles
from kesit.exchange.dxf.units import plan_units
from kesit.model.library import building_problems
from kesit.project.project import Project
from kesit_desktop.editors.drawings.page import LayerTable, PreviewPage
from kesit_desktop.editors.starters import numbered_name, with_materials
from kesit_desktop.plots.plan_painter import PlanScene
from kesit_desktop.plots.plan_view import PlanView, Pointer, Sketch
from kesit_desktop.widgets.context import InputContext
from kesit_desktop.widgets.fields import ChoiceField
from kesit_desktop.widgets.form import Form
from kesit_desktop.widgets.styled import scrolling

_RINGS = 500


def _targets(project: Project, building: str) -> dict[Target, str]:
    """A new building, and each plan and each storey of the one in hand."""
    found = {Target(numbered_name(project, "buildings", "B")): _("New building")}
    if own := project.buildings.get(building):
        for number in range(len(own.storeys)):
            for storeys in (storey_edits.sharing(own, number), [number]):
                text = _("{building}, storeys {storeys}") if storeys[1:] else _("{building}, storey {storeys}")
                named = storey_edits.storeys_text(own, storeys)
                found.setdefault(Target(building, tuple(storeys)), text.format(building=building, storeys=named))
    return found


class _WindowTool:
    """A drag chooses a part of the drawing."""

    def __init__(self, choose: Callable[[Place, Place], None]) -> None:
        self._choose = choose

    def click(self, pointer: Pointer) -> None:
        pass

    double_click = click

    def drag(self, start: Pointer, end: Pointer) -> None:
        self._choose(start.at, end.at)

    def sketch(self, pointer: Pointer, pressed: Pointer | None) -> Sketch:
        return Sketch([np.array(flat.rectangle(pressed.at, pointer.at))]) if pressed else Sketch()


class PlanPage(PreviewPage):
    def __init__(self, project: Project, drawing: Drawing, building: str) -> None:
        view, roles = PlanView(), {layer: named_role(drawing, layer) for layer in drawing.layers}
        super().__init__(plan_units(drawing), LayerTable(drawing, PLAN_ROLES, roles), view)
        self.view, self._drawing, self._project = view, drawing, with_materials(project)[0]
        self._choices, self._is_guessed = PlanChoices(), False
        self._window: Box | None = None
        self._placed: tuple[Place, float] | None = None
        """Of what is in view: its origin in the drawing, and the drawing's unit in m."""
        self._context = InputContext(lambda _kind: [], self)
        self.form, self.target = Form(self._context, self._take), ChoiceField(lambda: _targets(project, building))
        self.target.show_value(next(iter(_targets(project, building))))
        self.choosers.addRow(_("Import into"), self.target)
        self.whole = QPushButton(_("Whole drawing"), autoDefault=False)
        self.whole.setEnabled(False)
        self.side.addWidget(QLabel(_("If the drawing holds several plans, drag a window around one."), wordWrap=True))
        self.side.addWidget(self.whole)
        area = scrolling(self.form)
        area.setFixedWidth(320)
        self.sides.addWidget(area)
        view.tool = _WindowTool(self._choose_window)
        self.target.edited.connect(self._show_form)
        self.target.edited.connect(self.refresh)
        self.whole.clicked.connect(lambda: self._set_window(None))
        self._context.errors_changed.connect(self.changed)
        self._show_form()

    @property
    def is_ready(self) -> bool:
        return super().is_ready and not self._context.has_errors

    def _show_form(self) -> None:
        self.form.show_value(self._choices, hidden=("storeys", "height") if self.target.value().storeys else ())

    def _take(self, choices: PlanChoices, _gesture: object) -> None:
        self._choices = choices
        self.refresh()

    def _choose_window(self, corner: Place, opposite: Place) -> None:
        if self._placed:
            origin, metres = self._placed
            (left, bottom), (right, top) = (np.sort([corner, opposite], axis=0) + origin) / metres
            self._set_window((left, bottom, right, top))

    def _set_window(self, window: Box | None) -> None:
        self._window, self._placed = window, None
        self.whole.setEnabled(window is not None)
        self.refresh()

    def start_again(self) -> None:
        metres, self._placed, self._is_guessed = METRES[self.shown_unit], None, False
        self.run(lambda: plan_roles(self._drawing, metres), self._guessed)

    def _guessed(self, roles: dict[str, str]) -> None:
        self._is_guessed = True
        self.layers.guess(roles)
        self.refresh()

    def refresh(self) -> None:
        if not self._is_guessed:
            self.start_again()
            return
        target, unit, roles = self.target.value(), self.shown_unit, self.layers.roles
        choices, window = self._choices, self._window

        def work() -> tuple[PlacedPlan, Sequence[Problem]]:
            placed = placed_plan(self._project, target, self._drawing, unit, roles, choices, window)
            return placed, building_problems(placed.project, target.building) if placed.has_members else []

        self.run(work, lambda found: self._show(target, *found))

    def failed(self, error: Exception) -> None:
        """The drawing itself stays in view, so that a window can be chosen in it."""
        super().failed(error)
        metres, lines = METRES[self.shown_unit], lines_of(self._drawing.figures)
        self.view.show_scene(PlanScene(underlay=lines * metres), {}, other=True)
        self._placed = (0.0, 0.0), metres

    def _show(self, target: Target, placed: PlacedPlan, problems: Sequence[Problem]) -> None:
        building, storey = placed.project.buildings[target.building], next(iter(target.storeys), 0)
        own = [each for each in problems if each.plan == building.storeys[storey].plan]
        sections, before = placed.project.sections, self._project.buildings.get(target.building)
        scene = PlanScene(
            drawn=DrawnPlan(storey_edits.plan_of(building, storey), sections),
            names=PrintedNames(building),
            storey=storey,
            below=DrawnPlan(storey_edits.plan_of(before, max(storey - 1, 0)), self._project.sections)
            if before
            else None,
            faulty=[Part(*part) for each in own if each.severity != "note" for part in each.parts],
            faults=[*(point for each in own for point in each.points), *placed.unused][:_RINGS],
            underlay=placed.lines,
        )
        now = placed.origin, METRES[self.shown_unit]
        self.view.show_scene(scene, building.axes, other=now != self._placed)
        self._placed, summary = now, placed.summary()
        if any(placed.origin):
            text = _("The origin is at X = {x}, Y = {y} m of the drawing.")
            summary += " " + text.format(x=show(placed.origin[0], 3), y=show(placed.origin[1], 3))
        texts = [each.with_plan() if before else each.shown for each in problems]
        self.report((placed.project, Item("buildings", target.building)), summary, placed.notes, texts)
