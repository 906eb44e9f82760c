"""The status bar's reminder of refused entries, which may lie in an item or a tab that is out of sight."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QLabel, QToolButton, QWidget

from kesit.core.i18n import _
from kesit_desktop.appearance import error_colour
from kesit_desktop.widgets.fields import plain_tip, shortened
from kesit_desktop.widgets.refusals import Refusals


class RefusalBar(QWidget):
    def __init__(self, refusals: Refusals, show_first: Callable[[], None]) -> None:
        super().__init__()
        self._refusals = refusals
        self.label = QLabel(textFormat=Qt.TextFormat.PlainText)
        self.label.setStyleSheet(f"color: {error_colour()}; font-weight: bold")
        self.go, self.withdraw = QToolButton(), QToolButton()
        self.go.setText(_("Show"))
        self.go.clicked.connect(lambda: show_first())
        self.withdraw.setText(_("Discard"))
        self.withdraw.clicked.connect(self._withdraw_first)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self.label, self.go, self.withdraw):
            layout.addWidget(widget)
        # The bar keeps its height, so that the inputs do not jump while a number is half typed.
        self.setFixedHeight(self.sizeHint().height())
        refusals.changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        count, listing = len(self._refusals.entries), self._refusals.listing()
        text = _("Invalid entries ({count}): {first}")
        self.label.setText(text.format(count=count, first=shortened(listing.partition("\n")[0], 70)))
        self.label.setToolTip(plain_tip(listing))
        for widget in (self.label, self.go, self.withdraw):
            widget.setVisible(count > 0)
        if count and next(iter(self._refusals.entries.values())).needed:
            self.withdraw.setToolTip(_("Remove this new row."))
        else:
            self.withdraw.setToolTip(_("Go back to the value that was there before this entry."))

    def _withdraw_first(self) -> None:
        self._refusals.withdraw(next(iter(self._refusals.entries)))
