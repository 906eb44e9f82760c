"""What the wraps and jackets of a frame's members mean for its assessment."""

from kesit.assessment.hinged_frame import HingedFrame
from kesit.codes.clauses.strengthening import COUNTED
from kesit.core.i18n import _
from kesit.core.verdicts import Finding
from kesit.design.sections.measure_findings import lost_gains, measure_findings, of_many
from kesit.model.library import BuiltSection


def _has_jacket(built: BuiltSection) -> bool:
    return built.strengthening is not None and built.strengthening.section.frp is None


def _of_sections(frame: HingedFrame) -> list[Finding]:
    shears: dict[BuiltSection, set[float]] = {}
    for law in filter(None, frame.derived):
        for section in (strength.family.section for strength in law.shear):
            if section.built.strengthening:
                shears.setdefault(section.built, set()).add(section.angle)
    return of_many(
        (built.name, finding) for built, angles in shears.items() for finding in measure_findings(built, sorted(angles))
    )


def strengthening_findings(frame: HingedFrame) -> list[Finding]:
    found = _of_sections(frame)
    if found and frame.settings.code != "tbdy2018":
        found.append(COUNTED.not_checked(_("they follow TBDY 2018, and not DBYBHY 2007"), field=("code",)))
    overridden = [
        name
        for name, law, own in zip(frame.structure.member_names, frame.derived, frame.own, strict=True)
        if law and any(own) and any(section.built.strengthening for section in law.sections)
    ]
    if overridden:
        lacks = _("these have hinges of your own, which follow no wrap or jacket")
        found.append(COUNTED.not_checked(lacks, overridden, ("hinges",)))
    on_beams = [
        name
        for name, law in zip(frame.structure.member_names, frame.derived, strict=True)
        if law and any(_has_jacket(each.family.section.built) and not each.family.column for each in law.shear)
    ]
    if on_beams:
        lacks = _("the code has steel and concrete jackets for columns only")
        found.append(COUNTED.not_checked(lacks, on_beams, ("frames", frame.settings.frame, "members")))
    return found


def strengthening_warnings(frame: HingedFrame) -> list[str]:
    """A push that is not assessed has no clauses, so its warnings tell what is open."""
    findings = strengthening_findings(frame)
    untold = [each.text() for each in findings if each.is_open and frame.settings.hazard is None]
    return [*untold, *lost_gains(findings)]
