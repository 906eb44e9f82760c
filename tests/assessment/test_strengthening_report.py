"""What the report and the drawings say of a strengthened building."""

import math

import pytest

from kesit.calculations.building_plans import framing_plans
from kesit.project.outcomes import attempt
from kesit.project.report import report_of
from kesit.sheets.sheet import Table
from support.old_blocks import JACKET, assessed, found, small_block, with_brittle_column

WALL = {"scheme": "A", "x1": 4, "y1": 0, "x2": 9, "y2": 0, "concrete": "C30", "steel": "B420C"}
ENLARGED = {"measures": [{"scheme": "A", "measure": "enlargement"}], "concrete_jacket": JACKET, "scheme": "A"}


def rows_under(project, symbol):
    tables = (block for block in attempt(project, "A").sheet().blocks() if isinstance(block, Table))
    table = next(each for each in tables if any(column.symbol == symbol for column in each.columns))
    return [[cell.value for cell in row.cells] for row in table.rows]


def test_a_member_that_failed_is_shown_before_and_after():
    project = with_brittle_column(method="linear", **ENLARGED)
    _name, _turn, _limit, shear, state, *_after, new_shear, new_state = rows_under(project, "Before")[0]
    assert (state.startswith("Brittle"), new_state.startswith("Brittle")) == (True, False)
    assert shear > 1 - 1e-9 > new_shear


def test_a_member_that_a_wall_takes_in_is_followed_into_it():
    rows = rows_under(with_brittle_column(method="linear", added_walls=[WALL], scheme="A"), "Before")
    assert "S103 → P101" in [row[0] for row in rows]


def test_a_jacket_has_its_type_size_and_materials_in_the_table_and_on_the_plan():
    project = assessed(small_block(1), method="linear", **ENLARGED)
    assert rows_under(project, "Measure")[0][1].startswith("400×400 → 640×640 mm; 12φ18; φ10/80 mm; C30, B420C")
    (plan,) = framing_plans(project, "B", [project.run("A")])
    assert sum(getattr(mark, "text", "").endswith("Enlargement 64/64") for mark in plan.marks) == 6


def test_shear_on_the_ties_alone_is_given_in_figures():
    bars = [found()[0], found()[1] | {"ratio": 1.0, "tie_diameter": 6, "tie_spacing": 300}]
    project = assessed(small_block(1), method="linear", found_bars=bars, SS=2.0)
    result = project.run("A")
    finding = next(each for each in result.clauses if each.clause.key == "shear_on_ties_alone")
    rows = rows_under(project, "Vr0")
    assert len(rows) == len(finding.members) > 0
    d = result.judged.assessed.short_of_ties[finding.members[0]].family.section.d
    _name, _N, V, Vr, alone, _usage = rows[0]
    assert alone == pytest.approx(2 * math.pi * 3**2 / 300 * 420 * d / 1e3)
    assert alone < V < Vr
    assert f"V = {V:.1f} kN exceeds the {alone:.1f} kN" in finding.remark


def test_a_level_that_is_not_required_is_not_said_to_be_missed():
    case = assessed(small_block(1), method="pushover", SS=0.6).run("A").judged.assessed.governing
    assert (case.level, case.misses) == (1, False)
    assert "is not required" in case.reason


@pytest.mark.parametrize(
    ("changes", "kind"), [({}, "Seismic assessment report"), (ENLARGED, "Seismic assessment and strengthening report")]
)
def test_the_cover_names_what_the_report_holds(changes, kind):
    assert report_of(assessed(**changes), [], [], []).kind == kind
