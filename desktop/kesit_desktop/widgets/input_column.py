"""A column of an input table: how its values are written and read."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.core.numbers import editable, parse, whole
from kesit_desktop.widgets.fields import read_numbers, write_numbers


@dataclass(frozen=True)
class InputColumn:
    header: str
    kind: type = float
    tooltip: str = ""
    optional: bool = False
    choices: Callable[[], Mapping[Any, str]] | None = None
    key: str = ""
    """Its field, or whatever else tells it apart in a table whose columns come and go."""
    repeated: bool = False
    """A cell holds any count of numbers, with spaces between."""
    shown: Callable[[str], str] = str
    """Turns a stored text into the cell's."""
    notation: Callable[[str], Any] | None = None
    """Reads a notation of the column's own. It gives None for a text that is to be read as usual."""

    @property
    def numeric(self) -> bool:
        return self.kind is not str and not self.choices

    def write(self, value: Any) -> str:
        if self.choices:
            return self.choices().get(value, "" if value is None else str(value))
        if self.repeated:
            return write_numbers(value or ())
        return "" if value is None else self.shown(value) if isinstance(value, str) else editable(value)

    def read(self, text: str, mark: str | None) -> Any:
        text = text.strip()
        if self.notation and (value := self.notation(text)) is not None:
            return value
        if self.choices:
            choices = self.choices()
            for value, label in choices.items():
                if text in (label, value):
                    return value
            raise InputError(_("must be one of {expected}").format(expected=", ".join(list(choices.values())[:12])))
        if self.repeated:
            return read_numbers(text)
        if self.optional and not text:
            return None
        if self.kind is str:
            return text
        return whole(parse(text, mark)) if self.kind is int else parse(text, mark)
