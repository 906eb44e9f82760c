"""Small DXF drawings, made as a draughtsman would make them."""

import math
from itertools import pairwise, product

import ezdxf
from ezdxf.math import Matrix44

from kesit.exchange.dxf.files import METRES
from kesit.exchange.dxf.placing import Target, placed_plan
from kesit.exchange.dxf.plan import PlanChoices, plan_roles
from kesit.exchange.dxf.reader import read_drawing
from kesit.materials.catalogue import standard_material
from kesit.project.project import Project

XS, YS = (0, 500, 900), (0, 400, 850)


class Sheet:
    def __init__(self, unit="cm", version="R2010"):
        self.document = ezdxf.new(version)
        self.document.header["$INSUNITS"] = {None: 0, "in": 1, "mm": 4, "cm": 5, "m": 6}[unit]
        self.space = self.document.modelspace()

    def line(self, layer, *points):
        for start, end in pairwise(points):
            self.space.add_line(start, end, dxfattribs={"layer": layer})

    def outline(self, layer, points, **more):
        return self.space.add_lwpolyline(points, format="xyb", close=True, dxfattribs={"layer": layer, **more})

    def box(self, layer, x, y, b, h):
        return self.outline(layer, corners(x, y, b, h))

    def circle(self, layer, x, y, diameter):
        self.space.add_circle((x, y), diameter / 2, dxfattribs={"layer": layer})

    def text(self, layer, text, x, y, angle=0):
        self.space.add_text(text, rotation=angle, dxfattribs={"layer": layer, "insert": (x, y)})

    def moved(self, angle, x, y):
        for entity in self.space:
            entity.transform(Matrix44.z_rotate(math.radians(angle)) @ Matrix44.translate(x, y, 0))
        return self

    def saved(self, folder, name="drawing.dxf", **options):
        self.document.saveas(folder / name, **options)
        return folder / name


def corners(x, y, b, h):
    return [(x - b / 2, y - h / 2), (x + b / 2, y - h / 2), (x + b / 2, y + h / 2), (x - b / 2, y + h / 2)]


def formwork_plan(unit="cm", slip=lambda: 0.0, flush=False):
    """In cm: 3 by 3 columns of 40 x 60, and beams 30 wide that are drawn by their faces from column to column.

    With `flush` the outer beams lie along the columns' outer faces. `slip` gives the error of each end.
    """
    sheet = Sheet(unit)

    def line(layer, *ends):
        sheet.line(layer, *((x + slip(), y + slip()) for x, y in ends))

    for name, x in zip("ABÇ", XS, strict=True):
        sheet.line("AKS", (x, -100), (x, 950))
        sheet.circle("AKS", x, 980, 60)
        sheet.text("YAZI", name, x - 8, 972)
    for y in YS:
        sheet.line("AKS", (-100, y), (1000, y))
    for x, y in product(XS, YS):
        sheet.box("KOLON", x, y, 60, 40)
    for (left, right), (y, out), side in product(pairwise(XS), zip(YS, (-5, 0, 5), strict=True), (-15, 15)):
        line("KİRİŞ", (left + 30, y + side + flush * out), (right - 30, y + side + flush * out))
    for (low, high), (x, out), side in product(pairwise(YS), zip(XS, (-15, 0, 15), strict=True), (-15, 15)):
        line("KİRİŞ", (x + side + flush * out, low + 20), (x + side + flush * out, high - 20))
    sheet.text("KİRİŞ YAZI", "K101 30/70", 200, 25)
    return sheet


def column_section():
    """In mm: 400 x 600 about (1000, 2000), with 4 bars of 20 and 2 of 16 inside a tie."""
    sheet = Sheet("mm")
    sheet.box("0", 1000, 2000, 400, 600)
    sheet.box("0", 1000, 2000, 328, 528)
    for x, y in corners(1000, 2000, 300, 500):
        sheet.circle("0", x, y, 20)
    for x in (850, 1150):
        sheet.circle("DONATI", x, 2000, 16)
    return sheet


def stocked():
    return Project(materials={name: standard_material(name) for name in ("C30", "B420C")})


def placed(path, unit="cm", project=None, target=None, roles=None, window=None, **choices):
    drawing = read_drawing(path)
    roles = plan_roles(drawing, METRES[unit]) | (roles or {})
    target = target or Target("B")
    return placed_plan(project or stocked(), target, drawing, unit, roles, PlanChoices(**choices), window)
