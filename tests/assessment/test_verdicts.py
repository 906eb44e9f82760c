"""The clauses of an assessment: each opens for its own reason, and a plane push is never green."""

import math

import pytest

from kesit.calculations.pushover_study.inputs import PushoverStudy
from kesit.project.outcomes import attempt
from kesit.project.project import Project
from kesit.sheets.sheet import StepRow
from kesit.verification.pushover_frames import grid
from support.pushover import cantilever, perimeter, project_of, random_project, rectangle, with_settings

SITE = {"SS": 0.25, "S1": 0.05, "site": "ZA"}  # SDS = 0.2
STRONG_SITE = {"SS": 1.0, "S1": 0.3, "site": "ZC"}  # SDS = 1.2, so 0.3 EZ = 0.24 G
IN_2007 = {"code": "dbybhy2007", "hazard_2007": {"A0": 0.02, "soil": "Z1"}}
DECLARED = ("survey", "undamaged", "laps", "joints", "short_columns", "soil")
OF_A_PLANE = {"model_in_space", "four_pushes", "pushover_torsion"}
TIES = {"diameter": 10, "spacing": 100}


def portal(storeys=2, fyk=420, ties=TIES, **settings):
    """Fully described, and elastic under SITE."""
    frame = grid([3.0] * storeys, [5.0], lambda *_: {"section": "C"}, lambda *_: {"section": "B"})
    beams = [name for name in frame["members"] if name[0] == "B"]
    frame["load_cases"] = {"G": {"uniform": dict.fromkeys(beams, 20)}, "Q": {"uniform": dict.fromkeys(beams, 5)}}
    sections = {
        "C": rectangle(400, 400, perimeter(3, 3, 18), ties),
        "B": rectangle(300, 500, perimeter(3, 2, 18), ties),
    }
    given = {"hazard_2018": SITE, "use": "ordinary", "fault_distance": 40, "declared": DECLARED, "up_to": 30}
    return project_of(frame, sections, fyk=fyk, **given | settings)


def with_frame(project, **changes):
    return project.replace(frames={"F": project.frames["F"].replace(**changes)})


def with_case(project, name, case):
    return with_frame(project, load_cases={**project.frames["F"].load_cases, name: case})


def with_member(project, name, **changes):
    members = project.frames["F"].members
    return with_frame(project, members={**members, name: members[name].replace(**changes)})


def with_section(project, name, **changes):
    return project.replace(sections={**project.sections, name: project.sections[name].replace(**changes)})


def open_clauses(project):
    """Beyond those that every plane push leaves open."""
    result = project.run("P")
    found = {finding.clause.key.removesuffix("_2007"): finding for finding in result.clauses if finding.is_open}
    assert found.keys() >= OF_A_PLANE
    assert all(finding.remark for finding in found.values())
    return {key: finding for key, finding in found.items() if key not in OF_A_PLANE}


@pytest.mark.parametrize("settings", [{}, IN_2007, {"stiffness": "effective"}, {"limits_2018": "strain"}])
def test_a_plane_frame_that_meets_its_level_is_amber_for_that_alone(settings):
    project = portal(**settings)
    assert open_clauses(project) == {}
    found = project.run("P").to_json()
    assert (found["meets_required"], found["ok"], found["assessment"]["method_allowed"]) == (True, None, True)


@pytest.mark.parametrize(
    ("settings", "keys", "field"),
    [
        ({"stiffness": "frame"}, ["pushover_stiffness"], "stiffness"),
        (IN_2007 | {"stiffness": "effective"}, ["pushover_stiffness"], "stiffness"),
        ({"p_delta": False}, ["pushover_p_delta", "rising_curve"], "p_delta"),
        ({"pattern": "uniform"}, ["push_pattern"], "pattern"),
        ({"control_node": "1-0"}, ["push_pattern"], "control_node"),
        ({"hinge_length": "paulay_priestley"}, ["hinge_length"], "hinge_length"),
        (IN_2007 | {"limits_2007": "early"}, ["damage_limits"], "limits_2007"),
        ({"fyk": 220}, ["damage_limits"], "plain_bars"),
        ({"follow_axial_force": False}, ["hinge_axial_force"], "follow_axial_force"),
        ({"gravity": {"G": 1}}, ["pushover_gravity"], "gravity"),
        ({"gravity": {"G": 1, "Q": 0.3}, "use": "shop"}, ["pushover_gravity"], "gravity"),
        ({"gravity": {"G": 0.9, "Q": 0.3}}, ["pushover_gravity", "pushover_vertical"], "gravity"),
        ({"vertical_earthquake": "none"}, ["pushover_vertical"], "vertical_earthquake"),
        ({"vertical_earthquake": "up"}, ["pushover_vertical"], "vertical_earthquake"),
        ({"use": None}, ["assessed_use", "performance_target"], "use"),
        ({"use": "assembly", "knowledge": "limited"}, ["knowledge_level"], "knowledge"),
        ({"fault_distance": None}, ["near_fault"], "fault_distance"),
        ({"fault_distance": 14.9}, ["near_fault"], "fault_distance"),
        ({"hazard_2018": SITE | {"provisional": True}}, ["given_site"], "hazard_2018"),
        ({"hinges": [{"member": "B1-0", "end": "i", "yield_moment": 200}]}, ["own_hinges"], "declared"),
        ({"up_to": 0.5}, ["performance_level", "performance_target", "brittle_members"], "up_to"),
    ],
)
def test_a_barred_setting_opens_its_own_clause(settings, keys, field):
    found = open_clauses(portal(**settings))
    assert (set(found), found[keys[0]].field[0]) == (set(keys), field)


def test_each_declaration_closes_one_clause():
    keys = "survey", "undamaged", "existing_laps", "existing_joints", "existing_short_columns", "soil_deformation"
    for missing, key in zip(DECLARED, keys, strict=True):
        assert set(open_clauses(portal(1, declared=tuple(set(DECLARED) - {missing})))) == {key}


def test_what_the_frame_or_its_sections_hold_back():
    project = portal()
    assert open_clauses(with_member(project, "C1-0", stiffness_factor=1))["pushover_stiffness"].members == ("C1-0",)
    assert open_clauses(with_member(project, "C1-0", stiffness_factor=0.7)) == {}
    assert open_clauses(with_frame(portal(stiffness="frame"), stiffness="tbdy2018")) == {}
    assert set(open_clauses(with_section(project, "B", provisional=True))) == {"given_bars"}
    assert open_clauses(with_section(project, "B", bars=(), ties=None))["members_yield"].members == ("B1-0", "B2-0")
    assert set(open_clauses(with_frame(project, masses={"2-0": 5}))) == {"pushover_p_delta"}
    light = with_frame(portal(gravity={"G": 1, "Q": 0.3}), mass_source={"G": 1})
    assert open_clauses(light)["pushover_gravity"].field == ("frames", "F", "mass_source")
    assert set(open_clauses(with_case(project, "Walls", {"uniform": {"B1-0": 8}}))) == {"pushover_gravity"}


def test_a_span_that_needs_a_hinge_is_a_finding_and_no_warning():
    heavy = with_case(portal(1, span_hinges=False), "G", {"uniform": {"B1-0": 90}})
    assert open_clauses(heavy)["span_hinges"].members == ("B1-0",)
    assert not any("span" in text for text in heavy.run("P").warnings)


def test_a_squat_wall_is_no_bar():
    def is_open(height):
        wall = rectangle(250, 2000, perimeter(2, 8, 14), TIES)
        return "walls_as_bars" in open_clauses(cantilever(wall, 500, height=height, hazard_2018=SITE))

    assert (is_open(3.9), is_open(4.0)) == (True, False)


def test_a_leaning_column_needs_more_than_eq_4_10_in_a_severe_design_class():
    def leaning(site):
        project = portal(1, hazard_2018=site)
        return open_clauses(with_frame(project, nodes={**project.frames["F"].nodes, "0-0": (-0.5, 0, 0)}))

    assert leaning(STRONG_SITE)["pushover_vertical_modes"].members == ("C1-0",)
    assert "pushover_vertical_modes" not in leaning(SITE)


def column(**settings):
    return cantilever(weight=500, hazard_2018=STRONG_SITE, hinges=[{"member": "*", "yield_moment": 300}], **settings)


@pytest.mark.parametrize(
    ("settings", "N"),
    [
        ({}, 620),
        ({"gravity": {"G": 1.24}}, 620),
        ({"gravity": {"G": 1.1}}, 620),
        ({"gravity": {"G": 1, "EZ": 0.3}}, 620),
        ({"gravity": {"G": 1, "EZ": 0.1}}, 620),
        ({"gravity": {"G": 1.24}, "vertical_earthquake": "up"}, 380),
        ({"vertical_earthquake": "none"}, 500),
        (IN_2007, 500),
        ({"hazard_2018": None}, 500),
    ],
)
def test_the_vertical_earthquake_loads_the_frame_once_and_is_no_mass(settings, N):
    project = with_case(column(), "EZ", {"nodal": {"1-0": {"Fz": -2 / 3 * 1.2 * 500}}})
    found = with_settings(project, **settings).run("P").to_json()
    assert (found["hinges"][0]["N"], found["weight"]) == pytest.approx((N, 500))


def test_a_factor_that_the_mass_source_has_too_is_weight():
    found = with_frame(column(gravity={"G": 1.1}), mass_source={"G": 1.1}).run("P").to_json()
    assert (found["hinges"][0]["N"], found["weight"]) == pytest.approx((550 * 1.24, 550))


def test_the_use_gives_the_live_share():
    assert portal(1, use="store").run("P").to_json()["weight"] == pytest.approx(5 * (20 + 0.8 * 5))


@pytest.mark.parametrize(
    ("fck", "settings", "stress"), [(30, {}, 0.85 * math.sqrt(30)), (10, {}, 2.2), (30, IN_2007, 6.6)]
)
def test_the_ceiling_on_shear(fck, settings, stress):
    section = rectangle(300, 500, perimeter(3, 3, 20), {"diameter": 14, "spacing": 50, "legs_along_h": 3})
    project = cantilever(section, 300, up_to=1, **settings)
    project = project.replace(materials={**project.materials, "C": {"type": "concrete", "fck": fck}})
    strengths = [hinge["Vr"] for hinge in project.run("P").to_json()["hinges"] if hinge["kind"] == "shear"]
    assert strengths == pytest.approx([stress * 300 * 460 / 1e3])


def oscillator(level, hazard=STRONG_SITE, **settings):
    """Its limits are set so that it reaches this level."""
    limits = [1e-6] * ["SH", "KH", "GO"].index(level)
    limits = dict(zip(("first_limit", "second_limit", "third_limit"), [*limits, 1, 1, 1], strict=False))
    hinges = [{"member": "*", "yield_moment": 50, **limits}]
    given = {"hazard_2018": hazard, "use": "ordinary", "p_delta": False, "up_to": 900}
    return cantilever(weight=500, hinges=hinges, **given | settings)


DD1, DD3 = STRONG_SITE | {"design_SS": 0.6}, STRONG_SITE | {"design_SS": 1.5}


@pytest.mark.parametrize(
    ("level", "settings", "status"),
    [
        ("KH", {}, "passes"),
        ("GO", {"hazard": STRONG_SITE | {"required": "GO"}}, "fails"),
        ("SH", {"hazard": DD3}, "not_checked"),
        ("GO", {"hazard": DD3 | {"required": "GO"}}, "fails"),
        ("KH", {"use": "essential"}, "not_checked"),
        ("KH", {"use": "essential", "hazard": DD3}, "fails"),
        ("KH", {"use": "essential", "hazard": DD1}, "not_checked"),
        ("KH", {"code": "dbybhy2007", "hazard_2007": {"A0": 0.4, "soil": "Z3"}}, "passes"),
        ("KH", {"code": "dbybhy2007", "hazard_2007": {"A0": 0.4, "soil": "Z3"}, "use": "school"}, "fails"),
    ],
)
def test_the_codes_target_holds_whatever_level_is_asked_for(level, settings, status):
    result = oscillator(level, **settings).run("P")
    (target,) = (finding for finding in result.clauses if finding.clause.key.startswith("performance_target"))
    assert (result.run.meets_required, target.status) == (True, status)
    assert result.ok is (False if status == "fails" else None)


def short_column(weight, **settings):
    section = rectangle(400, 400, perimeter(4, 4, 24), {"diameter": 6, "spacing": 300})
    return cantilever(section, weight, height=1.2, pattern="first_mode", **settings)


def test_brittle_members():
    assert open_clauses(short_column(1000, hazard_2018=STRONG_SITE, shear_hinges=False))["brittle_members"].members == (
        "C1-0",
    )
    lenient = short_column(1000, hazard_2018=STRONG_SITE | {"required": "GO"}, shear_hinges=False)
    assert open_clauses(lenient)["brittle_members"].field == ("shear_hinges",)
    # Vw = 28.5 kN and Vc = 137 kN; the shear is about 80 kN, under N = 0.03 Ac fc.
    assert open_clauses(short_column(100, hazard_2018=STRONG_SITE))["shear_on_ties_alone"].members == ("C1-0",)


def test_a_frame_that_fails_before_its_target_names_the_brittle_member():
    project = short_column(1000, hazard_2018=STRONG_SITE)
    found = project.run("P").to_json()
    assert (found["level"], found["assessment"]["members"]["C1-0"]["brittle"]) == ("collapse", True)
    assert open_clauses(project)["brittle_members"].status == "fails"


def test_with_no_earthquake_only_a_failure_under_gravity_is_a_verdict():
    assert portal(hazard_2018=None, stiffness="frame").run("P").clauses == ()
    crushed = with_case(portal(hazard_2018=None), "G", {"nodal": {"2-0": {"Fz": -9000}}}).run("P")
    assert (crushed.ok, [finding.clause.key for finding in crushed.clauses]) == (False, ["gravity_carried"])


def test_a_study_and_its_runs_are_no_greener_than_a_single_push():
    project = with_case(portal(1), "G", {"nodal": {"1-0": {"Fz": -1200}, "1-1": {"Fz": -1200}}})
    settings = project.calculations["P"].model_dump(exclude={"type", "model"})
    study = PushoverStudy(**settings, models=("mander",), strengths=(25.0, 2.0, 120.0))
    project = Project(**dict(project) | {"calculations": {"P": study}})
    found = project.run("P").to_json()
    assert [(run["meets_required"], run["ok"]) for run in found["runs"]] == [(True, None), (False, False)]
    statuses = {clause["clause"]: clause["status"] for clause in found["clauses"]}
    assert len(statuses) == len(found["clauses"])
    assert (found["ok"], statuses["survey"], statuses["every_variant"]) == (False, "not_checked", "not_checked")


@pytest.mark.parametrize("project", [portal(1), oscillator("GO"), *map(random_project, range(2))])
def test_the_sheets_verdict_on_the_level_is_the_results(project):
    outcome = attempt(project, "P")
    rows = [row for row in outcome.sheet().blocks() if isinstance(row, StepRow) and "Required:" in row.description]
    assert outcome.result.ok is not True
    assert [row.cell.value for row in rows] == [outcome.result.verdict_word] * (outcome.result.run.level is not None)
