"""The main window, which only composes: menus, tabs and the document."""

from pathlib import Path

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QTabWidget, QVBoxLayout, QWidget

from kesit.core.errors import FieldPath
from kesit.core.i18n import _
from kesit.core.references import Item
from kesit.exchange.dxf.files import is_drawing
from kesit.exchange.models.files import is_model
from kesit.project.file import SUFFIX
from kesit_desktop import appearance, dialogs
from kesit_desktop.document import Document
from kesit_desktop.editors.buildings.buildings_tab import BuildingsTab
from kesit_desktop.editors.columns.columns_tab import ColumnsTab
from kesit_desktop.editors.frames.frames_tab import FramesTab
from kesit_desktop.editors.materials_tab import MaterialsTab
from kesit_desktop.editors.sections.sections_tab import SectionsTab
from kesit_desktop.editors.tab import EditorTab
from kesit_desktop.files import Files, load_example
from kesit_desktop.help import ExampleStrip
from kesit_desktop.menus import Menus, WindowActions
from kesit_desktop.model_dialog import OriginDialog, OriginStrip
from kesit_desktop.preferences import Preferences
from kesit_desktop.refusal_bar import RefusalBar
from kesit_desktop.widgets.table_view import finish_typing
from kesit_desktop.workers import Worker
from kesit_resources import example_files

_TABS: tuple[type[EditorTab], ...] = (MaterialsTab, SectionsTab, ColumnsTab, FramesTab, BuildingsTab)
_USUAL_SIZE = QSize(1500, 900)
_MESSAGE_MS = 15_000


def _dropped_file(event: QDropEvent) -> Path | None:
    """One project, model or drawing."""
    paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
    return (
        paths[0]
        if len(paths) == 1 and (paths[0].suffix.lower() == SUFFIX or is_model(paths[0]) or is_drawing(paths[0]))
        else None
    )


class MainWindow(QMainWindow):
    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.preferences = preferences
        self._apply_preferences()
        self.document = Document(load_example(example_files()[0]), self)
        self.files = Files(self, self.document, preferences)
        self.files.reported.connect(lambda text: self.statusBar().showMessage(text, _MESSAGE_MS))
        self.document.changed.connect(self._show_title)
        self.document.replaced.connect(self._show_first_used_tab)
        self.document.history.cleanChanged.connect(self._show_title)
        self.setAcceptDrops(True)
        self._build()
        self.tabs.setCurrentIndex(_TABS.index(SectionsTab))
        if not self.restoreGeometry(preferences.geometry):
            room = self.screen().availableSize()
            self.resize(_USUAL_SIZE.boundedTo(room * 0.92))
            if room.boundedTo(_USUAL_SIZE) != _USUAL_SIZE:
                self.setWindowState(Qt.WindowState.WindowMaximized)

    def _apply_preferences(self) -> None:
        appearance.apply_language(self.preferences.language)
        appearance.apply_theme(self.preferences.theme)

    def _build(self) -> None:
        actions = WindowActions(import_table=self.import_table, export=self.export, rebuild=self.rebuild)
        self.menus = Menus(self, self.document, self.files, self.preferences, actions)
        self.tabs = QTabWidget()
        self.tabs.setDocumentMode(True)
        self.editors: list[EditorTab] = [kind(self.document) for kind in _TABS]
        for editor in self.editors:
            self.tabs.addTab(editor, _(editor.title))
            editor.wanted_elsewhere.connect(self.go_to)
            editor.input_wanted.connect(self.go_to_input)
        self.examples, body = ExampleStrip(self.files.open_example), QWidget()
        self.files.own_work_opened.connect(self.examples.hide)
        layout = QVBoxLayout(body)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.examples)
        self.origin_strip = OriginStrip(self.document, self.review_origin)
        layout.addWidget(self.origin_strip)
        self.origin_strip.follow()
        layout.addWidget(self.tabs, 1)
        self.setCentralWidget(body)
        self.refusal_bar = RefusalBar(self.document.refusals, self.show_refusal)
        self.statusBar().addPermanentWidget(self.refusal_bar)
        self._show_title()

    def rebuild(self) -> None:
        """Show the same place in the project again, in another language or theme."""
        index, selections = self.tabs.currentIndex(), [editor.selection for editor in self.editors]
        for editor in self.editors:
            editor.retire()
        self.menus.retire()
        self.statusBar().removeWidget(self.refusal_bar)
        self.refusal_bar.deleteLater()
        greeting = self.examples.isVisible()
        self._apply_preferences()
        self._build()
        self.examples.setVisible(greeting)
        for editor, selection in zip(self.editors, selections, strict=True):
            editor.selection = selection
        self.tabs.setCurrentIndex(index)

    def go_to(self, item: Item) -> None:
        """In the tab that is on top, if that lists it too."""
        editors = self.editors[self.tabs.currentIndex()], *self.editors
        editor = next(editor for editor in editors if item in [entry.item for entry in editor.entries()])
        editor.selection = item
        self.tabs.setCurrentWidget(editor)
        editor.refresh()

    def review_origin(self, name: str) -> None:
        self.origin_dialog = OriginDialog(self, self.document, name)
        self.origin_dialog.open()

    def go_to_input(self, item: Item, field: FieldPath) -> None:
        if field == ("origin",):
            self.review_origin(item.name)
            return
        self.go_to(item)
        self.editors[self.tabs.currentIndex()].reveal_input(item, field)

    def import_table(self) -> None:
        tab = next(editor for editor in self.editors if isinstance(editor, ColumnsTab))
        self.tabs.setCurrentWidget(tab)
        tab.import_file()

    def export(self) -> None:
        if not self.document.refusals.entries:
            self.files.export()
            return
        self.show_refusal()
        text = _("A marked field has an invalid value. Correct or discard it before you export.")
        dialogs.warn(self, f"{text}\n\n{self.document.refusals.listing()}")

    def show_refusal(self) -> None:
        """Go to the first refused entry."""
        finish_typing(self)
        spot = next(iter(self.document.refusals.entries), None)
        if spot is not None and spot.item is not None:
            self.go_to(spot.item)
            self.editors[self.tabs.currentIndex()].reveal(spot)

    def _show_first_used_tab(self) -> None:
        used = [editor for editor in self.editors if editor.has_calculations()]
        if used:
            self.tabs.setCurrentWidget(used[-1])

    def _show_title(self) -> None:
        document = self.document
        name = document.path.name if document.path else document.project.title or _("Untitled")
        self.setWindowTitle(f"{name.replace('[*]', '')}[*] — Kesit")
        self.setWindowModified(document.modified)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_file(event):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if path := _dropped_file(event):
            event.acceptProposedAction()
            # Later, since the program that it came from waits until the drop is over.
            QTimer.singleShot(0, self, lambda: self.files.open(path))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_discard():
            event.ignore()
            return
        self.preferences.geometry = self.saveGeometry()
        for worker in self.findChildren(Worker):
            worker.close()
        self.files.autosave.close()
        event.accept()
