"""A record of a model file, whose every fault is told by its line; and the file's units."""

import re
from collections.abc import Iterator
from typing import Generic, NamedTuple, TypeVar

from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.core.progress import cancellable
from kesit.frames.model import MAX_MEMBERS

_Value = TypeVar("_Value")
_NUMBER = re.compile(r"[+-]?(\d{1,40}[.,]?\d{0,40}|[.,]\d{1,40})([eE][+-]?\d{1,3})?", re.ASCII)
_LONGEST_NAME = 90
_FORCES = {
    "N": 1e-3, "KN": 1.0, "MN": 1e3, "KGF": 9.80665e-3, "KG": 9.80665e-3, "TONF": 9.80665, "TON": 9.80665,
    "LB": 4.4482216152605e-3, "KIP": 4.4482216152605,
}  # fmt: skip
_LENGTHS = {"MM": 1e-3, "CM": 1e-2, "M": 1.0, "IN": 0.0254, "FT": 0.3048}


def at_line(line: int, reason: str) -> InputError:
    return InputError(_("line {line}: {reason}").format(line=line, reason=reason))


def cut_short(line: int) -> InputError:
    return at_line(line, _("the file ends here, as if it was cut short; export the model again"))


def check_member_count(count: int) -> None:
    if count > MAX_MEMBERS:
        raise InputError(_("it has {count} members, and the limit is {limit}").format(count=count, limit=MAX_MEMBERS))


def folded(word: str) -> str:
    """Both programs ignore case, and Turkish Windows may dot a capital I."""
    return word.upper().replace("İ", "I")


def label(name: str) -> str:
    """A name that a project can hold."""
    return " ".join(re.sub("[\x00-\x1f\ud800-\udfff\ufffe\uffff]", " ", name).split())[:_LONGEST_NAME] or "?"


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text))


def number_of(text: str, line: int) -> float:
    """With a decimal point or a decimal comma. Neither program groups digits."""
    if not is_number(text) or abs(value := float(text.replace(",", "."))) > 1e30:
        raise at_line(line, _("“{text}” is not a number").format(text=label(re.sub("[\x00-\x1f]", "?", text))))
    return value if abs(value) > 1e-30 else 0.0


def joined_lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that hold something, each with its number. One that ends in _ or & goes on in the next."""
    parts: list[str] = []
    for number, raw in enumerate(cancellable(re.split("\r\n|\n|\r", text)), 1):
        line = raw.strip(" \t\xa0\ufeff")
        if line[-2:] in (" _", " &", "\t_"):
            parts.append(line[:-1])
        elif whole := "".join((*parts, line)):
            yield number - len(parts), whole
            parts = []


class Record:
    """Keys with their values, perhaps from several lines. It knows which keys nobody has asked for."""

    def __init__(self, line: int, name: str = "") -> None:
        self.line, self.name = line, label(name)
        self._values: dict[str, tuple[str, int]] = {}
        self._asked: set[str] = set()

    def put(self, key: str, value: str, line: int) -> None:
        self._values[folded(key)] = value, line

    def update(self, other: "Record") -> None:
        self._values |= other._values

    def _find(self, keys: tuple[str, ...]) -> tuple[str, int] | None:
        self._asked.update(keys)
        return next((self._values[key] for key in keys if key in self._values), None)

    def has(self, *keys: str) -> bool:
        """Several keys are the spellings of different versions, here as in the other methods."""
        return self._find(keys) is not None

    def line_of(self, *keys: str) -> int:
        return (self._find(keys) or ("", self.line))[1]

    def text(self, *keys: str) -> str:
        return (self._find(keys) or ("", 0))[0]

    def word(self, *keys: str) -> str:
        return folded(self.text(*keys))

    def flag(self, *keys: str, default: bool = False) -> bool:
        return self.word(*keys) in ("YES", "TRUE") if self.has(*keys) else default

    def number(self, *keys: str, default: float | None = None) -> float:
        if found := self._find(keys):
            return number_of(*found)
        if default is None:
            raise at_line(self.line, _("{key} is missing").format(key=keys[0]))
        return default

    def size(self, *keys: str, default: float | None = None, or_zero: bool = False) -> float:
        value = self.number(*keys, default=default)
        if value < 0 or not (value or or_zero):
            raise at_line(self.line_of(*keys), _("{key} must be greater than zero").format(key=keys[0]))
        return value

    def texts(self) -> list[str]:
        return [text for text, _line in self._values.values()]

    def unread(self) -> list[str]:
        """Without those that are switched off."""
        off = ("", "0", "NO", "NONE", "DEFAULT")
        return [
            key for key, (text, _line) in self._values.items() if key not in self._asked and folded(text) not in off
        ]


class Named(dict[str, _Value], Generic[_Value]):
    """Things of one kind by their folded names. `unknown` is the catalogue's sentence for a name that is not there."""

    def __init__(self, unknown: str) -> None:
        super().__init__()
        self._unknown = unknown

    def find(self, name: str, line: int) -> _Value:
        if folded(name) not in self:
            raise at_line(line, _(self._unknown).format(name=label(name)))
        return self[folded(name)]

    def named_by(self, record: Record, *keys: str) -> _Value:
        return self.find(record.text(*keys), record.line_of(*keys))


class Units(NamedTuple):
    """The file's units of force and length, in kN and m."""

    force: float
    length: float

    @classmethod
    def named(cls, force: str, length: str, line: int) -> "Units":
        force, length = folded(force.strip()), folded(length.strip())
        if force not in _FORCES or length not in _LENGTHS:
            raise at_line(line, _("the units “{units}” are unknown").format(units=label(f"{force}, {length}")))
        return cls(_FORCES[force], _LENGTHS[length])

    def force_per(self, power: int) -> float:
        """Of a force over a power of length. A mass, in t, is one over the first power."""
        return self.force / self.length**power

    @property
    def mm(self) -> float:
        return 1e3 * self.length

    @property
    def MPa(self) -> float:
        return self.force_per(2) / 1e3
