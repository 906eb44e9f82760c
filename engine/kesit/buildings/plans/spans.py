"""A deck's beams from one column or wall to the next, and which of them couple walls."""

from collections.abc import Sequence
from itertools import combinations

from kesit.buildings.plans.deck import Deck, Piece
from kesit.core.groups import groups_of

_ALONG = 0.9  # The cosine of 26°


def pieces_at(deck: Deck) -> dict[int, list[int]]:
    """By node."""
    found: dict[int, list[int]] = {}
    for number, piece in enumerate(deck.pieces):
        for node in (piece.i, piece.j):
            found.setdefault(node, []).append(number)
    return found


def spans_of(deck: Deck) -> list[list[int]]:
    """Pieces that continue each other where nothing stands under them."""
    pairs = [
        (one, other)
        for node, meeting in pieces_at(deck).items()
        if not deck.holders(node)
        for one, other in combinations(meeting, 2)
        if deck.pieces[one].line.is_parallel_to(deck.pieces[other].line)
    ]
    return groups_of(len(deck.pieces), pairs)


def _wall_in_line(deck: Deck, piece: Piece, node: int) -> int | None:
    """The structural wall whose leg the piece continues at that node."""
    for number in deck.holders(node):
        wall, place = deck.uprights[number], deck.nodes.places[node]
        for leg in wall.legs if wall.is_wall and not wall.basement else ():
            if leg.line.is_parallel_to(piece.line, _ALONG) and abs(leg.line.left(place)) <= leg.thickness:
                return number
    return None


def couples_walls(deck: Deck, span: Sequence[int]) -> bool:
    pieces = [deck.pieces[number] for number in span]
    walls = {_wall_in_line(deck, piece, node) for piece in pieces for node in (piece.i, piece.j)}
    return len(walls - {None}) == 2
