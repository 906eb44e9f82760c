"""The new projects that the start page offers. The open one is replaced only once the new one is made."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QApplication, QDialog, QWidget

from kesit.core.errors import FieldPath
from kesit.core.i18n import _
from kesit.core.progress import Progress
from kesit.core.references import Item
from kesit.exchange.force_tables.grids import text_grid
from kesit.exchange.force_tables.imported import Imported
from kesit.exchange.force_tables.importer import merged
from kesit.exchange.force_tables.table import Table, find_table, read_table
from kesit.project import edits
from kesit.project.project import Project
from kesit_desktop.editors.buildings.new_dialog import ExistingBuildingDialog, NewBuildingDialog
from kesit_desktop.editors.columns.import_dialog import ImportDialog
from kesit_desktop.editors.starters import starter_project, with_capacity, with_new_section

Arrive = Callable[[Project, Item, FieldPath], None]
"""It opens a project on one of its items, with the cursor on a field."""


def new_section(arrive: Arrive) -> None:
    project, name = with_new_section(starter_project())
    arrive(with_capacity(project, name), Item("sections", name), ("shape", "b"))


def new_building(parent: QWidget, arrive: Arrive, *, existing: bool) -> QDialog:
    dialog = (ExistingBuildingDialog if existing else NewBuildingDialog)(parent, Project(), "B1")

    def take() -> None:
        project = dialog.project
        item = Item("calculations", next(iter(project.calculations))) if existing else Item("buildings", dialog.name)
        arrive(project, item, ())

    dialog.accepted.connect(take)
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()
    return dialog


def from_table(parent: QWidget, arrive: Arrive, path: Path | None) -> QDialog:
    """From the clipboard, if there is no file."""

    def take(imported: Imported) -> None:
        project, design = merged(Project(), imported)
        item = Item("calculations", (path.stem.strip() if path else "") or _(design.label))
        arrive(edits.put(project, *item, design), item, ())

    text = "" if path else QApplication.clipboard().text()

    def read_pasted(progress: Progress) -> Table:
        return find_table([text_grid(text)], progress)

    dialog = ImportDialog(parent, partial(read_table, path, None) if path else read_pasted, take)
    dialog.open()
    return dialog
