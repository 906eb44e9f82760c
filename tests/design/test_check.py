from kesit.codes.clauses.columns import BENDING
from kesit.design.check import Check, at_least, at_most


def test_the_short_ways_to_make_a_check_fill_every_field():
    given = "key", "label", BENDING, 1.0, 2.0, "kN"
    assert at_most(*given, on="bars") == Check(*given, on="bars")
    assert at_least(*given) == Check(*given, at_least=True)
