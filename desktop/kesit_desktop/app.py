"""The `kesit-desktop` command."""

import argparse
import ctypes
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QFont, QIcon
from PySide6.QtWidgets import QApplication

from kesit.core.i18n import LANGUAGES, _, speaking, system_language
from kesit.core.version import VERSION
from kesit_desktop import crashes
from kesit_desktop.main_window import MainWindow
from kesit_desktop.preferences import Preferences
from kesit_resources import ICON, example_files

# Python hands its lock to a waiting thread every 5 ms by default. A repaint asks for it hundreds of times.
_SWITCH_SECONDS = 0.0005


def _under_wine() -> bool:
    if sys.platform == "win32":
        return hasattr(ctypes.windll.ntdll, "wine_get_version")
    return False


def _application() -> QApplication:
    sys.setswitchinterval(_SWITCH_SECONDS)
    arguments = sys.argv[:1]
    if _under_wine():
        QApplication.setDesktopSettingsAware(False)  # Wine 8 aborts when Qt asks for the system's colours.
        if "QT_QPA_PLATFORM" not in os.environ:
            arguments += ["-platform", "windows:fontengine=freetype"]  # Its GDI loses İ's dot; its DirectWrite is slow.
    application = QApplication(arguments)
    if _under_wine():
        application.setFont(QFont("DejaVu Sans", 9))  # Wine's own font clips the accents of Turkish capitals.
    application.setApplicationName("Kesit")
    application.setApplicationVersion(VERSION)
    application.setWindowIcon(QIcon(str(ICON)))
    return application


def start(file: Path | None) -> tuple[QApplication, MainWindow]:
    application = _application()
    preferences = Preferences()
    crashes.install(preferences.folder)
    window = MainWindow(preferences)
    window.show()
    if file:
        QTimer.singleShot(0, window, lambda: window.resume(file))
    else:
        for act in (window.preloader.start, lambda: window.resume(None)):
            window.start_page.painted.connect(act, Qt.ConnectionType.QueuedConnection)
    return application, window


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="kesit-desktop")
    task = parser.add_mutually_exclusive_group()
    task.add_argument("file", nargs="?", type=Path, metavar="FILE.kesit")
    task.add_argument(
        "--self-test",
        nargs="?",
        type=Path,
        const=Path("kesit-self-test"),
        metavar="FOLDER",
        help=_("calculate and export every example, and leave a report and screenshots in the folder"),
    )
    parser.add_argument("--language", choices=LANGUAGES, help=_("the language of the self-test"))
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    with speaking(system_language()):
        parser = _parser()
        options = parser.parse_args(arguments)
        if options.language and not options.self_test:
            parser.error(_("--language goes with --self-test. The window's language is in its View menu."))
    if options.self_test:
        from kesit_desktop.self_test import self_test

        application = _application()
        application.setQuitOnLastWindowClosed(False)
        try:
            return self_test(example_files(), options.self_test, options.language or system_language())
        except OSError as error:
            parser.error(_("Cannot write {path}: {cause}.").format(path=options.self_test, cause=error.strerror))
    application, _window = start(options.file)
    return application.exec()
