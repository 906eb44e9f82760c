"""Ordinary old buildings whose model leaves something out, or that a rule could rate too well."""

from dataclasses import replace

import pytest

from kesit import Project
from kesit.assessment.whole.building_findings import building_findings
from support import plans
from support.old_blocks import DECLARED, FRP, assessed, assessment, found, of_frame, small_block
from support.pushover import perimeter, rectangle
from support.space_pushover import beam_section, block

WALL_BARS = {"kind": "wall", "ratio": 0.4, "tie_diameter": 12, "tie_spacing": 100}
SIDES = [((0, 0), (9, 0)), ((0, 0), (0, 4.5)), ((9, 0), (9, 4.5)), ((0, 4.5), (9, 4.5))]


def open_keys(result):
    return {each.clause.key: each for each in result.clauses if each.is_open}


def edited(edit, storeys=1):
    building = small_block(storeys)
    edit(building["plans"]["plan 1"])
    return building


def with_opening(plan):
    plan["slabs"]["D1"]["openings"] = [plans.box(0.2, 0.2, 3.8, 4.3)]


def without_beams(plan):
    plan["beams"].clear()
    for each in plan["slabs"].values():
        each |= {"kind": "flat", "free_edges": True}


def on_basement(walls, dead=1.8):
    lower, upper = (small_block(1)["plans"]["plan 1"] for _storey in range(2))
    lower["walls"] = {f"P{number}": plans.wall(*ends, 200) for number, ends in enumerate(walls)}
    for each in lower["slabs"].values():
        each["dead"] = dead
    building = plans.stacked([lower, upper])
    building["storeys"][0]["basement"] = True
    return building


def two_blocks():
    plan = plans.grid_plan((0, 4, 9, 13), (0, 4.5), "400x400")
    del plan["slabs"]["D2"]
    plan["beams"] = {key: each for key, each in plan["beams"].items() if (each["start"][0], each["end"][0]) != (4, 9)}
    return plans.stacked([plan])


@pytest.mark.parametrize(
    ("building", "key", "declaration"),
    [
        (edited(with_opening), "lateral_plan", None),
        (two_blocks(), "lateral_diaphragms", None),
        (plans.turned(small_block(1), 45), "earthquake_axes", None),
        (edited(without_beams), "other_joints", "joints"),
        (on_basement(SIDES), "assessed_basement", "basement"),
        (on_basement(SIDES[:1]), "assessed_basement", "basement"),
    ],
)
def test_what_the_model_leaves_out_is_not_green(building, key, declaration):
    rows = found() if building["plans"]["plan 1"]["beams"] else found()[:1]
    settings = {"SS": 0.1, "found_bars": rows, "method": "linear"}
    assert key in open_keys(assessed(building, **settings).run("A"))
    declared = [*DECLARED, "floors", "basement", "joints"]
    assert (key in open_keys(assessed(building, **settings, declared=declared).run("A"))) == (declaration is None)


def test_a_basement_that_is_not_rigid_cannot_be_declared():
    project = block(2, 2, 2)
    level = sorted({at[2] for at in project.frames["F"].nodes.values()})[1]
    project = project.replace(frames={"F": project.frames["F"].replace(base=level)})
    result = of_frame(project, method="linear", declared=[*DECLARED, "basement"]).run("A")
    assert "lengthen the period" in open_keys(result)["assessed_basement"].remark


def test_a_frame_leaves_its_slabs_to_the_engineer():
    project = block(1, 2, 2)
    assert open_keys(of_frame(project, method="linear").run("A"))["lateral_plan"].field == ("declared", "floors")
    assert "lateral_plan" not in open_keys(of_frame(project, method="linear", declared=["floors"]).run("A"))


def test_a_support_at_a_floor_takes_the_earthquake():
    project = block(3, 2, 2)
    frame = project.frames["F"]
    roof = max(frame.nodes, key=lambda name: frame.nodes[name][2])
    held = frame.replace(supports={**frame.supports, roof: "uy"}, diaphragms=())
    result = of_frame(project.replace(frames={"F": held}), method="linear").run("A")
    assert "held_above_base" in open_keys(result)


def test_beams_across_a_wall_have_joints_that_are_not_checked():
    result = assessed(plans.apartment(1), found_bars=[*found(), WALL_BARS], method="linear").run("A")
    assert set(open_keys(result)["other_joints"].members) == {f"K1/P{number}" for number in (1, 2, 3, 4)}


def test_a_single_push_has_the_plans_clauses_too():
    project = assessed(edited(with_opening))
    given = project.calculations["A"]
    push = given.of_push(given.earthquakes()["DD-2"]).replace(up_to=20).model_dump() | {"type": "pushover"}
    result = project.replace(calculations={"P": push}).run("P")
    assert {"lateral_plan", "four_pushes"} <= open_keys(result).keys()
    assert "lateral_plans" in {each.clause.key for each in result.clauses}


def test_a_stiff_podiums_own_mode_is_not_pushed():
    case = assessed(on_basement(SIDES[:1]), method="pushover", SS=0.2).run("A").judged.assessed.cases[0]
    assert case.period > 0.1
    assert "pushover_modal_mass" in {each.clause.key for each in case.limits if each.is_open}


def test_a_squat_wall_takes_its_whole_elastic_shear():
    rows = [*found(), WALL_BARS | {"ratio": 0.05}]
    case = assessed(plans.apartment(1), found_bars=rows, method="linear", SS=2.5).run("A").judged.assessed.cases[0]
    rated = case.members[case.frame.structure.member_index["K1/P1"]]
    assert rated.EKO > 1.2
    assert pytest.approx(rated.storey_shear, rel=1e-3) == rated.shears[0].V


@pytest.mark.parametrize("method", ["pushover", "linear"])
def test_a_beam_from_a_column_to_a_girder_counts_in_its_storey(method):
    def with_girder(plan):
        del plan["columns"]["S4"]
        plan["beams"] = {key: each for key, each in plan["beams"].items() if each["start"][1] != 4.5}
        plan["beams"]["KL"] = plans.beam((0, 4.5), (9, 4.5), "400x600")

    case = assessed(edited(with_girder), method=method).run("A").judged.assessed.cases[2]
    assert (len(case.storeys[0].beams), len(case.storeys[0].other_beams)) == (3, 0)


def with_plinth_beam(method, column_bars, beam_bars, SS, level):
    """A portal whose columns a second beam cuts at a `level`."""
    ties, heights = {"diameter": 10, "spacing": 80}, (0, level, 4)
    nodes = {f"{side}{n}": (x, 0, z) for side, x in (("L", 0), ("R", 5)) for n, z in enumerate(heights)}
    members = {
        f"{side}{n}": {"i": f"{side}{n}", "j": f"{side}{n + 1}", "section": "C"} for side in "LR" for n in (0, 1)
    }
    members |= {f"B{n}": {"i": f"L{n}", "j": f"R{n}", "section": "B"} for n in (1, 2)}
    frame = {"plane": True, "nodes": nodes, "members": members, "supports": {"L0": "fixed", "R0": "fixed"}}
    frame["load_cases"] = {"G": {"nodal": {name: {"Fz": -300} for name in ("L2", "R2")}}}
    project = Project(
        materials={"C": {"type": "concrete", "fck": 30}, "S": {"type": "steel", "fyk": 420}},
        sections={"C": rectangle(400, 400, perimeter(3, 3, column_bars), ties), "B": beam_section(*beam_bars, ties)},
        frames={"F": frame},
        calculations={"A": assessment(SS, frame="F", method=method)},
    )
    return project.run("A").judged.assessed.cases[0]


def test_a_column_that_yields_above_its_plinth_beam_and_at_its_top_yields_at_both_ends():
    case = with_plinth_beam("pushover", 12, (900, 4, 4, 22), SS=0.6, level=0.9)
    assert (case.members[0].damaged_ends, case.members[1].damaged_ends) == (set(), {0, 1})
    assert [each.shares()["columns_both_ends"] for each in case.storeys] == [1]


def test_a_short_columns_shear_comes_from_its_own_strength():
    case = with_plinth_beam("linear", 16, (400, 2, 2, 12), SS=4.0, level=0.9)
    column = case.members[0]
    assert len(case.storeys) == 1
    assert pytest.approx(2 * column.bend.chord.My / 0.7, rel=1e-3) == column.shear.V


@pytest.mark.parametrize(("SS", "status"), [(0.3, "passes"), (3.0, "fails")])
def test_a_linear_pass_does_not_outweigh_a_push_that_collapses(SS, status):
    building = small_block(column="500x500")
    linear = assessed(building, SS=0.3, fault_distance=5).run("A").judged.assessed
    pushes = assessed(building, SS=SS, method="pushover", found_bars=found(400, 400)).run("A").judged.assessed.cases
    findings = building_findings(
        replace(linear, barred={"pushover": [replace(p, limits=linear.pushes[0].limits) for p in pushes]})
    )
    assert next(each.status for each in findings if each.clause.key == "barred_pushover") == status


def test_a_failure_by_a_barred_method_reads_as_one():
    result = assessed(found_bars=found(400, 400), SS=3.0, method="pushover", fault_distance=5).run("A")
    assert (result.ok, result.judged.assessed.allowed) == (False, False)
    assert "indication" not in next(iter(result.lines()))


def test_a_strengthened_building_may_not_yield_under_gravity():
    weak = {"member": "K1/K2", "place": "ends", "ratio": 0.1}
    changes = {"found_bars": [*found(), weak], "SS": 0.1, "frp": FRP, "measures": [{"scheme": "A"}]}
    existing, wrapped = assessed(small_block(1), **changes).run("A").schemes
    assert "strengthened_elastic" not in {each.clause.key for each in existing.findings}
    finding = next(each for each in wrapped.findings if each.clause.key == "strengthened_elastic")
    assert (finding.status, finding.members) == ("fails", ("K1/K2",))


@pytest.mark.parametrize("start", [0, 3])
def test_the_spans_beside_an_added_wall_keep_their_own_survey(start):
    plan = plans.grid_plan((0, 3, 6, 12), (0, 4.5), "400x400")
    plan["beams"] = {key: each for key, each in plan["beams"].items() if each["end"][1] != 0}
    plan["beams"]["KL"] = plans.beam((0, 0), (12, 0), "250x500")
    wall = {"scheme": "W", "x1": start, "y1": 0, "x2": start + 3, "y2": 0, "concrete": "C30", "steel": "B420C"}
    survey = {"found_bars": [*found(), {"member": "K1/KL:3", "ratio": 0.3}], "cores": [{"storey": 1, "strength": 12}]}
    result = assessed(plans.stacked([plan]), **survey, added_walls=[wall], method="linear").run("A")
    frame = result.schemes[1].assessed.frame
    (member,) = (
        n for n, ends in enumerate(frame.structure.xyz[frame.structure.ends, :2].tolist()) if ends == [[6, 0], [12, 0]]
    )
    section = frame.derived[member].span.family.section
    assert (section.fc, section.built.geometry.bar_areas.sum()) == pytest.approx((12, 0.003 * 250 * 500))
