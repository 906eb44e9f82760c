import openpyxl
import pytest

from kesit.cli import main
from kesit.verification import report
from kesit.verification.comparison import Comparison


def test_verify_passes_and_writes_every_subject(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["verify"]) == 0, capsys.readouterr().out
    assert openpyxl.load_workbook(tmp_path / "kesit-verification.xlsx").sheetnames == ["Summary", *report.SUBJECTS]


@pytest.mark.parametrize(
    "wrong",
    [
        Comparison("A", "moment", "kNm", 100, 103, 0.02),
        Comparison("A", "moment", "kNm", 80, 103, 0.02, "misprint", 100),
    ],
    ids=["published", "recomputed"],
)
def test_a_wrong_result_fails_the_verification(wrong, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(report, "SUBJECTS", {"Sections": lambda _progress: [wrong]})
    assert main(["verify", "--excel", str(tmp_path / "a.xlsx")]) == 1
    assert "moment: 103" in capsys.readouterr().out


def test_the_report_tells_published_figures_from_the_projects_own(tmp_path):
    found = {"Beams": [Comparison("A", "M", "", 1, 1, 0.01, origin=origin) for origin in ("published", "own", "own")]}
    assert "published: 1; the project's own arithmetic: 2" in report.summary(found)
    report.write_report(found, tmp_path / "a.xlsx")
    texts = {cell.value for row in openpyxl.load_workbook(tmp_path / "a.xlsx")["Beams"] for cell in row}
    assert {"A (published)", "A (the project's own arithmetic)"} <= texts
