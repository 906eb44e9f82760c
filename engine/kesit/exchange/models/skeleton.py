"""A model's bars as pieces between nodes. Neither program splits a beam where others meet it."""

import bisect
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise, product
from statistics import median

import numpy as np
import shapely

from kesit.core.i18n import N_
from kesit.core.progress import cancellable
from kesit.exchange.models.account import Account
from kesit.exchange.models.records import check_member_count
from kesit.exchange.models.shapes import constants_of
from kesit.exchange.models.shared_terms import DOUBLES
from kesit.exchange.models.source import SAME, XYZ, Area, Bar, BarLoad, Constants, Profile, Source
from kesit.frames.model import MemberKind
from kesit.sections.shapes import overall_size

_DUMMY = 100.0  # kNm²; the EI of concrete about 80 mm square
_LINK = 50.0  # Times the usual member's EI
_TALLEST_LINK = 2.0  # m


def _upwards(bar: Bar) -> Bar:
    """A column that was drawn downwards, from its foot."""
    other_end = {"I": "J", "J": "I"}
    return replace(
        bar,
        i=bar.j,
        j=bar.i,
        axes=bar.axes * np.array([[-1], [1], [-1]]),
        releases=frozenset(each[:-1] + other_end.get(each[-1], "") for each in bar.releases),
        end_lengths=bar.end_lengths and (bar.end_lengths[1], bar.end_lengths[0]),
        loads=[BarLoad(each.case, 1 - each.end, 1 - each.start, each.last, each.first) for each in bar.loads],
    )


def tidy(source: Source) -> None:
    """Take the noise out of the levels, and let every column run upwards."""
    levels = sorted(z for _name, z in source.storeys)

    def on_level(point: XYZ) -> XYZ:
        at = bisect.bisect_left(levels, point[2] - SAME)
        if at == len(levels) or levels[at] > point[2] + SAME:
            levels.insert(at, point[2])
        return point[0], point[1], levels[at]

    for bar in source.bars:
        bar.i, bar.j = on_level(bar.i), on_level(bar.j)
    source.areas = [replace(area, corners=[on_level(corner) for corner in area.corners]) for area in source.areas]
    for joint in source.joints:
        joint.at = on_level(joint.at)
    source.bars = [
        _upwards(bar) if bar.is_steep and bar.j[2] < bar.i[2] else bar for bar in source.bars if bar.length > SAME
    ]
    source.areas = [area for area in source.areas if area.size > 1e-5]


class Nodes:
    def __init__(self) -> None:
        self.places: list[XYZ] = []
        self._cells: dict[tuple[int, int, float], list[int]] = defaultdict(list)

    def find(self, point: XYZ) -> int | None:
        x, y = math.floor(point[0] / SAME), math.floor(point[1] / SAME)
        for cell in product((x, x - 1, x + 1), (y, y - 1, y + 1), point[2:]):
            for node in self._cells.get(cell, ()):
                if math.dist(self.places[node], point) <= SAME:
                    return node
        return None

    def apart(self, point: XYZ) -> int:
        """A node that nothing finds by its place."""
        self.places.append(point)
        return len(self.places) - 1

    def at(self, point: XYZ) -> int:
        node = self.find(point)
        if node is None:
            node = self.apart(point)
            self._cells[math.floor(point[0] / SAME), math.floor(point[1] / SAME), point[2]].append(node)
        return node


@dataclass(eq=False, kw_only=True)
class Piece:
    """Of a bar, between two shares of its length. `weight` and `mass` are in kN/m."""

    bar: Bar
    i: int
    j: int
    start: float = 0.0
    end: float = 1.0
    weight: float = 0.0
    mass: float = 0.0
    rigid: tuple[float, float] = (0.0, 0.0)
    kind: MemberKind | None = None


@lru_cache(maxsize=1024)
def _constants(profile: Profile) -> Constants:
    return profile.constants or constants_of(profile.shape)


def area_of(profile: Profile) -> float:
    return _constants(profile).A


def mark_links(bars: Sequence[Bar]) -> None:
    """STA4CAD, and many engineers, make a rigid link of a weightless general section that is far too stiff.

    One that stands a storey high is a wall or a core.
    """

    def stiffness(profile: Profile) -> float:
        constants = _constants(profile)
        return float(profile.material.E * (constants.Ix * constants.Iy) ** 0.5)

    profiles = {bar.profile for bar in bars if bar.profile}
    suspects = {each for each in profiles if each.constants and not each.material.weight * each.factors.weight}
    if suspects and profiles - suspects:
        usual = median(map(stiffness, profiles - suspects))
        links = {each for each in suspects if stiffness(each) > _LINK * usual}
        for bar in bars:
            if bar.profile in links and not bar.releases and abs(bar.j[2] - bar.i[2]) < _TALLEST_LINK:
                bar.profile, bar.rigid = None, True


def half_size(bar: Bar, direction: Sequence[float]) -> float:
    """How far its section reaches from its line, in a direction."""
    b, h = overall_size(bar.profile.shape) if bar.profile else (0.0, 0.0)
    return float(abs(bar.axes[1] @ direction) * h + abs(bar.axes[2] @ direction) * b) / 2e3


class Skeleton:
    """`idle` pieces are no members: their weight and their loads go to what lies nearest."""

    def __init__(self, source: Source, wall_lines: Iterable[tuple[XYZ, XYZ]], account: Account) -> None:
        self.nodes, self._account = Nodes(), account
        bars, walls = [bar for bar in source.bars if bar.profile or bar.rigid], list(wall_lines)
        for point in cancellable(end for each in (*((bar.i, bar.j) for bar in bars), *walls) for end in each):
            self.nodes.at(point)
        for joint in (each for each in source.joints if each.held):
            self.nodes.at(joint.at)
        self._add_crossings([(bar.i, bar.j) for bar in bars if bar.is_level and bar.meets_crossings] + walls)
        self.pieces = list(self._split(bars))
        self.idle = [Piece(bar=bar, i=-1, j=-1) for bar in source.bars if not (bar.profile or bar.rigid)]
        self._set_ends()
        self._drop_doubles()

    def length(self, piece: Piece) -> float:
        return math.dist(self.nodes.places[piece.i], self.nodes.places[piece.j])

    def at_nodes(self) -> dict[int, list[Piece]]:
        found: dict[int, list[Piece]] = defaultdict(list)
        for piece in self.pieces:
            found[piece.i].append(piece)
            found[piece.j].append(piece)
        return dict(found)

    def retire(self, pieces: Iterable[Piece]) -> None:
        gone = dict.fromkeys(pieces)
        self.idle += gone
        self.pieces = [piece for piece in self.pieces if piece not in gone]

    def add_arm(self, i: int, j: int, owner: Bar) -> None:
        places = self.nodes.places
        if math.dist(places[i], places[j]) > SAME / 2:
            arm = replace(
                owner, name=f"{owner.name}~", i=places[i], j=places[j], loads=[], releases=frozenset(), rigid=True
            )
            self.pieces.append(Piece(bar=arm, i=i, j=j, kind="arm"))

    def _add_crossings(self, lines: Sequence[tuple[XYZ, XYZ]]) -> None:
        by_level: dict[float, list[shapely.LineString]] = defaultdict(list)
        for i, j in lines:
            by_level[i[2]].append(shapely.LineString((i[:2], j[:2])))
        for z, own in by_level.items():
            shapes = np.array(own)
            one, other = shapely.STRtree(shapes).query(shapes, "crosses")
            check_member_count(len(self.nodes.places) // 2 + len(one) // 2)
            crossings = shapely.intersection(shapes[one[one < other]], shapes[other[one < other]])
            for x, y in shapely.get_coordinates(crossings).round(6).tolist():
                self.nodes.at((x, y, z))

    def _split(self, bars: Sequence[Bar]) -> Iterator[Piece]:
        from scipy.spatial import KDTree

        places = np.array(self.nodes.places).reshape(-1, 3)
        tree, count = KDTree(places), 0
        for bar in cancellable(bars):
            first, last, length = self.nodes.at(bar.i), self.nodes.at(bar.j), bar.length
            near = np.array(tree.query_ball_point(np.add(bar.i, bar.j) / 2, length / 2), dtype=int)
            offsets = places[near] - bar.i
            along = offsets @ bar.axes[0]
            on_it = (
                (((offsets - along[:, None] * bar.axes[0]) ** 2).sum(axis=1) <= SAME**2)
                & (near != first)
                & (near != last)
            )
            inner = sorted(zip((along[on_it] / length).tolist(), near[on_it].tolist(), strict=True))
            count += len(inner) + 1
            if inner and not bar.divided:
                text = N_("Members that the file does not divide are joined to whatever meets them")
                self._account.approximated(text, bar.name)
            check_member_count(count)
            weight = mass = 0.0
            if profile := bar.profile:
                factors, area = profile.factors.times(bar.factors), area_of(profile)
                weight, mass = (
                    area * profile.material.weight * factors.weight,
                    area * profile.material.mass * factors.mass,
                )
            for (start, i), (end, j) in pairwise([(0.0, first), *inner, (1.0, last)]):
                if i != j and start < end:
                    kind: MemberKind | None = "arm" if bar.rigid else None
                    yield Piece(bar=bar, i=i, j=j, start=start, end=end, weight=weight, mass=mass, kind=kind)

    def _end_length(self, bar: Bar, end: int, meeting: Sequence[Piece]) -> float:
        """A beam's is half its column; a column's is the part of the deepest beam that lies along it."""
        if bar.end_lengths:
            return bar.end_lengths[end]
        others = [each.bar for each in meeting if each.bar.is_steep != bar.is_steep]
        shares = [2.0 * end if other.hangs and bar.is_steep else 1.0 for other in others]
        return max(
            (share * half_size(other, bar.axes[0]) for share, other in zip(shares, others, strict=True)), default=0.0
        )

    def _set_ends(self) -> None:
        meeting, by_bar = self.at_nodes(), defaultdict[Bar, list[Piece]](list)
        for piece in self.pieces:
            by_bar[piece.bar].append(piece)
        for bar, pieces in cancellable(by_bar.items()):
            if bar.rigid or not (bar.rigid_share or bar.clear_weight):
                continue
            first, last = pieces[0], pieces[-1]
            at_i, at_j = self._end_length(bar, 0, meeting[first.i]), self._end_length(bar, 1, meeting[last.j])
            first.rigid = round(min(bar.rigid_share * at_i, 0.45 * self.length(first)), 6), 0.0
            last.rigid = last.rigid[0], round(min(bar.rigid_share * at_j, 0.45 * self.length(last)), 6)
            clear = max(1 - (at_i + at_j) / bar.length, 0.0) if bar.clear_weight else 1.0
            for piece in pieces:
                piece.weight, piece.mass = clear * piece.weight, clear * piece.mass

    def drop_dummies(self, areas: Iterable[Area]) -> None:
        """A hair-thin beam in a shell slab only holds a line load there, and is no support of the slab."""
        levels = {area.corners[0][2] for area in areas if area.is_level and area.plate and area.plate.bends}
        dummies = []
        for piece in self.pieces:
            bar, profile = piece.bar, piece.bar.profile
            if profile and bar.is_level and bar.i[2] in levels and piece.kind != "arm":
                EI = 1e3 * profile.material.E * _constants(profile).Ix * profile.factors.Ix * bar.factors.Ix
                dummies += [piece] * (EI < _DUMMY)
        for piece in dummies:
            text = N_("Dummy beams in shell slabs. Their weight and their loads go to the nearest members")
            self._account.left_out(text, piece.bar.name, piece.weight * self.length(piece))
        self.retire(dummies)

    def _drop_doubles(self) -> None:
        """Of those between two nodes, a concrete member stays before a lintel, and then the stiffer."""

        def rank(piece: Piece) -> tuple[bool, bool, float]:
            profile = piece.bar.profile
            assert profile is not None
            return not profile.constants, not piece.bar.of_wall, profile.material.E * _constants(profile).Ix

        links = {frozenset((each.i, each.j)): each for each in self.pieces if each.kind == "arm"}
        doubles = [
            each for each in self.pieces if each.kind == "arm" and links[frozenset((each.i, each.j))] is not each
        ]
        taken: set[frozenset[int]] = set()
        for piece in sorted((each for each in self.pieces if each.kind != "arm"), key=rank, reverse=True):
            if (ends := frozenset((piece.i, piece.j))) in taken:
                self._account.left_out(DOUBLES, piece.bar.name, piece.weight * self.length(piece))
                doubles.append(piece)
            taken.add(ends)
        self.retire(doubles)
