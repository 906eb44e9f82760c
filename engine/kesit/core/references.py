"""Finding and renaming the project items that an input names, through the `refers` of its fields."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, Literal, NamedTuple, get_args

from kesit.core.schema import Input, about

Collection = Literal["materials", "sections", "frames", "buildings", "calculations"]
_COLLECTIONS: dict[str, Collection] = {
    "concrete": "materials",
    "steel": "materials",
    "section": "sections",
    "frame": "frames",
    "calculation": "calculations",
}


class Item(NamedTuple):
    collection: Collection
    name: str


def _models_in(annotation: Any) -> Iterator[type[Input]]:
    if isinstance(annotation, type) and issubclass(annotation, Input):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)


@cache
def _leads(model: type[Input]) -> dict[str, Collection | None]:
    """The fields that name an item of a collection, or (None) that hold models with such fields."""
    leads: dict[str, Collection | None] = {}
    for name, field in model.model_fields.items():
        if (label := about(model, name)) and label.refers in _COLLECTIONS:
            leads[name] = _COLLECTIONS[label.refers]
        elif any(map(_leads, _models_in(field.annotation))):
            leads[name] = None
    return leads


def references(value: Any, collection: Collection | None = None) -> set[Item]:
    if isinstance(value, str):
        return {Item(collection, value)} if collection else set()
    if isinstance(value, Input):
        parts = [references(getattr(value, name), target) for name, target in _leads(type(value)).items()]
    elif isinstance(value, Mapping | tuple):
        parts = [references(each, collection) for each in (value.values() if isinstance(value, Mapping) else value)]
    else:
        parts = []
    return set().union(*parts)


def renamed(value: Any, old: Item, new: str, collection: Collection | None = None) -> Any:
    """The value with every reference to `old` changed; the value itself if it has none."""
    if old not in references(value, collection):
        return value
    if isinstance(value, Input):
        leads = _leads(type(value)).items()
        return value.replace(**{name: renamed(getattr(value, name), old, new, target) for name, target in leads})
    if isinstance(value, Mapping):
        return {key: renamed(each, old, new, collection) for key, each in value.items()}
    return new if isinstance(value, str) else tuple(renamed(each, old, new, collection) for each in value)
