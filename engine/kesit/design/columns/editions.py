"""The earthquake codes that a column can be designed to."""

from typing import Annotated, Literal

from kesit.codes.dbybhy2007 import columns as dbybhy2007
from kesit.codes.ductile_columns import Edition
from kesit.codes.systems import Ductility
from kesit.codes.tbdy2018 import columns as tbdy2018
from kesit.core.i18n import N_
from kesit.core.schema import About

EDITIONS = {"tbdy2018": tbdy2018.EDITION, "dbybhy2007": dbybhy2007.EDITION}
CodeName = Annotated[
    Literal["tbdy2018", "dbybhy2007"],
    About(
        N_("Earthquake code"),
        tip=N_("Its rules for columns apply together with TS 500."),
        choices={key: edition.name for key, edition in EDITIONS.items()},
    ),
]


def edition_for(code: str, ductility: Ductility | None) -> Edition:
    """A mixed system's frames are of limited ductility. Kesit has those rules only for TBDY 2018."""
    return tbdy2018.LIMITED if code == "tbdy2018" and ductility in ("limited", "mixed") else EDITIONS[code]
