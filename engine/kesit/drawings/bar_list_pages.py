"""The bar list as a drawing: each storey's marks with their sketches, and the totals by diameter. In mm on paper."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate

from kesit.core.i18n import _
from kesit.core.names import some_names
from kesit.core.numbers import show
from kesit.core.progress import cancellable
from kesit.design.building.bar_list import LIST_WORDS, BarGroup, BarList, bar_list, group_title, scope_notes
from kesit.design.building.whole import WholeDesign
from kesit.design.cut_bars import STOCK_LENGTH, CutBars, mass_by_diameter, mass_per_metre
from kesit.drawings import layers
from kesit.drawings.bar_marks import Marks, draw_sketch, fault_of
from kesit.drawings.draft import LARGE, NORMAL, SMALL, Draft, cm, wrapped
from kesit.drawings.packing import packed
from kesit.sheets.drawing import Box, Drawing

_EDGES = tuple(accumulate((10.0, 48.0, 9.0, 11.0, 13.0, 15.0, 15.0), initial=0.0))
_ROW, _TEXT_ROW = 7.5, 5.0
_MOST_ROWS = 30  # In one table, so that two fill the height of A1


def _write_row(draft: Draft, top: float, height: float, texts: Sequence[str], *, faulty: bool = False) -> None:
    draft.line(layers.TABLE, (0, top - height), (_EDGES[-1], top - height))
    for number, text in enumerate(texts):
        at = (_EDGES[number + 1] - 1.2 if number > 1 else (_EDGES[number] + _EDGES[number + 1]) / 2, top - height / 2)
        layer = layers.FAULT if faulty else layers.TEXT
        draft.text(at, text, height=SMALL, align="right" if number > 1 else "centre", layer=layer)


def _table(title: str, warning: str, rows: Sequence[CutBars], marks: Marks, total: float | None) -> Draft:
    draft = Draft(1.0)
    y = draft.lines((0, 0), wrapped(title, _EDGES[-1], NORMAL + 0.5), height=NORMAL + 0.5)
    top = draft.lines((0, y), wrapped(warning, _EDGES[-1], SMALL), height=SMALL, layer=layers.FAULT) - 0.5
    _write_row(draft, top, _TEXT_ROW, (_("Mark"), f"{_('Shape')} (cm)", "φ", _("Count"), "L (cm)", "ΣL (m)", "kg"))
    y = top - _TEXT_ROW
    for bars in rows:
        numbers = cm(bars.length), show(bars.number * bars.length / 1e3, 2), show(bars.mass, 1)
        texts = str(marks[bars.shape]), "", show(bars.diameter), str(bars.number), *numbers
        _write_row(draft, y, _ROW, texts, faulty=bars.length > STOCK_LENGTH)
        draw_sketch(draft, ((_EDGES[1] + _EDGES[2]) / 2, y - _ROW / 2), bars.shape)
        y -= _ROW
    for x in _EDGES[1:-1]:
        draft.line(layers.TABLE, (x, top), (x, y))
    if total is not None:
        _write_row(draft, y, _TEXT_ROW, ("", "", "", "", "", _("Total"), show(total, 1)))
        y -= _TEXT_ROW
    draft.box(layers.TABLE, Box(0, y, _EDGES[-1], top))
    return draft


def _tables(group: BarGroup, heading: str, marks: Marks, printed: Callable[[str], str]) -> Iterator[Draft]:
    faulty = [printed(each.name) for each in group.members if fault_of(each)]
    warning = _("Not to be ordered: these fail, or were not fully checked: {names}").format(names=some_names(faulty))
    for first in range(0, max(len(group.bars), 1), _MOST_ROWS):
        title = heading + (f" ({_('continued')})" if first else "")
        total = sum(each.mass for each in group.bars) if first + _MOST_ROWS >= len(group.bars) else None
        yield _table(title, warning if faulty else "", group.bars[first : first + _MOST_ROWS], marks, total)


def _totals(listed: BarList) -> Draft:
    by_kind = defaultdict[str, list[CutBars]](list)
    for group in listed.groups:
        by_kind[_(LIST_WORDS[group.kind])] += group.bars
    masses = {kind: mass_by_diameter(bars) for kind, bars in by_kind.items()}
    whole = mass_by_diameter(bars for own in by_kind.values() for bars in own)
    rows = [
        [
            f"φ{show(size)}",
            show(mass / mass_per_metre(size), 1),
            *(show(own.get(size, 0), 1) for own in masses.values()),
            show(mass, 1),
        ]
        for size, mass in whole.items()
    ]
    rows.append([_("Total"), "", *(show(sum(own.values()), 1) for own in (*masses.values(), whole))])
    draft, header = Draft(1.0), ["", "ΣL (m)", *masses, _("Total")]
    draft.text((0, 4), f"{_('Totals by diameter')} (kg)", height=LARGE, align="left")
    draft.table((0, 0), header, rows, aligns=["left", *["right"] * (len(header) - 1)], height=SMALL)  # type: ignore[list-item]
    return draft


def bar_list_pages(design: WholeDesign, printed: Callable[[str], str]) -> list[Drawing]:
    listed = bar_list(design)
    if not listed.marks:
        return []
    tables = [_totals(listed)]
    for group in cancellable(listed.groups):
        tables += _tables(group, group_title(design, group), listed.marks, printed)
    return packed(tables, _("Bar list"), scope_notes(listed), tables=True)
