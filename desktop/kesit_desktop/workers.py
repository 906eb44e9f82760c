"""Work on a thread of its own, where a newer job cancels the older one."""

import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal

from kesit.core.errors import KesitError
from kesit.core.progress import Progress


class Cancelled(Exception):
    """Raised inside a job, by its progress callback."""


@dataclass(eq=False)
class _Job:
    work: Callable[[Progress], Any]
    done: Callable[[Any], None]
    failed: Callable[[Exception], None]
    cancelled: threading.Event = field(default_factory=threading.Event)


class Worker(QObject):
    """Jobs get immutable values and must not touch widgets. Their callbacks run on the window's thread."""

    progressed = Signal(float)
    _finished = Signal(object, object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._thread = ThreadPoolExecutor(max_workers=1, thread_name_prefix="kesit")
        self._job: _Job | None = None
        self._closed = False
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return self._job is not None

    def run(
        self, work: Callable[[Progress], Any], done: Callable[[Any], None], failed: Callable[[Exception], None]
    ) -> None:
        self.cancel()
        if not self._closed:
            self._job = _Job(work, done, failed)
            self._thread.submit(self._execute, self._job)

    def cancel(self) -> None:
        if self._job is not None:
            self._job.cancelled.set()
        self._job = None

    def close(self) -> None:
        """Cancel, and wait for the thread to end."""
        self._closed = True
        self.cancel()
        self._thread.shutdown(wait=True, cancel_futures=True)

    def _execute(self, job: _Job) -> None:
        def progress(fraction: float | None) -> None:
            if job.cancelled.is_set():
                raise Cancelled
            if fraction is not None:
                self.progressed.emit(fraction)

        try:
            progress(None)
            self._finished.emit(job, job.work(progress), None)
        except Cancelled:
            pass
        except Exception as error:
            self._finished.emit(job, None, error)

    def _deliver(self, job: _Job, value: Any, error: Exception | None) -> None:
        if job is not self._job:
            return
        self._job = None
        if error is None:
            job.done(value)
            return
        job.failed(error)
        if not isinstance(error, KesitError):
            sys.excepthook(type(error), error, error.__traceback__)
