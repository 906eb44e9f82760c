"""What a presenter may put on the frame's drawing. It is made on a worker, so it holds only plain values."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from kesit.core.formula import Array
from kesit.frames.loading import Loading
from kesit.frames.response import Response


@dataclass(frozen=True)
class Marker:
    """A dot near one end of a member: 0 is i, 1 is j. A click on it chooses `row` of the presenter's first table."""

    member: str
    end: int
    colour: str
    row: int | None = None
    text: str = ""
    """The read-out while the cursor is on it."""
    chosen: bool = False
    share: float | None = None
    """A place along the member, from 0 at i to 1 at j, to use instead of `end`."""


@dataclass(frozen=True, eq=False)
class FrameOverlay:
    """Every part is optional. An overlay that does not fit the frame on screen is ignored."""

    motion: Array | None = None
    """A deformed shape with straight members: each node's X, Y and Z translation in m, in the frame's order."""
    response: Response | None = None
    """A deformed shape with bent members. With `forces`, its N, V and M diagrams are offered too."""
    forces: bool = False
    full_motion: float | None = None
    """The translation in m that is drawn at full size. Set it to keep one scale while a slider moves."""
    normalised: bool = False
    """The shape has no size, like a mode's."""
    loading: Loading | None = None
    markers: Sequence[Marker] = ()
    legend: Sequence[tuple[str, str]] = ()
    """Colours with their meanings."""
    members: Sequence[str] = ()
    nodes: Sequence[str] = ()
    """Members and nodes to point out."""
    faulty: bool = False
    """They are the place of an error."""
    rows: Mapping[str, int] = field(default_factory=dict)
    """The row of the first table that a click on a member chooses."""
    caption: str = ""
