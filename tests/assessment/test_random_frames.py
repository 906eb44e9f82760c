"""Seeded random frames end for a physical reason, in equilibrium, and whichever way they are drawn."""

import json
from collections import Counter

import numpy as np
import pytest

from kesit.frames.pushover.hinge_laws import INTACT, PEAK, STRENGTH
from support.pushover import mirrored, random_own_hinges, random_project

PHYSICAL = {"reached", "strength_lost", "mechanism", "compression", "tension", "gravity"}


def assert_sound(run):
    assert run.end_reason in PHYSICAL
    if (course := run.course) is None:
        return
    scale, structure, basic = run.base_shear.max(), run.frame.structure, course.responses.basic
    assert (np.diff(run.displacement) >= 0).all()
    assert course.residual < 1e-7 * scale
    # The base shear again, from the ground storey's end moments and sway alone.
    ground = np.flatnonzero(structure.held[structure.ends, 0].any(axis=1))
    tops = structure.ends[ground].max(axis=1, where=~structure.held[structure.ends[ground], 0], initial=0)
    upwards, length = structure.direction[ground, 2], structure.flexible_length[ground]
    moved = np.array([course.leaning.equations.scattered(each)[tops] for each in course.responses.unknowns])
    chord = (moved[..., 0] - moved[..., 4] * structure.rigid[ground].sum(axis=1)) / length
    leaning = run.frame.settings.p_delta * run.frame.gravity_N[ground] * chord
    shears = -upwards * (basic[:, ground, 2] - basic[:, ground, 1]) / length - leaning
    assert run.frame.settings.towards[0] * shears.sum(axis=1) == pytest.approx(run.base_shear, abs=1e-6 * scale)
    # No hinge that never yielded is past its strength, and none that did is far past its peak.
    step = len(run.displacement) // 2
    for index, hinge in enumerate(course.hinges):
        force = course.forces(hinge)[step, 0] * (1 if hinge.source else structure.flexible_length[hinge.member])
        backbone = hinge.law.at(basic[step, hinge.member, 0])[int(force < 0)]
        yielded = index in course.path.sites
        assert abs(force) <= (1.1 * backbone[[STRENGTH, PEAK]].max() if yielded else 1.001 * backbone[STRENGTH]) + 0.01


@pytest.mark.parametrize("first", range(0, 200, 50))
def test_frames_with_real_sections(first):
    endings = Counter()
    for seed in range(first, first + 50):
        result = random_project(seed).run("P")
        assert_sound(result.run)
        endings[result.run.end_reason] += 1
    json.dumps(result.to_json(), allow_nan=False)
    assert endings["strength_lost"] > 20


def test_frames_with_softening_and_brittle_hinges():
    dropped = 0
    for seed in range(60):
        run = random_own_hinges(seed).run("P").run
        assert_sound(run)
        # These frames carry their gravity loads with every hinge lost, so none may end in a mechanism.
        assert run.end_reason in ("reached", "strength_lost", "gravity")
        dropped += run.course is not None and (run.course.path.stage != INTACT).any()
    assert dropped > 20


@pytest.mark.parametrize("make", [random_project, random_own_hinges])
def test_a_mirrored_frame_gives_the_same_curve(make):
    for seed in range(15):
        project = make(seed)
        one, other = project.run("P"), mirrored(project).run("P")
        assert (one.run.end_reason, one.run.level) == (other.run.end_reason, other.run.level)
        if one.run.course:
            assert other.displacement[-1] == pytest.approx(one.displacement[-1])
            places = np.linspace(0, one.displacement[-1], 97)[1:-1]
            ours, theirs = (np.interp(places, each.displacement, each.base_shear) for each in (one, other))
            assert theirs == pytest.approx(ours, abs=1e-5 * ours.max())
