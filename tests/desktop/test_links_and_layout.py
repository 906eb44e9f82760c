"""A link ends at the cell or the field to change, and what is being worked on stays in sight and in its place."""

import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtWidgets import QApplication

import kesit
from kesit.core.i18n import _
from kesit.frames.generators import PlaneFrame, RectangularBuilding
from kesit_desktop.editors.frames import frames_tab
from kesit_desktop.plots.canvas import Canvas
from kesit_desktop.widgets.fields import ChoiceField
from support.projects import TIES, project, section

GIVEN = project(section(ties=TIES), kesit.Capacity(section="S", loads=[kesit.Load(N=500, Mx=50)]))
FRAME = PlaneFrame(storeys=(3,), bays=(5,), column="S", beam="S", g=20, q=5).frame()
BUILDING = RectangularBuilding(storeys=(3, 3, 3), bays_x=(5, 5), bays_y=(4, 4), column="S", beam="S", slab_g=5).frame()
DESIGN = {
    "type": "column_design",
    "concrete": "C",
    "steel": "S",
    "columns": [{"name": "A", "b": 400, "h": 400, "roof": True}, {"name": "B", "b": 400, "h": 400}],
    "forces": {"rows": [("A", "", None, 900, 100, 20), ("B", "", None, 900, 60, 20)]},
}


def open_design(driver, **more):
    driver.open(GIVEN.replace(calculations={"d": DESIGN | more}))
    return driver.select("d")


def open_earthquake(driver):
    driver.open(GIVEN.replace(frames={"F": BUILDING}))
    tab = driver.select("F", "frames")
    driver.add(_(next(kind.model.label for kind in frames_tab.KINDS if kind.suffix == "TBDY")))
    return tab


def cursor_in(table):
    """The name of the row and the heading of the cell that has the cursor, which must be in view."""
    index = table.view.currentIndex()
    assert QApplication.focusWidget() is table.view
    assert table.view.viewport().rect().contains(table.view.visualRect(index))
    return table.shown_text(index.row(), 0), table.columns[index.column()].header.split("\n")[0]


def test_more_drops_a_list_whose_entries_lead_on(driver):
    results = open_design(driver, notes=[f"Note {letter}" for letter in "ABCD"]).results
    driver.click_link(results.banner, "more…")
    dropped = results.banner.list
    assert dropped.isVisible()
    assert all(f"Note {letter}" in dropped.text.toPlainText() for letter in "ABCD")
    dropped.text.anchorClicked.emit(QUrl(str(len(results.banner.remarks) - 1)))
    assert (dropped.isVisible(), results.clauses.isVisible()) == (False, True)
    found = results.clauses.cursorRect(results.clauses.document().find("Note D"))
    assert results.clauses.viewport().rect().contains(found)


def test_the_sites_link_goes_to_its_first_value_that_is_not_entered(driver):
    tab = open_earthquake(driver)
    for name in ("SS", "S1"):
        tab.inputs.setCurrentIndex(0)
        driver.click_link(tab.results.banner, "Site values")
        assert QApplication.focusWidget() is tab.form.editor.fields[name]
        driver.write("0.9")
        driver.settle()
        assert tab.form.editor.fields[name].text() == "0.9"


def test_the_strong_column_rule_leads_to_the_cells_to_fill_and_the_name_stays_in_sight(driver):
    tab = open_design(driver)
    tab.results.clauses.followed.emit(
        next(each for each in tab.results.outcome.result.clauses if "Strong column" in each.name)
    )
    driver.settle()
    table = tab.form.editor.columns
    assert cursor_in(table) == ("B", "Column above")
    assert table.model.headerData(1, Qt.Orientation.Vertical) == "2  B"
    driver.press("Ctrl+Left")
    assert table.model.headerData(1, Qt.Orientation.Vertical) == "2"


FAULTS = {
    "members": (
        {"members": {**FRAME.members, "B1-0": FRAME.members["B1-0"].replace(section="T")}},
        ("B1-0", "Section"),
    ),
    "point": ({"load_cases": {"G": {"point": [{"member": "B1-0", "P": 1, "at": 9}]}}}, ("B1-0", "a")),
    "nodes": ({"supports": {"0-0": "pinned"}, "diaphragms": ()}, None),
}


@pytest.mark.parametrize("table", FAULTS)
def test_an_error_in_a_frame_leads_to_its_cell(driver, table):
    changes, cell = FAULTS[table]
    analysis = {"type": "frame_analysis", "frame": "F", "combination": {"G": 1}}
    driver.open(GIVEN.replace(frames={"F": FRAME.replace(combinations={}, **changes)}, calculations={"a": analysis}))
    tab = driver.select("a")
    cell = cell or (tab.results.outcome.error.nodes[0], "Node")
    driver.click_link(tab.results.banner, "Go to the input")
    assert cursor_in(getattr(tab.editor.loads if table == "point" else tab.editor, table)) == cell


def test_an_error_in_a_section_leads_to_its_field(driver):
    own = GIVEN.sections["S"]
    driver.open(GIVEN.replace(sections={"S": own.replace(bars=[own.bars[0].replace(to_centre=900)])}))
    driver.click_link(driver.select("c").results.banner, "Go to the input")
    assert QApplication.focusWidget() is driver.tab.editor.groups[0].form.fields["to_centre"]


def test_rows_added_at_the_foot_do_not_shift_the_row_numbers(driver):
    driver.open(GIVEN.replace(frames={"F": BUILDING}))
    editor = driver.select("F", "frames").editor
    editor.setCurrentIndex(1)
    view, foot = editor.nodes.view, len(BUILDING.nodes)
    driver.click_cell(view, foot, 0)
    view.scrollToBottom()
    scrolled, offset = view.verticalScrollBar().value(), view.verticalHeader().offset()
    driver.paste("A\t1\t1\t1\nB\t2\t2\t2\nC\t3\t3\t3")
    assert (view.verticalScrollBar().value(), view.verticalHeader().offset()) == (scrolled, offset)


def test_the_buttons_under_a_design_keep_their_places(driver):
    buttons = open_design(driver).results.board.buttons
    places = [(button.x(), button.width()) for button in buttons]
    for clicked, enabled in ((0, [False, True, True, True]), (2, [True, True, False, True])):
        driver.click(buttons[clicked])
        assert [button.isEnabled() for button in buttons] == enabled
        assert [(button.x(), button.width()) for button in buttons] == places


@pytest.mark.parametrize("language", ["en", "tr"])
def test_the_choices_of_an_earthquake_and_its_drawing_are_shown_whole(driver, language):
    open_earthquake(driver)
    driver.speak(language)
    fields = [field for field in driver.tab.findChildren(ChoiceField) if field.isVisible()]
    assert driver.tab.drawing.content in fields
    assert [field.currentText() for field in fields if field.width_needed() > field.width()] == []


def test_each_storeys_number_stands_beside_its_leftmost_column(driver, monkeypatch):
    drawing, written = open_earthquake(driver).drawing, {}
    monkeypatch.setattr(Canvas, "label", lambda _self, _painter, pixel, text, *_a, **_k: written.update({text: pixel}))
    drawing.content.choose("kinds")
    drawing.canvas.grab()
    nodes = drawing.canvas.frame_layout.xyz
    for storey in (1, 2, 3):
        x, y = min(drawing.canvas.pixels(nodes[nodes[:, 2] == 3 * storey] - (0, 0, 1.5)).tolist())
        assert written[str(storey)][1] == pytest.approx(y)
        assert x - 20 < written[str(storey)][0] < x
