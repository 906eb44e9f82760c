"""The design of a whole building: what the engineer gives."""

from collections.abc import Callable
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from kesit.calculations.base import FrameCalculation
from kesit.codes import tbdy2018, ts500
from kesit.core.i18n import N_
from kesit.design.building.settings import TABLES, DesignSettings
from kesit.design.forces import forces_inputs
from kesit.frames.model import Label
from kesit.model.library import Library, axes_of


class BuildingDesign(DesignSettings, FrameCalculation):
    label: ClassVar[str] = N_("Building design")
    has_drawings: ClassVar[bool] = True
    type: Literal["building_design"] = "building_design"
    sheets: Annotated[tuple[Label, ...], Field(max_length=200)] = ()
    """The members that get their full working, besides the governing one of each kind."""

    @property
    def code_name(self) -> str:
        return f"{ts500.NAME}; {tbdy2018.NAME}"

    def inputs(self, library: Library) -> tuple[object, ...]:
        return self, axes_of(library, self.frame), *forces_inputs(library, self.frame, self.earthquake)

    def renamed(self, new_name: Callable[[str], str | None]) -> "BuildingDesign":
        """Without what it says of the members that have no new name."""
        tables = {
            table: {new: bars for name, bars in getattr(self, table).items() if (new := new_name(name))}
            for table in TABLES
        }
        return self.replace(**tables, sheets=list(filter(None, map(new_name, self.sheets))))

    def with_sheet_switched(self, name: str) -> "BuildingDesign":
        others = [each for each in self.sheets if each != name]
        return self.replace(sheets=others if name in self.sheets else [*others, name])
