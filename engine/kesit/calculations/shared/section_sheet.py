"""The part of a sheet that describes a section: its sizes, its centroid and its bars, all live."""

import math
from dataclasses import dataclass

from kesit.core.formula import Num, total, value_of
from kesit.core.i18n import _
from kesit.model.library import BuiltSection
from kesit.sections.bars import GROUP_LABELS, Bar, Perimeter, Points, Ring, Row, bar_area
from kesit.sections.notation import describe
from kesit.sections.shapes import SHAPE_LABELS, Circle, Rectangle, Shape, Vertices
from kesit.sheets.sheet import Column, Part


@dataclass(frozen=True)
class SectionCells:
    shape: Shape
    loops: list[Vertices]
    """Outline anticlockwise and holes clockwise; none for a circle."""
    area: Num
    centroid: tuple[Num, Num] | None
    """None where it is the origin."""
    bars: list[Bar]
    bar_areas: list[Num]
    steel_area: Num

    def offset(self, x: Num, y: Num) -> tuple[Num, Num]:
        return (x, y) if self.centroid is None else (x - self.centroid[0], y - self.centroid[1])


def loop_edges(loop: Vertices) -> list[tuple[tuple[Num, Num], tuple[Num, Num]]]:
    return list(zip(loop, [*loop[1:], loop[0]], strict=True))


def _turned(loop: Vertices, anticlockwise: bool) -> Vertices:
    twice_area = sum(value_of(x1 * y2 - x2 * y1) for (x1, y1), (x2, y2) in loop_edges(loop))
    return loop if (twice_area > 0) == anticlockwise else loop[::-1]


def _write_concrete(part: Part, shape: Shape) -> tuple[list[Vertices], Num, tuple[Num, Num] | None]:
    description = _("Gross area of the concrete")
    if isinstance(shape, Circle):
        return [], part.step("Ac", description, math.pi * shape.diameter**2 / 4, "mm²"), None
    if isinstance(shape, Rectangle):
        return shape.loops(), part.step("Ac", description, shape.b * shape.h, "mm²"), None
    table = part.table(
        Column(_("Vertex")),
        Column("x", "mm", 1),
        Column("y", "mm", 1),
        Column("2A", "mm²", 0, 2),
        Column("6Sx", "mm³", 0, 2),
        Column("6Sy", "mm³", 0, 2),
        explained=False,
    )
    loops: list[Vertices] = []
    for index, loop in enumerate(shape.loops()):
        rows = [table.row() for _vertex in loop]
        loops.append(
            [(row.given(x), row.given(y)) for row, (x, y) in zip(rows, _turned(loop, index == 0), strict=True)]
        )
        for row, ((x1, y1), (x2, y2)) in zip(rows, loop_edges(loops[-1]), strict=True):
            twice = row.put(x1 * y2 - x2 * y1)
            row.put(twice * (x1 + x2))
            row.put(twice * (y1 + y2))
    part.note(_("With ′ for the next vertex: 2A = x·y′ − x′·y, 6Sx = 2A·(x + x′), 6Sy = 2A·(y + y′)."))
    area = part.step("Ac", description, total(*table.column("2A")) / 2, "mm²")
    x, y = (
        part.step(symbol, _("Centroid of the concrete"), total(*table.column(column)) / (6 * area), "mm")
        for symbol, column in (("xc", "6Sx"), ("yc", "6Sy"))
    )
    return loops, area, (x, y)


def _write_groups(part: Part, built: BuiltSection, shape: Shape) -> list[Bar]:
    bars: list[Bar] = []
    for group in built.section.bars:
        placed = group.place(built.section.shape)
        if not placed:
            continue
        part.note(f"{_(GROUP_LABELS[type(group)])}: {describe(bar.diameter for bar in placed)}")
        live = isinstance(group, Perimeter | Ring | Row | Points)
        bars += part.inputs(group).place(shape) if live else placed
    return bars


def result_heading(built: BuiltSection) -> str:
    return _("Result for section {name}").format(name=built.name)


def write_section(sheet: Part, built: BuiltSection) -> SectionCells:
    """All of it is a detail: the short form has the sheet of `section_model` instead."""
    shape_label = _(SHAPE_LABELS[type(built.section.shape)])
    part = sheet.part(_("Section {name}: {shape}").format(name=built.name, shape=shape_label), detail=True)
    shape = part.inputs(built.section.shape)
    loops, area, centroid = _write_concrete(part, shape)
    placed = _write_groups(part, built, shape)
    if not placed:
        return SectionCells(shape, loops, area, centroid, [], [], 0.0)
    columns = Column("x", "mm", 1), Column("y", "mm", 1), Column("φ", "mm", 1), Column("As", "mm²", 1)
    table = part.table(Column(_("Bar")), *columns, explained=False)
    bars = []
    for bar in placed:
        row = table.row()
        bars.append(Bar(*map(row.given, bar)))
        row.put(bar_area(bars[-1].diameter))
    steel_area = part.step("Ast", _("Area of the bars"), total(*table.column("As")), "mm²")
    part.step("ρt", _("Steel ratio"), 100 * steel_area / area, "%")
    return SectionCells(shape, loops, area, centroid, bars, table.column("As"), steel_area)
