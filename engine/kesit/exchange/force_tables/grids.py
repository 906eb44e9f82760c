"""Text as rows of cells, whatever its encoding and separator."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import Any

from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.design.columns.column_table import MAX_ROWS
from kesit.exchange.force_tables.headers import header_score, row_above_numbers

SUFFIXES = (".csv", ".txt", ".tsv", ".xlsx", ".xlsm")
HEADER_ROWS = 40
"""A header must stand within this many rows of the top."""
NO_VALUE = "#NO VALUE!"
"""Stands in a cell whose formula has no stored value."""
_SPACES = " "

Row = Sequence[Any]


@dataclass(frozen=True, eq=False)
class Grid:
    """`rows` reads the whole of it; `top` is its first rows, as text."""

    name: str
    top: list[list[str]]
    rows: Callable[[], Iterator[tuple[int, Row]]]
    """Each row with its number in the file."""


def too_many_rows() -> InputError:
    return InputError(_("it has more than the limit of 500,000 rows"))


def text_of(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    return "" if cell is None else " ".join(str(cell).replace("\ufeff", "").replace("\u200b", "").split())


def check_value(text: str) -> None:
    """A formula without a value is neither a zero nor an empty cell, and an error such as #REF! is no name."""
    if text == NO_VALUE:
        raise InputError(_("its formula has no stored value; recalculate the workbook in Excel, and save it"))
    if text.startswith("#") and re.fullmatch(r"#([^\W\d]+(/0)?[!?]|N/A|YOK|##+)", text):
        raise InputError(_("contains the spreadsheet error {error}").format(error=text))


def decode(content: bytes) -> str:
    """By its mark if it has one; else as UTF-16 if it looks so, as UTF-8 if it is valid, and else as Windows-1254."""
    marks = (
        (codecs.BOM_UTF32_LE, "utf-32"),
        (codecs.BOM_UTF32_BE, "utf-32"),
        (codecs.BOM_UTF16_LE, "utf-16"),
        (codecs.BOM_UTF16_BE, "utf-16"),
    )
    encodings = [encoding for mark, encoding in marks if content.startswith(mark)][:1]
    if not encodings and content[:2000].count(0) > len(content[:2000]) / 4:
        encodings = ["utf-16-be" if content[:2000:2].count(0) > content[1:2000:2].count(0) else "utf-16-le"]
    for encoding in encodings or ("utf-8-sig", "cp1254"):
        try:
            text = content.decode(encoding).rstrip("\x1a\x00")
        except UnicodeDecodeError:
            continue
        if not re.search("[\x00-\x08]", text):
            return text
    raise InputError(_("it is not a text table or an Excel workbook"))


def _split(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    stream = io.StringIO(text, newline=None)
    lines = (line.strip() for line in stream) if separator == _SPACES else stream
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            # A stray quote makes one cell of all the rows up to the next quote.
            if reader.line_num > number and any(cell.partition("\n")[2].count(separator) > 1 for cell in cells):
                raise csv.Error
            yield number, cells
            number = reader.line_num + 1
    except csv.Error:
        raise InputError(_("row {row} has an unclosed quote or an overlong cell").format(row=number)) from None


def text_grid(text: str, chosen: Mapping[str, str] | None = None) -> Grid:
    """The separator is the one under which the header, with the `chosen` meanings, makes most sense."""
    if (
        max(text.count("\n"), text.count("\r")) > MAX_ROWS + HEADER_ROWS
        and len(re.findall(r"[\r\n][^\r\n\w]*\w", text)) > MAX_ROWS + HEADER_ROWS
    ):
        raise too_many_rows()
    start = text[:200_000]

    def top(separator: str) -> list[list[str]]:
        rows = []
        with suppress(InputError):  # Reading the whole table reports it.
            for _number, cells in islice(_split(start, separator), HEADER_ROWS):
                rows.append([text_of(cell) for cell in cells])
        return rows

    def sense(separator: str) -> tuple[int, int, int]:
        rows = top(separator)
        known = max((header_score(row, chosen or {}) for row in rows), default=0)
        at = row_above_numbers(rows)
        # A title may hold a known word or two; then the shape of the rows is the better sign.
        return known if known > 2 else 0, at is not None, known

    separator = max(("\t", ";", ",", "|", _SPACES), key=sense)
    return Grid("", top(separator), lambda: _split(text, separator))
