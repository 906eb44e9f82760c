"""The sheet of a designed rectangle. Only μ and a cracked neutral axis are solved; the stresses follow from them."""

from typing import NamedTuple

from kesit.calculations.shared.digest import digest
from kesit.calculations.shared.section_drawing import section_chart
from kesit.calculations.shared.stress_limits_sheet import (
    LimitCells,
    given_in,
    scope_note,
    write_limits,
    write_utilisation,
)
from kesit.calculations.working_stress import charts as design_charts
from kesit.calculations.working_stress.result import CASE_LABELS, WorkingStressResult
from kesit.codes import handbook1977 as handbook
from kesit.core.formula import Num, maximum, total, value_of
from kesit.core.i18n import _
from kesit.core.units import FULLY_USED
from kesit.design.working_stress.allowables import GOVERNING
from kesit.design.working_stress.bar_proposal import Proposal
from kesit.design.working_stress.layouts import LAYOUT_LABELS, WALL_LAYOUTS, steel_of
from kesit.design.working_stress.steel_cases import SteelCase
from kesit.sections.bars import bar_area
from kesit.sheets.sheet import Cell, Column, Part, Sheet


class _Inputs(NamedTuple):
    b: Cell
    d: Cell
    cover: Num
    web: Num
    N: Cell
    M: Cell
    axial: Cell
    bending: Cell
    nearly_axial: bool
    limits: LimitCells


def _write_inputs(sheet: Sheet, design: WorkingStressResult) -> _Inputs:
    given, units, layout = design.given, design.given.shown, design.model.layout
    headed = sheet.part(_("Section and load") + f" — {_(LAYOUT_LABELS[layout])}")
    part = headed.part(detail=True)
    b, d = given_in(units, part, given, "b"), given_in(units, part, given, "h")
    wall = layout in WALL_LAYOUTS
    cover, web = (
        (0.0, given_in(units, part, given, "web_ratio")) if wall else (given_in(units, part, given, "cover_ratio"), 0.0)
    )
    if wall:
        part.note(_("μg belongs to the layout with steel added at the ends, where μ counts the added steel alone."))
    N, M = given_in(units, part, given, "N"), given_in(units, part, given, "M")
    axial = part.step("σo", _("Nominal axial stress"), 1000 * N / (b * d), units.stress.name)
    bending = part.step("σm", _("Nominal bending stress"), units.moment_factor * abs(M) / (b * d**2), units.stress.name)
    if N.value > 0:
        part.step("e/d", _("Eccentricity over the depth"), bending / axial)
    headed.note(digest(part))
    nearly_axial = bending.value < handbook.AXIAL_ECCENTRICITY * axial.value
    limits = write_limits(sheet, given, design.model.allowables, nearly_axial, design.member.earthquake)
    return _Inputs(b, d, cover, web, N, M, axial, bending, nearly_axial, limits)


def _write_line(
    part: Part, design: WorkingStressResult, case: SteelCase, inputs: _Inputs, area: Cell, inertia: Cell
) -> tuple[Cell, Cell]:
    """The concrete's stress at the compressed face, and its fall over the depth."""
    n, stress = inputs.limits.modular_ratio, design.given.shown.stress.name
    fall, face = _("Fall of the stress over the depth"), _("Stress line at the compressed face")
    gross = part.step("ft", _("Transformed area over b·d"), 1 + n * area)
    stiffness = part.step("jt", _("Transformed inertia over b·d³"), (1 + 12 * n * inertia) / 12)
    if inputs.N.value > 0:
        limit = handbook.cracking_eccentricity(handbook.core_eccentricity(gross, stiffness))
        part.step("es/d", _("Eccentricity at which the section cracks"), limit)
    if not case.stresses.cracked:
        slope = part.step("Δσ", fall, inputs.bending / stiffness, stress)
        return part.step("σ1", face, inputs.axial / gross + slope / 2, stress), slope
    if case.top <= 0:
        slope = part.step("Δσ", fall, inputs.bending / (n * inertia), stress)
        return part.step("σ1", face, inputs.axial / (n * area) + slope / 2, stress), slope
    depth = part.step("ξ", _("Depth of the neutral axis over d"), case.top / case.slope, solved=True)
    slope = part.step("Δσ", fall, inputs.bending / (depth**2 / 4 - depth**3 / 6 + n * inertia), stress)
    force = slope * (depth**2 / 2 + n * area * (depth - 0.5))
    part.step("ΔN/bd", _("Residual of the axial force"), force - inputs.axial, stress)
    return part.step("σ1", face, slope * depth, stress), slope


def _write_case(sheet: Sheet, design: WorkingStressResult, name: str, inputs: _Inputs, mu: Cell, web: Num) -> Cell:
    """Returns the utilisation."""
    case, n, unit = design.cases[name], inputs.limits.modular_ratio, design.given.shown.stress.name
    heading = _("Stresses") + f" — {_(CASE_LABELS[name])} ({case.stresses.state_text()})"
    headed = sheet.part(heading, detail=name != design.shown_case)
    lead, part = headed.part(), headed.part(key_steps=("Δσ", "σ1", "σb", "σe", "σe′", "ηb", "ηe", "η*", "η"))
    steel = steel_of(case.model.layout, mu, inputs.cover, web)
    area = part.step("μt", _("All the steel over b·d"), steel.area)
    inertia = part.step("je", _("Inertia of the steel over b·d³"), steel.inertia)
    top, slope = _write_line(part, design, case, inputs, area, inertia)
    walled = case.model.layout in WALL_LAYOUTS
    far, near = (slope - top, top) if walled else (slope * (1 - inputs.cover) - top, top - slope * inputs.cover)
    stresses = (
        part.step("σb", _("Maximum concrete stress"), maximum(top, 0), unit),
        part.step("σe", _("Maximum tension in the steel"), maximum(n * far, 0), unit),
        part.step("σe′", _("Maximum compression in the steel"), maximum(n * near, 0), unit),
    )
    axial = (inputs.axial, area) if inputs.nearly_axial else None
    used = write_utilisation(part, inputs.limits, stresses, axial, design.member.earthquake)
    lead.note(digest(part, "μt", "je", "ft", "jt", "es/d", "ξ"))
    headed.note(_("The {limit} governs.").format(limit=_(GOVERNING[case.stresses.governs])))
    return used


def _write_bars(sheet: Sheet, design: WorkingStressResult, bars: Proposal, inputs: _Inputs) -> tuple[Cell, Num]:
    """Returns μ, and the spread steel in addition to it."""
    units, layout = design.given.shown, design.model.layout
    part = sheet.part(_(CASE_LABELS["proposed"]))
    table = part.table(
        Column(_("Bars"), span=4),
        Column("φ", "mm", 0),
        Column("s", units.length.name, 1),
        Column(_("Count"), "", 1, 2),
        Column("Fe", units.area.name, units.area.decimals, 2),
        explained=False,
    )
    for group in bars.groups:
        row = table.row(group.text(units))
        size = row.put(group.diameter, "solved")
        if group.spacing is None:
            row.put("–")
            count = row.put(group.count, "solved")
        else:
            faces_times_length = round(group.count * group.spacing / design.member.h, 9)
            count = row.put(faces_times_length * inputs.d / row.put(units.length.of(group.spacing), "solved"))
        row.put(count * bar_area(size) / units.area.size)
    areas = table.column("Fe")
    web: Num = 0.0
    if layout == "wall_end_steel":
        web = part.step("μg", _("Spread steel ratio"), areas.pop(0) / (inputs.b * inputs.d))
    if layout not in WALL_LAYOUTS:
        part.note(_("A column is given at least μ = 0.008, which the axial table asks for at any slenderness."))
    return part.step("μ", _("Steel ratio"), total(*areas) / (inputs.b * inputs.d)), web


def _write_comparison(part: Part, design: WorkingStressResult, inputs: _Inputs) -> None:
    area = design.given.shown.area
    columns = Column("μ", "", 4, 2), Column("μt", "", 4, 2), Column("ΣFe", area.name, area.decimals, 2)
    table = part.table(Column(_("Layout of the steel"), span=5), *columns, explained=False)
    for layout, mu in design.compared.items():
        if mu is not None:
            row = table.row(_(LAYOUT_LABELS[layout]))
            row.put(row.put(steel_of(layout, row.put(mu, "solved"), 0.0, inputs.web).area) * inputs.b * inputs.d)
    if text := design.comparison_text():
        part.note(text)


def _write_figures(part: Part, design: WorkingStressResult, name: str) -> None:
    case = design.cases[name]
    geometry = design_charts.geometry_of(design, case)
    drawing = section_chart(geometry, _(CASE_LABELS[name]), design_charts.state_of(design, case, geometry))
    part.figures(drawing, design_charts.stress_diagram(design, case))
    part.part(detail=True).figures(design_charts.interaction_diagram(design, case))


def _write_allowable(part: Part, design: WorkingStressResult, inputs: _Inputs, used: Cell, description: str) -> None:
    if value_of(used) > 1e-12:
        part.step("Nem", description, inputs.N / used, design.given.shown.force.name)
        part.step("Mem", description, inputs.M / used, design.given.shown.moment.name)


def _write_required(sheet: Sheet, findings: Part, design: WorkingStressResult, inputs: _Inputs) -> None:
    mu = findings.step("μ", _("Required steel ratio"), design.rho, solved=True)
    area = findings.step("Fe", _("Required steel area"), mu * inputs.b * inputs.d, design.given.shown.area.name)
    most = findings.step("μmax", _("Maximum steel ratio in the handbook"), design.given.greatest_ratio())
    steel = steel_of(design.model.layout, mu, inputs.cover, inputs.web).area
    sheet.headlines += [mu, area, findings.verdict(_("Limit on the steel ratio"), sheet.judged(steel <= most))]
    _write_case(sheet, design, "required", inputs, mu, inputs.web)
    if design.permitted:
        findings.note(design.proposal_text())
    if (case := design.cases.get("proposed")) and case.bars:
        used = _write_case(sheet, design, "proposed", inputs, *_write_bars(sheet, design, case.bars, inputs))
        _write_allowable(findings, design, inputs, used, _("Allowable load with the proposed bars"))


def write_sheet(sheet: Sheet, design: WorkingStressResult) -> None:
    findings, figures = sheet.part(_("Result")), sheet.part()
    inputs = _write_inputs(sheet, design)
    if "given" in design.cases:
        part = sheet.part(_(CASE_LABELS["given"]))
        mu = part.step(
            "μ",
            _("Steel ratio"),
            given_in(design.given.shown, part, design.given, "given_steel") / (inputs.b * inputs.d),
        )
        used = findings.step("η", _("Utilisation"), _write_case(sheet, design, "given", inputs, mu, inputs.web))
        _write_allowable(findings, design, inputs, used, _("Allowable load at this eccentricity"))
        sheet.headlines += [
            used,
            findings.verdict(_("Steel in the section"), sheet.judged(used <= FULLY_USED)),
        ]
    if design.rho is None:
        sheet.headlines.append(findings.verdict(_("Limit on the steel ratio"), sheet.judged(False)))
    else:
        _write_required(sheet, findings, design, inputs)
    if not design.permitted:
        findings.note(design.requirement_text(), warning=True)
    findings.note(scope_note())
    if design.compared:
        _write_comparison(sheet.part(_("The two layouts of a wall")), design, inputs)
    if design.shown_case:
        _write_figures(figures, design, design.shown_case)
