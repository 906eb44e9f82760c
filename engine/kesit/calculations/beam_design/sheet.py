"""The sheet of one beam."""

from kesit.calculations.beam_design.beam_sheet import write_beam
from kesit.calculations.beam_design.result import BeamDesignResult
from kesit.core.i18n import _
from kesit.sheets.sheet import Column, Sheet


def write_sheet(sheet: Sheet, result: BeamDesignResult) -> None:
    given, findings, forces = result.given, sheet.part(_("Result")), sheet.part(_("Forces"))
    symbols = ("Md−", "kNm"), ("Md+", "kNm"), ("Vd", "kN"), ("Vdy", "kN"), ("VE", "kN")
    table = forces.table(Column(_("Location"), span=2), *(Column(*each, span=2) for each in symbols), explained=False)
    i, j = ((end.hogging, end.sagging, end.Vd, end.Vdy, end.VE) for end in (given.end_i, given.end_j))
    for label, values in ((_("end i"), i), (_("span"), (None, given.span_moment, None, None, None)), (_("end j"), j)):
        row = table.row(label)
        for value in values:
            row.put("–" if value is None else value)
    if given.overstrength and given.ductility != "none":
        forces.step("D", _("Overstrength factor"), given.overstrength)
    forces.note(
        _(
            "The bars' lengths rest on an assumed envelope: hogging falls in a straight line to nothing at mid-span, "
            "or at a cantilever's tip, and sagging follows a parabola."
        )
    )
    holds = write_beam(sheet, sheet.part(_("Beam")), result.designed)
    for line in result.lines():
        findings.note(line)
    sheet.headlines.append(
        findings.step("", _("Steel"), sum(result.designed.takeoff.steel.values()), "kg", solved=True)
    )
    findings.verdict(_("The checks that have numbers"), sheet.judged(holds))
