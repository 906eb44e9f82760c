"""What Kesit assumes about a table's units, signs, axes, cases and members, and when it asks instead."""

import random
import re

import pytest
import xlsxwriter

import kesit
from support.tables import imported, workbook

TONNE, KIP = 9.80665, 4.4482216
CSI = "Column,Output Case,Case Type,Step Type,Step Number,Station,P,M2,M3\n"


def topics(found):
    return [question.topic for question in found.questions]


def said(found):
    return "\n".join(found.design.notes)


def first_forces(found):
    return found.design.forces.rows[0][3:6]


@pytest.mark.parametrize(
    "table",
    [
        "Kolon kuvvetleri (birimler: ton, tm)\nKolon;N;Mx;My\nS1;150;30;10",
        "Kolon kuvvetleri (t, m)\nKolon;N;Mx;My\nS1;150;30;10",
        "Kolon;N;Mx;My\nS1;150;30;10\nBirim: t",
        "Kolon;N;Mx;My;Birim\nS1;150;30;10;ton",
        "Kolon;N (ton);Mx;My\nS1;150;30;10",
        "Kolon;N;Mx;My\n;;tm;tm\nS1;150;30;10",
    ],
)
def test_a_hint_of_other_units_is_asked_about(table, tmp_path):
    assert topics(imported(tmp_path, table)) == ["units"]
    answered = imported(tmp_path, table, units=("tonf", "m"))
    assert (topics(answered), first_forces(answered)) == ([], pytest.approx((150 * TONNE, 30 * TONNE, 10 * TONNE)))


def test_units_read_alike_from_headers_from_a_row_and_from_options(tmp_path):
    forces, lengths = {"kN": 1, "tonf": TONNE, "kgf": TONNE / 1e3, "kip": KIP}, {"m": 1, "cm": 0.01, "ft": 0.3048}
    chance = random.Random(3)
    for force, length in ((force, length) for force in forces for length in lengths):
        N, M, height = chance.uniform(500, 3000), chance.uniform(10, 300), round(chance.uniform(2, 4), 2)
        moment = M / forces[force] / lengths[length]
        rows = "".join(f"\nC1;{at / lengths[length]};{-N / forces[force]};0;{moment}" for at in (0, height))
        arm = f"{force}-{length}"
        for header, units in (
            (f"Column;Station ({length});P {force};M2 [{arm}];M3, {arm}", ("N", "mm")),
            (f"Column;Station;P;M2;M3\n;{length};{force};{arm};{arm}", ("N", "mm")),
            ("Column;Station;P;M2;M3", (force, length)),
        ):
            found = imported(tmp_path, header + rows, units=units)
            assert (*first_forces(found), found.design.columns[0].clear_height) == pytest.approx((N, M, 0, height))


def test_a_mapped_header_keeps_its_unit(tmp_path):
    maps = {"Bar": "name", "Fx ton": "N", "Moment a": "Mx"}
    found = imported(tmp_path, "Column forces\nBar;Fx ton;Moment a (tm)\n1;100;5", headers=maps)
    assert first_forces(found) == pytest.approx((100 * TONNE, 5 * TONNE, 0))


def test_a_bracket_that_may_hide_a_unit_is_not_read_as_kN(tmp_path):
    assert topics(imported(tmp_path, "name;N (t, basınç +);Mx\nA;90;5", headers={"N": "N"})) == ["units"]
    for table in ("name;N (тс);Mx\nA;90;5", "name;N;Mx\n;тс;kNm\nA;90;5"):
        with pytest.raises(kesit.InputError, match="the unit “тс”"):
            imported(tmp_path, table)


def test_an_N_in_brackets_may_be_a_symbol(tmp_path):
    table = "Kolon;Eksenel kuvvet (N);Mx\nS1;1500;30"
    assert topics(imported(tmp_path, table)) == ["header_unit"]
    assert first_forces(imported(tmp_path, table, header_units={"Eksenel kuvvet": "kN"}))[0] == 1500
    assert first_forces(imported(tmp_path, table.replace("Mx", "Mx (Nmm)")))[0] == 1.5


@pytest.mark.parametrize(
    ("header", "value", "unit", "key", "right"),
    [
        ("Paspayı", "4", "cm", "to_centre", 40),
        ("ln", "280", "cm", "clear_height", 2.8),
        ("s", "10", "cm", "tie_spacing", 100),
        ("Daire", "0.5", "m", "b", 500),
        ("Kesit", "30/60", "cm", "h", 600),
        ("fck", "250", "kgf/cm²", "concrete", "C24.52"),
    ],
)
def test_an_unlikely_value_without_a_unit_is_asked_about(header, value, unit, key, right, tmp_path):
    table = f"name;{header};N;Mx\nS1;{value};900;30"
    assert header in imported(tmp_path, table).questions[0].text
    answered = imported(tmp_path, table, header_units={header: unit})
    assert (topics(answered), getattr(answered.design.columns[0], key)) == ([], right)


def test_an_unlikely_value_with_a_unit_is_doubted_and_stations_are_checked_too(tmp_path):
    assert "“b (mm)” has 30 mm" in "".join(imported(tmp_path, "name,b (mm),h (mm),N,Mx\nS1,30,60,900,30").doubts)
    assert topics(imported(tmp_path, "Frame,Station,P,M2,M3\n1,0,-800,0,10\n1,300,-800,0,10")) == ["header_unit"]
    assert topics(imported(tmp_path, "Frame,Station,P kip,M2 kip-ft,M3 kip-ft\n1,10,-80,0,10")) == ["header_unit"]


@pytest.mark.parametrize(
    ("table", "answer", "right"),
    [
        ("name,case,P,M2,M3\nA,Dead,800,1,1\nA,EX,-900,1,1", "positive", [800, -900]),
        ("name,N,Mx\nA,-800,1\nB,-700,1\nC,20,1", "negative", [800, 700, -20]),
        ("name,N,Mx\nA,800,1\nA,-790,1\nA,500,1\nA,-490,1", "ends", [800, 790, 500, 490]),
        ("name,N,Mx\nA,800,1\nA,-790,1\nB,700,1\nB,-690,1", "ends", [800, 790, 700, 690]),
    ],
)
def test_a_sign_that_gravity_contradicts_is_asked_about(table, answer, right, tmp_path):
    assert topics(imported(tmp_path, table)) == ["compression"]
    answered = imported(tmp_path, table, compression=answer)
    assert (topics(answered), [row.N for row in answered.design.forces.rows]) == ([], right)


def test_uplift_in_an_earthquake_or_one_hanger_is_no_question(tmp_path):
    found = imported(tmp_path, "name,case,N,Mx\nA,G,300,1\nA,EX,-900,1\nB,G,400,1\nC,G,-20,1")
    assert topics(found) == []
    assert "Gravity puts these columns in tension: C." in found.doubts


def test_the_sign_alone_settles_a_plain_P(tmp_path):
    assert first_forces(imported(tmp_path, "name,P,Mx,My\nA,-800,1,2", compression="negative")) == (800, 1, 2)


@pytest.mark.parametrize(("third", "value", "asked"), [("MZ", 90, True), ("Mzd (kNm)", 1, True), ("Mz", 0, False)])
def test_a_third_moment_is_asked_about_unless_it_is_zero(third, value, asked, tmp_path):
    assert topics(imported(tmp_path, f"name,N,Mx,My,{third}\nA,800,1,2,{value}")) == ["moments"] * asked


def test_neither_end_stands_for_the_whole_column(tmp_path):
    table = "name,N,Mx (üst),Mx (alt),My\nA,800,10,90,2"
    with pytest.raises(kesit.InputError, match=r"understood as: Mx.*Mx \(üst\), Mx \(alt\)"):
        imported(tmp_path, table)
    found = imported(tmp_path, table, headers={"Mx (alt)": "Mx", "Vq": "Vx"})
    assert first_forces(found) == (800, 90, 2)
    assert "not used: Mx (üst)." in said(found)
    assert "no header named: Vq." in said(found)


def test_max_equal_to_min_is_no_envelope(tmp_path):
    cases = (("Dead", "-800,1,2", "-800,1,2"), ("EX", "50,-3,90", "50,-3,90"), ("EY", "50,3,90", "-50,-3,-90"))
    table = "".join(f"A,{name},NonStatic,Max,,0,{high}\nA,{name},NonStatic,Min,,0,{low}\n" for name, high, low in cases)
    rows = imported(tmp_path, CSI + table).design.forces.rows
    assert [(row.case, row.bound) for row in rows] == [("Dead", None), ("EX", None), ("EY", "max"), ("EY", "min")]


def test_a_program_s_earthquake_without_a_negative_value_has_lost_its_signs(tmp_path):
    table = CSI + "".join(f"{name},EX,,,,{at},50,3,90\n" for name in "AB" for at in (0, 3))
    assert {row.bound for row in imported(tmp_path, table).design.forces.rows} == {"max"}
    assert {row.bound for row in imported(tmp_path, table + "C,EX,,,,0,-50,3,90").design.forces.rows} == {None}


def test_half_an_envelope_is_doubted(tmp_path):
    assert "only Max or only Min" in "".join(imported(tmp_path, CSI + "A,ENV,Combination,Max,,0,-500,3,90").doubts)


def test_roles_that_would_add_up_wrongly_are_asked_for(tmp_path):
    steps = "".join(f"A,{name},LinStatic,Step By Step,{n},0,-800,1,2\n" for name in ("Dead", "EQX") for n in (1, 2))
    found = imported(tmp_path, CSI + steps)
    assert (found.unknown_roles, [each.role for each in found.design.cases[2:]]) == (("Dead",), ["Ex", "Ex"])
    assert imported(tmp_path, "name,case,N,Mx\nA,G,800,1\nA,D,50,90").unknown_roles == ("D",)


def test_cases_under_an_unknown_header_are_not_taken_as_combinations(tmp_path):
    found = imported(tmp_path, "name,Tip,N,Mx\nA,G,800,1\nA,Q,200,1\nA,EX,50,90")
    assert [each.role for each in found.design.cases] == ["G", "Q", "Ex"]
    assert "Tip → Case" in said(found)
    assert imported(tmp_path, "name,L/C,N,Mx\nA,1 DEAD LOAD,800,1").unknown_roles == ("1 DEAD LOAD",)


def test_a_total_and_two_members_with_one_label_are_told(tmp_path):
    found = imported(tmp_path, "Story,Column,Unique Name,N,Mx\nK1,C1,5,800,1\nK1,C1,6,700,1\nTotal,,,1500,2")
    assert [column.name for column in found.design.columns] == ["K1 C1", "K1 C1 (6)"]
    assert "columns of their own: K1 C1 (6)." in said(found)
    assert "skipped: 4 (“Total”)." in said(found)


def test_no_role_is_cut_off(tmp_path):
    cases = [f"1,2G+Q+0,3EY+EX{n}" for n in range(1000)]
    found = imported(tmp_path, "name;case;N;Mx\n" + "".join(f"A;{case};800;1\n" for case in cases))
    assert re.findall(r"1,2G[^;.]+", said(found)) == cases


def etabs(tmp_path, sections, **sheets):
    """A workbook with one column for each section, which is a shape, a material, and a depth and width in m."""
    names = list(sections)
    return workbook(
        tmp_path,
        forces=[["TABLE:  Element Forces - Columns"], ["Column", "P", "M2", "M3"], *([n, -900, 1, 2] for n in names)],
        assigned=[
            ["TABLE:  Frame Assignments - Section Properties"],
            ["Label", "Section Property"],
            *([name, name] for name in names),
        ],
        defined=[
            ["TABLE:  Frame Sections"],
            ["Name", "Shape", "Material", "t3", "t2"],
            [None, None, None, "m", "m"],
            *([name, *values] for name, values in sections.items()),
        ],
        **sheets,
    )


def test_an_option_replaces_no_size_or_shape(tmp_path):
    sections = {
        "sized": ("Concrete Rectangular", "C25", 0.6, 0.3),
        "bare": ("Concrete Rectangular", "C25"),
        "round": ("Concrete Circle", "C25"),
        "tee": ("Concrete Tee", "C25", 0.6, 0.6),
    }
    for size, right in (
        ((400, 500), [(300, 600), (400, 500), (None, None), (None, None)]),
        ((450, None), [(300, 600), (None, None), (450, None), (None, None)]),
    ):
        found = imported(tmp_path, etabs(tmp_path, sections), "t.xlsx", size=size)
        assert [(column.b, column.h) for column in found.design.columns] == right
        assert "tee (tee)." in "".join(found.doubts)


def test_an_option_fills_only_the_gaps_of_a_plain_table(tmp_path):
    table = "name,b,h,bars,Malzeme,N,Mx\nA,300,600,8f20,C20,900,1\nB,,700,,,900,1"
    found = imported(tmp_path, table, size=(400, 400), bars="8f14", concrete="C35")
    assert [(c.b, c.h, c.diameter, c.concrete) for c in found.design.columns] == [
        (300, 600, 20, "C20"),
        (400, 700, 14, None),
    ]
    assert "Size: b = 400 mm, as given, fills in for: B." in found.design.notes
    assert "Bars: 8f14, as given, fills in for: B." in found.design.notes


def test_a_workbook_s_materials_beat_the_options(tmp_path):
    names = ["Beton_C20", "BS25", "4000Psi", "MEVCUT", "CONC", "St37", "A992Fy50", "OZEL"]
    content = etabs(
        tmp_path,
        {name: ("Rectangular", name, 0.4, 0.4) for name in names},
        types=[["TABLE:  Material Properties - General"], ["Material", "Type"], ["OZEL", "Steel"]],
        strengths=[
            ["TABLE:  Material Properties 03b - Concrete Data"],
            ["Material", "Fc"],
            ["Text", "KN/m2"],
            ["MEVCUT", 14000],
        ],
        bars=[
            ["TABLE:  Frame Section Properties 02 - Concrete Column"],
            ["SectionName", "RebarMatL"],
            ["BS25", "S220"],
        ],
    )
    columns = imported(tmp_path, content, "t.xlsx", concrete="C30", steel="B420C").design.columns
    assert [column.concrete for column in columns[:5]] == ["C20", "C25", "C27.58", "C14", None]
    assert [column.steel for column in columns[:3]] == [None, "S220", None]
    assert [column.skip for column in columns] == [False] * 5 + [True] * 3


@pytest.mark.parametrize(
    ("name", "right"),
    [("CONC25", "C25"), ("BetonC16", "C16"), ("fc=18", "C18"), ("Eski 12MPa", "C12"), ("B225", "B225"), ("C350", None)],
)
def test_a_class_is_found_in_a_material_s_name(name, right, tmp_path):
    content = etabs(tmp_path, {"K": ("Rectangular", name, 0.4, 0.4)})
    assert imported(tmp_path, content, "t.xlsx").design.columns[0].concrete == right


def formulas(tmp_path, header, value):
    """XlsxWriter stores the value that it is given for a formula, and a zero if it is given none."""
    with xlsxwriter.Workbook(tmp_path / "f.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["name", "N", "Mx", "My", header])
        sheet.write_row(1, 0, ["A", 900, 50, 0])
        sheet.write_formula(1, 4, "=Z1", None, value)
    return (tmp_path / "f.xlsx").read_bytes()


@pytest.mark.parametrize("header", ["Vx", "b", "case", "station", "concrete", "bars", "Story"])
def test_a_formula_without_a_value_is_refused_in_any_column(header, tmp_path):
    for value, reason in ((0, "no stored value"), ("", "no stored value"), ("#REF!", "error #REF!")):
        with pytest.raises(kesit.InputError, match=f"Row 2, {header}: .*{reason}"):
            imported(tmp_path, formulas(tmp_path, header, value), "t.xlsx")


def test_a_formula_with_a_value_is_read(tmp_path):
    assert imported(tmp_path, formulas(tmp_path, "Vx", 35.5), "t.xlsx").design.forces.rows[0][5:7] == (0, 35.5)


def test_notes_beside_a_table_are_passed_over_with_a_word(tmp_path):
    rows = [["name", "N", "Mx", "My"], [], [None, "kN", "kNm", "kNm", None, 1.5], ["A", 900, 5, 2, None, "kontrol"]]
    found = imported(tmp_path, workbook(tmp_path, a=[*rows, [None] * 5 + ["tamam"]]), "t.xlsx")
    assert [row[3:6] for row in found.design.forces.rows] == [(900, 5, 2)]
    assert "not used: #6." in said(found)
    assert "skipped: 5 (“tamam”)." in said(found)


@pytest.mark.parametrize(
    ("top", "kind"),
    [("Story,Pier", "pier"), ("Story,Spandrel", "spandrel"), ("TABLE:  Element Forces - Beams\nStory,Beam", "beam")],
)
def test_the_forces_of_other_members_are_named(top, kind, tmp_path):
    with pytest.raises(kesit.InputError, match=f"table of {kind} forces"):
        imported(tmp_path, top + ",P,M2,M3\nK1,X1,-900,1,2")


TYPED = "Kolon;Yük durumu;b (mm);h (mm);N (kN);Mx;My\n" + "".join(
    f"S{n};{case};400;400;900;20;10\n" for n in range(6) for case in ("G", "Q", "Ex", "Ey")
)


@pytest.mark.parametrize(("source", "bound", "doubts"), [(None, None, 1), ("static", None, 0), ("spectrum", "max", 0)])
def test_the_engineer_says_whether_positive_forces_come_from_a_spectrum(source, bound, doubts, tmp_path):
    found = imported(tmp_path, TYPED, earthquake_source=source)
    bounds = {(row.case, row.bound) for row in found.design.forces.rows}
    assert bounds == {("G", None), ("Q", None), ("Ex", bound), ("Ey", bound)}
    assert sum("Source of Ex and Ey" in doubt for doubt in found.doubts) == doubts


def test_a_plain_table_is_not_told_back_to_the_engineer(tmp_path):
    notes = said(imported(tmp_path, TYPED, concrete="C30", steel="B420C"))
    assert "Cases taken as their names say: G; Q; Ex; Ey." in notes
    assert "45 mm is assumed for: all 6 columns." in notes
    assert not re.search("guessed|C30|B420C", notes)
