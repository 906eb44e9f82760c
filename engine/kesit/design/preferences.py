"""How an office likes its bars. Proposals keep to it; given bars need not."""

from typing import Annotated

from pydantic import Field

from kesit.core.i18n import N_
from kesit.core.schema import About, Input, Positive

_Diameters = Annotated[tuple[Annotated[Positive, Field(ge=6, le=50)], ...], Field(min_length=1, max_length=12)]
_LIST_TIP = N_("The diameters that Kesit may propose, with spaces between.")


class Preferences(Input):
    beam_bars: Annotated[_Diameters, About(N_("Beam bars"), "φ", "mm", _LIST_TIP)] = (12.0, 14.0, 16.0, 20.0, 22.0)
    column_bars: Annotated[_Diameters, About(N_("Column and boundary bars"), "φ", "mm", _LIST_TIP)] = (
        14.0,
        16.0,
        20.0,
        22.0,
        26.0,
    )
    web_bars: Annotated[_Diameters, About(N_("Web bars of walls"), "φ", "mm", _LIST_TIP)] = (
        8.0,
        10.0,
        12.0,
        14.0,
        16.0,
    )
    ties: Annotated[_Diameters, About(N_("Ties"), "φw", "mm", _LIST_TIP)] = (8.0, 10.0, 12.0)
    cover: Annotated[
        Annotated[Positive, Field(ge=10, le=100)],
        About(N_("Clear cover"), "cc", "mm", N_("To the hoops. A cross-tie's hooks lie one diameter further out.")),
    ] = 25.0
    target: Annotated[
        Annotated[Positive, Field(ge=0.5, le=1)],
        About(N_("Target utilisation"), "", "", N_("Proposed bars keep bending below it, where any bars can.")),
    ] = 0.95
