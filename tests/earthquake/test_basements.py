"""A rigid basement that no supports hold: TBDY 3.3.1, 4.7.5, 4.8.5 and 4.10.1."""

import numpy as np
import pytest

from kesit.calculations.modal_analysis.inputs import ModalAnalysis
from kesit.design.forces import design_forces
from kesit.frames.response import VY
from support import plans
from support.described import TBDY, building, changed, finding, open_clauses, project, run

FRAME = building(storeys=4)
LOWEST = [name for name in FRAME.members if name.startswith("C1-")]
STIFF = changed(FRAME, LOWEST, stiffness_factor=20).replace(base=3)


def test_the_periods_are_those_with_and_without_the_basements_masses():
    whole = project(STIFF, T=ModalAnalysis(frame="F", stiffness="tbdy2018"))
    result = whole.run("E")
    assert result.basement.whole_periods[0] == pytest.approx(whole.run("T").modes.periods[0], rel=1e-6)
    assert result.basement.upper_periods[0] == pytest.approx(result.loads[0].rayleigh_period, rel=0.005)
    assert open_clauses(result)["base"] == open_clauses(result)["basement_model"] == "not_checked"
    assert finding(run(STIFF, basement_walls=True), "base").status == "declared"


def test_a_soft_basement_is_no_base():
    assert (
        finding(
            run(changed(building(storeys=2), LOWEST, section="250x500").replace(base=3), basement_walls=True), "base"
        ).status
        == "fails"
    )


@pytest.mark.parametrize("method", ["equivalent", "modal"])
def test_the_basement_takes_both_load_cases(method):
    own = project(STIFF, TBDY.replace(method=method))
    result, forces = own.run("E"), design_forces(own, "F")
    load, index = result.loads[0], result.floors.structure.member_index
    weight, acceleration = load.lower.floors.weights[0], 0.4 * 1.2 / 1.5
    if method == "modal":
        T = result.basement.vibration.periods[result.basement.vibration.dominant(0)]
        acceleration = min(0.4 + 0.6 * T / 0.075, 1) * 1.2 / (1.5 + T / 0.375)
    assert weight == pytest.approx(result.floors.weights[0], rel=0.02)

    def storey_shear(storey, amplified):
        columns = [number for name, number in index.items() if name.startswith(f"C{storey}-")]
        found = forces.at(columns, np.zeros(len(columns)), amplified=amplified)
        return found.mapped(lambda six: six[:, VY].sum()).size("Ex")

    upper, lower = load.base_shear, acceleration * weight
    assert (storey_shear(2, False), storey_shear(2, True)) == pytest.approx((upper, 3 * upper))
    assert storey_shear(1, False) == pytest.approx(upper + lower)
    assert storey_shear(1, True) == pytest.approx(0.6 * 3 * upper + 1.5 * lower)


def test_a_buildings_basement_walls_have_no_share_and_need_shells():
    xs, ys = (0, 5, 10), (0, 4, 8)
    around = [((0, 0), (10, 0)), ((10, 0), (10, 8)), ((0, 8), (10, 8)), ((0, 0), (0, 8))]
    upper = plans.grid_plan(xs, ys)
    lower = plans.grid_plan(xs, ys, walls=around) | {"columns": upper["columns"]}
    described = plans.stacked([lower, upper, upper, upper])
    described["storeys"][0]["basement"] = True
    result = plans.project_of(described, E=plans.earthquake("A11", method="modal", basement_walls=True)).run("E")
    assert result.height == 9
    assert not any(load.bracing.walls for load in result.loads)
    assert 1 < result.basement.period_ratio < 1.01
    assert open_clauses(result) == {"basement_model": "not_checked"}
    assert finding(result, "basement_model").members
