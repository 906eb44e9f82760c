"""One design table and the axial table: their values, their chart, and their pages on a sheet."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from kesit.calculations.working_stress.allowables import GOVERNING
from kesit.calculations.working_stress.layouts import LAYOUT_LABELS, WALL_LAYOUTS, Reinforced
from kesit.calculations.working_stress.units import KG_CM2, Units
from kesit.codes import handbook1977 as handbook
from kesit.core.formula import Array, Flags
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.sheets.chart import Chart, Series, nth_style
from kesit.sheets.sheet import Column, Part

# Eleven ratios and these eccentricities fill one A4 page.
_COLUMN_RATIOS = (0.005, 0.008, 0.01, 0.0125, 0.015, 0.02, 0.025, 0.03, 0.04, 0.05, 0.06)
_WALL_RATIOS = (0.0025, 0.004, 0.006, 0.008, 0.01, 0.0125, 0.015, 0.02, 0.025, 0.03, 0.04)
_ECCENTRICITIES = (
    *(step / 50 for step in range(1, 23)),
    0.47, 0.5, 0.55, 0.6, 0.65, 0.7, 0.8, 0.9, 1, 1.1, 1.25, 1.5, 1.75, 2, 2.5, 3, 3.5, 4, 5, 6, 8, 10,
)  # fmt: skip
_CHART_POINTS = 150


@dataclass(frozen=True, eq=False)
class DesignTable:
    """The allowable σo in MPa, with a row for each e/d and a column for each μ. `number` is the handbook's."""

    model: Reinforced
    number: int | None
    ratios: Array
    eccentricities: Array
    stresses: Array
    cracked: Flags
    steel_governs: Flags

    def title(self, units: Units) -> str:
        model, stress = self.model, units.stress
        parts = [f"σb,em = {stress.text(model.allowables.concrete)}", f"σe,em = {stress.text(model.allowables.steel)}"]
        if model.layout not in WALL_LAYOUTS:
            parts.append(f"p/d = {show(model.cover_ratio)}")
        if model.layout == "wall_end_steel":
            parts.append(f"μg = {show(model.web_ratio)}")
        number = _("Table {number}").format(number=self.number) + " — " if self.number else ""
        return f"{number}{_(LAYOUT_LABELS[model.layout])}; {'; '.join(parts)}; n = {show(model.modular_ratio)}"

    def text_lines(self, units: Units) -> list[str]:
        rows = [["e/d", *map(show, self.ratios)]]
        for e, row in zip(self.eccentricities, self.stresses / units.stress.size, strict=True):
            rows.append([show(e), *(show(value, units.stress.decimals + 1) for value in row)])
        return ["".join(text.rjust(8) for text in row) for row in rows]

    def to_json(self) -> dict[str, Any]:
        model = self.model
        return {
            "number": self.number,
            "layout": model.layout,
            "cover_ratio": model.cover_ratio,
            "concrete_allowable": model.allowables.concrete,
            "steel_allowable": model.allowables.steel,
            "rho": self.ratios.tolist(),
            "eccentricity": self.eccentricities.tolist(),
            "sigma": self.stresses.tolist(),
            "cracked": self.cracked.tolist(),
            "steel_governs": self.steel_governs.tolist(),
        }

    def chart(self, units: Units, up_to: float = 1.0) -> Chart:
        """σo against e/d, as far as `up_to`, with the step at which each section cracks."""
        cracking = self.model.cracking_eccentricity(self.ratios)
        spread = np.geomspace(handbook.AXIAL_ECCENTRICITY, up_to, _CHART_POINTS)[:, None] + 0 * cracking
        e = np.sort(np.minimum(np.vstack((spread, cracking * (1 - 1e-9), cracking * (1 + 1e-9))), up_to), axis=0)
        stresses = 1 / self.model.utilisation(np.ones(1), e, self.ratios) / units.stress.size
        series = [Series(f"μ = {show(mu)}", e[:, i], stresses[:, i], *nth_style(i)) for i, mu in enumerate(self.ratios)]
        return Chart(self.title(units), "e/d", units.stress.title("σo"), series)


def design_table(
    model: Reinforced, number: int | None, ratios: Sequence[float] = (), eccentricities: Sequence[float] = ()
) -> DesignTable:
    mu = np.unique(ratios or (_WALL_RATIOS if model.layout in WALL_LAYOUTS else _COLUMN_RATIOS))
    e = np.unique(eccentricities or _ECCENTRICITIES)
    line, _bars, shares = model.solve(np.ones(1), e[:, None], mu)
    steel_governs = shares.argmax(axis=0) == list(GOVERNING).index("steel")
    return DesignTable(model, number, mu, e, 1 / shares.max(axis=0), line.cracked, steel_governs)


def write_table(sheet: Part, table: DesignTable, units: Units) -> None:
    part, stress = sheet.part(table.title(units)), units.stress
    text = _("Allowable σo = N/(b·d) in {unit}, for each steel ratio μ. For an earthquake load, enter with σo/1.33.")
    part.note(text.format(unit=stress.name))
    grid = part.table(Column("e/d  \\  μ"), *(Column(show(mu), "", stress.decimals + 1) for mu in table.ratios))
    for e, values in zip(table.eccentricities, table.stresses / stress.size, strict=True):
        row = grid.row(show(e, 2) if e == round(e, 2) else show(e))
        for value in values:
            row.put(value)
    steel = [table.eccentricities[column].min() if column.any() else None for column in table.steel_governs.T]
    for label, limits in (("es/d", table.model.cracking_eccentricity(table.ratios)), ("σe", steel)):
        row = grid.row(label)
        for limit in limits:
            row.put("–" if limit is None else limit)
    part.note(
        _(
            "The section cracks beyond es/d, where σo drops: do not interpolate across it. Row σe gives the first e/d "
            "at which the steel governs."
        )
    )


def axial_rows() -> list[list[float | None]]:
    """The allowable N/(b d) in MPa, with a row for each of AXIAL_RATIOS and a column for each grade."""
    return [
        [
            KG_CM2 * handbook.axial_stress(concrete, steel, mu) if mu <= most else None
            for concrete, steel, most in handbook.AXIAL_TABLE.values()
        ]
        for mu in handbook.AXIAL_RATIOS
    ]


def write_axial_table(sheet: Part, units: Units) -> None:
    part, stress = sheet.part(_("Axial table")), units.stress
    text = _("Allowable N/(b·d) = σb* + μ·σe* of a tied column with e/d under 0.02, in {unit}.")
    part.note(text.format(unit=stress.name))
    table = part.table(
        Column("μ", span=2),
        *(Column(name.replace("BÇ ", "BÇ\N{NO-BREAK SPACE}"), "", stress.decimals) for name in handbook.AXIAL_TABLE),
        explained=False,
    )
    concrete, steel = table.row("σb*"), table.row("σe*")
    grades = [
        (
            concrete.put(stress.of(KG_CM2 * grade.concrete)),
            steel.put(stress.of(KG_CM2 * grade.steel)),
            grade.greatest_ratio,
        )
        for grade in handbook.AXIAL_TABLE.values()
    ]
    for mu in handbook.AXIAL_RATIOS:
        row = table.row(show(mu, 4))
        for of_concrete, of_steel, most in grades:
            row.put(handbook.axial_stress(of_concrete, of_steel, mu) if mu <= most else "–")
    part.note(_("Ratios under 0.008 are for stocky columns only: the handbook lists them from hk/b = 5."))
