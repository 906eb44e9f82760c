"""A frame's beams, each from one support to the next, and what kind each is."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from kesit.buildings.connections import Connections, End, Run, runs_of
from kesit.core.progress import cancellable
from kesit.frames.model import MemberKind

_STRAIGHT = 0.94  # A beam goes on through a node where it turns by less than 20° in plan,
_KINKED = 0.64  # or by less than 50° where no other beam meets it.


@dataclass(frozen=True)
class Beam:
    run: Run
    kind: MemberKind
    carried: tuple[bool, ...]
    """For each of its nodes, whether a column, a support or another beam holds it up there."""


def _runs(connections: Connections, links: Mapping[int, int]) -> list[Run]:
    lying = ~(connections.standing | connections.arm)

    def fit(node: int, one: End, other: End) -> float | None:
        free, given = connections.tips, connections.given_kind
        if (one.member in free) != (other.member in free) or given(one.member) != given(other.member):
            return None
        if connections.bears(node) or links.get(node, one.member) not in (one.member, other.member):
            return None
        coming, going = -connections.away(one), connections.away(other)
        in_space, in_plan = float(coming @ going), float(coming[:2] @ going[:2])
        if in_plan > _STRAIGHT * np.hypot(*coming[:2]) * np.hypot(*going[:2]) and in_space > 0:
            return in_space
        alone = sum(lying[member] and not connections.idle[member] for member, _end in connections.at[node]) <= 2
        return in_space if alone and in_space > _KINKED else None

    return runs_of(connections, lying, fit)


def _hinged_at_both_ends(connections: Connections, run: Run) -> bool:
    """Or at the tips of two corbels."""
    return sum(sum(connections.hinges[member]) for member in run.members) > 1


def find_beams(connections: Connections, links: Mapping[int, int]) -> list[Beam]:
    """Frame beams rest on columns, and carry secondary beams; what is then held at one place only is a cantilever.

    `links` are those of `Offsets`: a column holds such a node up for every beam but the one that leads to it.
    """
    runs = _runs(connections, links)
    bearing = {node for run in cancellable(runs) for node in run.nodes if connections.bears(node)}
    held, found = bearing | set(links), dict[Run, Beam]()
    on_columns = set(held)

    def holds(run: Run) -> tuple[bool, ...]:
        return tuple(node in bearing or (node in held and links.get(node) not in run.members) for node in run.nodes)

    def settle(least_holds: int) -> bool:
        waiting = ((run, holds(run)) for run in runs if run not in found)
        ready = {run: carried for run, carried in waiting if sum(carried) >= least_holds}
        for run, carried in cancellable(ready.items()):
            kind: MemberKind = "secondary_beam" if least_holds == 2 else "cantilever"
            if least_holds == 2 and all(carried[end] and run.nodes[end] in on_columns for end in (0, -1)):
                kind = "secondary_beam" if _hinged_at_both_ends(connections, run) else "beam"
            found[run] = Beam(run, connections.given_kind(run.members[0]) or kind, carried)
        held.update(node for run in ready for node in run.nodes)
        return bool(ready)

    while settle(2) or settle(1) or settle(0):
        pass
    return [found[run] for run in runs]
