"""The calculations of this package, for the registry."""

from kesit.calculations.base import Calculation
from kesit.calculations.sections.capacity import Capacity
from kesit.calculations.sections.moment_curvature import MomentCurvature
from kesit.calculations.sections.required_steel import RequiredSteel

KINDS: tuple[type[Calculation], ...] = (Capacity, RequiredSteel, MomentCurvature)
