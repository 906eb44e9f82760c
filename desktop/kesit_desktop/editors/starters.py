"""First values for new things. Loads start empty, and bars that Kesit chose are marked as provisional."""

from itertools import count

from kesit.calculations.capacity.inputs import Capacity
from kesit.core.references import Collection
from kesit.materials.catalogue import standard_material
from kesit.materials.definitions import Concrete, Steel
from kesit.project import edits
from kesit.project.project import Project
from kesit.sections.bars import Perimeter
from kesit.sections.section import Section, Ties
from kesit.sections.shapes import Rectangle


def names_of(project: Project, kind: str) -> list[str]:
    """The project's items that a field which refers to `kind` may name."""
    if kind in ("concrete", "steel"):
        return [name for name, material in project.materials.items() if material.type == kind]
    if kind == "frame":
        return [*project.frames, *project.buildings]
    return list(getattr(project, f"{kind}s"))


def with_materials(project: Project) -> tuple[Project, str, str]:
    """A project that has a concrete and a steel, and their names."""
    names = []
    for kind, usual in ((Concrete, "C30"), (Steel, "B420C")):
        name = next((name for name, material in project.materials.items() if isinstance(material, kind)), None)
        if name is None:
            name = edits.free_name(project, "materials", usual)
            project = edits.put(project, "materials", name, standard_material(usual))
        names.append(name)
    return project, names[0], names[1]


def numbered_name(project: Project, collection: Collection, prefix: str) -> str:
    names = (f"{prefix}{number}" for number in count(1))
    return next(name for name in names if edits.free_name(project, collection, name) == name)


def with_new_section(project: Project) -> tuple[Project, str]:
    project, concrete, steel = with_materials(project)
    name = numbered_name(project, "sections", "S")
    section = Section(
        shape=Rectangle(b=400, h=400),
        concrete=concrete,
        steel=steel,
        bars=(Perimeter(along_b=3, along_h=3, diameter=16, to_centre=45),),
        ties=Ties(diameter=8, spacing=100, legs_along_b=3, legs_along_h=3),
        provisional=True,
    )
    return edits.put(project, "sections", name, section), name


def with_capacity(project: Project, section: str) -> Project:
    name = edits.free_name(project, "calculations", f"{section} N-M")
    return edits.put(project, "calculations", name, Capacity(section=section))


def starter_project() -> Project:
    """It has no calculation, which would be printed in every report."""
    return with_materials(Project())[0]
