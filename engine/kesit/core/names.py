"""Lists of names in messages, and new names."""

from collections.abc import Container, Iterable
from string import ascii_uppercase


def some_names(names: Iterable[str], most: int = 8) -> str:
    """The first few, and the count of all if some are left out."""
    listed = list(names)
    return ", ".join(listed[:most]) + (f", … ({len(listed)})" if len(listed) > most else "")


def letters(number: int) -> str:
    """A for 0, Z for 25, and then AA."""
    before, last = divmod(number, len(ascii_uppercase))
    return (letters(before - 1) if before else "") + ascii_uppercase[last]


def free_name(wanted: str, taken: Container[str]) -> str:
    """With a number after it, if need be."""
    name, number = wanted, 1
    while name in taken:
        number += 1
        name = f"{wanted[:480]} ({number})"
    return name
