"""A building's calculations, read on its plan."""

import numpy as np
import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPixmap

from kesit.buildings.plans.edits import Part
from kesit.buildings.plans.grid import Grid
from kesit.core.i18n import _
from kesit_desktop.editors.buildings.kinds import KINDS
from kesit_desktop.editors.starters import starter_project
from kesit_desktop.plots.frame_overlay import FrameOverlay, Marker
from kesit_desktop.plots.plan_overlay import FAILING, LACKING, PASSING, Mark, from_frame
from kesit_desktop.plots.plan_painter import PlanPainter
from support.draughtsman import Draughtsman
from support.grids import gridded

SITE = {"SS": 0.974, "S1": 0.27, "site": "ZC", "SS_frequent": 0.38, "S1_frequent": 0.107}
LOADS = {"type": "earthquake_tbdy2018", "system": "A11", "use": "ordinary", "even_infills": True, **SITE}
GRID = Grid(bays_x=(4.0, 5.0), bays_y=(4.0,), storeys=2)


@pytest.fixture
def hand(driver):
    driver.open(gridded(GRID, E=LOADS, G={"type": "frame_analysis", "combination": {"G": 1.0}}))
    return Draughtsman(driver)


def drifts(hand):
    tree = hand.tab.storeys.tree
    return [float(tree.topLevelItem(row).text(2).split()[0]) for row in range(tree.topLevelItemCount())]


def test_the_verdict_and_the_drifts_follow_each_edit(hand, driver):
    assert driver.tab.title == "Buildings"
    assert driver.window.editors[3].entries() == []
    stiff, size = drifts(hand), hand.view.size()
    assert hand.tab.results.banner.tone == "ok"
    assert "E: OK. Seismic analysis only, with no checks of members. X: T = " in hand.tab.results.banner.text()
    assert {mark.kind for mark in hand.view.marks} == {"mass", "rigidity"}

    hand.view.setFocus()
    hand.press("Shift+S")
    hand.type("20x20")
    assert hand.tab.results.banner.tone == "fails"
    assert drifts(hand)[-1] > 100 > stiff[-1]
    assert hand.view.size() == size
    driver.select("E")
    assert hand.view.scene.paints["S1"].colour == FAILING

    hand.view.setFocus()
    hand.type("50x50")
    assert hand.view.scene.paints["S1"].colour == PASSING


def test_a_row_finds_its_member_and_a_member_its_row(hand, driver):
    table = driver.select("G").results.board.table
    names = [row[0] for row in table.content.rows]
    driver.click_cell(table, names.index("K203"), 0)
    assert (hand.tab.desk.storey, hand.view.ringed) == (1, [Part("beams", "K3")])

    hand.click_at(9, 0)
    assert names[table.currentIndex().row()] == "S203"
    member = hand.tab.results.outcome.result.response.structure.member_index["2/S3"]
    assert float(hand.view.scene.paints["S3"].text) == round(
        hand.tab.results.outcome.result.response.end_forces[member, 0, 0]
    )

    hand.tab.results.board.table_tabs.setCurrentIndex(2)
    driver.settle()
    driver.click_cell(table, 1, 0)
    assert (hand.tab.desk.storey, [mark.at for mark in hand.view.marks]) == (0, [(4, 0)])


def test_a_field_of_the_frame_leads_to_the_plan(hand, driver):
    driver.go_to("Members").want_input("", ("frames", "B1", "members", "2/K4"))
    assert (driver.tab.title, hand.tab.desk.storey, hand.tab.desk.picked) == ("Buildings", 1, (("beams", "K4"),))


def test_no_colour_outlives_a_refused_entry(hand, driver):
    driver.select("G")
    hand.click_at(0, 0)
    assert hand.view.scene.paints
    hand.tab.inputs.setCurrentIndex(0)
    driver.type(hand.tab.parts.forms["columns"].fields["angle"], "askew")
    assert hand.tab.results.banner.tone == "stale"
    assert not hand.view.scene.paints
    assert driver.window.document.blockers(hand.tab.selection) == [("buildings", "B1")]


def test_every_kind_can_be_added_and_a_placeholder_site_is_never_green(driver):
    driver.open(starter_project())
    tab = driver.go_to("Buildings")
    tab.new_building()
    driver.type(tab.dialog.grid.fields["storeys"], "2")
    assert tab.results.banner.tone == "incomplete"
    driver.select("B1 TBDY")
    assert tab.editor.plan.scene.paints["S1"].colour == LACKING

    for kind in KINDS:
        driver.add(_(kind.model.label))
        outcome = tab.results.outcome
        assert type(outcome.calculation) is kind.model
        assert driver.tab is tab
        if not outcome.calculation.type.startswith("pushover"):
            assert outcome.error is None
            assert PASSING not in {paint.colour for paint in tab.editor.plan.scene.paints.values()}
            assert tab.editor.plan.scene.paints


def test_a_member_takes_the_colour_of_its_worst_hinge():
    markers = [
        Marker("1/S1", 0, "red", row=4),
        Marker("1/S1", 1, "green", row=5),
        Marker("1/K1", 0, "green", chosen=True),
    ]
    overlay = from_frame(FrameOverlay(markers=markers, legend=[("green", "slight"), ("red", "heavy")]))
    assert {name: paint.colour for name, paint in overlay.layers[0].paints.items()} == {"1/S1": "red", "1/K1": "green"}
    assert (overlay.rows, overlay.members) == ({"1/S1": 4}, ["1/K1"])


def test_a_finding_leads_to_its_members(hand, driver):
    hand.view.setFocus()
    hand.click_storey("2")
    hand.click(hand.tab.storeys.own)
    hand.click_at(9, 4)
    hand.type("20x20")
    hand.click_storey("1")
    driver.add("Column design")
    hand.click_storey("1")
    finding = next(each for each in hand.tab.results.outcome.result.clauses if each.members == ("2/S6",))
    hand.tab.results.banner.followed.emit(finding)
    driver.settle()
    assert (hand.tab.desk.storey, hand.view.ringed) == (1, [Part("columns", "S6")])


def test_a_name_steps_out_from_under_the_centre_of_mass(hand):
    def rooms(*marks):
        picture = QPixmap(hand.view.size())
        with QPainter(picture) as painter:
            paint = PlanPainter(hand.view, painter, hand.view.scene)
            paint.names(marks)
        return paint._taken

    middle = 2.0, 2.0  # Of a slab, where its name is
    x, y = hand.view.to_pixels(np.array(middle))
    symbol, before, after = QRectF(x - 6, y - 6, 12, 12), rooms(), rooms(Mark(3.0, middle, "mass", "CM"))
    assert any(map(symbol.intersects, before))
    assert (any(map(symbol.intersects, after)), len(after)) == (False, len(before))
