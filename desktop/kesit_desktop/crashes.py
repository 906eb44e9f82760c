"""An unexpected exception goes to a log file and a dialog, and the program carries on."""

import logging
import sys
import traceback
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QMessageBox

from kesit.core.errors import out_of_memory
from kesit.core.i18n import _
from kesit.core.version import VERSION
from kesit_desktop.appearance.icons import restyle_message

LOG_NAME = "kesit.log"


class _Reporter:
    def __init__(self, folder: Path) -> None:
        self._path = folder / LOG_NAME
        self._log = logging.Logger("kesit")
        self._dialog: QMessageBox | None = None
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            handler = RotatingFileHandler(self._path, maxBytes=1_000_000, backupCount=1, encoding="utf-8", delay=True)
            handler.setFormatter(logging.Formatter(f"%(asctime)s Kesit {VERSION} %(message)s"))
            self._log.addHandler(handler)

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        with suppress(OSError):
            self._log.error(details)
        if self._dialog is not None and self._dialog.isVisible():
            return  # A fault in painting would otherwise open dialogs without end.
        text = _(
            "Kesit met an unexpected error. Your project is unharmed and can be saved.\n\nThe details are in {path}"
        )
        text = str(out_of_memory()) if isinstance(error, MemoryError) else text.format(path=self._path)
        self._dialog = QMessageBox(QMessageBox.Icon.Critical, "Kesit", text)
        restyle_message(self._dialog)
        self._dialog.setTextFormat(Qt.TextFormat.PlainText)
        self._dialog.setDetailedText(details)
        self._dialog.setWindowIcon(QApplication.windowIcon())
        self._dialog.setModal(True)
        self._dialog.show()


def install(folder: Path) -> None:
    sys.excepthook = _Reporter(folder)
