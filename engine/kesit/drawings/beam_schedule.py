"""A table of each storey's beams. Storeys with the same bars share one."""

import re
from collections.abc import Callable, Iterator, Sequence

from kesit.codes.tbdy2018.beams import END_ZONE
from kesit.core.i18n import N_, _
from kesit.core.numbers import show
from kesit.core.progress import cancellable
from kesit.design.building.bar_list import bar_list, storey_title
from kesit.design.building.whole import WholeDesign
from kesit.design.cut_bars import CutBars, rounded
from kesit.design.walls.coupling import DesignedCoupling
from kesit.drawings.bar_marks import Marks, fault_of
from kesit.drawings.beam_lines import LinedBeam, beam_lines
from kesit.drawings.draft import LARGE, SMALL, Draft, cm
from kesit.drawings.packing import packed
from kesit.sheets.drawing import Drawing

_PLACES = {
    "top_i": N_("Top, left"),
    "top": N_("Top, through"),
    "top_j": N_("Top, right"),
    "bottom_i": N_("Bottom, left"),
    "bottom": N_("Bottom, through"),
    "span": N_("Bottom, mid-span"),
    "bottom_j": N_("Bottom, right"),
    "side": N_("Side bars"),
    "diagonals": N_("Diagonals"),
}
_ROWS, _STOREYS = 100, 4  # At most, in one table
_Row = tuple[str, ...]


def _cell(bars: Sequence[CutBars], marks: Marks) -> str:
    return ", ".join(f"[{marks[each.shape]}] {each.number}φ{show(each.diameter)} L={cm(each.length)}" for each in bars)


def _row(lined: LinedBeam, marks: Marks) -> _Row:
    designed = lined.designed
    beam, ties, zones = designed.beam, designed.detail.ties, designed.tie_zones
    sizes = f"{cm(beam.bw)}/{cm(beam.h)}", cm(rounded(1e3 * beam.ln))
    if beam.unfit:
        return *sizes, *[""] * (len(_PLACES) + 3), fault_of(designed)
    pieces = sorted({marks[each.shape] for each in designed.cut_bars if each.role in ("ties", "legs")})
    spacings = "/".join(dict.fromkeys(cm(zone.spacing) for zone in sorted(zones, key=lambda zone: zone.role)))
    text = f"[{', '.join(map(str, pieces))}] {sum(zone.sets for zone in zones)}φ{show(ties.diameter)}/{spacings}"
    text += f" ({ties.legs})" if ties.legs > 2 else ""
    throughout = all(zone.role == "end" for zone in zones)
    ends = " + ".join(cm(END_ZONE * beam.h) if not each.free else "0" for each in lined.supports)
    further = _cell([each for each in designed.cut_bars if each.role in ("hangers", "cross_ties")], marks)
    bars = (_cell(lined.bars_of(place), marks) for place in _PLACES)
    return *sizes, *bars, text, _("throughout") if throughout else ends, further, fault_of(designed)


def _coupling_row(designed: DesignedCoupling, marks: Marks) -> _Row:
    beam, own = designed.beam, {each.role: [each] for each in designed.cut_bars}
    stirrups = own["ties"][0]
    text = f"[{marks[stirrups.shape]}] {stirrups.number}φ{show(stirrups.diameter)}/{cm(beam.stirrup_spacing)}"
    bars = (_cell(own.get(place, []), marks) for place in _PLACES)
    sizes = f"{cm(beam.bw)}/{cm(beam.h)}", cm(rounded(1e3 * beam.ln))
    return *sizes, *bars, text, "", _cell(own["diagonal_ties"], marks), fault_of(designed)


def _in_order(name: str) -> list[tuple[str, int]]:
    return [(letters, int(digits or 0)) for letters, digits in re.findall(r"(\D*)(\d{0,9})", name)]


def _tables(title: str, names: Sequence[str], rows: Sequence[_Row]) -> Iterator[Draft]:
    """Without the columns that are empty."""
    header = [
        _("Beam"),
        "b/h",
        "ln",
        *map(_, _PLACES.values()),
        _("Ties"),
        _("End zones"),
        _("Further ties"),
        _("Remark"),
    ]
    full = [(name, *row) for name, row in zip(names, rows, strict=True)]
    kept = [number for number in range(len(header)) if any(row[number] for row in full)]
    for first in range(0, len(full), _ROWS):
        draft, some = Draft(1.0), full[first : first + _ROWS]
        draft.text((0, 4), title, height=LARGE, align="left")
        faulty = [number for number, row in enumerate(some) if row[-1]]
        draft.table(
            (0, 0), [header[n] for n in kept], [[row[n] for n in kept] for row in some], faulty=faulty, height=SMALL
        )
        yield draft


def beam_schedules(design: WholeDesign, printed: Callable[[str], str]) -> list[Drawing]:
    marks, by_storey = bar_list(design).marks, dict[int, list[tuple[str, _Row]]]()
    rows = [(each.designed, _row(each, marks)) for line in cancellable(list(beam_lines(design))) for each in line]
    for member, row in (*rows, *((each, _coupling_row(each, marks)) for each in design.walls.couplings.members)):
        by_storey.setdefault(design.storey_of(member), []).append((printed(member.name), row))
    alike: list[tuple[list[_Row], list[int], list[list[str]]]] = []
    for storey, own in sorted(by_storey.items()):
        own.sort(key=lambda each: _in_order(each[0]))
        cells = [row for _name, row in own]
        if not alike or alike[-1][0] != cells or len(alike[-1][1]) == _STOREYS:
            alike.append((cells, [], []))
        alike[-1][1].append(storey)
        alike[-1][2].append([name for name, _cells in own])
    tables = [
        table
        for cells, storeys, names in alike
        for table in _tables(
            storey_title(design, *storeys), [", ".join(each) for each in zip(*names, strict=True)], cells
        )
    ]
    notes = [
        _(
            "Sizes, spacings and cut lengths L in cm, diameters in mm; marks of the bar list in square brackets. Left "
            "is towards −X, or towards −Y for a beam along Y. Ties are given with their spacing in the end zones and "
            "then in the middle, and with their legs if these are more than two."
        ),
        _("A bar that serves several spans is shown in each, so take the counts from the bar list."),
    ]
    return packed(tables, _("Beam schedule"), notes, tables=True)
