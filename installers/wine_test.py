"""Installs what build.py made in a clean Wine prefix, uses it, and uninstalls it. Any fault gives exit status 1."""

import argparse
import json
import re
import shutil
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable
from pathlib import Path

import toolchain
import wine
from toolchain import BUILD, PORTABLE, RUNTIME_FOLDER, SETUP, VERSION
from wine import Wine, windows_path

_OUTPUT = BUILD / "wine-test"
_FOLDER = "C:\\Mühendislik İşleri\\Kesit çğıİöşü"
_PROJECT = "Şişli köprüsü.kesit"
_UNINSTALL_KEY = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\Kesit"
_OWN_PATH = r"%USERPROFILE%\tools;C:\other"
_OLDER_VERSION = "0.0.1"
_MOST_BYTES = 70e6


def _require(holds: object, claim: str, evidence: str = "") -> None:
    print(f"{'ok    ' if holds else 'FAILED'} {claim}", flush=True)
    if not holds:
        sys.exit(evidence or 1)


def _soon(condition: Callable[[], object], seconds: float = 120) -> bool:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            return False
        time.sleep(0.3)
    return True


def read_registry(export: str) -> dict[str, dict[str, str]]:
    """The text values of a .reg file, by key and name. A key's default value is named "@"."""
    keys: dict[str, dict[str, str]] = {}
    values: dict[str, str] = {}
    for line in re.sub(r"\\\n\s*", "", export).splitlines():
        if line.startswith("["):
            values = keys.setdefault(line[1:-1].partition("\\")[2], {})
        elif match := re.fullmatch(r'"?(.+?)"?="(.*)"', line):
            values[match[1]] = re.sub(r"\\(.)", r"\1", match[2])
        elif match := re.fullmatch(r'"?(.+?)"?=hex\(2\):(.*)', line):
            values[match[1]] = bytes.fromhex(match[2].replace(",", "")).decode("utf-16-le").rstrip("\0")
    return keys


class _Trial:
    def __init__(self, windows: Wine, scratch: Path) -> None:
        self.windows, self.scratch = windows, scratch
        self.drive = windows.prefix / "drive_c"
        self.folder = self.drive / _FOLDER[3:].replace("\\", "/")
        self.project = self.folder / _PROJECT

    def registry(self) -> dict[str, dict[str, str]]:
        export = self.scratch / "user.reg"
        self.windows.run("reg", "export", "HKCU", windows_path(export), "/y").check_returncode()
        return read_registry(export.read_text(encoding="utf-16"))

    def set_path(self, path: str) -> None:
        command = ("reg", "add", r"HKCU\Environment", "/v", "Path", "/t", "REG_EXPAND_SZ", "/d", path, "/f")
        self.windows.run(*command).check_returncode()

    def shortcuts(self) -> list[Path]:
        return list(self.drive.glob("users/*/AppData/Roaming/Microsoft/Windows/Start Menu/Programs/Kesit.lnk"))

    def install_older(self) -> None:
        """The same script around a stand-in for the program stands for an older release."""
        bundle, setup = self.scratch / "older", self.scratch / "older.exe"
        (bundle / RUNTIME_FOLDER).mkdir(parents=True)
        for name in ("kesit.exe", "kesit-desktop.exe", f"{RUNTIME_FOLDER}/obsolete.dll"):
            (bundle / name).write_text("older")
        toolchain.compile_setup(bundle, BUILD / "installer" / "kesit.ico", _OLDER_VERSION, setup)
        long_path = ";".join(f"C:\\tool{number}" for number in range(1000))
        self.set_path(long_path)
        self.windows.run(setup, "/S")
        [usual] = self.drive.glob("users/*/AppData/Local/Programs/Kesit")
        _require((usual / "kesit.exe").exists(), f"version {_OLDER_VERSION} installs in the user's own folder")
        _require(self.registry()["Environment"]["Path"] == long_path, "a PATH too long for NSIS is left whole")
        self.set_path(_OWN_PATH)
        # NSIS wants /D without quotes, which Wine would put round an argument with spaces.
        self.windows.run(setup, "/S", *f"/D={_FOLDER}".split())
        _require((self.folder / "kesit.exe").exists() and not usual.exists(), f"it moves to {_FOLDER}")
        examples = toolchain.ROOT / "resources" / "kesit_resources" / "examples"
        shutil.copyfile(min(examples.glob("*.kesit")), self.project)

    def upgrade(self) -> None:
        _require(self.windows.run(SETUP, "/S").returncode == 0, f"{SETUP.name} installs silently")
        registry = self.registry()
        entry = registry[_UNINSTALL_KEY]
        replaced = (entry["DisplayVersion"], entry["InstallLocation"]) == (VERSION, _FOLDER)
        _require(replaced and not list(self.folder.rglob("obsolete.dll")), "it replaces the older version", str(entry))
        path = registry["Environment"]["Path"]
        _require(path == f"{_OWN_PATH};{_FOLDER}", "the user's PATH gains its folder, once", path)
        licences = (self.folder / "THIRD-PARTY-LICENCES.txt").read_text(encoding="utf-8")
        libraries = "numpy ", "shapely ", "ezdxf ", "reportlab ", "pypdfium2 ", "PySide6", "Python 3", "LGPL-3.0"
        named = all(f"\n{name}" in licences for name in libraries)
        _require(named, "the third-party licences are there")
        with zipfile.ZipFile(PORTABLE) as archive:
            files = [name for name in archive.namelist() if not name.endswith("/")]
            same = all(archive.read(name) == (self.folder / name.partition("/")[2]).read_bytes() for name in files)
            archive.extractall(self.drive / "Taşınır")
        _require(same, f"the portable zip holds the same {len(files)} files")

    def use_command(self) -> None:
        for claim, command in (
            ("the portable kesit.exe runs", ["C:\\Taşınır\\Kesit\\kesit.exe"]),
            ("a new console finds `kesit`", ["cmd", "/c", "kesit"]),
        ):
            done = self.windows.run(*command, "--version")
            _require(done.stdout.strip() == f"kesit {VERSION}", claim, done.stdout)
        kesit, workbook = f"{_FOLDER}\\kesit.exe", _OUTPUT / "command.xlsx"
        report = workbook.with_suffix(".pdf")
        outputs = "--json", "--excel", windows_path(workbook), "--pdf", windows_path(report)
        done = self.windows.run(kesit, "run", f"{_FOLDER}\\{_PROJECT}", *outputs)
        results = json.loads(done.stdout) if done.returncode == 0 else {}
        _require(results and zipfile.is_zipfile(workbook), f"`kesit run` gives {len(results)} results", done.stdout)
        _require(report.read_bytes().startswith(b"%PDF"), "it writes a PDF")
        done = self.windows.run(kesit, "verify", folder=_OUTPUT)
        _require(done.returncode == 0, "`kesit verify` exits with 0", done.stdout)

    def self_test(self, language: str) -> None:
        arguments = ("--self-test", windows_path(_OUTPUT), "--language", language)
        done = self.windows.run(f"{_FOLDER}\\kesit-desktop.exe", *arguments, seconds=1800)
        report = _OUTPUT / "report.txt"
        for line in report.read_text(encoding="utf-8").splitlines() if report.exists() else []:
            print(f"       {line}")
        pictures = len(list(_OUTPUT.glob("*.png")))
        _require(done.returncode == 0 and pictures, f"the self-test passes, with {pictures} screenshots", done.stdout)
        reports, drawings = (len(list(_OUTPUT.glob(f"[0-9]*.{suffix}"))) for suffix in ("pdf", "dxf"))
        _require(reports and drawings, f"it wrote {reports} PDF reports and {drawings} DXF files")

    def _windows(self) -> list[str]:
        listing = self.windows.run("wmic", "process", "get", "name,processid").stdout.replace("\0", "")  # UTF-16
        return re.findall(r"kesit-desktop\.exe\s+(\d+)", listing)

    def _close_window(self) -> None:
        def closed() -> bool:
            running = self._windows()
            for process in running:
                self.windows.run("taskkill", "/pid", process)  # Without /f this asks, as the close button does.
            return not running

        _require(_soon(closed), "the window closes")

    def use_shell(self) -> None:
        def opened() -> bool:
            settings = self.drive.glob("users/*/AppData/Local/Kesit/settings.ini")
            return any(_PROJECT in file.read_text(encoding="utf-8") for file in settings)

        # Windows merges the user's file types with the machine's. Wine 8 reads only the machine's.
        for key in (r"Software\Classes\.kesit", r"Software\Classes\Kesit.Project"):
            self.windows.run("reg", "copy", f"HKCU\\{key}", f"HKLM\\{key}", "/s", "/f")
        self.windows.quietly("wine", "start", f"{_FOLDER}\\{_PROJECT}")
        _require(_soon(opened), f"a double-click opens {_PROJECT}")
        refused = self.windows.run(SETUP, "/S").returncode == 2
        _require(refused and (self.folder / "LICENSE.txt").exists(), "the setup refuses to replace a running Kesit")
        self._close_window()
        # Wine 8 follows a shortcut's ANSI path, which loses İ and ş, so the shortcut is read and not started.
        link = b"".join(shortcut.read_bytes() for shortcut in self.shortcuts())
        named = all(part.encode("utf-16-le") in link for part in (_FOLDER, "kesit-desktop.exe"))
        _require(named, "the Start-menu entry names the program and its folder")

    def uninstall(self) -> None:
        before = self.project.read_bytes()
        self.windows.quietly("wine", f"{_FOLDER}\\uninstall-kesit.exe", "/S")
        _require(_soon(lambda: _UNINSTALL_KEY not in self.registry()), "it uninstalls silently")
        left, registry = list(self.folder.iterdir()), self.registry()
        untouched = left == [self.project] and self.project.read_bytes() == before
        _require(untouched, "the user's project is unchanged, and alone in the folder", str(left))
        traces = [key for key in registry if "kesit" in key.lower()] + self.shortcuts()
        _require(not traces, "the file type and the Start-menu entry are gone", str(traces))
        path = registry["Environment"]["Path"]
        _require(path == _OWN_PATH, "the user's PATH is as it was", path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    toolchain.add_cache_option(parser)
    parser.add_argument("--language", choices=("tr", "en"), default="tr", help="of the self-test (default: tr)")
    options = parser.parse_args()
    if sys.platform != "linux":
        parser.error("this test needs Linux; on Windows, install Kesit and run kesit-desktop --self-test")
    if not (SETUP.exists() and PORTABLE.exists()):
        parser.error(f"{SETUP} is missing; run installers/build.py first")
    began = time.monotonic()
    toolchain.install_system_packages()
    toolchain.empty_folder(_OUTPUT)
    print(subprocess.run(["wine", "--version"], capture_output=True, text=True).stdout.strip())
    with tempfile.TemporaryDirectory(prefix="kesit-wine-") as name:
        prefix = Path(name) / "prefix"
        wine.create_prefix(prefix, toolchain.c_runtime(options.cache))
        with wine.running(prefix) as windows:
            trial = _Trial(windows, Path(name))
            trial.install_older()
            trial.upgrade()
            trial.use_command()
            trial.self_test(options.language)
            trial.use_shell()
            trial.uninstall()
    size = SETUP.stat().st_size
    _require(size < _MOST_BYTES, f"the setup program is {size / 1e6:.1f} MB; the limit is {_MOST_BYTES / 1e6:.0f} MB")
    print(f"Passed in {time.monotonic() - began:.0f} s. The screenshots and workbooks are in {_OUTPUT}")


if __name__ == "__main__":
    main()
