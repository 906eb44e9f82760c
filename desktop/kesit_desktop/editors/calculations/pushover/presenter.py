"""The tables and plots of a pushover."""

from functools import lru_cache
from typing import Any

import numpy as np

from kesit.assessment.assessed_push import Run
from kesit.assessment.backbones import MM, OwnLaw
from kesit.assessment.performance import RULE_LABELS
from kesit.assessment.push_history import UNRATED, Course, HingeState, State
from kesit.assessment.survey_counts import entered_and_needed, opening_labels
from kesit.assessment.target import storeys_at, worst_hinges
from kesit.calculations.pushover import charts
from kesit.calculations.pushover.result import PushoverResult
from kesit.core.i18n import N_, _
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.frames.pushover.hinge_laws import UNLIMITED
from kesit.sheets import styles
from kesit.sheets.chart import GREY, PURPLE, Chart
from kesit_desktop.editors.presenter import Choice, Control, Presenter
from kesit_desktop.plots.frame_overlay import FrameOverlay, Marker
from kesit_desktop.plots.plan_overlay import Layer, Paint, PlanOverlay
from kesit_desktop.widgets.result_table import ResultRows, Value

_CURVE, NORMALISED, _DEMAND, _BACKBONE, _SURFACE, _DRIFTS = range(6)
_HINGES, _DAMAGE, _STOREYS, _POINTS, _SURVEY = range(5)
_ZONE_COLOURS = {**dict(enumerate(styles.ZONE_COLOURS)), UNRATED: GREY}
_ELASTIC = "#FFFFFF"


@lru_cache(maxsize=2)
def _state_at(course: Course, displacement: float) -> State:
    return course.state(displacement)


def _displacement(run: Run, course: Course, choice: Choice) -> float:
    """The slider's; at first the target, or else where the strength starts to fall."""
    wanted = choice.number
    if wanted is None:
        fall = course.first_fall
        wanted = run.assessment.target if run.assessment else course.displacement[-1 if fall is None else fall]
    end = float(course.displacement[-1])
    return end if wanted > end - 0.05 else max(float(wanted), 0.0)  # The slider rounds to a tenth.


def _state(run: Run, choice: Choice) -> State | None:
    return _state_at(run.course, _displacement(run, run.course, choice)) if run.course else None


def push_control(run: Run, choice: Choice) -> Control | None:
    if run.course is None:
        return None
    return Control("u (mm)", 0.0, float(run.displacement[-1]), _displacement(run, run.course, choice))


def _listed(run: Run) -> list[int]:
    """The hinges in the table: all at the members' ends, and those within spans that yield."""
    hinges, yielded = run.pushed.hinges, set(run.course.path.sites.tolist()) if run.course else set()
    listed = (index for index, hinge in enumerate(hinges) if hinge.share in (0, 1) or index in yielded)
    return sorted(listed, key=lambda index: (hinges[index].member, hinges[index].source is None, hinges[index].share))


def _look(run: Run, state: HingeState) -> tuple[str, str]:
    """A colour, and its meaning."""
    if not state.yielded:
        return _ELASTIC, _("Elastic")
    if state.hinge.source is None:
        return PURPLE, _("Shear failure")
    return _ZONE_COLOURS[state.zone], _("Yielded") if state.zone == UNRATED else _(run.terms.zones[state.zone])


def push_overlay(run: Run, choice: Choice, rows: bool) -> FrameOverlay | None:
    """With `rows`, a click on a hinge chooses its row."""
    course, state = run.course, _state(run, choice)
    if course is None or state is None:
        return FrameOverlay(members=[run.last_hinge.member_name], faulty=True) if run.last_hinge else None
    markers, legend = [], {}
    for row, index in enumerate(_listed(run)):
        each, chosen = state.hinges[index], rows and row == choice.row
        hinge = each.hinge
        # A space frame has too many elastic hinges to show.
        if each.yielded or chosen or (hinge.source and hinge.share in (0, 1) and not run.frame.in_space):
            colour, meaning = _look(run, each)
            legend[colour] = meaning
            text = f"{hinge.label}: {meaning}" + (f", θp = {show(each.rotation, 4)}" if each.rotation else "")
            share = 0.12 + 0.76 * hinge.share if hinge.source else 0.3 + 0.4 * hinge.share
            markers.append(
                Marker(hinge.member_name, round(hinge.share), colour, row if rows else None, text, chosen, share=share)
            )
    scattered = course.leaning.equations.scattered
    # The scale is set by the part of the curve that matters, and grows only past it.
    full = 1.5 * max(_displacement(run, course, Choice()), 1.0) / MM
    motion = scattered(state.response.unknowns)[:, :3]
    order = [_ELASTIC, *_ZONE_COLOURS.values(), PURPLE]
    return FrameOverlay(
        motion=motion,
        full_motion=max(full, float(np.abs(motion).max()) / 1.5),
        markers=markers,
        legend=sorted(legend.items(), key=lambda item: order.index(item[0])),
        caption=f"u = {show(state.displacement, 1)} mm, V = {show(state.base_shear, 1)} kN",
    )


def _hinge_rows(run: Run) -> ResultRows:
    columns: list[tuple[str, int | None]] = [(_("Hinge"), None), ("N (kN)", 1), ("Lp (mm)", 0)]
    for sign in "+−":
        columns += [(f"My{sign} (kNm)", 1), (f"MC{sign} (kNm)", 1), (f"θC{sign}", 4), (f"θE{sign}", 4)]
    width = len(columns) - 2
    if run.frame.in_space:
        columns += [(f"y: {title}", digits) for title, digits in columns[2:]]
    rows: list[list[Value]] = []
    for hinge in (run.pushed.hinges[index] for index in _listed(run)):
        N, source = float(run.frame.gravity_N[hinge.member]), hinge.source
        backbone = hinge.law.at(N)
        values: list[Value] = []
        for senses in hinge.principal_senses.values() if source else ():
            values.append(source.along(senses[0])[0].Lp * MM if source and not isinstance(source, OwnLaw) else None)
            for My, Mc, *corners in backbone[senses, :4].tolist():
                values += [My, Mc, *(None if at > UNLIMITED / 2 else at for at in corners)]
        values += [None] * (width * run.frame.structure.planes - len(values))
        Vr = None if source else float(backbone[0, 0] / run.frame.structure.flexible_length[hinge.member])
        rows.append([hinge.label, N, *values, Vr])
    return ResultRows([*columns, ("Vr (kN)", 1)], rows)


def _damage_rows(run: Run, state: State) -> ResultRows:
    columns: list[tuple[str, int | None]] = [(_("Hinge"), None), (_("Zone"), None), ("θp", 4)]
    columns += [*((f"θ{name}", 4) for name in run.terms.limits), ("N (kN)", 1), ("V/Vr", 2), (_("Shear"), None)]
    rows: list[list[Value]] = []
    fills = {}
    for member, worst in worst_hinges(state).items():
        check, limits = state.shear[member], [None] * 3 if worst.limits is None else worst.limits.tolist()
        if worst.zone >= 0 and (fill := styles.ZONE_FILLS[worst.zone]):
            fills[len(rows), 1] = fill
        if check and check.brittle:
            fills[len(rows), 8] = styles.FAILS
        shear = (check.V / check.Vr, _("Brittle") if check.brittle else _("Ductile")) if check else (None, None)
        hinge = worst.hinge
        label = f"{hinge.label} {hinge.sense_label(worst.sense)}" if hinge.all_round else hinge.label
        rows.append([label, _look(run, worst)[1], worst.rotation, *limits, worst.N, *shear])
    return ResultRows(columns, rows, fills)


def _storey_rows(course: Course, state: State) -> ResultRows:
    shares = {storey.number: storey.shares() for storey in storeys_at(course, state)}
    columns = [(_("Share (%)"), None), *((f"{_('Storey')} {number}", 0) for number in shares)]
    return ResultRows(
        columns, [[_(label), *(100 * each[key] for each in shares.values())] for key, label in RULE_LABELS.items()]
    )


def _surface(run: Run, course: Course, state: State, row: int | None) -> Chart | None:
    """Of the chosen hinge if it has one, or else of the column with the worst damage."""
    listed, hinges = _listed(run), state.hinges
    columns = [index for index in listed if hinges[index].hinge.all_round]
    if row is not None and listed[row] in columns:
        columns = [listed[row]]
    worst = max(columns, key=lambda index: (hinges[index].zone, hinges[index].rotation), default=None)
    return None if worst is None else charts.surface_chart(course, state, worst)


def _damage_layer(run: Run, state: State) -> Layer:
    paints = {}
    for member, worst in worst_hinges(state).items():
        check = state.shear[member]
        if check and check.brittle:
            paints[worst.hinge.member_name] = Paint(PURPLE, _("Brittle"), rank=len(run.terms.zones))
        elif worst.yielded:
            paints[worst.hinge.member_name] = Paint(*_look(run, worst), rank=worst.zone)
    legend = {paint.colour: paint.text for paint in sorted(paints.values(), key=lambda paint: paint.rank)}
    return Layer(_("Damage"), paints, list(legend.items()))


def _survey_rows(run: Run) -> ResultRows:
    """What was entered, over what TBDY 2018 needs."""
    rows: list[list[Value]] = []
    for storey in run.frame.survey_counts.storeys:
        rows.append([str(storey.number), storey.strength, *entered_and_needed(storey, run.frame.settings)])
    labels = _("Concrete cores"), *opening_labels()
    return ResultRows([(_("Storey"), None), ("fcm (MPa)", 1), *((label, None) for label in labels)], rows)


class PushoverPresenter(Presenter):
    plots = (N_("V–u"), N_("V/W"), N_("Demand"), N_("Hinge"), N_("Mx–My"), N_("Drifts"))
    tables = (N_("Hinges"), N_("Damage"), N_("Storeys"), N_("Curve"), N_("Survey"))
    keeps_number, row_plot = True, _BACKBONE

    def first_row(self, result: PushoverResult) -> int | None:
        """The hinge with the worst damage."""
        if (state := _state(result.run, Choice())) is None:
            return None
        listed = [state.hinges[index] for index in _listed(result.run)]
        return max(range(len(listed)), key=lambda row: (listed[row].zone, listed[row].rotation), default=None)

    def rows(self, result: PushoverResult, choice: Choice) -> ResultRows:
        run = result.run
        if choice.table == _HINGES:
            return _hinge_rows(run)
        if choice.table == _SURVEY:
            return _survey_rows(run)
        if run.course is None or (state := _state(run, choice)) is None:
            return ResultRows()
        if choice.table == _DAMAGE:
            return _damage_rows(run, state)
        if choice.table == _STOREYS:
            return _storey_rows(run.course, state)
        points = zip(run.displacement.tolist(), run.base_shear.tolist(), (100 * run.drift).tolist(), strict=True)
        weight = run.frame.weight
        columns = [("u (mm)", 2), ("V (kN)", 2), ("u/H (%)", 3), ("V/W", 4)]
        return ResultRows(columns, [[u, V, drift, V / weight if weight else None] for u, V, drift in points])

    def plot(self, result: PushoverResult, choice: Choice, progress: Progress) -> Chart | None:
        run, state = result.run, _state(result.run, choice)
        if run.course is None or state is None or (choice.plot == NORMALISED and not run.frame.weight):
            return None
        if choice.plot == _DEMAND:
            return charts.demand_chart(run.course, run.assessment) if run.assessment else None
        if choice.plot == _DRIFTS:
            return charts.drift_chart(run.course, state)
        if choice.plot == _SURFACE:
            return _surface(run, run.course, state, choice.row)
        if choice.plot == _BACKBONE:
            return (
                None if choice.row is None else charts.backbone_chart(run, run.course, state, _listed(run)[choice.row])
            )
        return charts.capacity_chart(run, choice.plot == NORMALISED, state)

    def control(self, result: PushoverResult, choice: Choice) -> Control | None:
        return push_control(result.run, choice)

    def overlay(self, result: PushoverResult, choice: Choice) -> FrameOverlay | None:
        return push_overlay(result.run, choice, rows=True)


class PushoverOnPlan(PushoverPresenter):
    """A building's members take the colour of their worst hinge."""

    def overlay(self, result: PushoverResult, choice: Choice) -> Any:
        run, state, frame = result.run, _state(result.run, choice), super().overlay(result, choice)
        if state is None:
            return frame
        names = [run.pushed.hinges[index].member_name for index in _listed(run)]
        return PlanOverlay(
            layers=[_damage_layer(run, state)],
            rows={name: row for row, name in reversed(list(enumerate(names)))},
            members=[] if choice.row is None else [names[choice.row]],
            frame=frame,
        )
