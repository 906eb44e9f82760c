"""The open project and its history. An edit is a new project value, so undo is a stack of values."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from kesit.project.project import Project

_UNDO_STEPS = 500


class _Edit(QUndoCommand):
    def __init__(self, document: "Document", after: Project, text: str, gesture: object) -> None:
        super().__init__(text)
        self.document, self.before, self.after, self.gesture = document, document.project, after, gesture

    def id(self) -> int:
        return 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or self.gesture is None or other.gesture is not self.gesture:
            return False
        self.after = other.after
        self.setObsolete(self.after == self.before)
        return True

    def redo(self) -> None:
        self.document.show(self.after)

    def undo(self) -> None:
        self.document.show(self.before)


class Document(QObject):
    changed = Signal()
    replaced = Signal()
    """Another project was opened; `changed` follows."""

    def __init__(self, project: Project, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project = project
        self.path: Path | None = None
        self.history = QUndoStack(self)
        self.history.setUndoLimit(_UNDO_STEPS)

    @property
    def modified(self) -> bool:
        return not self.history.isClean()

    def edit(self, project: Project, text: str, gesture: object = None) -> None:
        """Successive edits with the same `gesture`, such as the keystrokes of one number, undo as one."""
        if project != self.project:
            self.history.push(_Edit(self, project, text, gesture))

    def show(self, project: Project) -> None:
        self.project = project
        self.changed.emit()

    def open(self, project: Project, path: Path | None, *, modified: bool = False) -> None:
        self.project, self.path = project, path
        self.history.clear()
        if modified:
            self.history.resetClean()
        self.replaced.emit()
        self.changed.emit()

    def mark_saved(self, path: Path) -> None:
        self.path = path
        self.history.setClean()
        self.changed.emit()
