"""A table of k for the engineer's own concrete, steel and bar layout, beside Elçi's."""

import math
from dataclasses import dataclass
from itertools import product
from typing import Annotated, Any, ClassVar, Literal

import numpy as np
from pydantic import Field

from kesit.calculations.base import Calculation, Result
from kesit.calculations.columns.direction_rules import RULES
from kesit.calculations.library import Library, build_section
from kesit.calculations.sections.strength import design_section, range_warnings
from kesit.codes import elci, ts500
from kesit.core.errors import InputError
from kesit.core.formula import Array
from kesit.core.i18n import N_, _
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.core.schema import About, Count, Name, NonNegative, Positive
from kesit.materials.definitions import material_warnings
from kesit.sections.bars import Perimeter
from kesit.sections.directions import worst_directions
from kesit.sections.many import Sections
from kesit.sections.section import Section
from kesit.sections.shapes import Rectangle
from kesit.sheets.chart import Chart, Series, nth_style
from kesit.sheets.sheet import Column, Part, Sheet

_BALANCES = (0.5, 1.0, 2.0)  # My/Mry over Mx/Mrx
_SQUARE_SIDE = 400.0  # The paper's square column


def _write_table(part: Part, k: Array, solved: bool) -> None:
    sides = (Column(f"h/b = {show(ratio)}", "", 2) for ratio in elci.SIDE_RATIOS)
    table = part.table(Column("ρ", "%", span=2), Column("N/(b h fck)", "", 1, 2), *sides)
    for (i, ratio), (j, level) in product(enumerate(elci.STEEL_RATIOS), enumerate(elci.AXIAL_LEVELS)):
        row = table.row(show(100 * ratio))
        row.put(level)
        for value in k[i, j].tolist():
            row.put(value if math.isfinite(value) else "–", "solved" if solved else None)


@dataclass(frozen=True, eq=False, kw_only=True)
class KTableResult(Result):
    calculation: "KTable"
    k: Array
    """By steel ratio, axial level and side ratio. NaN where the section cannot carry that N."""

    def to_json(self) -> dict[str, Any]:
        stops = {"rho": elci.STEEL_RATIOS, "axial_level": elci.AXIAL_LEVELS, "side_ratio": elci.SIDE_RATIOS}
        return {**stops, "k": np.where(np.isnan(self.k), None, self.k).tolist(), "printed": elci.K.tolist()}  # type: ignore[call-overload]

    def summary(self) -> list[str]:
        text = _("k runs from {least} to {most}; in the printed table, from 0.92 to 1.19.")
        return [text.format(least=show(float(np.nanmin(self.k)), 2), most=show(float(np.nanmax(self.k)), 2))]

    def chart(self, ratio: int, level: int) -> Chart:
        title = f"ρ = {show(100 * elci.STEEL_RATIOS[ratio])} %; N/(b h fck) = {show(elci.AXIAL_LEVELS[level])}"
        tables = {_("Derived"): self.k, _("Elçi's Table 3"): elci.K}
        series = [
            Series(label, elci.SIDE_RATIOS, k[ratio, level], *nth_style(n))
            for n, (label, k) in enumerate(tables.items())
        ]
        return Chart(title, "h/b", "k", series)

    def write_sheet(self, sheet: Sheet) -> None:
        inputs = self.calculation
        part = sheet.part(_("Materials: {names}").format(names=f"{inputs.concrete}, {inputs.steel}"))
        part.inputs(inputs)
        part.note(_("k is the exact steel over that of the SRSS 0.35 rule. Gravity gives N alone."))
        part.note(_("Each k is the largest for My/Mry equal to half, once and twice Mx/Mrx."))
        _write_table(sheet.part(_("Derived")), self.k, solved=True)
        _write_table(sheet.part(_("Elçi's Table 3")), elci.K, solved=False)
        sheet.part().figures(self.chart(1, 2), self.chart(3, 2))


class KTable(Calculation):
    label: ClassVar[str] = N_("Table of k")
    type: Literal["k_table"] = "k_table"
    concrete: Annotated[Name, About(N_("Concrete"), tip=N_("One of the project's materials."), refers="concrete")]
    steel: Annotated[Name, About(N_("Bar steel"), tip=N_("One of the project's materials."), refers="steel")]
    b: Annotated[
        Positive, About(N_("Shorter side"), "b", "mm", N_("Of the oblong columns. The square one is 400 mm."))
    ] = 250.0
    along_b: Annotated[
        Count,
        Field(ge=2, le=30),
        About(N_("Bars along b"), "nb", "", N_("Bars on each face along x, corners included.")),
    ] = 2
    along_h: Annotated[
        Count,
        Field(ge=2, le=30),
        About(N_("Bars along h"), "nh", "", N_("Bars on each face along y, corners included.")),
    ] = 2
    to_centre: Annotated[
        Positive,
        About(
            N_("Face to bar centre"), "d′", "mm", N_("From the concrete face to the bar's centre, not the clear cover.")
        ),
    ] = 50.0
    correlation: Annotated[
        NonNegative,
        Field(le=1),
        About(
            N_("Correlation of Mx and My"),
            "r",
            "",
            N_("0 in a building that does not twist; near 1 at the corner of one that does."),
        ),
    ] = 0.0

    @property
    def code_name(self) -> str:
        return ts500.NAME

    def inputs(self, library: Library) -> tuple[object, ...]:
        return self, library.materials.get(self.concrete), library.materials.get(self.steel)

    def input_warnings(self, library: Library) -> list[str]:
        names = sorted({self.concrete, self.steel} & library.materials.keys())
        return [f"{name}: {text}" for name in names for text in material_warnings(library.materials[name])]

    def _section(self, side_ratio: float) -> Section:
        b = _SQUARE_SIDE if side_ratio == 1 else self.b
        # Only the bars' places matter: their area is scaled to each steel ratio.
        bars = Perimeter(along_b=self.along_b, along_h=self.along_h, diameter=1, to_centre=self.to_centre)
        return Section(shape=Rectangle(b=b, h=b * side_ratio), concrete=self.concrete, steel=self.steel, bars=(bars,))

    def run(self, library: Library, progress: Progress) -> KTableResult:
        own = Library(
            materials=library.materials, sections={str(ratio): self._section(ratio) for ratio in elci.SIDE_RATIOS}
        )
        try:
            built = [build_section(own, name) for name in own.sections]
        except InputError as error:
            raise InputError(
                error.reason, error.field[-1] if isinstance(error.field[-1], str) else "to_centre"
            ) from None
        sections = Sections([design_section(each, deduct_bars=False) for each in built], progress)
        grid = np.array(list(product(elci.STEEL_RATIOS, elci.AXIAL_LEVELS, range(len(built)), _BALANCES))).T
        ratio, which, balance = grid[0], grid[2].astype(np.intp), grid[3]
        N = grid[1] * built[0].concrete.fck * np.array([each.geometry.region.area for each in built])[which]
        Mx, My = (sections.capacities(which, N, np.full(len(N), angle), ratio) for angle in (0.0, np.pi / 2))
        k, rows = np.full(len(N), np.nan), np.flatnonzero(Mx > 0)
        if not len(rows):
            raise InputError(_("N is beyond the axial capacity."), "concrete")
        ratio, which, N, zero = ratio[rows], which[rows], N[rows], np.zeros(len(rows))
        sizes = np.column_stack((zero, Mx[rows], My[rows] * balance[rows]))
        # Scale the earthquake so that the SRSS rule needs exactly the table's steel.
        factors = [
            sections.capacities(which, N, np.arctan2(case[:, 2], case[:, 1]), ratio) / np.hypot(case[:, 1], case[:, 2])
            for case in RULES["srss_35"](sizes, 0 * sizes)
        ]
        sizes *= np.minimum(*factors)[:, None]
        along_x, along_y = sizes * (0, 1, self.correlation), sizes * (0, 0, math.sqrt(1 - self.correlation**2))
        exact = worst_directions(
            lambda searches, loads: sections.required_ratios(which[searches], *loads.T),
            np.column_stack((N, zero, zero)),
            along_x,
            along_y,
        )[1]
        k[rows] = exact / ratio
        table = k.reshape(*elci.K.shape, len(_BALANCES)).max(axis=-1)
        return KTableResult(calculation=self, k=table, warnings=tuple(range_warnings(built[0])))
