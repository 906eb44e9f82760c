"""Key plans and framing plans, against the places and sizes that were typed."""

import math
import re

import pytest
import shapely

import kesit
from kesit.calculations.building_plans import framing_plans
from kesit.drawings.key_plans import key_plan, key_plans
from kesit.sheets.drawing import Dimension, Stroke
from support import drawn, irregular, plans


def shapes(drawing, *layers):
    return [shapely.Polygon(m.points) for m in drawing.marks if isinstance(m, Stroke) and m.layer.name in layers]


def one_bay(**more):
    plan = plans.grid_plan((0, 5), (0, 4), "400x600")
    axes = {"A": ((0, 0), (0, 4)), "B": ((5, 0), (5, 4)), "1": ((0, 0), (5, 0)), "2": ((0, 4), (5, 4))}
    axes = {name: {"start": start, "end": end} for name, (start, end) in axes.items()}
    return plan, plans.stacked([plan] * 2, axes=axes, **more)


@pytest.mark.parametrize(("seed", "angle", "language"), [(1, 0, "tr"), (2, 25, "en"), (3, 130, "tr")])
def test_every_member_is_named_once_and_no_name_covers_anything(seed, angle, language):
    kesit.set_language(language)
    building = plans.turned(plans.irregular_building(seed, 2), angle)
    project, plan = plans.project_of(building), building["plans"]["plan 1"]
    wanted = [f"{name[0]}1{name[1:]:0>2}" for name in (*plan["columns"], *plan["beams"], "P1", "P4", "P5", "P6")]
    key = key_plans(project, "B")[0]
    assert key.paper_size[0] <= 180
    assert key.paper_size[1] <= 115
    for drawing in (key, framing_plans(project, "B")[0]):
        names = [each for each in drawn.labels(drawing) if re.match(r"[SKP]1\d\d", each.text)]
        assert sorted(each.text.split()[0] for each in names) == sorted(wanted)
        assert drawn.overlapping_texts(drawing) == []
        members = shapely.union_all(shapes(drawing, "KOLON", "PERDE", "KIRIS"))
        assert not any(members.intersects(shapely.Polygon(each.corners(drawing.scale))) for each in names)


@pytest.mark.parametrize(("seed", "angle"), [(4, 0), (5, 37)])
def test_the_file_has_each_column_at_its_place_size_and_angle(seed, angle):
    building = plans.turned(plans.irregular_building(seed, 2), angle)
    found = drawn.outlines(drawn.read_back(framing_plans(plans.project_of(building), "B")[0]), "KOLON")
    wanted = []
    for column in building["plans"]["plan 1"]["columns"].values():
        b, h = map(int, column["section"].split("x"))
        box = shapely.affinity.rotate(shapely.box(-h / 2, -b / 2, h / 2, b / 2), column["angle"])
        wanted.append(
            shapely.affinity.translate(
                box, *(1e3 * at + by for at, by in zip(column["at"], column["offset"], strict=True))
            )
        )
    one, other = shapely.union_all(found), shapely.union_all(wanted)
    shift = one.centroid.x - other.centroid.x, one.centroid.y - other.centroid.y
    assert len(found) == len(wanted)
    assert [math.remainder(each, 1000) for each in shift] == pytest.approx([0, 0], abs=0.01)
    assert one.hausdorff_distance(shapely.affinity.translate(other, *shift)) < 0.01


def test_beams_end_at_the_faces_that_carry_them_and_the_chains_give_the_clear_sizes():
    plan, building = one_bay()
    plan["beams"]["K9"] = plans.beam((2, 0), (2, 4), "250x500")
    drawing = framing_plans(plans.project_of(building), "B")[0]
    spans = [(5000 - 600) * 300] * 2 + [(4000 - 400) * 300] * 2 + [(4000 - 300) * 250]
    assert sorted(each.area for each in shapes(drawing, "KIRIS")) == pytest.approx(sorted(spans))
    sizes = {mark.label.text for mark in drawing.marks if isinstance(mark, Dimension)}
    assert sizes == {"500", "400", "30", "25", "172.5", "272.5", "370"}
    assert {"K109 25/50", "A", "B", "1", "2"} <= set(drawn.texts(drawing))


def test_a_beam_drawn_in_two_pieces_has_no_gap():
    areas = [
        sum(each.area for each in shapes(key_plans(plans.project_of(building), "B")[0], "KIRIS"))
        for building in (one_bay()[1], plans.split_beams(one_bay()[1]))
    ]
    assert areas == pytest.approx([2 * 300 * (4400 + 3600)] * 2)


def test_slabs_have_their_loads_and_the_roof_its_own():
    plan, building = one_bay(roof={"dead": 1.1, "live": 1.5})
    plan["slabs"]["D1"]["openings"] = [plans.box(1, 1, 2.5, 2)]
    plan["slabs"]["D2"] = plans.slab(plans.box(0, 4, 5, 5.4), live=5.0, free_edges=True)
    floor, roof = framing_plans(plans.project_of(building), "B")
    wanted = {"D101  h=15", "g=1.80  q=2.00", "g=1.80  q=5.00", "Cantilever", "Opening", "100/150", "125"}
    assert wanted <= set(drawn.texts(floor))
    assert drawn.texts(roof).count("g=1.10  q=1.50") == 2
    assert "+6.00" in roof.title
    assert "no design" in floor.stamp


def test_a_column_that_starts_on_a_beam_is_shown_on_the_floor_under_it():
    lower = one_bay()[0]
    upper = lower | {"columns": lower["columns"] | {"S9": {"at": (2, 0), "section": "400x400"}}}
    drawing = framing_plans(plans.project_of(plans.stacked([lower, upper])), "B")[0]
    assert [each.bounds for each in shapes(drawing, "GORUNMEYEN")] == [pytest.approx((1800, -200, 2200, 200))]
    assert "S209 starts here" in drawn.texts(drawing)


def test_a_key_plan_takes_colours_and_notes_by_member():
    project = plans.project_of(one_bay()[1])
    drawing = key_plan(project, "B", 1, colours={"K2/S4": "#FF0000", "K1/S1": "#00FF00"}, notes={"K2/S4": "0.93"})
    coloured = [m for m in drawing.marks if isinstance(m, Stroke) and m.fill in ("#FF0000", "#00FF00")]
    assert [shapely.Polygon(each.points).centroid.coords[0] for each in coloured] == [pytest.approx((5000, 4000))]
    assert {"S204", "0.93"} <= set(drawn.texts(drawing))


def test_names_that_find_no_room_are_said_to_be_left_out():
    project = plans.project_of(plans.stacked([plans.grid_plan(range(0, 9, 2), (0, 2, 4, 200))]))
    text = " ".join(drawn.texts(key_plan(project, "B", 0)))
    assert "No room for these names" in text


@pytest.mark.parametrize("plane", [True, False])
def test_a_bare_frame_has_key_plans(plane):
    drawings = key_plans(irregular.project(irregular.irregular(2, plane)), "F")
    assert drawings[0].title.startswith("Elevation" if plane else "Key plan")
    for drawing in drawings:
        assert shapes(drawing, "KOLON")
        assert drawn.overlapping_texts(drawing) == []
