"""Drives the real window with the keyboard and the mouse."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QApplication

from kesit.core.references import Item
from kesit_desktop import dialogs
from kesit_desktop.main_window import MainWindow
from kesit_desktop.preferences import Preferences
from kesit_desktop.workers import Worker


class Driver:
    """Modal dialogs take their answers from `answers`, and leave their texts in `said`."""

    def __init__(self, qtbot, monkeypatch, folder):
        self.qtbot, self.folder = qtbot, folder
        self.answers, self.said = [], []
        for name in ("ask", "ask_text", "file_to_open", "file_to_write"):
            monkeypatch.setattr(dialogs, name, self._answer)
        for name in ("warn", "inform"):
            monkeypatch.setattr(dialogs, name, lambda _parent, text: self.said.append(text))
        self.window = MainWindow(Preferences(folder))
        self.window.showNormal()
        self.window.resize(1366, 728)
        self.window.activateWindow()
        self.settle()

    def _answer(self, _parent, text, *_rest):
        self.said.append(text)
        return self.answers.pop(0)

    @property
    def project(self):
        return self.window.document.project

    @property
    def tab(self):
        return self.window.tabs.currentWidget()

    def open(self, project):
        self.window.document.open(project, None)
        self.settle()

    def go_to(self, title):
        self.window.tabs.setCurrentWidget(next(tab for tab in self.window.editors if tab.title == title))
        self.settle()
        return self.tab

    def select(self, name, collection="calculations"):
        self.window.go_to(Item(collection, name))
        self.settle()
        return self.tab

    def settle(self):
        """Wait until every worker is idle and its result is on screen."""
        QApplication.processEvents()
        self.qtbot.waitUntil(lambda: not any(each.busy for each in self.window.findChildren(Worker)), timeout=120_000)
        QApplication.processEvents()

    def type(self, field, text):
        """Replace a field's text key by key, and press Enter."""
        field.setFocus()
        field.selectAll()
        self.qtbot.keyClick(field, Qt.Key.Key_Delete)
        for letter in text:
            if letter.isascii():
                self.qtbot.keyClicks(field, letter)
            else:
                field.insert(letter)
        self.qtbot.keyClick(field, Qt.Key.Key_Return)
        self.settle()

    def close(self):
        self.window.document.history.setClean()
        self.window.close()
        self.window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
