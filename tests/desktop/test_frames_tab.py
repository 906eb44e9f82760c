"""The Frames tab, through the real window."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QDialogButtonBox

import kesit
from kesit.calculations.column_design.inputs import ColumnDesign
from kesit.calculations.pushover.inputs import Pushover
from kesit.core.references import Item
from kesit.frames.generators import GENERATORS, PlaneFrame
from kesit_desktop.editors.frames import frames_tab
from kesit_desktop.editors.frames.kinds import KINDS
from kesit_desktop.plots.frame_overlay import FrameOverlay, Marker
from kesit_resources import example_files

NODES, MEMBERS, LOADS = 1, 2, 3
CONTROL = Qt.KeyboardModifier.ControlModifier


def generated(driver, generator=PlaneFrame, **typed):
    tab = driver.go_to("Frames")
    tab.generate(generator)
    for name, text in typed.items():
        field = tab.dialog.form.fields[name]
        field.selectAll()
        driver.qtbot.keyClicks(field, text)
    tab.dialog.buttons.button(QDialogButtonBox.StandardButton.Ok).click()
    driver.settle()
    return tab


@pytest.fixture
def tab(driver):
    return generated(driver, storeys="4 3", bays="6")


def pixel(tab, *point):
    return QPoint(*np.round(tab.drawing.canvas.pixels(np.array(point, dtype=float))).astype(int).tolist())


def click(driver, *point, keys=Qt.KeyboardModifier.NoModifier):
    driver.qtbot.mouseClick(driver.tab.drawing.canvas, Qt.MouseButton.LeftButton, keys, pixel(driver.tab, *point))
    driver.settle()


def enter(driver, table, row, column, *texts):
    taken = table.enter(row, column, [list(texts)], ".")
    driver.settle()
    return taken


def test_a_generated_frame_is_analysed_and_undone_in_one_step(driver, tab):
    assert len(driver.project.frames["F1"].members) == 6
    load = 2 * 6 * (25 + 10 + 25 * 0.18) + 2 * 7 * 25 * 0.16
    assert tab.results.outcome.result.response.reactions[:, 2].sum() == pytest.approx(load)
    driver.window.document.history.undo()
    assert not driver.project.frames


@pytest.mark.parametrize("generator", GENERATORS)
def test_every_calculation_starts_and_shows_everything(driver, generator):
    tab = generated(driver, generator, **({"lines": "6", "radii": "3 6"} if "lines" in generator.model_fields else {}))
    for kind in (*KINDS[2:], *KINDS[:2]):
        tab.select(Item("frames", "F1"))
        tab.add_calculation(kind)
        driver.settle()
        board = tab.results.board
        for tabs in (board.plot_tabs, board.table_tabs):
            for index in reversed(range(tabs.count())):
                tabs.setCurrentIndex(index)
                driver.settle()
                assert tab.results.outcome.error is None
                assert board.table.content.rows
        assert tab.results.outcome.sheet().headlines


def test_every_view_and_diagram_is_drawn(driver):
    driver.open(kesit.load(next(path for path in example_files() if path.stem == "22-building")))
    drawing, pictures = driver.select("F1 G+Q+E").drawing, set()
    for view in ("XZ", "YZ", "XY", "3D"):
        drawing.view.choose(view)
        for content in ("model", "loads", "deformed", "Vx", "Mx"):
            drawing.content.choose(content)
            pictures.add(bytes(drawing.canvas.grab().toImage().bits()))
    assert len(pictures) == 20


def test_picked_members_are_edited_together(driver, tab):
    click(driver, 3, 0, 4)
    click(driver, 3, 0, 7, keys=CONTROL)
    driver.type(tab.editor.picked.uniform.fields["w"], "40")
    driver.type(tab.editor.picked.member.fields["stiffness_factor"], "0,35")
    frame = driver.project.frames["F1"]
    assert frame.load_cases["G"].uniform == {"K101": 40, "K201": 40}
    assert [(frame.members[name].i, frame.members[name].stiffness_factor) for name in ("K101", "K201")] == [
        ("A-1", 0.35),
        ("A-2", 0.35),
    ]


def test_picked_nodes_are_joined_and_a_member_is_deleted(driver, tab):
    click(driver, 0, 0, 0)
    click(driver, 6, 0, 4, keys=CONTROL)
    sections = tab.editor.picked.join.menu().actions()
    assert [action.text() for action in sections] == list(driver.project.sections)
    sections[0].trigger()
    driver.settle()
    assert list(driver.project.frames["F1"].members.values())[-1].section == sections[0].text()
    assert tab.results.outcome.result.response.structure.length[-1] == pytest.approx(52**0.5)
    click(driver, 3, 0, 7)
    driver.qtbot.keyClick(tab.drawing.canvas, Qt.Key.Key_Delete)
    frame = driver.project.frames["F1"]
    assert "K201" not in {*frame.members, *frame.load_cases["G"].uniform}


def test_a_mechanism_is_shown_in_the_drawing(driver, tab):
    tab.editor.setCurrentIndex(MEMBERS)
    for row in (3, 4):
        assert enter(driver, tab.editor.members, row, len(tab.editor.members.columns) - 1, "i j")
    assert "mechanism" in tab.results.banner.text()
    assert tab.drawing.canvas.overlay.nodes[0] in ("A-2", "B-2")


def test_tables_rename_refuse_and_add(driver, tab):
    tab.editor.setCurrentIndex(NODES)
    assert enter(driver, tab.editor.nodes, 4, 0, "roof")
    assert not enter(driver, tab.editor.nodes, 5, 0, "roof")
    assert "already in use" in tab.editor.nodes.reason.text()
    assert enter(driver, tab.editor.nodes, 5, 0, "eaves")
    tab.editor.setCurrentIndex(LOADS)
    assert not enter(driver, tab.editor.loads.nodal, 0, 0, "A-2", "15")
    assert enter(driver, tab.editor.loads.nodal, 0, 0, "roof", "15")
    assert enter(driver, tab.editor.loads.point, 0, 0, "K101", "20", "2")
    assert tab.drawing.canvas.showing == "loads"
    assert tab.results.outcome.result.response.reactions[:, 0].sum() == pytest.approx(-15)


def test_a_combination_is_edited_and_used(driver, tab):
    assert enter(driver, tab.editor.combinations, 1, 0, "K", "", "2")
    driver.select("F1 NVM")
    assert enter(driver, tab.form.editor.factors, 0, 0, "K", "1")
    assert tab.results.outcome.result.response.reactions[:, 2].sum() == pytest.approx(3 * 2 * 6 * 10)


def test_a_click_on_a_member_or_a_marker_chooses_a_row(driver, tab):
    driver.select("F1 NVM")
    click(driver, 3, 0, 7)
    assert tab.results.board.choice.row == 5
    tab.drawing.show_overlay(FrameOverlay(markers=[Marker("K101", 1, "#D55E00", row=1)]))
    click(driver, 0.88 * 6, 0, 4)
    assert tab.results.board.choice.row == 1


def test_a_floor_that_is_typed_past_another_keeps_its_diaphragm(driver):
    tab = generated(driver, storeys="3 1 4", bays="6")
    click(driver, 0, 0, 4)
    click(driver, 6, 0, 4, keys=CONTROL)
    driver.type(tab.editor.picked.node.fields["z"], "3.9")
    assert driver.project.frames["F1"].diaphragms == (3, 3.9, 8)


def test_a_large_frame_is_analysed_after_a_pause_and_looks_stale_until_then(driver, tab, monkeypatch):
    monkeypatch.setattr(frames_tab, "_LARGE", 0)
    tab.editor.setCurrentIndex(LOADS)
    before = tab.results.outcome.result.response.reactions[:, 2].sum()
    tab.editor.loads.uniform.enter(0, 1, [["35"]], ".")
    assert (tab.results.outcome, tab.results.banner.tone) == (None, "stale")
    driver.qtbot.waitUntil(lambda: tab.results.outcome is not None)
    assert tab.results.outcome.result.response.reactions[:, 2].sum() == pytest.approx(before + 60)


def test_combinations_follow_a_renamed_case(driver, tab):
    tab.editor.setCurrentIndex(LOADS)
    assert enter(driver, tab.editor.loads.cases, 0, 0, "Dead")
    assert driver.project.calculations["F1 NVM"].combination == {"Dead": 1, "Q": 1}
    assert driver.project.frames["F1"].combinations == {"1.4G+1.6Q": {"Dead": 1.4, "Q": 1.6}}


def test_the_columns_go_on_to_design_and_follow_the_frame(driver, tab):
    def designed():
        tab.design.click()
        driver.settle()
        assert driver.tab.title == "Members"
        return [row.name for row in driver.tab.results.outcome.result.rows if not row.error]

    assert designed() == ["S101", "S102", "S201", "S202"]
    driver.go_to("Frames").editor.setCurrentIndex(MEMBERS)
    assert enter(driver, tab.editor.members, 0, 0, "S1")
    assert designed() == ["S1", "S102", "S201", "S202"]


def test_slenderness_starts_on_factored_loads(driver):
    tab = generated(driver)
    slenderness, earthquake = (next(kind for kind in KINDS if kind.suffix == suffix) for suffix in ("Md", "TBDY"))
    assert slenderness.start(driver.project, "F1").combination == {"G": 1.4, "Q": 1.6}
    tab.add_calculation(earthquake)
    assert slenderness.start(driver.project, "F1").combination == {"G": 1, "Q": 1, "EX": 1}


def test_slenderness_starts_on_ts500s_wind_combination(driver):
    generated(driver)
    frame = driver.project.frames["F1"]
    windy = driver.project.replace(frames={"F1": frame.replace(load_cases={**frame.load_cases, "W": {}})})
    slenderness = next(kind for kind in KINDS if kind.suffix == "Md")
    assert slenderness.start(windy, "F1").combination == {"G": 1, "Q": 1.3, "W": 1.3}


def test_a_pushover_and_a_design_follow_a_renamed_case(driver, tab):
    tab.put(Item("calculations", "design"), ColumnDesign(frame="F1", cases=[{"case": "G", "role": "G"}]))
    tab.put(Item("calculations", "push"), Pushover(frame="F1", gravity={"G": 1, "Q": 0.3}, pattern="G"))
    tab.editor.setCurrentIndex(LOADS)
    assert enter(driver, tab.editor.loads.cases, 0, 0, "Dead")
    push = driver.project.calculations["push"]
    assert (push.gravity, push.pattern) == ({"Dead": 1, "Q": 0.3}, "Dead")
    assert [each.case for each in driver.project.calculations["design"].cases] == ["Dead"]


def test_the_generator_takes_the_sizes_and_concrete_of_the_sections_that_it_adds(driver):
    tab = driver.go_to("Frames")
    tab.generate(PlaneFrame)
    fields = tab.dialog.sizes.fields
    fields["column_h"].selectAll()
    driver.qtbot.keyClicks(fields["column_h"], "650")
    driver.qtbot.keyClicks(fields["concrete"], "C35")
    tab.dialog.buttons.button(QDialogButtonBox.StandardButton.Ok).click()
    driver.settle()
    column = tab.project.sections["Column"]
    assert (column.shape.b, column.shape.h, tab.project.materials[column.concrete].fck) == (400, 650, 35)
    assert "C40" not in tab.project.materials
