"""Autosave. Each window keeps its unsaved work in a file that it locks; a file without a live lock is a crash's."""

import secrets
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from kesit.core.errors import FileError
from kesit.core.files import write_atomically
from kesit.project.file import SUFFIX, save
from kesit_desktop.document import Document

_DELAY_MS = 2000


def _lock(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # Only the death of its owner frees a lock, never its age.
    return lock


def _remove(copy: Path) -> None:
    for path in (copy, copy.with_suffix(".origin")):
        with suppress(OSError):
            path.unlink()


@dataclass(frozen=True)
class Orphan:
    """Unsaved work that a dead process left. It stays locked while this value lives."""

    copy: Path
    lock: QLockFile

    @property
    def origin(self) -> Path | None:
        """The file that the work belongs to, if it had one."""
        try:
            text = self.copy.with_suffix(".origin").read_text(encoding="utf-8", errors="surrogateescape")
        except OSError:
            return None
        return Path(text) if text else None

    def discard(self) -> None:
        _remove(self.copy)
        self.lock.unlock()


class Autosave(QObject):
    failed = Signal(str)

    def __init__(self, document: Document, folder: Path) -> None:
        super().__init__(document)
        self._document, self._folder = document, folder
        self._copy = folder / f"{secrets.token_hex(8)}{SUFFIX}"
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
        self._lock = _lock(self._copy)
        self._lock.tryLock(0)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self.write)
        document.changed.connect(self._schedule)

    def _schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def write(self) -> bool:
        """Bring the copy up to date: it exists only while there is unsaved work."""
        if not self._document.modified:
            _remove(self._copy)
            return True
        try:
            origin = str(self._document.path or "").encode("utf-8", "surrogateescape")
            write_atomically(self._copy.with_suffix(".origin"), origin)
            save(self._document.project, self._copy)
        except FileError as error:
            self.failed.emit(str(error))
            return False
        return True

    def orphan(self) -> Orphan | None:
        for copy in self._folder.glob(f"*{SUFFIX}"):
            if copy != self._copy and (lock := _lock(copy)).tryLock(0):
                return Orphan(copy, lock)
        return None

    def close(self) -> None:
        self._timer.stop()
        _remove(self._copy)
        self._lock.unlock()
