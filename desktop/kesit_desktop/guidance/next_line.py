"""The slim line that names the next step, with the button that takes it."""

from html import escape

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QSizePolicy, QWidget

from kesit.core.i18n import _
from kesit_desktop.appearance.tokens import GAP, TIGHT, font
from kesit_desktop.guidance.steps import Step
from kesit_desktop.widgets.styled import with_role


class NextLine(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.step: Step | None = None
        self._title, self.label = QLabel(_("Next:")), QLabel(textFormat=Qt.TextFormat.PlainText)
        self._title.setFont(font(bold=True))
        self.label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.button = with_role(QPushButton(autoDefault=True), "primary")
        self.later = with_role(QPushButton(), "quiet")
        self.later.setToolTip(_("Leave this for now, and show the step after it."))
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 1, TIGHT, 2)
        row.setSpacing(GAP)
        for widget in (self._title, self.button, self.label, self.later):
            row.addWidget(widget, int(widget is self.label))
        self.hide()

    def show_step(self, step: Step | None, place: int = 0, count: int = 0) -> None:
        self.step = step
        self.setVisible(step is not None)
        if step is None:
            return
        self.button.setText(step.button)
        self.button.setShortcut("F9")  # A new text drops it.
        for widget in (self.button, self.label):
            widget.setToolTip(f"<qt>{escape(step.text)} (F9)</qt>")
        self.later.setText(_("Skip ({place}/{count})").format(place=place + 1, count=count))
        self.later.setVisible(count > 1)
        self._write()

    def _write(self) -> None:
        if layout := self.layout():
            layout.activate()
        text = self.step.text if self.step else ""
        self.label.setText(self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, self.label.width()))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._write()
