"""Faulty plans are named and placed; A2, A3 and the kind of slab are read from them."""

import copy

import pytest

from kesit import InputError
from kesit.model.library import building_problems
from support.plans import analysis, apartment, beam, box, earthquake, grid_plan, project_of, slab, stacked, turned, wall


def changed(**kinds):
    """Two bays by one, with these parts added, replaced or (None) removed."""
    plan = grid_plan((0, 5, 9), (0, 4))
    for kind, parts in kinds.items():
        plan[kind] = {name: part for name, part in (plan[kind] | parts).items() if part}
    return stacked([plan] * 2)


@pytest.mark.parametrize(
    ("building", "severity", "text", "point"),
    [
        (changed(beams={"K9": beam((1, 1), (3, 1))}), "error", "K109 reaches no column or wall", (2, 1)),
        (changed(beams={"K9": beam((2, 0), (2, 3.97))}), "error", "K109 misses K103 by 30 mm", (2, 3.97)),
        (changed(beams={"K9": beam((2, 0), (2, 4.04))}), "error", "K109 ends 40 mm beyond K103", (2, 4.04)),
        (changed(beams={"K2": beam((5, 0), (8.7, 0))}), "error", "K102 misses S105 by 50 mm", (8.7, 0)),
        (changed(beams={"K9": beam((2, 0), (2, 3.5))}), "note", "K109 stops 500 mm short of K103", (2, 3.5)),
        (changed(beams={"K2": beam((5, 0), (8.97, 0))}), "note", "K102 ends 30 mm from the axis of S105", (8.97, 0)),
        (changed(beams={"K2": beam((5, 0), (9, 0.03))}), "note", "K102 is out of line by 30 mm", (7, 0.015)),
        (changed(beams={"K9": beam((1, 0.1), (4, 0.1))}), "error", "K109 and K101 overlap", (2.5, 0)),
        (changed(beams={"K9": beam((1, 0), (1, 0))}), "error", "K109 has no length", (1, 0)),
        (changed(beams={"K2": None}), "doubt", "D102 has 3.49 m of unsupported edge", (7, 0)),
        (changed(slabs={"D9": slab(box(20, 0, 24, 4))}), "error", "D109 rests on no beam or wall", (22, 2)),
        (changed(slabs={"D9": slab(box(0, 0, 5, 2))}), "error", "D109 and D101 overlap", (2.5, 1)),
        (changed(slabs={"D2": slab(box(5, 0, 8.8, 4))}), "error", "The edge of D102 misses K107 by 50 mm", (8.8, 2)),
        (changed(slabs={"D2": slab([(5, 0), (9, 4), (9, 0), (5, 4)])}), "error", "D102: the outline crosses", (5, 0)),
        (changed(columns={"S9": {"at": (0.2, 0), "section": "400x400"}}), "error", "S101 and S109 overlap", (0.125, 0)),
        (changed(walls={"P1": wall((0.3, 0), (3, 0))}), "error", "S101 misses P101 by 50 mm", (0.25, 0)),
        (
            changed(walls={"P1": wall((1, 0), (3, 0)), "P2": wall((2, 0), (4, 0))}),
            "error",
            "P101 and P102 overlap",
            (2.5, 0),
        ),
    ],
)
def test_a_fault_is_named_and_placed(building, severity, text, point):
    project = project_of(building, G=analysis(G=1))
    first = building_problems(project, "B")[0]
    assert (first.severity, first.shown[: len(text)]) == (severity, text)
    assert first.points[0] == pytest.approx(point, abs=0.02)
    if severity == "error":
        with pytest.raises(InputError, match=r"buildings.B.plans.plan 1"):
            project.run("G")
    else:
        assert any(text in warning for warning in project.run("G").warnings)


def test_a_column_that_stands_on_nothing_is_refused():
    lower = grid_plan((0, 5), (0, 4))
    upper = copy.deepcopy(lower)
    upper["columns"]["S9"] = {"at": (2, 2), "section": "400x400"}
    with pytest.raises(InputError, match=r"plan 2.columns.S9: In K2, S209 stands on no column"):
        project_of(stacked([lower, upper]), G=analysis(G=1)).run("G")


@pytest.mark.parametrize(
    ("building", "message"),
    [
        (changed(beams={"K1": beam((0, 0), (5, 0), "none")}), "beams.K1.section: there is no section named"),
        (
            changed(walls={"P1": wall((1, 0), (4, 0)) | {"concrete": "B420C"}}),
            "walls.P1.concrete: “B420C” is not a concrete",
        ),
        (changed(beams={"S1": beam((2, 0), (2, 4))}), "The name S101 is used twice"),
        ({"storeys": [{"name": "1", "height": 3, "plan": "A"}]}, r"storeys\[0\].plan: There is no plan"),
        ({}, "The building has no storeys"),
        (stacked([grid_plan(range(0, 80, 4), range(0, 80, 4))] * 50), "at most 50000 members"),
    ],
)
def test_bad_input_names_its_field(building, message):
    with pytest.raises(InputError, match=message):
        project_of(building, G=analysis(G=1)).run("G")


def test_there_are_at_most_sixty_storeys():
    with pytest.raises(InputError, match="storeys: may have at most 60"):
        project_of(apartment(61))


def statuses(plan, system="A11", turn=0, **settings):
    result = project_of(turned(stacked([plan] * 2), turn), E=earthquake(system, **settings)).run("E")
    return {each.clause.key: each.status for each in result.clauses}, result.to_json()["irregularities"]


def without(bays, *, beams_too):
    """Four bays of 4 m each way, less the slabs of some, and perhaps all that only they have."""
    plan = grid_plan(range(0, 20, 4), range(0, 20, 4))
    plan["slabs"] = {
        name: each for name, each in plan["slabs"].items() if tuple(n // 4 for n in each["outline"][0]) not in bays
    }
    if beams_too:
        outlines = [each["outline"] for each in plan["slabs"].values()]
        plan["beams"] = {
            name: each
            for name, each in plan["beams"].items()
            if any(each["start"] in o and each["end"] in o for o in outlines)
        }
        plan["columns"] = {
            name: each for name, each in plan["columns"].items() if any(each["at"] in o for o in outlines)
        }
    return plan


def test_an_ordinary_building_is_green_without_declarations_on_its_slabs():
    assert project_of(apartment(), E=earthquake()).run("E").ok is True


@pytest.mark.parametrize("turn", [0, 25])
@pytest.mark.parametrize(
    ("plan", "found", "status"),
    [
        (without([(1, 1)], beams_too=False), [], "passes"),
        (without([(x, y) for x in (0, 1, 2) for y in (1, 2)], beams_too=False), ["A2"], "not_checked"),
        (without([(0, 1), (1, 1), (2, 1)], beams_too=False), [], "not_checked"),
        (without([(3, 3)], beams_too=True), ["A3"], "not_checked"),
        (without([(1, 3), (1, 2)], beams_too=True), ["A3"], "not_checked"),
    ],
)
def test_openings_and_projections_are_found(plan, found, status, turn):
    clauses, irregularities = statuses(plan, turn=turn)
    assert [each for each in irregularities if each in ("A2", "A3")] == found
    assert clauses["lateral_plan"] == status
    if status != "passes":
        assert statuses(plan, plan_irregularity="none")[0]["lateral_plan"] == ("not_checked" if found else "declared")


def test_a_projection_of_a_fifth_is_none():
    plan = grid_plan((0, 8, 10), (0, 5, 10))
    plan["slabs"].pop("D4")
    plan["columns"].pop("S9")
    plan["beams"] = {name: each for name, each in plan["beams"].items() if each["end"] != (10, 10)}
    assert statuses(plan)[0]["lateral_plan"] == "passes"


def test_a_balcony_is_no_projection():
    plan = grid_plan((0, 4, 8), (0, 5))
    plan["slabs"]["D9"] = slab(box(0, 5, 4, 7))
    assert statuses(plan)[0]["lateral_plan"] == "passes"


def test_two_blocks_and_a_floor_without_slabs_are_no_diaphragm():
    assert statuses(without([(x, 1) for x in range(4)], beams_too=True))[0]["lateral_diaphragms"] == "not_checked"
    assert statuses(grid_plan((0, 4), (0, 5)) | {"slabs": {}})[0]["lateral_diaphragms"] == "not_checked"


def test_an_unsupported_edge_keeps_the_verdict_from_green_until_it_is_meant():
    plan = grid_plan((0, 5, 9), (0, 4, 8))
    del plan["beams"]["K2"]
    assert statuses(plan)[0]["lateral_plans"] == "not_checked"
    plan["slabs"]["D3"]["free_edges"] = True
    assert statuses(plan)[0]["lateral_plans"] == "passes"


def test_ribbed_and_flat_slabs_are_not_hidden_by_a_declaration():
    ribbed = grid_plan((0, 5, 9), (0, 4))
    ribbed["slabs"]["D1"]["kind"] = "ribbed"
    assert statuses(ribbed, slabs="on_beams")[0]["lateral_slabs"] == "fails"
    flat = grid_plan((0, 4, 8), (0, 4, 8), walls=[((0, 0), (4, 0)), ((8, 4), (8, 8))])
    flat["beams"] = {name: each for name, each in flat["beams"].items() if (4, 4) not in (each["start"], each["end"])}
    assert statuses(flat, "A13", slabs="on_beams")[0]["lateral_slabs"] == "not_checked"
