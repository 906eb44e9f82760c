"""Every comparison, as a summary and as a workbook."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from itertools import groupby
from pathlib import Path

from kesit.core.files import write_atomically
from kesit.core.formula import equal, where
from kesit.core.i18n import N_, _
from kesit.core.numbers import percent, show
from kesit.core.progress import Progress, unobserved
from kesit.core.verdicts import verdict_words
from kesit.sheets.excel import workbook_bytes
from kesit.sheets.report import Report, TitleBlock
from kesit.sheets.sheet import Column, Part, Sheet
from kesit.verification import (
    aydemir,
    beams,
    elci,
    frames,
    joints,
    linear_assessment,
    pushover,
    sections,
    slenderness,
    spectrum,
    strengthening,
    walls,
    working_stress,
)
from kesit.verification.comparison import ORIGIN_WORDS, Comparison

SUBJECTS: Mapping[str, Callable[[Progress], list[Comparison]]] = {
    N_("Sections"): sections.comparisons,
    N_("Beams"): beams.comparisons,
    N_("Earthquake direction"): elci.comparisons,
    N_("Probable moment"): aydemir.comparisons,
    N_("Joints"): joints.comparisons,
    N_("Working stress"): working_stress.comparisons,
    N_("Frames"): frames.comparisons,
    N_("Modes and wall models"): spectrum.comparisons,
    N_("Slenderness"): slenderness.comparisons,
    N_("Walls"): walls.comparisons,
    N_("Pushover"): pushover.comparisons,
    N_("Linear method"): linear_assessment.comparisons,
    N_("Strengthening"): strengthening.comparisons,
}
Findings = Mapping[str, Sequence[Comparison]]


def compare_all(progress: Progress = unobserved) -> Findings:
    found: dict[str, list[Comparison]] = {}
    for subject, comparisons in SUBJECTS.items():
        progress(len(found) / len(SUBJECTS))
        found[_(subject)] = comparisons(lambda _fraction: progress(None))
    return found


def all_hold(findings: Findings) -> bool:
    return all(each.holds for comparisons in findings.values() for each in comparisons)


def _counts(comparisons: Sequence[Comparison]) -> dict[str, int]:
    return {
        _("Agree"): sum(each.holds and each.agrees for each in comparisons),
        _("Differ for a known reason"): sum(each.holds and not each.agrees for each in comparisons),
        _("Differ without a reason"): sum(not each.holds for each in comparisons),
    }


def _origins(comparisons: Sequence[Comparison]) -> str:
    counts = Counter(each.origin for each in comparisons)
    listed = "; ".join(f"{_(words)}: {counts[origin]}" for origin, words in ORIGIN_WORDS.items() if counts[origin])
    return _("Reference values ({origins})").format(origins=listed)


def summary(findings: Findings) -> str:
    lines = []
    for subject, comparisons in findings.items():
        lines.append(f"{subject}. " + "; ".join(f"{label}: {count}" for label, count in _counts(comparisons).items()))
        lines.append(f"  {_origins(comparisons)}")
        lines += [f"  {c.subject}: {show(c.computed)} ≠ {show(c.reference)}" for c in comparisons if not c.holds]
    verdict = (
        _("Kesit reproduces its reference values on this computer.")
        if all_hold(findings)
        else _("FAILS: some results are not what they should be. Do not rely on this installation.")
    )
    return "\n".join([*lines, "", verdict])


def _write_source(part: Part, comparisons: Sequence[Comparison]) -> None:
    table = part.table(
        Column(_("Subject"), span=5),
        Column(_("Unit")),
        Column(_("Reference")),
        Column("Kesit"),
        Column(_("Difference"), "%", 2),
        Column(_("Independent")),
        Column(_("Verdict"), span=2),
        explained=False,
    )
    reasons: dict[str, int] = {}
    passes, fails, _stale = verdict_words()
    for each in comparisons:
        row = table.row(each.subject)
        row.put(each.unit)
        reference, computed = row.put(float(f"{each.reference:.6g}")), row.put(float(each.computed), "solved")
        row.put(100 * where(equal(reference, 0), computed, (computed - reference) / abs(reference)))
        row.put("" if each.recomputed is None else float(f"{each.recomputed:.6g}"))
        if each.holds and not each.agrees:
            reason = each.reason or _(
                "The published value does not follow from its method; Kesit meets the independent one."
            )
            row.put(_("see note {number}").format(number=reasons.setdefault(reason, len(reasons) + 1)), "verdict")
        else:
            row.put(f"{passes if each.holds else fails} (±{percent(round(100 * each.tolerance, 4))})", "verdict")
    for reason, number in reasons.items():
        part.note(f"{number}. {reason}")


def write_report(findings: Findings, path: Path) -> None:
    sheets = []
    for subject, comparisons in findings.items():
        sheet = Sheet(subject, _("Verification"), "")
        result = sheet.part(_("Result"))
        sheet.headlines += [result.step("", label, count) for label, count in _counts(comparisons).items()]
        result.note(_origins(comparisons))
        for (source, origin), group in groupby(comparisons, lambda each: (each.source, each.origin)):
            _write_source(sheet.part(f"{source} ({_(ORIGIN_WORDS[origin])})"), list(group))
        sheets.append(sheet)
    write_atomically(
        path, workbook_bytes(Report(title=TitleBlock(_("Verification"), "", "", date.today()), sheets=sheets))
    )
