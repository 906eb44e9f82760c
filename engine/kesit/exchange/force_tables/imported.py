"""What an import gives."""

from collections.abc import Mapping
from dataclasses import dataclass

from kesit.calculations.column_design.inputs import ColumnDesign
from kesit.calculations.wall_design.inputs import WallDesign
from kesit.exchange.force_tables.cases import Case
from kesit.exchange.force_tables.findings import Question
from kesit.exchange.force_tables.units import Unit
from kesit.materials.definitions import Concrete, Steel


@dataclass(frozen=True)
class Imported:
    """The design may be used only when nothing is open: no `lacking` option, `unknown_roles` or `questions`."""

    design: ColumnDesign | WallDesign
    materials: Mapping[str, Concrete | Steel]
    units: Mapping[str, Unit]
    """By the keys of MEANINGS."""
    cases: Mapping[str, Case]
    unknown_roles: tuple[str, ...]
    """The names of cases, each of which covers its steps."""
    lacking: tuple[str, ...]
    questions: tuple[Question, ...]
    doubts: tuple[str, ...]
    """Those of the design's notes that need a look. They come first there."""
