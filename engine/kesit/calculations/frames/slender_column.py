"""TS 500's moment magnification of one column, from direct inputs."""

import math
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Literal, NamedTuple

import numpy as np
from pydantic import Field

from kesit.calculations.base import Calculation, Result
from kesit.calculations.frames import magnification
from kesit.calculations.frames.magnification import Critical, Demand, Magnified, SlenderMember
from kesit.calculations.library import Library
from kesit.codes import ts500
from kesit.codes.ts500 import slenderness
from kesit.codes.ts500.columns import least_eccentricity
from kesit.core.errors import InputError
from kesit.core.formula import Num, Step, all_of, unrecorded
from kesit.core.i18n import N_, _
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.core.schema import About, Flag, NonNegative, Number, Positive
from kesit.sheets.chart import BLUE, GREY, RED, Chart, Series
from kesit.sheets.sheet import Sheet

_ALPHA_TIP = N_("ΣI/l of the columns over that of the cracked beams; 0 at a fixed base. Leave empty for a pin.")
_SUM_TIP = N_("For a sway storey. Leave both sums empty if all its columns are like this one.")


class Working(NamedTuple):
    critical: Critical
    demand: Demand
    sums: tuple[Num, Num]
    magnified: Magnified


def _work(given: "SlenderColumn", step: Step = unrecorded) -> Working:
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
    least = step("Mmin", _("Moment of the least eccentricity"), least, "kNm", "TS 500 (6.16)")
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
    given: "SlenderColumn"
    working: Working
    faults: list[str]

    @property
    def ok(self) -> bool:
        return not self.faults

    def steps(self) -> list[tuple[str, str, float, str, str]]:
        """Symbol, description, value, unit and clause."""
        rows = []

        def record(
            symbol: str, description: str, value: Num, unit: str = "", clause: str = "", *, solved: bool = False
        ) -> Num:
            rows.append((symbol, description, float(value), unit, clause))
            return value

        _work(self.given, record)
        return rows

    def to_json(self) -> dict[str, Any]:
        values = self.working.critical._asdict() | self.working.magnified._asdict()
        return {"ok": self.ok, **{key: None if value is None else float(value) for key, value in values.items()}}

    def summary(self) -> list[str]:
        critical, Md = self.working.critical, self.working.magnified.Md
        values = f"k = {show(critical.k, 3)}; lk/i = {show(critical.slenderness, 1)}; Nk = {show(critical.Nk, 0)} kN."
        return [
            f"{_('FAILS a check.')} " * (not self.ok) + ("" if Md is None else f"Md = {show(Md, 1)} kNm; ") + values
        ]

    def chart(self) -> Chart:
        """The design moment as the axial forces of the column and of its storey grow together."""
        given, (sum_Nd, sum_Nk) = self.given, self.working.sums
        used = max(given.Nd / self.working.critical.Nk, sum_Nd / sum_Nk if given.sway else 0) * slenderness.SAFETY
        scales = np.linspace(0.01, max(0.75, min(used, 0.97)) / used, 40)
        scaled = ({"Nd": k * given.Nd, "sum_Nd": given.sum_Nd and k * given.sum_Nd} for k in scales)
        moments = [_work(given.model_copy(update=update)).magnified.Md for update in scaled]
        series = [
            Series("Md", scales * given.Nd, np.array(moments, dtype=float), BLUE),
            Series("M2", scales[[0, -1]] * given.Nd, np.full(2, given.M2), GREY, "dashed"),
        ]
        if (Md := self.working.magnified.Md) is not None:
            series.append(Series(_("This column"), [given.Nd], [Md], RED, marker="circle"))
        return Chart(_("Design moment"), "Nd (kN)", "M (kNm)", series)

    def write_sheet(self, sheet: Sheet) -> None:
        findings, part = sheet.part(_("Result")), sheet.part(_("Column"))
        part.note(_("The storey sways.") if self.given.sway else _("The storey is braced."))
        critical, demand, (sum_Nd, sum_Nk), found = _work(
            part.inputs(self.given), sheet.part(_("Moment magnification")).step
        )
        if found.Md is not None:
            sheet.headlines.append(findings.step("Md", _("Design moment"), found.Md, "kNm"))
        limits = {
            "lk/i ≤ 100, TS 500 7.6.2": critical.slenderness <= slenderness.GREATEST_SLENDERNESS,
            "1.3 Nd < Nk, TS 500 (7.24)": slenderness.SAFETY * demand.Nd < critical.Nk,
        }
        if self.given.sway:
            limits["ΣNd ≤ 0.45 ΣNk, TS 500 (7.28)"] = sum_Nd <= slenderness.GREATEST_STOREY_LOAD * sum_Nk
        for text, holds in limits.items():
            findings.verdict(text, sheet.judged(holds))
        within = sheet.judged(all_of(*limits.values()))
        sheet.headlines.append(findings.verdict(_("Magnification is within TS 500's limits"), within))
        sheet.part().figures(self.chart())


class SlenderColumn(Calculation):
    label: ClassVar[str] = N_("One slender column")
    first_values: ClassVar = {
        "b": 300,
        "h": 500,
        "fck": 25,
        "ln": 5.4,
        "alpha_1": 3,
        "alpha_2": 4,
        "Nd": 800,
        "M1": -100,
        "M2": 115,
    }
    type: Literal["slender_column"] = "slender_column"
    b: Annotated[
        Positive | None, About(N_("Width"), "b", "mm", N_("Across the plane of bending; empty for a circle."))
    ] = None
    h: Annotated[Positive, About(N_("Depth"), "h", "mm", N_("In the plane of bending, or a circle's diameter."))]
    fck: Annotated[
        Positive, About(N_("Compressive strength"), "fck", "MPa", N_("Characteristic or measured cylinder strength."))
    ]
    Ec: Annotated[
        Positive | None,
        About(N_("Modulus of elasticity"), "Ec", "MPa", N_("Leave empty for TS 500's 3250 √fck + 14000.")),
    ] = None
    ln: Annotated[Positive, About(N_("Clear height"), "ln", "m", N_("Between the beams' faces."))]
    sway: Annotated[Flag, About(N_("The storey sways"), tip=N_("It is not braced against moving sideways."))] = True
    alpha_1: Annotated[NonNegative | None, About(N_("Restraint at the bottom"), "α1", "", _ALPHA_TIP)] = None
    alpha_2: Annotated[NonNegative | None, About(N_("Restraint at the top"), "α2", "", _ALPHA_TIP)] = None
    Nd: Annotated[Positive, About(N_("Axial force"), "Nd", "kN", N_("Positive in compression."))]
    M1: Annotated[
        Number, About(N_("Smaller end moment"), "M1", "kNm", N_("Positive in single curvature, negative in double."))
    ]
    M2: Annotated[NonNegative, About(N_("Larger end moment"), "M2", "kNm", N_("From a first-order analysis."))]
    Rm: Annotated[
        NonNegative,
        Field(le=1),
        About(
            N_("Creep ratio"), "Rm", "", N_("The permanent share of Nd if braced, or of the storey's shear in sway.")
        ),
    ] = 0.0
    sum_Nd: Annotated[Positive | None, About(N_("Axial force of the storey"), "ΣNd", "kN", _SUM_TIP)] = None
    sum_Nk: Annotated[Positive | None, About(N_("Buckling load of the storey"), "ΣNk", "kN", _SUM_TIP)] = None
    EsIs: Annotated[
        Positive | None,
        About(
            N_("Bending stiffness of the bars"), "EsIs", "kNm²", N_("If given, EI is 0.2 EcIc + EsIs, not 0.4 EcIc.")
        ),
    ] = None
    k: Annotated[
        Positive | None, About(N_("Effective length factor"), "k", "", N_("Leave empty to find it from the α's."))
    ] = None
    Cm: Annotated[
        Annotated[Positive, Field(ge=0.4, le=1)] | None,
        About(N_("Moment factor"), "Cm", "", N_("Give 1 for a load between the ends. Leave empty for TS 500's value.")),
    ] = None

    @property
    def code_name(self) -> str:
        return ts500.NAME

    def run(self, library: Library, progress: Progress) -> SlenderColumnResult:
        if abs(self.M1) > self.M2:
            raise InputError(_("must not be larger in size than M2"), "M1")
        if (self.sum_Nd is None) != (self.sum_Nk is None):
            raise InputError(_("give both of the storey's sums, or neither"), "sum_Nk" if self.sum_Nd else "sum_Nd")
        if self.sway and all(value is None for value in (self.alpha_1, self.alpha_2, self.k, self.sum_Nk)):
            raise InputError(_("a column pinned at both ends cannot hold a storey that sways"), "alpha_1")
        working = _work(self)
        faults = magnification.column_faults(working.critical, working.demand)
        faults += magnification.storey_faults(*working.sums) if self.sway else []
        warnings = list(faults)
        if self.ln > 50 or min(self.h, self.b or self.h) < 100:
            warnings.append(_("The sizes are unusual. Check the units: the section is in mm and the height in m."))
        return SlenderColumnResult(given=self, working=working, faults=faults, warnings=tuple(warnings))
