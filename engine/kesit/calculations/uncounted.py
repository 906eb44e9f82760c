"""Wraps and jackets that a calculation leaves out. It says so, and is not green."""

from kesit.calculations.base import Calculation
from kesit.codes.clauses.strengthening import COUNTED
from kesit.core.i18n import _
from kesit.core.references import references
from kesit.core.verdicts import Finding
from kesit.model.library import Library, frame_sections, framed_building
from kesit.sections.measures import MEASURE_FIELDS


def _wall_heads(library: Library, name: str) -> set[str]:
    """The sections of a building's columns that are merged into walls."""
    framed = framed_building(library, name)
    return {
        framed.building.plans[framed.parts[member].plan].columns[head.name].section
        for member, wall in framed.walls.items()
        for head in wall.heads
    }


def uncounted_measures(calculation: Calculation, library: Library) -> list[Finding]:
    """For a calculation that has run."""
    frame = getattr(calculation, "frame", None) or ""
    names = {item.name for item in references(calculation) if item.collection == "sections"}
    if calculation.checks_members and calculation.uses_strength:
        names.update(frame_sections(library, frame))
    used = {name: each for name, each in library.sections.items() if name in names and each.measure}
    lacks = _("this calculation takes these sections without their wraps and jackets, which only an assessment counts")
    if used and calculation.counts_strengthening:
        heads = _wall_heads(library, frame) if frame in library.buildings else set()
        used = {
            name: each
            for name, each in used.items()
            if frame and (name in heads or not (each.bars or each.is_enlarged))
        }
        lacks = _("a wrap or jacket adds no strength to a section without bars, or to a column that is part of a wall")
    if not used:
        return []
    name, section = next(iter(used.items()))
    key = next(key for key in MEASURE_FIELDS if getattr(section, key))
    return [COUNTED.not_checked(lacks, used, ("sections", name, key))]
