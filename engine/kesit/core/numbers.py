"""Numbers as engineers read and type them, with a decimal comma or point."""

import math
import re
from collections.abc import Iterable

from kesit.core.errors import InputError
from kesit.core.i18n import _, current_language

_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?")
_GROUPED = {
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?"),
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?"),
}
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_SPACED = re.compile(r"[+-]?[1-9]\d{0,2}([\s'’]\d{3})+([.,]\d+)?")


def decimal_mark() -> str:
    return "," if current_language() == "tr" else "."


def show(value: float, decimals: int | None = None) -> str:
    """The value with a fixed count of decimals, or else with six significant digits."""
    text = f"{value:.6g}" if decimals is None else f"{value:.{decimals}f}"
    return (text.removeprefix("-") if float(text) == 0 else text).replace(".", decimal_mark())


def percent(value: float, decimals: int | None = None) -> str:
    """1.41 as "1.41 %" in English, and as "%1,41" in Turkish, where a minus comes before the sign."""
    text = show(value, decimals)
    if current_language() != "tr":
        return f"{text} %"
    return f"-%{text[1:]}" if text.startswith("-") else f"%{text}"


def editable(value: float) -> str:
    """The value for an input field, without visible loss."""
    return f"{value + 0.0:.12g}".replace(".", decimal_mark())


def _tidy(text: str) -> str:
    text = text.strip().replace("−", "-").replace("–", "-")
    return re.sub(r"[\s'’]", "", text) if _SPACED.fullmatch(text) else text


def evident_decimal_mark(texts: Iterable[str]) -> str | None:
    """The decimal mark of a block of numbers, if the block itself shows it beyond doubt."""
    marks: set[str] = set()
    for text in map(_tidy, texts):
        if _AMBIGUOUS.fullmatch(text):
            continue
        if _PLAIN.fullmatch(text):
            marks.update(mark for mark in ".," if mark in text)
        else:
            marks.update(mark for mark, grouped in _GROUPED.items() if grouped.fullmatch(text))
    return marks.pop() if len(marks) == 1 else None


def grouped_value(text: str, mark: str) -> float | None:
    """The value, if the text has separators of thousands that go with this decimal mark."""
    text = _tidy(text)
    return (
        float(text.replace("." if mark == "," else ",", "").replace(",", "."))
        if _GROUPED[mark].fullmatch(text)
        else None
    )


def whole(value: float) -> int:
    if not value.is_integer():
        raise InputError(_("must be a whole number"))
    return int(value)


def parse(text: str, mark: str | None) -> float:
    """Read a number with either decimal mark.

    "1.250" may mean 1250 or 1.25. It is read only if its mark is `mark`, the one known to be decimal.
    """
    text = _tidy(text)
    if not text:
        raise InputError(_("a number is needed"))
    if _AMBIGUOUS.fullmatch(text) and (mark is None or mark not in text):
        whole, fraction = re.split("[.,]", text)
        raise InputError(
            _("“{text}” is ambiguous: write {thousands} or {decimal}").format(
                text=text, thousands=whole + fraction, decimal=f"{whole}{decimal_mark()}{fraction}0"
            )
        )
    if not _PLAIN.fullmatch(text):
        value = grouped_value(text, ",") or grouped_value(text, ".")
        if value is None:
            raise InputError(_("“{text}” is not a number").format(text=text[:40]))
    else:
        value = float(text.replace(",", "."))
    if not math.isfinite(value):
        raise InputError(_("must be a finite number"))
    return value
