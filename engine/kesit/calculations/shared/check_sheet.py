"""A member's checks, as rows with live verdicts."""

import math
from collections.abc import Sequence

from kesit.core.formula import Num, value_of
from kesit.core.i18n import _
from kesit.core.verdicts import STATUS_WORDS
from kesit.design.check import Check
from kesit.sheets.sheet import Column, Part, Sheet


def write_checks(sheet: Sheet, part: Part, checks: Sequence[Check]) -> list[Num]:
    """Returns the conditions."""
    table = part.table(
        Column(_("Check"), span=4),
        Column(_("Demand"), "", 2),
        Column(""),
        Column(_("Limit"), "", 2),
        Column(_("Unit")),
        Column(_("Clause"), span=2),
        Column(_("Verdict"), span=2),
        explained=False,
    )
    conditions = []
    for check in (check for check in checks if not check.outcome):
        row, measured = table.row(check.label), math.isfinite(value_of(check.demand))
        demand = row.put(check.demand if measured else "–")
        row.put("≥" if check.at_least else "≤")
        limit = row.put(check.limit)
        row.put(check.unit)
        row.put(check.clause)
        conditions.append(check._replace(demand=demand, limit=limit).holds if measured else False)
        row.put(sheet.judged(conditions[-1]), "verdict")
    if not any(check.outcome for check in checks):
        return conditions
    headers = (_("Check"), 4), (_("Remark"), 4), (_("Clause"), 2), (_("Verdict"), 2)
    only_waived = all(check.outcome in (None, "not_applicable") for check in checks)
    table = part.part(detail=only_waived).table(
        *(Column(header, span=span) for header, span in headers), explained=False
    )
    for check in checks:
        if check.outcome:
            row = table.row(check.label, detail=check.outcome == "not_applicable")
            row.put(check.remark)
            row.put(check.clause)
            row.put(sheet.judged(True) if check.outcome == "passes" else _(STATUS_WORDS[check.outcome]), "verdict")
            conditions += [False] if check.outcome == "fails" else []
    return conditions
