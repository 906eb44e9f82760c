"""Legs that touch, with the columns in them, as one wall: a bar at the centroid, with arms to what meets it."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from kesit.buildings.plans.building import Plan, PlanColumn, PlanWall
from kesit.buildings.plans.problems import Problems
from kesit.buildings.plans.uprights import Upright, uprights_of
from kesit.core.i18n import N_
from kesit.core.progress import cancellable
from kesit.exchange.models.account import Account, unique
from kesit.exchange.models.shapes import drawn
from kesit.exchange.models.skeleton import Nodes, Piece, Skeleton, half_size
from kesit.exchange.models.source import Bar, Factors, Source, local_axes
from kesit.exchange.models.wall_panels import WallLeg
from kesit.sections.geometry import checked_geometry
from kesit.sections.section import Section
from kesit.sections.shapes import Rectangle

_WIDEST_CORE = 10.0  # m; walls that spread further both ways enclose a basement or a whole floor
_LEAST_BENDING = 0.01  # A membrane has none, but a bar needs some.


@dataclass(frozen=True, eq=False, kw_only=True)
class Pier:
    """`heads` are the columns that it has taken in. One that is `parted` is a leg of a group too wide for one bar."""

    piece: Piece
    upright: Upright
    legs: Sequence[WallLeg]
    heads: Sequence[Piece]
    parted: bool


def plan_angle(bar: Bar) -> float:
    """Of a column's axis 2, from X."""
    return round(math.degrees(math.atan2(bar.axes[1, 1], bar.axes[1, 0])), 6) + 0.0


def plan_wall(leg: WallLeg, concrete: str = "?", steel: str = "?") -> PlanWall:
    thickness = round(1e3 * leg.thickness, 1)
    return PlanWall(start=leg.line.start, end=leg.line.end, thickness=thickness, concrete=concrete, steel=steel)


def _groups(legs: Mapping[str, WallLeg], columns: Mapping[str, Piece]) -> Iterator[tuple[Upright, bool]]:
    """Each with whether it was parted from a group."""
    walls = {name: plan_wall(leg) for name, leg in legs.items()}
    posts = {
        name: PlanColumn(at=each.bar.i[:2], section=name, angle=plan_angle(each.bar)) for name, each in columns.items()
    }
    shapes = {name: each.bar.profile.shape for name, each in columns.items() if each.bar.profile}
    geometries = {shape: checked_geometry(Section(shape=shape, concrete="?")) for shape in set(shapes.values())}
    sections = {name: geometries[shape] for name, shape in shapes.items()}
    for upright in uprights_of(Plan(columns=posts, walls=walls), sections, (), Problems("")):
        sides = np.diff(shapely.get_coordinates(upright.footprint.minimum_rotated_rectangle)[:3], axis=0)
        if upright.legs and np.hypot(*sides.T).min() <= _WIDEST_CORE:
            yield upright, False
            continue
        for leg in upright.legs:
            yield from (
                (each, True) for each in uprights_of(Plan(walls={leg.name: walls[leg.name]}), {}, (), Problems(""))
            )


class _Builder:
    def __init__(self, source: Source, skeleton: Skeleton, account: Account) -> None:
        self._skeleton, self._account, self._storeys = skeleton, account, {z: name for name, z in source.storeys}
        self._in_air, self._centres = Nodes(), dict[int, int]()
        self._columns: dict[tuple[float, float], list[Piece]] = defaultdict(list)
        for piece in skeleton.pieces:
            bar = piece.bar
            if bar.is_plumb and bar.profile and not (bar.profile.constants or bar.releases):
                self._columns[skeleton.nodes.places[piece.i][2], skeleton.nodes.places[piece.j][2]].append(piece)

    def _centre(self, upright: Upright, z: float) -> int:
        """The centroid of a U lies in the air, where a beam may pass."""
        point = (*upright.centre, z)
        if upright.holds(upright.centre):
            return self._skeleton.nodes.at(point)
        if (key := self._in_air.at(point)) not in self._centres:
            self._centres[key] = self._skeleton.nodes.apart(point)
        return self._centres[key]

    def _piece(self, upright: Upright, legs: Sequence[WallLeg], heads: Sequence[Piece]) -> Piece:
        main = max(legs, key=lambda leg: leg.line.length * leg.thickness)
        name, height = f"{self._storeys.get(main.top, main.top)}/{legs[0].label}", main.top - main.bottom
        materials = {leg.plate.material for leg in legs} | {
            each.bar.profile.material for each in heads if each.bar.profile
        }
        if len(materials) > 1:
            self._account.approximated(N_("Walls of several concretes have their weakest"), name)
        sizes = [leg.line.length * leg.thickness for leg in legs]
        modifiers = [(leg.plate.axial, leg.plate.shear, leg.plate.bending) for leg in legs]
        axial, shear, bending = np.average(modifiers, axis=0, weights=sizes).tolist()
        assert isinstance(upright.section, Section)
        factors = Factors(A=axial, Ay=shear, Ax=shear, J=shear, Iy=axial, Ix=axial)
        if isinstance(upright.section.shape, Rectangle) and not heads:  # Only its plate resists across its plane.
            factors = factors._replace(Iy=max(bending, _LEAST_BENDING), J=max(bending, _LEAST_BENDING))
        i, j = (*upright.centre, main.bottom), (*upright.centre, main.top)
        bar = Bar(
            name=name,
            label=legs[0].label,
            i=i,
            j=j,
            profile=drawn(
                legs[0].label, 0, min(materials, key=lambda each: (each.fc, each.name)), upright.section.shape
            ),
            axes=local_axes(i, j, upright.angle),
            factors=factors,
            of_wall=True,
        )
        return Piece(
            bar=bar,
            i=self._centre(upright, main.bottom),
            j=self._centre(upright, main.top),
            weight=sum(leg.weight for leg in legs) / height + sum(each.weight for each in heads),
            mass=sum(leg.mass for leg in legs) / height + sum(each.mass for each in heads),
        )

    def between(self, levels: tuple[float, float], own_legs: Sequence[WallLeg]) -> Iterator[Pier]:
        taken: set[str] = set()
        names = [unique(leg.label, taken) for leg in own_legs]
        legs = {name: leg._replace(label=name) for name, leg in zip(names, own_legs, strict=True)}
        outlines = shapely.union_all([leg.line.strip(leg.thickness) for leg in own_legs])
        near = (each for each in self._columns[levels] if outlines.dwithin(shapely.Point(each.bar.i[:2]), 0.05))
        columns = {unique(each.bar.label, taken): each for each in near}
        for upright, parted in _groups(legs, columns):
            its_legs, heads = [legs[each.name] for each in upright.legs], [columns[each.name] for each in upright.heads]
            piece = self._piece(upright, its_legs, heads)
            piece.kind = "wall" if parted else None
            yield Pier(piece=piece, upright=upright, legs=its_legs, heads=heads, parted=parted)


def _tie(skeleton: Skeleton, piers: Sequence[Pier]) -> None:
    """What meets a wall follows it. A beam that lies within a wall is no member."""
    meeting, places = skeleton.at_nodes(), np.array(skeleton.nodes.places)
    used = np.zeros(len(places), dtype=bool)
    used[[*meeting, *(skeleton.nodes.at(end) for each in piers for leg in each.legs for end in leg.edge(leg.top))]] = (
        True
    )
    arms: dict[frozenset[int], tuple[int, int, Bar]] = {}
    buried, on_walls = [], set()
    for pier in cancellable(piers):
        own, reach = pier.piece, pier.upright.reach
        bottom, top = own.bar.i[2], own.bar.j[2]
        near = np.flatnonzero(used & (places[:, 2] >= bottom) & (places[:, 2] <= top))
        held = set(near[shapely.contains_xy(reach, places[near, :2])].tolist())
        on_walls |= held
        for node in sorted(held):
            z, beams = places[node, 2], [each for each in meeting.get(node, ()) if not each.bar.is_steep]
            if z in (bottom, top) or beams:
                centre = own.i if z - bottom < top - z else own.j
                arms.setdefault(frozenset((centre, node)), (centre, node, own.bar))
            for beam in (each for each in beams if {each.i, each.j} <= held):
                buried += [beam] * reach.covers(shapely.LineString(places[[beam.i, beam.j], :2]))
        for lower in (
            each for each in piers if each.piece.bar.j[2] == bottom and reach.intersects(each.upright.footprint)
        ):
            arms.setdefault(frozenset((lower.piece.j, own.i)), (lower.piece.j, own.i, lower.piece.bar))
    skeleton.retire(buried)
    for piece in skeleton.pieces:
        if piece.bar.of_wall and not piece.bar.is_steep and {piece.i, piece.j} <= on_walls:
            piece.kind = "coupling_beam"
    for i, j, owner in arms.values():
        skeleton.add_arm(i, j, owner)


def add_piers(source: Source, legs: Sequence[WallLeg], skeleton: Skeleton, account: Account) -> list[Pier]:
    by_levels: dict[tuple[float, float], list[WallLeg]] = defaultdict(list)
    for leg in legs:
        by_levels[leg.bottom, leg.top].append(leg)
    builder = _Builder(source, skeleton, account)
    piers = [pier for levels in sorted(by_levels) for pier in builder.between(levels, by_levels[levels])]
    heads = [head for pier in piers for head in pier.heads]
    skeleton.retire(heads)
    skeleton.idle[len(skeleton.idle) - len(heads) :] = [replace(head, weight=0.0, mass=0.0) for head in heads]
    skeleton.pieces += [pier.piece for pier in piers]
    for pier in piers:
        if pier.parted:
            text = N_(
                "Walls that enclose over 10 m each way become a member for each leg, rigidly joined at the floors"
            )
        else:
            text = N_("Wall panels that touch become one member, with the columns in them and with rigid arms")
        account.approximated(text, pier.piece.bar.name)
    if piers:
        _tie(skeleton, piers)
    return piers


def join_free_ends(skeleton: Skeleton, account: Account) -> None:
    """A beam that ends within a column, off its axis, is held by the slab in the file."""
    meeting, places = skeleton.at_nodes(), skeleton.nodes.places
    columns: dict[float, list[tuple[int, Bar]]] = defaultdict(list)
    for piece in (
        each for each in skeleton.pieces if each.bar.is_plumb and each.kind != "arm" and not each.bar.of_wall
    ):
        columns[places[piece.j][2]].append((piece.j, piece.bar))
    for node, (beam, *others) in cancellable(meeting.items()):
        if others or not beam.bar.is_level or beam.kind == "arm":
            continue
        for top, column in (each for each in columns[places[node][2]] if math.dist(places[each[0]], places[node]) < 2):
            offset = np.subtract(places[node], places[top])
            at_root = top in (beam.i, beam.j)
            if not at_root and all(abs(axis @ offset) <= half_size(column, axis) + 0.01 for axis in column.axes[1:]):
                skeleton.add_arm(top, node, column)
                account.approximated(
                    N_("Beams that end within a column, off its axis, are joined to it"), beam.bar.name
                )
                break
