"""A building's load cases beyond G, Q and S, such as another program's model brings."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.core.schema import Flag, NonNegative, Number
from kesit.frames.model import FloorLoad, Label, Role, Terse

_Share = Annotated[NonNegative, Field(le=1)]


class CaseNames(Terse):
    """The cases that take the loads which every plan has."""

    own_weight: Label = "G"
    slab_dead: Label = "G"
    infill: Label = "G"
    live: Label = "Q"
    snow: Label = "S"


class FurtherCase(Terse):
    role: Role
    self_weight: Flag = False
    floor: tuple[FloorLoad, ...] = ()


class PartLoad(Terse):
    """Downwards: in kN/m² on a slab, in kN on a column's top, and in kN/m on a beam or a wall.

    On those two it runs between two shares of the length, and changes to `last` on its way if that is given.
    """

    case: Label
    value: Number
    last: Number | None = None
    start: _Share = 0.0
    end: _Share = 1.0

    @model_validator(mode="after")
    def _has_a_length(self) -> Self:
        if self.start >= self.end:
            raise InputError(_("must lie before the end"), "start")
        return self


PartLoads = Annotated[tuple[PartLoad, ...], Field(max_length=2000)]
