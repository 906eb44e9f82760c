"""The inputs that count the legs of ties: a section's, a jacket's or a joint's."""

from typing import Annotated

from pydantic import Field

from kesit.core.i18n import N_
from kesit.core.schema import About

Legs = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=2, le=50)]
LegsAlongB = Annotated[
    Legs, About(N_("Legs along b"), "mb", "", N_("Legs parallel to x. A diagonal leg counts by its cosine."))
]
LegsAlongH = Annotated[
    Legs, About(N_("Legs along h"), "mh", "", N_("Legs parallel to y. A diagonal leg counts by its cosine."))
]
