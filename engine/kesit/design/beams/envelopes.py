"""The envelopes of a frame's spans: gravity with the live load arranged, wind, and the earthquake. In kN and m."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from kesit.codes.tbdy2018.columns import gravity_with_earthquake
from kesit.codes.ts500 import columns as ts500
from kesit.core.formula import Array
from kesit.core.progress import Progress
from kesit.design.beams.beam import Envelope, Hung
from kesit.design.beams.frame_lines import Colouring, carrying_nodes
from kesit.design.beams.frame_spans import Span, members_within_joints
from kesit.design.beams.span_stations import AXIAL, MOMENT, SHEAR, SIDEWAYS, TORQUE, Stations
from kesit.design.forces import DesignForces
from kesit.earthquake.combination_names import FIRST_EARTHQUAKE_GROUP, FIRST_WIND_GROUP, GRAVITY_GROUP
from kesit.earthquake.shaking import Effects, Term
from kesit.frames.loading import Loading, combined
from kesit.frames.response import Response
from kesit.frames.static import Analysis

_CRACKED_TORSION = 1e-3  # On the beams' GJ. A torque that survives this has no other path.
_NO_TORQUE = 0.5  # kNm
_RESIDUE = 0.05  # Of the elastic torque; less is what the softened beams still attract.
_LEAST_HUNG = 1.0  # kN


class Gravity(NamedTuple):
    """Quantities under the dead load, and under each colour's live load."""

    G: Array
    Q: Sequence[Array]
    with_earthquake: bool = True

    def mapped(self, linear: Callable[[Array], Array]) -> "Gravity":
        return self._replace(G=linear(self.G), Q=list(map(linear, self.Q)))


class Bounds(NamedTuple):
    least: Array
    greatest: Array

    @property
    def size(self) -> Array:
        return np.maximum(-self.least, self.greatest)

    def over_all(self) -> "Bounds":
        """Of bounds by combination."""
        return Bounds(self.least.min(axis=0), self.greatest.max(axis=0))


def _factors_with_earthquake(forces: DesignForces) -> Sequence[tuple[float, ...]]:
    return gravity_with_earthquake(forces.SDS) if forces.SDS else ts500.WITH_EARTHQUAKE


def is_shaken(forces: DesignForces) -> bool:
    return any(role in ("Ex", "Ey") for role in forces.roles.values())


def _by_combination(
    forces: DesignForces, models: Sequence[Gravity], wind: Array | float, earthquake: Array | float
) -> tuple[Array, Bounds]:
    """The combinations' groups, and the bounds under each. The lateral loads are sizes, which act in either sense."""
    combinations: list[tuple[int, float, float, Array | float]] = [(GRAVITY_GROUP, *ts500.GRAVITY, 0.0)]
    if "W" in forces.roles.values():
        for group, (on_G, on_Q, on_W) in enumerate(ts500.WITH_WIND, FIRST_WIND_GROUP):
            combinations.append((group, on_G, on_Q, on_W * wind))
    factors = enumerate(_factors_with_earthquake(forces) if is_shaken(forces) else (), FIRST_EARTHQUAKE_GROUP)
    shaken = [(group, on_G, on_Q, earthquake) for group, (on_G, on_Q) in factors]
    groups, least, greatest = [], [], []
    for G, Q, with_earthquake in models:
        low, high = np.minimum(Q, 0).sum(axis=0), np.maximum(Q, 0).sum(axis=0)
        for group, on_G, on_Q, lateral in [*combinations, *shaken] if with_earthquake else combinations:
            groups.append(group)
            least.append(on_G * G + on_Q * low - lateral)
            greatest.append(on_G * G + on_Q * high + lateral)
    return np.array(groups, dtype=np.uint8), Bounds(np.array(least), np.array(greatest))


def _bounds(forces: DesignForces, models: Sequence[Gravity], wind: Array | float, earthquake: Array | float) -> Bounds:
    return _by_combination(forces, models, wind, earthquake)[1].over_all()


def loading_of(forces: DesignForces, role: str) -> Loading:
    parts = [(1.0, loading) for case, loading in forces.loadings.items() if forces.roles[case] == role]
    return combined(forces.anatomy.structure, parts)


def _live_loadings(forces: DesignForces, spans: Sequence[Span], colours: Sequence[int]) -> dict[int, Loading]:
    """One for each colour that has any load, and one for what lies on no span."""
    live, structure = loading_of(forces, "Q"), forces.anatomy.structure
    of_members, of_nodes = np.full(len(structure.length), -1), np.full(len(structure.xyz), -1)
    for span, colour in zip(spans, colours, strict=True):
        of_members[list(span.run.members)] = colour
        nodes = carrying_nodes(span)
        of_nodes[nodes] = np.maximum(of_nodes[nodes], colour)
    found = {}
    for colour in (-1, *sorted(set(colours))):
        own = replace(live.on_members(of_members == colour), nodal=live.nodal * (of_nodes == colour)[:, None])
        if len(own.spread.member) or len(own.concentrated.member) or own.nodal.any():
            found[colour] = own
    return found


def _cancelled(
    forces: DesignForces,
    stations: Stations,
    spans: Sequence[Span],
    shades: Sequence[int],
    by_colour: Sequence[Array],
    progress: Progress,
) -> Array:
    """At the stations, what the spans of one colour take from each other's effects. It can act in either sense.

    A span's load bows its own diagrams and leaves all others straight, so a shade is solved at the members' ends alone.
    """
    whole = forces.solve_gravity(loading_of(forces, "Q"))
    bow = stations.along(whole) - stations.between_ends(stations.at_ends(whole))
    of_stations, apart = np.array(shades)[stations.span, None], np.zeros_like(bow)
    for shade, loading in _live_loadings(forces, spans, shades).items():
        progress(None)
        straight = stations.between_ends(stations.at_ends(forces.solve_gravity(loading)))
        apart += np.abs(straight + bow * (of_stations == shade))
    return np.asarray(np.maximum(apart - np.abs(by_colour).sum(axis=0), 0) / 2)


def _cracked_in_torsion(forces: DesignForces, response: Response, progress: Progress) -> Analysis:
    connections, structure = forces.anatomy.connections, response.structure
    kept = connections.upright | connections.arm
    kept[list(members_within_joints(forces.anatomy))] = True
    softened = replace(structure, GJ=np.where(kept, 1, _CRACKED_TORSION) * structure.GJ)
    return Analysis(softened, forces.analyses.equations, progress)


def _lateral(forces: DesignForces, stations: Stations) -> tuple[Effects, Effects]:
    """At the members' ends, and at the stations. Earthquake loads act at nodes, so a mode is straight between."""
    at_ends = forces.at(*stations.member_ends)
    terms = {case: at_ends.terms[case] for case, role in forces.roles.items() if role in ("W", "Ex", "Ey")}
    at_ends = Effects(forces.roles, terms).mapped(stations.upright)
    along = dict(at_ends.mapped(stations.between_ends).terms)
    for case in terms.keys() & forces.loadings.keys():
        along[case] = [Term(stations.along(forces.parts[case][0].patterns.responses[0])[None], None)]
    return at_ends, Effects(forces.roles, along)


def _amplified_shear(forces: DesignForces, stations: Stations) -> Array:
    at_ends = forces.at(*stations.member_ends, amplified=True).mapped(stations.upright).earthquake
    return stations.greater_end(at_ends[:, SHEAR])


def _simple_shears(forces: DesignForces, stations: Stations, gravity: Gravity) -> Bounds:
    """The shear less that of the end moments, under the whole of the gravity that goes with the earthquake."""
    found = []
    for on_G, on_Q in _factors_with_earthquake(forces):
        both = on_G * gravity.G + on_Q * np.sum(gravity.Q, axis=0)
        slope = (both[stations.last, MOMENT] - both[stations.first, MOMENT]) / stations.x[stations.last]
        found.append(both[:, SHEAR] - slope[stations.span])
    return Bounds(np.min(found, axis=0), np.max(found, axis=0))


def _hung(forces: DesignForces, stations: Stations, models: Sequence[Gravity], lateral: Effects) -> list[list[Hung]]:
    found: list[list[Hung]] = [[] for _span in stations.first]
    if len(stations.junctions):
        steps = [each.mapped(stations.steps) for each in models]
        sideways = lateral.mapped(stations.steps)
        sizes = _bounds(forces, steps, sideways.size("W"), sideways.earthquake).greatest
        for (before, after), force in zip(stations.junctions.tolist(), sizes.tolist(), strict=True):
            if force >= _LEAST_HUNG:
                at = max(before, after)
                found[stations.span[at]].append(Hung(round(float(stations.x[at]), 4), force))
    return found


def _sideways_in_span(forces: DesignForces, stations: Stations) -> Array:
    """For each span. The moment can peak between the members' ends only under a level load on them, such as wind."""
    loads = ((each.spread.w1, each.spread.w2, each.concentrated.force) for each in forces.loadings.values())
    if not any(part[:, :2].any() for parts in loads for part in parts):
        return np.zeros(len(stations.first))
    moments = forces.at(*stations.places).mapped(stations.sideways)
    sizes = _bounds(forces, [Gravity(moments.G, [moments.Q])], moments.size("W"), moments.earthquake).size
    return np.maximum.reduceat(sizes, stations.first).round(4)


def _holds_a_post(forces: DesignForces, span: Span) -> bool:
    """One that stands free, so that all of the torque which the earthquake gives it is needed for equilibrium."""
    connections = forces.anatomy.connections
    members = (end.member for node in carrying_nodes(span) for end in connections.at[node])
    return any(connections.standing[member] and member in connections.tips for member in members)


def envelopes_of(
    forces: DesignForces, spans: Sequence[Span], colouring: Colouring, progress: Progress
) -> list[Envelope]:
    """Where beams twist, gravity is also solved with them cracked in torsion.

    The torques that then remain are those that equilibrium needs. The moments that the others no longer hold are
    added to the envelope, as at the end of a secondary beam that rests on an edge beam.
    """
    stations, structure = Stations(forces, spans), forces.anatomy.structure
    loadings = [loading_of(forces, "G"), *_live_loadings(forces, spans, colouring.colours).values()]
    responses = []
    for loading in loadings:
        progress(None)
        responses.append(forces.solve_gravity(loading))

    def model(arrays: Sequence[Array]) -> Gravity:
        return Gravity(arrays[0], arrays[1:] or [0 * arrays[0]])

    at_ends, along = [stations.at_ends(each) for each in responses], [stations.along(each) for each in responses]

    def with_ends(ends: Sequence[Array]) -> Gravity:
        """The same loads on a frame of other stiffnesses, which changes only the forces at the ends."""
        triples = zip(along, ends, at_ends, strict=True)
        return model([each + stations.between_ends(new - old) for each, new, old in triples])

    lateral_ends, lateral = _lateral(forces, stations)
    of_ends = _bounds(forces, [model(at_ends)], lateral_ends.size("W"), lateral_ends.earthquake)
    models, torque = [model(along)], stations.worst_end(of_ends.size[:, TORQUE])
    needed = np.zeros(len(spans))
    if not structure.frame.plane and torque.max() > _NO_TORQUE:
        cracked = _cracked_in_torsion(forces, responses[0], progress)
        ends = [stations.at_ends(cracked.first_order(loading)) for loading in loadings]
        winds = [each for case, each in forces.loadings.items() if forces.roles[case] == "W"]
        wind = np.abs([0 * ends[0], *(stations.at_ends(cracked.first_order(each)) for each in winds)]).max(axis=0)
        needed = stations.worst_end(_bounds(forces, [model(ends)], wind, 0.0).size[:, TORQUE])
        needed *= needed > np.maximum(_RESIDUE * torque, _NO_TORQUE)
        needed = np.where([_holds_a_post(forces, span) for span in spans], np.maximum(needed, torque), needed)
        models.append(with_ends(ends))
    if forces.D:
        # TBDY 4.5.8.3 keeps its effective stiffnesses for the combinations that hold the earthquake.
        gross = forces.analyses.uncracked(progress)
        ends = [stations.at_ends(gross.first_order(loading)) for loading in loadings]
        models.append(with_ends(ends)._replace(with_earthquake=False))
    if len(loadings) > 1:
        cancelled = _cancelled(forces, stations, spans, colouring.shades, along[1:], progress)
        models = [each._replace(Q=[*each.Q, cancelled, -cancelled]) for each in models]

    earthquake = lateral.earthquake + np.zeros_like(along[0])
    groups, under_each = _by_combination(forces, models, lateral.size("W"), earthquake)
    hogging_groups = groups[under_each.least[..., MOMENT].argmin(axis=0)]
    sagging_groups = groups[under_each.greatest[..., MOMENT].argmax(axis=0)]
    bounds, simple = under_each.over_all(), _simple_shears(forces, stations, models[0])
    shear, amplified = bounds.size[:, SHEAR], np.full(len(stations.x), np.inf)
    if forces.D:
        amplified = _amplified_bounds(forces, models, _amplified_shear(forces, stations))
    lightest = min(on_G for on_G, _on_Q in _factors_with_earthquake(forces)) * np.abs(along[0][:, SHEAR])
    share = earthquake[:, SHEAR] / np.maximum(earthquake[:, SHEAR] + lightest, 1e-6)
    compression, tension = (stations.worst_end(each[:, AXIAL]).tolist() for each in (of_ends.greatest, -of_ends.least))
    sideways = np.maximum(stations.worst_end(of_ends.size[:, SIDEWAYS]), _sideways_in_span(forces, stations)).tolist()
    hung = _hung(forces, stations, models, lateral)
    return [
        Envelope(
            x=stations.x[first : last + 1],
            least_moment=bounds.least[first : last + 1, MOMENT],
            greatest_moment=bounds.greatest[first : last + 1, MOMENT],
            shear=shear[first : last + 1],
            amplified_shear=amplified[first : last + 1],
            least_simple_shear=simple.least[first : last + 1],
            greatest_simple_shear=simple.greatest[first : last + 1],
            earthquake_share=(float(share[first]), float(share[last])),
            compression=compression[n],
            tension=tension[n],
            equilibrium_torque=float(needed[n]),
            elastic_torque=float(torque[n]),
            sideways_moment=sideways[n],
            hung=tuple(hung[n]),
            hogging_groups=hogging_groups[first : last + 1].tobytes(),
            sagging_groups=sagging_groups[first : last + 1].tobytes(),
        )
        for n, (first, last) in enumerate(zip(stations.first.tolist(), stations.last.tolist(), strict=True))
    ]


def _amplified_bounds(forces: DesignForces, models: Sequence[Gravity], earthquake: Array) -> Array:
    """Gravity with D times the earthquake is never taken below the other combinations, so they may be among these."""
    shears = [each.mapped(lambda forces: forces[:, SHEAR]) for each in models]
    return _bounds(forces, shears, 0.0, earthquake).size
