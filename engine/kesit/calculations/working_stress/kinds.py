"""The calculations of this package, for the registry."""

from kesit.calculations.base import Calculation
from kesit.calculations.working_stress.check import SectionStresses
from kesit.calculations.working_stress.design import WorkingStress
from kesit.calculations.working_stress.tables import HandbookTables, StressTable

KINDS: tuple[type[Calculation], ...] = (WorkingStress, SectionStresses, StressTable, HandbookTables)
