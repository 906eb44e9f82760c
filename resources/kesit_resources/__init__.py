"""The files that ship with Kesit: examples, the material catalogue, translations, the guide, icons and fonts."""

import json
from pathlib import Path

_FOLDER = Path(__file__).parent
ICON = _FOLDER / "icons" / "kesit.svg"
EXAMPLE_SKETCHES = _FOLDER / "example_sketches.json"
FONTS = _FOLDER / "fonts"
INDICATORS = _FOLDER / "icons" / "indicators"


def example_files() -> list[Path]:
    return sorted((_FOLDER / "examples").glob("*.kesit"))


def example_titles() -> dict[Path, str]:
    """In English."""
    return {path: json.loads(path.read_bytes())["title"] for path in example_files()}


def guide(language: str) -> str:
    """As Markdown."""
    return (_FOLDER / "guide" / f"{language}.md").read_text(encoding="utf-8")


def material_catalogue() -> str:
    return (_FOLDER / "materials.json").read_text(encoding="utf-8")


def translation_catalogue(language: str) -> str:
    return (_FOLDER / "translations" / f"{language}.po").read_text(encoding="utf-8")
