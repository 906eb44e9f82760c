"""Builds the Windows setup program and the portable zip into dist/, on Windows or on Linux under Wine."""

import argparse
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import toolchain
import wine
from toolchain import BUILD, DIST, HERE, PORTABLE, SETUP, VERSION

_WORK = BUILD / "installer"
_BUNDLE = _WORK / "Kesit"


def _steps(python: Path, spell: Callable[[Path], str]) -> list[list[str]]:
    prepare, spec = HERE / "bundle" / "prepare.py", HERE / "bundle" / "kesit.spec"
    folders = ["--workpath", spell(_WORK / "pyinstaller"), "--distpath", spell(_WORK)]
    return [
        [spell(python), "-X", "utf8", spell(prepare), spell(_WORK)],
        [spell(python), "-X", "utf8", "-m", "PyInstaller", "--log-level", "WARN", *folders, spell(spec)],
    ]


def _freeze(python: Path, cache: Path) -> None:
    if os.name == "nt":
        for step in _steps(python, str):
            toolchain.run(*step)
        return
    c_runtime = toolchain.c_runtime(cache)
    recipe = subprocess.run(["wine", "--version"], capture_output=True).stdout + c_runtime.read_bytes()
    recipe += (HERE / "wine.py").read_bytes()
    prefix = toolchain.cached(cache, "wine", recipe, lambda folder: wine.create_prefix(folder, c_runtime))
    with wine.running(prefix) as windows:
        for step in _steps(python, wine.windows_path):
            done = windows.run(*step, seconds=3600)
            print(done.stdout, end="", flush=True)
            if done.returncode:
                sys.exit(f"This failed: {' '.join(step)}")


def _pack() -> None:
    DIST.mkdir(exist_ok=True)
    with ThreadPoolExecutor() as beside:
        zipped = beside.submit(shutil.make_archive, str(PORTABLE.with_suffix("")), "zip", _WORK, _BUNDLE.name)
        toolchain.compile_setup(_BUNDLE, _WORK / "kesit.ico", VERSION, SETUP)
        zipped.result()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    toolchain.add_cache_option(parser)
    parser.add_argument(
        "--runtime", type=Path, metavar="ZIP", help="the official 64-bit embeddable Python to bundle, as downloaded"
    )
    options = parser.parse_args()
    if options.runtime and not options.runtime.is_file():
        parser.error(f"{options.runtime} does not exist")
    began = time.monotonic()
    if os.name != "nt":
        toolchain.install_system_packages()
    python = toolchain.windows_python(options.cache, options.runtime)
    toolchain.empty_folder(_WORK)
    for product in (SETUP, PORTABLE):
        product.unlink(missing_ok=True)  # So that a failed build leaves nothing old to be tested.
    print("Freezing with PyInstaller", flush=True)
    _freeze(python, options.cache)
    print(f"Packing, after {time.monotonic() - began:.0f} s", flush=True)
    _pack()
    for product in (SETUP, PORTABLE):
        print(f"{product}  {product.stat().st_size / 1e6:.1f} MB")
    print(f"Built in {time.monotonic() - began:.0f} s.")
    if os.name != "nt" and not options.runtime:
        print("This build holds an unofficial copy of Python. For a release, build on Windows or give --runtime.")


if __name__ == "__main__":
    main()
