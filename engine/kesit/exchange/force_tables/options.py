"""What the engineer tells Kesit about a table. An option fills only what the file lacks."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from kesit.core.errors import InputError
from kesit.core.i18n import N_, _
from kesit.exchange.force_tables.headers import UNITS, plain

LEAST_SIDE = 100
"""In mm. A smaller side of a column is a size in cm or m."""
COMPRESSION_LABELS = {
    "positive": N_("Positive"),
    "negative": N_("Negative"),
    "ends": N_("Positive at the first end only"),
}
SOURCE_LABELS = {"static": N_("Static loads"), "spectrum": N_("Spectrum")}


@dataclass(frozen=True)
class TableOptions:
    """`size` is b and h in mm (no h for a circle), and `bars` is a text such as "8φ16"."""

    concrete: str | None = None
    steel: str | None = None
    size: tuple[float, float | None] | None = None
    bars: str | None = None
    roles: Mapping[str, str] = field(default_factory=dict)
    """By case. A case's name covers all its steps."""
    headers: Mapping[str, str] = field(default_factory=dict)
    """What a header means, as a key of MEANINGS."""
    decimal_mark: str | None = None
    settings: Mapping[str, Any] = field(default_factory=dict)
    """Other fields of the ColumnDesign."""
    units: tuple[str, str] | None = None
    """Of force and of length, for forces, moments and stations."""
    size_unit: str | None = None
    """For sides, covers and spacings; not for bar diameters."""
    header_units: Mapping[str, str] = field(default_factory=dict)
    """By header. These come before `units` and `size_unit`."""
    compression: str | None = None
    """Its sign in the table, as a key of COMPRESSION_LABELS."""
    storey_height: float | None = None
    """In m, for piers."""
    earthquake_source: str | None = None
    """Of the cases Ex and Ey, as a key of SOURCE_LABELS. A spectrum's forces have no signs."""


def parse_size(text: str) -> tuple[float, float | None]:
    """From "400x600", or "D500" for a circle."""
    circle = re.fullmatch(r"\s*[DdφØ]\s*(\d+)\s*", text)
    found = circle or re.fullmatch(r"\s*(\d+)\s*[xX×*/]\s*(\d+)\s*", text)
    if not found or min(map(float, found.groups())) < LEAST_SIDE:
        raise InputError(_("write the size in mm as 400x600, or as D500 for a circle"))
    return float(found[1]), None if circle else float(found[2])


def parse_units(text: str) -> tuple[str, str]:
    """From "tonf,m" or "kgf-cm". A force alone goes with metres."""
    force, *lengths = re.split(r"[\s,;·*-]+", text.strip())
    length = lengths[0] if lengths else "m"
    if len(lengths) > 1 or plain(force) not in UNITS["kN"] or plain(length) not in UNITS["m"]:
        raise InputError(_("write the units of force and length as kN,m or tonf,m or kgf,cm"))
    return force, length
