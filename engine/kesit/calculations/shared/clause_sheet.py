"""The verdict and its clauses, with which every sheet begins."""

from kesit.calculations.base import Result
from kesit.core.formula import where
from kesit.core.i18n import _
from kesit.core.verdicts import STATUS_WORDS, verdict_words
from kesit.sheets.sheet import Cell, Column, Sheet


def write_verdict(sheet: Sheet, result: Result) -> Cell | None:
    """None if the calculation checks nothing."""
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
    for finding in result.clauses:
        row = table.row(_(finding.clause.title))
        row.put(finding.clause.cited())
        row.put(sheet.judged(True) if finding.status == "passes" else _(STATUS_WORDS[finding.status]), "verdict")
        row.put(finding.detail)
    return verdict
