"""What a storey's plan shows, from a building's plans or from a bare frame's anatomy. In mm."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from kesit.buildings.anatomy import Anatomy
from kesit.buildings.plans.building import Axis
from kesit.buildings.plans.deck import Girder
from kesit.buildings.plans.framed import Framed
from kesit.buildings.plans.printed_names import PrintedNames
from kesit.buildings.plans.segments import Segment
from kesit.buildings.plans.uprights import Upright
from kesit.core.formula import Array
from kesit.core.progress import Progress, progress_in_hand
from kesit.core.store import shared
from kesit.drawings.draft import cm
from kesit.model.analyses import frame_structure, in_frame
from kesit.model.library import Library, frame_inputs, framed_building
from kesit.sections.shapes import Circle, IShape, LShape, Shape, TShape, UShape, overall_size
from kesit.sheets.drawing import Point

_TOUCHING = 5.0
_SLIVER = 500.0  # mm²


@dataclass(frozen=True, eq=False, kw_only=True)
class Figure:
    """A column, wall or beam. `members` are the frame's, and `lines` the centre lines of a beam or of a wall's legs."""

    kind: Literal["column", "wall", "beam"]
    name: str
    size: str
    members: Sequence[str]
    outline: BaseGeometry
    lines: Sequence[Segment] = ()
    place: Point | None = None
    """Of a column, on the axes."""
    angle: float = 0.0
    """Of an upright section's y from X, in degrees."""
    centre: Point = (0.0, 0.0)
    """Of an upright section: its centroid."""
    mirrored: bool = False
    """Its section is seen from behind, as that of a member which is drawn from the top down."""

    def text_in(self, texts: Mapping[str, str]) -> str:
        """That of the first of its members that has one."""
        return next((texts[member] for member in self.members if member in texts), "")

    def in_plan(self, points: Array) -> Array:
        """From its section's x and y about the centroid."""
        cos, sin = np.cos(np.radians(self.angle)), np.sin(np.radians(self.angle))
        return points @ np.array([(-sin, cos) if self.mirrored else (sin, -cos), (cos, sin)]) + self.centre


class GridLine(NamedTuple):
    """An axis. One that Kesit drew through the columns has no name."""

    name: str
    line: Segment


@dataclass(frozen=True, eq=False, kw_only=True)
class StoreyPlan:
    name: str
    level: float
    """Of its top, in m."""
    uprights: Sequence[Figure]
    beams: Sequence[Figure]
    slabs: BaseGeometry | None = None

    @property
    def figures(self) -> list[Figure]:
        return [*self.uprights, *self.beams]


def in_mm(shape: BaseGeometry) -> BaseGeometry:
    return shapely.transform(shape, lambda points: 1e3 * points)


def _line(start: Sequence[float] | Array, end: Sequence[float] | Array) -> Segment:
    return Segment((1e3 * float(start[0]), 1e3 * float(start[1])), (1e3 * float(end[0]), 1e3 * float(end[1])))


def polygons_of(shape: BaseGeometry) -> list[shapely.Polygon]:
    return [part for part in shapely.get_parts(shape) if isinstance(part, shapely.Polygon) and part.area > _SLIVER]


def size_of(shape: Shape) -> str:
    """In cm: 30/60, or D50 for a circle. Any other shape gives its overall sizes, as L 60/80 does."""
    letter = f"{shape.type} " if isinstance(shape, LShape | TShape | IShape | UShape) else ""
    return f"D{cm(shape.diameter)}" if isinstance(shape, Circle) else letter + "/".join(map(cm, overall_size(shape)))


def _trimmed(lines: Sequence[Segment], sizes: Sequence[Point], uprights: Sequence[Figure]) -> list[BaseGeometry]:
    """Beams of these widths and depths, between the faces of the columns, walls and beams that they end on."""
    strips = [line.strip(width) for line, (width, _depth) in zip(lines, sizes, strict=True)]
    near, standing = shapely.STRtree(strips), shapely.STRtree([each.outline for each in uprights])

    def ends_on(one: int, other: int) -> bool:
        return bool(shapely.dwithin(strips[other], shapely.points(lines[one]), _TOUCHING).any())

    def rank(one: int, other: int) -> tuple[bool, float, int]:
        return not ends_on(one, other), sizes[one][1], -one

    found: list[BaseGeometry] = []
    for one, strip in enumerate(strips):
        whole: BaseGeometry = strip
        columns = standing.geometries.take(standing.query(strip, "intersects")).tolist()
        supports = list(columns)
        for other in near.query(strip, "intersects").tolist():
            if one == other or lines[one].is_parallel_to(lines[other]):
                continue
            at_column = shapely.intersects(columns, strip.intersection(strips[other])).any()
            is_corner = ends_on(one, other) and ends_on(other, one) and not at_column
            own, its = (lines[n].strip(sizes[n][0], sizes[m][0] * is_corner) for n, m in ((one, other), (other, one)))
            if rank(other, one) > rank(one, other):
                supports.append(its)
            elif is_corner:  # Two beams that end there would leave its outer part empty.
                whole = whole.union(own.intersection(its))
        parts = polygons_of(whole.difference(shapely.union_all(supports)).simplify(0.1))
        # What a skew end leaves beyond its support is no beam.
        middle = lines[one].line
        found.append(shapely.MultiPolygon([each for each in parts if each.intersection(middle).length > _TOUCHING]))
    return found


def _upright(library: Library, framed: Framed, storey: int, upright: Upright, name: str) -> Figure:
    plan = framed.building.plans[framed.building.storeys[storey].plan]
    shape = (library.sections[upright.section] if isinstance(upright.section, str) else upright.section).shape
    x, y = upright.centre if upright.legs else plan.columns[upright.name].at
    thicknesses = "-".join(dict.fromkeys(cm(1e3 * leg.thickness) for leg in upright.legs))
    is_straight = len(upright.legs) < 2 and not (upright.legs and upright.heads)
    return Figure(
        kind="wall" if upright.legs else "column",
        name=name,
        size=size_of(shape) if is_straight else f"bw={thicknesses}",
        members=framed.members_of(storey, upright.names[0]),
        outline=in_mm(upright.footprint),
        lines=[_line(*leg.line) for leg in upright.legs],
        place=None if upright.legs else (1e3 * x, 1e3 * y),
        angle=upright.angle,
        centre=(1e3 * upright.centre[0], 1e3 * upright.centre[1]),
    )


def building_plans(library: Library, framed: Framed) -> list[StoreyPlan]:
    printed, found = PrintedNames(framed.building), []
    outlines: dict[int, list[BaseGeometry]] = {}
    for number, (storey, floor) in enumerate(zip(framed.building.storeys, framed.floors, strict=True)):
        deck = floor.level.deck
        uprights = [
            _upright(library, framed, number, each, printed(f"{storey.name}/{each.name}")) for each in deck.uprights
        ]
        girders: Sequence[Girder] = deck.girders
        lines, sizes = [_line(*each.line) for each in girders], [(1e3 * g.width, 1e3 * g.depth) for g in girders]
        if id(deck) not in outlines:
            outlines[id(deck)] = _trimmed(lines, sizes, uprights)
        beams = [
            Figure(
                kind="beam",
                name=printed.of(number, girder.name),
                size="/".join(map(cm, size)),
                members=framed.members_of(number, girder.name),
                outline=outline,
                lines=[line],
            )
            for girder, line, size, outline in zip(girders, lines, sizes, outlines[id(deck)], strict=True)
            if not outline.is_empty
        ]
        found.append(
            StoreyPlan(name=storey.name, level=floor.z, uprights=uprights, beams=beams, slabs=in_mm(floor.slabs))
        )
    return found


class _FrameFigures:
    """In plan; or in elevation, for a plane frame."""

    def __init__(self, library: Library, anatomy: Anatomy) -> None:
        self._library, self._anatomy, self._structure = library, anatomy, anatomy.structure
        self._sections = [member.section for member in self._structure.frame.members.values()]
        self._plane = self._structure.frame.plane
        self._places = self._structure.xyz[:, [0, 2] if self._plane else [0, 1]]

    def _shape(self, member: int) -> Shape:
        return self._library.sections[self._sections[member]].shape

    def _names(self, members: Sequence[int]) -> list[str]:
        return [self._structure.member_names[member] for member in members]

    def upright(self, column: int) -> Figure:
        columns, sections = self._anatomy.columns, self._anatomy.sections
        first, (foot, head) = columns.members[column][0], self._places[columns.nodes[column]]
        line, shape, along = _line(foot, head), self._shape(first), sections.axes[first, 0]
        if self._plane:
            outline: BaseGeometry = line.strip(1e3 * sections.width(first, np.array([1.0, 0.0])))
        elif isinstance(shape, Circle):
            outline = shapely.Point(line.end).buffer(shape.diameter / 2)
        else:
            outline = in_mm(sections.footprint(first, head))
        return Figure(
            kind="wall" if columns.is_wall[column] else "column",
            name=columns.names[column],
            size=size_of(shape),
            members=self._names(columns.members[column]),
            outline=outline,
            lines=[line] if self._plane else [],
            place=line.end,
            centre=line.end,
            mirrored=bool(np.linalg.det(sections.axes[first]) > 0),
            angle=float(np.degrees(np.arctan2(along[1], along[0]))),
        )

    def beams(self, numbers: Sequence[int], uprights: Sequence[Figure]) -> list[Figure]:
        runs = [self._anatomy.beams[number].run for number in numbers]
        runs = [run for run in runs if _line(*self._places[[run.nodes[0], run.nodes[-1]]]).length > _TOUCHING]
        paths = [1e3 * self._places[list(run.nodes)] for run in runs]
        lines = [_line(path[0] / 1e3, path[-1] / 1e3) for path in paths]
        sizes = [overall_size(self._shape(run.members[0]))[:: -1 if self._plane else 1] for run in runs]
        found = []
        for run, path, line, size, outline in zip(
            runs, paths, lines, sizes, _trimmed(lines, sizes, uprights), strict=True
        ):
            drawn, names = outline, self._names(run.members)
            if shapely.LineString(path).length > line.length + _TOUCHING:
                curved = shapely.LineString(path).buffer(size[0] / 2, cap_style="flat", join_style="mitre")
                drawn = curved.difference(shapely.union_all([each.outline for each in uprights]))
            text = size_of(self._shape(run.members[0]))
            found.append(Figure(kind="beam", name=names[0], size=text, members=names, outline=drawn, lines=[line]))
        return [each for each in found if not each.outline.is_empty]


def frame_plans(library: Library, anatomy: Anatomy) -> list[StoreyPlan]:
    """A plane frame, and one without storeys, gives one for the whole."""
    figures, storeys, z = _FrameFigures(library, anatomy), anatomy.storeys_if_any, anatomy.structure.xyz[:, 2]
    if storeys is None or anatomy.structure.frame.plane:
        uprights = [figures.upright(column) for column in range(len(anatomy.columns))]
        beams = figures.beams(range(len(anatomy.beams)), uprights)
        return [StoreyPlan(name="", level=float(z.max()), uprights=uprights, beams=beams)]
    of_beams = storeys.index_of(np.array([z[list(beam.run.nodes)].max() for beam in anatomy.beams]))
    found = []
    for storey in range(len(storeys)):
        standing = (column for column in range(len(anatomy.columns)) if storey in storeys.of_column(column))
        uprights = [figures.upright(column) for column in standing]
        beams = figures.beams(np.flatnonzero(of_beams == storey).tolist(), uprights)
        name, level = str(storeys.number(storey)), float(storeys.levels[storey + 1])
        found.append(StoreyPlan(name=name, level=level, uprights=uprights, beams=beams))
    return found


def storey_plans(library: Library, name: str) -> list[StoreyPlan]:
    """Of a building or a frame, from the bottom up."""

    def make(_relay: Progress) -> list[StoreyPlan]:
        if name in library.buildings:
            return building_plans(library, framed_building(library, name))
        with in_frame(name):
            return frame_plans(library, Anatomy(frame_structure(library, name)))

    return shared(("storey plans", *frame_inputs(library, name)), make, progress_in_hand())


def named_lines(axes: Mapping[str, Axis]) -> list[GridLine]:
    lines = (GridLine(name, _line(axis.start, axis.end)) for name, axis in axes.items())
    return [each for each in lines if each.line.length > _TOUCHING]
