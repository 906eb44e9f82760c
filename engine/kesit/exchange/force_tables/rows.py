"""Reading a table's rows into forces, and into what they say about each column."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from kesit.core.errors import InputError, inside
from kesit.core.i18n import _
from kesit.core.names import some_names
from kesit.core.numbers import evident_decimal_mark, grouped_value, whole
from kesit.core.progress import Progress
from kesit.design.columns.column_table import ForceRow
from kesit.exchange.force_tables.cases import Case
from kesit.exchange.force_tables.cells import bound_of, material_of, number_of, sides_of, station_of
from kesit.exchange.force_tables.findings import Findings
from kesit.exchange.force_tables.grids import Row, check_value, text_of
from kesit.exchange.force_tables.headers import FORCE_KEYS, MEANINGS, count_numbers, plain
from kesit.exchange.force_tables.layout import Layout
from kesit.exchange.force_tables.table import Table
from kesit.materials.definitions import Concrete, Steel

MATERIAL_KINDS: dict[str, type[Concrete] | type[Steel]] = {"concrete": Concrete, "steel": Steel}
_OF_THE_ROW = {*FORCE_KEYS, "name", "storey", "unique", "case", "case_type", "step", "step_number", "station"}
_TOTALS = ("total", "grandtotal", "sum", "toplam", "geneltoplam")
_UNPRINTABLE = re.compile("[\x00-\x1f\ufffe\uffff]")
_REFUSALS_SHOWN = 12
_GREATEST_FORCE = 1e9


@dataclass
class Member:
    """`key` is its storey, label and unique name. Each value comes with the row that gave it."""

    key: tuple[str, str, str]
    first_row: int
    measured: bool
    """Whether its stations are known to span its clear height."""
    values: dict[str, tuple[Any, int]] = field(default_factory=dict)
    stations: set[float] = field(default_factory=set)

    @property
    def span(self) -> float | None:
        """In m, if the stations give the clear height."""
        return round(max(self.stations) - min(self.stations), 4) if self.measured and self.stations else None


class RowReader:
    """`factors` lead from each quantity's unit to Kesit's. The axial force keeps the table's sign."""

    def __init__(self, table: Table, layout: Layout, factors: Mapping[str, float], decimal_mark: str | None) -> None:
        self._table, self._at, self._axial, self._factors = table, layout.at, layout.axial, factors
        self._used = set(self._at.values())
        self._refusals: list[str] = []
        self._thousands: list[str] = []
        self._continued: list[str] = []
        self._namesakes: list[str] = []
        self._names: dict[tuple[str, str, str], str] = {}
        self.titles: dict[int, str] = {}
        self.members: dict[str, Member] = {}
        self.materials: dict[str, Concrete | Steel] = {}
        self.cases: dict[str, Case] = {}
        self._has_cases = "case" in self._at and any(table.texts(self._at["case"]))
        self._properties = [key for key in self._at if key not in _OF_THE_ROW]
        numeric = [self._at[key] for key in factors if key not in MATERIAL_KINDS]
        texts = (row[at] for _number, row in table.rows for at in numeric if at < len(row) and isinstance(row[at], str))
        self._mark_given, self._mark = bool(decimal_mark), decimal_mark or evident_decimal_mark(texts)

    def refuse(self, number: int, key: str, reason: str) -> None:
        place = _("Row {row}").format(row=number)
        self._refusals.append(
            f"{place}, {self._table.headers[self._at[key]].text}: {reason}" if key in self._at else f"{place}: {reason}"
        )

    def raise_if_refused(self) -> None:
        if self._refusals:
            shown = "".join(f"\n  {text}" for text in self._refusals[:_REFUSALS_SHOWN])
            text = _("{count} rows cannot be read:") if len(self._refusals) > 1 else _("A row cannot be read:")
            raise InputError(text.format(count=len(self._refusals)) + shown)

    def state(self, findings: Findings) -> None:
        titles = [f"{number} (“{text[:30]}”)" for number, text in self.titles.items()]
        doubts = (
            (_("These rows are titles or totals, and were skipped: {rows}."), titles),
            (_("By the table's decimal mark, these were read as thousands: {rows}."), self._thousands),
            (
                _("These share a label with another member, but are taken as columns of their own: {rows}."),
                self._namesakes,
            ),
        )
        for text, names in doubts:
            if names:
                findings.doubt(text, rows=some_names(names, 20))
        if self._continued:
            text = _("These rows have no name, so they belong to the column above: {rows}.")
            findings.assume(text, rows=some_names(self._continued, 20))

    def numbers(self, key: str) -> Iterator[float]:
        """The members' values of one quantity: for stations their span, and for a class its strength."""
        for member in self.members.values():
            value = member.span if key == "station" else member.values.get(key, (None, 0))[0]
            if isinstance(value, str):
                material = self.materials[value]
                yield material.fck if isinstance(material, Concrete) else material.fyk
            elif isinstance(value, tuple):
                yield from value
            elif value:
                yield value

    def read(self, progress: Progress) -> list[ForceRow]:
        rows: list[ForceRow] = []
        for index, (number, row) in enumerate(self._table.rows):
            if not index % 1000:
                progress(index / len(self._table.rows))
            try:
                if found := self._read_row(number, row, rows[-1] if rows else None):
                    rows.append(found)
            except InputError as error:
                self.refuse(number, str(error.field[0]) if error.field else "", error.reason)
        if not rows and not self._refusals:
            raise InputError(_("the table has a header but no rows"))
        return rows

    def _cell(self, row: Row, key: str) -> Any:
        at = self._at.get(key)
        return None if at is None or at >= len(row) else row[at]

    def _text(self, row: Row, key: str) -> str:
        if key not in self._at:
            return ""
        text = text_of(self._cell(row, key))
        if len(text) > 200 or _UNPRINTABLE.search(text):
            raise InputError(_("is not valid"), key)
        if text.startswith("#"):
            with inside(key):
                check_value(text)
        return text

    def _number(self, row: Row, key: str) -> float:
        cell = self._cell(row, key)
        try:
            value = number_of(cell, self._mark)
        except InputError as error:
            self._text(row, key)  # A formula without a value has a better reason.
            raise InputError(error.reason, key) from None
        if abs(value * self._factors[key]) > _GREATEST_FORCE:
            raise InputError(_("must be at most {le}").format(le="1e9"), key)
        if (
            isinstance(cell, str)
            and self._mark
            and not self._mark_given
            and self._mark not in cell
            and grouped_value(cell, self._mark)
        ):
            self._thousands.append(cell.strip())
        return float(f"{value * self._factors[key]:.12g}") if self._factors[key] != 1 else value

    def _member(self, number: int, row: Row, previous: str | None) -> str:
        storey, label, unique = key = self._text(row, "storey"), self._text(row, "name"), self._text(row, "unique")
        if not label:
            # Cells merged down a column's rows arrive empty.
            if previous is None or storey or any(self._text(row, each) for each in self._properties):
                raise InputError(_("must not be empty"), "name")
            self._continued.append(str(number))
            return previous
        if key not in self._names:
            name = f"{storey} {label}".strip()
            if name in self.members:
                name = f"{name} ({unique})"
                self._namesakes.append(name)
            self._names[key] = name
            self.members[name] = Member(key, number, measured="P" in self._at)
        return self._names[key]

    def _property(self, row: Row, key: str) -> Any:
        if key in MATERIAL_KINDS:
            text = self._text(row, key)
            with inside(key):
                name, material = material_of(text, MATERIAL_KINDS[key], self._factors[key])
            self.materials[name] = material
            return name
        if key == "size":
            sides = sides_of(self._text(row, key))
            if sides is None:
                raise InputError(_("write the size as 400x600, or as D500 for a circle"), key)
            return tuple(round(side * self._factors[key], 6) for side in sides)
        if MEANINGS[key].unit is None:
            return self._text(row, key)
        if key in ("diameter", "tie_diameter") and (bare := re.fullmatch(r"[φϕΦøØ∅⌀fF]\s*(\d+)", self._text(row, key))):
            return float(bare[1])
        value = self._number(row, key)
        with inside(key):
            return whole(value) if key in ("along_b", "along_h") else value

    def _title(self, row: Row, filled: list[int]) -> str | None:
        """The text of a row that is a title, a note beside the table or a total, and so holds no column's forces."""
        first = text_of(row[filled[0]])
        if filled == [0] and self._at[self._axial] != 0:
            # Several numbers in one cell are a row with the wrong separator.
            return None if re.search(r"\d\D+\d+\D+\d", first) else first
        if self._used.isdisjoint(filled) and count_numbers([text_of(row[at]) for at in filled]) < 2:
            return first
        label = self._text(row, "name") or first
        return label if plain(label) in _TOTALS else None

    def _read_row(self, number: int, row: Row, previous: ForceRow | None) -> ForceRow | None:
        filled = [at for at, cell in enumerate(row) if cell is not None and cell != "" and str(cell).strip()]
        if filled[-1] >= len(self._table.headers):
            raise InputError(_("there are more columns than the table has"))
        if title := self._title(row, filled):
            check_value(title)
            self.titles[number] = title
            return None
        name = self._member(number, row, previous.column if previous else None)
        member = self.members[name]
        for key in self._properties:
            if self._text(row, key) not in ("", "-", "–"):
                value = self._property(row, key)
                first, first_row = member.values.setdefault(key, (value, number))
                if first != value:
                    raise InputError(_("differs from row {row} of the same column").format(row=first_row), key)
        N = self._number(row, self._axial)
        Mx, My = (self._number(row, key) if key in self._at else 0.0 for key in ("Mx", "My"))
        Vx, Vy = (self._number(row, key) if self._text(row, key) else None for key in ("Vx", "Vy"))
        station = None
        if self._text(row, "station"):
            with inside("station"):
                station = station_of(self._cell(row, "station"), self._mark, self._factors["station"])
        if isinstance(station, float):
            member.stations.add(station)
        case, bound = self._case(row, previous)
        return ForceRow(name, case, station, N, Mx, My, Vx, Vy, bound)  # type: ignore[arg-type]

    def _case(self, row: Row, previous: ForceRow | None) -> tuple[str, str | None]:
        """The row's case, with its step if it has one; and whether the row is marked as a Max or a Min."""
        name, step_type = self._text(row, "case"), self._text(row, "step")
        bound, kind = bound_of(step_type), self._text(row, "case_type")
        if "step" not in self._at and " " in name and (bound := bound_of(name.rpartition(" ")[2])):
            name = name.rpartition(" ")[0]
        step = self._text(row, "step_number") if bound is None else ""
        if not name and self._has_cases:
            if previous is None or self._text(row, "name"):
                raise InputError(_("must not be empty"), "case")
            # Merged down, like the column's name
            name, kind = self.cases[previous.case].name, self.cases[previous.case].kind
            if not (step or step_type):
                return previous.case, None if "step" in self._at else previous.bound
        case = f"{name} ({step})" if step else name
        if case not in self.cases:
            self.cases[case] = Case(name or case, kind or ("Modal" if plain(step_type) == "mode" else ""))
        return case, bound
