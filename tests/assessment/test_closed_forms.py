"""Small frames whose whole curve follows from statics."""

import numpy as np
import pytest

from kesit.verification.pushover_frames import grid
from support.pushover import EI, TIES, cantilever, perimeter, project_of, rectangle, with_settings


def shear_building(strengths, weight, **settings):
    """Two columns in each storey, between beams that do not bend."""
    frame = grid(
        [3.0] * len(strengths),
        [20.0],
        lambda floor, _line: {"section": "C", "yield_moment": strengths[floor - 1]},
        lambda *_: {"section": "R", "stiffness_factor": 100},
    )
    tops = [name for name in frame["nodes"] if not name.startswith("0")]
    frame |= {
        "shear_deformation": False,
        "load_cases": {
            "G": {"nodal": {name: {"Fz": -weight / 2} for name in tops}},
            "E": {"nodal": {tops[-2]: {"Fx": 1}}},
        },
    }
    return project_of(frame, {"C": rectangle(400, 400), "R": rectangle(3000, 3000)}, Ec=30000, pattern="E", **settings)


def shear_at(result, displacement):
    return np.interp(displacement, result.displacement, result.base_shear)


def test_a_hinge_goes_through_its_whole_backbone():
    hinge = {
        "member": "*",
        "yield_moment": 90,
        "peak_ratio": 1.2,
        "rotation_C": 0.01,
        "rotation_E": 0.03,
        "residual_ratio": 0.4,
    }
    result = cantilever(hinges=[hinge], up_to=200).run("P")
    bent = 1e3 * 3**2 / (3 * EI)  # mm for each kNm at the base
    at_C, at_E = 108 * bent + 30, 36 * bent + 90
    assert result.displacement == pytest.approx([0, 90 * bent, at_C, at_C, at_E, at_E], rel=1e-4)
    assert result.base_shear == pytest.approx([0, 30, 36, 12, 12, 0], abs=1e-3)
    assert (result.run.end_reason, result.run.drift_at_fall) == ("strength_lost", pytest.approx(at_C / 3000))


def test_each_sense_has_its_own_strength():
    project = cantilever(hinges=[{"member": "*", "yield_moment": 90, "negative_moment": 60}])
    # A push towards +X compresses the +X face at the base.
    assert project.run("P").base_shear[-1] == pytest.approx(30, rel=1e-4)
    assert with_settings(project, direction="-X").run("P").base_shear[-1] == pytest.approx(20, rel=1e-4)


def test_p_delta_gives_a_falling_branch():
    result = cantilever(weight=600, hinges=[{"member": "*", "yield_moment": 90}], up_to=500).run("P")
    assert shear_at(result, 2) == pytest.approx(0.002 * (3 * EI / 27 - 200))
    assert shear_at(result, 100) == pytest.approx((90 - 60) / 3, rel=1e-3)
    assert result.run.end_reason == "strength_lost"
    assert result.base_shear[-1] == pytest.approx(0.05 * result.base_shear.max())


@pytest.mark.parametrize("at_C", [0.02, 0.0002], ids=["gently", "with a snap"])
def test_a_softening_hinge_ends_on_its_residual_strength(at_C):
    hinge = {"member": "*", "yield_moment": 90, "peak_ratio": 0.5, "rotation_C": at_C, "residual_ratio": 0.5}
    result = cantilever(hinges=[hinge], up_to=100).run("P")
    assert result.run.end_reason == "reached"
    assert (result.base_shear.max(), result.base_shear[-1]) == pytest.approx((30, 15), rel=1e-3)
    assert (np.diff(result.displacement) >= 0).all()


def test_equal_storeys_yield_together_and_share_the_drift():
    result = shear_building([150, 150], 0, p_delta=False, up_to=200).run("P")
    assert result.base_shear[-1] == pytest.approx(4 * 150 / 3, rel=1e-4)
    rotations = [each.rotation for each in result.run.course.state(200).hinges]
    assert rotations == pytest.approx([(0.1 - 200 * 27 / (24 * EI)) / 3] * 8, rel=0.02)


def test_with_p_delta_the_drift_gathers_in_one_storey_and_the_rest_unloads():
    result = shear_building([150, 150], 500, up_to=200).run("P")
    upper, V = 24 * EI / 27 - 500 / 3, result.base_shear[-1]
    assert pytest.approx(200 - 1000 / 3 * (0.2 - V / upper), rel=1e-3) == V
    assert {each.hinge.member_name[:2] for each in result.run.course.state(200).hinges if each.yielded} == {"C1"}


def test_a_hinge_that_yielded_first_unloads_when_another_storey_fails():
    hinges = [
        {"member": "C2*", "yield_moment": 100, "peak_ratio": 2, "rotation_C": 0.02},
        {"member": "C1*", "yield_moment": 150, "rotation_C": 0.005, "residual_ratio": 0.5},
    ]
    result = shear_building([1, 1], 0, p_delta=False, hinges=hinges, up_to=150).run("P")
    assert (result.base_shear.max(), result.base_shear[-1]) == pytest.approx((200, 100), rel=1e-3)
    upper = [each for each in result.run.course.state(150).hinges if each.hinge.member_name.startswith("C2")]
    assert [each.rotation for each in upper] == pytest.approx([0.01] * 4, rel=0.01)
    assert [abs(each.force) for each in upper] == pytest.approx([75] * 4, rel=0.01)


def test_a_tall_frame_that_snaps_back_ends_at_its_peak():
    """The ground storey loses 12 W/h for each metre, more than the eleven elastic storeys over it can follow."""
    result = shear_building([300] + [1e4] * 11, 1500, up_to=1000).run("P")
    stiffness = 24 * EI / 27
    assert sum(1 / (stiffness - 500 * above) for above in range(1, 12)) > 3 / (12 * 1500)
    assert result.run.course.path.snapped_back
    assert result.run.end_reason == "strength_lost"
    assert result.base_shear[-1] == result.base_shear.max() == pytest.approx(400 * (1 - 6000 / stiffness), rel=0.01)
    assert any("snaps back" in text for text in result.warnings)


@pytest.mark.parametrize(
    ("section", "weight", "p_delta", "cause"),
    [
        (rectangle(400, 400), 1.01 * 3 * EI / 9, True, "buckling"),
        (rectangle(400, 400, perimeter(2, 2, 20), TIES), 5000, False, "compression"),
        (rectangle(400, 400, perimeter(2, 2, 20), TIES), -600, False, "tension"),
    ],
)
def test_failure_under_gravity_is_reported_as_that(section, weight, p_delta, cause):
    project = cantilever(section, weight, p_delta=p_delta)
    frame = project.frames["F"].replace(mass_source={"E": 0})
    result = with_settings(project.replace(frames={"F": frame}), gravity={"G": 1}).run("P")
    found = result.to_json()
    assert (found["end_reason"], found["end_cause"], found["ok"], found["displacement"]) == (
        "gravity",
        cause,
        False,
        [],
    )
    assert "gravity alone" in result.summary()[0]
    if cause == "compression":
        assert found["gravity_share"] == pytest.approx((0.85 * 25 * 160 + 400 * np.pi * 0.42) / 5000)


def portal(load, beam, **settings):
    frame = grid([3.0], [6.0], lambda *_: {"section": "C", "yield_moment": 900}, lambda *_: {"section": "B", **beam})
    frame["load_cases"] = {"G": {"uniform": {"B1-0": load}}}
    sections = {"C": rectangle(600, 600), "B": rectangle(300, 500, perimeter(3, 2, 16), TIES)}
    return project_of(frame, sections, p_delta=False, **settings)


def test_a_beam_collapses_under_gravity_with_three_hinges():
    run = portal(80, {}).run("P").run
    My, Mc = run.frame.derived[2].i.law.at(0)[0, :2]
    assert run.end_reason == "gravity"
    assert 16 * My / 36 < 80 * run.pushed.path.gravity_share <= 16 * Mc / 36


def test_a_span_without_a_hinge_is_warned_of():
    assert any("B1-0" in text and "no hinge" in text for text in portal(80, {"yield_moment": 100}).run("P").warnings)
    assert portal(5, {"yield_moment": 100}).run("P").warnings == ()


def test_two_members_in_line_share_one_hinge():
    frame = grid([4.0], [4.0, 4.0], *[lambda *_: {"section": "C", "yield_moment": 200}] * 2)
    del frame["members"]["C1-1"], frame["nodes"]["0-1"], frame["supports"]["0-1"]
    frame["load_cases"] = {"G": {"nodal": {"1-1": {"Fz": -150}}}}
    run = project_of(frame, {"C": rectangle(400, 400)}, p_delta=False).run("P").run
    assert len(run.pushed.hinges) == 7
    assert sorted(span.shear_spans[0][0] for span in run.frame.spans) == [2, 2, 4]
    middle = next(each for each in run.course.state(160).hinges if each.hinge.label == "B1-0 j")
    earlier = next(each for each in run.course.state(120).hinges if each.hinge.label == "B1-0 j")
    assert middle.rotation - earlier.rotation == pytest.approx(2 * 0.04 / 4, rel=1e-3)


def test_a_short_column_fails_in_shear_at_ts_500s_strength():
    section = rectangle(400, 400, perimeter(4, 4, 24), {"diameter": 8, "spacing": 250})
    Vr = 0.8 * 0.65 * 1.75 * 400 * 360 * (1 + 0.07 * 2.5) / 1e3 + 2 * 16 * np.pi / 250 * 420 * 0.36
    project = cantilever(section, 400, height=0.8, p_delta=False)
    result = project.run("P")
    assert result.base_shear == pytest.approx([0, Vr, 0], abs=1e-3)
    assert with_settings(project, knowledge="limited").run("P").base_shear.max() == pytest.approx(0.75 * Vr)
    assert with_settings(project, shear_hinges=False).run("P").base_shear.max() > 1.3 * Vr


@pytest.mark.parametrize(("pattern", "top_share"), [("uniform", 1 / 2), ("triangular", 2 / 3), ("first_mode", 0.618)])
def test_patterns(pattern, top_share):
    result = with_settings(shear_building([1e4, 75], 500, p_delta=False), pattern=pattern).run("P")
    assert result.base_shear[-1] == pytest.approx(100 / top_share, rel=2e-3)
    period = 2 * np.pi / np.sqrt((3 - 5**0.5) / 2 * 24 * EI / 27 / (500 / 9.81))
    assert result.run.frame.mode.period == pytest.approx(period, rel=2e-3)


def test_rigid_joints_shorten_the_columns():
    result = shear_building([150], 0, p_delta=False, rigid_joints=True, up_to=50).run("P")
    assert result.base_shear[-1] == pytest.approx(4 * 150 / (3 - 0.45 * 3), rel=1e-4)
