"""The sheet of a moment-curvature calculation."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from kesit.calculations.moment_curvature.charts import curves_chart, strain_state
from kesit.calculations.moment_curvature.result import MomentCurvatureResult
from kesit.calculations.shared.digest import digest
from kesit.calculations.shared.law_charts import law_series, laws_chart
from kesit.calculations.shared.measure_sheet import enlargement_note, write_wrap
from kesit.calculations.shared.section_drawing import strengthened_chart
from kesit.calculations.shared.section_sheet import SectionCells, result_heading, write_section
from kesit.calculations.shared.strength_proof import Axes
from kesit.core.formula import Array, Num, total, value_of
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.units import KN
from kesit.design.sections.curve import (
    PER_METRE,
    POINT_LABELS,
    REASON_LABELS,
    CurvePoint,
    SectionCurve,
    bars_in_core,
    with_tension,
)
from kesit.design.sections.section_laws import LawInputs, section_laws, steel_law
from kesit.materials.laws import Law, SteelLaw
from kesit.model.library import BuiltSection
from kesit.sections.bilinear import idealise
from kesit.sections.regions import Region
from kesit.sheets.chart import BLUE, GREY
from kesit.sheets.sheet import Cell, Column, Part, Sheet

_LAYERS_PER_PIECE = 6


@dataclass(frozen=True)
class _Concrete:
    """The cover or the core: `region` less `hole`."""

    label: str
    law: Law
    region: Region
    hole: Region | None = None


@dataclass(frozen=True)
class _Cells:
    section: SectionCells
    axes: Axes
    top: Cell
    N: Cell
    steel: SteelLaw
    concretes: list[_Concrete]
    displaced: list[Law] | None
    """For each bar, the law of the concrete that it displaces."""


def _write_law_inputs(sheet: Part, built: BuiltSection, curve: SectionCurve, numbers: LawInputs) -> LawInputs:
    section, settings = built.section, curve.settings
    part = sheet.part(_("Materials: {names}").format(names=f"{section.concrete}, {section.steel}"))
    concrete = part.inputs(numbers.concrete, "fck", *(["Ec"] if settings.model == "hognestad" else []))
    steel = part.inputs(numbers.steel, "fyk", "Es", *(["fsu", "eps_sh"] if settings.hardening else []), "eps_su")
    cells = replace(numbers, concrete=concrete, steel=steel, tie_steel=steel)
    if curve.core is None:
        return cells
    part = sheet.part(_("Confinement"))
    if numbers.core:
        cells = replace(cells, core=part.inputs(numbers.core, "pressure"))
    elif numbers.ties:
        legs = [] if section.shape.type == "circle" else ["legs_along_b", "legs_along_h"]
        cells = replace(cells, ties=part.inputs(numbers.ties, "diameter", "spacing", *legs))
    if section.ties and section.ties.steel not in (None, section.steel):
        fyk = part.input("fyw", _("Yield strength of the ties"), numbers.tie_steel.fyk, "MPa")
        eps_su = part.input("εsu,w", _("Rupture strain of the ties"), value_of(numbers.tie_steel.eps_su))
        cells = replace(cells, tie_steel=numbers.tie_steel.model_copy(update={"fyk": fyk, "eps_su": eps_su}))
    if numbers.eps_cu is not None:
        cells = replace(cells, eps_cu=part.input("εcu*", _("Ultimate strain, in place of the model's"), numbers.eps_cu))
    return cells


def _layers(concrete: _Concrete, angle: float, top: float, point: CurvePoint) -> list[tuple[float, float]]:
    """Centroid level and area of layers that are cut where the law has a corner."""
    bottom, phi = -float(concrete.region.top(np.array(angle + math.pi))), point.curvature / PER_METRE
    highest = float(concrete.region.top(np.array(angle)))
    cuts = [bottom, highest]
    if phi:
        corners = [top - (point.concrete_strain - value_of(strain)) / phi for strain in concrete.law.breaks]
        cuts = np.unique(np.clip(corners, bottom, highest).round(6)).tolist()
    if len(cuts) < 2:
        return []
    thickest = (cuts[-1] - cuts[0]) / (4 * _LAYERS_PER_PIECE)
    pieces = [
        np.linspace(a, b, 1 + min(_LAYERS_PER_PIECE, math.ceil((b - a) / thickest) + 1)) for a, b in pairwise(cuts)
    ]
    levels = np.unique(np.concatenate(pieces))[::-1]

    def above(region: Region | None) -> Array:
        return np.array(region.zone(np.full(len(levels), angle))(levels)[:2]) if region else np.zeros((2, len(levels)))

    areas, moments = np.diff(above(concrete.region) - above(concrete.hole))
    return [(moment / area, area) for area, moment in zip(areas.tolist(), moments.tolist(), strict=True) if area > 1e-3]


def _write_proof(part: Part, cells: _Cells, point: CurvePoint, solved: Sequence[Cell]) -> None:
    phi, moment, top_strain = solved
    table = part.table(
        Column(_("Part"), span=2),
        Column("v", "mm", 1),
        Column("A", "mm²", 1),
        Column("ε", "", 5),
        Column("σ", "MPa", 2),
        Column("F", "kN", 2),
        Column("F·v", "kNm", 2),
        explained=False,
    )

    def add(label: str, level: Num, area: Num, law: Law, displaced: Law | None = None) -> None:
        row = table.row(label)
        v, size = (row.put(value, "solved" if isinstance(value, float) else None) for value in (level, area))
        strain = row.put(top_strain - phi * (cells.top - v) / PER_METRE)
        stress = row.put(law.stress(strain) if displaced is None else law.stress(strain) - displaced.stress(strain))
        row.put(row.put(size * stress / KN) * v / 1000)

    for concrete in cells.concretes:
        for level, area in _layers(concrete, math.radians(cells.axes.angle.value), cells.top.value, point):
            add(concrete.label, level, area, concrete.law)
    layers = len(table.rows)
    for index, (bar, area) in enumerate(zip(cells.section.bars, cells.section.bar_areas, strict=True)):
        displaced = cells.displaced[index] if cells.displaced else None
        add(f"{_('Bar')} {index + 1}", cells.axes.v(bar.x, bar.y), area, cells.steel, displaced)
    part.note(_("ε = εc − φ·(vt − v), and σ follows the material's law. The residuals are the error of these layers."))
    forces = table.column("F")
    concrete_force = part.step("Fc", _("Force of the concrete"), total(*forces[:layers]), "kN")
    steel_force = part.step("Fs", _("Force of the bars"), total(*forces[layers:]), "kN")
    part.step("ΔN", _("Residual of the axial force"), concrete_force + steel_force - cells.N, "kN")
    part.step("ΔM", _("Residual of the moment"), total(*table.column("F·v")) - moment, "kNm")


def _write_points(part: Part, curve: SectionCurve) -> dict[str, list[Cell]]:
    columns = Column("φ", "1/m", 6, 2), Column("M", "kNm", 2, 2), Column("εc", "", 5, 2), Column("εs", "", 5, 2)
    table = part.table(Column(_("Point"), span=4), *columns)
    cells = {}
    for name, point in sorted(curve.points.items(), key=lambda item: item[1].curvature):
        row = table.row(_(POINT_LABELS[name]))
        cells[name] = [row.put(value, "solved") for value in vars(point).values()][:3]
    part.note(_("εc is the strain of the extreme concrete fibre, and εs that of the furthest bar."))
    part.note(_("The curve ends because {reason}.").format(reason=_(REASON_LABELS[curve.end_reason])))
    part.note(_("Largest imbalance of N over all points: {residual} kN.").format(residual=show(curve.residual, 4)))
    return cells


def _write_findings(sheet: Sheet, part: Part, curve: SectionCurve, points: dict[str, list[Cell]]) -> None:
    peak = part.step("Mmax", _("Peak moment"), points["peak"][1], "kNm")
    ultimate = part.step("φu", _("Ultimate curvature"), points["ultimate"][0], "1/m")
    sheet.headlines += [peak, ultimate]
    if curve.bilinear is None or curve.yield_point is None:
        return
    label = _(POINT_LABELS[curve.yield_point])
    first_yield = (
        part.step("φ1", _("Curvature at: {point}").format(point=label), points[curve.yield_point][0], "1/m"),
        part.step("M1", _("Moment at: {point}").format(point=label), points[curve.yield_point][1], "kNm"),
    )
    start = part.step("Mo", _("Moment at zero curvature"), float(curve.moment[0]), "kNm", solved=True)
    area = part.step("W", _("Area under the curve up to φu"), curve.area_to_ultimate, "kN", solved=True)
    if line := idealise(start, first_yield, ultimate, area, part.step):
        sheet.headlines += [line.yield_moment, line.ductility, line.stiffness]


def _write_comparison(part: Part, curves: Sequence[SectionCurve]) -> None:
    table = part.table(
        Column(_("Curve"), span=5),
        Column("fcc", "MPa", 2),
        Column("Mmax", "kNm", 1),
        Column("φu", "1/m", 4),
        Column("φy", "1/m", 5),
        Column("μφ", "", 2),
        Column("EIe", "kNm²", 0, 2),
    )
    for curve in curves:
        row, line = table.row(curve.label), curve.bilinear
        for value in (curve.laws.fcc, curve.points["peak"].moment, curve.points["ultimate"].curvature):
            row.put(value, "solved")
        for value in (line.yield_curvature, line.ductility, line.stiffness) if line else ("–",) * 3:
            row.put(value, "solved")


def _write_figures(part: Part, built: BuiltSection, curves: Sequence[SectionCurve]) -> None:
    curve = curves[0]
    series = [law_series(_("Concrete") if curve.laws.in_frp else _("Cover"), curve.laws.cover, GREY)]
    if curve.laws.core:
        series.append(law_series(_("Core"), curve.laws.core, BLUE))
    state = strain_state(built.geometry, curve, curve.points["peak"])
    drawing = strengthened_chart(built, _("Section at the peak"), state)
    part.figures(curves_chart(curves))
    part.part(detail=True).figures(drawing, laws_chart(curve.laws.label(curve.settings.model), series))


def write_curves(sheet: Sheet, built: BuiltSection, numbers: LawInputs, curves: Sequence[SectionCurve]) -> None:
    """The working is shown for the first curve; the others are compared with it."""
    curve, settings = curves[0], curves[0].settings
    findings = sheet.part(f"{result_heading(built)}: {curve.label}")
    lead, steps = findings.part(), findings.part(key_steps=("EIe", "φy", "Mp", "μφ"))
    points = _write_points(findings.part(detail=curve.bilinear is not None), curve)
    _write_findings(sheet, steps, curve, points)
    if len(curves) > 1:
        _write_comparison(findings, curves)
    _write_figures(sheet.part(), built, curves)

    working = sheet.part(detail=True)
    loading = working.part(_("Loading"))
    section = write_section(working, built)
    N = loading.input("N", _("Axial force"), settings.N, "kN")
    axes = Axes(loading, section, loading.input("θ", _("Compressed side, from +y towards +x"), settings.angle, "°"))
    level = float(built.geometry.region.top(np.array(math.radians(settings.angle))))
    top = loading.step("vt", _("Level of the extreme fibre"), level, "mm", solved=True)
    inputs = replace(
        _write_law_inputs(working, built, curve, numbers), bars=section.bars, steel_area=section.steel_area
    )
    if numbers.wrapped:
        inputs = replace(inputs, wrapped=write_wrap(working.part(_("FRP wrap")), numbers.wrapped, section.shape))
    model = working.part(_("Concrete model: {model}").format(model=curve.laws.label(settings.model)))
    laws, core = section_laws(built, settings.model, inputs, model.step)
    lead.note(digest(sheet, "N", "θ", "fcc", "εcc", "εcu", "φ1", "M1", "Mmax", "φu", "W"))
    premises = (
        enlargement_note() if built.is_enlarged else _("Strengths are used as given, with no material factors."),
        _("Concrete takes tension (Ersoy and Özcebe).") if settings.tension else _("Concrete takes no tension."),
        _("Ultimate state: {reason}.").format(reason=_(REASON_LABELS[curve.ultimate_reason])),
    )
    lead.note(" ".join(premises))

    fck, gross = inputs.concrete.fck, built.geometry.region
    concretes = [
        _Concrete(_("Cover") if core else _("Concrete"), with_tension(laws.cover, fck, settings.tension), gross, core)
    ]
    if laws.core and core:
        concretes.append(_Concrete(_("Core"), with_tension(laws.core, fck, settings.tension), core))
    displaced = [concretes[int(inner)].law for inner in bars_in_core(built.geometry, core)]
    steel = steel_law(inputs.steel, settings.hardening).times(built.share)
    cells = _Cells(section, axes, top, N, steel, concretes, displaced if settings.deduct_bars else None)
    proved = {curve.points[name]: name for name in (curve.yield_point, "peak", "ultimate") if name}
    for point, name in proved.items():
        part = working.part(_("Equilibrium check: {point}").format(point=_(POINT_LABELS[name])))
        _write_proof(part, cells, point, points[name])


def write_sheet(sheet: Sheet, result: MomentCurvatureResult) -> None:
    write_curves(sheet, result.built, result.law_inputs, result.curves)
