"""Which of a column's loads can govern, so that only those are solved.

1. The inner surface of the section gives every load a bound: its utilisation is no higher.
2. The load with the highest bound is solved exactly. That is the value to beat.
3. A load whose bound is below it cannot govern. For the required steel the bound is taken with the steel that the
   solved load needs: a load that this steel carries needs no more.
4. The closest of the discarded loads is solved as a check. If it exceeds its bound, the column keeps all its loads.

As the earthquake turns, a search's load runs round an ellipse. The corners of a polygon that encloses the ellipse stand
for it: if they lie inside a convex surface, all of it does. Its least eccentricity only grows faster as N grows, so
between two corners it is at most the straight line between theirs. The exceptions are in `_corners`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from kesit.core.formula import Array, Flags, Indices
from kesit.core.units import KN
from kesit.design.columns.demands import Demands
from kesit.sections.batch_solver import SPARE
from kesit.sections.directions import SURVEY_ANGLES, greatest_of_each
from kesit.sections.inner_surface import InnerSurfaces, Tables
from kesit.sections.many import Sections

Measure = Literal["utilisation", "steel"]

_CORNERS = len(SURVEY_ANGLES)
_ENCLOSING = 1 / np.cos(np.pi / _CORNERS)  # The corners of a polygon round a circle lie this far out.
_TO_CORNERS = np.array([np.ones(_CORNERS), _ENCLOSING * np.cos(SURVEY_ANGLES), _ENCLOSING * np.sin(SURVEY_ANGLES)])
_BUCKLING = 50  # A magnifier this large is near its cap, where it stops growing.
_STEEL_ROUNDS = 2  # The steel to beat rises as better loads are found, and the bounds tighten with it.
_AT_ONCE = 12_000  # Loads; their arrays stay in the processor's cache.


def solver_of(sections: Sections, measure: Measure) -> Callable[[Indices, Array], Array]:
    solve = sections.utilisations if measure == "utilisation" else sections.required_ratios
    return lambda which, loads: solve(which, *loads.T)


@dataclass(frozen=True, eq=False)
class Shortlist:
    """What is left to solve: by ready load, and by search and angle of the survey."""

    loads: Flags
    angles: Flags
    smooth: Flags
    """By search: whether it has no jump, so that it may be given up when it falls behind."""
    to_beat: Array
    """By column: a value that one of its loads is known to reach."""


def everything(demands: Demands) -> Shortlist:
    loads, searches = len(demands.load_column), len(demands.search_column)
    to_beat = np.full(len(demands.symmetric), -np.inf)
    return Shortlist(np.ones(loads, bool), np.ones((searches, _CORNERS), bool), np.zeros(searches, bool), to_beat)


def _pieces(count: int, size: int = _AT_ONCE) -> list[slice]:
    return [slice(first, first + size) for first in range(0, count, size)]


def _corners(demands: Demands, searches: slice) -> tuple[Array, Flags]:
    """The corners of the searches' polygons, with their least eccentricity; and which searches are smooth."""
    column, by_force = demands.search_column[searches], demands.cases[:, searches].T
    corners = np.moveaxis(by_force @ _TO_CORNERS, 0, -1)
    least, most = corners[..., 0].min(axis=1, keepdims=True), corners[..., 0].max(axis=1, keepdims=True)
    arms = demands.arms(column[:, None])
    # The magnifier jumps up at N_product. A search that crosses it is bounded with the higher value throughout.
    crosses = (least <= arms.N_product * KN) & (most >= arms.N_product * KN)
    higher = arms._replace(N_product=np.where(crosses, -np.inf, arms.N_product))
    jumps = (higher.magnifiers(least) > arms.magnifiers(least)).any(axis=(0, 2))
    designed = higher.applied(corners)
    designed[(higher.magnifiers(most) > _BUCKLING).any(axis=(0, 2)), :, 0] = np.inf
    # On an unsymmetric section the value jumps where the least eccentricity changes sides.
    return np.moveaxis(designed, -1, 0).reshape(3, -1).T, demands.symmetric[column] & ~jumps


class Screen:
    """A probe is a ready load, or a corner of a search's polygon. The ready loads come first."""

    def __init__(self, sections: Sections, demands: Demands, tables: Tables) -> None:
        self._sections, self._demands, self._ready = sections, demands, len(demands.load_column)
        self._column = np.concatenate((demands.load_column, np.repeat(demands.search_column, _CORNERS)))
        self._surfaces = InnerSurfaces(sections, np.bincount(self._column, minlength=len(demands.symmetric)), tables)
        self._probes = np.flatnonzero(self._surfaces.tabulated[self._column])
        if not len(self._probes):
            return
        designed = [
            demands.arms(demands.load_column[part], demands.load_seismic[part]).applied(demands.loads[part])
            for part in _pieces(self._ready)
        ]
        corners = [_corners(demands, part) for part in _pieces(len(demands.search_column), _AT_ONCE // _CORNERS)]
        self._designed = np.hstack([each.T for each in designed + [loads for loads, _smooth in corners]]).T
        self._smooth = np.concatenate([np.zeros(0, bool), *(smooth for _loads, smooth in corners)])
        self._as_drawn = self._bounds(self._probes, sections.ratios)

    def _bounds(self, probes: Indices, ratios: Array) -> Array:
        surfaces, bounds = self._surfaces.at(ratios), np.zeros(len(probes))
        for part in _pieces(len(probes)):
            self._sections.progress(None)
            own = probes[part]
            bounds[part] = surfaces.utilisations(self._column[own], self._designed.T.take(own, axis=1).T)
        return bounds

    def _solve(self, probes: Indices, measure: Measure) -> Array:
        """For a corner, the load on the ellipse at its angle is solved."""
        column, loads, is_corner = self._column[probes], self._designed[probes], probes >= self._ready
        search, angle = np.divmod(probes[is_corner] - self._ready, _CORNERS)
        on_ellipse = self._demands.load_at(search, SURVEY_ANGLES[angle])
        loads[is_corner] = self._demands.arms(column[is_corner]).applied(on_ellipse)
        return solver_of(self._sections, measure)(column, loads)

    def _misjudged(self, discarded: Indices, bounds: Array, ratios: Array) -> Indices:
        """The columns whose closest discarded load is above its bound."""
        closest = greatest_of_each(self._column[discarded], bounds)
        which, (N, Mx, My) = self._column[discarded[closest]], self._designed[discarded[closest]].T
        capacities = self._sections.capacities(which, N, np.arctan2(My, Mx), ratios[which])
        return which[np.hypot(Mx, My) > bounds[closest] * capacities]

    def shortlist(self, measure: Measure) -> Shortlist:
        """For the one load of each column that governs. A section with too few loads to repay a table keeps all."""
        if not len(self._probes):
            return everything(self._demands)
        probes, bounds, ratios = self._probes, self._as_drawn, self._sections.ratios
        screened, to_beat = self._surfaces.tabulated.copy(), np.full(len(ratios), -np.inf)
        left = np.zeros(len(self._column), bool)
        for _round in range(_STEEL_ROUNDS if measure == "steel" else 1):
            leaders = probes[greatest_of_each(self._column[probes], bounds)]
            left[leaders] = True
            np.maximum.at(to_beat, self._column[leaders], self._solve(leaders, measure))
            limits = to_beat
            if measure == "steel":
                # Below zero, the value tells how much of the plain concrete's capacity is used.
                ratios, limits = np.maximum(to_beat, 0), 1 + np.minimum(to_beat, 0) / SPARE
                bounds = self._bounds(probes, ratios)
            column = self._column[probes]
            below = bounds < limits[column]
            screened[self._misjudged(probes[below], bounds[below], ratios)] = False
            kept = ~below & np.isfinite(to_beat)[column]  # Nothing beats a load that cannot be carried at all.
            probes, bounds = probes[kept], bounds[kept]

        left[probes] = True
        left |= ~screened[self._column]
        smooth = self._smooth & screened[self._demands.search_column]
        smooth[(probes[np.isinf(bounds) & (probes >= self._ready)] - self._ready) // _CORNERS] = False
        # A search that is not smooth is discarded whole, or else searched whole.
        angles = left[self._ready :].reshape(-1, _CORNERS)
        angles |= (angles.any(axis=1) & ~smooth)[:, None]
        return Shortlist(left[: self._ready], angles, smooth, to_beat)
