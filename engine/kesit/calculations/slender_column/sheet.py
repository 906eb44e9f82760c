"""The sheet of one slender column."""

from kesit.calculations.shared.digest import digest
from kesit.calculations.slender_column.charts import moment_chart
from kesit.calculations.slender_column.result import SlenderColumnResult, magnify
from kesit.codes.ts500 import slenderness
from kesit.core.formula import all_of
from kesit.core.i18n import _
from kesit.sheets.sheet import Sheet


def write_sheet(sheet: Sheet, result: SlenderColumnResult) -> None:
    findings, part = sheet.part(_("Result")), sheet.part(_("Column"))
    part.note(_("The storey sways.") if result.given.sway else _("The storey is braced."))
    critical, demand, (sum_Nd, sum_Nk), found = magnify(
        part.part(detail=True).inputs(result.given), sheet.part(_("Moment magnification")).step
    )
    part.note(digest(part))
    if found.Md is not None:
        sheet.headlines.append(findings.step("Md", _("Design moment"), found.Md, "kNm"))
    limits = {
        "lk/i ≤ 100, TS 500 7.6.2": critical.slenderness <= slenderness.GREATEST_SLENDERNESS,
        "1.3 Nd < Nk, TS 500 (7.24)": slenderness.SAFETY * demand.Nd < critical.Nk,
    }
    if result.given.sway:
        limits["ΣNd ≤ 0.45 ΣNk, TS 500 (7.28)"] = sum_Nd <= slenderness.GREATEST_STOREY_LOAD * sum_Nk
    for text, holds in limits.items():
        findings.verdict(text, sheet.judged(holds))
    within = sheet.judged(all_of(*limits.values()))
    sheet.headlines.append(findings.verdict(_("TS 500's limits on magnification"), within))
    sheet.part().figures(moment_chart(result))
