"""What can be put out of sight: seldom-used inputs and whole panes. And the way back to a widget within them."""

from PySide6.QtCore import QCoreApplication, QEvent, Qt, Signal
from PySide6.QtWidgets import QScrollArea, QSizePolicy, QStackedWidget, QTabWidget, QToolButton, QWidget

from kesit.core.i18n import _
from kesit_desktop.appearance.icons import icon
from kesit_desktop.appearance.tokens import TIGHT, theme
from kesit_desktop.widgets.styled import column, with_role


class Fold(QWidget):
    """It opens by itself when a value in it leaves its default. Closed again, it still says how many have."""

    def __init__(self, title: str, body: QWidget) -> None:
        super().__init__()
        self._title, self._changed, self.body = title, 0, body
        self.button = with_role(QToolButton(), "quiet")
        self.button.setText(title)
        self.button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.button.clicked.connect(lambda: self.set_open(not self.is_open))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        column(self, self.button, body, spacing=TIGHT)
        self.set_open(False)

    @property
    def is_open(self) -> bool:
        return not self.body.isHidden()

    def set_open(self, is_open: bool) -> None:
        self.body.setVisible(is_open)
        self.button.setIcon(icon("chevron-down" if is_open else "chevron-right", theme().link))

    def show_changed(self, count: int) -> None:
        if count > self._changed:
            self.set_open(True)
        self._changed = count
        counted = _("{title} ({count} changed)").format(title=self._title, count=count)
        self.button.setText(counted if count else self._title)


class Pane(QWidget):
    """It shows when its editor has something for it, unless the user has folded it away."""

    offer_changed = Signal(bool)
    unfold_wanted = Signal()

    def __init__(self, content: QWidget) -> None:
        super().__init__()
        self.is_offered, self.is_folded = True, False
        column(self, content)

    def setVisible(self, visible: bool) -> None:
        super().setVisible(visible and not self.is_folded)
        if visible != self.is_offered:
            self.is_offered = visible
            self.offer_changed.emit(visible)

    def set_folded(self, is_folded: bool) -> None:
        if is_folded != self.is_folded:
            self.is_folded = is_folded
            super().setVisible(self.is_offered and not is_folded)


def bring_forward(widget: QWidget) -> None:
    """Open every fold, pane and stack of pages round the widget, and scroll to it."""
    child, holder, areas = widget, widget.parentWidget(), []
    while holder is not None:
        if isinstance(holder, QStackedWidget):
            tabs = holder.parentWidget()
            (tabs if isinstance(tabs, QTabWidget) else holder).setCurrentWidget(child)
        elif isinstance(holder, QScrollArea):
            areas.append(holder)
        elif isinstance(holder, Fold):
            holder.set_open(True)
        elif isinstance(holder, Pane) and holder.is_folded:
            holder.unfold_wanted.emit()
        child, holder = holder, holder.parentWidget()
    for _level in range(2):  # What was hidden has no sizes yet, and its new size then moves what holds it.
        QCoreApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
    for area in areas:
        area.ensureWidgetVisible(widget)
