"""Buildings and space frames from their input to their level, and sections as a survey finds them."""

from dataclasses import replace

import numpy as np
import pytest

import kesit
from kesit.assessment.assessed_push import run_of
from kesit.assessment.found_sections import FoundSections
from kesit.assessment.hinged_frame import hinged_frame, pushed_towards
from kesit.assessment.performance import ADVANCED, Damage, Storey
from kesit.core.progress import unobserved
from kesit.model.library import build_section
from kesit.project.outcomes import attempt
from kesit.sheets.sheet import StepRow
from support import plans
from support.pushover import TIES, perimeter, project_of, rectangle, with_settings
from support.space_pushover import beam_section, block, random_own_hinges, space_grid, surveyed_block
from support.spreadsheet import assert_formulas_hold, recalculated

SITE = {"SS": 1.0, "S1": 0.3, "site": "ZC"}


def statuses(result):
    return {finding.clause.key: finding for finding in result.findings()}


def reinforced(building, **settings):
    project = plans.project_of(building, P={"type": "pushover", "hazard_2018": SITE, "up_to": 60, **settings})
    bars = {"bars": perimeter(3, 3, 18), "ties": TIES}
    return project.replace(sections={name: plans.section(name) | bars for name in project.sections})


def wall_bars(project):
    """A survey that finds the same bars in all of `plans.apartment`'s walls."""
    found = {}

    def survey(_member, own):
        if not len(own.geometry.bars) and own not in found:
            section = own.section.replace(bars=perimeter(2, 12, 14), ties=TIES)
            found[own] = build_section(project.replace(sections={own.name: section}), own.name)
        return FoundSections(*[found.get(own, own)] * 3)

    return survey


def test_a_building_is_pushed_and_its_bare_walls_are_not_green():
    result = reinforced(plans.apartment(2)).run("P")
    structure, found = result.run.frame.structure, statuses(result)
    assert structure.arm.any()
    assert not structure.arm[[hinge.member for hinge in result.run.pushed.hinges]].any()
    assert set(found["members_yield"].members) == {f"K{storey}/P{wall}" for storey in (1, 2) for wall in (1, 2, 3, 4)}
    assert found["members_yield"].is_open
    assert found["four_pushes"].is_open
    assert not any(found[key].is_open for key in ("model_in_space", "pushover_torsion", "pushover_stiffness"))
    assert result.ok is not True


def test_a_survey_gives_walls_their_hinges_and_one_frame_serves_four_pushes():
    project = reinforced(plans.apartment(2), shear_hinges=False)
    frame = hinged_frame(project, project.calculations["P"], "mander", unobserved, wall_bars(project))
    runs = {to: run_of(pushed_towards(frame, to, unobserved), unobserved) for to in ("+X", "-X", "+Y", "-Y")}
    for axis, walls in (("X", "12"), ("Y", "34")):
        forth, back = runs[f"+{axis}"], runs[f"-{axis}"]
        assert forth.base_shear.max() == pytest.approx(back.base_shear.max(), rel=1e-3)  # The building is symmetric.
        turned = {each.hinge.label for each in forth.course.state(30).hinges if each.rotation > 1e-3}
        assert {f"K1/P{wall} i" for wall in walls} <= turned
        assert forth.course.residual < 1e-5 * forth.base_shear.max()


def test_a_turned_building_gives_the_same_push():
    building = plans.irregular_building(0, storeys=2)
    hinges = [{"member": "*/P*", "yield_moment": 4000}]
    one = reinforced(building, hinges=hinges, up_to=12).run("P").run
    other = reinforced(plans.turned(building), hinges=hinges, up_to=12, direction="+Y").run("P").run
    assert len(one.course.path.sites) > 10
    assert other.base_shear[-1] == pytest.approx(one.base_shear[-1], rel=1e-4)
    assert other.level == one.level


@pytest.mark.parametrize("plane", [True, False])
def test_a_beam_may_differ_at_each_end(plane):
    """A portal on pins sways when one end of its beam sags and the other hogs."""
    sections = {
        "C": rectangle(500, 500),
        "B": beam_section(500, 2, 2, 14, TIES),
        "i": beam_section(500, 4, 3, 14, TIES),
    }
    ys = [0] if plane else [0, 5]
    frame = space_grid([3.0], [0, 5], ys, lambda *_: {"section": "C"}, lambda *_: {"section": "B"})
    frame |= {"plane": plane, "supports": dict.fromkeys(frame["supports"], "pinned")}
    frame["load_cases"] = {"G": {"nodal": {name: {"Fz": -50} for name in frame["nodes"] if name[0] == "1"}}}
    project = project_of(frame, sections, p_delta=False, up_to=45)
    heavy, settings = build_section(project, "i"), project.calculations["P"]

    def survey(member, own):
        return FoundSections(heavy if member[0] == "B" else own, own, own)

    frame = hinged_frame(project, settings, "mander", unobserved, survey)
    for direction, bars in (("+X", 3 + 2), ("-X", 4 + 2)):
        run = run_of(pushed_towards(frame, direction, unobserved), unobserved)
        by_hand = bars * 154 * 420 * 0.44e-3 / 3  # As fy z over the height
        assert run.base_shear.max() / len(ys) == pytest.approx(by_hand, rel=0.07)


def test_wide_ties_in_the_middle_of_a_column_make_it_brittle():
    bars = perimeter(3, 3, 22)
    sections = {name: rectangle(300, 300, bars, {"diameter": 8, "spacing": s}) for name, s in (("C", 50), ("mid", 400))}
    frame = space_grid([1.2], [0, 4], [0, 4], lambda *_: {"section": "C"}, lambda *_: {"section": "B"})
    frame["load_cases"] = {"G": {"nodal": {name: {"Fz": -100} for name in frame["nodes"] if name[0] == "1"}}}
    project = project_of(frame, sections | {"B": rectangle(400, 900)}, direction="+Y", p_delta=False)
    middle = build_section(project, "mid")

    def survey(member, own):
        return FoundSections(own, middle if member[0] == "C" else own, own)

    run = run_of(hinged_frame(project, project.calculations["P"], "mander", unobserved, survey), unobserved)
    # TS 500: 0.8 x 0.65 fctk bw d (1 + 0.07 N/Ac) + Asw fyw d/s, and the four columns' N adds up to 400 kN.
    Vr = 0.52 * 1.75 * 300 * 260 * (1 + 0.07 * 100e3 / 9e4) + 100.5 * 420 * 260 / 400
    assert run.base_shear.max() == pytest.approx(4 * Vr / 1e3, rel=0.04)
    assert {run.pushed.hinges[site].place for site in run.course.path.sites} == {"0.30 m (Vx)"}


def test_the_mode_and_the_torsion_ratio_are_the_other_calculations():
    project = with_settings(surveyed_block("walls"), hazard_2018=SITE, p_delta=False, up_to=20)
    frames = {"F": project.frames["F"].replace(stiffness="tbdy2018")}
    loads = {"type": "earthquake_tbdy2018", "frame": "F", **SITE, "R": 8, "D": 3, "eccentricity": 0}
    calculations = {**project.calculations, "M": {"type": "modal_analysis", "frame": "F", "modes": 3}, "E": loads}
    project = project.replace(frames=frames, calculations=calculations)
    frame = project.run("P").run.frame
    assert min(abs(period / frame.mode.period - 1) for period in project.run("M").to_json()["periods"]) < 1e-6
    assert frame.pattern.torsion_ratio == pytest.approx(project.run("E").loads[0].torsion_ratios.max(), rel=0.01)
    # The loads are inertia forces of the mode, so they give back its shape, twist and all.
    equations, loads = frame.leaning.equations, frame.pattern.loads
    moved = equations.scattered(frame.leaning.solve(equations.gathered(loads)))
    assert (loads * moved).sum() * frame.mode.effective_mass == pytest.approx((frame.mode.period / 2 / np.pi) ** 2)
    assert abs(moved[-1, 5]) > 0.01 * abs(moved[-1, 0])


def test_a_building_that_twists_too_much_is_outside_the_method():
    project = with_settings(surveyed_block("walls"), hazard_2018=SITE, direction="+Y", up_to=20)
    result = project.run("P")
    assert result.run.frame.pattern.torsion_ratio > 1.4
    assert statuses(result)["pushover_torsion"].is_open
    assert not result.run.assessment.method_allowed


def test_sound_beams_across_the_push_do_not_thin_out_the_damaged_share():
    storey = Storey(1, beams=[Damage(ADVANCED), Damage(0)], columns=[], cross_beams=[Damage(0)] * 6)
    assert storey.shares()["beams_advanced"] == 0.5
    assert replace(storey, cross_beams=[Damage(ADVANCED)]).shares()["beams_advanced"] == 1
    storeys = block(2, 3, 2, up_to=80).run("P").run.assessment.storeys
    assert [(len(each.beams), len(each.cross_beams)) for each in storeys] == [(4, 3)] * 2


def test_a_push_in_space_can_be_cancelled():
    def progress(fraction):
        if fraction and fraction > 0.05:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        block(2, 3, 2).run("P", progress)


def test_sheets_agree_with_their_results_and_recalculate(tmp_path):
    twisting = with_settings(surveyed_block("walls"), hazard_2018=SITE, direction="+Y", up_to=250, shear_hinges=True)
    projects = with_settings(twisting, hazard_2018=SITE | {"SS": 0.5, "S1": 0.15}), random_own_hinges(1)
    paths = [tmp_path / f"{number}.xlsx" for number in range(len(projects))]
    outcome = attempt(projects[0], "P")
    values = {row.description: row.cell.value for row in outcome.sheet().blocks() if isinstance(row, StepRow)}
    assert values["Target displacement"] == pytest.approx(outcome.result.run.assessment.target)
    assert values["Performance level"] == outcome.result.run.level_text()
    for project, path in zip(projects, paths, strict=True):
        kesit.export_workbook(project, path)
    for path, again in zip(paths, recalculated(paths, tmp_path), strict=True):
        assert_formulas_hold(path, again)
