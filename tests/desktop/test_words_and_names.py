"""Qt's own Turkish, and members' names as drawings print them."""

import re

import pytest
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QDialogButtonBox

from kesit.buildings.plans.printed_names import PrintedNames
from kesit.calculations.building_design.inputs import BuildingDesign
from kesit.calculations.column_design.inputs import ColumnDesign
from kesit.calculations.frame_analysis.inputs import FrameAnalysis
from kesit.calculations.slenderness.inputs import Slenderness
from kesit.frames.generators import GENERATORS, RectangularBuilding
from kesit_desktop.appearance import apply_language
from kesit_desktop.editors.buildings.kinds import KINDS
from kesit_desktop.widgets.model_table import ModelTable
from kesit_desktop.widgets.row_dialog import RowButtons, RowDialog
from support.old_blocks import assessed, small_block


@pytest.fixture
def turkish(qapp):
    apply_language("tr")
    yield
    apply_language("en")


@pytest.mark.parametrize("keys", ["Ctrl+Shift+S", "Alt+F4", "Del", "Ctrl+Ins", "Esc", "Ctrl+PgDown", "Ctrl+Tab"])
def test_keys_are_named_as_on_a_turkish_keyboard(turkish, keys):
    assert QKeySequence(keys).toString(QKeySequence.SequenceFormat.NativeText) == keys


def test_standard_buttons_speak_as_windows_does(turkish):
    kinds = QDialogButtonBox.StandardButton
    box = QDialogButtonBox(kinds.Save | kinds.Discard | kinds.Cancel)
    assert {button.text() for button in box.buttons()} == {"Kaydet", "Kaydetme", "İptal"}


@pytest.mark.parametrize("kind", GENERATORS)
def test_a_generated_frame_changes_only_its_names(kind):
    generator = kind(**kind.first_values, column="C", beam="B")
    named, counted = generator.named_frame(), generator.frame()

    def members(frame):
        loads = frame.load_cases["G"].uniform
        places = frame.nodes
        return {
            (places[each.i], places[each.j]): (each.section, each.angle, loads.get(name), each.i in frame.supports)
            for name, each in frame.members.items()
        }

    assert (members(named), named.diaphragms) == (members(counted), counted.diaphragms)
    for name, member in named.members.items():
        assert re.fullmatch(f"{'S' if member.section == 'C' else 'K'}{member.j[-1]}\\d\\d", name)


def test_a_generated_building_stands_on_lettered_and_numbered_axes():
    frame = RectangularBuilding(storeys=(4, 3), bays_x=(5, 6), bays_y=(4,), column="C", beam="B").named_frame()
    assert frame.nodes["C2-1"] == (11, 4, 4)
    ends = {name: (member.i, member.j) for name, member in frame.members.items()}
    assert [ends["S206"], ends["K102"], ends["K105"]] == [("C2-1", "C2-2"), ("B1-1", "C1-1"), ("A1-1", "A2-1")]


def table_with(driver, key):
    tables = driver.tab.form.editor.findChildren(ModelTable)
    return next(table for table in tables if key in [column.key for column in table.columns])


def enter(driver, table, key, text):
    column = [each.key for each in table.columns].index(key)
    taken = table.enter(0, column, [[text]], ".")
    driver.settle()
    return taken, table.columns[column].write(getattr(table.items[0], key))


def test_an_assessments_table_shows_and_takes_printed_names_and_the_project_keeps_its_keys(driver):
    project = assessed(small_block(1), found_bars=[{"member": "K1/S2", "share": 0.9}])
    driver.open(project)
    driver.select("A")
    table = table_with(driver, "share")
    assert table.columns[0].write("K1/S2") == "S102"
    for typed, stored, shown in (("s103", "K1/S3", "S103"), ("K1/S1", "K1/S1", "S101"), ("K1/S*", "K1/S*", "K1/S*")):
        assert enter(driver, table, "member", typed) == (True, shown)
        assert driver.project.calculations["A"].found_bars[0].member == stored


def test_a_printed_name_leads_back_to_its_member():
    building = assessed(small_block(2)).buildings["B"]
    names = PrintedNames(building)
    members = ["K1/S1", "K2/K3", "K2/K1:2", "K1/S2/J"]
    assert [names.key(names(member)) for member in members] == members
    assert [names.key(text) for text in ("S901", "*", "")] == ["S901", "*", ""]


def test_a_joints_steel_may_be_typed_as_bars_which_also_give_the_diameter_to_anchor(driver):
    driver.press("Ctrl+N")
    driver.go_to("Members")
    driver.add("One joint")
    table = table_with(driver, "As_top")
    assert enter(driver, table, "As_top", "2f14+3φ25") == (True, "1780")
    assert (table.items[0].top_bar, table.items[0].bottom_bar) == (25, 16)
    assert enter(driver, table, "top_bar", "22") == (True, "22")
    assert enter(driver, table, "As_top", "900") == (True, "900")
    assert enter(driver, table, "As_top", "3φ") == (False, "900")


def test_the_dialog_of_a_row_shows_and_takes_printed_names(driver):
    driver.open(assessed(small_block(1), found_bars=[{"member": "K1/S2", "share": 0.9}]))
    editor = driver.select("A").form.editor.forms["bars"]
    editor.findChild(RowButtons).edit.click()
    dialog = editor.findChild(RowDialog)
    assert dialog.form.fields["member"].text() == "S102"
    driver.type(dialog.form.fields["member"], "S104")
    assert driver.project.calculations["A"].found_bars[0].member == "K1/S4"


@pytest.mark.parametrize("model", [BuildingDesign, ColumnDesign, FrameAnalysis, Slenderness])
def test_a_buildings_results_never_show_a_members_key(driver, model):
    project = assessed(small_block(1))
    kind = next(kind for kind in KINDS if kind.model is model)
    driver.open(project.replace(calculations={"C": kind.start(project, "B")}))
    results, texts = driver.select("C").results, set()
    for table in range(results.board.table_tabs.count()):
        results.board.table_tabs.setCurrentIndex(table)
        driver.settle()
        rows = results.board.worded(results.exhibit.rows)
        texts |= {str(cell) for row in (*rows.columns, *rows.rows) for cell in row}
        texts |= {results.banner.text(), *(button.text() for button in results.board.buttons)}
        texts.add(getattr(results.exhibit.plot, "title", ""))
    assert any(re.search(r"\b[SK]10\d", text) for text in texts)
    assert [text for text in texts if re.search(r"K1/[SK]\d", text)] == []
