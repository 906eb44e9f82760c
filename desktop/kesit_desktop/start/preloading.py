"""Loads the engine and the editors while the engineer reads the start page."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtWidgets import QApplication

from kesit.core.collector import collector_paused
from kesit.core.progress import Progress
from kesit_desktop.workers import Worker
from kesit_resources import example_files

_ENGINE = (
    "kesit.api",
    "kesit.exchange.models.importer",
    "kesit.exchange.force_tables.importer",
)
# What touches Qt is loaded on the window's thread, in pieces short enough for it to answer in between.
_EDITORS = (
    "pyqtgraph",
    "kesit_desktop.editors.sections.sections_tab",
    "kesit_desktop.editors.columns.columns_tab",
    "kesit_desktop.editors.frames.frames_tab",
    "kesit_desktop.workspace",
)
_PAUSE_MS = 15


def _load_engine(_progress: Progress) -> None:
    with collector_paused():
        for name in _ENGINE:
            import_module(name)
        import_module("kesit").load(example_files()[0])  # The first project to be read builds all the validators.


class Preloader(QObject):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._worker, self._waiting = Worker(self), list(_EDITORS)

    @property
    def is_done(self) -> bool:
        return not self._waiting

    def start(self) -> None:
        # A fault shows when the workspace is wanted, which imports the same modules.
        self._worker.run(_load_engine, lambda _nothing: self._load_next(), lambda _error: None)

    def _load_next(self) -> None:
        if self._waiting:
            import_module(self._waiting.pop(0))
            QTimer.singleShot(_PAUSE_MS, self, self._load_next)

    @contextmanager
    def finishing(self) -> Iterator[None]:
        """For imports that cannot wait. Two threads never import at once."""
        QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
        try:
            self._worker.close()
            self._waiting.clear()
            yield
        finally:
            QApplication.restoreOverrideCursor()
