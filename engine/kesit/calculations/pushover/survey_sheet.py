"""The sheet's record of the survey: the cores, what the knowledge level needs, and the sections as found."""

from collections.abc import Callable, Sequence

from kesit.assessment.hinged_frame import HingedFrame
from kesit.assessment.survey_counts import counted_cores, opening_labels
from kesit.codes.tbdy2018 import survey as tbdy
from kesit.core.i18n import _
from kesit.core.names import some_names
from kesit.core.numbers import show
from kesit.model.library import BuiltSection
from kesit.sheets.sheet import Column, Part, Sheet

_NAMES_SHOWN = 4


def _write_strength(part: Part, cores: Sequence[float]) -> None:
    counted, table = counted_cores(cores), part.table(Column(""), Column("fc", "MPa", 1), explained=False)
    cells = [table.row(str(number)).given(strength) for number, strength in enumerate(counted, 1)]
    if len(counted) < len(cores):
        part.note(
            _("The core of {fc} MPa is left out: it is under 75 % of the others' mean.").format(fc=show(min(cores)))
        )
    strength = tbdy.existing_strength(cells, part.step)
    part.step("fcm", _("Existing strength of the concrete"), strength, "MPa", "TBDY 15.2.4.3, 15.2.5.3")


def _write_needs(part: Part, frame: HingedFrame) -> None:
    counts = frame.survey_counts
    columns = (Column(label, span=2) for label in (_("Concrete cores"), *opening_labels()))
    table = part.table(Column(_("Storey")), *columns, explained=False)
    for storey in counts.storeys:
        row, given = table.row(str(storey.number)), (len(storey.cores), *storey.opened)
        for made, needed in zip(given, (storey.cores_needed, *storey.openings_needed), strict=True):
            row.put(f"{made} / {needed}")
    text = _("Entered / needed at this knowledge level. The building, of {area} m², needs {count} cores in all.")
    part.note(text.format(area=show(counts.floor_area, 0), count=counts.cores_needed))


def _write_sections(part: Part, frame: HingedFrame, printed: Callable[[str], str]) -> None:
    members: dict[BuiltSection, list[str]] = {}
    for name, law in zip(frame.structure.member_names, frame.derived, strict=True):
        for place, each in law.distinct.items() if law else ():
            members.setdefault(each.principal[0].family.section.built, []).append(f"{printed(name)} {place}".strip())
    numbers = Column("As", "mm²", 0), Column("ρ", "%", 2), Column("φw", "mm", 0), Column("s", "mm", 0)
    strengths = Column("fcm", "MPa", 1), Column("fym", "MPa", 0)
    table = part.table(
        Column(_("Section"), span=2), *strengths, *numbers, Column(_("Members"), span=4), explained=False
    )
    for built, names in members.items():
        row, ties = table.row(built.name), built.section.ties
        row.put(built.concrete.fck)
        row.put(built.bar_steel().fyk)
        row.put(100 * row.put(float(built.geometry.bar_areas.sum())) / built.geometry.region.area)
        for value in (*((ties.diameter, ties.spacing) if ties else "––"), some_names(names, _NAMES_SHOWN)):
            row.put(value)


def write_survey(
    sheet: Sheet, frame: HingedFrame, printed: Callable[[str], str] = str, *, always: bool = False
) -> None:
    """The sections are listed `always`, or only if the survey changed them."""
    settings, storeys = frame.settings, frame.survey_counts.storeys
    if settings.code == "tbdy2018" and (settings.hazard or settings.cores or settings.opened):
        _write_needs(sheet.part(_("Survey")), frame)
    own = [storey for storey in storeys if storey.cores and settings.strength_by_storey]
    if settings.cores and len(own) < len(storeys):
        _write_strength(sheet.part(_("Concrete cores")), [core.strength for core in settings.cores])
    for storey in own:
        _write_strength(sheet.part(f"{_('Concrete cores')}: {_('Storey')} {storey.number}"), storey.cores)
    if (always or settings.found_bars) and any(frame.derived):
        _write_sections(sheet.part(_("Bars and ties as found")), frame, printed)
