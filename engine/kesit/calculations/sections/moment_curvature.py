"""Moment-curvature of a section at its strengths as given, with other models or axial forces to compare."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import product
from typing import Annotated, Any, ClassVar, Literal

import numpy as np
from pydantic import Field

from kesit.calculations.base import DeductBars, Result, SectionCalculation
from kesit.calculations.library import BuiltSection, Library, build_section
from kesit.calculations.sections.curve import (
    POINT_LABELS,
    REASON_LABELS,
    CurvePoint,
    CurveSettings,
    SectionCurve,
    section_curve,
)
from kesit.calculations.sections.curve_sheet import write_curves
from kesit.calculations.sections.section_laws import LawInputs, law_inputs
from kesit.codes import tbdy2018
from kesit.core.errors import KesitError
from kesit.core.formula import Array
from kesit.core.i18n import N_, _
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.core.schema import About, Flag, Number
from kesit.materials.concrete_models import MODEL_LABELS, ModelName
from kesit.materials.definitions import Strain
from kesit.sections.bilinear import Bilinear
from kesit.sheets.sheet import Sheet

_NOTABLE_CROSS_MOMENT = 0.02  # Of the peak moment


@dataclass(frozen=True, eq=False, kw_only=True)
class MomentCurvatureResult(Result):
    """The first of `curves` is the calculation's own, and the properties are its values."""

    curves: tuple[SectionCurve, ...]
    built: BuiltSection
    law_inputs: LawInputs

    @property
    def curvature(self) -> Array:
        return self.curves[0].curvature

    @property
    def moment(self) -> Array:
        return self.curves[0].moment

    @property
    def fcc(self) -> float:
        return float(self.curves[0].laws.fcc)

    @property
    def points(self) -> Mapping[str, CurvePoint]:
        return self.curves[0].points

    @property
    def bilinear(self) -> Bilinear | None:
        return self.curves[0].bilinear

    def to_json(self) -> dict[str, Any]:
        return {**self.curves[0].to_json(), "compared": [curve.to_json() for curve in self.curves[1:]]}

    def summary(self) -> list[str]:
        curve = self.curves[0]
        lines = [_headline(curve), f"{curve.label}, fcc = {show(self.fcc, 2)} MPa"]
        for name, point in sorted(curve.points.items(), key=lambda item: item[1].curvature):
            lines.append(
                f"{_(POINT_LABELS[name])}: φ = {show(point.curvature, 5)} 1/m, M = {show(point.moment, 1)} kNm"
            )
        lines.append(_("The curve ends because {reason}.").format(reason=_(REASON_LABELS[curve.end_reason])))
        return lines + [f"{other.label}: {_headline(other)}" for other in self.curves[1:]]

    def write_sheet(self, sheet: Sheet) -> None:
        write_curves(sheet, self.built, self.law_inputs, self.curves)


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


class MomentCurvature(SectionCalculation):
    label: ClassVar[str] = N_("Moment-curvature")
    type: Literal["moment_curvature"] = "moment_curvature"
    N: Annotated[Number, About(N_("Axial force"), "N", "kN", N_("Positive in compression."))] = 0.0
    angle: Annotated[
        Number,
        Field(ge=-360, le=360),
        About(N_("Bending angle"), "θ", "°", N_("0° compresses the +y face (Mx), and 90° the +x face (My).")),
    ] = 0.0
    model: Annotated[
        ModelName, About(N_("Concrete model"), tip=N_("The law of the cover and the core."), choices=MODEL_LABELS)
    ] = "mander"
    hardening: Annotated[Flag, About(N_("Bars harden"), tip=N_("Otherwise they are elastic-plastic."))] = True
    tension: Annotated[Flag, About(N_("Concrete takes tension"), tip=N_("Needed for the cracking point."))] = False
    deduct_bars: DeductBars = False
    eps_cu: Annotated[
        Strain | None,
        About(N_("Ultimate strain of the core"), "εcu", "", N_("Leave empty for the model's own value.")),
    ] = None
    compare_models: Annotated[
        tuple[ModelName, ...],
        Field(max_length=len(MODEL_LABELS)),
        About(N_("Compare with"), tip=N_("Other models to draw on the same plot."), choices=MODEL_LABELS),
    ] = ()
    compare_N: Annotated[
        tuple[Number, ...],
        Field(max_length=10),
        About(N_("Compare at"), "N", "kN", N_("Other axial forces to draw, separated by semicolons.")),
    ] = ()

    @property
    def code_name(self) -> str:
        return tbdy2018.NAME

    def run(self, library: Library, progress: Progress) -> MomentCurvatureResult:
        built = build_section(library, self.section)
        inputs = law_inputs(built, self.eps_cu)
        own = CurveSettings(self.N, self.angle, self.model, self.hardening, self.tension, self.deduct_bars)
        curves = [section_curve(built, inputs, own, progress)]
        warnings = [*curves[0].laws.warnings, *_curve_warnings(curves[0])]
        if inputs.steel.eps_su != built.bar_steel().eps_su or (self.hardening and inputs.steel != built.steel):
            text = _("{steel} does not give all of fsu, εsh and εsu; TBDY 2018 Table 5A.1 supplies the rest.")
            warnings.append(text.format(steel=built.section.steel))
        if self.eps_cu is not None and curves[0].core is None:
            warnings.append(_("The given εcu is not used, because the section has no core."))
        others = dict.fromkeys(product((self.model, *self.compare_models), (self.N, *self.compare_N)))
        for model, N in list(others)[1:]:
            try:
                curves.append(section_curve(built, inputs, replace(own, model=model, N=N), progress))
                warnings += curves[-1].laws.warnings
            except KesitError as error:
                text = _("No curve for {model} at N = {N} kN: {cause}")
                warnings.append(text.format(model=_(MODEL_LABELS[model]), N=show(N), cause=error))
        unique = tuple(dict.fromkeys(warnings))
        return MomentCurvatureResult(curves=tuple(curves), built=built, law_inputs=inputs, warnings=unique)
