"""The columns' checks, gathered by clause."""

import math
from collections.abc import Iterator, Mapping, Sequence

from kesit.calculations.column_design.premises import WHOLE_DESIGN
from kesit.codes.clauses.columns import DESIGNED, TORSION
from kesit.codes.clauses.inputs import GIVEN_BARS
from kesit.core.errors import FieldPath
from kesit.core.i18n import _
from kesit.core.progress import cancellable
from kesit.core.verdicts import Clause, Finding
from kesit.design.check import Check
from kesit.design.columns.stages import Checked, ColumnResult, Refused
from kesit.design.member_findings import in_numbers

_Checks = list[tuple[Checked, Check]]


def _excess(check: Check) -> float:
    if check.outcome:
        return math.inf
    more, less = (check.limit, check.demand) if check.at_least else (check.demand, check.limit)
    return more / less if less > 0 else math.inf


def _place_of(row: Checked, check: Check, numbers: Mapping[str, int]) -> FieldPath:
    """The column's section, unless its row in the table gives what the check depends on."""
    column = row.column
    key, part = {"ties": ("tie_spacing", "ties"), "": ("b", "shape")}.get(check.on, ("diameter", "bars"))
    if part in row.proposed:
        key, part = "b", "shape"
    elif check.key in ("middle_spacing", "short_column", "lap_spacing") and column.middle_spacing:
        key = "lap_spacing" if check.key == "lap_spacing" else "middle_spacing"
        return "columns", numbers[row.name], key
    if column.section and getattr(column, key) is None:
        return "sections", column.section, part
    return ("columns", numbers[row.name], key) if row.name in numbers else ("columns",)


def _of_clause(rule: Clause, by_status: Mapping[str, _Checks], numbers: Mapping[str, int]) -> Iterator[Finding]:
    if failing := by_status.get("fails"):
        row, worst = max(failing, key=lambda each: _excess(each[1]))
        names = dict.fromkeys(each.name for each, _check in failing)
        why = f"{row.name}: {in_numbers(worst)}" if len(names) > 1 else in_numbers(worst)
        yield rule.fails(why, names, _place_of(row, worst, numbers))
    causes: dict[str, _Checks] = {}
    for row, check in by_status.get("not_checked", ()):
        causes.setdefault(check.lacks, []).append((row, check))
    for lacks, lacking in causes.items():
        yield rule.not_checked(lacks, dict.fromkeys(row.name for row, _check in lacking), lacking[0][1].field)
    if failing or causes:
        return
    if declared := by_status.get("declared"):
        yield rule.declared(declared[0][1].remark, declared[0][1].field)
    elif "passes" in by_status or "proposed" in by_status:
        yield rule.passes()
    else:
        yield rule.not_applicable("; ".join(dict.fromkeys(check.remark for _row, check in by_status["not_applicable"])))


def column_findings(rows: Sequence[ColumnResult], numbers: Mapping[str, int]) -> Iterator[Finding]:
    """`numbers` are the columns' places in the design's own table."""
    if refused := [row for row in rows if isinstance(row, Refused)]:
        first = refused[0]
        field = ("columns", numbers[first.name]) if first.name in numbers else ("columns",)
        yield DESIGNED.fails(f"{first.name}: {first.error}", [row.name for row in refused], field)
    elif not rows:
        yield DESIGNED.not_checked(_("every member is left out"), field=("columns",))
    designed = [row for row in rows if isinstance(row, Checked)]
    if proposed := [row.name for row in designed if row.proposed]:
        lacks = _("they are Kesit's proposals: apply them, or enter your own")
        yield GIVEN_BARS.not_checked(lacks, proposed, ("columns",))
    elif designed:
        yield GIVEN_BARS.passes()
    rules: dict[str, Clause] = {}
    gathered: dict[str, dict[str, _Checks]] = {}
    for row in cancellable(designed):
        for check, status in row.statuses:
            if (key := check.rule.key) not in rules:
                rules[key], gathered[key] = check.rule, {}
            concerned = gathered[key].setdefault(status, [])
            if status not in ("passes", "proposed"):  # Those are nearly all, and no finding names them.
                concerned.append((row, check))
    for key, rule in rules.items():
        if rule is not WHOLE_DESIGN:
            yield from _of_clause(rule, gathered[key], numbers)
    if designed and TORSION.key not in rules:
        yield TORSION.not_applicable(_("compatibility torsion is neglected"))
