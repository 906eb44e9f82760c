"""What an elevation shows of a span and its supports, as plain values. In mm at full size."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from kesit.core.i18n import _
from kesit.design.beams.beam_bars import write_bars
from kesit.design.beams.detail import tie_places
from kesit.design.beams.frame_spans import IN_LINE, Seat
from kesit.design.building.whole import WholeDesign
from kesit.design.cut_bars import CutBars, TieZone
from kesit.drawings.bar_marks import fault_of
from kesit.drawings.beam_lines import LinedBeam
from kesit.drawings.beam_sections import BeamSection, sections_of
from kesit.drawings.storey_plans import GridLine

LONGEST_END = 1500.0
"""Of a wall at the end of a line, only this much is drawn."""
_NEAR_AXIS = 300.0
_LEAST_TURN = 2  # Degrees, in plan


class DrawnSupport(NamedTuple):
    length: float
    on_upright: bool
    goes_up: bool
    axes: tuple[tuple[str, float], ...]
    """Each with its distance from the support's left face."""


class DrawnSpan(NamedTuple):
    """All that is drawn of it, from its left face, so that equal lines are drawn once."""

    ln: float
    bw: float
    h: float
    left: DrawnSupport
    right: DrawnSupport
    tie: float
    cover: float
    zones: tuple[TieZone, ...]
    ties: tuple[float, ...]
    hangers: tuple[tuple[float, int], ...]
    bars: tuple[CutBars, ...]
    sections: tuple[tuple[float, BeamSection], ...]
    fault: str
    remarks: tuple[str, ...]


def _crossing(design: WholeDesign, seat: Seat, axis: GridLine) -> tuple[float, float] | None:
    """The sine between an axis and the beam; and how far they cross from the beam's face, or else lie apart."""
    (x, y), (u, v) = (1e3 * design.forces.anatomy.structure.xyz[seat.node, :2]).tolist(), seat.away
    (x0, y0), (x1, y1), length = axis.line.start, axis.line.end, axis.line.length
    a, b = (x1 - x0) / length, (y1 - y0) / length
    if not -LONGEST_END <= (x - x0) * a + (y - y0) * b <= length + LONGEST_END:
        return None
    sine, aside = u * b - v * a, (x0 - x) * b - (y0 - y) * a
    return sine, aside / sine - 1e3 * seat.face if abs(sine) > 1 - IN_LINE else aside


def _support(design: WholeDesign, seat: Seat, axes: Sequence[GridLine], *, on_left: bool) -> DrawnSupport:
    connections, length, named = design.forces.anatomy.connections, round(1e3 * seat.length), []
    for axis in axes:
        sine, distance = _crossing(design, seat, axis) or (0.0, 0.0)
        if abs(sine) > 1 - IN_LINE and -min(length, LONGEST_END) - _NEAR_AXIS <= distance <= _NEAR_AXIS:
            named.append((axis.name, round(length + distance if on_left else -distance)))
    nodes = seat.node, *design.forces.anatomy.offsets.axes_around(seat.node)
    ends = (end for node in nodes for end in connections.at[node])
    goes_up = any(connections.standing[member] and end == connections.lower_end[member] for member, end in ends)
    return DrawnSupport(length, seat.on_upright, goes_up, tuple(named[:1]))


def own_axis(design: WholeDesign, line: Sequence[LinedBeam], axes: Sequence[GridLine]) -> str:
    for axis in axes:
        sine, distance = _crossing(design, line[0].seats[0], axis) or (1.0, 0.0)
        if abs(sine) < 0.01 and abs(distance) <= _NEAR_AXIS:
            return axis.name
    return ""


def _remarks(lined: LinedBeam, before: LinedBeam | None) -> Iterator[str]:
    """What an elevation cannot show."""
    if before:
        (x, y), (u, v) = before.seats[1].away, lined.seats[0].away
        if (turn := round(math.degrees(math.asin(min(abs(x * v - y * u), 1.0))))) >= _LEAST_TURN:
            yield _("It turns {angle}° in plan at the left: bend the bars within that support.").format(angle=turn)
    for place in lined.designed.in_inner_row:
        text = (
            _("The extra {bars} at the top lie in an inner row.")
            if place.startswith("top")
            else _("The extra {bars} at the bottom lie in an inner row.")
        )
        yield text.format(bars=write_bars(getattr(lined.designed.detail.bars, place)))
    if lined.designed.detail.overhangs(0) or lined.designed.detail.overhangs(1):
        yield _("Wider than its support: bring the outer bars into it, or into a cross beam.")


def _drawn_span(design: WholeDesign, lined: LinedBeam, before: LinedBeam | None, axes: Sequence[GridLine]) -> DrawnSpan:
    designed, detail = lined.designed, lined.designed.detail
    beam, built = designed.beam, not designed.beam.unfit

    def from_left(x: float) -> float:
        return round(lined.from_left(x))

    def turned(zone: TieZone) -> TieZone:
        start, end = sorted((from_left(zone.start), from_left(zone.end)))
        return zone._replace(start=start, end=end)

    bars = (
        each._replace(role=each.role.partition("_")[0], path=tuple((from_left(x), y) for x, y in each.path))
        for each in designed.cut_bars
    )
    hung = zip(beam.envelope.hung, detail.hanger_counts(), strict=True)
    left, right = (_support(design, seat, axes, on_left=not end) for end, seat in enumerate(lined.seats))
    return DrawnSpan(
        ln=round(1e3 * beam.ln),
        bw=beam.bw,
        h=beam.h,
        left=left,
        right=right,
        tie=detail.ties.diameter,
        cover=beam.cover,
        zones=tuple(sorted(map(turned, designed.tie_zones), key=lambda zone: zone.start)) if built else (),
        ties=tuple(sorted(map(from_left, tie_places(designed.tie_zones)))) if built else (),
        hangers=tuple(sorted((from_left(1e3 * load.x), count) for load, count in hung)) if built else (),
        bars=tuple(each._replace(path=min(each.path, each.path[::-1])) for each in bars) if built else (),
        sections=tuple(sorted((from_left(x), each) for x, each in sections_of(designed))) if built else (),
        fault=fault_of(designed),
        remarks=tuple(_remarks(lined, before)),
    )


def drawn_spans(design: WholeDesign, line: Sequence[LinedBeam], axes: Sequence[GridLine]) -> tuple[DrawnSpan, ...]:
    return tuple(_drawn_span(design, each, before, axes) for before, each in zip([None, *line], line, strict=False))
