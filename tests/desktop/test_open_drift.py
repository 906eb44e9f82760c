"""A drift that is within its limit along X and Y, in frames that are skew to both, is shown as open everywhere."""

from kesit.project.outcomes import attempt
from kesit.sheets import styles
from kesit_desktop.editors.buildings.presenters import EarthquakeOnPlan
from kesit_desktop.editors.presenter import Choice
from kesit_desktop.plots.plan_overlay import LACKING
from support import plans


def skew_block(scale):
    building = plans.turned(plans.stacked([plans.grid_plan((0, 5, 10), (0, 5, 10), "400x400")] * 4), 40)
    return plans.project_of(building, E=plans.earthquake("A11", SS_frequent=0.2 * scale, S1_frequent=0.05 * scale))


def test_neither_the_window_nor_the_sheet_shows_it_green():
    first = skew_block(1).run("E")
    share = max(load.checked_drifts.max() / first.limits(load)[0] for load in first.loads)
    outcome = attempt(skew_block(0.9 / share), "E")  # The drift goes as the frequent earthquake.
    result, presenter = outcome.result, EarthquakeOnPlan()
    assert all(load.checked_drifts.max() < result.limits(load)[0] for load in result.loads)
    overlay = presenter.overlay(result, Choice())
    assert {note.fill for note in overlay.notes} == {styles.WARNING}
    assert overlay.layers[0].legend[0] == (LACKING, "NOT CHECKED")
    assert {row[8] for row in presenter.rows(result, Choice()).rows} == {"NOT CHECKED"}
    assert [cell.text() for cell in outcome.sheet().headlines].count("NOT CHECKED") == 2
