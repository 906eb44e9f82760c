"""The lightest of a column's layouts that carry its loads, for many columns at once. In N and N·mm.

Layouts are tried on a few trial loads, such as those of the joints, which is quick. One that carries them is then
confirmed against all the column's loads. If it fails, the load that failed it joins the trial loads.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import NamedTuple

import numpy as np

from kesit.core.formula import Array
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
        self._offsets: dict[tuple[float, float, int, int | None], Array] = {}
        self._areas = np.array([each.column.solver.geometry.region.area for each in searches])
        sizes = np.array([overall_size(each.column.solver.geometry.section.shape) for each in searches])
        self._reaches = (sizes / 2 - [[each.to_centre] for each in searches]).tolist()
        centred = [
            each.column.solver if each.column.solver.geometry.bars_are_centred else self._with_next_bars(each)
            for each in searches
        ]
        self._sections = Sections(centred, bending.progress)

    def _bar_offsets(self, index: int, choice: BarChoice) -> Array:
        x, y = self._reaches[index]
        key = x, y, choice.along_b, choice.along_h
        if key not in self._offsets:
            self._offsets[key] = _unit_offsets(choice.along_b, choice.along_h) * (x, y)
        return self._offsets[key]

    def _with_next_bars(self, search: BarSearch) -> UltimateSection:
        """The same concrete with other bars, which are known to fit."""
        solver, choice, _to_centre = key = search.column.solver, search.choices[0], search.to_centre
        if key not in self._solvers:
            self._bending.progress(None)
            group, geometry = choice.group(search.to_centre), solver.geometry
            if geometry.section.bars != (group,):
                table = np.array(group.place(geometry.section.shape), dtype=float)
                section = geometry.section.model_copy(update={"bars": (group,)})
                geometry = replace(geometry, section=section, bars=table[:, :2], diameters=table[:, 2])
                solver = replace(solver, geometry=geometry)
            self._solvers[key] = solver
        return self._solvers[key]

    def _utilisations(self, trials: Sequence[tuple[int, BarChoice, Array]]) -> Array:
        """Of one load each."""
        self._bending.progress(None)
        which = np.array([index for index, _choice, _load in trials])
        bars = [self._bar_offsets(index, choice) for index, choice, _load in trials]
        ratios = np.array([choice.area for _index, choice, _load in trials]) / self._areas[which]
        return self._sections.utilisations_with(which, bars, ratios, np.array([load for *_rest, load in trials]))

    def _failing_loads(self, indices: Sequence[int]) -> dict[int, Array]:
        """For the searches whose next layout fails a trial load: the worst of those loads."""
        searches = [(index, self._searches[index]) for index in indices]
        trials = [(index, each.choices[0], load) for index, each in searches for load in each.trial_loads]
        used = self._utilisations(trials) if trials else np.zeros(0)
        # In rising order, so that the worst of a search is the one that stays.
        return {trials[row][0]: trials[row][2] for row in used.argsort().tolist() if used[row] > 1}

    def _pass_over(self, failing: dict[int, Array]) -> None:
        """Each of these searches drops its next layout, and all after it that the same load fails."""
        for index in failing:
            self._searches[index].choices = self._searches[index].choices[1:]
        while failing := {index: load for index, load in failing.items() if self._searches[index].choices}:
            ahead = {index: self._searches[index].choices[:_TRIED_AT_ONCE] for index in failing}
            trials = [(index, choice, failing[index]) for index, choices in ahead.items() for choice in choices]
            for (index, _choice, _load), used in zip(trials, self._utilisations(trials).tolist(), strict=True):
                if used <= 1:
                    failing.pop(index, None)
                elif index in failing:
                    self._searches[index].choices = self._searches[index].choices[1:]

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
        for index, search, used in zip(indices, searches, self._bending.governing(columns, "utilisation"), strict=True):
            if used.values[0] <= 1:
                search.found.append(Layout(search.choices[0], used))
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
