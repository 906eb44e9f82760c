"""Plans from drawings. Expected places and sizes are those that the tests draw."""

import math
import random
from itertools import product

import pytest
import shapely

from kesit.buildings.plans.snaps import Snaps
from kesit.buildings.plans.underlay import shown_lines
from kesit.exchange.dxf import placing
from kesit.exchange.dxf.drawing import Drawing
from kesit.exchange.dxf.layers import named_role
from kesit.exchange.dxf.placing import Target
from kesit.exchange.dxf.reader import read_drawing
from kesit.exchange.dxf.units import is_section, plan_units
from kesit.exchange.models.adoption import with_acceptance
from kesit.model.library import building_problems, frame_inputs, framed_building, plan_uprights
from kesit.project.edits import put
from kesit.project.file import project_bytes, project_from_bytes
from kesit.sections.shapes import Circle, Rectangle
from support.drawings import Sheet, corners, formwork_plan, placed
from support.plans import earthquake


def counts(found):
    return [len(parts) for _kind, parts in found.plan]


def problems(found):
    return [each.text for each in building_problems(found.project, "B")]


def left_out(found):
    return {note.text.split()[0]: note.number for note in found.notes if note.treatment == "left_out"}


def lines(parts):
    return sorted(tuple(round(value, 3) for end in sorted((p.start, p.end)) for value in end) for p in parts.values())


def slab_area(found):
    return sum(shapely.Polygon(slab.outline, slab.openings).area for slab in found.plan.slabs.values())


@pytest.mark.parametrize(
    ("layer", "role"),
    [
        *[(name, "columns") for name in ("KOLON", "S-COLS", "kolonlar", "DS Column", "Sütun")],
        *[(name, "beams") for name in ("KİRİŞ", "kiriş_1", "KÝRÝÞ", "S-BEAM", "PERDE BAĞ KİRİŞİ")],
        *[(name, "walls") for name in ("PERDE", "S-WALL", "Shear walls")],
        *[(name, "axes") for name in ("AKS", "S-GRID", "KOLON AKSLARI", "Centerline")],
        *[(name, "underlay") for name in ("DUVAR", "A-WALL", "KOLON YAZI", "KİRİŞ DONATI", "COLOR", "0", "AKS ÖLÇÜ")],
        ("Döşeme boşluğu", "openings"),
    ],
)
def test_layers_are_guessed_in_both_languages(layer, role):
    assert named_role(Drawing("", None, []), layer) == role


def test_a_formwork_plan_becomes_a_sound_building(tmp_path):
    found = placed(formwork_plan().saved(tmp_path), storeys=2)
    plan, building = found.plan, found.project.buildings["B"]
    assert (counts(found), problems(found), left_out(found)) == ([9, 0, 12, 4], [], {})
    assert {column.at for column in plan.columns.values()} == set(product((0, 5, 9), (0, 4, 8.5)))
    assert {(column.section, column.angle) for column in plan.columns.values()} == {("S 40x60", 0)}
    assert {(beam.start, beam.end): beam.section for beam in plan.beams.values() if beam.section != "K 30x60"} == {
        ((0, 0), (5, 0)): "K 30x70"
    }
    assert sum(math.dist(beam.start, beam.end) for beam in plan.beams.values()) == pytest.approx(3 * 9 + 3 * 8.5)
    assert slab_area(found) == pytest.approx(9 * 8.5)
    assert list(building.axes) == ["A", "B", "Ç", "1", "2", "3"]
    assert len(framed_building(found.project, "B").frame.members) == 2 * 21


@pytest.mark.parametrize("seed", range(6))
def test_slips_turns_and_map_coordinates_change_nothing(tmp_path, seed):
    chance, flush = random.Random(seed), seed % 2
    sheet = formwork_plan(slip=lambda: chance.uniform(-0.3, 0.3), flush=flush)
    found = placed(sheet.moved(chance.uniform(5, 85) * (seed > 1), 5.2e7, 4.5e8).saved(tmp_path))
    assert (counts(found), problems(found), left_out(found)) == ([9, 0, 12, 4], [], {})
    assert slab_area(found) == pytest.approx(9.3 * 8.6 if flush else 9 * 8.5, rel=0.005)
    assert min(column.at[0] for column in found.plan.columns.values()) == pytest.approx(0, abs=1e-5)
    assert found.origin[1] == pytest.approx(4.5e6, abs=0.01)


def test_centre_lines_that_stop_at_a_face_or_miss_by_a_little_are_joined(tmp_path):
    sheet = Sheet()
    for x, y in corners(300, 200, 600, 400):
        sheet.box("COLUMNS", x, y, 40, 40)
    sheet.line("BEAMS", (20, 0), (579.5, 0))
    sheet.line("BEAMS", (0, 400), (250, 400))
    sheet.line("BEAMS", (250.8, 400), (603, 400))
    sheet.line("BEAMS", (0, 20.4), (0, 380))
    sheet.line("BEAMS", (600, 0), (600, 400), (600, 0))
    sheet.line("BEAMS", (300, 15), (300, 401))
    found = placed(sheet.saved(tmp_path))
    assert lines(found.plan.beams) == [(0, 0, 0, 4), (0, 0, 6, 0), (0, 4, 6, 4), (3, 0, 3, 4), (6, 0, 6, 4)]
    assert (problems(found), len(found.plan.slabs)) == ([], 2)


def test_faces_that_a_secondary_beam_interrupts_make_one_beam(tmp_path):
    sheet = Sheet()
    for x, y in corners(300, 200, 600, 400):
        sheet.box("KOLON", x, y, 30, 30)
    sheet.outline("KIRIS", corners(300, 200, 630, 430))
    sheet.outline("KIRIS", [(15, 15), (290, 15), (290, 385), (15, 385)])
    sheet.outline("KIRIS", [(310, 15), (585, 15), (585, 385), (310, 385)])
    sheet.line("BOSLUK", (310, 15), (585, 385))
    sheet.line("BOSLUK", (310, 385), (585, 15))
    sheet.box("BOSLUK", 100, 100, 100, 50)
    sheet.line("KIRIS", (900, 0), (900, 300))
    found = placed(sheet.saved(tmp_path))
    assert lines(found.plan.beams) == [(0, 0, 0, 4), (0, 0, 6, 0), (0, 4, 6, 4), (3, 0, 3, 4), (6, 0, 6, 4)]
    assert sorted(beam.section for beam in found.plan.beams.values()) == ["K 20x60", *["K 30x60"] * 4]
    assert (problems(found), left_out(found), found.unused) == ([], {"Faces": 1}, [(9, 1.5)])
    assert slab_area(found) == pytest.approx(3 * 4 - 0.5)


@pytest.mark.parametrize("is_round", [False, True])
def test_skew_beams_whose_faces_are_trimmed_at_the_columns_reach_their_centres(tmp_path, is_round):
    sheet, ring = Sheet(), [(0, 0), (500, 0), (750, 450), (0, 450)]
    columns = [shapely.Point(at).buffer(25) if is_round else shapely.Polygon(corners(*at, 40, 40)) for at in ring]
    for x, y in ring:
        sheet.circle("KOLON", x, y, 50) if is_round else sheet.box("KOLON", x, y, 40, 40)
    faces = shapely.LinearRing(ring).buffer(15, join_style="bevel").boundary.difference(shapely.union_all(columns))
    for face in faces.geoms:
        sheet.line("KIRIS", *face.coords)
    found = placed(sheet.saved(tmp_path))
    assert lines(found.plan.beams) == [(0, 0, 0, 4.5), (0, 0, 5, 0), (0, 4.5, 7.5, 4.5), (5, 0, 7.5, 4.5)]
    assert (problems(found), slab_area(found)) == ([], pytest.approx(6.25 * 4.5, rel=1e-4))


def test_a_core_by_its_outline_has_legs_that_meet_and_a_beam_at_its_mouth(tmp_path):
    sheet = Sheet()
    sheet.outline("PERDE", [(-15, -15), (315, -15), (315, 250), (285, 250), (285, 15), (15, 15), (15, 250), (-15, 250)])
    sheet.box("KOLON", 800, 125, 25, 280)
    for y in (-15, 15):
        sheet.line("KIRIS", (315, y), (787.5, y))
    for y in (220, 250):
        sheet.line("KIRIS", (15, y), (285, y))
    found = placed(sheet.saved(tmp_path))
    assert lines(found.plan.walls) == [(0, 0, 0, 2.5), (0, 0, 3, 0), (3, 0, 3, 2.5), (8, -0.15, 8, 2.65)]
    assert sorted(wall.thickness for wall in found.plan.walls.values()) == [250, 300, 300, 300]
    assert lines(found.plan.beams) == [(0, 2.35, 3, 2.35), (3, 0, 8, 0)]
    assert (problems(found), left_out(found)) == ([], {})


def test_a_closed_core_among_the_columns_is_no_solid_column(tmp_path):
    sheet = Sheet()
    for side in (225, 175):
        sheet.box("KOLON", 100, 100, side, side)
    found = placed(sheet.saved(tmp_path), slabs=False)
    assert lines(found.plan.walls) == [(0, 0, 0, 2), (0, 0, 2, 0), (0, 2, 2, 2), (2, 0, 2, 2)]
    assert (counts(found), problems(found), left_out(found)) == ([0, 4, 0, 0], [], {})


def test_columns_of_every_make(tmp_path):
    sheet = Sheet()
    block = sheet.document.blocks.new("C", base_point=(5, 5))
    block.add_lwpolyline(corners(5, 5, 1, 1), close=True)
    for at, more in (((0, 0), {"xscale": 60, "rotation": 30}), ((300, 0), {"xscale": -60})):
        sheet.space.add_blockref("C", at, dxfattribs={"layer": "KOLON", "yscale": 30, **more})
    sheet.circle("KOLON", 600, 0, 45)
    a, b, c, d = corners(900, 0, 30, 50)
    for ends in ((a, (b[0] - 0.4, b[1])), (b, c), ((c[0] + 0.5, c[1]), d), (d, a), (a, c), (b, d)):
        sheet.line("KOLON", *ends)
    sheet.space.add_hatch(dxfattribs={"layer": "KOLON"}).paths.add_polyline_path([a, b, c, d])
    sheet.space.add_point((1200, 0), dxfattribs={"layer": "KOLON"})
    ell = [(1500, 0), (1580, 0), (1580, 30), (1530, 30), (1530, 60), (1500, 60)]
    sheet.outline("KOLON", ell)
    sheet.line("KOLON", (0, 300), (100, 300))
    sheet.box("KOLON", 300, 300, 5, 5)
    found = placed(sheet.saved(tmp_path), column="35x35")
    columns = sorted(found.plan.columns.values(), key=lambda each: each.at)
    assert [(found.project.sections[each.section].shape, each.angle) for each in columns[:5]] == [
        (Rectangle(b=300, h=600), 30),
        (Rectangle(b=300, h=600), 0),
        (Circle(diameter=450), 0),
        (Rectangle(b=300, h=500), 90),
        (Rectangle(b=350, h=350), 0),
    ]
    assert [each.at for each in columns[:5]] == [pytest.approx((3 * n, 0), abs=0.003) for n in range(5)]
    last = max(plan_uprights(found.project, "B", 0), key=lambda each: each.centre).footprint
    assert last.hausdorff_distance(shapely.Polygon([(x / 100, y / 100) for x, y in ell])) < 1e-4
    assert left_out(found) == {"Lines": 1, "Outlines": 1}


@pytest.mark.parametrize("radii", [(400,), (385, 415)])
def test_a_curved_beam_is_a_chain_of_chords(tmp_path, radii):
    sheet = Sheet()
    for x, y in ((0, 0), (400, 0), (0, 400)):
        sheet.box("KOLON", x, y, 40, 40)
    for radius in radii:
        sheet.space.add_arc((0, 0), radius, 0, 90, dxfattribs={"layer": "KIRIS"})
        sheet.line("KIRIS", (400, radius - 400), (0, radius - 400))
        sheet.line("KIRIS", (radius - 400, 400), (radius - 400, 0))
    found = placed(sheet.saved(tmp_path))
    assert (problems(found), left_out(found)) == ([], {})
    assert slab_area(found) == pytest.approx(math.pi * 4**2 / 4, rel=0.01)


def test_units_are_doubted_where_they_give_absurd_sizes(tmp_path):
    judged = {unit: plan_units(read_drawing(formwork_plan(unit).saved(tmp_path))) for unit in ("cm", "mm", "m", None)}
    assert {unit: (each.likely, bool(each.doubt)) for unit, each in judged.items()} == {
        "cm": ("cm", False),
        **dict.fromkeys(("mm", "m", None), ("cm", True)),
    }
    assert not is_section(read_drawing(tmp_path / "drawing.dxf"))


def test_one_of_two_plans_goes_into_one_storey_and_lies_over_the_others(tmp_path):
    first = placed(formwork_plan().saved(tmp_path), storeys=3)
    sheet = formwork_plan().moved(0, 3000, 0)
    sheet.box("KOLON", 0, 0, 90, 90)
    found = placed(
        sheet.saved(tmp_path),
        project=first.project,
        target=Target("B", (2,)),
        window=(2000, -200, 5000, 1200),
        beam="30x50",
    )
    before, building = first.project.buildings["B"], found.project.buildings["B"]
    assert [building.plans[storey.plan] for storey in building.storeys] == [first.plan, first.plan, found.plan]
    assert (found.plan.columns, building.axes, problems(found)) == (first.plan.columns, before.axes, [])
    assert found.plan.beams != first.plan.beams
    assert left_out(found) == {"Members": 25}


def test_the_underlay_is_saved_bounded_snapped_to_and_changes_no_result(tmp_path, monkeypatch):
    sheet = Sheet()
    sheet.line("DUVAR", (12.3, 45.6), (512.3, 45.6), (512.3, 345.6), (512.3, 346.6))
    monkeypatch.setattr(placing, "MAX_LINES", 2)
    found = placed(sheet.saved(tmp_path))
    building = project_from_bytes(project_bytes(found.project)).buildings["B"]
    assert building.underlay.lines == ((0.123, 0.456, 5.123, 0.456), (5.123, 0.456, 5.123, 3.456))
    assert (counts(found), left_out(found)) == ([0, 0, 0, 0], {"The": 1})
    snaps = Snaps({}, found.plan, shown_lines(building.underlay))
    assert snaps.snap((5.1, 0.5), 0.1) == ((5.123, 0.456), "point")
    assert snaps.snap((2.6, 0.5), 0.1) == (pytest.approx((2.623, 0.456)), "middle")
    assert snaps.snap((1.01, 0.5), 0.1) == ((1.0, 0.456), "line")
    assert not len(shown_lines(building.underlay.replace(hidden=True)))
    bare = found.project.replace(buildings={"B": building.replace(underlay=None)})
    assert frame_inputs(bare, "B") == frame_inputs(found.project, "B")


def test_what_a_drawing_does_not_tell_keeps_a_verdict_amber_until_it_is_accepted(tmp_path):
    path = formwork_plan().saved(tmp_path)
    project = put(placed(path, storeys=2).project, "calculations", "E", {**earthquake("A11"), "frame": "B"})
    project = project_from_bytes(project_bytes(project))
    assumed = " ".join(entry.text for entry in project.buildings["B"].origin.differences)
    assert all(word in assumed for word in ("depth", "thickness and the loads", "height", "materials", "infill"))
    assert [finding.clause.key for finding in project.run("E").clauses if finding.is_open] == ["imported_model"]
    accepted = with_acceptance(project, "B")
    assert accepted.run("E").ok is True
    assert placed(path, project=accepted, target=Target("B", (1,))).project.run("E").ok is None
