"""The calculations of this package, for the registry."""

from kesit.calculations.base import Calculation

KINDS: tuple[type[Calculation], ...] = ()
