"""The buttons of a whole assessment."""

from functools import partial

from kesit.assessment.schemes.proposed_wraps import propose_wraps
from kesit.assessment.schemes.strengthened_building import Scheme
from kesit.calculations.building_assessment.inputs import BuildingAssessment
from kesit.calculations.building_assessment.result import BuildingAssessmentResult, levels_text
from kesit.calculations.registry import calculate
from kesit.core.i18n import _
from kesit.core.names import some_names
from kesit.core.progress import Progress, part_of
from kesit.project import edits
from kesit.project.project import Project
from kesit.sections.measures import FrpWrap
from kesit_desktop.editors.presenter import Command, Done


def _grouped(result: BuildingAssessmentResult, texts: dict[str, str]) -> list[str]:
    groups: dict[str, list[str]] = {}
    for member, text in texts.items():
        groups.setdefault(text, []).append(result.printed(member))
    return [f"{some_names(names, 20)}: {text}" for text, names in groups.items()]


def _least_wraps(project: Project, name: str, progress: Progress) -> Done:
    given = project.calculations[name]
    assert isinstance(given, BuildingAssessment)
    result: BuildingAssessmentResult = calculate(given, project, part_of(progress, 0, 0.1))
    is_sample = given.frp is None
    given = given.replace(frp=given.frp or FrpWrap.starter()).following(given)
    found = propose_wraps(result.schemes[0], result.judged, given, part_of(progress, 0.1, 1))
    lines = _grouped(result, {member: f"nf = {count}" for member, count in found.plies.items()})
    if found.obstacles:
        lines += [*[""] * bool(lines), _("Wrapping cannot be enough for these:"), *_grouped(result, found.obstacles)]
    if found.scheme.assessed.governing.misses:
        lines += ["", f"{found.scheme.assessed.governing.label}: {found.scheme.assessed.governing.reason}"]
    if not found.plies:
        return Done(project, _("No member needs a wrap, or would pass with one."), lines)
    if is_sample:
        lines += ["", _("The FRP's values are samples. Enter your product's under Schemes.")]
    headline = _("The scheme “{name}” wraps {count} members. {levels}.")
    headline = headline.format(
        name=found.scheme.name, count=len(found.plies), levels=levels_text(found.scheme.assessed)
    )
    return Done(edits.put(project, "calculations", name, found.schemes), headline, lines)


def wrapping() -> Command:
    tip = _("Make a new scheme with the fewest plies that remedy shear in columns and beams, and strain in columns.")
    return Command(_("Propose wraps"), None, _least_wraps, tip)


def judging(result: BuildingAssessmentResult, scheme: Scheme | None) -> Command:
    other = scheme is not None and scheme is not result.judged
    edited = partial(result.calculation.replace, scheme=scheme.name or None) if scheme and other else None
    return Command(_("Use this scheme"), edited, tip=_("Choose its row in the Schemes table first."))
