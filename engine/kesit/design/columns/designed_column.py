"""A column of a frame, as a building's schedule sees it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

from kesit.codes import ductile_columns as ductile
from kesit.core.formula import value_of
from kesit.design.columns.column_bars import ColumnBars
from kesit.design.columns.column_sections import with_ties
from kesit.design.columns.laps import lap_length
from kesit.design.columns.shear import cross_ties
from kesit.design.columns.stages import Checked
from kesit.design.columns.tie_proposals import STEEL_DENSITY
from kesit.design.columns.tie_set import tie_set_of
from kesit.design.member import DesignedMember, DesignKind, Takeoff
from kesit.design.tie_shapes import Tie
from kesit.sections.bars import bar_area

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

    @property
    def utilisation(self) -> float | None:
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

    def _bar_length(self, row: Checked, bar: float) -> float:
        """In mm: with one lap, and an anchorage at an end where no column goes on."""
        member, framing = row.member, row.framing
        lb = float(lap_length(bar, member.concrete, member.steel))
        starts = framing.bottom is not None
        lap = lb if starts and not member.couplers else 0.0
        foot = lb if framing.bottom and not framing.bottom.other else 0.0
        return 1000 * self.length + lap + foot + (float(ductile.end_anchorage(lb, bar)) if framing.roof else 0.0)

    @cached_property
    def takeoff(self) -> Takeoff:
        if (row := self.row) is None:
            return Takeoff()
        geometry, sizes = row.built.geometry, row.built.geometry.diameters.tolist()
        steel = {
            size: sizes.count(size) * bar_area(size) * self._bar_length(row, size) * STEEL_DENSITY
            for size in sorted(set(sizes))
        }
        if (ties := geometry.section.ties) and row.quantities.ties is not None:
            steel[ties.diameter] = steel.get(ties.diameter, 0.0) + self.share * float(value_of(row.quantities.ties))
        formwork = geometry.polygon.length / 1e3 * self.share * (row.member.clear_height or self.length)
        return Takeoff(steel=steel, concrete=geometry.region.area / 1e6 * self.length, formwork=formwork)

    def json_details(self) -> dict[str, Any]:
        if self.row is None:
            return {}
        values, geometry, outline = self.row.to_json(), self.row.built.geometry, self.row.member.outline
        found = {"type": self.type_name, **{key: values[key] for key in _IN_JSON}, "bar_places": geometry.bar_list()}
        if outline and outline.cage and (ties := geometry.section.ties):
            found["tie_legs"] = outline.cage.lines(*cross_ties(ties)).tolist()
        return found
