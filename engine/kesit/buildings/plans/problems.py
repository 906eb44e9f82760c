"""What is wrong with a plan, and where."""

import re
from dataclasses import dataclass, replace
from typing import Literal, Self

from kesit.buildings.plans.building import PartKind
from kesit.buildings.plans.printed_names import PrintedNames
from kesit.buildings.plans.segments import XY
from kesit.core.errors import FieldPath, InputError
from kesit.core.numbers import show

Severity = Literal["error", "doubt", "note"]
"""An error stops every calculation, a doubt keeps verdicts from green, and a note is a warning."""
PartName = tuple[PartKind, str]


@dataclass(frozen=True)
class Problem:
    """`plan` is empty where it concerns the building; `key` then leads from the building to the input."""

    severity: Severity
    text: str
    plan: str = ""
    parts: tuple[PartName, ...] = ()
    points: tuple[XY, ...] = ()
    key: FieldPath = ()
    storey: int | None = None
    """Where it concerns only one of the storeys that have the plan."""
    labels: tuple[tuple[str, str], ...] = ()
    """Each part's name, with its label on the plan."""

    def labelled(self, names: PrintedNames) -> Self:
        labels = tuple((name, names.in_plan(self.plan, name, self.storey)) for _kind, name in self.parts)
        return replace(self, labels=labels)

    @property
    def shown(self) -> str:
        """The text, with the parts called as the plan labels them."""
        labels = dict(self.labels)
        return re.sub(r"\w+", lambda word: labels.get(word[0], word[0]), self.text)

    @property
    def field(self) -> FieldPath:
        """From the building."""
        return ("plans", self.plan, *(self.parts[0] if self.parts else ()), *self.key) if self.plan else self.key

    def with_plan(self) -> str:
        return f"{self.plan}: {self.shown}" if self.plan else self.shown


class PlanError(InputError):
    def __init__(self, building: str, problem: Problem) -> None:
        super().__init__(problem.shown, "buildings", building, *problem.field)
        self.problem = problem


class Problems(list[Problem]):
    """Those of one plan."""

    def __init__(self, plan: str) -> None:
        super().__init__()
        self.plan = plan

    def add(self, severity: Severity, text: str, parts: list[PartName], point: XY, **values: str) -> None:
        """The text names the first two parts as {one} and {other}."""
        names = dict(zip(("one", "other"), (name for _kind, name in parts), strict=False))
        self.append(Problem(severity, text.format(**names, **values), self.plan, tuple(parts), (point,)))


def in_mm(length: float) -> str:
    return show(round(1000 * length))
