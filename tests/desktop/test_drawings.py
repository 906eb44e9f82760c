"""DXF drawings in the window."""

import numpy as np
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent

from kesit.project.file import load
from kesit_desktop.editors.drawings.dialog import DrawingDialog
from support.draughtsman import LEFT, NO_KEY
from support.drawings import column_section, formwork_plan, placed


def preview(driver):
    driver.settle()
    return driver.window.findChildren(DrawingDialog)[-1]


def added(driver, command, path):
    driver.answers.append(path)
    driver.add(command)
    return preview(driver)


def confirm(driver, dialog):
    driver.settle()
    dialog.ok.click()
    driver.settle()


def test_a_plan_is_opened_once_its_units_are_chosen_and_is_saved_with_its_underlay(driver, tmp_path):
    sheet = formwork_plan("mm")
    sheet.line("DUVAR", (123.4, 200), (123.4, 300))
    driver.window.files.open(sheet.saved(tmp_path))
    dialog = preview(driver)
    page = dialog.page
    assert "declares mm" in page.banner.text()
    assert (page.layers.roles["KİRİŞ"], dialog.ok.isEnabled()) == ("beam_faces", False)
    page.unit.choose("cm")
    driver.type(page.form.fields["storeys"], "3")
    confirm(driver, dialog)
    desk = driver.tab.desk
    assert (len(desk.building.storeys), len(desk.plan.columns), len(desk.plan.slabs)) == (3, 9, 4)
    assert desk.snaps.snap((1.25, 2.02), 0.1).at == (1.234, 2.0)
    assert len(driver.tab.editor.plan.scene.underlay) == len(desk.building.underlay.lines)
    driver.answers.append(tmp_path / "a.kesit")
    assert driver.window.files.save()
    assert load(tmp_path / "a.kesit").buildings == driver.project.buildings
    driver.tab.whole.underlay.shown.click()
    driver.settle()
    assert (desk.snaps.snap((1.25, 2.02), 0.1).kind, len(driver.tab.editor.plan.scene.underlay)) == ("free", 0)
    driver.tab.whole.underlay.remove.click()
    assert driver.project.buildings["B1"].underlay is None


def test_a_window_of_a_drawing_goes_into_a_storey_and_can_be_undone(driver, tmp_path):
    path = formwork_plan().saved(tmp_path)
    before = placed(path, storeys=2).project
    driver.open(before)
    driver.select("B", "buildings")
    dialog = added(driver, "Plan from a DXF drawing…", path)
    page = dialog.page
    page.target.choose(("B", (1,)))
    page.layers.fields["AKS"].choose("unused")
    driver.settle()
    start, end = (QPoint(*map(round, page.view.to_pixels(np.array(at)))) for at in ((-0.6, -0.6), (9.6, 4.18)))
    driver.qtbot.mousePress(page.view, LEFT, pos=start)
    driver.qtbot.mouseRelease(page.view, LEFT, pos=end)
    confirm(driver, dialog)
    building = driver.project.buildings["B"]
    assert [len(building.plans[storey.plan].columns) for storey in building.storeys] == [9, 6]
    driver.window.document.history.undo()
    assert driver.project == before


def test_a_section_is_added_on_its_tab_or_dropped_on_the_window(driver, tmp_path):
    path = column_section().saved(tmp_path)
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    driver.window.dropEvent(QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, data, LEFT, NO_KEY))
    dialog = preview(driver)
    assert "taken for ties" in dialog.page.account.toPlainText()
    confirm(driver, dialog)
    assert driver.tab.title == "Sections"
    confirm(driver, added(driver, "Section from a DXF drawing…", path))
    first, second = driver.project.sections.values()
    assert (first, first.shape.h, len(first.bars)) == (second, 600, 2)


def test_a_dwg_gets_its_steps_and_the_project_stays(driver, tmp_path):
    before = driver.project
    (tmp_path / "a.dwg").write_bytes(b"AC1032")
    driver.window.files.open(tmp_path / "a.dwg")
    driver.settle()
    assert "Save As" in driver.said[-1]
    assert driver.project is before
