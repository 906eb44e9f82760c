"""Settings and models that the codes bar still calculate, and are never green."""

import pytest

from kesit.calculations.frame_analysis.inputs import FrameAnalysis
from kesit.calculations.slenderness.inputs import Slenderness
from kesit.frames.generators import PlaneFrame
from kesit.frames.model import LoadCase
from support.described import DBYBHY, TBDY, building, changed, finding, open_clauses, project, run, with_walls

FRAME = building()
WALLED = with_walls(FRAME, along_x=("1-0", "1-2"), along_y=("0-1", "2-1"))


def with_snow(role=None, **changes):
    snow = LoadCase(role=role, uniform={"BX3-0-0": 2.0})
    return FRAME.replace(load_cases={**FRAME.load_cases, "S": snow}, **changes)


@pytest.mark.parametrize(
    ("frame", "given", "clause", "field"),
    [
        (FRAME, {"stiffness": "gross"}, "stiffness", "stiffness"),
        (changed(FRAME, ["C1-0-0"], stiffness_factor=1), {}, "stiffness", "stiffness_factor"),
        (FRAME.replace(shear_deformation=False), {}, "stiffness", "shear_deformation"),
        (WALLED, {"system": "A15", "stiffness": "macgregor"}, "stiffness", "stiffness"),
        (FRAME, {"eccentricity": 0.04}, "eccentricity", "eccentricity"),
        (FRAME, {"period_y": 0.9}, "period", "period_y"),
        (FRAME.replace(mass_source={"G": 1}), {}, "mass", "mass_source"),
        (FRAME.replace(mass_source={"G": 1, "Q": 0.3}), {"use": "shop"}, "mass", "mass_source"),
        (with_snow(), {}, "mass", "S"),
        (with_snow("other", mass_source={"G": 1, "Q": 0.3}), {}, "mass", "S"),
        (FRAME.replace(diaphragms=(3, 9)), {}, "diaphragms", "diaphragms"),
        (FRAME.replace(base=1), {}, "base", "base"),
        (changed(WALLED, ["BX2-0-0"], rigid_j=0), {"system": "A15"}, "wall_model", "BX2-0-0"),
    ],
)
def test_a_barred_setting(frame, given, clause, field):
    result = run(frame, **given)
    assert open_clauses(result) == {clause: "not_checked"}
    assert finding(result, clause).field[-1] == field
    assert finding(result, clause) in result.force_findings()


@pytest.mark.parametrize(
    ("frame", "given"),
    [
        (FRAME, {"stiffness": "macgregor"}),
        (changed(FRAME, ["C1-0-0"], stiffness_factor=0.7), {}),
        (FRAME, {"eccentricity": 0.08}),
        (FRAME, {"period_x": 0.1 * 9**0.75}),
        (with_snow(mass_source={"G": 1, "Q": 0.3, "S": 0.3}), {}),
        (FRAME.replace(mass_source={"G": 1}, masses={f"{n}-1-1": 0.3 * 200 / 9.81 for n in (1, 2, 3)}), {}),
    ],
)
def test_a_setting_that_comes_to_the_codes_own_or_more(frame, given):
    assert run(frame, **given).ok


def test_a_ct_that_lifts_the_periods_cap():
    heavy = building(6, slab_g=20)
    assert run(heavy).loads[0].rayleigh_period > 1.4 * 0.1 * 18**0.75
    assert finding(run(heavy, S1=0.5, Ct=0.12), "period").field == ("Ct",)
    assert finding(run(heavy, S1=0.5, Ct=0.07), "period").status == "passes"


def test_cracked_sections_under_dbybhy():
    assert open_clauses(run(FRAME, DBYBHY, stiffness="dbybhy2007")) == {"stiffness": "not_checked"}


def test_a_squat_wall_is_no_bar():
    result = run(with_walls(building(1), along_x=("1-0",)), system="A15", system_y="A11")
    assert finding(result, "wall_model").members == ("C1-1-0",)


@pytest.mark.parametrize("code", [TBDY, DBYBHY])
def test_a_plane_frame_is_for_study(code):
    frame = PlaneFrame(storeys=(3, 3), bays=(5,), column="500x500", beam="300x600", g=20).frame()
    assert open_clauses(run(frame, code)) == {"space_model": "not_checked", "torsion": "not_checked"}


def held_at(floor):
    held = {name: "ux uy" for name in FRAME.nodes if name.startswith(f"{floor}-")}
    return FRAME.replace(supports={**FRAME.supports, **held}, diaphragms=[z for z in (3, 6, 9) if z != 3 * floor])


def test_a_basement_needs_its_walls_declared():
    assert open_clauses(run(held_at(1))) == {"base": "not_checked"}
    assert run(held_at(1), basement_walls=True).ok
    assert finding(run(held_at(3), basement_walls=True), "base").field[-1] == "supports"


def test_what_uses_barred_forces_is_not_green():
    def results(code, combination):
        given = {"frame": "F", "combination": combination}
        both = project(FRAME, code, S=Slenderness(**given), A=FrameAnalysis(**given, stiffness="tbdy2018"))
        return both.run("S"), both.run("A")

    shaken, barred = {"G": 1, "EX": 1}, TBDY.replace(system="A31", provisional=True)
    for slenderness, analysis in (results(TBDY, shaken), results(barred, {"G": 1.4})):
        assert (slenderness.ok, analysis.warnings) == (True, ())
    slenderness, analysis = results(barred, shaken)
    assert open_clauses(slenderness) == {"system_limits": "fails", "given_site": "not_checked"}
    assert finding(slenderness, "system_limits").field == ("calculations", "E", "system")
    assert "4.3.4.1" in analysis.warnings[0]
