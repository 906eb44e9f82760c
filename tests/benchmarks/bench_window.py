"""From starting the program to its first window, and from a keystroke to the redrawn plot."""

import os
import statistics
import subprocess
import sys
import tempfile
import time

from timing import report

FIRST_WINDOW = """
import os
from kesit_desktop.app import start
application, window = start(None)
while not window.tabs.currentWidget().results.current:
    application.processEvents()
window.grab()
os._exit(0)
"""


def first_window():
    start = time.perf_counter()
    subprocess.run([sys.executable, "-c", FIRST_WINDOW], check=True, capture_output=True)
    return time.perf_counter() - start


def edits():
    from PySide6.QtCore import QEventLoop

    from kesit.core.references import Item
    from kesit_desktop.app import start

    application, window = start(None)
    window.showNormal()
    window.resize(1366, 728)
    tab = window.tabs.currentWidget()
    for name in window.document.project.calculations:
        tab.select(Item("calculations", name))
        tab.select(Item("sections", "S1"))
        field, seconds = tab.editor.shape.fields["b"], []
        for width in range(405, 510, 5):
            began = time.perf_counter()
            field.selectAll()
            field.insert(str(width))
            while not tab.results.current:
                application.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
            application.processEvents()
            application.processEvents()
            seconds.append(time.perf_counter() - began)
        median = statistics.median(seconds)
        report(f"Edit to redrawn plot, {name}", f"{median * 1e3:.0f} ms", "under 100 ms", median < 0.1)
    window.document.history.setClean()
    window.close()


if __name__ == "__main__":
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with tempfile.TemporaryDirectory() as os.environ["KESIT_HOME"]:
        median = statistics.median(first_window() for _ in range(5))
        report("Start to the first window with its results", f"{median:.2f} s", "under 2 s", median < 2)
        edits()
