import json
import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest

import kesit
from kesit.cli import main
from kesit_resources import example_files
from support.projects import project, section

ROOT = Path(__file__).parents[2]


@pytest.fixture
def mixed(tmp_path):
    """A project with a section that is too weak, and a calculation that cannot run."""
    weak = project(section(), kesit.Capacity(section="S", loads=[kesit.Load(N=1000, Mx=900)]))
    path = tmp_path / "Çift ğ.kesit"
    kesit.save(
        weak.replace(calculations={"ağır": kesit.MomentCurvature(section="S", N=1e5), **weak.calculations}), path
    )
    return path


def test_one_failed_calculation_does_not_stop_the_others(mixed, capsys, tmp_path):
    assert main(["run", str(mixed), "--json", "--excel", str(tmp_path / "ş.xlsx")]) == 1
    results = json.loads(capsys.readouterr().out)
    assert (results["ağır"]["status"], results["c"]["status"], results["c"]["ok"]) == ("error", "ok", False)
    assert "calculations.ağır.N" in results["ağır"]["message"]
    assert openpyxl.load_workbook(tmp_path / "ş.xlsx").sheetnames == ["Summary", "S", "ağır", "c"]


def test_unusable_files_exit_with_2(mixed, capsys, tmp_path):
    assert main(["run", str(tmp_path / "none.kesit"), "--language", "tr"]) == 2
    assert "böyle bir dosya yok" in capsys.readouterr().err
    assert main(["run", str(mixed), "--excel", str(tmp_path / "none" / "a.xlsx")]) == 2
    assert "the folder does not exist" in capsys.readouterr().err
    assert main(["run", str(mixed), "--excel", str(mixed)]) == 2
    assert kesit.load(mixed).calculations


@pytest.mark.parametrize("encoding", ["cp857", "cp1252", "ascii"])
def test_a_console_that_is_not_utf8(encoding):
    command = [sys.executable, "-m", "kesit", "run", example_files()[0], "--language", "tr"]
    done = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": encoding})
    assert (done.returncode, done.stderr) == (0, b"")
    assert "M-phi" in done.stdout.decode(encoding)
    assert b"?" not in done.stdout


def test_the_engine_starts_without_the_slow_imports():
    code = "import sys, kesit.cli; print({'PySide6', 'scipy', 'openpyxl', 'xlsxwriter'} & sys.modules.keys())"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.strip() == "set()"


@pytest.mark.parametrize("page", ["README.md", "docs/python-api.md"])
def test_the_python_in_the_docs_runs(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec("\n".join(re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)), {})
    assert capsys.readouterr().out
    assert list(tmp_path.glob("*.xlsx"))


def test_the_wheel_works_away_from_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    scripts = next((tmp_path / "site").glob("*.dist-info/entry_points.txt")).read_text()
    assert "kesit = kesit.cli:main" in scripts
    assert "kesit-desktop = kesit_desktop.app:main" in scripts
    code = (
        "import kesit.cli, kesit_desktop.app, kesit_resources as r;"
        "print(kesit.__file__, kesit_desktop.__file__, r.ICON.exists());"
        "kesit.cli.main(['run', str(r.example_files()[0]), '--language', 'tr'])"
    )
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site"), "PYTHONUTF8": "1"}
    output = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, cwd=tmp_path, env=environment
    ).stdout.decode()
    assert output.count(str(tmp_path)) == 2
    assert "True" in output
    assert "YETERLİ" in output
