"""One column's probable moment by every method, and the capacity shear and the ties that follow."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from kesit.calculations.base import Result
from kesit.calculations.probable_moment.inputs import ProbableMoment
from kesit.codes.clauses.columns import HELD_BARS
from kesit.core.errors import InputError
from kesit.core.formula import unrecorded
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.core.units import FULLY_USED, KN, KNM
from kesit.core.verdicts import Clause, Finding
from kesit.design.columns.editions import EDITIONS
from kesit.design.columns.probable_moment import CURVE_METHODS, METHOD_LABELS, METHODS, block_moments, method_curve
from kesit.design.columns.shear import CapacityShear, capacity_shear, web_of
from kesit.design.sections.premises import material_findings
from kesit.design.sections.strength import range_warnings
from kesit.model.library import BuiltSection, Library, build_section
from kesit.sections.cage import TiedRectangle, most_legs, tie_layout
from kesit.sections.legs import leg_ratio
from kesit.sections.shapes import Rectangle


@dataclass(frozen=True, eq=False, kw_only=True)
class ProbableMomentResult(Result):
    """Moments in kNm. A method is None where it has no answer."""

    calculation: ProbableMoment
    built: BuiltSection
    Mr: float
    Mp: Mapping[str, float | None]
    shear: CapacityShear | None
    other_sense_is_stronger: bool = False

    @property
    def level(self) -> float:
        return self.calculation.N * KN / (self.built.geometry.region.area * self.built.concrete.fck)

    def findings(self) -> Iterator[Finding]:
        """Without a clear height it only compares the methods."""
        if self.calculation.clear_height is None:
            return
        edition, built = EDITIONS[self.calculation.code], self.built
        yield from material_findings(built)
        if edition.is_wall(leg_ratio(built.geometry)):
            lacks = _("a wall's design shear is not that of a column")
            yield edition.rules.not_a_wall.not_checked(lacks, field=("sections", built.name, "shape"))
        text = f"N = {show(self.level, 3)} Ac fck"
        yield edition.rules.seismic_axial.judged(self.level <= edition.axial_share * FULLY_USED, text, field=("N",))
        yield from self._leg_findings()
        yield self._shear_finding(edition.rules.capacity_shear)
        rule, chosen, code = edition.rules.probable_moment, self.Mp[self.calculation.method], self.Mp["code"]
        if (chosen or 0.0) * FULLY_USED < (code or 0.0):
            yield rule.not_checked(_("the chosen method gives less than 1.4 Mr"), field=("method",))
        elif self.other_sense_is_stronger:
            lacks = _("Mp is for the positive moment, and the section is stronger in the other sense")
            yield rule.not_checked(lacks, field=("sections", built.name, "bars"))
        else:
            yield rule.passes()

    def _leg_findings(self) -> Iterator[Finding]:
        layout, ties = tie_layout(self.built.geometry), self.built.section.ties
        if ties and isinstance(layout, TiedRectangle):
            along_x = self.calculation.axis == "x"
            legs, faces = (
                (ties.legs_along_h, layout.bar_counts[:2]) if along_x else (ties.legs_along_b, layout.bar_counts[2:])
            )
            if legs > most_legs(min(faces)):
                why = _("there are more legs than bars for them to hold")
                yield HELD_BARS.fails(why, field=("sections", self.built.name, "ties"))

    def _shear_finding(self, rule: Clause) -> Finding:
        shear, ties, section = self.shear, self.built.section.ties, ("sections", self.built.name)
        if shear is None:
            return rule.not_checked(_("the shape is not a rectangle or a circle"), field=(*section, "shape"))
        if shear.Ve > shear.Vmax:
            why = _("Ve = {Ve} kN is above the limit of {Vmax} kN: enlarge the section.")
            return rule.fails(why.format(Ve=show(shear.Ve, 1), Vmax=show(shear.Vmax, 1)), field=(*section, "shape"))
        if ties is None:
            return rule.not_checked(_("the section has no ties"), field=(*section, "ties"))
        remark = _("Ve = {Ve} kN allows these ties {greatest} mm apart, and they are {spacing} mm apart.")
        remark = remark.format(Ve=show(shear.Ve, 1), greatest=show(shear.spacing, 0), spacing=show(ties.spacing))
        return rule.judged(bool(ties.spacing <= shear.spacing), remark, field=(*section, "ties"))

    def in_range(self, method: str) -> bool:
        low, high = METHODS[method].levels
        return low - 1e-9 <= self.level <= high + 1e-9

    def json_values(self) -> dict[str, Any]:
        shear = self.shear and {name: None if v is None else float(v) for name, v in vars(self.shear).items()}
        outside = [method for method in METHODS if not self.in_range(method)]
        return {
            "Mr": self.Mr,
            "Mp": dict(self.Mp),
            "axial_level": self.level,
            "outside_range": outside,
            "shear": shear,
        }

    def lines(self) -> list[str]:
        method = self.calculation.method
        headline = (
            f"Mr = {show(self.Mr, 1)} kNm; Mp = {show(self.Mp[method] or 0, 1)} kNm ({_(METHOD_LABELS[method])})."
        )
        if shear := self.shear:
            text = _("Ve = {Ve} kN needs ties of {area} mm²/mm.")
            headline += " " + text.format(Ve=show(shear.Ve, 1), area=show(shear.Asw_per_s, 2))
        return [
            headline,
            *(f"{_(METHOD_LABELS[name])}: {'–' if Mp is None else show(Mp, 1)} kNm" for name, Mp in self.Mp.items()),
        ]


def _warnings(result: ProbableMomentResult) -> list[str]:
    warnings, code = [], result.Mp["code"] or 0.0
    higher = [name for name, Mp in result.Mp.items() if Mp and Mp > 1.001 * code and result.in_range(name)]
    if higher:
        text = _("1.4 Mr is below {methods}, by up to {percent} %. That is unconservative for the capacity shear.")
        percent = 100 * (1 - code / max(result.Mp[name] or 0 for name in higher))
        warnings.append(
            text.format(methods="; ".join(_(METHOD_LABELS[name]) for name in higher), percent=show(percent, 0))
        )
    if outside := [_(METHOD_LABELS[name]) for name in METHODS if not result.in_range(name) and name != "code"]:
        text = _("At N/(Ac fck) = {level} these methods are outside their range: {methods}.")
        warnings.append(text.format(level=show(result.level, 2), methods="; ".join(outside)))
    if not isinstance(result.built.section.shape, Rectangle) or not result.built.geometry.doubly_symmetric:
        warnings.append(
            _("The paper's methods were derived for rectangles with symmetric bars. Mp is for the positive moment.")
        )
    return warnings


def calculate(given: ProbableMoment, library: Library, progress: Progress) -> ProbableMomentResult:
    built = build_section(library, given.section)
    steel, N = built.bar_steel(), given.N * KN
    moments = block_moments([built], np.zeros(1, np.intp), np.array([N]), given.direction, progress)
    Mr = float(moments["Mr"][0]) / KNM
    if Mr <= 0:
        raise InputError(_("leaves the section no moment capacity in this direction"), "N")
    Mp: dict[str, float | None] = {}
    warnings = [] if given.clear_height else range_warnings(built)
    for name in METHODS:
        if name not in CURVE_METHODS:
            Mp[name] = float(moments[name][0]) / KNM or None
            continue
        try:
            curve = method_curve(built, name, N, given.direction, progress)
            Mp[name] = curve.points["peak"].moment
            warnings += curve.laws.warnings
        except InputError as error:
            Mp[name] = None
            warnings.append(f"{_(METHOD_LABELS[name])}: {error.reason}")
    if (chosen := Mp[given.method]) is None:
        raise InputError(_("this method has no answer for this section and N"), "method")
    shear, web = None, web_of(built.section.shape, built.geometry.bar_list(), given.axis)
    if given.clear_height and web:
        area, tie_steel = built.geometry.region.area, built.tie_steel or steel
        shear = capacity_shear(
            EDITIONS[given.code],
            given.N,
            given.clear_height,
            chosen,
            web,
            area,
            built.concrete,
            tie_steel,
            built.section.ties,
            unrecorded,
        )
    stronger = False
    if shear and not built.geometry.doubly_symmetric:
        opposite = block_moments([built], np.zeros(1, np.intp), np.array([N]), given.direction + np.pi, progress)
        stronger = bool(opposite["Mr"][0] > 1.001 * moments["Mr"][0])
    result = ProbableMomentResult(
        calculation=given, built=built, Mr=Mr, Mp=Mp, shear=shear, other_sense_is_stronger=stronger
    )
    return replace(result, warnings=tuple(dict.fromkeys([*warnings, *_warnings(result)])))
