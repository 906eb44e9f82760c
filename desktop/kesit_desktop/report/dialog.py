"""The report's choices beside its pages, with Print and the three kinds of file."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeySequence, QPageSize, QShortcut
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QFrame,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from kesit.core.i18n import _
from kesit.core.progress import Progress
from kesit.project.project import Project
from kesit.sheets.pdf.pixels import bookmarks
from kesit_desktop import dialogs
from kesit_desktop.appearance import tokens
from kesit_desktop.appearance.icons import icon
from kesit_desktop.dialogs import Button
from kesit_desktop.document import Document
from kesit_desktop.preferences import Preferences
from kesit_desktop.report import saving
from kesit_desktop.report.choices_pane import ChoicesPane, engineer_of
from kesit_desktop.report.page_view import PageView
from kesit_desktop.report.printing import print_pdf
from kesit_desktop.report.saving import DXF, PDF, WORKBOOK, FileKind, Made
from kesit_desktop.widgets.styled import icon_button, muted, with_role
from kesit_desktop.widgets.table_view import finish_typing
from kesit_desktop.widgets.waiting import wait_for
from kesit_desktop.widgets.written_file import offer_to_open
from kesit_desktop.workers import Worker

_PAUSE_MS = 500  # After the last keystroke
_PANE_LETTERS = 68


class ReportDialog(QDialog):
    """Its edits go straight to the document, and undo as one. `suggestion` gives a file's name for a suffix."""

    def __init__(
        self, parent: QWidget, document: Document, suggestion: Callable[[str], Path], preferences: Preferences
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Report"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.resize(parent.window().size() * 0.96)
        self._document, self._suggestion, self._gesture = document, suggestion, object()
        self._preferences, self._first_engineer = preferences, engineer_of(document.project)
        self._previewer, self._writer = Worker(self), Worker(self)
        self._preview: Made | None = None
        """None while the pages in view are out of date."""
        self._pause = QTimer(self, interval=_PAUSE_MS, singleShot=True)
        self._pause.timeout.connect(self._make_preview)
        self.choices = ChoicesPane(document.project, self._edit, preferences.engineer)
        self.choices.language.activated.connect(self._outdate)
        self.choices.context.errors_changed.connect(self._enable_buttons)
        self.pages = PageView()
        self.pages.setAccessibleName(_("Preview"))
        self.pages.page_changed.connect(self._show_place)
        self.chapters = QComboBox(maxVisibleItems=30, placeholderText=_("Go to…"))
        self.chapters.setAccessibleName(_("Contents"))
        self.chapters.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.chapters.activated.connect(lambda: self.pages.go_to_page(self.chapters.currentData()))
        self.place = QLabel()
        self.message = muted(QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText))
        self.print_button = self._button("printer", _("Print…"), self._print)
        self.pdf_button = with_role(self._button("file-text", _("Save PDF…"), partial(self._save, PDF)), "primary")
        self.workbook_button = self._button("sheet", _("Save Excel…"), partial(self._save, WORKBOOK))
        self.dxf_button = self._button("ruler", _("Save DXF…"), partial(self._save, DXF))
        QShortcut(QKeySequence("Ctrl+P"), self, self.print_button.click)
        self._lay_out()
        self._make_preview()

    @staticmethod
    def _button(icon_name: str, text: str, act: Callable[[], None]) -> QPushButton:
        colour = tokens.theme().on_accent if icon_name == "file-text" else None
        button = QPushButton(icon(icon_name, colour), text, autoDefault=False)
        button.clicked.connect(lambda: act())
        return button

    def _lay_out(self) -> None:
        side = QScrollArea(widgetResizable=True)
        side.setFrameShape(QFrame.Shape.NoFrame)
        side.setWidget(self.choices)
        side.setFixedWidth(_PANE_LETTERS * self.fontMetrics().averageCharWidth())
        tools, preview, body, buttons = QHBoxLayout(), QVBoxLayout(), QHBoxLayout(), QHBoxLayout()
        tools.addWidget(self.chapters, 1)
        tools.addWidget(self.place)
        for name, text, keys, act in (
            ("zoom-out", _("Zoom out"), "−", self.pages.zoom_out),
            ("zoom-in", _("Zoom in"), "+", self.pages.zoom_in),
        ):
            tools.addWidget(button := icon_button(name, text, keys))
            button.clicked.connect(act)
        preview.addLayout(tools)
        preview.addWidget(self.pages, 1)
        body.addWidget(side)
        body.addLayout(preview, 1)
        close = QPushButton(_("Close"), autoDefault=False)
        close.clicked.connect(self.reject)
        buttons.addWidget(self.message, 1)
        for each in (self.pdf_button, self.workbook_button, self.dxf_button, self.print_button, close):
            buttons.addWidget(each)
        layout = QVBoxLayout(self)
        layout.addLayout(body, 1)
        layout.addLayout(buttons)

    def _edit(self, project: Project) -> None:
        if project != self._document.project:
            self._document.edit(project, _("Report"), self._gesture)
            self._outdate()

    def _outdate(self) -> None:
        self._previewer.cancel()
        self._preview = None
        self.pages.setEnabled(False)
        self._pause.start()

    def _maker(self, kind: FileKind) -> Callable[[Progress], Made]:
        if kind is PDF and (preview := self._preview):
            return lambda _progress: preview
        return partial(saving.make, kind, self._document.project, self.choices.language.currentData())

    def _make_preview(self) -> None:
        self.place.setText(_("Preparing the pages…"))
        self._previewer.run(self._maker(PDF), self._show_preview, self._show_failure)

    def _show_preview(self, made: Made) -> None:
        self._preview = made
        self.chapters.clear()
        for level, title, page in bookmarks(made.content):
            self.chapters.addItem("    " * level + title, page)
        self.pages.setEnabled(True)
        self.pages.show_pdf(made.content)
        self.message.setText(" ".join(made.warnings))

    def _show_failure(self, error: Exception) -> None:
        self.chapters.clear()
        self.pages.show_pdf(None)
        self.place.clear()
        self.message.setText(str(error))

    def _show_place(self, page: int) -> None:
        if self._preview is None:
            return
        self.place.setText(self.pages.page_counter)
        starts = [self.chapters.itemData(index) for index in range(self.chapters.count())]
        if self.chapters.currentData() != page:
            before = [index for index, start in enumerate(starts) if start < page]
            self.chapters.setCurrentIndex(starts.index(page) if page in starts else max(before, default=-1))

    def _enable_buttons(self) -> None:
        for button in (self.pdf_button, self.workbook_button, self.dxf_button, self.print_button):
            button.setEnabled(not self.choices.context.has_errors)

    def _save(self, kind: FileKind) -> None:
        finish_typing(self)
        saving.save_as(self, self._writer, kind, self._suggestion(kind.suffix), self._maker(kind))

    def _print(self) -> None:
        finish_typing(self)
        printer, made = QPrinter(QPrinter.PrinterMode.HighResolution), self._maker(PDF)
        printer.setDocName(self._document.project.title or "Kesit")
        printer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
        if not QPrintDialog(printer, self).exec():
            return
        wait_for(
            self,
            self._writer,
            _("Printing…"),
            lambda progress: print_pdf(printer, made(progress).content, progress),
            lambda _nothing: self._printed(printer.outputFileName()),
        )

    def _printed(self, file: str) -> None:
        if file:
            offer_to_open(self, Path(file))
            self.message.setText(_("The pages were printed as pictures. Save PDF gives a smaller, searchable file."))
        else:
            self.message.setText(_("The report was sent to the printer."))

    def _remember_engineer(self) -> None:
        """One who was typed here. A colleague's project that is only looked at changes nothing."""
        engineer = engineer_of(self._document.project)
        if engineer.name and engineer != self._first_engineer:
            self._preferences.engineer = engineer

    def done(self, result: int) -> None:
        finish_typing(self)
        question = _("A marked field has an invalid value. Close without it?")
        if (
            self.choices.context.has_errors
            and dialogs.ask(self, question, Button.Discard | Button.Cancel) != Button.Discard
        ):
            return
        self._remember_engineer()
        self._pause.stop()
        self._previewer.close()
        self._writer.close()
        super().done(result)
