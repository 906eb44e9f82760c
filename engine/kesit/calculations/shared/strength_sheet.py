"""The sheet of the capacity and the required-steel calculations."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from kesit.calculations.shared.digest import digest
from kesit.calculations.shared.section_drawing import strengthened_chart, ultimate_state
from kesit.calculations.shared.section_sheet import SectionCells, result_heading, write_section
from kesit.calculations.shared.strength_charts import contour_chart, diagram_chart
from kesit.calculations.shared.strength_proof import write_proof
from kesit.calculations.shared.strength_result import StrengthResult
from kesit.core.formula import Num, maximum, minimum, sqrt, where
from kesit.core.i18n import _
from kesit.core.units import FULLY_USED, KN
from kesit.core.verdicts import verdict_words
from kesit.design.sections.strength import LoadCheck, design_materials, direction_of, load_label, severity, utilisation
from kesit.materials.definitions import Concrete, Steel
from kesit.model.library import BuiltSection
from kesit.sections.ultimate import UltimateMaterials
from kesit.sheets.sheet import Cell, Column, Part, Sheet

_PROOF_ROWS = 3000  # About 55 pages; further loads show their solved capacity alone.
KEY_STEPS = "a", "Fc", "ΔN", "Mr"
"""Of a proof, for the short form."""
_SHORT_ROWS, _SHORT_ROWS_WITH_REQUIRED_STEEL = 10, 4  # Of loads, so that a section takes two pages


@dataclass(frozen=True)
class Basis:
    """A section and its materials as a sheet's cells."""

    concrete: Concrete
    steel: Steel | None
    materials: UltimateMaterials
    section: SectionCells


def write_basis(sheet: Part, built: BuiltSection, deduct_bars: bool = False) -> Basis:
    """All of it is a detail: a report describes each section once, apart from its calculations."""
    names = [built.section.concrete, *([built.section.steel] if built.section.steel else [])]
    part = sheet.part(_("Materials: {names}").format(names=", ".join(names)), detail=True)
    concrete = part.inputs(built.concrete, "fck", "gamma")
    steel = part.inputs(built.steel, "fyk", "gamma", "Es") if built.steel and len(built.geometry.bars) else None
    return Basis(
        concrete,
        steel,
        design_materials(concrete, steel, deduct_bars, part.step, built.share),
        write_section(sheet, built),
    )


def write_limits(part: Part, basis: Basis, steel_area: Num) -> tuple[Cell, Cell]:
    section, m = basis.section, basis.materials
    concrete = m.block_stress * (section.area - steel_area if m.deduct_bars and section.bars else section.area)
    steel = steel_area * minimum(m.fy, m.Es * m.crushing_strain)
    most = (concrete + steel if section.bars else concrete) / KN
    N_max = part.step("Nmax", _("Capacity in pure compression"), most, "kN", "TS 500 7.1")
    return part.step("Nmin", _("Capacity in pure tension"), -(steel_area * m.fy / KN), "kN"), N_max


def write_figures(part: Part, result: StrengthResult, *, with_section: bool = True) -> None:
    """Two charts for the short form, of which one shows the section unless the report has it elsewhere."""
    built, index = result.built, result.governing
    if index is None:
        section = strengthened_chart(built, _("Section"))
        part.figures(section if with_section else diagram_chart(result, math.pi / 2), diagram_chart(result, 0.0))
        return
    check = result.loads[index]
    title = _("Ultimate state for load {load}").format(load=load_label(check.load, index))
    state = ultimate_state(result, check)
    section = strengthened_chart(built, title if state else _("Section"), state)
    diagram, contour = diagram_chart(result, direction_of(check.load)), contour_chart(result, check.load.N)
    part.figures(section if with_section else diagram, contour)
    part.part(detail=True).figures(diagram if with_section else section)


def _loads_to_prove(result: StrengthResult, section: SectionCells, most: int) -> set[int]:
    rows_each = 25 + len(section.bars) + sum(map(len, section.loops))
    provable = [index for index, check in enumerate(result.loads) if check.neutral_axis_depth is not None]
    provable.sort(key=lambda index: severity(result.loads[index]), reverse=True)
    return set(provable[: max(1, min(most, _PROOF_ROWS // rows_each))])


def _loads_in_short_form(result: StrengthResult, most: int | None) -> set[int]:
    """The most severe, and every one that fails."""
    ranked = sorted(range(len(result.loads)), key=lambda index: severity(result.loads[index]), reverse=True)
    return {*ranked[:most], *(index for index, check in enumerate(result.loads) if not check.ok)}


def write_key_proof(part: Part, basis: Basis, check: LoadCheck, load: list[Num], scale: Num | None = None) -> Cell:
    """A proof whose short form is its neutral axis and its key steps. Returns Mr."""
    lead, proof = part.part(), part.part(key_steps=KEY_STEPS)
    Mr = write_proof(proof, basis.section, basis.materials, check, load, scale)
    lead.note(digest(proof, "θ", "c", "Acc", "Mrx", "Mry"))
    return Mr


def write_loads(
    sheet: Sheet,
    part: Part,
    result: StrengthResult,
    basis: Basis,
    limits: tuple[Cell, Cell],
    *,
    scale: Num | None = None,
    forces: Sequence[Sequence[Num]] = (),
    most_proofs: int = _PROOF_ROWS,
    most_rows: int | None = None,
) -> list[Cell]:
    """The table of loads, with their proofs at the end of the sheet. Returns the utilisations.

    `forces` are formulas for N, Mx and My; without them the loads are inputs. The short form has `most_rows`.
    """
    section = basis.section
    moments = (Column(symbol, "kNm", 2) for symbol in ("Mx", "My", "M", "Mr"))
    table = part.table(
        Column(_("Load"), span=3),
        Column("N", "kN", 1),
        *moments,
        Column(_("Utilisation"), "", 3, 2),
        Column(_("Verdict"), span=2),
        explained=False,
    )
    meanings = (
        _("Mr is the capacity at the load's N, in the direction of its moment."),
        _("Utilisation is the larger of M/Mr and N/Nmax (N/Nmin in tension)."),
    )
    part.part(detail=scale is not None).note(" ".join(meanings))
    proved = _loads_to_prove(result, section, most_proofs)
    if len(proved) < sum(check.neutral_axis_depth is not None for check in result.loads):
        text = _("Equilibrium is shown for the most highly utilised loads: {count} in all.")
        part.part(detail=True).note(text.format(count=len(proved)))
    listed = _loads_in_short_form(result, most_rows)
    if len(listed) < len(result.loads):
        part.note(_("The short form lists the most highly utilised loads, and every load that fails."))
    for index, check in enumerate(result.loads):
        label = load_label(check.load, index)
        row, beside = table.row(label, detail=index not in listed), part.part(detail=index not in listed)
        N, Mx, My = map(row.given, forces[index] if forces else (check.load.N, check.load.Mx, check.load.My))
        M = row.put(sqrt(Mx**2 + My**2))
        if index in proved:
            is_key = index == result.governing and scale is None
            proof = sheet.part(_("Equilibrium check for load {load}").format(load=label), detail=not is_key)
            Mr = row.put(write_key_proof(proof, basis, check, [N, Mx, My, M], scale))
        else:
            Mr = row.put(check.Mr, "solved")
        least: Num = 0.0
        if check.Mr_min > 0:
            description = _("Minimum moment for load {load}").format(load=label)
            least = beside.step("Mr,min", description, check.Mr_min, "kNm", solved=True)
        used = None if check.utilisation is None else utilisation(N, M, (least, Mr), limits)
        if used is None:
            row.put("–")
            row.put(sheet.judged(False), "verdict")
        elif scale is None:
            row.put(sheet.judged(row.put(used) <= FULLY_USED), "verdict")
        else:  # Never OK, which would read as a verdict on the drawn bars
            holds = row.put(used) <= FULLY_USED
            _passes, fails, out_of_date = verdict_words()
            row.put(where(sheet.edits > 0, out_of_date, where(holds, _("Carried by As,req"), fails)), "verdict")
        if remark := result.remark(check):
            beside.note(f"{label}: {remark}")
    return table.column(_("Utilisation"))


def write_strength(
    sheet: Sheet,
    result: StrengthResult,
    rho: float | None = None,
    *,
    forces: Sequence[Sequence[Num]] = (),
    figures: bool = True,
    drawn_bars_carry: bool = True,
) -> None:
    """With `rho`, the bars are scaled to that steel ratio."""
    findings = sheet.part(result_heading(result.built))
    strengths = findings.part()
    loads = sheet.part(_("Loads with the required steel") if rho is not None else "") if result.loads else Part()
    if figures:
        write_figures(sheet.part(detail=rho is not None), result, with_section=False)
    basis = write_basis(sheet, result.built, result.solver.materials.deduct_bars)
    section = basis.section
    steel_area, scale = section.steel_area, None
    if rho is not None:
        ratio = findings.step("ρ", _("Required steel ratio"), 100 * rho, "%", solved=True)
        steel_area = findings.step("As,req", _("Required steel area"), ratio * section.area / 100, "mm²")
        scale = findings.step("λ", _("Factor on the area of each drawn bar"), steel_area / section.steel_area)
        enough = findings.verdict(
            _("Drawn bars"),
            sheet.judged(False if scale.value <= 1 and not drawn_bars_carry else scale <= 1),
        )
        sheet.headlines += [ratio, steel_area, enough]
    limits = write_limits(findings.part(detail=bool(result.loads)), basis, steel_area)
    of_drawn_bars = ("Nmax", "Nmin") if rho is None else ()
    strengths.note(digest(sheet, "fcd", "fyd", "fcd*", "fyd*", "σc", "k1", "εcu", "Ac", "Ast", *of_drawn_bars))
    if result.solver.materials.deduct_bars:
        strengths.note(_("The bars' area is deducted from the concrete."))
    most_rows = _SHORT_ROWS if rho is None else _SHORT_ROWS_WITH_REQUIRED_STEEL
    used = write_loads(sheet, loads, result, basis, limits, scale=scale, forces=forces, most_rows=most_rows)
    if rho is None:
        sheet.headlines.append(limits[1])
    if rho is None and result.loads:
        measured = all(check.utilisation is not None for check in result.loads)
        if measured:
            sheet.headlines.append(findings.utilisation("", _("Maximum utilisation"), maximum(*used)))
        holds = sheet.headlines[-1] <= FULLY_USED if measured else False
        sheet.headlines.append(findings.verdict(_("Strength under all loads"), sheet.judged(holds)))
    findings.note(
        _("These ratios are for the loads as given, without minimum eccentricity, limit on N or slenderness.")
    )
