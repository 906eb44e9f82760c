"""The exact bending of straight members under an axial force, with shear deformation. Arrays are by member and plane.

With P the compression, η = 1/(1 − P/GAs) and k² = η P/EI, the moment obeys M″ + k² M = η q (Engesser). Its solutions
are built from Fn(s) = Σ (−k²)ᵐ sⁿ⁺²ᵐ/(n + 2m)!, which are sⁿ/n! if there is no axial force. Each is the integral of
the one before, so one series serves compression, tension and none, and loses no digits near zero.
"""

import math
from bisect import bisect
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from kesit.core.formula import Array, Flags, Indices
from kesit.frames.loading import Loading, summed
from kesit.frames.structure import Structure

_TAUT = 100.0  # The greatest (kL)² in tension; beyond it the bending of a tie adds nothing to its chord's stiffness.
_CLAMPED = 4 * math.pi**2  # The (kL)² at which a member buckles even with both ends held
_INVERSE_FACTORIALS = np.array([1 / math.factorial(n) for n in range(70)])
# The greatest |k² s²| at which 1, 2, ... terms of the series leave out less than 1e-18
_REACH = [(1e-18 * math.factorial(2 * m + 2)) ** (1 / m) for m in range(1, 30)]


def powers(s: Array, k2: Array | float) -> Array:
    """F0 to F5, along a new first axis."""
    z = k2 * s * s
    if not z.any():
        series = np.ones((6, *z.shape))
        for n in range(1, 6):
            np.multiply(series[n - 1], s / n, out=series[n])
        return series
    count = 1 + bisect(_REACH, float(np.abs(z).max(initial=0)))
    # Horner's rule for two series at a time: the last steps of F4 and F5 lead on to F2 and F3, and then to F0 and F1.
    first_terms = _INVERSE_FACTORIALS.reshape(-1, 2, *(1,) * z.ndim)
    series = np.empty((6, *z.shape))
    series[4:] = first_terms[count + 1]
    for m in range(count, -1, -1):
        now, before = 2 * min(m, 2), 2 * min(m + 1, 2)
        np.subtract(first_terms[m], z * series[before : before + 2], out=series[now : now + 2])
    power = s
    for n in range(1, 6):
        series[n] *= power
        power = power * s
    return series


class Terms(NamedTuple):
    """Member loads in the bending axes s, y, x, sorted by member: points (order 0), steps (1) and ramps (2)."""

    member: Indices
    order: Indices
    at: Array
    value: Array

    def integrals(self, s: Array, members: Indices | None, k2: Array | None, shifts: tuple[int, ...]) -> list[Array]:
        """Σ value · F[order + shift](s − at) over the loads before each station, which is on each of `members`.

        Without `members` there is one station on every member. Without `k2`, shift 0 is the loads' resultant and
        shift 1 their moment, along s, y and x; with it the results are by plane.
        """
        if members is None:
            station, term = self.member, np.arange(len(self.member))
        else:
            first = np.searchsorted(self.member, members)
            counts = np.searchsorted(self.member, members, "right") - first
            station = np.repeat(np.arange(len(s)), counts)
            term = np.arange(len(station)) + np.repeat(first - np.cumsum(counts) + counts, counts)
        reach = s[station] - self.at[term]
        if not (before := reach > 0).all():
            station, term, reach = station[before], term[before], reach[before]
        # With the terms along the last axis, NumPy is several times as quick.
        F = powers(reach[None], 0.0 if k2 is None else k2.T.take(self.member[term], axis=1)).transpose(1, 0, 2)
        value = (self.value if k2 is None else self.value[:, 1 : 1 + k2.shape[1]]).T.take(term, axis=1)
        own, F = self.order[term] * len(term) + np.arange(len(term)), F.reshape(len(F), -1)
        return [summed(station, (value * F.take(own + shift * len(term), axis=1)).T, len(s)) for shift in shifts]


def load_terms(structure: Structure, loading: Loading, low: Array, high: Array) -> Terms:
    """The part of the loads that lies between two places on each member."""
    member, start, end, w1, w2 = loading.spread
    lowest, highest = low[member], high[member]
    first, last = (np.minimum(np.maximum(place, lowest), highest) for place in (start, end))
    slope = (w2 - w1) / (end - start)[:, None]
    points, at, force = loading.concentrated
    kinds = [
        (member, 1, first, w1 + slope * (first - start)[:, None], first < highest),
        (member, 2, first, slope, first < highest),
        (member, 1, last, -w1 - slope * (last - start)[:, None], last < highest),
        (member, 2, last, -slope, last < highest),
        (points, 0, at, force, (low[points] <= at) & (at <= high[points])),
    ]
    members, orders, places, values, within = zip(*kinds, strict=True)
    on, value = np.concatenate(members), np.concatenate(values)
    kept = np.flatnonzero(np.concatenate(within) & np.asfortranarray(value != 0).any(axis=1))
    kept = kept[on[kept].argsort(kind="stable")]
    order = np.array(orders).repeat([len(each) for each in members])
    local = np.einsum("kab,kb->ka", structure.bending_axes[on[kept]], value.take(kept, axis=0))
    return Terms(on[kept], order[kept], np.concatenate(places)[kept], local)


@dataclass(frozen=True, eq=False)
class Bending:
    """The members' flexible lengths under the compression `P`; `bent_by` is P, limited in extreme tension.

    `direct` and `cross` give the end moments for unit end rotations from the chord, before any release.
    """

    structure: Structure
    P: Array
    bent_by: Array
    eta: Array
    k2: Array
    direct: Array
    cross: Array
    buckled: Flags
    """Members that buckle between their ends even if their nodes are held. Their other values mean nothing."""

    def stiffness(self) -> Array:
        """For the deformations: stretch; in each plane the end rotations from the chord, and the chord's; twist."""
        structure, length = self.structure, self.structure.flexible_length
        size = 4 * structure.planes
        matrix = np.zeros((len(length), size, size), order="F")
        matrix[:, 0, 0] = structure.EA / length
        if structure.planes == 2:
            matrix[:, 7, 7] = structure.GJ / length
        at_i, at_j, cross = self.direct, self.direct, self.cross
        if structure.released.any():
            free_i, free_j = structure.released[..., 0], structure.released[..., 1]
            either = free_i | free_j
            direct = self.direct - self.cross**2 / np.where(either, self.direct, np.inf)
            at_i, at_j, cross = np.where(free_i, 0, direct), np.where(free_j, 0, direct), np.where(either, 0, cross)
        lever_i, lever_j = self.P * structure.rigid[:, 0], self.P * structure.rigid[:, 1]
        for plane in range(structure.planes):
            a, b, chord = range(1 + 3 * plane, 4 + 3 * plane)
            matrix[:, a, a], matrix[:, b, b] = at_i[:, plane] - lever_i, at_j[:, plane] - lever_j
            matrix[:, a, b] = matrix[:, b, a] = cross[:, plane]
            matrix[:, a, chord] = matrix[:, chord, a] = -lever_i
            matrix[:, b, chord] = matrix[:, chord, b] = -lever_j
            matrix[:, chord, chord] = -self.P * structure.length
        return matrix

    def clamped_moments(self, terms: Terms) -> Array:
        """The moments on both ends of each flexible length, in the sense of their rotations, if neither turns."""
        structure = self.structure
        if not len(terms.member):
            return np.zeros((*self.k2.shape, 2), order="F")
        face = structure.length - structure.rigid[:, 1]
        moment, once, twice = (self.eta * each for each in terms.integrals(face, None, self.k2, (1, 2, 3)))
        F = powers(structure.flexible_length[:, None], self.k2)
        shear = structure.EI * structure.shear_flexibility
        # No rotation and no deflection at the far end, for the moment and its slope at the near one.
        by_moment, by_slope, by_load = F[2] - shear * (F[0] - 1), F[3] - shear * F[1], twice - shear * moment
        determinant = F[1] * by_slope - F[2] * by_moment
        near = (F[2] * by_load - once * by_slope) / determinant
        slope = (once * by_moment - F[1] * by_load) / determinant
        return np.array((-near, near * F[0] + slope * F[1] + moment)).transpose(1, 2, 0)

    def ends(self, rotations: Array, clamped: Array) -> tuple[Array, Array]:
        """The end rotations from the chord, with those of released ends found, and the end moments."""
        released, direct, cross = self.structure.released, self.direct[..., None], self.cross[..., None]
        if not released.any():
            return rotations, direct * rotations + cross * rotations[..., ::-1] + clamped
        both = released.all(axis=-1, keepdims=True)
        alone = -(clamped + cross * rotations[..., ::-1]) / np.where(released, direct, 1)
        together = (cross * clamped[..., ::-1] - direct * clamped) / np.where(both, direct**2 - cross**2, 1)
        rotations = np.where(both, together, np.where(released, alone, rotations))
        return rotations, np.where(released, 0, direct * rotations + cross * rotations[..., ::-1] + clamped)


def clamped_buckling_load(structure: Structure) -> Array:
    """No member carries more compression than this."""
    euler = _CLAMPED * structure.EI / structure.flexible_length[:, None] ** 2
    loads = euler / (1 + euler * structure.shear_flexibility)
    return np.minimum(loads[:, 0], loads[:, -1])


def _straight(structure: Structure) -> Bending:
    """The limit of `bending` without axial forces."""
    EI, half = structure.EI, structure.flexible_length[:, None] / 2
    symmetric, antisymmetric = EI / half, 1 / (half / (3 * EI) + structure.shear_flexibility / half)
    direct, cross, none = (antisymmetric + symmetric) / 2, (antisymmetric - symmetric) / 2, np.zeros(EI.shape)
    return Bending(structure, none[:, 0], none, none + 1, none, direct, cross, buckled=np.zeros(len(EI), dtype=bool))


def bending(structure: Structure, P: Array | None = None) -> Bending:
    if P is None:
        return _straight(structure)
    EI, half = structure.EI, structure.flexible_length[:, None] / 2
    buckled = clamped_buckling_load(structure) * (1 - 1e-9) <= P
    bent_by = np.maximum(np.where(buckled, 0, P)[:, None], -_TAUT * EI / (2 * half) ** 2)
    eta = 1 / (1 - bent_by * structure.shear_flexibility)
    k2 = eta * bent_by / EI
    F = powers(half, k2)
    symmetric = EI * F[0] / F[1]
    antisymmetric = 1 / ((F[2] - F[3] / half) / (EI * F[1]) + structure.shear_flexibility / half)
    direct, cross = (antisymmetric + symmetric) / 2, (antisymmetric - symmetric) / 2
    if structure.released.any():
        hinges = structure.released.sum(axis=-1)
        buckled |= (((hinges == 1) & (direct <= 0)) | ((hinges == 2) & (symmetric <= 0))).any(axis=1)
    return Bending(structure, P, bent_by, eta, k2, direct, cross, buckled)
