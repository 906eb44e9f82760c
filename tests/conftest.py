import os
import traceback
from types import SimpleNamespace

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # The test workers already have a core each.

import pytest

from kesit import set_language
from kesit.core.store import forget_all
from kesit.project import exports as exporting
from kesit.sheets.excel_page import Book
from support.excel_limits import breaches


@pytest.fixture(autouse=True)
def _english(monkeypatch, tmp_path):
    monkeypatch.setenv("LANGUAGE", "en")
    monkeypatch.setenv("KESIT_HOME", str(tmp_path / "home"))
    set_language("en")
    forget_all()


@pytest.fixture(scope="session", autouse=True)
def _watched_exports():
    """For the whole session, so that the exports of wider fixtures are seen too."""
    seen, close, stand_in = SimpleNamespace(breaches=[], unwritten=[]), Book.close, exporting._stand_in

    def checked_close(book):
        content = close(book)
        try:
            seen.breaches += breaches(content)
        except Exception:
            seen.breaches.append(traceback.format_exc())
        return content

    def noted_stand_in(name, kind, error):
        seen.unwritten.append("".join(traceback.format_exception(error)))
        return stand_in(name, kind, error)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Book, "close", checked_close)
        patch.setattr(exporting, "_stand_in", noted_stand_in)
        yield seen


@pytest.fixture(autouse=True)
def exports(_watched_exports):
    """Fails a test that exported a workbook beyond Excel's limits, or lost a sheet, unless it clears the list.

    It fails afterwards, since an export would take an assertion inside it for the failure of one sheet.
    """
    yield _watched_exports
    faults = [*_watched_exports.breaches, *_watched_exports.unwritten]
    _watched_exports.breaches.clear()
    _watched_exports.unwritten.clear()
    if faults:
        pytest.fail("\n".join(["An exported workbook is faulty:", *faults[:10]]), pytrace=False)


@pytest.fixture
def driver(qtbot, monkeypatch, tmp_path):
    """The real main window, with its dialogs answered by the test."""
    from support.driver import Driver

    driver = Driver(qtbot, monkeypatch, tmp_path / "home")
    yield driver
    driver.close()
