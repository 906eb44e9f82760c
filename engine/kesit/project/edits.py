"""Edits that keep a project's references whole."""

from collections.abc import Mapping
from typing import Any, get_args

from kesit.buildings.plans.framed import Framed
from kesit.calculations.base import Calculation
from kesit.core import names
from kesit.core.errors import InputError
from kesit.core.i18n import N_, _
from kesit.core.references import Collection, Item, references, renamed
from kesit.frames.origin import Entry, Origin
from kesit.model.library import framed_building
from kesit.project.project import Project

_COLLECTIONS = [name for name in get_args(Collection) if name in Project.model_fields]


def items_of(project: Project, collection: Collection) -> Mapping[str, Any]:
    return getattr(project, collection)


def _names_in_use(project: Project, collection: Collection) -> Mapping[str, Any]:
    """A calculation names a frame or a building in the same field, so the two share their names."""
    return (
        {**project.frames, **project.buildings}
        if collection in ("frames", "buildings")
        else items_of(project, collection)
    )


def _as_named(item: Item) -> Item:
    """As references know it."""
    collection, name = item
    return Item("frames" if collection == "buildings" else collection, name)


def owner_of(project: Project, calculation: Calculation) -> Item | None:
    owner = calculation.owner
    is_building = owner and owner.collection == "frames" and owner.name in project.buildings
    return Item("buildings", owner.name) if owner and is_building else owner


def put(project: Project, collection: Collection, name: str, item: Any) -> Project:
    """Add an item, or replace it in its place."""
    return project.replace(**{collection: {**items_of(project, collection), name: item}})


def free_name(project: Project, collection: Collection, wanted: str) -> str:
    return names.free_name(wanted, _names_in_use(project, collection))


def calculations_of(project: Project, owner: Item) -> list[str]:
    return [name for name, calculation in project.calculations.items() if calculation.owner == _as_named(owner)]


def users_of(project: Project, item: Item) -> list[Item]:
    return [
        Item(collection, name)
        for collection in _COLLECTIONS
        for name, value in items_of(project, collection).items()
        if _as_named(item) in references(value)
    ]


def rename(project: Project, collection: Collection, old: str, new: str) -> Project:
    """Whatever refers to the item follows it."""
    items = items_of(project, collection)
    if new != old and new in _names_in_use(project, collection):
        raise InputError(_("the name “{name}” is already in use").format(name=new))
    project = project.replace(**{collection: {new if name == old else name: item for name, item in items.items()}})
    return renamed(project, _as_named(Item(collection, old)), new)


def remove(project: Project, collection: Collection, name: str) -> Project:
    """A section or a frame takes its own calculations with it. Nothing that is used elsewhere can be removed."""
    item = Item(collection, name)
    doomed = [item, *(Item("calculations", each) for each in calculations_of(project, item))]
    for each in doomed:
        if users := [user.name for user in users_of(project, each) if user not in doomed]:
            text = _("“{name}” is used by {users}. Change or delete those first.")
            raise InputError(text.format(name=each.name, users=names.some_names(users, 10)))
    left_out = [each for each in project.report.left_out if Item("calculations", each) not in doomed]
    return project.replace(
        report=project.report.replace(left_out=left_out),
        **{
            kind: {key: value for key, value in items_of(project, kind).items() if Item(kind, key) not in doomed}
            for kind in _COLLECTIONS
        },
    )


def duplicate(project: Project, collection: Collection, name: str) -> tuple[Project, str]:
    """The project with a copy of the item and of its own calculations, and the copy's name."""
    item, new = Item(collection, name), free_name(project, collection, name)
    project = put(project, collection, new, items_of(project, collection)[name])
    for old in calculations_of(project, item):
        wanted = new + old.removeprefix(name) if old.startswith(name) else old
        copy = renamed(project.calculations[old], _as_named(item), new)
        project = put(project, "calculations", free_name(project, "calculations", wanted[:480]), copy)
    return project, new


def _lost_with_the_plans(framed: Framed) -> list[Entry]:
    """What a verdict would need, and bars cannot hold."""
    twisted = [
        name
        for name, sides in framed.slab_sides.items()
        if any(sides) and all(side.cantilever for side in sides if side)
    ]
    doubted = [name for problem in framed.problems if problem.severity == "doubt" for _kind, name in problem.parts[:1]]
    lost = {
        N_("the torque of cantilever slabs within the spans of these beams"): twisted,
        N_("warnings about these parts of the plans"): doubted,
    }
    return [
        Entry(treatment="left_out", text=text, count=len(concerned), names=tuple(concerned[:8]))
        for text, concerned in lost.items()
        if concerned
    ]


def turn_into_frame(project: Project, name: str) -> Project:
    """A frame of the same name takes the building's place and its calculations. The walls become sections."""
    framed = framed_building(project, name)
    frame = framed.frame
    if lost := _lost_with_the_plans(framed):
        origin = frame.origin or Origin(file=name, program="Kesit")
        frame = frame.replace(origin=origin.replace(entries=(*origin.entries, *lost), accepted=False))
    return project.replace(
        sections={**project.sections, **framed.sections},
        frames={**project.frames, name: frame},
        buildings={key: building for key, building in project.buildings.items() if key != name},
    )
