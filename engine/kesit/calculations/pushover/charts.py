"""The charts of a pushover, for the window and the workbook."""

from collections.abc import Mapping

import numpy as np
import shapely

from kesit.assessment.assessed_push import Run
from kesit.assessment.backbones import MM
from kesit.assessment.demand import spectral_displacement, spectrum
from kesit.assessment.push_history import Course, HingeState, State
from kesit.assessment.target import Assessment, modal_curve
from kesit.calculations.shared.growing_curves import shear_chart
from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.frames.loading import GRAVITY
from kesit.frames.pushover.hinge_laws import PEAK, STRENGTH, UNLIMITED
from kesit.sheets.chart import BLUE, GREEN, GREY, INK, ORANGE, PALETTE, PURPLE, RED, Chart, Line, Series, nth_style
from kesit.sheets.styles import LIMIT_COLOURS


def _scales(run: Run, normalised: bool) -> tuple[float, float]:
    frame = run.frame
    return (100 / (MM * frame.height), 1 / frame.weight if frame.weight else np.nan) if normalised else (1.0, 1.0)


def capacity_chart(run: Run, normalised: bool, state: State | None = None) -> Chart:
    across, up = _scales(run, normalised)
    u, V = run.displacement * across, run.base_shear * up
    series = [Series(_("Capacity curve"), u, V)]
    if run.course and (fall := run.course.first_fall) is not None:
        series.append(Series(_("Onset of strength loss"), u[[fall]], V[[fall]], ORANGE, marker="triangle"))
    if run.assessment:
        series.append(Series(_("Target"), [run.assessment.target * across] * 2, [0.0, 1.05 * V.max()], RED, "dashed"))
    if state:
        series.append(
            Series(_("Current step"), [state.displacement * across], [state.base_shear * up], INK, marker="circle")
        )
    return shear_chart(series, normalised)


def study_chart(runs: Mapping[str, Run], normalised: bool) -> Chart:
    """A colour for each pair of strength and spacing, and a line for each model, as long as they last."""
    models, series = list(dict.fromkeys(run.frame.model for run in runs.values())), []
    lines: tuple[Line, ...] = ("solid", "dashed", "dotted")
    paired = 1 < len(models) <= len(lines) and len(models) < len(runs) <= len(models) * len(PALETTE)
    for index, (label, run) in enumerate(runs.items()):
        style = (PALETTE[index // len(models)], lines[index % len(models)]) if paired else nth_style(index)
        across, up = _scales(run, normalised)
        u, V = (run.displacement, run.base_shear) if run.course else (np.zeros(1), np.zeros(1))
        series.append(Series(label, u * across, V * up, *style))
    return shear_chart(series, normalised)


def demand_chart(course: Course, assessment: Assessment) -> Chart:
    (d, a), demand, T = modal_curve(course, assessment.mode), assessment.demand, assessment.mode.period
    periods = np.unique(np.concatenate((np.linspace(0, demand.TB, 16), np.geomspace(demand.TB, 10, 70), [T])))
    Sae = spectrum(assessment.hazard, periods)[0]
    Sde = spectral_displacement(Sae, periods)
    shown = Sde <= max(d[-1], 1.6 * demand.displacement)
    yielding = demand.yield_acceleration * GRAVITY * (T / (2 * np.pi)) ** 2
    bilinear = np.array([0, yielding, demand.displacement]) * MM, [0.0, *[demand.yield_acceleration] * 2]
    at_target = float(np.interp(demand.displacement, d, a, right=0))
    series = [
        Series(_("Modal capacity"), d * MM, a),
        Series(_("Spectrum"), Sde[shown] * MM, Sae[shown], PURPLE),
        Series(f"T1 = {show(T, 2)} s", [0.0, demand.elastic_displacement * MM], [0.0, demand.Sae], GREY, "dotted"),
        Series(_("Bilinear"), *bilinear, GREEN, "dashed"),
        Series(_("Target"), [demand.displacement * MM], [at_target], RED, marker="diamond"),
    ]
    return Chart(_("Demand and capacity"), _("Modal displacement d (mm)"), _("Acceleration a (g)"), series)


def _backbone_line(values: Array, reach: float) -> tuple[Array, Array]:
    """Points A to E in one sense; a branch without an end is drawn as far as `reach`."""
    My, Mc, at_C, at_E, residual = values.tolist()
    points = [(0.0, 0.0), (0.0, My), (reach, My)]
    if at_C < UNLIMITED / 2:
        points[2:] = [(at_C, Mc), (at_C, residual)]
        points += [(at_E, residual), (at_E, 0.0)] if at_E < UNLIMITED / 2 else [(max(reach, 1.5 * at_C), residual)]
    rotation, moment = np.array(points).T
    return rotation, moment


def backbone_chart(run: Run, course: Course, state: State, index: int) -> Chart:
    """A moment hinge's backbone at its present axial force, with its way there. A shear hinge shows its shear."""
    now: HingeState = state.hinges[index]
    hinge = now.hinge
    # A column's hinge is shown in the direction in which it bends, with the opposite one as its negative sense.
    sense, senses = now.sense if hinge.all_round else 0, len(hinge.normals)
    history = course.forces(hinge) @ hinge.normals[sense]
    forces = course.up_to(history, state.displacement)
    if hinge.source is None:
        length, axial = course.frame.structure.flexible_length[hinge.member], course.responses.basic[:, hinge.member, 0]
        strengths = np.array([hinge.law.at(N)[0, 0] / length for N in axial.tolist()])
        series = [
            Series("V", course.displacement, np.abs(history)),
            Series("Vr", course.displacement, strengths, RED, "dashed"),
            Series(_("Current step"), [state.displacement], [abs(now.force)], INK, marker="circle"),
        ]
        return Chart(hinge.label, _("Displacement u (mm)"), _("Shear V (kN)"), series)
    column = np.flatnonzero(course.path.sites == index)
    turned = course.up_to(course.path.plastic[:, column].sum(axis=1), state.displacement)
    backbone = hinge.law.at(now.N)[[sense, (sense + senses // 2) % senses]]
    reach = max(1.3 * float(np.abs(turned).max()), 0.02)
    positive, negative = (_backbone_line(values, reach) for values in backbone)
    x, y = (np.concatenate((-one[::-1], other)) for one, other in zip(negative, positive, strict=True))
    series = [Series(_("Backbone"), x, y, BLUE), Series(_("Load path"), turned, forces, GREY, "dashed")]
    if now.limits is not None:
        sign, (My, Mc, at_C) = 1 if now.sense == sense else -1, backbone[int(now.sense != sense), :3]
        for name, limit, colour in zip(run.terms.limits, now.limits.tolist(), LIMIT_COLOURS, strict=True):
            moment = float(np.interp(limit, [0, max(at_C, 1e-12)], [My, Mc]))
            series.append(Series(name, [sign * limit], [sign * moment], colour, marker="diamond"))
    series.append(Series(_("Current step"), turned[-1:], [now.force], INK, marker="circle"))
    label = f"{hinge.label} {hinge.sense_label(sense)}" if hinge.all_round else hinge.label
    return Chart(f"{label}, N = {show(now.N, 0)} kN", _("Plastic rotation θp (rad)"), _("Moment M (kNm)"), series)


def _polygon(normals: Array, strengths: Array) -> Array:
    """The closed outline of the moments that no side's strength bars."""
    reach = 2 * float(strengths.max())
    outline: shapely.Geometry = shapely.box(-reach, -reach, reach, reach)
    for normal, strength in zip(normals, strengths, strict=True):
        edge, along, back = normal * strength, 4 * reach * normal[::-1] * (1, -1), -4 * reach * normal
        allowed = shapely.Polygon([edge + along, edge - along, edge - along + back, edge + along + back])
        outline = shapely.intersection(outline, allowed)
    return shapely.get_coordinates(outline)


def surface_chart(course: Course, state: State, index: int) -> Chart:
    """A column's yield surface at its present axial force, with the way of its moments."""
    now = state.hinges[index]
    hinge = now.hinge
    backbone, way = hinge.law.at(now.N), course.up_to(course.forces(hinge), state.displacement)
    at_B, at_C = (_polygon(hinge.normals, backbone[:, column]) for column in (STRENGTH, PEAK))
    series = [
        Series(_("Yield surface"), at_B[:, 0], at_B[:, 1], BLUE),
        Series("C", at_C[:, 0], at_C[:, 1], ORANGE, "dotted"),
        Series(_("Load path"), way[:, 0], way[:, 1], GREY, "dashed"),
        Series(_("Current step"), way[-1:, 0], way[-1:, 1], INK, marker="circle"),
    ]
    return Chart(f"{hinge.label}, N = {show(now.N, 0)} kN", "Mx (kNm)", "My (kNm)", series)


def drift_chart(course: Course, state: State) -> Chart:
    """Each storey's least and greatest drift along the push, which differ where the floors twist."""
    storeys, ratios = course.frame.storeys, course.drift_ratios(state)
    heights = np.repeat(storeys.levels - storeys.base, 2)[1:-1]
    series = [Series(_("Maximum"), 100 * ratios[:, 1].repeat(2), heights, RED)]
    if course.frame.in_space:
        series.append(Series(_("Minimum"), 100 * ratios[:, 0].repeat(2), heights, BLUE, "dashed"))
    return Chart(_("Storey drifts"), _("Drift ratio (%)"), _("Height (m)"), series)
