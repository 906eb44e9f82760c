"""A frame, with its loads or results, as lines and texts in space. It knows nothing of the screen."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from kesit.buildings.anatomy import Anatomy
from kesit.core.formula import Array, Flags, Indices
from kesit.core.i18n import _
from kesit.core.names import some_names
from kesit.core.numbers import show
from kesit.frames.diagrams import UNITS, deflection_size, diagram, diagram_size, station_places
from kesit.frames.layout import Layout
from kesit.frames.loading import Concentrated, Loading, Spread, summed
from kesit.frames.model import MEMBER_KINDS
from kesit.frames.response import Response
from kesit.sheets.chart import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, SKY
from kesit_desktop.plots.frame_overlay import FrameOverlay

_MOST_TEXTS = 400


class Strokes(NamedTuple):
    """Straight lines, by line, end and axis. An arrow's head is at its second end."""

    lines: Array
    colour: str
    width: float = 1.0
    arrows: bool = False


class Texts(NamedTuple):
    """In order of importance: one that would cover an earlier one is left out."""

    places: Array
    texts: list[str]
    colour: str


_KIND_COLOURS = {
    "column": BLUE,
    "wall": RED,
    "beam": GREEN,
    "secondary_beam": SKY,
    "cantilever": PURPLE,
    "grade_beam": ORANGE,
    "coupling_beam": ORANGE,
    "arm": GREY,
}


@dataclass
class Scene:
    strokes: list[Strokes] = field(default_factory=list)
    texts: list[Texts] = field(default_factory=list)
    side_labels: list[tuple[str, Array]] = field(default_factory=list)
    """Each text with some points. It is written to the left of whichever is leftmost on the screen."""
    caption: str = ""
    moved: Array | None = None
    """Where the ends of each member's flexible length are drawn, if the frame is deformed."""
    dimmed: bool = False
    legend: Sequence[tuple[str, str]] = ()

    def add(self, starts: Array, ends: Array, colour: str, width: float = 1.0, arrows: bool = False) -> None:
        self.strokes.append(Strokes(np.stack((starts, ends), axis=1), colour, width, arrows))

    def label(self, places: Array, values: Array, colour: str, decimals: int | None = None) -> None:
        order = np.argsort(-np.abs(values), kind="stable")[:_MOST_TEXTS]
        texts = [show(round(value, 2) if decimals is None else value, decimals) for value in values[order]]
        self.texts.append(Texts(places[order], texts, colour))


def _links(members: Indices, seen: Flags) -> Indices:
    """The stations that are followed by another on the same visible member."""
    return np.flatnonzero((np.diff(members) == 0) & seen[members[1:]])


def deformed_scene(layout: Layout, overlay: FrameOverlay, seen: Flags) -> Scene:
    response, motion = overlay.response, overlay.motion
    motion = response.displacements[:, :3] if response else motion
    assert motion is not None
    largest = float(np.linalg.norm(response.stations.moved if response else motion, axis=1).max(initial=0))
    largest = max(largest, float(np.linalg.norm(motion, axis=1).max()))
    scale = deflection_size(layout) / (overlay.full_motion or largest or 1)
    scene = Scene(dimmed=True, moved=(layout.xyz + scale * motion)[layout.ends])
    assert scene.moved is not None
    if response is None:
        scene.add(scene.moved[seen, 0], scene.moved[seen, 1], BLUE, 1.6)
    else:
        members = response.stations.member
        points, links = station_places(response) + scale * response.stations.moved, _links(members, seen)
        scene.add(points[links], points[links + 1], BLUE, 1.6)
        for end, side in enumerate(("left", "right")):
            rigid = np.flatnonzero(seen & (response.structure.rigid[:, end] > 0))
            scene.add(scene.moved[rigid, end], points[np.searchsorted(members, rigid, side) - end], BLUE, 1.6)  # type: ignore[call-overload]
    if not overlay.normalised:
        text = _("Maximum displacement {u} mm, drawn {scale} times as large")
        scene.caption = text.format(u=show(float(f"{1e3 * largest:.4g}")), scale=show(float(f"{scale:.3g}")))
    return scene


def diagram_scene(response: Response, name: str, seen: Flags) -> Scene:
    (places, values, towards), members = diagram(response, name), response.stations.member
    shown, scene = seen[members], Scene()
    most = float(np.abs(values[shown]).max(initial=0))
    low, high = values[shown].min(initial=np.inf), values[shown].max(initial=-np.inf)
    decimals = int(np.clip(3 - np.floor(np.log10(most)), 0, 4)) if most >= 1e-6 else 0
    scene.caption = f"{name}: {show(low, decimals)} … {show(high, decimals)} {UNITS[name]}" if shown.any() else ""
    if most < 1e-6:
        return scene
    tips = places + towards * (values * diagram_size(response.structure) / most)[:, None]
    links, ends = _links(members, seen), np.ones(len(members), dtype=bool)
    ends[1:-1] = members[:-2] != members[2:]
    hatched = shown & (ends | (seen.sum() <= 400))
    for side, colour in ((1, BLUE), (-1, RED)):
        outline = links[side * (values[links] + values[links + 1]) > 1e-6 * most]
        scene.add(tips[outline], tips[outline + 1], colour, 1.4)
        hatch = hatched & (side * values > 1e-6 * most)
        scene.add(places[hatch], tips[hatch], colour, 0.5)
    rise = np.round(np.diff(values) / most, 12)
    turning = np.flatnonzero(rise)
    peaks = turning[1:][np.sign(rise[turning[1:]]) != np.sign(rise[turning[:-1]])]
    ends[peaks] = True
    marked = np.flatnonzero(ends & shown & (np.abs(values) > 0.004 * most))
    # Texts move towards the middle of their member, so that those of one joint stay apart.
    structure, member = response.structure, members[marked]
    inwards = 0.25 * (structure.length[member] / 2 - response.stations.s[marked])
    beside = 0.25 * diagram_size(structure) * np.sign(values[marked])
    spots = tips[marked] + structure.direction[member] * inwards[:, None] + towards[marked] * beside[:, None]
    scene.label(spots, values[marked], INK, decimals)
    return scene


def _add_arrows(scene: Scene, heads: Array, forces: Array, size: float, colour: str, width: float) -> None:
    sizes = np.linalg.norm(forces, axis=1)
    if (acting := sizes > 1e-9).any():
        heads, forces, sizes = heads[acting], forces[acting], sizes[acting]
        tails = heads - forces * (size * (0.4 / sizes + 0.6 / sizes.max()))[:, None]
        scene.add(tails, heads, colour, width, arrows=True)
        scene.label(tails, sizes, colour)


def loads_scene(layout: Layout, loading: Loading, seen: Flags, seen_nodes: Flags) -> Scene:
    scene, size = Scene(caption=_("Loads in kN, kN/m and kNm")), diagram_size(layout)

    def place(members: Indices, s: Array) -> Array:
        return layout.xyz[layout.ends[members, 0]] + layout.direction[members] * s[:, None]

    members, at, force = Concentrated._make(part[seen[loading.concentrated.member]] for part in loading.concentrated)
    heads = np.vstack((layout.xyz[seen_nodes], place(members, at)))
    _add_arrows(scene, heads, np.vstack((loading.nodal[seen_nodes, :3], force)), 1.2 * size, RED, 1.6)
    _add_arrows(scene, layout.xyz[seen_nodes], loading.nodal[seen_nodes, 3:], size, GREEN, 2.6)

    members, start, end, w1, w2 = Spread._make(part[seen[loading.spread.member]] for part in loading.spread)
    if len(members):
        # The loads of several cases over one stretch are drawn as their sum.
        stretches, which = np.unique(np.column_stack((members, start, end)), axis=0, return_inverse=True)
        w = np.stack([summed(which, each, len(stretches)) for each in (w1, w2)])
        members, sizes = stretches[:, 0].astype(np.intp), np.linalg.norm(w, axis=2)
        heads = np.stack([place(members, s) for s in stretches[:, 1:].T])
        tails = heads - w * 0.7 * size / (sizes.max() or 1)
        scene.add(tails[0], tails[1], ORANGE)
        for share in np.linspace(0.04, 0.96, 6) if len(members) <= 300 else (0.0, 1.0):
            between = (np.tensordot((1 - share, share), each, 1) for each in (tails, heads))
            scene.add(next(between), next(between), ORANGE, arrows=len(members) <= 300)
        even = np.isclose(sizes[0], sizes[1])
        spots = np.vstack((tails.mean(axis=0)[even], *tails[:, ~even]))
        scene.label(spots, np.concatenate((sizes[0, even], *sizes[:, ~even])), INK)
    return scene


def anatomy_scene(anatomy: Anatomy, seen: Flags) -> Scene:
    """Each member in the colour of its kind, and each storey's number beside it."""
    structure, kinds, storeys = anatomy.structure, np.array(anatomy.kinds), anatomy.storeys_if_any
    present = {kind: colour for kind, colour in _KIND_COLOURS.items() if kind in anatomy.kinds}
    scene = Scene(dimmed=True, legend=[(colour, _(MEMBER_KINDS[kind])) for kind, colour in present.items()])
    for kind, colour in present.items():
        starts, ends = structure.xyz[structure.ends[seen & (kinds == kind)].T]
        scene.add(starts, ends, colour, 4 if kind == "wall" else 2.5)
    if storeys is None:
        scene.caption = _("The frame has no storeys")
        return scene
    text = _("Base at z = {base} m; floors at {floors} m")
    floors = some_names(show(round(z, 2)) for z in storeys.levels[1:])
    scene.caption = text.format(base=show(round(storeys.base, 2)), floors=floors.replace(", ", "; "))
    # A number stands at a column of its own storey. Anywhere else, the depth of a 3D view would shift it up or down.
    ends = structure.xyz[structure.ends[seen & np.isin(kinds, ("column", "wall"))]]
    feet, heads = ends[:, :, 2].min(axis=1), ends[:, :, 2].max(axis=1)
    for storey, z in enumerate(storeys.levels[1:] - storeys.heights / 2):
        if len(places := ends[(feet <= z) & (z <= heads)].mean(axis=1)):
            places[:, 2] = z
            scene.side_labels.append((str(storeys.number(storey)), places))
    return scene
