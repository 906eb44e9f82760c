"""The sheet of the earthquake's worst direction."""

from kesit.calculations.seismic_direction.result import SeismicDirectionResult
from kesit.calculations.shared.direction_sheet import ellipse_chart, steel_by_angle_chart, write_rules
from kesit.calculations.shared.strength_sheet import write_strength
from kesit.core.formula import Num, cos, radians, sin
from kesit.core.i18n import _
from kesit.core.units import TO_FILE_UNITS
from kesit.sheets.sheet import Column, Sheet


def write_sheet(sheet: Sheet, result: SeismicDirectionResult) -> None:
    study, solver = result.study, result.critical.solver
    forces = sheet.part(_("Forces"))
    table = forces.table(Column(_("Case"), span=3), Column("N", "kN"), Column("Mx", "kNm"), Column("My", "kNm"))
    cases = []
    for label, load in ((_("Gravity"), study.gravity), ("Ex", study.along_x), ("Ey", study.along_y)):
        row = table.row(label)
        cases.append([row.put(round(value, 9), "input") for value in (load / TO_FILE_UNITS).tolist()])
    angle = forces.step("α", _("Critical angle, from X towards Y"), study.critical_angle, "°", solved=True)
    critical: list[Num] = [
        g + x * cos(radians(angle)) + y * sin(radians(angle)) for g, x, y in zip(*cases, strict=True)
    ]
    rules = sheet.part(_("Exact steel and the approximate rules"))
    sheet.part().figures(steel_by_angle_chart(solver, study), ellipse_chart(solver, study))
    write_strength(
        sheet,
        result.critical,
        result.rho["exact"],
        forces=[critical],
        figures=False,
        drawn_bars_carry=result.drawn_bars_carry,
    )
    write_rules(rules, study, None if result.rho["exact"] is None else sheet.headlines[0])
    sheet.headlines.insert(1, angle)
