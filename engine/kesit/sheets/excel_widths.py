"""The widths of a worksheet's twelve columns, which all its tables share, chosen so that its rows wrap little."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, permutations

import numpy as np

from kesit.sheets.sheet import Cell

USUAL_WIDTHS = (58, 62, 62, 62, 62, 62, 62, 62, 62, 84, 62, 100)  # Pixels
PIXELS_PER_LETTER = 5.7
PADDING, INDENT = 6, 10
_PIXELS_PER_DIGIT = 6.6
_NARROWEST, _STEP = 40, 6
_SAMPLED_ROWS = 150
_LEAST_SAVING = 12  # Lines. For less, the worksheet keeps the usual widths.

Row = Sequence[tuple[str | Cell, int]]
"""Contents, each with the number of columns that it spans."""


def _needs(content: str | Cell) -> tuple[float, float]:
    """The width of its text on one line, and the least that shows it: a number or a word cannot wrap."""
    if isinstance(content, Cell) and not isinstance(content.value, str):
        return 0.0, _PIXELS_PER_DIGIT * len(content.text()) + PADDING
    text = content if isinstance(content, str) else content.value
    longest_word = max(map(len, text.split()), default=0)
    return PIXELS_PER_LETTER * len(text), _PIXELS_PER_DIGIT * longest_word + PADDING + INDENT


def _placed(row: Row) -> Iterator[tuple[int, int, float, float]]:
    for (content, span), end in zip(row, accumulate(span for _content, span in row), strict=True):
        yield end - span, end, *_needs(content)


def fitted_widths(printed: Iterable[Row], folded: Iterable[Row] = ()) -> tuple[int, ...]:
    """Width moves from one column to another for as long as that saves lines. The sum stays that of the page.

    Whatever is whole at the usual widths stays whole, in the `folded` rows too.
    """
    rows, least = [list(_placed(row)) for row in printed], np.zeros((len(USUAL_WIDTHS) + 1,) * 2)
    for row in (*rows, *map(_placed, folded)):
        for start, end, _length, whole in row:
            least[start, end] = max(least[start, end], whole)

    def spanned(widths: np.ndarray) -> np.ndarray:
        """From each edge to each other."""
        edges = np.concatenate(([0], np.cumsum(widths)))
        return edges[None, :] - edges[:, None]

    best = usual = np.array(USUAL_WIDTHS)
    least = np.minimum(least, spanned(usual))
    every = max(len(rows) // _SAMPLED_ROWS, 1)
    if not (sample := [row for row in rows[::every] if row]):
        return USUAL_WIDTHS
    starts, ends, lengths, _whole = np.array([entry for row in sample for entry in row]).T
    firsts = np.cumsum([0, *map(len, sample[:-1])])

    def lines(widths: np.ndarray) -> float:
        """Not whole lines, so that a step towards saving one counts."""
        rooms = spanned(widths)
        if widths.min() < _NARROWEST or np.triu(rooms < least).any():
            return np.inf
        needed = lengths / (rooms[starts.astype(int), ends.astype(int)] - PADDING - INDENT)
        return every * float(np.maximum.reduceat(np.maximum(needed, 1), firsts).sum())

    unit = _STEP * np.eye(len(usual), dtype=int)
    moves = [unit[to] - unit[source] for to, source in permutations(range(len(usual)), 2)]
    while lines(moved := min((best + move for move in moves), key=lines)) < lines(best) - 0.5:
        best = moved
    return tuple(best.tolist()) if lines(best) < lines(usual) - _LEAST_SAVING else USUAL_WIDTHS
