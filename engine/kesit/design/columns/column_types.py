"""A few types of column for each storey, with bars that can be started from the column below."""

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from kesit.codes import ductile_columns as ductile
from kesit.design.columns.column_bars import bar_count
from kesit.design.columns.layout_trials import LayoutTrials, Wanted
from kesit.design.columns.proposals import BarChoice
from kesit.design.columns.stages import Sized
from kesit.design.columns.tie_proposals import TieProposal
from kesit.sections.section import Ties

_MOST_TYPES = 3  # Of one section in one storey
_WORTH_A_TYPE = 0.8  # A column joins a heavier type unless it needs less than this share of that type's steel.


class Starters(NamedTuple):
    """What a column needs for the bars above to start from its own. The faces count if the two are alike."""

    area: float = 0.0
    bars: int = 0
    along_b: int = 0
    along_h: int = 0

    def met_by(self, choice: BarChoice) -> bool:
        on_faces = choice.along_b >= self.along_b and (choice.along_h or 0) >= self.along_h
        return on_faces and choice.area >= self.area - 1 and bar_count(choice) >= self.bars


@dataclass(frozen=True, eq=False, kw_only=True)
class Open:
    """A column whose bars are to be proposed. Those of one `storey` and `kind` may share a type."""

    column: Sized
    layouts: Sequence[BarChoice]
    storey: int
    kind: Hashable

    @property
    def heaviest(self) -> BarChoice:
        return max(self.layouts, key=lambda each: round(each.area))


class Chosen(NamedTuple):
    """`limit` is the utilisation that the bars keep within, and None if no layout is strong enough."""

    choice: BarChoice
    limit: float | None


def _starters(column: Sized, columns: Mapping[str, Sized], chosen: Mapping[str, Chosen]) -> Starters:
    link = column.framing.top
    if link is None or (above := columns.get(link.other or "")) is None:
        return Starters()
    if "bars" not in above.proposed:
        return Starters(float(above.built.geometry.bar_areas.sum()), len(above.built.geometry.bars))
    # The heaviest bars only show a section to be too small, and ask nothing of the columns under it.
    if above.name not in chosen or chosen[above.name].limit is None:
        return Starters()
    choice = chosen[above.name].choice
    alike = above.built.section.shape == column.built.section.shape and abs(math.sin(link.directions["x"])) < 0.02
    faces = (choice.along_b, choice.along_h) if alike and choice.along_h else (0, 0)
    return Starters(choice.area, bar_count(choice), *faces)


def _own_choices(
    columns: Sequence[Open], starters: Mapping[str, Starters], trials: LayoutTrials, target: float
) -> dict[str, Chosen]:
    """Bars that continue come before the target, and strength before both."""
    found: dict[str, Chosen] = {}
    for continuing, limit in dict.fromkeys(((True, target), (True, 1.0), (False, target), (False, 1.0))):
        left = {each.column.name: each.layouts for each in columns if each.column.name not in found}
        if continuing:
            left = {name: list(filter(starters[name].met_by, layouts)) for name, layouts in left.items()}
        choices = trials.first_carrying([Wanted({name: limit}, layouts) for name, layouts in left.items()])
        found |= {name: Chosen(choice, limit) for name, choice in zip(left, choices, strict=True) if choice}
    return {each.column.name: found.get(each.column.name) or Chosen(each.heaviest, None) for each in columns}


def _types(columns: Iterable[Open], own: Mapping[str, Chosen]) -> list[list[Open]]:
    """They follow from the steel that each needs, and not from names or places."""
    kinds: dict[Hashable, list[list[Open]]] = {}
    for each in sorted(columns, key=lambda each: -own[each.column.name].choice.area):
        types, (choice, limit) = kinds.setdefault(each.kind, []), own[each.column.name]
        if limit is None:
            continue
        is_light = types and choice.area < _WORTH_A_TYPE * own[types[-1][0].column.name].choice.area
        if not types or (is_light and len(types) < _MOST_TYPES):
            types.append([])
        types[-1].append(each)
    return [members for types in kinds.values() for members in types]


def _shared_choices(
    columns: Sequence[Open], own: Mapping[str, Chosen], starters: Mapping[str, Starters], trials: LayoutTrials
) -> dict[str, Chosen]:
    wanted = []
    for members in _types(columns, own):
        names = [each.column.name for each in members]
        if len({own[name].choice for name in names}) > 1:
            needs = {starters[name] for name in names if starters[name].met_by(own[name].choice)}
            last = max(members[0].layouts.index(own[name].choice) for name in names)
            layouts = [each for each in members[0].layouts[last:] if all(need.met_by(each) for need in needs)]
            wanted.append(Wanted({name: own[name].limit or 1.0 for name in names}, layouts))
    pairs = zip(wanted, trials.first_carrying(wanted), strict=True)
    return {name: Chosen(choice, limit) for each, choice in pairs if choice for name, limit in each.limits.items()}


def chosen_bars(
    columns: Sequence[Open], all_columns: Mapping[str, Sized], trials: LayoutTrials, *, target: float, grouped: bool
) -> dict[str, Chosen]:
    """From the roof down. The choice is made again until every chosen layout has met all its column's loads."""
    from_the_top = sorted(columns, key=lambda each: -each.storey)
    storeys = [list(members) for _storey, members in groupby(from_the_top, key=lambda each: each.storey)]
    trials.solve((each.column.name, each.layouts[0]) for each in columns)
    while True:
        chosen: dict[str, Chosen] = {}
        for storey in storeys:
            starters = {each.column.name: _starters(each.column, all_columns, chosen) for each in storey}
            own = _own_choices(storey, starters, trials, target)
            chosen |= own | (_shared_choices(storey, own, starters, trials) if grouped else {})
        if not trials.solve((name, each.choice) for name, each in chosen.items()):
            return chosen


def shared_ties(proposals: Sequence[TieProposal]) -> TieProposal | None:
    """For columns with the same bars: no further apart than any of these, and with no less steel either way."""

    def amounts(ties: Ties) -> tuple[float, float]:
        return ties.diameter**2 * ties.legs_along_b, ties.diameter**2 * ties.legs_along_h

    found = []
    for size in sorted({each.ties.diameter for each in proposals}):
        alike = [each.ties for each in proposals if each.ties.diameter == size]
        legs = {name: max(getattr(each, name) for each in alike) for name in ("legs_along_b", "legs_along_h")}
        ties = Ties(diameter=size, spacing=alike[0].spacing, **legs)
        shares = [
            min(1.0, *(a / b for a, b in zip(amounts(ties), amounts(each.ties), strict=True))) for each in proposals
        ]
        pairs = [(k * each.ties.spacing, k * each.middle_spacing) for k, each in zip(shares, proposals, strict=True)]
        at_ends, between = (10.0 * math.floor(min(each) / 10 + 1e-9) for each in zip(*pairs, strict=True))
        if min(at_ends, between) >= ductile.LEAST_TIE_SPACING:
            found.append(TieProposal(ties.replace(spacing=at_ends), between))
    return min(
        found,
        key=lambda each: sum(amounts(each.ties)) * (1 / each.ties.spacing + 1 / each.middle_spacing),
        default=None,
    )
