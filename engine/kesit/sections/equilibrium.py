"""The states of strain that balance the axial force, for the points of many moment-curvature curves at once.

Where equilibrium is unique, Newton's method starts from the survey's rough curve and settles nearly every point. The
other points are bracketed by a scan over the extreme fibre's strain, which picks the least damaged state, and refined.
"""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from kesit.core.formula import Array, Indices
from kesit.core.progress import Progress
from kesit.core.roots import find_roots
from kesit.sections.bending import Fibre, Quantity, bracket
from kesit.sections.curve_survey import Route
from kesit.sections.strain_plane import PlaneSection, PlaneSections

_TOLERANCE = 1e-8  # Of the span of axial forces that the section can carry
_NEWTON_STEPS = 10
_NEAR_LIMIT = 0.1  # Of the top strain
_FEW_CELLS = 600  # States times levels of one direction: below this the cost of a call exceeds that of its sums.
_SPARE_NODES = 3  # On each side of the strains that the survey expects


class Pivot(NamedTuple):
    """A fibre held at its strain, and the curvatures between which to look for equilibrium."""

    fibre: Fibre
    low: float
    high: float


def _split(values: Array, counts: Sequence[int]) -> list[Array]:
    return [values[..., first:last] for first, last in pairwise(accumulate(counts, initial=0))]


class Equilibrium:
    """Each method takes a list with an item for each route, and gives one back.

    It is quickest if routes that share a direction of bending are neighbours. Inside, the states of all the routes lie
    in one array, and `owner` has the number of each one's route.
    """

    def __init__(self, routes: Sequence[Route], progress: Progress) -> None:
        self._routes, self._progress = routes, progress
        self._N = np.array([route.N for route in routes])
        self._tolerance = np.array([_TOLERANCE * route.span for route in routes])
        self._firsts = [at for at, route in enumerate(routes) if at == 0 or route.bending is not routes[at - 1].bending]
        sections = [route.bending.section for route in routes]
        alike = len(self._firsts) > 2 and all(each.laws is sections[0].laws for each in sections)
        self._together = PlaneSections(sections) if alike else None
        self._few_states = len(self._firsts) * _FEW_CELLS // max(each.level_count for each in sections)

    def _owners(self, counts: Sequence[int]) -> Indices:
        return np.arange(len(self._routes)).repeat(counts)

    def _evaluate(self, quantity: Quantity, owner: Indices, top_strain: Array, curvature: Array) -> Array:
        if len(self._firsts) == 1 or len(owner) == 0:
            return self._routes[0].bending.evaluate(quantity, top_strain, curvature, self._progress)
        bounds = pairwise([*owner.searchsorted(self._firsts).tolist(), len(owner)])
        found = [
            self._routes[at].bending.evaluate(quantity, top_strain[first:last], curvature[first:last], self._progress)
            for at, (first, last) in zip(self._firsts, bounds, strict=True)
            if first < last
        ]
        return np.concatenate(found, axis=-1)

    def _axial_and_stiffness(self, owner: Indices, top_strain: Array, curvature: Array) -> Array:
        if self._together is None or len(owner) > self._few_states:
            return self._evaluate(PlaneSection.axial_and_stiffness, owner, top_strain, curvature)
        self._progress(None)
        return self._together.axial_and_stiffness(owner, top_strain, curvature)

    def _excess(self, owner: Indices, top_strain: Array, curvature: Array) -> Array:
        """Of the axial force over N."""
        if self._together is None or len(owner) > self._few_states:
            return self._evaluate(PlaneSection.axial, owner, top_strain, curvature) - self._N[owner]
        return self._axial_and_stiffness(owner, top_strain, curvature)[0] - self._N[owner]

    def resultants(self, top_strains: Sequence[Array], curvatures: Sequence[Array]) -> list[Array]:
        counts = [len(each) for each in curvatures]
        states = np.concatenate(top_strains), np.concatenate(curvatures)
        return _split(self._evaluate(PlaneSection.resultants, self._owners(counts), *states), counts)

    def _newton(self, owner: Indices, curvature: Array, guess: Array, low: Array, high: Array) -> Array:
        """Stable states between the top strains `low` and `high`. A guess that is NaN is not tried.

        The answer is infinite where the state lies past one of these limits, and NaN where the method fails.
        """
        solved = np.full(len(owner), np.nan)
        guess = np.minimum(np.maximum(guess, low), high)
        active = (guess >= low).nonzero()[0]
        strain = guess[active]
        for _step in range(_NEWTON_STEPS):
            if len(active) == 0:
                break
            whose = owner[active]
            force, stiffness = self._axial_and_stiffness(whose, strain, curvature[active])
            excess, stable = force - self._N[whose], stiffness > 0
            settled = np.abs(excess) <= self._tolerance[whose]
            better = strain - excess / np.where(stable, stiffness, np.inf)
            better = np.minimum(np.maximum(better, low[active]), high[active])
            stopped = settled | (better == strain)
            solved[active] = np.where(stable & stopped, np.where(settled, strain, np.inf), np.nan)
            moving = ~stopped
            active, strain = active[moving], better[moving]
        # A long step may have leapt over a state on its way to a limit.
        far = np.minimum(high - guess, guess - low) > _NEAR_LIMIT * np.abs(guess)
        solved[far & (solved == np.inf)] = np.nan
        return solved

    def _scan(self, route: Route, curvature: Array) -> Array:
        """Brackets up to the first curvature that has none. That is often the very first, so it looks there first."""
        found = bracket(*route.bending.scan(curvature[:1], route.nodes, self._progress), route.N)
        if found.size and len(curvature) > 1:
            return bracket(*route.bending.scan(curvature, route.nodes, self._progress), route.N)
        return found

    def _scan_near_survey(self, route: Route, curvature: Array) -> Array:
        """Like `_scan`, but first among the nodes between the states that the survey found on either side."""
        bending, nodes = route.bending, route.nodes
        after = np.minimum(route.curvature.searchsorted(curvature), len(route.curvature) - 1)
        around = nodes.searchsorted(route.top_strain)[[after - 1, after]]
        first, last = around.min(axis=0) - _SPARE_NODES, around.max(axis=0) + _SPARE_NODES
        unsurveyed = (after == 1) | (curvature > route.reach)
        first[unsurveyed], last[unsurveyed] = 0, nodes.searchsorted(bending.crushing.top_strain(curvature[unsurveyed]))
        rows, strains = np.arange(len(nodes))[:, None], bending.within_limits(curvature, nodes)
        forces = bending.axial_where((rows >= first) & (rows <= last), strains, curvature, self._progress)
        # The force must start below N and end above it; otherwise the state that counts may lie outside these nodes.
        at_first, at_last = forces[np.clip((first, last), 0, len(nodes) - 1), np.arange(len(curvature))]
        missed = ((at_first > route.N) | (at_last <= route.N)) & ~unsurveyed
        if missed.any():
            forces[:, missed] = bending.scan(curvature[missed], nodes, self._progress)[1]
        return bracket(strains, forces, route.N)

    def _refine(self, curvatures: Sequence[Array], brackets: Sequence[Array]) -> list[Array]:
        counts = [len(each) for each in curvatures]
        if not any(counts):
            return [np.empty(0)] * len(counts)
        owner, phi = self._owners(counts), np.concatenate(curvatures)
        low, high, short, over = np.concatenate(brackets, axis=1)
        roots = find_roots(
            lambda strain: self._excess(owner, strain, phi),
            (low, high),
            (short, over),
            self._tolerance[owner],
        )
        return _split(roots, counts)

    def top_strains(self, curvatures: Sequence[Array]) -> list[Array]:
        """Of the least damaged stable states, for as many of each route's rising curvatures as the section sustains."""
        starts = []
        for route, phi in zip(self._routes, curvatures, strict=True):
            guess = np.interp(phi, route.curvature, route.top_strain) if route.unique else np.full(len(phi), np.nan)
            starts.append((phi, guess, route.bending.rupture.top_strain(phi), route.bending.crushing.top_strain(phi)))
        counts = [len(each) for each in curvatures]
        strains = _split(self._newton(self._owners(counts), *np.concatenate(starts, axis=1)), counts)

        sustained, bracketed, brackets = [], [], []
        for route, phi, strain in zip(self._routes, curvatures, strains, strict=True):
            past_limit = strain == np.inf
            if past_limit.any():
                strain = strain[: past_limit.argmax()]
            unsolved = np.isnan(strain).nonzero()[0]
            scan = self._scan if route.unique else self._scan_near_survey
            brackets.append(scan(route, phi[unsolved]) if len(unsolved) else np.empty((4, 0)))
            found = brackets[-1].shape[1]
            bracketed.append(unsolved[:found])
            sustained.append(strain[: unsolved[found]] if found < len(unsolved) else strain)
        roots = self._refine([phi[at] for phi, at in zip(curvatures, bracketed, strict=True)], brackets)
        for strain, at, root in zip(sustained, bracketed, roots, strict=True):
            strain[at] = root
        return sustained

    def pivot_curvatures(self, pivots: Sequence[Sequence[Pivot]]) -> list[list[float]]:
        """The curvature at which each pivot finds equilibrium, or NaN."""
        # Equal pivots are solved once: a cover that crushes as it spalls must do both at the very same curvature.
        distinct = list(dict.fromkeys((number, pivot) for number, each in enumerate(pivots) for pivot in each))
        owner = np.array([number for number, _pivot in distinct], dtype=np.intp)
        table = np.array([(*pivot.fibre, pivot.low, pivot.high) for _number, pivot in distinct]).reshape(-1, 4)
        below_top, strain, low, high = table.T

        def excess(at: Indices, phi: Array) -> Array:
            return self._excess(owner[at], strain[at] + phi * below_top[at], phi)

        at_low, at_high = excess(np.arange(len(owner)).repeat(2), table[:, 2:].ravel()).reshape(-1, 2).T
        found = ((at_low > 0) != (at_high > 0)).nonzero()[0]
        curvatures = np.full(len(owner), np.nan)
        curvatures[found] = find_roots(
            lambda phi: excess(found, phi),
            (low[found], high[found]),
            (at_low[found], at_high[found]),
            self._tolerance[owner[found]],
        )
        solved = dict(zip(distinct, curvatures.tolist(), strict=True))
        return [[solved[number, pivot] for pivot in each] for number, each in enumerate(pivots)]
