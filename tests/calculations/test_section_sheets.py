"""The sheets against the engine, and what happens when a checker edits them."""

import openpyxl
import pytest

import kesit
from kesit.calculations.column_design.inputs import ColumnDesign
from kesit.calculations.probable_moment.inputs import ProbableMoment
from kesit.calculations.seismic_direction.inputs import SeismicDirection
from kesit.project.outcomes import attempt, attempt_all
from kesit.sheets.sheet import StepRow, Table
from kesit_resources import example_files
from support.cases import FOLDER
from support.projects import TIES, project, section
from support.spreadsheet import assert_formulas_hold, recalculated, step_cells

SECTION_EXAMPLES = [path for path in example_files() if path.name < "20"]


def values(sheet, symbol):
    return [block.cell.value for block in sheet.blocks() if isinstance(block, StepRow) and block.cell.symbol == symbol]


def table_with(sheet, symbol):
    return next(b for b in sheet.blocks() if isinstance(b, Table) and symbol in [column.symbol for column in b.columns])


@pytest.mark.parametrize("path", [*SECTION_EXAMPLES, FOLDER / "sections.kesit"], ids=lambda path: path.stem)
def test_the_live_rows_give_the_engines_values(path):
    for outcome in attempt_all(kesit.load(path)):
        sheet, result = outcome.sheet(), outcome.result
        if isinstance(outcome.calculation, kesit.Capacity | kesit.RequiredSteel):
            table = table_with(sheet, "Utilisation")
            assert [cell.value for cell in table.column("Mr")] == pytest.approx([c.Mr for c in result.loads], rel=1e-7)
            assert [cell.value for cell in table.column("Utilisation")] == pytest.approx(
                [c.utilisation for c in result.loads]
            )
            assert [cell.value in ("OK", "Carried by As,req") for cell in table.column("Verdict")] == [
                check.ok for check in result.loads
            ]
            assert values(sheet, "Nmax") == pytest.approx([result.N_max])
            assert max(map(abs, values(sheet, "ΔN") + values(sheet, "ΔM"))) < 1e-3
        elif isinstance(outcome.calculation, kesit.MomentCurvature):
            assert values(sheet, "fcc") == pytest.approx([result.fcc] * result.to_json()["confined"])
            assert values(sheet, "μφ") == pytest.approx([result.bilinear.ductility])
            # The proof's few layers are coarser than the solver.
            assert max(map(abs, values(sheet, "ΔN"))) < 0.005 * max(values(sheet, "Fc"))
            assert max(map(abs, values(sheet, "ΔM"))) < 0.005 * result.moment.max()
        elif isinstance(outcome.calculation, SeismicDirection):
            assert [cell.value for cell in table_with(sheet, "Utilisation").column("Utilisation")] == pytest.approx(
                [1], abs=1e-5
            )
        elif isinstance(outcome.calculation, ProbableMoment):
            assert [cell.value for cell in table_with(sheet, "Mp/Mr").column("Mp")] == pytest.approx(
                list(result.Mp.values())
            )
            assert values(sheet, "Asw/s") == pytest.approx([result.shear.Asw_per_s])
        elif isinstance(outcome.calculation, ColumnDesign):
            for annex in sheet.annexes:
                checks = [c for c in next(row for row in result.rows if row.name == annex.name).checks if not c.outcome]
                for column, name in (("Demand", "demand"), ("Limit", "limit")):
                    found = [cell.value for cell in table_with(annex, "Demand").column(column) if cell.value != "–"]
                    assert found == pytest.approx([getattr(check, name) for check in checks], rel=1e-5)


def test_editing_an_input_changes_what_depends_on_it_and_flags_the_solved_values(tmp_path):
    path = tmp_path / "a.xlsx"
    kesit.export_workbook(project(section(), kesit.Capacity(section="S", loads=[kesit.Load(N=1000, Mx=150)])), path)

    def edit(workbook):
        step_cells(workbook["c"], "fck")[0].value = 30
        step_cells(workbook["c"], "b")[0].value = 500

    before, after = (
        openpyxl.load_workbook(each, data_only=True) for each in (path, *recalculated([path], tmp_path, edit))
    )
    assert step_cells(after["c"], "fcd")[0].value == pytest.approx(20)
    assert step_cells(after["c"], "Nmax")[0].value == pytest.approx(17 * 200 + 917.89, abs=0.01)
    assert step_cells(after["c"], "ΔN")[0].value > 100
    for name in ("Summary", "c"):
        old, new = ([str(cell) for row in book[name].values for cell in row] for book in (before, after))
        assert "OK" in old
        assert not any(text.startswith("OUT OF DATE") for text in old)
        assert "OK" not in new
        assert any(text.startswith("OUT OF DATE: an input") for text in new)


def test_awkward_names_and_loads(tmp_path):
    beam = section(kesit.Rectangle(b=300, h=500), [kesit.Row(count=4, diameter=24, x1=-100, y1=-200, x2=100, y2=-200)])
    loads = [
        kesit.Load(name="=1+1", N=N, Mx=Mx)
        for N, Mx in ((2700, 0), (2700, -20), (2700, -130), (9000, 0), (0, 0), (-50, 20))
    ]
    calculations = {
        "=a/b*[c]'": kesit.Capacity(section="beam", loads=loads, deduct_bars=True),
        "summary": kesit.Capacity(section="plain", loads=loads),
        "x" * 40: kesit.RequiredSteel(section="S", loads=[kesit.Load(N=100)], deduct_bars=True),
        "X" * 41: kesit.RequiredSteel(section="S", loads=[kesit.Load(N=100, Mx=1e6)]),
        "it's": kesit.MomentCurvature(section="S", N=4500, model="mander_original", deduct_bars=True, eps_cu=0.01),
        "History": kesit.Capacity(section="missing"),
    }
    base = project(section(ties=TIES.replace(legs_along_b=2)), calculations["History"])
    sections = {**base.sections, "beam": beam, "plain": section(bars=())}
    path = tmp_path / "a.xlsx"
    kesit.export_workbook(base.replace(title="=2+2", sections=sections, calculations=calculations), path)
    assert_formulas_hold(path, recalculated([path], tmp_path)[0])
    workbook = openpyxl.load_workbook(path)
    assert len({name.lower() for name in workbook.sheetnames}) == 11  # With the cover, and one for each section
    typed = [cell for sheet in workbook for row in sheet.iter_rows() for cell in row if cell.value in ("=1+1", "=2+2")]
    assert typed
    assert {cell.data_type for cell in typed} == {"s"}


def test_pages_are_a4_with_native_titled_charts(tmp_path):
    project = kesit.load(example_files()[0])
    kesit.export_workbook(project.replace(report=project.report.replace(form="full")), tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    for worksheet in (book[name] for name in project.calculations):
        assert worksheet.page_setup.paperSize == 9
        assert worksheet.print_title_rows
        assert len(worksheet._charts) == 3
        assert all(chart.x_axis.title and chart.y_axis.title for chart in worksheet._charts)


def test_warnings_reach_the_sheet():
    sheet = attempt(project(section(), kesit.Capacity(section="S"), C=kesit.Concrete(fck=10)), "c").sheet()
    assert "outside that range" in next(sheet.blocks()).text
