"""Runs in the Python for Windows before PyInstaller: draws the icon, and lists the modules that Kesit really loads.

The build leaves out the parts of SciPy and Qt that are not listed, so a new import or resource needs no change; a new
Qt plugin goes in contents.py. A part that SciPy itself loads only inside a function is not seen, and shows as a failure
of the self-test or of `kesit verify`.
"""

import ast
import importlib
import struct
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SOURCES = [ROOT / name for name in ("engine", "desktop", "resources")]
_ICON_SIZES = (16, 20, 24, 32, 40, 48, 64, 256)


def _imports(file: Path) -> Iterator[tuple[str, list[str]]]:
    """Each module that the file imports, with the names taken from it. Imports inside functions count."""
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from ((alias.name, []) for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            yield node.module, [alias.name for alias in node.names]


def load_everything(sources: Sequence[Path]) -> list[str]:
    """Import the packages in these folders and all that they import, and return the names of all loaded modules."""
    for source in sources:
        for file in sorted(source.rglob("*.py")):
            if file.stem != "__main__":
                own = ".".join(file.relative_to(source).with_suffix("").parts)
                importlib.import_module(own.removesuffix(".__init__"))
            for module, names in _imports(file):
                __import__(module, fromlist=names)
    return sorted(name for name, module in sys.modules.items() if getattr(module, "__file__", None))


def icon_file(drawing: Path) -> bytes:
    """An .ico file: a directory, then a PNG image for each size."""
    from PySide6.QtCore import QBuffer
    from PySide6.QtGui import QImage, QPainter
    from PySide6.QtSvg import QSvgRenderer

    directory, images = struct.pack("<3H", 0, 1, len(_ICON_SIZES)), b""
    for size in _ICON_SIZES:
        image, buffer = QImage(size, size, QImage.Format.Format_ARGB32), QBuffer()
        image.fill(0)
        with QPainter(image) as painter:
            QSvgRenderer(str(drawing)).render(painter)
        image.save(buffer, "PNG")
        png, offset = bytes(buffer.data().data()), 6 + 16 * len(_ICON_SIZES) + len(images)
        directory += struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, len(png), offset)
        images += png
    return directory + images


def main(work: Path) -> None:
    sys.path[:0] = map(str, SOURCES)
    (work / "modules.txt").write_text("\n".join(load_everything(SOURCES)), encoding="utf-8")
    (work / "kesit.ico").write_bytes(icon_file(importlib.import_module("kesit_resources").ICON))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
