"""A frame's periods and modes: what the engineer gives."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from kesit.calculations.base import FrameCalculation
from kesit.calculations.shared.combination import OtherStiffness
from kesit.core.i18n import N_, _
from kesit.core.schema import About, Count
from kesit.earthquake.cases import earthquake_for
from kesit.frames.model import LIVE_SHARE
from kesit.model.library import Library


class ModalAnalysis(FrameCalculation):
    label: ClassVar[str] = N_("Modal analysis")
    uses_strength: ClassVar[bool] = False
    type: Literal["modal_analysis"] = "modal_analysis"
    modes: Annotated[
        Count, Field(ge=1, le=200), About(N_("Modes"), "n", "", N_("How many to find, from the longest period on."))
    ] = 12
    stiffness: OtherStiffness = None

    def live_share(self, library: Library) -> float:
        """That of the frame's first earthquake loads, if it has any."""
        code = earthquake_for(library, self.frame)
        return code.live_shares[0] if code else LIVE_SHARE

    def inputs(self, library: Library) -> tuple[object, ...]:
        return *super().inputs(library), self.live_share(library)

    @property
    def code_name(self) -> str:
        return _("Elastic analysis")
