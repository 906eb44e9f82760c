"""The tabs."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget

from kesit.core.i18n import _
from kesit_desktop.document import Document
from kesit_desktop.editors.tab import EditorTab


class GuidedTabs(QTabWidget):
    report_wanted = Signal()

    def __init__(self, document: Document, editors: Sequence[EditorTab]) -> None:
        super().__init__(documentMode=True)
        for editor in editors:
            self.addTab(editor, _(editor.title))
