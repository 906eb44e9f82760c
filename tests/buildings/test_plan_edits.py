"""The edits of the plan editor, without a window."""

import math
import random

import pytest
import shapely

from kesit.buildings.plans import axis_edits, bays, edits, flat, storey_edits
from kesit.buildings.plans.building import Axis, PlanBeam, PlanColumn, PlanWall
from kesit.buildings.plans.drawn import DrawnPlan
from kesit.buildings.plans.edits import Part
from kesit.buildings.plans.further_loads import PartLoad
from kesit.buildings.plans.grid import Grid
from kesit.buildings.plans.printed_names import PrintedNames
from kesit.buildings.plans.snaps import Snaps
from kesit.buildings.plans.typed_sizes import section_for, shape_of
from kesit.core.errors import InputError
from kesit.model.library import building_problems, plan_uprights
from kesit.project.building_edits import with_building
from kesit.sections.bars import Perimeter
from kesit.sections.shapes import Circle, Rectangle
from support.grids import gridded
from support.plans import irregular_building, project_of

PROJECT = gridded(
    Grid(bays_x=(4.0, 5.0), bays_y=(4.0, 3.0), storeys=3),
    E={"type": "earthquake_tbdy2018", "system": "A11", "automatic_system": True, "SS": 1.0, "S1": 0.3, "site": "ZC"},
)
BUILDING = PROJECT.buildings["B1"]
PLAN = BUILDING.plans["Typical"]
SLAB = PLAN.slabs["D1"]


def wall(start, end):
    return PlanWall(start=start, end=end, thickness=250.0, concrete="C30", steel="B420C")


def beam(start, end):
    return PlanBeam(start=start, end=end, section="K 30x60")


def built(plan):
    return storey_edits.with_plan(BUILDING, "Typical", plan)


def problems(building):
    found = building_problems(with_building(PROJECT, "B1", building), "B1")
    return [problem.text for problem in found if problem.severity != "note"]


def furnished():
    """With a core, a secondary beam, an opening, and balconies on two sides."""
    plan = bays.with_core(PLAN, ((4.0, 7.0), (6.0, 5.0)), wall((0, 0), (1, 0)), "bottom", beam((0, 0), (1, 0)))[0]
    plan = bays.divided(edits.with_beam(plan, beam((4.0, 2.0), (9.0, 2.0)))[0], ((4.0, 2.0), (9.0, 2.0)))
    plan = bays.with_opening(plan, flat.rectangle((0.5, 0.5), (1.5, 1.5)))
    for edge in (((0.0, 0.0), (4.0, 0.0)), ((9.0, 4.0), (9.0, 7.0))):
        plan = bays.with_balcony(plan, SLAB, bays.outward(plan, edge, (4.0, 4.0)), 1.5)[0]
    return built(plan)


def test_a_grid_has_its_members_and_infills_on_its_edge():
    assert [len(getattr(PLAN, kind)) for kind in ("columns", "beams", "slabs")] == [9, 12, 4]
    assert sum(each.line_load * math.dist(each.start, each.end) for each in PLAN.beams.values()) == 6 * 2 * (9 + 7)
    assert problems(BUILDING) == problems(furnished()) == []
    assert [axis_edits.letters(number) for number in (0, 25, 26, 701, 702)] == ["A", "Z", "AA", "ZZ", "AAA"]
    with pytest.raises(InputError, match="at most 50000 members"):
        Grid(bays_x=(5.0,) * 17, bays_y=(5.0,) * 17, storeys=60)


@pytest.mark.parametrize(
    ("text", "shape"),
    [
        ("30x60", Rectangle(b=300, h=600)),
        ("300 X 600", Rectangle(b=300, h=600)),
        ("25/175", Rectangle(b=250, h=1750)),
        ("32,5x60", Rectangle(b=325, h=600)),
        ("d40", Circle(diameter=400)),
        ("Ø450", Circle(diameter=450)),
    ],
)
def test_sizes_are_read_in_cm_or_mm(text, shape):
    assert shape_of(text) == shape


@pytest.mark.parametrize("text", ["", "30", "3x6", "30x600", "0.3x0.6", "30x60x90", "-30x60"])
def test_other_texts_are_refused(text):
    with pytest.raises(InputError):
        shape_of(text)


def test_a_size_never_brings_bars_and_a_section_with_bars_is_never_dropped():
    bars = (Perimeter(along_b=3, along_h=3, diameter=16, to_centre=45),)
    sections = {**PROJECT.sections, "S 50x50": PROJECT.sections["S 50x50"].replace(bars=bars)}
    assert section_for(sections, "500x500", "columns", "C30", "B420C")[1] == "S 50x50 (2)"
    assert section_for(sections, "S 50x50", "columns", "C30", "B420C") == (sections, "S 50x50")
    smaller = built(PLAN.replace(columns={name: c.replace(section="40x40") for name, c in PLAN.columns.items()}))
    assert list(with_building(PROJECT, "B1", smaller).sections) == ["K 30x60", "S 40x40"]
    assert "S 50x50" in with_building(PROJECT.replace(sections=sections), "B1", smaller).sections


def test_printed_names():
    names = PrintedNames(storey_edits.with_basement(BUILDING))
    members = ("1/S1", "3/K12:2", "B1/S9", "2/Lift", "roof")
    assert [names(member) for member in members] == ["S101", "K312:2", "SB109", "2/Lift", "roof"]
    assert names.part("3/K12:2") == (3, "K12")
    assert names.in_text("1/3 of 2/S4/J (1/S1, B1/K2:2, 1/R2)") == "1/3 of S204/J (S101, KB102:2, 1/R2)"
    large = Grid(bays_x=(4.0,) * 11, bays_y=(4.0,) * 11, storeys=12).building(column="a", beam="b")
    names = PrintedNames(large)
    assert len({names.of(storey, name) for storey in range(12) for name in large.plans["Typical"].columns}) == 12 * 144


def test_a_wall_replaces_what_it_covers_and_the_system_follows_it():
    plan = edits.with_wall(PLAN, wall((3.0, 0.0), (6.0, 0.0)))[0]
    assert "S2" not in plan.columns
    assert [edits.line_of(plan.beams[name]) for name in ("K1", "K2")] == [((0, 0), (3, 0)), ((6, 0), (9, 0))]
    project = with_building(PROJECT, "B1", built(plan))
    assert (project.calculations["E"].system, project.calculations["E"].system_y) == ("A15", "A11")
    assert with_building(project, "B1", BUILDING) == PROJECT
    chosen = PROJECT.replace(calculations={"E": PROJECT.calculations["E"].replace(automatic_system=False)})
    assert with_building(chosen, "B1", built(plan)).calculations == chosen.calculations

    hinged = edits.with_parts(PLAN, {Part("beams", "K2"): PLAN.beams["K2"].replace(hinged="both")})
    plan = edits.with_wall(hinged, wall((5.0, 0.0), (7.0, 0.0)))[0]
    assert [(plan.beams[name].hinged, plan.beams[name].line_load) for name in ("K2", "K13")] == [
        ("start", 6),
        ("end", 6),
    ]
    with pytest.raises(InputError, match="a wall stands along"):
        edits.with_beam(plan, beam((5.5, 0.0), (6.5, 0.0)))


def test_a_beam_that_is_cut_keeps_its_loads_where_they_were():
    ramp = PartLoad(case="G", value=0.0, last=8.0, start=0.2)  # From X = 5 to 9, rising by 2 kN/m in each metre
    plan = edits.with_parts(PLAN, {Part("beams", "K2"): PLAN.beams["K2"].replace(loads=(ramp,))})
    plan = edits.with_wall(plan, wall((6.0, 0.0), (7.0, 0.0)))[0]
    found = [(load.value, load.last, load.start, load.end) for name in ("K2", "K13") for load in plan.beams[name].loads]
    assert found == [pytest.approx((0, 2, 0.5, 1)), pytest.approx((4, 8, 0, 1))]


def test_an_outer_axis_takes_its_balcony_and_an_opening_keeps_its_size():
    plan = axis_edits.with_axis_moved(furnished(), "1", -1.0).plans["Typical"]
    assert set(plan.slabs["D6"].outline) == set(flat.rectangle((0, -1), (4, -2.5)))
    assert set(plan.slabs["D1"].openings[0]) == set(flat.rectangle((0.5, -0.5), (1.5, 0.5)))


def test_a_wider_bay_shifts_all_that_lies_beyond_it():
    building = axis_edits.with_spacing(furnished(), "B", 5.0)
    plan = building.plans["Typical"]
    assert [building.axes[name].start[0] for name in "ABC"] == [0, 5, 10]
    assert building.axes["1"].end == (10, 0)
    assert {end[0] for each in plan.walls.values() for end in edits.line_of(each)} == {5, 7}
    assert set(plan.slabs["D7"].outline) == set(flat.rectangle((10, 4), (11.5, 7)))


def test_a_skew_axis_keeps_its_crossings_and_its_secondary_beam():
    building = axis_edits.with_axis_at(furnished(), "C", Axis(start=(9.0, 0.0), end=(10.4, 7.0)))
    plan = building.plans["Typical"]
    assert plan.beams["K14"].end == (9.4, 2)
    assert set(plan.slabs["D7"].outline) == {(9.8, 4), (10.4, 7), (11.3, 4), (11.9, 7)}
    assert axis_edits.with_axis_moved(building, "2", 0.5).plans["Typical"].columns["S6"].at == (9.9, 4.5)


@pytest.mark.parametrize("seed", range(12))
def test_a_sound_plan_stays_sound_whichever_axes_move(seed):
    rng, building = random.Random(seed), furnished()
    for _step in range(4):
        name, distance = rng.choice(list(building.axes)), rng.uniform(-0.25, 0.25)
        axis = building.axes[name]
        if (how := rng.randrange(3)) == 0:
            building = axis_edits.with_axis_moved(building, name, distance)
        elif how == 1 and name not in ("A", "1"):
            family = list(axis_edits.family_of(building.axes, name).items())
            if (place := [key for key, _at in family].index(name)) > 0:
                building = axis_edits.with_spacing(building, name, family[place][1] - family[place - 1][1] + distance)
        else:
            end = flat.shifted(axis.end, axis_edits.across(axis), distance)
            building = axis_edits.with_axis_at(building, name, Axis(start=axis.start, end=end))
    assert problems(building) == []
    lines = [axis_edits.line_of(axis) for axis in building.axes.values()]
    for column in building.plans["Typical"].columns.values():
        assert sum(abs(flat.aside(line, column.at)) < 1e-4 for line in lines) == 2


def test_a_table_of_axes_may_move_them_past_each_other_s_old_places():
    axes = {name: Axis(start=(x, 0.0), end=(x, 7.0)) for name, x in zip("ABC", (6.0, 10.0, 16.0), strict=True)}
    plan = axis_edits.with_axes(BUILDING, {**BUILDING.axes, **axes}).plans["Typical"]
    assert {column.at[0] for column in plan.columns.values()} == {6, 10, 16}
    with pytest.raises(InputError, match="in the way"):
        axis_edits.with_axes(BUILDING, {**BUILDING.axes, "A": axes["A"]})


def test_a_bay_is_found_between_skew_beams():
    plan = axis_edits.with_axis_at(furnished(), "C", Axis(start=(9.0, 0.0), end=(10.0, 7.0))).plans["Typical"]
    plan, (new,) = bays.with_slab_in_bay(plan.replace(slabs={}), SLAB, (6.0, 1.0))
    assert shapely.Polygon(plan.slabs[new.name].outline).area == pytest.approx(2 * (5 + 1 / 7), abs=1e-4)
    with pytest.raises(InputError, match="no beams or walls enclose"):
        bays.with_slab_in_bay(plan, SLAB, (-1.0, 1.0))


def test_a_mirrored_column_has_the_mirrored_outline():
    column = PlanColumn(at=(1.0, 2.0), section="K 30x60", angle=20.0, offset=(100.0, -50.0))
    mirror = (0.0, 0.0), (3.0, 1.0)
    plan = edits.mirrored(PLAN.replace(columns={"S1": column}), [Part("columns", "S1")], mirror)[0]
    own, image = DrawnPlan(plan, PROJECT.sections).outlines[:2]
    expected = shapely.Polygon([flat.mirrored(tuple(corner), mirror) for corner in own])
    assert expected.symmetric_difference(shapely.Polygon(image)).area < 1e-5


@pytest.mark.parametrize("seed", range(3))
def test_columns_and_walls_are_drawn_where_they_are_calculated(seed):
    project = project_of(irregular_building(seed))
    drawn = DrawnPlan(storey_edits.plan_of(project.buildings["B"], 0), project.sections)
    standing = [drawn.surface(n) for n, part in enumerate(drawn.parts) if part.kind in ("columns", "walls")]
    calculated = shapely.union_all([upright.footprint for upright in plan_uprights(project, "B", 0)])
    assert shapely.union_all(standing).symmetric_difference(calculated).area < 1e-3


def test_snaps_and_typed_points():
    snaps = Snaps(BUILDING.axes, PLAN)
    assert snaps.snap((4.1, 3.9), 0.2) == ((4, 4), "point")
    assert snaps.snap((2.1, 0.1), 0.2) == ((2, 0), "middle")
    assert snaps.snap((1.23, 0.1), 0.2) == ((1.25, 0), "line")
    assert snaps.snap((1.12, 3.9), 0.2, last=(1.03, 0.0)) == ((1.03, 4), "point")
    assert snaps.snap((1.12, 1.33), 0.2) == ((1.1, 1.35), "free")
    typed = {"b2": (4, 4), "3-C": (9, 7), "1,5; 2": (1.5, 2), "@1 -2": (2, -1), "2<90": (1, 3), "12": (13, 1)}
    assert {text: snaps.typed(text, (1.0, 1.0), (5.0, 1.0)) for text in typed} == typed
    for text in ("2", "1 2 3", "AB", "@", "2<", "1e9 0"):
        with pytest.raises(InputError):
            snaps.typed(text, None, None)


def test_storeys_get_their_own_plan_and_no_drawing_is_lost():
    building = storey_edits.with_own_plan(BUILDING, [0, 2], source=0)
    assert [storey.plan for storey in building.storeys] == ["Plan 1, 3", "Typical", "Plan 1, 3"]
    assert storey_edits.with_storeys(building, BUILDING.storeys) == BUILDING
    edited = storey_edits.with_plan(building, "Plan 1, 3", edits.without(PLAN, [Part("slabs", "D1")]))
    assert "Plan 1, 3" in storey_edits.with_storeys(edited, BUILDING.storeys).plans
    assert [storey.name for storey in storey_edits.without_storeys(BUILDING, [0]).storeys] == ["1", "2"]
    tall = Grid(storeys=60).building(column="a", beam="b")
    with pytest.raises(InputError, match="at most 60 storeys"):
        storey_edits.with_storey_above(tall, 0)
