"""One column's design loads, as arrays. Forces are N, Mx, My, Vx and Vy, in kN and kNm."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import compress
from typing import NamedTuple, Self

import numpy as np

from kesit.core.formula import Array, Flags
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.design.columns.column_table import Station
from kesit.design.columns.slender import Slender
from kesit.earthquake.combination_names import (
    readable,
)


class ColumnForces(NamedTuple):
    """A shear that is not known is NaN."""

    N: float
    Mx: float
    My: float
    Vx: float = math.nan
    Vy: float = math.nan

    @property
    def bending(self) -> tuple[float, float, float]:
        return self.N, self.Mx, self.My


class DesignLoad(NamedTuple):
    name: str
    station: Station
    forces: ColumnForces
    seismic: bool
    for_bending: bool = True

    @property
    def place(self) -> str:
        ends = {"top": _("top"), "bottom": _("bottom")}
        return f"{show(self.station)} m" if isinstance(self.station, float) else ends.get(self.station or "", "")

    @property
    def label(self) -> str:
        """As the JSON output has it."""
        return " @ ".join(filter(None, (self.name, self.place)))

    @property
    def title(self) -> str:
        """As the window and the sheets have it."""
        place = f"z = {show(round(self.station, 2))} m" if isinstance(self.station, float) else self.place
        return "; ".join(filter(None, (readable(self.name), place)))


class Search(NamedTuple):
    """Gravity, and the earthquake along X and along Y, whose worst direction is still to be found."""

    gravity: DesignLoad
    along_x: Array
    along_y: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class LoadTable:
    """A list of `DesignLoad`s. Each row of `forces` is in the order of `ColumnForces`."""

    names: Sequence[str]
    stations: Sequence[Station]
    forces: Array
    seismic: Flags
    for_bending: Flags

    @classmethod
    def joined(cls, tables: Sequence[Self]) -> Self:
        if len(tables) == 1:
            return tables[0]
        return cls(
            names=[name for each in tables for name in each.names],
            stations=[station for each in tables for station in each.stations],
            forces=np.concatenate([each.forces for each in tables]),
            seismic=np.concatenate([each.seismic for each in tables]),
            for_bending=np.concatenate([each.for_bending for each in tables]),
        )

    def __len__(self) -> int:
        return len(self.names)

    def __getitem__(self, row: int) -> DesignLoad:
        forces, seismic = ColumnForces(*self.forces[row].tolist()), bool(self.seismic[row])
        return DesignLoad(self.names[row], self.stations[row], forces, seismic, bool(self.for_bending[row]))

    def __iter__(self) -> Iterator[DesignLoad]:
        return (self[row] for row in range(len(self)))


@dataclass(frozen=True, eq=False)
class SearchTable:
    """A list of `Search`es. `cases` has N, Mx and My by search, and by gravity, along X and along Y."""

    names: Sequence[str] = ()
    stations: Sequence[Station] = ()
    cases: Array = field(default_factory=lambda: np.zeros((0, 3, 3)))

    @classmethod
    def joined(cls, tables: Sequence[Self]) -> Self:
        if len(tables) < 2:
            return tables[0] if tables else cls()
        names = [name for each in tables for name in each.names]
        stations = [station for each in tables for station in each.stations]
        return cls(names, stations, np.concatenate([each.cases for each in tables]))

    def __len__(self) -> int:
        return len(self.names)

    def __getitem__(self, row: int) -> Search:
        gravity, along_x, along_y = self.cases[row]
        load = DesignLoad(self.names[row], self.stations[row], ColumnForces(*gravity.tolist()), seismic=True)
        return Search(load, along_x, along_y)

    @cached_property
    def directions(self) -> list[bool]:
        """Whether any force comes from the earthquake along X, and along Y."""
        return np.asarray(self.cases[:, 1:].any(axis=(0, 2))).tolist()

    def __iter__(self) -> Iterator[Search]:
        return (self[row] for row in range(len(self)))


def _greatest_shears(forces: Array) -> dict[str, float | None]:
    """By the axis of the bending that they go with."""
    Vx, Vy = np.abs(forces[:, 3:]).max(axis=0).tolist() if len(forces) else (math.nan, math.nan)
    return {"x": None if math.isnan(Vy) else Vy, "y": None if math.isnan(Vx) else Vx}


@lru_cache(maxsize=64)
def _unit_vector(direction: float) -> tuple[float, float]:
    return round(math.cos(direction), 12), round(math.sin(direction), 12)


def _height(station: Station) -> float:
    return math.inf if station == "top" else -math.inf if station == "bottom" or station is None else station


def _range(values: Array) -> tuple[float, float] | None:
    return (float(values.min()), float(values.max())) if len(values) else None


@dataclass(frozen=True, eq=False, kw_only=True)
class ColumnLoads:
    loads: LoadTable
    searches: SearchTable
    exact: bool
    """Whether the worst direction of each search counts as a load."""
    amplified: Array
    """The greatest sizes of gravity plus D times the earthquake, at stations where the two are known apart."""
    missing_cases: Sequence[str]
    half_envelopes: Sequence[str]
    """The ready combinations that have only a Max or only a Min row at some station."""
    only_cases: bool
    """Whether all the earthquake loads came from cases, and none ready combined."""
    signless: bool = False
    """The earthquake's cases are modal, so `searches` hold only their sizes."""
    slender: Mapping[tuple[str, bool], Slender] = field(default_factory=dict)
    """By axis, and by whether the load holds the earthquake. It is empty if the lengths are not known."""
    growth: float = 1.0
    """The factor that the storey's ratio has put on the moments and shears with earthquake, TBDY 7.3.6.2."""

    @cached_property
    def _axial_ranges(self) -> dict[bool, tuple[float, float] | None]:
        N = self.loads.forces[:, 0]
        return {False: _range(N), True: _range(N[self.loads.seismic])}

    def axial_range(self, seismic_only: bool) -> tuple[float, float] | None:
        return self._axial_ranges[seismic_only]

    def _static_N(self) -> list[float]:
        return self.loads.forces[:, 0][~self.loads.seismic].tolist()

    def static_N(self) -> float | None:
        return max(self._static_N(), default=None)

    def least_static_N(self) -> float:
        return min(self._static_N(), default=math.inf)

    def design_shears(self) -> dict[str, float | None]:
        return _greatest_shears(self.loads.forces)

    def amplified_shears(self) -> dict[str, float | None]:
        return _greatest_shears(self.amplified)

    @cached_property
    def _end_moments(self) -> dict[bool, Array]:
        """Mx and My, by whether they act at the top."""
        if self.searches:
            stations, moments = self.searches.stations, self.searches.cases[:, 1:, 1:]
        else:
            stations = list(compress(self.loads.stations, self.loads.seismic.tolist()))
            moments = self.loads.forces[self.loads.seismic, 1:3]
        distinct = set(stations)
        if None in distinct or len(distinct) < 2:
            return {}
        ends = {True: max(distinct, key=_height), False: min(distinct, key=_height)}
        moments = moments.reshape(len(stations), -1, 2)
        return {top: moments[[at == end for at in stations]].reshape(-1, 2) for top, end in ends.items()}

    @cached_property
    def _greatest_end_moments(self) -> dict[bool, list[float]]:
        return {top: np.abs(moments).max(axis=0).tolist() for top, moments in self._end_moments.items()}

    def end_moment(self, top: bool, direction: float) -> float | None:
        """The largest moment at one end, in radians from Mx towards My, if the stations tell the ends apart.

        It is the earthquake's alone where its cases are known, and else that of its combinations.
        """
        if top not in self._end_moments:
            return None
        cos, sin = _unit_vector(direction)
        if cos and sin:
            parts = self._end_moments[top] * (cos, sin)
            return float(np.abs((np.abs(parts) if self.signless else parts).sum(axis=1)).max()) / self.growth
        return self._greatest_end_moments[top][0 if cos else 1] / self.growth
