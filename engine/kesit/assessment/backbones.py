"""The backbones of a member's hinges: from its section, at any axial force, or as the engineer gives them."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from kesit.assessment.damage_limits import (
    Strains,
    knowledge_factor,
    limit_curvatures,
    limit_rotations,
    settings_for,
    strain_limits,
)
from kesit.assessment.section_hinges import BentSection, Cause, SectionHinge, idealised
from kesit.assessment.settings import OwnHinge, PushoverSettings
from kesit.codes.tbdy2018 import assessment as tbdy
from kesit.core.formula import Array, Num, maximum
from kesit.core.units import KN
from kesit.frames.pushover.hinge_laws import UNLIMITED, HingeLaw
from kesit.frames.pushover.yield_surfaces import SIDES

MM = 1e3  # in a metre
NO_STRENGTH = 1e-3  # kN or kNm; stands for none, and keeps a hinge's two senses apart
# Axial forces at which a column's curves are found, over Ac fc. Its rotations change fastest under a light load.
_AXIAL_RATIOS = np.concatenate((-np.geomspace(6.4, 0.05, 8), np.arange(0, 0.49, 0.05), np.arange(0.5, 8, 0.1)))
_NEIGHBOURS = 2  # Axial forces on each side whose curves are found along with one that is needed
_TWO_SENSES = np.array([0.0, np.pi])
_NEAR_CAPACITY = 0.98  # Of the tensile capacity; at the capacity itself there is no elastic range to idealise


def hinge_length(rule: str, h: Num, L0: Num, fy: Num, db: Num) -> Num:
    """In the unit of h, L0 and db."""
    if rule == "half_depth":
        return tbdy.Lp(h)
    return maximum(0.08 * L0 + 0.022 * fy * db, 0.044 * fy * db)


def own_backbone(hinge: OwnHinge, angles: Array) -> Array:
    """Between the positive and the negative sense the strength is that of a circle through both."""
    at_C, at_E = (UNLIMITED if value is None else value for value in (hinge.rotation_C, hinge.rotation_E))
    positive, negative, cos = hinge.yield_moment, hinge.negative_moment or hinge.yield_moment, np.cos(angles)
    moments = positive * (1 + cos) / 2 + negative * (1 - cos) / 2
    return np.array([[My, hinge.peak_ratio * My, at_C, at_E, hinge.residual_ratio * My] for My in moments])


class OwnLaw:
    """`angles` are the directions of its senses."""

    def __init__(self, hinge: OwnHinge, all_round: bool) -> None:
        self.angles = np.linspace(0, 2 * np.pi, SIDES, endpoint=False) if all_round else _TWO_SENSES
        self.hinge, self.law = hinge, HingeLaw.constant(own_backbone(hinge, self.angles))

    def limits(self, sense: int, N: float, reduction: float) -> Array | None:
        hinge = self.hinge
        return (
            None if hinge.first_limit is None else np.array([hinge.first_limit, hinge.second_limit, hinge.third_limit])
        )


@dataclass(frozen=True)
class SectionPoints:
    """A section's hinge in one sense at one axial force, before the knowledge factor."""

    My: float
    Mc: float
    phi_y: float
    phi_C: float
    phi_E: float
    limits: tuple[float, ...]
    """The curvatures of the three damage limits."""
    cause: Cause


class SectionFamily:
    """A section's hinges at the axial forces that a member may see: all of them, or only `fixed_N`."""

    def __init__(self, section: BentSection, settings: PushoverSettings, column: bool, fixed_N: float | None) -> None:
        self.section, self.column, self.fixed_N = section, column, fixed_N
        self.settings = settings_for(section, settings)
        self.knowledge = knowledge_factor(settings)
        least, most = self.knowledge * _NEAR_CAPACITY * section.N_min, self.knowledge * section.N_max
        if fixed_N is None:
            inner = _AXIAL_RATIOS * section.area * section.fc / KN
            self.axial = self._forces = np.concatenate(
                ([least], inner[(inner > 0.9 * least) & (inner < 0.97 * most)], [most])
            )
        else:
            # A level beam's axial force only tells where the floor's load was applied, so it has no capacity to reach.
            self.axial = np.array([least, most] if column else [-1e12, 1e12])
            self._forces = np.full(2, min(max(fixed_N, least), most))
        self._at_force, self.points = cache(self._find), cache(self._points)

    def _find(self, N: float, sense: int) -> tuple[SectionHinge, list[Strains]] | None:
        if sense and self.section.symmetric:
            return self._at_force(N, 0)
        at = int(self._forces.searchsorted(N))
        neighbours = self._forces[max(at - _NEIGHBOURS, 0) : at + _NEIGHBOURS + 1]
        curve = self.section.curve(sense, N, neighbours.tolist())
        strains = strain_limits(self.section, self.settings, N, self.column, self.section.cage, self.section.fc)
        hinge = curve and idealised(curve, *strains[2])
        return (hinge, strains) if hinge else None

    def _points(self, index: int, sense: int, reduction: float | None = None) -> SectionPoints:
        """With the limits only if the `reduction` for high shear is given."""
        found = self._at_force(float(self._forces[index]), sense)
        if found is None:
            return SectionPoints(NO_STRENGTH, NO_STRENGTH, 0.0, 0.0, 0.0, (0.0, 0.0, 0.0), "moment")
        hinge, strains = found
        limits = () if reduction is None else tuple(limit_curvatures(hinge, strains, self.settings, reduction))
        return SectionPoints(hinge.My, hinge.Mc, hinge.phi_y, hinge.phi_C, hinge.phi_E, limits, hinge.cause)

    def shear_strength(self, N: Array | float) -> Array:
        force = N if self.fixed_N is None else np.full(np.shape(N), self._forces[0])
        return np.maximum(self.knowledge * self.section.Vr(force, self.settings.code), NO_STRENGTH)


class SectionLaw:
    """The hinges of members that share a section and a shear span `Ls`, in m. A `depth` for Lp is in mm."""

    angles = _TWO_SENSES

    def __init__(self, family: SectionFamily, Ls: float, depth: float | None = None) -> None:
        self.family, self.Ls, self.principal = family, Ls, (self,)
        section, rule = family.section, family.settings.hinge_length
        self.Lp = hinge_length(rule, depth or section.depth, Ls * MM, section.fy, section.bar_diameter) / MM
        self.law = HingeLaw(family.axial, cache(self._backbone))

    def _backbone(self, index: int) -> Array:
        family, rows = self.family, []
        for sense in range(2):
            at = family.points(index, sense)
            My, rotations = family.knowledge * at.My, [(phi - at.phi_y) * self.Lp for phi in (at.phi_C, at.phi_E)]
            rows.append([My, family.knowledge * at.Mc, *rotations, family.settings.residual_ratio * My])
        return np.array(rows)

    def along(self, sense: int) -> tuple["SectionLaw", int]:
        return self, sense

    def points(self, sense: int, N: float, reduction: float = 1.0) -> SectionPoints:
        """Linear between the axial forces at which curves were found, as the analysis has it."""
        around = [(self.family.points(index, sense, reduction), weight) for index, weight in self.law.around(N)]
        values = np.sum(
            [weight * np.array([at.My, at.Mc, at.phi_y, at.phi_C, at.phi_E, *at.limits]) for at, weight in around],
            axis=0,
        )
        My, Mc, phi_y, phi_C, phi_E, *limits = values.tolist()
        return SectionPoints(My, Mc, phi_y, phi_C, phi_E, tuple(limits), max(around, key=lambda each: each[1])[0].cause)

    def limits(self, sense: int, N: float, reduction: float) -> Array:
        family, at = self.family, self.points(sense, N, reduction)
        sizes = self.Lp, self.Ls, family.section.bar_diameter / MM
        return np.array(
            limit_rotations(family.settings, list(at.limits), at.phi_y, *sizes, family.knowledge, reduction)
        )

    def effective_stiffness(self, N: float, wall: bool) -> float:
        """EI by TBDY 2018 Eq 5.2, from the means of the two senses, in kNm²."""
        section, both = self.family.section, [self.points(sense, N) for sense in range(2)]
        sizes = self.Ls, section.depth / MM, section.bar_diameter / MM
        rotation = math.fsum(
            tbdy.theta_y(at.phi_y, *sizes, section.fy, section.fc, 0.5 if wall else 1.0) for at in both
        )
        return tbdy.EIe(math.fsum(at.My for at in both), self.Ls, rotation)


def shear_law(family: SectionFamily, length: float) -> HingeLaw:
    """For a site whose force is the shear times `length`. It fails as soon as it reaches its strength."""
    strengths = length * family.shear_strength(family.axial)
    backbones = np.zeros((len(strengths), 2, 5))
    backbones[:, :, :2] = strengths[:, None, None]
    return HingeLaw(family.axial, backbones.__getitem__)
