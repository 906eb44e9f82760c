"""The pushover and its study in the real window."""

import pytest
from PySide6.QtCore import QPoint, Qt

import kesit
from kesit.sheets import styles
from kesit_desktop import workers
from kesit_desktop.editors.frames.pushover_kinds import KINDS
from kesit_resources import example_files
from support import plans
from support.pushover import cantilever, tall_project
from support.space_pushover import block


def opened(driver):
    driver.open(kesit.load(next(path for path in example_files() if path.name.startswith("31"))))
    return driver.select("F3 2018")


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.model.__name__)
def test_a_new_calculation_fills_every_plot_and_table(driver, kind):
    tab = opened(driver)
    tab.add_calculation(kind)
    driver.settle()
    board = tab.results.board
    assert tab.results.outcome.calculation.plain_bars
    for index in range(board.plot_tabs.count()):
        board.plot_tabs.setCurrentIndex(index)
        board.table_tabs.setCurrentIndex(index)
        driver.settle()
        assert board.plot_tabs.tabText(index) == "Mx–My" or board.plot.series  # A plane frame has no surface.
        assert tab.results.exhibit.rows.rows


def test_the_slider_moves_the_frame_and_a_click_shows_a_hinge(driver, qtbot):
    tab = opened(driver)
    board, canvas = tab.results.board, tab.drawing.canvas
    board.control.slider.setValue(0)
    driver.settle()
    at_rest = {marker.colour for marker in tab.results.exhibit.overlay.markers}
    driver.type(board.control.field, "100")
    overlay = tab.results.exhibit.overlay
    assert overlay.motion[:, 0].max() == pytest.approx(0.1, abs=1e-3)
    assert len(at_rest) == 1 < len({marker.colour for marker in overlay.markers})

    index = next(index for index, marker in enumerate(overlay.markers) if marker.text.startswith("S101 i"))
    qtbot.mouseClick(canvas, Qt.MouseButton.LeftButton, pos=QPoint(*map(round, canvas._marker_pixels()[index])))
    driver.settle()
    assert board.plot.title.startswith("S101 i")
    assert tab.results.exhibit.control.value == 100
    assert {"Backbone", "KH", "Current step"} <= {series.label for series in board.plot.series}


def test_edits_reach_the_project_and_only_the_codes_own_fields_show(driver):
    tab = opened(driver)
    editor = tab.form.editor
    editor.pattern.choose("uniform")
    driver.type(editor.forms["push"].fields["up_to"], "50")
    assert tab.results.outcome.result.displacement[-1] == 50
    editor.forms["code"].fields["code"].choose("dbybhy2007")
    driver.settle()
    assert list(editor.forms["code"].parts) == ["hazard_2007"]
    assert any("other code" in text for text in tab.results.outcome.warnings)
    found = driver.project.calculations["F3 2018"]
    assert (found.pattern, found.up_to, found.code) == ("uniform", 50, "dbybhy2007")
    editor.pattern.choose("G")
    driver.settle()
    assert tab.results.outcome.error.field[-1] == "pattern"


def test_a_withdrawn_declaration_opens_its_clause(driver):
    tab = opened(driver)
    box = tab.form.editor.forms["code"].fields["declared"].boxes["laps"]
    driver.tick(box)
    driver.settle()
    statuses = {finding.clause.key: finding.status for finding in tab.results.outcome.result.clauses}
    assert (statuses["existing_laps"], statuses["existing_joints"]) == ("not_checked", "declared")


def test_an_open_clause_leads_to_its_input(driver):
    tab = opened(driver)
    editor = tab.form.editor
    inputs = {"gravity": editor.gravity.view, "pattern": editor.pattern, **editor.forms["code"].fields}
    for name in ("gravity", "pattern", "use", "declared"):
        tab.results.input_wanted.emit("F3 2018", (name,))
        driver.settle()
        assert inputs[name].isAncestorOf(driver.window.focusWidget())


def test_a_studys_runs_that_meet_their_level_are_amber(driver):
    tab = opened(driver)
    tab.add_calculation(KINDS[1])
    driver.settle()
    assert all(run.meets_required for run in tab.results.outcome.result.runs.values())
    assert set(tab.results.exhibit.rows.fills.values()) == {styles.WARNING}


def test_the_curve_grows_as_it_runs(driver, monkeypatch):
    monkeypatch.setattr(workers, "_REPORT_SECONDS", -1)
    lengths = []
    driver.go_to("Frames").results.worker.sketched.connect(lambda chart: lengths.append(len(chart.series[0].x)))
    driver.open(tall_project(2, 1))
    driver.select("P")
    assert len(set(lengths)) > 3
    assert lengths == sorted(lengths)


def test_failure_under_gravity_is_shown_without_a_curve(driver):
    driver.open(cantilever(weight=1e5, hinges=[{"member": "*", "yield_moment": 100}]))
    tab = driver.select("P")
    assert (tab.results.outcome.result.ok, tab.results.board.plot) == (False, None)


def test_a_space_frame_shows_a_columns_surface_and_is_pushed_along_Y(driver):
    driver.open(block(2, 3, 2, up_to=60))
    tab = driver.select("P")
    tab.form.editor.forms["push"].fields["direction"].choose("-Y")
    driver.settle()
    board = tab.results.board
    assert tab.results.exhibit.overlay.motion[:, 1].min() < -0.03
    for index in range(board.plot_tabs.count()):
        board.plot_tabs.setCurrentIndex(index)
        board.table_tabs.setCurrentIndex(index)
        driver.settle()
        assert board.plot.series
        assert tab.results.exhibit.rows.rows


def test_a_building_is_pushed_with_the_bars_that_were_found(driver):
    found = [{"ratio": 1.0, "tie_diameter": 8, "tie_spacing": 150}]
    driver.open(plans.project_of(plans.apartment(1), P={"type": "pushover", "found_bars": found, "up_to": 10}))
    tab = driver.select("P")
    assert "K1/P1" in tab.results.exhibit.overlay.layers[0].paints
    assert tab.results.board.plot.series


def test_mild_steel_suggests_plain_bars_and_open_hooks():
    project = block(1, 2, 2).replace(calculations={})
    mild = project.replace(materials={**project.materials, "S": {"type": "steel", "fyk": 220}})
    started = [KINDS[0].start(each, "F") for each in (project, mild)]
    assert [(each.plain_bars, each.open_hooks) for each in started] == [(False, False), (True, True)]
