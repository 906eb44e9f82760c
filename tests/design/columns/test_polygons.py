"""Bars, ties and shear of L, T and other polygonal columns."""

import math

import pytest

import kesit
from kesit.design.columns.column_table import DesignColumn
from kesit.project.outcomes import attempt
from kesit.sections.bars import AlongFaces, Points
from kesit.sections.section import Ties
from kesit.sections.shapes import Box, IShape, LShape, Polygon, TShape, UShape
from support.columns import CASES, checks_of, roof_column, table_design, table_project

L = LShape(b=800, h=800, web=300, flange=300)
BARS = AlongFaces(diameter=22, spacing=250, to_centre=45, facing=True)
LEG = math.pi * 10**2 / 4
HEXAGON = Polygon(outline=[(350 * math.cos(n * math.pi / 3), 350 * math.sin(n * math.pi / 3)) for n in range(6)])


def project_of(shape, bars=(), ties=None, cases=CASES, **fields):
    column = DesignColumn(name="A", section="P", clear_height=2.8, roof=True, **fields)
    section = kesit.Section(shape=shape, concrete="C", steel="S", bars=bars, ties=ties)
    return table_project([column], cases, overstrength=3).replace(sections={"P": section})


def checked(*arguments, **options):
    return checks_of(project_of(*arguments, **options).run("c").rows[0])


def test_an_l_has_two_hoops_and_its_web_carries_the_shear():
    found = checked(L, [BARS], Ties(diameter=10, spacing=90, legs_along_b=3, legs_along_h=3))
    Ac, Ack, bk = 800**2 - 500**2, 752**2 - 500**2, 710 + 22 + 10
    ratio = 2 / 3 * max(0.3 * (Ac / Ack - 1), 0.075) * 25 / 420
    for axis in "xy":
        assert (found[f"confinement_{axis}"].demand, found[f"confinement_{axis}"].limit) == pytest.approx(
            (4 * LEG, ratio * 90 * bk)
        )
    fctd, least_N = 0.35 * 5 / 1.5, 0.7 * 800 - 100 - 0.3 * 60
    Vc = 0.8 * 0.65 * fctd * 300 * 755 * (1 + 0.07 * least_N * 1e3 / Ac)
    assert found["Vy_middle"].limit == pytest.approx((Vc + 2 * LEG / 90 * 420 / 1.15 * 755) / 1e3)
    assert found["Vy_limit"].limit == pytest.approx(0.85 * 300 * 800 * 5 / 1e3)
    assert (found["side"].demand, found["end_spacing"].limit) == pytest.approx((300, 100))
    assert (found["held_gap"].demand, found["leg_gap"].demand) == pytest.approx((250, 266))


def test_an_l_without_cross_ties_has_its_bars_too_far_apart():
    found = checked(L, [BARS], Ties(diameter=10, spacing=90))
    assert (found["held_gap"].demand, found["held_gap"].status(())) == (pytest.approx(500), "fails")


def test_more_cross_ties_than_bars_fail():
    found = checked(L, [BARS], Ties(diameter=10, spacing=90, legs_along_h=6))
    assert (found["legs_h"].demand, found["legs_h"].limit) == (6, 3)


def test_a_corner_without_a_bar_leaves_the_ties_unchecked():
    bars = Points(diameter=28, at=[(-355, -355), (355, -355), (355, -145), (-355, 355), (-145, 355)])
    assert checked(L, [bars], Ties(diameter=10, spacing=90))["ties"].status(()) == "not_checked"


def test_a_polygon_that_is_a_rectangle_is_checked_as_one():
    square = Polygon(outline=[(-200, -200), (200, -200), (200, 200), (-200, 200)])
    bars = AlongFaces(diameter=20, spacing=150, to_centre=50)
    own = checked(square, [bars], Ties(diameter=10, spacing=80, legs_along_b=3, legs_along_h=3), middle_spacing=130)
    plain = checks_of(table_design(roof_column(clear_height=2.8), overstrength=3).rows[0])
    for key in ("confinement_x", "confinement_y", "Vx_end", "Vy_middle", "Vx_limit", "leg_gap", "held_gap"):
        assert (own[key].demand, own[key].limit) == pytest.approx((plain[key].demand, plain[key].limit), rel=1e-4), key


@pytest.mark.parametrize(
    "shape",
    [
        L,
        TShape(b=900, h=700, web=300, flange=300),
        UShape(b=1000, h=700, web=300, flange=300),
        IShape(b=700, h=1000, web=300, flange=300),
        Box(b=1000, h=1000, web=300, flange=300),
        HEXAGON,
    ],
    ids=lambda shape: shape.type,
)
def test_a_proposal_is_green_once_it_is_applied(shape):
    project = project_of(shape)
    result = project.run("c")
    assert (result.rows[0].verdict, result.rows[0].proposed) == ("proposed", ("bars", "ties"))
    applied = project.replace(calculations={"c": result.applied(result.rows)}).run("c")
    assert (applied.ok, applied.rows[0].ties_text()) == (True, result.rows[0].ties_text())


def test_a_mirrored_section_gets_the_same_bars_and_ties():
    corners = LShape(b=700, h=950, web=300, flange=350).loops()[0]
    mirrored = {case: (N, Mx, -My, -Vx, Vy) for case, (N, Mx, My, Vx, Vy) in CASES.items()}
    one = project_of(Polygon(outline=corners)).run("c").rows[0]
    other = project_of(Polygon(outline=[(-x, y) for x, y in corners]), cases=mirrored).run("c").rows[0]
    assert (other.bars_text(), other.ties_text()) == (one.bars_text(), one.ties_text())
    assert other.utilisation == pytest.approx(one.utilisation)


def test_heavier_loads_get_more_bars():
    heavy = CASES | {"Ex": (100, 5, 620, 40, 3)}
    light, row = (project_of(L, cases=cases).run("c").rows[0] for cases in (CASES, heavy))
    assert row.built.geometry.steel_ratio > 1.2 * light.built.geometry.steel_ratio
    assert 0.8 < row.utilisation <= 1


def test_the_sheet_repeats_the_checks():
    outcome = attempt(project_of(L), "c")
    symbols = {
        block.cell.symbol: block.cell.value for block in outcome.sheet().annexes[0].blocks() if hasattr(block, "cell")
    }
    assert symbols["Gw"] == pytest.approx(outcome.result.rows[0].quantities.ties)
