"""Target displacements by hand, the rules of the performance levels, and bad input."""

import numpy as np
import pytest

import kesit
from kesit.assessment.performance import Damage, Storey, performance, rules_of
from kesit.calculations.pushover_study.inputs import PushoverStudy
from kesit.calculations.registry import calculate
from kesit.codes.dbybhy2007 import assessment as dbybhy
from kesit.codes.tbdy2018 import assessment as tbdy
from kesit.project.outcomes import attempt
from kesit.sheets.sheet import StepRow
from support.pushover import (
    EI,
    TIES,
    cantilever,
    perimeter,
    random_own_hinges,
    random_project,
    rectangle,
    tall_project,
    with_settings,
)
from support.spreadsheet import assert_formulas_hold, recalculated

ZONE_1 = {"code": "dbybhy2007", "hazard_2007": {"A0": 0.4, "soil": "Z3"}, "p_delta": False, "pattern": "first_mode"}
SITE = {"hazard_2018": {"SS": 1.0, "S1": 0.3, "site": "ZC"}, "p_delta": False, "pattern": "first_mode"}
LIMITS = {"first_limit": 0.004, "second_limit": 0.02, "third_limit": 0.04}


def period_of(weight):
    return 2 * np.pi * np.sqrt(weight / 9.81 / (3 * EI / 27))


def oscillator(weight, My=150, limits=LIMITS, **settings):
    return cantilever(
        weight=weight, hinges=[{"member": "*", "yield_moment": My, **limits}], **{"up_to": 600, **settings}
    )


@pytest.mark.parametrize(
    ("settings", "weight", "Sae", "TB"),
    [
        (ZONE_1, 200, 1.0, 0.6),
        (ZONE_1, 1500, (0.6 / period_of(1500)) ** 0.8, 0.6),
        (SITE, 200, 1.2, 0.375),
        (SITE, 1500, 0.45 / period_of(1500), 0.375),
    ],
)
def test_the_target_of_an_elastic_plastic_oscillator(settings, weight, Sae, TB):
    T, Ry = period_of(weight), Sae / (50 / weight)
    target = 1e3 * Sae * 9.81 * (T / (2 * np.pi)) ** 2 * ((1 + (Ry - 1) * TB / T) / Ry if T < TB else 1)
    found = oscillator(weight, **settings).run("P").to_json()
    assert (found["period"], found["target_displacement"]) == pytest.approx((T, target), rel=1e-4)
    rotation = found["assessment"]["members"]["C1-0"]["plastic_rotation"]
    assert rotation == pytest.approx((target / 1e3 - 50 * 27 / (3 * EI)) / 3, rel=1e-3)


def test_a_frame_that_stays_elastic_meets_the_best_level():
    found = oscillator(100, My=900, **ZONE_1).run("P").to_json()
    assert (found["assessment"]["CR"], found["level"], found["meets_required"]) == (pytest.approx(1), "HK", True)


def test_a_level_is_not_guessed():
    short = oscillator(200, **ZONE_1, up_to=10).run("P")
    unrated = oscillator(200, limits={}, **ZONE_1).run("P")
    assert (short.run.level, short.ok, unrated.run.level, unrated.ok) == (None,) * 4
    assert "Push further" in short.summary()[0]
    assert "no damage limits" in unrated.summary()[0]


def test_failure_before_the_target_is_collapse():
    found = oscillator(200, limits={"rotation_C": 0.002, "residual_ratio": 0}, **ZONE_1).run("P").to_json()
    assert (found["level"], found["ok"]) == ("collapse", False)


@pytest.mark.parametrize("shear_hinges", [True, False])
def test_a_brittle_column_means_collapse_until_it_is_strengthened(shear_hinges):
    section = rectangle(400, 400, perimeter(4, 4, 24), {"diameter": 6, "spacing": 300})
    hazard = {"hazard_2007": {"A0": 0.13, "soil": "Z1"}}
    found = cantilever(section, 1000, height=1.2, shear_hinges=shear_hinges, **ZONE_1 | hazard).run("P").to_json()
    assert (found["level"], found["level_if_strengthened"]) == ("collapse", "HK")


def level_of(beams, columns, limits=tbdy.STOREY_LIMITS, top=False):
    storeys = [Storey(1, [Damage(zone) if isinstance(zone, int) else zone for zone in beams], columns)]
    storeys += [] if top else [Storey(2, [Damage(0)], [Damage(0, shear=1)])]
    level, rule = performance(list(rules_of(storeys, limits)))
    return level, rule and rule.key


def columns(share, zone, both_ends=False):
    return [Damage(zone, both_ends=both_ends, shear=share), Damage(0, shear=100 - share)]


def test_the_rules_of_the_levels():
    sound = columns(50, 0)
    assert level_of([1, 0, 0, 0, 0], sound) == (0, None)
    assert level_of([1, 0, 0, 0, 0], sound, dbybhy.STOREY_LIMITS) == (1, "beams_significant")
    assert level_of([2, 1, 1], sound) == (1, "beams_advanced")
    assert level_of([2, 1, 1], sound, dbybhy.STOREY_LIMITS) == (2, "beams_advanced")
    assert level_of([3, 2, 2, 2, 2], sound) == (2, "beams_collapsed")
    assert level_of([3, 0, 0, 0], sound) == (3, "beams_failed")
    assert level_of([Damage(0, brittle=True), 0, 0, 0, 0], sound) == (2, "brittle_beams")
    assert level_of([0], columns(19, 2)) == (1, "columns_significant")
    assert level_of([0], columns(20, 2)) == (2, "columns_advanced")
    assert level_of([0], columns(40, 2), top=True) == (1, "columns_significant")
    assert level_of([0], columns(30, 1, both_ends=True)) == (1, "columns_significant")
    assert level_of([0], columns(31, 1, both_ends=True)) == (3, "columns_both_ends")
    assert level_of([0], columns(1, 3)) == (3, "columns_collapsed")


def test_high_shear_halves_the_limits():
    assert tbdy.shear_reduction(np.array([0.3, 0.65, 0.975, 1.3, 2])) == pytest.approx([1, 1, 0.75, 0.5, 0.5])
    section = rectangle(400, 400, perimeter(4, 4, 20), TIES | {"legs_along_h": 4})
    state = cantilever(section, 800, height=1.2, **SITE).run("P").run.assessment.state
    ratio = state.shear[0].greatest * 1e3 / (400 * 360 * 1.75)
    assert 0.7 < ratio < 1.3
    assert state.hinges[0].reduction == pytest.approx(1 - (ratio - 0.65) / 1.3)


def test_it_says_when_the_single_mode_method_is_not_allowed():
    def objections(storeys, **settings):
        method = with_settings(tall_project(storeys, 1), **settings).run("P").run.assessment.method
        return " ".join(finding.remark for finding in method if finding.is_open)

    assert objections(8, **ZONE_1) == ""
    assert "9 storeys" in objections(9, **ZONE_1)
    assert "BYS 4" in objections(10, **SITE)
    assert "BYS" not in objections(9, **SITE)
    assert "P-delta is left out" in objections(3, **SITE)
    assert "slopes down" in " ".join(oscillator(1000, **SITE | {"p_delta": True}).run("P").summary())


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"pattern": "none"}, ("pattern",)),
        ({"pattern": "G"}, ("pattern",)),
        ({"pattern": "first_mode", "gravity": {}}, ("pattern",)),
        ({"gravity": {"none": 1}}, ("gravity",)),
        ({"gravity": {}, "hazard_2018": SITE["hazard_2018"]}, ("gravity",)),
        ({"control_node": "none"}, ("control_node",)),
        ({"control_node": "0-0"}, ("control_node",)),
        ({"knowledge": "moderate"}, ("knowledge",)),
        ({"hinges": [{"member": "B*", "yield_moment": 1}]}, ("hinges", 0, "member")),
        ({"hinges": [{"member": "*", "yield_moment": 1, "peak_ratio": 2}]}, ("hinges", 0, "rotation_C")),
        ({"hinges": [{"member": "*", "yield_moment": 1, "rotation_E": 0.1}]}, ("hinges", 0, "rotation_E")),
        ({"hinges": [{"member": "*", "yield_moment": 1, "first_limit": 0.1}]}, ("hinges", 0, "third_limit")),
    ],
)
def test_bad_input_names_its_field(changes, field):
    with pytest.raises(kesit.InputError) as caught:
        with_settings(oscillator(100), **changes).run("P")
    assert caught.value.field == ("calculations", "P", *field)


def test_a_plane_frame_is_not_pushed_along_Y_and_bare_members_are_warned_of():
    project = cantilever(weight=100)
    assert "never yield" in project.run("P").warnings[0]
    with pytest.raises(kesit.InputError, match="plane frame"):
        with_settings(project, direction="+Y").run("P")


def test_a_study_equals_its_single_runs_and_survives_a_model_that_refuses():
    def column(spacing):
        return rectangle(300, 300, perimeter(3, 3, 16), {"diameter": 8, "spacing": spacing})

    study = PushoverStudy(frame="F", models=("mander", "kent_park"), strengths=(25.0, 120.0), tie_spacings=(200.0,))
    result = calculate(study, cantilever(column(100), 400))
    assert [variant.label for variant in result.runs] == [
        "Mander C25 s200",
        "Kent-Park C25 s200",
        "Kent-Park C120 s200",
    ]
    assert any(text.startswith("Mander C120") for text in result.warnings)
    assert not result.complete
    single = cantilever(column(200), 400, pattern="first_mode").run("P")
    assert next(iter(result.runs.values())).base_shear == pytest.approx(single.base_shear)


def test_cancelling_stops_a_push():
    calls = []

    def progress(fraction):
        calls.append(fraction)
        if fraction and fraction > 0.1:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        tall_project(6, 2).run("P", progress)
    assert calls[-1] < 1


def test_sheets_agree_with_their_results_and_recalculate(tmp_path):
    projects = [random_project(seed) for seed in range(6)] + [random_own_hinges(1), oscillator(200, **ZONE_1)]
    projects += [with_settings(projects[0], code="tbdy2018", limits_2018="strain"), oscillator(1e5, p_delta=True)]
    projects += [oscillator(200, **ZONE_1, up_to=10)]
    paths = [tmp_path / f"{number}.xlsx" for number in range(5)]
    for project in projects:
        kesit.save(project, tmp_path / "saved.kesit")
        assert kesit.load(tmp_path / "saved.kesit") == project
        outcome = attempt(project, "P")
        run, rows = outcome.result.run, [row for row in outcome.sheet().blocks() if isinstance(row, StepRow)]
        values = {row.description: row.cell.value for row in rows}
        if run.assessment:
            assert values["Target displacement"] == pytest.approx(run.assessment.target)
            assert values["Performance level"] == run.level_text()
    for project, path in zip(projects[-5:], paths, strict=True):
        kesit.export_workbook(project, path)
    for path, again in zip(paths, recalculated(paths, tmp_path), strict=True):
        assert_formulas_hold(path, again)
