"""The layers of all drawings, named as Turkish offices name them."""

from kesit.sheets.chart import BLUE, GREY, INK, RED
from kesit.sheets.drawing import Layer

AXIS = Layer("AKS", GREY, 0.13, "chain")
AXIS_NAME = Layer("AKS_ADI", INK, 0.18)
COLUMN = Layer("KOLON", INK, 0.35)
WALL = Layer("PERDE", INK, 0.35)
BEAM = Layer("KIRIS", INK, 0.25)
SLAB = Layer("DOSEME", INK, 0.18)
OPENING = Layer("BOSLUK", GREY, 0.13)
HIDDEN = Layer("GORUNMEYEN", GREY, 0.18, "dashed")
CONCRETE = Layer("BETON", INK, 0.25)
BAR = Layer("DONATI", INK, 0.35)
TIE = Layer("ETRIYE", BLUE, 0.25)
DIMENSION = Layer("OLCU", INK, 0.13)
TEXT = Layer("YAZI", INK, 0.18)
TABLE = Layer("TABLO", INK, 0.13)
FAULT = Layer("UYARI", RED, 0.35)
"""What fails, or could not be designed."""

CUT = "#BFBFBF"
"""The fill of a column or a wall that a plan cuts through."""
FILL = "TARAMA"
"""The name of the layer of fills that have no outline of their own."""
