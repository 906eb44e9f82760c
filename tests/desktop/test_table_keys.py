"""Tables select, paste, fill and copy as a spreadsheet does."""

import random

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

import kesit
from kesit_desktop.widgets.clipboard import copy_rows, pasted_rows
from support.projects import project, section


def open_loads(driver, count, names=()):
    names = [*names, *[""] * count]
    rows = [kesit.Load(name=names[row], N=row + 1, Mx=10) for row in range(count)]
    driver.open(project(section(), kesit.Capacity(section="S", loads=rows)))
    return driver.select("c").form.editor.parts["loads"].view


def column(driver, name):
    return [getattr(load, name) for load in driver.project.calculations["c"].loads]


def test_a_block_starts_at_the_top_left_of_the_selection(driver):
    view = open_loads(driver, 72)
    driver.select_cells(view, (58, 1), (69, 1))
    driver.paste("".join(f"{500 + line}\r\n" for line in range(12)))
    assert column(driver, "N") == [*range(1, 59), *range(500, 512), 71, 72]


@pytest.mark.parametrize(("text", "N", "Mx"), [("7\r\n", [7] * 4, [7] * 4), ("5\t6\n7\t8", [5, 7, 5, 7], [6, 8, 6, 8])])
def test_a_value_or_a_block_fills_the_selection_in_one_step(driver, text, N, Mx):
    view = open_loads(driver, 5)
    driver.select_cells(view, (3, 2), (0, 1))
    driver.paste(text)
    assert (column(driver, "N"), column(driver, "Mx")) == ([*N, 5], [*Mx, 10])
    driver.press("Ctrl+Z")
    assert column(driver, "N") == [1, 2, 3, 4, 5]


@pytest.mark.parametrize(("rows", "middle"), [(3, ""), (0, "#N/A")])
def test_an_empty_or_bad_line_keeps_its_row_and_is_marked(driver, rows, middle):
    view = open_loads(driver, rows)
    driver.click_cell(view, 0, 1)
    driver.paste(f"111\r\n{middle}\r\n333\r\n")
    assert [view.model().index(row, 1).data() for row in range(3)] == ["111", middle, "333"]
    assert (column(driver, "N"), driver.tab.results.banner.tone) == ([111, 2, 333] if rows else [111, 333], "stale")
    driver.press("Esc")  # A new row has no earlier value: it goes, and must not get a zero.
    assert (view.model().index(1, 1).data(), driver.tab.context.has_errors) == ("2" if rows else "333", False)


def test_a_bad_first_line_is_not_taken_for_a_heading(driver):
    view = open_loads(driver, 2)
    driver.click_cell(view, 0, 1)
    driver.paste("abc\n222\n")
    assert [view.model().index(row, 1).data() for row in range(2)] == ["abc", "222"]


def test_quotes_and_line_breaks_stay_in_their_cells(driver):
    driver.click_cell(open_loads(driver, 0), 0, 0)
    driver.paste('"G+Q\nstorey ""2"""\t100\r\n"A" block\t200\r\npipe 12"\t300\r\n')
    assert column(driver, "name") == ['G+Q storey "2"', '"A" block', 'pipe 12"']
    assert column(driver, "N") == [100, 200, 300]


def test_ctrl_d_fills_down(driver):
    view = open_loads(driver, 5)
    driver.type_cell(view, 0, 1, "1.125")
    driver.select_cells(view, (0, 1), (2, 1))
    driver.press("Ctrl+D")
    driver.click_cell(view, 4, 1)
    driver.press("Ctrl+D")
    assert column(driver, "N") == [1.125, 1.125, 1.125, 4, 4]


def test_tab_enter_and_ctrl_enter(driver):
    view = open_loads(driver, 2)
    driver.click_cell(view, 0, 1)
    for text, key in (("20", "Tab"), ("30", "Return"), ("2", "Tab"), ("40", "Return")):
        driver.write(text)
        driver.press(key)
    driver.press("Ctrl+Up")
    driver.press("Ctrl+Right")
    driver.press("Ctrl+Shift+Down")
    driver.write("9")
    driver.press("Ctrl+Return")
    assert [column(driver, name) for name in ("N", "Mx", "My")] == [[20, 2], [30, 40], [9, 9]]


def test_delete_empties_cells_and_removes_only_whole_rows(driver):
    view = open_loads(driver, 3, "abc")
    driver.click_cell(view, 0, 0)
    driver.press("Del")
    driver.select_cells(view, (1, 0), (1, 3))
    driver.press("Del")
    assert column(driver, "name") == ["", "c"]


def test_a_copy_of_a_whole_table_pastes_back_unchanged(driver):
    view = open_loads(driver, 2, ["=1+1", "-EX"])
    driver.type_cell(view, 0, 1, "-1.125")
    before = driver.project
    driver.press("Ctrl+A")
    driver.press("Ctrl+X")
    assert QApplication.clipboard().text() == "'=1+1\t-1.125\t10\t0\n'-EX\t2\t10\t0\n"
    assert column(driver, "N") == []
    driver.press("Ctrl+V")
    assert driver.project == before


def test_copied_results_hold_no_formula(driver):
    open_loads(driver, 2, ["=1+1", "@x"])
    table = driver.tab.results.board.table
    driver.click_cell(table, 0, 0)
    driver.click_cell(table, 1, 0, Qt.KeyboardModifier.ShiftModifier)
    driver.press("Ctrl+C")
    assert QApplication.clipboard().text() == "'=1+1\n'@x\n"


@pytest.mark.parametrize("seed", range(3))
def test_any_block_survives_the_clipboard(qapp, seed):
    dice = random.Random(seed)
    for _trial in range(100):
        width = dice.randint(1, 3)
        cells = [
            ["".join(dice.choices('a1"=-,ş', k=dice.randrange(4))) for _column in range(width)]
            for _row in range(dice.randint(1, 4))
        ]
        copy_rows(cells)
        assert pasted_rows() == cells


def test_enter_returns_to_where_the_tabs_along_a_row_began(driver, qtbot):
    view = open_loads(driver, 0)
    driver.click_cell(view, 0, 1)
    for row in (("2400", "120", "40"), ("1500", "560"), ("600",), ("700", "30")):
        for text, key in zip(row, ["Tab"] * (len(row) - 1) + ["Return"], strict=True):
            for letter in text:
                qtbot.keyClick(QApplication.focusWidget(), letter)
            driver.press(key)
    assert [column(driver, name) for name in ("N", "Mx", "My")] == [
        [2400, 1500, 600, 700],
        [120, 560, 0, 30],
        [40, 0, 0, 0],
    ]
    driver.click_cell(view, 0, 1)
    for key in ("Tab", "Right", "Return"):
        driver.press(key)
    assert (view.currentIndex().row(), view.currentIndex().column()) == (1, 3)
