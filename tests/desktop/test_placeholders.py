"""What Kesit fills in is blank or plainly provisional, until the engineer gives or accepts it."""

import pytest
from PySide6.QtWidgets import QLabel

import kesit
from kesit.core.i18n import _
from kesit.core.references import Item
from kesit.frames.generators import PlaneFrame
from kesit_desktop.editors.columns import columns_tab
from kesit_desktop.editors.frames import frames_tab
from kesit_desktop.editors.sections import sections_tab
from support.projects import TIES, project, section

GIVEN = project(section(ties=TIES), kesit.Capacity(section="S", loads=[kesit.Load(name="E", N=500, Mx=50)]))
FRAME = PlaneFrame(storeys=(3,), bays=(5,), column="S", beam="S", g=20, q=5).frame()


def says_provisional(driver):
    return any(
        label.isVisible() and label.text().startswith("Provisional") for label in driver.tab.findChildren(QLabel)
    )


def in_hand(driver):
    return driver.project.calculations[driver.tab.selection.name]


def generate(driver):
    driver.press("Ctrl+N")
    tab = driver.go_to("Frames")
    driver.add("Plane frame…")
    driver.type(tab.dialog.form.fields["storeys"], "3")  # Its Enter confirms the dialog.
    driver.window.activateWindow()
    driver.settle()
    return tab


def test_a_new_project_has_nothing_to_print(driver):
    driver.press("Ctrl+N")
    assert not driver.project.calculations
    driver.go_to("Members")
    driver.add("Column design")
    assert (list(driver.project.calculations), driver.project.sections) == (["Column design"], {})


@pytest.mark.parametrize(("title", "module"), [("Sections", sections_tab), ("Members", columns_tab)])
def test_no_new_calculation_is_green_on_values_of_kesits(driver, title, module):
    driver.open(GIVEN.replace(calculations={}))
    tab = driver.go_to(title)
    for kind in module.KINDS:
        if kind.model.__name__ not in ("KTable", "StressTable", "HandbookTables"):  # Design aids, with no verdict
            driver.add(_(kind.model.label))
            assert tab.results.banner.tone != "ok", kind.model


def test_sample_values_give_a_verdict_once_they_are_accepted(driver):
    tab = driver.go_to("Frames")
    driver.add("One slender column")
    assert (says_provisional(driver), tab.results.outcome.result.ok) == (True, None)
    driver.accept_placeholders()
    assert (says_provisional(driver), tab.results.outcome.result.ok) == (False, True)


def test_a_generated_frames_bars_are_provisional_until_they_are_entered_or_accepted(driver):
    generate(driver)
    column, beam = driver.project.sections
    tab = driver.select(beam, "sections")
    assert says_provisional(driver)
    assert tab.items.tree.currentItem().text(0) == "Beam (provisional)"
    driver.type(tab.editor.shape.fields["h"], "500")
    driver.type(tab.editor.groups[0].notation, "6f20x")
    driver.press("Esc")
    assert driver.project.sections[beam].provisional
    driver.type(tab.editor.groups[0].notation, "6f20")
    driver.select(column, "sections")
    driver.accept_placeholders()
    assert [each.provisional for each in driver.project.sections.values()] == [False, False]


def test_bars_that_come_with_another_shape_are_provisional(driver):
    driver.open(GIVEN)
    driver.click(driver.select("S", "sections").editor.add_group)
    assert driver.project.sections["S"].provisional
    driver.press("Ctrl+Z")
    driver.tab.editor.kind.setFocus()
    driver.press("Down")
    assert driver.project.sections["S"].provisional


def test_a_new_site_is_provisional_until_each_of_its_values_is_entered(driver):
    driver.open(GIVEN.replace(frames={"F": FRAME}))
    tab = driver.select("F", "frames")
    driver.add(_(next(kind.model.label for kind in frames_tab.KINDS if kind.suffix == "TBDY")))
    assert (in_hand(driver).SS_frequent, in_hand(driver).S1_frequent) == (None, None)
    assert tab.results.banner.tone != "ok"
    fields = tab.form.editor.fields
    driver.type(fields["SS"], "1.2")
    fields["site"].setFocus()
    driver.press("Down")
    driver.type(fields["S1"], "0.3x")
    driver.press("Esc")
    assert (says_provisional(driver), in_hand(driver).provisional) == (True, True)
    driver.type(fields["S1"], "0.35")
    assert (says_provisional(driver), in_hand(driver).provisional) == (False, False)


def test_a_new_hazard_is_provisional_and_a_new_hinge_has_no_moment(driver):
    driver.open(GIVEN.replace(frames={"F": FRAME}, calculations={"p": {"type": "pushover", "frame": "F"}}))
    forms = driver.select("p").form.editor.forms
    forms["code"].parts["hazard_2018"].setFocus()
    driver.press("Space")
    assert (says_provisional(driver), in_hand(driver).hazard_2018.provisional) == (True, True)
    hinges = forms["rules"].parts["hinges"]
    driver.type_cell(hinges.view, 0, 0, "B*")
    assert (hinges.model.index(0, 2).data(), driver.tab.results.banner.tone) == ("", "stale")


def test_required_steel_follows_the_capacitys_loads(driver):
    driver.open(GIVEN)
    driver.select("c")
    driver.add("Required steel")
    table = driver.select("c").form.editor.parts["loads"]
    driver.type_cell(table.view, 0, 1, "900")
    loads = [check.load for check in driver.select("S As").results.outcome.result.loads]
    assert loads == [kesit.Load(name="E", N=900, Mx=50)]
    driver.type_cell(driver.select("c").form.editor.parts["loads"].view, 0, 1, "9oo")
    assert driver.select("S As").results.banner.tone == "stale"


def command(driver, label):
    driver.click(next(each for each in driver.tab.results.board.buttons if each.isVisible() and label in each.text()))
    return [bool(row.proposed) for row in driver.tab.results.outcome.result.rows]


def test_applied_proposals_can_be_proposed_again_for_one_column_and_for_all(driver):
    design = {
        "type": "column_design",
        "concrete": "C",
        "steel": "S",
        "columns": [{"name": name, "b": 400, "h": 400} for name in "AB"],
        "forces": {"rows": [("A", "", None, 900, 100, 20), ("B", "", None, 900, 60, 20)]},
    }
    driver.open(GIVEN.replace(calculations={"d": design}))
    driver.click_cell(driver.select("d").results.board.table, 1, 0)
    assert command(driver, "Apply all") == [False, False]
    assert command(driver, "again for B") == [False, True]
    assert command(driver, "again for all") == [True, True]


def test_columns_that_have_their_sections_bars_can_be_proposed_anew(driver):
    driver.open(GIVEN.replace(frames={"F": FRAME}))
    driver.click(driver.select("F", "frames").design)
    assert command(driver, "again for all") == [True, True]


def test_design_the_columns_proposes_in_place_of_placeholders(driver):
    driver.click(generate(driver).design)
    assert driver.tab.selection == Item("calculations", "F1 columns")
    assert all("bars" in row.proposed for row in driver.tab.results.outcome.result.rows)
    assert driver.tab.results.banner.tone != "ok"
