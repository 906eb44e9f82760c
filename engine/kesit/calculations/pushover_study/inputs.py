"""A pushover study: what the engineer gives."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from kesit.calculations.pushover.inputs import PushCalculation
from kesit.core.i18n import N_
from kesit.core.schema import About, Positive
from kesit.materials.concrete_models import MODEL_LABELS, ModelName


class PushoverStudy(PushCalculation):
    label: ClassVar[str] = N_("Pushover study")
    counts_strengthening: ClassVar[bool] = True
    type: Literal["pushover_study"] = "pushover_study"
    models: Annotated[
        tuple[ModelName, ...],
        Field(min_length=1, max_length=len(MODEL_LABELS)),
        About(N_("Concrete models"), tip=N_("The frame is pushed with each of them."), choices=MODEL_LABELS),
    ] = ("mander", "kent_park", "saatcioglu_razvi")
    strengths: Annotated[
        tuple[Positive, ...],
        About(
            N_("Concrete strengths"), "fck", "MPa", N_("For all members; separated by semicolons. Empty: their own.")
        ),
    ] = ()
    tie_spacings: Annotated[
        tuple[Positive, ...],
        About(N_("Tie spacings"), "s", "mm", N_("For all members; separated by semicolons. Empty: their own.")),
    ] = ()
