"""A Wine prefix with a display of its own."""

import os
import shutil
import struct
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_OVERRIDES = "mscoree,mshtml=;winemenubuilder.exe,winedbg.exe=d"


def windows_path(path: Path) -> str:
    return "Z:" + str(path.resolve()).replace("/", "\\")


class Wine:
    def __init__(self, prefix: Path, display: str) -> None:
        self.prefix = prefix
        foreign = ("PYTHON", "QT_", "KESIT_", "WINE", "WAYLAND_")
        self.environment = {name: value for name, value in os.environ.items() if not name.startswith(foreign)} | {
            "DISPLAY": display,
            "LC_ALL": "C.UTF-8",
            "WINEARCH": "win64",
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": _OVERRIDES,
            "WINEPREFIX": str(prefix),
        }

    def run(
        self, *command: object, seconds: float = 900, folder: Path | None = None
    ) -> subprocess.CompletedProcess[str]:
        """Its `stdout` holds the errors too. It is a pipe, since under Wine 8 Python cannot start on a file."""
        return subprocess.run(
            ["wine", *map(str, command)],
            env=self.environment,
            cwd=folder,
            input="",
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
            timeout=seconds,
        )

    def quietly(self, *command: str) -> int:
        """For a command that leaves processes behind, which would hold a pipe open."""
        nowhere = subprocess.DEVNULL
        return subprocess.call(command, env=self.environment, stdin=nowhere, stdout=nowhere, stderr=nowhere)

    def stop(self) -> None:
        """End what runs in this prefix, and in no other."""
        self.quietly("wineserver", "-k")
        self.quietly("wineserver", "-w")


@contextmanager
def _display() -> Iterator[str]:
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            number = server.stdout.readline().strip() if server.stdout else ""
            if not number:
                raise SystemExit("Xvfb did not start.")
            yield f":{number}"
        finally:
            server.terminate()


def _forwarding_library(name: str, function: str, target: str) -> bytes:
    """A 64-bit DLL with no code: its one section is an export table that passes `function` on to `target`."""
    page, block = 0x1000, 0x200
    texts = [text.encode() + b"\0" for text in (name, function, target)]
    name_at, function_at, target_at = (page + 50 + sum(map(len, texts[:index])) for index in range(3))
    directory = struct.pack("<12x7I", name_at, 1, 1, 1, page + 40, page + 44, page + 48)
    exports = directory + struct.pack("<IIH", target_at, function_at, 0) + b"".join(texts)
    headers = (
        struct.pack("<2s58xI4s", b"MZ", 64, b"PE"),
        struct.pack("<HH12xHH", 0x8664, 1, 240, 0x2022),  # x64, one section, a DLL
        struct.pack(
            "<H22xQ2I6H4x2I4x2H", 0x20B, 0x1_8000_0000, page, block, 6, 0, 0, 0, 6, 0, 2 * page, block, 2, 0x160
        ),
        struct.pack("<36x3I120x", 16, page, len(exports)),  # Of 16 directories, only the exports
        struct.pack("<8s4I12xI", b".edata", len(exports), page, block, block, 0x4000_0040),
    )
    return b"".join(headers).ljust(block, b"\0") + exports.ljust(block, b"\0")


def create_prefix(prefix: Path, c_runtime: Path) -> None:
    """Windows 10 with nothing installed, and with the two system libraries that Wine 8 falls short in."""
    with _display() as display:
        wine = Wine(prefix, display)
        try:
            if wine.quietly("wine", "winecfg", "-v", "win10"):
                raise SystemExit(f"Wine could not make a prefix in {prefix}.")
        finally:
            wine.stop()
    system = prefix / "drive_c" / "windows" / "system32"
    (system / c_runtime.name).unlink(missing_ok=True)
    shutil.copy(c_runtime, system)
    # pydantic's core asks Windows 10 for random bytes through this library, which Wine 8 lacks.
    random = system / "bcryptprimitives.dll"
    if not random.exists():
        random.write_bytes(_forwarding_library(random.name, "ProcessPrng", "advapi32.SystemFunction036"))


@contextmanager
def running(prefix: Path) -> Iterator[Wine]:
    with _display() as display:
        wine = Wine(prefix, display)
        wine.environment["WINEDLLOVERRIDES"] += ";ucrtbase=n,b"
        try:
            wine.quietly("wineserver", "-p")
            wine.quietly("wine", "wineboot")
            yield wine
        finally:
            wine.stop()
