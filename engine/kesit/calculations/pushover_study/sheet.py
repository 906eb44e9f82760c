"""The sheet of a pushover study."""

from kesit.calculations.pushover.sheet import write_settings
from kesit.calculations.pushover_study.charts import variants_chart
from kesit.calculations.pushover_study.result import PushoverStudyResult
from kesit.core.i18n import _
from kesit.sheets.sheet import Column, Sheet


def write_sheet(sheet: Sheet, result: PushoverStudyResult) -> None:
    part = sheet.part(_("Results"))
    part.note(result.headline())
    if (spread := result.model_spread()) is not None:
        text = _("Maximum effect of the model on the drift at strength loss")
        sheet.headlines.append(part.step("Δ", text, 100 * spread, "%", solved=True))
    table = part.table(
        Column(_("Variant"), span=2),
        *(
            Column("T1", "s", 3),
            Column("W", "kN", 0),
            Column("H", "m", 2),
            Column("Vmax", "kN", 1),
            Column("Vmax/W", "", 3),
        ),
        *(Column("uf", "mm", 1), Column("uf/H", "%", 2), Column("ut", "mm", 1), Column(_("Level"), span=2)),
    )
    for variant, run in result.runs.items():
        frame, row = run.frame, table.row(variant.label)
        row.put(*((frame.mode.period, "solved") if frame.mode else ("–",)))
        W, H = row.put(frame.weight), row.put(frame.height)
        V = row.put(float(run.base_shear.max(initial=0)), "solved")
        row.put(V / W if frame.weight else "–")
        fall = row.put(*(("–",) if run.drift_at_fall is None else (1e3 * frame.height * run.drift_at_fall, "solved")))
        row.put("–" if run.drift_at_fall is None else fall / (10 * H))
        row.put(*((run.assessment.target, "solved") if run.assessment else ("–",)))
        row.put(run.level_text() if frame.settings.hazard else "–")
    part.note(_("uf: onset of strength loss. ut: target displacement."))
    part.figures(variants_chart(result, normalised=False))
    part.part(detail=True).figures(variants_chart(result, normalised=True))
    for variant, run in result.runs.items():
        part.note(f"{variant.label}: {run.ending()}")
    write_settings(sheet, next(iter(result.runs.values())).frame)
