"""Forces of a section under plane strain, for any stress-strain laws, bent in one fixed direction.

A state is the strain at the extreme compression fibre and a curvature (1/mm). By Green's theorem and integration by
parts, the concrete's force and moments are sums over its vertices of the law's tabulated integrals: there is no mesh.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kesit.core.formula import Array, Indices
from kesit.materials.laws import Law, SteelLaw
from kesit.materials.tabulated import TabulatedConcrete, concrete_polyline, difference, joined_knots, polyline
from kesit.sections.regions import edges_of

# An edge this close to level counts with its mean width. Its true slope would only amplify rounding errors.
_LEVEL_EDGE = 1e-3


class PlaneLaws:
    """The tables of a section's laws, which all its directions of bending share.

    The cover's law fills the whole section, and the core adds only what it has beyond that. The core's vertices then
    count once, and not again as a hole in the cover.
    """

    def __init__(self, cover: Law, core: Law | None, steel: SteelLaw) -> None:
        concrete = [concrete_polyline(cover)]
        if core:
            concrete.append(difference(concrete_polyline(core), concrete[0]))
        self.concrete = TabulatedConcrete(concrete)
        self.takes_tension = bool(concrete[-1][0][0] < 0)
        self.steel = strains, stresses = polyline(steel)
        moduli = (stresses[1:] - stresses[:-1]) / np.maximum(strains[1:] - strains[:-1], 1e-300)
        self.steel_modulus = strains.repeat(2)[1:-1], moduli.repeat(2)
        self.knots = joined_knots(concrete[-1], self.steel)
        """Every strain at which some law's polyline bends."""
        self.stresses: Array = np.array([np.interp(self.knots, *line) for line in (*concrete, self.steel)])
        """At the knots: a row for each concrete, and a last one for the steel."""


def _summed_by_level(material: Array, v: Array, terms: Array, top: float) -> tuple[Array, Array, Array]:
    """Points of one material at one level have one stress, so their terms, which are columns, count together."""
    keys = np.rint(v * (1e10 / top)) + 1e15 * material
    order = keys.argsort(kind="stable")
    keys = keys[order]
    firsts = np.concatenate(([True], keys[1:] != keys[:-1])).nonzero()[0]
    kept = order[firsts]
    return material[kept], v[kept], np.add.reduceat(terms[:, order], firsts, axis=1)


class _Levels(NamedTuple):
    """What the axial force is summed from: a row for each level of the vertices, or of the bars."""

    concrete_depth: Array
    shift: Array
    first: Array
    second: Array
    bar_depth: Array
    bar_area: Array


class PlaneSection:
    """Resultants are N, the moment in the direction of bending, and the moment across it, about the centroid.

    `parts` has the loops of the whole concrete, and then those of the core if `laws` has one. Anticlockwise loops add
    area and clockwise loops remove it. States come as flat arrays, with positive curvatures.
    """

    def __init__(
        self, laws: PlaneLaws, parts: Sequence[Sequence[Array]], bars: Array, areas: Array, angle: float, top: float
    ) -> None:
        self.laws = laws
        turn = np.array([[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]])
        start, end = edges_of([loop for loops in parts for loop in loops])
        (u1, v1), (u2, v2), (bar_u, bar_v) = turn @ start.T, turn @ end.T, turn @ bars.T
        du, dv, mean = u2 - u1, v2 - v1, (u1 + u2) / 2
        level = np.abs(dv) <= _LEVEL_EDGE * np.abs(du)
        slope = du / np.where(level, np.inf, dv)
        u, v = np.where(level, mean, (u1, u2)), np.array((v1, v2))
        # Along an edge, p is u for the force, u·v for the moment and u²/2 for the moment across. Then
        # ∫σ p dv = [p S1/φ − p′ S2/φ² + p″ S3/φ³], where S1, S2 and S3 are the law's repeated integrals.
        ends = np.zeros((9, *u.shape))
        ends[0], ends[1], ends[2] = u, u * v, u * u / 2
        ends[3], ends[4], ends[5] = -slope, -u - slope * v, -u * slope
        ends[7], ends[8] = 2 * slope, slope * slope
        ends[:, 0] *= -1
        of_bars = np.zeros((9, len(areas)))
        of_bars[:3] = areas, areas * bar_v, areas * bar_u
        of_edge = np.arange(len(parts)).repeat([sum(map(len, loops)) for loops in parts])
        material, levels, weights = _summed_by_level(
            np.concatenate((of_edge, of_edge, [len(parts)] * len(areas))),
            np.concatenate((v1, v2, bar_v)),
            np.concatenate((ends.reshape(9, -1), of_bars), axis=1),
            top,
        )
        self.level_count = len(levels)
        self._first_bar = first_bar = int(material.searchsorted(len(parts)))
        below_top = top - levels
        self._to_strains = np.array((np.ones(len(levels)), -below_top)).T
        self.lowest_bar = top - float(levels[first_bar])
        """How far the furthest bar lies below the extreme compression fibre."""
        self._shift = laws.concrete.shifts[material[:first_bar], None]
        self._bars = weights[:3, first_bar:]
        self._first, self._second, self._third = weights[:, :first_bar].reshape(3, 3, -1)
        self._sloped = bool(np.abs(self._second[0]).max() > 1e-12)
        self.levels = _Levels(
            concrete_depth=below_top[:first_bar],
            shift=self._shift[:, 0],
            first=self._first[0],
            second=self._second[0],
            bar_depth=below_top[first_bar:],
            bar_area=self._bars[0],
        )
        moments = dv * (mean, (u1 * v1 + u2 * v2 + 2 * mean * (v1 + v2)) / 6, (4 * mean * mean - u1 * u2) / 6)
        of_parts = moments @ (of_edge[:, None] == np.arange(len(parts)))
        self.uniform: Array = np.concatenate((of_parts, of_bars[:3].sum(axis=1, keepdims=True)), axis=1)
        """The resultants of a unit stress in each material: a column for each row of `laws.stresses`."""

    def _strains(self, top_strain: Array, curvature: Array) -> tuple[Array, Array]:
        """In the concrete and in the bars, a row for each level."""
        strains = self._to_strains.dot((top_strain, curvature))
        return strains[: self._first_bar], strains[self._first_bar :]

    def _force(self, integrals: Sequence[Array], in_bars: Array, curvature: Array) -> Array:
        """From the integrals S1 and S2 and the bars' stress; or the force's rate, from the rates of these."""
        concrete = self.levels.first.dot(integrals[0])
        if self._sloped:
            concrete += self.levels.second.dot(integrals[1]) / curvature
        return concrete / curvature + self.levels.bar_area.dot(in_bars)

    def axial(self, top_strain: Array, curvature: Array) -> Array:
        concrete, bars = self._strains(top_strain, curvature)
        integrals = self.laws.concrete.integrals(concrete, self._shift, 1 + self._sloped)
        return self._force(integrals[1:], np.interp(bars, *self.laws.steel), curvature)

    def axial_and_stiffness(self, top_strain: Array, curvature: Array) -> Array:
        """Two rows: the force, and its rate with the strain at a constant curvature."""
        concrete, bars = self._strains(top_strain, curvature)
        integrals = self.laws.concrete.integrals(concrete, self._shift, 1 + self._sloped)
        force = self._force(integrals[1:], np.interp(bars, *self.laws.steel), curvature)
        return np.array((force, self._force(integrals, np.interp(bars, *self.laws.steel_modulus), curvature)))

    def resultants(self, top_strain: Array, curvature: Array) -> Array:
        """A row for each of the three."""
        concrete, bars = self._strains(top_strain, curvature)
        _stress, first, second, third = self.laws.concrete.integrals(concrete, self._shift, 3)
        found = self._first @ first + (self._second @ second + self._third @ third / curvature) / curvature
        return found / curvature + self._bars @ np.interp(bars, *self.laws.steel)


def _side_by_side(columns: Sequence[Array]) -> Array:
    """The short ones end in zeros."""
    table = np.zeros((max(map(len, columns)), len(columns)))
    for number, column in enumerate(columns):
        table[: len(column), number] = column
    return table


class PlaneSections:
    """Sections of the same laws. Where each has only a few states, one call for them all is much quicker."""

    def __init__(self, sections: Sequence[PlaneSection]) -> None:
        self._laws = sections[0].laws
        self._levels = [_side_by_side(field) for field in zip(*(each.levels for each in sections), strict=True)]

    def axial_and_stiffness(self, which: Indices, top_strain: Array, curvature: Array) -> Array:
        """As a `PlaneSection`'s. `which` gives each state's section."""
        levels, laws = _Levels(*(field.take(which, axis=1) for field in self._levels)), self._laws
        integrals = np.array(laws.concrete.integrals(top_strain - levels.concrete_depth * curvature, levels.shift, 2))
        concrete = (levels.first * integrals[:2]).sum(axis=1) + (levels.second * integrals[1:]).sum(axis=1) / curvature
        strains = top_strain - levels.bar_depth * curvature
        bars = levels.bar_area * (np.interp(strains, *laws.steel_modulus), np.interp(strains, *laws.steel))
        stiffness, force = concrete / curvature + bars.sum(axis=1)
        return np.array((force, stiffness))
