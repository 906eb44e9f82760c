from pathlib import Path

import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QPushButton

TABLES = Path(__file__).parents[1] / "exchange" / "tables"
MEANING, UNIT = 2, 3


def preview_of(driver, source):
    """Of a file, or of a text on the clipboard."""
    if isinstance(source, Path):
        driver.answers.append(source)
        driver.window.menus.import_table.trigger()
    else:
        QApplication.clipboard().setText(source)
        driver.go_to("Members").import_clipboard()
    driver.settle()
    return driver.tab.importing


def pick(driver, field, text):
    """Open a list with the mouse, and choose from it with the keyboard."""
    place = field.findText(text)
    assert place >= 0
    driver.qtbot.mouseClick(field, Qt.MouseButton.LeftButton)
    for key in (Qt.Key.Key_Home, *[Qt.Key.Key_Down] * place, Qt.Key.Key_Return):
        driver.qtbot.keyClick(field.view(), key)
    driver.settle()


def complete(driver, dialog, size=None):
    pick(driver, dialog.form.fields["concrete"], "C30")
    pick(driver, dialog.form.fields["steel"], "B420C")
    if size:
        dialog.form.fields["size"].setFocus()
        driver.qtbot.keyClicks(dialog.form.fields["size"], size)
        driver.settle()


def take(driver, dialog):
    driver.qtbot.mouseClick(dialog.import_button, Qt.MouseButton.LeftButton)
    driver.settle()
    return driver.project.calculations[driver.tab.selection.name]


def test_assumed_units_are_shown_and_others_are_offered(driver):
    dialog = preview_of(driver, TABLES / "tonnes-no-units.csv")
    complete(driver, dialog, "400x500")
    assert dialog.banner.tone != "ok"
    assert "kN and kNm are assumed" in dialog.notes.toPlainText()
    assert dialog.headers.cellWidget(4, UNIT).currentText() == "kN (assumed)"
    pick(driver, dialog.form.fields["units"], "tonf, m")
    assert (dialog.banner.tone, dialog.headers.cellWidget(4, UNIT).currentText()) == ("ok", "tonf")
    shown = dialog.notes.toPlainText().splitlines()
    design = take(driver, dialog)
    assert design.forces.rows[0][3:5] == pytest.approx((180.5 * 9.80665, 24.5 * 9.80665))
    assert list(design.notes) == shown


def test_a_size_typed_in_cm_is_refused_by_the_name_of_its_field(driver):
    dialog = preview_of(driver, TABLES / "tonnes-no-units.csv")
    complete(driver, dialog, "40x50")
    assert "Size: write the size in mm" in dialog.banner.text()
    assert not dialog.import_button.isEnabled()


def test_sizes_too_small_for_mm_block_the_import_until_their_unit_is_given(driver):
    dialog = preview_of(driver, "name\tb\th\tln\tN\tMx\tMy\nS1\t30\t60\t280\t900\t80\t20\n")
    complete(driver, dialog)
    assert (dialog.banner.tone, dialog.import_button.isEnabled()) == ("fails", False)
    assert "“b” has 30, which is unlikely in mm" in dialog.banner.text()
    driver.qtbot.keyClick(dialog, Qt.Key.Key_Return)
    assert dialog.isVisible()
    pick(driver, dialog.form.fields["size_unit"], "cm")
    assert "“ln” has 280" in dialog.banner.text()
    pick(driver, dialog.headers.cellWidget(3, UNIT), "cm")
    column = take(driver, dialog).columns[0]
    assert (column.b, column.h, column.clear_height) == (300, 600, 2.8)


def test_gravity_in_tension_blocks_the_import_until_the_sign_is_given(driver):
    dialog = preview_of(driver, TABLES / "compression-negative.csv")
    complete(driver, dialog, "350x350")
    assert not dialog.import_button.isEnabled()
    assert "Which sign has compression?" in dialog.banner.text()
    pick(driver, dialog.form.fields["compression"], "Negative")
    assert [row.N for row in take(driver, dialog).forces.rows] == [1500.5, 1480.5]


def test_the_moments_that_bend_are_chosen(driver):
    dialog = preview_of(driver, TABLES / "torsion-as-Mx.csv")
    pick(driver, dialog.headers.cellWidget(0, MEANING), "Column")
    pick(driver, dialog.headers.cellWidget(2, MEANING), "N, positive in compression")
    complete(driver, dialog, "400x400")
    assert not dialog.import_button.isEnabled()
    assert "Which two of" in dialog.banner.text()
    pick(driver, dialog.headers.cellWidget(7, MEANING), "Mx")
    assert dialog.headers.cellWidget(5, MEANING).currentText() == "Leave out"
    assert take(driver, dialog).forces.rows[0][3:6] == (900.5, 290.5, 20.5)


def test_a_table_with_no_known_header_can_be_mapped(driver):
    dialog = preview_of(driver, TABLES / "map-ignored.csv")
    for row, meaning in enumerate(("Column", "N, positive in compression", "Mx", "My")):
        pick(driver, dialog.headers.cellWidget(row, MEANING), meaning)
    assert dialog.preview.content.rows[0][3:6] == [1000.5, 40.5, 20.5]


def test_the_preview_says_for_whom_an_option_fills_in(driver):
    dialog = preview_of(driver, TABLES / "concrete-overridden.xlsx")
    complete(driver, dialog)
    assert [row[-1] for row in dialog.preview.content.rows] == ["C20", "C20", "C30", "C30"]
    assert "C30, as given, fills in for: KAT1 C2" in dialog.notes.toPlainText()
    assert not dialog.headers.cellWidget(6, UNIT).isEnabled()


def test_any_of_many_cases_can_be_given_a_role_which_outlasts_other_choices(driver):
    cases = ["G", *(f"COMB{n}" for n in range(301)), "Yatay"]
    dialog = preview_of(driver, "name\tcase\tN\tMx\tMy\tKesme\n" + "".join(f"A\t{c}\t900\t9\t5\t7\n" for c in cases))
    complete(driver, dialog, "400x400")
    pick(driver, dialog.cases.cellWidget(302, 1), "Ey: earthquake along Y")
    pick(driver, dialog.headers.cellWidget(5, MEANING), "Vy")
    assert "Cases given as “Ey: earthquake along Y”: Yatay." in dialog.notes.toPlainText()
    assert (dialog.import_button.isEnabled(), dialog.preview.content.rows[0][7]) == (True, 7)


def test_another_worksheet_can_be_chosen(driver, tmp_path):
    book = openpyxl.Workbook()
    for name, N in (("Zemin", 900), ("Çatı", 300)):
        sheet = book.create_sheet(name)
        sheet.append(["name", "N", "Mx", "My"])
        sheet.append(["S1", N, 10, 5])
    book.save(tmp_path / "two.xlsx")
    dialog = preview_of(driver, tmp_path / "two.xlsx")
    pick(driver, dialog.worksheet, "Çatı")
    assert dialog.preview.content.rows[0][3] == 300
    assert "The worksheet “Çatı” was read, and not: Zemin." in dialog.notes.toPlainText()


def test_a_table_of_pier_forces_becomes_a_wall_whose_bars_can_be_applied_and_typed(driver):
    dialog = preview_of(driver, TABLES / "pier.csv")
    complete(driver, dialog, "250x2000")
    assert not dialog.import_button.isEnabled()
    dialog.form.fields["storey_height"].setFocus()
    driver.qtbot.keyClicks(dialog.form.fields["storey_height"], "3")
    driver.settle()
    dialog.import_button.click()
    driver.settle()
    assert [(row.member, row.bw, row.lw) for row in driver.project.calculations["pier"].storeys] == [
        ("KAT1/P1", 250, 2000)
    ]
    driver.window.activateWindow()
    buttons = driver.tab.findChildren(QPushButton)
    driver.click(next(each for each in buttons if each.text() == "Apply the proposed bars"))
    driver.type_cell(driver.tab.form.editor.parts["bars"].view, 0, 2, "6 8")
    assert driver.project.calculations["pier"].bars[0].end_bars == (6, 8)
