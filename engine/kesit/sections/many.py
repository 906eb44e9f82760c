"""Capacity, utilisation and required steel for many loads on many sections at once.

It gives only the answers; `ultimate` gives the whole state that a sheet prints, and a test holds the two equal.
`which` gives each load's section. Forces are in N and moments in N·mm.
"""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from kesit.core.formula import Array, Indices
from kesit.core.progress import Progress, unobserved
from kesit.sections import batch_solver
from kesit.sections.batch import Batch, batch_key
from kesit.sections.interaction import chords
from kesit.sections.steel_design import least_scales
from kesit.sections.ultimate import UltimateSection

_CELLS_AT_ONCE = 50_000  # Rows times edges and bars: the arrays of one step then stay in the processor's cache.
_MANY_BARS = 64  # Sections with more are batched apart, so that the others' rows are not padded to their length.


def _parts_of(batch: Batch, places: Indices) -> list[Indices]:
    """Which of the rows `places` to solve together: those with about as many bars, and not too many at once."""
    order = batch.bar_counts[places].argsort(kind="stable")
    cells = np.cumsum(batch.edges.shape[1] + batch.bar_counts[places[order]])
    size = cells[-1] // (cells[-1] // _CELLS_AT_ONCE + 1) + 1
    return np.split(order, np.flatnonzero(np.diff(cells // size)) + 1)


def _utilisation(axial: Array, limits: tuple[Array, Array], moment: Array, least: Array, most: Array) -> Array:
    with np.errstate(divide="ignore", invalid="ignore"):
        by_axial = np.where(axial < 0, np.abs(axial / limits[0]), axial / limits[1])
        by_moment = np.maximum(np.where(moment > 0, moment / most, 0), np.where(least > 0, least / moment, 0))
    return np.where(by_axial > 1, by_axial, np.maximum(by_axial, by_moment))


def _batch_utilisations(batch: Batch, ratio: Array, loads: Iterable[Array], progress: Progress) -> Array:
    axial, moment, direction = batch.reduced(*loads)
    most = batch_solver.capacities(batch, axial, direction, ratio, progress)
    return _utilisation(axial, batch.axial_limits(ratio), moment, np.zeros(len(axial)), most)


class Sections:
    """A section may be listed many times, and is then prepared once."""

    def __init__(self, sections: Sequence[UltimateSection], progress: Progress = unobserved) -> None:
        self.sections, self.progress = sections, progress
        numbers = {section: number for number, section in enumerate(dict.fromkeys(sections))}
        members: dict[object, list[UltimateSection]] = {}
        for section in numbers:
            progress(None)
            key = batch_key(section)
            members.setdefault((key, len(section.geometry.bars) // _MANY_BARS) if key else section, []).append(section)
        group, place = np.zeros((2, len(numbers)), dtype=np.intp)
        self._solvers: list[Batch | UltimateSection] = []
        for kind, alike in members.items():
            indices = [numbers[section] for section in alike]
            group[indices], place[indices] = len(self._solvers), np.arange(len(alike))
            self._solvers.append(kind if isinstance(kind, UltimateSection) else Batch.of(alike))
        listed = np.array([numbers[section] for section in sections], dtype=np.intp)
        self._group, self._place = group[listed], place[listed]
        self.ratios: Array = np.array([section.geometry.steel_ratio for section in numbers])[listed]

    def _each(
        self,
        which: Indices,
        in_batch: Callable[[Batch, Indices], Array],
        alone: Callable[[UltimateSection, Indices], Array],
    ) -> Array:
        found, groups = np.zeros(len(which)), self._group[which]
        order = groups.argsort(kind="stable")
        for rows in np.split(order, np.flatnonzero(np.diff(groups[order])) + 1) if len(which) else []:
            solver = self._solvers[groups[rows[0]]]
            if isinstance(solver, UltimateSection):
                found[rows] = alone(solver, rows)
                continue
            places = self._place[which[rows]]
            for part in _parts_of(solver, places):
                self.progress(None)
                found[rows[part]] = in_batch(solver.take(places[part]), rows[part])
        return found

    def capacities(
        self, which: Indices, N: Array, direction: Array, ratio: Array | None = None, hard_rows: bool = True
    ) -> Array:
        """The greatest moment at N in a direction, with the bars as drawn or scaled to `ratio`.

        Without `hard_rows`, the few that are slow to solve may be left at zero.
        """
        ratios = self.ratios[which] if ratio is None else ratio

        def in_batch(batch: Batch, rows: Indices) -> Array:
            axial, unit, turned = batch.reduced(N[rows], np.cos(direction[rows]), np.sin(direction[rows]))
            return batch_solver.capacities(batch, axial, turned, ratios[rows], self.progress, hard_rows) / unit

        def alone(section: UltimateSection, rows: Indices) -> Array:
            scale = 1.0 if ratio is None else ratio[rows] / section.geometry.steel_ratio
            return np.maximum(chords(section, N[rows], direction[rows], scale=scale, progress=self.progress).far, 0)

        return self._each(which, in_batch, alone)

    def utilisations(self, which: Indices, N: Array, Mx: Array, My: Array) -> Array:
        """The largest of M/Mr, Mr,min/M and N over its limit; infinite where no ratio measures the failure."""

        def in_batch(batch: Batch, rows: Indices) -> Array:
            return _batch_utilisations(batch, self.ratios[which[rows]], (N[rows], Mx[rows], My[rows]), self.progress)

        def alone(section: UltimateSection, rows: Indices) -> Array:
            moment = np.hypot(Mx[rows], My[rows])
            cut = chords(section, N[rows], np.arctan2(My[rows], Mx[rows]), moment, progress=self.progress)
            least = np.where((cut.hit > 0) & (cut.far >= 0), cut.near, np.inf)
            return _utilisation(N[rows], section.axial_limits(), moment, least, np.maximum(cut.far, 0))

        return self._each(which, in_batch, alone)

    def utilisations_with(
        self, which: Indices, bars: Sequence[Array], scales: Array, ratio: Array, loads: Array
    ) -> Array:
        """As `utilisations`, but each load meets other bars: equal ones, at these offsets from the centroid,
        times its `scales` along x and y.

        Both they and the section's own bars must be centred.
        """

        def in_batch(batch: Batch, rows: Indices) -> Array:
            own = [bars[row] for row in rows.tolist()]
            counts = np.array(list(map(len, own)))
            offsets = np.concatenate(own) * scales[rows].repeat(counts, axis=0)
            other = batch.with_bars(counts, offsets, np.ones(len(offsets)))
            return _batch_utilisations(other, ratio[rows], loads[rows].T, self.progress)

        def alone(section: UltimateSection, rows: Indices) -> Array:
            raise ValueError("the section's bars are not centred")

        return self._each(which, in_batch, alone)

    def required_ratios(self, which: Indices, N: Array, Mx: Array, My: Array) -> Array:
        """The least steel ratio for each load; infinite above GREATEST_RATIO.

        Where plain concrete will do, the value is at most zero and still rises with the load, so a search can climb it.
        """
        return self._each(
            which,
            lambda batch, rows: batch_solver.required_ratios(
                batch, *batch.reduced(N[rows], Mx[rows], My[rows]), self.progress
            ),
            lambda section, rows: (
                least_scales(section, N[rows], Mx[rows], My[rows], progress=self.progress)
                * section.geometry.steel_ratio
            ),
        )
