"""A calculation sheet: steps, tables, notes and charts, whose cells know their formulas."""

import math
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, TypeVar

from kesit.core.formula import Expr, Notation, Num, where
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.schema import Input, about
from kesit.core.verdicts import provisional_word, verdict_words
from kesit.sheets.chart import Chart
from kesit.sheets.drawing import Drawing

Kind = Literal["input", "derived", "solved", "fixed", "verdict"]
_Model = TypeVar("_Model", bound=Input)


class Cell(Expr):
    """A value on the sheet. A cell in a table has its column's symbol, and its row's `number`."""

    def __init__(self, symbol: str, content: Num, kind: Kind, decimals: int | None = None, number: str = "") -> None:
        self.symbol, self.kind, self.number = symbol, kind, number
        self.link: Sheet | None = None
        self.formula: Expr | None = content if isinstance(content, Expr) else None
        value = content.value if isinstance(content, Expr) else content
        self.value: Any = value if isinstance(value, str) else float(value)
        if not isinstance(value, str) and not math.isfinite(value):
            raise ArithmeticError(f"the sheet's value {symbol} is not finite")
        self.decimals = _five_digits(self.value) if decimals is None and kind in ("derived", "solved") else decimals

    def render(self, notation: Notation) -> str:
        return notation.reference(self)

    @property
    def is_rounded(self) -> bool:
        """Whether it is printed with fewer than the usual five significant digits."""
        return (
            not isinstance(self.value, str) and self.decimals is not None and self.decimals < _five_digits(self.value)
        )

    def text(self) -> str:
        if isinstance(self.value, str):
            return self.value
        is_large = self.decimals is None and 1e6 <= abs(self.value) < 1e12  # It would get an exponent.
        return show(self.value, 0 if is_large else self.decimals)


def _five_digits(value: float | str) -> int:
    """The decimals that show five significant digits."""
    if isinstance(value, str) or abs(value) < 1e-5:
        return 3
    return min(max(4 - math.floor(math.log10(abs(value))), 0), 7)


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Note:
    text: str
    warning: bool = False


@dataclass(frozen=True)
class StepRow:
    description: str
    cell: Cell
    unit: str = ""
    clause: str = ""


@dataclass(frozen=True)
class Column:
    """`span` is the column's share of the page, which is 12 wide."""

    symbol: str
    unit: str = ""
    decimals: int | None = None
    span: int = 1

    @property
    def header(self) -> str:
        return f"{self.symbol} ({self.unit})" if self.unit else self.symbol


class TableRow:
    """Filled from left to right. Each call returns the cell, for use in later formulas."""

    def __init__(self, columns: Sequence[Column], number: int, detail: bool = False) -> None:
        self._columns, self._number = columns, str(number)
        self.detail = detail
        self.cells: list[Cell] = []

    def put(self, content: Num, kind: Kind | None = None) -> Cell:
        column = self._columns[len(self.cells)]
        kind = kind or ("derived" if isinstance(content, Expr) else "fixed")
        decimals = None if kind == "input" else column.decimals
        self.cells.append(Cell(column.symbol, content, kind, decimals, self._number))
        return self.cells[-1]

    def given(self, content: Num) -> Cell:
        """An input, unless other inputs determine it."""
        return self.put(content, None if isinstance(content, Expr) else "input")


@dataclass(frozen=True)
class Table:
    """`explained` asks for the formulas of the first row to be printed under the table."""

    columns: Sequence[Column]
    explained: bool = True
    rows: list[TableRow] = field(default_factory=list)

    def row(self, label: str | None = None, *, detail: bool = False) -> TableRow:
        """A new row, whose first cell holds `label` or else the row's number. The short form leaves out a `detail`."""
        row = TableRow(self.columns, len(self.rows) + 1, detail)
        self.rows.append(row)
        row.put(len(self.rows) if label is None else label)
        return row

    def column(self, symbol: str) -> list[Cell]:
        index = [column.symbol for column in self.columns].index(symbol)
        return [row.cells[index] for row in self.rows]


@dataclass(frozen=True)
class Figures:
    """One chart across the page, or two side by side."""

    charts: Sequence[Chart]


@dataclass(frozen=True)
class Pictures:
    """One drawing across the page, or several side by side. Each is made as large as fits."""

    drawings: Sequence[Drawing]


class PageBreak:
    pass


Block = Heading | Note | StepRow | Table | Figures | Pictures | PageBreak


class Part:
    """A run of blocks. Parts nest, so results can stand above the working that they come from."""

    def __init__(self, *, detail: bool = False, key_steps: Collection[str] | None = None) -> None:
        self._content: list[Block | Part] = []
        self._key_steps = key_steps
        self.detail = detail
        """The short form leaves it out."""

    def _folds(self, block: Block) -> bool:
        if self.detail or self._key_steps is None:
            return self.detail
        if isinstance(block, StepRow):
            return block.cell.kind != "verdict" and block.cell.symbol not in self._key_steps
        return not (isinstance(block, Heading) and block is self._content[0])

    def marked_blocks(self) -> Iterator[tuple[Block, bool]]:
        """Each block, and whether it is a detail. A warning never is."""
        for item in self._content:
            for block, detail in item.marked_blocks() if isinstance(item, Part) else [(item, False)]:
                yield block, (detail or self._folds(block)) and not (isinstance(block, Note) and block.warning)

    def blocks(self, *, short: bool = False) -> Iterator[Block]:
        return (block for block, detail in self.marked_blocks() if not (short and detail))

    def part(self, heading: str = "", *, detail: bool = False, key_steps: Collection[str] | None = None) -> "Part":
        """With `key_steps`, all in it is a detail but its heading, its verdicts and the steps with these symbols."""
        part = Part(detail=detail, key_steps=key_steps)
        part._content += [Heading(heading)] if heading else []
        self._content.append(part)
        return part

    def reword(self, change: Callable[[str], str]) -> None:
        """Pass every text through `change`, which may give members their printed names."""
        for number, item in enumerate(self._content):
            match item:
                case Part():
                    item.reword(change)
                case Heading() | Note():
                    self._content[number] = replace(item, text=change(item.text))
                case StepRow():
                    self._content[number] = replace(item, description=change(item.description))
                case Figures():
                    self._content[number] = Figures([replace(each, title=change(each.title)) for each in item.charts])
                case Table():
                    for cell in (cell for row in item.rows for cell in row.cells if cell.formula is None):
                        cell.value = change(cell.value) if isinstance(cell.value, str) else cell.value

    def note(self, text: str, *, warning: bool = False) -> None:
        self._content.append(Note(text, warning))

    def page_break(self) -> None:
        self._content.append(PageBreak())

    def figures(self, *charts: Chart) -> None:
        self._content.append(Figures(charts))

    def pictures(self, *drawings: Drawing) -> None:
        self._content.append(Pictures(drawings))

    def table(self, *columns: Column, explained: bool = True) -> Table:
        table = Table(columns, explained)
        self._content.append(table)
        return table

    def _add(self, description: str, cell: Cell, unit: str = "", clause: str = "") -> Cell:
        self._content.append(StepRow(description, cell, unit, clause))
        return cell

    def step(
        self, symbol: str, description: str, value: Num, unit: str = "", clause: str = "", *, solved: bool = False
    ) -> Cell:
        kind: Kind = "derived" if isinstance(value, Expr) else "solved" if solved else "fixed"
        return self._add(description, Cell(symbol, value, kind), unit, clause)

    def utilisation(self, symbol: str, description: str, value: Expr) -> Cell:
        """A step with the three decimals that a utilisation has in tables and verdicts."""
        return self._add(description, Cell(symbol, value, "derived", decimals=3))

    def input(self, symbol: str, description: str, value: float, unit: str = "", clause: str = "") -> Cell:
        return self._add(description, Cell(symbol, value, "input"), unit, clause)

    def inputs(self, model: _Model, *names: str) -> _Model:
        """Write a model's numbers (all, unless some are named), and return an unchecked copy that holds the cells.

        Counts are written as fixed: changing one would need rows that the sheet does not have.
        """
        cells = {}
        for name in names or type(model).model_fields:
            value, label = getattr(model, name), about(type(model), name)
            if label and isinstance(value, float):
                cells[name] = self.input(label.symbol, _(label.label), value, label.unit)
            elif label and type(value) is int:
                self.step(label.symbol, _(label.label), value, label.unit)
        return model.model_copy(update=cells)

    def verdict(self, description: str, words: Expr) -> Cell:
        return self._add(description, Cell("", words, "verdict"))


class Sheet(Part):
    def __init__(self, name: str, kind: str, code: str) -> None:
        super().__init__()
        self.name, self.kind, self.code = name, kind, code
        self.edits = Cell(_("edits"), 0, "fixed")
        """Counts the rows whose inputs differ from those that Kesit solved for."""
        self.status = Cell(
            "",
            where(
                self.edits > 0,
                _("OUT OF DATE: an input was edited, so the values solved by Kesit no longer hold. Run Kesit again."),
                _("The values solved by Kesit belong to these inputs."),
            ),
            "verdict",
        )
        self.headlines: list[Cell] = []
        """Cells of step rows that the summary repeats."""
        self.opening = Part()
        """The verdict, its clauses and the warnings, which a report prints before all the working."""
        self._content.append(self.opening)
        self.short = False
        """It is for the short form, so a costly detail to which no formula refers need not be written."""
        self.provisional = False
        """Some input is a placeholder, so nothing that holds is called OK."""
        self.annexes: list[Sheet] = []
        """Further worksheets that belong to this one."""
        self.rests_on: list[Sheet] = []
        """Other sheets of the report, an edit of whose inputs outdates this one too."""

    def judged(self, holds: Num) -> Expr:
        """The words of a verdict on a condition."""
        passes, fails, out_of_date = verdict_words()
        passes = provisional_word() if self.provisional else passes
        return where(self.edits > 0, out_of_date, where(holds, passes, fails))
