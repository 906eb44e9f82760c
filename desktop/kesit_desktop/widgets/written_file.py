"""After an export: a note at the foot of the window, which offers to open the file or its folder."""

from pathlib import Path

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QPushButton, QWidget

from kesit.core.i18n import _
from kesit_desktop import dialogs
from kesit_desktop.appearance.tokens import GAP, MARGIN, RADIUS, WIDE, theme
from kesit_desktop.widgets.styled import icon_button, with_role

_SHOWN_MS = 60_000
_NAME_WIDTH = 320


class WrittenFile(QFrame):
    """Not green: that a file was written says nothing of its verdict."""

    def __init__(self, window: QWidget, path: Path) -> None:
        super().__init__(window)
        self._window = window
        colours = theme()
        self.setStyleSheet(
            f"WrittenFile {{ background: {colours.selected}; border: 1px solid {colours.link}; "
            f"border-radius: {RADIUS}px }}"
        )
        name = self.fontMetrics().elidedText(path.name, Qt.TextElideMode.ElideMiddle, _NAME_WIDTH)
        self.label = QLabel(_("“{name}” was saved.").format(name=name), textFormat=Qt.TextFormat.PlainText)
        self.open_file = with_role(QPushButton(_("Open the file"), autoDefault=False), "primary")
        self.open_folder = QPushButton(_("Open the folder"), autoDefault=False)
        close = icon_button("x", _("Close"))
        row = QHBoxLayout(self)
        row.setContentsMargins(MARGIN, GAP, GAP, GAP)
        for widget in (self.label, self.open_file, self.open_folder, close):
            row.addWidget(widget)
        self.open_file.setVisible(not path.is_dir())
        self.open_file.clicked.connect(lambda: self._open(path))
        self.open_folder.clicked.connect(lambda: self._open(path if path.is_dir() else path.parent))
        close.clicked.connect(self.dismiss)
        QTimer.singleShot(_SHOWN_MS, self, self.dismiss)
        window.installEventFilter(self)
        self.adjustSize()
        self._place()
        self.show()
        self.raise_()

    def _place(self) -> None:
        room = self._window.size() - self.size()
        self.move(room.width() // 2, room.height() - 2 * WIDE)

    def _open(self, path: Path) -> None:
        self.dismiss()
        if not QDesktopServices.openUrl(QUrl.fromLocalFile(str(path.resolve()))):
            dialogs.warn(self._window, _("No program on this computer opened {path}.").format(path=path))

    def dismiss(self) -> None:
        self.hide()
        self.deleteLater()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._place()
        return False


def withdraw_offer(parent: QWidget) -> None:
    for offer in parent.window().findChildren(WrittenFile, options=Qt.FindChildOption.FindDirectChildrenOnly):
        offer.dismiss()


def offer_to_open(parent: QWidget, path: Path) -> None:
    """`path` is a file or a folder. The offer is not modal, and takes the place of an earlier one."""
    withdraw_offer(parent)
    WrittenFile(parent.window(), path)
