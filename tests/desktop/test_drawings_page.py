"""A design's drawings in the window."""

import ezdxf
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent

import kesit
from kesit.project.outcomes import attempt
from kesit_desktop import dialogs
from kesit_desktop.editors.drawings_page import drawing_set, offers_drawings
from kesit_resources import example_files
from support import drawn, plans


def opened(driver):
    building = plans.stacked([plans.grid_plan((0, 5), (0, 4))])
    design = plans.design(earthquake="E", infills_declared=False)
    driver.open(plans.project_of(building, E=plans.earthquake("A11"), D=design))
    results = driver.select("D").results
    assert results.drawings.list.count() == 0  # They are made only when they are looked at.
    results.pages.setCurrentWidget(results.drawings)
    driver.settle()
    return results, results.drawings


def test_they_are_listed_stamped_zoomed_and_saved(driver, monkeypatch, qtbot, tmp_path):
    results, page = opened(driver)
    assert page.view.drawing.title.startswith("Framing plan")
    assert page.stamp.isVisible()
    assert "NOT FOR CONSTRUCTION" in page.stamp.text()
    page.list.setCurrentRow(1)
    fitted, picture, at = page.view.scale, page.view.grab().toImage(), QPointF(100, 100)
    keys = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False
    page.view.wheelEvent(QWheelEvent(at, at, QPoint(), QPoint(0, 240), *keys))
    assert page.view.scale > fitted
    assert page.view.grab().toImage() != picture
    path = tmp_path / "D.dxf"
    monkeypatch.setattr(dialogs, "file_to_write", lambda *_arguments: path)
    driver.click(page.save)
    qtbot.waitUntil(lambda: not page.worker.busy, timeout=60_000)
    texts = {text.dxf.text.split()[0] for text in ezdxf.readfile(path).modelspace().query("TEXT") if text.dxf.text}
    assert {"S101", "S104", "K101", "K104"} <= texts
    driver.select("E")
    assert not results.pages.isTabVisible(results.pages.indexOf(page))
    assert results.pages.currentWidget() is results.board


def test_they_follow_an_edit_and_cannot_be_saved_while_out_of_date(driver):
    results, page = opened(driver)
    page.list.setCurrentRow(1)
    project = driver.project
    larger = project.replace(sections={**project.sections, "500x500": plans.section("500x650")})
    results.follow(larger, "D", results._subject[2])
    assert not page.save.isEnabled()
    driver.settle()
    assert page.save.isEnabled()
    assert "S101 50/65" in drawn.texts(page.view.drawing)


def test_a_building_without_a_design_has_its_framing_plans():
    project = kesit.load(next(path for path in example_files() if path.name.startswith("23")))
    assert offers_drawings(project, "B1 TBDY")
    drawings = drawing_set(project, "B1 TBDY", attempt(project, "B1 TBDY")).drawings
    assert drawings
    assert all("no design" in each.stamp for each in drawings)
