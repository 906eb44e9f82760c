"""Every cut bar of a building, with one mark for each shape."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple
from weakref import WeakKeyDictionary

from kesit.core.i18n import N_, _
from kesit.core.progress import cancellable
from kesit.design.building.whole import WholeDesign
from kesit.design.cut_bars import STOCK_LENGTH, BarShape, CutBars, merged
from kesit.design.member import DesignedMember

ListKind = Literal["column", "wall", "beam"]
LIST_WORDS: dict[ListKind, str] = {"column": N_("Columns and joints"), "wall": N_("Walls"), "beam": N_("Beams")}


class BarGroup(NamedTuple):
    """The bars of one kind of member in one storey, in the order of their marks."""

    storey: int
    kind: ListKind
    members: Sequence[DesignedMember]
    bars: Sequence[CutBars]


class BarList(NamedTuple):
    marks: Mapping[BarShape, int]
    groups: Sequence[BarGroup]
    """From the bottom up."""


_lists = WeakKeyDictionary[WholeDesign, BarList]()


def _listed(design: WholeDesign) -> BarList:
    members: dict[tuple[int, ListKind], list[DesignedMember]] = {
        (storey, kind): [] for storey in range(len(design.storey_names)) for kind in LIST_WORDS
    }
    for member in design.members.values():
        members[design.storey_of(member), "column" if member.kind == "joint" else member.kind].append(member)
    marks, groups = dict[BarShape, int](), []
    for (storey, kind), own in members.items():
        rows = merged((bars for member in cancellable(own) for bars in member.cut_bars), kind)
        for bars in sorted(rows, key=lambda each: (each.shape.form, -each.diameter, -each.length, each.shape)):
            marks.setdefault(bars.shape, len(marks) + 1)
        rows.sort(key=lambda each: marks[each.shape])
        groups += [BarGroup(storey, kind, own, rows)] if own else []
    return BarList(marks, groups)


def bar_list(design: WholeDesign) -> BarList:
    if design not in _lists:
        _lists[design] = _listed(design)
    return _lists[design]


def group_title(design: WholeDesign, group: BarGroup) -> str:
    return f"{storey_title(design, group.storey)} – {_(LIST_WORDS[group.kind])}"


def storey_title(design: WholeDesign, *storeys: int) -> str:
    return f"{_('Storey')}: {', '.join(design.storey_names[storey] for storey in storeys)}"


def scope_notes(listed: BarList) -> list[str]:
    """What a reader of the list must know. The first is about its shapes."""
    notes = [
        _(
            "Legs are in cm, over the outside, with nothing taken off for bends. After a tie's sizes come its two 135° "
            "hooks, and in brackets after a cranked leg its offset. A bar counts where it starts, and a starter in "
            "the storey above it."
        ),
        _("The list leaves out slabs, stairs, basement walls, foundations, spacers and waste."),
    ]
    if long := [str(mark) for shape, mark in listed.marks.items() if shape.length > STOCK_LENGTH]:
        notes.append(
            _("These marks are longer than 12 m, and need couplers or a special order: {marks}.").format(
                marks=", ".join(long)
            )
        )
    return notes
