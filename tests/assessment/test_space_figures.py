"""The space pushover beside closed forms, limit analysis, the plane solver and OpenSees."""

import math

import numpy as np
import pytest

from kesit.frames.pushover.hinge_laws import ROTATION_C
from support.needs import opensees
from support.pushover import TIES, cantilever, perimeter, project_of, rectangle, with_settings
from support.space_peers import WithSprings, beside_fibres, collapse_load
from support.space_pushover import (
    DIRECTIONS,
    about,
    beam_section,
    on_beams,
    space_grid,
    surveyed_block,
    twisting_block,
)


def in_space(project, angle=0.0, **changes):
    frame = project.frames["F"]
    members = {name: member.replace(angle=angle, **changes) for name, member in frame.members.items()}
    return project.replace(frames={"F": frame.replace(plane=False, members=members)})


@pytest.mark.parametrize(("angle", "over"), [(0, 1), (45, 1), (90, 1), (11.25, 1 / math.cos(math.pi / 16))])
def test_a_columns_own_hinge_is_as_strong_in_every_direction(angle, over):
    run = in_space(cantilever(p_delta=False), angle, yield_moment=150).run("P").run
    assert run.base_shear[-1] == pytest.approx(over * 150 / 3, rel=1e-4)


@pytest.mark.parametrize("angle", [0, 90])
def test_a_column_bent_about_one_axis_has_the_plane_curve_and_damage(angle):
    section = rectangle(300, 600, perimeter(2, 4, 18), TIES)
    hazard = {"SS": 0.8, "S1": 0.2, "site": "ZC"}
    space = in_space(cantilever(section, weight=500, hazard_2018=hazard, p_delta=False), angle)
    plane = space.replace(frames={"F": space.frames["F"].replace(plane=True)})
    ours, theirs = space.run("P").to_json(), plane.run("P").to_json()
    for key in ("peak_base_shear", "drift_at_fall", "target_displacement", "level"):
        assert ours[key] == about(theirs[key], 1e-3)
    for key in ("plastic_rotation", "limits", "zone", "shear_utilisation"):
        found, expected = (each["assessment"]["members"]["C1-0"][key] for each in (ours, theirs))
        assert found == about(expected, 1e-3)


def test_a_column_pushed_along_its_diagonal_is_damaged_along_it():
    """As a plane frame, the same column is a rhombus."""
    bars = perimeter(2, 2, 20)
    square = in_space(cantilever(rectangle(400, 400, bars), weight=600, p_delta=False, shear_hinges=False), 45)
    corner, bar = 200 * 2**0.5, 160 * 2**0.5
    rhombus = rectangle(1, 1, [{"type": "points", "diameter": 20, "at": [(bar, 0), (0, bar), (-bar, 0), (0, -bar)]}])
    rhombus["shape"] = {"type": "polygon", "outline": [(corner, 0), (0, corner), (-corner, 0), (0, -corner)]}
    run, plane = square.run("P").run, cantilever(rhombus, weight=600, p_delta=False, shear_hinges=False).run("P").run
    assert run.base_shear.max() == pytest.approx(plane.base_shear.max(), rel=1e-3)
    foot, expected = (each.course.state(12.0).hinges[0] for each in (run, plane))
    assert foot.hinge.sense_label(foot.sense) in ("45°", "135°", "225°", "315°")
    assert foot.rotation == pytest.approx(expected.rotation, rel=1e-3)
    # The same curvatures, over half the side and not half the diagonal.
    at_C, expected_at_C = (each.hinge.law.at(600)[each.sense, ROTATION_C] for each in (foot, expected))
    assert at_C == pytest.approx(expected_at_C / 2**0.5, rel=1e-3)


@pytest.mark.parametrize("seed", range(8))
def test_collapse_loads_are_those_of_limit_analysis(seed):
    rng, direction = np.random.default_rng(seed), DIRECTIONS[seed % 4]

    def beam(*_):
        return {"section": "C", "yield_moment": rng.uniform(60, 250), "releases": ["torsion"]}

    def column(*_):
        return beam() | {"angle": rng.uniform(0, 90)}

    frame = space_grid([3.5, 3.0], [0, 4, 9], [0, 5], column, beam)
    sense, force = float(direction[0] + "1"), "F" + direction[1].lower()
    frame["load_cases"] = {"E": {"nodal": {"1-0-0": {force: 0.4 * sense}, "2-1-0": {force: 0.6 * sense}}}}
    settings = {"pattern": "E", "direction": direction, "p_delta": False, "control_node": "2-1-0", "up_to": 600}
    project = project_of(frame, {"C": rectangle(400, 500)}, **settings)
    assert project.run("P").base_shear[-1] == pytest.approx(collapse_load(project.frames["F"], "E", 16), rel=5e-4)


def test_identical_parallel_frames_give_the_plane_result():
    sections = {"C": rectangle(350, 450, perimeter(3, 3, 16), TIES), "B": beam_section(500, 4, 3, 14, TIES)}

    def result(ys):
        frame = space_grid([3.2, 3, 3], [0, 4, 9], ys, lambda *_: {"section": "C"}, lambda *_: {"section": "B"})
        frame["load_cases"] = on_beams(frame, 24)
        frame["load_cases"]["G"]["uniform"] |= {name: 0 for name in frame["members"] if name.startswith("BY")}
        hazard = {"SS": 0.7, "S1": 0.2, "site": "ZC"}
        return project_of(frame | {"plane": len(ys) == 1}, sections, hazard_2018=hazard).run("P").run

    plane, space = result([0]), result([0, 4, 8])
    places = np.linspace(0, plane.displacement[plane.course.first_fall], 50)[1:-1]
    ours, theirs = (np.interp(places, each.displacement, each.base_shear) for each in (space, plane))
    assert ours == pytest.approx(3 * theirs, rel=0.002)
    assert space.drift_at_fall == pytest.approx(plane.drift_at_fall, rel=0.01)
    assert space.assessment.target == pytest.approx(plane.assessment.target, rel=0.002)
    assert [each.shares() for each in space.assessment.storeys] == [
        pytest.approx(each.shares(), abs=0.005) for each in plane.assessment.storeys
    ]


@pytest.mark.parametrize(("direction", "p_delta"), [("+X", True), ("-X", False), ("-Y", True)])
def test_a_twisting_frame_matches_opensees(direction, p_delta):
    project = with_settings(twisting_block(3, 3, 2), direction=direction, p_delta=p_delta)
    run = project.run("P").run
    peer = WithSprings(opensees(), project, run.frame, hardening=2.0)
    displacement, base_shear = peer.curve(60)
    assert np.interp(displacement, run.displacement, run.base_shear) == pytest.approx(base_shear, rel=0.005)
    twist = run.course.leaning.equations.scattered(run.course.responses.unknowns[-1])[-1, 5]
    assert twist == pytest.approx(peer.displacements()[-1, 5], rel=0.005, abs=1e-6)
    assert (abs(twist) > 0.005) == ("X" in direction)


def test_real_sections_stand_beside_a_fibre_model():
    """The benchmark has two more buildings."""
    (ours, theirs), storeys = beside_fibres(opensees(), surveyed_block("walls"))
    assert ours == pytest.approx(theirs, rel=0.1)
    assert storeys[0] == storeys[1]
