"""The codes' load combinations, each with its lateral load as one letter."""

from collections.abc import Collection
from typing import NamedTuple

from kesit.codes.ts500 import columns as ts500
from kesit.design.columns.combinations import Rules
from kesit.earthquake.combination_names import FIRST_EARTHQUAKE_GROUP, FIRST_WIND_GROUP, GRAVITY_GROUP, CaseTerm


class Group(NamedTuple):
    number: int
    terms: tuple[CaseTerm, ...]
    clause: str


def groups_under(rules: Rules, roles: Collection[str]) -> list[Group]:
    def gravity(on_G: float, on_Q: float) -> tuple[CaseTerm, CaseTerm]:
        return CaseTerm(on_G, "G"), CaseTerm(on_Q if "Q" in roles else 0.0, "Q")

    if "G" not in roles:
        return []
    found = [Group(GRAVITY_GROUP, gravity(*ts500.GRAVITY), "TS 500 6.2.6")]
    if "Ex" in roles or "Ey" in roles:
        clause = "TBDY 4.4.4" if rules.edition.has_vertical_effect else "TS 500 6.2.6; DBYBHY 2.7.5"
        for number, factors in enumerate(rules.edition.gravity_with_earthquake(rules.SDS), FIRST_EARTHQUAKE_GROUP):
            found.append(Group(number, (*gravity(*factors), CaseTerm(1, "E", either_sense=True)), clause))
    if "W" in roles:
        for number, (on_G, on_Q, on_W) in enumerate(ts500.WITH_WIND, FIRST_WIND_GROUP):
            found.append(Group(number, (*gravity(on_G, on_Q), CaseTerm(on_W, "W", either_sense=True)), "TS 500 6.2.6"))
    return found
