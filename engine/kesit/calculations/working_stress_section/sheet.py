"""The sheet of the working stresses in any section. Live rows rebuild each load from its solved stress plane."""

import numpy as np

from kesit.calculations.shared.section_drawing import section_chart
from kesit.calculations.shared.section_sheet import SectionCells, loop_edges, result_heading, write_section
from kesit.calculations.shared.strength_proof import Axes
from kesit.calculations.shared.stress_limits_sheet import LimitCells, scope_note, write_limits, write_utilisation
from kesit.calculations.working_stress_section.charts import (
    load_interaction_diagram,
    load_strain_state,
    load_stress_diagram,
)
from kesit.calculations.working_stress_section.result import SectionStressesResult
from kesit.core.formula import Num, acos, clamp, maximum, minimum, sqrt, total, where
from kesit.core.i18n import _
from kesit.core.units import FULLY_USED, KN, KNM
from kesit.design.sections.strength import direction_of, load_label
from kesit.design.working_stress.allowables import GOVERNING
from kesit.design.working_stress.section_stresses import LoadStresses
from kesit.design.working_stress.shown_units import Unit
from kesit.sections.shapes import Circle
from kesit.sheets.sheet import Cell, Column, Part, Sheet

_PROOF_ROWS = 2000  # Further loads show their solved utilisation alone.
_KEY_STEPS = "σg", "g", "σb", "σe", "σe′", "ηb", "ηe", "η*", "η"
_Forces = tuple[Num, Num, Num]
"""F in kN, and F·v and F·u in kNm."""


def _converted(value: Num, unit: Unit) -> Num:
    return value if unit.size == 1 else value / unit.size


def _disc_forces(part: Part, radius: Num, centre: Cell, slope: Cell, level: Num | None) -> _Forces:
    description = _("Level of the neutral axis over the radius")
    t = part.step("t", description, -1.0 if level is None else clamp(level / radius, -1, 1))
    area = part.step("Acc", _("Area of the stressed concrete"), radius**2 * (acos(t) - t * sqrt(1 - t**2)), "mm²")
    first = 2 * radius**3 * (1 - t**2) ** 1.5 / 3
    second = radius**2 * area / 4 + radius**4 * t * (1 - t**2) ** 1.5 / 2
    force = part.step("Fc", _("Force of the concrete"), (centre * area + slope * first) / KN, "kN")
    return (
        force,
        part.step("Mcv", _("Moment of the concrete, along v"), (centre * first + slope * second) / KNM, "kNm"),
        0.0,
    )


def _polygon_forces(
    part: Part, section: SectionCells, axes: Axes, centre: Cell, slope: Cell, level: Num | None
) -> tuple[Num, _Forces]:
    """Also returns the level of the extreme fibre."""
    lengths = (Column(symbol, "mm", 1) for symbol in ("u", "v", "va", "vb", "ua", "ub"))
    stresses = Column("σ(a)", "MPa", 2), Column("σ(b)", "MPa", 2)
    forces = Column("Fc", "kN", 2), Column("Mcv", "kNm", 2), Column("Mcu", "kNm", 2)
    table = part.table(Column(_("Edge")), *lengths, *stresses, *forces, explained=False)
    part.note(
        _(
            "Each edge runs from (u, v) to the next row's vertex; a to b is its stressed part. Fc, Mcv and Mcu are the "
            "integrals of σ·u, σ·u·v and σ·u²/2 over v, by Simpson's rule, which is exact for them."
        )
    )
    for loop in section.loops:
        rows = [table.row() for _vertex in loop]
        turned = [(row.put(axes.u(*xy)), row.put(axes.v(*xy))) for row, xy in zip(rows, loop, strict=True)]
        for row, ((u1, v1), (u2, v2)) in zip(rows, loop_edges(turned), strict=True):
            a, b = (row.put(v if level is None else maximum(v, level)) for v in (v1, v2))
            ua, ub = (row.put(where(abs(b - a) < 1e-9, u1, u1 + (u2 - u1) * (v - v1) / (v2 - v1))) for v in (a, b))
            sa, sb = (row.put(centre + slope * v) for v in (a, b))
            middle = (sa + sb) * (ua + ub)
            row.put((b - a) * (sa * ua + middle + sb * ub) / (6 * KN))
            row.put((b - a) * (sa * ua * a + middle * (a + b) / 2 + sb * ub * b) / (6 * KNM))
            row.put((b - a) * (sa * ua**2 + middle * (ua + ub) / 2 + sb * ub**2) / (12 * KNM))
    force, along, across = (total(*table.column(column.symbol)) for column in forces)
    return maximum(*table.column("v")), (force, along, across)


def _bar_forces(
    part: Part, section: SectionCells, axes: Axes, centre: Cell, slope: Cell, n: Cell
) -> tuple[list[Cell], _Forces]:
    forces = Column("Fs", "kN", 2), Column("Msv", "kNm", 2), Column("Msu", "kNm", 2)
    table = part.table(Column(_("Bar")), Column("u", "mm", 1), Column("v", "mm", 1), Column("σs", "MPa", 1), *forces)
    for bar, area in zip(section.bars, section.bar_areas, strict=True):
        row = table.row()
        u, v = row.put(axes.u(bar.x, bar.y)), row.put(axes.v(bar.x, bar.y))
        own = row.put(area * row.put(n * (centre + slope * v)) / KN)
        for arm in (v, u):
            row.put(own * arm / 1000)
    force, along, across = (total(*table.column(column.symbol)) for column in forces)
    return table.column("σs"), (force, along, across)


def _write_proof(
    part: Part,
    result: SectionStressesResult,
    check: LoadStresses,
    section: SectionCells,
    limits: LimitCells,
    load: list[Cell],
) -> Cell:
    """Returns the utilisation. `load` holds the cells of N, Mx and My."""
    units = result.given.shown
    for symbol, description, stress in (
        ("σmax", _("Maximum stress if uncracked"), check.uncracked[0]),
        ("σmin", _("Minimum stress if uncracked; cracks below −σmax/4"), check.uncracked[1]),
    ):
        part.step(symbol, description, units.stress.of(stress), units.stress.name, solved=True)
    axes = Axes(
        part, section, part.step("θ", _("Compressed side, from +y towards +x"), check.degrees, "°", solved=True)
    )
    middle = check.top - check.slope * float(result.built.geometry.region.top(np.array(check.angle)))
    centre = part.step("σg", _("Stress line at the centroid"), middle, "MPa", solved=True)
    slope = part.step("g", _("Rise of the stress along v"), check.slope, "MPa/mm", solved=True)
    level = None
    if check.stresses.cracked:
        # Uniform tension puts the neutral axis at infinity; 10⁶ mm is as good.
        level = part.step("vo", _("Level of the neutral axis"), minimum(-centre / maximum(slope, 1e-15), 1e6), "mm")
    if isinstance(section.shape, Circle):
        top = section.shape.diameter / 2
        concrete = _disc_forces(part, top, centre, slope, level)
    else:
        top, concrete = _polygon_forces(part, section, axes, centre, slope, level)
    bars, steel = _bar_forces(part, section, axes, centre, slope, limits.modular_ratio)
    along = part.step("Mv", _("Moment of all forces, along v"), concrete[1] + steel[1], "kNm")
    across = part.step("Mu", _("Moment of all forces, along u"), concrete[2] + steel[2], "kNm")
    part.step(
        "ΔN",
        _("Residual of the axial force"),
        _converted(concrete[0] + steel[0], units.force) - load[0],
        units.force.name,
    )
    moments = along * axes.cos - across * axes.sin, along * axes.sin + across * axes.cos
    for symbol, moment, given in zip(("ΔMx", "ΔMy"), moments, load[1:], strict=True):
        part.step(symbol, _("Residual of the moment"), _converted(moment, units.moment) - given, units.moment.name)
    compression, tension, squeezed = (
        part.step(symbol, description, _converted(maximum(value, 0), units.stress), units.stress.name)
        for symbol, description, value in (
            ("σb", _("Maximum concrete stress"), centre + slope * top),
            ("σe", _("Maximum tension in the steel"), -minimum(*bars)),
            ("σe′", _("Maximum compression in the steel"), maximum(*bars)),
        )
    )
    mean = 1000 * load[0] / _converted(section.area, units.area)
    axial = (mean, section.steel_area / section.area) if check.nearly_axial else None
    return write_utilisation(part, limits, (compression, tension, squeezed), axial, check.earthquake)


def _write_loads(
    sheet: Sheet, part: Part, result: SectionStressesResult, section: SectionCells, limits: LimitCells
) -> list[Cell]:
    units = result.given.shown
    table = part.table(
        Column(_("Load"), span=2),
        Column("N", units.force.name),
        *(Column(symbol, units.moment.name) for symbol in ("Mx", "My")),
        Column(_("Cracking; governing limit"), span=4),
        Column("η", "", 3),
        Column("Nem", units.force.name, units.force.decimals),
        Column(_("Verdict")),
        explained=False,
    )
    part.note(_("η is the utilisation. Nem = N/η is the allowable N at the load's eccentricity."))
    count = max(1, _PROOF_ROWS // (25 + len(section.bars) + sum(map(len, section.loops))))
    proved = sorted(range(len(result.loads)), key=lambda index: -result.loads[index].stresses.utilisation)[:count]
    if len(proved) < len(result.loads):
        text = _("Equilibrium is shown for the most highly utilised loads: {count} in all.")
        part.part(detail=True).note(text.format(count=count))
    for index, check in enumerate(result.loads):
        load, stresses, label = check.load, check.stresses, load_label(check.load, index)
        row = table.row(label)
        cells = [row.given(units.force.of(load.N)), *(row.given(units.moment.of(M)) for M in (load.Mx, load.My))]
        row.put(
            "; ".join([stresses.state_text(), _(GOVERNING[stresses.governs]), *[_("earthquake")] * check.earthquake])
        )
        if index in proved:
            heading = _("Equilibrium check for load {load}").format(load=label) + f" ({stresses.state_text()})"
            proof = sheet.part(heading, detail=index != result.governing, key_steps=_KEY_STEPS)
            used = row.put(_write_proof(proof, result, check, section, limits, cells))
        else:
            used = row.put(stresses.utilisation, "solved")
        row.put("–" if stresses.allowable(load.N) is None else cells[0] / used)
        row.put(sheet.judged(used <= FULLY_USED), "verdict")
    return table.column("η")


def write_sheet(sheet: Sheet, result: SectionStressesResult) -> None:
    geometry, index, units = result.built.geometry, result.governing, result.given.shown
    if index is None:
        sheet.figures(section_chart(geometry, _("Section")), load_interaction_diagram(result, None, 0.0))
        write_limits(sheet, result.given, result.judge.allowables, axial=True, earthquake=False)
        write_section(sheet, result.built)
        return
    findings, loads, load = (
        sheet.part(result_heading(result.built)),
        sheet.part(_("Service loads")),
        result.loads[index].load,
    )
    title = _("Stresses for load {load}").format(load=load_label(load, index))
    sheet.figures(section_chart(geometry, title, load_strain_state(result, index)), load_stress_diagram(result, index))
    sheet.part(detail=True).figures(load_interaction_diagram(result, index, direction_of(load)))
    needs = any(check.nearly_axial for check in result.loads), any(check.earthquake for check in result.loads)
    limits = write_limits(sheet, result.given, result.judge.allowables, *needs)
    section = write_section(sheet, result.built)
    used = findings.step("η", _("Maximum utilisation"), maximum(*_write_loads(sheet, loads, result, section, limits)))
    sheet.headlines += [used, findings.verdict(_("Stresses under all loads"), sheet.judged(used <= FULLY_USED))]
    if result.rho is not None:
        mu = findings.step("μ", _("Required steel ratio"), result.rho, solved=True)
        findings.step("Fe", _("Required steel area"), _converted(mu * section.area, units.area), units.area.name)
        sheet.headlines.append(mu)
    if result.rho is None or result.rho > result.given.greatest_ratio():
        findings.note(result.given.requirement_text(result.rho, result.rho, geometry.region.area), warning=True)
    findings.note(scope_note())
