"""What stands under a verdict: its open clauses and its warnings, made short, with like ones merged."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from kesit.codes.clauses.inputs import GIVEN_BARS, GIVEN_SITE, GIVEN_VALUES, IMPORTED_MODEL
from kesit.core.i18n import _
from kesit.core.verdicts import STATUS_WORDS, Finding

Gravity = Literal["fails", "not_checked", "warning"]
_PREMISES = IMPORTED_MODEL, GIVEN_SITE, GIVEN_VALUES, GIVEN_BARS
_NAMES_SHOWN = 3
_SUBJECT = re.compile(r"([^:“]{1,24}): (.+)", re.DOTALL)
_NUMBER = re.compile(r"\d+([.,]\d+)?")


@dataclass(frozen=True)
class Remark:
    gravity: Gravity
    title: str
    detail: str
    cause: Finding | str
    """What a click leads to: a finding, or a warning's own text."""

    @property
    def word(self) -> str:
        return _("Warning") if self.gravity == "warning" else _(STATUS_WORDS[self.gravity])


def is_declaration(finding: Finding) -> bool:
    """Whether only the engineer's word settles it."""
    field = finding.field[:-1] if finding.field[-2:-1] == ("declared",) else finding.field  # One of a list of them
    key = str(field[-1]) if field else ""
    return finding.status == "not_checked" and (key.endswith("declared") or key == "even_infills")


def _few(names: Sequence[str]) -> str:
    rest = len(names) - _NAMES_SHOWN
    return ", ".join(names[:_NAMES_SHOWN]) + (f" +{rest}" if rest > 0 else "")


def _alike(count: int) -> str:
    return " " + _("(and {count} like it)").format(count=count) if count else ""


def _of_clause(findings: Sequence[Finding]) -> Remark:
    first, title = findings[0], _(findings[0].clause.title)
    members = tuple(dict.fromkeys(name for each in findings for name in each.members))
    if (further := len({each.clause for each in findings}) - 1) > 0:
        title += f" +{further}"
    others = len({each.remark for each in findings}) - 1
    detail = first.remark.replace(f"{title}: ", "") + _alike(others) + (f" ({_few(members)})" if members else "")
    gravity: Gravity = "fails" if first.status == "fails" else "not_checked"
    return Remark(gravity, title, first.printed(detail.strip()), replace(first, members=members))


def _of_declarations(findings: Sequence[Finding]) -> Remark:
    titles = list(dict.fromkeys(_(each.clause.title) for each in findings))
    if len(titles) == 1:
        return _of_clause(findings)
    title = _("{count} checks await your declaration").format(count=len(titles))
    return Remark("not_checked", title, "; ".join(titles), findings[0])


def _of_warnings(texts: Sequence[str]) -> Remark:
    """They differ in their subjects and their numbers alone."""
    parts = [_parts(text) for text in texts]
    subjects = list(dict.fromkeys(subject for subject, body in parts if subject and body == parts[0][1]))
    others = sum(body != parts[0][1] for _subject, body in parts)
    return Remark("warning", _few(subjects), parts[0][1] + _alike(others), texts[0])


def _parts(warning: str) -> tuple[str, str]:
    """Its subject, as in "S1: the ties are too far apart", and the rest."""
    found = _SUBJECT.fullmatch(warning)
    return (found[1], found[2]) if found else ("", warning)


def _kinship(finding: Finding) -> tuple[object, ...]:
    """Clauses that wait for one input are alike, and otherwise the findings of one clause."""
    if finding.status == "not_checked" and len(finding.field) == 1 and finding.remark:
        return finding.field, finding.remark
    return finding.clause, finding.status


def remarks(findings: Sequence[Finding], warnings: Sequence[str]) -> list[Remark]:
    """Failures, then placeholders, then what is missing, then declarations, then warnings. None is dropped."""
    clauses: dict[object, list[Finding]] = {}
    for finding in sorted(findings, key=lambda each: (each.status != "fails", each.clause not in _PREMISES)):
        if not is_declaration(finding):
            clauses.setdefault(_kinship(finding), []).append(finding)
    declarations = list(filter(is_declaration, findings))
    alike: dict[str, list[str]] = {}
    for warning in dict.fromkeys(warnings):
        alike.setdefault(_NUMBER.sub("#", _parts(warning)[1]), []).append(warning)
    return [
        *map(_of_clause, clauses.values()),
        *([_of_declarations(declarations)] if declarations else []),
        *map(_of_warnings, alike.values()),
    ]
