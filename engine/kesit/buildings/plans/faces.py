"""Columns with a face in line with that of a beam or a wall, as along a facade."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from kesit.buildings.plans import edits, flat
from kesit.buildings.plans.building import Place, Plan, PlanColumn
from kesit.buildings.plans.drawn import column_outline
from kesit.buildings.plans.edits import Part
from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.sections.section import Section
from kesit.sections.shapes import overall_size

_FLUSH = 2.0  # mm
_FACING = 0.7  # The cosine of 45°
_Sections = Mapping[str, Section]


class Face(NamedTuple):
    """Its outward normal, and its distance in mm from a column's place on the axes."""

    normal: Place
    distance: float


def _faces_at(plan: Plan, column: PlanColumn, sections: _Sections) -> Iterator[Face]:
    """Both faces of each beam and wall whose line passes through the column's place."""
    beams = (beam for beam in plan.beams.values() if beam.section in sections)
    widths = [(edits.line_of(beam), overall_size(sections[beam.section].shape)[0]) for beam in beams]
    for line, width in (*widths, *((edits.line_of(wall), wall.thickness) for wall in plan.walls.values())):
        if flat.lies_on(line, column.at):
            x, y = flat.normal(line)
            yield from (Face((x, y), width / 2), Face((-x, -y), width / 2))


def _beyond(column: PlanColumn, face: Face, sections: _Sections) -> float:
    """How far the column stands out of the face, in mm."""
    corners = column_outline(column, sections[column.section].shape) - column.at
    return 1e3 * float(np.max(corners @ face.normal)) - face.distance


def _set_to(column: PlanColumn, face: Face, sections: _Sections) -> PlanColumn:
    x, y = flat.shifted(column.offset, face.normal, -_beyond(column, face, sections))
    return column.replace(offset=(round(x, 1) + 0.0, round(y, 1) + 0.0))


def flush_faces(plan: Plan, column: PlanColumn, sections: _Sections) -> list[Face]:
    """Those that it was moved to. A column on its axes has none, even if it is just as wide as its beam."""
    if column.section not in sections or not any(column.offset):
        return []
    return [
        face
        for face in _faces_at(plan, column, sections)
        if abs(flat.dot(column.offset, face.normal)) > _FLUSH and abs(_beyond(column, face, sections)) <= _FLUSH
    ]


def flushed(plan: Plan, parts: Iterable[Part], side: Place, sections: _Sections) -> Plan:
    """With each column's face on that side in line with the face of its widest beam or wall there."""
    changed = {}
    for part in (each for each in parts if each.kind == "columns"):
        column = plan.columns[part.name]
        faces = [face for face in _faces_at(plan, column, sections) if flat.dot(face.normal, side) > _FACING]
        if faces and column.section in sections:
            changed[part] = _set_to(column, max(faces, key=lambda face: face.distance), sections)
    if not changed:
        raise InputError(_("select columns that have a beam or a wall along that side"))
    return edits.with_parts(plan, changed)


def kept_flush(plan: Plan, before: Plan, sections: _Sections) -> Plan:
    """A flush column that was only resized or turned keeps that face where it is."""
    changed = {}
    for name, column in plan.columns.items():
        old = before.columns.get(name)
        if old is None or (old.at, old.offset) != (column.at, column.offset) or column.section not in sections:
            continue
        if (old.section, old.angle) != (column.section, column.angle):
            moved = column
            for face in flush_faces(before, old, sections):
                moved = _set_to(moved, face, sections)
            changed[Part("columns", name)] = moved
    return edits.with_parts(plan, changed)
