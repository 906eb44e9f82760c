"""What long work did, as a list that can be read and copied."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLabel, QPlainTextEdit, QVBoxLayout, QWidget


class ReportDialog(QDialog):
    def __init__(self, parent: QWidget, headline: str, lines: Sequence[str]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Kesit")
        self.headline = QLabel(headline, wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.lines = QPlainTextEdit("\n".join(lines), readOnly=True)
        self.lines.setTabChangesFocus(True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok)
        buttons.accepted.connect(self.accept)
        layout = QVBoxLayout(self)
        for widget in (self.headline, self.lines, buttons):
            layout.addWidget(widget)
        self.lines.setVisible(bool(lines))
        buttons.setFocus()
        self.resize(560, 120 + 20 * min(len(lines), 16))
        self.finished.connect(self.deleteLater)
