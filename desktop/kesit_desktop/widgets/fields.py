"""One input widget for each kind of value."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from html import escape
from typing import Any, TypeVar

from PySide6.QtCore import QEvent, QSize, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFocusEvent,
    QHelpEvent,
    QKeyEvent,
    QKeySequence,
    QPaintEvent,
    QPalette,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QSizePolicy,
    QStyle,
    QStyleOptionComboBox,
    QStylePainter,
    QToolTip,
    QVBoxLayout,
    QWidget,
)

from kesit.core.i18n import _
from kesit.core.numbers import decimal_mark, editable, parse, whole
from kesit_desktop.appearance import error_colour
from kesit_desktop.appearance.tokens import GAP, TIGHT
from kesit_desktop.widgets.styled import muted

_Widget = TypeVar("_Widget", bound=QWidget)
_NAME_LETTERS = 40
_LEAST_FLAG_WIDTH = 200
_USUAL_UNIT = "kNm"  # Numbers end where a unit of this width begins.


@dataclass(frozen=True)
class Mixed:
    """Stands for the values of several things, where they differ."""

    in_all: tuple[str, ...] = ()
    in_some: tuple[str, ...] = ()
    """Of a set of flags: those that all of the things have, and those that only some have."""


def read_number(text: str) -> float:
    return parse(text, decimal_mark())


def read_whole(text: str) -> int:
    return whole(read_number(text))


def read_numbers(text: str) -> tuple[float, ...]:
    """Bays are also written as 4.2 + 3.1."""
    return tuple(read_number(part.removesuffix(",")) for part in re.sub(r";|(?<=\d)\s*\+", " ", text).split())


def write_numbers(values: tuple[float, ...]) -> str:
    return "; ".join(map(editable, values))


def tipped(widget: _Widget, tip: str) -> _Widget:
    widget.setToolTip(tip)
    return widget


def plain_tip(text: str) -> str:
    """A tooltip that may hold a name, which Qt would otherwise read as HTML."""
    return f"<qt>{escape(text)}</qt>".replace("\n", "<br>")


def shortened(text: str, letters: int = _NAME_LETTERS) -> str:
    """For a button or a title, which would widen the window to fit a long name."""
    return text if len(text) <= letters else text[: letters - 1] + "…"


class PlainLabel(QLabel):
    """For text that may hold names: it is never read as HTML, and a long one does not widen the window."""

    def __init__(self) -> None:
        super().__init__()
        self.setWordWrap(True)
        self.setTextFormat(Qt.TextFormat.PlainText)

    def minimumSizeHint(self) -> QSize:
        return QSize(40, super().minimumSizeHint().height())


class ErrorLabel(PlainLabel):
    def __init__(self) -> None:
        super().__init__()
        palette = self.palette()
        palette.setColor(QPalette.ColorRole.WindowText, QColor(error_colour()))
        self.setPalette(palette)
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
        self.escaping = False
        """Whether the edit that is being reported puts back the value from before the gesture."""
        self._value: Any = None
        self._unreported = False
        self._implied = ""
        self.textEdited.connect(self.edited)
        self.returnPressed.connect(self._end_gesture)
        self.setMinimumWidth(70)

    def show_quantity(self, symbol: str, unit: str) -> None:
        """The symbol and the unit stand inside the field, so that all fields are equally wide."""
        self.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self._write_within(symbol, unit, least=_USUAL_UNIT)

    def show_unit(self, unit: str) -> None:
        self._write_within("", unit, least=_USUAL_UNIT if unit else "")

    def _write_within(self, before: str, after: str, *, least: str) -> None:
        width = self.fontMetrics().horizontalAdvance
        left, right = width(before), max(width(after), width(least))
        row = QHBoxLayout(self)
        row.setContentsMargins(GAP - 1, 0, TIGHT, 0)
        row.addStretch(1)
        for place, text, room in ((0, before, left), (-1, after, right)):
            if text:
                label = muted(QLabel(text, textFormat=Qt.TextFormat.PlainText))
                label.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
                label.setFixedWidth(room + 1)
                row.insertWidget(place, label)
        self.setTextMargins(left + TIGHT * bool(before), 0, right + TIGHT, 0)

    def show_implied(self, text: str) -> None:
        """What is in force while the field is empty."""
        if text != self._implied:
            self._implied = text
            self.setPlaceholderText(text)

    def wait_until_finished(self) -> None:
        """Report a text only at Enter or on leaving, and not at each keystroke."""
        self.textEdited.disconnect(self.edited)
        self.textEdited.connect(lambda: setattr(self, "_unreported", True))
        self.editingFinished.connect(self.finish_typing)

    def finish_typing(self) -> None:
        if self._unreported:
            self._unreported = False
            self.edited.emit()
            self._end_gesture()

    def value(self) -> Any:
        if self.escaping or (isinstance(self.before_gesture, Mixed) and not self.text()):
            return self.before_gesture
        return None if self._optional and not self.text().strip() else self._read(self.text())

    def show_value(self, value: Any) -> None:
        self._show(value)
        self._end_gesture()

    def _show(self, value: Any) -> None:
        if isinstance(value, Mixed):
            self.setPlaceholderText(_("various"))
        self._value, self._unreported = value, False
        self.setText("" if value is None or isinstance(value, Mixed) else self._write(value))
        if not self.hasFocus():
            self.setCursorPosition(0)  # A text that is too long shows its start.

    def show_refused(self, text: str) -> None:
        """Text that was typed earlier, in place of the value. Escape withdraws it."""
        self.setText(text)
        self.setModified(True)

    def accept(self, value: Any) -> None:
        """Note what the project holds now, and leave the text as it was typed."""
        self._value = value

    def mark(self, refused: bool) -> None:
        style = f"QLineEdit {{ border: 2px solid {error_colour()}; padding: 1px 2px }}" if refused else ""
        if style != self.styleSheet():
            self.setStyleSheet(style)

    def _end_gesture(self) -> None:
        self.gesture, self.before_gesture = object(), self._value
        if not isinstance(self._value, Mixed) and self.placeholderText() == _("various"):
            self.setPlaceholderText(self._implied)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._end_gesture()
        super().focusOutEvent(event)
        if event.reason() not in (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason):
            self.setCursorPosition(0)

    def event(self, event: QEvent) -> bool:
        # Undo belongs to the document, not to the line of text.
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            # So does Ctrl+E, which under X11 would go to the end of the line.
            is_export = event.key() == Qt.Key.Key_E and event.modifiers() == Qt.KeyboardModifier.ControlModifier
            if is_export or any(map(event.matches, (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo))):
                event.ignore()
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.isModified():
            self._show(self.before_gesture)
            self.escaping = True
            self.edited.emit()
            self.escaping = False
            self._end_gesture()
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
        self.setMaxVisibleItems(24)

    def value(self) -> Any:
        return list(self._shown)[self.currentIndex()] if self.currentIndex() >= 0 else Mixed()

    def show_value(self, value: Any) -> None:
        choices = dict(self._choices())
        if mixed := isinstance(value, Mixed):
            self.setPlaceholderText(_("various"))
        else:
            choices.setdefault(value, _("{name} (missing)").format(name=value))
        if list(choices.items()) != list(self._shown.items()):
            self._shown = choices
            self.clear()
            self.addItems(list(choices.values()))
            self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 30, 500))
        self.setCurrentIndex(-1 if mixed else list(choices).index(value))

    def choose(self, value: Any) -> None:
        self.show_value(value)
        self.edited.emit()

    def width_needed(self) -> int:
        """To show the present choice whole."""
        return self.fontMetrics().horizontalAdvance(self.currentText()) + self.width() - self._text_room()

    def _option(self) -> Any:  # Qt's stubs lack its attributes.
        option = QStyleOptionComboBox()
        self.initStyleOption(option)
        return option

    def _text_room(self) -> int:
        box, text = QStyle.ComplexControl.CC_ComboBox, QStyle.SubControl.SC_ComboBoxEditField
        return self.style().subControlRect(box, self._option(), text, self).width() - 3

    def paintEvent(self, event: QPaintEvent) -> None:
        """A choice that has no room ends in "…", and is not cut in the middle of a letter."""
        if self.width_needed() <= self.width():
            super().paintEvent(event)
            return
        option = self._option()
        option.currentText = self.fontMetrics().elidedText(
            self.currentText(), Qt.TextElideMode.ElideRight, self._text_room()
        )
        with (painter := QStylePainter(self)):
            painter.drawComplexControl(QStyle.ComplexControl.CC_ComboBox, option)
            painter.drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and self.width_needed() > self.width():
            QToolTip.showText(event.globalPos(), plain_tip(f"{self.currentText()}\n{self.toolTip()}".strip()), self)
            return True
        return super().event(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # Scrolling a form must not change the values that pass under the pointer.


class FlagField(QCheckBox):
    edited = Signal()

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self._words = text.split()
        self.clicked.connect(self.edited)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)

    def minimumSizeHint(self) -> QSize:
        hint = super().minimumSizeHint()
        return QSize(min(hint.width(), _LEAST_FLAG_WIDTH), hint.height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Qt does not wrap a tick box's text, which would then widen its whole form."""
        super().resizeEvent(event)
        metrics, lines = self.fontMetrics(), self._words[:1]
        room = self.width() - self.sizeHint().width() + metrics.size(0, self.text()).width()
        for word in self._words[1:]:
            longer = f"{lines[-1]} {word}"
            lines[-1:] = [longer] if metrics.size(0, longer).width() <= room else [lines[-1], word]
        self.setText("\n".join(lines))

    def value(self) -> bool | Mixed:
        return Mixed() if self.checkState() == Qt.CheckState.PartiallyChecked else self.isChecked()

    def show_value(self, value: bool | Mixed) -> None:
        state = Qt.CheckState.Checked if value else Qt.CheckState.Unchecked
        self.setCheckState(Qt.CheckState.PartiallyChecked if isinstance(value, Mixed) else state)

    def nextCheckState(self) -> None:
        self.show_value(self.checkState() != Qt.CheckState.Checked)


class FlagsField(QWidget):
    """Any number of the choices."""

    edited = Signal()

    def __init__(self, choices: Mapping[str, str]) -> None:
        super().__init__()
        self.boxes = {value: FlagField(label) for value, label in choices.items()}
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(TIGHT)
        for box in self.boxes.values():
            box.edited.connect(self.edited)
            layout.addWidget(box)

    def value(self) -> tuple[str, ...] | Mixed:
        ticked = tuple(value for value, box in self.boxes.items() if box.value() is True)
        undecided = tuple(value for value, box in self.boxes.items() if isinstance(box.value(), Mixed))
        return Mixed(in_all=ticked, in_some=undecided) if undecided else ticked

    def show_value(self, values: tuple[str, ...] | Mixed) -> None:
        ticked, undecided = (values.in_all, values.in_some) if isinstance(values, Mixed) else (values, ())
        for value, box in self.boxes.items():
            box.show_value(Mixed() if value in undecided else value in ticked)

    def focusInEvent(self, event: QFocusEvent) -> None:
        """A link leads here, and on to the first box that is not ticked."""
        boxes = list(self.boxes.values())
        next((box for box in boxes if box.value() is not True), boxes[0]).setFocus(event.reason())


Field = TextField | ChoiceField | FlagField | FlagsField
