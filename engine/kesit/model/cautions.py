"""Warnings about a frame that may not be what the engineer meant."""

import numpy as np

from kesit.buildings.anatomy import Anatomy
from kesit.core.formula import Flags
from kesit.core.i18n import _
from kesit.core.names import some_names
from kesit.frames.layout import layout_warnings
from kesit.frames.structure import Structure
from kesit.model.library import Library, analysed_section

_NEARLY_ON = 0.15  # m


def _with_sections(library: Library, structure: Structure, suspects: Flags, flip: tuple[int, int]) -> list[str]:
    """The suspects whose sections change when they are mirrored."""
    names = [structure.member_names[member] for member in np.flatnonzero(suspects)]
    sections = {name: structure.frame.members[name].section for name in names}
    changed = {each for each in set(sections.values()) if not analysed_section(library, each).geometry.mirrors(flip)}
    return [name for name in names if sections[name] in changed]


def _turned_by_leaning(structure: Structure) -> list[str]:
    """Oblong columns that lean across X, whose h then follows the slope unless an angle was given."""
    oblong = structure.of_sections("Ix") != structure.of_sections("Iy")
    across = structure.is_steep & ~structure.is_plumb & (np.abs(structure.direction[:, 1]) > 0.02)
    names = (structure.member_names[member] for member in np.flatnonzero(across & oblong))
    return [name for name in names if not structure.frame.members[name].angle]


def _beside_diaphragms(structure: Structure) -> list[str]:
    near = np.zeros(len(structure.xyz), dtype=bool)
    for z in structure.frame.diaphragms:
        near |= np.abs(structure.xyz[:, 2] - z) <= _NEARLY_ON
    names = (structure.node_names[node] for node in np.flatnonzero(near & (structure.diaphragm < 0)))
    free = set(structure.frame.free_nodes)
    return [name for name in names if name not in free]


def frame_cautions(library: Library, structure: Structure) -> list[str]:
    hanging = structure.is_plumb & (structure.direction[:, 2] < 0)
    concerned = {
        _(
            "These columns run downwards from i to j, which mirrors their unsymmetric sections in plan: {names}."
        ): _with_sections(library, structure, hanging, flip=(-1, 1)),
        _(
            "These columns lean by over 5°, so their h lies in the plane of the lean, and not along X: {names}."
        ): _turned_by_leaning(structure),
        _("These nodes lie just off a diaphragm, and are not tied to it: {names}."): _beside_diaphragms(structure),
    }
    found = [text.format(names=some_names(names)) for text, names in concerned.items() if names]
    return [*layout_warnings(structure), *found]


def anatomy_cautions(anatomy: Anatomy) -> list[str]:
    """For a calculation that takes the columns' lengths from the frame, and has no earthquake loads to say so."""
    concerned = {
        _("A diaphragm restrains these columns, and no beam does. At a void, free their nodes: {names}."): (
            anatomy.floor_parts.apart
        ),
        _("These slope by 30° to 60°, and count as beams unless they are given a kind: {names}."): (
            anatomy.connections.doubtful()
        ),
    }
    return [text.format(names=some_names(names)) for text, names in concerned.items() if names]
