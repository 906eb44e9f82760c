"""The moment-curvature curve of a section: what the engineer gives."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from kesit.calculations.base import DeductBars, SectionCalculation
from kesit.codes import tbdy2018
from kesit.core.i18n import N_
from kesit.core.schema import About, Flag, Number
from kesit.materials.concrete_models import MODEL_LABELS, ModelName
from kesit.materials.definitions import Strain


class MomentCurvature(SectionCalculation):
    label: ClassVar[str] = N_("Moment-curvature")
    counts_strengthening: ClassVar[bool] = True
    type: Literal["moment_curvature"] = "moment_curvature"
    N: Annotated[Number, About(N_("Axial force"), "N", "kN", N_("Positive in compression."))] = 0.0
    angle: Annotated[
        Number,
        Field(ge=-360, le=360),
        About(N_("Bending angle"), "θ", "°", N_("0° compresses the +y face (Mx), and 90° the +x face (My).")),
    ] = 0.0
    model: Annotated[
        ModelName, About(N_("Concrete model"), tip=N_("The law of the cover and the core."), choices=MODEL_LABELS)
    ] = "mander"
    hardening: Annotated[Flag, About(N_("Strain hardening"), tip=N_("Otherwise they are elastic-plastic."))] = True
    tension: Annotated[Flag, About(N_("Concrete takes tension"), tip=N_("Needed for the cracking point."))] = False
    deduct_bars: DeductBars = False
    eps_cu: Annotated[
        Strain | None,
        About(N_("Ultimate strain of the core"), "εcu", "", N_("Leave empty for the model's own value.")),
    ] = None
    compare_models: Annotated[
        tuple[ModelName, ...],
        Field(max_length=len(MODEL_LABELS)),
        About(N_("Compare with"), tip=N_("Other models to draw on the same plot."), choices=MODEL_LABELS),
    ] = ()
    compare_N: Annotated[
        tuple[Number, ...],
        Field(max_length=10),
        About(N_("Other axial forces"), "N", "kN", N_("Other axial forces to draw, separated by semicolons.")),
    ] = ()

    seldom_used = ("hardening", "tension", "deduct_bars", "eps_cu")

    @property
    def code_name(self) -> str:
        return tbdy2018.NAME
