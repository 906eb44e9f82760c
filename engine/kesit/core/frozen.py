"""A changed copy of a frozen dataclass, for loops over thousands of members."""

from typing import Any, TypeVar

_Value = TypeVar("_Value")


def changed(value: _Value, **changes: Any) -> _Value:
    """As `dataclasses.replace`, in a third of the time. It does not run `__post_init__`."""
    fields, own, copy = vars(type(value))["__dataclass_fields__"], vars(value), object.__new__(type(value))
    if not changes.keys() <= fields.keys():
        raise TypeError(f"{type(value).__name__} has no field {', '.join(changes.keys() - fields.keys())}")
    # What a cached property has put beside the fields stays behind.
    vars(copy).update(own if len(own) == len(fields) else {name: own[name] for name in fields}, **changes)
    return copy
