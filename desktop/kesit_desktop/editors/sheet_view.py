"""A calculation's sheet on screen: the pages that the PDF has for it."""

from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLabel, QVBoxLayout, QWidget

from kesit.core.i18n import _
from kesit.core.progress import Progress
from kesit.project.exports import pdf_export
from kesit.project.outcomes import Outcome
from kesit.project.project import Project
from kesit.project.report_choices import FORMS, ReportChoices
from kesit.sheets.report import TitleBlock
from kesit_desktop.appearance import tokens
from kesit_desktop.report.page_view import PageView


class SheetRequest(NamedTuple):
    title: TitleBlock
    full: bool


def sheet_pdf(project: Project, outcome: Outcome, request: SheetRequest, progress: Progress) -> bytes:
    """Needs no Qt, so that a worker can do it."""
    choices = ReportChoices(form="full" if request.full else "short", cover=False, model=False, drawings=False)
    return pdf_export(project.model_copy(update={"report": choices}), [outcome], progress).content


class SheetView(QWidget):
    form_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.full, self.paper, self._place = QCheckBox(_(FORMS["full"])), PageView(), QLabel()
        self.full.toggled.connect(self.form_changed)
        self.paper.page_changed.connect(lambda: self._place.setText(self.paper.page_counter))
        bar = QHBoxLayout()
        bar.setContentsMargins(tokens.GAP, tokens.TIGHT, tokens.GAP, tokens.TIGHT)
        bar.addWidget(self.full, 1)
        bar.addWidget(self._place)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(bar)
        layout.addWidget(self.paper, 1)

    def show_pdf(self, content: bytes | None) -> None:
        if content is not self.paper.pdf:
            self.paper.show_pdf(content)
