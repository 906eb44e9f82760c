"""Cheap copies of frozen values, for loops over thousands of members."""

from functools import lru_cache
from typing import Any, TypeVar, cast

_Value = TypeVar("_Value")


def changed(value: _Value, **changes: Any) -> _Value:
    """As `dataclasses.replace`, in a third of the time. It does not run `__post_init__`."""
    fields, own, copy = vars(type(value))["__dataclass_fields__"], vars(value), object.__new__(type(value))
    if not changes.keys() <= fields.keys():
        raise TypeError(f"{type(value).__name__} has no field {', '.join(changes.keys() - fields.keys())}")
    # What a cached property has put beside the fields stays behind.
    vars(copy).update(own if len(own) == len(fields) else {name: own[name] for name in fields}, **changes)
    return copy


@lru_cache(maxsize=1024, typed=True)
def _first(value: object) -> object:
    return value


def one_copy(value: _Value) -> _Value:
    """An equal value that is already in use, if there is one: thousands of members repeat a few small tuples."""
    return cast(_Value, _first(value))
