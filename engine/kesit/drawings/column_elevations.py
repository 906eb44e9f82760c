"""The elevation of each distinct stack of columns, with its bars drawn apart; TBDY 7.13.2.2 and 7.13.2.3."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from kesit.core.i18n import _
from kesit.core.progress import cancellable
from kesit.design.building.bar_list import bar_list, storey_title
from kesit.design.building.whole import WholeDesign
from kesit.design.columns.cut_lengths import ColumnCut, Outline
from kesit.design.columns.designed_column import DesignedColumn
from kesit.design.cut_bars import CutBars, TieZone, merged
from kesit.design.joints.designed import DesignedJoint
from kesit.drawings import layers
from kesit.drawings.bar_marks import (
    Apart,
    Marks,
    draw_apart,
    draw_ties_apart,
    fault_of,
    has_no_bars,
    spaced,
    units_note,
)
from kesit.drawings.draft import SMALL, Draft, cm
from kesit.drawings.packing import packed
from kesit.drawings.storey_plans import size_of
from kesit.drawings.upright_stacks import SCALE, draw_heading, draw_level, draw_title, page_heights
from kesit.sections.notation import describe
from kesit.sheets.drawing import Drawing

_STUB = 250.0  # Of a beam, in mm at full size
_UNKNOWN_WIDTH = 400.0
_TEXT_WIDTH = 52.0  # mm on paper


class _Zone(NamedTuple):
    ties: TieZone
    diameter: float


class _Storey(NamedTuple):
    """All that is drawn of one column, so that equal ones are drawn once."""

    outline: Outline
    cut: ColumnCut | None
    width: float
    inset: float
    """To the centres of the outer bars."""
    zones: tuple[_Zone, ...]
    """Its joints' too."""
    ties: tuple[CutBars, ...]
    texts: tuple[str, ...]
    fault: str


def _joint_zones(outline: Outline, joints: Sequence[DesignedJoint]) -> Iterator[_Zone]:
    """The joint under a planted column is named J0, and the others come from the bottom up."""
    spans = iter(outline.joints)
    for joint in (each for each in joints if each.joint.height):
        low, high = (-joint.joint.height, 0.0) if joint.name.endswith("/J0") else next(spans, (0.0, 0.0))
        if joint.ties and joint.cut_bars and high > low:
            yield _Zone(TieZone("joint", low, high, joint.ties.spacing, joint.tie_sets), joint.ties.diameter)


def _storey(column: DesignedColumn, joints: Sequence[DesignedJoint], storey: str) -> _Storey:
    outline, cut, row = column.cutter.outlines[column.name], column.cut, column.row
    faults = [fault_of(column), *(f"{_('Joint')}: {fault_of(each)}" for each in joints if fault_of(each))]
    fault = "; ".join(dict.fromkeys(filter(None, faults)))
    if row is None or cut is None:
        return _Storey(outline, None, _UNKNOWN_WIDTH, 0.0, (), (), (storey,), fault)
    geometry, own = row.built.geometry, row.built.section.ties
    low, high = geometry.polygon.bounds[:2], geometry.polygon.bounds[2:]
    axis = int(high[1] - low[1] > high[0] - low[0])
    if has_no_bars(column):
        return _Storey(outline, None, round(high[axis] - low[axis]), 0.0, (), (), (storey,), fault)
    zones = [*(_Zone(zone, own.diameter) for zone in cut.zones if own), *_joint_zones(outline, joints)]
    ties = merged(bars for member in (column, *joints) for bars in member.cut_bars if not bars.path)
    clear = max((top - bottom for bottom, top in outline.clear_lengths()), default=0.0)
    texts = [
        f"{storey} – {column.type_name}",
        f"{size_of(row.built.section.shape)}, {describe(geometry.diameters.tolist())}",
    ]
    if cut.lap[1] - cut.lap[0] > row.member.edition.lap_share * clear + 10:
        texts.append(_("The lap is longer than the middle third of this height."))
    return _Storey(
        outline=outline,
        cut=cut,
        width=round(high[axis] - low[axis]),
        inset=round(float(geometry.bars[:, axis].min()) - low[axis]),
        zones=tuple(sorted(zones, key=lambda zone: zone.ties.start)),
        ties=tuple(ties),
        texts=tuple(texts),
        fault=fault,
    )


def _draw_concrete(draft: Draft, storey: _Storey, above: _Storey | None) -> None:
    (z, _head, height, joints), half = storey.outline, storey.width / 2
    layer = layers.FAULT if storey.fault else layers.COLUMN
    for side in (-1, 1):
        for low, high in storey.outline.clear_lengths():
            draft.line(layer, (side * half, z + low), (side * half, z + high))
        for low, high in joints:
            far = side * (half + _STUB)
            draft.line(layers.BEAM, (side * half, z + low), (far, z + low))
            draft.line(layers.HIDDEN, (far, z + low), (far, z + high))
            near = half if high < height else above.width / 2 if above else 0.0
            draft.line(layers.BEAM, (far, z + high), (side * near, z + high))
        if storey.outline.soffit == height:
            draft.line(layer, (side * half, z + height), (side * above.width / 2 if above else 0.0, z + height))
        if storey.cut and storey.cut.footing != "column":
            draft.line(layers.CONCRETE, (side * half, z), (side * (half + 2 * _STUB), z))


def _draw_cage(draft: Draft, storey: _Storey, cut: ColumnCut, above: _Storey | None, *, inner: bool) -> None:
    """The outer bars stand for all. Those of every other storey are drawn further in, so that the laps show."""
    z, top, half = storey.outline.z, storey.outline.height, storey.width / 2 - storey.inset
    for zone, diameter in storey.zones:
        for place in zone.places():
            reach = half + 2 * diameter
            draft.line(layers.FAULT if storey.fault else layers.TIE, (-reach, z + place), (reach, z + place))
    layer, beside = layers.FAULT if storey.fault else layers.BAR, draft.paper(0.8)
    upper = min(above.width / 2 - above.inset, half) if above and above.cut else half
    for bars in (each for each in cut.bars if each.path):
        first, (last, across) = bars.path[0][0], bars.path[-1]
        x = half - beside * (inner != (bars.role == "starters"))
        if bars.role == "starters" or last < top or not across:
            points = [(x + min(aside, _STUB), along) for along, aside in bars.path]
        else:
            points = [(x, first), (x, storey.outline.soffit), (x + upper - half, top), (x + upper - half, last)]
        if last > top and not across and half - upper > beside:
            continue  # It lies on a face that is not seen to step in.
        for side in (-1, 1):
            draft.line(layer, *((side * u, z + y) for u, y in points))


def _draw_sizes(draft: Draft, storey: _Storey, left: float, right: float) -> None:
    z, top = storey.outline.z, storey.outline.height
    edges = sorted({0.0, top, *(edge for zone, _size in storey.zones for edge in (zone.start, zone.end))})
    draft.chain([(left, z + edge) for edge in edges], 3)
    draft.dimension((left, z), (left, z + top), 9)
    for zone, diameter in storey.zones:
        at = left - draft.paper(13), z + (zone.start + zone.end) / 2
        draft.text(at, spaced(zone.sets, diameter, zone.spacing), height=SMALL, align="right", layer=layers.TIE)
    draw_level(draft, left - draft.paper(12), storey.outline.head)
    if cut := storey.cut:
        start, end = cut.lap
        if end > start:
            draft.chain([(right, z + y) for y in (0, start, end)], -5, [cm(start), f"lb={cm(end - start)}"])
        else:
            draft.dimension((right, z), (right, z + start), -5, f"{cm(start)}, {_('couplers')}")


def _elevation(stack: Sequence[_Storey], part: slice, marks: Marks) -> Draft:
    draft, half = Draft(SCALE), max(each.width for each in stack[part]) / 2 + _STUB
    apart = []
    for number, (storey, above) in enumerate(list(zip(stack, [*stack[1:], None], strict=True))[part]):
        _draw_concrete(draft, storey, above)
        _draw_sizes(draft, storey, -half, half)
        if storey.cut:
            _draw_cage(draft, storey, storey.cut, above, inner=number % 2 == 1)
            for bars in (each for each in storey.cut.bars if each.path):
                path = tuple((storey.outline.z + along, across) for along, across in bars.path)
                word = _("starters") if bars.role == "starters" else ""
                apart.append(Apart(bars._replace(path=path), bool(storey.fault), word))
    draw_level(draft, -half - draft.paper(12), stack[part][0].outline.z)
    x = draw_apart(draft, apart, marks, half + draft.paper(7), upright=True) + draft.paper(3)
    for storey in stack[part]:
        top = storey.outline.z + storey.outline.height - draft.paper(4)
        y = draw_heading(draft, (x, top), storey.texts, storey.fault, _TEXT_WIDTH)
        draw_ties_apart(draft, (x, y - draft.paper(1)), storey.ties, marks, faulty=bool(storey.fault))
    return draft


def column_elevations(design: WholeDesign, printed: Callable[[str], str]) -> list[Drawing]:
    columns, cutter, joints = design.columns.members, design.columns.cutter, dict[str, list[DesignedJoint]]()
    for joint in design.joints.values():
        joints.setdefault(joint.column, []).append(joint)
    stacks: dict[tuple[_Storey, ...], list[str]] = {}
    for lowest in cancellable([name for name in columns if cutter.below.get(name) not in columns]):
        names = [lowest]
        while cutter.above.get(names[-1]) in columns:
            names.append(cutter.above[names[-1]])
        storeys = (storey_title(design, design.storey_of(columns[name])) for name in names)
        stack = tuple(
            _storey(columns[name], joints.get(name, ()), own) for name, own in zip(names, storeys, strict=True)
        )
        stacks.setdefault(stack, []).append(printed(lowest))
    details, marks = [], bar_list(design).marks
    for stack, names in cancellable(stacks.items()):
        parts = list(page_heights([each.outline.height for each in stack]))
        for number, part in enumerate(parts, 1):
            details.append(_elevation(stack, part, marks))
            draw_title(details[-1], names, number, len(parts))
    notes = [
        units_note(),
        _(
            "Each elevation stands for the columns that it names and those above them, and shows their longer side. "
            "The deepest beam of each joint is drawn on both sides. Counts are for one column, with its joints."
        ),
        _(
            "A bar's tail turns into the beam opposite, or else down the column's far face (TBDY 7.3.3.2). Kesit does "
            "not design the foundation: it must be deep enough for the starters."
        ),
    ]
    if design.settings.couplers:
        notes.append(
            _("Lengths run to the middle of the couplers. Stagger those of neighbouring bars by 60 cm (TBDY 7.3.3.3).")
        )
    return packed(details, _("Column elevations"), notes, with_hooks=True)
