"""The menus, and the toolbar that shares their row."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QAction, QActionGroup, QKeySequence, QUndoStack
from PySide6.QtWidgets import QHBoxLayout, QMainWindow, QMenu, QMenuBar, QToolBar, QWidget

from kesit.core.i18n import _
from kesit.core.version import VERSION
from kesit_desktop import dialogs
from kesit_desktop.appearance import LANGUAGE_NAMES, THEMES, tokens
from kesit_desktop.appearance.icons import icon
from kesit_desktop.help import Guide
from kesit_desktop.preferences import Preferences
from kesit_desktop.start.choices import CHOICES
from kesit_desktop.widgets.styled import shaded, with_role
from kesit_resources import example_titles

if TYPE_CHECKING:
    from kesit_desktop.workspace import Workspace


@dataclass(frozen=True)
class WindowActions:
    """What the menus ask of the window itself."""

    workspace: Callable[[], "Workspace"]
    show_start: Callable[[], None]
    show_project: Callable[[], None]
    rebuild: Callable[[], None]


class Menus:
    def __init__(self, window: QMainWindow, preferences: Preferences, actions: WindowActions) -> None:
        self._window, self._preferences, self._actions = window, preferences, actions
        self._of_project: list[QAction] = []
        self._has_project = False
        self._bar = QMenuBar(nativeMenuBar=False)
        self._add_file_menu()
        self._add_edit_menu()
        self._add_view_menu()
        self._add_help_menu()
        row = shaded(QWidget())
        layout = QHBoxLayout(row)
        layout.setContentsMargins(tokens.TIGHT, 0, tokens.TIGHT, 0)
        layout.addWidget(self._bar, 1, Qt.AlignmentFlag.AlignVCenter)
        self._tools = self._toolbar()
        layout.addWidget(self._tools)
        window.setMenuWidget(row)

    def follow(self, history: QUndoStack) -> None:
        self.undo.setEnabled(history.canUndo())
        self.redo.setEnabled(history.canRedo())
        history.canUndoChanged.connect(self.undo.setEnabled)
        history.canRedoChanged.connect(self.redo.setEnabled)

    def allow_project_actions(self, has_project: bool) -> None:
        self._has_project = has_project
        for action in self._of_project:
            action.setEnabled(has_project)
        with_role(self._tools.widgetForAction(self.report), "primary" if has_project else None)

    def _toolbar(self) -> QToolBar:
        """In the order of the work, which ends with the report."""
        bar = QToolBar(_("Toolbar"))
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        bar.setIconSize(QSize(tokens.ICON_SIZE, tokens.ICON_SIZE))
        for group in (
            {self.start: "house", self.open: "folder-open", self.save: "save"},
            {self.undo: "undo-2", self.redo: "redo-2"},
            {self.guide: "book-open"},
            {self.export: "sheet", self.report: "printer"},
        ):
            if bar.actions():
                bar.addSeparator()
            for action, name in group.items():
                action.setIcon(icon(name, tokens.theme().on_accent if action is self.report else None))
                action.setIconText(action.text())
                action.setToolTip(f"{action.text()} ({action.shortcut().toString()})")
                action.setIconVisibleInMenu(False)
                bar.addAction(action)
        return bar

    def _add(self, menu: QMenu, text: str, act: Callable[[], object], keys: str = "") -> QAction:
        def run() -> None:
            if self._has_project:
                self._actions.workspace().finish_typing()
            act()

        action = menu.addAction(text)
        action.setShortcuts(QKeySequence.listFromString(keys) if keys else [])
        action.triggered.connect(run)
        return action

    def _add_loading(self, menu: QMenu, text: str, act: Callable[["Workspace"], object], keys: str = "") -> QAction:
        """It needs the engine, but no open project."""
        return self._add(menu, text, lambda: act(self._actions.workspace()), keys)

    def _add_for_project(self, menu: QMenu, text: str, act: Callable[["Workspace"], object], keys: str = "") -> QAction:
        """It never acts on a project that is hidden behind the start page."""

        def run(workspace: "Workspace") -> None:
            self._actions.show_project()
            act(workspace)

        self._of_project.append(self._add_loading(menu, text, run, keys))
        return self._of_project[-1]

    def _add_file_menu(self) -> None:
        menu = self._bar.addMenu(_("&File"))
        self.start = self._add(menu, _("Start page"), self._actions.show_start, "Alt+Home")
        new = menu.addMenu(_("New"))
        self.new = self._add_loading(new, _("Empty project"), lambda work: work.files.new(), "Ctrl+N")
        for key in ("section", "building", "assessment"):
            self._add(new, _(CHOICES[key].title), partial(self._begin, key))
        self.open = self._add_loading(menu, _("Open…"), lambda work: work.files.open(), "Ctrl+O")
        self.recent = menu.addMenu(_("Recent files"))
        self.recent.aboutToShow.connect(self._list_recent_files)
        self.examples = menu.addMenu(_("Examples"))
        self.examples.aboutToShow.connect(self._list_examples)
        menu.addSeparator()
        add = partial(self._add_for_project, menu)
        self.save = add(_("Save"), lambda work: work.files.save(), "Ctrl+S")
        self.save_as = add(_("Save as…"), lambda work: work.files.save_as(), "Ctrl+Shift+S")
        menu.addSeparator()
        self.import_table = add(_("Import column forces…"), lambda work: work.import_table(), "Ctrl+I")
        menu.addSeparator()
        self.report = add(_("Report…"), lambda work: work.report(), "Ctrl+P")
        self.export = add(_("Export to Excel…"), lambda work: work.export(), "Ctrl+E")
        self.export_drawings = add(_("Export drawings to DXF…"), lambda work: work.export_drawings())
        menu.addSeparator()
        self._add(menu, _("Quit"), self._window.close, "Ctrl+Q")

    def _begin(self, key: str) -> None:
        self._actions.workspace().begin(key)

    def _add_edit_menu(self) -> None:
        add = partial(self._add_for_project, self._bar.addMenu(_("&Edit")))
        self.undo = add(_("Undo"), lambda work: work.document.history.undo(), "Ctrl+Z")
        self.redo = add(_("Redo"), lambda work: work.document.history.redo(), "Ctrl+Y; Ctrl+Shift+Z")
        for action in (self.undo, self.redo):
            self._of_project.remove(action)  # The history says when they apply.
            action.setEnabled(False)

    def _add_view_menu(self) -> None:
        menu = self._bar.addMenu(_("&View"))
        self.languages = self._add_preference(menu.addMenu("Dil / Language"), "language", LANGUAGE_NAMES)
        self.themes = self._add_preference(menu.addMenu(_("Theme")), "theme", {k: _(v) for k, v in THEMES.items()})

    def _add_help_menu(self) -> None:
        menu = self._bar.addMenu(_("&Help"))
        self.guide = self._add(menu, _("Guide"), lambda: Guide(self._window).show(), "F1")
        self.verify = self._add_loading(menu, _("Verify the calculations…"), lambda work: work.files.verify())
        self._add(menu, _("About Kesit"), self._about)

    def _add_preference(self, menu: QMenu, name: str, choices: Mapping[str, str]) -> dict[str, QAction]:
        def choose(value: str) -> None:
            setattr(self._preferences, name, value)
            QTimer.singleShot(0, self._window, self._actions.rebuild)  # Not now: that deletes this very menu.

        group = QActionGroup(menu)
        actions = {value: self._add(menu, label, partial(choose, value)) for value, label in choices.items()}
        for value, action in actions.items():
            action.setCheckable(True)
            action.setChecked(getattr(self._preferences, name) == value)
            group.addAction(action)
        return actions

    def _list_recent_files(self) -> None:
        self.recent.clear()
        for path in self._preferences.recent_files:
            self._add(self.recent, str(path).replace("&", "&&"), partial(self._open, path))
        if self.recent.isEmpty():
            self.recent.addAction(_("None yet")).setEnabled(False)

    def _list_examples(self) -> None:
        for path, title in example_titles().items() if self.examples.isEmpty() else []:
            self._add(self.examples, _(title), partial(self._open_example, path))

    def _open(self, path: Path) -> None:
        self._actions.workspace().files.open(path)

    def _open_example(self, path: Path) -> None:
        self._actions.workspace().files.open_example(path)

    def _about(self) -> None:
        text = _("Reinforced-concrete calculations under Turkish codes.")
        duty = _(
            "Free software under the MIT licence, with no warranty. The engineer who signs a result answers for it."
        )
        dialogs.inform(self._window, f"Kesit {VERSION}\n\n{text}\n\n{duty}")
