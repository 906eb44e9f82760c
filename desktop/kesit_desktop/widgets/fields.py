"""One input widget for each kind of value."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QLabel, QLineEdit, QSizePolicy, QVBoxLayout, QWidget

from kesit.core.i18n import _
from kesit.core.numbers import decimal_mark, editable, parse, whole
from kesit_desktop.appearance import error_colour

_Widget = TypeVar("_Widget", bound=QWidget)


def read_number(text: str) -> float:
    return parse(text, decimal_mark())


def read_whole(text: str) -> int:
    return whole(read_number(text))


def read_numbers(text: str) -> tuple[float, ...]:
    return tuple(read_number(part.removesuffix(",")) for part in text.replace(";", " ").split())


def write_numbers(values: tuple[float, ...]) -> str:
    return "; ".join(map(editable, values))


def tipped(widget: _Widget, tip: str) -> _Widget:
    widget.setToolTip(tip)
    return widget


class ErrorLabel(QLabel):
    def __init__(self) -> None:
        super().__init__()
        self.setWordWrap(True)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setStyleSheet(f"color: {error_colour()}")
        self.hide()

    def say(self, reason: str) -> None:
        self.setText(reason)
        self.setVisible(bool(reason))


class TextField(QLineEdit):
    """Reports every keystroke. The keystrokes between two pauses, such as Enter or Tab, share one gesture."""

    edited = Signal()

    def __init__(self, read: Callable[[str], Any], write: Callable[[Any], str], optional: bool = False) -> None:
        super().__init__()
        self._read, self._write, self._optional = read, write, optional
        self.gesture = object()
        self.before_gesture: Any = None
        self._value: Any = None
        self.textEdited.connect(self.edited)
        self.returnPressed.connect(self._end_gesture)
        self.setMinimumWidth(70)

    def value(self) -> Any:
        return None if self._optional and not self.text().strip() else self._read(self.text())

    def show_value(self, value: Any) -> None:
        self._value = value
        self.setText("" if value is None else self._write(value))
        self._end_gesture()

    def accept(self, value: Any) -> None:
        """Note what the project holds now, and leave the text as it was typed."""
        self._value = value

    def mark(self, refused: bool) -> None:
        style = f"border: 2px solid {error_colour()}; border-radius: 2px; padding: 1px" if refused else ""
        if style != self.styleSheet():
            self.setStyleSheet(style)

    def _end_gesture(self) -> None:
        self.gesture, self.before_gesture = object(), self._value

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._end_gesture()
        super().focusOutEvent(event)

    def event(self, event: QEvent) -> bool:
        # Undo belongs to the document, not to the line of text.
        overriding = event.type() == QEvent.Type.ShortcutOverride
        if (
            overriding
            and isinstance(event, QKeyEvent)
            and any(map(event.matches, (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)))
        ):
            event.ignore()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.isModified():
            self.show_value(self.before_gesture)
            self.edited.emit()
        else:
            super().keyPressEvent(event)


class ChoiceField(QComboBox):
    edited = Signal()

    def __init__(self, choices: Callable[[], Mapping[Any, str]]) -> None:
        super().__init__()
        self._choices = choices
        self._shown: dict[Any, str] = {}
        self.activated.connect(self.edited)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setMinimumWidth(70)

    def value(self) -> Any:
        return list(self._shown)[self.currentIndex()]

    def show_value(self, value: Any) -> None:
        choices = dict(self._choices())
        choices.setdefault(value, _("{name} (missing)").format(name=value))
        if list(choices.items()) != list(self._shown.items()):
            self._shown = choices
            self.clear()
            self.addItems(list(choices.values()))
            self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 30)
        self.setCurrentIndex(list(choices).index(value))

    def choose(self, value: Any) -> None:
        self.show_value(value)
        self.edited.emit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # Scrolling a form must not change the values that pass under the pointer.


class FlagField(QCheckBox):
    edited = Signal()

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.clicked.connect(self.edited)

    def value(self) -> bool:
        return self.isChecked()

    def show_value(self, value: bool) -> None:
        self.setChecked(value)


class FlagsField(QWidget):
    """Any number of the choices."""

    edited = Signal()

    def __init__(self, choices: Mapping[str, str]) -> None:
        super().__init__()
        self.boxes = {value: FlagField(label) for value, label in choices.items()}
        layout = QVBoxLayout(self)
        layout.setContentsMargins(12, 0, 0, 0)
        layout.setSpacing(2)
        for box in self.boxes.values():
            box.edited.connect(self.edited)
            layout.addWidget(box)

    def value(self) -> tuple[str, ...]:
        return tuple(value for value, box in self.boxes.items() if box.isChecked())

    def show_value(self, values: tuple[str, ...]) -> None:
        for value, box in self.boxes.items():
            box.setChecked(value in values)


Field = TextField | ChoiceField | FlagField | FlagsField
