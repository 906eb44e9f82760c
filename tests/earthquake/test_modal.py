"""The modal method against closed forms, and against OpenSeesPy's modes combined here."""

import math

import numpy as np
import openpyxl
import pytest

import kesit
from kesit.calculations.frame_analysis.inputs import FrameAnalysis
from kesit.calculations.modal_analysis.inputs import ModalAnalysis
from kesit.design.forces import design_forces
from kesit.earthquake import vibration
from kesit.earthquake.methods import allowed_method
from kesit.frames.model import LoadCase
from kesit.frames.response import MX, VY, N
from support import frame_peers, irregular, plans
from support.described import DBYBHY, TBDY, building, changed, finding, open_clauses, project, run, with_walls
from support.needs import opensees
from support.spreadsheet import assert_formulas_hold, recalculated, step_cells

MODAL = TBDY.replace(method="modal")
LOPSIDED = changed(building(), [f"C{n}-{a}-0" for n in (1, 2, 3) for a in range(3)], stiffness_factor=0.1)


def reduced(T, R=8, D=3):
    """SaR in g for SDS = 1.2 and SD1 = 0.45."""
    elastic = np.where(T < 0.075, (0.4 + 0.6 * T / 0.075) * 1.2, np.minimum(1.2, 0.45 / T))
    return elastic / np.where(T > 0.375, R, D + (R - D) * T / 0.375)


def combined(values, periods):
    """Der Kiureghian's coefficients in terms of the frequencies, term by term."""
    squares = 0
    for one, wi in zip(values, 2 * np.pi / periods, strict=True):
        for other, wj in zip(values, 2 * np.pi / periods, strict=True):
            below = (wi**2 - wj**2) ** 2 + 0.01 * wi * wj * (wi**2 + wj**2) + 0.02 * wi**2 * wj**2
            squares = squares + 0.02 * (wi + wj) * (wi * wj) ** 1.5 / below * one * other
    return np.sqrt(squares)


def test_an_irregular_space_frame_beside_opensees():
    ops = opensees()
    frames = (frame_peers.random_frame(seed, plane=False) for seed in range(1, 99, 2))
    frame = next(each for each in frames if len(each.diaphragms) == 3).replace(load_cases={"L": LoadCase()})
    names, xyz = list(frame.nodes), np.array(list(frame.nodes.values()))
    mass = np.array([frame.masses.get(name, 0.0) for name in names])

    def solved(loads):
        nodal = {name: dict(zip(("Fx", "Fy", "Mz"), row, strict=True)) for name, row in zip(names, loads, strict=True)}
        loaded = frame.replace(load_cases={"L": {"nodal": nodal}})
        return frame_peers.OpenSeesFrame(ops, loaded, 1, second_order=False).solve()

    peer = frame_peers.OpenSeesFrame(ops, frame, 1, second_order=False)
    periods = 2 * np.pi / np.sqrt(ops.eigen("-fullGenLapack", 9))
    shapes = np.array([[ops.nodeEigenvector(tag, n)[:2] for tag in peer.nodes.values()] for n in range(1, 10)])
    inertia = shapes * mass[:, None]
    moved, forces = map(
        np.array, zip(*(solved(np.pad(each, ((0, 0), (0, 1))).tolist()) for each in inertia), strict=True)
    )

    own = frame_peers.project_of(frame, E=MODAL)
    result, design = own.run("E"), design_forces(own, "F")
    structure = result.floors.structure
    at_feet = design.at(np.arange(len(structure.length)), structure.rigid[:, 0]).cases
    assert result.vibration.periods == pytest.approx(periods, rel=2e-3)
    for axis, load in enumerate(result.loads):
        scale = inertia[..., axis].sum(axis=1) / (inertia * shapes).sum(axis=(1, 2))
        scale *= 9.81 * reduced(periods, load.factors.R)
        above = np.array([inertia[:, xyz[:, 2] >= z, axis].sum(axis=1) for z in frame.diaphragms]).T
        shears = combined(scale[:, None] * above, periods)
        assert load.modal.shears == pytest.approx(shears, rel=3e-3)
        beta, torques = max(1, 0.9 * load.shear.Vt / shears[0]), np.zeros((len(names), 3))
        for z, force in zip(frame.diaphragms, beta * (shears - [*shears[1:], 0]), strict=True):
            torques[np.argmax(xyz[:, 2] == z), 2] = 0.05 * np.ptp(xyz[:, 1 - axis]) * force
        turned, twisted = solved(torques.tolist())
        expected = beta * combined(scale[:, None, None] * forces[:, :, 0], periods) + np.abs(twisted[:, 0])
        expected *= result.second_order_factor(load)
        found = at_feet[f"E{load.direction}±"]
        assert found == pytest.approx(expected, rel=0.01, abs=1e-3 * expected.max())
        by_mode, by_torque = (np.diff(u[..., axis].reshape(*u.shape[:-2], 4, -1), axis=-2) for u in (moved, turned))
        drifts = beta * combined(scale[:, None, None] * by_mode, periods) + np.abs(by_torque)
        assert load.drift_ratios == pytest.approx(drifts.max(axis=1) / np.diff([0, *frame.diaphragms]), rel=5e-3)


@pytest.mark.parametrize("code", [TBDY, DBYBHY])
def test_one_symmetric_storey_takes_the_equivalent_load(code):
    frame = building(storeys=1)
    static, modal = run(frame, code), run(frame, code, method="modal")
    for one, other in zip(static.loads, modal.loads, strict=True):
        assert other.modal.dominant_period == pytest.approx(one.rayleigh_period)
        assert (other.base_shear, other.modal.beta) == pytest.approx((one.shear.Vt, 1))
        assert other.checked_drifts == pytest.approx(one.checked_drifts)
        assert other.thetas == pytest.approx(one.thetas)
    assert modal.ok


def test_the_base_shear_is_raised_and_the_drift_has_its_own_factor():
    soft = building(storeys=6, column="250x500", beam="250x500", slab_g=8)
    result = run(soft, MODAL)
    load, W = result.loads[1], result.floors.weights.sum()
    capped, free = W * max(reduced(1.4 * 0.1 * 18**0.75), 0.04 * 1.2), W * reduced(load.rayleigh_period)
    assert load.rayleigh_period > 1.5
    assert load.modal.gamma == 0.8
    assert load.base_shear == pytest.approx(0.8 * capped) == load.shears[0]
    for_drift = max(1, 0.8 * free / load.modal.shears[0])
    assert for_drift < load.modal.beta
    assert load.checked_drifts == pytest.approx(0.075 / 0.45 * 8 * load.drift_ratios / load.modal.beta * for_drift)


def test_an_irregularity_raises_gamma_and_not_the_eccentricity():
    static, modal = run(LOPSIDED), run(LOPSIDED, MODAL)
    assert modal.torsion_ratio == static.torsion_ratio > 1.2
    assert [load.modal.gamma for load in modal.loads] == [0.9, 0.9]
    assert modal.loads[0].offsets == pytest.approx([0.5] * 3)


def test_a_tall_building_needs_the_modal_method():
    tall, low = project(building(storeys=15, bays_x=(5,), bays_y=(5,))), project(building())
    assert (allowed_method(tall, TBDY), allowed_method(low, TBDY)) == ("modal", "equivalent")
    refused = finding(tall.run("E"), "method")
    assert (refused.status, refused.field) == ("fails", ("method",))
    result = run(tall.frames["F"], MODAL)
    assert finding(result, "method").status == "passes"
    assert result.to_json()["allowed_methods"] == ["modal"]
    assert result.vibration.held_mass.min() >= 0.97


def test_too_few_modes_are_not_green(monkeypatch):
    monkeypatch.setattr(vibration, "MOST_MODES", 2)
    monkeypatch.setattr(vibration, "_FIRST_TRY", 2)
    assert open_clauses(run(building(storeys=4, bays_x=(5.1,)), MODAL)) == {"modes": "not_checked"}


def test_a_lone_coupled_wall_takes_all_of_the_overturning_in_each_mode():
    """M1 + M2 + c N balances the storey forces, which its terms would not once each is combined by itself."""
    frame = with_walls(building(storeys=8, bays_x=(4,), bays_y=(5,)), along_x=("0-0", "1-0", "0-1", "1-1"))
    own = project(frame, MODAL.replace(system="A12", system_y="A11", eccentricity=0))
    result = own.run("E")
    load, structure = result.loads[0], result.floors.structure
    assert [wall.overturning for wall in load.bracing.walls if wall.links] == pytest.approx([0.5, 0.5])
    piers = [structure.member_index[name] for name in ("C1-0-0", "C1-1-0")]
    forces = design_forces(own, "F").at(piers, [0, 0])
    whole = forces.mapped(lambda six: six[:, MX].sum() + 4 * six[1, N]).cases["EX±"]
    moments = (load.modal.by_mode * 3).sum(axis=1)
    assert 2 * whole == pytest.approx(load.modal.beta * combined(moments, result.vibration.periods))


def test_a_frame_analysis_shows_the_modal_sizes_and_claims_no_balance():
    def analysis(**combination):
        return FrameAnalysis(frame="F", combination=combination, stiffness="tbdy2018", order=1)

    cases = {"plus": {"G": 1, "EX+": 1}, "minus": {"G": 1, "EX-": 1}, "G": {"G": 1}, "back": {"G": 1, "EX+": -1}}
    own = project(LOPSIDED, MODAL, **{name: analysis(**factors) for name, factors in cases.items()})
    plus, minus, G, back = (own.run(name).response.end_forces[:, 0] for name in cases)
    every = np.arange(len(G))
    sizes = design_forces(own, "F").at(every, 0 * every).cases["EX±"]
    assert np.maximum(abs(plus - G), abs(minus - G)) == pytest.approx(sizes, abs=1e-6)
    assert back - G == pytest.approx(G - plus, abs=1e-6)
    result = own.run("plus")
    assert result.response.at(every, 0.0 * every).forces == pytest.approx(plus, abs=1e-6)
    assert result.to_json()["balance"] is None
    assert "balance the loads" not in " ".join(result.lines())
    assert own.run("G").to_json()["balance"]["error"] < 1e-9


def test_second_order_design_forces_grow_by_about_theta():
    own = project(building(storeys=1, column="300x500"), MODAL)
    first, second = (design_forces(own, "F", second_order=each).at([0], [0.0]).cases["EX±"] for each in (False, True))
    theta = own.run("E").loads[0].thetas[0]
    assert theta / 2 < second[0, MX] / first[0, MX] - 1 < 2 * theta


def test_a_squat_wall_takes_its_factor_and_is_not_green():
    frame = with_walls(building(storeys=2), along_x=("1-0", "1-2"), size="250x4000")
    own = project(frame, TBDY.replace(system="A15", system_y="A11"))
    result = own.run("E")
    members = [result.floors.structure.member_index[name] for name in ("C1-1-0", "C2-1-0", "C1-0-0")]
    analysed = result.loads[0].responses["EX+"].end_forces[members, 0, VY]
    forces = design_forces(own, "F")
    assert forces.at(members, [0, 0, 0]).cases["EX+"][:, VY] == pytest.approx(analysed * [1.2, 1.2, 1])
    assert finding(result, "wall_model").status == "not_checked"


def test_the_centre_of_rigidity_of_cantilevers_follows_their_stiffness():
    frame = building(storeys=1, bays_x=(6,), bays_y=(4,)).replace(shear_deformation=False)
    frame = changed(frame, [name for name in frame.members if name[0] == "B"], releases=("i", "j", "torsion"))
    (centres,) = run(changed(frame, ["C1-1-0", "C1-1-1"], stiffness_factor=1.4)).centres
    assert centres.mass == pytest.approx((3, 2))
    assert centres.rigidity == pytest.approx((4, 2))


def test_a_balcony_moves_the_centre_of_mass_and_widens_the_floor():
    plan = plans.grid_plan((0, 5), (0, 4))
    plain = plans.project_of(plans.stacked([plan]), E=plans.earthquake("A11")).run("E")
    plan["slabs"]["D9"] = plans.slab(plans.box(5, 0, 7, 4))
    own = plans.project_of(
        plans.stacked([plan]),
        E=plans.earthquake("A11", method="modal"),
        T={"type": "modal_analysis", "stiffness": "tbdy2018"},
    )
    result = own.run("E")
    before, after = plain.floors.weights[0], result.floors.weights[0]
    assert result.centres[0].mass == pytest.approx(((2.5 * before + 6 * (after - before)) / after, 2), abs=0.03)
    assert result.loads[1].widths[0] >= 7
    masses, xyz = result.floors.point_masses, result.floors.structure.xyz
    x = xyz[masses.nodes[:, 0], 0] * (1 - masses.share) + xyz[masses.nodes[:, 1], 0] * masses.share
    assert np.average(x, weights=masses.mass) == pytest.approx(result.centres[0].mass[0])
    assert own.run("T").modes.periods == pytest.approx(result.vibration.periods, rel=1e-3)


def test_a_modal_analysis_takes_the_n_of_the_earthquake_loads():
    frame = building(storeys=1)
    homes, stores = (project(frame, TBDY.replace(use=use), T=ModalAnalysis(frame="F")) for use in ("ordinary", "store"))
    for own in (homes, stores):
        assert 9.81 * own.run("T").modes.total[0] == pytest.approx(own.run("E").floors.weights[0])
    ratio = stores.run("T").modes.periods[0] / homes.run("T").modes.periods[0]
    assert ratio == pytest.approx(math.sqrt(stores.run("E").floors.weights[0] / homes.run("E").floors.weights[0]))


def test_a_weightless_roof_and_a_plane_frame_have_sheets(tmp_path):
    frame = building(storeys=2).replace(
        load_cases={}, combinations={}, mass_source={}, masses={"1-0-0": 30, "1-2-2": 20}
    )
    plane = irregular.project(irregular.irregular(0, plane=True), {"method": "modal"})
    assert project(frame, MODAL).run("E").loads[0].shears[1] == 0
    assert any("static forces" in text for text in plane.run("slenderness X").warnings)
    plane = plane.replace(calculations={"earthquake": plane.calculations["earthquake"]})
    for own in (project(frame, MODAL), plane):
        kesit.export_workbook(own, tmp_path / "book.xlsx", language="en")


def test_the_sheet_is_live_from_the_spectrum_to_the_drift(tmp_path):
    frame = changed(building(storeys=5), ["C2-0-0", "C3-0-0"], section="300x500").replace(base=3)
    analysis = FrameAnalysis(frame="F", combination={"G": 1, "EY-": 1})
    own = project(frame, MODAL, old=DBYBHY.replace(method="modal"), static=TBDY, A=analysis)
    path = tmp_path / "book.xlsx"
    kesit.export_workbook(own, path, language="en")
    computed = recalculated([path], tmp_path)[0]
    assert_formulas_hold(path, computed)
    book = openpyxl.load_workbook(computed, data_only=True)
    for name in ("E", "old"):
        loads = own.run(name).loads
        for symbol, values in {
            "Vtx": [load.modal.shears[0] for load in loads],
            "βtE": [load.modal.beta for load in loads],
            own.calculations[name].drift_symbol: [load.checked_drifts.max() for load in loads],
            "θ": [load.thetas.max() for load in loads],
        }.items():
            assert [cell.value for cell in step_cells(book[name], symbol)] == pytest.approx(values)
    assert not any("balance the loads" in str(cell.value) for row in book["A"].iter_rows() for cell in row)
