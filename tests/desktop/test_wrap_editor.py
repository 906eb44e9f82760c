"""Strengthening a section in the window."""

import pytest
from PySide6.QtCore import Qt

from support.wraps import column, project_with


def switch_on(driver, group):
    driver.qtbot.keyClick(group, Qt.Key.Key_Space)
    driver.settle()


def test_a_wrap_is_ticked_edited_and_compared(driver):
    driver.open(project_with(column(), N=500, knowledge="comprehensive"))
    tab = driver.select("S", "sections")
    assert "give the section a wrap" in tab.results.outcome.cause
    form = tab.editor.measures["frp"]
    switch_on(driver, form)
    assert tab.results.outcome.result.ok is None  # The wrap's values are still Kesit's.
    driver.type(form.form.fields["plies"], "1")
    driver.click(tab.editor.provisional.button)
    result = tab.results.outcome.result
    assert result.ok
    assert result.after.strengths["Vr_y"] - result.before.strengths["Vr_y"] == pytest.approx(112.608)
    assert len(tab.results.board.table.content.rows) == 6


def test_a_concrete_jacket_starts_from_the_projects_materials_and_is_drawn(driver):
    driver.open(project_with(column(), "capacity", loads=[{"N": 500, "Mx": 50}]))
    tab = driver.select("S", "sections")
    switch_on(driver, tab.editor.measures["concrete_jacket"])
    assert tab.results.outcome.result is not None
    assert tab.drawing.jacket.region.area == 600 * 700
