"""Every earthquake and direction at once, by a method that the code allows."""

import pytest

import kesit
from kesit import InputError
from kesit.core.store import forget_all
from kesit_resources import example_files
from support import plans
from support.old_blocks import assessed, found, of_frame, small_block, with_brittle_column
from support.space_pushover import random_building
from support.spreadsheet import assert_formulas_hold, recalculated


def open_keys(result):
    return {each.clause.key: each for each in result.clauses if each.is_open}


def test_a_sound_building_is_green_in_four_pushes():
    result = assessed().run("A")
    values = result.to_json()
    assert (values["ok"], values["method"], values["levels"]) == (True, "pushover", {"DD-2": "KH"})
    assert [case["direction"] for case in values["cases"]] == ["+X", "-X", "+Y", "-Y"]
    assert "6306" in values["scope"]


def test_each_case_is_the_single_push_of_its_direction():
    project = assessed()
    given, case = project.calculations["A"], project.run("A").judged.assessed.cases[3]
    push = given.of_push(case.hazard).replace(direction="-Y", up_to=80).model_dump() | {"type": "pushover"}
    run = project.replace(calculations={"P": push}).run("P").run
    assert (case.level, case.target) == (run.level, pytest.approx(run.assessment.target))
    assert [each.shares() for each in case.storeys] == [pytest.approx(s.shares()) for s in run.assessment.storeys]


@pytest.mark.parametrize(
    ("changes", "key", "field"),
    [
        ({"provisional": True}, "given_site", ("provisional",)),
        ({"use": None}, "performance_target", ("use",)),
        ({"declared": []}, "survey", ("declared", "survey")),
        ({"fault_distance": None}, "near_fault", ("fault_distance",)),
        ({"fault_distance": 5, "method": "pushover"}, "assessment_method", ("method",)),
        ({"found_bars": []}, "performance_level", ("found_bars",)),
        ({"found_bars": found()[:1]}, "existing_joints", ()),
        ({"found_bars": found()[:1], "method": "linear"}, "brittle_members", ()),
    ],
)
def test_what_is_lacking_keeps_it_from_green(changes, key, field):
    result = assessed(small_block(1), SS=0.2, **changes).run("A")
    assert (result.ok, open_keys(result)[key].field) == (None, field)


def test_near_a_fault_the_linear_method_is_taken():
    result = assessed(small_block(column="500x500"), SS=0.3, fault_distance=5).run("A")
    assert (result.ok, result.judged.assessed.method) == (True, "linear")


def test_with_no_allowed_method_it_is_not_green():
    rows = [found(column_ratio=0.5)[0], found()[1] | {"ratio": 1.2}]
    result = assessed(found_bars=rows, SS=0.15, fault_distance=5).run("A")
    assert not result.judged.assessed.governing.misses
    assert result.ok is None
    assert "none of Kesit's methods" in open_keys(result)["assessment_method"].remark


def test_a_school_needs_two_earthquakes():
    school = {"use": "school", "SS": 0.8}
    assert open_keys(assessed(small_block(1), **school).run("A"))["performance_target"].field == ("SS_frequent",)
    values = {"SS_rare": 1.4, "S1_rare": 0.4, "SS_frequent": 0.3, "S1_frequent": 0.08}
    cases = assessed(small_block(1), **school, **values).run("A").judged.assessed.cases
    assert [(case.earthquake, case.hazard.required) for case in cases] == [("DD-3", "SH")] * 4 + [("DD-1", "KH")] * 4
    assert cases[4].target > 4 * cases[0].target
    with pytest.raises(InputError, match="SS_rare"):
        assessed(small_block(1), **school, **values | {"SS_rare": 0.5}).run("A")


def test_brittle_columns_decide_the_level():
    result = with_brittle_column().run("A")
    assert (result.ok, result.to_json()["levels"]) == (False, {"DD-2": "collapse"})
    assert open_keys(result)["brittle_members"].members == ("K1/S3",)
    assert "K1/S3" in result.judged.assessed.deciding


@pytest.mark.parametrize("method", ["pushover", "linear"])
def test_failure_under_gravity_is_red(method):
    building = small_block(1)
    for slab in building["plans"]["plan 1"]["slabs"].values():
        slab["dead"] = 600
    assert assessed(building, method=method).run("A").ok is False


@pytest.mark.parametrize("method", ["pushover", "linear"])
@pytest.mark.parametrize("change", [plans.turned, plans.mirrored, plans.reversed_parts, plans.split_beams])
def test_the_level_does_not_depend_on_how_the_building_is_drawn(change, method):
    def outcome(building):
        whole = assessed(building, method=method, SS=1.1).run("A").judged.assessed
        columns = [[each for each in case.members.values() if each.kind == "column"] for case in whole.cases]
        rotations = sorted(max(each.bend.usage for each in rated) for rated in columns)
        shears = sorted(max(each.shear_usage for each in rated) for rated in columns)
        joints = sorted(joint.usage for _case, joint in whole.joints.values())
        return sorted(case.level for case in whole.cases), [*rotations, *shears, *joints]

    building = small_block(column="300x600")
    (levels, figures), (other_levels, others) = outcome(building), outcome(change(building))
    assert levels == other_levels
    assert others == pytest.approx(figures, rel=0.02, abs=1e-3)


@pytest.mark.parametrize("seed", [1, 4, 9])
def test_a_stronger_earthquake_never_improves_an_irregular_building(seed):
    project = random_building(seed)
    strong, weak = (of_frame(project, method="linear", SS=SS).run("A").judged.assessed for SS in (0.5, 0.25))
    for hard, soft in zip(strong.cases, weak.cases, strict=True):
        assert hard.level >= soft.level
        assert all(
            hard.base_shear >= check.V
            for each in hard.members.values()
            for check in each.shears
            if each.kind == "column"
        )


def test_the_old_block_fails_and_passes_with_its_walls():
    project = kesit.load(next(path for path in example_files() if path.name.startswith("32")))
    assert [project.run(name).ok for name in project.calculations] == [False, True]
    assert [each["ok"] for each in project.run("Strengthened").to_json()["schemes"]] == [False, None, True]
    strengthened = project.run("Strengthened")
    walls = {wall.name for wall in strengthened.judged.walls}
    assert walls
    assert not [text for text in strengthened.warnings for name in walls if name in text and "ke = 0" in text]


def test_the_linear_methods_sheet_is_live(tmp_path):
    path = tmp_path / "book.xlsx"
    kesit.export_workbook(assessed(method="linear"), path)
    assert len(assert_formulas_hold(path, recalculated([path], tmp_path)[0])) > 150


def test_it_draws_its_curves_as_they_grow_and_can_be_cancelled():
    class Cancelled(Exception):
        pass

    class Watcher:
        def __call__(self, _fraction):
            pass

        def sketch(self, chart):
            if len(chart().series) == 2:
                raise Cancelled

    forget_all()
    with pytest.raises(Cancelled):
        assessed(small_block(1)).run("A", Watcher())
