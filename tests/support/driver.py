"""Drives the real window with the keyboard and the mouse."""

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QKeySequence, QTextDocument
from PySide6.QtWidgets import QApplication, QPushButton

from kesit.core.references import Item
from kesit_desktop import dialogs
from kesit_desktop.main_window import MainWindow
from kesit_desktop.preferences import Preferences
from kesit_desktop.widgets.folding import Fold
from kesit_desktop.workers import Worker
from kesit_resources import example_files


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
        self.window.files.open_example(example_files()[0])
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

    def unfold(self, widget):
        """Click the "More settings" that hides it, if any does."""
        for fold in self.window.findChildren(Fold):
            if fold.body.isAncestorOf(widget) and not fold.is_open:
                fold.button.click()
                QApplication.processEvents()

    def type(self, field, text):
        """Replace a field's text key by key, and press Enter."""
        self.unfold(field)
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

    def press(self, keys):
        """A key such as "Ctrl+V", to whatever has the focus."""
        assert QApplication.focusWidget()
        combination = QKeySequence(keys)[0]
        self.qtbot.keyClick(QApplication.focusWidget(), combination.key(), combination.keyboardModifiers())
        self.settle()

    def write(self, text):
        """Letters to whatever has the focus, with no Enter."""
        for letter in text:
            self.qtbot.keyClicks(QApplication.focusWidget(), letter)

    def click(self, widget, position=None, keys=Qt.KeyboardModifier.NoModifier):
        self.unfold(widget)
        assert widget.isVisible()
        widget.setFocus()
        self.qtbot.mouseClick(widget, Qt.MouseButton.LeftButton, keys, position or widget.rect().center())
        self.settle()

    def tick(self, box):
        self.click(box, QPoint(8, box.height() // 2))

    def click_link(self, banner, words):
        """With the mouse, on the first letters of these words."""
        text = QTextDocument()
        text.setDefaultFont(banner.font())
        text.setDocumentMargin(0)
        text.setHtml(banner.text())
        text.setTextWidth(banner.contentsRect().width() - 2 * banner.margin())
        text.size()  # Asking for the size lays the text out.
        found = text.find(words)
        assert not found.isNull(), banner.text()
        block, place = found.block(), found.selectionStart() - found.block().position() + 1
        line = block.layout().lineForTextPosition(place)
        top = banner.margin() + block.layout().position().y() + line.y()
        self.click(
            banner,
            QPoint(
                round(banner.contentsRect().left() + banner.margin() + line.cursorToX(place)[0]),
                round(top + line.height() / 2),
            ),
        )

    def click_cell(self, view, row, column, keys=Qt.KeyboardModifier.NoModifier):
        index = view.model().index(row, column)
        view.scrollTo(index)
        self.click(view.viewport(), view.visualRect(index).center(), keys)

    def select_cells(self, view, first, last):
        self.click_cell(view, *first)
        self.click_cell(view, *last, Qt.KeyboardModifier.ShiftModifier)

    def type_cell(self, view, row, column, text):
        self.click_cell(view, row, column)
        self.write(text)
        self.press("Return")
        self.settle()

    def paste(self, text):
        QApplication.clipboard().setText(text)
        self.press("Ctrl+V")

    def add(self, text):
        """Choose from the list's Add menu."""
        next(action for action in self.tab.items.add_menu.actions() if action.text() == text).trigger()
        self.settle()

    def accept_placeholders(self):
        buttons = self.tab.findChildren(QPushButton)
        self.click(next(each for each in buttons if each.isVisible() and each.text().startswith("Accept these")))

    def speak(self, language):
        self.window.menus.languages[language].trigger()
        self.settle()
        self.settle()

    def close(self):
        self.answers[:] = [dialogs.Button.Discard]
        self.window.close()
        self.window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
