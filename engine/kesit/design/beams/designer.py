"""Beams from their envelopes to their checks: given bars are kept, and missing ones proposed."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, reduce
from itertools import groupby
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
from kesit.design.beams.designed import DesignedBeam
from kesit.design.beams.figures import Figures, Reinforced, with_inner_rows
from kesit.design.beams.grouping import types_of
from kesit.design.beams.laid_bars import laid_bars, turned
from kesit.design.beams.needs import BeamNeeds, Line, Link, Needs
from kesit.design.beams.stack import Stack, stacked
from kesit.design.beams.tie_proposal import propose_ties, usable_ties
from kesit.design.check import Check
from kesit.design.preferences import Preferences
from kesit.materials.definitions import Concrete

USUAL = Preferences()
Family = Sequence[Line]
"""Like lines, one over the other from the lowest, each in the same order."""
_written = lru_cache(maxsize=1024)(BeamBars.of)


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
                    link.beam: turned(bars, link.reversed) for link, bars in zip(line, self._made[key], strict=True)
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
    lines = [line for family in families for line in family]

    def ties_for(figures: Figures) -> list[TieSet]:
        proposed = propose_ties(figures, tie_types, assumed, most_legs, diameters, preferences.target)
        return [fixed or new for fixed, new in zip(fixed_ties, proposed, strict=True)]

    def asked_by(ties: Sequence[TieSet], figures: Figures) -> tuple[Array, Array] | None:
        """The diameters and legs for which the bars must be chosen again, if they must."""
        chosen, wanted = np.array([each.diameter for each in ties]), np.array([each.legs for each in ties])
        unheld = (wanted > checks.continuous_bars(figures)) & (wanted > legs)
        return (chosen, np.where(unheld, wanted, legs)) if (chosen != assumed).any() or unheld.any() else None

    while True:
        reinforced = Reinforced(stack, proposer.bars(assumed, legs), assumed)
        found = reinforced.figures
        ties = ties_for(found)
        if not (asked := asked_by(ties, found)):
            laid = laid_bars(reinforced, ties, lines, apart)
            if not any(laid.sunk):
                break
            # Bars in an inner row lessen d, so the ties are chosen again. Only their diameter moves the bars.
            found = with_inner_rows(found, laid.sunk)
            ties = ties_for(found)
            if not (asked := asked_by(ties, found)):
                laid = laid_bars(reinforced, ties, lines, apart)
                break
        assumed, legs = asked

    bars, designed = reinforced.bars, []
    for n, (beam, own_checks) in enumerate(zip(beams, _checks(beams, found, ties), strict=True)):
        inner = laid.inner[n]
        written = own[n] if fixed_bars[n] else _written(bars[n], ties[n])
        tie_text = own[n].ties or ties[n].text()
        designed.append(
            DesignedBeam(
                name=beam.name,
                bars_of_frame=beam.members,
                checks=[*own_checks, *inner.values()],
                in_inner_row=tuple(inner),
                proposed=tuple(part for part, kept in (("bars", fixed_bars[n]), ("ties", fixed_ties[n])) if not kept),
                detail=laid.details[n],
                given=given.get(n),
                bars=written if written.ties == tie_text else written.replace(ties=tie_text),
                type_name=beams[alike[n]].name,
                stacked_figures=found,
                number=n,
                run=laid.runs[n][0],
                place_in_run=laid.runs[n][1],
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
