"""Edits that keep a project's references whole."""

from collections.abc import Mapping
from typing import Any, Literal

from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.project.project import Project

Collection = Literal["materials", "sections", "calculations"]


def items_of(project: Project, collection: Collection) -> Mapping[str, Any]:
    return getattr(project, collection)


def put(project: Project, collection: Collection, name: str, item: Any) -> Project:
    """Add an item, or replace it in its place."""
    return project.replace(**{collection: {**items_of(project, collection), name: item}})


def free_name(project: Project, collection: Collection, wanted: str) -> str:
    name, number = wanted, 1
    while name in items_of(project, collection):
        number += 1
        name = f"{wanted[:480]} ({number})"
    return name


def calculations_on(project: Project, section: str) -> list[str]:
    return [name for name, calculation in project.calculations.items() if calculation.section == section]


def rename(project: Project, collection: Collection, old: str, new: str) -> Project:
    """Whatever refers to the item follows it."""
    items = items_of(project, collection)
    if new != old and new in items:
        raise InputError(_("the name “{name}” is already in use").format(name=new))
    changes: dict[str, Any] = {collection: {new if name == old else name: item for name, item in items.items()}}
    project = project.replace(**changes)
    if collection == "materials":
        sections = {name: section.with_material_renamed(old, new) for name, section in project.sections.items()}
        return project.replace(sections=sections)
    if collection == "sections":
        moved = {name: project.calculations[name].replace(section=new) for name in calculations_on(project, old)}
        return project.replace(calculations={**project.calculations, **moved})
    return project


def remove(project: Project, collection: Collection, name: str) -> Project:
    """A section takes its calculations with it. A material that is in use cannot be removed."""
    if collection == "materials":
        users = [user for user, section in project.sections.items() if name in section.material_names()]
        if users:
            text = _("“{name}” is used by {sections}. Choose another material there first.")
            raise InputError(text.format(name=name, sections=", ".join(users[:10])))
    if collection == "sections":
        kept = {key: each for key, each in project.calculations.items() if each.section != name}
        project = project.replace(calculations=kept)
    return project.replace(
        **{collection: {key: item for key, item in items_of(project, collection).items() if key != name}}
    )
