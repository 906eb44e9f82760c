"""Hinges from sections: their points, their limits, and the stiffness of their members."""

import numpy as np
import pytest

import kesit
from kesit.assessment.section_hinges import HingeCurve, idealised
from kesit.calculations.registry import calculate
from kesit.verification.pushover_frames import grid
from support.pushover import TIES, cantilever, perimeter, project_of, rectangle, with_settings

COLUMN = rectangle(400, 400, perimeter(3, 3, 20), TIES)
CORE, LEG = 348, 16 * np.pi  # mm and mm²


def law_of(project):
    return project.run("P").run.frame.derived[0].i


def curve_of(project, N, **more):
    return calculate(kesit.MomentCurvature(section="C", N=N, eps_cu=0.05, **more), project).curves[0]


def made_up(curvature, moment):
    curvature = np.array(curvature)
    return HingeCurve(curvature, np.array(moment, float), 0.1 * curvature, 0.1 * curvature, 0.3 * curvature, 1)


def test_a_bilinear_curve_is_its_own_idealisation():
    hinge = idealised(made_up([0, 0.01, 0.21], [0, 100, 120]), concrete_strain=0.011, steel_strain=1)
    assert (hinge.My, hinge.Mc, hinge.phi_y, hinge.phi_C, hinge.phi_E) == pytest.approx((100, 110, 0.01, 0.11, 0.21))
    assert hinge.cause == "concrete"
    assert idealised(made_up([0, 0.01, 0.21], [0, 100, 120]), 0.011, 0.015).cause == "steel"


def test_c_and_e_come_at_30_and_40_per_cent_loss():
    hinge = idealised(made_up([0, 0.01, 0.11], [0, 100, 50]), 1, 1)
    assert (hinge.phi_C, hinge.phi_E, hinge.cause) == (pytest.approx(0.07), pytest.approx(0.09), "moment")
    assert hinge.My == hinge.Mc
    assert hinge.My * (0.07 - hinge.phi_y / 2) == pytest.approx(0.5 + 85 * 0.06)


@pytest.mark.parametrize("model", ["mander", "kent_park", "saatcioglu_razvi"])
def test_point_c_lies_where_the_core_reaches_the_codes_strain(model):
    project = cantilever(COLUMN, 1000, code="dbybhy2007", follow_axial_force=False, model=model)
    share = (4 * LEG / (100 * CORE)) / (0.6 * (400**2 / (CORE + 8) ** 2 - 1) * 25 / 420)
    curve, cover = curve_of(project, 1000, model=model), 22 if model == "kent_park" else 26
    at_core = curve.concrete_strain - curve.curvature * cover / 1e3
    at = law_of(project).points(0, 1000)
    assert at.phi_C == pytest.approx(np.interp(0.004 + 0.014 * share, at_core, curve.curvature), rel=0.01)
    assert at.limits[0] == pytest.approx(np.interp(0.0035, curve.concrete_strain, curve.curvature), rel=0.01)
    early = law_of(with_settings(project, limits_2007="early")).points(0, 1000)
    assert early.phi_C == pytest.approx(np.interp(0.004 + 0.013 * share, at_core, curve.curvature), rel=0.01)
    open_hooks = law_of(with_settings(project, open_hooks=True)).points(0, 1000)
    assert open_hooks.phi_C == pytest.approx(np.interp(0.004, at_core, curve.curvature), rel=0.01)


@pytest.mark.parametrize("open_hooks", [False, True])
def test_tbdys_limits(open_hooks):
    project = cantilever(COLUMN, 1000, follow_axial_force=False, open_hooks=open_hooks)
    alpha = (1 - 4 * 320**2 / (6 * CORE**2)) * (1 - 100 / (2 * CORE)) ** 2
    strain = 0.0035 + 0.04 * np.sqrt(alpha * 2 * LEG / (CORE * 100) * (0.3 if open_hooks else 1) * 420 / 25)
    curve, law = curve_of(project, 1000), law_of(project)
    phi_u = np.interp(strain, curve.concrete_strain - curve.curvature * 0.026, curve.curvature)
    phi_y = law.points(0, 1000).phi_y
    rotation = 2 / 3 * ((phi_u - phi_y) * 0.2 * (1 - 0.5 * 0.2 / 3) + 4.5 * phi_u * 0.02)
    at_C = (phi_u - phi_y) * 0.2
    assert law.limits(0, 1000, 1) == pytest.approx(np.minimum([0, 0.75 * rotation, rotation], at_C), rel=0.01)
    reduced = law_of(with_settings(project, plain_bars=True, knowledge="limited")).limits(0, 1000, 0.5)
    assert reduced == pytest.approx(np.array([0, 0.75, 1]) * rotation * 0.75 * 0.5 / 1.5, rel=0.01)


def test_plain_bars_bring_the_steels_strain_limits_forward():
    project = cantilever(rectangle(400, 400, perimeter(2, 2, 14), TIES), limits_2018="strain", follow_axial_force=False)
    curve = curve_of(project, 0)
    for plain, strain in ((False, 0.0075), (True, 0.005)):
        at = law_of(with_settings(project, plain_bars=plain)).points(0, 0)
        assert at.limits[0] == pytest.approx(np.interp(strain, -curve.steel_strain, curve.curvature), rel=0.01)


@pytest.mark.parametrize(("height", "Lp"), [(3.0, 0.24 + 0.022 * 8.4), (1.0, 0.044 * 8.4)])
def test_hinge_length(height, Lp):
    assert law_of(cantilever(COLUMN, height=height)).Lp == 0.2
    assert law_of(cantilever(COLUMN, height=height, hinge_length="paulay_priestley")).Lp == pytest.approx(Lp)


@pytest.mark.parametrize("N", [-300, 130, 700, 1500, 2600])
def test_interpolated_backbones_are_near_the_exact_ones(N):
    project = cantilever(COLUMN, N, p_delta=False, gravity={"G": 1})
    project = project.replace(frames={"F": project.frames["F"].replace(mass_source={"E": 0})})
    between, exact = (law_of(with_settings(project, follow_axial_force=flag)).law.at(N)[0] for flag in (True, False))
    assert between[:2] == pytest.approx(exact[:2], rel=0.02)
    assert between[2] == pytest.approx(exact[2], rel=0.08)


def test_columns_gain_and_lose_strength_with_the_overturning_force():
    frame = grid([4.0], [1.5], lambda *_: {"section": "C"}, lambda *_: {"section": "R"})
    frame["load_cases"] = {"G": {"nodal": {"1-0": {"Fz": -400}, "1-1": {"Fz": -400}}}}
    project = project_of(frame, {"C": COLUMN, "R": rectangle(400, 1500)}, p_delta=False)
    state = project.run("P").run.course.state(50)
    windward, leeward = (next(each for each in state.hinges if each.hinge.label == f"C1-{n} i") for n in (0, 1))
    assert pytest.approx(400 - windward.N) == leeward.N - 400
    assert leeward.N > 600
    for each in (windward, leeward):
        curve = curve_of(project, each.N)
        curvature = curve.points["first_yield"].curvature + each.rotation / 0.2
        assert abs(each.force) == pytest.approx(np.interp(curvature, curve.curvature, curve.moment), rel=0.05)
    assert leeward.force > 1.25 * windward.force
    fixed = with_settings(project, follow_axial_force=False).run("P").run.course.state(50)
    moments = [each.force for each in fixed.hinges if each.hinge.place == "i"]
    assert moments[0] == pytest.approx(moments[1], rel=0.01)


def test_a_flanged_beam_has_its_own_strength_in_each_sense_and_a_confined_web():
    rows = [
        {"type": "row", "count": count, "diameter": 16, "x1": -85, "x2": 85, "y1": y, "y2": y}
        for count, y in ((4, 210), (2, -210))
    ]
    beam = rectangle(250, 500, rows, TIES) | {"shape": {"type": "T", "b": 900, "h": 500, "web": 250, "flange": 120}}
    frame = grid([3.0], [5.0], lambda *_: {"section": "C"}, lambda *_: {"section": "B"})
    frame["load_cases"] = {"G": {"uniform": {"B1-0": 10}}}
    result = project_of(frame, {"C": COLUMN, "B": beam}).run("P")
    law, force = result.run.frame.derived[2].i, 64 * np.pi * 0.42
    assert law.law.at(0)[:, 0] == pytest.approx([2 * force * 0.45, 4 * force * 0.43], rel=0.08)
    assert (law.family.section.bw, law.family.section.d, result.warnings) == (250, 460, ())


def test_a_turned_column_is_the_same_as_its_sides_exchanged():
    ties = TIES | {"legs_along_b": 3}
    turned = cantilever(rectangle(300, 600, perimeter(2, 3, 20), ties), 500)
    frame = turned.frames["F"]
    turned = turned.replace(frames={"F": frame.replace(members={"C1-0": frame.members["C1-0"].replace(angle=90)})})
    exchanged = cantilever(rectangle(600, 300, perimeter(3, 2, 20), TIES | {"legs_along_h": 3}), 500)
    one, other = turned.run("P"), exchanged.run("P")
    assert one.base_shear == pytest.approx(other.base_shear, rel=1e-5, abs=1e-6)
    assert one.to_json()["hinges"][-1]["Vr"] == pytest.approx(other.to_json()["hinges"][-1]["Vr"])


def test_cracked_stiffness_follows_the_code():
    frame = grid([3.0], [5.0], lambda *_: {"section": "C"}, lambda *_: {"section": "C"})
    frame["load_cases"] = {"G": {"nodal": {"1-0": {"Fz": -500}, "1-1": {"Fz": -500}}}}
    project = project_of(frame, {"C": COLUMN}, Ec=30000, gravity={"G": 2})

    def found(**changes):
        return with_settings(project, **changes).run("P").run.frame

    assert found().structure.factor == pytest.approx([0.7, 0.7, 0.35])
    assert found(code="dbybhy2007").structure.factor == pytest.approx([0.6, 0.6, 0.4])
    assert found(stiffness="frame").structure.factor == pytest.approx([1, 1, 1])
    effective = found(stiffness="effective")
    at = effective.derived[2].i.points(0, 0)
    rotation = at.phi_y * 2.5 / 3 + 0.0015 * (1 + 1.5 * 0.4 / 2.5) + at.phi_y * 0.02 * 420 / 40
    assert effective.structure.EI[2, 0] == pytest.approx(at.My * 2.5 / (3 * rotation))


def test_the_effective_depth_with_bars_on_one_face():
    row = {"type": "row", "count": 3, "diameter": 20, "x1": -100, "x2": 100, "y1": -150, "y2": -150}
    assert law_of(cantilever(rectangle(300, 400, [row]), 100)).family.section.d == 350
