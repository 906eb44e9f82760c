"""Reading drawings back from their DXF file, and what no drawing may have."""

import io
from datetime import date

import ezdxf
import numpy as np
import shapely

from kesit.sheets.drawing import Label
from kesit.sheets.dxf import dxf_bytes
from kesit.sheets.report import TitleBlock

TITLE = TitleBlock("Çınar Apartmanı", "", "", date(2026, 1, 2))


def read_back(*drawings):
    """It must pass the library's audit with nothing to mend."""
    document = ezdxf.read(io.StringIO(dxf_bytes(drawings, TITLE).decode()))
    audit = document.audit()
    assert [each.message for each in (*audit.errors, *audit.fixes)] == []
    return document


def outlines(document, layer):
    entities = document.modelspace().query(f'LWPOLYLINE CIRCLE[layer=="{layer}"]')
    return [
        shapely.Point(each.dxf.center.vec2).buffer(each.dxf.radius)
        if each.dxftype() == "CIRCLE"
        else shapely.Polygon(each.get_points("xy"))
        for each in entities
        if each.dxftype() == "CIRCLE" or each.closed
    ]


def bars(document):
    """x, y and diameter of each that is cut."""
    dots = document.modelspace().query('INSERT[layer=="DONATI_KESIT"]')
    return np.array([(*each.dxf.insert.vec2, 2 * each.dxf.xscale) for each in dots]).reshape(-1, 3)


def labels(drawing):
    return [mark for mark in drawing.plain if isinstance(mark, Label)]


def texts(drawing, layer=None):
    return [each.text for each in labels(drawing) if layer in (None, each.layer.name)]


def overlapping_texts(drawing):
    own = labels(drawing)
    boxes = [shapely.Polygon(each.corners(drawing.scale)).buffer(-0.2 * each.height * drawing.scale) for each in own]
    pairs = shapely.STRtree(boxes).query(boxes, "intersects").T
    return [(own[one].text, own[other].text) for one, other in pairs if one < other]
