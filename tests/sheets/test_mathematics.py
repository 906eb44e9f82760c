"""Formulas as a checker reads them."""

import math
import random

import numpy as np
import pytest

from kesit.codes import ts500
from kesit.codes.tbdy2018 import loads
from kesit.core.formula import maximum, sqrt, total, where
from kesit.sheets.excel_formulas import Excel
from kesit.sheets.notations import formula_text, table_legend
from kesit.sheets.pdf.boxes import BODY, Box, Path, Text
from kesit.sheets.pdf.mathematics import Setter, broken, joined
from kesit.sheets.pdf.symbols import is_symbol, symbol
from kesit.sheets.readable import compared, tidied, with_numbers
from kesit.sheets.sheet import Cell, Column, Part, Sheet
from support.pdfs import printed, squeezed, text_of


def random_formula(chance, depth):
    if not depth:
        return Cell("x", chance.choice([-1, 1]) * chance.uniform(0.5, 30), "solved")
    a, b = random_formula(chance, depth - 1), random_formula(chance, chance.randrange(depth))
    shapes = [
        *(lambda: a + b, lambda: a - b, lambda: a * b, lambda: a / b, lambda: -a, lambda: a**2, lambda: 1 * a + 0),
        *(lambda: sqrt(a**2 + 1), lambda: maximum(a, b), lambda: total(a, b, 2), lambda: where(a > b, a, b - 1)),
    ]
    return chance.choice(shapes)()


def as_python(box, size=BODY.size):
    """What a reader makes of the marks: it knows nothing of the formula that they came from."""
    kinds = [type(item) for _x, _y, item in box.items]
    parts = [item for _x, _y, item in box.items]
    if kinds == [Box, Path, Box]:
        return f"(({as_python(parts[0])})/({as_python(parts[2])}))"
    if kinds == [Path, Box]:
        return f"sqrt({as_python(parts[1])})"
    if kinds == [Path]:
        points = parts[0].points
        return "(" if points[len(points) // 2][0] < points[0][0] else ")"
    if kinds == [Text]:
        text = parts[0].text.replace("10⁻", "10**-").translate(str.maketrans("−·;\u2009⁰¹²³⁴⁵⁶⁷⁸⁹", "-*, 0123456789"))
        return f"**{text}" if parts[0].style.size < size else text
    return "".join(map(as_python, parts))


def test_the_numbers_as_printed_give_the_value():
    chance = random.Random(2)
    for _case in range(300):
        cell = Cell("y", random_formula(chance, 4), "derived")
        numbers = joined(Setter(math.inf).pieces(with_numbers(tidied(cell.formula), cell.decimals)))
        read = eval(as_python(numbers), {"sqrt": math.sqrt})
        assert read == pytest.approx(cell.value, rel=2e-4, abs=0.6 * 10**-cell.decimals), as_python(numbers)


def test_a_utilisation_reads_the_same_in_its_working_and_its_verdict():
    used = [Cell("", value, "derived", decimals=3) for value in (0.68481, 0.84348)]
    largest = Part().utilisation("", "Maximum utilisation", maximum(*used))
    assert largest.text() == "0.843"
    assert [each.value for each in with_numbers(largest.formula, largest.decimals).arguments] == [0.685, 0.843]
    assert compared(largest <= 1)[0].value == 0.843


def test_rounding_never_hides_why_a_utilisation_fails():
    left, sign, right = compared(Cell("", 1.0004, "derived", decimals=3) <= 1)
    assert (left.value, sign, right.value) == (1.0004, ">", 1)


def test_long_formulas_break_into_lines_that_fit():
    chance = random.Random(3)
    for _case in range(40):
        assert all(line.width <= 260 for line in broken(Setter(205).pieces(random_formula(chance, 7)), 260))


def test_no_line_is_left_with_only_the_end_of_a_formula():
    N, Ac, *factors = (Cell(name, 2.0, "input") for name in ("N", "Ac", "fctd", "bw", "d"))
    axial = maximum(1 + where(N >= 0, 0.07, 0.3) * N / Ac, 0)
    pieces = Setter(230).pieces(0.65 * factors[0] * factors[1] * factors[2] * axial / 1000)
    whole = joined(pieces).width
    for room in range(round(whole) - 40, round(whole)):
        last = broken(pieces, room)[-1]
        assert 70 < last.width <= room


def test_a_sum_of_a_thousand_terms_is_shown_by_its_ends():
    sheet = Sheet("S", "", "")
    sheet.step("y", "Sum", sum(Cell(f"a{n}", n, "input") for n in range(1, 1001)))
    assert "a1+a2+…+a1000=500500" in text_of(printed(sheet)).replace("+a3", "")


def test_the_case_that_applies_is_marked_and_worked():
    sheet = Sheet("S", "", "")
    T = sheet.input("T", "Period", 0.8)
    sheet.step("Ra", "Reduction", where(T <= 0.2, 1.5, where(T <= 1, 10 * T, 10)))
    assert squeezed("Ra = 1.5 if T ≤ 0.2  10 · T if T ≤ 1 ◄ 0.8 ≤ 1  10 otherwise = 10 · 0.8 = 8.0000") in text_of(
        printed(sheet)
    )


@pytest.mark.parametrize(("ratio", "shown"), [(0.75, "OK r ≤ 1: 0.75 ≤ 1"), (1.00002, "FAILS r ≤ 1: 1.00002 > 1")])
def test_a_verdict_shows_its_inequality_and_rounding_hides_no_failure(ratio, shown):
    sheet = Sheet("S", "", "")
    sheet.verdict("Strength", sheet.judged(sheet.input("r", "Ratio", ratio) <= 1 + 1e-9))
    assert squeezed(shown) in text_of(printed(sheet))


def test_a_look_up_names_its_table_and_the_entries_used():
    sheet = Sheet("S", "", "")
    SS = sheet.input("SS", "Map value", 0.6)
    factor = sheet.step("FS", "Site factor", loads.FS("ZD", SS))
    sheet.step("BYS", "Height class", loads.height_class(sheet.input("HN", "Height", 16.0), 1))
    text = text_of(printed(sheet))
    assert factor.value == pytest.approx(1.4 - 0.2 * 0.1 / 0.25)
    assert formula_text(factor) == "[TBDY Table 2.1: ZD; SS]"
    assert squeezed("TBDY Table 2.1, ZD: SS = 0.5 → 1.4; SS = 0.75 → 1.2") in text
    assert squeezed("TBDY Table 3.3, DTS 1: 10.5 < HN = 16 ≤ 17.5") in text
    assert factor.formula.render(Excel({SS: ("S", 0, 0)}, ("S", 0, 1))).startswith("IF(A1<0.5,")


@pytest.mark.parametrize(
    ("look_up", "points"),
    [
        (ts500.k1, {12: 0.85, 25: 0.85, 30: 0.82, 37: 0.778, 50: 0.70, 80: 0.70}),
        (lambda S1: loads.F1("ZE", S1), {0.05: 4.2, 0.15: 3.75, 0.4: 2.4, 0.9: 2.0}),
        (loads.design_class, {0.32: 4, 0.33: 3, 0.5: 2, 0.749: 2, 0.75: 1}),
        (lambda HN: loads.height_class(HN, 1), {7: 8, 7.01: 7, 10.5 + 1e-12: 7, 70: 2, 71: 1}),
    ],
)
def test_a_look_up_gives_the_tables_value_for_numbers_and_for_cells(look_up, points):
    for x, value in points.items():
        found = look_up(Cell("x", x, "input"))
        assert np.array([look_up(x), found.value, with_numbers(found, 6).value]) == pytest.approx(value)


def test_a_columns_formula_holds_for_any_row_or_names_its_row():
    sheet = Sheet("S", "", "")
    table = sheet.table(Column("Storey"), Column("h"), Column("H"), Column("z"))
    below = None
    for number in range(1, 5):
        row = table.row()
        h = row.given(3.0)
        below = row.put(h if below is None else below + h)
        row.put(h / (number + 1))
    assert table_legend(table) == "H = H[i−1] + h     z[1] = h/2"


def test_symbols_get_subscripts_and_words_do_not():
    assert all(map(is_symbol, ["fcd", "SDS", "Md/Mr", "ηb,max", "Asw", "Nmax", "ΣNd", "|M|max", "EIe", "Sae"]))
    assert not any(map(is_symbol, ["Kat", "Yük", "Mod", "Storey", "Bar", "Kapasite oranı", "DTS", "YETERSİZ", "kg"]))
    parts = [box.items[0][2] for _x, _y, box in symbol("ΣNd", BODY).items]
    assert [(text.text, text.style.rise < 0) for text in parts] == [("Σ", False), ("N", False), ("d", True)]
