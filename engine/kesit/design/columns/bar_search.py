"""The lightest of a column's layouts that carry its loads, for many columns at once. In N and N·mm.

Layouts are tried on a few trial loads, such as those of the joints, which is quick. One that carries them is then
confirmed against all the column's loads. If it fails, the load that failed it joins the trial loads.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import accumulate, chain, pairwise
from typing import NamedTuple

import numpy as np

from kesit.core.formula import Array, Indices
from kesit.design.columns.bending import Bending, Bent, Worst
from kesit.design.columns.polygon_bars import carrying_layouts
from kesit.design.columns.proposals import BarChoice
from kesit.sections.many import Sections
from kesit.sections.shapes import Circle, Rectangle, overall_size
from kesit.sections.ultimate import UltimateSection

_TRIED_AT_ONCE = 4
_LAYOUT_GAIN = 0.7  # A better layout is not expected to need less than this share of another's steel.


class Layout(NamedTuple):
    choice: BarChoice
    used: Worst
    """The column's governing load with these bars."""
    solver: UltimateSection | None = None
    """The section with these bars, if it is a rectangle or a circle."""


@dataclass(kw_only=True)
class BarSearch:
    """One column's way through its layouts."""

    column: Bent
    to_centre: float
    choices: Sequence[BarChoice]
    """Those still to be tried, the lightest first."""
    trial_loads: Array
    found: list[Layout] = field(default_factory=list)

    def skip_too_light(self, needed: float) -> None:
        """`needed` is the steel ratio that one of the column's loads needs in some layout."""
        least = _LAYOUT_GAIN * needed * self.column.solver.geometry.region.area
        self.choices = [each for each in self.choices if each.area >= least]


@cache
def _unit_offsets(along_b: int, along_h: int | None) -> Array:
    """Of bars whose outermost lie at ±1."""
    shape = Circle(diameter=4) if along_h is None else Rectangle(b=4, h=4)
    places = np.array(BarChoice(0.0, along_b, along_h, 1.0).group(to_centre=1).place(shape), dtype=float)[:, :2]
    return places - places.mean(axis=0)


class _Trials:
    def __init__(self, searches: Sequence[BarSearch], bending: Bending) -> None:
        self._searches, self._bending = searches, bending
        self._solvers: dict[tuple[UltimateSection, BarChoice, float], UltimateSection] = {}
        self._areas = np.array([each.column.solver.geometry.region.area for each in searches])
        sizes = np.array([overall_size(each.column.solver.geometry.section.shape) for each in searches])
        self._reaches = sizes / 2 - [[each.to_centre] for each in searches]
        centred = [
            each.column.solver if each.column.solver.geometry.bars_are_centred else self._with_next_bars(each)
            for each in searches
        ]
        self._sections = Sections(centred, bending.progress)

    def _with_next_bars(self, search: BarSearch) -> UltimateSection:
        """The same concrete with other bars, which are known to fit."""
        solver, choice, _to_centre = key = search.column.solver, search.choices[0], search.to_centre
        if key not in self._solvers:
            self._bending.progress(None)
            group = choice.group(search.to_centre)
            if solver.geometry.section.bars != (group,):
                solver = replace(solver, geometry=solver.geometry.with_bars(group))
            self._solvers[key] = solver
        return self._solvers[key]

    def _utilisations(self, which: Indices, choices: Sequence[BarChoice], loads: Array) -> Array:
        """A search, a layout and a load for each."""
        self._bending.progress(None)
        bars = [_unit_offsets(each.along_b, each.along_h) for each in choices]
        ratios = np.array([each.area for each in choices]) / self._areas[which]
        return self._sections.utilisations_with(which, bars, self._reaches[which], ratios, loads)

    def _failing_loads(self, indices: Sequence[int]) -> dict[int, Array]:
        """For the searches whose next layout fails a trial load: the worst of those loads."""
        searches = [self._searches[index] for index in indices]
        which = np.repeat(indices, [len(each.trial_loads) for each in searches])
        loads = np.concatenate([each.trial_loads for each in searches])
        used = self._utilisations(which, [self._searches[index].choices[0] for index in which.tolist()], loads)
        # In rising order, so that the worst of a search is the one that stays.
        rising = used.argsort()
        return {int(which[row]): loads[row] for row in rising[used[rising] > 1].tolist()}

    def _pass_over(self, failing: dict[int, Array]) -> None:
        """Each of these searches drops its next layout, and all after it that the same load fails."""
        for index in failing:
            self._searches[index].choices = self._searches[index].choices[1:]
        while failing := {index: load for index, load in failing.items() if self._searches[index].choices}:
            ahead = [self._searches[index].choices[:_TRIED_AT_ONCE] for index in failing]
            counts = list(map(len, ahead))
            which, loads = np.repeat(list(failing), counts), np.repeat(list(failing.values()), counts, axis=0)
            carried = (self._utilisations(which, list(chain.from_iterable(ahead)), loads) <= 1).tolist()
            for index, (first, last) in zip(list(failing), pairwise(accumulate(counts, initial=0)), strict=True):
                own, search = carried[first:last], self._searches[index]
                search.choices = search.choices[own.index(True) if any(own) else len(own) :]
                if any(own):
                    del failing[index]

    def hopeful(self, indices: Sequence[int]) -> list[int]:
        """Moves each search on to a layout that carries its trial loads. Returns those that have one."""
        open_ = indices
        while open_ := [index for index in open_ if self._searches[index].choices]:
            failing = self._failing_loads(open_)
            open_ = sorted(failing)
            self._pass_over(failing)
        return [index for index in indices if self._searches[index].choices]

    def confirm(self, indices: Sequence[int]) -> None:
        """Each of these searches solves its next layout for all the loads, and moves on."""
        searches, failed = [self._searches[index] for index in indices], []
        columns = [each.column._replace(solver=self._with_next_bars(each)) for each in searches]
        worst = self._bending.governing(columns, "utilisation")
        for index, search, column, used in zip(indices, searches, columns, worst, strict=True):
            if used.values[0] <= 1:
                search.found.append(Layout(search.choices[0], used, column.solver))
            else:
                search.trial_loads = np.vstack((used.designed, search.trial_loads))
                failed.append(index)
            search.choices = search.choices[1:]
        loads = np.reshape([self._searches[index].trial_loads[0] for index in failed], (-1, 3))
        for index, needed in zip(
            failed, self._sections.required_ratios(np.array(failed, np.intp), *loads.T), strict=True
        ):
            self._searches[index].skip_too_light(float(needed))


def search_bars(searches: Sequence[BarSearch], count: int, bending: Bending) -> None:
    """Fill each search's `found` with up to `count` layouts."""
    for each in (each for each in searches if each.choices and each.choices[0].spacing):
        carrying = carrying_layouts(each.column, each.choices, each.to_centre, each.trial_loads, count, bending)
        each.found, each.choices = [Layout(*layout) for layout in carrying], []
    searches = [each for each in searches if each.choices]
    if not searches:
        return
    trials, open_ = _Trials(searches, bending), list(range(len(searches)))
    while open_ := trials.hopeful(open_):
        trials.confirm(open_)
        open_ = [index for index in open_ if len(searches[index].found) < count]
