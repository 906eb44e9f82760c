"""The sheet of a probable-moment calculation."""

import math
from typing import Any

from kesit.calculations.probable_moment.charts import methods_chart
from kesit.calculations.probable_moment.result import ProbableMomentResult
from kesit.calculations.shared.digest import digest
from kesit.calculations.shared.section_sheet import result_heading
from kesit.calculations.shared.strength_proof import write_proof
from kesit.calculations.shared.strength_sheet import write_basis
from kesit.core.formula import Num
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.progress import unobserved
from kesit.core.units import KN, KNM
from kesit.design.columns.editions import EDITIONS
from kesit.design.columns.probable_moment import (
    CLOSED_FORMS,
    CURVE_METHODS,
    METHOD_LABELS,
    METHODS,
    STEEL_FACTORS,
    depth_along,
    raised_materials,
)
from kesit.design.columns.shear import capacity_shear, web_of
from kesit.design.sections.strength import Load, check_loads, design_section
from kesit.sections.ultimate import UltimateSection
from kesit.sheets.sheet import Cell, Column, Sheet


def range_text(method: str) -> str:
    low, high = METHODS[method].levels
    return _("any") if math.isinf(high) else f"{show(low)} – {show(high)}"


def write_sheet(sheet: Sheet, result: ProbableMomentResult) -> None:
    built, calculation = result.built, result.calculation
    findings, shear_part = sheet.part(result_heading(built)), sheet.part(_("Capacity shear") if result.shear else "")
    sheet.part().figures(methods_chart(result))
    basis = write_basis(sheet, built)
    concrete, steel, design, section = basis.concrete, basis.steel, basis.materials, basis.section
    assert steel is not None
    cells = findings.inputs(calculation)
    toward = (1.0, 0.0) if calculation.axis == "x" else (0.0, 1.0)

    def proved(heading: str, numbers: UltimateSection, materials: Any) -> Num:
        check = check_loads(numbers, [Load(N=calculation.N, Mx=toward[0], My=toward[1])], 1.0, unobserved)[0]
        return write_proof(sheet.part(heading, detail=True), section, materials, check, [cells.N, *toward, 1.0], None)

    Mr = proved(_("Equilibrium check for Mr"), design_section(built, deduct_bars=False), design)
    Mr = findings.step("Mr", _("Moment capacity"), Mr, "kNm", "TS 500 7.1")
    web = web_of(section.shape, section.bars, calculation.axis)
    depth = web.depth if web else depth_along(built, calculation.direction)
    n = findings.step("n", _("Axial level"), cells.N * KN / (section.area * concrete.fck))
    m = findings.step("m", _("Moment level"), Mr * KNM / (section.area * depth * concrete.fck))
    table = findings.table(
        Column(_("Method"), span=4),
        Column("Mp", "kNm", 1),
        Column("Mp/Mr", "", 2),
        Column(_("Range of n"), span=2),
        Column(_("Test/method"), "", 2, 2),
        Column(_("Variation"), "", 2, 2),
        explained=False,
    )
    moments: dict[str, Cell] = {}
    for name, facts in METHODS.items():
        row, value = table.row(_(facts.label)), result.Mp[name]
        if value is None or name in CURVE_METHODS:
            moments[name] = row.put("–" if value is None else value, "solved")
        elif name in CLOSED_FORMS:
            moments[name] = row.put(Mr * CLOSED_FORMS[name](n, m))
        else:
            numbers = UltimateSection(
                built.geometry, raised_materials(built.concrete, built.bar_steel(), STEEL_FACTORS[name])
            )
            heading = _("Equilibrium check for {method}: 1.15 fck and {factor} fyk").format(
                method=_(facts.label), factor=show(STEEL_FACTORS[name])
            )
            moments[name] = row.put(proved(heading, numbers, raised_materials(concrete, steel, STEEL_FACTORS[name])))
        row.put("–" if value is None else moments[name] / Mr)
        row.put(range_text(name) + ("" if result.in_range(name) else f" ({_('outside')})"))
        for figure in facts.tested or ("–", "–"):
            row.put(figure)
    findings.note(
        _("Test/method: mean of measured over predicted for 56 tested columns, and its coefficient of variation.")
    )
    findings.note(
        _("Methods after Aydemir, Zorbozan and Alacalı (2009). A moment-curvature calculation verifies a curve.")
    )
    Mp = findings.step("Mp", _(METHOD_LABELS[calculation.method]), moments[calculation.method], "kNm")
    sheet.headlines += [Mr, Mp]
    if result.shear and web:
        given = shear_part.part(detail=True)
        tie_steel = (
            steel if built.tie_steel in (None, built.steel) else given.inputs(built.tie_steel or steel, "fyk", "gamma")
        )
        ties = given.inputs(built.section.ties) if built.section.ties else None
        if text := digest(given):
            shear_part.note(text)
        shear = capacity_shear(
            EDITIONS[calculation.code],
            cells.N,
            cells.clear_height,
            Mp,
            web,
            section.area,
            concrete,
            tie_steel,
            ties,
            shear_part.step,
        )
        sheet.headlines += [
            shear.Ve,
            shear.Asw_per_s,
            shear_part.verdict("Ve ≤ Vmax", sheet.judged(shear.Ve <= shear.Vmax)),
        ]
        if ties:
            sheet.headlines.append(shear_part.verdict("s ≤ smax", sheet.judged(ties.spacing <= shear.spacing)))
        shear_part.note(_("Shear alone is checked here. Column design also checks the ties for confinement."))
