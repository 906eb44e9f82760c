"""From plans to a frame: weights, joints, walls, and what must not depend on how the building was drawn."""

import copy

import numpy as np
import pytest
import shapely

import kesit
from kesit.core.progress import unobserved
from kesit.frames.loading import case_loading
from kesit.model.analyses import analyses_of
from kesit.model.library import framed_building
from kesit.project import edits
from kesit.project.file import project_bytes, project_from_bytes
from support.plans import (
    analysis,
    apartment,
    beam,
    box,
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

MODES = {"type": "modal_analysis", "stiffness": "tbdy2018"}


def framed(building):
    return framed_building(project_of(building), "B")


def anatomy(building):
    return analyses_of(project_of(building), "B", unobserved).anatomy


def reactions(building, case):
    """The weight, and its centre in plan."""
    analyses = analyses_of(project_of(building), "B", unobserved)
    structure = analyses.structure
    held = analyses.under("tbdy2018", unobserved).first_order(case_loading(structure, case)).reactions
    weight, (x, y, z) = held[:, 2].sum(), structure.xyz.T
    about_x = (held[:, 3] + y * held[:, 2] - z * held[:, 1]).sum()
    about_y = (held[:, 4] - x * held[:, 2] + z * held[:, 0]).sum()
    return weight, np.array([-about_y, about_x]) / weight


def drawn_weights(building):
    """G and Q, straight from the plans."""
    dead = live = 0.0
    for storey in building["storeys"]:
        plan, on_top = building["plans"][storey["plan"]], storey is building["storeys"][-1]
        area = {
            name: np.prod([int(n) / 1e3 for n in each["section"].split("x")])
            for kind in ("columns", "beams")
            for name, each in plan[kind].items()
        }
        length = {
            name: np.hypot(*np.subtract(each["end"], each["start"]))
            for kind in ("walls", "beams")
            for name, each in plan[kind].items()
        }
        dead += 25 * storey["height"] * sum(area[name] for name in plan["columns"])
        dead += (
            25 * storey["height"] * sum(length[name] * each["thickness"] / 1e3 for name, each in plan["walls"].items())
        )
        for name, each in plan["beams"].items():
            infill = each.get("line_load", 0.0)
            dead += length[name] * (25 * area[name] + (2.0 if infill and on_top else infill))
        for each in plan["slabs"].values():
            net = shapely.Polygon(each["outline"], each.get("openings", [])).area
            dead += net * (25 * 0.15 + (1.5 if on_top else each["dead"]))
            live += net * (1.5 if on_top else each["live"])
    return dead, live


@pytest.mark.parametrize("seed", range(3))
def test_reactions_equal_the_weights_in_the_plans(seed):
    building = irregular_building(seed)
    assert [reactions(building, case)[0] for case in "GQ"] == pytest.approx(drawn_weights(building), rel=1e-7)


def test_snow_lies_on_the_roof_and_on_terraces_alone():
    lower, upper = grid_plan((0, 4, 9), (0, 5)), grid_plan((0, 4), (0, 5))
    assert reactions(stacked([lower, lower, upper], snow=0.75), "S")[0] == pytest.approx(0.75 * 45)


def test_the_floors_tell_where_a_balcony_really_weighs():
    plan = grid_plan((0, 4), (0, 5))
    plan["slabs"]["D9"] = slab(box(4, 0, 5.5, 5), live=5.0)
    weight, centre = reactions(stacked([plan]), "Q")
    assert weight == pytest.approx(2 * 20 + 5 * 7.5)
    assert centre == pytest.approx([(40 * 2 + 37.5 * 4) / weight, 2.5])
    assert framed(stacked([plan])).floors[0].moved["Q"] == pytest.approx((37.5 * 0.75, 0), abs=1e-6)


def test_a_balcony_with_no_slab_behind_it_turns_the_frame():
    plan = grid_plan((0, 4), (0, 5))
    plan["slabs"] = {"D9": slab(box(4, 0, 5.5, 5), live=5.0)}
    assert reactions(stacked([plan]), "Q")[1] == pytest.approx([4.75, 2.5])
    assert framed(stacked([plan])).floors[0].moved["Q"] == pytest.approx((37.5 * 0.75, 0), abs=1e-6)


def test_gravity_forces_are_those_of_opensees():
    """OpenSees 3.7.1, with the walls as bars on rigid arms."""
    members = project_of(apartment(flanged=False), G=analysis(G=1)).run("G").to_json()["members"]
    assert members["K1/S1"]["i"]["N"] == pytest.approx(481.453, rel=1e-3)
    assert members["K1/P1"]["i"]["N"] == pytest.approx(1234.56, rel=1e-3)


@pytest.mark.parametrize("change", [turned, lambda each: turned(each, 33), mirrored, reversed_parts, split_beams])
def test_how_a_building_is_drawn_changes_no_period_or_force(change):
    def results(building):
        project = project_of(building, M=MODES, G=analysis(G=1.4, Q=1.6, S=1.6))
        members = project.run("G").to_json()["members"]
        return [
            *project.run("M").to_json()["periods"][:3],
            *(members[f"K1/{name}"]["i"]["N"] for name in ("S1", "S90")),
        ]

    building = irregular_building(1)
    assert results(change(building)) == pytest.approx(results(building), rel=1e-4)


@pytest.mark.parametrize("method", ["equivalent", "modal"])
@pytest.mark.parametrize("change", [turned, mirrored, reversed_parts, split_beams])
def test_how_a_building_is_drawn_changes_no_earthquake_load_or_verdict(change, method):
    def results(building):
        result = project_of(building, E=earthquake(method=method)).run("E")
        found = result.to_json()
        storeys = [max(storey["drift_ratio"] for storey in found[axis]["storeys"]) for axis in "XY"]
        shears = [found[axis]["base_shear"] for axis in "XY"]
        return sorted(storeys) + sorted(shears), {each.clause.key: each.status for each in result.clauses}

    building = irregular_building(2)
    (values, verdicts), (expected, expected_verdicts) = results(change(building)), results(building)
    assert values == pytest.approx(expected, rel=2e-3)
    assert verdicts == expected_verdicts


def test_legs_that_touch_are_one_section_on_its_centroid():
    plan = grid_plan((0, 3, 8), (0, 2, 7), walls=[((0, 0), (3, 0)), ((0, 0), (0, 2))])
    found = framed(stacked([plan] * 3))
    # A leg of 3150 by 300, and one of 1850 by 300 on it
    centre = np.array([3.15 * 1.425, 1.85 * 1.075]) / 5
    assert found.walls["K1/P1"].centre == pytest.approx(centre)
    assert found.walls["K1/P1"].footprint.area == pytest.approx(5 * 0.3)
    assert found.members_of(0, "P2") == ["K1/P1"]


def test_a_column_on_the_end_of_a_wall_is_part_of_it():
    plan = grid_plan((0, 3, 8), (0, 5))
    plan["walls"]["P1"] = wall((0, 0), (3, 0))
    found = framed(stacked([plan] * 3))
    assert found.walls["K1/P1"].footprint.area == pytest.approx(2 * 0.25 + 2.5 * 0.3)
    assert found.members_of(0, "S1") == ["K1/P1"]
    assert [problem.parts[0] for problem in found.problems] == [("beams", "K1")]


def test_a_beam_between_walls_in_line_is_a_coupling_beam_with_the_code_s_stiffness():
    plan = grid_plan((0, 3, 4.5, 7.5), (0, 5), walls=[((0, 0), (3, 0)), ((4.5, 0), (7.5, 0))])
    analyses = analyses_of(project_of(stacked([plan] * 6)), "B", unobserved)
    structure = analyses.under("tbdy2018", unobserved).structure
    assert [
        name
        for name, kind in zip(structure.member_names, analyses.anatomy.kinds, strict=True)
        if kind == "coupling_beam"
    ] == [f"K{n}/K1" for n in range(1, 7)]
    assert structure.factor[structure.member_index["K1/K1"]] == 0.15


def test_one_long_beam_is_the_same_as_one_in_each_bay():
    plan, long = grid_plan((0, 4, 9, 12), (0, 5)), grid_plan((0, 4, 9, 12), (0, 5))
    long["beams"] = {name: each for name, each in long["beams"].items() if name not in ("K2", "K3")}
    long["beams"]["K1"]["end"] = (12, 0)
    one, other = (
        project_of(stacked([each] * 2), G=analysis(G=1)).run("G").to_json()["members"] for each in (plan, long)
    )
    assert other["K1/K1:2"]["i"] == pytest.approx(one["K1/K2"]["i"], abs=1e-6)


def test_a_column_off_the_beams_takes_the_moment_of_their_load():
    plan = {
        "columns": {"S1": {"at": (0, 0), "section": "500x500", "offset": (0, 100)}},
        "beams": {"K1": beam((-2, 0), (2, 0))},
    }
    base = project_of(stacked([plan]), G=analysis(G=1)).run("G").to_json()["members"]["K1/S1"]["i"]
    assert np.hypot(base["Mx"], base["My"]) == pytest.approx(4 * 25 * 0.18 * 0.1)


def test_a_flange_stiffens_a_beam_as_a_t_section():
    members = framed(stacked([grid_plan((0, 5), (0, 4, 8))])).frame.members
    # Overhangs of 0.6 × 5000 / 10 = 300 mm, 150 thick, on a web of 300 by 600
    area, moment = 300 * 600 + 600 * 150, 300 * 600 * 300 + 600 * 150 * 75
    inertia = 300 * 600**3 / 3 + 600 * 150**3 / 3 - moment**2 / area
    assert members["K1/K2"].flange_gain == pytest.approx(inertia / (300 * 600**3 / 12))
    assert 1 < members["K1/K1"].flange_gain < members["K1/K2"].flange_gain


def test_rigid_joints_reach_the_faces():
    members = framed(stacked([grid_plan((0, 5), (0, 4))] * 2, rigid_joints=True)).frame.members
    assert (members["K1/K1"].rigid_i, members["K1/K1"].rigid_j) == (0.25, 0.25)
    assert [(members[name].rigid_i, members[name].rigid_j) for name in ("K1/S1", "K2/S1")] == [(0, 0.3), (0.3, 0.3)]


@pytest.mark.parametrize("offset", [(0, 0), (0, 100)])
def test_a_planted_column_is_found(offset):
    lower = grid_plan((0, 6), (0, 5))
    upper = copy.deepcopy(lower)
    upper["columns"]["S9"] = {"at": (3, 0), "section": "400x400", "offset": offset}
    assert "B3" in project_of(stacked([lower, upper]), E=earthquake("A11")).run("E").to_json()["irregularities"]


def test_a_column_through_a_void_is_two_storeys_long():
    full, mezzanine = grid_plan((0, 5, 10), (0, 5)), grid_plan((0, 5), (0, 5))
    mezzanine["columns"] = full["columns"]
    columns = anatomy(stacked([mezzanine, full])).columns
    assert dict(zip(columns.names, columns.length.tolist(), strict=True))["K1/S5"] == 6


def with_basement(sides=4):
    upper = next(iter(apartment()["plans"].values()))
    lower = copy.deepcopy(upper)
    corners = box(0, 0, 13, 11.5)
    lower["walls"] |= {f"B{n}": wall(corners[n], corners[(n + 1) % 4]) for n in range(sides)}
    building = stacked([lower] + [upper] * 4)
    building["storeys"][0]["basement"] = True
    return building


def test_basement_walls_stand_between_the_columns_and_the_walls_that_go_on():
    found = framed(with_basement())
    assert (found.frame.base, found.problems) == (3, [])
    lengths = [each.legs[0].line.length for name, each in found.walls.items() if each.basement]
    assert sorted(lengths) == pytest.approx([4.5] * 4 + [5] * 4)
    assert not found.walls["K1/P1"].basement
    assert reactions(with_basement(), "Q")[0] == pytest.approx(5 * 2 * 13 * 11.5)


def test_a_basement_that_is_open_on_two_sides_is_an_ordinary_storey():
    assert framed(with_basement(3)).frame.base == 3
    assert framed(with_basement(2)).frame.base is None


def test_a_column_beside_a_partial_basement_has_its_own_footing():
    lower, upper = grid_plan((0, 5), (0, 5)), grid_plan((0, 5, 10), (0, 5))
    ground = copy.deepcopy(upper)
    for name in ("S5", "S6"):
        ground["columns"][name]["founded"] = True
    building = stacked([lower, ground, upper])
    assert reactions(building, "Q")[0] == pytest.approx(2 * 25 * 5)
    assert framed(building).frame.nodes["K2/S5_base"] == (10, 0, 3)


def test_a_building_turned_into_a_frame_gives_the_same_results():
    project = project_of(irregular_building(0), M=MODES, G=analysis(G=1))
    as_frame = project_from_bytes(project_bytes(edits.turn_into_frame(project, "B")))
    assert not as_frame.buildings
    assert as_frame.run("G").to_json() == project.run("G").to_json()
    # A frame's masses lie on its beams, and a building's where the slabs have them.
    assert as_frame.run("M").to_json()["periods"][:3] == pytest.approx(
        project.run("M").to_json()["periods"][:3], rel=0.01
    )


def test_a_building_is_saved_whole_and_follows_renaming(tmp_path):
    project = project_of(irregular_building(0), M=MODES)
    kesit.save(project, tmp_path / "b.kesit")
    assert kesit.load(tmp_path / "b.kesit") == project
    renamed = edits.rename(edits.rename(project, "buildings", "B", "Block"), "materials", "C30", "C")
    renamed = edits.rename(renamed, "sections", "300x600", "K")
    assert renamed.run("M").to_json()["periods"] == pytest.approx(project.run("M").to_json()["periods"])
    with pytest.raises(kesit.InputError, match="is used by B"):
        edits.remove(project, "sections", "300x600")
    assert not edits.remove(project, "buildings", "B").calculations
