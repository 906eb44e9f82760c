"""What the start page says and shows of each example."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from kesit.core.i18n import N_, _
from kesit_resources import EXAMPLE_SKETCHES, example_titles

Pen = Literal["concrete", "void", "wall", "line", "faint", "steel", "bar"]
Mark = tuple[Pen, list[int]]
"""The x and y of each point in turn, with y downwards. Each point of a "bar" is one bar."""
SKETCH_SIZE = 1000

# By the number in the file's name. One of each main task comes first.
LINES = {
    "01": N_("Capacity, required steel and moment-curvature"),
    "10": N_("From a table of forces to a schedule"),
    "23": N_("Five storeys, ready to be designed"),
    "24": N_("Every member's bars, ready for the report"),
    "32": N_("Assessed as it stands, and strengthened"),
    "02": N_("Sections that are not rectangles"),
    "03": N_("Weak concrete and plain bars"),
    "04": N_("FRP wrap, steel jacket and concrete jackets"),
    "11": N_("The worst direction, and capacity shear"),
    "12": N_("Bending, shear and torsion"),
    "13": N_("Shear in beam-column joints"),
    "14": N_("Boundary elements, web bars and shear"),
    "20": N_("Buckling lengths and magnified moments"),
    "21": N_("A space frame on skew axes"),
    "22": N_("Seismic loads, modes and columns"),
    "30": N_("A published pushover study"),
    "31": N_("Pushover and performance level"),
    "40": N_("Columns and walls by allowable stresses"),
    "41": N_("Stresses in a rectangle, an L and a circle"),
    "42": N_("Seventy tables, computed anew"),
}


@dataclass(frozen=True)
class Example:
    path: Path
    title: str
    line: str
    sketch: list[Mark]


def examples() -> list[Example]:
    """In the current language."""
    sketches = json.loads(EXAMPLE_SKETCHES.read_bytes())
    found = {
        path.name[:2]: Example(path, _(title), _(LINES.get(path.name[:2], "")), sketches.get(path.stem, []))
        for path, title in example_titles().items()
    }
    return [found[number] for number in dict.fromkeys([*LINES, *found]) if number in found]
