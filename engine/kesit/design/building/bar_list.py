"""Every cut bar of a building, with one mark for each shape."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple
from weakref import WeakKeyDictionary

from kesit.core.i18n import N_
from kesit.core.progress import cancellable
from kesit.design.building.whole import WholeDesign
from kesit.design.cut_bars import BarShape, CutBars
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
        counts = Counter[BarShape]()
        for bars in (bars for member in cancellable(own) for bars in member.cut_bars):
            counts[bars.shape] += bars.number
        for shape in sorted(counts, key=lambda each: (each.form, -each.diameter, -each.length, each)):
            marks.setdefault(shape, len(marks) + 1)
        rows = [CutBars(kind, counts[shape], shape) for shape in sorted(counts, key=marks.__getitem__)]
        groups += [BarGroup(storey, kind, own, rows)] if own else []
    return BarList(marks, groups)


def bar_list(design: WholeDesign) -> BarList:
    if design not in _lists:
        _lists[design] = _listed(design)
    return _lists[design]
