import json
import subprocess
import sys
from zipfile import is_zipfile

import pytest
from PySide6.QtGui import QImage

from kesit.core.errors import SolverError
from kesit_desktop import dialogs, files
from kesit_desktop.app import main
from kesit_desktop.plots.chart_view import ChartView
from kesit_desktop.self_test import REPORT_NAME, self_test
from kesit_resources import example_files

# Some of each tab. The installer's test tours them all.
TOURED = ("01", "04", "10", "12", "14", "22", "24", "30", "32", "40")
COMMAND = f"""
import sys
from kesit_desktop import app
toured = [path for path in app.example_files() if path.name.startswith({TOURED})]
app.example_files = lambda: toured
sys.exit(app.main(sys.argv[1:]))
"""


def test_the_command_passes_on_examples_of_every_tab(tmp_path):
    folder = tmp_path / "sınama"
    command = [sys.executable, "-c", COMMAND, "--self-test", folder, "--language", "tr"]
    done = subprocess.run(command, capture_output=True, timeout=1500)
    report = (folder / REPORT_NAME).read_text(encoding="utf-8")
    assert done.returncode == 0, report
    assert report.endswith("Öz sınama başarılı.\n")
    for example in (path for path in example_files() if path.name.startswith(TOURED)):
        assert QImage(str(folder / f"{example.stem}.png")).width() >= 1366
        assert is_zipfile(folder / f"{example.stem}.xlsx")  # test_example_workbooks looks inside.
        assert (folder / f"{example.stem}.pdf").read_bytes().startswith(b"%PDF")
        calculations = json.loads(example.read_text(encoding="utf-8"))["calculations"]
        assert len(list(folder.glob(f"{example.stem}-calculations-*-sheet.png"))) == len(calculations)
    assert (folder / "24-building-design.dxf").exists()
    assert not (tmp_path / "home").exists(), "The user's own preferences were touched."


@pytest.fixture
def failing_report(qapp, tmp_path):
    """Runs the self-test on one calculation of the first example, and expects it to fail."""

    def run(spoil=lambda project: None):
        project = json.loads(example_files()[0].read_text(encoding="utf-8"))
        project["calculations"] = dict([next(iter(project["calculations"].items()))])
        spoil(project)
        path = tmp_path / "small.kesit"
        path.write_text(json.dumps(project), encoding="utf-8")
        assert self_test([path], tmp_path, "en") == 1
        return (tmp_path / REPORT_NAME).read_text(encoding="utf-8")

    return run


def raising(error):
    def act(*_arguments):
        raise error

    return act


def test_a_calculation_that_cannot_run_fails(failing_report):
    report = failing_report(lambda project: project["sections"].clear())
    assert "Not calculated." in report


def test_an_example_that_cannot_be_read_fails(failing_report):
    assert "FileError" in failing_report(lambda project: project.update(sections=7))


def test_an_exception_in_a_plot_fails(failing_report, monkeypatch):
    monkeypatch.setattr(ChartView, "show_chart", raising(ZeroDivisionError("in a plot")))
    assert "ZeroDivisionError: in a plot" in failing_report()


def test_an_export_that_fails_in_silence_fails(failing_report, monkeypatch):
    monkeypatch.setattr(files, "make", raising(SolverError("no workbook")))
    assert "small.xlsx" in failing_report()


def test_a_dialog_fails_and_does_not_wait_for_an_answer(failing_report, monkeypatch):
    monkeypatch.setattr(files.Files, "export", lambda self, kind: dialogs.warn(None, "Is anybody there?"))
    assert "Is anybody there?" in failing_report()


@pytest.mark.parametrize("arguments", [["--language", "tr"], ["a.kesit", "--self-test"]])
def test_options_that_do_not_go_together_are_refused(arguments):
    with pytest.raises(SystemExit) as stop:
        main(arguments)
    assert stop.value.code == 2
