"""From one column's rows of forces to its design loads. Forces are N, Mx, My, Vx and Vy, in kN and kNm."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, groupby, product
from typing import NamedTuple, TypeVar

import numpy as np

from kesit.codes.ductile_columns import Edition
from kesit.codes.ts500 import columns as ts500
from kesit.core.errors import InputError
from kesit.core.formula import Array, Flags
from kesit.core.frozen import one_copy
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.design.columns.column_loads import ColumnLoads, LoadTable, SearchTable
from kesit.design.columns.column_table import ForceRow, Station
from kesit.design.columns.direction_rules import SIGNS
from kesit.earthquake.combination_names import (
    FIRST_EARTHQUAKE_GROUP,
    FIRST_WIND_GROUP,
    GRAVITY_GROUP,
    CaseTerm,
    CombinationName,
    Variants,
    gravity_name,
)

_Item = TypeVar("_Item")
_Place = tuple[Station, int]
"""A station, and which of the rows that repeat it: a meshed member has one on each side of a joint."""
_Places = dict[_Place, list[ForceRow]]
_Forces = tuple[float, ...]
"""In the order of `ColumnForces`. A shear that is not known is NaN."""
_Named = tuple[str, Array]
"""A case or a combination, with its factor on each of the cases."""
_IS_SHEAR = np.array([False, False, False, True, True])
_BASIC_ROLES = ("G", "Q", "Ex", "Ey", "W")
_ALL_SIGNS = np.column_stack((SIGNS, np.ones((len(SIGNS), 2))))


@dataclass(frozen=True)
class Rules:
    edition: Edition
    SDS: float
    overstrength: float | None
    by_code: bool
    exact: bool
    signless: bool = False
    """The earthquake's cases are a frame's modal ones. The code's rule then holds alone, with every sign."""
    generated: frozenset[str] = frozenset()
    """The cases that a frame's earthquake loads made."""

    @property
    def signs_apart(self) -> bool:
        return self.signless or self.edition.signs_apart


def _forces(row: ForceRow) -> _Forces:
    return row.N, row.Mx, row.My, math.nan if row.Vx is None else row.Vx, math.nan if row.Vy is None else row.Vy


def _corners(bounds: Sequence[_Forces], symmetric: bool) -> list[_Forces]:
    """Each force of an envelope peaks on its own, so any mixture of the bounds may occur."""
    N, Mx, My, Vx, Vy = zip(*bounds, strict=True)
    if symmetric:
        Mx, My = (max(Mx, key=abs),), (max(My, key=abs),)
    corners = dict.fromkeys(product(N, Mx, My))
    return [(*corner, max(Vx, key=abs), max(Vy, key=abs)) for corner in corners]


def _by_place(rows: Sequence[ForceRow]) -> dict[str, _Places]:
    cases: dict[str, _Places] = {}
    seen: dict[object, int] = {}
    for row in rows:
        key = row.case, row.station, row.bound
        repeat = seen[key] = seen.get(key, -1) + 1
        cases.setdefault(row.case, {}).setdefault((row.station, repeat), []).append(row)
    return cases


def _alternatives(rows: Sequence[ForceRow]) -> list[_Forces]:
    """A lateral case as signed loads. The results of a spectrum have lost their signs, so they take all of them."""
    if rows[0].bound is None:
        return [_forces(rows[0])]
    sizes = np.abs([_forces(row) for row in rows]).max(axis=0)
    return (sizes * _ALL_SIGNS[:4]).tolist()


class _Combination(NamedTuple):
    """Factors on the cases. With `signs`, the lateral factors act on the forces' sizes, which then take these signs."""

    name: str
    gravity: Array
    lateral: Array
    seismic: bool = False
    signs: Array | None = None


def _earthquakes(
    along_x: _Named, along_y: _Named, rules: Rules, variants: Variants
) -> list[tuple[CombinationName, Array, Array | None]]:
    """By the 30 % rule, with their `signs`. A direction without a case has no name."""
    (x_name, X), (y_name, Y) = along_x, along_y
    if rules.signs_apart:
        sizes = {f"±(|{x_name}|+{show(0.3)}|{y_name}|)": (1, 0.3), f"±({show(0.3)}|{x_name}|+|{y_name}|)": (0.3, 1)}
        named = [
            (
                variants.name([CaseTerm(a, x_name, either_sense=True), CaseTerm(b, y_name, either_sense=True)], text),
                a * X + b * Y,
            )
            for text, (a, b) in sizes.items()
        ]
        return [(name, factors, signs) for name, factors in named for signs in _ALL_SIGNS]
    found: dict[CombinationName, Array] = {}
    for (on_X, on_Y), x_sign, y_sign in product(((1, 0.3), (0.3, 1)), (1, -1), (1, -1)):
        name = variants.name([CaseTerm(x_sign * on_X, x_name), CaseTerm(y_sign * on_Y, y_name)])
        found[name] = x_sign * on_X * X + y_sign * on_Y * Y
    return [(name, factors, None) for name, factors in found.items()]


def _each_repeated(items: Sequence[_Item], count: int) -> list[_Item]:
    return list(chain.from_iterable([item] * count for item in items))


class _Recipe:
    """The combinations of some cases, as factors. They serve every station that has these cases."""

    def __init__(self, cases: Sequence[str], roles: Mapping[str, str], rules: Rules) -> None:
        none = np.zeros(len(cases))
        of_role: dict[str, list[_Named]] = {role: [] for role in _BASIC_ROLES}
        for case, alone in zip(cases, np.eye(len(cases)), strict=True):
            of_role[roles[case]].append((case, alone))
        G, Q = (sum((alone for _name, alone in of_role[role]), none) for role in ("G", "Q"))

        def gravity(on_G: float, on_Q: float, group: int) -> tuple[CombinationName, Array]:
            return gravity_name(on_G, on_Q if of_role["Q"] else 0, group), on_G * G + on_Q * Q

        found, searches = [_Combination(*gravity(*ts500.GRAVITY, GRAVITY_GROUP), lateral=none)], []
        for group, (on_G, on_Q, on_W) in enumerate(ts500.WITH_WIND, FIRST_WIND_GROUP):
            (name, weights), variants = gravity(on_G, on_Q, group), Variants()
            for (wind, W), sign in product(of_role["W"], (1, -1)):
                blown = name.with_lateral(variants.name([CaseTerm(sign * on_W, wind)]))
                found.append(_Combination(blown, weights, sign * on_W * W))
        pairs = product(of_role["Ex"] or [("", none)], of_role["Ey"] or [("", none)])
        variants = Variants(rules.generated)
        for (x_name, X), (y_name, Y) in pairs if of_role["Ex"] or of_role["Ey"] else ():
            earthquakes = _earthquakes((x_name, X), (y_name, Y), rules, variants)
            for group, factors in enumerate(rules.edition.gravity_with_earthquake(rules.SDS), FIRST_EARTHQUAKE_GROUP):
                name, weights = gravity(factors[0], factors[1], group)
                found += [
                    _Combination(name.with_lateral(own), weights, E, True, signs) for own, E, signs in earthquakes
                ]
                searches.append((name, (weights, X, Y)))

        self._rules, self._names = rules, [each.name for each in found]
        self._seismic: Flags = np.array([each.seismic for each in found])
        self._gravity = np.array([each.gravity for each in found])
        self._on_forces = np.array([each.lateral if each.signs is None else none for each in found])
        self._on_sizes = np.array([none if each.signs is None else each.lateral for each in found])
        self._signs = np.array([np.ones(5) if each.signs is None else each.signs for each in found])
        self._by_size = self._seismic[:, None] & _IS_SHEAR
        self._search_names = [name for name, _factors in searches]
        self._searches = np.reshape([factors for _name, factors in searches], (-1, len(cases)))

    def combine(self, stations: Sequence[Station], forces: Array) -> tuple[LoadTable, SearchTable, Array]:
        """`forces` are by station and case. The last value is `ColumnLoads.amplified`."""
        gravity, lateral = self._gravity @ forces, self._on_forces @ forces
        if self._rules.signs_apart:
            lateral += self._signs * (self._on_sizes @ np.abs(forces))
        gravity_sizes, lateral_sizes = np.abs(gravity), np.abs(lateral)
        seismic = np.concatenate([self._seismic] * len(stations))
        loads = LoadTable(
            names=self._names * len(stations),
            stations=_each_repeated(stations, len(self._names)),
            forces=np.where(self._by_size, gravity_sizes + lateral_sizes, gravity + lateral).reshape(-1, 5),
            seismic=seismic,
            for_bending=~seismic | self._rules.by_code | self._rules.signless,
        )
        searches = SearchTable(
            names=self._search_names * len(stations),
            stations=_each_repeated(stations, len(self._search_names)),
            cases=(self._searches @ forces[..., :3]).reshape(-1, 3, 3),
        )
        amplified = np.zeros((0, 5))
        if self._rules.overstrength and searches:
            amplified = (gravity_sizes + self._rules.overstrength * lateral_sizes)[:, self._seismic].max(axis=1)
        return loads, searches, amplified


class _AtStation(NamedTuple):
    """A case is listed once for each of its alternatives."""

    station: Station
    cases: tuple[str, ...]
    forces: list[_Forces]


def _cases_at(place: _Place, basic: Mapping[str, _Places], roles: Mapping[str, str], signless: bool) -> _AtStation:
    cases: list[str] = []
    forces: list[_Forces] = []
    for case, places in basic.items():
        if place not in places:
            raise InputError(
                _("the case “{case}” is missing a station that other cases have").format(case=case), "forces"
            )
        rows, is_gravity = places[place], roles[case] in ("G", "Q")
        if is_gravity and len(rows) > 1:
            raise InputError(_("the case “{case}” is an envelope, so it cannot be G or Q").format(case=case), "cases")
        own = [_forces(rows[0])] if is_gravity else _alternatives(rows)
        own = own[:1] if signless and roles[case] in ("Ex", "Ey") else own
        cases += [case] * len(own)
        forces += own
    return _AtStation(place[0], tuple(cases), forces)


def _ready_table(ready: Sequence[tuple[str, Station, _Forces, bool]]) -> LoadTable:
    names, stations, forces, seismic = zip(*ready, strict=True)
    for_bending = np.ones(len(ready), dtype=bool)
    return LoadTable(
        names=names if any(isinstance(name, CombinationName) for name in names) else one_copy(names),
        stations=one_copy(stations),
        forces=np.array(forces, float),
        seismic=np.array(seismic),
        for_bending=for_bending,
    )


class Combiner:
    """For the columns of one design, which mostly have the same cases."""

    def __init__(self, roles: Mapping[str, str], rules: Rules) -> None:
        self._roles, self._rules = roles, rules
        self._all_basic = "G" in roles.values() and all(role in _BASIC_ROLES for role in roles.values())
        self._recipes: dict[tuple[str, ...], _Recipe] = {}

    def _recipe(self, cases: tuple[str, ...]) -> _Recipe:
        if cases not in self._recipes:
            self._recipes[cases] = _Recipe(cases, self._roles, self._rules)
        return self._recipes[cases]

    def _of_grid(self, rows: Sequence[ForceRow]) -> ColumnLoads | None:
        """A short way for rows as a frame gives them: every case in turn, with its signs, at the same stations."""
        cases, count = tuple(self._roles), len(rows) // len(self._roles)
        _columns, own_cases, stations, *forces, bounds = zip(*rows, strict=True)
        in_order = list(own_cases) == _each_repeated(cases, count) and stations == stations[:count] * len(cases)
        if not in_order or any(bounds) or None in forces[3] or None in forces[4]:
            return None
        by_station = np.array(forces, float).reshape(5, len(cases), count).T.copy()
        loads, searches, amplified = self._recipe(cases).combine(stations[:count], by_station)
        return ColumnLoads(
            loads=loads,
            searches=searches,
            exact=self._rules.exact and not self._rules.signless,
            signless=self._rules.signless,
            amplified=amplified,
            missing_cases=[],
            half_envelopes=[],
            only_cases=True,
        )

    def _combined(self, basic: Mapping[str, _Places]) -> list[tuple[LoadTable, SearchTable, Array]]:
        every_place = dict.fromkeys(place for places in basic.values() for place in places)
        at_stations, found = [_cases_at(place, basic, self._roles, self._rules.signless) for place in every_place], []
        for cases, alike in groupby(at_stations, key=lambda each: each.cases):
            stations, _cases, forces = zip(*alike, strict=True)
            found.append(self._recipe(cases).combine(stations, np.array(forces, float)))
        return found

    def column_loads(self, rows: Sequence[ForceRow], symmetric: bool) -> ColumnLoads:
        """A row with no case is a design load that may hold the earthquake."""
        if self._all_basic and rows and (loads := self._of_grid(rows)):
            return loads
        roles = self._roles
        used = [row for row in rows if roles.get(row.case) != "ignore"]
        if len({(row.Vx is None, row.Vy is None) for row in used}) > 1:
            text = _("some rows have a shear and others do not; give it in all of them, or in none")
            raise InputError(text, "forces")
        ready: list[tuple[str, Station, _Forces, bool]] = []
        basic: dict[str, _Places] = {}
        half_envelopes = set()
        for case, places in _by_place(used).items():
            role = roles.get(case, None if case else "seismic")
            if role is None:
                raise InputError(_("the case “{case}” has no role").format(case=case), "cases")
            if role in _BASIC_ROLES:
                basic[case] = places
                continue
            for (station, _repeat), bounds in places.items():
                corners = _corners(list(map(_forces, bounds)), symmetric) if len(bounds) > 1 else [_forces(bounds[0])]
                if len(bounds) == 1 and bounds[0].bound:
                    half_envelopes.add(case)
                ready += [(case, station, each, role == "seismic") for each in corners]
        if basic and not any(roles[case] == "G" for case in basic):
            raise InputError(_("the load cases cannot be combined without a G case"), "cases")
        if not ready and not basic:
            raise InputError(_("the column has no forces"), "forces")
        combined = self._combined(basic)
        tables = [_ready_table(ready)] if ready else []
        return ColumnLoads(
            loads=LoadTable.joined(tables + [loads for loads, _searches, _amplified in combined]),
            searches=SearchTable.joined([searches for _loads, searches, _amplified in combined]),
            exact=self._rules.exact and not self._rules.signless,
            signless=self._rules.signless,
            amplified=np.concatenate([np.zeros((0, 5)), *(amplified for _loads, _searches, amplified in combined)]),
            missing_cases=[case for case in roles if roles[case] in _BASIC_ROLES and case not in basic]
            if basic
            else [],
            half_envelopes=sorted(half_envelopes),
            only_cases=not any(seismic for *_load, seismic in ready),
        )
