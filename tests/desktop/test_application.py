"""Workers, recovery, crashes, languages and random use."""

import os
import random
import subprocess
import sys
import threading
import time

import pytest
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QLabel, QLineEdit, QMessageBox, QTabBar, QWidget

import kesit
from kesit.core.i18n import _
from kesit.project.outcomes import attempt
from kesit_desktop import crashes
from kesit_desktop.dialogs import Button
from kesit_desktop.help import Guide
from kesit_desktop.widgets.fields import ChoiceField, FlagField, TextField
from kesit_desktop.workers import Worker
from kesit_resources import example_files
from support.messages import source_messages


def endless(started):
    def work(progress):
        started.set()
        while True:
            progress(None)
            time.sleep(0.001)

    return work


def test_a_newer_job_cancels_the_older_and_runs_off_the_windows_thread(driver):
    worker, started, delivered = Worker(driver.window), threading.Event(), []
    worker.run(endless(started), delivered.append, delivered.append)
    assert started.wait(30)
    worker.run(lambda _progress: threading.current_thread(), delivered.append, delivered.append)
    driver.settle()
    assert len(delivered) == 1
    assert delivered[0] is not threading.main_thread()


def test_closing_in_the_middle_of_a_run_leaves_no_thread(driver):
    started, delivered = threading.Event(), []
    driver.tab.results.worker.run(endless(started), delivered.append, delivered.append)
    assert started.wait(30)
    assert driver.window.close()
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("kesit")]
    assert not delivered


def test_changes_are_not_lost_without_a_question(driver, tmp_path):
    driver.type(driver.tab.editor.shape.fields["b"], "450")
    driver.answers += [Button.Cancel, Button.Save, tmp_path / "none" / "a.kesit", Button.Discard]
    assert not driver.window.close()
    driver.window.files.new()
    assert "the folder does not exist" in driver.said[-1]
    assert driver.project.sections["S1"].shape.b == 450
    assert driver.window.close()


def test_a_bad_file_leaves_the_project_open(driver, tmp_path):
    before = driver.project
    (tmp_path / "cut.kesit").write_text('{"format": 1, ')
    driver.window.files.open(tmp_path / "cut.kesit")
    assert "cut short" in driver.said[-1]
    assert driver.project is before


KILLED = """
import os, sys
from pathlib import Path
from PySide6.QtCore import QTimer
from kesit_desktop.app import start
application, window = start(Path(sys.argv[1]))
def edit():
    window.document.edit(window.document.project.replace(title="unsaved"), "")
def save_and_die():
    if not list(window.preferences.folder.glob("recovery/*.kesit")):
        return QTimer.singleShot(100, save_and_die)
    os.fsync = lambda descriptor: os._exit(9)
    window.files.save()
QTimer.singleShot(0, edit)
QTimer.singleShot(100, save_and_die)
application.exec()
"""


def test_a_kill_during_a_save_loses_nothing(driver, tmp_path):
    path = tmp_path / "a.kesit"
    kesit.save(driver.project.replace(title="saved"), path)
    assert subprocess.run([sys.executable, "-c", KILLED, path], env=os.environ, timeout=120).returncode == 9
    assert kesit.load(path).title == "saved"
    driver.answers.append(Button.Yes)
    driver.window.files.resume(None)
    assert (driver.project.title, driver.window.document.path, driver.window.document.modified) == (
        "unsaved",
        path,
        True,
    )
    assert not driver.window.files.autosave.orphans()
    assert not list(tmp_path.glob(".*.tmp"))


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_exception_gets_a_dialog_and_a_log_and_the_project_survives(driver, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    crashes.install(driver.folder)
    with monkeypatch.context() as broken:
        broken.setattr(kesit.Project, "run", lambda *_arguments: 1 / 0)
        driver.type(driver.tab.editor.shape.fields["b"], "450")
    (dialog,) = [each for each in QApplication.topLevelWidgets() if isinstance(each, QMessageBox) and each.isVisible()]
    dialog.close()
    assert "ZeroDivisionError" in (driver.folder / crashes.LOG_NAME).read_text(encoding="utf-8")
    assert not driver.tab.results.current
    driver.type(driver.tab.editor.shape.fields["h"], "650")
    assert driver.tab.results.outcome.result.built.geometry.region.area == 450 * 650


def visible(parent, kind):
    return [widget for widget in parent.findChildren(kind) if widget.isVisible()]


def test_every_tab_speaks_turkish_fits_a_small_screen_and_explains_its_inputs(driver):
    before = driver.project
    driver.window.menus.languages["tr"].trigger()
    driver.settle()
    assert driver.project is before
    english = {text for text in source_messages() if _(text) != text} - {_(text) for text in source_messages()}
    for example in example_files():
        driver.window.files.open_example(example)
        for tab in driver.window.editors:
            for entry in {entry.kind: entry for entry in tab.entries()}.values():
                driver.window.tabs.setCurrentWidget(tab)
                tab.select(entry.item)
                QApplication.processEvents()
                texts = {widget.text() for kind in (QLabel, QAbstractButton) for widget in visible(tab, kind)}
                texts |= {bar.tabText(index) for bar in visible(tab, QTabBar) for index in range(bar.count())}
                texts |= {widget.toolTip() for widget in visible(tab, QWidget)}
                assert not texts & english
                assert [f for kind in (QLineEdit, QComboBox) for f in visible(tab, kind) if not f.toolTip()] == []
                least = driver.window.minimumSizeHint()
                assert (least.width() <= 1366, least.height() <= 700) == (True, True), entry


def test_the_guide_and_the_examples_are_at_hand(driver):
    driver.window.menus.languages["tr"].trigger()
    driver.settle()
    driver.window.menus.guide.trigger()
    assert "Elemanlar" in driver.window.findChild(Guide).text.toPlainText()
    driver.window.findChild(Guide).close()
    driver.window.files.open_example(example_files()[1])
    assert driver.project.title == "Daire, L, kutu ve perde"


@pytest.mark.parametrize("seed", range(5))
def test_random_edits_undos_and_cancels_never_show_a_stale_result_as_current(driver, seed):
    dice, window = random.Random(seed), driver.window
    window.files.open_example(
        next(each for each in example_files() if each.name.startswith(("01", "02", "10", "20", "40")[seed]))
    )
    driver.settle()
    tab = driver.tab

    def retype():
        if fields := [field for field in visible(tab, TextField) if not field.isReadOnly()]:
            field = dice.choice(fields)
            field.selectAll()
            field.insert(
                dice.choice(["", "0", "-3", "x", "1", "3", "4", "12", "45", "0,4", "350", "900", "1e7", "8f18"])
            )

    def choose():
        if fields := visible(tab, ChoiceField):
            field = dice.choice(fields)
            field.setCurrentIndex(dice.randrange(field.count()))
            field.edited.emit()

    def tick():
        if fields := visible(tab, FlagField):
            dice.choice(fields).click()

    def turn_page():
        bar = dice.choice(visible(tab, QTabBar))
        bar.setCurrentIndex(dice.randrange(bar.count()))

    def select():
        if entries := tab.entries():
            tab.select(dice.choice(entries).item)

    history = window.document.history
    actions = [retype] * 6 + [choose, tick, turn_page, select] * 2 + [history.undo] * 3 + [history.redo]
    for step in range(60):
        dice.choice([*actions, tab.results.button.click, tab.duplicate, tab.delete])()
        QApplication.processEvents()
        if step % 6 == 5:
            driver.settle()
            if outcome := tab.results.outcome:
                assert outcome.to_json() == attempt(driver.project, outcome.name).to_json()
            else:
                assert tab.results.banner.tone == "stale" or tab.results.board.plot is None
