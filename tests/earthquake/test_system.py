"""The classes of a building, and its structural system. The expected values are those of TBDY's tables."""

import numpy as np
import pytest

from kesit import InputError
from kesit.calculations.frame_analysis.inputs import FrameAnalysis
from kesit.codes.tbdy2018 import systems
from kesit.codes.tbdy2018.classes import DTS
from kesit.design.columns.handover import hand_over
from support.described import (
    DBYBHY,
    DTS_3,
    TBDY,
    building,
    changed,
    finding,
    open_clauses,
    project,
    run,
    with_walls,
)

EDGES = {"along_x": ("1-0", "1-2"), "along_y": ("0-1", "2-1")}


@pytest.mark.parametrize("code", [TBDY, DBYBHY])
def test_a_described_building_is_green(code):
    result = run(building(), code)
    assert (result.ok, result.ductility, result.warnings) == (True, "high", ())


@pytest.mark.parametrize(
    ("lacking", "clauses"),
    [
        ({"use": None}, {"use", "mass"}),
        ({"use": None, "importance": 1.0}, {"mass"}),
        ({"slabs": None}, {"slabs"}),
        ({"plan_irregularity": None}, {"plan"}),
        ({"even_infills": False}, {"weak_storey"}),
    ],
)
def test_each_thing_left_unsaid_is_amber_and_names_its_field(lacking, clauses):
    result = run(building(), **lacking)
    assert open_clauses(result) == dict.fromkeys(clauses, "not_checked")
    assert {finding(result, key).field for key in clauses} == {(next(iter(lacking)),)}


@pytest.mark.parametrize(
    ("given", "classes", "n"),
    [
        ({"use": "ordinary"}, (3, 1.0, "1"), 0.3),
        ({"use": "store"}, (3, 1.0, "1"), 0.8),
        ({"use": "school"}, (1, 1.5, "1a"), 0.6),
        ({"use": "essential", **DTS_3}, (1, 1.5, "3a"), 0.3),
        ({"use": None, "importance": 1.2}, (2, 1.2, "1"), 0.6),
    ],
)
def test_the_use_gives_the_classes_and_the_mass(given, classes, n):
    values = run(building(self_weight=False), **given).to_json()
    assert (values["BKS"], values["importance"], values["DTS"]) == classes
    assert values["weight"] == pytest.approx(300 * (5 + n * 2))
    assert values["ok"]


@pytest.mark.parametrize(
    ("given", "clause", "status"),
    [
        ({"use": "school", "importance": 1.0}, "use", "fails"),
        ({"importance": 1.1}, "use", "not_checked"),
        ({"system": None, "R": 7.5, "D": 3}, "system", "not_checked"),
        ({"system": None, "R": 9, "D": 3}, "system", "fails"),
        ({"system": None, "R": 7, "D": 2.5}, "system", "fails"),
        ({"D": 2}, "system", "not_checked"),
        ({"system": "A31", "R": 8, **DTS_3}, "system", "fails"),
        ({"system": "A31"}, "system_limits", "fails"),
        ({"system": "A31", "use": "school", **DTS_3}, "system_limits", "fails"),
        ({"system_y": "A31", **DTS_3}, "system_limits", "fails"),
        ({"system": "A16"}, "system_limits", "fails"),
        ({"slabs": "ribbed"}, "slabs", "fails"),
        ({"slabs": "flat"}, "slabs", "fails"),
    ],
)
def test_what_the_tables_do_not_allow(given, clause, status):
    assert open_clauses(run(building(), **given))[clause] == status


def test_the_codes_differ_on_schools_and_car_parks():
    assert [code.replace(use="school").importance_in_force for code in (TBDY, DBYBHY)] == [1.5, 1.4]
    assert [code.replace(use="car_park").live_shares for code in (TBDY, DBYBHY)] == [[0.3], [0.6]]


def test_typed_factors_give_what_their_system_gives():
    typed, chosen = (run(building(), **given).to_json() for given in ({"system": None, "R": 8, "D": 3}, {}))
    assert typed["X"] == chosen["X"]
    assert (typed["X"]["system"], typed["ok"]) == ("A11", True)
    assert hand_over(project(building()), "F").overstrength == 3
    with pytest.raises(InputError, match="choose the structural system") as error:
        TBDY.replace(system=None, R=8)
    assert error.value.field == ("D",)


def test_limited_frames_end_at_height_class_7():
    low, high = (run(building(storeys), system="A31", slabs="ribbed", **DTS_3) for storeys in (5, 6))
    assert (low.ok, low.ductility) == (True, "limited")
    assert open_clauses(high) == {"system_limits": "fails"}


def test_columns_without_moment_frames_are_not_a11():
    frame = building(1)
    pinned = changed(frame, [name for name in frame.members if name.startswith("BY")], releases=("i", "j"))
    assert finding(run(pinned), "system").remark.startswith("Y: ")
    assert run(pinned).ok is False
    assert run(pinned, system_y="A16").ok


@pytest.mark.parametrize(
    ("name", "share", "SDS", "governing", "least_class"),
    [
        ("A15", 0.39, 1, "A15", 3),
        ("A15", 0.5, 1, "A15", 2),
        ("A15", 0.75, 1, "A13", 2),
        ("A14", 0.8, 1, "A12", 2),
        ("A22", 0.74, 1, "A31", 7),
        ("A22", 0.75, 1, "A22", 4),
        ("A22", 0.75, 0.2, "A22", 2),
        ("A33", 0.5, 1, "A31", 7),
    ],
)
def test_the_row_that_the_walls_share_leads_to(name, share, SDS, governing, least_class):
    row = systems.governing_system(systems.SYSTEMS[name], share)
    assert (row.name, systems.least_height_class(row, share, DTS(SDS, BKS=3))) == (governing, least_class)


def test_mixed_ductility_in_dts_1a_ends_at_height_class_7():
    assert [systems.ductility_allowed(systems.SYSTEMS["A22"], DTS(1, BKS=1), BYS) for BYS in (6, 7)] == [False, True]


def test_the_walls_share_is_that_of_their_reactions():
    frame = with_walls(building(), **EDGES)
    both = project(
        frame, TBDY.replace(system="A15"), A=FrameAnalysis(frame="F", combination={"EY": 1}, stiffness="tbdy2018")
    )
    values, reactions = both.run("E").to_json()["Y"], both.run("A").to_json()["reactions"]
    Mo = sum(storey["force"] * storey["H"] for storey in values["storeys"])
    assert values["wall_share"] == pytest.approx(sum(reactions[f"0-{line}"]["Mx"] for line in EDGES["along_y"]) / Mo)
    assert (values["R"], values["D"], values["Ct"], both.run("E").ok) == (7, 2.5, 0.07, True)
    assert open_clauses(run(frame))["system"] == "fails"


def test_walls_that_take_nearly_all_lower_r_twice():
    """Two walls share the whole of Mo, so each takes over a third: A13's R = 6, times 0.8. Eq 4.28 gives Ct."""
    frame = with_walls(building(), **EDGES, size="250x4000")
    frame = changed(frame, [name for name in frame.members if name.startswith("B")], stiffness_factor=1e-4)
    load = run(frame, system="A15").loads[0]
    assert load.bracing.wall_share > 0.95
    assert load.factors[:3] == pytest.approx((4.8, 6, 2.5))
    assert run(frame, system="A15", **DTS_3).loads[0].factors.R == 6
    assert systems.wall_Ct([(2.0, 8.0)] * 4, HN=16) == pytest.approx(0.1 / 3.6**0.5)
    bracing = run(frame, DBYBHY, system="frames_and_walls").loads[0].bracing
    assert pytest.approx(10 - 4 * bracing.wall_share) == bracing.factors.R
    assert bracing.factors.R < 6.3


def test_an_edge_without_a_wall_lowers_r_in_that_direction():
    result = run(with_walls(building(), along_x=("1-0", "1-1"), along_y=EDGES["along_y"]), system="A15")
    assert [load.factors.R for load in result.loads] == pytest.approx([5.6, 7])


def test_walls_in_one_direction_need_a_system_for_each():
    frame = with_walls(building(), along_x=EDGES["along_x"])
    assert open_clauses(run(frame, system="A15")) == {"system": "fails"}
    assert run(frame, system="A15", system_y="A11").ok


def test_coupled_walls_alone_take_the_whole_overturning_moment():
    """M1 + M2 + c Nv = Mo by statics."""
    frame = with_walls(building(6, bays_x=(4,), bays_y=(6,)), along_x=("0-0", "1-0", "0-1", "1-1"))
    links = [name for name in frame.members if name.startswith("BX")]
    result = run(frame, system="A12")
    assert [wall.overturning for wall in result.loads[0].bracing.walls] == pytest.approx([0.5, 0.5], rel=1e-4)
    assert set(finding(result, "stiffness").members) == set(links)
    assert finding(run(changed(frame, links, stiffness_factor=0.15), system="A12"), "stiffness").status == "passes"
    assert "coupled" in finding(run(with_walls(building(), **EDGES), system="A14"), "system").remark


@pytest.mark.parametrize(
    ("storeys", "use", "targets"), [(15, "ordinary", None), (15, "school", "5"), (24, "shop", "13")]
)
def test_tall_buildings_need_more_than_this_method(storeys, use, targets):
    result = run(building(storeys, bays_x=(5,), bays_y=(5,)), use=use)
    assert (finding(result, "method").status, result.to_json()["method_allowed"]) == ("fails", False)
    assert finding(result, "targets").is_open == bool(targets)
    assert not targets or f"chapter {targets}" in finding(result, "targets").remark


def test_normal_ductility_under_dbybhy_is_for_zones_3_and_4():
    assert open_clauses(run(building(), DBYBHY, system=None, R=4)) == {"system_limits": "fails"}
    assert run(building(), DBYBHY, system=None, R=4, A0=0.2).ok


@pytest.mark.parametrize("seed", range(6))
def test_turning_the_building_swaps_the_directions(seed):
    rng = np.random.default_rng(seed)
    lines = rng.permutation([f"{a}-{b}" for a in range(3) for b in range(3)]).tolist()
    frame = with_walls(building(bays_x=(5, 6), bays_y=(4, 7)), along_x=lines[:2], along_y=lines[2:3])
    frame = changed(frame, [f"C1-{line}" for line in lines[4:]], section="250x500")
    turned = frame.replace(
        nodes={name: (-y, x, z) for name, (x, y, z) in frame.nodes.items()},
        members={name: each.replace(angle=each.angle + 90 * (name[0] == "C")) for name, each in frame.members.items()},
    )
    one, other = (run(each, system="A15") for each in (frame, turned))
    for first, second in zip(one.loads, other.loads[::-1], strict=True):
        assert first.factors == pytest.approx(second.factors)
        assert first.bracing.wall_share == pytest.approx(second.bracing.wall_share)
        assert first.offsets == pytest.approx(second.offsets)
    assert open_clauses(one) == open_clauses(other)


@pytest.mark.parametrize(
    ("storeys", "given", "clause", "advice"),
    [
        (3, {"slabs": "ribbed", **DTS_3}, "slabs", "This building may be: A31."),
        (3, {"system": "A31"}, "system_limits", "This building may be: A11."),
        (3, {"system": "A15", **DTS_3}, "system", "This building may be: A11, A31."),
        (6, {"system": "A31", **DTS_3}, "system_limits", "This building may be: A11."),
        (3, {"slabs": "ribbed"}, "slabs", "A12, A13, A23, A24, A32, A33. With slabs on beams it may be: A11."),
    ],
)
def test_a_barred_system_says_what_to_choose(storeys, given, clause, advice):
    assert finding(run(building(storeys), **given), clause).remark.endswith(advice)
