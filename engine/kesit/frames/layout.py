"""Where a frame's nodes and members lie, as arrays, and the checks that need no sections."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, compress, islice

import numpy as np

from kesit.core.formula import Array, Flags, Indices
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.frames.errors import FrameError
from kesit.frames.model import FREEDOMS, Frame, held_freedoms

NEAR = 1e-3  # m; places closer than this are the same place
ON_LEVEL = 0.02  # m; a node this near a given level was meant to lie on it
_PLUMB = 0.0872  # The sine of 5°. A member that leans less has its section set as if it were vertical.
_SEARCH_BUDGET = 10_000_000  # Pairs of a free end and a member
_STEEP = 0.866  # The sine of 60°
_MIXERS = np.array([1, 1_000_003, 1_000_003**2, 1_000_003**3])


@dataclass(frozen=True, eq=False)
class Layout:
    """Nodes and members are in the frame's order. `ends` holds each member's two nodes, `held` each node's supports."""

    frame: Frame
    node_names: list[str]
    member_names: list[str]
    node_index: dict[str, int]
    member_index: dict[str, int]
    xyz: Array
    ends: Indices
    length: Array
    direction: Array
    held: Flags

    @property
    def is_steep(self) -> Flags:
        return np.abs(self.direction[:, 2]) > _STEEP

    @property
    def is_plumb(self) -> Flags:
        return np.hypot(self.direction[:, 0], self.direction[:, 1]) < _PLUMB

    def nodes_at(self, z: float) -> Flags:
        return np.abs(self.xyz[:, 2] - z) <= ON_LEVEL

    def turns(self, angles: Array) -> Array:
        """The members' `angle`s as radians about s. A vertical member's angle is in plan, whichever way it runs."""
        hanging = (self.direction[:, 2] < 0) & self.is_plumb
        return np.radians(np.where(hanging, -angles, angles))

    def axes(self, turns: Array) -> Array:
        """For each member the unit vectors s, y and x, with the section turned about s."""
        s, plumb = self.direction.T, self.is_plumb
        y = -s * np.where(plumb, s[0], s[2])  # Global X or Z, less its part along s
        y[0] += plumb
        y[2] += ~plumb
        y /= np.sqrt((y * y).sum(axis=0))
        x, cos, sin = cross(y.T, s.T).T, np.cos(turns), np.sin(turns)
        return np.asfortranarray(np.array((s, cos * y - sin * x, cos * x + sin * y)).transpose(2, 0, 1))


def table_of(rows: Collection[Sequence[float]], width: int) -> Array:
    """Quicker than `np.array`."""
    return np.fromiter(chain.from_iterable(rows), float, len(rows) * width).reshape(-1, width)


def cross(a: Array, b: Array) -> Array:
    """Of rows of vectors, without the set-up time of `np.cross`."""
    (ax, ay, az), (bx, by, bz) = a.T, b.T
    return np.array((ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx)).T


def no_node(name: str, *field: str | int) -> FrameError:
    return FrameError(_("there is no node named “{name}”").format(name=name), *field)


def _level_diaphragms(frame: Frame, xyz: Array, ends: Indices) -> None:
    """Move nodes that miss a diaphragm by rounding on to it. A diaphragm that is not level would not balance."""
    for z in frame.diaphragms:
        miss = np.abs(xyz[:, 2] - z)
        near = (miss > 0) & (miss <= ON_LEVEL)
        if near.any():
            # The two ends of a very short member must stay apart.
            short = np.linalg.norm(xyz[ends[:, 1]] - xyz[ends[:, 0]], axis=1) <= 3 * ON_LEVEL
            near[ends[short]] = False
            xyz[near, 2] = z


def lay_out(frame: Frame) -> Layout:
    """Unchecked, so that a faulty frame can still be drawn: members and supports that lack a node are left out."""
    nodes, members = dict(zip(frame.nodes, range(len(frame.nodes)), strict=True)), frame.members
    xyz, number = table_of(frame.nodes.values(), 3), nodes.get
    ends, names = np.empty((len(members), 2), dtype=np.intp), list(members)
    ends[:, 0] = [number(each.i, -1) for each in members.values()]
    ends[:, 1] = [number(each.j, -1) for each in members.values()]
    if ends.min(initial=0) < 0:
        whole = (ends[:, 0] >= 0) & (ends[:, 1] >= 0)
        names, ends = list(compress(names, whole.tolist())), ends[whole]
    _level_diaphragms(frame, xyz, ends)
    span = np.asfortranarray(xyz.take(ends[:, 1], axis=0) - xyz.take(ends[:, 0], axis=0))
    length = np.sqrt((span * span).sum(axis=1))
    direction = span / np.maximum(length, 1e-300)[:, None]
    direction[length == 0, 0] = 1.0
    held = np.zeros((len(xyz), 6), dtype=bool)
    for name, support in frame.supports.items():
        if name in nodes:
            for freedom in held_freedoms(support):
                held[nodes[name], FREEDOMS.index(freedom)] = True
    index = dict(zip(names, range(len(names)), strict=True))
    return Layout(frame, list(nodes), names, nodes, index, xyz, ends, length, direction, held)


def _check_names(layout: Layout) -> None:
    frame = layout.frame
    if not frame.members:
        raise FrameError(_("the frame has no members"), "members")
    if len(layout.member_names) < len(frame.members):
        name = next(name for name in frame.members if name not in layout.member_index)
        end = "j" if frame.members[name].i in frame.nodes else "i"
        raise no_node(getattr(frame.members[name], end), "members", name, end)
    for key in ("supports", "masses", "free_nodes"):
        for name in getattr(frame, key):
            if name not in frame.nodes:
                raise no_node(name, key)
    if not frame.supports:
        raise FrameError(_("the frame has no supports"), "supports")


def repeats(keys: Array) -> tuple[int, int] | None:
    """Two rows of whole numbers that are equal, if there are any."""
    mixed = np.sort(keys.astype(np.int64) @ _MIXERS[: keys.shape[1]])
    if (mixed[1:] != mixed[:-1]).all():  # Equal rows would mix to equal numbers.
        return None
    order = np.lexsort(keys.T)
    same = np.flatnonzero((np.diff(keys[order], axis=0) == 0).all(axis=1))
    return (int(order[same[0]]), int(order[same[0] + 1])) if len(same) else None


def _check_overlaps(layout: Layout) -> None:
    """Two members that leave one node in the same direction lie on each other. Only rigid arms may."""
    leaving = np.round(np.concatenate((layout.direction, -layout.direction)) * 2000)
    keys = np.column_stack((layout.ends.T.ravel().astype(float), leaving))
    if not repeats(keys):
        return
    real = np.flatnonzero([member.kind != "arm" for member in layout.frame.members.values()] * 2)
    if found := repeats(keys[real]):
        one, other = (layout.member_names[index] for index in sorted(real[k] % len(layout.ends) for k in found))
        text = _("the members “{one}” and “{other}” are doubled: they lie on each other")
        raise FrameError(text.format(one=one, other=other), "members", other, members=(one, other))


def checked_layout(frame: Frame) -> Layout:
    layout = lay_out(frame)
    _check_names(layout)
    for index in np.flatnonzero(layout.length < NEAR)[:1]:
        name = layout.member_names[index]
        text = _("the member has zero length: its two nodes are at the same place")
        raise FrameError(text, "members", name, nodes=(frame.members[name].i,), members=(name,))
    if len(loose := np.flatnonzero(np.bincount(layout.ends.ravel(), minlength=len(layout.xyz)) == 0)):
        names = [layout.node_names[index] for index in loose]
        raise FrameError(_("the node is unconnected: no member ends at it"), "nodes", names[0], nodes=names)
    _check_overlaps(layout)
    if frame.plane:
        for index in np.flatnonzero(np.abs(layout.xyz[:, 1] - layout.xyz[0, 1]) > 1e-9)[:1]:
            name = layout.node_names[index]
            text = _("a plane frame's nodes must all have the same Y, here {y} m").format(y=show(layout.xyz[0, 1]))
            raise FrameError(text, "nodes", name, nodes=(name,))
    return layout


def touching_ends(layout: Layout) -> Iterator[str]:
    """Free ends that lie on another member, which only a common node would join them to."""
    free = (np.bincount(layout.ends.ravel()) == 1) & ~layout.held.any(axis=1)
    if free.any():
        free[layout.ends[[layout.frame.members[name].kind == "arm" for name in layout.member_names]]] = False
    for node in np.flatnonzero(free)[: _SEARCH_BUDGET // len(layout.ends)]:
        offset = layout.xyz[node] - layout.xyz[layout.ends[:, 0]]
        along = np.einsum("ma,ma->m", offset, layout.direction)
        aside = np.einsum("ma,ma->m", offset, offset) - along**2
        for member in np.flatnonzero((aside < (10 * NEAR) ** 2) & (along > NEAR) & (along < layout.length - NEAR))[:1]:
            text = _("Node “{node}” lies on member “{member}”, but is not joined to it. Split the member there.")
            yield text.format(node=layout.node_names[node], member=layout.member_names[member])


def layout_warnings(layout: Layout) -> list[str]:
    warnings = list(islice(touching_ends(layout), 3))
    if found := repeats(np.round(layout.xyz / NEAR)):
        one, other = (layout.node_names[index] for index in found)
        text = _("The nodes “{one}” and “{other}” are at the same place, but are not joined.")
        warnings.append(text.format(one=one, other=other))
    longest = int(layout.length.argmax())
    if layout.length[longest] > 100:
        text = _("Member “{name}” is {length} m long. Check the unit: Kesit takes a frame's coordinates in m.")
        warnings.append(text.format(name=layout.member_names[longest], length=show(layout.length[longest])))
    return warnings
