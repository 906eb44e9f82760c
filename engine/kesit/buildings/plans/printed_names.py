"""Members' names as drawings print them: column S1 of storey 2 is S201."""

import re
from functools import cached_property

from kesit.buildings.plans.building import PART_KINDS, Building

_NUMBERED = re.compile(r"([^\W\d_]+)([1-9]\d*)")
_SHORT_STOREY = re.compile(r"B?\d{1,2}|[A-Z]")
_ENDING = re.compile(r"(:\d+)?(/J\d*|_base)?$")
_IN_TEXT = re.compile(r"(?<![\w/])([^\s/(),;:]+)/([^\W\d_]+[1-9]\d*)\b")


def ending_of(member: str) -> str:
    """What follows the name of its part: ":2" for a further piece, "/J" for a joint, "_base" for its footing."""
    found = _ENDING.search(member, member.find("/") + 1)
    return found[0] if found else ""


class PrintedNames:
    """The letters, the storey, and the number in two digits, or in as many as the building's greatest needs.

    Storeys with short names, such as B1, Z and 3, give those; otherwise they are counted from the bottom. A name that
    is not letters and a number is printed as STOREY/NAME.
    """

    def __init__(self, building: Building) -> None:
        self._storeys = [storey.name for storey in building.storeys]
        self._plans = [storey.plan for storey in building.storeys]
        self._index = {name: number for number, name in enumerate(self._storeys)}
        short = all(map(_SHORT_STOREY.fullmatch, self._storeys)) and len(self._index) == len(self._storeys)
        self._marks = self._storeys if short else [str(number + 1) for number in range(len(self._storeys))]
        names = self._names = {
            name for plan in building.plans_in_use().values() for kind in PART_KINDS for name in getattr(plan, kind)
        }
        self._digits = max([2, *(len(found[2]) for found in map(_NUMBERED.fullmatch, names) if found)])

    def of(self, storey: int, name: str) -> str:
        """`storey` counts from zero at the bottom, and `name` is that in its plan."""
        found = _NUMBERED.fullmatch(name)
        if found is None:
            return f"{self._storeys[storey]}/{name}"
        return f"{found[1]}{self._marks[storey]}{found[2].zfill(self._digits)}"

    def in_plan(self, plan: str, name: str, storey: int | None = None) -> str:
        """For a message that names the plan or its storeys itself: as in that storey, or the lowest with the plan."""
        if plan not in self._plans or not _NUMBERED.fullmatch(name):
            return name
        return self.of(self._plans.index(plan) if storey is None else storey, name)

    def part(self, member: str) -> tuple[int, str] | None:
        """The storey, and the name in its plan, of a member of the building's frame."""
        for slash in re.finditer("/", member):
            if (storey := self._index.get(member[: slash.start()])) is not None:
                return storey, member[slash.end() :].removesuffix(ending_of(member))
        return None

    def __call__(self, member: str) -> str:
        """Of a member of the building's frame. It keeps its ending, as in K101:2 and S101/J."""
        part = self.part(member)
        return member if part is None else self.of(*part) + ending_of(member)

    @cached_property
    def _keys(self) -> dict[str, str]:
        return {
            self.of(number, name): f"{storey}/{name}"
            for number, storey in enumerate(self._storeys)
            for name in sorted(self._names)
        }

    def key(self, printed: str) -> str:
        """The member of the building's frame that is printed so: 1/S6 for S106. Any other text stays as it is."""
        ending = ending_of(f"/{printed}")
        name = printed.removesuffix(ending)
        found = self._keys.get(name) or self._keys.get(name.upper())
        return printed if found is None else found + ending

    def in_text(self, text: str) -> str:
        """With each member that it names as that is printed."""
        return _IN_TEXT.sub(lambda found: self(found[0]) if found[2] in self._names else found[0], text)
