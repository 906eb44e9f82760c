"""Recalculating workbooks in LibreOffice."""

import os
import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import openpyxl
import pytest

from support.needs import absent


def convert(paths, kind, folder):
    windows = Path(os.environ.get("PROGRAMFILES", "")) / "LibreOffice" / "program"
    soffice = shutil.which("soffice") or shutil.which("soffice", path=windows) or absent("LibreOffice")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [soffice, profile, "--headless", "--convert-to", kind, "--outdir", folder, *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=400)


def recalculated(paths, folder, edit=None):
    """The path of each workbook as LibreOffice computes it from the formulas alone, after `edit` has changed it."""
    (folder / "bare").mkdir(exist_ok=True)
    bare = [folder / "bare" / path.name for path in paths]
    for path, copy in zip(paths, bare, strict=True):
        if edit:
            edit(workbook := openpyxl.load_workbook(path))
            workbook.save(copy)  # Without the stored values, which openpyxl cannot write
            continue
        with zipfile.ZipFile(path) as source, zipfile.ZipFile(copy, "w") as target:
            for name in source.namelist():
                target.writestr(name, re.sub(rb"</f><v>[^<]*</v>", b"</f>", source.read(name)))
    convert(bare, "xlsx", folder / "computed")
    return [folder / "computed" / path.name for path in paths]


def cells_of(path, *, values):
    """Every filled cell by worksheet and address, with its stored value or else its formula."""
    workbook = openpyxl.load_workbook(path, read_only=True, data_only=values)
    cells = {
        (each.title, cell.coordinate): cell
        for each in workbook
        for row in each.rows
        for cell in row
        if cell.value is not None
    }
    workbook.close()
    return cells


def assert_formulas_hold(path, computed):
    """Every formula's stored value is what LibreOffice finds, and none is an error. Returns the formulas."""
    stored, found = cells_of(path, values=True), cells_of(computed, values=True)
    formulas = {place: cell.value for place, cell in cells_of(path, values=False).items() if cell.data_type == "f"}
    for place, formula in formulas.items():
        kept = stored[place].value
        assert found[place].data_type != "e", (place, formula)
        assert found[place].value == (kept if isinstance(kept, str) else pytest.approx(kept, 1e-9, 1e-6)), (
            place,
            formula,
        )
    return list(formulas.values())


def step_cells(worksheet, symbol):
    """The value cells of the step rows that have this symbol."""
    return [row[9] for row in worksheet.iter_rows(max_col=12) if row[4].value == symbol and row[9].value is not None]
