"""Sections from drawings, against closed forms."""

import math

import pytest
import shapely

from kesit.core.errors import InputError
from kesit.exchange.dxf.layers import section_roles
from kesit.exchange.dxf.reader import read_drawing
from kesit.exchange.dxf.section import section_from
from kesit.exchange.dxf.units import is_section, section_units
from kesit.sections.shapes import MAX_VERTICES, Circle, Rectangle
from support.drawings import Sheet, column_section, corners


def read(sheet, folder, unit="mm"):
    drawing = read_drawing(sheet.saved(folder))
    return section_from(drawing, unit, section_roles(drawing), concrete="C30", steel="B420C")


def area(found):
    return shapely.Polygon(found.section.shape.outline, found.section.shape.holes).area


def left_out(found):
    return [(note.text, note.number) for note in found.notes if note.treatment == "left_out"]


@pytest.mark.parametrize("far", [0, 4.5e9])
def test_a_column_keeps_its_bars_and_its_tie_is_no_hole(tmp_path, far):
    found = read(column_section().moved(0, far, far), tmp_path)
    assert found.section.shape == Rectangle(b=400, h=600)
    assert [(group.diameter, list(group.at)) for group in found.section.bars] == [
        (20, sorted(corners(0, 0, 300, 500))),
        (16, [(-150, 0), (150, 0)]),
    ]
    assert left_out(found) == [("Outlines around bars, taken for ties. Enter the ties yourself", 1)]
    drawing = read_drawing(tmp_path / "drawing.dxf")
    assert (is_section(drawing), section_units(drawing).doubt) == (True, "")


def test_bulges_and_round_holes(tmp_path):
    sheet = Sheet("cm")
    sheet.outline("0", [(0, 0, 0), (100, 0, 1), (100, 60, 0), (0, 60, 1)])
    sheet.circle("0", 20, 30, 30)
    sheet.box("0", 80, 30, 20, 20)
    expected = 1000 * 600 + math.pi * 300**2 - math.pi * 150**2 - 200**2
    assert area(read(sheet, tmp_path, "cm")) == pytest.approx(expected, rel=1e-3)


def test_loose_lines_and_arcs_close_an_outline_and_its_hole(tmp_path):
    sheet = Sheet("mm")
    sheet.line("0", (0, 500), (0, 0.4))
    sheet.line("0", (0, 0), (600, 0), (600, 500))
    sheet.space.add_arc((300, 500), 300, 0, 180)
    hole = corners(300, 300, 200, 100)
    sheet.line("0", *hole, hole[0])
    sheet.line("0", (900, 0), (900, 100))
    found = read(sheet, tmp_path)
    assert area(found) == pytest.approx(600 * 500 + math.pi * 300**2 / 2 - 200 * 100, rel=1e-3)
    assert left_out(found) == [("Points, and lines that close no outline or cross themselves", 1)]


def test_bars_as_donuts_hatches_mirrored_circles_and_arrays_of_blocks(tmp_path):
    sheet = Sheet("mm")
    sheet.circle("0", 0, 0, 600)
    sheet.outline("0", [(-5, 200, 1), (5, 200, 1)], const_width=10)
    sheet.circle("0", 0, -200, 20)
    sheet.space.add_hatch().paths.add_edge_path().add_arc((0, -200), 10)
    sheet.space.add_circle((200, 0), 10, dxfattribs={"extrusion": (0, 0, -1)})
    sheet.document.blocks.new("bar").add_circle((0, 0), 0.5)
    sheet.space.add_blockref("bar", (0, 0)).set_scale(14).grid(size=(1, 2), spacing=(1, 100))
    sheet.circle("0", 900, 0, 20)
    found = read(sheet, tmp_path)
    assert found.section.shape == Circle(diameter=600)
    assert [(group.diameter, group.at) for group in found.section.bars] == [
        (20, ((-200, 0), (0, -200), (0, 200))),
        (14, ((0, 0), (100, 0))),
    ]
    assert left_out(found) == [("Bars outside the outline", 1)]


def test_an_outline_of_too_many_vertices_is_thinned(tmp_path):
    sheet, turns = Sheet("mm"), [n * math.tau / 3000 for n in range(3000)]
    sheet.outline("0", [(900 * math.cos(turn), 500 * math.sin(turn)) for turn in turns])
    found = read(sheet, tmp_path)
    assert len(found.section.shape.outline) <= MAX_VERTICES
    assert area(found) == pytest.approx(math.pi * 900 * 500, rel=1e-3)


def test_an_open_outline_is_refused_and_a_tiny_one_doubted(tmp_path):
    sheet = Sheet("mm")
    sheet.line("0", *corners(0, 0, 30, 50))
    with pytest.raises(InputError, match="no closed outline"):
        read(sheet, tmp_path)
    units = section_units(read_drawing(tmp_path / "drawing.dxf"))
    assert (units.likely, "declares mm" in units.doubt) == ("cm", True)
