"""The whole assessment in the window."""

from kesit.calculations.building_assessment.inputs import BuildingAssessment
from kesit.core.progress import unobserved
from kesit_desktop.editors.buildings.kinds import KINDS
from kesit_desktop.editors.presenter import Choice
from support.old_blocks import assessed, of_frame, small_block, with_brittle_column
from support.space_pushover import block

KIND = next(kind for kind in KINDS if kind.model is BuildingAssessment)


def walk(driver, tab):
    board = tab.results.board
    for index in range(board.plot_tabs.count()):
        board.plot_tabs.setCurrentIndex(index)
        board.table_tabs.setCurrentIndex(index)
        driver.settle()
        assert board.plot.series
        assert tab.results.exhibit.rows.rows


def test_a_building_shows_every_plot_and_table_and_its_damage_on_the_plan(driver):
    wall = {"scheme": "W", "x1": 0, "y1": 0, "x2": 4, "y2": 0, "concrete": "C30", "steel": "B420C"}
    driver.open(assessed(small_block(1), added_walls=[wall], scheme="W"))
    tab = driver.select("A")
    walk(driver, tab)
    overlay = tab.results.exhibit.overlay
    paints = overlay.layers[0].paints
    assert paints["K1/K1"] == paints["K1/S1"] == paints["K1/P1"]
    assert len(overlay.marks) == 1


def test_a_frame_is_assessed_by_the_method_that_is_chosen(driver):
    driver.open(of_frame(block(1, 2, 2)))
    tab = driver.select("A")
    walk(driver, tab)
    tab.form.editor.forms["earthquake"].fields["method"].choose("linear")
    driver.settle()
    assert tab.results.outcome.result.judged.assessed.method == "linear"


def test_a_new_assessment_has_a_placeholder_site():
    assert KIND.start(assessed(), "B").provisional


def test_least_wraps_adds_a_scheme_and_judges_it():
    project = with_brittle_column()
    wrapping, _judging = KIND.presenter.commands(project.run("A"), Choice())
    result = wrapping.job(project, "A", unobserved).project.run("A")
    assert (result.judged.name, list(result.judged.wrapped)) == ("FRP", ["K1/S3"])
    assert KIND.presenter.commands(result, Choice(table=4, detail=0))[1].edited().scheme is None


def test_a_wall_is_typed_into_its_table(driver):
    driver.open(assessed(small_block(1), method="linear"))
    tab = driver.select("A")
    form = tab.form.editor.forms["schemes"]
    form.parts["concrete_jacket"].clicked[bool].emit(True)
    driver.settle()
    table = form.parts["added_walls"].model
    for column, text in enumerate(("W", "0", "0", "4", "0", "C30", "B420C")):
        table.setData(table.index(0, column), text)
    driver.settle()
    result = tab.results.outcome.result
    assert [each.name for each in result.schemes] == ["", "W"]
    assert result.calculation.concrete_jacket
