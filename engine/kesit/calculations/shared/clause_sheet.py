"""The verdict and its clauses, with which every sheet begins."""

from collections import Counter
from collections.abc import Mapping, Sequence

from kesit.calculations.base import Result
from kesit.core.formula import where
from kesit.core.i18n import _
from kesit.core.verdicts import STATUS_WORDS, Finding, Status, verdict_words
from kesit.sheets.sheet import Cell, Column, Sheet

_FEW_CLAUSES = 15  # So short a list is a section's, whose two pages have no line to spare.


def _shared_with(findings: Sequence[Finding], other: Result) -> list[Finding]:
    """Only what says the very same: a clause with another verdict or remark stands in both lists."""
    theirs = {(each.clause, each.status, each.detail) for each in other.clauses}
    return [each for each in findings if (each.clause, each.status, each.detail) in theirs]


def _reference(name: str, shared: Sequence[Finding]) -> tuple[str, str, Status, str]:
    """One row for all of them, with the gravest verdict."""
    counts = Counter(_(STATUS_WORDS[each.status]) for each in shared)
    tally = "; ".join(f"{word}: {count}" for word, count in counts.items())
    remark = _("They count here too, and are listed under {name} ({count}).").format(name=name, count=tally)
    still_open = [f"{_(STATUS_WORDS[each.status])}: {each.name}." for each in shared if each.is_open]
    return _("The clauses of the earthquake loads"), "", shared[0].status, " ".join((remark, *still_open))


def write_verdict(sheet: Sheet, result: Result, listed_loads: Mapping[str, Result]) -> Cell | None:
    """None if the calculation checks nothing. `listed_loads` are earthquake loads whose clauses the report lists."""
    if not result.verdict_word:
        return None
    part = sheet.opening.part(_("Verdict and clauses"))
    verdict = part.verdict(_("All the clauses"), where(sheet.edits > 0, verdict_words()[2], result.verdict_word))
    table = part.table(
        Column(_("Rule"), span=3),
        Column(_("Clause"), span=2),
        Column(_("Verdict"), span=2),
        Column(_("Remark"), span=5),
        explained=False,
    )
    own, rows = list(result.clauses), []
    for name, loads in listed_loads.items():
        if shared := _shared_with(own, loads):
            own = [each for each in own if each not in shared]
            rows.append(_reference(name, shared))
    rows += [(_(each.clause.title), each.clause.cited(), each.status, each.detail) for each in own]
    for title, clause, status, remark in sorted(rows, key=lambda row: list(STATUS_WORDS).index(row[2])):
        row = table.row(title)
        row.put(clause)
        row.put(sheet.judged(True) if status == "passes" else _(STATUS_WORDS[status]), "verdict")
        row.put(remark)
    if len(rows) > _FEW_CLAUSES and any(each.clause.cited() != each.clause.reference for each in own):
        sheet.opening.note(
            _(
                "A clause marked “second-hand” or “recalled” was checked, but Kesit's authors did not have the "
                "standard's own text for it. Compare its rule with the standard."
            )
        )
    return verdict
