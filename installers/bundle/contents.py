"""What goes into the bundle and what stays out, and the licences of what goes in."""

import re
import sys
from collections.abc import Collection, Iterable
from importlib import metadata
from pathlib import Path, PureWindowsPath

_LICENCES = Path(__file__).resolve().parents[1] / "licences"
_FONT_LICENCE = _LICENCES.parents[1] / "resources" / "kesit_resources" / "fonts" / "LICENSE.txt"
_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
# The Qt wheels carry only a note for commercial licensees. The notice and the GNU texts stand for them.
_UNDER_THE_NOTICE = {"pyside6_essentials", "shiboken6"}
_QT_PLUGINS = {"qwindows", "qoffscreen", "qsvgicon", "qsvg", "qico", "qjpeg"}
_UNUSED_FILES = re.compile(
    r"(^|/)(opengl32sw\.dll|ucrtbase\.dll|api-ms-win-[^/]*)$"  # Software OpenGL, and parts of Windows itself
    r"|^pyqtgraph/(colors/maps|icons/peegee)/"
    r"|^pil/_(avif|webp|imagingcms|imagingtk)\."  # Pillow only writes PNG files here.
    r"|\.(lib|pyi|pxd)$"
)
# Libraries reach for these in code that Kesit never runs.
_OPTIONAL = ("_hashlib", "_ssl", "ssl", "sqlite3", "setuptools", "pyqtgraph.opengl")


def unused_modules(site: Path, loaded: Collection[str]) -> list[str]:
    """The parts of SciPy and Qt that nothing loaded when all of Kesit's imports were run, and optional extras."""
    scipy = [f"scipy.{path.parent.name}" for path in site.glob("scipy/*/__init__.py")]
    qt = [f"PySide6.{path.name.partition('.')[0]}" for path in site.glob("PySide6/Qt*.pyd")]
    # Without OpenSSL, hashlib uses the digests that are built into Python.
    return sorted(name for name in (*scipy, *qt, *_OPTIONAL) if name not in loaded or name == "_hashlib")


def is_wanted(destination: str, loaded: Collection[str]) -> bool:
    path = PureWindowsPath(destination)
    if path.parts[:2] == ("PySide6", "plugins"):
        return path.stem in _QT_PLUGINS
    if path.parts[:2] == ("PySide6", "translations"):
        return path.stem == "qtbase_tr"
    if path.parts[0] == "PySide6" and path.name.startswith("Qt6"):
        return f"PySide6.Qt{path.stem.removeprefix('Qt6')}" in loaded
    return not _UNUSED_FILES.search(path.as_posix().lower())


def _licence_of(name: str) -> tuple[str, str]:
    distribution = metadata.distribution(name)
    title = f"{distribution.name} {distribution.version}"
    if name.lower().replace("-", "_") in _UNDER_THE_NOTICE:
        return title, "Under the GNU Lesser General Public License, version 3, whose text is below."
    own = [file for file in distribution.files or () if file.parts[0].endswith(".dist-info")]
    texts = [file.locate().read_bytes().decode(errors="replace") for file in own if _LICENCE_FILE.search(str(file))]
    if not texts:
        raise SystemExit(f"{title} is in the bundle, but it has no licence file.")
    return title, "\n\n".join(texts)


def third_party_licences(modules: Iterable[str]) -> str:
    """The licences of the distributions that these modules come from, and Python's."""
    owners = metadata.packages_distributions()
    names = {name for module in modules for name in owners.get(module.partition(".")[0], ())} - {"kesit"}
    parts = [_licence_of(name) for name in sorted(names, key=str.lower)]
    parts.append((f"Python {sys.version.split()[0]}", Path(sys.base_prefix, "LICENSE.txt").read_text(encoding="utf-8")))
    parts.append(("DejaVu fonts", _FONT_LICENCE.read_text(encoding="utf-8")))
    parts += [(path.stem, path.read_text(encoding="utf-8")) for path in sorted(_LICENCES.glob("*GPL*.txt"))]
    rule = "=" * 100
    sections = (f"{rule}\n{title}\n{rule}\n\n{text}" for title, text in parts)
    return "\n\n".join([(_LICENCES / "notice.txt").read_text(encoding="utf-8"), *sections]).replace("\r\n", "\n")
