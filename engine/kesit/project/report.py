"""A project's report and drawings, from its outcomes and the engineer's choices."""

from collections.abc import Sequence

from kesit.calculations.base import Result
from kesit.calculations.building_assessment.inputs import BuildingAssessment
from kesit.calculations.earthquake_loads.result import EarthquakeResult
from kesit.core.i18n import _
from kesit.core.progress import Progress, unobserved
from kesit.core.references import Item
from kesit.project.outcomes import Outcome, attempt_all, title_block
from kesit.project.project import Project
from kesit.sheets.drawing import Drawing
from kesit.sheets.report import Cover, Report, Signer
from kesit.sheets.sheet import Sheet


def chosen_names(project: Project) -> list[str]:
    """The calculations that the report holds."""
    return [name for name in project.calculations if name not in project.report.left_out]


def chosen_outcomes(project: Project, progress: Progress = unobserved) -> list[Outcome]:
    return attempt_all(project, progress, only=chosen_names(project))


def _owners(project: Project) -> set[Item | None]:
    return {project.calculations[name].owner for name in chosen_names(project)}


def _is_of_sections(project: Project) -> bool:
    return all(owner and owner.collection == "sections" for owner in _owners(project))


def has_cover(project: Project) -> bool:
    choices = project.report
    if choices.cover is not None:
        return choices.cover
    one_section = len(_owners(project)) <= 1 and _is_of_sections(project)
    facts = choices.owner, choices.address, choices.block, choices.parcel
    return not one_section or any(facts)


def _cover(project: Project) -> Cover:
    choices = project.report
    return Cover(
        facts=[
            (_("Owner"), choices.owner),
            (_("Address"), choices.address),
            (_("Block (ada)"), choices.block),
            (_("Parcel (parsel)"), choices.parcel),
        ],
        signers=[
            Signer(_("Engineer"), project.engineer, choices.engineer_number),
            Signer(_("Checked by"), project.checker, choices.checker_number),
        ],
    )


def _kind(project: Project) -> str:
    """A report that also designs new members keeps the general name."""
    chosen = [project.calculations[name] for name in chosen_names(project)]
    assessments = [each for each in chosen if isinstance(each, BuildingAssessment)]
    if not assessments or any(each.has_drawings for each in chosen):
        return _("Structural calculation report")
    if any(each.scheme for each in assessments):
        return _("Seismic assessment and strengthening report")
    return _("Seismic assessment report")


def results_by_owner(outcomes: Sequence[Outcome]) -> dict[Item, list[Result]]:
    """For each section, frame or building of which something could be calculated."""
    found: dict[Item, list[Result]] = {}
    for outcome in outcomes:
        frame = getattr(outcome.calculation, "frame", None)  # A design of columns is not listed under its frame.
        owner = Item("frames", frame) if frame else outcome.calculation.owner
        if outcome.result and owner:
            found.setdefault(owner, []).append(outcome.result)
    return found


def loads_under(outcome: Outcome, outcomes: Sequence[Outcome]) -> dict[str, Result]:
    """The earthquake loads of its frame, by name. The report lists their clauses once, under them."""
    frame = getattr(outcome.calculation, "frame", None)
    if frame is None or isinstance(outcome.result, EarthquakeResult):
        return {}
    taken = outcome.result.earthquake_loads() if outcome.result else None
    return {
        other.name: other.result
        for other in outcomes
        if isinstance(other.result, EarthquakeResult)
        and getattr(other.calculation, "frame", None) == frame
        and (taken is None or taken.code == other.result.code)
    }


def report_of(
    project: Project, sheets: Sequence[Sheet], models: Sequence[Sheet], drawings: Sequence[Drawing]
) -> Report:
    choices, notes = project.report, []
    if left_out := [name for name in project.calculations if name in choices.left_out]:
        text = _("The project also contains these calculations, of whose verdicts this report says nothing: {names}.")
        notes.append(text.format(names=", ".join(left_out)))
    if not choices.model and (project.frames or project.buildings):
        notes.append(_("The description of the model is left out of this report."))
    return Report(
        title=title_block(project),
        kind=_kind(project),
        sheets=sheets,
        models=models,
        drawings=drawings,
        cover=_cover(project) if has_cover(project) else None,
        short=choices.form == "short",
        of_sections=_is_of_sections(project),
        notes=notes,
    )
