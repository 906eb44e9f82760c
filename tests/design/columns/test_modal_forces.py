"""Columns under modal forces: every sign by the code, and the exact worst state beside it."""

from itertools import product

import numpy as np
import pytest

from kesit.frames.response import MX, MY, N
from kesit.sections.many import Sections
from support import irregular

TO_NMM = np.array([1e3, 1e6, 1e6])


@pytest.fixture(scope="module")
def designed():
    own = irregular.project(irregular.irregular(1, plane=False), {"method": "modal"}, direction="exact")
    result = own.run("design")
    return result, result.handover.forces


def at_stations(result, forces, row):
    members, s, signs = next(each for each in result.handover.columns if each.name == row.name).stations.places
    return forces.at(members, s).mapped(lambda six: six[:, [N, MX, MY]] * signs[:, :3])


def gravities(effects):
    vertical = 0.3 * 2 / 3 * 1.2
    return (1 + vertical) * effects.G + effects.Q, (0.9 - vertical) * effects.G


def test_the_code_takes_every_sign_even_if_the_exact_rule_is_chosen(designed):
    result, forces = designed
    row = result.designed[0]
    effects, table = at_stations(result, forces, row), row.loads.loads
    x, y = effects.cases["EX±"], effects.cases["EY±"]
    signs = list(product((1, -1), repeat=3))
    expected = [G + E * sign for G in gravities(effects) for E in (x + 0.3 * y, 0.3 * x + y) for sign in signs]
    found = table.forces[table.seismic & table.for_bending, :3]
    assert np.sort(found, axis=0) == pytest.approx(np.sort(np.vstack(expected), axis=0))
    states = [G + E for G in gravities(effects) for E in effects.earthquakes(apart=(0, 1, 2)).values()]
    assert np.sort(found, axis=0) == pytest.approx(np.sort(np.vstack(states), axis=0))
    assert row.direction is None
    assert not row.loads.exact


@pytest.mark.parametrize("number", [0, 5, 11])
def test_the_worst_state_is_that_of_brute_force(designed, number):
    """For each angle the modes are added up with their signs, and the ellipsoid is drawn point by point."""
    result, forces = designed
    row = result.designed[number]
    effects, state = at_stations(result, forces, row), result.worst_state(row)
    (x, twist_x), (y, twist_y) = effects.terms["EX±"], effects.terms["EY±"]
    points = np.random.default_rng(0).normal(size=(200, 3))
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    loads = []
    for place, angle in product(range(len(effects.G)), np.radians(np.arange(0, 180, 10))):
        modes = np.cos(angle) * x.values[:, place] + np.sin(angle) * y.values[:, place]
        surface = points @ np.linalg.cholesky(modes.T @ x.correlations @ modes).T
        for G, a, b in product(gravities(effects), (1, -1), (1, -1)):
            torques = a * np.cos(angle) * twist_x.values[0, place] + b * np.sin(angle) * twist_y.values[0, place]
            loads.append(G[place] + surface + torques)
    loads = np.vstack(loads) * TO_NMM
    sections = Sections([row.solver])
    greatest = sections.utilisations(np.zeros(len(loads), np.intp), *loads.T).max()
    assert greatest * 0.999 <= state.utilisation <= greatest * 1.015
    own = np.array([state.load.forces.bending]) * TO_NMM
    assert sections.utilisations(np.zeros(1, np.intp), *own.T)[0] == pytest.approx(state.utilisation)


def test_the_json_has_each_columns_worst_state(designed):
    result, _forces = designed
    rows = {row["name"]: row for row in result.to_json()["rows"]}
    for row in result.designed[::4]:
        found = rows[row.name]["modal_direction"]
        assert found["utilisation"] == pytest.approx(result.worst_state(row).utilisation)
        assert found["code_utilisation"] <= row.utilisation * 1.001
