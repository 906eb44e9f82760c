"""What follows an edit of a building: flush faces, given bars, and a new basement."""

import pytest

from kesit.buildings.plans import bays, edits, faces, storey_edits
from kesit.buildings.plans.building import PlanWall
from kesit.buildings.plans.edits import Part
from kesit.buildings.plans.grid import Grid
from kesit.core.errors import InputError
from kesit.design.building.changes import Resize, Scheme, Target
from kesit.design.building.sizing import no_longer_flush
from kesit.model.library import building_problems, framed_building
from kesit.project.building_edits import with_building
from kesit.sections.shapes import Rectangle
from support.grids import gridded

PROJECT = gridded(
    Grid(bays_x=(4.0, 5.0), bays_y=(4.0, 3.0), storeys=3, ground_height=4.0, column="40x60", beam="25x50"),
    D={
        "type": "building_design",
        "beams": {"1/K1": {"top": "2f14"}, "2/K1": {"top": "2f16"}, "3/K1:2": {"top": "2f20"}},
        "sheets": ["2/S1/J"],
    },
)
BUILDING = PROJECT.buildings["B1"]
PLAN = BUILDING.plans["Typical"]
S1, S2, K1 = Part("columns", "S1"), Part("columns", "S2"), Part("beams", "K1")
LEFT, DOWN = (-1.0, 0.0), (0.0, -1.0)


def with_plan(plan, project=PROJECT):
    return with_building(project, "B1", storey_edits.with_plan(project.buildings["B1"], "Typical", plan))


def plan_in(project):
    return project.buildings["B1"].plans["Typical"]


def test_a_flush_column_keeps_its_face_when_it_is_resized_or_turned():
    plan = faces.flushed(faces.flushed(PLAN, [S1, S2], DOWN, PROJECT.sections), [S1], LEFT, PROJECT.sections)
    assert plan.columns["S1"].offset == ((600 - 250) / 2, (400 - 250) / 2)
    project = with_plan(plan)
    assert plan_in(with_plan(edits.turned(plan, [S2]), project)).columns["S2"].offset == (0, (600 - 250) / 2)
    smaller = plan.replace(columns={name: each.replace(section="35x50") for name, each in plan.columns.items()})
    columns = plan_in(with_plan(smaller, project)).columns
    assert [columns[name].offset for name in ("S1", "S2", "S3")] == [(125, 50), (0, 50), (0, 0)]
    with pytest.raises(InputError, match="select columns"):
        faces.flushed(PLAN, [K1], DOWN, PROJECT.sections)


def test_a_cure_tells_which_columns_it_takes_off_their_face():
    project = with_plan(faces.flushed(PLAN, [S1, S2], DOWN, PROJECT.sections))
    start = Scheme(project, project.calculations["D"])
    end = Resize(Target("columns", ("S1",), "Typical"), Rectangle(b=400, h=700)).applied(start)
    end = Resize(Target("columns", ("S2",), "Typical"), Rectangle(b=500, h=600)).applied(end)
    assert no_longer_flush(start, end) == ["S102 (1–3)"]


def given(project):
    design = project.calculations["D"]
    return {name: bars.top[-2:] for name, bars in design.beams.items()}, list(design.sheets)


def test_given_bars_follow_their_storeys():
    named = [storey.replace(name=name) for storey, name in zip(BUILDING.storeys, "Z12", strict=True)]
    project = with_building(PROJECT, "B1", storey_edits.with_storeys(BUILDING, named))
    assert given(project) == ({"Z/K1": "14", "1/K1": "16", "2/K1:2": "20"}, ["1/S1/J"])
    project = with_building(PROJECT, "B1", storey_edits.without_storeys(BUILDING, [1]), {0: 0, 2: 1})
    assert given(project) == ({"1/K1": "14", "2/K1:2": "20"}, [])
    assert given(with_building(PROJECT, "B1", storey_edits.with_basement(BUILDING))) == given(PROJECT)
    assert given(with_building(PROJECT, "B1", storey_edits.with_own_plan(BUILDING, [2], 2))) == given(PROJECT)


def test_given_bars_follow_their_parts():
    assert list(given(with_plan(edits.renamed(PLAN, K1, "K50")))[0]) == ["1/K50", "2/K50", "3/K50:2"]
    assert given(with_plan(edits.renamed(PLAN, S1, "S50")))[1] == ["2/S50/J"]
    assert given(with_plan(edits.moved(PLAN, [K1], (0.0, 0.1)))) == given(PROJECT)
    assert given(with_plan(edits.without(PLAN, [K1])))[0] == {}


def test_a_basement_has_no_balcony_and_may_have_outer_walls():
    wall = PlanWall(start=(0, 4), end=(0, 7), thickness=250, concrete="C30", steel="B420C")
    plan = bays.with_balcony(edits.with_wall(PLAN, wall)[0], PLAN.slabs["D1"], ((4.0, 0.0), (0.0, 0.0)), 1.5)[0]
    assert min(y for _x, y in plan.slabs["D5"].outline) == -1.5
    building = storey_edits.with_basement(with_plan(plan).buildings["B1"], wall.replace(thickness=300))
    basement, project = storey_edits.plan_of(building, 0), with_building(PROJECT, "B1", building)
    assert (building.storeys[0].height, list(basement.slabs)) == (3, list(PLAN.slabs))
    assert sorted(each.thickness for each in basement.walls.values()) == [250, *[300] * 7]
    assert [each.text for each in building_problems(project, "B1") if each.severity != "note"] == []
    assert framed_building(project, "B1").frame.base == 3
