"""The Members tab: designs of many columns, and the calculators of one column, beam, joint or wall."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QApplication, QWidget

from kesit.calculations.base import Calculation
from kesit.core.errors import InputError
from kesit.core.i18n import N_, _
from kesit.core.progress import Progress
from kesit.core.references import Item, references
from kesit.exchange.force_tables.grids import SUFFIXES, text_grid
from kesit.exchange.force_tables.imported import Imported
from kesit.exchange.force_tables.importer import merged
from kesit.exchange.force_tables.table import Table, find_table, read_table
from kesit.project.outcomes import Outcome
from kesit_desktop import dialogs
from kesit_desktop.editors.calculation_inputs import CalculationInputs
from kesit_desktop.editors.columns import kinds as columns
from kesit_desktop.editors.columns import working_stress_kinds as working_stress
from kesit_desktop.editors.columns.import_dialog import ImportDialog
from kesit_desktop.editors.kind import Kind
from kesit_desktop.editors.presenter import DrawnSection
from kesit_desktop.editors.result_board import Exhibit
from kesit_desktop.editors.result_pane import ResultPane
from kesit_desktop.editors.starters import with_new_section
from kesit_desktop.editors.tab import EditorTab
from kesit_desktop.plots.section_view import SectionView
from kesit_desktop.widgets.item_list import ListEntry
from kesit_desktop.widgets.styled import scrolling

KINDS = (*columns.KINDS, *working_stress.KINDS)


class ColumnsTab(EditorTab):
    """A presenter's overlay is a DrawnSection here, or None for no drawing."""

    title = N_("Members")
    input_width = 370

    def build(self) -> tuple[QWidget, QWidget]:
        self.add_command(_("Import a table of forces…"), self.import_file)
        self.add_command(_("Paste a table of forces"), self.import_clipboard)
        self.items.add_menu.addSeparator()
        for kind in KINDS:
            self.add_command(_(kind.model.label), partial(self.add_calculation, kind))
        self.form = CalculationInputs(self.context, self._commit, KINDS)
        self.drawing = SectionView(editable=False)
        self.results = ResultPane(self.drawing)
        self.results.input_wanted.connect(self.want_input)
        self.results.shown.connect(self._show_outcome)
        self.results.commanded.connect(lambda calculation: self._commit(calculation, None))
        self.results.board.setSizes([5800, 4200])
        return scrolling(self.form), self.results

    def entries(self) -> list[ListEntry]:
        return self.owner_entries("sections", {}, KINDS)

    def add_calculation(self, kind: Kind) -> None:
        project = self.project
        section = next((name for name, each in project.sections.items() if each.bars), None)
        if section is None:
            project, section = with_new_section(project)
        calculation = kind.start(project, section)
        if Item("sections", section) not in references(calculation):
            project = project.replace(sections=self.project.sections)
        self.add_value("calculations", _(kind.model.label), calculation, project)

    def import_file(self, path: Path | None = None) -> None:
        folder = self.document.path.parent if self.document.path else Path.home()
        kinds = f"{_('Tables')} ({' '.join('*' + suffix for suffix in SUFFIXES)})"
        if path := path or dialogs.file_to_open(self, _("Import a table of forces…"), folder, kinds):
            self._import(path.stem, partial(read_table, path, None))

    def import_clipboard(self) -> None:
        text = QApplication.clipboard().text()
        self._import("", lambda progress: find_table([text_grid(text)], progress))

    def _import(self, name: str, read: Callable[[Progress], Table]) -> None:
        def take(imported: Imported) -> None:
            project, design = merged(self.project, imported)
            self.add_value("calculations", name.strip() or _(design.label), design, project)

        self.importing = ImportDialog(self, read, take)
        self.importing.open()

    def show_item(self, item: Item | None, other: bool) -> None:
        calculation = self.project.calculations[item.name] if item else None
        if other:
            self.drawing.show_section(None)
        self.form.show_value(calculation, self.document.refusals.place(item))
        if item is None or calculation is None:
            self.results.clear(_("Use Add to import a table of columns, or to start another calculation."))
        elif reason := self.blocked(*item):
            self.results.hold(reason)
        else:
            self.results.follow(self.project, item.name, self.form.kinds[type(calculation)].presenter)

    def _commit(self, calculation: Calculation, gesture: object) -> None:
        if self.selection:
            self.put(self.selection, calculation, gesture)

    def _show_outcome(self, outcome: Outcome | None, exhibit: Exhibit | None) -> None:
        if outcome is None:
            return
        drawn: DrawnSection | None = exhibit.overlay if exhibit else None
        self.drawing.setVisible(drawn is not None)
        self.drawing.show_section(drawn.section if drawn else None)
        self.drawing.show_overlay(drawn.state if drawn else None)
        if isinstance(error := outcome.error, InputError) and error.field[:1] == ("calculations",):
            self.form.show_problem(error.field[2:], error.reason)
