"""A second implementation finds no breach in the bars that Kesit proposes, and both catch bars that are too weak."""

import ast
from functools import cache
from pathlib import Path

import pytest
import shapely

from kesit import Project
from kesit.design.building.whole import with_fixed_bars
from kesit.project import edits
from support import recheck as package
from support.plans import MATERIALS, design, earthquake, grid_plan, project_of, section, stacked
from support.recheck import recheck
from support.recheck.buildings import STRONG, coupled_walls, varied_project
from support.recheck.strength import Materials, Surface, area_of, beam_moment


def test_the_recheck_imports_nothing_of_the_engine():
    for path in Path(package.__file__).parent.glob("*.py"):
        if path.stem != "buildings":
            nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
            modules = [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
            modules += [name.name for node in nodes if isinstance(node, ast.Import) for name in node.names]
            assert not [module for module in modules if module.startswith("kesit")]


def test_its_solvers_meet_the_closed_forms():
    materials, As = Materials(30, 420), 3 * area_of(20)
    pull, block = As * 420 / 1.15, 0.85 * 20 * 300
    assert beam_moment(materials, [(550, As)], 300) == pytest.approx(pull * (550 - pull / block / 2))
    # Both faces yield, so the concrete carries N.
    bars = [(x, y, 20) for x in (-100, 0, 100) for y in (-260, 260)]
    Mr = Surface(shapely.box(-150, -300, 150, 300), bars, materials).Mr(9e5, (0, 1))
    assert Mr == pytest.approx([pull * 520 + 9e5 * (300 - 9e5 / block / 2)], rel=0.003)


@pytest.mark.parametrize("seed", [0, 3, 4])
def test_no_member_that_kesit_passes_breaches_a_rule(seed):
    ledger = recheck(varied_project(seed, storeys=3))
    assert ledger.missed_by_kesit() == []
    passed = ledger.passed_by_kesit()
    assert len(passed) > 0.85 * len(ledger.members)
    assert {each.member for each in ledger.entries} >= passed


# The table of given bars, the member, its change, the recheck's rule and the start of Kesit's check
WEAKENED = [
    ("beams", "K1/K7", {"top": "2φ12", "top_i": None, "top_j": None}, "TS 500 beam bending, top", "bending_top"),
    ("beams", "K2/K11", {"bottom": "2φ12", "span": None}, "TS 500 beam bending, bottom", "bending_"),
    ("beams", "K3/K7", {"bottom": "2φ12", "span": None}, "7.4.2.1 least steel", "least_span"),
    ("beams", "K3/K9", {"top": "2φ12", "top_i": "4φ22"}, "7.4.3.1(a) continuous top steel", "continuous_top"),
    ("beams", "K3/K9", {"bottom": "3φ14", "bottom_i": None}, "7.4.2.3 bottom steel", "bottom_share"),
    ("beams", "K1/K10", {"ties": "φ8/35"}, "7.4.4 spacing in the end zone", "end_zone_spacing"),
    ("beams", "K1/K10", {}, "7.4.5 Ve", "shear_"),
    ("beams", "K2/K7", {"top": "4φ32", "bottom": "3φ28"}, "7.4.3.1(b) anchorage", "anchorage"),
    ("beams", "K2/K7", {}, "7.4.2.4 most steel", "most_top"),
    ("joints", "K2/S1/J", {}, "7.5.2.2 joint shear", "joint_shear"),
    ("joints", "K1/S1/J", {"spacing": 250}, "7.5.2.3 tie spacing", "joint_tie_spacing"),
    ("joints", "K1/S1/J", {}, "7.5.2.3 share of the column's ties", "joint_ties"),
    ("columns", "K5/S6", {"along_b": 2, "along_h": 2, "diameter": 12}, "TS 500 N-M-M", "bending"),
    (
        "columns",
        "K5/S6",
        {"legs_along_b": 2, "legs_along_h": 2, "tie_diameter": 8},
        "7.3.2.1 least steel",
        "least_steel",
    ),
    ("columns", "K5/S6", {}, "7.3.4.1(a) gap of legs", "leg_gap"),
    ("columns", "K3/S1", {"tie_spacing": 300, "middle_spacing": 300}, "7.3.4.1(b) confinement", "confinement"),
    ("columns", "K3/S1", {"tie_diameter": 6}, "7.3.7 Ve in the end zone", "V"),
    ("columns", "K1/S6", {"diameter": 26}, "7.3.3.1 lap in the middle third", "lap_length"),
    ("walls", "K1/P1", {"end_bars": (4,), "end_diameter": 12}, "7.6.6.1 wall bending", "bending"),
    ("walls", "K1/P1", {}, "7.6.5.1 least end steel", "end_steel"),
    ("walls", "K1/P1", {"web_diameter": 8, "web_spacing": 250}, "7.6.3.1 vertical steel", "vertical_ratio"),
    ("walls", "K2/P9", {"end_bars": (4,), "end_diameter": 8}, "7.6.7.2 construction joint", "joint_friction"),
    ("walls", "K2/P2", {"horizontal_diameter": 8, "horizontal_spacing": 250}, "7.6.7.1 wall shear", "shear"),
    ("walls", "K1/P2", {"tie_spacing": 300, "tie_diameter": 8}, "7.6.5.2(b) confinement", "confinement"),
    ("walls", "K1/P8", {"end_lengths": (400,), "end_bars": (6,)}, "7.6.2.3 end zone", "end_zone"),
    ("diagonals", "K1/K2", {"count": 4, "diameter": 12}, "7.6.8.2(b) diagonals", "diagonal_steel"),
]


@cache
def weakened():
    project = coupled_walls()
    settings = with_fixed_bars(project.calculations["D"], project.run("D").members).model_dump()
    for table, name, change, _rule, _key in WEAKENED:
        settings[table][name] |= change
    return recheck(edits.put(project, "calculations", "D", type(project.calculations["D"])(**settings)))


@pytest.mark.parametrize(("name", "rule", "key"), [(name, rule, key) for _table, name, _change, rule, key in WEAKENED])
def test_both_catch_weakened_bars(name, rule, key):
    ledger = weakened()
    assert rule in {each.rule for each in ledger.breaches(name)}
    assert any(each["check"].startswith(key) and each["verdict"] == "fails" for each in ledger.members[name]["checks"])


def test_what_weakened_bars_do_to_their_neighbours_is_caught_too():
    assert weakened().missed_by_kesit() == []


def test_both_fail_a_storey_of_weak_columns():
    plan = grid_plan((0, 6, 12), (0, 6), "400x400")
    beams = {f"K1/{name}": {"top": "5φ20", "bottom": "4φ20"} for name in plan["beams"]}
    columns = {f"K{n}/{name}": {"along_b": 3, "along_h": 3, "diameter": 16} for name in plan["columns"] for n in (1, 2)}
    ledger = recheck(project_of(stacked([plan] * 4), E=earthquake("A11"), D=design(beams=beams, columns=columns)))
    assert "K1/S3" in {each.member for each in ledger.breaches() if each.rule == "7.3.6 storey rule"}
    assert ledger.missed_by_kesit() == []


def test_a_buildings_columns_are_clear_from_the_floor_to_the_deepest_soffit():
    plan = grid_plan((0, 6), (0, 5), "400x400")
    plan["beams"]["K1"]["section"] = "300x800"
    project = project_of(stacked([plan]), E=earthquake("A11", **STRONG), D=design())
    result = project.replace(sections={**project.sections, "300x800": section("300x800")}).run("D")
    column = result.design.members["K1/S1"]
    assert column.row.framing.shear_heights == pytest.approx({"x": 2.2, "y": 2.4})
    assert next(check.limit for check in column.checks if check.key == "lap_length") == pytest.approx(2200 / 3)


def test_a_face_that_sags_at_all_gets_the_least_tension_steel():
    def checks(sagging):
        end = {"support": "column", "length": 500, "width": 500, "hogging": 80, "sagging": sagging, "Vd": 90}
        beam = {"type": "beam_design", "concrete": "C30", "steel": "B420C", "bw": 300, "h": 600, "ln": 5}
        beam |= {"end_i": end, "end_j": end, "span_moment": 60}
        result = Project(materials=MATERIALS, calculations={"K": beam}).run("K")
        return {each["check"] for each in result.to_json()["checks"]}

    assert checks(1) - checks(0) >= {"least_bottom_i", "least_bottom_j"}
