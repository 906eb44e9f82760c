"""Moment-curvature of a section at its strengths as given, with other models or axial forces to compare."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from kesit.calculations.base import Result
from kesit.calculations.moment_curvature.inputs import MomentCurvature
from kesit.calculations.shared.measure_sheet import enlargement_note
from kesit.core.errors import KesitError
from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.design.sections.curve import (
    POINT_LABELS,
    REASON_LABELS,
    CurvePoint,
    CurveSettings,
    SectionCurve,
    section_curves,
)
from kesit.design.sections.measure_findings import measure_warnings
from kesit.design.sections.section_laws import LawInputs, law_inputs
from kesit.materials.concrete_models import MODEL_LABELS
from kesit.model.library import BuiltSection, Library, assessed_section
from kesit.sections.bilinear import Bilinear

_NOTABLE_CROSS_MOMENT = 0.02  # Of the peak moment


@dataclass(frozen=True, eq=False, kw_only=True)
class MomentCurvatureResult(Result):
    """The first of `curves` is the calculation's own, and the properties are its values."""

    curves: tuple[SectionCurve, ...]
    built: BuiltSection
    law_inputs: LawInputs

    @property
    def curvature(self) -> Array:
        return self.curves[0].curvature.copy()  # The curve is shared, and a caller may change this.

    @property
    def moment(self) -> Array:
        return self.curves[0].moment.copy()

    @property
    def fcc(self) -> float:
        return float(self.curves[0].laws.fcc)

    @property
    def points(self) -> Mapping[str, CurvePoint]:
        return self.curves[0].points

    @property
    def bilinear(self) -> Bilinear | None:
        return self.curves[0].bilinear

    def json_values(self) -> dict[str, Any]:
        compared = [curve.to_json() for curve in self.curves[1:] if not curve.before]
        before = {"before": self.curves[-1].to_json()} if self.curves[-1].before else {}
        return {**self.curves[0].to_json(), "compared": compared, **before}

    def lines(self) -> list[str]:
        curve = self.curves[0]
        lines = [_headline(curve), f"{curve.label}, fcc = {show(self.fcc, 2)} MPa"]
        for name, point in sorted(curve.points.items(), key=lambda item: item[1].curvature):
            lines.append(
                f"{_(POINT_LABELS[name])}: φ = {show(point.curvature, 5)} 1/m, M = {show(point.moment, 1)} kNm"
            )
        lines.append(_("The curve ends because {reason}.").format(reason=_(REASON_LABELS[curve.end_reason])))
        return lines + [f"{other.label}: {_headline(other)}" for other in self.curves[1:]]


def _headline(curve: SectionCurve) -> str:
    text = _("Peak moment {M} kNm.").format(M=show(curve.points["peak"].moment, 1))
    if line := curve.bilinear:
        values = {"ductility": show(line.ductility, 1), "stiffness": show(line.stiffness, 0)}
        text += " " + _("Curvature ductility {ductility}; effective stiffness {stiffness} kNm².").format(**values)
    return text + " " + _("Ultimate state: {reason}.").format(reason=_(REASON_LABELS[curve.ultimate_reason]))


def _curve_warnings(curve: SectionCurve) -> list[str]:
    warnings = []
    if curve.bilinear is None:
        warnings.append(_("The curve has no yield plateau, so no bilinear idealisation or ductility is given."))
    across = float(np.abs(curve.cross_moment).max())
    if across > _NOTABLE_CROSS_MOMENT * curve.points["peak"].moment:
        text = _("The neutral axis is held at the given angle, which also takes up to {M} kNm about the other axis.")
        warnings.append(text.format(M=show(across, 1)))
    return warnings


def _measure_remarks(built: BuiltSection, curve: SectionCurve) -> list[str]:
    if built.strengthening is None:
        return []
    if built.is_enlarged:
        remark = enlargement_note()
    elif curve.laws.in_frp:
        remark = _("The whole section follows the FRP's law. A moment above the existing section's is not counted.")
    else:
        remark = _("This wrap or jacket adds no ductility, so the curve is the existing section's.")
    return [remark, *measure_warnings(built, curve.settings.N)]


def _curve_before(built: BuiltSection, curve: SectionCurve, progress: Progress) -> list[SectionCurve]:
    """If the measure changes the curve, and the existing section has one."""
    if not (built.is_enlarged or curve.laws.in_frp) or not len(built.existing.geometry.bars):
        return []
    (found,) = section_curves(built.existing, law_inputs(built.existing), [curve.settings], progress)
    return [] if isinstance(found, KesitError) else [replace(found, before=True)]


def calculate(given: MomentCurvature, library: Library, progress: Progress) -> MomentCurvatureResult:
    built = assessed_section(library, given.section)
    inputs = law_inputs(built, given.eps_cu)
    models = (given.model,) if inputs.wrapped else (given.model, *given.compare_models)
    family = [
        CurveSettings(N, given.angle, model, given.hardening, given.tension, given.deduct_bars)
        for model, N in dict.fromkeys(product(models, (given.N, *given.compare_N)))
    ]
    own, *others = section_curves(built, inputs, family, progress)
    if isinstance(own, KesitError):
        raise own
    curves = [own]
    warnings = [*_measure_remarks(built, own), *own.laws.warnings, *_curve_warnings(own)]
    steel = built.bar_steel()
    if steel.eps_su is None or (given.hardening and None in (steel.fsu, steel.eps_sh)):
        text = _("{steel} does not give all of fsu, εsh and εsu; TBDY 2018 Table 5A.1 supplies the rest.")
        warnings.append(text.format(steel=built.section.steel))
    if given.eps_cu is not None and curves[0].core is None:
        warnings.append(_("The given εcu is not used, because the section has no core."))
    for settings, other in zip(family[1:], others, strict=True):
        if isinstance(other, KesitError):
            text = _("No curve for {model} at N = {N} kN: {cause}")
            warnings.append(text.format(model=_(MODEL_LABELS[settings.model]), N=show(settings.N), cause=other))
        else:
            curves.append(other)
            warnings += other.laws.warnings
    curves += _curve_before(built, own, progress)
    unique = tuple(dict.fromkeys(warnings))
    return MomentCurvatureResult(curves=tuple(curves), built=built, law_inputs=inputs, warnings=unique)
