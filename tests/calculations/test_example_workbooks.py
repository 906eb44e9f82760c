"""Every example's workbook, recalculated by LibreOffice from its formulas alone, and its PDF's pages."""

import re

import pytest

import kesit
from kesit.core.i18n import LANGUAGES, speaking
from kesit.project.outcomes import attempt_all
from kesit.sheets.report import Report
from kesit_resources import example_files
from support.pdfs import TITLE, assert_within_margins
from support.spreadsheet import assert_formulas_hold, recalculated

EXCEL_2010 = {
    "ABS", "ACOS", "AND", "ATAN", "COS", "EXP", "IF", "IFERROR", "LN", "MAX", "MIN", "OR", "PI", "RADIANS", "ROUNDDOWN",
    "ROUNDUP", "SIN", "SQRT", "SUM", "SUMSQ", "TAN",
}  # fmt: skip


@pytest.mark.parametrize("example", example_files(), ids=lambda path: path.stem)
def test_formulas_give_their_stored_values(example, tmp_path):
    path = tmp_path / "book.xlsx"
    language = ("tr", "en")[example_files().index(example) % 2]
    project = kesit.load(example)
    kesit.export_workbook(project, path, language=language)
    formulas = assert_formulas_hold(path, recalculated([path], tmp_path)[0])
    assert len(formulas) > 20
    assert set(re.findall(r"([A-Z.]+)\(", re.sub("\"[^\"]*\"|'[^']*'", "", " ".join(formulas)))) <= EXCEL_2010
    outcomes = attempt_all(project)  # Here, since the results are at hand.
    for each in LANGUAGES:
        with speaking(each):
            sheets = [outcome.sheet(short=True) for outcome in outcomes]
            texts = assert_within_margins(Report(title=TITLE, sheets=sheets, short=True))
        assert not [text for text in texts if "[U+" in text], "the font lacks a character"
