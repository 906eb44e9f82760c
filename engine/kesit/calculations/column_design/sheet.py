"""The schedule of a column design, with its steel quantities and links to the chosen columns' sheets."""

import math

from kesit.calculations.column_design.column_sheet import Findings, write_column
from kesit.calculations.column_design.modal_sheet import write_worst_state
from kesit.calculations.column_design.result import ColumnDesignResult
from kesit.core.formula import total, value_of
from kesit.core.i18n import _
from kesit.design.columns.column_table import ROLE_LABELS
from kesit.design.columns.stages import Checked, ColumnResult, Refused
from kesit.sheets.sheet import Column, Part, Sheet

_SHEETS_UNLESS_CHOSEN = 3


def _write_rows(part: Part, rows: list[ColumnResult], annexes: dict[str, tuple[Sheet, Findings]]) -> None:
    table = part.table(
        Column(_("Column"), span=2),
        Column(_("Size")),
        Column(_("Bars"), span=2),
        Column(_("Ties"), span=2),
        Column("ρreq", "%", 2),
        Column("ρ", "%", 2),
        Column(_("Utilisation"), "", 3),
        Column(_("Verdict"), span=2),
        explained=False,
    )
    for each in rows:
        row, (annex, findings) = table.row(each.name), annexes.get(each.name, (None, None))
        row.cells[0].link = annex
        if isinstance(each, Refused):
            for value in (*["–"] * 6, each.verdict_text()):
                row.put(value)
            continue
        marks = {name: "*" if name in each.proposed else "" for name in ("bars", "ties")}
        for text in (each.size_text(), each.bars_text() + marks["bars"], each.ties_text() + marks["ties"]):
            row.put(text)
        row.put("–" if each.rho_required is None else 100 * each.rho_required, "solved")
        row.put(100 * each.built.geometry.steel_ratio)
        if findings and math.isfinite(value_of(findings.utilisation)):
            row.put(findings.utilisation)
        else:
            row.put("–" if each.utilisation is None else each.utilisation, "solved")
        row.put(each.verdict_text(), "verdict")
    part.note(
        _("* Proposed by Kesit. Ties: diameter/end spacing/middle spacing. In brackets: bars or legs along b × h.")
    )
    for each in rows:
        if remark := each.remark():
            part.note(f"{each.name}: {remark}")


def _write_quantities(sheet: Sheet, rows: list[Checked], annexes: dict[str, tuple[Sheet, Findings]]) -> None:
    part = sheet.part(_("Steel quantities"))
    masses = (Column(text, "kg", 1, 2) for text in (_("Bars"), _("Ties"), _("Total")))
    table = part.table(Column(_("Column"), span=4), Column("ln", "m", 2, 2), *masses, explained=False)
    for each in rows:
        row, quantities = (
            table.row(each.name),
            annexes[each.name][1].quantities if each.name in annexes else each.quantities,
        )
        row.put(each.member.clear_height or _("per metre"))
        bars, ties = row.put(quantities.bars), row.put("–" if quantities.ties is None else quantities.ties)
        row.put(bars if quantities.ties is None else bars + ties)
    part.note(_("Over the clear height, with the ties' hooks; laps and the joints' steel are not included."))
    if all(each.member.clear_height for each in rows):
        sheet.headlines.append(part.step("G", _("Mass of all the steel"), total(*table.column(_("Total"))), "kg"))


def write_sheet(sheet: Sheet, result: ColumnDesignResult) -> None:
    designed, annexes = result.designed, {}
    for row in [row for row in designed if row.column.sheet] or result.by_severity()[:_SHEETS_UNLESS_CHOSEN]:
        annex = Sheet(row.name, sheet.kind, sheet.code)
        annexes[row.name] = annex, write_column(annex, row, result.calculation.method, result.alternatives(row))
        if state := result.worst_state(row):
            write_worst_state(annex, state)
        sheet.annexes.append(annex)
    findings = sheet.part(_("Result"))
    counts = {
        _("Columns"): len(result.rows),
        _("Columns that fail"): sum(row.verdict == "fails" for row in designed),
        _("Columns not designed"): len(result.rows) - len(designed),
        _("Columns with checks not made"): sum(bool(row.with_status("not_checked")) for row in designed),
    }
    sheet.headlines += [findings.step("", label, count) for label, count in counts.items()]
    for name, (_annex, each) in annexes.items():
        sheet.headlines.append(findings.verdict(f"{name}: {_('All its checks')}", each.verdict))
    design = result.calculation
    if design.frame and design.second_order:
        findings.note(_("The forces of frame {name} are from a second-order analysis.").format(name=design.frame))
    if design.forces.rows:
        findings.note(
            _(
                "A table's moments must already hold any second-order effect. Its columns count as braced, with all "
                "their load permanent. Unless it is given, k is 1, or 2 for a cantilever."
            )
        )
    if result.handover and result.handover.anatomy.structure.frame.plane:
        findings.note(_("Across a plane frame, each column counts as braced at its floors, with k = 1."))
    _write_rows(sheet.part(_("Schedule")), list(result.rows), annexes)
    if designed:
        _write_quantities(sheet, designed, annexes)
    if design.notes and design.notes_read:
        part = sheet.part(_("How the table was read"))
        for note in design.notes:
            part.note(note)
    if roles := result.designer.roles:
        table = sheet.part(_("Load cases")).table(Column(_("Case"), span=6), Column(_("Role"), span=6))
        for case, role in roles.items():
            table.row(case).put(_(ROLE_LABELS[role]))
