"""Columns of limited ductility, TBDY 7.7."""

import pytest

from support.columns import checks_of, finding_of, open_clauses, roof_column, table_design

LIMITED = {"ductility": "limited", "overstrength": 2.5}


def test_the_shear_is_gravity_plus_d_times_the_earthquake():
    result = table_design(**LIMITED)
    assert checks_of(result.rows[0])["Vy_end"].demand == pytest.approx(1.2 * 8 + 3 + 2.5 * (45 + 0.3 * 3))
    assert (result.ok, finding_of(result, "strong_column").status) == (True, "not_applicable")


def test_it_is_not_capped_by_the_columns_strength():
    cases = {"G": (800, 0, 0, 0, 0), "Ex": (0, 0, 10, 150, 0), "Ey": (0, 10, 0, 0, 150)}
    assert checks_of(table_design(cases=cases, **LIMITED).rows[0])["Vx_end"].demand == pytest.approx(375)


def test_the_ties_are_half_of_equation_7_1_and_within_eight_diameters():
    found = checks_of(table_design(roof_column(b=500, h=500, diameter=16, along_b=4, along_h=4), **LIMITED).rows[0])
    bk = 400 + 16 + 10
    ratio = max(0.3 * (500**2 / (bk + 10) ** 2 - 1), 0.075) * 25 / 420
    assert (found["end_spacing"].limit, found["confinement_x"].limit) == pytest.approx((128, ratio / 2 * 80 * bk))


def test_a_short_column_keeps_the_rules_of_high_ductility():
    column = roof_column(free_height=1.0)
    high, limited = (checks_of(table_design(column, **each).rows[0]) for each in ({}, LIMITED))
    for key in ("Vx_end", "confinement_x", "short_column"):
        assert (limited[key].demand, limited[key].limit) == (high[key].demand, high[key].limit)


def test_without_d_or_under_the_older_code_it_is_not_green():
    assert open_clauses(table_design(ductility="limited")) == {"shear_limited": "not_checked"}
    assert "limited_ductility_2007" in open_clauses(table_design(code="dbybhy2007", **LIMITED))
