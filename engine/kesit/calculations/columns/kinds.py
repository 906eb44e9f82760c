"""The calculations of this package, for the registry."""

from kesit.calculations.base import Calculation
from kesit.calculations.columns.column_design import ColumnDesign
from kesit.calculations.columns.k_table import KTable
from kesit.calculations.columns.probable_moment import ProbableMoment
from kesit.calculations.columns.seismic_direction import SeismicDirection

KINDS: tuple[type[Calculation], ...] = (ColumnDesign, SeismicDirection, ProbableMoment, KTable)
