"""Every kind of calculation. A kind listed here is known to the project file, the command line and the workbook."""

import operator
from functools import reduce
from typing import TYPE_CHECKING, Annotated

from pydantic import Field

from kesit.calculations.base import Calculation
from kesit.calculations.columns import kinds as columns
from kesit.calculations.frames import kinds as frames
from kesit.calculations.pushover import kinds as pushover
from kesit.calculations.sections import kinds as sections
from kesit.calculations.working_stress import kinds as working_stress

KINDS = (*sections.KINDS, *columns.KINDS, *working_stress.KINDS, *frames.KINDS, *pushover.KINDS)

if TYPE_CHECKING:
    AnyCalculation = Calculation
else:
    AnyCalculation = Annotated[reduce(operator.or_, KINDS), Field(discriminator="type")]
