"""Beams that overlap, reach nothing, or narrowly miss what they were meant to reach."""

from collections.abc import Iterator

import shapely

from kesit.buildings.plans.deck import Deck, Piece
from kesit.buildings.plans.problems import PartName, Problems, in_mm
from kesit.buildings.plans.segments import NEAR_MISS, SAME_PLACE, XY, Segment, pairs_within
from kesit.buildings.plans.spans import pieces_at
from kesit.core.groups import joined_groups
from kesit.core.i18n import _

_SHORT_OF = 1.0  # m; a free end that points at something this near was perhaps meant to reach it
_ASKEW = 0.06  # m, between the two ends of a beam that nearly follows X or Y


def _overlaps(deck: Deck, problems: Problems) -> None:
    girders = deck.girders
    for a, b in pairs_within([each.line.strip(each.width - 2 * SAME_PLACE) for each in girders], 0.0):
        one, other = girders[a], girders[b]
        first, last = one.line.shadow_of(other.line)
        if not one.line.is_parallel_to(other.line) or last - first <= 2 * SAME_PLACE:
            continue
        point = one.line.at((first + last) / 2)
        if last - first > 1.0 or not any(upright.holds(point) for upright in deck.uprights):
            problems.add("error", _("{one} and {other} overlap."), [("beams", other.name), ("beams", one.name)], point)


def _within_walls(deck: Deck, problems: Problems) -> None:
    members = {piece.girder.name for piece in deck.pieces}
    for girder, line, number in {each.girder.name: each for each in deck.buried}.values():
        if girder.name not in members and not deck.uprights[number].basement:
            parts: list[PartName] = [("beams", girder.name), deck.uprights[number].part]
            problems.add("note", _("{one} lies wholly within {other}, and is left out."), parts, line.middle)


def _free_ends(deck: Deck, meeting: dict[int, list[int]]) -> Iterator[tuple[Piece, int, int]]:
    """Each with its free node and its other one."""
    loaded = {*deck.feet, *(node for arm in deck.arms for node in (arm.i, arm.j))}
    for node, (first, *others) in meeting.items():
        if not others and not deck.holders(node) and node not in loaded:
            piece = deck.pieces[first]
            yield piece, node, piece.i if node == piece.j else piece.j


def _near_misses(deck: Deck, problems: Problems) -> None:
    meeting = pieces_at(deck)
    parts: list[PartName] = [*(each.part for each in deck.uprights), *(("beams", each.name) for each in deck.girders)]
    shapes = [*(each.footprint for each in deck.uprights), *(each.line.line for each in deck.girders)]
    margins = [0.0] * len(deck.uprights) + [each.width / 2 for each in deck.girders]
    tree = shapely.STRtree(shapes)
    for piece, node, root in _free_ends(deck, meeting):
        own: PartName = ("beams", piece.girder.name)
        tip: XY = deck.nodes.places[node]
        around = (n for n in tree.query(shapely.Point(tip), "dwithin", _SHORT_OF).tolist() if parts[n] != own)
        gaps = {n: float(shapes[n].distance(shapely.Point(tip))) for n in around}
        near = [n for n, gap in gaps.items() if gap < max(NEAR_MISS, margins[n] + 0.05)]
        ahead = Segment(tip, Segment(deck.nodes.places[root], tip).at(piece.line.length + _SHORT_OF)).line
        if near:
            nearest = min(near, key=gaps.__getitem__)
            passes = shapes[nearest].dwithin(shapely.Point(deck.nodes.places[root]), SAME_PLACE)
            text = _("{one} ends {gap} mm beyond {other}.") if passes else _("{one} misses {other} by {gap} mm.")
            problems.add("error", text, [own, parts[nearest]], tip, gap=in_mm(gaps[nearest]))
        elif aimed_at := [n for n in gaps if shapes[n].intersects(ahead)]:
            nearest = min(aimed_at, key=gaps.__getitem__)
            text = _("{one} stops {gap} mm short of {other}, and is a cantilever.")
            problems.add("note", text, [own, parts[nearest]], tip, gap=in_mm(gaps[nearest]))


def _unsupported(deck: Deck, problems: Problems) -> None:
    group = joined_groups(len(deck.nodes.places), deck.bars)
    borne = {group[node] for node in deck.tops}
    for piece in {each.girder.name: each for each in deck.pieces if group[each.i] not in borne}.values():
        text = _("{one} reaches no column or wall, nor a beam that does. Move it onto one, or give it a support.")
        problems.add("error", text, [("beams", piece.girder.name)], piece.line.middle)


def _slightly_off(deck: Deck, problems: Problems) -> None:
    """These are joined as they are drawn, but were hardly meant."""
    for girder in deck.girders:
        (x1, y1), (x2, y2) = girder.line
        aside = min(abs(x2 - x1), abs(y2 - y1))
        if SAME_PLACE < aside < _ASKEW and girder.line.length > 1:
            text = _("{one} is out of line by {gap} mm between its ends.")
            problems.add("note", text, [("beams", girder.name)], girder.line.middle, gap=in_mm(aside))
        for end in girder.line:
            for column in (deck.uprights[number] for number in deck.holders(deck.nodes.at(end))):
                drawn = None if column.legs else deck.plan.columns[column.name].at
                gap = abs(girder.line.along(end) - girder.line.along(drawn or end))
                if SAME_PLACE < gap < _ASKEW:
                    text = _("{one} ends {gap} mm from the axis of {other}, within its section.")
                    problems.add("note", text, [("beams", girder.name), column.part], end, gap=in_mm(gap))


def check_beams(deck: Deck, problems: Problems) -> None:
    for check in (_overlaps, _within_walls, _near_misses, _unsupported, _slightly_off):
        check(deck, problems)
