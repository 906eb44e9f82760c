"""Small widgets in the window's look."""

from typing import Literal, TypeVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QLabel, QToolButton, QWidget

from kesit_desktop.appearance import tokens
from kesit_desktop.appearance.icons import icon

_Widget = TypeVar("_Widget", bound=QWidget)

Role = Literal["primary", "quiet", "segments", "side"]
"""The button to press next; a button that looks like a link; a tab bar within a page; a list in a side pane."""


def with_role(widget: _Widget, role: Role | None) -> _Widget:
    if widget.property("role") != role:
        widget.setProperty("role", role)
        if widget.testAttribute(Qt.WidgetAttribute.WA_WState_Polished):
            widget.style().unpolish(widget)
            widget.style().polish(widget)
    return widget


def muted(widget: _Widget) -> _Widget:
    palette = widget.palette()
    palette.setColor(QPalette.ColorRole.WindowText, QColor(tokens.theme().muted))
    widget.setPalette(palette)
    return widget


def shaded(widget: _Widget) -> _Widget:
    """On the colour of the menus, as a side pane is."""
    widget.setBackgroundRole(QPalette.ColorRole.AlternateBase)
    widget.setForegroundRole(QPalette.ColorRole.WindowText)
    widget.setAutoFillBackground(True)
    return widget


def heading(text: str, size: tokens.TypeSize = "heading") -> QLabel:
    label = QLabel(text, textFormat=Qt.TextFormat.PlainText)
    label.setFont(tokens.font(size, bold=True))
    return label


def icon_button(name: str, text: str, keys: str = "") -> QToolButton:
    """Its text is its tip, and what a screen reader says."""
    button = QToolButton()
    button.setIcon(icon(name))
    button.setIconSize(QSize(tokens.ICON_SIZE, tokens.ICON_SIZE))
    button.setText(text)
    button.setAccessibleName(text)
    button.setToolTip(f"{text} ({keys})" if keys else text)
    return button
