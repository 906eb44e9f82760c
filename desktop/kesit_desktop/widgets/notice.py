"""An amber remark among the inputs, with a button that settles it."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QPushButton, QVBoxLayout

from kesit_desktop.appearance.tokens import RADIUS, theme
from kesit_desktop.widgets.fields import PlainLabel


class Notice(QFrame):
    def __init__(self, action: str) -> None:
        super().__init__()
        self.label, self.button = PlainLabel(), QPushButton(action)
        self.setStyleSheet(f"Notice {{ background: {theme().caution_fill}; border-radius: {RADIUS}px }}")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(8, 6, 8, 6)
        layout.setSpacing(3)
        layout.addWidget(self.label)
        layout.addWidget(self.button, 0, Qt.AlignmentFlag.AlignRight)
        self.hide()

    def say(self, text: str) -> None:
        self.label.setText(text)
        self.setVisible(bool(text))
