"""A deck's beams as the members of a frame, still without their names and nodes."""

from collections import Counter
from collections.abc import Mapping
from typing import Any, NamedTuple

from kesit.buildings.plans.building import Building, PlanBeam, PlanColumn, PlanWall
from kesit.buildings.plans.deck import Deck, Piece
from kesit.buildings.plans.deck_loads import DeckLoads, Sides
from kesit.buildings.plans.segments import Segment
from kesit.buildings.plans.spans import couples_walls, pieces_at, spans_of
from kesit.buildings.plans.uprights import piece_name
from kesit.sections.geometry import Geometry
from kesit.sections.shapes import Rectangle

_BETWEEN_ZEROS = 0.6  # Of the span: lp of a continuous beam, TS 500 6.3.6
_MOST_RIGID = 0.4  # Of a member's length, at each end


class BeamMember(NamedTuple):
    name: str
    piece: Piece
    fields: Mapping[str, Any]
    sides: Sides


def flange_gain(bw: float, h: float, span: float, sides: Sides) -> float:
    """Ix of a T or an L over that of its web. In mm. An overhang is at most lp/10, 6 hf and half the clear gap."""
    parts = [(bw, h)]
    for side in filter(None, sides):
        overhang = min(_BETWEEN_ZEROS * span / 10, 6 * side.thickness, side.reach - bw / 2)
        parts.append((max(overhang, 0.0), min(side.thickness, h)))
    area, moment, inertia = (sum(b * depth**power / power for b, depth in parts) for power in (1, 2, 3))
    return (inertia - moment**2 / area) / (bw * h**3 / 12)


def _within(deck: Deck, line: Segment, node: int) -> float:
    """How far a beam runs from its node to the face of what holds it."""
    spans = (line.span_in(deck.uprights[number].footprint) for number in deck.holders(node))
    return round(min(max((span[1] for span in spans if span), default=0.0), _MOST_RIGID * line.length), 6)


def own_factors(part: PlanBeam | PlanColumn | PlanWall) -> dict[str, Any]:
    return {key: value for key in ("stiffness_factor", "modifiers") if (value := getattr(part, key))}


def _fields(building: Building, deck: Deck, piece: Piece, *, first: bool, last: bool) -> dict[str, Any]:
    beam = deck.plan.beams[piece.girder.name]
    fields: dict[str, Any] = {"section": beam.section, **own_factors(beam)}
    hinges = {"i": first and beam.hinged in ("start", "both"), "j": last and beam.hinged in ("end", "both")}
    if any(hinges.values()):
        fields["releases"] = tuple(end for end, hinged in hinges.items() if hinged)
    if building.rigid_joints:
        backwards = Segment(piece.line.end, piece.line.start)
        fields["rigid_i"] = building.rigid_share * _within(deck, piece.line, piece.i)
        fields["rigid_j"] = building.rigid_share * _within(deck, backwards, piece.j)
    return fields


def beam_members(
    building: Building, deck: Deck, loads: DeckLoads, sections: Mapping[str, Geometry]
) -> list[BeamMember]:
    """By piece."""
    counts, seen, found = Counter(piece.girder.name for piece in deck.pieces), Counter[str](), []
    of_spans: dict[int, tuple[list[int], Sides, bool]] = {}
    for span in spans_of(deck):
        coupling = couples_walls(deck, span)
        of_spans |= {number: (span, sides, coupling) for number, sides in loads.sides(span).items()}
    for number, piece in enumerate(deck.pieces):
        name, (span, sides, coupling) = piece.girder.name, of_spans[number]
        fields = _fields(building, deck, piece, first=not seen[name], last=seen[name] == counts[name] - 1)
        shape = sections[fields["section"]].section.shape
        if coupling:
            fields["kind"] = "coupling_beam"
        if building.flanged and isinstance(shape, Rectangle) and any(sides):
            length = 1e3 * sum(deck.pieces[each].line.length for each in span)
            fields |= {"flanged": True, "flange_gain": round(flange_gain(shape.b, shape.h, length, sides), 6)}
        found.append(BeamMember(piece_name(name, seen[name]), piece, fields, sides))
        seen[name] += 1
    return found


def joint_depths(deck: Deck) -> dict[int, float]:
    """By the nodes of columns: the depth of the shallowest beam that meets each."""
    found: dict[int, float] = {}
    for node, meeting in pieces_at(deck).items():
        depth = min(deck.pieces[number].girder.depth for number in meeting)
        for top in (deck.tops[number] for number in deck.holders(node)):
            found[top] = min(depth, found.get(top, depth))
    return found
