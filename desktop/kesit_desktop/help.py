"""The offline guide."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QTextBrowser, QVBoxLayout, QWidget

from kesit.core.i18n import _, current_language
from kesit_resources import guide


class Guide(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Guide"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(760, min(720, parent.height() - 40))
        self.text = QTextBrowser()
        self.text.document().setDocumentMargin(14)
        self.text.setMarkdown(guide(current_language()))
        QVBoxLayout(self).addWidget(self.text)
