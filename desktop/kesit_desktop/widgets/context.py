"""What the inputs of one tab share."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QWidget

Commit = Callable[[Any, object], None]
"""Takes an edited value and its gesture (see Document.edit). It raises InputError to refuse the value."""


class InputContext(QObject):
    """`names` lists the project's items of a kind, for the fields that refer to one."""

    errors_changed = Signal()

    def __init__(self, names: Callable[[str], list[str]], parent: QWidget) -> None:
        super().__init__(parent)
        self.names = names
        self._marked: set[int] = set()

    @staticmethod
    def around(widget: QWidget) -> "InputContext | None":
        """That of the tab or the dialog which holds the widget."""
        holder: QWidget | None = widget
        while holder is not None:
            if context := holder.findChild(InputContext, options=Qt.FindChildOption.FindDirectChildrenOnly):
                return context
            holder = holder.parentWidget()
        return None

    @property
    def has_errors(self) -> bool:
        """Whether some field shows text that the project does not hold."""
        return bool(self._marked)

    def mark(self, widget: QWidget, refused: bool) -> None:
        had_errors = self.has_errors
        (self._marked.add if refused else self._marked.discard)(id(widget))
        if had_errors != self.has_errors:
            self.errors_changed.emit()
