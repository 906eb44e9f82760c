"""The sheet of a modal analysis."""

from kesit.calculations.modal_analysis.result import ModalResult
from kesit.calculations.shared.frame_sheet import MOST_DRAWN, combination_text, shape_chart, stiffness_note
from kesit.core.formula import Num
from kesit.core.i18n import _
from kesit.sheets.sheet import Column, Sheet


def write_sheet(sheet: Sheet, result: ModalResult) -> None:
    structure, part = result.analysis.structure, sheet.part(_("Result"))
    stiffness_note(part, structure, result.stiffness)
    mass = combination_text(result.mass_factors)
    part.note(_("The weights are those of {cases}, with any masses given at nodes.").format(cases=mass or "–"))
    totals = {
        name: part.step(
            f"m{name}", _("Participating mass"), result.modes.total[axis], "t·m²" if axis == 2 else "t", solved=True
        )
        for name, axis in result.directions.items()
    }
    span = 3 if len(totals) == 1 else 1
    shares = [
        Column(*column, span)
        for name in totals
        for column in ((f"L{name}", "", 2), (f"M{name}", "%", 1), (f"Σ{name}", "%", 1))
    ]
    table = part.table(Column(_("Mode")), Column("T", "s", 4), Column("f", "Hz", 3), *shares, explained=False)
    sums: dict[str, Num] = {}
    for period, participation in zip(result.modes.periods, result.modes.participation, strict=True):
        row = table.row()
        row.put(1 / row.put(period, "solved"))
        for name, axis in result.directions.items():
            share = row.put(100 * row.put(participation[axis], "solved") ** 2 / totals[name])
            sums[name] = row.put(sums[name] + share if name in sums else share)
    part.note(
        _("L is Σ m·φ·r for a shape with Σ m·φ² = 1. L² is the mode's effective mass, and M its share of the mass.")
    )
    sheet.headlines.append(part.step("T1", _("First period"), table.column("T")[0], "s"))
    if len(structure.length) <= MOST_DRAWN:
        first = range(min(len(result.modes.periods), 2))
        sheet.part().figures(*(shape_chart(result.shape(n), f"{_('Mode')} {n + 1}") for n in first))
