"""Moment-curvature curves of a section, in the units of the project file."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely

from kesit.codes import ts500
from kesit.core.errors import KesitError, inside
from kesit.core.formula import Array, Num
from kesit.core.i18n import N_, _
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.core.units import KN, KNM
from kesit.design.sections.section_laws import LawInputs, section_laws, steel_law
from kesit.materials.concrete_models import ConcreteLaws
from kesit.materials.laws import CRACKING_STRAIN, UNCONFINED_PEAK_STRAIN, Law, SteelLaw, WithTension
from kesit.model.library import BuiltSection
from kesit.sections.bending import Bending, Fibre
from kesit.sections.bilinear import Bilinear, area_under, idealise
from kesit.sections.geometry import Geometry
from kesit.sections.moment_curvature import Curve, trace_family
from kesit.sections.regions import Region
from kesit.sections.shapes import box_vertices
from kesit.sections.strain_plane import PlaneLaws, PlaneSection

POINT_LABELS = {
    "cracking": N_("Cracking"),
    "first_yield": N_("First yield of a bar"),
    "concrete_yield": N_("Concrete at 0.002"),
    "spalling": N_("Spalling"),
    "peak": N_("Peak"),
    "ultimate": N_("Ultimate"),
}
REASON_LABELS = {
    "concrete_crushing": N_("the concrete reaches its ultimate strain"),
    "bar_rupture": N_("a bar ruptures"),
    "strength_loss": N_("the moment drops from its peak"),
    "axial_failure": N_("the section can no longer carry N"),
    "curvature_limit": N_("the curvature reaches the limit of the analysis"),
}
PER_METRE = 1e3


@dataclass(frozen=True)
class CurveSettings:
    N: float
    angle: float
    model: str
    hardening: bool
    tension: bool
    deduct_bars: bool


@dataclass(frozen=True)
class CurvePoint:
    """Strains are positive in compression: of the extreme concrete fibre, and of the bar furthest from it."""

    curvature: float
    moment: float
    concrete_strain: float
    steel_strain: float

    @property
    def neutral_axis_depth(self) -> float | None:
        return PER_METRE * self.concrete_strain / self.curvature if self.curvature else None


@dataclass(frozen=True, eq=False)
class SectionCurve:
    settings: CurveSettings
    curvature: Array
    moment: Array
    cross_moment: Array
    concrete_strain: Array
    steel_strain: Array
    points: Mapping[str, CurvePoint]
    bilinear: Bilinear | None
    ultimate_reason: str
    end_reason: str
    residual: float
    """The largest imbalance of axial force at any point, in kN."""
    laws: ConcreteLaws
    steel: SteelLaw
    core: Region | None
    before: bool = False
    """It is the existing section's, beside that of the strengthened one."""

    @property
    def label(self) -> str:
        label = f"{self.laws.label(self.settings.model)}, N = {show(self.settings.N)} kN"
        return f"{_('Before')}: {label}" if self.before else label

    @property
    def yield_point(self) -> str | None:
        return yield_point_of(self.points)

    @property
    def area_to_ultimate(self) -> float:
        return _area_to(self.points["ultimate"], self.curvature, self.moment)

    def to_json(self) -> dict[str, Any]:
        lists = ("curvature", "moment", "cross_moment", "concrete_strain", "steel_strain")
        return {
            "model": self.settings.model,
            "N": self.settings.N,
            "fcc": float(self.laws.fcc),
            "eps_cu": float((self.laws.core or self.laws.cover).ultimate),
            "confined": self.core is not None or self.laws.in_frp,
            "points": {name: vars(point) for name, point in self.points.items()},
            "bilinear": self.bilinear and {name: float(value) for name, value in vars(self.bilinear).items()},
            "ultimate_reason": self.ultimate_reason,
            "end_reason": self.end_reason,
            "residual": self.residual,
            **{name: getattr(self, name).tolist() for name in lists},
        }


def yield_point_of(points: Mapping[str, CurvePoint]) -> str | None:
    """The point that the elastic line passes through: the earlier of a bar's yield and 0.002 in the concrete."""
    reached = [name for name in ("first_yield", "concrete_yield") if name in points]
    return min(reached, key=lambda name: points[name].curvature, default=None)


def _area_to(point: CurvePoint, curvature: Array, moment: Array) -> float:
    within = curvature <= point.curvature
    return area_under(curvature[within], moment[within])


def with_tension(law: Law, fck: Num, tension: bool) -> Law:
    return WithTension(law, ts500.fctk(fck)) if tension else law


def bars_in_core(geometry: Geometry, core: Region | None) -> Any:
    """For each bar, whether its centre lies in the core."""
    windings = np.zeros(len(geometry.bars), dtype=int)
    for loop in core.loops_towards(0.0) if core else []:
        windings += shapely.contains_xy(shapely.Polygon(loop), *geometry.bar_offsets.T)
    return windings % 2 == 1


class _Materials:
    """What the curves of one model share, at any angle and axial force."""

    def __init__(self, built: BuiltSection, inputs: LawInputs, settings: CurveSettings) -> None:
        self.laws, self.core = section_laws(built, settings.model, inputs)
        with inside("materials", built.section.steel or ""):
            self.steel = steel_law(inputs.steel, settings.hardening).times(built.share)
        cover = with_tension(self.laws.cover, inputs.concrete.fck, settings.tension)
        core = with_tension(self.laws.core, inputs.concrete.fck, settings.tension) if self.laws.core else None
        self.tables = PlaneLaws(cover, core, self.steel)


def _parts(geometry: Geometry, core: Region | None, settings: CurveSettings) -> list[list[Array]]:
    """The loops of the whole concrete, and of the core if there is one."""
    angle = math.radians(settings.angle)
    loops, core_loops = geometry.region.loops_towards(angle), core.loops_towards(angle) if core else []
    if settings.deduct_bars:
        # Each bar leaves a square hole of its own area; unlike a point, that keeps N continuous as the cover spalls.
        square: Array = np.array(box_vertices(-0.5, -0.5, 0.5, 0.5))[::-1]
        holes = geometry.bar_offsets[:, None] + np.sqrt(geometry.bar_areas)[:, None, None] * square
        loops, core_loops = [*loops, *holes], [*core_loops, *holes[bars_in_core(geometry, core)]]
    return [loops, core_loops] if core else [loops]


def _bending(geometry: Geometry, materials: _Materials, settings: CurveSettings) -> Bending:
    laws, core, steel, angle = materials.laws, materials.core, materials.steel, math.radians(settings.angle)
    top, bottom = geometry.region.top(np.array([angle, angle + math.pi])).tolist()
    parts = _parts(geometry, core, settings)
    plane = PlaneSection(materials.tables, parts, geometry.bar_offsets, geometry.bar_areas, angle, top)
    crushing = Fibre(0.0, laws.cover.ultimate)
    if core and laws.core:
        crushing = Fibre(top - float(core.top(np.array(angle))), laws.core.ultimate)
    events = {
        **({"cracking": Fibre(top + bottom, -CRACKING_STRAIN)} if settings.tension else {}),
        "first_yield": Fibre(plane.lowest_bar, -steel.yield_strain),
        "concrete_yield": Fibre(0.0, UNCONFINED_PEAK_STRAIN),
        **({} if laws.in_frp else {"spalling": Fibre(0.0, laws.cover.spalling)}),
    }
    rupture = Fibre(plane.lowest_bar, -steel.eps_su)
    return Bending(plane, depth=top + bottom, crushing=crushing, rupture=rupture, events=events)


def _in_file_units(curve: Curve, settings: CurveSettings, materials: _Materials, bending: Bending) -> SectionCurve:
    curvature, moment = curve.curvature * PER_METRE, curve.moment / KNM
    steel_strain = curve.top_strain - curve.curvature * bending.section.lowest_bar
    columns = (curvature, moment, curve.top_strain, steel_strain)
    points = {name: CurvePoint(*[column.item(at) for column in columns]) for name, at in curve.marks.items()}
    bilinear, ultimate = None, points["ultimate"]
    if (name := yield_point_of(points)) and points[name].curvature < ultimate.curvature:
        first_yield = points[name].curvature, points[name].moment
        bilinear = idealise(float(moment[0]), first_yield, ultimate.curvature, _area_to(ultimate, curvature, moment))
    return SectionCurve(
        settings=settings,
        curvature=curvature,
        moment=moment,
        cross_moment=curve.cross_moment / KNM,
        concrete_strain=curve.top_strain,
        steel_strain=steel_strain,
        points=points,
        bilinear=bilinear,
        ultimate_reason=curve.ultimate_reason,
        end_reason=curve.end_reason,
        residual=float(np.abs(curve.residual).max()) / KN,
        laws=materials.laws,
        steel=materials.steel,
        core=materials.core,
    )


def section_curves(
    built: BuiltSection, inputs: LawInputs, family: Sequence[CurveSettings], progress: Progress
) -> list[SectionCurve | KesitError]:
    """Many curves of one section, solved together. For one that has no answer, the error stands in its place."""
    materials: dict[CurveSettings, _Materials] = {}
    bendings: dict[CurveSettings, Bending] = {}
    members: dict[CurveSettings, tuple[_Materials, Bending]] = {}
    found: dict[CurveSettings, SectionCurve | KesitError] = {}
    for settings in family:
        progress(None)
        at_any_force, at_any_angle = replace(settings, N=0.0), replace(settings, N=0.0, angle=0.0)
        try:
            if at_any_angle not in materials:
                materials[at_any_angle] = _Materials(built, inputs, settings)
        except KesitError as error:
            found[settings] = error
            continue
        if at_any_force not in bendings:
            bendings[at_any_force] = _bending(built.geometry, materials[at_any_angle], settings)
        members[settings] = materials[at_any_angle], bendings[at_any_force]
    loaded = [(bending, settings.N * KN) for settings, (_materials, bending) in members.items()]
    for settings, curve in zip(members, trace_family(loaded, progress=progress), strict=True):
        found[settings] = _in_file_units(curve, settings, *members[settings]) if isinstance(curve, Curve) else curve
    return [found[settings] for settings in family]
