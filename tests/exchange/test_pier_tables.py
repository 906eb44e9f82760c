"""ETABS tables of pier forces."""

import json

import openpyxl
import pytest

import kesit
from kesit.cli import main
from kesit.exchange.force_tables.importer import import_table, merged
from kesit.exchange.force_tables.options import TableOptions
from kesit.exchange.force_tables.table import read_table

HEADER = ["Story", "Pier", "Output Case", "Case Type", "Step Type", "Location", "P", "V2", "V3", "T", "M2", "M3"]
UNITS = [None] * 6 + ["tonf"] * 3 + ["tonf-m"] * 3
SIZES = [
    ["TABLE:  Pier Section Properties"],
    [
        "Story",
        "Pier",
        "Width Bottom",
        "Thickness Bottom",
        "Width Top",
        "Thickness Top",
        "Material",
        "CG Bottom Z",
        "CG Top Z",
    ],
    [None, None, "m", "m", "m", "m", None, "m", "m"],
    ["K1", "P1", 2.5, 0.3, 2.5, 0.3, "C35/45", 0, 4],
    ["K2", "P1", 2.5, 0.25, 2.5, 0.25, "C35/45", 4, 7],
]
GIVEN = TableOptions(concrete="C30", steel="B420C", size=(300, 2500), storey_height=3.0)


def force_rows():
    for storey, N, V, moments in (("K2", 20, 10, (0, 30)), ("K1", 45, 15, (30, 90))):
        for place, M in zip(("Top", "Bottom"), moments, strict=True):
            yield [storey, "P1", "Dead", "LinStatic", None, place, -N, 0, 0, 0, 0, 0]
            yield [storey, "P1", "SpecX", "LinRespSpec", "Max", place, 2, V, 0.5, 1, 0.7, M]


def workbook(tmp_path, *tables):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for rows in tables:
        sheet = book.create_sheet(rows[0][0].removeprefix("TABLE:  "))
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "piers.xlsx")
    return tmp_path / "piers.xlsx"


FORCES = [["TABLE:  Pier Forces"], HEADER, UNITS, *force_rows()]


def test_sizes_heights_and_concrete_come_from_the_workbook(tmp_path):
    imported = import_table(read_table(workbook(tmp_path, SIZES, FORCES)), TableOptions(steel="B420C"))
    assert (imported.lacking, imported.questions, imported.unknown_roles) == ((), (), ())
    project, design = merged(kesit.Project(), imported)
    assert [(row.storey, row.height, row.bw, row.lw) for row in design.storeys] == [
        ("K1", 4, 300, 2500),
        ("K2", 3, 250, 2500),
    ]
    assert project.materials[design.storeys[0].concrete].fck == 35
    dead, spectrum = design.forces[-2:]
    assert (dead.N, spectrum.Mx, spectrum.Vy, spectrum.T) == pytest.approx([9.80665 * each for each in (45, 90, 15, 1)])
    result = project.replace(calculations={"W": design}).run("W")
    assert result.ok is None
    axial = result.storeys[0].reinforced.loaded.loads.total[..., 0]
    assert (axial.min(), axial[1:].max()) == pytest.approx((9.80665 * (0.9 * 45 - 2), 9.80665 * 47))


def test_without_the_sizes_nothing_is_assumed_in_silence(tmp_path):
    table = read_table(workbook(tmp_path, FORCES))
    assert import_table(table, TableOptions()).lacking == ("concrete", "steel", "size", "storey-height")
    imported = import_table(table, GIVEN)
    assert [row.storey for row in imported.design.storeys] == ["K1", "K2"]
    assert any("its lowest storey is K1" in doubt for doubt in imported.doubts)


def test_an_envelope_is_tried_at_its_corners(tmp_path):
    rows = [
        ["K1", "P1", "ENV", "Combination", "Max", "Bottom", -10, 8, 0, 0, 1, 50],
        ["K1", "P1", "ENV", "Combination", "Min", "Bottom", -60, -12, 0, 0, -2, -70],
    ]
    project, design = merged(kesit.Project(), import_table(read_table(workbook(tmp_path, [*FORCES[:3], *rows])), GIVEN))
    loads = project.replace(calculations={"W": design}).run("W").walls[0].wall.storeys[0].loads.total[:, 0] / 9.80665
    assert {tuple(row) for row in loads[:, [0, 2, 4, 5]].round(6)} == {
        (N, -12, Mx, My) for N in (10, 60) for Mx in (50, -70) for My in (1, -2)
    }


@pytest.mark.parametrize(
    ("column", "value", "words"), [(7, None, "V2: must not be empty"), (5, 1.5, "Top, Bottom"), (11, "x", "Row 4, M3")]
)
def test_a_bad_cell_is_named(column, value, words, tmp_path):
    rows = [list(row) for row in FORCES]
    rows[3][column] = value
    with pytest.raises(kesit.InputError, match=words):
        import_table(read_table(workbook(tmp_path, rows)), GIVEN)


def test_the_command_designs_the_piers_of_a_workbook_that_also_has_columns(tmp_path, capsys):
    columns = [["TABLE:  Element Forces - Columns"], ["Story", "Column", "P", "M2", "M3"], ["K1", "C1", -900, 10, 20]]
    path = workbook(tmp_path, columns, SIZES, FORCES)
    notes = import_table(read_table(path), TableOptions(size=(400, 400))).design.notes
    assert any("Pier Forces" in note for note in notes)
    assert main(["run", str(path), "--worksheet", "Pier Forces", "--steel", "B420C", "--json"]) == 0
    assert "K2/P1" in json.dumps(json.loads(capsys.readouterr().out))
