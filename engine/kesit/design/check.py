"""One check of one member. Its values may be numbers or a sheet's cells."""

import math
from collections.abc import Sequence
from sys import intern
from typing import Any, Literal, NamedTuple

from kesit.core import verdicts
from kesit.core.errors import FieldPath
from kesit.core.formula import Num, value_of
from kesit.core.frozen import one_copy
from kesit.core.units import FULLY_USED
from kesit.core.verdicts import Clause

Status = verdicts.Status | Literal["proposed"]
Reinforcement = Literal["", "bars", "ties", "neighbour"]
"""What a check depends on. A joint's depends on "neighbour" if the other column's bars are only proposed."""


def _finite(value: float | None) -> float | None:
    return float(value) if value is not None and math.isfinite(value) else None


class Check(NamedTuple):
    """A demand against a limit; or else an `outcome` that no numbers give, with its `remark`.

    `field` is the input that would settle it, as in a `Finding`.
    """

    key: str
    label: str
    rule: Clause
    demand: Num = None
    limit: Num = None
    unit: str = ""
    at_least: bool = False
    on: Reinforcement = ""
    outcome: verdicts.Status | None = None
    remark: str = ""
    field: FieldPath = ()

    @property
    def clause(self) -> str:
        return self.rule.reference

    @property
    def lacks(self) -> str:
        return self.remark if self.outcome == "not_checked" else ""

    @property
    def holds(self) -> Num:
        return self.limit <= self.demand * FULLY_USED if self.at_least else self.demand <= self.limit * FULLY_USED

    def status(self, proposed: Sequence[str]) -> Status:
        if self.outcome:
            return self.outcome
        if not value_of(self.holds):
            return "fails"
        return "proposed" if self.on in proposed or self.on == "neighbour" else "passes"

    def lacking(self, what: str, field: FieldPath = ()) -> "Check":
        """Not checked; or itself, if nothing is lacking."""
        if not what:
            return self
        check = self._replace(outcome="not_checked", remark=what, field=field)
        return one_copy(check) if self.demand is None and self.limit is None else check

    def waived(self, why: str) -> "Check":
        return one_copy(Check(self.key, self.label, self.rule, outcome="not_applicable", remark=why))

    def to_json(self, proposed: Sequence[str]) -> dict[str, Any]:
        return {
            "check": self.key,
            "demand": _finite(self.demand),
            "limit": _finite(self.limit),
            "unit": self.unit,
            "clause": self.rule.reference,
            "at_least": self.at_least,
            "verdict": self.status(proposed),
            "lacks": self.lacks,
            "remark": self.remark,
        }


# Thousands of columns format the same keys and labels, so one copy of each is kept.
# The constructor would double the cost.
def at_most(key: str, label: str, rule: Clause, demand: Num, limit: Num, unit: str, on: Reinforcement = "") -> Check:
    return tuple.__new__(Check, (intern(key), intern(label), rule, demand, limit, unit, False, on, None, "", ()))


def at_least(key: str, label: str, rule: Clause, demand: Num, limit: Num, unit: str, on: Reinforcement = "") -> Check:
    return tuple.__new__(Check, (intern(key), intern(label), rule, demand, limit, unit, True, on, None, "", ()))


def from_finding(finding: verdicts.Finding, label: str) -> Check:
    rule = finding.clause
    return one_copy(Check(rule.key, label, rule, outcome=finding.status, remark=finding.remark, field=finding.field))
