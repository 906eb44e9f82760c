"""The sheet's record of the survey: the cores, what the knowledge level needs, and the sections as found."""

from collections.abc import Sequence

from kesit.assessment.assumed_bars import beams_for_gravity
from kesit.assessment.damage_limits import knowledge_factor
from kesit.assessment.hinged_frame import HingedFrame
from kesit.assessment.survey_counts import counted_cores, entered_and_needed, opening_labels
from kesit.assessment.survey_inputs import CoreTest
from kesit.calculations.pushover.damage_pictures import printed_names
from kesit.calculations.shared.section_model import section_sketch, section_terms
from kesit.codes.tbdy2018 import survey as tbdy
from kesit.core.i18n import _
from kesit.core.names import some_names
from kesit.core.numbers import show
from kesit.core.schema import about
from kesit.model.library import BuiltSection
from kesit.sheets.sheet import Column, Part, Sheet

_NAMES_SHOWN = 4
_CORES_IN_A_ROW = 11
_IN_A_ROW, _MOST_PICTURES = 4, 12  # Further sections are drawn in the full form only.


def _write_strength(part: Part, given: Sequence[CoreTest]) -> None:
    """A row for each storey. A core that is left out stands in brackets."""
    cores, cells = [core.strength for core in given], []
    counted, by_storey = counted_cores(cores), dict[int, list[int]]()
    left_out = cores.index(min(cores)) if len(counted) < len(cores) else None
    for number, core in enumerate(given):
        by_storey.setdefault(core.storey, []).append(number)
    width = min(max(map(len, by_storey.values())), _CORES_IN_A_ROW)
    table = part.table(Column(_("Storey")), *[Column("fc", "MPa", 1)] * width, explained=False)
    for storey, numbers in sorted(by_storey.items()):
        for start in range(0, len(numbers), width):
            row = table.row(str(storey))
            for number in numbers[start : start + width]:
                if number == left_out:
                    row.put(f"({show(cores[number])})")
                else:
                    cells.append(row.given(cores[number]))
            while len(row.cells) <= width:
                row.put("")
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
        row = table.row(str(storey.number))
        for text in entered_and_needed(storey, frame.settings):
            row.put(text)
    text = _("Entered / needed at this knowledge level. The building, of {area} m², needs {count} cores in all.")
    if "survey" in frame.settings.declared and not (frame.settings.cores or frame.settings.opened):
        text = _("As the engineer declares; none is entered. The building, of {area} m², needs {count} cores in all.")
    part.note(text.format(area=show(counts.floor_area, 0), count=counts.cores_needed))


def write_survey(sheet: Sheet, frame: HingedFrame) -> None:
    settings, storeys = frame.settings, frame.survey_counts.storeys
    part, label = sheet.part(_("Survey and knowledge level")), about(type(settings), "knowledge")
    if label and label.choices:
        part.step("", _(label.label), _(label.choices[settings.knowledge]))
    clause = "TBDY 15.2.12" if settings.code == "tbdy2018" else ""
    part.step("kb", _("Knowledge factor"), knowledge_factor(settings), "", clause)
    if settings.code == "tbdy2018" and (settings.hazard or settings.cores or settings.opened):
        part.step("", _("Design drawings are available"), _("Yes") if settings.drawings else _("No"))
        _write_needs(part, frame)
    own = [storey for storey in storeys if storey.cores and settings.strength_by_storey]
    if settings.cores and len(own) < len(storeys):
        _write_strength(sheet.part(_("Concrete cores")), settings.cores)
    for storey in own:
        cores = [core for core in settings.cores if core.storey == storey.number]
        _write_strength(sheet.part(f"{_('Concrete cores')}: {_('Storey')} {storey.number}"), cores)


def _members_by_section(frame: HingedFrame) -> dict[BuiltSection, list[str]]:
    members, printed = dict[BuiltSection, list[str]](), printed_names(frame)
    for name, law in zip(frame.structure.member_names, frame.derived, strict=True):
        for place, each in law.distinct.items() if law else ():
            members.setdefault(each.principal[0].family.section.built, []).append(f"{printed(name)} {place}".strip())
    return members


def write_found_sections(sheet: Sheet, frame: HingedFrame) -> Part:
    """The sections from which the hinges come, with what the survey changed."""
    if not (members := _members_by_section(frame)):
        return Part()
    part = sheet.part(_("Bars and ties as found"))
    names = Column(_("Section"), span=2), Column(_("Size"), "mm"), Column(_("Bars"), span=2), Column(_("Ties"))
    numbers = Column("As", "mm²", 0), Column("ρ", "%", 2), Column("fcm", "MPa", 1), Column("fym", "MPa", 0)
    table = part.table(*names, *numbers, Column(_("Members"), span=2), explained=False)
    for built, used_by in members.items():
        row = table.row(built.name)
        for text in section_terms(built):
            row.put(text)
        row.put(100 * row.put(float(built.geometry.bar_areas.sum())) / built.geometry.region.area)
        for value in (built.concrete.fck, built.bar_steel().fyk, some_names(used_by, _NAMES_SHOWN)):
            row.put(value)
    rows = frame.settings.found_bars
    if assumed := beams_for_gravity(frame.survey_counts):
        text = _("The bars of these beams were not found but assumed, as those that 1.4 G + 1.6 Q needs: {names}.")
        part.note(text.format(names=some_names(map(printed_names(frame), assumed))))
    if any(row.ratio for row in rows):
        part.note(_("Where only a steel ratio was given, bars of the equivalent diameter are spread along the faces."))
    if any(row.share for row in rows):
        part.note(
            _("Where the survey found only part of the steel on the drawings, the bars have the equivalent diameter.")
        )
    return part


def write_section_pictures(part: Part, frame: HingedFrame) -> None:
    sections = list(_members_by_section(frame))
    for start in range(0, len(sections), _IN_A_ROW):
        row = part.part(detail=start >= _MOST_PICTURES)
        row.pictures(*(section_sketch(built) for built in sections[start : start + _IN_A_ROW]))
