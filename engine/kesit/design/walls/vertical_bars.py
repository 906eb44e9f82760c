"""Proposes one set of vertical bars for a band of storeys: the lightest that meets the rules and carries the loads."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache, partial
from typing import NamedTuple, TypeVar

import numpy as np

from kesit.codes import ductile_columns as ductile
from kesit.codes.tbdy2018 import walls as code
from kesit.codes.ts500.columns import LEAST_COVER, least_bar_gap
from kesit.core.formula import Array
from kesit.core.units import KN
from kesit.design.preferences import Preferences
from kesit.design.walls.bending import capacity_of
from kesit.design.walls.layout import place_bars
from kesit.design.walls.legs import WallShape
from kesit.design.walls.moments import Loaded
from kesit.design.walls.reinforced import lap_length
from kesit.design.walls.steel import VerticalBars
from kesit.design.walls.zones import Zone, Zoning, cage_of, zoning
from kesit.sections.bars import bar_area

_Value = TypeVar("_Value")
_SPACINGS = (300.0, 250.0, 200.0, 175.0, 150.0, 125.0, 100.0)
_CLOSEST = 100.0  # Between the centres of an end zone's bars, so that their laps can be concreted
_LONGER_ZONES = (1.0, 1.5, 2.0, 3.0, 4.0)  # Times the least length, where 3 % of steel is not enough
_LONGEST_ZONE = 0.4  # Of the leg
_HEAVIER_WEBS = (0.006, 0.012)  # Ratios, tried last
_HIGHEST_TARGET = 0.97  # Bars are tried on an estimate of their strength.
_PROBES = 12


class Needs(NamedTuple):
    """What a storey needs beyond its own moments."""

    loads: Array
    """Further rows of N, Mx and My, for Eq 7.3."""
    joint_steel: Sequence[float]
    """By leg, for its construction joint; empty until that is found to matter."""
    outer_bar: float
    """The thickest of its ties and horizontal bars."""


class Mesh(NamedTuple):
    diameter: float
    spacing: float

    @property
    def area(self) -> float:
        """Of both faces, in mm²/mm."""
        return float(2 * bar_area(self.diameter) / self.spacing)


@lru_cache(maxsize=64)
def _meshes(diameters: tuple[float, ...], widest: float) -> list[Mesh]:
    meshes = [Mesh(diameter, spacing) for diameter in diameters for spacing in _SPACINGS if spacing <= widest]
    # Each bar costs labour too, so a few more per cent of steel are worth a wider spacing.
    return sorted(meshes, key=lambda mesh: mesh.area * (1 + 30 / mesh.spacing))


def lightest_mesh(area: float, diameters: Sequence[float], widest: float) -> Mesh:
    """With at least this area; or else the heaviest."""
    meshes = _meshes(tuple(diameters), widest)
    return next((mesh for mesh in meshes if mesh.area >= area), meshes[-1])


def _compact(values: Sequence[_Value]) -> tuple[_Value, ...]:
    return tuple(values[:1] if len(set(values)) == 1 else values)


def least_zone_lengths(shape: WallShape, share: float, times: float = 1.0) -> tuple[float, ...]:
    found = []
    for leg in shape.legs:
        least = float(code.end_zone_length(leg.length, leg.thickness, share))
        found.append(50.0 * math.ceil(max(min(times * least, _LONGEST_ZONE * leg.length), least) / 50 - 1e-9))
    return tuple(found)


def joint_steel(loaded: Loaded, Ve: Sequence[float]) -> list[float]:
    """By leg: Eq 7.19 solved for As, up to the shear that the concrete allows."""
    strengths, found = loaded.storey.strengths, []
    for leg, shear in zip(loaded.storey.shape.legs, Ve, strict=True):
        by_friction = min(shear * KN, code.greatest_joint_shear(leg.area, strengths.fck)) - strengths.fctd * leg.area
        clamping = by_friction / code.FRICTION + loaded.tension * KN if by_friction > 0 else 0.0
        found.append(float(clamping / strengths.friction_fyd))
    return found


class _Option(NamedTuple):
    area: float
    cost: float
    bars: VerticalBars


class _Band:
    """Its storeys have sections of one signature, and lie alike in the critical height."""

    def __init__(
        self, storeys: Sequence[Loaded], needs: Sequence[Needs], preferences: Preferences, above: VerticalBars | None
    ) -> None:
        self.storeys, self.needs, self.preferences, self.above = storeys, needs, preferences, above
        first = storeys[0]
        self.shape, self.share, self.rules = first.storey.shape, first.level.share, first.wall.rules
        self.outer_bar, self.target = max(each.outer_bar for each in needs), min(preferences.target, _HIGHEST_TARGET)
        by_section: dict[tuple[WallShape, object], list[tuple[Loaded, Array]]] = {}
        for storey, own in zip(storeys, needs, strict=True):
            rows = np.vstack((storey.bending_loads, own.loads))
            by_section.setdefault((storey.storey.shape, storey.materials), []).append((storey, rows))
        self.sections = [own[0][0] for own in by_section.values()]
        self.loads = [np.vstack([rows for _storey, rows in own]) for own in by_section.values()]

    def estimates(self, bars: VerticalBars, loads: Sequence[Array]) -> list[Array]:
        capacities = (capacity_of(place_bars(each.storey.shape, bars), each.materials) for each in self.sections)
        return [capacity.estimates(own) for capacity, own in zip(capacities, loads, strict=True)]

    def carries(self, bars: VerticalBars, loads: Sequence[Array]) -> bool:
        return all(each.max() <= self.target for each in self.estimates(bars, loads))

    def _web(self, zoned: Zoning, end_steel: Sequence[float], least_ratio: float) -> Mesh:
        """It also makes up what a construction joint needs beyond the end zones' bars."""
        area = Mesh(self.above.web_diameter, self.above.web_spacing).area if self.above else 0.0
        for number, (leg, spans) in enumerate(zip(self.shape.legs, zoned.webs, strict=True)):
            if length := sum(high - low for low, high in spans):
                at_ends = sum(steel for zone, steel in zip(zoned.zones, end_steel, strict=True) if leg in zone.legs)
                area = max(area, least_ratio * leg.thickness, (self.joint_steel[number] - at_ends) / length)
        return lightest_mesh(area, self.preferences.web_bars, code.web_spacing(self.rules.relieved))

    @cached_property
    def joint_steel(self) -> list[float]:
        each_storey = (each.joint_steel for each in self.needs if each.joint_steel)
        return np.max([[0.0] * len(self.shape.legs), *each_storey], axis=0).tolist()

    def _counts(self, zone: Zone, diameter: float, to_centre: float) -> dict[int, float]:
        """The numbers of bars that the rules allow in a zone, each with its gap. A tie leg must fit at every bar."""
        tie = max(*self.preferences.ties, ductile.LEAST_TIE)
        widest = min(ductile.greatest_leg_gap(tie) - diameter - tie, 250.0)
        counts = cage_of(zone, to_centre).regular_counts(max(_CLOSEST, diameter + least_bar_gap(diameter)), widest)
        area, least, most = bar_area(diameter), code.web_ratio(False) * zone.area, code.GREATEST_END_STEEL * zone.area
        if self.storeys[0].level.has_zones:
            least = max(least, code.end_zone_steel(zone.served, self.share))
        return {count: gap for count, gap in counts.items() if least <= count * area <= most}

    def _to_centre(self, diameter: float) -> float:
        return 5.0 * math.ceil((max(self.preferences.cover, LEAST_COVER) + self.outer_bar + diameter / 2) / 5)

    def _diameters(self) -> list[float]:
        least = max(code.LEAST_END_BAR, self.above.end_diameter if self.above else 0.0)
        return sorted(each for each in self.preferences.column_bars if each >= least) or [least]

    def _option(self, lengths: tuple[float, ...], diameter: float, counts: Sequence[int], web_ratio: float) -> _Option:
        storey, steel = self.storeys[0].storey, [count * bar_area(diameter) for count in counts]
        web = self._web(zoning(self.shape, lengths), steel, web_ratio)
        bars = VerticalBars(_compact(counts), diameter, _compact(lengths), *web, self._to_centre(diameter))
        return _Option(sum(steel), sum(steel) * (1e3 * storey.height + self._laps[diameter]), bars)

    @cached_property
    def _laps(self) -> dict[float, float]:
        return {each: lap_length(each, self.storeys[0].storey.strengths) for each in self._diameters()}

    def _allowed(self, lengths: tuple[float, ...], diameter: float) -> list[dict[int, float]]:
        """By zone. None is lighter than the same zone above."""
        zones = zoning(self.shape, lengths).zones
        above = place_bars(self.shape, self.above).zone_steel if self.above else []
        floors = above if len(above) == len(zones) else [0.0] * len(zones)
        counts = (self._counts(zone, diameter, self._to_centre(diameter)) for zone in zones)
        return [
            {count: gap for count, gap in own.items() if count * bar_area(diameter) >= floor - 1e-6}
            for own, floor in zip(counts, floors, strict=True)
        ]

    def options(self, lengths: tuple[float, ...], web_ratio: float) -> list[VerticalBars]:
        """By rising steel, without those that cost more than a stronger one. All zones have about one gap."""
        found = []
        for diameter in self._diameters():
            allowed = self._allowed(lengths, diameter)
            for gap in sorted({gap for own in allowed for gap in own.values()}) if all(allowed) else ():
                counts = [min((n for n, own_gap in own.items() if own_gap <= gap), default=max(own)) for own in allowed]
                found.append(self._option(lengths, diameter, counts, web_ratio))
        least = sum(place_bars(self.shape, self.above).zone_steel) if self.above else 0.0
        kept: list[_Option] = []
        for option in sorted(found, key=lambda option: (-option.area, option.cost)):
            if option.area >= least - 1e-6 and (not kept or option.cost < kept[-1].cost):
                kept.append(option)
        return [option.bars for option in reversed(kept)]

    def ladders(self) -> Iterator[tuple[tuple[float, ...], float]]:
        """The zones' lengths and the web's least ratio, in the order in which they are tried."""
        longer = list(dict.fromkeys(least_zone_lengths(self.shape, self.share, times) for times in _LONGER_ZONES))
        trials = [(lengths, code.web_ratio(self.rules.relieved)) for lengths in longer]
        for lengths, web_ratio in (*trials, *((longer[-1], ratio) for ratio in _HEAVIER_WEBS)):
            no_shorter = np.maximum(lengths, self.above.end_lengths if self.above else 0.0)
            yield tuple(no_shorter.tolist()), web_ratio

    def last_resort(self) -> VerticalBars:
        """No bars of the office's meet the rules, and the checks will say which."""
        lengths, diameter = least_zone_lengths(self.shape, self.share), self._diameters()[-1]
        cages = [cage_of(zone, self._to_centre(diameter)) for zone in zoning(self.shape, lengths).zones]
        counts = [max(cage.count_at(1.5 * _CLOSEST), code.LEAST_END_BARS) for cage in cages]
        return self._option(lengths, diameter, counts, code.web_ratio(self.rules.relieved)).bars

    def lightest(self, options: Sequence[VerticalBars]) -> VerticalBars | None:
        """The search tries the few loads that the last bars carried worst, and then all of them."""
        place = 0
        while place < len(options):
            estimates = self.estimates(options[place], self.loads)
            if all(each.max() <= self.target for each in estimates):
                return options[place]
            probes = [own[np.argsort(-each)[:_PROBES]] for own, each in zip(self.loads, estimates, strict=True)]
            place = bisect_left(options, True, lo=place + 1, key=partial(self.carries, loads=probes))
        return None

    def trimmed(self, bars: VerticalBars, lengths: tuple[float, ...], web_ratio: float) -> VerticalBars:
        """Where zones differ, each kind in turn gives up the bars that it does not need; the largest first."""
        zones, allowed = zoning(self.shape, lengths).zones, self._allowed(lengths, bars.end_diameter)
        kinds = [(round(zone.area, -3), *own) for zone, own in zip(zones, allowed, strict=True)]
        for kind in dict.fromkeys(kinds) if len(set(kinds)) > 1 else ():
            counts, number = bars.end_bars * (len(zones) // len(bars.end_bars)), kinds.index(kind)
            fewer = [
                [count if own == kind else kept for own, kept in zip(kinds, counts, strict=True)]
                for count in allowed[number]
                if count < counts[number]
            ]
            options = [self._option(lengths, bars.end_diameter, each, web_ratio).bars for each in fewer]
            bars = self.lightest(options) or bars
        return bars


def propose_vertical(
    storeys: Sequence[Loaded], needs: Sequence[Needs], preferences: Preferences, above: VerticalBars | None
) -> VerticalBars:
    """No lighter than the bars `above`. If none carry the loads, the strongest that the rules allow."""
    band, strongest = _Band(storeys, needs, preferences, above), None
    for lengths, web_ratio in band.ladders():
        options = band.options(lengths, web_ratio)
        if found := band.lightest(options):
            return band.trimmed(found, lengths, web_ratio)
        strongest = options[-1] if options else strongest
    if strongest is None and above:
        return propose_vertical(storeys, needs, preferences, None)
    return strongest or band.last_resort()
