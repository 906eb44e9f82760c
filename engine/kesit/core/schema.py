"""Frozen, validated inputs, and the labels that the window and the sheet show for their fields."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from kesit.core.errors import FieldPath, InputError
from kesit.core.i18n import N_, _
from kesit.core.numbers import show


def _printable(text: str) -> str:
    if re.search("[\x00-\x1f\ud800-\udfff\ufffe\uffff]", text):
        raise InputError(_("must not contain control characters"))
    return text


def _not_blank(text: str) -> str:
    if not text.strip():
        raise InputError(_("must not be empty"))
    return text


def _not_vanishing(value: float) -> float:
    if value < 1e-6:
        raise InputError(_("is too small to calculate with"))
    return value


def whole_if_so(value: Any) -> Any:
    """Other programs write 3 as 3.0."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


# The bounds lie far outside practice. They keep products of inputs inside floating-point range.
Number = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=-1e9, le=1e9)]
Positive = Annotated[float, Field(strict=True, allow_inf_nan=False, gt=0, le=1e6), AfterValidator(_not_vanishing)]
NonNegative = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=0, le=1e6)]
Count = Annotated[int, Field(strict=True, le=5000), BeforeValidator(whole_if_so)]
Flag = Annotated[bool, Field(strict=True)]
Text = Annotated[str, Field(strict=True, max_length=500), AfterValidator(_printable)]
Name = Annotated[Text, AfterValidator(_not_blank)]
Point = tuple[Number, Number]


@dataclass(frozen=True, eq=False)
class About:
    """How a field is presented. `label`, `tip` and the choices' labels are catalogue entries."""

    label: str
    symbol: str = ""
    unit: str = ""
    tip: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)
    refers: str = ""
    """The kind of project item that the field names, such as "concrete"."""
    is_member: bool = False
    """It names a member, which a building's tables show and take as the plans print it."""
    thickest_bar: str = ""
    """For an area that a table also takes as bars, such as 3φ16: the field that gets their diameter."""


_REASONS = {
    "missing": N_("is missing"),
    "extra_forbidden": N_("is not a key that Kesit knows"),
    "greater_than": N_("must be greater than {gt}"),
    "greater_than_equal": N_("must be at least {ge}"),
    "less_than": N_("must be less than {lt}"),
    "less_than_equal": N_("must be at most {le}"),
    "finite_number": N_("must be a finite number"),
    "float_type": N_("must be a number"),
    "int_type": N_("must be a whole number"),
    "bool_type": N_("must be true or false"),
    "string_type": N_("must be text"),
    "string_too_long": N_("must be at most {max_length} characters long"),
    "tuple_type": N_("must be a list"),
    "too_short": N_("needs at least {min_length} entries"),
    "too_long": N_("may have at most {max_length} entries"),
    "literal_error": N_("must be one of {expected}"),
    "union_tag_invalid": N_("the type “{tag}” is unknown; the known types are {expected_tags}"),
    "union_tag_not_found": N_("needs a “type”"),
    **dict.fromkeys(("dict_type", "model_type", "model_attributes_type"), N_("must be an object with named keys")),
}


def _path_in(data: Any, location: FieldPath) -> FieldPath:
    """Pydantic's location without the type tags that it inserts for unions."""
    path: list[str | int] = []
    tag_expected = False
    for part in location:
        if tag_expected and data["type"] == part:
            tag_expected = False
            continue
        if part != "[key]":
            path.append(part)
        try:
            data = data[part]
        except (LookupError, TypeError):
            data = None
        tag_expected = isinstance(data, Mapping) and isinstance(data.get("type"), str)
    return tuple(path)


def _input_error(error: ValidationError, data: Any) -> InputError:
    problems = error.errors(include_url=False)
    # A misspelt key also leaves a key missing; the misspelling is the more useful of the two.
    problem = next((each for each in problems if each["type"] == "extra_forbidden"), problems[0])
    path, context = _path_in(data, problem["loc"]), problem.get("ctx", {})
    if isinstance(own := context.get("error"), InputError):
        return InputError(own.reason, *path, *own.field)
    values = {key: show(value) if isinstance(value, float) else str(value)[:300] for key, value in context.items()}
    if "expected" in values:
        values["expected"] = values["expected"].replace(" or ", ", ")
    return InputError(_(_REASONS.get(problem["type"], N_("is not valid"))).format(**values), *path)


if TYPE_CHECKING:
    from pydantic._internal._model_construction import ModelMetaclass
else:
    ModelMetaclass = type(BaseModel)


class _RaisingInputError(ModelMetaclass):
    def __call__(cls, /, **fields: Any) -> Any:
        try:
            return super().__call__(**fields)
        except ValidationError as error:
            raise _input_error(error, fields) from None


class Input(BaseModel, metaclass=_RaisingInputError):
    """An immutable value that is checked when it is made. A bad field raises InputError."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    first_values: ClassVar[Mapping[str, Any]] = {}
    """For the fields without a default, when an editor needs a new value to start from."""

    seldom_used: ClassVar[tuple[str, ...]] = ()
    """The fields that a form folds away, beside those of the base classes. None that a green verdict needs."""

    @classmethod
    def starter(cls) -> Self:
        return cls(**cls.first_values)

    def replace(self, **changes: Any) -> Self:
        """A checked copy with some fields changed."""
        return type(self)(**{**dict(self), **changes})


def about(model: type[Input], name: str) -> About | None:
    return next((item for item in model.model_fields[name].metadata if isinstance(item, About)), None)
