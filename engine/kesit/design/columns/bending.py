"""The bending check of many columns at once, with the least eccentricity about both axes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from kesit.core.formula import Array, Flags, Indices
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.core.units import TO_FILE_UNITS
from kesit.design.columns.column_loads import ColumnForces, ColumnLoads, DesignLoad, Search
from kesit.design.columns.demands import Demands
from kesit.design.columns.screening import Measure, Screen, Shortlist, everything, solver_of
from kesit.earthquake.combination_names import at_angle
from kesit.sections.directions import SURVEY_ANGLES, worst_directions
from kesit.sections.inner_surface import Tables
from kesit.sections.many import Sections
from kesit.sections.ultimate import UltimateSection

_OTHER_SIGNS = ((1, -1, 1), (1, 1, -1), (1, -1, -1))
_LOADS_AT_ONCE = 200_000  # Bounds the memory, and the time between two looks at Cancel.


@dataclass(frozen=True)
class Worst:
    """A column's most severe loads by some measure, the worst first, as analysed and as designed (N and N·mm)."""

    values: Sequence[float]
    loads: Sequence[DesignLoad]
    designed: Array
    search: Search | None
    """The search that gave the worst load, if one did."""


class Bent(NamedTuple):
    solver: UltimateSection
    loads: ColumnLoads


def _peak_angles(sections: Sections, demands: Demands, measure: Measure, left: Shortlist, searches: Indices) -> Array:
    column, smooth, to_beat = demands.search_column[searches], left.smooth[searches], left.to_beat.copy()
    solve = solver_of(sections, measure)

    def severity(rows: Indices, loads: Array) -> Array:
        return solve(column[rows], demands.arms(column[rows]).applied(loads))

    def hopeless(rows: Indices, reached: Array, prospects: Array) -> Flags:
        np.maximum.at(to_beat, column[rows], reached)
        return smooth[rows] & (prospects < to_beat[column[rows]])

    gravity, along_x, along_y = demands.cases[:, searches]
    return worst_directions(severity, gravity, along_x, along_y, left.angles[searches], hopeless)[0]


def _with_other_signs(analysed: Array, designed: Array, symmetric: Flags) -> tuple[Indices, Array]:
    """The least eccentricity has no sign, and an unsymmetric section minds which it gets. With each load's origin."""
    raised = (designed != analysed) & ~symmetric[:, None]
    extra = [np.flatnonzero((raised | (np.array(signs) > 0)).all(axis=1)) for signs in _OTHER_SIGNS]
    flipped = [designed[rows] * signs for rows, signs in zip(extra, _OTHER_SIGNS, strict=True)]
    return np.concatenate((np.arange(len(designed)), *extra)), np.vstack((designed, *flipped))


def _worst_of(
    sections: Sections, columns: Sequence[Bent], demands: Demands, measure: Measure, left: Shortlist, keep: int
) -> Iterator[Worst]:
    ready, searches = np.flatnonzero(left.loads), np.flatnonzero(left.angles.any(axis=1))
    angles = _peak_angles(sections, demands, measure, left, searches) if len(searches) else np.zeros(0)
    analysed = np.vstack((demands.loads[ready], demands.load_at(searches, angles)))
    column = np.concatenate((demands.load_column[ready], demands.search_column[searches]))
    row = np.concatenate((demands.load_row[ready], demands.search_row[searches]))
    seismic = np.concatenate((demands.load_seismic[ready], np.ones(len(searches), dtype=np.intp)))
    designed = demands.arms(column, seismic).applied(analysed)
    origin, designed = _with_other_signs(analysed, designed, demands.symmetric[column])
    values = solver_of(sections, measure)(column[origin], designed)

    def named(own: ColumnLoads, index: int) -> tuple[DesignLoad, Search | None]:
        if index < len(ready):
            return own.loads[row[index]], None
        search, degrees = own.searches[row[index]], np.degrees(angles[index - len(ready)])
        forces = ColumnForces(*(analysed[index] / TO_FILE_UNITS).tolist())
        name = at_angle(search.gravity.name, f"+E({show(degrees, 1)}°)", float(degrees))
        return search.gravity._replace(name=name, forces=forces), search

    order = np.lexsort((-values, column[origin]))
    starts = column[origin[order]].searchsorted(np.arange(len(columns) + 1)).tolist()
    for number, each in enumerate(columns):
        worst = order[starts[number] : starts[number + 1]][:keep]
        loads, from_searches = zip(*(named(each.loads, index) for index in origin[worst].tolist()), strict=True)
        yield Worst(values[worst].tolist(), loads, designed[worst], from_searches[0])


class Bending:
    """The tables for screening last as long as this, unless they are given, so one should serve a whole design."""

    def __init__(self, progress: Progress, tables: Tables | None = None) -> None:
        self.progress = progress
        self._tables: Tables = {} if tables is None else tables

    def _governing(
        self, columns: Sequence[Bent], measures: Sequence[Measure], searches_only: bool
    ) -> list[list[Worst]]:
        sizes = [len(each.loads.loads) + len(SURVEY_ANGLES) * len(each.loads.searches) for each in columns]
        ends = np.flatnonzero(np.diff(np.cumsum(sizes) // _LOADS_AT_ONCE, append=-1)) + 1
        found: list[list[Worst]] = [[] for _measure in measures]
        for start, end in pairwise([0, *ends.tolist()]):
            part = columns[start:end]
            sections = Sections([each.solver for each in part], self.progress)
            demands = Demands.of(sections.sections, [each.loads for each in part], searches_only)
            screen = Screen(sections, demands, self._tables)
            for own, measure in zip(found, measures, strict=True):
                own += _worst_of(sections, part, demands, measure, screen.shortlist(measure), keep=1)
        return found

    def governing(self, columns: Sequence[Bent], measure: Measure, searches_only: bool = False) -> list[Worst]:
        """The one worst load of each column."""
        return self._governing(columns, [measure], searches_only)[0]

    def used_and_needed(self, columns: Sequence[Bent]) -> list[tuple[Worst, Worst]]:
        """By utilisation and by steel. The two share some of their work."""
        return list(zip(*self._governing(columns, ["utilisation", "steel"], searches_only=False), strict=True))


def most_used(column: Bent, count: int, progress: Progress) -> Worst:
    """From all of one column's loads, with no screening."""
    demands = Demands.of([column.solver], [column.loads], searches_only=False)
    sections = Sections([column.solver], progress)
    return next(_worst_of(sections, [column], demands, "utilisation", everything(demands), count))
