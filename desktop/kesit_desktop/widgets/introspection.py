"""What an input model's type annotations say about the widgets that it needs."""

from dataclasses import dataclass
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic_core import PydanticUndefined

from kesit.core.i18n import _
from kesit.core.schema import About, Input, about


@dataclass(frozen=True)
class FieldInfo:
    """`kind` is the plain type of the value, or of its entries if it is `repeated`."""

    name: str
    about: About
    kind: Any
    optional: bool
    repeated: bool
    seldom_used: bool = False
    default: Any = None

    @property
    def label(self) -> str:
        return _(self.about.label)

    @property
    def tooltip(self) -> str:
        unit = f" ({self.about.unit})" if self.about.unit else ""
        return f"{self.label}{unit}" + (f"\n{_(self.about.tip)}" if self.about.tip else "")

    def is_default(self, value: Any) -> bool:
        """Of a field that has no default, any empty value is."""
        return not value if self.default is PydanticUndefined else bool(value == self.default)

    @property
    def is_model(self) -> bool:
        return isinstance(self.kind, type) and issubclass(self.kind, Input)


def _plain(annotation: Any) -> Any:
    while get_origin(annotation) is Annotated:
        annotation = get_args(annotation)[0]
    return annotation


def labelled_fields(model: type[Input]) -> list[FieldInfo]:
    """The fields that have an `About`; the others are for a hand-made editor."""
    found = []
    seldom = {name for base in model.__mro__ for name in vars(base).get("seldom_used", ())}
    for name, field in model.model_fields.items():
        if (label := about(model, name)) is None:
            continue
        kind, optional = field.annotation, False
        if get_origin(kind) in (Union, UnionType):
            optional = NoneType in get_args(kind)
            kind = _plain(next(option for option in get_args(kind) if option is not NoneType))
        repeated = get_origin(kind) is tuple and get_args(kind)[-1] is Ellipsis
        found.append(
            FieldInfo(
                name=name,
                about=label,
                kind=_plain(get_args(kind)[0]) if repeated else kind,
                optional=optional,
                repeated=repeated,
                seldom_used=name in seldom,
                default=field.get_default(call_default_factory=True),
            )
        )
    return found
