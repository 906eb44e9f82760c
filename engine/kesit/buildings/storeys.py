"""A frame's storeys, the columns in each, and their drifts."""

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from kesit.buildings.columns import Columns
from kesit.buildings.floors import SAME_FLOOR, Levels
from kesit.core.formula import Array, Flags, Indices

_MAIN_PART = 0.6  # Of a column's height. A landing at half height leaves no such part.


class Drifts(NamedTuple):
    """For each column of one storey, over its own height within the storey."""

    drift: Array
    height: Array
    to_floor: Flags
    """It reaches the storey's floor, so its drift is the floor's. If none does, all count."""


class Storeys:
    """Storey n lies between `levels` n and n + 1. The first `basements` of them are held sideways.

    `anchors` are the nodes by which each column follows the floors; between them it counts as straight.
    `attached` tells the nodes that a beam, a diaphragm or a support holds sideways.
    """

    def __init__(self, columns: Columns, levels: Levels, anchors: Sequence[Sequence[int]], attached: Flags) -> None:
        self._attached = attached
        self.structure, self.columns, self._anchors = columns.structure, columns, anchors
        self.levels, self.basements, self._lowest_footing = levels
        self.heights: Array = np.diff(self.levels)
        beside = np.minimum(np.append(self.heights, np.inf), np.append(np.inf, self.heights))
        self._reach = np.minimum(SAME_FLOOR, beside / 4)
        """How far from each level a node may be, and still be on it."""
        bottom, top = columns.z.T
        self._last = self.floor_of(top) - 1
        first = np.searchsorted(self.levels - self._reach, bottom, side="right") - 1
        # A short column on a high footing lies wholly within reach of its floor.
        rises_to_floor = bottom < self.levels[np.clip(self._last + 1, 0, len(self))] - 1e-6
        self._first = np.maximum(np.where(rises_to_floor, np.minimum(first, self._last), first), 0)
        self.crossing = [np.flatnonzero((self._first <= n) & (n <= self._last)) for n in range(len(self))]
        """For each storey, the columns that stand in it."""

    def __len__(self) -> int:
        return len(self.heights)

    @property
    def base(self) -> float:
        return float(self.levels[self.basements])

    @property
    def greatest_height(self) -> float:
        """For the height class: from a held basement's top, or else from the lowest footing."""
        stepped = not self.basements and self.structure.frame.base is None and self._lowest_footing < self.base
        return float(self.levels[-1] - (self._lowest_footing if stepped else self.base))

    def number(self, storey: int) -> int:
        """As it is printed: 1 stands on the base, and -1 lies under it."""
        return storey - self.basements + (1 if storey >= self.basements else 0)

    def floor_of(self, z: Array) -> Indices:
        """The place in `levels` of the floor that each height is on, or else of the one above it, or of the roof."""
        return np.minimum(np.searchsorted(self.levels + self._reach, z), len(self))

    def index_of(self, z: Array) -> Indices:
        """The storey in which each height lies; a floor belongs to the storey under it."""
        return np.maximum(self.floor_of(z) - 1, 0)

    def of_column(self, column: int) -> range:
        """A post on the roof counts with the top storey, and a pedestal under the base with the lowest."""
        last = max(int(self._last[column]), 0)
        return range(min(int(self._first[column]), last), last + 1)

    def _reach_floor(self, storey: int) -> Flags:
        reach = self.columns.z[self.crossing[storey], 1] >= self.levels[storey + 1] - self._reach[storey + 1]
        return reach | ~reach.any()

    def reaching(self, storey: int) -> Indices:
        """The columns of a storey that reach its floor. If none does, all count."""
        return self.crossing[storey][self._reach_floor(storey)]

    @cached_property
    def _main_parts(self) -> Indices:
        """The end nodes of the greater part of each column that plinth beams or the like hold between its floors."""
        z, found = self.structure.xyz[:, 2], []
        for run in (run for run in self.columns.runs if len(run.members) > 1):
            held = [run.nodes[0], *(node for node in run.nodes[1:-1] if self._attached[node]), run.nodes[-1]]
            least = _MAIN_PART * (z[held[-1]] - z[held[0]])
            found += [(low, high) for low, high in pairwise(held) if len(held) > 2 and z[high] - z[low] > least]
        return np.array(found, dtype=np.intp).reshape(-1, 2)

    def main_part_ratios(self, moved: Array, size: Callable[[Array], Array] = np.abs) -> Array:
        """By storey, the greatest drift ratio of those parts. A stiff plinth would else thin its storey's out."""
        (low, high), z, found = self._main_parts.T, self.structure.xyz[:, 2], np.zeros(len(self))
        np.maximum.at(found, self.index_of(z[high]), size(moved[..., high] - moved[..., low]) / (z[high] - z[low]))
        return found

    @cached_property
    def _along_columns(self) -> tuple[float, Array, Indices]:
        """Each column's heights get a range of their own on one axis, so that one interpolation serves them all."""
        z = self.structure.xyz[:, 2]
        stride, nodes = 2 * float(np.ptp(z)) + 1, np.concatenate(self._anchors)
        owners = np.repeat(np.arange(len(self._anchors)), [len(each) for each in self._anchors])
        return stride, owners * stride + z[nodes], nodes

    def drifts(self, moved: Array) -> list[Drifts]:
        """By storey, for one displacement of each node."""
        found, (stride, keys, nodes) = [], self._along_columns
        for n, columns in enumerate(self.crossing):
            foot, head = self.columns.z[columns].T
            low = np.where(self._first[columns] == n, foot, self.levels[n])
            high = np.where(self._last[columns] == n, head, self.levels[n + 1])
            below, above = (np.interp(columns * stride + z, keys, moved[nodes]) for z in (low, high))
            found.append(Drifts(above - below, high - low, self._reach_floor(n)))
        return found
