"""All the drawings of a design, in the order in which they are handed in."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from kesit.buildings.plans.building import Axis
from kesit.core.i18n import _
from kesit.design.building.bar_list import bar_list
from kesit.design.building.whole import WholeDesign
from kesit.design.columns.designed_column import DesignedColumn
from kesit.design.columns.stages import Checked, ColumnResult
from kesit.design.columns.tie_proposals import end_zone_length
from kesit.design.cut_bars import rounded_up
from kesit.design.member import DesignedMember, Verdict
from kesit.design.walls.designed import DesignedStorey, wall_types
from kesit.drawings.bar_list_pages import bar_list_pages
from kesit.drawings.beam_elevations import beam_elevations
from kesit.drawings.beam_schedule import beam_schedules
from kesit.drawings.column_elevations import column_elevations
from kesit.drawings.cuts import column_cut, wall_cut
from kesit.drawings.draft import Draft, cm
from kesit.drawings.layout_plans import Standing, layout_plans
from kesit.drawings.particulars import frame_materials_note, materials_note, with_note
from kesit.drawings.stamps import fault_words, stamped
from kesit.drawings.storey_plans import named_lines, size_of, storey_plans
from kesit.drawings.type_sections import COLUMN_SCALE, Named, column_sections, wall_sections
from kesit.drawings.wall_elevations import wall_elevations
from kesit.sections.notation import describe
from kesit.sheets.drawing import Drawing

_SCHEDULE_ROWS, _SCHEDULE_TABLES = 60, 3  # In one table, and on one page


def _finished(drawings: Iterable[Drawing], note: str, ok: bool | None) -> list[Drawing]:
    return stamped((with_note(drawing, note) for drawing in drawings), ok)


def building_drawings(
    design: WholeDesign,
    *,
    axes: Mapping[str, Axis],
    printed: Callable[[str], str],
    verdict_of: Callable[[DesignedMember], Verdict],
    ok: bool | None,
) -> list[Drawing]:
    """Of a building or a frame. Its framing plans are not among them, since they need no design."""
    columns: list[tuple[Checked, Named]] = []
    walls: list[tuple[DesignedStorey, Named]] = []
    standing: dict[str, Standing] = {}
    faults, of_walls = fault_words(design), wall_types(design.walls.storeys)
    for member in design.members.values():
        if not isinstance(member, DesignedColumn | DesignedStorey):
            continue
        type_name = of_walls.get(member.name, member.type_name)
        named, cut = Named(type_name, printed(member.name), verdict_of(member) == "fails"), None
        if isinstance(member, DesignedStorey):
            cut = wall_cut(member)
            walls.append((member, named))
        elif member.row:
            cut = column_cut(member.row)
            columns.append((member.row, named))
        standing |= dict.fromkeys(
            member.bars_of_frame, Standing(type_name, cut, faults.get(member.bars_of_frame[0], ""))
        )
    marks, name = bar_list(design).marks, design.settings.frame
    drawings = [
        *layout_plans(storey_plans(design.library, name), named_lines(axes), standing),
        *column_sections(columns, marks),
        *wall_sections(walls, marks),
        *column_elevations(design, printed),
        *wall_elevations(design, printed),
        *beam_elevations(design, printed, named_lines(axes)),
        *beam_schedules(design, printed),
        *bar_list_pages(design, printed),
    ]
    return _finished(drawings, frame_materials_note(design.library, name), ok)


def _schedule_row(row: ColumnResult, type_name: str, name: str) -> list[str]:
    if not isinstance(row, Checked):
        return [name, "–", "–", "–", "–", "–", row.verdict_text()]
    cut, ties = column_cut(row), row.built.section.ties
    steel = [describe(cut.diameters.tolist()) if len(cut.bars) else _("no bars"), "–", "–"]
    if ties and len(cut.bars):
        steel[1] = f"φ{ties.diameter:g}/{cm(ties.spacing)}/{cm(row.middle_spacing or ties.spacing)}"
        steel[2] = cm(rounded_up(float(end_zone_length(row.member)))) if row.member.clear_height else "–"
    return [name, type_name, size_of(row.built.section.shape), *steel, row.verdict_text()]


def _schedules(rows: Sequence[Sequence[str]], failing: Sequence[bool]) -> list[Drawing]:
    header = [_("Column"), _("Type"), _("Size"), _("Bars"), _("Ties, end/middle"), _("End zone"), _("Verdict")]
    firsts, found = range(0, len(rows), _SCHEDULE_ROWS * _SCHEDULE_TABLES), []
    for number, first in enumerate(firsts, 1):
        draft, left = Draft(COLUMN_SCALE), 0.0
        for start in range(first, min(first + firsts.step, len(rows)), _SCHEDULE_ROWS):
            own = slice(start, start + _SCHEDULE_ROWS)
            faulty = [n for n, fails in enumerate(failing[own]) if fails]
            left = draft.table((left, 0.0), header, rows[own], faulty=faulty).right + draft.paper(5)
        draft.notes([_("Sizes and spacings in cm, diameters in mm.")])
        title = _("Column schedule") + (f" ({number}/{len(firsts)})" if len(firsts) > 1 else "")
        found.append(draft.drawing(title, to_scale=False))
    return found


def column_drawings(
    rows: Sequence[ColumnResult], types: Mapping[str, str], *, printed: Callable[[str], str], ok: bool | None
) -> list[Drawing]:
    """Of columns that are designed on their own: the sections of their types, the largest first, and a schedule."""
    designed = [row for row in rows if isinstance(row, Checked)]
    named = [(row, Named(types[row.name], printed(row.name), row.verdict == "fails")) for row in designed]
    table = [_schedule_row(row, types.get(row.name, ""), printed(row.name)) for row in rows]
    drawings = [*column_sections(named, {}), *_schedules(table, [row.verdict in ("fails", "error") for row in rows])]
    materials = (each for row in designed for each in (row.built.concrete, row.built.steel, row.built.tie_steel))
    return _finished(drawings, materials_note(materials), ok)


def wall_drawings(storeys: Sequence[DesignedStorey], *, ok: bool | None) -> list[Drawing]:
    types = wall_types(storeys)
    named = [(each, Named(types[each.name], each.name, each.verdict == "fails")) for each in storeys]
    given = [each.reinforced.loaded.storey for each in storeys]
    note = materials_note(each for own in given for each in (own.concrete, own.steel))
    return _finished(wall_sections(named, {}), note, ok)
