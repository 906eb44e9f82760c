"""A table of forces as it was found: its headers, what each is taken to mean, and its rows."""

import os
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from kesit.core.errors import InputError
from kesit.core.files import reading
from kesit.core.i18n import _
from kesit.core.progress import Progress, unobserved
from kesit.design.columns.column_table import MAX_ROWS
from kesit.exchange.force_tables.cells import evident_role, is_station, material_in_name, sides_of
from kesit.exchange.force_tables.grids import NO_VALUE, Grid, Row, decode, text_grid, text_of, too_many_rows
from kesit.exchange.force_tables.headers import (
    FORCE_KEYS,
    UNITS,
    chosen_for,
    count_numbers,
    header_score,
    is_no_unit,
    is_unit,
    meaning_of,
    plain,
    row_above_numbers,
    row_meanings,
    split_header,
)
from kesit.exchange.force_tables.member_sizes import MemberSizes, member_sizes, title_of
from kesit.exchange.force_tables.workbooks import workbook_grids
from kesit.materials.definitions import Concrete

_FORCE_TITLES = (
    "elementforcescolumns",
    "columnforces",
    "elementforcesframes",
    "designforcescolumns",
    "columndesignforces",
)
_PIER_TITLE = "pierforces"
_MAX_FILE_BYTES = 200_000_000
_SAMPLE_ROWS = 2000


@dataclass(frozen=True)
class Header:
    """`text` is unique in its table. `meaning` is a key of MEANINGS, or None if the header is not known."""

    text: str
    unit: str
    meaning: str | None


@dataclass(frozen=True, eq=False)
class Table:
    headers: Sequence[Header]
    rows: Sequence[tuple[int, Row]]
    sizes: MemberSizes
    title: str
    """As `title_of` gives it."""
    above: Sequence[str]
    """The text above the header."""
    worksheet: str
    other_worksheets: Sequence[str]
    """Those that also look like tables of column forces."""
    grids: Sequence[Grid]
    """All the file's worksheets, so that another can be read."""

    def choices(self, chosen: Mapping[str, str]) -> list[str | None]:
        """The engineer's choice for each header. One that names a header exactly is for that header alone."""
        texts = {header.text for header in self.headers}
        loose = {text: choice for text, choice in chosen.items() if text not in texts}
        return [chosen.get(header.text) or chosen_for(header.text, loose) for header in self.headers]

    def meanings(self, chosen: Mapping[str, str]) -> list[str | None]:
        """A meaning that the engineer gives to one header is taken from any other that has it by its name."""
        choices = self.choices(chosen)
        taken = {choice for choice in choices if choice != "ignore"}
        return [
            choice or (None if header.meaning in taken else header.meaning)
            for choice, header in zip(choices, self.headers, strict=True)
        ]

    def texts(self, index: int, most: int | None = None) -> Iterable[str]:
        """What stands under a header, without the empty cells."""
        return filter(None, (text_of(row[index]) for _number, row in self.rows[:most] if index < len(row)))


def pier_worksheets(table: Table) -> list[str]:
    """The file's other worksheets that hold pier forces."""
    return [grid.name for grid in table.grids if title_of(grid) == _PIER_TITLE and grid.name != table.worksheet]


def _headers(cells: list[str], units: list[str]) -> list[Header]:
    parts = [split_header(cell) for cell in cells]
    words = Counter(plain(part.name) for part in parts)
    headers = []
    for index, (cell, part) in enumerate(zip(cells, parts, strict=True)):
        word, meaning = plain(part.name), meaning_of(part.name)
        if part.place and words[word] > 1:
            meaning = None  # Such as M3(i) beside M3(j): neither stands for the whole column.
        elif word == "p" and {"m2", "m3"} <= words.keys():
            meaning = "P"
        elif word in ("element", "id", "label", "eleman") and words.keys() & {"column", "frame", "name", "kolon"}:
            meaning = "ignore"
        elif meaning == "N" and words.keys() & {"m2", "m3"}:
            meaning = None  # Programs with these axes take tension as positive, so the sign of this N is not evident.
        below = units[index].strip("()[]") if index < len(units) else ""
        text = cell if cell and cell not in cells[:index] else f"{cell} #{index + 1}".strip()
        headers.append(Header(text, part.unit or ("" if is_no_unit(below) else below), meaning))
    return headers


def _meaning_by_values(word: str, texts: set[str]) -> str | None:
    """For headers whose word alone would be too weak a sign."""
    if word in ("loc", "location") and all(map(is_station, texts)):
        return "station"
    if word in ("size", "section", "sectionproperty", "bxh", "bh", "kesit", "boyut", "boyutlar", "ebat"):
        return "size" if any(map(sides_of, texts)) else None
    if word in ("material", "malzeme", "class", "sinif", "grade") and any(
        material_in_name(text, Concrete) for text in texts
    ):
        return "concrete"
    if word in ("lc", "loadpattern", "loadname", "casename", "yuktipi") and count_numbers(list(texts)) < len(texts):
        return "case"
    roles = {evident_role(text, "") for text in texts}
    return "case" if "G" in roles and roles & {"Q", "Ex", "Ey"} else None


def _with_meanings_by_values(table: Table) -> Table:
    headers = list(table.headers)
    for index, header in enumerate(headers):
        word = plain(split_header(header.text).name)
        if header.meaning is None or word == "location":
            texts = set(table.texts(index, _SAMPLE_ROWS))
            meaning = _meaning_by_values(word, texts) if texts else None
            rivals = {"size", "b", "h", "circle"} if meaning == "size" else {meaning}
            if meaning and not any(each.meaning in rivals for each in headers):
                headers[index] = replace(header, meaning=meaning)
    return replace(table, headers=headers)


def _names_a_force(row: list[str], chosen: Mapping[str, str]) -> bool:
    return any(meaning in ("N", "P", "Mx", "My") for meaning in row_meanings(row, chosen))


def _force_score(grid: Grid, chosen: Mapping[str, str]) -> float:
    """Over 2 for what looks like a table of column forces, and 0 for what cannot be one."""
    title = title_of(grid)
    if title in _FORCE_TITLES:
        return 1000 - _FORCE_TITLES.index(title)
    if title == _PIER_TITLE:
        return 0.75
    score = max((header_score(row, chosen) for row in grid.top if _names_a_force(row, chosen)), default=0)
    if title:
        return 0.5 if score else 0  # The forces of something else, which the import will name
    if score or any(header_score(row, chosen) for row in grid.top):
        return score or 1
    return 0 if row_above_numbers(grid.top) is None else 0.25


def _header_row(top: list[list[str]], chosen: Mapping[str, str]) -> int:
    """The first row that can be a header, so that no rows of forces stand above it unread."""
    scores = [header_score(row, chosen) for row in top]
    at = next((index for index, row in enumerate(top) if scores[index] >= 3 and _names_a_force(row, chosen)), None)
    if at is None and max(scores) < 3:
        at = row_above_numbers(top)
    if at is None:
        at = scores.index(max(scores))
    for index, row in enumerate(top[:at]):
        if count_numbers(row) > 1 and len(row) >= len(top[at]) - 1:
            raise InputError(_("row {row} contains numbers, but is above the header").format(row=index + 1))
    return at


def _is_units_row(cells: list[str], meanings: list[str | None]) -> bool:
    """Notes and numbers may stand beside the units, but no number under a force."""
    under_forces = [cell for cell, meaning in zip(cells, meanings, strict=False) if meaning in FORCE_KEYS]
    if count_numbers(under_forces):
        return False
    of_forces = sum(plain(cell) in UNITS["kN"] or plain(cell) in UNITS["kNm"] for cell in cells)
    if any(map(is_unit, under_forces)) or of_forces > max(count_numbers(cells), 1):
        return True
    units = sum(is_unit(cell) or (bool(cell) and is_no_unit(cell)) for cell in cells)
    return units > sum(map(bool, cells)) - units and not count_numbers(cells)


def _without_empty_end(cells: Iterable[object]) -> list[str]:
    texts = list(map(text_of, cells))
    while texts and not texts[-1]:
        texts.pop()
    return texts


def _rows_under(grid: Grid, start: int, headings: list[list[str]], progress: Progress) -> list[tuple[int, Row]]:
    rows, first_cells = [], {heading[0] for heading in headings if heading}
    for index, (number, row) in enumerate(grid.rows()):
        if not index % 2000:
            progress(None)
        if index >= start and any(cell is not None and str(cell).strip() for cell in row):
            # A printed table repeats its header and its units on every page.
            if not (text_of(row[0]) in first_cells and _without_empty_end(row) in headings):
                rows.append((number, row))
            if len(rows) > MAX_ROWS:
                raise too_many_rows()
    if not rows:
        raise InputError(_("the table has a header but no rows"))
    return rows


def _width(rows: Sequence[tuple[int, Row]], headers: int, padded: int | None) -> int:
    """The count of columns, with those of any notes that stand beside the table without a header.

    In text, a further cell may be the half of a number that was split at its comma. So there a note must be words,
    and lie within the header's line, whose length is `padded`.
    """
    width = headers
    for _number, row in rows:
        beside = _without_empty_end(row[width:padded])
        if padded is None or not count_numbers(beside):
            width += len(beside)
    return width


def find_table(
    grids: Sequence[Grid], progress: Progress, sheet: str | None = None, chosen: Mapping[str, str] | None = None
) -> Table:
    """`chosen` are meanings by header. A table whose headers are all unknown is found by its shape."""
    chosen = chosen or {}
    if sheet is not None and sheet not in [grid.name for grid in grids]:
        raise InputError(_("it has no worksheet named “{name}”").format(name=sheet))
    scores = {grid: _force_score(grid, chosen) for grid in grids}
    grid = max((each for each in grids if sheet in (None, each.name)), key=scores.__getitem__, default=None)
    if grid is None or not scores[grid]:
        raise InputError(_("no table of column forces was found; its header needs at least a name, N, and Mx or My"))
    at = _header_row(grid.top, chosen)
    cells = _without_empty_end(grid.top[at])
    below = next((index for index in range(at + 1, len(grid.top)) if any(grid.top[index])), at)
    has_units = below > at and _is_units_row(grid.top[below], row_meanings(cells, chosen))
    units = _without_empty_end(grid.top[below]) if has_units else []
    if NO_VALUE in cells:
        raise InputError(
            _("a header is a formula with no stored value; recalculate the workbook in Excel, and save it")
        )
    rows = _rows_under(grid, (below if has_units else at) + 1, [cells, units], progress)
    width = _width(rows, len(cells), None if grid.name else len(grid.top[at]))
    table = Table(
        headers=_headers(cells + [""] * (width - len(cells)), units),
        rows=rows,
        sizes=member_sizes(grids, progress),
        title=title_of(grid),
        above=[" ".join(row) for row in grid.top[:at]],
        worksheet=grid.name,
        other_worksheets=[each.name for each in grids if each is not grid and scores[each] > 2],
        grids=grids,
    )
    return _with_meanings_by_values(table)


def _read_grids(path: Path, progress: Progress, chosen: Mapping[str, str] | None) -> list[Grid]:
    """By the file's content, not its name."""
    with path.open("rb") as stream:
        content = stream.read(_MAX_FILE_BYTES + 1)
    if len(content) > _MAX_FILE_BYTES:
        raise InputError(_("it is larger than the limit of 200 MB"))
    if content.startswith(b"PK"):
        return workbook_grids(content, progress)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(_("it is an old or a password-protected Excel file; save it as a plain .xlsx"))
    if not content.strip():
        raise InputError(_("it is empty"))
    return [text_grid(decode(content), chosen)]


def read_table(
    path: str | os.PathLike[str],
    sheet: str | None = None,
    progress: Progress = unobserved,
    chosen: Mapping[str, str] | None = None,
) -> Table:
    with reading(path):
        return find_table(_read_grids(Path(path), progress, chosen), progress, sheet, chosen)
