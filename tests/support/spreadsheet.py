"""Recalculating workbooks in LibreOffice."""

import os
import shutil
import subprocess
from pathlib import Path

import openpyxl
import pytest

from support.needs import absent


def recalculated(paths, folder, edit=None):
    """Each workbook as LibreOffice computes it from the formulas alone, after `edit` has changed it."""
    windows = Path(os.environ.get("PROGRAMFILES", "")) / "LibreOffice" / "program"
    soffice = shutil.which("soffice") or shutil.which("soffice", path=windows) or absent("LibreOffice")
    (folder / "bare").mkdir(exist_ok=True)
    bare = [folder / "bare" / path.name for path in paths]
    for path, copy in zip(paths, bare, strict=True):
        # openpyxl drops the stored values, so LibreOffice cannot reuse them.
        workbook = openpyxl.load_workbook(path)
        if edit:
            edit(workbook)
        workbook.save(copy)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [soffice, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "computed", *bare]
    subprocess.run(command, check=True, capture_output=True, timeout=400)
    return [openpyxl.load_workbook(folder / "computed" / path.name, data_only=True) for path in paths]


def assert_formulas_hold(path, computed):
    """Every formula's stored value is what LibreOffice finds, and none is an error. Returns their count."""
    stored, count = openpyxl.load_workbook(path, data_only=True), 0
    for worksheet in openpyxl.load_workbook(path):
        for cell in (cell for row in worksheet.iter_rows() for cell in row if cell.data_type == "f"):
            kept, found = (book[worksheet.title][cell.coordinate] for book in (stored, computed))
            place = f"{path.name} {worksheet.title}!{cell.coordinate} {cell.value}"
            assert found.data_type != "e", place
            assert kept.value is not None, place
            assert found.value == (kept.value if kept.data_type == "s" else pytest.approx(kept.value, 1e-9, 1e-6)), (
                place
            )
            count += 1
    return count


def step_cells(worksheet, symbol):
    """The value cells of the step rows that have this symbol."""
    return [row[9] for row in worksheet.iter_rows(max_col=12) if row[4].value == symbol and row[9].value is not None]
