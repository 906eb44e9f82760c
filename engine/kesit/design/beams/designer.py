"""Beams from their envelopes to their checks: given bars are kept, and missing ones proposed."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, reduce
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from kesit.codes.clauses.beams import SECTION
from kesit.core.errors import inside
from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.core.progress import cancellable
from kesit.design.beams import checks
from kesit.design.beams.bar_proposal import line_bars, side_bars_for, usable_bars
from kesit.design.beams.beam import Beam
from kesit.design.beams.beam_bars import BeamBars, Longitudinal, TieSet
from kesit.design.beams.cut_lengths import BarRun
from kesit.design.beams.designed import DesignedBeam
from kesit.design.beams.detail import Detail
from kesit.design.beams.figures import Figures, Reinforced
from kesit.design.beams.flexure import Strengths
from kesit.design.beams.grouping import types_of
from kesit.design.beams.needs import BeamNeeds, Line, Link, Needs
from kesit.design.beams.overlaps import crowded, inner_rows
from kesit.design.beams.stack import Stack, stacked
from kesit.design.beams.tie_proposal import propose_ties, usable_ties
from kesit.design.check import Check
from kesit.design.preferences import Preferences
from kesit.materials.definitions import Concrete

USUAL = Preferences()
Family = Sequence[Line]
"""Like lines, one over the other from the lowest, each in the same order."""
_written = lru_cache(maxsize=1024)(BeamBars.of)


def _turned(bars: Longitudinal, reverse: bool) -> Longitudinal:
    if not reverse:
        return bars
    return bars._replace(top_i=bars.top_j, top_j=bars.top_i, bottom_i=bars.bottom_j, bottom_j=bars.bottom_i)


class _Proposer:
    """Of the longitudinal bars. `types` are the lines that get the same."""

    def __init__(
        self, stack: Stack, families: Sequence[Family], fixed: Sequence[Longitudinal | None], preferences: Preferences
    ) -> None:
        self._stack, self._fixed, self._preferences = stack, fixed, preferences
        self._needs, self._made = BeamNeeds(stack), dict[tuple[int, float, int], list[Longitudinal]]()
        self.types: list[tuple[list[Line], Needs]] = []
        for family in cancellable(families):
            for lines in self._open_stretches(family):
                needs = [self._needs.of(line) for line in lines]
                for places in types_of(stack.beams[lines[0][0].beam], needs):
                    self.types.append(([lines[n] for n in places], reduce(Needs.covering, (needs[n] for n in places))))

    def _open_stretches(self, family: Family) -> Iterator[list[Line]]:
        """Spans with given bars cut a line. What is left is grouped with the same stretch of the other lines."""
        stretches: dict[tuple[int, int], list[Line]] = {}
        for line in family:
            for is_open, run in groupby(
                range(len(line)), key=[self._fixed[link.beam] is None for link in line].__getitem__
            ):
                places = list(run)
                if is_open:
                    stretches.setdefault((places[0], places[-1]), []).append(line[places[0] : places[-1] + 1])
        yield from stretches.values()

    def _of_type(self, lines: list[Line], needs: Needs, tie: float, legs: int) -> list[Longitudinal]:
        stack, twist, diameters = self._stack, self._needs.twist, usable_bars(self._preferences.beam_bars)
        spans = [stack.beams[link.beam] for link in lines[0]]
        found = line_bars(spans, needs, tie=tie, legs=legs, diameters=diameters, target=self._preferences.target)
        short, torsion = stack.rules.sized & checks.is_short(stack.body), twist.Asl * twist.side_share
        for place, links in enumerate(zip(*lines, strict=True)):
            alike = [link.beam for link in links]
            side = side_bars_for(
                spans[place],
                found[place],
                short=bool(short[alike].any()),
                torsion=torsion[alike].max(),
                diameters=diameters,
            )
            found[place] = found[place]._replace(side=side)
        return found

    def bars(self, ties: Array, legs: Array) -> list[Longitudinal]:
        """For every beam, inside ties of these diameters, and with a bar for each of so many legs."""
        found = {number: bars for number, bars in enumerate(self._fixed) if bars}
        for number, (lines, needs) in enumerate(cancellable(self.types)):
            own = [link.beam for line in lines for link in line]
            key = number, float(ties[own].max()), int(legs[own].max())
            if key not in self._made:
                self._made[key] = self._of_type(lines, needs, *key[1:])
            for line in lines:
                found |= {
                    link.beam: _turned(bars, link.reversed) for link, bars in zip(line, self._made[key], strict=True)
                }
        return [found[number] for number in range(len(self._fixed))]

    def first_alike(self) -> list[int]:
        """For every beam, the lowest of its type."""
        found = list(range(len(self._fixed)))
        for lines, _needs in self.types:
            for links in zip(*lines, strict=True):
                for link in links:
                    found[link.beam] = links[0].beam
        return found


def _checks(beams: Sequence[Beam], found: Figures, ties: Sequence[TieSet]) -> list[list[Check]]:
    lists: list[list[Check]] = [[] for _beam in beams]
    every = np.ones(len(beams))
    for check, applies, doubt in checks.candidates(found, stacked(TieSet, ties)):
        head, tail, chosen = check[:3], check[5:], np.flatnonzero(applies * every)
        demands, limits = ((each * every)[chosen].tolist() for each in (check.demand, check.limit))
        for number, demand, limit in zip(chosen.tolist(), demands, limits, strict=True):
            own = Check._make((*head, demand, limit, *tail))
            lists[number].append(checks.settled(beams[number], own, doubt) if doubt else own)
    rules, materials = found.rules, dict[object, list[Check]]()
    needs_D = rules.seismic & ~rules.capped & ~(rules.high & rules.yields)
    for number, (beam, own_list) in enumerate(zip(beams, lists, strict=True)):
        key = id(beam.concrete), id(beam.steel), id(beam.tie_steel), beam.seismic
        if key not in materials:
            materials[key] = list(checks.material_checks(beam))
        own_list += [*materials[key], *checks.missing_inputs(beam, sized=rules.sized[number], needs_D=needs_D[number])]
        if beam.unfit:
            own_list[:] = [Check("section", _("Section"), SECTION).lacking(beam.unfit)]
    return lists


def _runs_of_bars(
    details: Sequence[Detail], families: Sequence[Family], apart: Collection[str]
) -> dict[int, tuple[BarRun, int]]:
    """By beam: the spans with which it shares its bars, and its place among them."""
    runs: list[list[Link]] = []
    for line in (line for family in families for line in family):
        runs.append([line[0]])
        for pair in pairwise(line):
            one, other = (_turned(details[link.beam].bars, link.reversed) for link in pair)
            same = (one.top, one.bottom, one.top_j, one.bottom_j) == (
                other.top,
                other.bottom,
                other.top_i,
                other.bottom_i,
            )
            if same and not any(details[link.beam].beam.name in apart for link in pair):
                runs[-1].append(pair[1])
            else:
                runs.append([pair[1]])
    found: dict[int, tuple[BarRun, int]] = {}
    for links in runs:
        run = BarRun([(details[link.beam], link.reversed) for link in links])
        found |= {link.beam: (run, place) for place, link in enumerate(links)}
    return found


def _moments_of_extra_bars(
    found: Figures, beams: Sequence[Beam], run: BarRun, place_in_run: int
) -> dict[str, list[tuple[float, float]]]:
    """Md and Mr at each place of a span, and at the face of the next span that has the same extra bars."""

    def moments(index: int, place: str) -> tuple[float, float]:
        number = beams.index(run.spans[index][0].beam)
        return float(found.Md[place][number]), float(found.Mr[place][number])

    own = {place: [moments(place_in_run, place)] for place in found.Md}
    for side, index in enumerate((place_in_run - 1, place_in_run + 1)):
        if 0 <= index < len(run.spans):
            near, far = "ij"[side ^ run.spans[place_in_run][1]], "ij"[(1 - side) ^ run.spans[index][1]]
            for face in ("top", "bottom"):
                own[f"{face}_{near}"].append(moments(index, f"{face}_{far}"))
    return own


def _own_bars(beam: Beam, given: BeamBars | None) -> tuple[Beam, BeamBars]:
    """What is given by name comes before the section's own bars, and its own ties."""
    bars = given or BeamBars()
    ties = bars.ties or beam.drawn_ties
    if beam.drawn and bars.longitudinal() in (None, beam.drawn.bars.longitudinal()):
        bars = beam.drawn.bars
    elif beam.drawn:
        beam = replace(beam, drawn=None)
    return beam, bars if bars.ties == ties else bars.replace(ties=ties)


def design_spans(
    beams: Sequence[Beam],
    families: Sequence[Family],
    given: Mapping[int, BeamBars],
    preferences: Preferences,
    apart: Collection[str] = (),
) -> list[DesignedBeam]:
    """Each beam is in one line of one family. `given` is by the beams' numbers. Those `apart` share no bars."""
    if not beams:
        return []
    beams, own = zip(*(_own_bars(beam, given.get(n)) for n, beam in enumerate(beams)), strict=True)
    fixed_bars, fixed_ties = [each.longitudinal() for each in own], [each.tie_set() for each in own]
    stack, diameters = Stack(beams), usable_ties(preferences.ties)
    proposer = _Proposer(stack, families, fixed_bars, preferences)
    alike = proposer.first_alike()

    # Thicker ties move the bars, and so change what the ties must carry; and more legs need more bars.
    # Diameters and legs only grow, so this ends.
    assumed = np.array([each.diameter if each else diameters[0] for each in fixed_ties])
    is_open = np.array([each is None for each in fixed_ties])
    tie_types = np.where(is_open, alike, len(beams) + np.arange(len(beams)))
    legs = np.array([each.legs if each else 2 for each in fixed_ties])
    most_legs = np.array([min(len(each.top), len(each.bottom)) if each else np.inf for each in fixed_bars])
    while True:
        reinforced = Reinforced(stack, proposer.bars(assumed, legs), assumed)
        proposed = propose_ties(reinforced.figures, tie_types, assumed, most_legs, diameters, preferences.target)
        ties = [fixed or new for fixed, new in zip(fixed_ties, proposed, strict=True)]
        chosen, wanted = np.array([each.diameter for each in ties]), np.array([each.legs for each in ties])
        unheld = (wanted > checks.continuous_bars(reinforced.figures)) & (wanted > legs)
        if (chosen == assumed).all() and not unheld.any():
            break
        assumed, legs = chosen, np.where(unheld, wanted, legs)

    found, bars = reinforced.figures, reinforced.bars
    extents = {place: np.column_stack(each).tolist() for place, each in reinforced.extents().items()}
    short, strengths = stack.rules.sized & checks.is_short(stack.body), np.column_stack(stack.strengths).tolist()
    details = [
        Detail(
            beam=beam,
            strengths=Strengths(*strengths[n]),
            bars=bars[n],
            ties=ties[n],
            extents={place: tuple(each[n]) for place, each in extents.items()},
            short=bool(short[n]),
        )
        for n, beam in enumerate(beams)
    ]
    runs, designed = _runs_of_bars(details, families, apart), []
    for n, (beam, own_checks) in enumerate(zip(beams, _checks(beams, found, ties), strict=True)):
        inner: dict[str, Check] = {}
        if not beam.unfit and any(crowded(details[n])):
            inner = inner_rows(details[n], _moments_of_extra_bars(found, beams, *runs[n]))
        written = own[n] if fixed_bars[n] else _written(bars[n], ties[n])
        tie_text = own[n].ties or ties[n].text()
        designed.append(
            DesignedBeam(
                name=beam.name,
                bars_of_frame=beam.members,
                checks=[*own_checks, *inner.values()],
                in_inner_row=tuple(inner),
                proposed=tuple(part for part, kept in (("bars", fixed_bars[n]), ("ties", fixed_ties[n])) if not kept),
                detail=details[n],
                given=given.get(n),
                bars=written if written.ties == tie_text else written.replace(ties=tie_text),
                type_name=beams[alike[n]].name,
                stacked_figures=found,
                number=n,
                run=runs[n][0],
                place_in_run=runs[n][1],
            )
        )
    return designed


def _each_alone(beams: Sequence[Beam], bars: BeamBars | None, preferences: Preferences) -> list[DesignedBeam]:
    numbers = range(len(beams))
    return design_spans(
        beams, [[(Link(n),)] for n in numbers], dict.fromkeys(numbers, bars) if bars else {}, preferences
    )


def design_beam(beam: Beam, bars: BeamBars | None = None, preferences: Preferences = USUAL) -> DesignedBeam:
    with inside("bars"):
        return _each_alone([beam], bars, preferences)[0]


class Change(NamedTuple):
    """What is left empty stays as it is."""

    bw: float | None = None
    h: float | None = None
    concrete: Concrete | None = None


def _changed(beam: Beam, change: Change) -> Beam:
    bw, h = change.bw or beam.bw, change.h or beam.h
    # A neighbour of the same depth is taken to change with it.
    one, other = (each._replace(next_depth=h) if each.next_depth == beam.h else each for each in beam.supports)
    return replace(beam, bw=bw, h=h, concrete=change.concrete or beam.concrete, supports=(one, other))


def trials(designed: DesignedBeam, changes: Sequence[Change], preferences: Preferences = USUAL) -> list[DesignedBeam]:
    """The beam with other sizes or concretes, alone and under the same forces. Proposed bars are proposed anew."""
    return _each_alone([_changed(designed.beam, change) for change in changes], designed.given, preferences)
