"""What a layer is likely to hold, by its name in Turkish or English."""

import re
import unicodedata
from typing import Literal

from kesit.core.i18n import N_
from kesit.exchange.dxf.drawing import Drawing

PlanRole = Literal["axes", "columns", "beams", "beam_faces", "walls", "wall_faces", "openings", "underlay", "unused"]
PLAN_ROLES: dict[PlanRole, str] = {
    "axes": N_("Axes"),
    "columns": N_("Columns"),
    "beams": N_("Beams by centre lines"),
    "beam_faces": N_("Beams by their faces"),
    "walls": N_("Walls by centre lines"),
    "wall_faces": N_("Walls by their faces"),
    "openings": N_("Openings in slabs"),
    "underlay": N_("Underlay only"),
    "unused": N_("Not used"),
}
SectionRole = Literal["all", "concrete", "bars", "unused"]
SECTION_ROLES: dict[SectionRole, str] = {
    "all": N_("Concrete and bars"),
    "concrete": N_("Outline and holes"),
    "bars": N_("Bars"),
    "unused": N_("Not used"),
}

# Each pattern matches from the start of a word.
_NOTES = r"TEXT|TXT|YAZI|DIM|OLCU|ANNO|IDEN|LABEL|TAGS?\b|NAME|ISIM|ISMI|ADI\b|DEFPOINTS|ANTET|TITLE|PAFTA|KOT\b"
_BARS = r"DONATI|DEMIR|REBAR|REINF|BARS?\b"
_TIES = r"ETRIYE|CIROZ|TIES?\b|STIRRUP|HOOP|LINKS?\b"
_AXES = r"AKS|AXIS|AXES|GRID|CENT(ER|RE) ?LINE|EKSEN"
# A duvar is of masonry, as the architect's walls are.
_NOT_THE_FRAME = r"DUVAR|TUGLA|BRICK|MASONRY|PARTITION|INFILL|CURTAIN|A WALL|TEMEL|FOUND|FOOTING|FNDN|KESIT|DETA"
_MEMBERS: dict[PlanRole, str] = {
    "openings": r"BOSLU|OPENING|VOID|SHAFT|SAFT",
    "beams": r"KIRIS|BEAM|GIRDER|SPANDREL|CB\b",
    "columns": r"KOLON|COLUMN|COLS?\b|SUTUN",
    "walls": r"PERDE|(SHEAR)?WALL|PIER",
    "axes": _AXES,
}


def _says(layer: str, *patterns: str) -> bool:
    letters = unicodedata.normalize("NFKD", layer.upper().translate(str.maketrans("ÝÞÐ", "ISG")))  # 1254 read as 1252
    words = re.sub(r"[^A-Z]+", " ", letters.encode("ascii", "ignore").decode())
    return any(re.search(rf"\b(?:{pattern})", words) for pattern in patterns)


def named_role(drawing: Drawing, layer: str) -> PlanRole:
    """It does not tell centre lines from faces."""
    if layer in drawing.hidden_layers:
        return "unused"
    if _says(layer, _NOTES, _BARS, _TIES, _NOT_THE_FRAME):
        return "underlay"
    role: PlanRole = next((role for role, pattern in _MEMBERS.items() if _says(layer, pattern)), "underlay")
    return "axes" if role == "columns" and _says(layer, _AXES) else role


def section_roles(drawing: Drawing) -> dict[str, SectionRole]:
    def role(layer: str) -> SectionRole:
        if layer in drawing.hidden_layers or _says(layer, _NOTES, _TIES, _AXES):
            return "unused"
        return "bars" if _says(layer, _BARS) else "all"

    return {layer: role(layer) for layer in drawing.layers}
