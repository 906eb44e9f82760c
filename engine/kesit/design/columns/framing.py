"""What surrounds a column, in its own axes: its clear heights, its joints, and what keeps it from buckling."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from kesit.core.progress import cancellable
from kesit.design.columns.column_table import DesignColumn

AXES = ("x", "y")
DIRECTIONS = {"x": 0.0, "y": math.pi / 2}
"""Of the moment about each axis, in radians from Mx towards My."""
_CANTILEVER_K = 2.0
_SHORT = 2 / 3  # Of the clear height. The codes give no figure for a column that its frame shortens.


class Skew(NamedTuple):
    """Along a beam that is skew to the section: the beams' Mr, and where the moment points in each column."""

    beams: float
    direction: float
    other_direction: float


class Link(NamedTuple):
    """A joint. `beams` are the sums of their Mr about each of this column's axes, or None if they are not known."""

    other: str | None
    beams: Mapping[str, float | None]
    directions: Mapping[str, float] = DIRECTIONS
    """Where the moments about this column's axes point in the other column's section."""
    alone: bool = False
    """The other column is hinged there, so this one answers alone for the joint."""
    on_wall: bool = False
    """The other member is a wall."""
    held_by_wall: bool = False
    """A wall keeps the joint from turning, so the column hinges there as it does on a footing."""
    skew: tuple[Skew, ...] = ()


class Buckling(NamedTuple):
    """About one axis. `ln` is in m; the storey's sums, in kN, are None if it is braced."""

    k: float
    ln: float
    Rm: float
    sum_Nd: float | None = None
    sum_Nk: float | None = None


@dataclass(frozen=True, kw_only=True)
class Framing:
    """Heights are in m. The mappings are by the axis that the column bends about."""

    clear_height: float | None = None
    """From floor to floor."""
    lap_height: float | None = None
    """The same, clear of the deepest beams. The laps lie in its middle third."""
    lap_height_between: float | None = None
    """The longest part of that, if a beam between the floors divides it."""
    shear_heights: Mapping[str, float] = field(default_factory=dict)
    """The shortest free lengths."""
    usual_height: float = 0.0
    """The clear height that it would have if it were as long as the other columns of its storey."""
    top: Link | None = None
    bottom: Link | None = None
    between: Mapping[str, float | None] = field(default_factory=dict)
    """The greatest sum of the beams' Mr at a joint between the floors, about each axis that has such a joint."""
    roof: bool = False
    cantilever: bool = False
    """No beam holds its top against turning, and no column stands on it."""
    across: str | None = None
    """In a plane frame, the axis about which nothing was analysed."""
    other_pieces: Sequence[Link] = ()
    """The rest of a column whose section changes between its floors."""
    has_top: bool = True
    """False for such a piece, if it ends under the floor."""
    buckling: Mapping[tuple[str, bool], Buckling] = field(default_factory=dict)
    """By axis, and by whether the loads hold the earthquake."""
    second_order: bool = True
    """Whether the forces hold the second-order effect."""
    infilled: bool = False
    """Infill walls leave only a part of it free."""
    planted: bool = False
    """It stands on beams."""
    unknown_beams: Sequence[str] = ()
    """The sections of the beams at its joints whose bars the engineer has not given."""
    torsion: float | None = None
    """A bound on its design torsion in kNm, if nothing else can carry that."""

    @cached_property
    def short_axes(self) -> tuple[str, ...]:
        """Those about which it is a short column."""
        height = max(self.clear_height or 0.0, self.usual_height)
        shortened = {axis for axis, free in self.shear_heights.items() if free < _SHORT * height}
        return tuple(axis for axis in AXES if self.infilled or axis in self.between or axis in shortened)

    @cached_property
    def cantilever_axes(self) -> tuple[str, ...]:
        """Those about which no beam holds its top, while no column stands on it."""
        beams = self.top.beams if self.top and self.roof else {}
        return tuple(axis for axis in AXES if beams.get(axis) == 0 or (self.cantilever and not beams.get(axis)))


def braced(k: float | None, ln: float) -> Buckling:
    """Where the frame is not known: TS 500's k = 1 for a braced column, and all the load as permanent."""
    return Buckling(k=k or 1.0, ln=ln, Rm=1.0)


def _directions(own: DesignColumn, other: DesignColumn | None) -> dict[str, float]:
    turn = math.radians(((other.angle if other else 0) or 0) - (own.angle or 0))
    return {axis: direction + turn for axis, direction in DIRECTIONS.items()}


def _seen_from_above(link: Link, below: str) -> Link:
    """The same joint, in the axes of the column above it."""

    def beams_about(axis: str) -> float | None:
        shares = {own: abs(math.cos(link.directions[own] - DIRECTIONS[axis])) for own in AXES}
        sums = [(share, link.beams[own]) for own, share in shares.items() if share > 0.02]
        return None if any(beams is None for _share, beams in sums) else sum(k * (beams or 0) for k, beams in sums)

    turn = link.directions["x"]
    mirrored = math.sin(link.directions["y"] - turn) < 0
    directions = {axis: turn - angle if mirrored else angle - turn for axis, angle in DIRECTIONS.items()}
    return Link(below, {axis: beams_about(axis) for axis in AXES}, directions)


def _with_lengths(column: DesignColumn, framing: Framing, clear_height: float | None) -> Framing:
    """A frame's own lengths give way only to the column's, and a table's also come from the design's."""
    height = column.clear_height or (None if framing.clear_height else clear_height)
    buckling = dict(framing.buckling)
    if height:
        framing = replace(framing, clear_height=height, lap_height=height, shear_heights=dict.fromkeys(AXES, height))
        keys = [(axis, seismic) for axis in AXES for seismic in (False, True)]
        buckling = {key: buckling.get(key, braced(None, height))._replace(ln=height) for key in keys}
    if free := column.free_height:
        heights = {axis: min(free, framing.shear_heights.get(axis, free)) for axis in AXES}
        framing = replace(framing, shear_heights=heights, infilled=True)
    given = {"x": column.k_x, "y": column.k_y}
    if not any(given.values()):
        return replace(framing, buckling=buckling) if height else framing
    return replace(framing, buckling={key: each._replace(k=given[key[0]] or each.k) for key, each in buckling.items()})


def _as_cantilever(column: DesignColumn, framing: Framing) -> Framing:
    """A table's column whose top nothing holds buckles over twice its height, unless its k is given."""
    if not framing.roof:
        return framing
    axes = [axis for axis in framing.cantilever_axes if not (column.k_x if axis == "x" else column.k_y)]
    buckling = {
        key: each._replace(k=_CANTILEVER_K) if key[0] in axes else each for key, each in framing.buckling.items()
    }
    return replace(framing, buckling=buckling)


def framings(
    columns: Sequence[DesignColumn], of_frame: Mapping[str, Framing], clear_height: float | None
) -> dict[str, Framing]:
    """What the design's table gives for a column comes before what its frame does."""
    named = {column.name: column for column in columns}
    found = {
        name: _with_lengths(each, of_frame.get(name, Framing()), clear_height)
        for name, each in cancellable(named.items())
    }
    for name, column in cancellable(named.items()):
        framing, beams = found[name], {"x": column.beams_x, "y": column.beams_y}
        top = framing.top or Link(None, dict.fromkeys(AXES))
        if column.above and column.above != top.other:
            top = top._replace(other=column.above, directions=_directions(column, named.get(column.above)))
        top = top._replace(beams={axis: top.beams[axis] if own is None else own for axis, own in beams.items()})
        roof = column.roof or (framing.roof and not column.above)
        if (top, roof) != (framing.top, framing.roof):
            found[name] = replace(framing, top=top, roof=roof)
        if top != framing.top and top.other is not None and top.other in found:
            found[top.other] = replace(found[top.other], bottom=_seen_from_above(top, name))
    return {name: each if name in of_frame else _as_cantilever(named[name], each) for name, each in found.items()}
