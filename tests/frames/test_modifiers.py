"""Members' own modifiers, and sections that are given by their properties."""

import pytest

from kesit.core.errors import InputError
from kesit.model.library import build_section
from kesit.project.project import Project
from support import plans

L, E, b, h = 4.0, 30e6, 0.3, 0.6
STEEL = {"E": 210_000, "A": 100, "Ix": 20_000, "Iy": 5000, "J": 100, "Ax": 60, "Ay": 30}


def post(given=None, **member):
    """A cantilever along Z, whose h lies along X."""
    cases = {key: {"nodal": {"top": {key: 10}}} for key in ("Fx", "Fy", "Fz", "Mz")} | {"G": {"self_weight": True}}
    return Project(
        materials={"C": {"type": "concrete", "fck": 30, "Ec": E / 1e3}},
        sections={"S": {"shape": {"type": "rectangle", "b": 300, "h": 600}, "concrete": "C", "given": given}},
        frames={
            "F": {
                "nodes": {"foot": (0, 0, 0), "top": (0, 0, L)},
                "supports": {"foot": "fixed"},
                "members": {"M": {"i": "foot", "j": "top", "section": "S", **member}},
                "load_cases": cases,
            }
        },
        calculations={
            case: {"type": "frame_analysis", "frame": "F", "combination": {case: 1}, "buckling": False}
            for case in cases
        },
    )


def moved(project, case):
    return project.run(case).response.displacements[1, ["Fx", "Fy", "Fz", "", "", "Mz"].index(case)]


def sway(EI, GA):
    return pytest.approx(10 * L**3 / (3 * EI) + 10 * L / GA)


def test_each_modifier_acts_on_its_own_property():
    modifiers = {"A": 0.5, "Ax": 0.2, "Ay": 0.4, "J": 0.1, "Ix": 0.35, "Iy": 0.7, "weight": 0.9}
    project, GA = post(modifiers=modifiers, stiffness_factor=0.5), E / 2.4 * b * h * 5 / 6
    assert moved(project, "Fx") == sway(0.5 * 0.35 * E * b * h**3 / 12, 0.4 * GA)
    assert moved(project, "Fy") == sway(0.5 * 0.7 * E * h * b**3 / 12, 0.2 * GA)
    assert moved(project, "Fz") == pytest.approx(10 * L / (0.5 * E * b * h))
    assert moved(project, "Mz") == pytest.approx(10 * moved(post(), "Mz"))
    assert project.run("G").response.reactions[0, 2] == pytest.approx(0.9 * 25 * b * h * L)


def test_a_general_section_joins_by_its_properties():
    project, G = post(STEEL), 210e6 / 2.6
    assert moved(project, "Fx") == sway(210e6 * 2e-4, G * 30e-4)
    assert moved(project, "Fy") == sway(210e6 * 5e-5, G * 60e-4)
    assert moved(project, "Mz") == pytest.approx(10 * L / (G * 1e-6))
    assert project.run("G").response.reactions[0, 2] == pytest.approx(78.5 * 0.01 * L)


def test_a_general_section_is_never_designed():
    with pytest.raises(InputError, match="not designed"):
        build_section(post(STEEL), "S")


@pytest.mark.parametrize(("kind", "name", "green"), [("beams", "K1", True), ("columns", "S1", False)])
def test_a_steel_column_is_outside_the_systems_of_concrete(kind, name, green):
    plan = plans.grid_plan((0, 5, 10), (0, 5, 10))
    plan[kind][name]["section"] = "400x400"
    project = plans.project_of(plans.stacked([plan] * 2), E=plans.earthquake("A11", method="modal"))
    steel = project.sections["400x400"].replace(given=STEEL | {"A": 200, "Ix": 50_000, "Iy": 50_000})
    result = project.replace(sections={**project.sections, "400x400": steel}).run("E")
    assert [each.clause.key for each in result.clauses if each.is_open] == ([] if green else ["concrete_members"])
