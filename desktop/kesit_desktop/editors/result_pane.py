"""The right side of a tab. It follows one calculation on a worker, and never shows an old result as current."""

import re
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QEvent, QObject, QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QRegion, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QPushButton, QTabWidget, QVBoxLayout, QWidget

from kesit.core.errors import KesitError
from kesit.core.i18n import _
from kesit.core.verdicts import Finding
from kesit.model.origins import origin_of
from kesit.project.outcomes import Outcome, title_block
from kesit.project.places import worded
from kesit.project.project import Project
from kesit.sheets.chart import Chart
from kesit_desktop.editors.clause_view import ClauseView
from kesit_desktop.editors.drawings_page import DrawingsPage, offers_drawings
from kesit_desktop.editors.presenter import Presenter
from kesit_desktop.editors.result_answer import Answer, Request, field_at_fault, field_named, find_answer, tone_of
from kesit_desktop.editors.result_board import Exhibit, ResultBoard
from kesit_desktop.editors.sheet_view import SheetRequest, SheetView
from kesit_desktop.widgets.banner import Banner
from kesit_desktop.workers import Worker

_PATIENCE_MS = 150  # A result that comes sooner than this is shown without a flash of grey.


class _Veil(QWidget):
    """Greys what lies under it."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()

    def paintEvent(self, event: QPaintEvent) -> None:
        grey = self.palette().window().color()
        grey.setAlpha(170)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), grey)


class ResultPane(QWidget):
    shown = Signal(object, object)
    """The outcome and its exhibit; both are None when there is no current result."""

    commanded = Signal(object)
    """The calculation as a presenter's command has edited it."""

    job_wanted = Signal(str, object)
    """A calculation's name, and the command whose job is to run."""

    input_wanted = Signal(str, object)
    """A calculation's name, and the field that would cure one of its clauses."""

    members_wanted = Signal(object)
    """The names of the members of a finding that was clicked."""

    def __init__(self, drawing: QWidget, *, covers_drawing: bool = True) -> None:
        """A drawing that is edited is not greyed with the old results: it has to drop them itself."""
        super().__init__()
        self._uncovered = None if covers_drawing else drawing
        self.worker, self.banner = Worker(self), Banner(leads=True)
        self.board, self.sheet, self.pages = ResultBoard(drawing), SheetView(), QTabWidget()
        self.pages.addTab(self.board, _("Results"))
        self.clauses = ClauseView()
        self.pages.addTab(self.clauses, _("Clauses"))
        self.pages.addTab(self.sheet, _("Calculation sheet"))
        self.drawings = DrawingsPage()
        self.pages.setTabVisible(self.pages.addTab(self.drawings, _("Drawings")), False)
        self.button, self._progress = QPushButton(), QProgressBar(textVisible=False)
        self._progress.setMaximumWidth(120)
        self._veil = _Veil(self.pages)
        self._subject: tuple[Project, str, Presenter] | None = None
        self._wanted: Request | None = None
        self._last: Answer | None = None
        self._sketched = False
        self._patience = QTimer(self, singleShot=True, interval=_PATIENCE_MS)
        top = QHBoxLayout()
        top.setContentsMargins(4, 0, 0, 0)
        top.addWidget(self.banner, 1)
        for widget in (self._progress, self.button):
            top.addWidget(widget)
            widget.hide()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 4, 4, 0)
        layout.setSpacing(4)
        layout.addLayout(top)
        layout.addWidget(self.pages, 1)
        self._patience.timeout.connect(self._show_waiting)
        self.worker.progressed.connect(self._show_progress)
        self.worker.sketched.connect(self._show_sketch)
        self.board.commanded.connect(self._command)
        self.board.choice_changed.connect(self._ask)
        self.pages.currentChanged.connect(self._ask)
        self.sheet.form_changed.connect(self._ask)
        self.banner.followed.connect(self.go_to)
        self.banner.warning_followed.connect(self._go_to_warning)
        self.banner.field_followed.connect(lambda field: self.input_wanted.emit("", field))
        self.clauses.followed.connect(self.go_to)
        self.button.clicked.connect(self._run_or_cancel)
        for watched in filter(None, (self.pages, self._uncovered)):
            watched.installEventFilter(self)

    @property
    def current(self) -> bool:
        """Whether the screen shows the result of the present inputs."""
        return self._last is not None and self._last.request == self._wanted

    @property
    def is_following(self) -> bool:
        return self._subject is not None

    @property
    def outcome(self) -> Outcome | None:
        return self._last.outcome if self._last and self.current else None

    @property
    def exhibit(self) -> Exhibit | None:
        return self._last.exhibit if self._last and self.current else None

    def follow(self, project: Project, name: str, presenter: Presenter) -> None:
        if self._subject is None or self._subject[1:] != (name, presenter):
            self.board.start(presenter)
        self._subject = project, name, presenter
        self._offer_drawings(offers_drawings(project, name))
        self._ask()

    def hold(self, reason: str) -> None:
        """Stop following, and show the results as out of date."""
        self._subject = None
        self._stop()
        self._show_stale(reason)

    def clear(self, text: str) -> None:
        self._subject = self._last = None
        self._offer_drawings(False)
        self._stop()
        self._forget()
        self._veil.hide()
        self.banner.say("neutral", text)

    def _offer_drawings(self, offered: bool) -> None:
        if not offered and self.pages.currentWidget() is self.drawings:
            self.pages.setCurrentWidget(self.board)
        self.pages.setTabVisible(self.pages.indexOf(self.drawings), offered)

    def _stop(self) -> None:
        self.drawings.set_current(False)
        self._wanted = None
        self.worker.cancel()
        self._patience.stop()
        self._progress.hide()
        self.button.hide()
        self.shown.emit(None, None)

    def _ask(self) -> None:
        if self._subject is None:
            return
        project, name, presenter = self._subject
        wanted = self.pages.currentWidget() is self.sheet
        sheet = SheetRequest(title_block(project), self.sheet.full.isChecked()) if wanted else None
        calculation = project.calculations[name]
        # Accepting an import changes the verdict, though nothing has to be solved again.
        inputs = *calculation.inputs(project), origin_of(project, getattr(calculation, "frame", None))
        request = Request(name, inputs, self.board.choice, sheet)
        if self.pages.currentWidget() is self.drawings:
            request = replace(request, drawn=title_block(project))
        self.drawings.set_current(False)
        if self._last and self._last.request == request:
            self.worker.cancel()
            self._wanted = request
            self._show(self._last)
        elif request != self._wanted:
            self._wanted = request
            self.worker.run(partial(find_answer, project, request, presenter, self._last), self._show, self._failed)
            if not self._patience.isActive():
                self._patience.start()

    def _run_or_cancel(self) -> None:
        if not self.worker.busy:
            self._ask()
            return
        self._stop()
        self._show_stale(_("Cancelled. The results are out of date."))
        self.button.setText(_("Run"))
        self.button.show()

    def _show_stale(self, reason: str) -> None:
        self.banner.say("stale", reason)
        self._cover()
        self._veil.show()
        self._veil.raise_()

    def _show_waiting(self) -> None:
        if self._last and self._wanted and self._last.request.name != self._wanted.name:
            self._forget()
        self._show_stale(_("Calculating…"))
        self._progress.setRange(0, 0)
        self._progress.show()
        self.button.setText(_("Cancel"))
        self.button.show()

    def _forget(self) -> None:
        """Another calculation's verdicts must not stand under this one's tabs, even in grey."""
        self._last = None
        self.board.show_exhibit(None)
        self.sheet.show_pdf(None)
        self.drawings.show_set(None)
        self.clauses.clear()

    def _show_sketch(self, chart: Chart) -> None:
        self._sketched = True
        self.board.show_sketch(chart)
        self._cover()

    def go_to(self, finding: Finding | None) -> None:
        """To the row of the member concerned, and to the input that cures it; or else to the list of clauses."""
        if self._last is None:
            return
        rows = {str(row[0]): number for number, row in enumerate(self._last.first_rows.rows)}
        row = next((rows[name] for name in finding.members if name in rows), None) if finding else None
        if row is None and finding and finding.members and self._subject and self._last.outcome.result:
            row = self._subject[2].row_of(self._last.outcome.result, finding.members[0])
        if row is not None:
            self._show_row(row)
        elif not (finding and finding.field):
            self.pages.setCurrentWidget(self.clauses)
            if finding is None:
                self.clauses.verticalScrollBar().setValue(0)
        if finding and finding.field:
            field = self._subject[2].field_of(finding) if self._subject else finding.field
            self.input_wanted.emit(self._last.request.name, field)
        if finding and finding.members:
            self.members_wanted.emit(finding.members)

    def _go_to_warning(self, text: str) -> None:
        """A warning is only words: it leads to the section, the material or the row that it names."""
        if self._subject and (field := field_named(self._subject[0], text)):
            self.input_wanted.emit("", field)
            return
        names = (str(row[0]) for row in self._last.first_rows.rows) if self._last else ()
        words = set(re.split(r"[\s,;:()“”]+", text.rstrip(".")))
        row = next((row for row, name in enumerate(names) if name in words and not name.isdigit()), None)
        if row is None:
            self.pages.setCurrentWidget(self.clauses)
            self.clauses.scroll_to_line(self.clauses.first_warning)
        else:
            self._show_row(row)

    def _show_row(self, row: int) -> None:
        self.pages.setCurrentWidget(self.board)
        self.board.filter.clear()
        self.board.choose_row(row)
        self.board.table_tabs.setCurrentIndex(self._subject[2].member_table if self._subject else 0)

    def show_last_table(self) -> None:
        self.pages.setCurrentWidget(self.board)
        self.board.table_tabs.setCurrentIndex(self.board.table_tabs.count() - 1)

    def _command(self, index: int) -> None:
        command = self.exhibit.commands[index] if self.exhibit else None
        if command and command.edited:
            self.commanded.emit(command.edited())
        elif command and command.job and self._subject:
            self.job_wanted.emit(self._subject[1], command)

    def _show_progress(self, fraction: float) -> None:
        self._progress.setRange(0, 100)
        self._progress.setValue(round(100 * fraction))

    def _failed(self, error: Exception) -> None:
        self._stop()
        cause = _("Kesit met an unexpected error.")
        if isinstance(error, KesitError):
            cause = worded(self._subject[0], error) if self._subject else str(error)
        self._show_stale(_("Not calculated. {cause}").format(cause=cause))

    def _show(self, answer: Answer) -> None:
        fresh, self._last, self._sketched = answer is not self._last or self._sketched, answer, False
        self._patience.stop()
        for widget in (self._veil, self._progress, self.button):
            widget.hide()
        result = answer.outcome.result
        findings, warnings = result.clauses if result else (), answer.outcome.warnings
        warnings = tuple(map(result.with_printed_names, warnings)) if result else warnings
        still_open = [each for each in findings if each.is_open]
        self.banner.say(tone_of(result), answer.headline, warnings, still_open, field=field_at_fault(answer.outcome))
        if fresh:
            self.clauses.show_findings(findings, warnings) if result else self.clauses.clear()
            self.board.show_exhibit(answer.exhibit)
            self.sheet.show_pdf(answer.page)
        self.drawings.show_set(answer.drawings)
        self.shown.emit(answer.outcome, answer.exhibit)

    def _cover(self) -> None:
        self._veil.setGeometry(self.pages.rect().adjusted(0, self.pages.tabBar().height(), 0, 0))
        covered, chart = QRegion(self._veil.rect()), self.board.chart
        for clear in (chart if self._sketched and self.worker.busy else None, self._uncovered):
            if clear and clear.isVisible():
                covered -= QRegion(clear.rect().translated(self._veil.mapFromGlobal(clear.mapToGlobal(QPoint()))))
        if covered != self._veil.mask():
            self._veil.setMask(covered)
            self.board.chart.update()  # Qt leaves the grey on what the mask no longer holds.

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.Show, QEvent.Type.Hide):
            self._cover()
        return False

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._cover()
