"""`kesit-desktop --self-test`: every example in the real window, with a report, screenshots and exports."""

import io
import re
import sys
import time
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from PySide6.QtCore import QEvent, QEventLoop, Qt, QTimer
from PySide6.QtGui import QFontMetrics, QIcon, QImage, QPainter
from PySide6.QtWidgets import QApplication, QDialog, QMessageBox, QProgressDialog, QTabBar, QWidget

from kesit.core.i18n import _
from kesit.core.references import Item
from kesit.core.version import VERSION
from kesit_desktop import dialogs
from kesit_desktop.editors.result_pane import ResultPane
from kesit_desktop.editors.tab import EditorTab
from kesit_desktop.main_window import MainWindow
from kesit_desktop.preferences import Preferences
from kesit_desktop.workers import Worker
from kesit_resources import ICON

REPORT_NAME = "report.txt"
_WINDOW_SIZE = (1366, 728)  # A small laptop's screen, less the task bar
_PATIENCE_SECONDS = 300
_INKED = 200  # Lightness, of 255


@contextmanager
def _replaced(owner: object, name: str, value: Any) -> Iterator[None]:
    original = getattr(owner, name)
    setattr(owner, name, value)
    try:
        yield
    finally:
        setattr(owner, name, original)


class _Report:
    """Each line goes to the file at once: the installed window has no console, and a crash must leave a trace."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self.place = "Kesit"
        self.failures: set[tuple[str, str]] = set()
        path.write_text("", encoding="utf-8")

    def say(self, line: str) -> None:
        with self._path.open("a", encoding="utf-8") as stream:
            print(line, file=stream)
        encoding = getattr(sys.stdout, "encoding", None) or "ascii"
        with suppress(OSError):
            print(line.encode(encoding, "replace").decode(encoding), flush=True)

    def fail(self, cause: str) -> None:
        if (self.place, cause) not in self.failures:
            self.failures.add((self.place, cause))
            self.say(_("FAILED at {place}: {cause}").format(place=self.place, cause=cause))

    def note_exception(self, _kind: object, error: BaseException, _trace: object) -> None:
        self.fail("".join(traceback.format_exception(error)))


class _Tour:
    def __init__(self, window: MainWindow, folder: Path, report: _Report) -> None:
        self._window, self._folder, self._report = window, folder, report
        self._views = 0
        self._expected: QDialog | None = None
        self._watch = QTimer(window, interval=100)
        self._watch.timeout.connect(self._refuse_dialog)
        self._watch.start()

    def _refuse_dialog(self) -> None:
        """No example should raise a warning or a question, and nobody is there to answer one."""
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, QDialog) and not isinstance(dialog, QProgressDialog) and dialog is not self._expected:
            self._report.fail(dialog.text() if isinstance(dialog, QMessageBox) else dialog.windowTitle())
            dialog.reject()

    def _settle(self) -> None:
        """Wait until the workers are idle and stay so: one result may start another job."""
        deadline, idle_turns = time.monotonic() + _PATIENCE_SECONDS, 0
        workers: list[Worker] = []
        while idle_turns < 2:
            if time.monotonic() > deadline:
                raise TimeoutError(_("The calculation did not finish."))
            loop = QEventLoop()
            QTimer.singleShot(0 if idle_turns else 5, loop.quit)
            loop.exec()
            if not any(worker.busy for worker in workers):  # Searching the window at every turn would slow them.
                workers = self._window.findChildren(Worker)
            idle_turns = 0 if any(worker.busy for worker in workers) else idle_turns + 1

    def _photograph(self, name: str, widget: QWidget | None = None) -> None:
        path = self._folder / (re.sub(r"[^\w.-]+", "_", name) + ".png")
        if not (widget or self._window).grab().save(str(path)):
            self._report.fail(_("{name} was not written.").format(name=path.name))

    def _inspect(self, tab: EditorTab, item: Item) -> None:
        self._settle()
        self._views += 1
        self._window.repaint()
        outcomes = [pane.outcome for pane in tab.findChildren(ResultPane) if pane.outcome]
        for outcome in outcomes:
            if outcome.error:
                self._report.fail(outcome.failure())
        if item.collection == "calculations" and item.name not in [outcome.name for outcome in outcomes]:
            self._report.fail(_("The window shows no result."))

    def _turn_pages(self, tab: EditorTab, item: Item, name: str, turned: set[QTabBar]) -> None:
        """Show each page of each visible row of tabs (inputs, plots, tables, the sheet), and of rows that appear."""
        bars = [bar for bar in tab.findChildren(QTabBar) if bar.isVisible() and bar not in turned]
        turned.update(bars)
        for bar in bars:
            first = bar.currentIndex()
            for index in range(bar.count()):
                if index != first and bar.isTabVisible(index) and bar.isTabEnabled(index):
                    bar.setCurrentIndex(index)
                    self._inspect(tab, item)
                    if any(pane.sheet.isVisible() for pane in tab.findChildren(ResultPane)):
                        self._photograph(f"{name}-sheet")
                    self._turn_pages(tab, item, name, turned)
            bar.setCurrentIndex(first)
        if bars:
            self._settle()

    def _save(self, path: Path, command: Callable[[], None]) -> bytes:
        def answer(_parent: QWidget, *_question: object) -> Path:
            return path

        path.unlink(missing_ok=True)
        with _replaced(dialogs, "file_to_write", answer):
            command()
            self._settle()
        return path.read_bytes()

    def _export_workbook(self, path: Path) -> int:
        """Export as the menu does, read the workbook back, and return the number of its sheets."""
        import openpyxl

        content = self._save(path, self._window.export)
        sheets = len(openpyxl.load_workbook(io.BytesIO(content), read_only=True).sheetnames)
        if sheets < len(self._window.document.project.calculations):
            self._report.fail(_("Some sheets are missing from the workbook."))
        return sheets

    def _export_report(self, path: Path) -> int:
        """Preview the report and save it, read the PDF back, and return the number of its pages."""
        from kesit.sheets.pdf.pixels import bookmarks, page_sizes

        workspace = self._window.workspace
        workspace.report()
        dialog = self._expected = workspace.report_dialog
        try:
            self._settle()
            self._photograph(f"{path.stem}-report", dialog)
            content = self._save(path, dialog.pdf_button.click)
        finally:
            dialog.reject()
        titles = " ".join(title for _level, title, _page in bookmarks(content))
        if any(name not in titles for name in self._window.document.project.calculations):
            self._report.fail(_("Some calculations are missing from the report."))
        return len(page_sizes(content))

    def _export_drawings(self, path: Path) -> int:
        """Return the number of entities in the DXF file, which is read back and audited."""
        import ezdxf

        project = self._window.document.project
        if not (project.buildings or any(each.has_drawings for each in project.calculations.values())):
            return 0
        self._save(path, self._window.workspace.export_drawings)
        document = ezdxf.readfile(path)
        audit = document.audit()
        for fault in (*audit.errors, *audit.fixes):
            self._report.fail(fault.message)
        return len(document.modelspace())

    def visit(self, example: Path) -> None:
        window, report, began = self._window, self._report, time.monotonic()
        report.place, self._views = example.name, 0
        window.document.history.setClean()
        window.files.open_example(example)
        self._settle()
        self._photograph(example.stem)
        unseen = set(window.document.project.calculations)
        for tab in window.editors:
            window.tabs.setCurrentWidget(tab)
            for item in [entry.item for entry in tab.entries()]:
                report.place, name = f"{example.name}, {item.name}", f"{example.stem}-{item.collection}-{item.name}"
                tab.select(item)
                self._inspect(tab, item)
                if item.collection == "calculations":
                    unseen.discard(item.name)
                    self._photograph(name)
                self._turn_pages(tab, item, name, set())
        report.place = example.name
        if unseen:
            report.fail(_("No tab lists these calculations: {names}").format(names=", ".join(sorted(unseen))))
        if window.document.modified:
            report.fail(_("Looking at the project changed it."))
        counts = {
            "calculations": len(window.document.project.calculations),
            "views": self._views,
            "sheets": self._export_workbook(self._folder / f"{example.stem}.xlsx"),
            "pages": self._export_report(self._folder / f"{example.stem}.pdf"),
            "entities": self._export_drawings(self._folder / f"{example.stem}.dxf"),
        }
        line = _(
            "{name}: {calculations} calculations, {views} views, {sheets} sheets, {pages} PDF pages, "
            "{entities} DXF entities, {seconds:.1f} s"
        )
        report.say(line.format(name=example.name, seconds=time.monotonic() - began, **counts))


def _top_of(letter: str) -> int:
    """The first row of pixels that the letter darkens, in the window's font."""
    size = 4 * QFontMetrics(QApplication.font()).height()
    image = QImage(size, size, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        painter.drawText(size // 2, size // 2, letter)
    return next((y for y in range(size) for x in range(size) if image.pixelColor(x, y).lightness() < _INKED), size)


def _check_qt_parts(language: str, report: _Report) -> None:
    """Qt does without these in silence when an installation lacks them."""
    if QIcon(str(ICON)).pixmap(32).isNull():
        report.fail(_("The icon cannot be drawn."))
    if _top_of("İ") >= _top_of("I"):
        report.fail(_("The dot on İ is not drawn."))
    if language == "tr" and QApplication.translate("QPlatformTheme", "Cancel") == "Cancel":
        report.fail(_("Qt's own Turkish texts are missing."))


def _tour(examples: Sequence[Path], folder: Path, preferences: Preferences, report: _Report) -> None:
    window = MainWindow(preferences)
    report.say(_("Self-test of Kesit {version}").format(version=VERSION))
    window.showNormal()
    window.resize(*_WINDOW_SIZE)
    _check_qt_parts(preferences.language, report)
    tour = _Tour(window, folder, report)
    for example in examples:
        try:
            tour.visit(example)
        except Exception:
            report.fail(traceback.format_exc())
    window.document.history.setClean()
    window.close()
    window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def self_test(examples: Sequence[Path], folder: Path, language: str) -> int:
    """Return the exit status: 0 if all went well, and otherwise 1. The user's own preferences are not touched."""
    folder.mkdir(parents=True, exist_ok=True)
    report = _Report(folder / REPORT_NAME)
    with TemporaryDirectory(ignore_cleanup_errors=True) as home, _replaced(sys, "excepthook", report.note_exception):
        preferences = Preferences(Path(home))
        preferences.language = language
        try:
            _tour(examples, folder, preferences, report)
        except Exception:
            report.fail(traceback.format_exc())
    failures = len(report.failures)
    report.say(
        _("The self-test failed. Faults: {count}").format(count=failures) if failures else _("The self-test passed.")
    )
    return int(bool(failures))
