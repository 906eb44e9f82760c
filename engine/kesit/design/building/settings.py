"""What the engineer says about the design of a building."""

from collections.abc import Container, Mapping
from typing import Annotated, Self

from pydantic import Field

from kesit.core.i18n import N_
from kesit.core.schema import About, Flag, Name, NonNegative
from kesit.design.beams.beam_bars import BeamBars
from kesit.design.columns.column_bars import ColumnBars
from kesit.design.columns.column_table import InfillsDeclared
from kesit.design.joints.joint import JointTies
from kesit.design.preferences import Preferences
from kesit.design.walls.coupling import DiagonalBars
from kesit.design.walls.steel import WallSteel
from kesit.frames.model import MAX_MEMBERS, Label
from kesit.model.library import OnFrame

TABLES = ("columns", "beams", "walls", "joints", "diagonals")
"""The fields that hold given bars, by the names of members."""
_AT_MOST = Field(max_length=MAX_MEMBERS)


class DesignSettings(OnFrame):
    """A member has the bars that are given for it here; or else its section's; or else a proposal."""

    earthquake: Annotated[
        Name | None,
        About(N_("Earthquake loads"), tip=N_("Leave empty for the frame's first."), refers="calculation"),
    ] = None
    infills_declared: InfillsDeclared = False
    detailing_declared: Annotated[
        Flag,
        About(
            N_("Declared: detailing complies with the code"),
            tip=N_(
                "Ribbed steel of a class that the code allows; seismic ties with 135° hooks, carried into the "
                "foundation; splices, cranks and anchorage as the code places them; roughened construction joints; "
                "no openings in walls or beams."
            ),
        ),
    ] = False
    deflection_declared: Annotated[
        Flag,
        About(
            N_("Declared: deflections were checked"),
            tip=N_("For the beams that are too shallow for TS 500 to waive that check."),
        ),
    ] = False
    preferences: Annotated[
        Preferences,
        About(N_("Office bar preferences"), tip=N_("Proposals follow these; bars that you specify need not.")),
    ] = Preferences()
    grouped: Annotated[
        Flag, About(N_("Group into types"), tip=N_("Members that are alike get the same bars, at some cost in steel."))
    ] = True
    redesign: Annotated[
        Flag,
        About(N_("Ignore the sections' bars"), tip=N_("Bars are then proposed, unless the tables here give them.")),
    ] = False
    second_order: Annotated[
        Flag, About(N_("Second-order forces"), tip=N_("Otherwise a slender column cannot pass."))
    ] = True
    couplers: Annotated[
        Flag,
        About(
            N_("The columns' bars are not lapped"),
            tip=N_("They have couplers or welds, or are not spliced. Otherwise all are lapped at one section."),
        ),
    ] = False
    slab_thickness: Annotated[
        Annotated[NonNegative, Field(le=1000)] | None,
        About(
            N_("Slab thickness"), "hf", "mm", N_("For a bare frame, whose slabs Kesit cannot see; 0 if it has none.")
        ),
    ] = None
    columns: Annotated[Mapping[Label, ColumnBars], _AT_MOST] = {}
    beams: Annotated[Mapping[Label, BeamBars], _AT_MOST] = {}
    walls: Annotated[Mapping[Label, WallSteel], _AT_MOST] = {}
    joints: Annotated[Mapping[Label, JointTies], _AT_MOST] = {}
    diagonals: Annotated[Mapping[Label, DiagonalBars], _AT_MOST] = {}

    seldom_used = ("grouped", "redesign", "second_order", "couplers")

    def fixed(self) -> set[str]:
        """The members for which bars or ties are given."""
        heights = {name for name, each in self.columns.items() if each == ColumnBars(free_height=each.free_height)}
        return {name for table in TABLES for name in getattr(self, table)} - heights

    def released(self, names: Container[str]) -> Self:
        """Without these members' bars. A column keeps its free height, which is no reinforcement."""
        tables = {table: {k: bars for k, bars in getattr(self, table).items() if k not in names} for table in TABLES}
        for name, each in self.columns.items():
            if name in names and each.free_height:
                tables["columns"][name] = ColumnBars(free_height=each.free_height)
        return self.replace(**tables)
