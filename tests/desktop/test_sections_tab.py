"""The real window, driven as an engineer would drive it."""

import numpy as np
import openpyxl
import pytest
import shapely
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication

import kesit
from kesit.sections.shapes import SHAPE_LABELS
from support.pdfs import read, text_of
from support.projects import TIES, project, section

SQUARE = project(section(ties=TIES), kesit.Capacity(section="S", loads=[kesit.Load(N=1000, Mx=150)]))


@pytest.fixture
def tab(driver):
    driver.open(SQUARE)
    return driver.select("S", "sections")


def plotted_squash_load(tab):
    return tab.results.board.chart.plot.listDataItems()[0].getData()[1].max()


def test_it_opens_on_an_example_with_results(driver):
    assert driver.tab.results.banner.tone == "ok"
    assert driver.tab.drawing.state is not None
    assert len(driver.tab.results.board.table.content.rows) == 4


def test_edit_plot_undo_save_reopen_and_export(driver, tab, tmp_path):
    window, steel = driver.window, 917.89
    assert plotted_squash_load(tab) == pytest.approx(0.85 * 25 / 1.5 * 160 + steel, abs=0.01)
    driver.type(tab.editor.shape.fields["b"], "512,5")
    assert plotted_squash_load(tab) == pytest.approx(0.85 * 25 / 1.5 * 205 + steel, abs=0.01)
    assert window.isWindowModified()

    driver.qtbot.keyClick(tab.editor.shape.fields["b"], Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    driver.settle()
    assert (driver.project, tab.editor.shape.fields["b"].text()) == (SQUARE, "400")
    assert plotted_squash_load(tab) == pytest.approx(3184.56, abs=0.01)
    window.menus.redo.trigger()

    driver.answers += [tmp_path / "Şişli.kesit"] * 2 + [tmp_path / "föy.xlsx"]
    window.menus.save.trigger()
    edited = driver.project
    assert not window.isWindowModified()
    window.menus.new.trigger()
    assert driver.project != edited
    window.menus.open.trigger()
    assert driver.project == edited
    assert window.preferences.recent_files == [tmp_path / "Şişli.kesit"]
    window.menus.export.trigger()
    driver.settle()
    assert 512.5 in [cell for row in openpyxl.load_workbook(tmp_path / "föy.xlsx")["c"].values for cell in row]


@pytest.mark.parametrize(("text", "reason"), [("-5", "greater than 0"), ("4x", "not a number"), ("1,250", "ambiguous")])
def test_a_bad_field_is_marked_and_the_results_look_stale(driver, tab, text, reason):
    driver.type(tab.editor.shape.fields["h"], text)
    assert reason in tab.editor.shape._reasons["h"].text()
    assert driver.project == SQUARE
    assert (tab.results.current, tab.results.banner.tone) == (False, "stale")
    driver.window.menus.export.trigger()
    assert "marked field" in driver.said[-1]
    driver.type(tab.editor.shape.fields["h"], "400")
    assert (tab.results.current, tab.results.banner.tone) == (True, "ok")


def test_a_section_that_cannot_be_built_says_why_in_place_and_shows_no_plot(driver, tab):
    driver.type(tab.editor.groups[0].form.fields["diameter"], "120")
    assert tab.results.banner.tone == "fails"
    assert "sticks out" in tab.editor.groups[0].reason.text()
    assert tab.results.board.plot is None


def test_bars_are_typed_as_engineers_write_them(driver, tab):
    driver.type(tab.editor.groups[0].notation, "4f22+8Ø16")
    assert driver.project.sections["S"].bars == (
        kesit.Perimeter(along_b=4, along_h=4, diameter=16, corner_diameter=22, to_centre=50),
    )
    assert driver.window.document.history.count() == 1


@pytest.mark.parametrize(("start", "end"), [((0, 150), (50, 100)), ((200, 200), (220, 190))], ids=["bar", "corner"])
def test_dragging_is_one_edit(driver, tab, start, end):
    view = tab.drawing
    path = [QPoint(*np.rint(pixel).astype(int).tolist()) for pixel in view.to_pixels(np.linspace(start, end, 4))]
    driver.qtbot.mousePress(view, Qt.MouseButton.LeftButton, pos=path[0])
    for point in path[1:]:
        driver.qtbot.mouseMove(view, point)
    driver.qtbot.mouseRelease(view, Qt.MouseButton.LeftButton, pos=path[-1])
    driver.settle()
    assert list(end) in [*view.laid_out.bars.tolist(), *map(list, view.laid_out.polygon.exterior.coords)]
    assert (driver.window.document.history.count(), tab.results.current) == (1, True)


def test_loads_paste_from_excel_and_choosing_one_shows_its_neutral_axis(driver, tab):
    driver.select("c")
    table = tab.form.editor.parts["loads"]
    QApplication.clipboard().setText("Ad\tN\tMx\tMy\r\nE1\t800,5\t0\t120\r\nE2\t1.250,5\t-300\t0\r\n")
    table.view.setCurrentIndex(table.model.index(1, 0))
    table.paste()
    driver.settle()
    assert [load.N for load in driver.project.calculations["c"].loads] == [1000, 800.5, 1250.5]
    assert tab.results.banner.tone == "fails"
    tab.results.board.table.selectRow(1)
    driver.settle()
    assert np.degrees(tab.drawing.state.angle) == pytest.approx(90)
    assert (np.sign(tab.drawing.state.bar_stresses) == np.where(tab.drawing.laid_out.bars[:, 0] > 0, 1, -1)).all()

    QApplication.clipboard().setText("A\t100\t0\t0\nB\t1.250\t0\t0")
    table.paste()
    assert [load.N for load in driver.project.calculations["c"].loads] == [1000, 100, 1250.5]
    assert "Row 3, N" in table.reason.text()


@pytest.mark.parametrize("kind", list(SHAPE_LABELS)[1:])
def test_every_shape_gives_a_result(driver, tab, kind):
    tab.editor.kind.choose(kind)
    driver.settle()
    assert isinstance(driver.project.sections["S"].shape, kind)
    assert tab.results.outcome.result.N_max > 2000


def test_the_surface_turns_and_the_other_pages_fill(driver, tab):
    board = tab.results.board
    board.plot_tabs.setCurrentIndex(2)
    driver.settle()
    before = board.surface.grab().toImage()
    driver.qtbot.keyClick(board.surface, Qt.Key.Key_Left)
    assert board.surface.grab().toImage() != before
    tab.results.pages.setCurrentWidget(tab.confinement)
    driver.settle()
    assert "fcc = 34.7 MPa" in tab.confinement.chart.chart.series[0].label
    tab.results.pages.setCurrentWidget(tab.results.sheet)
    driver.settle()
    short = read(tab.results.sheet.paper.pdf)
    assert "214.78" in text_of(short)
    tab.results.sheet.full.click()
    driver.settle()
    assert tab.results.sheet.paper.page_count > len(short.pages)


def test_a_material_in_use_can_be_edited_and_renamed_but_not_deleted(driver, tab):
    materials = driver.select("C", "materials")
    driver.type(materials.form.fields["fck"], "250")
    assert "unusual" in materials.banner.text()
    driver.type(materials.form.fields["fck"], "30")
    assert max(series.values()[1].max() for series in materials.chart.chart.series) == pytest.approx(30)
    materials.delete()
    assert "is used by S" in driver.said[-1]
    driver.answers.append("C30")
    materials.rename()
    assert driver.select("c").results.outcome.result.N_max == pytest.approx(17 * 160 + 917.89, abs=0.01)


def type_in_cell(driver, table, row, column, text):
    index = table.model.index(row, column)
    table.view.setCurrentIndex(index)
    table.view.edit(index)
    editor = table.view.indexWidget(index)
    editor.selectAll()
    driver.qtbot.keyClicks(editor, text)
    driver.qtbot.keyClick(editor, Qt.Key.Key_Return)
    driver.settle()
    driver.settle()


def test_a_refused_cell_leaves_the_rows_in_sight(driver, tab):
    table = driver.select("c").form.editor.parts["loads"]
    height = table.view.height()
    type_in_cell(driver, table, 0, 1, "x")
    assert "Row 1, N (kN): " in table.reason.text()
    assert table.view.height() == height
    assert table.view.geometry().bottom() < table.reason.geometry().top() < table.height()


@pytest.mark.parametrize(("way_out", "N"), [("1500", 1500), ("1000", 1000), ("escape", 1000)])
def test_a_refused_cell_keeps_the_results_stale_while_others_are_entered(driver, tab, way_out, N):
    table = driver.select("c").form.editor.parts["loads"]
    type_in_cell(driver, table, 0, 1, "1,500")
    type_in_cell(driver, table, 0, 2, "90")
    assert driver.project.calculations["c"].loads == (kesit.Load(N=1000, Mx=90),)
    assert "ambiguous" in table.reason.text()
    assert (table.model.index(0, 1).data(), tab.results.banner.tone) == ("1,500", "stale")
    if way_out == "escape":
        table.view.setFocus()
        driver.qtbot.keyClick(table.view, Qt.Key.Key_Escape)
    else:
        type_in_cell(driver, table, 0, 1, way_out)
    driver.settle()
    assert (table.model.index(0, 1).data(), table.reason.text(), tab.results.banner.tone) == (str(N), "", "ok")


def test_a_refusal_moves_and_goes_with_its_row(driver, tab):
    table = driver.select("c").form.editor.parts["loads"]
    type_in_cell(driver, table, 0, 1, "x")
    table.view.selectRow(0)
    table.insert_row()
    assert [table.model.index(row, 1).data() for row in (0, 1)] == ["", "x"]
    driver.select_cells(table.view, (0, 0), (1, 0))
    table.delete_rows()
    assert not tab.context.has_errors


def test_the_window_names_a_field_by_its_label_and_the_command_line_by_its_key(driver, tab):
    driver.type(tab.editor.groups[0].form.fields["to_centre"], "250")
    assert "S › Longitudinal bars 1 › Face to bar centre: " in tab.results.banner.text()
    outcome = tab.results.outcome
    assert "S › Longitudinal bars 1" in next(outcome.sheet().blocks()).text
    assert "sections.S.bars[0].to_centre: " in outcome.text()
    assert outcome.to_json()["message"].startswith("sections.S.bars[0].to_centre: ")


def test_new_holes_lie_in_the_concrete_of_an_L(driver):
    outline = [(0, 0), (900, 0), (900, 250), (250, 250), (250, 900), (0, 900)]
    driver.open(SQUARE.replace(sections={"S": section().replace(shape=kesit.Polygon(outline=outline), bars=())}))
    tab = driver.select("S", "sections")
    tab.editor.loops.add.click()
    tab.editor.loops.add.click()
    holed = shapely.Polygon(outline, driver.project.sections["S"].shape.holes)
    assert (holed.is_valid, len(holed.interiors)) == (True, 2)
