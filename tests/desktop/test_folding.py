"""What is folded away comes back when it matters, and nothing changes out of sight."""

import pytest
from PySide6.QtWidgets import QApplication

import kesit
from kesit.core.references import Item
from kesit.core.schema import Input
from kesit.frames.generators import PlaneFrame
from kesit_desktop.widgets.introspection import labelled_fields
from support import plans
from support.draughtsman import Draughtsman
from support.projects import TIES, project, section

GIVEN = project(section(ties=TIES), kesit.MomentCurvature(section="S", N=500))
CAPACITY = project(section(ties=TIES), kesit.Capacity(section="S", loads=[kesit.Load(N=500, Mx=50)]))


@pytest.fixture
def form(driver):
    driver.open(GIVEN)
    return driver.select("c").form.editor


def models(base=Input):
    return {model for each in base.__subclasses__() for model in (each, *models(each))}


def test_only_fields_with_a_default_fold_and_no_declaration_does():
    folding = [model for model in models() if model.seldom_used]
    assert len(folding) > 15
    for model in folding:
        folded = {info.name for info in labelled_fields(model) if info.seldom_used}
        assert folded >= set(model.seldom_used), model
        assert not [name for name in folded if "declared" in name or model.model_fields[name].is_required()], model


def test_a_fold_opens_for_a_value_that_is_not_the_default_and_counts_it_when_closed(driver, form):
    assert form.fields["N"].isVisible()
    assert not form.fields["tension"].isVisible()
    driver.open(GIVEN.replace(calculations={"c": GIVEN.calculations["c"].replace(tension=True)}))
    driver.select("c")
    assert form.fields["tension"].isVisible()
    driver.click(form.fold.button)
    driver.type(form.fields["N"], "600")
    assert not form.fields["tension"].isVisible()
    assert form.fold.button.text() == "More settings (1 changed)"


def test_a_refused_entry_keeps_its_fold_open(driver, form):
    driver.type(form.fields["eps_cu"], "x")
    driver.click(form.fold.button)
    driver.type(form.fields["N"], "600")
    assert form.fields["eps_cu"].isVisible()


def test_a_link_opens_the_pane_and_the_fold_that_hide_its_field(driver, form):
    driver.click(driver.tab.switches.buttons["inputs"])
    assert not form.isVisible()
    driver.tab.want_input("c", ("eps_cu",))
    assert QApplication.focusWidget() is form.fields["eps_cu"]
    assert not form.fields["eps_cu"].visibleRegion().isEmpty()


def test_a_key_enlarges_the_drawing_and_folded_panes_are_remembered(driver):
    driver.open(CAPACITY)
    tab = driver.select("c")
    driver.click(tab.switches.buttons["table"])
    size = tab.drawing.size()
    driver.press("F11")
    assert tab.drawing.width() > 1300
    driver.press("F11")
    assert tab.drawing.size() == size
    driver.speak("tr")
    assert driver.tab is not tab
    assert driver.tab.results.board.chart.isVisible()
    assert not driver.tab.results.board.table.isVisible()


def test_the_inputs_widen_with_the_window(driver, form):
    width = form.width()
    driver.window.resize(1900, 728)
    driver.settle()
    assert form.width() > width + 80


def test_undo_goes_to_what_it_undid_and_says_so(driver):
    driver.open(CAPACITY)
    field, b = driver.select("S", "sections").editor.shape.fields["b"], CAPACITY.sections["S"].shape.b
    driver.type(field, "450")
    driver.select("C", "materials")
    driver.window.menus.undo.trigger()
    driver.settle()
    assert driver.tab.selection == Item("sections", "S")
    assert QApplication.focusWidget() is field
    assert float(field.text()) == b
    assert driver.window.statusBar().currentMessage() == "Undone: Edit S"


def test_a_material_of_the_catalogue_joins_the_project_in_the_same_step(driver):
    driver.open(CAPACITY)
    field = driver.select("S", "sections").editor.materials.fields["concrete"]
    assert field.findText("B420C (catalogue)") < 0 < field.findText("C45 (catalogue)")
    field.choose("C45")
    driver.settle()
    assert (driver.project.sections["S"].concrete, driver.project.materials["C45"].fck) == ("C45", 45)
    assert field.currentText() == "C45"
    driver.window.menus.undo.trigger()
    assert driver.project == CAPACITY


def test_an_empty_field_shows_the_value_in_force(driver):
    frame = PlaneFrame(storeys=(3,), bays=(5,), column="S", beam="S", g=20, q=5).frame()
    loads = {"type": "earthquake_tbdy2018", "frame": "F", "SS": 1, "S1": 0.3, "site": "ZC", "system": "A11"}
    driver.open(
        GIVEN.replace(frames={"F": frame}, calculations={"E": loads, "d": {"type": "column_design", "frame": "F"}})
    )
    fields = driver.select("E").form.editor.fields
    assert [fields[name].placeholderText() for name in ("R", "D")] == ["8", "3"]  # TBDY 2018 Table 4.1
    fields = driver.select("d").form.editor.form.fields
    assert fields["earthquake"].currentText() == "E (automatic)"
    assert fields["concrete"].currentText() == fields["clear_height"].placeholderText() == "as the frame"


def test_beside_a_result_the_line_for_typing_gives_its_room_to_the_plan_until_it_is_used(driver):
    building = plans.stacked([plans.grid_plan((0, 5), (0, 4))])
    driver.open(plans.project_of(building, E=plans.earthquake("A11"), D=plans.design(earthquake="E")))
    editor, hand = driver.select("D").editor, Draughtsman(driver)
    assert not editor.entry.isVisible()
    assert editor.plan.height() == editor.height()
    hand.click_at(0, 0)
    hand.type("60x70")
    driver.settle()
    sizes = {driver.project.sections[column.section].shape.b for column in hand.plan.columns.values()}
    assert 600 in sizes
    hand.type("1x", "Return")
    assert editor.entry.isVisible()
    assert editor.hint.isVisible()
    driver.press("Esc")
    driver.press("Esc")
    assert not editor.entry.isVisible()
