"""The sheet of walls designed from direct inputs."""

from kesit.calculations.wall_design.result import WallDesignResult
from kesit.calculations.wall_design.wall_sheet import write_wall
from kesit.core.i18n import _
from kesit.sheets.sheet import Sheet


def write_sheet(sheet: Sheet, result: WallDesignResult) -> None:
    settled = not any(finding.status == "not_checked" for finding in result.clauses)
    for number, wall in enumerate(result.walls):
        part = sheet.part()
        if number:
            part.page_break()
        sheet.headlines.append(write_wall(sheet, part, wall, settled=settled))
    sheet.headlines.append(
        sheet.part(_("Quantities")).step("G", _("Steel, with laps and hooks"), round(result.steel_mass), "kg")
    )
