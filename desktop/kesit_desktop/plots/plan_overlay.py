"""What a presenter may put on a building's plan. It is made on a worker, so it holds only plain values."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from kesit.buildings.plans.building import Place
from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.sheets import styles
from kesit_desktop.plots.frame_overlay import FrameOverlay

PASSING, LACKING, FAILING = styles.PASSING, styles.LACKING, styles.FAILING
_SHADES = ("#A9BACD", "#74B3EA", "#3577D4", "#7A55D0", "#C238B0")  # No green and no red: a force is no verdict.


class Paint(NamedTuple):
    colour: str
    text: str = ""
    rank: float = 0.0
    """Of the pieces of one beam, that with the highest rank is shown."""


@dataclass(frozen=True, eq=False)
class Addition:
    """A wall, a jacket or a wrap that is not in the building's plans. `corners` are in m."""

    member: str
    corners: Array
    text: str
    colour: str = ""
    replaces: Sequence[str] = ()
    """The members that become part of it."""
    is_thin: bool = False
    """It has the outline of its member, and shows only as a line round that."""


@dataclass(frozen=True, eq=False)
class Layer:
    """One way to colour the plan. `paints` are by the names of the frame's members, such as "1/S1"."""

    title: str
    paints: Mapping[str, Paint] = field(default_factory=dict)
    legend: Sequence[tuple[str, str]] = ()
    """Colours with their meanings."""
    by_level: Mapping[float, Paint] = field(default_factory=dict)
    """For all the columns and walls of the storey that has its top at this level. Its text heads the plan."""
    additions: Sequence[Addition] = ()


class Mark(NamedTuple):
    """A point of the floor at level z."""

    z: float
    at: Place
    kind: Literal["mass", "rigidity", "node"]
    text: str = ""


class StoreyNote(NamedTuple):
    """For the storey that has its top at level z: `brief` in the list of storeys, and `text` over its plan."""

    z: float
    brief: str
    text: str
    fill: str = ""


@dataclass(frozen=True, eq=False)
class PlanOverlay:
    """Every part is optional."""

    layers: Sequence[Layer] = ()
    rows: Mapping[str, int] = field(default_factory=dict)
    """The row of the first table that a click on a member chooses."""
    members: Sequence[str] = ()
    """Those of the chosen row. The plan turns to their storey, and rings them."""
    level: float | None = None
    """The top of the storey to turn to, for a row that is no member's."""
    marks: Sequence[Mark] = ()
    notes: Sequence[StoreyNote] = ()
    notes_title: str = ""
    """Over the notes in the list of storeys, unless they are drifts."""
    frame: FrameOverlay | None = None
    """For the view of the bars, with their diagrams."""


def verdict_legend() -> list[tuple[str, str]]:
    return [(PASSING, _("OK")), (LACKING, _("NOT CHECKED")), (FAILING, _("FAILS"))]


def graded(title: str, values: Mapping[str, float], decimals: int = 0) -> Layer:
    """Shades by size, on one scale for the whole building."""
    step = max(map(abs, values.values()), default=0.0) / len(_SHADES) or 1.0
    paints = {
        name: Paint(_SHADES[min(int(abs(value) / step), len(_SHADES) - 1)], show(value, decimals), abs(value))
        for name, value in values.items()
    }
    return Layer(title, paints, [(shade, f"≤ {show(step * n, decimals)}") for n, shade in enumerate(_SHADES, 1)])


def from_frame(overlay: FrameOverlay) -> PlanOverlay:
    """For a presenter that knows only frames. A member has the colour of its marker that is last in the legend."""
    ranks = {colour: rank for rank, (colour, _meaning) in enumerate(overlay.legend)}
    markers = sorted(overlay.markers, key=lambda marker: ranks.get(marker.colour, 0))
    paints = {marker.member: Paint(marker.colour, rank=ranks.get(marker.colour, 0)) for marker in markers}
    return PlanOverlay(
        layers=[Layer(_("Hinges"), paints, overlay.legend)] if markers else [],
        rows={**overlay.rows, **{marker.member: marker.row for marker in markers if marker.row is not None}},
        members=[*overlay.members, *(marker.member for marker in markers if marker.chosen)],
        frame=overlay,
    )
