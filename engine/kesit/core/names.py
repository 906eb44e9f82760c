"""Lists of names in messages."""

from collections.abc import Iterable


def some_names(names: Iterable[str], most: int = 8) -> str:
    """The first few, and the count of all if some are left out."""
    listed = list(names)
    return ", ".join(listed[:most]) + (f", … ({len(listed)})" if len(listed) > most else "")
