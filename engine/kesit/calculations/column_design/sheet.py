"""The schedule of a column design, with its steel quantities and links to the chosen columns' sheets."""

from collections.abc import Mapping
from dataclasses import replace

from kesit.calculations.column_design.column_sheet import Findings, write_column
from kesit.calculations.column_design.modal_sheet import write_worst_state
from kesit.calculations.column_design.result import ColumnDesignResult
from kesit.calculations.column_design.schedule import (
    BENDING_COLUMNS,
    column_entry,
    steel_ratios,
    write_column_notes,
    write_type_notes,
)
from kesit.calculations.shared.combination_sheet import CombinationKey, write_groups
from kesit.calculations.shared.schedule_sheet import (
    Entry,
    annex_of,
    first_of_types,
    write_row_note,
    write_rows,
    write_scope,
    write_types,
)
from kesit.codes.clauses.columns import DESIGNED
from kesit.core.formula import total
from kesit.core.i18n import _
from kesit.core.progress import cancellable
from kesit.design.check import Check
from kesit.design.columns.column_table import ROLE_LABELS
from kesit.design.columns.stages import Checked, ColumnResult, Refused
from kesit.design.member import Verdict
from kesit.sheets.sheet import Column, Sheet

_CASES_IN_A_ROW = 10
_Annexes = dict[str, tuple[Sheet, Findings]]


def _write_workings(sheet: Sheet, result: ColumnDesignResult, types: Mapping[str, str]) -> _Annexes:
    """For the governing column, those that were chosen, and in the full form the governing one of each type."""
    by_severity, annexes = result.by_severity(), _Annexes()
    always = [*by_severity[:1], *(row for row in result.designed if row.column.sheet)]
    by_type = [] if sheet.short else first_of_types(by_severity, lambda row: types[row.name]).values()
    worked = sorted(dict.fromkeys([*always, *by_type]), key=lambda row: row.verdict != "fails")
    for row in cancellable(worked):
        annex = annex_of(sheet, result.with_printed_names(row.name), detail=row not in always)
        annex.provisional = bool(row.proposed)
        alternatives = [] if sheet.short or annex.detail else result.alternatives(row)
        annexes[row.name] = annex, write_column(annex, row, result.calculation.method, alternatives)
        if state := result.worst_state(row):
            write_worst_state(annex, state)
        annex.reword(result.with_printed_names)
        sheet.annexes.append(annex)
    return annexes


def _entry(row: ColumnResult, types: Mapping[str, str], annexes: _Annexes, key: CombinationKey) -> Entry:
    if isinstance(row, Refused):
        refusal = Check(DESIGNED.key, _(DESIGNED.title), DESIGNED, outcome="fails", remark=row.error)
        return Entry(name=row.name, forces=[None] * 3, verdict="fails", word=row.verdict_text(), open_checks=[refusal])
    verdict: Verdict = "fails" if row.verdict == "fails" else "passes" if row.verdict == "passes" else "not_checked"
    # What is missing for all the columns alike stands once, among the clauses.
    checks = [*row.checks, *(check for check in row.premises if not check.lacks)]
    entry = column_entry(row, key, name=row.name, type_name=types[row.name], verdict=verdict, checks=checks)
    # Other columns' proposals make the sheet provisional, but not a column that has its own bars.
    if row.verdict in ("passes", "proposed") and not row.with_status("not_checked"):
        entry = replace(entry, word=row.verdict_text())
    return replace(entry, annex=annexes[row.name][0]) if row.name in annexes else entry


def _write_schedule(sheet: Sheet, result: ColumnDesignResult, types: Mapping[str, str], annexes: _Annexes) -> None:
    key, first, part = CombinationKey(result.combination_groups()), sheet.part(), sheet.part(_("Schedule"))
    entries = [_entry(row, types, annexes, key) for row in cancellable(result.rows)]
    write_types(part, entries, steel_ratios((types[row.name], row) for row in result.designed))
    write_type_notes(part, any(row.proposed for row in result.designed))
    write_column_notes(part)
    write_row_note(part)
    write_rows(sheet, part, entries, BENDING_COLUMNS)
    key.write(first)


def _write_quantities(sheet: Sheet, rows: list[Checked], annexes: _Annexes) -> None:
    has_heights = all(each.member.clear_height for each in rows)
    part = sheet.part(_("Steel quantities"), detail=not has_heights)
    masses = (Column(text, "kg", 1, 2) for text in (_("Bars"), _("Ties"), _("Total")))
    sizes = Column("ρreq", "%", 2), Column("ρ", "%", 2), Column("ln", "m", 2, 2)
    table = part.part(detail=True).table(Column(_("Column"), span=2), *sizes, *masses, explained=False)
    for each in rows:
        row, quantities = (
            table.row(each.name),
            annexes[each.name][1].quantities if each.name in annexes else each.quantities,
        )
        row.put("–" if each.rho_required is None else 100 * each.rho_required, "solved")
        row.put(100 * each.built.geometry.steel_ratio)
        row.put(each.member.clear_height or _("per metre"))
        bars, ties = row.put(quantities.bars), row.put("–" if quantities.ties is None else quantities.ties)
        row.put(bars if quantities.ties is None else bars + ties)
    part.note(_("Over the clear height, with the ties' hooks; laps and the joints' steel are not included."))
    if has_heights:
        sheet.headlines.append(part.step("G", _("Mass of all the steel"), total(*table.column(_("Total"))), "kg"))


def _write_cases(sheet: Sheet, result: ColumnDesignResult) -> None:
    by_role: dict[str, list[str]] = {}
    for case, role in result.designer.roles.items():
        by_role.setdefault(role, []).append(case)
    if not by_role:
        return
    part = sheet.part(_("Load cases"))
    table = part.table(Column(_("Role"), span=4), Column(_("Case"), span=8))
    for role, cases in by_role.items():
        for first in range(0, len(cases), _CASES_IN_A_ROW):
            table.row(_(ROLE_LABELS[role])).put("; ".join(cases[first : first + _CASES_IN_A_ROW]))
    if not result.handover and (groups := result.combination_groups()):
        write_groups(part, groups)


def write_sheet(sheet: Sheet, result: ColumnDesignResult) -> None:
    designed, types = result.designed, result.type_names
    annexes = _write_workings(sheet, result, types)
    findings = sheet.part(_("Result"))
    counts = {
        _("Columns"): len(result.rows),
        _("Columns that fail"): sum(row.verdict == "fails" for row in designed),
        _("Columns not designed"): len(result.rows) - len(designed),
        _("Columns with incomplete checks"): sum(bool(row.with_status("not_checked")) for row in designed),
    }
    sheet.headlines += [findings.step("", label, count) for label, count in counts.items()]
    for annex, each in annexes.values():
        if not annex.detail:
            sheet.headlines.append(findings.verdict(f"{annex.name}: {_('All its checks')}", each.verdict))
    governing = first_of_types(result.by_severity(), lambda row: types[row.name])
    write_scope(findings, sheet.annexes, [name for name, row in governing.items() if row.name not in annexes])
    design = result.calculation
    if design.frame and design.second_order:
        findings.note(_("The forces of frame {name} are from a second-order analysis.").format(name=design.frame))
    if design.forces.rows:
        findings.note(
            _(
                "A table's moments must already include any second-order effect. Its columns count as braced, "
                "with all their load permanent. Unless it is given, k is 1, or 2 for a cantilever."
            )
        )
    if result.handover and result.handover.anatomy.structure.frame.plane:
        findings.note(_("Across a plane frame, each column counts as braced at its floors, with k = 1."))
    _write_schedule(sheet, result, types, annexes)
    if designed:
        _write_quantities(sheet, designed, annexes)
    if design.notes and design.notes_read:
        part = sheet.part(_("How the table was read"))
        for note in design.notes:
            part.note(note)
    if design.forces.rows or design.cases:  # A frame's own cases are on the model's sheet.
        _write_cases(sheet, result)
    sheet.reword(result.with_printed_names)
