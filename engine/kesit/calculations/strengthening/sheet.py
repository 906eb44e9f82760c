"""The sheet of a section before and after it is strengthened."""

import math

from kesit.calculations.shared.digest import digest
from kesit.calculations.shared.measure_sheet import enlargement_note, write_givens
from kesit.calculations.shared.section_drawing import strengthened_chart
from kesit.calculations.shared.section_sheet import result_heading
from kesit.calculations.shared.strength_proof import write_proof
from kesit.calculations.shared.strength_sheet import write_basis
from kesit.calculations.strengthening.charts import curves_chart, diagram_chart
from kesit.calculations.strengthening.result import SHEAR_ANGLES, Stage, StrengtheningResult
from kesit.codes.tbdy2018 import strengthening as code
from kesit.codes.tbdy2018.assessment import KNOWLEDGE_FACTORS
from kesit.core.formula import Num, value_of
from kesit.core.i18n import _
from kesit.design.sections.frp import is_confined
from kesit.design.sections.least_wrap import wrapped_strain_limits
from kesit.design.sections.measure_findings import lap_thickness, why_no_lap_cure
from kesit.design.sections.shear import existing_shear, shear_of
from kesit.design.sections.strengthened import Givens, axial_strength
from kesit.model.library import BuiltSection
from kesit.sheets.sheet import Cell, Column, Part, Sheet

Pair = tuple[Num, Num]
"""Before and after."""


def _write_axial(sheet: Sheet, built: BuiltSection, givens: Givens) -> Pair:
    found = []
    existing = Givens(givens.fcm, givens.fym, givens.fywm)
    for stage, section, numbers in ((_("Before"), built.existing, existing), (_("After"), built, givens)):
        part = sheet.part(f"{_('Capacity in pure compression')}: {stage}", detail=section is not built)
        strength = axial_strength(section, numbers, part.step)
        found.append(part.step("No", _("Capacity in pure compression"), strength, "kN"))
    return found[0], found[1]


def _write_shear(sheet: Part, built: BuiltSection, givens: Givens, N: Cell, axis: str) -> Pair:
    angle, title = SHEAR_ANGLES[axis], _("Shear along x") if axis == "x" else _("Shear along y")
    part = sheet.part(f"{title}: {_('Before')}", detail=True)
    existing = existing_shear(built, angle, givens, part.step)
    before = part.step("Vr", _("Shear strength"), existing.strength(N, step=part.step), "kN", "TS 500 8.1")
    part = sheet.part(f"{title}: {_('After')}")
    after = shear_of(built, angle, givens, part.step, existing).strength(N, step=part.step)
    return before, part.step("Vr", _("Shear strength"), after, "kN", "TBDY 15.10, (15B.1)")


def _write_moments(sheet: Sheet, stage: Stage, N: Cell, title: str) -> list[Num]:
    part = sheet.part(f"{_('Bending with axial force')}: {title}", detail=True)
    basis, found = write_basis(part, stage.bent), list[Num]()
    for symbol, check in zip(("Mrx", "Mry"), stage.moments, strict=True):
        if check.neutral_axis_depth is None:
            found.append(part.step(symbol, _("Moment capacity"), check.Mr, "kNm", solved=True))
            continue
        proof = part.part(_("Equilibrium check for load {load}").format(load=f"{symbol}, {title}"))
        found.append(
            write_proof(proof, basis.section, basis.materials, check, [N, check.load.Mx, check.load.My, 1.0], None)
        )
    return found


def _write_frp(sheet: Sheet, built: BuiltSection, givens: Givens) -> None:
    if (wrapped := givens.wrapped) is None:
        return
    part = sheet.part(_("Ductility with FRP"))
    concrete = wrapped.confined(givens.fcm, code.DUCTILITY_STRAIN, part.step)
    if concrete.why_not:
        part.note(f"{_('Does not apply')}: {concrete.why_not}", warning=True)
    else:
        for name, limit in zip(("SH", "KH", "GÖ"), wrapped_strain_limits(concrete.eps_cc), strict=True):
            part.step(f"εc,{name}", _("Limit of the concrete's strain"), limit, "", "TBDY 15B.3(b)")
        if is_confined(built):
            part.note(_("εcc is above 0.018, so the linear method takes the column as confined."))
        else:
            part.note(_("εcc is not above 0.018, so the wrap does not make the column confined for the linear method."))
    if wrapped.frp.lap_length is not None and not why_no_lap_cure(built, wrapped):
        part = sheet.part(_("Lap splice with FRP"))
        needed = lap_thickness(built, wrapped, givens.fym, part.step)
        part.verdict(_("Lap splice with FRP"), sheet.judged(wrapped.frp.plies * wrapped.frp.thickness >= needed))
        part.note(_("The factor bw/(2 rc) in Eq 15B.11 is a reading of an unclear copy. Check it against the code."))


def write_sheet(sheet: Sheet, result: StrengtheningResult) -> None:
    built, given = result.built, result.given
    summary, figures, inputs = sheet.part(result_heading(built)), sheet.part(), sheet.part(_("Inputs"))
    lead, folded = inputs.part(), inputs.part(detail=True)
    loading = folded.part(_("Loading"))
    N = loading.input("N", _("Axial force"), given.N, "kN")
    knowledge = loading.step("kb", _("Knowledge factor"), KNOWLEDGE_FACTORS[given.knowledge], "", "TBDY 15.2.12")
    givens = write_givens(folded, built)
    pairs = {"Nmax": _write_axial(sheet, built, givens)}
    shears = {axis: sheet.part() for axis in SHEAR_ANGLES}
    pairs |= {f"Vr{axis}": _write_shear(part, built, givens, N, axis) for axis, part in shears.items()}
    governing = max(
        shears, key=lambda axis: (result.shears.get(axis, 0.0) or 1e-9) / max(value_of(pairs[f"Vr{axis}"][1]), 1e-9)
    )
    for axis, part in shears.items():
        part.detail = axis != governing
    _write_frp(sheet, built, givens)
    before = _write_moments(sheet, result.before, N, _("Before"))
    after = _write_moments(sheet, result.after, N, _("After")) if built.is_enlarged else before
    pairs |= dict(zip(("Mrx", "Mry"), zip(before, after, strict=True), strict=True))

    table = summary.table(Column("", span=6), Column(_("Before"), span=3), Column(_("After"), span=3), explained=False)
    strengths = {}
    for each in result.compared():
        row = table.row(f"{each.description}, {each.symbol} ({each.unit})")
        if each.symbol in pairs:
            _before, strengths[each.symbol] = (row.put(knowledge * value) for value in pairs[each.symbol])
            strengths[each.symbol].symbol, strengths[each.symbol].number = each.symbol, ""  # As the verdicts name it
        else:
            for value in (each.before, each.after):
                row.put("–" if value is None else value, "solved")
    if not built.is_enlarged:
        summary.note(_("A wrap or a steel jacket adds no bending strength (TBDY 15.10.1)."))
    least = (
        None if given.N >= 0 else summary.step("Nmin", _("Capacity in pure tension"), result.N_min, "kN", solved=True)
    )
    holds = strengths["Nmax"] >= N if least is None else least <= N
    sheet.headlines.append(summary.verdict(_("Axial strength after strengthening"), sheet.judged(holds)))
    for axis, shear in result.shears.items():
        V = loading.input(f"V{axis}", _("Shear along x") if axis == "x" else _("Shear along y"), shear, "kN")
        description = f"{_('Shear strength after strengthening')}, V{axis}"
        sheet.headlines.append(summary.verdict(description, sheet.judged(strengths[f"Vr{axis}"] >= V)))
    amounts = summary.part(detail=True)
    amounts.step("L", _("Strengthened length"), given.length, "m")
    for name, amount, unit in result.amounts():
        amounts.step("", name, amount, unit, solved=True)
    lead.note(digest(folded))
    lead.note(_("Existing materials have no material factors, and new ones have their design strengths."))
    if built.is_enlarged:
        lead.note(enlargement_note())
    about_x, about_y, curves = diagram_chart(result, 0.0), diagram_chart(result, math.pi / 2), curves_chart(result)
    figures.figures(about_x, curves or about_y)
    figures.part(detail=True).figures(strengthened_chart(built, _("Section")), *([about_y] if curves else []))
