"""Text can be read in both themes, a colour has one meaning, and forms line up with nothing cut off."""

import re
from pathlib import Path

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QAbstractButton, QLabel, QScrollArea, QTabBar, QToolButton

import kesit
import kesit_desktop
from kesit.sheets import styles
from kesit_desktop.appearance.icons import icon
from kesit_desktop.appearance.tokens import DARK, LIGHT
from kesit_desktop.widgets.fields import ChoiceField, TextField
from kesit_desktop.widgets.folding import Fold
from kesit_desktop.widgets.form_grid import FormGrid
from kesit_desktop.widgets.result_table import ResultRows, ResultTable
from kesit_resources import example_files


def contrast(first, second):
    """As WCAG 2.1 defines it."""

    def luminance(colour):
        linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in QColor(colour).getRgbF()[:3]]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]

    darker, lighter = sorted(map(luminance, (first, second)))
    return (lighter + 0.05) / (darker + 0.05)


def test_the_measure_of_contrast_gives_the_published_values():
    assert contrast("black", "white") == pytest.approx(21)
    assert contrast("#767676", "white") == pytest.approx(4.54, abs=0.01)


@pytest.mark.parametrize("theme", [LIGHT, DARK], ids=["light", "dark"])
def test_every_text_stands_out_from_what_it_is_written_on(theme):
    grounds = "window", "surface", "field", "stripe", "hover", "selected"
    verdicts = "passes", "caution", "error"
    pairs = [(ink, ground) for ink in ("text", "muted", "link", *verdicts) for ground in grounds]
    pairs += [(ink, f"{verdict}_fill") for verdict in verdicts for ink in ("text", "link", verdict)]
    pairs.append(("on_accent", "accent"))
    assert [pair for pair in pairs if contrast(*(getattr(theme, name) for name in pair)) < 4.5] == []


def test_no_damage_zone_is_green_and_each_has_its_own_sign():
    assert not any(70 < QColor(colour).hue() < 180 for colour in styles.ZONE_COLOURS)
    assert len(set(styles.ZONE_COLOURS)) == len(set(styles.ZONE_MARKERS)) == 4


def test_every_icon_that_is_named_exists_and_none_is_qts_own(qtbot):
    source = "".join(path.read_text(encoding="utf-8") for path in Path(kesit_desktop.__file__).parent.rglob("*.py"))
    assert "standardIcon" not in source
    for name in set(re.findall(r'\bicon(?:_button)?\("([a-z0-9-]+)"', source)):
        image = icon(name).pixmap(16).toImage()
        assert any(image.pixelColor(x, y).alpha() for x in range(16) for y in range(16)), name


def clipped_in(pane):
    """The texts in a pane that have less room than they need."""
    found = [area for area in pane.findChildren(QScrollArea) if area.horizontalScrollBar().isVisible()]
    for each in pane.findChildren(ChoiceField):
        found += [each.currentText()] * (each.isVisible() and each.width_needed() > each.width())
    for each in pane.findChildren(TextField):
        margins, text = each.textMargins(), each.text() or each.placeholderText()
        room = each.width() - margins.left() - margins.right() - 12
        found += [text] * (each.isVisible() and each.fontMetrics().horizontalAdvance(text) > room)
    for each in pane.findChildren(QLabel):
        pieces = each.text().split() if each.wordWrap() else [each.text()]
        widest = max(map(each.fontMetrics().horizontalAdvance, pieces), default=0)
        found += [each.text()] * (each.isVisible() and widest > each.width())
    for each in pane.findChildren(QAbstractButton):
        shows_text = each.isVisible() and each.text() and not isinstance(each, QToolButton)
        found += [each.text()] * bool(shows_text and each.sizeHint().width() > each.width() + 2)
    for each in pane.findChildren(QTabBar):
        found += [each.tabText(0)] * (each.isVisible() and each.sizeHint().width() > each.width())
    return found


@pytest.mark.parametrize("number", ["01", "12", "20"])
def test_in_turkish_on_a_small_screen_the_forms_line_up_and_nothing_is_cut_off(driver, number):
    driver.speak("tr")
    driver.open(project := kesit.load(next(path for path in example_files() if path.name.startswith(number))))
    kinds = {each.type: (name, "calculations") for name, each in project.calculations.items()}
    for item in [*kinds.values(), *((name, "sections") for name in list(project.sections)[:1])]:
        pane = driver.select(*item).widget(1)
        for fold in pane.findChildren(Fold):
            fold.set_open(True)
        driver.settle()
        assert driver.window.width() == 1366
        assert clipped_in(pane) == [], item
        fields = [each for each in pane.findChildren(TextField) if isinstance(each.parent(), FormGrid)]
        assert len({(each.mapTo(pane, QPoint()).x(), each.width()) for each in fields if each.isVisible()}) <= 1, item


def test_a_long_list_shows_its_start(qtbot):
    qtbot.addWidget(field := TextField(str, str))
    field.resize(80, 24)
    field.show_value("4,2; 7,2; 10,2; 13,2; 16,2; 19,2")
    field.grab()
    assert field.cursorPositionAt(QPoint(2, 12)) == 0


def test_a_narrow_table_cuts_neither_a_number_nor_the_reason_for_a_failure(qtbot):
    reason, rows = "The anchorage of the top bars is too short at end i", [["K", 1.0, "Shear"] for _row in range(500)]
    rows[333], rows[401] = ["K", 1.0, reason], ["K", -123456789.0, "Shear"]
    qtbot.addWidget(table := ResultTable())
    table.resize(200, 200)
    table.show_rows(ResultRows([("A", None), ("B", 1), ("C", None)], rows, {(333, 0): styles.FAILS}), None)
    assert table.columnWidth(1) > table.fontMetrics().horizontalAdvance(table.content.text(401, 1))
    assert table.columnWidth(2) > table.fontMetrics().horizontalAdvance(reason)
