import statistics
from collections import defaultdict

import pytest

from kesit.verification import frames, slenderness


def test_closed_forms_and_the_radial_building():
    assert [each.subject for each in frames.comparisons() if not each.holds] == []


def test_the_slenderness_paper():
    found, tables = slenderness.comparisons(), defaultdict(list)
    assert [each.subject for each in found if not each.holds] == []
    for each in found:
        tables[each.subject.partition("± ")[2]].append(each)
    for method, agreeing in (("Second order", 54), ("Magnification", 45), ("Fictitious loads", 56)):
        factored, plain = tables[f"1.06 E: {method}"], tables[f"E: {method}"]
        assert (len(factored), len(plain)) == (60, 60)
        assert sum(each.agrees for each in factored) >= agreeing
        assert statistics.median(each.difference for each in plain) == pytest.approx(-0.05, abs=0.01)
