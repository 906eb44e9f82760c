"""Draws the examples' pictures from their own geometry: `python -m kesit_desktop.start.sketching`.

They are kept in a file, so that the start page can show them before the engine is loaded.
"""

import json
import math
from collections.abc import Iterable, Sequence

import numpy as np
import shapely

from kesit.buildings.plans.building import Building
from kesit.calculations.beam_design.inputs import BeamDesign
from kesit.calculations.column_design.inputs import ColumnDesign
from kesit.calculations.joint_design.inputs import JointDesign
from kesit.calculations.wall_design.inputs import WallDesign
from kesit.calculations.working_stress.inputs import WorkingStress
from kesit.core.formula import Array
from kesit.frames.model import Frame
from kesit.model.library import assessed_section
from kesit.project.file import load
from kesit.project.project import Project
from kesit_desktop.start.examples import SKETCH_SIZE, Mark, Pen
from kesit_resources import EXAMPLE_SKETCHES, example_files

_Figure = list[tuple[Pen, Array]]
_MOST_FIGURES = 4
_TURN, _TILT = math.radians(28), math.radians(16)


def _box(b: float, h: float, x: float = 0, y: float = 0) -> Array:
    return np.array([(-b, -h), (b, -h), (b, h), (-b, h)]) / 2 + (x, y)


def _seen(points: Iterable[Sequence[float]]) -> Array:
    """From above, in front and to the right."""
    x, y, z = np.array(list(points), dtype=float).T
    depth = y * math.cos(_TURN) - x * math.sin(_TURN)
    return np.column_stack([x * math.cos(_TURN) + y * math.sin(_TURN), z * math.cos(_TILT) + depth * math.sin(_TILT)])


def _building(building: Building) -> _Figure:
    """From the ground up, so that each floor hides what is under it."""
    figure: _Figure = []
    foot = 0.0
    for storey in building.storeys:
        plan, top = building.plans[storey.plan], foot + storey.height
        figure += [("line", _seen([(*each.at, foot), (*each.at, top)])) for each in plan.columns.values()]
        for wall in plan.walls.values():
            corners = (*wall.start, foot), (*wall.end, foot), (*wall.end, top), (*wall.start, top)
            figure.append(("wall", _seen(corners)))
        figure += [("concrete", _seen((x, y, top) for x, y in slab.outline)) for slab in plan.slabs.values()]
        foot = top
    return figure


def _frame(frame: Frame) -> _Figure:
    is_plane = len({y for _x, y, _z in frame.nodes.values()}) == 1
    figure: _Figure = []
    for member in frame.members.values():
        ends = np.array([frame.nodes[member.i], frame.nodes[member.j]])
        is_level = ends[0, 2] == ends[1, 2]
        figure.append(("line" if is_level or is_plane else "faint", ends[:, ::2] if is_plane else _seen(ends)))
    return sorted(figure, key=lambda mark: mark[0])


def _outlined(polygon: shapely.Polygon, bars: Array, pen: Pen = "concrete") -> _Figure:
    holes: _Figure = [("void", np.array(ring.coords)) for ring in polygon.interiors]
    return [(pen, np.array(polygon.exterior.coords)), *holes, ("bar", bars)]


def _section(project: Project, name: str) -> _Figure:
    built = assessed_section(project, name)
    geometry, measure = built.existing.geometry, built.strengthening
    figure = _outlined(geometry.polygon, geometry.bars)
    if measure and measure.jacket:
        return _outlined(measure.jacket.geometry.polygon, measure.jacket.geometry.bars, "wall") + figure
    around = geometry.polygon.buffer(25, quad_segs=2) if measure else geometry.polygon.buffer(-25, join_style="mitre")
    return figure + [("steel", np.array(ring.coords)) for ring in shapely.get_rings(around)]


def _member(project: Project, calculation: object) -> list[_Figure]:
    """Of the calculations that give their own sizes."""
    match calculation:
        case ColumnDesign(columns=columns):
            sizes = dict.fromkeys((each.b, each.h) for each in columns if each.b and each.h)
            return [[("concrete", _box(b, h)), ("steel", _box(b - 70, h - 70)[[0, 1, 2, 3, 0]])] for b, h in sizes]
        case BeamDesign(bw=bw, h=h, b=b, hf=hf):
            boxes = [_box(bw, h), *([_box(b, hf, y=(h - hf) / 2)] if b and hf else [])]
            outline = shapely.get_coordinates(shapely.union_all([shapely.Polygon(each) for each in boxes]))
            stirrup = _box(bw - 70, h - 70)[[0, 1, 2, 3, 0]]
            return [[("concrete", outline), ("steel", stirrup)]]
        case JointDesign(b=b, h=h, beams=beams) if b and h:
            reach, figure = max(b, h), list[tuple[Pen, Array]]()
            for beam in beams:
                middle = reach * (0.6 if beam.face.startswith("+") else -0.6)
                along_x = beam.face.endswith("x")
                figure.append(
                    ("concrete", _box(reach, beam.bw, x=middle) if along_x else _box(beam.bw, reach, y=middle))
                )
            return [[*figure, ("wall", _box(b, h))]]
        case WallDesign(storeys=storeys):
            first = storeys[0]
            if first.section:
                return [_section(project, first.section)]
            return [[("wall", _box(first.bw, first.lw))]] if first.bw and first.lw else []
        case WorkingStress(b=b, h=h):
            return [[("concrete", _box(b, h))]]
    return []


def _table() -> _Figure:
    rows: _Figure = [("faint", np.array([(0, y), (10, y)])) for y in range(1, 5)]
    columns: _Figure = [("faint", np.array([(x, 0), (x, 6)])) for x in range(2, 10, 2)]
    return [("void", _box(10, 6, 5, 3)), ("concrete", _box(10, 1, 5, 5.5)), *rows, *columns]


def _figures(project: Project) -> list[_Figure]:
    wholes = [*map(_building, project.buildings.values()), *map(_frame, project.frames.values())]
    members = [figure for each in project.calculations.values() for figure in _member(project, each)]
    return wholes or members or [_section(project, name) for name in project.sections] or [_table()]


def sketch(project: Project) -> list[Mark]:
    """Its figures side by side, at one scale."""
    placed: _Figure = []
    left = 0.0
    for figure in _figures(project)[:_MOST_FIGURES]:
        points = np.vstack([each for _pen, each in figure])
        low, high = points.min(axis=0), points.max(axis=0)
        placed += [(pen, each - (low[0] - left, (low[1] + high[1]) / 2)) for pen, each in figure]
        left += high[0] - low[0] + 0.2 * (high - low).min()
    points = np.vstack([each for _pen, each in placed]) * (1, -1)
    scale = SKETCH_SIZE / np.ptp(points, axis=0).max()
    return [
        (pen, np.rint((each * (1, -1) - points.min(axis=0)) * scale + 1e-6).astype(int).ravel().tolist())
        for pen, each in placed
        if len(each)
    ]


def sketches_text() -> str:
    """One line for each example."""
    lines = (f'"{path.stem}":{json.dumps(sketch(load(path)), separators=(",", ":"))}' for path in example_files())
    return "{\n" + ",\n".join(lines) + "\n}\n"


if __name__ == "__main__":
    EXAMPLE_SKETCHES.write_text(sketches_text(), encoding="utf-8", newline="\n")
