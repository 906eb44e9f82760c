"""Recheck many buildings: `python -m support.recheck.sweep FIRST LAST`, from the tests' folder.

Every tenth building goes through Size it first. It exits with 1 if Kesit passes a member that breaches a rule.
"""

import sys
from collections import Counter

from support.recheck import recheck
from support.recheck.buildings import sized, varied_project


def sweep(seeds):
    kinds, rules, misses = Counter(), Counter(), 0
    for seed in seeds:
        project = varied_project(seed)
        ledger = recheck(sized(project) if seed % 10 == 5 else project)
        passed, missed = ledger.passed_by_kesit(), ledger.missed_by_kesit()
        kinds.update(ledger.members[name]["kind"] for name in passed)
        rules.update(each.rule for each in ledger.entries if each.member in passed)
        misses += len(missed)
        print(
            f"Seed {seed}: Kesit passes {len(passed)} of {len(ledger.members)} members; {len(missed)} breaches in them"
        )
        worst = {each.rule: each for each in sorted(missed, key=lambda each: each.ratio)}
        for each in worst.values():
            print(f"    {each.member}: {each.rule}: {each.ratio:.3f}")
    print(f"{rules.total()} comparisons under {len(rules)} rules in {dict(kinds)}: {misses} breaches")
    return misses


if __name__ == "__main__":
    sys.exit(bool(sweep(range(int(sys.argv[1]), int(sys.argv[2]) + 1))))
