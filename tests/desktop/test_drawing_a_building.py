"""A five-storey block, from an empty project to its earthquake verdict."""

import pytest

from kesit_desktop.editors.starters import starter_project
from kesit_desktop.files import load_example
from kesit_resources import example_files
from support.draughtsman import SHIFT, Draughtsman


def draw_the_block(driver):
    driver.open(starter_project())
    hand, tabs = Draughtsman(driver), driver.window.tabs.tabBar()
    hand.click(tabs, tabs.tabRect(tabs.count() - 1).center())
    tab = driver.tab
    hand.click(driver.window.tabs.empty_page.button)

    dialog = tab.dialog
    hand.wait_for_focus(dialog.grid.fields["bays_x"])
    for text in ("4.2 3.1 5.0", "4.5 3.8", "5"):
        hand.type(text, "Tab")
    hand.press("Tab")
    hand.type("4", "Tab")
    hand.click(dialog.site.fields["SS"])
    for text in ("0.974", "0.27", "0.38", "0.107"):
        hand.type(text, "Tab")
    hand.type("ZC", "Tab")
    driver.tick(dialog.site.fields["even_infills"])
    hand.actions.append("tick")
    hand.press("Return")
    hand.wait_for_focus(hand.view)
    driver.settle()

    hand.press("U")
    hand.click_at(4.2, 8.3)
    hand.click_at(7.3, 6.1)

    hand.press("B")
    hand.click_at(10, 0)
    hand.type("1.5")

    hand.click_storey("3")
    hand.click_storey("5", SHIFT)
    hand.click(tab.storeys.own)
    hand.press("Shift+S")
    hand.type("40x40")
    return hand


def test_five_storeys_reach_their_earthquake_verdict_in_under_40_actions(driver):
    hand = draw_the_block(driver)
    assert len(hand.actions) == 26

    building, sections = hand.building, driver.project.sections
    assert [building.axes[name].start[0] for name in "ABCD"] == pytest.approx([0, 4.2, 7.3, 12.3])
    assert [building.axes[name].start[1] for name in "123"] == pytest.approx([0, 4.5, 8.3])
    assert [storey.height for storey in building.storeys] == [4, 3, 3, 3, 3]
    plans = [building.plans[storey.plan] for storey in building.storeys]
    sides = [{sections[column.section].shape.b for column in plan.columns.values()} for plan in plans]
    assert sides == [{500}, {500}, {400}, {400}, {400}]
    for plan in plans:
        assert len(plan.walls) == 3
        assert len(plan.columns) == 12 - 2
        (balcony,) = [slab for slab in plan.slabs.values() if slab.free_edges]
        assert set(balcony.outline) == {(7.3, 0), (12.3, 0), (12.3, -1.5), (7.3, -1.5)}
        assert balcony.live_load == 5

    loads = driver.project.calculations["B1 TBDY"]
    assert (loads.method, loads.system, loads.system_y, loads.provisional) == ("modal", "A15", None, False)
    assert not hand.tab.problems.problems
    assert hand.tab.results.banner.tone == "ok"

    example = load_example(next(path for path in example_files() if path.name.startswith("23-")))
    assert (example.buildings["B1"], example.calculations["B1 TBDY"]) == (building, loads)


def test_a_click_in_a_bay_makes_a_core_of_it_and_only_the_plan_has_choosers(driver):
    hand = draw_the_block(driver)
    tab = driver.tab
    before = set(tab.desk.plan.walls)
    hand.press("U")
    hand.click_at(1.7, 1.9)
    legs = [wall for name, wall in tab.desk.plan.walls.items() if name not in before]
    assert len(legs) == 3
    assert {end for wall in legs for end in (wall.start, wall.end)} == {(0, 0), (0, 4.5), (4.2, 4.5), (4.2, 0)}
    hand.drag(hand.pixel(8.5, 1.0), hand.pixel(11.0, 3.0))
    assert sum(8 < wall.start[0] < 12 for wall in tab.desk.plan.walls.values()) == 3, (
        "a drag makes a shaft inside its bay"
    )
    for page, shown in ((tab.results.clauses, False), (tab.results.board, True)):
        tab.results.pages.setCurrentWidget(page)
        assert tab.editor.choosers.isVisible() == shown
