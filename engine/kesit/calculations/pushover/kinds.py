"""The calculations of this package, for the registry."""

from kesit.calculations.base import Calculation
from kesit.calculations.pushover.pushover import Pushover
from kesit.calculations.pushover.study import PushoverStudy

KINDS: tuple[type[Calculation], ...] = (Pushover, PushoverStudy)
