"""One calculation's failure to write its sheet leaves the rest of the workbook, and is reported."""

import openpyxl
import pytest

import kesit
from kesit.cli import main
from kesit.project.exports import workbook_export
from kesit.project.outcomes import Outcome, attempt_all
from kesit.sheets.sheet import Cell, Sheet
from support.projects import project, section

PASSING = kesit.Capacity(section="S", loads=[kesit.Load(N=1000, Mx=50)])
THREE = project(section(), PASSING).replace(calculations=dict.fromkeys(("first", "spoilt", "last"), PASSING))


def while_building(sheet):
    raise KeyError(431)


def while_laying_out(sheet):
    sheet.figures()


def while_writing_formulas(sheet):
    sheet.step("y", "", 2 * Cell("on no page", 1.0, "input"))


def in_an_annex(sheet):
    sheet.annexes.append(Sheet("annex", "", ""))
    while_writing_formulas(sheet.annexes[0])


def in_the_summary(sheet):
    sheet.headlines.append(Cell("in no step", 1.0, "fixed"))


def while_packing_the_file(sheet):
    sheet.note("half a surrogate pair: \ud83d")


@pytest.fixture
def spoil(monkeypatch, exports):
    def spoil(fault):
        sound = Outcome.sheet

        def sheet(outcome, **choices):
            built = sound(outcome, **choices)
            if outcome.name == "spoilt":
                fault(built)
            return built

        monkeypatch.setattr(Outcome, "sheet", sheet)

    yield spoil
    assert exports.unwritten
    exports.unwritten.clear()


def texts(worksheet):
    return [cell for row in worksheet.values for cell in row if isinstance(cell, str)]


@pytest.mark.parametrize(
    "fault",
    [while_building, while_laying_out, while_writing_formulas, in_an_annex, in_the_summary, while_packing_the_file],
)
def test_the_other_sheets_are_written_and_the_lost_one_never_passes(fault, spoil, tmp_path):
    spoil(fault)
    assert kesit.export_workbook(THREE, tmp_path / "a.xlsx") == ["spoilt"]
    book = openpyxl.load_workbook(tmp_path / "a.xlsx", data_only=True)
    assert book.sheetnames == ["Summary", "S", "first", "spoilt", "last"]
    assert "OK" in texts(book["first"])
    assert texts(book["first"])[1:] == texts(book["last"])[1:]
    summary = texts(book["Summary"])
    start, end = (next(n for n, text in enumerate(summary) if text.startswith(name)) for name in ("spoilt", "last"))
    for shown in (texts(book["spoilt"]), summary[start:end]):
        assert any("could not be written" in text and "Error: " in text for text in shown)
        assert not any(text.startswith("OK") or "belong to these inputs" in text for text in shown)


def test_the_command_says_so_and_exits_with_1(spoil, tmp_path, capsys):
    kesit.save(THREE, tmp_path / "a.kesit")
    command = ["run", str(tmp_path / "a.kesit"), "--excel", str(tmp_path / "a.xlsx")]
    assert main(command) == 0
    spoil(while_building)
    assert main([*command, "--json"]) == 1
    assert capsys.readouterr().err.endswith("could not be written: spoilt\n")


def test_the_window_says_so(spoil, driver, tmp_path):
    spoil(while_writing_formulas)
    driver.open(THREE)
    driver.answers.append(tmp_path / "a.xlsx")
    driver.window.menus.export.trigger()
    driver.settle()
    assert driver.said[-1].endswith("could not be written: spoilt")
    assert len(openpyxl.load_workbook(tmp_path / "a.xlsx").sheetnames) == 5


@pytest.mark.parametrize("calls", [3, 7])
def test_cancelling_is_not_taken_for_a_sheets_failure(calls, spoil):
    spoil(in_the_summary if calls > 4 else while_building)
    allowed = iter(range(calls))
    with pytest.raises(StopIteration):
        workbook_export(THREE, attempt_all(THREE), lambda _fraction: next(allowed))
