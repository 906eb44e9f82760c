"""The design of a whole building: what the engineer gives."""

from collections.abc import Callable
from typing import ClassVar, Literal

from kesit.calculations.base import FrameCalculation, WithChosenMembers
from kesit.codes import tbdy2018, ts500
from kesit.core.i18n import N_
from kesit.design.building.settings import TABLES, DesignSettings
from kesit.design.forces import forces_inputs
from kesit.model.library import Library, axes_of


class BuildingDesign(WithChosenMembers, DesignSettings, FrameCalculation):
    label: ClassVar[str] = N_("Building design")
    has_drawings: ClassVar[bool] = True
    type: Literal["building_design"] = "building_design"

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
