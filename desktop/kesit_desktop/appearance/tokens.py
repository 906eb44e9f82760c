"""The colours, distances and type sizes of the window. The meaning of verdicts' colours is in `kesit.sheets.styles`."""

from dataclasses import dataclass
from typing import Literal

from PySide6.QtGui import QFont
from PySide6.QtWidgets import QApplication

from kesit.sheets import styles

# Pixels at 100 %
TIGHT, GAP, MARGIN, WIDE = 4, 8, 12, 24
RADIUS = 4
ICON_SIZE = 16

TypeSize = Literal["small", "body", "heading", "title"]
_TYPE_SCALE: dict[TypeSize, float] = {"small": 0.9, "body": 1.0, "heading": 1.2, "title": 1.8}


@dataclass(frozen=True, kw_only=True)
class Theme:
    window: str
    """Behind menus, tools and lists."""
    surface: str
    """Behind inputs, drawings and tables."""
    field: str
    stripe: str
    """Every other row of a table."""
    hover: str
    selected: str
    rule: str
    """Between panes and rows."""
    outline: str
    """Round what can be typed in or pressed."""
    text: str
    muted: str
    disabled: str
    accent: str
    """As a fill, under `on_accent`."""
    on_accent: str
    link: str
    """The accent as text or as a line."""
    passes: str
    caution: str
    error: str
    """These three are for text and icons; each also reads on its fill."""
    passes_fill: str
    caution_fill: str
    error_fill: str


LIGHT = Theme(
    window="#F2F4F7",
    surface="#FFFFFF",
    field="#FFFFFF",
    stripe="#F8F9FB",
    hover="#E7EBF0",
    selected="#DAE9F7",
    rule="#DFE3E9",
    outline="#B9C1CC",
    text="#1B232D",
    muted="#566170",
    disabled="#98A1AD",
    accent=styles.ACCENT,
    on_accent="#FFFFFF",
    link=styles.ACCENT,
    passes="#0B6444",
    caution="#7A4E00",
    error="#A3200F",
    passes_fill=styles.PASSES,
    caution_fill=styles.WARNING,
    error_fill=styles.FAILS,
)
DARK = Theme(
    window="#191C21",
    surface="#22262C",
    field="#1A1D22",
    stripe="#272B32",
    hover="#30363E",
    selected="#27435F",
    rule="#353B44",
    outline="#525B67",
    text="#E6E9ED",
    muted="#ABB4C0",
    disabled="#6B7480",
    accent="#2B72B3",
    on_accent="#FFFFFF",
    link="#82BFF0",
    passes="#72D9AE",
    caution="#F3C562",
    error="#FFA58C",
    passes_fill="#1B4536",
    caution_fill="#4D3D14",
    error_fill="#5A2820",
)


def is_dark() -> bool:
    return QApplication.palette().base().color().lightness() < 128


def theme() -> Theme:
    return DARK if is_dark() else LIGHT


def fill(colour: str) -> str:
    """A fill of the printed sheet, as the theme shows it under its own text."""
    if not is_dark():
        return colour
    return {
        styles.PASSES: DARK.passes_fill,
        styles.WARNING: DARK.caution_fill,
        styles.FAILS: DARK.error_fill,
        styles.ZONE_FILLS[2]: "#56341A",
    }.get(colour, DARK.hover)


def font(size: TypeSize = "body", *, bold: bool = False) -> QFont:
    """The system's font, so that its user's choice of size is kept."""
    scaled = QApplication.font()
    scaled.setPointSizeF(scaled.pointSizeF() * _TYPE_SCALE[size])
    scaled.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    return scaled
