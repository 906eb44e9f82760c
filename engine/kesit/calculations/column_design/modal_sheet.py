"""A column's worst state over all directions of a modal earthquake, beside that of the code's rule."""

import math

from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.design.columns.column_loads import DesignLoad
from kesit.design.columns.modal_direction import WorstState
from kesit.sheets.sheet import Column, Part


def compared_states(state: WorstState) -> list[tuple[str, DesignLoad, float | None]]:
    """Each rule with its load and utilisation."""
    rows = (
        (_("30 % rule with every sign; it governs"), state.by_code, state.code_utilisation),
        (_("Exact, with the earthquake at {angle}°").format(angle=show(state.angle, 0)), state.load, state.utilisation),
    )
    return [(label, load, used if math.isfinite(used) else None) for label, load, used in rows]


def write_worst_state(sheet: Part, state: WorstState) -> None:
    part = sheet.part(_("The worst state over all directions"))
    forces = Column("N", "kN", 1), Column("Mx", "kNm", 1), Column("My", "kNm", 1)
    names = Column(_("Rule"), span=3), Column(_("Load"), span=4)
    table = part.table(*names, *forces, Column(_("Utilisation"), "", 3, 2), explained=False)
    for label, load, used in compared_states(state):
        row = table.row(label)
        row.put(load.title)
        for value in (*load.forces.bending, "–" if used is None else used):
            row.put(value, "solved")
    part.note(
        _(
            "The exact state is the worst N, Mx and My that the modes' correlations let act together, under "
            "one earthquake component from any direction (the ellipsoid of CQC3), with the accidental "
            "torques. Both rows are without the minimum eccentricity."
        )
    )
