"""The checks of walls and coupling beams, gathered into one finding a clause."""

from collections.abc import Callable, Iterator, Sequence

from kesit.codes.clauses import walls as clauses
from kesit.core.errors import FieldPath
from kesit.core.i18n import _
from kesit.core.verdicts import Clause, Finding, by_gravity
from kesit.design.beams.findings import in_numbers
from kesit.design.check import Check
from kesit.design.member import DesignedMember, usage
from kesit.design.sections.premises import material_findings
from kesit.design.walls.designed import DesignedStorey
from kesit.model.library import BuiltSection
from kesit.sections.geometry import lay_out

FieldOf = Callable[[DesignedMember, Check], FieldPath]
"""The input that would settle a member's check."""


def _of_clause(rule: Clause, found: Sequence[tuple[DesignedMember, Check]], field_of: FieldOf) -> Finding:
    for status in ("fails", "not_checked"):
        if concerned := [(member, check) for member, check in found if check.status(()) == status]:
            member, worst = max(concerned, key=lambda each: usage(each[1]))
            names, field = dict.fromkeys(each.name for each, _check in concerned), field_of(member, worst)
            if status == "not_checked":
                return rule.not_checked(worst.lacks, names, field)
            return rule.fails(
                f"{member.name}: {in_numbers(worst)}" if len(names) > 1 else in_numbers(worst), names, field
            )
    if all(check.outcome for _member, check in found):
        return rule.not_applicable("; ".join(dict.fromkeys(check.remark for _member, check in found)))
    return rule.passes()


def check_findings(members: Sequence[DesignedMember], field_of: FieldOf) -> Iterator[Finding]:
    by_rule: dict[Clause, list[tuple[DesignedMember, Check]]] = {}
    for member in members:
        for check in member.checks:
            by_rule.setdefault(check.rule, []).append((member, check))
    return (_of_clause(rule, found, field_of) for rule, found in by_rule.items())


def premise_findings(storeys: Sequence[DesignedStorey]) -> list[Finding]:
    """On the materials: for each clause, the gravest."""
    found, distinct = list[Finding](), {}
    for each in storeys:
        distinct[each.reinforced.loaded.storey.concrete, each.reinforced.loaded.storey.steel] = each.reinforced
    for reinforced in distinct.values():
        storey = reinforced.loaded.storey
        geometry = lay_out(storey.section.replace(bars=()))
        found += material_findings(BuiltSection(storey.name, geometry, storey.concrete, storey.steel, storey.steel))
    return list({finding.clause: finding for finding in reversed(by_gravity(found))}.values())


def detailing_finding(declared: bool, field: FieldPath) -> Finding:
    if declared:
        return clauses.DETAILING.declared(_("They are as the code asks."), field)
    lacks = _(
        "Kesit does not see hooks, the anchorage of horizontal bars, the joints' roughening or openings; declare them"
    )
    return clauses.DETAILING.not_checked(lacks, field=field)
