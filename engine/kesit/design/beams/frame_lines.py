"""Which spans continue each other, which lie one over the other, and which carry their live load together."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import combinations, groupby
from typing import NamedTuple

import numpy as np

from kesit.buildings.anatomy import Anatomy
from kesit.core.formula import Array, Indices
from kesit.design.beams.frame_spans import IN_LINE, Span
from kesit.design.beams.needs import Line, Link

SpanEnd = tuple[int, int]
"""A span's number, and 0 for its end i or 1 for j."""

_ASIDE = 0.1  # m; bars still pass between two beams whose axes are this far apart.
_SAME_PLACE = 0.15  # m, in plan
_SAME_AXIS = 0.73  # m; an odd figure, so that rounding decides nothing on a usual grid
_COLOURS = 4
_FLOORS_APART, _AXES_APART = 4, 3  # Between spans of one shade


class Colouring(NamedTuple):
    """By span. A shade is a part of a colour, whose spans are too far apart to undo each other's effects."""

    colours: Sequence[int]
    shades: Sequence[int]


def continuations(spans: Sequence[Span], xyz: Array) -> dict[SpanEnd, SpanEnd]:
    """Both ways, for the ends that face each other across a support."""
    meeting: dict[int, list[SpanEnd]] = defaultdict(list)
    for number, span in enumerate(spans):
        for end, seat in enumerate(span.seats):
            if not (seat.free or seat.hinged):
                meeting[seat.joint].append((number, end))
    found: dict[SpanEnd, SpanEnd] = {}
    for ends in meeting.values():
        fits = []
        for pair in combinations(ends, 2):
            one, other = (spans[number].seats[end] for number, end in pair)
            if (cosine := one.away[0] * other.away[0] + one.away[1] * other.away[1]) < -IN_LINE:
                x, y, _z = (xyz[other.node] - xyz[one.node]).tolist()
                if abs(x * one.away[1] - y * one.away[0]) <= _ASIDE:
                    fits.append((cosine, *pair))
        for _cosine, first, second in sorted(fits):
            if first not in found and second not in found:
                found[first], found[second] = second, first
    return found


def _places(line: Line, spans: Sequence[Span], xyz: Array) -> Array:
    """Of its supports."""
    nodes = [spans[link.beam].seats[link.reversed].node for link in line]
    return xyz[[*nodes, spans[line[-1].beam].seats[not line[-1].reversed].node]]


def far_corner(spans: Sequence[Span], xyz: Array, weights: Array) -> Array:
    """The support furthest from the centre of the nodes' weights, in plan.

    It turns and mirrors with the building, and does not depend on how anything is numbered.
    """
    seats = xyz[[seat.node for span in spans for seat in span.seats], :2]
    return np.asarray(seats[np.linalg.norm(seats - weights @ xyz[:, :2] / weights.sum(), axis=1).argmax()])


def chains(spans: Sequence[Span], following: dict[SpanEnd, SpanEnd], xyz: Array, corner: Array) -> list[Line]:
    """Each starts at its end nearer to the corner."""
    found, seen = [], set()
    every_end = [(number, end) for number in range(len(spans)) for end in (0, 1)]
    for start in sorted(every_end, key=following.__contains__):  # Whatever is left after the open ends is a ring.
        links, entry = [], start
        while entry[0] not in seen:
            seen.add(entry[0])
            links.append(Link(entry[0], reversed=bool(entry[1])))
            entry = following.get((entry[0], 1 - entry[1]), entry)
        if links:
            near, far = np.linalg.norm(_places(tuple(links), spans, xyz)[[0, -1], :2] - corner, axis=1)
            found.append(tuple(links if near <= far else [Link(each.beam, not each.reversed) for each in links[::-1]]))
    return found


def lines_of(all_chains: Sequence[Line], sections: Sequence[Hashable]) -> list[Line]:
    """Cut where the section changes."""
    return [tuple(run) for chain in all_chains for _key, run in groupby(chain, lambda link: sections[link.beam])]


def families(
    lines: Sequence[Line], spans: Sequence[Span], kinds: Sequence[Hashable], xyz: Array
) -> Iterator[list[Line]]:
    """Lines whose spans are of the same `kinds` and have the same places in plan, from the lowest."""
    alike: dict[Hashable, list[Line]] = defaultdict(list)
    for line in lines:
        alike[tuple(kinds[link.beam] for link in line)].append(line)
    for same in alike.values():
        places = np.array([_places(line, spans, xyz) for line in same])
        left = np.argsort(places[..., 2].mean(axis=1), kind="stable")
        while len(left):
            over = np.linalg.norm(places[left, :, :2] - places[left[0], :, :2], axis=2).max(axis=1) <= _SAME_PLACE
            yield [same[number] for number in left[over]]
            left = left[~over]


def _ranks(places: Array, floors: Indices, corner: Array) -> list[int]:
    """For chains with these two ends: how many parallel axes of the same floor pass nearer to the corner."""
    ways = places[:, 1] - places[:, 0]
    ways /= np.maximum(np.linalg.norm(ways, axis=1, keepdims=True), 1e-9)
    middles, found = places.mean(axis=1) - corner, []
    for number, (x, y) in enumerate(ways.tolist()):
        beside = (floors == floors[number]) & (np.abs(ways @ (x, y)) > IN_LINE)
        beside[number] = True
        offsets = np.abs(middles @ (-y, x))
        nearer = np.sort(offsets[beside & (offsets <= offsets[number])])
        found.append(int((np.diff(nearer) > _SAME_AXIS).sum()))
    return found


def _directions(places: Array) -> list[int]:
    """For chains with these two ends: the first that is parallel."""
    ways = places[:, 1] - places[:, 0]
    ways /= np.maximum(np.linalg.norm(ways, axis=1, keepdims=True), 1e-9)
    return [int((np.abs(ways @ way) > IN_LINE).argmax()) for way in ways]


def colouring(all_chains: Sequence[Line], spans: Sequence[Span], anatomy: Anatomy, corner: Array) -> Colouring:
    """The live load of each colour is solved alone, and counts wherever it does harm.

    Four colours in turn along a line hold both the chequerboard for the spans and the pairs for the supports. They
    shift by one from floor to floor, and by two from axis to axis. Beams that rest on beams have their own four, once
    for each parity of the span that carries them, so that it too can be loaded without its neighbours.
    """
    storeys, xyz = anatomy.storeys_if_any, anatomy.structure.xyz
    ends = np.array([_places(chain, spans, xyz)[[0, -1]] for chain in all_chains])
    floors = np.abs(ends[:, :1, 2] - (storeys.levels if storeys else 0.0)).argmin(axis=1)
    own, first_seats, within = [0] * len(spans), {}, {}
    ranks, directions = _ranks(ends[..., :2], floors, corner), _directions(ends[..., :2])
    for chain, floor, rank, direction in zip(all_chains, floors.tolist(), ranks, directions, strict=True):
        for place, link in enumerate(chain):
            own[link.beam] = (place + floor + 2 * rank) % _COLOURS
            within[link.beam] = floor % _FLOORS_APART, rank % _AXES_APART, direction
            first_seats[link.beam] = spans[link.beam].seats[:: -1 if link.reversed else 1]
    carriers = {node: number for number, span in enumerate(spans) for node in carrying_nodes(span)}
    found = []
    for number in range(len(spans)):
        hosts = [carriers[seat.node] for seat in first_seats[number] if not seat.free and seat.node in carriers]
        found.append(own[number] + _COLOURS * (1 + own[hosts[0]] % 2) if hosts else own[number])
    shades: dict[Hashable, int] = {}
    return Colouring(found, [shades.setdefault((colour, within[n]), len(shades)) for n, colour in enumerate(found)])


def carrying_nodes(span: Span) -> list[int]:
    """Those whose loads the span carries."""
    return [*span.run.nodes[1:-1], *(seat.node for seat in span.seats if seat.free)]
