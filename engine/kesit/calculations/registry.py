"""Every kind of calculation. A kind listed here is known to the project file, the command line and the workbook."""

from typing import Annotated

from pydantic import Field

from kesit.calculations.capacity import Capacity
from kesit.calculations.moment_curvature import MomentCurvature
from kesit.calculations.required_steel import RequiredSteel

AnyCalculation = Annotated[Capacity | RequiredSteel | MomentCurvature, Field(discriminator="type")]
