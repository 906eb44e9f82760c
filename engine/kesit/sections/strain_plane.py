"""Forces of a section under plane strain, for any stress-strain laws, bent in one fixed direction.

A state is the strain at the extreme compression fibre and a curvature (1/mm). By Green's theorem and integration by
parts, the concrete's force and moments are sums over its vertices of the law's tabulated integrals: there is no mesh.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from kesit.core.formula import Array
from kesit.materials.laws import Law, SteelLaw
from kesit.materials.tabulated import TabulatedLaw, polyline
from kesit.sections.regions import across_and_along, edges_of

# An edge this close to level counts with its mean width. Its true slope would only amplify rounding errors.
_LEVEL_EDGE = 1e-3


@dataclass(frozen=True)
class ConcretePart:
    """Concrete with one law. Anticlockwise loops add area and clockwise loops remove it."""

    loops: Sequence[Array]
    law: Law


class _Integrator:
    def __init__(self, part: ConcretePart, angle: float, top: float) -> None:
        self.law = TabulatedLaw(part.law)
        start, end = edges_of(part.loops)
        (u1, v1), (u2, v2) = across_and_along(start, angle), across_and_along(end, angle)
        du, dv = u2 - u1, v2 - v1
        level = np.abs(dv) <= _LEVEL_EDGE * np.abs(du)
        slope = du / np.where(level, np.inf, dv)
        mean = (u1 + u2) / 2
        u = np.concatenate((np.where(level, mean, u1), np.where(level, mean, u2)))
        v, slope, zero = np.concatenate((v1, v2)), np.concatenate((slope, slope)), np.zeros(2 * len(dv))
        # Along an edge, p is u for the force, u·v for the moment and u²/2 for the moment across. Then
        # ∫σ p dv = [p S1/φ − p′ S2/φ² + p″ S3/φ³], where S1, S2 and S3 are the law's repeated integrals.
        terms = np.array(
            [[u, u * v, u * u / 2], [-slope, -u - slope * v, -u * slope], [zero, 2 * slope, slope * slope]]
        ) * np.repeat([-1.0, 1.0], len(dv))
        _levels, first, index = np.unique(np.rint(v * (1e10 / top)), return_index=True, return_inverse=True)
        weights = np.zeros((len(first), 3, 3))
        np.add.at(weights, index, terms.transpose(2, 0, 1))
        self.below_top = top - v[first]
        self._weights = weights.transpose(1, 0, 2)
        self._force_weights = np.ascontiguousarray(weights[:, :, 0].T)
        self._sloped = bool(np.abs(self._force_weights[1]).max() > 1e-12)
        self.uniform = np.array([dv @ mean, dv @ (u1 * (2 * v1 + v2) + u2 * (v1 + 2 * v2)) / 6, 0.0])
        self.uniform[2] = dv @ (u1 * u1 + u1 * u2 + u2 * u2) / 6

    def axial(self, top_strain: Array, curvature: Array) -> Array:
        integrals = self.law.integrals(top_strain[..., None] - curvature[..., None] * self.below_top, 1 + self._sloped)
        force = integrals[0] @ self._force_weights[0]
        if self._sloped:
            force += integrals[1] @ self._force_weights[1] / curvature
        return force / curvature

    def resultants(self, top_strain: Array, curvature: Array) -> Array:
        phi = curvature[..., None]
        first, second, third = self.law.integrals(top_strain[..., None] - phi * self.below_top, 3)
        return (first @ self._weights[0] + (second @ self._weights[1] + third @ self._weights[2] / phi) / phi) / phi


class PlaneSection:
    """Resultants are N, the moment in the direction of bending, and the moment across it, about the centroid."""

    def __init__(
        self, parts: Sequence[ConcretePart], bars: Array, areas: Array, steel: SteelLaw, angle: float, top: float
    ) -> None:
        self._concrete = [_Integrator(part, angle, top) for part in parts]
        u, v = across_and_along(bars, angle)
        _levels, first, index = np.unique(np.rint(v * (1e10 / top)), return_index=True, return_inverse=True)
        self.bars_below_top: Array = top - v[first]
        self._bar_weights = np.array([np.bincount(index, areas * arm) for arm in (1, v, u)]).T
        self._bar_areas = self._bar_weights[:, 0].copy()
        self._steel = polyline(steel)
        self.level_count = len(first) + sum(len(part.below_top) for part in self._concrete)

    def knots(self) -> Array:
        """Every strain at which some law's polyline bends, with both sides of a jump at a law's end."""
        knots = [part.law.knots for part in self._concrete]
        return np.sort(np.concatenate([self._steel[0], *knots, *(each[[0, -1]] + 1e-13 for each in knots)]))

    def _bar_stresses(self, top_strain: Array, curvature: Array) -> Array:
        return np.interp(top_strain[..., None] - curvature[..., None] * self.bars_below_top, *self._steel)

    def axial(self, top_strain: Array, curvature: Array) -> Array:
        """The curvature must be positive."""
        force = self._bar_stresses(top_strain, curvature) @ self._bar_areas
        for part in self._concrete:
            force += part.axial(top_strain, curvature)
        return force

    def resultants(self, top_strain: Array, curvature: Array) -> Array:
        """The curvature must be positive."""
        found = self._bar_stresses(top_strain, curvature) @ self._bar_weights
        for part in self._concrete:
            found += part.resultants(top_strain, curvature)
        return found

    def uniform_resultants(self, strain: Array) -> Array:
        found = np.interp(strain, *self._steel)[..., None] * self._bar_weights.sum(axis=0)
        for part in self._concrete:
            found += part.law.stress(strain)[..., None] * part.uniform
        return found
