"""TS 500's moment magnification of one column, from direct inputs."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from kesit.calculations.base import Result
from kesit.calculations.slender_column.inputs import SlenderColumn
from kesit.codes import ts500
from kesit.codes.clauses import slenderness as clauses
from kesit.codes.clauses.sections import MODULUS
from kesit.codes.ts500 import slenderness
from kesit.codes.ts500.columns import least_eccentricity
from kesit.core.errors import InputError
from kesit.core.formula import Num, Step, unrecorded
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.core.verdicts import Finding
from kesit.design.slenderness import magnification
from kesit.design.slenderness.magnification import Critical, Demand, Magnified, SlenderMember
from kesit.model.library import Library


class Working(NamedTuple):
    critical: Critical
    demand: Demand
    sums: tuple[Num, Num]
    magnified: Magnified


def magnify(given: SlenderColumn, step: Step = unrecorded) -> Working:
    Ec = (
        given.Ec
        if given.Ec is not None
        else step("Ec", _("Modulus of elasticity"), ts500.Ec(given.fck), "MPa", "TS 500 (3.2)")
    )
    if given.b is None:
        area, inertia, share = math.pi * given.h**2 / 4, math.pi * given.h**4 / 64, slenderness.CIRCLE_RADIUS
    else:
        area, inertia, share = given.b * given.h, given.b * given.h**3 / 12, slenderness.RECTANGLE_RADIUS
    radius = step("i", _("Radius of gyration"), share * given.h / 1000, "m")
    EcIc = step("EcIc", _("Gross bending stiffness"), Ec * inertia / 1e9, "kNm²")
    squash = step("fck·Ac", _("Strength of the gross concrete"), given.fck * area / 1000, "kN")
    least = given.Nd * least_eccentricity(given.h) / 1000
    least = step("Mmin", _("Moment of the minimum eccentricity"), least, "kNm", "TS 500 (6.16)")
    member = SlenderMember(
        given.sway, given.alpha_1, given.alpha_2, given.ln, radius, EcIc, given.EsIs, given.Rm, given.k
    )
    demand = Demand(given.Nd, given.M1, given.M2, least, squash, given.Cm)
    found = magnification.critical(member, step)
    sums = (given.Nd, found.Nk) if given.sum_Nd is None else (given.sum_Nd, given.sum_Nk)
    beta_s = magnification.storey_factor(sums[0], sums[1], step) if given.sway else None
    return Working(found, demand, sums, magnification.magnified(member, found, demand, beta_s, step))


@dataclass(frozen=True, eq=False, kw_only=True)
class SlenderColumnResult(Result):
    given: SlenderColumn
    working: Working

    def findings(self) -> Iterator[Finding]:
        critical, given = self.working.critical, self.given
        yield clauses.SLENDERNESS.judged(critical.slenderness <= slenderness.GREATEST_SLENDERNESS, field=("ln",))
        yield clauses.COLUMN_BUCKLING.judged(magnification.stands(given.Nd, critical.Nk), field=("Nd",))
        if given.sway:
            yield clauses.STOREY_BUCKLING.judged(not magnification.storey_faults(*self.working.sums), field=("sum_Nd",))
        else:
            yield clauses.STOREY_BUCKLING.not_applicable(_("The storey is braced."))
            yield clauses.SWAY_TEST.declared(_("The storey is braced."), field=("sway",))
        for name in ("k", "Cm"):
            if (value := getattr(given, name)) is not None:
                yield clauses.BUCKLING_LENGTH.declared(f"{name} = {show(value)}", field=(name,))
        yield from self._unsafe_inputs()

    def _unsafe_inputs(self) -> Iterator[Finding]:
        given, least_k = self.given, 1.0 if self.given.sway else 0.5
        if given.k is not None and given.k < least_k:
            lacks = _("k is at least {least} in such a storey").format(least=show(least_k))
            yield clauses.BUCKLING_LENGTH.not_checked(lacks, field=("k",))
        if not given.sway and not given.Rm:
            lacks = _("Rm = 0 makes none of Nd permanent; give its permanent share")
            yield clauses.COLUMN_BUCKLING.not_checked(lacks, field=("Rm",))
        if given.sway and given.sum_Nd is not None and given.sum_Nd < given.Nd:
            yield clauses.STOREY_BUCKLING.not_checked(_("ΣNd is less than this column's own Nd"), field=("sum_Nd",))
        if given.Ec is not None and given.Ec > (1 + ts500.MODULUS_ROUNDING) * ts500.Ec(given.fck):
            lacks = _("TS 500 gives {code} MPa").format(code=show(ts500.Ec(given.fck), 0))
            yield MODULUS.not_checked(lacks, field=("Ec",))

    def steps(self) -> list[tuple[str, str, float, str, str]]:
        """Symbol, description, value, unit and clause."""
        rows = []

        def record(
            symbol: str, description: str, value: Num, unit: str = "", clause: str = "", *, solved: bool = False
        ) -> Num:
            rows.append((symbol, description, float(value), unit, clause))
            return value

        magnify(self.given, record)
        return rows

    def json_values(self) -> dict[str, Any]:
        values = self.working.critical._asdict() | self.working.magnified._asdict()
        return {**{key: None if value is None else float(value) for key, value in values.items()}}

    def lines(self) -> list[str]:
        critical, Md = self.working.critical, self.working.magnified.Md
        values = f"k = {show(critical.k, 3)}; lk/i = {show(critical.slenderness, 1)}; Nk = {show(critical.Nk, 0)} kN."
        return [("" if Md is None else f"Md = {show(Md, 1)} kNm; ") + values]


def calculate(given: SlenderColumn, library: Library, progress: Progress) -> SlenderColumnResult:
    if abs(given.M1) > given.M2:
        raise InputError(_("must not be larger in size than M2"), "M1")
    if (given.sum_Nd is None) != (given.sum_Nk is None):
        raise InputError(_("give both of the storey's sums, or neither"), "sum_Nk" if given.sum_Nd else "sum_Nd")
    if given.sway and all(value is None for value in (given.alpha_1, given.alpha_2, given.k, given.sum_Nk)):
        raise InputError(_("a column pinned at both ends cannot hold a storey that sways"), "alpha_1")
    working = magnify(given)
    faults = magnification.column_faults(working.critical, working.demand)
    faults += magnification.storey_faults(*working.sums) if given.sway else []
    warnings = list(faults)
    if given.ln > 50 or min(given.h, given.b or given.h) < 100:
        warnings.append(_("The sizes are unusual. Check the units: the section is in mm and the height in m."))
    return SlenderColumnResult(given=given, working=working, warnings=tuple(warnings))
