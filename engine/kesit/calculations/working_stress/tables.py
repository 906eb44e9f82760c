"""Design tables of σo = N/(b d) against e/d and μ: the handbook's seventy, and one for any stresses and cover."""

from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field

from kesit.calculations.base import Calculation, Result
from kesit.calculations.library import Library
from kesit.calculations.working_stress.allowables import Allowables, ByAllowableStresses
from kesit.calculations.working_stress.design_table import (
    DesignTable,
    axial_rows,
    design_table,
    write_axial_table,
    write_table,
)
from kesit.calculations.working_stress.layouts import (
    LAYOUT_LABELS,
    CoverRatio,
    LayoutName,
    Reinforced,
    WebRatio,
    cover_warnings,
)
from kesit.calculations.working_stress.units import KG_CM2, SYSTEMS, ShownUnits, Units
from kesit.codes import handbook1977 as handbook
from kesit.core.errors import InputError
from kesit.core.i18n import N_, _
from kesit.core.progress import Progress
from kesit.core.schema import About, Count, Positive
from kesit.sheets.sheet import Column, Sheet

_TableNumber = Annotated[Count, Field(ge=1, le=len(handbook.TABLES))]
_NUMBER_TIP = N_("The handbook numbers its tables from 1 to 70.")


@dataclass(frozen=True, eq=False, kw_only=True)
class StressTableResult(Result):
    table: DesignTable
    units: Units

    def to_json(self) -> dict[str, Any]:
        return self.table.to_json()

    def summary(self) -> list[str]:
        return [self.table.title(self.units), *self.table.text_lines(self.units)]

    def write_sheet(self, sheet: Sheet) -> None:
        write_table(sheet, self.table, self.units)
        sheet.figures(self.table.chart(self.units))


class StressTable(ByAllowableStresses):
    label: ClassVar[str] = N_("Working-stress table")
    type: Literal["working_stress_table"] = "working_stress_table"
    layout: LayoutName
    cover_ratio: CoverRatio
    web_ratio: WebRatio = handbook.WALL_WEB_STEEL
    ratios: Annotated[
        tuple[Annotated[Positive, Field(le=0.2)], ...],
        Field(max_length=11),
        About(N_("Steel ratios"), "μ", "", N_("Up to 11, separated by semicolons. Leave empty for the usual ones.")),
    ] = ()
    eccentricities: Annotated[
        tuple[Annotated[Positive, Field(ge=handbook.AXIAL_ECCENTRICITY, le=1000)], ...],
        Field(max_length=200),
        About(
            N_("Eccentricities"), "e/d", "", N_("From 0.02, separated by semicolons. Leave empty for the usual ones.")
        ),
    ] = ()

    def input_warnings(self, library: Library) -> list[str]:
        return [*self.stress_warnings(), *cover_warnings(self.layout, self.cover_ratio)]

    def run(self, library: Library, progress: Progress) -> StressTableResult:
        allowables = Allowables(self.concrete_allowable, self.steel_allowable)
        model = Reinforced(self.layout, self.cover_ratio, self.web_ratio, self.modular_ratio, allowables)
        return StressTableResult(table=design_table(model, None, self.ratios, self.eccentricities), units=self.shown)


@dataclass(frozen=True, eq=False, kw_only=True)
class HandbookTablesResult(Result):
    tables: tuple[DesignTable, ...]
    units: Units

    def to_json(self) -> dict[str, Any]:
        axial = dict(zip(handbook.AXIAL_TABLE, map(list, zip(*axial_rows(), strict=True)), strict=True))
        return {
            "tables": [table.to_json() for table in self.tables],
            "axial": {"rho": list(handbook.AXIAL_RATIOS), "sigma": axial},
        }

    def summary(self) -> list[str]:
        text = _("The handbook's tables {first} to {last}, and its axial table.")
        headline = text.format(first=self.tables[0].number, last=self.tables[-1].number)
        return [headline, *(table.title(self.units) for table in self.tables)]

    def contents(self) -> list[tuple[int | None, str, float, float, float]]:
        """For each table: its number, its layout, σb,em and σe,em in the units shown, and p/d."""
        stress = self.units.stress
        return [
            (
                table.number,
                _(LAYOUT_LABELS[m.layout]),
                stress.of(m.allowables.concrete),
                stress.of(m.allowables.steel),
                m.cover_ratio,
            )
            for table in self.tables
            for m in [table.model]
        ]

    def write_sheet(self, sheet: Sheet) -> None:
        write_axial_table(sheet, self.units)
        stress = self.units.stress
        contents = sheet.part(_("Design tables")).table(
            Column(_("Table")),
            Column(_("Layout of the steel"), span=5),
            *(Column(symbol, stress.name, stress.decimals, 2) for symbol in ("σb,em", "σe,em")),
            Column("p/d", "", 2, 2),
        )
        for number, *values in self.contents():
            row = contents.row(str(number))
            for value in values:
                row.put(value)
        for table in self.tables:
            sheet.page_break()
            write_table(sheet, table, self.units)


class HandbookTables(Calculation):
    label: ClassVar[str] = N_("Tables of the 1977 handbook")
    type: Literal["handbook_tables"] = "handbook_tables"
    units: ShownUnits = "handbook"
    first: Annotated[_TableNumber, About(N_("First table"), tip=_NUMBER_TIP)] = 1
    last: Annotated[_TableNumber, About(N_("Last table"), tip=_NUMBER_TIP)] = len(handbook.TABLES)

    @property
    def code_name(self) -> str:
        return handbook.NAME

    def run(self, library: Library, progress: Progress) -> HandbookTablesResult:
        if self.last < self.first:
            raise InputError(_("must not come before the first table"), "last")
        tables: list[DesignTable] = []
        for number in range(self.first, self.last + 1):
            progress(len(tables) / (self.last + 1 - self.first))
            layout, grade, cover = handbook.TABLES[number - 1]
            allowables = Allowables(grade.concrete * KG_CM2, grade.steel * KG_CM2)
            model = Reinforced(layout, cover, handbook.WALL_WEB_STEEL, handbook.MODULAR_RATIO, allowables)
            tables.append(design_table(model, number))
        return HandbookTablesResult(tables=tuple(tables), units=SYSTEMS[self.units])
