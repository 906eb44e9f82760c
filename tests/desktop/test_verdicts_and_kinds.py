"""The banner leads to what fails or is lacking, and the drawing shows what Kesit took each member to be."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

import kesit
from kesit.sheets.chart import GREEN, PURPLE
from support import irregular
from support.projects import MATERIALS, section


def capacity_project(loads, **more):
    check = kesit.Capacity(section="S", loads=[kesit.Load(name=name, N=500, Mx=M) for name, M in loads.items()])
    return kesit.Project(materials=MATERIALS, sections={"S": section(**more)}, calculations={"c": check})


def test_placeholder_bars_are_amber_and_a_click_leads_to_their_acceptance(driver):
    driver.open(capacity_project({"light": 50}, provisional=True))
    results = driver.select("c").results
    assert results.banner.tone == "incomplete"
    assert "INCOMPLETE" in results.banner.text()
    driver.click_link(results.banner, "Bars and ties specified")
    assert QApplication.focusWidget().text() == "Accept these bars and ties"
    driver.press("Space")
    assert results.banner.tone == "ok"


def test_a_click_on_a_failure_chooses_the_failing_row(driver):
    driver.open(capacity_project({"heavy": 400, "light": 50, "heaviest": 500}))
    results = driver.select("c").results
    results.pages.setCurrentWidget(results.clauses)
    assert (results.banner.tone, results.exhibit.choice.row) == ("fails", 2)
    assert "heavy, heaviest" in results.clauses.toPlainText()
    driver.click_link(results.banner, "Bending with axial force")
    assert (results.pages.currentWidget(), results.exhibit.choice.row) == (results.board, 0)


def test_the_drawing_colours_the_kinds_and_follows_a_correction(driver):
    project = irregular.project(irregular.irregular(1, plane=True))
    driver.open(project.replace(calculations={}))
    drawing = driver.select("F", "frames").drawing

    def counts():
        return {strokes.colour: len(strokes.lines) for strokes in drawing.canvas._scene.strokes}

    drawing.content.setFocus()
    driver.qtbot.keyClick(drawing.content, Qt.Key.Key_Home)
    before = counts()
    assert before[PURPLE] == 2  # The two balconies
    frame = project.frames["F"]
    members = {**frame.members, "K01": frame.members["K01"].replace(kind="beam")}
    driver.window.document.edit(driver.project.replace(frames={"F": frame.replace(members=members)}), "Edit")
    driver.settle()
    assert (counts()[PURPLE], counts()[GREEN]) == (1, before[GREEN] + 1)
