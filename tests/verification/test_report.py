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
