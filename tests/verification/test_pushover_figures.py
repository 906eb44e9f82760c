"""Plastic theory, the four-storey frame's published figures, and OpenSees."""

import numpy as np
import pytest

import kesit
from kesit.assessment.variants import Variant
from kesit.calculations.registry import calculate
from kesit.verification.pushover import CASES, DRIFTS, comparisons
from kesit.verification.pushover_frames import four_storey_frame
from kesit_resources import example_files
from support.needs import opensees
from support.pushover import opensees_curve, tall_project


@pytest.fixture(scope="module")
def study():
    return four_storey_frame().run("F4 ×12")


def test_every_comparison_holds():
    found = comparisons()
    assert len(found) == 19
    assert [each.subject for each in found if not each.holds] == []
    assert [each.subject for each in found if each.reason and each.agrees] == []


def test_the_example_is_the_frame_that_is_compared():
    example = kesit.load(next(path for path in example_files() if path.name.startswith("30")))
    assert example.replace(title="") == four_storey_frame().replace(title="")


def test_the_papers_findings(study):
    drift = np.array([[study.runs[Variant(model, *case)].drift_at_fall for case in CASES] for model in DRIFTS])
    by_ties, by_strength = drift[:, 1::2] / drift[:, ::2], drift[:, 2:] / drift[:, :2]
    assert by_ties.mean() > by_strength.mean() > 1
    assert study.model_spread() == pytest.approx((drift.max(axis=0) / drift.min(axis=0)).max() - 1)
    assert study.model_spread() < 0.11
    peaks = [run.base_shear.max() for run in study.runs.values()]
    assert max(peaks) / min(peaks) < 1.15
    for run in study.runs.values():
        after = run.course.state(run.displacement[run.course.first_fall] + 1e-6)
        assert {each.hinge.member_name[0] for each in after.hinges if each.stage} == {"C"}


def test_heavier_ties_account_for_most_of_the_difference(study):
    project = four_storey_frame()
    ties = kesit.Ties(diameter=10, spacing=100, legs_along_b=3, legs_along_h=3)
    project = project.replace(sections={name: each.replace(ties=ties) for name, each in project.sections.items()})
    other = calculate(project.calculations["F4 ×12"].replace(models=("mander",)), project)
    for case, printed in zip(CASES, DRIFTS["mander"], strict=True):
        assumed, heavier = (100 * each.runs[Variant("mander", *case)].drift_at_fall for each in (study, other))
        assert abs(printed - heavier) < 0.5 * (printed - assumed)


@pytest.mark.parametrize("p_delta", [False, True])
def test_hardening_hinges_match_opensees(p_delta):
    project = tall_project(storeys=6, bays=3, hardening=8.0, p_delta=p_delta)
    result = project.run("P")
    displacement, base_shear = opensees_curve(opensees(), project, 8.0, steps=150)
    assert base_shear[-1] > 1.05 * base_shear[60]
    assert np.interp(displacement, result.displacement, result.base_shear) == pytest.approx(base_shear, rel=0.005)
