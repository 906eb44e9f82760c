"""The main window: the menus over the start page or the workspace. It loads nothing of the engine until it must."""

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QTabWidget

from kesit.core.i18n import _
from kesit_desktop import appearance
from kesit_desktop.menus import Menus, WindowActions
from kesit_desktop.preferences import Preferences
from kesit_desktop.start.page import StartPage
from kesit_desktop.start.preloading import Preloader
from kesit_desktop.workers import Worker

if TYPE_CHECKING:
    from kesit.core.references import Item
    from kesit_desktop.document import Document
    from kesit_desktop.editors.tab import EditorTab
    from kesit_desktop.files import Files
    from kesit_desktop.workspace import Workspace

_USUAL_SIZE = QSize(1500, 900)


def _dropped_file(event: QDropEvent) -> Path | None:
    """One project, model, drawing or table."""
    from kesit_desktop.files import can_open

    paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
    return paths[0] if len(paths) == 1 and can_open(paths[0]) else None


class MainWindow(QMainWindow):
    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.preferences = preferences
        self._apply_preferences()
        self.preloader, self._pages = Preloader(self), QStackedWidget()
        self._has_project = False
        self.setCentralWidget(self._pages)
        self.setAcceptDrops(True)
        self._build()
        self.show_start()
        if not self.restoreGeometry(preferences.geometry):
            room = self.screen().availableSize()
            self.resize(_USUAL_SIZE.boundedTo(room * 0.92))
            if room.boundedTo(_USUAL_SIZE) != _USUAL_SIZE:
                self.setWindowState(Qt.WindowState.WindowMaximized)

    @cached_property
    def workspace(self) -> "Workspace":
        with self.preloader.finishing():
            from kesit_desktop.workspace import Workspace

        workspace = Workspace(self, self.preferences)
        self._pages.addWidget(workspace)
        workspace.document.replaced.connect(self._project_opened)
        workspace.document.changed.connect(self._show_title)
        workspace.document.history.cleanChanged.connect(self._show_title)
        self.menus.follow(workspace.document.history)
        return workspace

    @property
    def _is_loaded(self) -> bool:
        return "workspace" in vars(self)

    @property
    def document(self) -> "Document":
        return self.workspace.document

    @property
    def files(self) -> "Files":
        return self.workspace.files

    @property
    def tabs(self) -> QTabWidget:
        return self.workspace.tabs

    @property
    def editors(self) -> list["EditorTab"]:
        return self.workspace.editors

    def go_to(self, item: "Item") -> None:
        self.workspace.go_to(item)

    def export(self) -> None:
        self.workspace.export()

    def _apply_preferences(self) -> None:
        appearance.apply_language(self.preferences.language)
        appearance.apply_theme(self.preferences.theme)

    def _build(self) -> None:
        actions = WindowActions(
            workspace=lambda: self.workspace,
            show_start=self.show_start,
            show_project=self.show_project,
            rebuild=self.rebuild,
        )
        self.menus = Menus(self, self.preferences, actions)
        self.menus.allow_project_actions(self._has_project)
        self.start_page = page = StartPage(self.preferences)
        page.begun.connect(lambda key: self.workspace.begin(key))
        page.file_chosen.connect(lambda path: self.files.open(path))
        page.example_chosen.connect(lambda path: self.files.open_example(path))
        page.left.connect(self.show_project)
        page.language_chosen.connect(lambda language: self.menus.languages[language].trigger())
        self._pages.addWidget(page)
        self._show_title()

    def rebuild(self) -> None:
        """Show the same place again, in another language or theme."""
        old_page, at_start = self.start_page, self._pages.currentWidget() is self.start_page
        self._apply_preferences()
        self._build()
        if self._is_loaded:
            self.workspace.rebuild()
            self.menus.follow(self.document.history)
        if at_start:
            self.show_start()
        old_page.retire()

    def resume(self, file: Path | None) -> None:
        """At start-up: open `file`, and offer the work that a crash left."""
        if file or any(self.preferences.recovery_folder.glob("*")):
            self.files.resume(file)

    def show_start(self) -> None:
        """The project stays open behind it."""
        self.start_page.refresh(self._project_name() if self._has_project else None)
        self._pages.setCurrentWidget(self.start_page)
        self.statusBar().hide()
        self.start_page.setFocus(Qt.FocusReason.OtherFocusReason)

    def show_project(self) -> None:
        if self._has_project:
            self.statusBar().show()
            self._pages.setCurrentWidget(self.workspace)

    def _project_opened(self) -> None:
        self._has_project = True
        self.menus.allow_project_actions(True)
        self.show_project()

    def _project_name(self) -> str:
        document = self.document
        return document.path.name if document.path else document.project.title or _("Untitled")

    def _show_title(self) -> None:
        if self._has_project:
            self.setWindowTitle(f"{self._project_name().replace('[*]', '')}[*] — Kesit")
            self.setWindowModified(self.document.modified)
        else:
            self.setWindowTitle("Kesit")

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        with self.preloader.finishing():
            if _dropped_file(event):
                event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if path := _dropped_file(event):
            event.acceptProposedAction()
            # Later, since the program that it came from waits until the drop is over.
            QTimer.singleShot(0, self, lambda: self.files.open(path))

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._is_loaded and not self.files.may_discard():
            event.ignore()
            return
        self.preferences.geometry = self.saveGeometry()
        for worker in self.findChildren(Worker):
            worker.close()
        if self._is_loaded:
            self.files.autosave.close()
        event.accept()
