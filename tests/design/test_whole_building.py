"""A building's design as a whole: its verdict, its quantities, its foundations, and what must not change it."""

import json
import math

import numpy as np
import pytest

import kesit
from kesit.buildings.plans.basements import with_outer_walls
from kesit.buildings.plans.building import Plan, PlanWall
from kesit.design.building.whole import with_fixed_bars
from kesit.design.columns.shear_checks import _end_moment
from kesit.project import edits
from support.plans import (
    analysis,
    apartment,
    box,
    design,
    earthquake,
    grid_plan,
    irregular_building,
    mirrored,
    project_of,
    reversed_parts,
    slab,
    split_beams,
    stacked,
    turned,
    wall,
)  # fmt: skip

MODAL = earthquake(method="modal")


def designed(building, loads=MODAL, **settings):
    return project_of(building, E=loads, D=design(**settings)).run("D")


def still_open(result):
    return {each.clause.key: each for each in result.clauses if each.is_open}


def test_an_ordinary_building_is_green_and_lists_every_member():
    found = json.loads(json.dumps(designed(apartment()).to_json(), allow_nan=False))
    assert found["ok"] is True
    kinds = [member["kind"] for member in found["members"]]
    assert [kinds.count(kind) for kind in ("column", "wall", "beam", "joint")] == [40, 20, 100, 40]
    assert {member["verdict"] for member in found["members"]} == {"passes"}
    assert found["steel_mass"] == pytest.approx(sum(member["steel_mass"] for member in found["members"]))


@pytest.mark.parametrize(
    ("calculations", "clause"),
    [
        ({"E": MODAL, "D": design(infills_declared=False)}, "infills"),
        ({"E": MODAL, "D": design(detailing_declared=False)}, "detailing"),
        ({"E": MODAL | {"provisional": True}, "D": design()}, "given_site"),
        ({"E": MODAL | {"stiffness": "gross"}, "D": design()}, "lateral_stiffness"),
        ({"D": design()}, "building_code"),
        ({"E": {"type": "earthquake_dbybhy2007", "A0": 0.3, "soil": "Z2", "R": 7}, "D": design()}, "building_code"),
        ({"E": MODAL, "D": design(beams={"K1/S1": {"ties": "φ8/10/20"}})}, "given_bars_used"),
    ],
)
def test_while_a_premise_is_open_no_member_passes(calculations, clause):
    result = project_of(apartment(3), **calculations).run("D")
    assert any(clause in key for key in still_open(result))
    assert result.ok is not True
    assert "passes" not in {member["verdict"] for member in result.to_json()["members"]}


def test_given_bars_are_checked_and_the_finding_leads_to_them():
    result = designed(apartment(), beams={"K2/K1": {"top": "2φ12", "bottom": "2φ12"}})
    assert [member.name for member in result.members if member.verdict == "fails"] == ["K2/K1"]
    assert {each.field for each in still_open(result).values()} == {("beams", "K2/K1")}


def test_heavier_beam_bars_reach_the_joint_and_the_column():
    light = designed(apartment()).design.members
    heavy = designed(apartment(), beams={"K1/K1": {"top": "5φ22", "bottom": "4φ22"}}).design.members
    # 1.25 fyk As on one side only, less the column's shear
    shear = max(check.demand for check in heavy["K1/S1/J"].checks if check.unit == "kN")
    assert 0.9 < shear / (1.25 * 0.420 * 5 * math.pi * 22**2 / 4) <= 1

    def beams_at_top(members):
        return next(check.demand for check in members["K1/S1"].checks if check.key == "strong_column_x_top")

    assert beams_at_top(heavy) > 1.5 * beams_at_top(light)


@pytest.mark.parametrize("seed", [0, 3])
def test_every_proposal_fixed_and_checked_again_gives_the_same_verdicts(seed, tmp_path):
    project = project_of(irregular_building(seed), E=MODAL, D=design())
    proposed = project.run("D")
    fixed = with_fixed_bars(project.calculations["D"], proposed.members)
    kesit.save(edits.put(project, "calculations", "D", fixed), tmp_path / "fixed.kesit")
    checked = kesit.load(tmp_path / "fixed.kesit").run("D")
    assert not any(member.proposed for member in checked.members)
    assert [(m.name, m.verdict, m.texts()) for m in checked.members] == [
        (m.name, m.verdict, m.texts()) for m in proposed.members
    ]
    assert checked.whole.steel == pytest.approx(proposed.whole.steel)
    assert fixed.released(fixed.fixed()) == project.calculations["D"]


@pytest.mark.parametrize("change", [turned, mirrored, reversed_parts, split_beams])
def test_how_a_building_is_drawn_changes_no_verdict_and_no_steel(change):
    def outcome(building):
        result = designed(building)
        verdicts = sorted((member.kind, member.verdict) for member in result.members)
        return verdicts, set(still_open(result)), sum(result.whole.steel.values())

    (*verdicts, steel), (*expected, expected_steel) = (
        outcome(change(irregular_building(3))),
        outcome(irregular_building(3)),
    )
    assert verdicts == expected
    assert steel == pytest.approx(expected_steel, rel=0.01)


def test_concrete_and_formwork_are_those_of_the_drawing():
    (storey,) = designed(stacked([grid_plan((0, 5), (0, 4))]), earthquake("A11")).quantities
    clear = 2 * 4.5 + 2 * 3.5
    slab = 4.7 * 3.7 - 4 * 0.1**2
    assert storey.concrete == pytest.approx(4 * 0.25 * 3 + clear * 0.3 * 0.6 + slab * 0.15)
    # The columns' sides, the beams' soffits and sides less the slab, and the slab's soffit
    assert storey.formwork == pytest.approx(4 * 2 * 2.7 + clear * (0.3 + 0.6 + 0.45) + slab, rel=0.01)


def test_grouping_costs_steel_and_gives_fewer_types():
    grouped, alone = designed(irregular_building(0)), designed(irregular_building(0), grouped=False)
    assert grouped.ungrouped_mass == pytest.approx(sum(alone.whole.steel.values()))
    assert 1 < sum(grouped.whole.steel.values()) / grouped.ungrouped_mass < 1.15
    assert len({member.texts() for member in grouped.members}) < len({member.texts() for member in alone.members})


def test_the_foundations_carry_the_weight_and_the_amplified_earthquake():
    project = project_of(
        stacked([grid_plan((0, 5, 10), (0, 4))] * 3), E=earthquake("A11", eccentricity=0), D=design(second_order=False)
    )
    footings, loads = project.run("D").to_json()["foundations"], project.run("E").to_json()
    assert sum(each["G"]["N"] + 0.3 * each["Q"]["N"] for each in footings) == pytest.approx(
        loads["weight"] + 6 * 0.25 * 25 * 1.5
    )
    assert sum(each["Ex"]["Vy"] for each in footings) == pytest.approx(0.6 * 3 * loads["X"]["base_shear"])


@pytest.mark.parametrize("reverse", [False, True])
def test_the_footings_forces_in_the_plans_axes_balance_the_loads(reverse):
    """With turned columns, and with columns that run downwards."""
    plan = grid_plan((0, 5, 8), (0, 4), "400x600")
    plan["columns"]["S1"]["angle"], plan["columns"]["S4"]["angle"] = 30, 90
    project = edits.turn_into_frame(project_of(stacked([plan]), E=earthquake("A11"), D=design()), "B")
    frame = project.frames["B"]
    flipped = {name: each.replace(i=each.j, j=each.i) for name, each in frame.members.items() if "/S" in name}
    top, force = frame.members["K1/S1"].j, np.array([20.0, -30.0, -100.0])
    pushed = {"role": "Q", "nodal": {top: dict(zip(("Fx", "Fy", "Fz"), force.tolist(), strict=True))}}
    members = {**frame.members, **flipped} if reverse else frame.members
    frame = frame.replace(members=members, load_cases={"G": {"role": "G", "self_weight": True}, "Q": pushed})
    total, about_origin = np.zeros(3), np.zeros(3)
    for footing in project.replace(frames={"B": frame}).run("D").footings:
        N, FX, FY, *moments = footing.in_plan_axes()["Q"]
        total += FX, FY, -N
        about_origin += np.cross([*footing.at, 0], [FX, FY, -N]) + moments
    assert total == pytest.approx(force, abs=0.05)
    assert about_origin == pytest.approx(np.cross(frame.nodes[top], force), abs=0.5)


@pytest.mark.parametrize(("cover", "warned"), [(25, True), (35, False)])
def test_thin_cover_over_the_cross_ties_hooks_is_a_warning(cover, warned):
    given = design(preferences={"cover": cover})
    result = project_of(stacked([grid_plan((0, 5), (0, 4))]), E=earthquake("A11"), D=given).run("D")
    assert any("cross-ties' hooks" in text for text in result.warnings) == warned


def test_a_wall_hands_down_its_design_shear_and_no_more_than_it_yields_at():
    result = designed(apartment())
    wall, analysis = result.design.members["K1/P1"], result.design.forces
    footing = next(each for each in result.to_json()["foundations"] if each["member"] == "K1/P1")
    analysed = analysis.at([analysis.anatomy.structure.member_index["K1/P1"]], [0.0]).size("Ex")[0]
    assert footing["Ex"]["Vy"] == pytest.approx(wall.Ve[0])
    assert analysed[4] < footing["Ex"]["Mx"] <= 2.5 * analysed[4] * (1 + 1e-9)


def test_a_building_turned_into_a_frame_gets_nearly_the_same_design():
    project = project_of(
        apartment(), E=MODAL | {"slabs": "on_beams", "plan_irregularity": "none"}, D=design(slab_thickness=150)
    )
    as_frame = edits.turn_into_frame(project, "B").run("D")
    assert as_frame.ok is True
    assert sum(as_frame.whole.steel.values()) == pytest.approx(sum(project.run("D").whole.steel.values()), rel=0.02)


def test_gravity_alone_is_also_taken_on_gross_sections():
    """Stiff beams on slender columns sag more than Table 4.2's cracked ones do."""
    plan = grid_plan((0, 8), (0, 5), "400x400")
    gross = analysis(G=1.4, Q=1.6) | {"stiffness": "gross"}
    project = project_of(stacked([plan]), E=earthquake("A11"), D=design(second_order=False), G=gross)
    response = project.run("G").response
    sagging = abs(response.at(np.array([response.structure.member_index["K1/K1"]]), np.array([4.0])).forces[0, 4])
    assert project.run("D").design.members["K1/K1"].beam.envelope.greatest_moment.max() >= 0.999 * sagging


def test_a_frame_made_from_a_building_says_that_it_lost_a_balcony_s_torque():
    plan = grid_plan((0, 4, 8), (0, 5))
    plan["slabs"] = {"D1": plan["slabs"]["D1"], "D9": slab(box(8, 0, 9.5, 5))}
    project = edits.turn_into_frame(project_of(stacked([plan]), E=earthquake("A11"), D=design()), "B")
    (lost,) = project.frames["B"].origin.differences
    assert "torque of cantilever slabs" in lost.sentence()
    assert any("the model differs from B" in each.remark for each in project.run("D").clauses if each.is_open)


def test_a_column_on_a_basement_wall_hinges_at_its_foot():
    plan = grid_plan((0, 5, 10), (0, 5, 10), "600x600")
    basement = Plan.model_validate(plan)
    basement = with_outer_walls(basement, PlanWall.model_validate(wall((0, 0), (5, 0))))
    building = stacked([basement.model_dump(mode="json"), plan, plan, plan, plan])
    building["storeys"][0]["basement"] = True
    columns = designed(building, earthquake("A11", method="modal")).design.columns.members
    on_wall, inner = (columns[name].row.member for name in ("K2/S2", "K2/S5"))
    assert all(_end_moment(on_wall, axis, top=False) == on_wall.axes[axis].Mp for axis in "xy")
    assert all(_end_moment(inner, axis, top=False) < inner.axes[axis].Mp for axis in "xy")
