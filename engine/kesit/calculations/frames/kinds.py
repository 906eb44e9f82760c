"""The calculations of this package, for the registry."""

from kesit.calculations.base import Calculation
from kesit.calculations.frames.analysis import FrameAnalysis
from kesit.calculations.frames.earthquake import EarthquakeDbybhy2007, EarthquakeTbdy2018
from kesit.calculations.frames.modal import ModalAnalysis
from kesit.calculations.frames.slender_column import SlenderColumn
from kesit.calculations.frames.slenderness import Slenderness

KINDS: tuple[type[Calculation], ...] = (
    FrameAnalysis,
    ModalAnalysis,
    EarthquakeTbdy2018,
    EarthquakeDbybhy2007,
    Slenderness,
    SlenderColumn,
)
