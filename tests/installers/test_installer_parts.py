"""The parts of the build that need neither Wine nor Windows."""

import importlib
import struct
import zipfile
from pathlib import Path

import pytest
from PySide6.QtGui import QImage, QImageReader

from kesit_resources import ICON

INSTALLERS = Path(__file__).parents[2] / "installers"


@pytest.fixture
def script(monkeypatch):
    for folder in (INSTALLERS, INSTALLERS / "bundle"):
        monkeypatch.syspath_prepend(folder)
    return importlib.import_module


def test_qt_reads_the_icon_in_every_size(script, qapp, tmp_path):
    icon = tmp_path / "kesit.ico"
    icon.write_bytes(script("prepare").icon_file(ICON))
    reader, images = QImageReader(str(icon)), []
    for index in range(reader.imageCount()):
        reader.jumpToImage(index)
        images.append(QImage(reader.read()))
    assert {16, 32, 48, 256} <= {image.width() for image in images}
    assert len(images) == struct.unpack_from("<H", icon.read_bytes(), 4)[0]
    assert images[-1].pixelColor(128, 128).name() in ICON.read_text()


def test_an_import_inside_a_function_keeps_its_part_of_scipy(script, tmp_path, monkeypatch):
    (tmp_path / "lazy_user.py").write_text("def solve():\n    from scipy import constants\n")
    monkeypatch.syspath_prepend(tmp_path)
    assert "scipy.constants" in script("prepare").load_everything([tmp_path])


def test_an_import_that_cannot_be_met_stops_the_build(script, tmp_path, monkeypatch):
    (tmp_path / "needy_user.py").write_text("def solve():\n    import scipy.no_such_part\n")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(ModuleNotFoundError):
        script("prepare").load_everything([tmp_path])


def test_only_parts_that_nothing_loads_are_left_out(script, tmp_path):
    for name in ("scipy/linalg/__init__.py", "scipy/stats/__init__.py", "PySide6/QtGui.pyd", "PySide6/QtQml.pyd"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    contents, loaded = script("contents"), {"scipy.linalg", "PySide6.QtGui"}
    unused = contents.unused_modules(tmp_path, loaded)
    assert [name for name in unused if name.startswith(("scipy", "PySide6"))] == ["PySide6.QtQml", "scipy.stats"]
    kept = [r"PySide6\Qt6Gui.dll", r"PySide6\plugins\platforms\qwindows.dll", r"kesit_resources\materials.json"]
    dropped = [r"PySide6\Qt6Qml.dll", r"PySide6\opengl32sw.dll", r"PySide6\translations\qtbase_de.qm", "ucrtbase.dll"]
    assert [name for name in kept + dropped if contents.is_wanted(name, loaded)] == kept


def test_the_licences_are_those_of_what_is_bundled(script, tmp_path, monkeypatch):
    (tmp_path / "LICENSE.txt").write_text("Python's terms")
    monkeypatch.setattr("sys.base_prefix", str(tmp_path))
    text = script("contents").third_party_licences(["shapely.geometry", "PySide6.QtCore", "pypdfium2", "json"])
    for expected in ("Sean C. Gillies", "GNU LESSER GENERAL PUBLIC LICENSE", "Python's terms", "PDFium", "DejaVu"):
        assert expected in text
    assert "NumPy Developers" not in text


@pytest.mark.parametrize("folder", ["", "cp312/"], ids=["official", "repackaged"])
def test_an_embeddable_python_is_unpacked_to_see_its_packages(script, tmp_path, folder):
    with zipfile.ZipFile(tmp_path / "runtime.zip", "w") as archive:
        archive.writestr(f"{folder}python312._pth", "python312.zip\n.\n#import site\n")
    assert script("toolchain").unpack_runtime(tmp_path / "runtime.zip", tmp_path) == "3.12"
    assert (tmp_path / "python312._pth").read_text().splitlines()[2:] == [r"Lib\site-packages", "import site"]


def test_another_zip_is_refused_as_a_runtime(script, tmp_path):
    zipfile.ZipFile(tmp_path / "other.zip", "w").close()
    with pytest.raises(SystemExit, match="not an embeddable Python"):
        script("toolchain").unpack_runtime(tmp_path / "other.zip", tmp_path)


def test_the_cache_is_made_again_only_for_a_new_recipe_or_after_a_failure(script, tmp_path):
    cached, made = script("toolchain").cached, []
    with pytest.raises(ZeroDivisionError):
        cached(tmp_path, "tool", b"1", lambda folder: 1 / 0)
    folders = [cached(tmp_path, "tool", recipe, made.append) for recipe in (b"1", b"1", b"2")]
    assert made == [folders[0], folders[2]]
    assert folders[0] != folders[2]
