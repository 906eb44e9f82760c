"""Every example's workbook, recalculated by LibreOffice from its formulas alone."""

import re

import openpyxl
import pytest

import kesit
from kesit_resources import example_files
from support.spreadsheet import assert_formulas_hold, recalculated

EXCEL_2010 = {
    "ABS", "ACOS", "AND", "ATAN", "COS", "EXP", "IF", "IFERROR", "LN", "MAX", "MIN", "OR", "PI", "RADIANS", "ROUNDDOWN",
    "ROUNDUP", "SIN", "SQRT", "SUM", "SUMSQ", "TAN",
}  # fmt: skip


@pytest.mark.parametrize("example", example_files(), ids=lambda path: path.stem)
def test_formulas_give_their_stored_values(example, tmp_path):
    path = tmp_path / "book.xlsx"
    language = ("tr", "en")[example_files().index(example) % 2]
    kesit.export_workbook(kesit.load(example), path, language=language)
    assert assert_formulas_hold(path, recalculated([path], tmp_path)[0]) > 20
    for worksheet in openpyxl.load_workbook(path):
        assert (worksheet.page_setup.paperSize, worksheet.page_setup.fitToHeight) == (9, 0)
        assert worksheet.print_title_rows
        for formula in (cell.value for row in worksheet.iter_rows() for cell in row if cell.data_type == "f"):
            assert len(formula) <= 8192
            assert set(re.findall(r"([A-Z.]+)\(", re.sub("\"[^\"]*\"|'[^']*'", "", formula))) <= EXCEL_2010
