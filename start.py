"""Sets Kesit up in `.venv` and runs it. Needs only Python 3.11 or later.

python start.py [FILE.kesit]   open the window; with no display, run an example and write its workbook
python start.py test [...]     run the tests; further arguments go to pytest
python start.py lint           run ruff, mypy and import-linter
python start.py bench [...]    run the benchmarks beside their peers; further arguments choose some by name
"""

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = SCRIPTS / ("python.exe" if os.name == "nt" else "python")

QT_PACKAGES = "libdbus-1-3 libegl1 libgl1 libfontconfig1 libglib2.0-0 libxkbcommon0 fonts-dejavu-core"
WINDOW_PACKAGES = (
    "libx11-xcb1 libxcb-cursor0 libxcb-icccm4 libxcb-image0 libxcb-keysyms1 libxcb-randr0 libxcb-render-util0 "
    "libxcb-shape0 libxcb-xkb1 libxkbcommon-x11-0"
)
OPENSEES_PACKAGES = "libblas3 liblapack3"
SPREADSHEET_PACKAGES = "libreoffice-calc"


def run(*command: object) -> int:
    return subprocess.call([str(part) for part in command], cwd=ROOT)


def succeeds(*command: object) -> bool:
    try:
        return subprocess.run([str(part) for part in command], capture_output=True).returncode == 0
    except OSError:
        return False


def missing_packages(wanted: str) -> list[str]:
    if not (shutil.which("dpkg-query") and shutil.which("apt-get")):
        return []
    listing = subprocess.run(["dpkg-query", "-W", "-f", "${Package} ${Status}\n"], capture_output=True, text=True)
    installed = {line.split()[0] for line in listing.stdout.splitlines() if line.endswith("ok installed")}
    # Debian 13 added "t64" to the names of some libraries.
    return [name for name in wanted.split() if not {name, name + "t64"} & installed]


def install_system_packages(wanted: str, optional: str = "") -> None:
    """Install what Debian lacks. Without the right to, print the command, and stop unless all of it is optional."""
    missing = missing_packages(f"{wanted} {optional}")
    if not missing:
        return
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    if is_root or succeeds("sudo", "-n", "true"):
        prefix = [] if is_root else ["sudo", "-n"]
        apt = [*prefix, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
        run(*apt, "update")
        if run(*apt, "install", "-y", "--no-install-recommends", *missing) == 0:
            return
    print("Some system packages are missing. Install them with:")
    print(f"    sudo apt-get update && sudo apt-get install -y --no-install-recommends {' '.join(missing)}", flush=True)
    if missing_packages(wanted):
        sys.exit(1)


def install(extras: str) -> None:
    """Make `.venv` and install Kesit there, unless it already holds the pinned versions."""
    if not succeeds(PYTHON, "-m", "pip", "--version"):
        if not succeeds(sys.executable, "-c", "import ensurepip"):
            install_system_packages("python3-venv")
        if run(sys.executable, "-m", "venv", "--clear", VENV):
            sys.exit("Could not make .venv. Is this folder writable?")
    pins = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    stamp = VENV / f"installed-{hashlib.sha256(pins + os.fsencode(ROOT) + extras.encode()).hexdigest()[:12]}"
    if not stamp.exists():
        print("Installing Kesit into .venv; the first time takes a few minutes.", flush=True)
        if run(PYTHON, "-m", "pip", "install", "-q", "-c", "constraints.txt", "-e", f".[{extras}]" if extras else "."):
            sys.exit("The installation failed; pip's message is above.")
        stamp.touch()


def has_display() -> bool:
    return not sys.platform.startswith("linux") or bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def start(arguments: list[str]) -> int:
    files = [Path(argument).resolve() for argument in arguments]
    if has_display():
        install_system_packages(f"{QT_PACKAGES} {WINDOW_PACKAGES}")
        install("")
        return run(PYTHON, "-m", "kesit_desktop", *files)
    install("")
    project = files[0] if files else min((ROOT / "resources" / "kesit_resources" / "examples").glob("*.kesit"))
    print("There is no display, so Kesit runs without its window.\n", flush=True)
    (ROOT / "output").mkdir(exist_ok=True)
    return run(PYTHON, "-m", "kesit", "run", project, "--excel", ROOT / "output" / f"{project.stem}.xlsx")


def test(arguments: list[str]) -> int:
    install_system_packages(QT_PACKAGES, optional=f"{SPREADSHEET_PACKAGES} {OPENSEES_PACKAGES}")
    install("test")
    return run(
        PYTHON, "-m", "pytest", "-q", "-rs", "-n", "auto", "--maxprocesses", "4", "--dist", "loadfile", *arguments
    )


def lint(arguments: list[str]) -> int:
    install("test,lint")
    checks = (("ruff", "check", "."), ("ruff", "format", "--check", "."), ("mypy",), ("lint-imports",))
    return max(abs(run(SCRIPTS / tool, *options)) for tool, *options in checks)


def bench(arguments: list[str]) -> int:
    install_system_packages(f"{QT_PACKAGES} {OPENSEES_PACKAGES} {SPREADSHEET_PACKAGES}")
    install("peers,test")
    scripts = sorted((ROOT / "tests" / "benchmarks").glob("bench_*.py"))
    chosen = [script for script in scripts if not arguments or script.stem.removeprefix("bench_") in arguments]
    return max((abs(run(PYTHON, script)) for script in chosen), default=2)


def main() -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Kesit needs Python 3.11 or later.")
    first = sys.argv[1] if len(sys.argv) > 1 else ""
    commands = {"test": test, "lint": lint, "bench": bench}
    if first in commands:
        return commands[first](sys.argv[2:])
    if first and not Path(first).is_file():
        print(__doc__)
        return 0 if first in ("-h", "--help") else 2
    return start(sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
