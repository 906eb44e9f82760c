"""The analysis of a frame under one combination: what the engineer gives."""

from typing import Annotated, Any, ClassVar, Literal

from kesit.calculations.shared.combination import CombinationCalculation, OtherStiffness
from kesit.core.i18n import N_, _
from kesit.core.schema import About, Flag

_ORDERS: dict[Any, str] = {1: N_("First-order analysis"), 2: N_("Second-order analysis")}


class FrameAnalysis(CombinationCalculation):
    label: ClassVar[str] = N_("Frame analysis")
    uses_strength: ClassVar[bool] = False
    type: Literal["frame_analysis"] = "frame_analysis"
    order: Annotated[
        Literal[1, 2],
        About(N_("Theory"), tip=N_("Second order includes the sway and the bending of each member."), choices=_ORDERS),
    ] = 1
    stiffness: OtherStiffness = None
    buckling: Annotated[
        Flag, About(N_("Find the buckling factor"), tip=N_("The factor on all these loads at which the frame buckles."))
    ] = True

    @property
    def code_name(self) -> str:
        return _("Elastic analysis")
