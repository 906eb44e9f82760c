"""No result is green while one of its clauses fails or is unchecked, and the manual lists every clause."""

import pytest

import kesit
from kesit.calculations.slender_column.inputs import SlenderColumn
from kesit.core.verdicts import verdict_words
from kesit.project.outcomes import attempt
from kesit_resources import example_files
from support import clause_page, irregular, projects

LISTED = [clause for _heading, _remarks, clauses in clause_page.clauses_by_subject() for clause in clauses]
OPEN = ("fails", "not_checked", "error")


def statuses(value):
    """Of every clause, check and column anywhere in a result."""
    if isinstance(value, dict):
        yield from (value[key] for key in ("status", "verdict") if key in value)
        value = list(value.values())
    for each in value if isinstance(value, list) else ():
        yield from statuses(each)


def assert_honest(project, with_sheets):
    for name in project.calculations:
        outcome = attempt(project, name)
        found = outcome.result.to_json()
        own = {clause["status"] for clause in found["clauses"]}
        assert (found["ok"] is False) == ("fails" in own), name
        assert {finding.clause for finding in outcome.result.clauses} <= set(LISTED), name
        for clause in found["clauses"]:
            assert clause["remark"] or clause["status"] in ("passes", "fails"), (name, clause["clause"])
        if found["ok"]:
            assert not outcome.result.provisional, name
            assert not set(statuses(found)) & set(OPEN), name
        assert outcome.result.summary()[0].startswith(verdict_words()[0]) == bool(found["ok"]), name
        if with_sheets and own:
            assert (outcome.sheet().headlines[0].value == verdict_words()[0]) == bool(found["ok"]), name


@pytest.mark.parametrize("path", example_files(), ids=lambda path: path.stem)
def test_the_examples_are_green_only_with_nothing_open(path):
    assert_honest(kesit.load(path), with_sheets=False)


@pytest.mark.parametrize("plane", [True, False])
@pytest.mark.parametrize("seed", range(3))
def test_irregular_structures_are_green_only_with_nothing_open(seed, plane):
    assert_honest(irregular.project(irregular.irregular(seed, plane)), with_sheets=True)


def test_the_ordinary_building_is_green():
    project = kesit.load(next(path for path in example_files() if path.stem == "22-building"))
    results = {name: project.run(name) for name in project.calculations}
    judged = {project.calculations[name].type: result.ok for name, result in results.items() if result.clauses}
    assert {"earthquake_tbdy2018", "column_design"} <= judged.keys()
    assert all(judged.values()), judged


def test_the_manual_lists_the_clauses_as_the_code_has_them():
    assert clause_page.PAGE.read_text(encoding="utf-8") == clause_page.page()
    assert len({clause.key for clause in LISTED}) == len(set(LISTED))


def test_nothing_on_the_sheet_of_placeholder_bars_is_ok():
    check = kesit.Capacity(section="S", loads=[kesit.Load(N=500, Mx=50)])
    sheet = attempt(projects.project(projects.section(provisional=True), check), "c").sheet()
    assert {cell.value for cell in sheet.headlines if cell.kind == "verdict"} == {"INCOMPLETE", "PROVISIONAL"}


def test_an_imports_notes_stay_on_the_sheet_once_they_are_read():
    rows = [["A", "", None, 500, 50, 0]]
    design = {"type": "column_design", "columns": [{"name": "A", "section": "S"}], "forces": {"rows": rows}}
    for read in (False, True):
        noted = design | {"notes": ["kN are assumed."], "notes_read": read}
        outcome = attempt(projects.project(projects.section(), noted), "c")
        assert ("kN are assumed." in outcome.warnings) != read
        assert [getattr(block, "text", "") for block in outcome.sheet().blocks()].count("kN are assumed.") == 1


def _statuses(rows, column=(), **more):
    design = {
        "type": "column_design",
        "columns": [{"name": "A", "section": "S"} | dict(column)],
        "forces": {"rows": rows},
    } | more
    return {each.clause.key: each.status for each in projects.project(projects.section(), design).run("c").clauses}


def test_forces_that_may_be_in_tonnes_are_open_until_the_notes_are_read():
    light, notes = [["A", "", None, 50, 5, 0]], ["kN are assumed."]
    assert _statuses(light, notes=notes)["table_units"] == "not_checked"
    assert "table_units" not in _statuses(light, notes=notes, notes_read=True)
    assert "table_units" not in _statuses([["A", "", None, 900, 5, 0]], notes=notes)


def test_half_an_envelope_is_not_all_the_forces():
    most, least = (["A", "", None, N, 50, 0, 10, 10, bound] for N, bound in ((900, "max"), (300, "min")))
    assert (_statuses([most])["all_cases"], _statuses([most, least])["all_cases"]) == ("not_checked", "passes")


@pytest.mark.parametrize(("Vx", "Vy", "doubted"), [(0, 100, False), (100, 0, True), (0, 0, True)])
def test_shears_that_the_moments_contradict(Vx, Vy, doubted):
    """Mx changes by 300 kNm over 3 m."""
    rows = [["A", "E", station, 500, Mx, 0, Vx, Vy] for station, Mx in (("bottom", 150), ("top", -150))]
    found = _statuses(rows, {"clear_height": 3}, cases=[{"case": "E", "role": "seismic"}])
    assert ("table_shears" in found) == doubted


def test_a_tables_cantilever_buckles_over_twice_its_height():
    """With i = 0.3 × 0.4 m, lk/i is 58 over 7 m and 117 over 14 m."""
    rows, column = [["A", "", None, 100, 5, 0]], {"clear_height": 7, "roof": True}
    assert _statuses(rows, column | {"beams_x": 100, "beams_y": 100})["slenderness"] == "passes"
    assert _statuses(rows, column | {"beams_x": 0, "beams_y": 0})["slenderness"] == "fails"


def test_tension_under_wind_is_not_hidden_by_a_greater_one_under_the_earthquake():
    rows = [["A", case, None, N, 5, 0] for case, N in (("G", 100), ("W", -150), ("Ex", 300))]
    cases = [{"case": case, "role": case} for case in ("G", "W", "Ex")]
    assert _statuses(rows, cases=cases)["column_tension"] == "not_checked"


@pytest.mark.parametrize(
    "change", [{"sway": False}, {"k": 0.7}, {"Ec": 302500}, {"sum_Nd": 400, "sum_Nk": 50000}], ids=str
)
def test_unsafe_inputs_of_one_slender_column(change):
    def verdict(**more):
        given = {"type": "slender_column", **SlenderColumn.first_values, **more}
        return kesit.Project(calculations={"c": given}).run("c").ok

    assert (verdict(), verdict(**change)) == (True, None)


@pytest.mark.parametrize(
    ("live", "status"), [([300], "not_applicable"), ([500], "not_checked"), ([50, 50], "not_checked")]
)
def test_live_load_that_may_be_worse_in_parts(live, status):
    rows = [["A", "G", None, 500, 5, 0], *(["A", f"Q{n}", None, N, 5, 0] for n, N in enumerate(live))]
    cases = [{"case": row[1], "role": row[1][0]} for row in rows]
    assert _statuses(rows, cases=cases)["live_load_arrangements"] == status
    assert _statuses(rows, cases=cases, arrangements_declared=True)["live_load_arrangements"] != "not_checked"


@pytest.mark.parametrize(
    ("N", "legs", "failing"), [(500, 3, set()), (2500, 3, {"seismic_axial"}), (500, 6, {"held_bars"})]
)
def test_capacity_shear_of_an_overloaded_or_overtied_column(N, legs, failing):
    ties = kesit.Ties(diameter=10, spacing=80, legs_along_b=legs, legs_along_h=legs)
    given = {"type": "probable_moment", "section": "S", "N": N, "clear_height": 3}
    clauses = projects.project(projects.section(ties=ties), given).run("c").clauses
    assert {each.clause.key for each in clauses if each.status == "fails"} == failing


def test_a_table_of_columns_is_provisional_only_until_its_proposals_are_applied():
    project = kesit.load(next(path for path in example_files() if path.name.startswith("10")))
    proposed = project.run("K1-K2")
    applied = project.replace(calculations={"K1-K2": proposed.applied(proposed.rows)}).run("K1-K2")
    assert (proposed.provisional, applied.provisional) == (True, False)
