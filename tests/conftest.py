import os

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

import pytest

from kesit import set_language


@pytest.fixture(autouse=True)
def _english(monkeypatch, tmp_path):
    monkeypatch.setenv("LANGUAGE", "en")
    monkeypatch.setenv("KESIT_HOME", str(tmp_path / "home"))
    set_language("en")


@pytest.fixture
def driver(qtbot, monkeypatch, tmp_path):
    """The real main window, with its dialogs answered by the test."""
    from support.driver import Driver

    driver = Driver(qtbot, monkeypatch, tmp_path / "home")
    yield driver
    driver.close()
