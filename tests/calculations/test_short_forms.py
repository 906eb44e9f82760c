"""The short form holds the engine's governing figures and every failure."""

import math
from datetime import date

import pytest

import kesit
from kesit.assessment.damage_limits import TERMS
from kesit.calculations.pushover.damage_pictures import shade_of, shaded_plan
from kesit.calculations.shared.digest import digest
from kesit.calculations.shared.section_model import section_model_sheet
from kesit.core.i18n import speaking
from kesit.core.numbers import show
from kesit.drawings.storey_plans import storey_plans
from kesit.project.outcomes import attempt
from kesit.sheets import styles
from kesit.sheets.chart import PURPLE
from kesit.sheets.drawing import Disc, Label, Stroke
from kesit.sheets.pdf.document import pdf_bytes
from kesit.sheets.pdf.pixels import page_sizes
from kesit.sheets.report import Report, TitleBlock
from kesit.sheets.sheet import Heading, Note, Part, Pictures, StepRow, Table
from kesit_resources import example_files
from support import old_blocks, plans


def example(number):
    return kesit.load(next(path for path in example_files() if path.name.startswith(number)))


def changed(project, name, **changes):
    calculation = project.calculations[name]
    return project.replace(calculations={name: type(calculation)(**{**dict(calculation), **changes})})


def shown(sheet, kind):
    return [block for block in sheet.blocks(short=True) if isinstance(block, kind)]


def rows_with(sheet, *symbols):
    """The short form's rows of the tables that have these columns."""
    tables = [each for each in shown(sheet, Table) if set(symbols) <= {column.symbol for column in each.columns}]
    return [{cell.symbol: cell.value for cell in row.cells} for each in tables for row in each.rows if not row.detail]


def steps(sheet, symbol):
    return [step.cell for step in shown(sheet, StepRow) if step.cell.symbol == symbol]


def cells(sheet, *, short):
    for block in sheet.blocks(short=short):
        if isinstance(block, StepRow):
            yield block.cell
        elif isinstance(block, Table):
            yield from (cell for row in block.rows if not (short and row.detail) for cell in row.cells)


def marks(sheet, kind):
    drawings = (drawing for block in shown(sheet, Pictures) for drawing in block.drawings)
    return [mark for drawing in drawings for mark in drawing.plain if isinstance(mark, kind)]


def pages(project, names, section=None):
    report = Report(
        title=TitleBlock("Title", "Engineer", "Checker", date(2026, 1, 1)),
        sheets=[attempt(project, name).sheet(short=True) for name in names],
        models=[section_model_sheet(project, section)] if section else [],
        short=True,
    )
    return len(page_sizes(pdf_bytes(report)))


@pytest.mark.parametrize("language", ["tr", "en"])
def test_a_section_with_all_its_calculations_takes_two_pages(language):
    project = example("01")
    with speaking(language):
        assert pages(project, project.calculations, "S1") <= 2


@pytest.mark.parametrize(
    ("number", "name", "most"), [("12", "K103", 3), ("13", "J2", 2), ("14", "P1", 3), ("40", "K2", 2)]
)
def test_one_member_takes_two_or_three_pages(number, name, most):
    with speaking("tr"):
        assert pages(example(number), [name]) <= most


def test_the_assessment_of_seven_storeys_leaves_room_for_the_model_and_the_drawings():
    plan = plans.grid_plan((0, 4, 9, 13), (0, 4.5, 8), "500x500")
    assert pages(old_blocks.assessed(plans.stacked([plan] * 7), method="linear"), ["A"]) <= 20


def test_key_steps_fold_all_but_the_heading_the_verdicts_and_the_warnings():
    whole = Part()
    part = whole.part("Proof", key_steps=["b"])
    a = part.input("a", "", 2.5, "mm")
    part.step("b", "", 2 * a, "mm")
    part.part("Inner").note("aside")
    part.note("careful", warning=True)
    assert [type(block) for block in whole.blocks(short=True)] == [Heading, StepRow, Note]
    assert digest(whole).split() == ["a", "=", "2.5", "mm;", "b", "=", "5", "mm"]
    assert digest(whole, "b", "absent").split() == ["b", "=", "5", "mm"]


def test_a_section_is_drawn_with_its_bars_and_data():
    sheet = section_model_sheet(example("01"), "S1")
    assert sorted(2 * disc.radius for disc in marks(sheet, Disc)) == [18] * 8 + [20] * 4
    text = " ".join(label.text for label in marks(sheet, Label))
    steel = math.pi * (4 * 10**2 + 8 * 9**2)
    for fact in ("400", "600", "C30", "B420C", "4φ20 + 8φ18", "φ10/100", f"Ast = {show(steel, 0)} mm²"):
        assert fact in text


def test_every_failing_load_has_a_row_and_the_governing_one_its_key_steps():
    loads = [{"name": f"L{n}", "N": 100.0 * n, "Mx": 12.0 * n, "My": 30.0} for n in range(70)]
    outcome = attempt(changed(example("01"), "S1 N-M", loads=loads[:45]), "S1 N-M")
    result, sheet = outcome.result, outcome.sheet()
    rows = rows_with(sheet, "Load", "Mr")
    failing = [check for check in result.loads if not check.ok]
    assert 10 < len(failing) < 45
    assert [(row["Load"], row["Verdict"]) for row in rows] == [(check.load.name, "FAILS") for check in failing]
    assert [row["Mr"] for row in rows] == pytest.approx([check.Mr for check in failing], rel=1e-4)
    (Mr,) = steps(sheet, "Mr")
    assert Mr.formula is not None
    assert Mr.value == pytest.approx(result.loads[result.governing].Mr, rel=1e-4)
    assert not rows_with(sheet, "Bar")


def test_too_little_steel_is_not_followed_by_rows_that_say_ok():
    loads = [{"name": "E", "N": 500.0, "Mx": 600.0}]
    outcome = attempt(changed(example("01"), "S1 As", loads=loads), "S1 As")
    assert outcome.result.ok is False
    assert [row["Verdict"] for row in rows_with(outcome.sheet(), "Load", "Mr")] == ["Carried by As,req"]


def test_a_sample_section_is_green_nowhere():
    project = example("01")
    project = project.replace(sections={"S1": project.sections["S1"].replace(provisional=True)})
    for name in project.calculations:
        assert styles.PASSES not in map(styles.fill_of, cells(attempt(project, name).sheet(), short=False))
    assert [note.warning for note in shown(section_model_sheet(project, "S1"), Note)] == [True]


@pytest.mark.parametrize("number", ["04", "12", "13", "14", "40", "41"])
def test_no_failure_is_a_detail(number):
    project = example(number)
    weak = {
        name: each.replace(fck=9.0) if each.type == "concrete" else each for name, each in project.materials.items()
    }
    project = project.replace(materials=weak)
    for name in project.calculations:
        sheet = attempt(project, name).sheet()
        whole, short = ([each for each in cells(sheet, short=s) if each.value == "FAILS"] for s in (False, True))
        assert whole == short


@pytest.fixture(scope="module", params=["pushover", "linear"])
def brittle(request):
    return attempt(old_blocks.with_brittle_column(method=request.param, sheets=["K1/S1", "absent"]), "A")


def test_every_assessed_member_has_one_row_with_the_engines_figures(brittle):
    result, sheet = brittle.result, brittle.sheet()
    found, rows = result.judged.assessed, rows_with(sheet, "Member", "θlim")
    by_name = {row["Member"].split()[0]: row for row in rows}
    assert len(rows) == len(by_name) == len(found.most_bent)
    for member, (case, rated) in found.most_bent.items():
        row, sheared = by_name[result.printed(rated.name)], found.most_sheared[member][1]
        assert (row["Storey"], row["Direction"]) == (1, case.label)
        assert (row["θp"], row["θlim"]) == pytest.approx((rated.bend.rotation, rated.bend.limits[1]), abs=1e-9)
        assert (row["V"], row["Vr"]) == pytest.approx((sheared.shear.V, sheared.shear.Vr))
        assert row["Shear"] == ("FAILS" if sheared.brittle else "ductile")
    assert by_name[result.printed("K1/S3")]["Shear"] == "FAILS"
    assert PURPLE in [stroke.fill for stroke in marks(sheet, Stroke)]


def test_governing_and_chosen_members_have_their_working_as_formulas(brittle):
    result, sheet = brittle.result, brittle.sheet()
    headings = [each.text for each in shown(sheet, Heading) if each.text.startswith("Working for")]
    for name in ("K1/S1", "K1/S3"):
        assert any(result.printed(name) in text for text in headings)
    assert any("absent" in note.text for note in shown(sheet, Note) if note.warning)
    members = [rated for case in result.judged.assessed.cases for rated in case.members.values()]
    limits, strengths = [each.bend.limits[2] for each in members if each.bend], [each.shear.Vr for each in members]
    for symbol, values in (("θGÖ", limits), ("Vr", strengths)):
        assert len(steps(sheet, symbol)) == len(headings) / 2
        for cell in steps(sheet, symbol):
            assert cell.formula is not None
            assert any(cell.value == pytest.approx(value) for value in values)


def test_a_wrap_that_the_linear_method_does_not_count_leaves_the_limits_of_the_bare_section():
    measures = [{"scheme": "W", "member": "*", "kind": "column", "measure": "frp", "plies": 3}]
    given = {"method": "linear", "frp": old_blocks.FRP, "cores": [{"storey": 1, "strength": 14}] * 3}
    outcome = attempt(old_blocks.assessed(old_blocks.small_block(1), measures=measures, scheme="W", **given), "A")
    sheet, cases = outcome.sheet(), outcome.result.judged.assessed.cases
    limits = [
        each.bend.limits[2] for case in cases for each in case.members.values() if each.kind == "column" and each.bend
    ]
    assert any("15B.3(a)" in note.text for note in shown(sheet, Note))
    assert any(steps(sheet, "θGÖ")[0].value == pytest.approx(limit) for limit in limits)
    assert any(label.text == "*: FRP wrap" for label in marks(sheet, Label))


def test_a_member_in_pieces_is_drawn_as_its_worst_piece():
    plan = plans.grid_plan((0, 8), (0, 5), "400x400")
    plan["beams"]["K9"] = {**next(iter(plan["beams"].values())), "start": (4, 0), "end": (4, 5)}
    project = plans.project_of(plans.stacked([plan]))
    (name,) = project.buildings
    figures = storey_plans(project, name)[0].figures
    first, second = next(figure.members for figure in figures if len(figure.members) == 2)
    terms = TERMS["tbdy2018"]
    drawing = shaded_plan(project, name, 0, {first: shade_of(terms, 0), second: shade_of(terms, 3)}, "")
    fills = {mark.fill for mark in drawing.plain if isinstance(mark, Stroke)}
    assert fills & set(styles.ZONE_COLOURS) == {styles.ZONE_COLOURS[3]}


def test_cores_keep_their_storeys_and_the_outlier_is_shown_but_not_counted():
    cores = [{"storey": storey, "strength": fc} for storey, fc in ((2, 20), (1, 8), (1, 20), (2, 20))]
    sheet = attempt(old_blocks.assessed(method="linear", cores=cores), "A").sheet()
    (table,) = (each for each in shown(sheet, Table) if each.columns[1].symbol == "fc")
    assert [[cell.value for cell in row.cells] for row in table.rows] == [["1", "(8)", 20], ["2", 20, 20]]
    assert steps(sheet, "fcm")[0].value == pytest.approx(20)


def test_a_pushover_shows_its_bars_and_every_hinge_that_has_yielded():
    outcome = attempt(example("31"), "F3 2018")
    sheet, run = outcome.sheet(), outcome.result.run
    yielded = [each for each in run.assessment.state.hinges if each.hinge.source and each.yielded]
    drawn = [disc.fill for disc in marks(sheet, Disc) if disc.fill in styles.ZONE_COLOURS]
    assert yielded
    assert sorted(drawn) == sorted(styles.ZONE_COLOURS[each.zone] for each in yielded)
    assert set(run.frame.structure.member_names) <= {label.text for label in marks(sheet, Label)}
    assert all("φ" in row["Bars"] for row in rows_with(sheet, "Section", "Bars"))
    assert rows_with(sheet, "Section", "Bars")
