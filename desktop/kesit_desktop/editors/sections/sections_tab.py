"""The Sections tab: each section with its calculations."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from PySide6.QtWidgets import QTabWidget, QWidget

from kesit.calculations.base import Calculation
from kesit.core.errors import InputError, KesitError
from kesit.core.i18n import N_, _
from kesit.core.references import Item
from kesit.model.library import build_section, section_warnings
from kesit.project.edits import free_name
from kesit.project.outcomes import Outcome
from kesit.project.places import worded
from kesit.sections.editing import with_bar_moved, with_vertex_moved
from kesit.sections.names import name_for_size
from kesit.sections.section import Section
from kesit.sections.shapes import SHAPE_LABELS
from kesit_desktop.editors.calculation_inputs import CalculationInputs
from kesit_desktop.editors.drawings.dialog import ask_for_drawing
from kesit_desktop.editors.kind import Kind
from kesit_desktop.editors.result_board import Exhibit
from kesit_desktop.editors.result_pane import ResultPane
from kesit_desktop.editors.sections.confinement_page import ConfinementPage
from kesit_desktop.editors.sections.kinds import KINDS
from kesit_desktop.editors.sections.section_editor import SectionEditor
from kesit_desktop.editors.starters import with_capacity, with_new_section
from kesit_desktop.editors.tab import EditorTab
from kesit_desktop.plots.section_view import Drag, SectionView
from kesit_desktop.widgets.item_list import ListEntry
from kesit_desktop.widgets.refusals import Spot
from kesit_desktop.widgets.styled import scrolling


class SectionsTab(EditorTab):
    title = N_("Sections")

    def build(self) -> tuple[QWidget, QWidget]:
        self._section = self._calculation = ""
        self.add_command(_("Section"), self.add_section)
        self.add_command(_("Section from a DXF drawing") + "…", self.import_section)
        self.items.add_menu.addSeparator()
        for kind in KINDS:
            self.add_command(_(kind.model.label), partial(self.add_calculation, kind))
        self.editor = SectionEditor(self.context, self._commit_section)
        self.form = CalculationInputs(self.context, self._commit_calculation, KINDS)
        self.editor.misnamed.button.clicked.connect(self._rename_for_size)
        self.inputs = QTabWidget()
        self.inputs.addTab(scrolling(self.editor), _("Section"))
        self.inputs.addTab(scrolling(self.form), "")
        self.drawing, self.confinement = SectionView(), ConfinementPage()
        self.drawing.bar_moved.connect(partial(self._dragged, with_bar_moved))
        self.drawing.vertex_moved.connect(partial(self._dragged, with_vertex_moved))
        self.results = ResultPane(self.drawing)
        self.results.input_wanted.connect(self.want_input)
        self.results.pages.insertTab(1, self.confinement, _("Confinement"))
        self.results.shown.connect(self._show_outcome)
        return self.inputs, self.results

    def entries(self) -> list[ListEntry]:
        labels = {name: _(SHAPE_LABELS[type(section.shape)]) for name, section in self.project.sections.items()}
        return self.owner_entries("sections", labels, KINDS)

    def add_section(self) -> None:
        project, name = with_new_section(self.project)
        self.add(with_capacity(project, name), Item("sections", name))

    def import_section(self) -> None:
        ask_for_drawing(self, self.document.path, self.project, self.add, "section")

    def add_calculation(self, kind: Kind) -> None:
        if self._section not in self.project.sections:
            self.add_section()
        self.add_value("calculations", f"{self._section[:480]} {kind.suffix}", kind.start(self.project, self._section))

    def show_item(self, item: Item | None, other: bool) -> None:
        project, before = self.project, self._section
        self._section, self._calculation = self.owner_and_calculation(item, self._calculation, KINDS)
        section, calculation = project.sections.get(self._section), project.calculations.get(self._calculation)
        if other:
            self.inputs.setCurrentIndex(int(item is not None and item.collection == "calculations"))
        if before != self._section:
            self.drawing.reset_view()
        self.editor.attach(self.place_of("sections", self._section))
        self.editor.show_value(section)
        fitting = name_for_size(self._section, section.shape) if section else self._section
        text = _("The name states another size. Rename the section to “{name}”?").format(name=fitting)
        self.editor.misnamed.say(text if fitting != self._section else "")
        place = self.place_of("calculations", self._calculation)
        self.form.show_value(calculation, place, hidden=() if section is None else ("section",))
        self.inputs.setTabVisible(1, calculation is not None)
        self.inputs.setTabText(1, _(calculation.label) if calculation else "")
        self.drawing.show_section(section)
        self.confinement.follow(project, self._section)
        if reason := self.blocked("calculations", self._calculation) or self.blocked("sections", self._section):
            self.results.hold(reason)
        elif calculation is not None:
            self.results.follow(project, self._calculation, self.form.kinds[type(calculation)].presenter)
        else:
            self._show_bare_section(section)

    def _rename_for_size(self) -> None:
        name = name_for_size(self._section, self.project.sections[self._section].shape)
        self.rename_to(Item("sections", self._section), free_name(self.project, "sections", name))

    def turn_to(self, spot: Spot) -> None:
        self.editor.turn_to(spot)

    def _show_bare_section(self, section: Section | None) -> None:
        if section is None:
            self.results.clear(_("Use Add to make a section."))
            return
        self.results.clear("")
        warnings = section_warnings(self.project, self._section)
        try:
            build_section(self.project, self._section)
            self.results.banner.say("neutral", _("The section has no calculation."), warnings)
        except InputError as error:
            self.results.banner.say("fails", worded(self.project, error), warnings)
            self._mark(error)

    def _show_outcome(self, outcome: Outcome | None, exhibit: Exhibit | None) -> None:
        self.drawing.show_overlay(exhibit.overlay if exhibit else None)
        if outcome and outcome.error:
            self._mark(outcome.error)

    def _mark(self, error: KesitError) -> None:
        if isinstance(error, InputError) and len(error.field) > 2:
            if error.field[0] == "sections":
                self.editor.show_problem(error.field[2:], error.reason)
            elif error.field[0] == "calculations":
                self.form.show_problem(error.field[2:], error.reason)

    def _commit_calculation(self, calculation: Calculation, gesture: object) -> None:
        self.put(Item("calculations", self._calculation), calculation, gesture)

    def _commit_section(self, section: Section, gesture: object) -> None:
        self.put(Item("sections", self._section), section, gesture)

    def _dragged(
        self, move: Callable[[Section, int, float, float], Section], index: int, x: float, y: float, drag: Drag
    ) -> None:
        with suppress(InputError):  # A size of zero on the way: the section stays where it last could be.
            section = move(drag.section, index, x, y)
            self._commit_section(section.replace(provisional=False) if move is with_bar_moved else section, drag)
