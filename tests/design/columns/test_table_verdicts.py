"""The verdict of a design from a table. Values are worked by hand from TBDY's chapter 7 and TS 500."""

import math

import numpy as np
import pytest

import kesit
from kesit.design.columns.column_table import DesignColumn
from kesit.project.outcomes import attempt
from support.columns import (
    BARS,
    CASES,
    TIES,
    checks_of,
    finding_of,
    open_clauses,
    roof_column,
    table_design,
    table_project,
)

NO_BARS, NO_TIES = dict.fromkeys(BARS), dict.fromkeys(TIES)
FYD, FCTD = 420 / 1.15, 0.35 * 5 / 1.5


def without(case):
    return {name: forces for name, forces in CASES.items() if name != case}


def test_a_fully_described_column_is_green():
    result = table_design()
    assert (result.ok, result.rows[0].verdict, result.rows[0].verdict_text()) == (True, "passes", "OK")
    statuses = {finding.clause.key: finding.status for finding in result.clauses}
    assert [statuses[key] for key in ("infills", "strong_column", "storey_relief", "lap_ties")] == [
        "declared",
        "not_applicable",
        "not_applicable",
        "passes",
    ]


@pytest.mark.parametrize(
    ("change", "clause"),
    [
        ({"infills_declared": False}, "infills"),
        ({"detailing_declared": False}, "detailing"),
        ({"forces_declared": False}, "table_forces"),
        ({"SDS": None}, "vertical_effect"),
        ({"SDS": 0.0}, "vertical_effect"),
        ({"direction": "exact"}, "earthquake_directions"),
        ({"cases": without("Ey")}, "earthquake_directions"),
        ({"cases": CASES | {"Ex": (0, 0, 0, 0, 0)}}, "earthquake_directions"),
        ({"cases": {"G": CASES["G"]}}, "earthquake_directions"),
        ({"roles": {"Q": "ignore"}}, "left_out"),
        ({"roles": {"W": "W"}}, "all_cases"),
        ({"overstrength": 1.0}, "shear_cap"),
        ({"materials": {"C": kesit.Concrete(fck=25, Ec=40_000)}}, "modulus"),
        ({"method": "ersoy"}, "probable_moment"),
        ({"materials": {"C": kesit.Concrete(fck=25, gamma=1.0)}}, "material_factors"),
        ({"cases": CASES | {"G": (-20, 0, 0, 0, 0), "Q": (0, 0, 0, 0, 0)}, "overstrength": 2.0}, "column_tension"),
    ],
    ids=str,
)
def test_a_gap_or_a_barred_setting_is_never_green(change, clause):
    result = table_design(**change)
    assert open_clauses(result)[clause] == "not_checked"
    assert (result.ok, result.rows[0].verdict) == (None, "not_checked")
    assert finding_of(result, clause).remark
    assert finding_of(result, clause).field


@pytest.mark.parametrize(
    ("change", "clause"),
    [
        ({"materials": {"S": kesit.Steel(fyk=220)}, "code": "dbybhy2007"}, "steel_class_2007"),
        ({"materials": {"S": kesit.Steel(fyk=420, fsu=600)}}, "steel_class"),
        ({"materials": {"C": kesit.Concrete(fck=90)}}, "concrete_class"),
    ],
    ids=str,
)
def test_materials_outside_the_code_fail(change, clause):
    assert open_clauses(table_design(**change))[clause] == "fails"


def test_above_c50_a_column_is_never_green():
    column = roof_column(tie_diameter=14, tie_spacing=60, to_centre=50)
    result = table_design(column, materials={"C": kesit.Concrete(fck=60)})
    assert open_clauses(result) == {"stress_block": "not_checked"}


def test_what_is_left_out_needs_a_declaration_unless_it_is_a_wall():
    wall, other = DesignColumn(name="P", b=300, h=2400, skip=True), DesignColumn(name="B", skip=True)
    assert table_design(roof_column(), wall).ok is True
    assert finding_of(table_design(roof_column(), other), "left_out").members == ("B",)
    assert table_design(roof_column(), other, left_out_declared=True).ok is True
    assert table_design(other, left_out_declared=True).ok is None


def test_a_proposal_is_green_only_once_applied():
    project = table_project([roof_column(**NO_BARS, **NO_TIES)])
    result = project.run("c")
    assert (result.rows[0].verdict, open_clauses(result)) == ("proposed", {"given_bars": "not_checked"})
    assert project.replace(calculations={"c": result.applied(result.rows)}).run("c").ok is True


def test_a_joint_that_leans_on_a_proposal_does_not_pass():
    lower = roof_column(roof=False, above="B", beams_x=100, beams_y=100)
    assert table_design(lower, roof_column(name="B", **NO_BARS)).rows[0].verdict == "proposed"


def test_one_direction_gives_no_cap_by_d():
    both, one = (table_design(cases=cases, overstrength=2.0).rows[0] for cases in (CASES, without("Ey")))
    assert checks_of(both)["Vy_limit"].demand == pytest.approx(1.2 * 8 + 3 + 2 * (45 + 0.3 * 3))
    for axis, name in (("x", "Vy"), ("y", "Vx")):
        assert checks_of(one)[f"{name}_limit"].demand == pytest.approx(2 * one.member.axes[axis].Mp / 2.5)


@pytest.mark.parametrize(("h", "share"), [(1790, 0.4), (1800, 0.35)])
def test_a_wall_has_its_own_axial_limit(h, share):
    result = table_design(roof_column(b=300, h=h, **NO_BARS, **NO_TIES))
    assert checks_of(result.rows[0])["seismic_axial"].limit == pytest.approx(share * 25 * 0.3 * h)
    assert ("not_a_wall" in open_clauses(result)) == (share == 0.35)


@pytest.mark.parametrize(("h", "wall"), [(2090, False), (2100, True)])
def test_dbybhys_wall_begins_at_seven(h, wall):
    result = table_design(roof_column(b=300, h=h, **NO_BARS, **NO_TIES), code="dbybhy2007")
    assert ("not_a_wall_2007" in open_clauses(result)) == wall
    assert (result.rows[0].ties_text() == "–") == wall


@pytest.mark.parametrize(("legs", "gap"), [(3, 214), (2, 428)])
def test_the_gap_is_measured_between_legs(legs, gap):
    column = roof_column(b=490, h=490, to_centre=45, tie_diameter=8, legs_along_b=legs)
    result = table_design(column)
    assert checks_of(result.rows[0])["leg_gap"].demand == pytest.approx(gap)
    assert "leg_gap" in [check.key for check in result.rows[0].with_status("fails")]


def test_crowded_bars_fail():
    result = table_design(roof_column(along_b=7, diameter=14, tie_spacing=70))
    gap = checks_of(result.rows[0])["bar_gap"]
    assert (gap.demand, gap.limit) == pytest.approx((300 / 6 - 14, 40))
    assert open_clauses(result) == {"bar_gap": "fails"}


def test_laps_by_hand():
    found = checks_of(table_design().rows[0])
    assert (found["lap_length"].demand, found["lap_length"].limit) == pytest.approx((0.12 * FYD / FCTD * 20, 2500 / 3))
    assert (found["lap_ratio"].demand, found["lap_ratio"].limit) == pytest.approx((200 * 800 * math.pi / 160_000, 6))
    assert (found["lap_spacing"].demand, found["lap_spacing"].limit) == pytest.approx((130, 400 / 3))


@pytest.mark.parametrize(
    ("change", "clauses"),
    [
        ({"middle_spacing": 160}, {"lap_ties"}),
        ({"middle_spacing": 160, "lap_spacing": 130}, set()),
        ({"diameter": 24}, {"lap_length"}),
        ({"along_b": 5, "along_h": 5, "diameter": 20, "clear_height": 3.5}, {"lap_ratio"}),
    ],
    ids=str,
)
def test_laps_that_break_a_rule_fail_and_couplers_do_not(change, clauses):
    result = table_design(roof_column(**change))
    assert open_clauses(result) == dict.fromkeys(clauses, "fails")
    assert all(finding_of(result, key).field[:2] == ("columns", 0) for key in clauses)
    assert table_design(roof_column(**change), couplers=True).ok is True


def test_a_short_column_hinges_over_its_free_height_and_has_end_zone_ties_throughout():
    result = table_design(roof_column(free_height=1.2), overstrength=2.0, infills_declared=False)
    row, found = result.rows[0], checks_of(result.rows[0])
    assert found["Vy_end"].demand == pytest.approx(2 * row.member.axes["x"].Mp / 1.2)
    assert (found["short_column"].demand, found["short_column"].limit) == (130, 350 / 4)  # Ve is above 3 Vcr.
    assert found["confinement_x"].limit == pytest.approx(0.3 * (160_000 / 340**2 - 1) * 130 * 330 * 25 / 420)
    assert open_clauses(result)["short_column"] == "fails"
    assert "infills" not in open_clauses(result)
    proposed = table_design(roof_column(free_height=1.2, **NO_TIES)).rows[0]
    assert (proposed.verdict, proposed.middle_spacing) == ("proposed", proposed.built.section.ties.spacing)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"b": 900, "h": 900, "along_b": 2, "along_h": 2, "diameter": 32}, "too far apart"),
        ({"free_height": 0.3, "to_centre": 40}, "closer than 50 mm"),
        ({"diameter": 32, "to_centre": 45}, "no room"),
    ],
    ids=str,
)
def test_where_no_ties_work_it_says_why_and_prints_none(change, cause):
    row = table_design(roof_column(**NO_TIES, **change)).rows[0]
    assert (row.verdict, row.ties_text(), row.proposed) == ("fails", "–", ())
    assert cause in row.remark()


def test_proposed_ties_and_bars_meet_every_rule_for_ties_and_laps():
    random = np.random.default_rng(7)
    sizes = (50 * random.integers(7, 19, size=(16, 2))).tolist()
    heights = random.uniform(2.2, 3.6, len(sizes)).round(2).tolist()
    columns = [
        roof_column(name=str(n), b=b, h=h, clear_height=ln, to_centre=45, **NO_BARS, **NO_TIES)
        for n, ((b, h), ln) in enumerate(zip(sizes, heights, strict=True))
    ]
    assert {row.verdict for row in table_design(*columns, overstrength=3.0).rows} == {"proposed"}


def test_a_columns_error_names_its_field_by_its_label():
    errors = [row.error for row in table_design(roof_column(b=30, h=60), roof_column(name="B", diameter=None)).rows]
    assert errors[0].startswith("Face to bar centre: ")
    assert errors[1] == "Bar diameter: must be given together with “Bars along b”, “Bars along h”"


@pytest.mark.parametrize(
    ("column", "settings", "word"),
    [
        ({}, {}, "OK"),
        ({}, {"SDS": None}, "INCOMPLETE"),
        (NO_TIES, {}, "INCOMPLETE"),
        ({"b": 300, "h": 1800, **NO_BARS, **NO_TIES}, {}, "INCOMPLETE"),
        ({"free_height": 0.3, "lap_spacing": 100, **NO_TIES}, {}, "FAILS"),
    ],
    ids=str,
)
def test_a_columns_sheet_is_green_only_if_nothing_is_open(column, settings, word):
    sheet = attempt(table_project([roof_column(**column)], **settings), "c").sheet()
    assert sheet.headlines[-2 if sheet.headlines[-1].symbol == "G" else -1].value == word
