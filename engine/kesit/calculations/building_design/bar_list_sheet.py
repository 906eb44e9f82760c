"""The bar list on a building's sheet. Its positions are details, and its totals are live sums of them."""

from collections import defaultdict

from kesit.calculations.building_design.result import BuildingDesignResult
from kesit.core.formula import total
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.design.building.bar_list import bar_list, group_title, scope_notes
from kesit.design.cut_bars import mass_per_metre
from kesit.drawings.bar_marks import fault_of, shape_text
from kesit.sheets.sheet import Cell, Column, Sheet


def write_bar_list(sheet: Sheet, result: BuildingDesignResult) -> None:
    listed = bar_list(result.design)
    if not listed.marks:
        return
    part = sheet.part(_("Bar list"))
    if faulty := sum(bool(fault_of(member)) for member in result.members):
        text = _("The list is not one to order from: {count} members fail, or were not fully checked.")
        part.note(text.format(count=faulty), warning=True)
    columns = Column(_("Diameter"), span=3), Column("g", "kg/m", 3, 3), Column("ΣL", "m", 1, 3), Column("G", "kg", 1, 3)
    totals = part.table(*columns, explained=False)
    rows = {size: totals.row(f"φ{show(size)}") for size in sorted({shape.diameter for shape in listed.marks})}
    per_metre = {size: row.put(mass_per_metre(size)) for size, row in rows.items()}
    summary, lengths = part.part(), defaultdict[float, list[Cell]](list)
    for group in listed.groups:
        table = part.part(group_title(result.design, group), detail=True).table(
            Column(_("Mark")),
            Column(_("Shape"), "cm", span=4),
            Column("φ", "mm"),
            Column("n", "", 0),
            Column("L", "m", 2),
            Column("ΣL", "m", 2, 2),
            Column("G", "kg", 1, 2),
            explained=False,
        )
        for bars in group.bars:
            row = table.row(str(listed.marks[bars.shape]))
            row.put(shape_text(bars.shape))
            row.put(bars.diameter)
            length = row.put(row.put(bars.number) * row.put(bars.length / 1e3))
            row.put(length * per_metre[bars.diameter])
            lengths[bars.diameter].append(length)
        if group.bars:
            mass, row = total(*table.column("G")), table.row(_("Total"))
            for value in (*[""] * 5, mass):
                row.put(value)
    masses = [row.put(row.put(total(*lengths[size])) * per_metre[size]) for size, row in rows.items()]
    summary.step("G", _("Mass of the listed bars"), total(*masses), "kg")
    on_shapes, *others = scope_notes(listed)
    summary.part(detail=True).note(on_shapes)
    for note in others:
        summary.note(note)
