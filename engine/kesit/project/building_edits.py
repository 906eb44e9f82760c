"""Edits of a building that reach the rest of its project: its sections, its structural system, and given bars."""

import math
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from typing import TypeVar

from kesit.buildings.connections import WALL_RATIO
from kesit.buildings.plans import flat, typed_sizes
from kesit.buildings.plans.building import Building, PartKind, Plan
from kesit.buildings.plans.edits import Part, with_parts
from kesit.buildings.plans.faces import kept_flush
from kesit.buildings.plans.grid import Grid
from kesit.buildings.plans.renames import Renames, StoreyMoves
from kesit.calculations.building_design.inputs import BuildingDesign
from kesit.core.errors import InputError
from kesit.core.references import Item
from kesit.earthquake.cases import earthquakes_of
from kesit.earthquake.seismic_codes import SeismicCode
from kesit.frames.model import Frame
from kesit.project import edits
from kesit.project.project import Project
from kesit.sections.section import Section

_Code = TypeVar("_Code", bound=SeismicCode)
_SECTIONED: tuple[PartKind, ...] = ("columns", "beams")
_WITH_WALLS = {"A11": "A15", "A31": "A33", "frames": "frames_and_walls", "normal_frames": "normal_walls"}
_WITHOUT_WALLS = {walls: frames for frames, walls in _WITH_WALLS.items()}
_ALONG = 0.7  # The cosine of 45°


def usual_materials(project: Project, building: Building) -> tuple[str, str]:
    """The concrete and the steel that most of its sections have; failing that the project's first, or else ""."""
    sections = [project.sections[name] for name in building.section_names() if name in project.sections]
    found = []
    for kind in ("concrete", "steel"):
        used = Counter(filter(None, (getattr(section, kind) for section in sections)))
        first = next((name for name, material in project.materials.items() if material.type == kind), "")
        found.append(max(used, key=used.__getitem__, default=first))
    return found[0], found[1]


def _with_sections(
    sections: Mapping[str, Section], plan: Plan, before: Plan, usual: tuple[str, str]
) -> tuple[Mapping[str, Section], Plan]:
    """A member that is given another size keeps its materials."""
    changed, known = {}, dict[object, str]()
    for kind in _SECTIONED:
        for name, part in getattr(plan, kind).items():
            old = getattr(before, kind).get(name)
            if part.section in sections or (old and old.section == part.section):
                continue
            like = sections.get(old.section) if old else None
            concrete, steel = (like.concrete, like.steel) if like else usual
            if (key := (kind, part.section, concrete, steel)) not in known:
                sections, known[key] = typed_sizes.section_for(sections, part.section, kind, concrete, steel or None)
            changed[Part(kind, name)] = part.replace(section=known[key])
    return sections, with_parts(plan, changed)


def _sections_in(building: Building) -> set[str]:
    plans = building.plans.values()
    return {part.section for plan in plans for kind in _SECTIONED for part in getattr(plan, kind).values()}


def wall_directions(building: Building) -> tuple[bool, bool]:
    """Whether the lowest storey above the basements has a wall along X, and one along Y."""
    storey = next((each for each in building.storeys if not each.basement), None)
    walls = building.plans.get(storey.plan, Plan()).walls.values() if storey else ()
    long = [each for each in walls if math.dist(each.start, each.end) >= (WALL_RATIO - 1) * each.thickness / 1e3]
    along_x, along_y = (any(abs(flat.direction((w.start, w.end))[axis]) >= _ALONG for w in long) for axis in (0, 1))
    return along_x, along_y


def _fitted(code: _Code, before: tuple[bool, bool], now: tuple[bool, bool]) -> _Code:
    """Frames become frames and walls in a direction that gets its first wall, and the reverse. Typed factors stay."""
    if not code.automatic_system or code.system is None or code.R is not None or code.typed_D is not None:
        return code
    x, y = (
        system if had == has else (_WITH_WALLS if has else _WITHOUT_WALLS).get(system, system)
        for system, had, has in zip((code.system, code.system_y or code.system), before, now, strict=True)
    )
    return (
        code
        if (x, y) == (code.system, code.system_y or code.system)
        else code.replace(system=x, system_y=None if y == x else y)
    )


def with_fitting_system(code: _Code, building: Building) -> _Code:
    """For new earthquake loads that start as those of a frame without walls."""
    return _fitted(code.replace(automatic_system=True), (False, False), wall_directions(building))


def with_grid(project: Project, name: str, grid: Grid, *, concrete: str, steel: str) -> Project:
    """With a new building, and the sections that it needs."""
    sections, column = typed_sizes.section_for(project.sections, grid.column, "columns", concrete, steel)
    sections, beam = typed_sizes.section_for(sections, grid.beam, "beams", concrete, steel)
    return edits.put(project.replace(sections=sections), "buildings", name, grid.building(column=column, beam=beam))


def designs_of(project: Project, name: str) -> dict[str, BuildingDesign]:
    found = project.calculations.items()
    return {key: each for key, each in found if isinstance(each, BuildingDesign) and each.frame == name}


def with_building(project: Project, name: str, building: Building, storeys: StoreyMoves | None = None) -> Project:
    """A section that is a typed size is found or made, and one that was made so goes with its last member.

    A flush column stays flush. Given bars follow their members, and go with them. A structural system that the
    engineer did not choose follows the first wall and the last.
    """
    before, sections, plans = project.buildings.get(name, Building()), project.sections, dict(building.plans)
    usual = usual_materials(project, before)
    for key, plan in building.plans.items():
        if not any(plan is old for old in before.plans.values()):
            earlier = before.plans.get(key, Plan())
            sections, sized = _with_sections(sections, plan, earlier, usual)
            plans[key] = kept_flush(sized, earlier, sections)
    building = building.replace(plans=plans)
    project = project.replace(sections=sections, buildings={**project.buildings, name: building})
    for unused in (_sections_in(before) - _sections_in(building)) & sections.keys():
        is_bare = not edits.calculations_of(project, Item("sections", unused))
        if is_bare and typed_sizes.is_from_a_size(unused, sections[unused]):
            with suppress(InputError):  # Something else uses it.
                project = edits.remove(project, "sections", unused)
    walls = wall_directions(before), wall_directions(building)
    for key, code in earthquakes_of(project, name).items() if walls[0] != walls[1] else ():
        project = edits.put(project, "calculations", key, _fitted(code, *walls))
    for key, design in designs_of(project, name).items():
        if (renamed := design.renamed(Renames(before, building, storeys))) != design:
            project = edits.put(project, "calculations", key, renamed)
    return project


def cases_of(building: Building) -> Frame:
    """A frame with the building's load cases and no members, to offer their names even while the plans are faulty."""
    cases = {name: {"role": case.role} for name, case in building.cases.items()}
    return Frame(plane=False, load_cases=cases, combinations=building.combinations)
