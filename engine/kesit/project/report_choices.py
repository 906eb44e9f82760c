"""What the engineer wants in the report. It is saved with the project."""

from typing import Annotated, Literal

from kesit.core.i18n import N_
from kesit.core.schema import About, Flag, Input, Name, Text

FORMS = {"short": N_("Short form"), "full": N_("Full form")}
_ON_THE_COVER = N_("Printed on the report's cover.")
_BESIDE_THE_NAME = N_("Printed beside the name.")


class ReportChoices(Input):
    form: Literal["short", "full"] = "short"
    cover: Flag | None = None
    """With the contents. If it is not chosen, only a report of one section with nothing to put there has none."""
    model: Flag = True
    drawings: Flag = True
    left_out: Annotated[tuple[Name, ...], About(N_("Calculations"), refers="calculation")] = ()
    engineer_number: Annotated[Text, About(N_("Engineer's registry no."), tip=_BESIDE_THE_NAME)] = ""
    checker_number: Annotated[Text, About(N_("Checker's registry no."), tip=_BESIDE_THE_NAME)] = ""
    owner: Annotated[Text, About(N_("Owner"), tip=_ON_THE_COVER)] = ""
    address: Annotated[Text, About(N_("Address"), tip=_ON_THE_COVER)] = ""
    block: Annotated[Text, About(N_("Block (ada)"), tip=_ON_THE_COVER)] = ""
    parcel: Annotated[Text, About(N_("Parcel (parsel)"), tip=_ON_THE_COVER)] = ""
