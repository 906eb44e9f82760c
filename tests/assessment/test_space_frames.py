"""Seeded irregular frames in space end for a physical reason, in equilibrium, and however they are described."""

import json
from functools import cache

import numpy as np
import pytest

from kesit.calculations.pushover.inputs import Pushover
from support import irregular
from support.space_pushover import about, assert_sound, random_building, random_own_hinges


@pytest.mark.parametrize("seed", [17, 22, 34])
def test_buildings_with_real_sections(seed):
    result = random_building(seed).run("P")
    assert_sound(result.run)
    json.dumps(result.to_json(), allow_nan=False)


def test_buildings_with_softening_and_brittle_hinges():
    runs = [random_own_hinges(seed).run("P").run for seed in (*range(10), 77)]
    for run in runs:
        assert_sound(run)
    assert {"reached", "strength_lost", "instability"} <= {run.end_reason for run in runs}


def test_a_drop_that_snaps_back_does_not_raise_the_peak():
    run = random_own_hinges(109).run("P").run
    assert_sound(run)
    assert run.course.peak <= run.course.first_fall


def figures(built):
    """The push is the one that was towards +X."""
    direction = built.push[0] + built.along[0]
    push = Pushover(frame="F", direction=direction, hazard_2018=irregular.SITE, up_to=130)
    found = irregular.project(built).replace(calculations={"P": push}).run("P").to_json()
    members = found["assessment"]["members"]
    return {
        **{key: found[key] for key in ("level", "period", "target_displacement", "peak_base_shear", "torsion_ratio")},
        **{(built.first_name(name), "zone"): each["zone"] for name, each in members.items()},
        **{(built.first_name(name), "rotation"): each["plastic_rotation"] for name, each in members.items()},
        **{(n, key): share for n, storey in enumerate(found["assessment"]["storeys"]) for key, share in storey.items()},
        **{each["clause"]: each["status"] for each in found["clauses"]},
    }


@cache
def first_figures(seed):
    return figures(irregular.irregular(seed, plane=False))


CHANGES = irregular.turned, irregular.mirrored, irregular.renamed, irregular.reversed_members, irregular.swapped


@pytest.mark.parametrize(("seed", "redescribe"), [(n % 3, each) for n, each in enumerate(CHANGES)])
def test_another_description_changes_nothing(seed, redescribe):
    built = redescribe(irregular.irregular(seed, plane=False), np.random.default_rng(seed))
    assert figures(built) == {key: about(value, 2e-3) for key, value in first_figures(seed).items()}


def test_cutting_members_keeps_the_level_and_the_curve():
    found, expected = (
        figures(irregular.split(irregular.irregular(1, False), np.random.default_rng(1))),
        first_figures(1),
    )
    for key in ("level", "period", "target_displacement", "peak_base_shear"):
        assert found[key] == about(expected[key], 0.02)
