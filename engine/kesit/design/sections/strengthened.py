"""The strengths that a strengthened section is calculated with, the ties of its jacket, and its axial strength."""

from dataclasses import dataclass, replace

from kesit.codes import ductile_columns, ts500
from kesit.codes.tbdy2018 import strengthening as code
from kesit.codes.tbdy2018.columns import end_zone_spacing
from kesit.core.formula import Num, Step, maximum, unrecorded
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.units import KN
from kesit.design.sections.frp import Wrapped, wrapped_of
from kesit.materials.confinement import CircularCage, RectangularCage
from kesit.materials.definitions import Concrete, Steel
from kesit.model.library import BuiltSection
from kesit.sections.cage import cage_of, tie_layout
from kesit.sections.measures import SteelJacket
from kesit.sections.shapes import overall_size

_ROUNDING = 1e-6


@dataclass(frozen=True)
class Givens:
    """As numbers or as a sheet's cells: the existing strengths, the measure, and a jacket's design strengths."""

    fcm: Num
    fym: Num
    fywm: Num
    wrapped: Wrapped | None = None
    steel_jacket: SteelJacket | None = None
    fcd: Num = None
    fctd: Num = None
    fyd: Num = None

    def with_jacket(self, concrete: Concrete, steel: Steel, step: Step = unrecorded) -> "Givens":
        fcd, fyd = ts500.design_strength(concrete.fck, concrete.gamma), ts500.design_strength(steel.fyk, steel.gamma)
        fctd = ts500.design_strength(ts500.fctk(concrete.fck), concrete.gamma)
        return replace(
            self,
            fcd=step("fcd", _("Design strength of the concrete"), fcd, "MPa", "TS 500 6.2.5"),
            fctd=step("fctd", _("Design tensile strength"), fctd, "MPa", "TS 500 6.2.5"),
            fyd=step("fyd", _("Design strength of the steel"), fyd, "MPa", "TS 500 6.2.5"),
        )


def givens_of(built: BuiltSection) -> Givens:
    old, measure = built.existing, built.strengthening
    fym, fywm = (steel.fyk if steel else 0.0 for steel in (old.steel, old.tie_steel))
    givens = Givens(old.concrete.fck, fym, fywm, wrapped_of(built), measure.section.steel_jacket if measure else None)
    jacket = measure and measure.jacket
    return givens.with_jacket(jacket.concrete, jacket.bar_steel()) if jacket else givens


def jacket_counts(built: BuiltSection) -> bool:
    """Whether it has an enlargement, or a concrete wrap that is thick enough."""
    jacket = built.strengthening and built.strengthening.section.concrete_jacket
    return bool(jacket and (built.is_enlarged or jacket.thickness >= code.LEAST_WRAP_THICKNESS))


def cage_in(built: BuiltSection) -> RectangularCage | CircularCage | None:
    layout, ties = tie_layout(built.geometry), built.section.ties
    return cage_of(layout, built.geometry.bar_list(), 0.0, ties, 0.0, 0.0) if layout and ties else None


def _too_few_ties(jacket: BuiltSection, cage: RectangularCage | CircularCage, N: float | None) -> float:
    """What Eq 7.1 or 7.2 needs over what there is. Without N, a heavy axial force is assumed."""
    tie, area = cage.tie, jacket.geometry.region.area
    force, strengths = float("inf") if N is None else N * KN, (jacket.concrete.fck, jacket.bar_steel().fyk)
    if isinstance(cage, CircularCage):
        core = area * ((cage.diameter + tie.diameter) / overall_size(jacket.section.shape)[0]) ** 2
        return (
            ductile_columns.spiral_ratio(force, area, core, *strengths) * cage.diameter * tie.spacing / (4 * tie.area)
        )
    core = (cage.bo + tie.diameter) * (cage.ho + tie.diameter)
    per_leg = max(cage.ho / cage.legs_along_b, cage.bo / cage.legs_along_h)
    return ductile_columns.tie_ratio(force, area, core, *strengths) * per_leg * tie.spacing / tie.area


def tie_fault(jacket: BuiltSection, *, end_zone: bool, N: float | None = None) -> tuple[str, str] | None:
    """How the new ties break 7.3.4.1, or else 7.3.4.2, and the jacket's key that cures it. N is in kN."""
    cage = cage_in(jacket)
    assert cage is not None  # A jacket has ties, and a bar in each corner.
    tie, side = cage.tie, min(overall_size(jacket.section.shape))
    if tie.diameter < ductile_columns.LEAST_TIE:
        return _("the ties are thinner than 8 mm"), "tie_diameter"
    most = ductile_columns.middle_zone_spacing(side)
    if end_zone:
        most = end_zone_spacing(side, float(jacket.geometry.diameters.min()))
    if tie.spacing > most + _ROUNDING:
        text = _("the ties are {s} mm apart, and may be at most {most} mm")
        return text.format(s=show(tie.spacing), most=show(most, 0)), "tie_spacing"
    if end_zone and tie.spacing < ductile_columns.LEAST_TIE_SPACING:
        return _("the ties are closer than 50 mm"), "tie_spacing"
    if isinstance(cage, RectangularCage):
        most = ductile_columns.greatest_leg_gap(tie.diameter)
        for gaps, key in ((cage.gaps_along_b, "legs_along_h"), (cage.gaps_along_h, "legs_along_b")):
            if max(gaps) > most + _ROUNDING:
                text = _("the legs are {gap} mm apart, and may be at most {most} mm")
                return text.format(gap=show(max(gaps), 0), most=show(most, 0)), key
    if end_zone and (short := _too_few_ties(jacket, cage, N)) > 1 + _ROUNDING:
        return _("Eq 7.1 or 7.2 needs {times} times these ties").format(times=show(short, 2)), "tie_spacing"
    return None


def existing_axial(built: BuiltSection, givens: Givens, area: Num = None, steel_area: Num = None) -> Num:
    """In pure compression, in kN. A sheet gives the areas as its cells."""
    geometry = built.existing.geometry
    area = geometry.region.area if area is None else area
    steel_area = float(geometry.bar_areas.sum()) if steel_area is None else steel_area
    return (ts500.block_stress(givens.fcm) * area + steel_area * givens.fym) / KN


def axial_strength(built: BuiltSection, givens: Givens | None = None, step: Step = unrecorded) -> Num:
    """In pure compression with whatever strengthens it, in kN, and before the knowledge factor."""
    givens, jacket = givens or givens_of(built), built.strengthening and built.strengthening.jacket
    adds = jacket and (built.is_enlarged or (jacket_counts(built) and not tie_fault(jacket, end_zone=False)))
    area = (jacket if jacket and adds else built).geometry.region.area
    area = step("Ac", _("Gross area of the concrete"), area, "mm²", solved=True)
    # A concrete wrap's own bars stop at the floors, and carry nothing.
    bars = step("Ast", _("Area of the bars"), float(built.geometry.bar_areas.sum()), "mm²", solved=True)
    if adds:
        steel = bars * (givens.fyd if built.is_enlarged else givens.fym)
        whole = code.JACKET_SHARE * (ts500.block_stress(givens.fcd) * area + steel) / KN
        return whole if built.is_enlarged else maximum(whole, existing_axial(built, givens))
    if givens.wrapped:
        givens = replace(givens, fcm=givens.wrapped.confined(givens.fcm, code.STRENGTH_STRAIN, step).fcc)
    return existing_axial(built, givens, area, bars)
