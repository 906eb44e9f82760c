"""What an edit of a building does to the names of its members."""

from collections.abc import Mapping
from functools import cache

from kesit.buildings.plans.building import Building, Plan
from kesit.buildings.plans.printed_names import PrintedNames, ending_of

StoreyMoves = Mapping[int, int]
"""The new number of each storey that is left, by its old number."""


def _storey_moves(before: Building, after: Building) -> StoreyMoves:
    """As many storeys as before keep their places, whatever their names. Otherwise they are known by their names."""
    if len(before.storeys) == len(after.storeys):
        return {number: number for number in range(len(before.storeys))}
    numbers = {storey.name: number for number, storey in enumerate(after.storeys)}
    return {number: numbers[storey.name] for number, storey in enumerate(before.storeys) if storey.name in numbers}


def _part_names(before: Plan, after: Plan) -> dict[str, str | None]:
    """The new name of each column, wall and beam, or None if it has gone. One that is renamed is otherwise the same."""
    found: dict[str, str | None] = {}
    for kind in ("columns", "walls", "beams"):
        old, new = getattr(before, kind), getattr(after, kind)
        others = {part: name for name, part in new.items() if old.get(name) != part}
        for name, part in old.items():
            found[name] = name if new.get(name) == part else others.get(part, name if name in new else None)
    return found


class Renames:
    def __init__(self, before: Building, after: Building, storeys: StoreyMoves | None = None) -> None:
        """`storeys` is needed where storeys were renumbered, since like storeys cannot be told apart."""
        self._before, self._after, self._names = before, after, PrintedNames(before)
        self._storeys = _storey_moves(before, after) if storeys is None else storeys
        self._parts = cache(lambda old, new: _part_names(before.plans.get(old, Plan()), after.plans.get(new, Plan())))

    def __call__(self, member: str) -> str | None:
        """None if it has gone. A name that was no member's stays."""
        if (found := self._names.part(member)) is None:
            return member
        number, name = found
        if number not in self._storeys:
            return None
        storey = self._after.storeys[self._storeys[number]]
        part = self._parts(self._before.storeys[number].plan, storey.plan).get(name, name)
        return None if part is None else f"{storey.name}/{part}{ending_of(member)}"
