"""One line that stands, in the short form, for steps that are folded away."""

from kesit.core.numbers import show
from kesit.sheets.sheet import Cell, Part, StepRow


def _value(cell: Cell) -> str:
    """As the sheet shows it, less any trailing zeros."""
    return (
        cell.text() if cell.decimals is None or isinstance(cell.value, str) else show(round(cell.value, cell.decimals))
    )


def digest(part: Part, *symbols: str) -> str:
    """Such as "fck = 30 MPa; k1 = 0.82": the part's first step with each of these symbols, or else all its steps."""
    steps = [block for block in part.blocks() if isinstance(block, StepRow) and block.cell.symbol]
    if symbols:
        first = {step.cell.symbol: step for step in reversed(steps)}
        steps = [first[symbol] for symbol in symbols if symbol in first]
    terms = (f"{step.cell.symbol} = {_value(step.cell)} {step.unit}".strip().replace(" °", "°") for step in steps)
    return "; ".join(term.replace(" ", "\N{NO-BREAK SPACE}") for term in dict.fromkeys(terms))
