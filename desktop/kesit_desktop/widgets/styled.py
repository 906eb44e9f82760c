"""Small widgets in the window's look."""

from typing import Literal, TypeVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QFrame, QLabel, QScrollArea, QSizePolicy, QTabWidget, QToolButton, QVBoxLayout, QWidget

from kesit_desktop.appearance import tokens
from kesit_desktop.appearance.icons import icon

_Widget = TypeVar("_Widget", bound=QWidget)

Role = Literal["primary", "quiet", "segments", "side", "flush"]
"""The button to press next; one like a link; tabs within a page; a list in a side pane; a table with no frame."""


def with_role(widget: _Widget, role: Role | None) -> _Widget:
    if widget.property("role") != role:
        widget.setProperty("role", role)
        if widget.testAttribute(Qt.WidgetAttribute.WA_WState_Polished):
            widget.style().unpolish(widget)
            widget.style().polish(widget)
    return widget


def muted(widget: _Widget) -> _Widget:
    palette = widget.palette()
    for role in (QPalette.ColorRole.WindowText, QPalette.ColorRole.Text):  # A label within a field uses the second.
        palette.setColor(role, QColor(tokens.theme().muted))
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


def column(holder: QWidget, *widgets: QWidget, spacing: int = 0) -> QVBoxLayout:
    """With no margins, so that what is nested stays in line with what holds it."""
    layout = QVBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(spacing)
    for widget in widgets:
        layout.addWidget(widget)
    return layout


def stretch_of(widget: QWidget) -> int:
    """In a column that ends with a stretch of 1: all the spare height for a widget that asks for it."""
    return 1000 * (widget.sizePolicy().verticalPolicy() == QSizePolicy.Policy.Expanding)


def scrolling(*widgets: QWidget, nested: bool = False) -> QScrollArea:
    """A page of the input pane. One that is `nested` in another has that one's side margins."""
    page = QWidget()
    layout, side = column(page, spacing=tokens.GAP), 0 if nested else tokens.MARGIN
    layout.setContentsMargins(side, tokens.GAP, max(side, 2), tokens.GAP)
    for widget in widgets:
        layout.addWidget(widget, stretch_of(widget))
    layout.addStretch(1)
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(page)
    return area


def as_segments(tabs: QTabWidget) -> None:
    """For the pages within a page, which are not to look like a second row of tabs."""
    tabs.setDocumentMode(True)
    tabs.tabBar().setExpanding(False)
    with_role(tabs, "segments")
    with_role(tabs.tabBar(), "segments")
