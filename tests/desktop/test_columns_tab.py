import openpyxl
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

import kesit
from kesit.project import edits
from kesit_desktop.editors.columns.columns_tab import KINDS
from kesit_desktop.editors.columns.from_frame import send_to_columns
from kesit_resources import example_files
from support.cases import FOLDER


def design_of(driver):
    return driver.project.calculations[driver.tab.selection.name]


def test_import_design_apply_undo_and_export(driver, tmp_path):
    driver.answers.append(FOLDER / "columns-turkish-excel.csv")
    driver.window.menus.import_table.trigger()
    driver.settle()
    tab = driver.tab
    assert tab.importing.preview.content.rows[1][3] == 1125.5
    tab.importing.import_button.click()
    driver.settle()
    board = tab.results.board
    assert [row[0] for row in board.table.content.rows] == ["S1", "S2 köşe", "Şİ3"]

    board.table.horizontalHeader().setSortIndicator(1, Qt.SortOrder.AscendingOrder)
    board.table.selectRow(0)
    board.table_tabs.setCurrentIndex(3)
    driver.settle()
    board.table.selectRow(1)
    driver.settle()
    wanted = board.table.content.rows[1]
    assert wanted[0] == "Şİ3"
    board.buttons[0].click()
    driver.settle()
    row = tab.results.outcome.result.rows[2]
    assert (f"{row.bars_text()}*", f"{row.ties_text()}*", row.proposed) == (wanted[4], wanted[5], ())
    driver.window.menus.undo.trigger()
    driver.settle()
    assert design_of(driver).columns[2].tie_spacing is None

    board.buttons[1].click()
    driver.answers.append(tmp_path / "a.xlsx")
    driver.window.menus.export.trigger()
    driver.settle()
    workbook = openpyxl.load_workbook(tmp_path / "a.xlsx")
    links = [
        cell.hyperlink.location
        for row in workbook["columns-turkish-excel"].iter_rows()
        for cell in row
        if cell.hyperlink
    ]
    assert set(links) == {"'S2 köşe'!A1", "'Şİ3'!A1"}  # The governing column, and the chosen one


def test_a_pasted_table_asks_for_what_it_lacks(driver):
    tab = driver.go_to("Members")
    QApplication.clipboard().setText("Kolon\tYük\tN\tMx\tMy\nA\tG\t900\t10\t5\nA\tYatay\t0\t150\t20\n")
    tab.import_clipboard()
    driver.settle()
    dialog = tab.importing
    assert not dialog.import_button.isEnabled()
    assert "Concrete, Steel, Size, the role of Yatay" in dialog.banner.text()
    dialog.form.fields["concrete"].choose("C35")
    dialog.form.fields["steel"].choose("B420C")
    dialog.cases.cellWidget(1, 1).choose("Ey")
    driver.type(dialog.form.fields["size"], "400x500")
    dialog.import_button.click()
    driver.settle()
    row = tab.results.outcome.result.rows[0]
    assert (row.size_text(), row.built.concrete.fck, row.direction is not None) == ("400×500", 35, True)


def test_forces_follow_a_renamed_column_and_go_with_a_deleted_one(driver):
    tab = driver.go_to("Members")
    tab.add_calculation(KINDS[0])
    editor = tab.form.editor
    editor.forces.enter(0, 0, [["S1", "", "", "900", "50", "0"], ["S2", "", "top", "700", "80", "0"]], ".")
    assert [column.name for column in design_of(driver).columns] == ["S1", "S2"]
    editor.columns.enter(0, 0, [["A"]], ".")
    editor.columns.view.selectRow(1)
    editor.columns.delete_rows()
    assert [row.column for row in design_of(driver).forces.rows] == ["A"]


def test_every_kind_but_the_empty_design_starts_with_a_result(driver):
    tab = driver.go_to("Members")
    for kind in KINDS[1:]:
        tab.add_calculation(kind)
        driver.settle()
        if "loads" in kind.model.model_fields:
            driver.type_cell(tab.form.editor.form.parts["loads"].view, 0, 1, "400")
        assert tab.results.outcome.error is None
        assert tab.results.board.plot is not None


def test_a_frames_columns_go_on_to_design_and_follow_its_edits(driver):
    project = kesit.load(next(path for path in example_files() if "22" in path.name))
    driver.open(edits.remove(project, "calculations", "F1 ρ"))
    send_to_columns(driver.select("F1", "frames"), "F1")
    driver.settle()
    assert driver.tab.title == "Members"
    result = driver.tab.results.outcome.result
    first = result.rows[0]
    assert first.direction is not None
    assert not [check for check in first.checks if check.lacks]

    # Applying a proposal must not freeze what the frame supplies.
    driver.tab.results.commanded.emit(result.applied(result.alternatives(first)[:1]))
    name = first.column.section
    section = driver.project.sections[name]
    wider = section.replace(shape=section.shape.replace(b=section.shape.b + 100))
    driver.window.document.edit(edits.put(driver.project, "sections", name, wider), "")
    driver.settle()
    after = driver.tab.results.outcome.result.rows[0]
    assert (after.built.section.shape, after.bars_text()) == (wider.shape, result.alternatives(first)[0].bars_text())
    assert after.used.loads[0].forces != first.used.loads[0].forces
    assert design_of(driver).columns[0].section is None
