"""A section's moment-curvature curve as the points B, C and E of a hinge, at any axial force and in both senses.

The rules are those of Özmen, İnel and Bilgin (2007). Curvatures in 1/m, moments in kNm, forces in kN.
"""

import copy
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Literal

import numpy as np

from kesit.core.errors import InputError, KesitError, inside
from kesit.core.formula import Array, Num
from kesit.core.progress import Progress
from kesit.core.units import KN, KNM
from kesit.design.sections.curve import PER_METRE
from kesit.design.sections.section_laws import law_inputs, section_laws, steel_law
from kesit.design.sections.shear import shear_of, shear_per_torque, web_of
from kesit.design.sections.strengthened import axial_strength
from kesit.materials.confinement import CircularCage, RectangularCage
from kesit.materials.laws import UNCONFINED_PEAK_STRAIN
from kesit.model.library import BuiltSection
from kesit.sections.bars import Points
from kesit.sections.bending import Bending, Fibre
from kesit.sections.bilinear import area_under, idealise
from kesit.sections.cage import cage_of, tie_layout
from kesit.sections.geometry import lay_out
from kesit.sections.moment_curvature import Curve, trace_family
from kesit.sections.regions import across_and_along
from kesit.sections.shapes import Box, Circle, IShape, Rectangle, TShape, Wall
from kesit.sections.strain_plane import PlaneLaws, PlaneSection

LOSS_AT_C, LOSS_AT_E = 0.30, 0.40  # Of the peak moment
# The code's strain limits and the loss of moment end a hinge, so the core's law runs far past its own ultimate strain.
_CORE_STRAIN_FOLLOWED = 0.05
_POINTS = 120

Cause = Literal["concrete", "steel", "moment"]


@dataclass(frozen=True, eq=False)
class HingeCurve:
    """The strains are those of the outer fibre, of the core's edge, and of the furthest bar in tension."""

    curvature: Array
    moment: Array
    outer_strain: Array
    core_strain: Array
    bar_strain: Array
    first_yield: int

    def reaching(self, concrete: float, steel: float, *, outer: bool = False) -> tuple[float, Cause]:
        """The curvature at which the first of two strains is reached, or else the curve's last."""
        found: list[tuple[float, Cause]] = [(float(self.curvature[-1]), "moment")]
        strains: tuple[tuple[Array, float, Cause], ...] = (
            (self.outer_strain if outer else self.core_strain, concrete, "concrete"),
            (self.bar_strain, steel, "steel"),
        )
        for values, limit, cause in strains:
            passed = values >= limit * (1 - 1e-9)
            if passed[at := int(passed.argmax())]:
                pair = slice(max(at - 1, 0), at + 1)
                found.append((float(np.interp(limit, values[pair], self.curvature[pair])), cause))
        return min(found)

    def losing(self, share: float) -> float:
        """The curvature at which the moment has first lost this share of its greatest value so far."""
        level = (1 - share) * np.maximum.accumulate(self.moment)
        fallen = (self.moment < level) & (level > 0)
        if not fallen[at := int(fallen.argmax())]:
            return float(self.curvature[-1])
        return float(np.interp(level[at], self.moment[[at, at - 1]], self.curvature[[at, at - 1]]))


@dataclass(frozen=True, eq=False)
class SectionHinge:
    curve: HingeCurve
    My: float
    Mc: float
    phi_y: float
    phi_C: float
    phi_E: float
    cause: Cause
    """What brings on point C."""


def idealised(curve: HingeCurve, concrete_strain: float, steel_strain: float) -> SectionHinge | None:
    """An elastic line through first yield, then a rising or level line to C, with the curve's area under them."""
    phi_C, cause = min(curve.reaching(concrete_strain, steel_strain), (curve.losing(LOSS_AT_C), "moment"))
    phi_E = max(curve.losing(LOSS_AT_E), phi_C)
    phi = np.append(curve.curvature[curve.curvature < phi_C], phi_C)
    moment = np.interp(phi, curve.curvature, curve.moment)
    start, Mc, greatest, area = float(moment[0]), float(moment[-1]), float(moment.max()), area_under(phi, moment)
    if greatest <= 0:
        return None
    first_yield = float(curve.curvature[curve.first_yield]), float(curve.moment[curve.first_yield])
    level = idealise(start, first_yield, phi_C, area) if first_yield[0] < phi_C else None
    if level is None or level.yield_moment <= 0:
        return SectionHinge(curve, greatest, greatest, phi_C, phi_C, phi_E, cause)
    My = min(float(level.yield_moment), greatest)
    if Mc > My and (plastic := phi_C - (Mc - start) / level.stiffness) > 0:
        rising = start + (2 * (area - start * phi_C) - (Mc - start) * phi_C) / plastic
        My = min(max(rising, first_yield[1], 1e-3 * Mc), My)
    return SectionHinge(curve, My, max(Mc, My), (My - start) / level.stiffness, phi_C, phi_E, cause)


def _hinge_curve(bending: Bending, curve: Curve) -> HingeCurve:
    phi, top = curve.curvature, curve.top_strain
    first_yield = min((curve.marks[name] for name in bending.events if name in curve.marks), default=len(phi) - 1)
    strains = top, top - phi * bending.crushing.below_top, phi * bending.section.lowest_bar - top
    return HingeCurve(phi * PER_METRE, curve.moment / KNM, *strains, first_yield)


def _tied_part(built: BuiltSection) -> tuple[BuiltSection, Array]:
    """The part of the section that the ties enclose, which in a T beam is its web, and the shift to its centroid."""
    section, geometry = built.section, built.geometry
    if not isinstance(section.shape, TShape) or section.ties is None or section.core:
        return built, np.zeros(2)
    inner = np.abs(geometry.bars[:, 0]) < section.shape.web / 2
    placed = zip(geometry.bars[inner].tolist(), geometry.diameters[inner].tolist(), strict=True)
    bars = tuple(Points(diameter=diameter, at=(tuple(point),)) for point, diameter in placed)
    if not bars:
        return built, np.zeros(2)
    web = lay_out(section.replace(shape=Rectangle(b=section.shape.web, h=section.shape.h), bars=bars))
    return replace(built, geometry=web), web.centroid - geometry.centroid


class BentSection:
    """A section bent in one plane. The positive sense compresses the side towards `angle`, in radians."""

    def __init__(self, built: BuiltSection, angle: float, model: str, progress: Progress) -> None:
        self.built, self._progress = built, progress
        geometry, section = built.geometry, built.section
        tied, self._shift = _tied_part(built)
        self.inputs = law_inputs(tied, _CORE_STRAIN_FOLLOWED)
        self.laws, self._core = section_laws(tied, model, self.inputs)
        with inside("materials", section.steel or ""):
            self._steel = steel_law(self.inputs.steel, hardening=True).times(built.share)
        self.cage: RectangularCage | CircularCage | None = None
        if section.ties and not section.core and (layout := tie_layout(tied.geometry)):
            steel = self.inputs.tie_steel
            self.cage = cage_of(layout, self.inputs.bars, self.inputs.steel_area, section.ties, steel.fyk, 0.0)
        self.fc, self.fy, self.area = self.inputs.concrete.fck, self.inputs.steel.fyk, geometry.region.area
        self.core_area = self._core.area if self._core else 0.0
        self.bar_diameter = float(geometry.diameters.mean())
        self.N_min = -built.share * float(geometry.bar_areas.sum()) * self.fy / KN
        self.N_max = float(axial_strength(built))
        self._unwrapped = BentSection(built.existing, angle, model, progress) if self.laws.in_frp else None
        self._tables = PlaneLaws(self.laws.cover, self.laws.core, self._steel)
        self._even_shape = isinstance(section.shape, Rectangle | Circle | IShape | Box | Wall) and not (
            section.core and section.core.outlines
        )
        bars = set(map(tuple, np.column_stack((geometry.bar_offsets.round(6), geometry.diameters)).tolist()))
        self.doubly_symmetric = self._even_shape and all({(-x, y, size), (x, -y, size)} <= bars for x, y, size in bars)
        self._bend(angle)

    def turned(self, angle: float) -> "BentSection":
        """The same section bent another way. They share the tables of their laws."""
        other = copy.copy(self)
        other._bend(angle)
        return other

    def _bend(self, angle: float) -> None:
        self.angle, geometry, core = angle, self.built.geometry, self._core
        tops = geometry.region.top(np.array([angle, angle + math.pi]))
        self.depth = float(tops.sum())
        levels = across_and_along(geometry.bar_offsets, np.array(angle))[1]
        web = web_of(geometry, angle)
        self.bw, self.d, _area, self.Asw, self.spacing = web
        self.shear_per_torque = shear_per_torque(geometry, web)
        self.shear = shear_of(self.built, angle)
        if self._unwrapped and self._unwrapped.angle != angle:
            self._unwrapped = self._unwrapped.turned(angle)
        bars = sorted(zip(levels.round(6).tolist(), geometry.diameters.tolist(), strict=True))
        self.symmetric = self._even_shape and bars == sorted((-level, diameter) for level, diameter in bars)
        self._bendings: list[Bending] = []
        for sense in range(1 if self.symmetric else 2):
            turned, top = angle + sense * math.pi, float(tops[sense])
            loops = [loop + self._shift for loop in core.loops_towards(turned)] if core else []
            parts = [geometry.region.loops_towards(turned)]
            crushing = Fibre(0.0, self.laws.cover.ultimate)
            if self.laws.core:
                parts.append(loops)
                edge = across_and_along(np.concatenate(loops), np.array(turned))[1].max()
                crushing = Fibre(top - float(edge), self.laws.core.ultimate)
            plane = PlaneSection(self._tables, parts, geometry.bar_offsets, geometry.bar_areas, turned, top)
            rupture = Fibre(plane.lowest_bar, -self._steel.eps_su)
            events = {
                "bar": Fibre(plane.lowest_bar, -self._steel.yield_strain),
                "concrete": Fibre(0.0, UNCONFINED_PEAK_STRAIN),
            }
            self._bendings.append(Bending(plane, self.depth, crushing=crushing, rupture=rupture, events=events))
        self._curves: dict[tuple[int, float], Curve | KesitError] = {}

    def Vr(self, N: Num, code: str) -> Num:
        """In kN, with no material factors on what exists."""
        return self.shear.strength(N, code)

    def curve(self, sense: int, N: float, neighbours: Sequence[float] = ()) -> HingeCurve | None:
        """None where the section cannot bend under this force.

        Curves cost less together, so a new one brings with it the other sense and the forces `neighbours`.
        """
        sense = 0 if self.symmetric else sense
        if (sense, N) not in self._curves:
            wanted = product(range(len(self._bendings)), {N, *neighbours})
            keys = [key for key in wanted if key not in self._curves]
            members = [(self._bendings[each], force * KN) for each, force in keys]
            self._curves.update(zip(keys, trace_family(members, _POINTS, self._progress), strict=True))
        curve = self._curves[sense, N]
        if isinstance(curve, InputError):
            return None
        if isinstance(curve, KesitError):
            raise curve
        found = _hinge_curve(self._bendings[sense], curve)
        if self._unwrapped is None:
            return found
        # A wrap adds no bending strength, TBDY 15.10.1.
        bare = self._unwrapped.curve(sense, N, neighbours)
        return bare and replace(found, moment=np.minimum(found.moment, bare.moment.max()))
