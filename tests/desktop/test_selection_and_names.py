"""What is shown of several picked things, and of names that are long, look like markup or state a size."""

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QApplication, QLabel, QScrollArea

import kesit
from kesit.frames.generators import GENERATORS, PlaneFrame
from kesit.project import edits
from kesit_resources import example_files
from support.projects import project, section

CONTROL = Qt.KeyboardModifier.ControlModifier
PLAIN = project(section(), kesit.Capacity(section="S", loads=[kesit.Load(N=500, Mx=50)]))


def pixel(driver, *point):
    return QPoint(*np.round(driver.tab.drawing.canvas.pixels(np.array(point, dtype=float))).astype(int).tolist())


def pick(driver, *points):
    for point in points:
        driver.click(driver.tab.drawing.canvas, pixel(driver, *point), CONTROL)
    return driver.tab.editor.picked


@pytest.fixture
def frame(driver):
    """Its two beams differ in load, section and flange, and its two feet in their supports."""
    frame = PlaneFrame(storeys=(4, 3), bays=(6,), column="S", beam="S", g=20, q=5).frame()
    frame = frame.replace(
        members={**frame.members, "B2-0": frame.members["B2-0"].replace(section="T", flanged=True, releases=("i",))},
        load_cases={"G": {"uniform": {"B1-0": 20, "B2-0": 12}}},
        combinations={},
        supports={"0-0": "fixed", "0-1": "pinned"},
    )
    driver.open(PLAIN.replace(sections={"S": section(), "T": section()}, frames={"F": frame}))
    driver.select("F", "frames")
    return frame


def test_a_mixed_selection_shows_only_what_all_share(driver, frame):
    page = pick(driver, (3, 0, 4), (3, 0, 7))
    fields = page.member.fields
    assert (page.uniform.fields["w"].text(), fields["section"].currentText(), fields["angle"].text()) == ("", "", "0")
    assert fields["flanged"].checkState() == Qt.CheckState.PartiallyChecked
    driver.tick(fields["releases"].boxes["j"])
    driver.type(page.uniform.fields["w"], "20")
    edited = driver.project.frames["F"]
    assert edited.load_cases["G"].uniform == {"B1-0": 20, "B2-0": 20}
    beams = [edited.members[name] for name in ("B1-0", "B2-0")]
    assert [(each.section, each.releases) for each in beams] == [("S", ("j",)), ("T", ("i", "j"))]


@pytest.mark.parametrize("text", ["35", "35x"])
def test_escape_gives_each_of_a_mixed_selection_its_own_value_again(driver, frame, text):
    driver.click(pick(driver, (3, 0, 4), (3, 0, 7)).uniform.fields["w"])
    driver.press("Ctrl+A")
    driver.write(text)
    driver.press("Esc")
    assert (driver.project.frames["F"], driver.tab.context.has_errors) == (frame, False)


def test_a_refused_entry_of_a_selection_outlasts_another_selection(driver, frame):
    page = pick(driver, (3, 0, 4), (3, 0, 7))
    driver.type(page.uniform.fields["w"], "35x")
    pick(driver, (3, 0, 4))
    assert (page.uniform.fields["w"].text(), driver.tab.results.banner.tone) == ("12", "stale")
    driver.click(driver.window.workspace.refusal_bar.go)
    assert (page.picked.members, page.uniform.fields["w"].text()) == (("B1-0", "B2-0"), "35x")
    assert driver.project.frames["F"] == frame


def test_moving_nodes_leaves_each_its_support(driver, frame):
    driver.type(pick(driver, (0, 0, 0), (6, 0, 0)).node.fields["z"], "-1")
    edited = driver.project.frames["F"]
    assert ([edited.nodes[name] for name in frame.supports], edited.supports) == (
        [(0, 0, -1), (6, 0, -1)],
        frame.supports,
    )


@pytest.mark.parametrize(("view", "front", "run"), [("XZ", (1, 0), 0), ("YZ", (0, 10), 1)])
def test_a_box_in_elevation_takes_only_the_beams_that_are_seen(driver, view, front, run):
    frame = GENERATORS[1](storeys=(3,), bays_x=(5, 5), bays_y=(4, 4), column="S", beam="S").frame()
    driver.open(PLAIN.replace(frames={"F": frame}))
    drawing = driver.select("F", "frames").drawing
    drawing.view.choose(view)
    start, end = pixel(driver, 0, 0, 3) - QPoint(12, 12), pixel(driver, 10, 8, 3) + QPoint(12, 12)
    driver.qtbot.mousePress(drawing.canvas, Qt.MouseButton.LeftButton, CONTROL, start)
    drag = QMouseEvent(QEvent.Type.MouseMove, end, end, Qt.MouseButton.NoButton, Qt.MouseButton.LeftButton, CONTROL)
    QApplication.sendEvent(drawing.canvas, drag)
    driver.qtbot.mouseRelease(drawing.canvas, Qt.MouseButton.LeftButton, CONTROL, end)
    ends = np.array(
        [[frame.nodes[m.i], frame.nodes[m.j]] for m in map(frame.members.get, drawing.canvas.picked.members)]
    )
    assert len(ends) == 2
    assert (ends[:, :, front[0]] == front[1]).all()
    assert (ends[:, 0, run] != ends[:, 1, run]).all()


def test_a_name_that_states_an_old_size_is_warned_of_and_mended_in_a_click(driver):
    driver.open(edits.rename(PLAIN, "sections", "S", "C 400x400"))
    tab = driver.select("C 400x400", "sections")
    assert not tab.results.outcome.warnings
    for side in "bh":
        driver.type(tab.editor.shape.fields[side], "500")
    assert "it is C 500x500" in "".join(tab.results.outcome.warnings)
    driver.click(tab.editor.misnamed.button)
    assert (list(driver.project.sections), tab.results.outcome.warnings) == (["C 500x500"], ())


@pytest.mark.parametrize(
    ("name", "fitting"),
    [
        ("K 25/50", "K 30/60"),
        ("600X300", None),
        ("30×60 a", None),
        ("S101/102", None),
        ("C30/37", None),
        ("1x12", None),
    ],
)
def test_only_a_size_is_taken_for_one(name, fitting):
    from kesit.sections.names import name_for_size

    assert name_for_size(name, kesit.Rectangle(b=300, h=600)) == (fitting or name)


def test_names_are_not_read_as_markup(driver):
    driver.open(edits.rename(PLAIN, "sections", "S", "<b>S</b>"))
    (label,) = [each for each in driver.select("C", "materials").findChildren(QLabel) if "<b>S</b>" in each.text()]
    assert label.textFormat() == Qt.TextFormat.PlainText


@pytest.mark.parametrize("example", ["01", "10"])
def test_long_names_do_not_widen_the_window(driver, example):
    long = kesit.load(next(path for path in example_files() if path.name.startswith(example)))
    for collection in ("materials", "sections", "calculations"):
        for name in getattr(long, collection):
            long = edits.rename(long, collection, name, name + "W" * 300)
    driver.open(long)
    if example == "10":
        columns = driver.tab.form.editor.columns
        columns.enter(0, 0, [[f"{row}{'W' * 300}"] for row in range(len(columns.items))], ".")
        driver.settle()
        driver.click(driver.tab.results.board.buttons[0])
    for tab in driver.window.editors:
        for entry in {entry.kind: entry for entry in tab.entries()}.values():
            driver.select(entry.item.name, entry.item.collection)
            assert driver.window.width() == 1366, entry
            assert not [area for area in tab.findChildren(QScrollArea) if area.widget().width() > 700], entry
