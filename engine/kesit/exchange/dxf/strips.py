"""Beams and walls as centre lines with a width, from lines that were drawn by hand. In m."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from kesit.buildings.plans.segments import Segment, clamped, pairs_within
from kesit.core.progress import cancellable
from kesit.exchange.dxf.drawing import Figure

SLIP = 0.03
"""What misses by less was meant to meet. A joint between two blocks of a building is wider."""
_IN_LINE = 0.015
_NARROWEST, _WIDEST = 0.145, 1.25
_CHORD_TURN = math.radians(10.2)
_PARALLEL = math.cos(math.radians(1.5))


class Strip(NamedTuple):
    layer: str
    line: Segment
    width: float = 0.0
    """Zero if the drawing does not tell it."""


def chords_of(figure: Figure) -> list[Segment]:
    """Its lines. Those of a curve are taken together until it has turned by about 10°."""
    lines = figure.segments()
    if not figure.curved or not lines:
        return lines
    corners, turn = [lines[0].start], 0.0
    for before, after in pairwise(lines):
        turn += math.acos(clamped(float(np.dot(before.direction, after.direction)), -1.0, 1.0))
        if turn >= _CHORD_TURN or not 0.4 < before.length / after.length < 2.5:
            corners, turn = [*corners, after.start], 0.0
    return [Segment(*pair) for pair in pairwise([*corners, lines[-1].end])]


def _squared(line: Segment) -> Segment:
    """Along X or Y if it nearly is, and pointing to the right or upwards."""
    (x1, y1), (x2, y2), (x, y) = *line, line.middle
    slip = min(_IN_LINE, 0.02 * line.length)
    ends = [(x, y1), (x, y2)] if abs(x2 - x1) < slip else [(x1, y), (x2, y)] if abs(y2 - y1) < slip else line
    return Segment(*sorted(ends))


def in_rows(strips: Iterable[Strip], guides: Sequence[Segment] = ()) -> list[tuple[Segment, list[Strip]]]:
    """Those that lie on one endless line, with that line: one of the `guides`, or else the longest of them."""
    ordered = sorted((each for each in strips if each.line.length > 1e-4), key=lambda each: -each.line.length)
    rows: list[tuple[Segment, list[Strip]]] = []
    equations = np.zeros((len(guides) + len(ordered), 3))

    def start_row(line: Segment) -> None:
        x, y = line.direction
        equations[len(rows)] = -y, x, line.left((0.0, 0.0))
        rows.append((line, []))

    for guide in guides:
        start_row(guide)
    for strip in cancellable(ordered):
        asides = equations[: len(rows)] @ np.array([(*end, 1.0) for end in strip.line]).T
        is_along = np.abs(asides[:, 0] - asides[:, 1]) < 0.05 * strip.line.length
        fitting = np.flatnonzero((np.abs(asides).max(axis=1) <= _IN_LINE) & is_along)
        if not len(fitting):
            start_row(_squared(strip.line))
        rows[fitting[0] if len(fitting) else -1][1].append(strip)
    return [row for row in rows if row[1]]


def merged(strips: Iterable[Strip], guides: Sequence[Segment] = ()) -> list[Strip]:
    """Brought into line, and as one where those of one width overlap or nearly touch."""
    found = []
    for line, row in in_rows(strips, guides):
        spans: list[tuple[float, float, float, str]] = []
        for layer, own, width in sorted(row, key=lambda each: (each.width, min(map(line.along, each.line)))):
            low, high = sorted(map(line.along, own))
            if spans and spans[-1][0] == width and low <= spans[-1][2] + SLIP:
                spans[-1] = width, spans[-1][1], max(high, spans[-1][2]), spans[-1][3]
            else:
                spans.append((width, low, high, layer))
        found += [Strip(layer, Segment(line.at(low), line.at(high)), width) for width, low, high, layer in spans]
    return found


def _without(spans: list[tuple[float, float]], taken: Iterable[Sequence[float]]) -> list[tuple[float, float]]:
    for first, last in taken:
        parts = (part for low, high in spans for part in ((low, min(high, first)), (max(low, last), high)))
        spans = [(low, high) for low, high in parts if high > low]
    return spans


def _meant(width: float) -> float:
    """To 5 cm if it is that near, and otherwise to 1 cm."""
    usual = round(20 * width) / 20
    return usual if abs(width - usual) < 0.008 else round(width, 2)


def between_faces(faces: Sequence[Strip]) -> list[Strip]:
    """Each stretch of a face is paired once, with the nearest that is parallel to it."""
    lines, pairs = [face.line for face in faces], []
    for a, b in cancellable(pairs_within([line.line for line in lines], _WIDEST)):
        first, last = lines[a].shadow_of(lines[b])
        if last > first and lines[a].is_parallel_to(lines[b], _PARALLEL):
            width = abs(lines[b].left(lines[a].at((first + last) / 2)))
            if _NARROWEST <= width <= _WIDEST:
                pairs.append((_meant(width), first - last, a, b))
    found, taken = [], [list[Segment]() for _line in lines]
    for width, _length, a, b in cancellable(sorted(pairs)):
        one, other = lines[a], lines[b]
        used = (sorted(map(one.along, each)) for each in (*taken[a], *taken[b]))
        for low, high in _without([one.shadow_of(other)], used):
            if high - low > width + SLIP / 3:  # Shorter ones are the ends of two members, which face each other.
                near = Segment(one.at(low), one.at(high))
                far = [other.at(other.along(end)) for end in near]
                middles = (Segment(*across).middle for across in zip(near, far, strict=True))
                found.append(Strip(faces[a].layer, Segment(*middles), width))
                taken[a].append(near)
                taken[b].append(near)
    return found


def uncovered(faces: Sequence[Strip], areas: Sequence[shapely.Polygon]) -> list[Strip]:
    """The faces of which more than a little lies on none of the areas."""
    tree, found = shapely.STRtree(shapely.buffer(np.array(areas, dtype=object), SLIP, join_style="mitre")), []
    for face in cancellable(faces):
        line = face.line.line
        left = line.difference(shapely.union_all(tree.geometries[tree.query(line, "intersects")]))
        if left.length > min(_NARROWEST, line.length / 2):
            longest = shapely.get_coordinates(max(shapely.get_parts(left), key=shapely.length)).tolist()
            found.append(face._replace(line=Segment(tuple(longest[0]), tuple(longest[-1]))))
    return found


def look_like_faces(strips: Iterable[Strip]) -> bool:
    """Whether most of their length is in pairs."""
    faces = merged(strips)
    return 2 * sum(each.line.length for each in between_faces(faces)) > 0.5 * sum(each.line.length for each in faces)
