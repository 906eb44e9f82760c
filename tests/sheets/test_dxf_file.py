"""The DXF file of any drawings."""

import itertools

import pytest
import shapely
from ezdxf import bbox

from kesit.drawings import layers
from kesit.drawings.draft import Draft
from kesit.sheets.dxf import as_text
from support import drawn


def sample(scale=50, text="İç ğüşö 8φ16", stamp=""):
    draft = Draft(scale)
    draft.outline(layers.COLUMN, [(0, 0), (400, 0), (400, 600), (0, 600)], layers.CUT)
    draft.line(layers.AXIS, (-1000, 300), (4000, 300))
    draft.dimension((0, 0), (3000, 4000), 5)
    draft.text((200, 900), text, angle=30)
    return draft.drawing("Plan", stamp=stamp)


def test_units_layers_texts_and_dimensions():
    document = drawn.read_back(sample(stamp="NOT FOR CONSTRUCTION"))
    space, axis = document.modelspace(), document.layers.get("AKS")
    assert document.units == 4
    assert (axis.dxf.linetype, axis.dxf.lineweight, document.layers.get("KOLON").dxf.lineweight) == ("EKSEN", 13, 35)
    assert [each.area for each in drawn.outlines(document, "KOLON")] == [400 * 600]
    (text,) = space.query('TEXT[layer=="YAZI"]')
    assert (text.dxf.text, text.dxf.height, text.dxf.rotation) == ("İç ğüşö 8φ16", 100, 30)
    assert document.styles.get(text.dxf.style).dxf.font == "arial.ttf"
    (dimension,) = space.query("DIMENSION")
    assert dimension.get_measurement() == pytest.approx(5000)
    assert [each.dxf.text for each in dimension.get_geometry_block().query("TEXT")] == ["500"]
    assert [each.dxf.text for each in space.query('TEXT[layer=="UYARI"]')] == ["NOT FOR CONSTRUCTION"]
    strip = " ".join(each.dxf.text for each in space.query('TEXT[layer=="ANTET"]'))
    assert "1:50" in strip
    assert "Çınar Apartmanı" in strip


def test_drawings_stand_apart_and_the_file_opens_on_all_of_them():
    document = drawn.read_back(*[sample(50)] * 9, sample(20), sample(25))
    frames = [
        shapely.Polygon(each.get_points("xy")) for each in document.query('LWPOLYLINE[layer=="ANTET"]') if each.closed
    ]
    assert len(frames) == 11
    assert not any(one.intersects(other) for one, other in itertools.combinations(frames, 2))
    box, (view,) = bbox.extents(document.modelspace().query("LWPOLYLINE")), document.viewports.get("*Active")
    assert view.dxf.center.vec2.isclose(box.center.vec2, abs_tol=1)
    assert box.size.y <= view.dxf.height < 2 * max(box.size)


@pytest.mark.parametrize(
    ("typed", "written"),
    [
        ("%%c12", "%%%%%%c12"),
        ("%1,4", "%1,4"),
        ("a^Ib^", "a^ Ib^ "),
        ("\\U+0041", "\\U+005CU+0041"),
        ("{\\Pa}", "{\\Pa}"),
        ("a\n  0\nEOF", "a   0 EOF"),
    ],
)
def test_a_typed_text_is_no_code(typed, written):
    """In a one-line text %%% is a per cent sign, and a caret with a space a caret."""
    assert as_text(typed) == written
    assert len(drawn.read_back(sample(text=typed)).query('TEXT[layer=="YAZI"]')) == 1


def test_no_drawings_make_an_empty_file():
    assert len(drawn.read_back().modelspace()) == 0
