"""The cut bars of a frame's columns: their laps, cranks, anchorages and starters, and their zones of ties.

Lengths are in mm, and heights from a column's own foot. A bar starts at its column's lap, and ends with the lap of the
column above. So the foot of a column has the bars of the one below, or else starters.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

import numpy as np
import shapely

from kesit.buildings.anatomy import Anatomy
from kesit.buildings.joint_arms import leaving
from kesit.buildings.joints import Joint
from kesit.codes import ductile_columns as ductile
from kesit.codes.ts500.beams import HOOK_TAIL
from kesit.design.beams.designed import EndBars
from kesit.design.columns.laps import lap_length
from kesit.design.columns.stages import Checked
from kesit.design.columns.storey_rule import Standing
from kesit.design.columns.tie_proposals import end_zone_length
from kesit.design.columns.tie_set import tie_set_of
from kesit.design.cut_bars import CutBars, Point, TieZone, rounded, rounded_up
from kesit.design.tie_shapes import cut_ties

BeamEnds = Callable[[int, int], EndBars | None]
"""The bars of a beam, for a member's number and its end, 0 for i."""
Footing = Literal["foundation", "beams", "column", "wall"]
Span = tuple[float, float]
_Bars = tuple[tuple[float, float, float], ...]
"""Places in plan, and diameters."""

_END_COVER = 50.0  # To the bend of a bar that ends in a joint, clear of the beams' outer bars
_IN_LINE = 25.0  # Lapped bars stand side by side, so a smaller offset needs no crank if it is inside the ties.
_CRANK_STEP = 20.0
_SLACK = 5.0  # By which a bar may miss its place


class Outline(NamedTuple):
    """A column in elevation. `z` and `head` are the levels of its ends, and `height` runs along it."""

    z: float
    head: float
    height: float
    joints: tuple[Span, ...]
    """Over the depth of the beams, from the bottom up."""

    @property
    def soffit(self) -> float:
        """Of the beams at its top."""
        return min((low for low, high in self.joints if high >= self.height), default=self.height)

    def clear_lengths(self) -> list[Span]:
        edges = [0.0, *(edge for joint in self.joints for edge in joint), self.height]
        return [(low, high) for low, high in zip(edges[::2], edges[1::2], strict=True) if high > low]


class ColumnCut(NamedTuple):
    """`lap` has no length where couplers join the bars."""

    outline: Outline
    footing: Footing
    lap: Span
    zones: tuple[TieZone, ...]
    bars: tuple[CutBars, ...]


def _lb(row: Checked, bar: float) -> float:
    return float(lap_length(bar, row.member.concrete, row.member.steel))


def _anchorage(row: Checked, bar: float) -> float:
    return rounded_up(float(ductile.end_anchorage(_lb(row, bar), bar)))


def _lap(row: Checked, outline: Outline) -> Span:
    """In the middle of the longest clear length, TBDY 7.3.3.1."""
    low, high = max(outline.clear_lengths(), key=lambda span: span[1] - span[0], default=(0.0, outline.height))
    length = 0.0 if row.member.couplers else rounded_up(_lb(row, float(row.built.geometry.diameters.max())))
    start = rounded(max((low + high - length) / 2, 0))
    return start, start + length


def _zones(row: Checked, outline: Outline, footing: Footing) -> Iterator[TieZone]:
    """The middle's spacing was checked for the lap too."""
    if (ties := row.built.section.ties) is None:
        return
    if footing in ("foundation", "wall"):  # TBDY 7.3.4.1
        yield TieZone.filled("footing", -rounded_up(float(row.member.sides[0])), 0.0, ties.spacing)
    zone = rounded_up(float(end_zone_length(row.member)))
    for low, high in outline.clear_lengths():
        if high - low <= 2 * zone:
            yield TieZone.filled("end", low, high, ties.spacing)
            continue
        yield TieZone.filled("end", low, low + zone, ties.spacing)
        yield TieZone.filled("middle", low + zone, high - zone, row.middle_spacing or ties.spacing)
        yield TieZone.filled("end", high - zone, high, ties.spacing)


class _Splice(NamedTuple):
    """Counts by diameter: of the lower bars that go on, each with its crank; of those that end; and of the upper
    bars that have none to lap with."""

    going_on: Mapping[tuple[float, float], int]
    ending: Mapping[float, int]
    unmet: Mapping[float, int]


@lru_cache(maxsize=1024)
def _splice(lower: _Bars, upper: _Bars, depth: float) -> _Splice:
    """A bar goes on to the nearest above that is no thicker, if its crank is no steeper than TBDY 7.3.3.2 allows."""
    pairs = sorted(
        (round(math.dist(one[:2], other[:2])), below, above)
        for below, one in enumerate(lower)
        for above, other in enumerate(upper)
        if one[2] >= other[2]
    )
    cage = shapely.MultiPoint([bar[:2] for bar in upper]).convex_hull
    inside = [cage.distance(shapely.Point(bar[:2])) <= _SLACK for bar in lower]
    going_on, left, unmet = Counter[tuple[float, float]](), dict(enumerate(lower)), dict(enumerate(upper))
    for offset, below, above in pairs:
        is_in_line = offset < _IN_LINE and inside[below]
        crank = 0.0 if is_in_line else _CRANK_STEP * math.ceil((offset - _SLACK) / _CRANK_STEP)
        if crank and max(crank, offset) > ductile.STEEPEST_CRANK * depth + 1e-6:
            continue
        if below in left and above in unmet:
            going_on[left.pop(below)[2], crank] += 1
            del unmet[above]
    return _Splice(going_on, *(Counter(bar[2] for bar in bars.values()) for bars in (left, unmet)))


@dataclass(frozen=True, eq=False, kw_only=True)
class ColumnCutter:
    """`places` has every column, and `rows` those that could be designed."""

    anatomy: Anatomy
    places: Mapping[str, Standing]
    rows: Mapping[str, Checked]
    beams: BeamEnds

    def _end_nodes(self, name: str) -> tuple[int, int]:
        structure = self.anatomy.structure
        nodes = structure.ends[list(self.places[name].members)].ravel()
        heights = structure.xyz[nodes, 2]
        return int(nodes[heights.argmin()]), int(nodes[heights.argmax()])

    @cached_property
    def above(self) -> dict[str, str]:
        """The column that goes on from each."""
        pieces, joints, z = dict[int, list[str]](), self.anatomy.joints, self.anatomy.structure.xyz[:, 2]
        for name in sorted(self.places, key=lambda name: z[self._end_nodes(name)[0]]):
            pieces.setdefault(self.places[name].column, []).append(name)
        found: dict[str, str] = {}
        for column, names in pieces.items():
            upper = next(iter(joints.of(column)[-1].above), -1)
            goes_on = upper in pieces and next(iter(joints.of(upper)[0].below), -1) == column
            found |= dict(zip(names, [*names[1:], *(pieces[upper][:1] if goes_on else ())], strict=False))
        return found

    @cached_property
    def below(self) -> dict[str, str]:
        return {upper: lower for lower, upper in self.above.items()}

    def _beams_at(self, joint: Joint) -> Span | None:
        """The levels of their lowest soffit and their highest top."""
        z, ends = self.anatomy.structure.xyz[:, 2], leaving(self.anatomy, joint)
        beams = [(1e3 * float(z[end.node]), bars.h) for end in ends if (bars := self.beams(end.member, end.end))]
        return (min(top - h for top, h in beams), max(top for top, _h in beams)) if beams else None

    @cached_property
    def outlines(self) -> dict[str, Outline]:
        found, structure = {}, self.anatomy.structure
        for name, place in self.places.items():
            foot, head = (1e3 * float(structure.xyz[node, 2]) for node in self._end_nodes(name))
            height = round(1e3 * float(structure.length[list(place.members)].sum()))
            joints: list[Span] = []
            for joint in self.anatomy.joints.of(place.column)[1:]:
                if foot < 1e3 * joint.z <= head + 1 and (beams := self._beams_at(joint)):
                    top = height if 1e3 * joint.z > head - 1 else min(round(beams[1] - foot), height)
                    joints.append((max(top - round(beams[1] - beams[0]), joints[-1][1] if joints else 0), top))
            found[name] = Outline(round(foot), round(head), height, tuple(joints))
        return found

    def _splice_of(self, lower: str, upper: str) -> _Splice:
        xy, origin = self.anatomy.structure.xyz[:, :2], self._end_nodes(lower)[1]

        def in_plan(name: str, node: int) -> _Bars:
            geometry = self.rows[name].built.geometry
            places = geometry.bar_offsets @ self.places[name].sways[::-1] + 1e3 * (xy[node] - xy[origin])
            return tuple(map(tuple, np.column_stack((places.round(), geometry.diameters)).tolist()))

        outline = self.outlines[lower]
        depth = outline.height - outline.soffit
        return _splice(in_plan(lower, origin), in_plan(upper, self._end_nodes(upper)[0]), depth)

    def _footing(self, name: str, row: Checked) -> Footing:
        if name in self.below:
            return "column"
        if self.anatomy.joints.of(self.places[name].column)[0].below:
            return "wall"
        return "beams" if row.framing.planted else "foundation"

    def _starters(self, name: str, row: Checked, footing: Footing, end: float) -> Iterator[CutBars]:
        """Kesit designs no foundation, and takes it to be deep enough for lb."""
        lower, counts = self.below.get(name), dict(Counter(row.built.geometry.diameters.tolist()))
        if lower and lower in self.rows and name in self.rows:
            counts = dict(self._splice_of(lower, name).unmet)
        beams = self._beams_at(self.anatomy.joints.of(self.places[name].column)[0]) if footing == "beams" else None
        for bar, count in sorted(counts.items(), reverse=True):
            depth, tail = _anchorage(row, bar), 0.0
            if beams:
                room = rounded(max(beams[1] - beams[0] - _END_COVER, _END_COVER))
                depth, tail = room, rounded_up(max(depth - room, HOOK_TAIL * bar))
            elif footing in ("foundation", "beams"):
                depth, tail = rounded_up(_lb(row, bar)), rounded_up(HOOK_TAIL * bar)
            foot: Sequence[Point] = [(-depth, tail)] if tail else []
            yield CutBars.along("starters", count, bar, [*foot, (-depth, 0.0), (end, 0.0)])

    def _bars(self, name: str, row: Checked, start: float) -> Iterator[CutBars]:
        outline, upper = self.outlines[name], self.above.get(name)
        top, soffit, foot = outline.height, outline.soffit, (start, 0.0)
        ending: Mapping[float, int] = Counter(row.built.geometry.diameters.tolist())
        goes_into_wall = not upper and self.anatomy.joints.of(self.places[name].column)[-1].above
        if upper and upper in self.rows and name in self.rows:
            going_on, ending, _unmet = self._splice_of(name, upper)
            end = top + _lap(self.rows[upper], self.outlines[upper])[1]
            for (bar, crank), count in sorted(going_on.items(), key=lambda each: (-each[0][0], each[0][1])):
                bends = [(soffit, 0.0), (top, crank)] if crank else []
                yield CutBars.along("bars", count, bar, [foot, *bends, (end, crank)])
        for bar, count in sorted(ending.items(), reverse=True):
            # From the beams' soffit, TBDY 7.3.3.2. With no beam to turn into, it has only the least hook.
            bend = top - _END_COVER
            tail = rounded_up(max(_anchorage(row, bar) - (bend - soffit) if soffit < top else 0, HOOK_TAIL * bar))
            ends = [(top + _anchorage(row, bar), 0.0)] if goes_into_wall else [(bend, 0.0), (bend, tail)]
            yield CutBars.along("bars", count, bar, [foot, *ends])

    def cut(self, name: str, row: Checked) -> ColumnCut:
        outline, footing = self.outlines[name], self._footing(name, row)
        lap, zones = _lap(row, outline), tuple(_zones(row, outline, footing))
        ties = cut_ties("ties", tie_set_of(row, row.built.section.ties), sum(zone.sets for zone in zones))
        bars = *self._starters(name, row, footing, lap[1]), *self._bars(name, row, lap[0]), *ties
        return ColumnCut(outline, footing, lap, zones, bars)
