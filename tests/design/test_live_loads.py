"""A slab without a live load keeps a building's design from green."""

import pytest

from support.small_building import designed_building


@pytest.mark.parametrize(
    ("slab", "roof", "lacking"),
    [({}, None, ("D201",)), ({}, {"live": 1.5}, ()), ({"loads": [{"case": "Q", "value": 2}]}, None, ())],
)
def test_one_loaded_floor_does_not_stand_for_the_others(slab, roof, lacking):
    project = designed_building()
    building = project.buildings["B"]
    lower = building.plans["typical"]
    upper = lower.replace(slabs={"D1": lower.slabs["D1"].replace(live=0, **slab)})
    storeys = [building.storeys[0], building.storeys[1].replace(plan="upper")]
    building = building.replace(storeys=storeys, plans={"typical": lower, "upper": upper}, roof=roof)
    result = project.replace(buildings={"B": building}).run("design")
    finding = next(each for each in result.clauses if each.clause.key == "building_gravity")
    assert (tuple(finding.members), result.ok) == (lacking, None if lacking else True)
