"""Every comparison that the recheck makes."""

import math
from typing import NamedTuple

EXACT = 1e-6
MESHED = 0.01  # For what rests on the fibre solver, or on the places that it assumes for a beam's bars
ARRANGED = 0.02  # Kesit loads spans that lie far apart together, and the recheck loads each by itself.


class Entry(NamedTuple):
    member: str
    rule: str
    ratio: float
    tolerance: float

    @property
    def is_breach(self):
        return not self.ratio <= 1 + self.tolerance


class Ledger:
    def __init__(self, members):
        self.members, self.entries = members, []

    def of(self, member):
        """A function that notes that a demand must not exceed a limit."""

        def at_most(rule, demand, limit=1.0, tolerance=EXACT):
            ratio = demand / limit if limit > 0 else math.inf if demand > 0 else 0.0
            self.entries.append(Entry(member, rule, float(ratio), tolerance))

        return at_most

    def breaches(self, member=None):
        return [each for each in self.entries if each.is_breach and member in (None, each.member)]

    def passed_by_kesit(self):
        """Or leaves open, so that a clause that is not checked hides no member."""
        return {name for name, member in self.members.items() if member["verdict"] != "fails"}

    def missed_by_kesit(self):
        passed = self.passed_by_kesit()
        return [each for each in self.breaches() if each.member in passed]
