"""Lists of names in messages."""

from collections.abc import Container, Iterable


def some_names(names: Iterable[str], most: int = 8) -> str:
    """The first few, and the count of all if some are left out."""
    listed = list(names)
    return ", ".join(listed[:most]) + (f", … ({len(listed)})" if len(listed) > most else "")


def free_name(wanted: str, taken: Container[str]) -> str:
    """With a number after it, if need be."""
    name, number = wanted, 1
    while name in taken:
        number += 1
        name = f"{wanted[:480]} ({number})"
    return name
