"""Where two states of a project differ, so that Undo can show what it undid."""

from collections.abc import Mapping
from typing import Any

from kesit.core.errors import FieldPath
from kesit.core.references import Collection, Item
from kesit.core.schema import Input
from kesit.project.edits import items_of
from kesit.project.project import Project

# An edit of an earlier one may change a later one too, as a column's new size makes a section.
_CAUSES_FIRST: tuple[Collection, ...] = ("buildings", "frames", "sections", "calculations", "materials")


def _parts(value: Any) -> Mapping[Any, Any]:
    if isinstance(value, Input):
        return {name: part for name, part in value if name != "provisional"}
    if isinstance(value, tuple):
        return dict(enumerate(value))
    return value if isinstance(value, Mapping) else {}


def _differs(old: Any, new: Any) -> bool:
    return old is not new and old != new


def _first_difference(old: Any, new: Any) -> FieldPath:
    before = _parts(old)
    for key, part in _parts(new).items():
        if _differs(before.get(key), part):
            return key, *(_first_difference(before[key], part) if type(before.get(key)) is type(part) else ())
    return ()


def changes(before: Project, after: Project) -> dict[Item, FieldPath]:
    """The items of `after` that are new or changed, each with its first changed field."""
    found: dict[Item, FieldPath] = {}
    for collection in _CAUSES_FIRST:
        old = items_of(before, collection)
        for name, value in items_of(after, collection).items():
            if _differs(old.get(name), value):
                found[Item(collection, name)] = _first_difference(old[name], value) if name in old else ()
    return found
