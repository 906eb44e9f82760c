"""The modal method, through the real window."""

import pytest

from support.described import TBDY, building, project


def test_a_tall_building_is_allowed_the_modal_method_and_shows_its_modes(driver):
    driver.open(project(building(storeys=15, bays_x=(5,), bays_y=(5,)), TBDY))
    tab = driver.select("E")
    assert not tab.results.outcome.result.allowed
    driver.open(project(driver.project.frames["F"], TBDY.replace(method="modal")))
    tab = driver.select("E")
    result, board = tab.results.outcome.result, tab.results.board
    assert result.allowed
    for table, rows, second in ((1, len(result.vibration.periods), result.vibration.periods[0]), (2, 15, 45)):
        board.table_tabs.setCurrentIndex(table)
        driver.settle()
        model = board.table.model()
        assert model.rowCount() == rows
        assert float(model.index(0, 1).data()) == pytest.approx(second, abs=1e-3)
