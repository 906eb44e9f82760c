"""Takes the pictures in docs/images from the real window: python tests/support/screenshots.py [NAME ...]"""

import os
import sys
import tempfile
import time
from pathlib import Path

from PIL import ImageQt
from PIL.Image import Quantize
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, qRgb
from PySide6.QtWidgets import QApplication

from kesit.core.i18n import _
from kesit.core.references import Item
from kesit_desktop.app import start
from kesit_desktop.workers import Worker
from kesit_resources import example_files

IMAGES = Path(__file__).parents[2] / "docs" / "images"
SIZE = 1366, 768
QUIET_SECONDS = 1.0  # Longer than any pause after which the window starts more work
LONGEST_SECONDS = 300


def settle(window):
    started = last_busy = time.monotonic()
    while time.monotonic() - last_busy < QUIET_SECONDS:
        QApplication.processEvents()
        if any(worker.busy for worker in window.findChildren(Worker)):
            last_busy = time.monotonic()
        if last_busy - started > LONGEST_SECONDS:
            raise TimeoutError("The window is still calculating.")
        time.sleep(0.02)


def show(window, example, collection, name):
    window.files.open_example(next(path for path in example_files() if path.name.startswith(example)))
    window.go_to(Item(collection, name))
    results = window.tabs.currentWidget().results
    results.pages.setCurrentWidget(results.board)
    settle(window)
    return window


def start_page(window):
    return window


def section(window):
    return show(window, "01", "calculations", "S1 N-M")


def plan(window):
    return show(window, "23", "buildings", "B1")


def design(window):
    return show(window, "24", "calculations", "B1 As")


def assessment(window):
    return show(window, "32", "calculations", _("As it stands"))


def report(window):
    design(window).workspace.report()
    settle(window)
    dialog = window.workspace.report_dialog
    dialog.resize(*SIZE)
    chapters = dialog.chapters
    dialog.pages.go_to_page(chapters.itemData(chapters.findText("Slenderness", Qt.MatchFlag.MatchContains)))
    return dialog


def drawing(window):
    tab = design(window).tabs.currentWidget()
    tab.results.pages.setCurrentWidget(tab.results.drawings)
    tab.switches.enlarge.click()
    settle(window)
    titles = tab.results.drawings.list
    titles.setCurrentItem(titles.findItems("layout plan", Qt.MatchFlag.MatchContains)[0])
    return window


# The start pages come first, while no project is open behind them.
PICTURES = {
    "baslangic": (start_page, "tr", "light"),
    "start": (start_page, "en", "light"),
    "sections": (section, "en", "light"),
    "plan": (plan, "en", "light"),
    "design": (design, "en", "light"),
    "report": (report, "en", "light"),
    "drawing": (drawing, "en", "light"),
    "assessment": (assessment, "en", "dark"),
    "tasarim": (design, "tr", "light"),
}


def in_256_colours(image):
    """It halves the file. The commonest colours stay exact, and the rest of the palette covers rare ones."""
    pixels = ImageQt.fromqimage(image).convert("RGB")
    commonest = [colour for _count, colour in sorted(pixels.getcolors(2**24), reverse=True)[:128]]
    spread = pixels.quantize(128, Quantize.MAXCOVERAGE).palette.colors
    palette = [qRgb(*colour) for colour in (*commonest, *spread)]
    return image.convertToFormat(QImage.Format.Format_Indexed8, palette)


def take(window, name):
    arrange, language, theme = PICTURES[name]
    if (window.preferences.language, window.preferences.theme) != (language, theme):
        window.preferences.language, window.preferences.theme = language, theme
        window.rebuild()
    shown = arrange(window)
    settle(window)
    if not in_256_colours(shown.grab().toImage()).save(str(IMAGES / f"{name}.png"), quality=0):
        raise OSError(f"{name}.png could not be written.")
    if shown is not window:
        shown.reject()


def main(names):
    if unknown := set(names) - set(PICTURES):
        sys.exit(f"There is no picture named {', '.join(sorted(unknown))}. Choose from {', '.join(PICTURES)}.")
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["KESIT_HOME"] = home  # No recent file, and so no path, is in sight.
        _application, window = start(None)
        window.showNormal()
        window.resize(*SIZE)
        for name in PICTURES:
            if name in names or not names:
                take(window, name)
        window.close()


if __name__ == "__main__":
    main(sys.argv[1:])
