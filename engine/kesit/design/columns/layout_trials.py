"""Which layouts carry which columns. A few trial loads rule most out; only the chosen ones meet all the loads."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from kesit.core.formula import Array
from kesit.design.columns.bending import Bending, Bent, Worst
from kesit.design.columns.proposals import BarChoice
from kesit.design.columns.stages import Sized
from kesit.sections.many import Sections
from kesit.sections.ultimate import UltimateSection

Pair = tuple[str, BarChoice]
"""A column's name, and bars for it."""
_NO_LOADS = np.zeros((0, 3))


class Wanted(NamedTuple):
    """One of these layouts, in this order, for all these columns; each with the utilisation that it may reach."""

    limits: Mapping[str, float]
    layouts: Sequence[BarChoice]


class LayoutTrials:
    """`joints` are the loads that stand for the strong-column rule, in N and N·mm."""

    def __init__(
        self,
        columns: Mapping[str, Sized],
        solver_of: Callable[[str, BarChoice], UltimateSection],
        joints: Mapping[str, Array],
        bending: Bending,
    ) -> None:
        self._columns, self._solver_of, self._joints, self._bending = columns, solver_of, joints, bending
        self._trial_loads = dict.fromkeys(columns, _NO_LOADS)
        self._at_joints: dict[Pair, float] = {}
        self._at_least: dict[Pair, tuple[int, float]] = {}
        """How many of the trial loads were tried, and their greatest utilisation."""
        self.solved: dict[Pair, Worst] = {}

    def solve(self, pairs: Iterable[Pair]) -> bool:
        """For all their loads. The governing ones become trial loads. Tells whether any was new."""
        new = [pair for pair in pairs if pair not in self.solved]
        bent = [Bent(self._solver_of(name, choice), self._columns[name].loads) for name, choice in new]
        for pair, worst in zip(new, self._bending.governing(bent, "utilisation") if new else (), strict=True):
            self.solved[pair], known = worst, self._trial_loads[pair[0]]
            if not (known == worst.designed[0]).all(axis=1).any():
                self._trial_loads[pair[0]] = np.vstack((known, worst.designed[:1]))
        return bool(new)

    def _try(self, pairs: Iterable[Pair]) -> None:
        asked: list[tuple[Pair, bool, Array]] = []
        for pair in dict.fromkeys(pairs):
            loads, tried = self._trial_loads[pair[0]], self._at_least.get(pair, (0, 0.0))[0]
            if pair not in self.solved and tried < len(loads):
                asked.append((pair, False, loads[tried:]))
            if pair[0] in self._joints and pair not in self._at_joints:
                asked.append((pair, True, self._joints[pair[0]]))
        if not asked:
            return
        counts = np.array([len(loads) for _pair, _is_joint, loads in asked])
        sections = Sections([self._solver_of(*pair) for pair, _is_joint, _loads in asked], self._bending.progress)
        used = sections.utilisations(
            np.repeat(np.arange(len(asked)), counts), *np.vstack([each[2] for each in asked]).T
        )
        worst = np.maximum.reduceat(used, counts.cumsum() - counts).tolist()
        for (pair, is_joint, loads), value in zip(asked, worst, strict=True):
            if is_joint:
                self._at_joints[pair] = value
            else:
                tried, before = self._at_least.get(pair, (0, 0.0))
                self._at_least[pair] = tried + len(loads), max(before, value)

    def _may_carry(self, pair: Pair, limit: float) -> bool:
        """As far as is known."""
        used = self.solved[pair].values[0] if pair in self.solved else self._at_least.get(pair, (0, 0.0))[1]
        return used <= limit and self._at_joints.get(pair, 0.0) <= 1

    def first_carrying(self, wanted: Sequence[Wanted]) -> list[BarChoice | None]:
        """By the trial loads, and by all the loads where a layout has been solved."""
        found: list[BarChoice | None] = [None] * len(wanted)
        left, at_once = {number: list(each.layouts) for number, each in enumerate(wanted)}, 1

        def hopeful(number: int, choice: BarChoice) -> bool:
            return all(self._may_carry((name, choice), limit) for name, limit in wanted[number].limits.items())

        while left:
            ahead: dict[int, list[BarChoice]] = {}
            for number, layouts in left.items():
                ahead[number] = []
                while layouts and len(ahead[number]) < at_once:
                    choice = layouts.pop(0)
                    ahead[number] += [choice] if hopeful(number, choice) else []
            self._try((name, each) for n, layouts in ahead.items() for each in layouts for name in wanted[n].limits)
            for number, layouts in ahead.items():
                found[number] = next((choice for choice in layouts if hopeful(number, choice)), None)
            left, at_once = {n: layouts for n, layouts in left.items() if layouts and found[n] is None}, 3 * at_once
        return found
