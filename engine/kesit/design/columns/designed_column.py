"""A column of a frame, as a building's schedule sees it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

from kesit.design.check import Check
from kesit.design.columns.column_bars import ColumnBars
from kesit.design.columns.column_sections import with_ties
from kesit.design.columns.cut_lengths import ColumnCut, ColumnCutter
from kesit.design.columns.governing import is_of_strength
from kesit.design.columns.shear import cross_ties
from kesit.design.columns.stages import Checked
from kesit.design.columns.tie_set import tie_set_of
from kesit.design.cut_bars import CutBars
from kesit.design.governing_load import GoverningLoad
from kesit.design.member import DesignedMember, DesignKind
from kesit.design.tie_shapes import Tie

_IN_JSON = ("rho_required", "rho", "governing_load", "section", "middle_spacing", "end_zone_length")


@dataclass(frozen=True, eq=False, kw_only=True)
class DesignedColumn(DesignedMember):
    """`row` is None if it could not be designed. Its concrete runs from floor to floor, through the joint."""

    kind: ClassVar[DesignKind] = "column"
    row: Checked | None
    length: float
    """In m."""
    share: float = 1.0
    """Of the column's length, if its section changes between the floors."""
    type_name: str = ""
    cutter: ColumnCutter

    def is_of_strength(self, check: Check) -> bool:
        return is_of_strength(check)

    def load_of(self, check: Check) -> GoverningLoad:
        return self.row.load_of(check) if self.row else GoverningLoad()

    @cached_property
    def utilisation(self) -> float | None:
        """In bending."""
        return self.row.utilisation if self.row else None

    @property
    def bars(self) -> ColumnBars:
        """The input that gives it the bars and ties that it has now."""
        if self.row is None:
            return ColumnBars()
        column = self.row.column
        if "ties" in self.proposed:
            column = with_ties(column, self.row.built.section.ties, self.row.middle_spacing)
        return ColumnBars(**{name: getattr(column, name) for name in ColumnBars.model_fields})

    def texts(self) -> tuple[str, str, str]:
        return (self.row.size_text(), self.row.bars_text(), self.row.ties_text()) if self.row else ("–", "–", "–")

    @property
    def tie_set(self) -> tuple[Tie, ...]:
        return tie_set_of(self.row, self.row.built.section.ties) if self.row else ()

    @cached_property
    def cut(self) -> ColumnCut | None:
        return self.cutter.cut(self.name, self.row) if self.row else None

    @property
    def cut_bars(self) -> Sequence[CutBars]:
        return self.cut.bars if self.cut else ()

    def concrete_and_formwork(self) -> tuple[float, float]:
        if (row := self.row) is None:
            return 0.0, 0.0
        geometry, clear = row.built.geometry, self.share * (row.member.clear_height or self.length)
        return geometry.region.area / 1e6 * self.length, geometry.polygon.length / 1e3 * clear

    def json_details(self) -> dict[str, Any]:
        if self.row is None:
            return {}
        values, geometry, outline = self.row.to_json(), self.row.built.geometry, self.row.member.outline
        found = {"type": self.type_name, **{key: values[key] for key in _IN_JSON}, "bar_places": geometry.bar_list()}
        if outline and outline.cage and (ties := geometry.section.ties):
            found["tie_legs"] = outline.cage.lines(*cross_ties(ties)).tolist()
        return found
