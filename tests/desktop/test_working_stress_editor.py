"""The working-stress calculations in the real window."""

import pytest
from PySide6.QtWidgets import QTableView

import kesit
from kesit_desktop.editors.columns.working_stress_kinds import KINDS
from kesit_resources import example_files


def opened(driver, number, name):
    driver.open(kesit.load(next(path for path in example_files() if path.name.startswith(number))))
    return driver.select(name)


def choose(driver, name, value):
    driver.tab.form.editor.form.fields[name].choose(value)
    driver.settle()


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.model.__name__)
def test_a_new_calculation_fills_every_plot_and_table(driver, kind):
    tab = driver.go_to("Members")
    tab.add_calculation(kind)
    driver.settle()
    if "loads" in kind.model.model_fields:
        driver.click_cell(tab.form.editor.form.parts["loads"].view, 0, 1)
        driver.paste("400\t40\t20")
    board = tab.results.board
    for index in range(max(board.plot_tabs.count(), board.table_tabs.count())):
        board.plot_tabs.setCurrentIndex(index)
        board.table_tabs.setCurrentIndex(index)
        driver.settle()
        assert board.plot.series
        assert tab.results.exhibit.rows.rows


def test_tonnes_are_typed_and_kilonewtons_are_kept(driver):
    tab = opened(driver, "40", "K2")
    before, fields = driver.project.calculations["K2"], tab.form.editor.form.fields
    assert [fields[name].text() for name in ("b", "N", "concrete_allowable")] == ["40", "52", "70"]
    driver.type(fields["N"], "52,5")
    assert fields["N"].text() == "52,5"
    assert driver.project.calculations["K2"] == before.replace(N=514.849125)
    choose(driver, "units", "SI")
    assert tab.form.editor.form.fields["N"].text() == "514.849125"
    assert driver.project.calculations["K2"] == before.replace(N=514.849125, units="SI")
    for _edit in range(2):
        driver.window.document.history.undo()
    assert driver.project.calculations["K2"] == before


def test_a_grade_sets_the_stresses_and_other_stresses_leave_it(driver):
    tab = opened(driver, "40", "K2")
    choose(driver, "grade", "B300, ribbed steel")
    fields = tab.form.editor.form.fields
    assert driver.project.calculations["K2"].steel_allowable == pytest.approx(235.3596)
    driver.type(fields["concrete_allowable"], "100")
    assert fields["grade"].value() == "other"
    assert driver.project.calculations["K2"].concrete_allowable == pytest.approx(9.80665)


def test_a_wall_has_no_cover_and_a_column_gets_one_back(driver):
    tab = opened(driver, "40", "K4")
    choose(driver, "layout", "wall_dense_ends")
    assert driver.project.calculations["K4"].cover_ratio == 0
    assert "cover_ratio" not in tab.form.editor.form.fields
    choose(driver, "layout", "two_faces")
    assert driver.project.calculations["K4"].cover_ratio == 0.1


def test_a_refused_value_is_marked_and_not_kept(driver):
    tab = opened(driver, "40", "K2")
    driver.type(tab.form.editor.form.fields["b"], "-3")
    assert tab.context.has_errors
    assert driver.project.calculations["K2"].b == 400


def test_a_table_of_loads_is_edited_in_tonnes(driver):
    tab = opened(driver, "41", "D45 σ")
    first, second = driver.project.calculations["D45 σ"].loads
    model = tab.form.editor.form.parts["loads"].findChild(QTableView).model()
    model.setData(model.index(1, 1), "100")
    driver.settle()
    assert driver.project.calculations["D45 σ"].loads == (first, second.replace(N=980.665))
