"""A button whose words change with the chosen row."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QPushButton, QSizePolicy, QStyle, QStyleOptionButton, QStylePainter

from kesit_desktop.appearance.tokens import TIGHT


class CommandButton(QPushButton):
    """It keeps its place whatever its text, and one that has no room ends in "…"."""

    def __init__(self, *, widest: int) -> None:
        super().__init__()
        self.setMinimumWidth(60)
        self.setMaximumWidth(widest)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def paintEvent(self, event: QPaintEvent) -> None:
        option: Any = QStyleOptionButton()  # Qt's stubs lack its attributes.
        self.initStyleOption(option)
        option.text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width() - TIGHT)
        with (painter := QStylePainter(self)):
            painter.drawControl(QStyle.ControlElement.CE_PushButton, option)
