"""The moment-curvature curve at a constant axial force. Forces in N, moments in N·mm, curvatures in 1/mm.

All curvatures are solved together. A coarse survey finds how far the curve goes and whether equilibrium is unique;
each point is then bracketed by a scan over the extreme fibre's strain, and refined.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from kesit.core.errors import InputError, SolverError
from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.progress import Progress, unobserved
from kesit.core.roots import find_roots
from kesit.sections.strain_plane import PlaneSection

Reason = Literal["concrete_crushing", "bar_rupture", "strength_loss", "axial_failure", "curvature_limit"]

ULTIMATE_SHARE = 0.8  # Of the peak moment: falling to this is the ultimate state.
END_SHARE = 0.4  # Of the peak moment: the curve is not followed below this.
_SURVEY = np.geomspace(2e-5, 1.0, 38)  # Curvature times the section's depth
_LEAST_BEND = 1e-6  # The same; below it the integrals lose their precision.
_SPARSE_STRAINS = np.array([-1.0, 0, 0.0007, 0.0014, 0.0022, 0.0035, 0.006, 0.011, 0.02, 2.0])
_SURVEY_STRAINS = np.concatenate(([-1.0, -0.002, -2e-4, 0], np.geomspace(4e-4, 0.06, 28), [2.0]))
_DENSE_STRAINS = np.concatenate(
    ([-1.0], -np.geomspace(0.02, 1e-5, 24), np.linspace(0, 0.006, 97), np.geomspace(0.0062, 0.2, 60), [2.0])
)
_CELLS_AT_ONCE = 400_000


class Fibre(NamedTuple):
    """A fibre this far below the extreme compression fibre, and a strain that it may reach."""

    below_top: float
    strain: float


@dataclass(frozen=True, eq=False)
class Curve:
    """`marks` gives the index of each named point that the curve reaches."""

    curvature: Array
    moment: Array
    cross_moment: Array
    top_strain: Array
    residual: Array
    marks: Mapping[str, int]
    ultimate_reason: Reason
    end_reason: Reason


class _Brackets(NamedTuple):
    strains: tuple[Array, Array]
    residuals: tuple[Array, Array]
    reached: int
    """How many curvatures, from the first on, have a root."""
    unique: bool


@dataclass(frozen=True)
class _Tracer:
    section: PlaneSection
    N: float
    crushing: Fibre
    rupture: Fibre
    tolerance: float
    progress: Progress

    def scan(self, curvature: Array, nodes: Array) -> _Brackets:
        """Bracket the least damaged stable state at each curvature, between bar rupture and concrete crushing."""
        phi = curvature[:, None]
        low, high = (fibre.strain + phi * fibre.below_top for fibre in (self.rupture, self.crushing))
        strains = np.minimum(np.maximum(nodes, low), high)
        count = max(1, _CELLS_AT_ONCE // (len(nodes) * self.section.level_count))
        residuals = np.empty_like(strains)
        for first in range(0, len(phi), count):
            self.progress(None)
            rows = slice(first, first + count)
            residuals[rows] = self.section.axial(strains[rows], phi[rows]) - self.N
        positive = residuals > 0
        rising = positive[:, 1:] & ~positive[:, :-1]
        found = rising.any(axis=1) & (low < high)[:, 0]
        reached = len(found) if found.all() else int(found.argmin())
        rising, row = rising[:reached], np.arange(reached)
        left = rising.argmax(axis=1) if self.N >= 0 else len(nodes) - 2 - rising[:, ::-1].argmax(axis=1)
        unique = bool(((positive[:, 1:] != positive[:, :-1]).sum(axis=1)[: reached + 1] <= 1).all())
        ends = (row, left), (row, left + 1)
        return _Brackets(
            (strains[ends[0]], strains[ends[1]]), (residuals[ends[0]], residuals[ends[1]]), reached, unique
        )

    def solve(self, curvature: Array, nodes: Array) -> Array:
        """The extreme fibre's strain, for as many of the curvatures as the section sustains."""
        brackets = self.scan(curvature, nodes)
        phi = curvature[: brackets.reached]
        return find_roots(
            lambda strain: self.section.axial(strain, phi) - self.N,
            brackets.strains,
            brackets.residuals,
            self.tolerance,
        )

    def pivot(self, fibres: Array, low: Array, high: Array) -> tuple[Array, Array]:
        """For fibres held at their strains: which find equilibrium between two curvatures, and at what curvature."""
        below_top, strain = fibres.T
        ends = self.section.axial(strain + np.array([low, high]) * below_top, np.array([low, high])) - self.N
        found = (ends[0] > 0) != (ends[1] > 0)
        below_top, strain = below_top[found], strain[found]
        return found, find_roots(
            lambda phi: self.section.axial(strain + phi * below_top, phi) - self.N,
            (low[found], high[found]),
            (ends[0, found], ends[1, found]),
            self.tolerance,
        )


def _start(section: PlaneSection, N: float, crushing: Fibre, rupture: Fibre) -> tuple[float, float]:
    """The uniform strain under N alone, and the span of axial forces that the section can carry."""
    strains = section.knots()
    strains = strains[(strains >= rupture.strain) & (strains <= crushing.strain)]
    forces = section.uniform_resultants(strains)[:, 0]
    least, most = float(forces.min()), float(forces.max())
    if not least < N < most:
        text = _("{N} kN is beyond what the section can carry, which is {least} to {most} kN")
        raise InputError(text.format(N=show(N / 1e3), least=show(least / 1e3, 0), most=show(most / 1e3, 0)), "N")
    if N == 0:
        return 0.0, most - least
    rising = np.flatnonzero((forces[:-1] < N) & (forces[1:] >= N))
    ends = rising[0 if N > 0 else -1] + np.arange(2)
    return float(np.interp(N, forces[ends], strains[ends])), most - least


def _first_below(moment: Array, share: float) -> int | None:
    peak = int(moment.argmax())
    fallen = np.flatnonzero(moment[peak:] < share * moment[peak])
    return peak + int(fallen[0]) if len(fallen) else None


def _grid(reach: float, beyond: float, points: int, least: float) -> Array:
    """`points` curvatures up to `reach`, closer together at the start, and more at that spacing up to `beyond`."""
    count = min(int(np.ceil(points * np.sqrt(beyond / reach))), 4 * points)
    return np.unique(np.maximum(reach * (np.arange(1, count + 1) / points) ** 2, least))


def _passing(fibre: Fibre, curvature: Array, top_strain: Array) -> int | None:
    """The first point at which the fibre has reached its strain."""
    passed = (top_strain - curvature * fibre.below_top) / fibre.strain >= 1
    return int(passed.argmax()) if passed.any() else None


def _exact_points(
    tracer: _Tracer, events: Mapping[str, Fibre], phi: Array, strain: Array, beyond: float | None, least: float
) -> dict[str, tuple[float, float]]:
    """Curvature and extreme strain where each event happens, and where a strain limit ends the curve."""
    points: dict[str, tuple[float, float]] = {}
    searches: dict[str, tuple[Fibre, float, float]] = {}
    if beyond is not None:
        searches["concrete_crushing"] = (tracer.crushing, phi[-1], beyond)
        searches["bar_rupture"] = (tracer.rupture, phi[-1], beyond)
    for name, fibre in events.items():
        index = _passing(fibre, phi, strain)
        if index is not None:
            # If the state snaps past the strain, no equilibrium lies exactly on it; the next point stands for it.
            points[name] = (phi[index], strain[index])
        if index:
            searches[name] = (fibre, max(phi[index - 1], least), phi[index])
        elif index is None and beyond is not None:
            searches[name] = (fibre, phi[-1], beyond)
    if searches:
        fibres, low, high = (np.array(column) for column in zip(*searches.values(), strict=True))
        found, curvatures = tracer.pivot(fibres, low, high)
        for name, curvature in zip(np.array(list(searches))[found].tolist(), curvatures, strict=True):
            fibre = searches[name][0]
            points[name] = (curvature, fibre.strain + curvature * fibre.below_top)
    return points


def _follow(
    tracer: _Tracer, events: Mapping[str, Fibre], start: float, grid: Array, nodes: Array, least: float
) -> Curve:
    strain = np.append(start, tracer.solve(grid, nodes))
    phi = np.append(0.0, grid[: len(strain) - 1])
    if len(phi) < 2:
        raise InputError(_("is so close to the axial capacity that the section cannot bend"), "N")
    beyond = float(grid[len(phi) - 1]) if len(phi) <= len(grid) else None
    points = _exact_points(tracer, events, phi, strain, beyond, least)

    end: Reason = "curvature_limit" if beyond is None else "axial_failure"
    limits: list[Reason] = [name for name in ("concrete_crushing", "bar_rupture") if name in points]
    last = phi[-1]
    if limits:
        end = min(limits, key=points.__getitem__)
        last = points[end][0]
    points = {name: point for name, point in points.items() if point[0] <= last}
    exact = np.array(list(points.values())).reshape(-1, 2)
    phi, first = np.unique(np.append(exact[:, 0], phi), return_index=True)
    strain = np.append(exact[:, 1], strain)[first]
    forces = np.vstack((tracer.section.uniform_resultants(strain[:1]), tracer.section.resultants(strain[1:], phi[1:])))
    if forces[:, 1].max() <= 0:
        raise InputError(_("leaves the section no moment capacity in this direction"), "N")

    if (fallen := _first_below(forces[:, 1], END_SHARE)) is not None:
        phi, strain, forces, end = phi[: fallen + 1], strain[: fallen + 1], forces[: fallen + 1], "strength_loss"
    ultimate, reason = phi[-1], end
    if (fallen := _first_below(forces[:, 1], ULTIMATE_SHARE)) is not None:
        pair, reason = [fallen, fallen - 1], "strength_loss"
        ultimate = max(np.interp(ULTIMATE_SHARE * forces[:, 1].max(), forces[pair, 1], phi[pair]), least)
        state = tracer.solve(np.array([ultimate]), nodes)
        if len(state) and phi[fallen - 1] < ultimate < phi[fallen]:
            forces = np.insert(forces, fallen, tracer.section.resultants(state, np.array([ultimate])), axis=0)
            phi, strain = np.insert(phi, fallen, ultimate), np.insert(strain, fallen, state)
    marks = {name: int(phi.searchsorted(points[name][0])) for name in events if name in points}
    marks = {name: index for name, index in marks.items() if index < len(phi)}
    marks |= {"peak": int(forces[:, 1].argmax()), "ultimate": int(phi.searchsorted(ultimate))}
    return Curve(phi, forces[:, 1], forces[:, 2], strain, forces[:, 0] - tracer.N, marks, reason, end)


def trace(
    section: PlaneSection,
    N: float,
    depth: float,
    crushing: Fibre,
    rupture: Fibre,
    events: Mapping[str, Fibre],
    points: int = 200,
    progress: Progress = unobserved,
) -> Curve:
    """The curve of a section `depth` deep, with an exact point wherever an event's fibre reaches its strain."""
    start, span = _start(section, N, crushing, rupture)
    tracer = _Tracer(section, N, crushing, rupture, 1e-8 * span, progress)
    survey, least = _SURVEY / depth, _LEAST_BEND / depth
    brackets = tracer.scan(survey, _SURVEY_STRAINS)
    nodes = _SPARSE_STRAINS
    if not brackets.unique or brackets.reached == 0:
        # A narrow window of strain may hold the root, so the force's own peak is among the nodes.
        knots = section.knots()
        peak = knots[section.uniform_resultants(np.minimum(knots, crushing.strain))[:, 0].argmax()]
        nodes = np.unique(np.append(_DENSE_STRAINS, (start, peak)))
        brackets = tracer.scan(survey, nodes)
    reach = survey[brackets.reached - 1] if brackets.reached else survey[0] / 4
    grid = _grid(reach, survey[min(brackets.reached, len(survey) - 1)], points, least)
    curve = _follow(tracer, events, start, grid, nodes, least)
    if len(curve.curvature) < 0.75 * points and curve.curvature[-1] < grid[-1]:
        # The curve ended early: spend the points on the part that exists.
        following = grid[grid.searchsorted(curve.curvature[-1], side="right")]
        curve = _follow(tracer, events, start, _grid(following, 1.2 * following, points, least), nodes, least)
    if not np.abs(curve.residual).max() <= 1e-6 * span:
        raise SolverError(_("The iteration for equilibrium did not converge, so there is no result."))
    return curve
