import json
import zipfile

import openpyxl
import pytest

import kesit
from kesit.cli import main
from kesit.exchange.force_tables.cells import evident_role
from kesit.exchange.force_tables.importer import import_table
from kesit.exchange.force_tables.options import TableOptions
from kesit.exchange.force_tables.table import read_table
from support.cases import FOLDER
from support.needs import outside_data
from support.tables import imported, workbook

CLEAN = (FOLDER / "columns.csv").read_text(encoding="utf-8")
TURKISH = (FOLDER / "columns-turkish-excel.csv").read_text(encoding="cp1254")
TONNE = 9.80665


def test_the_clean_and_the_turkish_table_give_equal_results(capsys):
    results = []
    for name in ("columns.csv", "columns-turkish-excel.csv"):
        assert main(["run", str(FOLDER / name), "--json"]) == 0
        results.append(json.loads(capsys.readouterr().out)["columns"]["rows"])
    assert results[0] == results[1]
    assert [row["name"] for row in results[0]] == ["S1", "S2 köşe", "Şİ3"]


@pytest.mark.parametrize(
    "content",
    [
        TURKISH.encode("utf-16"),
        TURKISH.replace(";", "\t").encode("utf-16-le"),
        TURKISH.replace("\n", "\r").encode("utf-8-sig"),
        "sep=;\n" + TURKISH.replace("C25", "c25/30").replace("C30", "BS 30").replace("S420", "S420a"),
        TURKISH.replace("Paspayı", "PASPAYI")
        .replace("b yönü donatı adedi", "B YÖNÜ DONATI ADEDİ")
        .replace("(kNm)", "[kN·m]"),
        TURKISH.replace("1125,5", "1.125,5").replace(";1000;", ";1.000;").replace("-180", "−180"),
        TURKISH.replace(" (cm)", "").replace("My (kNm)\n", "My\n;cm;cm;cm;;;;;;;;kNm\n"),
        CLEAN + "TOPLAM,950,1500,,,,,,,2765.5,179.75,135.75\n",
        CLEAN.replace(",", " , ").replace("\n", "\n\n"),
        CLEAN.replace("150.5", '"150,5"').replace("60.25", '"60,25"').replace("1125.5", '"1125,5"'),
        CLEAN.replace("S2 köşe", '"S2 köşe"').replace(",", "   "),
    ],
    ids=range(11),
)
def test_other_spellings_read_alike(content, tmp_path):
    clean, other = imported(tmp_path, CLEAN).design, imported(tmp_path, content).design
    assert (other.columns, other.forces) == (clean.columns, clean.forces)


def test_a_workbook_with_a_title_and_merged_names(tmp_path):
    rows = [
        ["Zemin kat"],
        [],
        ["Kolon", "b", "h", "Donatı", "N (ton)", "Mx (tm)", "My (tm)"],
        [101, 400, 400, "8Ø16", 10, 1, 0],
        [None] * 4 + [20, "1,5", 2],
    ]
    design = imported(tmp_path, workbook(tmp_path, a=rows), "t.xlsx").design
    assert [(each.name, each.along_b, each.diameter) for each in design.columns] == [("101", 3, 16)]
    assert design.forces.rows[1][:6] == ("101", "", None, *map(pytest.approx, (20 * TONNE, 1.5 * TONNE, 2 * TONNE)))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("name;N;Mx;My\nA;1.250;10;0", "Row 2, N: “1.250” is ambiguous"),
        (
            CLEAN.replace("210", "iki yüz").replace("640", ""),
            "2 rows cannot be read:\n  Row 3, Mx: .*\n  Row 4, N: a number is needed",
        ),
        (CLEAN.replace("C25", "C?"), "Row 2, concrete: “C\\?” is not a concrete"),
        (CLEAN.replace("S1,400", "S1,-400"), "Row 2, b: must be greater than 0"),
        (CLEAN.replace("Şİ3", "S1"), "Row 4, b: differs from row 2"),
        (CLEAN.replace("60.25", "60,25"), "Row 2: there are more columns"),
        (CLEAN.replace(",N,", ",P,"), "no header was understood as: N.*with its sign.*: P"),
        (CLEAN.replace(",My", ",Mz"), "no header was understood as: My"),
        (CLEAN.replace(",N,", ",N (pud),"), "the unit “pud”"),
        (CLEAN.replace(",My", ",M3"), "mean the same"),
    ],
    ids=range(10),
)
def test_a_bad_row_is_named_by_row_and_column(content, message, tmp_path):
    with pytest.raises(kesit.InputError, match=message):
        imported(tmp_path, content)


def test_the_engineer_can_settle_what_is_ambiguous(tmp_path):
    table = "name;P;Mx;My;case\nA;1.250;10;0;Z1"
    found = imported(tmp_path, table, decimal_mark=",", headers={"P": "N"})
    assert (found.design.forces.rows[0].N, found.unknown_roles, found.lacking) == (
        1250,
        ("Z1",),
        ("concrete", "steel", "size"),
    )
    options = ["--decimal", "comma", "--map", "P=N", "--concrete", "C30", "--steel", "B420C", "--size", "400x400"]
    assert main(["run", str(tmp_path / "t.csv"), *options]) == 2
    assert main(["run", str(tmp_path / "t.csv"), *options, "--case", "Z1=seismic", "--bars", "8f16"]) == 0


def test_sap2000_and_old_etabs(tmp_path):
    forces = ["P", "V2", "V3", "T", "M2", "M3"]
    sap = workbook(
        tmp_path,
        f=[
            ["TABLE:  Element Forces - Frames"],
            ["Frame", "Station", "OutputCase", "CaseType", *forces],
            ["Text", "m", "Text", "Text", *["KN"] * 3, *["KN-m"] * 3],
            *([frame, station, "DEAD", "LinStatic", -500, 1, 2, 3, 4, 5] for frame in (1, 2) for station in (0, 3)),
        ],
        a=[["TABLE:  Frame Section Assignments"], ["Frame", "AnalSect"], ["Text", "Text"], [1, "K"], [2, "K"]],
        s=[
            ["TABLE:  Frame Section Properties 01 - General"],
            ["SectionName", "Material", "Shape", "t3", "t2"],
            ["Text"] * 3 + ["m"] * 2,
            ["K", "C30/37", "Rectangular", 0.6, 0.3],
        ],
        j=[
            ["TABLE:  Joint Coordinates"],
            ["Joint", "GlobalX", "GlobalY", "GlobalZ"],
            ["Text", "m", "m", "m"],
            [1, 0, 0, 0],
            [2, 0, 0, 3],
            [3, 3, 0, 3],
        ],
        c=[["TABLE:  Connectivity - Frame"], ["Frame", "JointI", "JointJ"], ["Text"] * 3, [1, 1, 2], [2, 2, 3]],
    )
    design = imported(tmp_path, sap, "t.xlsx").design
    assert [(c.b, c.h, c.concrete, c.clear_height, c.skip) for c in design.columns] == [
        (300, 600, "C30", 3, False),
        (300, 600, None, None, True),
    ]
    assert (design.forces.rows[0], design.cases[0].role) == (("1", "DEAD", 0, 500, 5, 4, 2, 1, None), "G")
    old = (
        "TABLE:  Column Forces\nStory\tColumn\tLoad Case/Combo\tStation\t"
        + "\t".join(forces)
        + "\n\t\t\tm\tkip\tkip\tkip\tkip-ft\tkip-ft\tkip-ft\n"
    )
    row = imported(tmp_path, old + "K1\tC1\tG+Q+E Max\t0\t-10\t0\t0\t0\t0\t10", "t.txt").design.forces.rows[0]
    assert (row.column, row.case, row.bound, row.N, row.Mx) == (
        "K1 C1",
        "G+Q+E",
        "max",
        pytest.approx(44.4822),
        pytest.approx(13.55818),
    )


def test_the_real_etabs_workbook():
    path = outside_data("etabs-22-export.xlsx")
    design = import_table(read_table(path), TableOptions(concrete="C25", steel="S420")).design
    source = list(openpyxl.load_workbook(path, read_only=True)["Element Forces - Columns"].values)[3:]
    assert len(design.forces.rows) == len(source) == 5010
    for row, (storey, label, _unique, case, _kind, step, station, P, V2, V3, _T, M2, M3, *_rest) in zip(
        design.forces.rows, source, strict=True
    ):
        assert row[:3] == (f"{storey} {label}", case, station)
        assert row[3:8] == pytest.approx([TONNE * value for value in (-P, M3, M2, V3, V2)])
        assert row.bound == (step and step.lower())
    columns = {column.name: column for column in design.columns}
    assert (len(columns), columns["Cielo P1 C6"].b, columns["Cielo P1 C6"].h, columns["Cielo S01 C1"].skip) == (
        30,
        140,
        190,
        True,
    )
    assert [each.role for each in design.cases] == ["design"] * 2 + ["seismic"] * 4


def test_too_many_rows_are_refused_before_they_are_read(tmp_path):
    with pytest.raises(kesit.FileError, match="500,000 rows"):
        imported(tmp_path, "name,N,Mx\n" + "A,1,1\n" * 500_100)
    with zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", "<row><c><v>1</v></c></row>" * 600_000)
    with pytest.raises(kesit.FileError, match="500,000 rows"):
        read_table(tmp_path / "big.xlsx")


@pytest.mark.parametrize(
    "content",
    [b"", b"PK\x03\x04 cut short", b"\xd0\xcf\x11\xe0", b"\x00\x01\x02\x03" * 9, b"just words", b"name,N,Mx\n"],
)
def test_what_is_no_table_is_refused(content, tmp_path):
    with pytest.raises(kesit.FileError):
        imported(tmp_path, content)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('name;N;Mx;My;not\nS1;500;50;10;"kenar\nS2;500;900;10;x\nS3;500;50;10;y', "row 2 has an unclosed quote"),
        ("name,N,Mx,My\nS1,500,900,10\n\nname,N,Mx,My,Vx\nS2,500,50,10,5", "Row 5"),
        ("S0,500,900,10\nname,N,Mx,My\nS1,500,90,10", "row 1 contains numbers"),
        ("name,case,N,Mx\nS1,G,600,20\nS1,,600,90", "Row 3, case: must not be empty"),
        ("name,b (cm),H (m),N,Mx\nS1,40,3,600,20", "name it “ln”"),
        ("name,b,h,bars,diameter,N,Mx\nS1,400,400,8f16,26,600,20", "Row 2, bars: differs"),
    ],
    ids=range(6),
)
def test_what_would_lose_or_misread_a_row_is_refused(content, message, tmp_path):
    with pytest.raises(kesit.KesitError, match=message):
        imported(tmp_path, content)


def test_a_merged_case_is_filled_down_and_a_spectrum_has_no_signs(tmp_path):
    table = "name,case,station,N,Mx\nS1,G,top,600,20\n,,bottom,600,90\n,SPECX,top,50,60\n,,bottom,50,130"
    rows = imported(tmp_path, table).design.forces.rows
    assert [(row.case, row.bound) for row in rows] == [("G", None)] * 2 + [("SPECX", "max")] * 2


@pytest.mark.parametrize(
    ("case", "case_type", "role"),
    [
        ("EX+e", "LinStatic", None),
        ("EX+e", "", None),
        ("G+Q+D", "", "seismic"),
        ("1.2D+1.6L", "", "design"),
        ("0.9G-Ex", "", "seismic"),
        ("1,4G+1,6Q", "", "design"),
        ("COMB7", "Combination", "seismic"),
        ("EXP", "LinStatic", "Ex"),
        ("D3", "Combination", "seismic"),
        ("1.4D", "Combination", "design"),
        ("MOD", "LinModRitz", "ignore"),
        ("Modal", "LinRespSpec", None),
        ("TH1", "Linear Modal History", None),
    ],
)
def test_only_evident_roles_are_proposed(case, case_type, role):
    assert evident_role(case, case_type) == role


def test_a_given_clear_height_comes_before_the_stations(tmp_path):
    table = "Frame,Station,P,M2,M3\n1,0,-800,0,10\n1,3.2,-800,0,10"
    design = imported(tmp_path, table, settings={"clear_height": 1.2}).design
    assert (design.columns[0].clear_height, design.clear_height) == (None, 1.2)
    assert "span of the stations" in " ".join(imported(tmp_path, table).design.notes)
