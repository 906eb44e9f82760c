"""Editing a plan with the mouse and the keyboard."""

import pytest
from PySide6.QtCore import QPoint, Qt

from kesit.buildings.plans.grid import Grid
from kesit.calculations.earthquake_loads.inputs import EarthquakeTbdy2018
from kesit.core.references import Item
from support.draughtsman import SHIFT, Draughtsman
from support.grids import gridded

CTRL = Qt.KeyboardModifier.ControlModifier


@pytest.fixture
def hand(driver):
    """Axes at X = 0, 4, 9 and Y = 0, 4, 7; S1 to S9, K1 to K12 and D1 to D4. Nothing is calculated."""
    driver.open(gridded(Grid(bays_x=(4.0, 5.0), bays_y=(4.0, 3.0), storeys=3)))
    driver.select("B1", "buildings").editor.plan.setFocus()
    return Draughtsman(driver)


def picked(hand):
    return {part.name for part in hand.tab.desk.picked}


def places(hand, axis):
    return sorted({column.at[axis] for column in hand.plan.columns.values()})


def test_axes_move_by_their_bubbles_and_dimensions_and_each_step_undoes(hand, driver):
    start = driver.project
    hand.drag(hand.bubble("B"), hand.bubble("B") + QPoint(round(hand.view.scale), 5))
    assert places(hand, 0) == [0, 5, 9]

    hand.click(hand.view, hand.dimension("B"))
    hand.type("6", "Tab")
    hand.type("wide")
    assert "not a number" in hand.hint
    hand.tab.editor.dimension.selectAll()
    hand.type("3.5")
    assert places(hand, 0) == [0, 6, 9.5]
    assert hand.plan.slabs["D2"].outline == ((6, 0), (9.5, 0), (9.5, 4), (6, 4))

    hand.click(hand.view, hand.bubble("2"))
    hand.type("4")
    assert "the axis 3 is in the way" in hand.hint
    hand.press("Esc")
    hand.type("-0.5")
    assert places(hand, 1) == [0, 3.5, 7]
    hand.press("Del")
    assert list(hand.building.axes) == ["A", "B", "C", "1", "3"]

    for _step in range(5):
        hand.press("Ctrl+Z")
    assert driver.project == start


def test_members_are_selected_by_click_box_kind_and_name(hand):
    hand.click_at(4, 4)
    hand.click_at(2, 4, CTRL)
    hand.click_at(2, 2, CTRL)
    assert picked(hand) == {"S5", "K3", "D1"}
    hand.drag(hand.pixel(-0.6, -0.6), hand.pixel(4.6, 0.6))
    assert picked(hand) == {"S1", "S2", "K1"}
    hand.drag(hand.pixel(5, 2), hand.pixel(3, 1))
    assert picked(hand) == {"K9", "D1", "D2"}
    hand.press("Shift+K")
    assert picked(hand) == {f"K{number}" for number in range(1, 13)}
    hand.press("Return")
    hand.type("s107 K2")
    assert picked(hand) == {"S7", "K2"}


def test_many_are_edited_at_once_and_a_bad_size_stays_marked(hand, driver):
    hand.click_at(0, 0)
    hand.type("30x60")
    hand.click_at(4, 0, SHIFT)
    form = hand.tab.parts.forms["columns"]
    assert (form.fields["section"].text(), form.fields["section"].placeholderText()) == ("", "various")
    assert form.fields["y"].text() == "0"

    driver.type(form.fields["section"], "3x6")
    assert "15 to 500 cm" in form._reasons["section"].text()
    hand.click_at(9, 7)
    driver.window.workspace.show_refusal()
    assert (picked(hand), form.fields["section"].text()) == ({"S1", "S2"}, "3x6")

    driver.type(form.fields["section"], "D45")
    assert [hand.plan.columns[name].section for name in ("S1", "S2", "S3")] == ["S D45", "S D45", "S 50x50"]
    assert list(driver.project.sections) == ["S 50x50", "K 30x60", "S D45"]
    assert not driver.window.document.refusals.entries

    form.fields["angle"].setFocus()
    form.fields["angle"].selectAll()
    driver.write("30")
    hand.click_at(9, 7)
    assert [hand.plan.columns[name].angle for name in ("S1", "S2", "S9")] == [30, 30, 0]


def test_a_bay_is_added_from_the_keyboard_alone(hand):
    hand.press("S")
    hand.type("12 0")
    hand.type("12 4")
    hand.press("K")
    for text in ("1C", "@3 0", "4<90", "2C"):
        hand.type(text)
    hand.press("Esc")
    hand.press("D")
    for text in ("9 0", "12 0", "12 4", "9 4"):
        hand.type(text)
    hand.press("Return")
    assert [hand.plan.columns[name].at for name in ("S10", "S11")] == [(12, 0), (12, 4)]
    assert [hand.plan.beams[name].end for name in ("K13", "K14", "K15")] == [(12, 0), (12, 4), (9, 4)]
    assert hand.plan.slabs["D5"].outline == ((9, 0), (12, 0), (12, 4), (9, 4))
    assert not hand.tab.problems.problems


def test_slabs_openings_and_secondary_beams_by_mouse(hand):
    hand.click_at(2, 2)
    hand.press("Del")
    hand.press("D")
    hand.click_at(6, 2)
    assert "a slab is there already" in hand.hint
    hand.click_at(2, 2)
    assert hand.plan.slabs["D5"].outline == ((0, 0), (4, 0), (4, 4), (0, 4))

    hand.press("K")
    hand.drag(hand.pixel(6.5, 0), hand.pixel(6.5, 4))
    assert (hand.plan.beams["K13"].start, hand.plan.beams["K13"].end) == ((6.5, 0), (6.5, 4))
    assert len(hand.plan.slabs) == 5

    hand.press("O")
    hand.type("1 1")
    hand.type("1x1.5")
    assert hand.plan.slabs["D5"].openings == (((1, 1), (2, 1), (2, 2.5), (1, 2.5)),)
    assert not hand.tab.problems.problems
    hand.click_at(1.5, 2, CTRL)
    assert hand.plan.slabs["D5"].openings == ()


def test_a_mirror_doubles_the_plan_and_a_problem_leads_to_its_place(hand, driver):
    hand.press("Ctrl+A")
    hand.press("I")
    hand.click(hand.view, hand.bubble("C"))
    assert places(hand, 0) == [0, 4, 9, 14, 18]
    assert not hand.tab.problems.problems

    hand.press("K")
    hand.type("2 0")
    hand.type("2 3.81")
    hand.press("Esc")
    problems = hand.tab.problems
    assert "K123" in problems.item(0).text()
    assert hand.view.scene.faults
    driver.click(problems.viewport(), problems.visualItemRect(problems.item(0)).center())
    assert "K23" in picked(hand)
    hand.press("Ctrl+Z")
    assert problems.isHidden()


def test_tables_take_a_pasted_block_with_sizes(hand, driver):
    hand.press("T")
    table = hand.tab.editor.tables.tables["columns"]
    driver.click_cell(table.view, 4, 0)
    assert picked(hand) == {"S5"}
    driver.click_cell(table.view, 9, 0)
    driver.paste("S20\t25x70\t90\t2\t0\nS21\tnarrow\t0\t2\t4\n")
    column = hand.plan.columns["S20"]
    assert (column.section, column.angle, column.at) == ("S 25x70", 90, (2, 0))
    assert "S21" not in hand.plan.columns
    assert "neither a section's name nor a size" in table.reason.text()
    driver.press("Esc")

    axes = hand.tab.editor.tables.tables["axes"]
    hand.tab.editor.tables.setCurrentWidget(axes)
    driver.type_cell(axes.view, 2, 3, "10.4")
    assert [hand.plan.columns[name].at for name in ("S3", "S6", "S9")] == [(9, 0), (9.8, 4), (10.4, 7)]


def test_storeys_come_and_go_and_parts_are_pasted_between_plans(hand, driver):
    def choose(text):
        menu = hand.tab.storeys.menu
        menu.aboutToShow.emit()
        next(action for action in menu.actions() if action.text() == text).trigger()

    choose("Add a basement")
    hand.click_storey("3")
    choose("Add a storey above this one")
    assert [storey.name for storey in hand.building.storeys] == ["B1", "1", "2", "3", "4"]
    assert "storeys 1–4" in hand.view.title

    hand.click_at(4, 4)
    hand.press("Ctrl+C")
    hand.click_storey("B1")
    hand.click_at(4, 4)
    hand.press("Del")
    assert "S5" in hand.building.plans["Typical"].columns
    hand.press("Ctrl+V")
    assert hand.plan.columns["S10"].at == (4, 4)

    hand.press("P")
    for corner in ((0, 0), (9, 0), (9, 7), (0, 7), (0, 0)):
        hand.click_at(*corner)
    hand.press("Shift+P")
    hand.type("30")
    assert ([wall.thickness for wall in hand.plan.walls.values()], len(hand.plan.columns)) == ([300] * 4, 9)
    assert not hand.tab.problems.problems

    hand.press("F3")
    assert len(hand.tab.editor.solids.storeys) == 5
    assert not hand.tab.editor.solids.grab().isNull()


def test_one_action_turns_it_into_a_frame(hand, driver):
    hand.tab.inputs.setCurrentIndex(1)
    hand.click(hand.tab.whole.to_frame)
    assert (driver.tab.title, driver.tab.selection) == ("Frames", Item("frames", "B1"))
    assert len(driver.project.frames["B1"].members) == 3 * (9 + 12)
    driver.window.menus.undo.trigger()
    assert list(driver.project.buildings) == ["B1"]


def test_a_system_that_the_engineer_chose_stays_when_a_wall_is_drawn(hand, driver):
    hand.tab.add_calculation(hand.tab.form.kinds[EarthquakeTbdy2018])
    name = "B1 TBDY"
    assert driver.project.calculations[name].automatic_system
    hand.tab.results.commanded.emit(driver.project.calculations[name].replace(system="A31"))
    driver.select("B1", "buildings").editor.plan.setFocus()
    hand.press("P")
    hand.click_at(0, 0)
    hand.click_at(4, 0)
    assert hand.plan.walls
    assert driver.project.calculations[name].system == "A31"
