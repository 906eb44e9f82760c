"""Edits of a frame that keep its names whole: what refers to a renamed part follows it, or goes with a removed one."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, TypeVar

from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.frames.model import Frame, LoadCase, Member

_Value = TypeVar("_Value")
Fates = Mapping[str, str | None]
"""Old names with their new ones, or with None if they are removed."""


def keyed(rows: Iterable[tuple[str, _Value]]) -> dict[str, _Value]:
    found: dict[str, _Value] = {}
    for name, value in rows:
        if not name.strip():
            raise InputError(_("must not be empty"))
        if name in found:
            raise InputError(_("the name “{name}” is already in use").format(name=name))
        found[name] = value
    return found


def fates(before: Collection[str], after: Collection[str]) -> Fates:
    """A name that is gone was renamed if a new name stands in its row of a table that has not shrunk."""
    successors: Sequence[str | None] = list(after) if len(after) >= len(before) else [None] * len(before)
    rows = zip(before, successors, strict=False)
    return {old: None if new in before else new for old, new in rows if old not in after}


def _followed(items: Mapping[str, _Value], changes: Fates) -> dict[str, _Value]:
    return {new: value for name, value in items.items() if (new := changes.get(name, name)) is not None}


def _on_followed(loads: Sequence[Any], changes: Fates) -> tuple[Any, ...]:
    kept = (load for load in loads if changes.get(load.member, load.member) is not None)
    return tuple(load.replace(member=changes[load.member]) if load.member in changes else load for load in kept)


def with_members(frame: Frame, members: Mapping[str, Member], changes: Fates | None = None) -> Frame:
    changes = fates(frame.members, members) if changes is None else changes
    cases = {
        name: case.replace(
            uniform=_followed(case.uniform, changes),
            trapezoidal=_on_followed(case.trapezoidal, changes),
            point=_on_followed(case.point, changes),
        )
        for name, case in frame.load_cases.items()
        if changes
    }
    return frame.replace(members=members, load_cases=cases or frame.load_cases)


def with_nodes(frame: Frame, nodes: Mapping[str, Sequence[float]], changes: Fates | None = None) -> Frame:
    """A diaphragm or a floor moves with its nodes if all of them go to one new level, and goes when they are gone."""
    changes = fates(frame.nodes, nodes) if changes is None else changes
    went: dict[float, set[float]] = {}
    for name, place in frame.nodes.items():
        new = changes.get(name, name)
        went.setdefault(place[2], set()).update([] if new is None else [nodes[new][2]])

    def levels(old: Sequence[float]) -> tuple[float, ...]:
        moved = ((z, went.get(z, {z})) for z in old)
        return tuple(next(iter(now)) if len(now) == 1 else z for z, now in moved if now)

    frame = frame.replace(nodes=nodes, diaphragms=levels(frame.diaphragms), floors=levels(frame.floors))
    if not changes:
        return frame
    members = dict(frame.members)
    lost: dict[str, None] = {}
    for name, member in frame.members.items():
        i, j = changes.get(member.i, member.i), changes.get(member.j, member.j)
        if i is None or j is None:
            lost[name] = None
        elif (i, j) != (member.i, member.j):
            members[name] = member.replace(i=i, j=j)
    frame = with_members(frame, _followed(members, lost), lost)
    return frame.replace(
        supports=_followed(frame.supports, changes),
        masses=_followed(frame.masses, changes),
        free_nodes=tuple(_followed(dict.fromkeys(frame.free_nodes), changes)),
        load_cases={
            name: case.replace(nodal=_followed(case.nodal, changes)) for name, case in frame.load_cases.items()
        },
    )


def without(frame: Frame, nodes: Collection[str], members: Collection[str]) -> Frame:
    """Nodes that this leaves without any member go too."""
    gone: dict[str, None] = dict.fromkeys(members)
    gone |= {name: None for name, member in frame.members.items() if member.i in nodes or member.j in nodes}
    left = _followed(frame.members, gone)
    freed = {end for name in gone if name in frame.members for end in (frame.members[name].i, frame.members[name].j)}
    lost = dict.fromkeys({*nodes, *freed - {end for member in left.values() for end in (member.i, member.j)}})
    return with_nodes(with_members(frame, left, gone), _followed(frame.nodes, lost), lost)


def with_cases(frame: Frame, cases: Mapping[str, LoadCase]) -> Frame:
    """A renamed case keeps the role that its old name gave it."""
    changes, cases = fates(frame.load_cases, cases), dict(cases)
    for old, new in changes.items():
        if new is not None and cases[new].role is None and frame.role_of(old) != "other":
            cases[new] = cases[new].replace(role=frame.role_of(old))
    combinations = {name: _followed(factors, changes) for name, factors in frame.combinations.items()}
    return frame.replace(load_cases=cases, combinations=combinations, mass_source=_followed(frame.mass_source, changes))


def with_case(frame: Frame, name: str, **changes: Any) -> Frame:
    return frame.replace(load_cases={**frame.load_cases, name: frame.load_cases[name].replace(**changes)})


def unused_name(prefix: str, taken: Collection[str]) -> str:
    return next(name for n in range(len(taken) + 1, 2 * len(taken) + 2) if (name := f"{prefix}{n}") not in taken)
