"""Draws on the Buildings tab with the mouse and the keyboard, and counts what that takes."""

import numpy as np
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication

NO_KEY, SHIFT = Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ShiftModifier
LEFT = Qt.MouseButton.LeftButton


class Draughtsman:
    """One action is a click, a drag, a key, or a typed value with the Tab or Enter that ends it."""

    def __init__(self, driver):
        self.driver, self.actions = driver, []

    @property
    def tab(self):
        return self.driver.tab

    @property
    def view(self):
        return self.tab.editor.plan

    @property
    def plan(self):
        return self.tab.desk.plan

    @property
    def building(self):
        return self.tab.desk.building

    @property
    def hint(self):
        return self.tab.editor.hint.text()

    def click(self, widget, position=None, keys=NO_KEY):
        self.actions.append("click")
        self.driver.click(widget, position, keys)

    def press(self, keys):
        self.actions.append(keys)
        self.driver.press(keys)

    def type(self, text, end="Return"):
        self.actions.append(text)
        self.driver.write(text)
        self.driver.press(end)

    def pixel(self, x, y):
        """Two pixels off, as a hand is."""
        return QPoint(*(self.view.to_pixels(np.array([x, y])) + np.array([2, -2])).round().astype(int).tolist())

    def click_at(self, x, y, keys=NO_KEY):
        self.driver.qtbot.mouseMove(self.view, self.pixel(x, y))
        self.click(self.view, self.pixel(x, y), keys)

    def drag(self, start, end):
        """Between two pixels."""
        self.actions.append("drag")
        self.view.setFocus()
        self.driver.qtbot.mousePress(self.view, LEFT, NO_KEY, start)
        self.driver.qtbot.mouseMove(self.view, end)
        self.view.repaint()
        self.driver.qtbot.mouseRelease(self.view, LEFT, NO_KEY, end)
        self.driver.settle()

    def bubble(self, name):
        mark = next(each for each in self.view.axis_marks.axes if each.name == name)
        return QPoint(*mark.bubble.round().astype(int).tolist())

    def dimension(self, name):
        """That which ends at this axis."""
        mark = next(each for each in self.view.axis_marks.dimensions if each.name == name)
        return QPoint(*mark.ends.mean(axis=0).round().astype(int).tolist())

    def click_storey(self, name, keys=NO_KEY):
        tree = self.tab.storeys.tree
        (row,) = tree.findItems(name, Qt.MatchFlag.MatchExactly)
        self.click(tree.viewport(), tree.visualItemRect(row).center(), keys)

    def wait_for_focus(self, widget):
        """There is no window manager to hand it over."""
        widget.window().activateWindow()
        self.driver.qtbot.waitUntil(lambda: QApplication.focusWidget() is widget)
