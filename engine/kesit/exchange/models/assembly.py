"""A source with its bars joined, its walls made and its loads brought to them: all that a frame or a building needs."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import shapely

from kesit.core.formula import Array
from kesit.core.i18n import N_
from kesit.core.progress import cancellable
from kesit.exchange.models.account import Account, unique
from kesit.exchange.models.carriers import Carriers, Loads
from kesit.exchange.models.floors import Bay, floors_of, parts_of
from kesit.exchange.models.piers import add_piers, join_free_ends
from kesit.exchange.models.restraints import diaphragms_of, drop_unsupported, joint_masses, supports_of, tell_hanging
from kesit.exchange.models.skeleton import Piece, Skeleton, tidy
from kesit.exchange.models.source import ADDED_MASS, DOWN, Area, BarLoad, Source, area_axes
from kesit.exchange.models.wall_panels import is_wall, walls_of

_MOVED = N_("Loads on null lines and at loose joints go to the nearest members, without a moment")


class Weighing(NamedTuple):
    """The factors of a case on the weight of the members and slabs, and on the weight of their mass."""

    weight: float
    mass: float

    def of(self, weight: float, mass: float) -> float:
        return self.weight * weight + self.mass * mass


class Assembly:
    """`direct` loads are all but those of the `bays`, and but each member's own weight in the `weighing` cases."""

    def __init__(self, source: Source, account: Account) -> None:
        self.source, self._account = source, account
        tidy(source)
        self._walls = walls_of(source, account)
        source.bars += self._walls.lintels
        edges = [leg.edge(z) for leg in self._walls.legs for z in (leg.bottom, leg.top)]
        self.skeleton = skeleton = Skeleton(source, edges, account)
        skeleton.drop_dummies(source.areas)
        piers = add_piers(source, self._walls.legs, skeleton, account)
        join_free_ends(skeleton, account)
        self.supports = supports_of(source, skeleton, piers, account)
        drop_unsupported(skeleton, self.supports, account)
        tell_hanging(skeleton, self.supports, account)
        standing = set(skeleton.pieces)
        self.piers = [pier for pier in piers if pier.piece in standing]
        self.diaphragms = diaphragms_of(source, skeleton, self.supports, account)
        self.masses = joint_masses(source, skeleton, self.diaphragms, account)
        self.weighing = {each.name: Weighing(each.self_weight, 0.0) for each in source.patterns if each.self_weight}
        self.mass_case = unique("Mass", {each.name for each in source.patterns}) if source.mass_of_elements else ""
        """Holds the weight of the members' and slabs' own mass, if the mass source counts that."""
        self.weighing |= {self.mass_case: Weighing(0.0, 1.0)} if self.mass_case else {}
        self.direct, self.of_bays, self.bays = Loads(), Loads(), list[Bay]()
        self._carriers = Carriers(skeleton, self.piers)
        self._load_pieces()
        self._load_joints()
        self._load_areas()

    def _own_weights(self, piece: Piece, counted: float) -> list[BarLoad]:
        """Beyond what the frame counts by itself."""
        rest = {case: factors.of(piece.weight, piece.mass) - counted for case, factors in self.weighing.items()}
        return [BarLoad(case, 0.0, 1.0, w * DOWN, w * DOWN) for case, w in rest.items() if abs(w) > 1e-9]

    def _load_pieces(self) -> None:
        for piece in cancellable(self.skeleton.pieces):
            own = [*piece.bar.loads, *self._own_weights(piece, piece.weight)]
            self._carriers.put_line_loads(self.direct, piece, own, idle=False)
        for piece in cancellable(self.skeleton.idle):
            own = [*piece.bar.loads, *self._own_weights(piece, 0.0)]
            moved = self._carriers.put_line_loads(self.direct, piece, own, idle=True)
            if moved and not piece.bar.profile:
                self._account.approximated(_MOVED, piece.bar.name, sum(moved.values()))
        for point, weight, mass in self._walls.loose:
            for case, factors in self.weighing.items():
                self._carriers.put_force(self.direct, case, point, factors.of(weight, mass) * DOWN)

    def _load_joints(self) -> None:
        for joint in cancellable(self.source.joints):
            by_case: dict[str, Array] = defaultdict(lambda: np.zeros(6))
            for case, values in joint.loads:
                by_case[case] += values
            floor = self.diaphragms.get(joint.at[2], []) if joint.diaphragm else []
            moved = [
                self._carriers.put_action(self.direct, case, joint.at, each, floor) for case, each in by_case.items()
            ]
            if max(moved, default=0.0) > 0.05:
                self._account.approximated(_MOVED, joint.name, -float(sum(each[2] for each in by_case.values())))

    def pressures(self, bay: Bay) -> dict[str, float]:
        """By case, with its own weight."""
        found = defaultdict(float, bay.pressures)
        for case, factors in self.weighing.items():
            found[case] += factors.of(bay.plate.weight, bay.plate.mass) if bay.plate else 0.0
        return {case: pressure for case, pressure in found.items() if pressure}

    def _in_parts(self, area: Area, loads: Mapping[str, Array]) -> None:
        """For what is no level slab's weight: each part's load goes to what lies nearest."""
        axes, origin = area_axes(area, upwards=False), np.array(area.corners[0])
        outline = shapely.make_valid(shapely.Polygon((np.array(area.corners) - origin) @ axes[:2].T))
        for part in parts_of(outline):
            x, y, z = (origin + shapely.get_coordinates(part.centroid)[0] @ axes[:2]).tolist()
            for case, load in loads.items():
                self._carriers.put_force(self.direct, case, (x, y, z), load * part.area)

    def _load_areas(self) -> None:
        for floor, bay in floors_of(self.source.areas, self._carriers):
            floor.carry(bay, self.pressures(bay), self.of_bays, self._account)
            self.bays.append(bay)
        for area in cancellable(self.source.areas):
            loads: dict[str, Array] = defaultdict(lambda: np.zeros(3))
            for case, load in area.loads:
                loads[case] += load * (1, 1, area.opening or not area.is_level)
            if area.plate and not (area.opening or area.is_level or is_wall(area)):
                for case, factors in self.weighing.items():
                    loads[case] += factors.of(area.plate.weight, area.plate.mass) * DOWN
                text = N_("The stiffness of stairs, ramps and other sloping or very soft panels. Their weight is kept")
                self._account.left_out(text, area.name, area.plate.weight * area.size)
            if area.opening and not (area.is_level or area.is_upright):
                self._account.left_out(N_("Openings in sloping slabs"), area.name)
            if acting := {case: load for case, load in loads.items() if load.any()}:
                self._in_parts(area, acting)
                if any(case != ADDED_MASS for case, _load in area.loads):
                    text = N_("Loads on walls, on slopes and along slabs go to the nearest members")
                    text = N_("Loads on openings go to the nearest members") if area.opening else text
                    self._account.approximated(
                        text, area.name, -area.size * float(sum(each[2] for each in acting.values()))
                    )
