"""The sheet of a pushover: results, the target displacement, the rules of each level, and the settings."""

from collections.abc import Sequence
from itertools import zip_longest

from kesit.assessment.assessed_push import Run
from kesit.assessment.backbones import MM
from kesit.assessment.damage_limits import Terms
from kesit.assessment.demand import spectral_displacement, spectrum, yield_acceleration
from kesit.assessment.gravity_state import in_words
from kesit.assessment.hinged_frame import HingedFrame
from kesit.assessment.performance import COLLAPSE, RULE_LABELS, Rule, Storey
from kesit.assessment.push_history import Course, State
from kesit.assessment.settings import PATTERNS, Hazard2018
from kesit.assessment.target import Assessment, worst_hinges
from kesit.calculations.pushover.charts import capacity_chart, demand_chart, drift_chart
from kesit.calculations.pushover.damage_pictures import Shade, hinge_elevation, shade_of, shaded_plan
from kesit.calculations.pushover.hinge_sheet import HingeTables
from kesit.calculations.pushover.result import PushoverResult
from kesit.calculations.pushover.survey_sheet import write_found_sections, write_section_pictures, write_survey
from kesit.calculations.shared.digest import digest
from kesit.codes.tbdy2018 import assessment as tbdy
from kesit.codes.tbdy2018.loads import design_coefficients
from kesit.core.formula import Num, all_of, where
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.schema import about
from kesit.core.verdicts import verdict_words
from kesit.materials.concrete_models import MODEL_LABELS
from kesit.sheets.sheet import Cell, Column, Part, Sheet

_SETTINGS = (
    *("direction", "p_delta", "knowledge", "plain_bars", "open_hooks", "stiffness", "hinge_length"),
    *("follow_axial_force", "shear_hinges", "span_hinges", "rigid_joints", "residual_ratio", "end_share"),
)


def write_settings(sheet: Sheet, frame: HingedFrame, model: str | None = None, left_out: Sequence[str] = ()) -> None:
    settings, structure = frame.settings, frame.structure
    columns = Column(_("Setting"), span=3), Column(_("Value"), span=3)
    table = sheet.part(_("Model and settings")).table(*columns, *columns, explained=False)
    own_pattern = settings.pattern in structure.frame.load_cases
    at_centre = frame.in_space and settings.control_node is None
    of_push = [
        (_("Load pattern"), settings.pattern if own_pattern else _(PATTERNS.get(settings.pattern, "–"))),
        (_("Control node"), _("The roof's centre of mass") if at_centre else structure.node_names[frame.control.node]),
    ]
    rows = [
        (_("Frame"), settings.frame),
        (_("Gravity loads"), in_words(frame.gravity.loads)),
        (_("Loads for the mass"), in_words(frame.gravity.mass)),
        *([] if "pattern" in left_out else of_push),
        *([(_("Concrete model"), _(MODEL_LABELS[model]))] if model else []),
    ]
    names = [*_SETTINGS, "limits_2018" if settings.code == "tbdy2018" else "limits_2007"]
    names += ["use"] if settings.use else []
    names += ["vertical_earthquake"] if isinstance(settings.hazard, Hazard2018) else []
    for name in names:
        if name not in left_out and (label := about(type(settings), name)):
            value = getattr(settings, name)
            text = (
                (_("No"), _("Yes"))[value]
                if isinstance(value, bool)
                else _(label.choices[value])
                if label.choices
                else show(value)
            )
            rows.append((_(label.label), text))
    half = (len(rows) + 1) // 2
    for (first, text), second in zip_longest(rows[:half], rows[half:], fillvalue=("", "")):
        row = table.row(first)
        for words in (text, *second):
            row.put(words)


def write_target(part: Part, assessment: Assessment) -> Cell:
    hazard, mode, demand = assessment.hazard, assessment.mode, assessment.demand

    def clause(number: str) -> str:
        return f"TBDY {number}" if isinstance(hazard, Hazard2018) else ""

    soil, names = (hazard.site, ("SS", "S1")) if isinstance(hazard, Hazard2018) else (hazard.soil, ("A0",))
    lead, part = part.part(), part.part(key_steps=("Sae", "Sde", "ke", "ay", "Ry", "CR", "d1", "ut"))
    part.step("", _("Site class"), soil)
    cells = part.inputs(hazard, *names)
    T = part.step("T1", _("Period of the first mode"), mode.period, "s", solved=True)
    part.step("M1", _("Effective mass of the first mode"), mode.effective_mass, "t", clause("5B.3"), solved=True)
    part.step("M1/M", _("Fraction of the total mass"), mode.mass_share, "", clause("5.6.2.2"), solved=True)
    gamma = part.step("ΦΓ", _("Participation at the control node"), mode.participation, "", clause("5B.4"), solved=True)
    Sae, TB = spectrum(cells, T, part.step)
    if isinstance(cells, Hazard2018):
        share = tbdy.vertical_share(design_coefficients(cells.site, cells.SS, cells.S1)[0])
        part.step("kz", _("0.3 EZ over the dead load"), share, "", "TBDY 5.1, 4.10")
    Sde = part.step("Sde", _("Elastic spectral displacement"), spectral_displacement(Sae, T), "m", clause("2.4"))
    trial = part.step("d*", _("Modal displacement that the iteration ends on"), demand.displacement, "m", solved=True)
    area = part.step("A", _("Area under the modal curve up to it"), demand.area, "g·m", solved=True)
    CR: Num = 1.0
    if demand.area > 0:
        ay = part.step(
            "ay", _("Yield acceleration, by equal areas"), yield_acceleration(area, trial, T, part.step), "g"
        )
        CR = tbdy.CR(part.step("Ry", _("Strength ratio"), Sae / ay, "", clause("5B.15")), T, TB)
    CR = part.step("CR", _("Spectral displacement ratio"), CR if demand.area > 0 else demand.CR, "", clause("5B.17"))
    d = part.step("d1", _("Modal displacement demand"), CR * Sde, "m", clause("5B.12, 5B.13"))
    part.step("Δd", _("Residual of the iteration"), d - trial, "m")
    given = digest(part, *names, "SDS", "SD1", "TA", "TB", "T1", "M1", "M1/M", "ΦΓ", "kz", "d*", "A")
    lead.note(f"{_('Site class')}: {soil}; {given}")
    return part.step("ut", _("Target displacement"), gamma * d * MM, "mm", clause("5B.4"))


def write_levels(sheet: Sheet, part: Part, terms: Terms, rules: Sequence[Rule], required: int | None) -> list[Num]:
    """Each level's rules in the storeys that come nearest to breaking them. Returns whether each level holds.

    Those of levels other than the `required` one are details: to miss a better level is no failure.
    """
    holds = []
    for level in range(COLLAPSE):
        columns = (
            Column(_("Storey")),
            Column(_("Share"), "%", 1),
            Column(_("Limit"), "%", 0),
            Column(_("Verdict"), span=2),
        )
        own = part.part(detail=required not in (None, level))
        table = own.table(Column(_(terms.levels[level]), span=7), *columns, explained=False)
        in_order = sorted((rule for rule in rules if rule.level == level), key=lambda rule: (rule.share, -rule.storey))
        conditions = []
        for (key, limit), rule in sorted({(rule.key, rule.limit): rule for rule in in_order}.items()):
            row = table.row(_(RULE_LABELS[key]))
            row.put(rule.storey)
            share, allowed = row.put(round(100 * rule.share, 9), "solved"), row.put(round(100 * limit, 9))
            conditions.append(share < allowed if rule.strict else share <= allowed)
            if required in (None, level):
                row.put(sheet.judged(conditions[-1]), "verdict")
            else:
                row.put(where(conditions[-1], _("Within the limit"), _("Over the limit")))
        holds.append(all_of(*conditions))
    return holds


def write_storey_shares(part: Part, storeys: Sequence[Storey]) -> None:
    symbols = {
        "beams_significant": "B1",
        "beams_advanced": "B2",
        "beams_collapsed": "B3",
        "brittle_beams": "BV",
        "columns_significant": "C1",
        "columns_collapsed": "C3",
        "brittle_columns": "CV",
        "columns_advanced": "V2",
        "columns_both_ends": "Vij",
    }
    counts = Column(_("Storey")), Column(_("Beams")), Column(_("Columns"))
    table = part.table(*counts, *(Column(symbol, "%", 0) for symbol in symbols.values()), explained=False)
    for storey in storeys:
        row, shares = table.row(str(storey.number)), storey.shares()
        row.put(len(storey.beams))
        row.put(len(storey.columns))
        for key in symbols:
            row.put(100 * shares[key], "solved")
    part.note("; ".join(f"{symbol}: {_(RULE_LABELS[key])}" for key, symbol in symbols.items()) + ".")


def _write_assessment(
    sheet: Sheet, results: Part, result: PushoverResult, course: Course, assessment: Assessment
) -> None:
    run = result.run
    part = sheet.part(_("Target displacement"))
    state = assessment.state or assessment.at_failure
    part.figures(demand_chart(course, assessment), *([drift_chart(course, state)] if state else []))
    target = write_target(part, assessment)
    results, below = results.part(), results.part()
    sheet.headlines.append(below.step("ut", _("Target displacement"), target, "mm"))
    names, level = [_(name) for name in run.terms.levels], run.level_text()
    holds: list[Num] = [target <= float(course.displacement[-1])] * COLLAPSE
    if assessment.state:
        part = sheet.part(_("Performance level"))
        write_storey_shares(part, assessment.storeys)
        if run.frame.in_space:
            part.note(_("The beams are those within 45° of the push. A damaged beam across it adds to their share."))
        holds = write_levels(sheet, part, run.terms, assessment.rules, run.required_level)
    if run.level is None or run.required_level is None:
        sheet.headlines.append(results.step("", _("Performance level"), level))
        return
    live = where(holds[0], names[0], where(holds[1], names[1], where(holds[2], names[2], names[3])))
    live = live if assessment.state else where(holds[0], _("Not determined"), level)
    sheet.headlines.append(results.verdict(_("Performance level"), live))
    required = _("Required: {level}").format(level=names[run.required_level])
    # A level that is met is only as good as the other clauses.
    _passes, fails, out_of_date = verdict_words()
    words = where(sheet.edits > 0, out_of_date, where(holds[run.required_level], result.verdict_word, fails))
    sheet.headlines.append(results.verdict(required, words))


def _write_curve(sheet: Sheet, results: Part, run: Run, course: Course) -> None:
    frame = run.frame
    peak = results.step("Vmax", _("Peak base shear"), float(run.base_shear.max()), "kN", solved=True)
    sheet.headlines.append(peak)
    if frame.weight:
        weight = results.step("W", _("Seismic weight"), frame.weight, "kN", solved=True)
        results.step("Vmax/W", _("Base shear over weight"), peak / weight)
    height = results.step("H", _("Height of the control node"), round(frame.height, 6), "m")
    if (step := course.first_fall) is not None:
        fall = results.step(
            "uf", _("Displacement at the onset of strength loss"), run.displacement[step], "mm", solved=True
        )
        results.step("uf/H", _("Drift at the onset of strength loss"), fall / (10 * height), "%")
    results.part(detail=True).step(
        "ΔF", _("Residual: largest imbalance at any node in any step"), course.residual, "kN", solved=True
    )


def _write_pictures(part: Part, result: PushoverResult, state: State) -> None:
    run, frame = result.run, result.run.frame
    title = _("Hinges at u = {u} mm, pushed towards {direction}").format(
        u=show(state.displacement, 1), direction=frame.settings.direction.replace("-", "−")
    )
    if not frame.in_space:
        part.pictures(hinge_elevation(frame, run.terms, state, title))
        return
    worst, shades = worst_hinges(state), dict[str, Shade]()
    for member, (name, check) in enumerate(zip(frame.structure.member_names, state.shear, strict=True)):
        if not frame.elastic[member]:
            zone = worst[member].zone if member in worst else None
            shades[name] = shade_of(run.terms, zone, brittle=bool(check and check.brittle))
    for storey in range(len(frame.storeys)):
        own = f"{_('Storey')} {frame.storeys.number(storey)}: {title}"
        part.pictures(shaded_plan(result.library, frame.settings.frame, storey, shades, own))


def write_sheet(sheet: Sheet, result: PushoverResult) -> None:
    run, results = result.run, sheet.part(_("Results"))
    verdicts, figures = results.part(), results.part()
    if course := run.course:
        _write_curve(sheet, figures, run, course)
        if run.assessment:
            _write_assessment(sheet, verdicts, result, course, run.assessment)
        figures.figures(capacity_chart(run, False), *([capacity_chart(run, True)] if run.frame.weight else []))
    else:
        if path := run.pushed.path:
            verdicts.step("λg", _("Fraction of the gravity loads carried"), path.gravity_share, solved=True)
        sheet.headlines.append(verdicts.verdict(_("Gravity loads"), sheet.judged(holds=False)))
    for text in result.remarks():
        verdicts.note(result.with_printed_names(text))
    damage = sheet.part()
    write_survey(sheet, run.frame)
    write_section_pictures(write_found_sections(sheet, run.frame), run.frame)
    write_settings(sheet, run.frame, run.frame.model)
    tables, found = HingeTables(sheet, run), run.assessment
    if found and (state := found.state or found.at_failure):
        part = damage.part(_("Damage at the target") if found.state else _("Damage where the frame fails"))
        _write_pictures(part, result, state)
        tables.write_damage(part, state)
    elif course:
        _write_pictures(damage.part(_("Hinges at the end of the push")), result, course.state(course.displacement[-1]))
