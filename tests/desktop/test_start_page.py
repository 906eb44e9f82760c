"""The start page, and where each of its choices leads."""

import subprocess
import sys

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDesktopServices, QDropEvent
from PySide6.QtWidgets import QApplication

import kesit
from kesit.core.i18n import speaking
from kesit_desktop.dialogs import Button
from kesit_desktop.files import load_example
from kesit_desktop.start.examples import examples
from kesit_desktop.start.sketching import sketches_text
from kesit_desktop.widgets.written_file import WrittenFile, offer_to_open
from kesit_resources import EXAMPLE_SKETCHES, example_files

FIRST_PAINT = """
import os, sys
from PySide6.QtCore import QEventLoop
from kesit_desktop.app import start
application, window = start(None)
sys.excepthook = lambda *_fault: os._exit(3)
window.resize(1366, 1400)
window.grab()
print([name for name in ("kesit.project", "kesit.sections", "pyqtgraph", "numpy") if name in sys.modules])
while not window.preloader.is_done:
    application.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
print("kesit_desktop.workspace" in sys.modules, window.close())
"""
TABLE = (
    "Column\tCase\tN (kN)\tMx (kNm)\tMy (kNm)\tb (mm)\th (mm)\tConcrete\tSteel\n"
    "C1\t1.4G+1.6Q\t900\t40\t20\t400\t400\tC30\tB420C\n"
)


def choose(driver, key):
    driver.window.show_start()
    driver.click(driver.window.start_page.cards[key])


def test_the_page_is_painted_before_the_engine_is_loaded():
    done = subprocess.run([sys.executable, "-c", FIRST_PAINT], capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stdout.splitlines()) == (0, ["[]", "True True"]), done.stderr


def test_every_example_has_its_line_and_a_picture_of_its_present_geometry():
    assert EXAMPLE_SKETCHES.read_text(encoding="utf-8") == sketches_text(), "python -m kesit_desktop.start.sketching"
    assert sorted(each.path for each in examples() if each.line and each.sketch) == example_files()


def test_the_project_waits_behind_the_page_and_the_keyboard_chooses(driver):
    driver.type(driver.tab.editor.shape.fields["b"], "450")
    edited, page = driver.project, driver.window.start_page
    driver.window.menus.start.trigger()
    driver.answers.append(Button.Cancel)
    driver.press("Return")
    assert page.isVisible()
    driver.click(page.back)
    assert (driver.tab.isVisible(), driver.project) == (True, edited)
    driver.window.show_start()
    page.examples.setFocus()
    driver.answers.append(Button.Discard)
    driver.press("Right")
    driver.press("Return")
    assert (driver.tab.title, driver.tab.isVisible()) == ("Members", True)


def test_a_new_section_is_led_to_its_verdict(driver):
    choose(driver, "section")
    line = driver.window.tabs.next_line
    assert QApplication.focusWidget() is driver.tab.editor.shape.fields["b"]
    driver.click(line.button)
    driver.type(QApplication.focusWidget(), "8f20")
    driver.click(line.button)
    driver.write("1500")
    driver.press("Return")
    assert [load.N for load in driver.project.calculations["S1 N-M"].loads] == [1500]
    assert (driver.tab.results.banner.tone, line.step.action) == ("ok", "report")
    driver.type(driver.select("S1", "sections").editor.shape.fields["b"], "x")
    assert not line.isVisible()


@pytest.mark.parametrize(("key", "kind"), [("building", "earthquake_tbdy2018"), ("assessment", "building_assessment")])
def test_a_new_building_has_its_calculation_and_no_other(driver, key, kind):
    before = driver.project
    choose(driver, key)
    driver.window.files.dialog.reject()
    assert driver.project is before
    choose(driver, key)
    driver.window.files.dialog.accept()
    driver.settle()
    assert [each.type for each in driver.project.calculations.values()] == [kind]
    assert driver.project.sections.keys() == set(driver.project.buildings["B1"].section_names())
    assert (driver.tab.title, driver.window.tabs.next_line.button.text()) == ("Buildings", "Enter the site data")


def test_an_assessment_takes_the_bars_that_were_found(driver):
    choose(driver, "assessment")
    dialog = driver.window.files.dialog
    for key, text in (("ratio", "1"), ("of_beams", "3f14 / 2f12"), ("tie_diameter", "8"), ("tie_spacing", "250")):
        dialog.survey.fields[key].setFocus()
        dialog.survey.fields[key].insert(text)
    (assessment,) = dialog.project.calculations.values()
    found = [(row.kind, row.ratio, row.tie_spacing, row.for_gravity) for row in assessment.found_bars]
    assert found == [("column", 1, 250, False), ("beam", None, 250, False)]
    assert assessment.found_bars[1].bars == "3f14 / 2f12"
    assert (assessment.plain_bars, assessment.provisional, assessment.declared) == (True, True, ())
    dialog.reject()


def test_the_bars_of_an_old_column_are_kept_as_typed_and_bays_may_be_added_up(driver):
    choose(driver, "assessment")
    dialog = driver.window.files.dialog

    def typed(form, key, text):
        form.fields[key].setFocus()
        form.fields[key].selectAll()
        form.fields[key].insert(text)
        (assessment,) = dialog.project.calculations.values()
        return assessment.found_bars[0].bars or assessment.found_bars[0].ratio

    assert typed(dialog.survey, "bars", "6f14") == typed(dialog.grid, "column", "25x45") == "6f14"
    dialog.material.fields["concrete"].choose("C13")
    assert dialog.project.materials["C13"].fck == 13
    assert dialog.survey.fields["ratio"].text() == "0.821"
    assert typed(dialog.survey, "ratio", "1") == typed(dialog.grid, "column", "D40") == 1
    assert not dialog.survey.fields["bars"].text()
    typed(dialog.grid, "bays_x", "4.2 + 3.1+5e+0")
    assert max(column.at[0] for column in dialog.project.buildings["B1"].plans["Typical"].columns.values()) == 12.3
    dialog.reject()


def test_an_example_has_turkish_names_and_its_title_names_the_files(driver):
    with speaking("tr"):
        project = load_example(next(path for path in example_files() if path.name.startswith("32")))
    assert list(project.calculations) == ["Mevcut durum", "Güçlendirilmiş"]
    assert list(project.buildings["B1"].plans) == ["Tip"]
    assert set(project.calculations["Güçlendirilmiş"].scheme_names()) == {"Perdeler", "Sargılar"}
    driver.window.workspace.document.open(project.replace(title="Ada 12/3: A blok."), None)
    assert driver.window.files.suggestion(".pdf").name == "Ada 12_3_ A blok.pdf"


def test_a_table_is_pasted_or_dropped(driver, tmp_path):
    QApplication.clipboard().setText("")
    choose(driver, "paste")
    assert "First copy" in driver.said[-1]
    QApplication.clipboard().setText(TABLE)
    choose(driver, "paste")
    driver.click(driver.window.files.dialog.import_button)
    assert (driver.tab.title, driver.tab.results.outcome.result.rows[0].name) == ("Members", "C1")
    (tmp_path / "Block A.csv").write_text(TABLE, encoding="utf-8")
    dropped, drop = QMimeData(), Qt.DropAction.CopyAction
    dropped.setUrls([QUrl.fromLocalFile(tmp_path / "Block A.csv")])
    driver.answers.append(Button.Discard)
    keys = Qt.KeyboardModifier.NoModifier
    driver.window.dropEvent(QDropEvent(QPointF(), drop, dropped, Qt.MouseButton.LeftButton, keys))
    driver.settle()
    driver.click(driver.window.files.dialog.import_button)
    assert list(driver.project.calculations) == ["Block A"]


def test_a_recent_file_opens_and_a_missing_one_says_so(driver, tmp_path):
    kesit.save(driver.project.replace(title="kept"), tmp_path / "kept.kesit")
    for name in ("kept.kesit", "gone.kesit"):
        driver.window.preferences.remember_file(tmp_path / name)
    driver.window.show_start()
    driver.settle()
    recent = driver.window.start_page.recent
    driver.click_cell(recent, 0, 0)
    assert "gone.kesit was not found" in driver.said[-1]
    recent.actions()[0].trigger()
    assert [path.name for path in driver.window.preferences.recent_files] == ["kept.kesit"]
    driver.click_cell(recent, 0, 0)
    assert driver.project.title == "kept"


def test_an_empty_tab_starts_with_one_button(driver):
    driver.window.files.new()
    driver.settle()
    page = driver.window.tabs.empty_page
    driver.click(page.button)
    assert (list(driver.project.sections), page.isVisible(), driver.tab.editor.isEnabled()) == (["S1"], False, True)


def test_a_written_file_is_offered_with_its_folder(driver, tmp_path, monkeypatch):
    opened = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: opened.append(url) or True)
    for button in ("open_file", "open_folder"):
        offer_to_open(driver.tab, tmp_path / "a.pdf")
        (offer,) = [each for each in driver.window.findChildren(WrittenFile) if each.isVisible()]
        driver.click(getattr(offer, button))
    assert opened == [QUrl.fromLocalFile(each.resolve()) for each in (tmp_path / "a.pdf", tmp_path)]
