"""The offline guide, and the strip of examples that greets a new user."""

from collections.abc import Callable
from html import escape
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QHBoxLayout, QLabel, QTextBrowser, QToolButton, QVBoxLayout, QWidget

from kesit.core.i18n import _, current_language
from kesit_desktop.widgets.fields import tipped
from kesit_resources import example_titles, guide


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


class ExampleStrip(QWidget):
    def __init__(self, open_example: Callable[[Path], None]) -> None:
        super().__init__()
        titles = example_titles()
        names = (escape(_(title)).replace(" ", "&nbsp;").replace("-", "\u2011") for title in titles.values())
        links = " &nbsp;·&nbsp; ".join(f'<a href="{index}">{name}</a>' for index, name in enumerate(names))
        self.links = QLabel(f"<b>{_('Examples')}:</b> {links}", wordWrap=True)
        self.links.setTextInteractionFlags(Qt.TextInteractionFlag.LinksAccessibleByMouse)
        self.links.linkActivated.connect(lambda index: open_example(list(titles)[int(index)]))
        close = tipped(QToolButton(), _("Hide. The examples stay in the File menu."))
        close.setText("×")
        close.setAutoRaise(True)
        close.clicked.connect(self.hide)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(8, 2, 4, 2)
        layout.addWidget(self.links, 1)
        layout.addWidget(close, 0, Qt.AlignmentFlag.AlignTop)
