"""What the checks of walls rest on: their materials and their details."""

from collections.abc import Sequence

from kesit.codes.clauses import walls as clauses
from kesit.core.errors import FieldPath
from kesit.core.i18n import _
from kesit.core.verdicts import Finding, by_gravity
from kesit.design.sections.premises import material_findings
from kesit.design.walls.designed import DesignedStorey
from kesit.model.library import BuiltSection
from kesit.sections.geometry import lay_out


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
        return clauses.DETAILING.declared(_("They are as the code requires."), field)
    lacks = _(
        "Kesit does not see hooks, the anchorage of horizontal bars, the joints' roughening or openings; declare them"
    )
    return clauses.DETAILING.not_checked(lacks, field=field)
