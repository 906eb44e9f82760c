"""Where the engineer types on the plan: the line under it, and a dimension in its place."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit

from kesit.buildings.plans import axis_edits
from kesit.core.i18n import _
from kesit.core.numbers import editable
from kesit_desktop.editors.buildings.desk import Desk
from kesit_desktop.plots.plan_axes import Dimension
from kesit_desktop.plots.plan_view import PlanView
from kesit_desktop.widgets.fields import read_number


class Entry(QLineEdit):
    """A text that is refused stays, to be corrected. `take` says whether it was accepted."""

    left = Signal()

    def __init__(self, take: Callable[[str], bool]) -> None:
        super().__init__()
        self.take = take

    def close_entry(self) -> None:
        self.clear()
        self.left.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if not self.text().strip() or self.take(self.text()):
                self.close_entry()
        elif event.key() == Qt.Key.Key_Escape:
            self.close_entry()
        else:
            super().keyPressEvent(event)


class DimensionEntry(Entry):
    """Tab goes on to the next dimension."""

    def __init__(self, view: PlanView, desk: Desk) -> None:
        super().__init__(lambda text: desk.attempt(lambda: self._set(text)))
        self._view, self._desk, self._axis = view, desk, ""
        self.setParent(view)
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setAccessibleName(_("Distance between the axes"))
        self.setFixedWidth(64)
        self.hide()
        self.left.connect(view.setFocus)
        view.dimension_clicked.connect(self.open)

    def _set(self, text: str) -> None:
        if self.isModified() and self._axis in self._desk.building.axes:
            self._desk.commit(axis_edits.with_spacing(self._desk.building, self._axis, read_number(text)))
            self.setModified(False)

    def open(self, dimension: Dimension) -> None:
        self._axis, (x, y) = dimension.name, dimension.ends.mean(axis=0)
        self.adjustSize()
        self.move(max(round(x - self.width() / 2), 0), round(y - self.height() / 2))
        self.setText(editable(round(dimension.length, 4)))
        self.show()
        self.setFocus()
        self.selectAll()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() == Qt.Key.Key_Tab:
            if self.take(self.text()):
                dimensions = self._view.axis_marks.dimensions
                here = next((n for n, each in enumerate(dimensions) if each.name == self._axis), -1)
                self.open(dimensions[(here + 1) % len(dimensions)])
            return True
        return super().event(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            if self.isModified() and self.text().strip():
                self.take(self.text())
            self.hide()
