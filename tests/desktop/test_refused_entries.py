"""A refused entry stays marked, and blocks its results, until it is corrected or withdrawn."""

import pytest
from PySide6.QtWidgets import QApplication

import kesit
from kesit.core.i18n import _
from kesit.frames.generators import PlaneFrame
from kesit_desktop.dialogs import Button
from support.projects import TIES, project, section

ONE = project(section(ties=TIES), kesit.Capacity(section="S", loads=[kesit.Load(N=0, Mx=50)]))
TWO = ONE.replace(
    sections={**ONE.sections, "T": section()},
    calculations={**ONE.calculations, "t": kesit.Capacity(section="T", loads=[kesit.Load(N=500, Mx=50)])},
)
FRAME = PlaneFrame(storeys=(3,), bays=(5,), column="S", beam="T", g=20, q=5).frame()


def loads(driver):
    return driver.tab.form.editor.parts["loads"]


def tone(driver):
    return driver.tab.results.banner.tone


@pytest.fixture
def refused(driver):
    """In English it is the comma that may separate thousands."""
    driver.open(TWO)
    driver.select("c")
    driver.type_cell(loads(driver).view, 0, 1, "4,200")
    assert tone(driver) == "stale"
    return driver


def change_theme(driver):
    driver.window.menus.themes["dark"].trigger()
    driver.settle()


DETOURS = {
    "new calculation": lambda driver: driver.add("Moment-curvature"),
    "other calculation": lambda driver: driver.select("t"),
    "its section": lambda driver: driver.select("S", "sections"),
    "other tab": lambda driver: driver.go_to("Materials"),
    "language": lambda driver: driver.speak("tr"),
    "theme": change_theme,
}


@pytest.mark.parametrize("detour", DETOURS)
def test_a_refused_cell_outlasts_a_detour(refused, detour):
    DETOURS[detour](refused)
    refused.select("c")
    assert (loads(refused).model.index(0, 1).data(), tone(refused)) == ("4,200", "stale")
    refused.type_cell(loads(refused).view, 0, 1, "4200")
    assert (refused.project.calculations["c"].loads[0].N, tone(refused)) == (4200, "fails")


def test_another_language_does_not_read_the_refused_text_as_another_number(refused):
    refused.speak("tr")
    refused.click_cell(loads(refused).view, 0, 1)
    refused.press("F2")
    refused.press("Return")
    assert (refused.project, tone(refused)) == (TWO, "stale")


def test_a_refused_field_blocks_what_depends_on_it_in_every_tab_and_nothing_else(driver):
    driver.open(
        TWO.replace(
            frames={"F": FRAME.replace(members={k: m.replace(section="S") for k, m in FRAME.members.items()})},
            calculations={**TWO.calculations, "f": {"type": "modal_analysis", "frame": "F"}},
        )
    )
    driver.type(driver.select("S", "sections").editor.shape.fields["b"], "45o")
    tones = {name: driver.select(name).results.banner.tone for name in "ctf"}
    assert [name for name in tones if tones[name] == "stale"] == ["c", "f"]
    driver.speak("tr")
    field = driver.select("S", "sections").editor.shape.fields["b"]
    assert field.text() == "45o"
    driver.click(field)
    driver.press("Esc")
    assert (field.text(), tone(driver) == "stale") == ("400", False)


def test_a_refused_material_blocks_the_sections_of_it(driver):
    driver.open(TWO)
    driver.type(driver.select("C", "materials").form.fields["fck"], "2O")
    assert "marked entry in C" in driver.select("t").results.banner.text()


def test_refused_bars_outlast_a_detour(driver):
    driver.open(TWO)
    driver.type(driver.select("S", "sections").editor.groups[0].notation, "12f2o")
    assert driver.select("T", "sections").editor.groups[0].notation.text() == "8φ20"
    assert driver.select("S", "sections").editor.groups[0].notation.text() == "12f2o"
    assert (driver.project, tone(driver)) == (TWO, "stale")


def test_export_goes_to_the_refused_entry_from_anywhere(refused):
    refused.select("t")
    refused.go_to("Frames")
    refused.window.menus.export.trigger()
    assert "c › Row 1, N (kN): “4,200”" in refused.said[-1]
    assert QApplication.focusWidget() is loads(refused).view


def test_a_load_cases_refused_entry_is_found_again_after_the_case_is_renamed(driver):
    driver.open(TWO.replace(frames={"F": FRAME}))
    editor = driver.select("F", "frames").editor
    editor.setCurrentIndex(3)
    driver.type_cell(editor.loads.uniform.view, 0, 1, "3o")
    driver.click_cell(editor.loads.cases.view, 1, 0)
    assert editor.loads.uniform.model.index(0, 1).data() == "5"
    driver.type_cell(editor.loads.cases.view, 0, 0, "Dead")
    driver.click_cell(editor.loads.cases.view, 1, 0)
    editor.setCurrentIndex(0)
    driver.select("c")
    driver.click(driver.window.workspace.refusal_bar.go)
    assert QApplication.focusWidget() is editor.loads.uniform.view
    assert (editor.loads.case_name, editor.loads.uniform.model.index(0, 1).data()) == ("Dead", "3o")


def test_the_status_bar_withdraws_and_undo_brings_the_entry_back(refused):
    refused.click(refused.window.workspace.refusal_bar.withdraw)
    assert (loads(refused).model.index(0, 1).data(), tone(refused) == "stale") == ("0", False)
    for shown in ("4,200", "0"):
        refused.window.menus.undo.trigger()
        refused.settle()
        assert loads(refused).model.index(0, 1).data() == shown


def test_it_follows_a_new_name_is_not_copied_away_and_returns_with_a_deleted_item(refused):
    refused.answers.append("d")
    refused.tab.rename()
    refused.tab.duplicate()
    assert list(refused.project.calculations) == ["d", "t"]
    refused.tab.delete()
    assert not refused.tab.context.has_errors
    refused.window.menus.undo.trigger()
    refused.select("d")
    assert (loads(refused).model.index(0, 1).data(), tone(refused)) == ("4,200", "stale")


def test_saving_and_closing_name_the_refused_entry(refused, tmp_path):
    refused.answers += [Button.Save, tmp_path / "a.kesit", Button.Cancel]
    refused.press("Ctrl+S")
    assert "“4,200”" in refused.said[0]
    assert (kesit.load(tmp_path / "a.kesit"), tone(refused)) == (TWO, "stale")
    assert not refused.window.close()
    assert "“4,200”" in refused.said[-1]


def test_a_cell_that_is_still_open_is_saved(driver, tmp_path):
    driver.open(ONE)
    driver.select("c")
    driver.click_cell(loads(driver).view, 0, 1)
    driver.write("750")
    driver.answers.append(tmp_path / "a.kesit")
    driver.press("Ctrl+S")
    assert kesit.load(tmp_path / "a.kesit").calculations["c"].loads[0].N == 750


def test_another_language_keeps_the_reason_the_row_and_the_column(refused):
    refused.select("t")
    refused.type(refused.select("T", "sections").editor.shape.fields["b"], "45o")
    refused.speak("tr")
    listing = refused.window.document.refusals.listing()
    assert listing.splitlines() == ["c › Satır 1, N (kN): “4,200”", "T › Genişlik: “45o”"]
    assert "c › Satır 1, N (kN)" in refused.window.workspace.refusal_bar.label.text()
    refused.select("c")
    reason = _("“{text}” is ambiguous: write {thousands} or {decimal}")
    assert reason.format(text="4,200", thousands="4200", decimal="4.2000") in loads(refused).reason.text()
