"""Items that pairs join into groups."""

from collections.abc import Iterable, Sequence


def joined_groups(count: int, pairs: Iterable[Sequence[int]]) -> list[int]:
    """For each of the items 0 to `count` - 1, the least of those that the pairs join it to."""
    leaders = list(range(count))

    def leader(item: int) -> int:
        while leaders[item] != item:
            leaders[item] = leaders[leaders[item]]
            item = leaders[item]
        return item

    for pair in pairs:
        kept, merged = sorted(map(leader, pair))
        leaders[merged] = kept
    return [leader(item) for item in range(count)]


def groups_of(count: int, pairs: Iterable[Sequence[int]]) -> list[list[int]]:
    """In the order of their first items."""
    found: dict[int, list[int]] = {}
    for item, leader in enumerate(joined_groups(count, pairs)):
        found.setdefault(leader, []).append(item)
    return list(found.values())
