"""Bare frames, given bars and typed forces that are subtly wrong, and so must not be green."""

import math
from itertools import product

import numpy as np
import pytest

from kesit import Project
from kesit.calculations.beam_design.charts import sections_chart
from kesit.design.preferences import Preferences
from kesit.design.walls.coupling import CouplingBeam, design_coupling
from kesit.materials.definitions import Concrete, Steel
from support import plans, walls

CALM = {"SS": 0.1, "S1": 0.03, "SS_frequent": 0.04, "S1_frequent": 0.012}
TIES = {"diameter": 10, "spacing": 100}


def frame(g=15):
    """Two storeys of one bay each way. S01k stands at x = 0, y = 5, and X10k lies along y = 0."""
    nodes = {f"n{i}{j}{k}": (5 * i, 5 * j, 3 * k) for i, j, k in product((0, 1), (0, 1), (0, 1, 2))}
    members = {}
    for i, j, k in product((0, 1), (0, 1), (1, 2)):
        end = {"j": f"n{i}{j}{k}", "section": "300x600"}
        members[f"S{i}{j}{k}"] = end | {"i": f"n{i}{j}{k - 1}", "section": "500x500"}
        members |= {f"X{i}{j}{k}": end | {"i": f"n0{j}{k}"}} if i else {}
        members |= {f"Y{i}{j}{k}": end | {"i": f"n{i}0{k}"}} if j else {}
    beams = [name for name in members if name[0] != "S"]
    return {
        "nodes": nodes,
        "members": members,
        "supports": {name: "fixed" for name in nodes if name[-1] == "0"},
        "diaphragms": [3, 6],
        "load_cases": {
            "G": {"self_weight": True, "uniform": dict.fromkeys(beams, g)},
            "Q": {"uniform": dict.fromkeys(beams, g / 3)},
        },
    }


def with_member(name="X101", **fields):
    made = frame()
    made["members"][name] |= fields
    return made


def with_cases(made, **cases):
    return made | {"load_cases": made["load_cases"] | cases}


def run(made, own=None, loads=None, **settings):
    earthquake = plans.earthquake("A11", slabs="on_beams", plan_irregularity="none", **loads or {})
    design = plans.design(slab_thickness=120, deflection_declared=True, **settings)
    sections = {size: plans.section(size) for size in (*plans.SIZES, "200x450", "300x300")}
    return Project(
        materials=plans.MATERIALS,
        sections=sections | ({"own": own} if own else {}),
        frames={"F": made},
        calculations={"E": {"frame": "F", **earthquake}, "D": {"frame": "F", **design}},
    ).run("D")


def still_open(result):
    return {each.clause.key for each in result.clauses if each.is_open}


def check(result, key, member="X101"):
    return walls.check(result.design.members[member], key)


def drawn(size, places, diameter=20, ties=TIES):
    bars = [{"type": "points", "diameter": diameter, "at": places}] if places else []
    return plans.section(size) | {"bars": bars, "ties": ties}


@pytest.mark.parametrize(
    ("made", "clauses"),
    [
        (frame(), set()),
        (with_member(rigid_i=0.25, rigid_j=0.25), set()),
        (with_member("S001", rigid_j=0.6), set()),
        (with_member(rigid_i=0.8), {"rigid_ends"}),
        (with_member("S001", rigid_j=1.0), {"rigid_ends"}),
        (with_member(kind="arm"), {"all_members"}),
        (with_member(kind="secondary_beam", section="200x450"), {"beam_size"}),
        (with_member(kind="secondary_beam", section="200x450", releases=["i", "j"]), set()),
        (with_member(kind="grade_beam", section="300x300"), {"beam_size"}),
        (with_member(modifiers={"weight": 0}), {"building_gravity"}),
        (frame() | {"unit_weight": 2.5}, {"building_gravity"}),
        (with_cases(frame(), Q={}), {"building_gravity"}),
        (with_cases(frame(), G=frame()["load_cases"]["Q"]), {"building_gravity"}),
    ],
)
def test_what_a_model_leaves_out_or_stiffens(made, clauses):
    assert still_open(run(made)) == clauses


@pytest.mark.parametrize(
    ("pushes", "status"), [((), "not_checked"), (("Fx",), "not_checked"), (("Fx", "Fy"), "passes")]
)
def test_wind_along_one_axis_says_nothing_of_the_other(pushes, status):
    cases = {f"W{n}": {"floor": [{"z": 6, push: 20}]} for n, push in enumerate(pushes)}
    result = run(with_cases(frame(g=1), W={}, **cases), loads=CALM)
    assert [each.status for each in result.clauses if each.clause.key == "building_wind"] == [status]


def test_wind_bends_a_hinged_beam_sideways_in_its_span():
    wind = {"trapezoidal": [{"member": "X102", "w1": 12, "w2": 12, "direction": "Y"}]}
    found = check(run(with_cases(with_member("X102", releases=["i", "j"]), W=wind)), "sideways", "X102")
    assert (found.demand, found.outcome) == (pytest.approx(1.3 * 12 * 5**2 / 8, rel=1e-3), "not_checked")


def test_a_free_post_twists_its_beam_for_equilibrium():
    made = with_member("X102", j="middle")
    made["nodes"] |= {"middle": (2.5, 0, 6), "tip": (2.5, 0, 8)}
    made["members"] |= {
        "rest": {"i": "middle", "j": "n102", "section": "300x600"},
        "post": {"i": "middle", "j": "tip", "section": "400x400"},
    }
    result = run(with_cases(made, Ey={"nodal": {"tip": {"Fy": 30}}}))
    assert result.design.members["X102"].beam.envelope.equilibrium_torque >= 0.99 * 30 * 2 / 2


CORNERS = list(product((-105, 105), (-405, 405)))


@pytest.mark.parametrize(
    ("sides", "gap"),
    [
        (list(product((-105, 105), (-135, 135))), 270),
        (list(product((-105, 105), (0, 50))), 405),
        (list(product((-105,), (-200, -70, 70, 200))), 810),
    ],
)
def test_a_sections_side_bars_are_spaced_where_they_lie(sides, gap):
    result = run(with_member(section="own"), drawn("300x900", CORNERS + sides))
    assert check(result, "side_bar_spacing").demand == pytest.approx(gap)


def test_a_sections_bars_must_fill_the_corners():
    result = run(with_member(section="own"), drawn("300x600", list(product((-105, -55), (-255, 255)))))
    assert "beam_section" in still_open(result)


def test_bars_in_a_flange_are_not_passed_over():
    tee = {"type": "T", "b": 900, "h": 600, "web": 300, "flange": 150}
    bars = [*product((-105, 105), (-255, 255)), (-350, 255), (350, 255)]
    result = run(with_member(section="own"), drawn("300x600", bars) | {"shape": tee})
    assert any("bars in the flange" in each.remark for each in result.clauses if each.is_open)


def test_a_sections_ties_count_without_its_bars():
    result = run(with_member(section="own"), drawn("300x600", [], ties=TIES | {"spacing": 300}))
    assert check(result, "end_zone_spacing").demand == 300
    assert result.ok is False


def test_thicker_ties_on_a_sections_bars_take_up_the_cover():
    own = drawn("300x600", list(product((-112, 112), (-262, 262))), ties=None)
    result = run(with_member(section="own"), own, beams={"X101": {"ties": "φ12/10"}})
    assert check(result, "cover").demand == pytest.approx(300 - 262 - 10 - 12)


def test_each_leg_of_a_tie_needs_a_bar():
    ties = {"ties": "φ8/9/20 (4)"}
    given = check(run(frame(), beams={"X101": ties | {"top": "2φ20", "bottom": "2φ20"}}), "held_legs")
    assert (given.demand, given.limit, given.status(())) == (4, 2, "fails")
    assert run(frame(), beams={"X101": ties}).ok


def test_a_joint_cannot_rest_on_legs_that_its_column_lacks():
    column = plans.section("500x500") | {
        "bars": [{"type": "perimeter", "along_b": 4, "along_h": 4, "diameter": 18, "to_centre": 45}],
        "ties": {"diameter": 12, "spacing": 80, "legs_along_b": 4, "legs_along_h": 4},
    }
    ties = {"diameter": 8, "spacing": 100, "legs_along_b": 12, "legs_along_h": 12}
    assert still_open(run(with_member("S001", section="own"), column, joints={"S001/J": ties})) == {"joint_ties"}


def test_an_edge_beam_is_drawn_as_an_L():
    outline = sections_chart(run(frame()).design.members["X101"]).series[0]
    x = np.asarray(outline.x)
    first = x[: np.isnan(x).argmax()]
    assert sorted((-first.min(), first.max())) == [150, 300]


def one_beam(end_j=None, **changes):
    end = {"length": 500, "hogging": 150, "sagging": 60, "Vd": 140, "Vdy": 80, "VE": 20}
    beam = {"type": "beam_design", "concrete": "C30", "steel": "B420C", "bw": 300, "h": 600, "ln": 4.8}
    beam |= {"overstrength": 3, "span_moment": 100, "end_i": end, "end_j": end | (end_j or {}), **changes}
    return Project(materials=plans.MATERIALS, calculations={"K": beam}).run("K")


def test_the_shear_past_an_end_zone_is_that_of_a_slabs_triangle():
    middle = walls.check(one_beam(ductility="none").designed, "shear_middle")
    assert middle.demand == pytest.approx(140 - 80 * (1.2 / 2.4) ** 2)


@pytest.mark.parametrize(
    ("changes", "fields"),
    [
        ({}, []),
        ({"span_moment": 0}, [("span_moment",)]),
        ({"end_j": {"hogging": 0}}, [("end_j", "hogging")]),
        ({"end_j": {"Vd": 0, "VE": 0}}, [("end_j", "Vd")]),
    ],
)
def test_a_beams_force_that_is_left_at_zero_is_asked_for(changes, fields):
    assert [each.field for each in one_beam(**changes).clauses if each.is_open] == fields


def changed_forces(change):
    tables = walls.cantilever(3, V=200)
    return tables | {"forces": list(filter(None, map(change, tables["forces"])))}


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        (walls.cantilever(3, V=200, N=-500), "in tension under gravity"),
        (walls.cantilever(3, V=200) | {"storeys": walls.cantilever(3)["storeys"][::-1]}, "from the bottom up"),
        (walls.cantilever(3, V=0, Vx=10), "along each leg"),
        (changed_forces(lambda row: None if row.get("station") == "bottom" else row), "top alone"),
    ],
)
def test_slips_in_copying_a_walls_forces(tables, words):
    assert any(words in each.remark for each in walls.design(tables).clauses if each.status == "not_checked")


def test_a_walls_steel_must_not_harden_too_much():
    project = walls.project(walls.cantilever(3, V=200))
    steel = {"type": "steel", "fyk": 420, "fsu": 600}
    result = project.replace(materials={**project.materials, "B420C": steel}).run("W")
    assert walls.failing(result.storeys[0]) == {"steel_hardening"}


@pytest.mark.parametrize(
    ("changes", "verdict"),
    [({}, "passes"), ({"drawn": True}, "not_checked"), ({"steel": Steel(fyk=420, gamma=1.0)}, "not_checked")],
)
def test_a_coupling_beams_own_bars_and_materials(changes, verdict):
    own = {"bw": 300, "h": 900, "ln": 1.2, "Vd": 550, "room": 3000, "cover": 25, "steel": Steel(fyk=420)}
    beam = CouplingBeam(name="B", concrete=Concrete(fck=30), **own | changes)
    assert 1.5 * 300 * beam.d * 0.35 * math.sqrt(30) / 1.5 < 550e3
    assert design_coupling(beam, Preferences()).verdict == verdict


@pytest.mark.parametrize("hogging", range(50, 100, 5))
def test_the_proposal_for_a_wide_flat_beam_keeps_to_the_target(hogging):
    flat = {"bw": 600, "h": 320, "ln": 3.5, "span_moment": 35, "ductility": "limited"}
    end = {"length": 500, "hogging": hogging, "sagging": 10, "Vd": 70, "Vdy": 50, "VE": 15}
    bending = walls.check(one_beam(end, end_i=end, **flat).designed, "bending_top_i")
    assert bending.demand <= 0.955 * bending.limit


@pytest.mark.parametrize(
    ("load", "moment"),
    [
        ({"point": [{"member": "S001", "P": 90, "at": 1, "direction": "Y"}]}, 90 * 1 * 2 / 3),
        ({"trapezoidal": [{"member": "S001", "w1": 80, "w2": 80, "direction": "Y"}]}, 80 * 3**2 / 8),
    ],
)
def test_earth_bends_a_wall_between_its_floors(load, moment):
    made = with_cases(with_member("S001", section="own", releases=["i_My", "j_My"]), G2=load)
    result = run(made, plans.section("300x1800"), second_order=False)
    across = result.design.members["S001"].reinforced.loaded.moments[..., 1]
    assert np.abs(across).max() == pytest.approx(1.4 * moment, rel=1e-3)
