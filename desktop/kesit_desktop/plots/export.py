"""Copying a picture to the clipboard or to a PNG file, from its context menu."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QWidget

from kesit.core.errors import FileError
from kesit.core.files import write_atomically
from kesit.core.i18n import _
from kesit_desktop import dialogs
from kesit_desktop.widgets.written_file import offer_to_open


def _save(widget: QWidget) -> None:
    picture = widget.grab()
    path = dialogs.file_to_write(widget, _("Save as PNG…"), Path.home() / "kesit.png", "PNG")
    if path is None:
        return
    buffer = QBuffer()
    picture.save(buffer, "PNG")
    try:
        write_atomically(path, bytes(buffer.data().data()))
    except FileError as error:
        dialogs.warn(widget, str(error))
    else:
        offer_to_open(widget, path)


def add_picture_actions(widget: QWidget, reset_view: Callable[[], None]) -> None:
    widget.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
    for text, act in (
        (_("Copy image"), lambda: QApplication.clipboard().setPixmap(widget.grab())),
        (_("Save as PNG…"), lambda: _save(widget)),
        (_("Show all"), reset_view),
    ):
        action = QAction(text, widget)
        action.triggered.connect(lambda _checked=False, act=act: act())
        widget.addAction(action)
