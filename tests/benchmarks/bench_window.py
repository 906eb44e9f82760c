"""From starting the program to its first window, and from a keystroke to the redrawn plot."""

import os
import statistics
import subprocess
import sys
import tempfile
import time

from timing import report

STARTING = """
import os, sys, time
from PySide6.QtCore import QEventLoop
from kesit_desktop.app import start
from kesit_resources import example_files

def wait(until):
    while not until():
        application.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    window.grab()
    print(time.time())

application, window = start(None)
painted = []
window.start_page.painted.connect(lambda: painted.append(True))
wait(lambda: painted)
wait(lambda: sys.argv[1] == "at once" or window.preloader.is_done)
window.start_page.example_chosen.emit(example_files()[0])
wait(lambda: window.tabs.currentWidget().results.current)
sys.stdout.flush()
os._exit(0)
"""


def starting(choice):
    """Seconds from the launch to the first paint, to the choice of an example, and to its results."""
    with tempfile.TemporaryDirectory() as home:
        began, command = time.time(), [sys.executable, "-c", STARTING, choice]
        done = subprocess.run(command, check=True, capture_output=True, env=os.environ | {"KESIT_HOME": home})
    return [float(line) - began for line in done.stdout.splitlines()]


def start_up():
    painted, _chosen, shown = map(statistics.median, zip(*(starting("at once") for _ in range(5)), strict=True))
    report("Start to the first window, with its start page", f"{painted:.2f} s", "under 2 s", painted < 2)
    report("Start to an example's results, chosen at once", f"{shown:.2f} s", "under 3 s", shown < 3)
    waited = statistics.median(shown - chosen for _painted, chosen, shown in (starting("later") for _ in range(5)))
    report("From choosing an example later to its results", f"{waited:.2f} s", "under 1 s", waited < 1)


def edits():
    from PySide6.QtCore import QEventLoop

    from kesit.core.references import Item
    from kesit_desktop.app import start
    from kesit_resources import example_files

    application, window = start(None)
    window.files.open_example(example_files()[0])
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
        start_up()
        edits()
