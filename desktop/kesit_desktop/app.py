"""The `kesit-desktop` command."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from kesit.core.version import VERSION
from kesit_desktop import crashes
from kesit_desktop.main_window import MainWindow
from kesit_desktop.preferences import Preferences
from kesit_resources import ICON

# Python hands its lock to a waiting thread every 5 ms by default. A repaint asks for it hundreds of times.
_SWITCH_SECONDS = 0.0005


def start(file: Path | None) -> tuple[QApplication, MainWindow]:
    sys.setswitchinterval(_SWITCH_SECONDS)
    application = QApplication(sys.argv[:1])
    application.setApplicationName("Kesit")
    application.setApplicationVersion(VERSION)
    application.setWindowIcon(QIcon(str(ICON)))
    preferences = Preferences()
    crashes.install(preferences.folder)
    window = MainWindow(preferences)
    window.show()
    QTimer.singleShot(0, lambda: window.files.resume(file))
    return application, window


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="kesit-desktop")
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE.kesit")
    application, _window = start(parser.parse_args(arguments).file)
    return application.exec()
