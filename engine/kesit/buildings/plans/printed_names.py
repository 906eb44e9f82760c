"""Members' names as drawings print them: column S1 of storey 2 is S201."""

import re

from kesit.buildings.plans.building import PART_KINDS, Building

_NUMBERED = re.compile(r"([^\W\d_]+)([1-9]\d*)")
_SHORT_STOREY = re.compile(r"B?\d{1,2}|[A-Z]")
_PIECE = re.compile(r":\d+$")


class PrintedNames:
    """The letters, the storey, and the number in two digits, or in as many as the building's greatest needs.

    Storeys with short names, such as B1, Z and 3, give those; otherwise they are counted from the bottom. A name that
    is not letters and a number is printed as STOREY/NAME.
    """

    def __init__(self, building: Building) -> None:
        self._storeys = [storey.name for storey in building.storeys]
        self._index = {name: number for number, name in enumerate(self._storeys)}
        short = all(map(_SHORT_STOREY.fullmatch, self._storeys)) and len(self._index) == len(self._storeys)
        self._marks = self._storeys if short else [str(number + 1) for number in range(len(self._storeys))]
        names = (
            name for plan in building.plans_in_use().values() for kind in PART_KINDS for name in getattr(plan, kind)
        )
        self._digits = max([2, *(len(found[2]) for found in map(_NUMBERED.fullmatch, names) if found)])

    def of(self, storey: int, name: str) -> str:
        """`storey` counts from zero at the bottom, and `name` is that in its plan."""
        found = _NUMBERED.fullmatch(name)
        if found is None:
            return f"{self._storeys[storey]}/{name}"
        return f"{found[1]}{self._marks[storey]}{found[2].zfill(self._digits)}"

    def part(self, member: str) -> tuple[int, str] | None:
        """The storey, and the name in its plan, of a member of the building's frame."""
        for slash in re.finditer("/", member):
            if (storey := self._index.get(member[: slash.start()])) is not None:
                return storey, _PIECE.sub("", member[slash.end() :])
        return None

    def __call__(self, member: str) -> str:
        """Of a member of the building's frame. A further piece of a beam keeps its number, as in K101:2."""
        part, piece = self.part(member), _PIECE.search(member)
        return member if part is None else self.of(*part) + (piece[0] if piece else "")
