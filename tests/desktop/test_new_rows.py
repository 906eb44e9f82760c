"""A new row holds only what was given, and reaches the project when it is complete."""

import json
import random

import pytest
from PySide6.QtWidgets import QApplication

import kesit
from kesit.frames.generators import PlaneFrame
from kesit_desktop import recovery
from kesit_desktop.dialogs import Button
from support.projects import TIES, project, section

FRAME = PlaneFrame(storeys=(3,), bays=(5,), column="S", beam="S", g=20, q=5).frame()
GIVEN = project(section(ties=TIES), kesit.Capacity(section="S", loads=[kesit.Load(N=500, Mx=50)]))
GIVEN = GIVEN.replace(
    frames={"F": FRAME},
    calculations={
        **GIVEN.calculations,
        "a": {"type": "frame_analysis", "frame": "F", "combination": {"G": 1}},
        "d": {"type": "column_design", "concrete": "C", "steel": "S"},
    },
)


def open_table(driver, name, given=GIVEN):
    driver.open(given)
    if name == "loads":
        return driver.select("c").form.editor.parts["loads"]
    if name == "factors":
        return driver.select("a").form.editor.factors
    if name in ("forces", "columns", "cases"):
        editor = driver.select("d").form.editor
        editor.setCurrentWidget(getattr(editor, name))
        return editor.currentWidget()
    editor = driver.select("F", "frames").editor
    pages = {"combinations": 0, "mass": 0, "nodes": 1, "members": 2}
    editor.setCurrentIndex(pages.get(name, 3))
    if name not in pages:
        editor.loads.show_kind(name)
    driver.settle()
    return getattr(editor if name in pages else editor.loads, name)


def shown(table, row):
    return [table.model.index(row, column).data() for column in range(len(table.columns))]


def type_row(driver, table, row, *texts):
    driver.click_cell(table.view, row, 0)
    for text in texts:
        driver.write(text)
        driver.press("Tab")


PARTIAL = [
    ("nodes", 0, "N", [1, 2, 3]),
    ("members", 0, "M", [1, 2, 3]),
    ("uniform", 1, "18", [0]),
    ("uniform", 0, "C1-0", [1]),
    ("nodal", 0, "1-0", [1]),
    ("trapezoidal", 1, "18", [0, 2]),
    ("point", 0, "B1-0", [1, 2]),
    ("floor", 1, "18", [0]),
    ("combinations", 0, "K", [1]),
    ("mass", 1, "0.3", [0]),
    ("factors", 1, "2", [0]),
    ("loads", 0, "E", [1]),
    ("forces", 3, "900", [0, 4, 5]),
    ("columns", 1, "400", [0]),
    ("cases", 0, "Snow", [1]),
]


def test_no_table_invents_the_rest_of_a_row(driver):
    for name, column, text, lacking in PARTIAL:
        table = open_table(driver, name)
        row = len(table.items)
        driver.type_cell(table.view, row, column, text)
        banner = driver.tab.results.banner
        assert shown(table, row) == [text if each == column else "" for each in range(len(table.columns))], name
        assert (sorted(table.refused), driver.project) == ([(row, each) for each in lacking], GIVEN), name
        assert banner.tone == "stale"
        assert f"Row {row + 1}, {table.columns[lacking[0]].header.split()[0]}" in banner.text()
        driver.press("Esc")
        assert (table.model.rowCount(), driver.tab.context.has_errors, driver.project) == (row + 1, False, GIVEN)


def test_withdrawing_from_a_row_that_was_never_complete_removes_it_and_undo_brings_it_back(driver):
    table = open_table(driver, "members")
    type_row(driver, table, 3, "Brace", "0-0", "B2")
    assert "no node named “B2”" in table.reason.text()
    driver.click(driver.window.workspace.refusal_bar.withdraw)
    assert (table.model.rowCount(), driver.project, driver.tab.context.has_errors) == (4, GIVEN, False)
    driver.press("Ctrl+Z")
    assert shown(table, 3)[:4] == ["Brace", "0-0", "B2", ""]
    driver.click_cell(table.view, 3, 2)
    driver.paste("1-1\tS")
    brace = driver.project.frames["F"].members["Brace"]
    assert (brace.i, brace.j, brace.section, driver.tab.context.has_errors) == ("0-0", "1-1", "S", False)


def test_an_incomplete_row_outlasts_a_language_and_a_crash_but_is_not_saved(driver, tmp_path):
    type_row(driver, open_table(driver, "nodes"), 4, "N", "1.125")
    entries = driver.window.document.refusals.entries
    (tmp_path / "a.state").write_bytes(recovery._state_bytes("", entries))
    assert recovery.Orphan(tmp_path / "a.kesit", None).state()[1] == entries
    driver.answers += [Button.Save, tmp_path / "b.kesit"]
    driver.press("Ctrl+S")
    assert "N" not in json.loads((tmp_path / "b.kesit").read_bytes())["frames"]["F"]["nodes"]
    driver.speak("tr")
    driver.click(driver.window.workspace.refusal_bar.go)
    assert shown(driver.tab.editor.nodes, 4)[:4] == ["N", "1,125", "", ""]
    driver.paste("0\t3")
    assert driver.project.frames["F"].nodes["N"] == (1.125, 0, 3)


def test_an_inserted_row_keeps_its_place_and_the_next_rows_loads_follow_a_new_name(driver):
    table = open_table(driver, "members")
    driver.click_cell(table.view, 2, 0)
    driver.press("Ins")
    assert ([shown(table, row)[0] for row in (2, 3)], driver.project) == (["", "B1-0"], GIVEN)
    driver.paste("Brace\t0-0\t1-1\tS\nBeam\t1-0\t1-1\tS")
    frame = driver.project.frames["F"]
    assert (list(frame.members)[2:], frame.load_cases["G"].uniform) == (["Brace", "Beam"], {"Beam": 20})


def test_a_name_that_the_project_turns_down_is_blamed_and_the_rest_is_kept(driver):
    table = open_table(driver, "combinations")
    type_row(driver, table, 1, "G", "2")
    assert (list(table.refused), shown(table, 1)) == ([(1, 0)], ["G", "2", ""])
    driver.type_cell(table.view, 1, 0, "K")
    assert driver.project.frames["F"].combinations["K"] == {"G": 2}


@pytest.mark.parametrize(
    ("name", "lines"), [("nodes", ["A\t1\t0\t3", "B\t2\t0\t3"]), ("uniform", ["C1-0\t1", "C1-1\t2"])]
)
def test_empty_lines_add_no_rows(driver, name, lines):
    table = open_table(driver, name)
    count = len(table.items)
    driver.click_cell(table.view, count, 0)
    driver.paste("\n\n".join(lines))
    assert (len(table.items), table.refused, table.remark.text()) == (count + 2, {}, "Empty lines were left out.")


def test_a_bad_line_of_a_block_is_marked_alone_and_show_scrolls_to_it(driver):
    table = open_table(driver, "nodes")
    driver.click_cell(table.view, 4, 0)
    driver.paste("".join(f"N{number}\t{number}\t0\t9\n" for number in (*range(60), 7)))
    assert (len(table.items), list(table.refused)) == (64, [(64, 0)])
    for _look in range(2):
        assert table.view.viewport().rect().contains(table.view.visualRect(table.model.index(64, 0)))
        table.view.verticalScrollBar().setValue(0)
        driver.click(driver.window.workspace.refusal_bar.go)
    assert QApplication.focusWidget() is table.view


@pytest.mark.parametrize("seed", range(2))
def test_random_edits_put_only_typed_values_into_the_project_and_undo_shows_each_step_again(driver, seed):
    dice, history = random.Random(seed), driver.window.document.history
    table = open_table(driver, "nodes", GIVEN.replace(frames={"F": {"nodes": {"A": (7, 7, 7)}}}, calculations={}))

    def on_screen():
        QApplication.processEvents()
        return [shown(table, row) for row in range(table.model.rowCount())], sorted(table.refused)

    def paste():
        texts, height, width = ["7", "8", "9", "11", "x", ""], dice.randint(1, 3), dice.randint(1, 4)
        QApplication.clipboard().setText("\n".join("\t".join(dice.choices(texts, k=width)) for _row in range(height)))
        table.paste()

    steps = {0: on_screen()}
    for _step in range(60):
        table.view.go_to(dice.randrange(table.model.rowCount()), dice.choice([0, 0, 1, 2, 3]))
        dice.choice([*[paste] * 6, table.insert_row, table.delete_rows, table.clear])()
        steps[history.index()] = on_screen()
        nodes = driver.project.frames["F"].nodes
        assert {value for place in nodes.values() for value in place} <= {7, 8, 9, 11}
        assert len(table.lines) - len(nodes) == len(
            {row for (row, _column), each in table.refused.items() if each.needed}
        )
    for index in sorted(steps, reverse=True):
        history.setIndex(index)
        assert on_screen() == steps[index]
