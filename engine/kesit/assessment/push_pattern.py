"""What depends on the direction of a push: the point that controls it, the mode, and the pattern of its loads."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from kesit.assessment.demand import Mode
from kesit.assessment.settings import PATTERNS, PushoverSettings
from kesit.buildings.anatomy import Anatomy
from kesit.buildings.floors import SAME_FLOOR
from kesit.codes.tbdy2018.assessment import TORSION_LIMIT
from kesit.core.errors import InputError
from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.core.progress import Progress
from kesit.earthquake.drifts import static_drifts
from kesit.frames.equations import first_greatest
from kesit.frames.layout import NEAR
from kesit.frames.loading import PointMasses, case_loading, summed
from kesit.frames.modal import modes
from kesit.frames.pushover.leaning_frame import LeaningFrame
from kesit.frames.static import Analysis
from kesit.frames.structure import Structure

_MODES_SEARCHED = {1: 4, 2: 12}  # In a plane, and in space
_MOVES_CONTROL = 0.25  # Of what the mode that moves it most does
_FAIR_SHARE = 0.1  # Of the mass


class Control(NamedTuple):
    """Its displacement is the mean of the nodes', by their `shares`. It lies at the height of `node`."""

    node: int
    shares: Array


@dataclass(frozen=True, eq=False)
class Pattern:
    loads: Array
    """Six on each node, for a base shear of 1 kN along the push."""
    mode: Mode | None = None
    torsion_ratio: float | None = None
    """The greatest ηb of the storeys, in space."""
    twisting: "Pattern | None" = None
    """Of a building that twists too much for the method: that of a longer mode, which moves the roof further."""


def control_of(anatomy: Anatomy, mass: Array, settings: PushoverSettings) -> Control:
    """Unless it is given: in a plane, the roof's first column; in space, the roof's centre of mass (TBDY 5.6.2.4)."""
    structure, storeys, axis = anatomy.structure, anatomy.storeys, settings.axis
    z, shares = structure.xyz[:, 2], np.zeros(len(mass))
    if (name := settings.control_node) is None:
        heads = anatomy.columns.nodes[storeys.crossing[-1], 1]
        highest = heads[z[heads] >= min(z[heads].max(), storeys.levels[-1]) - SAME_FLOOR]
        node = int(highest[(structure.xyz[highest] @ settings.towards).argmin()])
        if structure.planes == 2:
            node = int(highest[z[highest].argmax()])
            shares = mass * (z >= z[highest].min() - SAME_FLOOR) * (z <= z[node] + SAME_FLOOR)
            shares[highest] += not shares.any()
    elif name in structure.node_index:
        node = structure.node_index[name]
    else:
        raise InputError(_("there is no node named “{name}”").format(name=name), "control_node")
    if structure.held[node, axis] or z[node] < storeys.base + NEAR:
        raise InputError(_("must be a node above the base that is free to sway"), "control_node")
    shares[node] += not shares.any()
    return Control(node, shares / shares.sum())


def _inertia(masses: PointMasses, moved: Array) -> Array:
    """On each node, for displacements of the nodes. The masses lie in place, so a floor's turn brings its torque."""
    near, far = (1 - masses.share)[:, None], masses.share[:, None]
    forces = masses.mass[:, None] * (near * moved[masses.nodes[:, 0]] + far * moved[masses.nodes[:, 1]])
    return summed(masses.nodes.T.ravel(), np.concatenate((near * forces, far * forces)), len(moved))


def _sway_modes(
    leaning: LeaningFrame, masses: PointMasses, control: Control, axis: int, progress: Progress
) -> list[tuple[Mode, Array]]:
    """Each with its forces in plan on each node. In space the first is the one that moves the most mass along the push.

    A stiff podium's own mode may hold more, but it leaves the roof at rest, and says nothing of the storeys above.
    In a plane it is the longest that moves a fair share: a rafter's spreading, say, may come before it.
    A second follows if it moves the roof further, as when the building turns about a wall on one side.
    """
    structure = leaning.structure
    found = modes(leaning, masses, _MODES_SEARCHED[structure.planes], progress)
    ratios = found.mass_ratios[:, axis]
    at_control = found.participation[:, axis] * (found.shapes[:, :, axis] @ control.shares)
    if (swaying := at_control >= _MOVES_CONTROL * at_control.max()).any():
        ratios = ratios * swaying
    index = int((ratios >= 0.5 * ratios.max()).argmax()) if structure.planes == 1 else first_greatest(ratios)
    chosen, moved = [index], at_control * found.periods**2
    moved *= found.mass_ratios[:, axis] >= _FAIR_SHARE
    if moved.max() > moved[index] and (furthest := first_greatest(moved)) < index:
        chosen.append(int(furthest))

    def with_forces(index: int) -> tuple[Mode, Array]:
        factor, shape = float(found.participation[index, axis]), found.shapes[index, :, :2]
        participation, share = factor * float(control.shares @ shape[:, axis]), float(found.mass_ratios[index, axis])
        forces = _inertia(masses, shape) * ~structure.held[:, :2]
        return Mode(float(found.periods[index]), participation, factor**2, share), factor * forces

    return [with_forces(each) for each in chosen]


def _along(structure: Structure, axis: int, forces: Array) -> Array:
    loads = np.zeros((len(forces), 6))
    loads[:, axis] = forces
    return loads * ~structure.held


def _loads(structure: Structure, settings: PushoverSettings, mass: Array, heights: Array, modal: Array | None) -> Array:
    name, axis = settings.pattern, settings.axis
    if name in structure.frame.load_cases:
        loading = case_loading(structure, name)
        if len(loading.spread.member) or len(loading.concentrated.member):
            raise InputError(_("must be a load case with loads at nodes or floors only"), "pattern")
        loads = loading.nodal * ~structure.held
    elif name not in PATTERNS:
        raise InputError(_("there is no load case named “{name}”").format(name=name), "pattern")
    elif modal is None:
        raise InputError(_("needs mass, and the gravity loads give the frame none"), "pattern")
    elif name == "first_mode":
        loads = np.pad(modal, ((0, 0), (0, 4)))
    else:
        loads = _along(structure, axis, mass * heights if name == "triangular" else mass)
    if abs(total := loads[:, axis].sum()) <= 1e-9 * np.abs(loads).sum():
        text = _("has no resultant along {axis}, so it gives no base shear").format(axis="XY"[axis])
        raise InputError(text, "pattern")
    return np.asarray(loads / total * settings.towards[axis])


def _moved(analysis: Analysis, loads: Array) -> Array:
    equations = analysis.equations
    return equations.scattered(analysis.solve(equations.gathered(loads)))[:, :3]


def pattern_of(
    anatomy: Anatomy,
    leaning: LeaningFrame,
    masses: PointMasses,
    control: Control,
    settings: PushoverSettings,
    progress: Progress,
) -> Pattern:
    structure, storeys, axis = leaning.structure, anatomy.storeys, settings.axis
    mass = _inertia(masses, np.ones((len(structure.xyz), 1)))[:, 0]
    heights = np.maximum(structure.xyz[:, 2] - storeys.base, 0)
    mode, modal, torsion, longer = None, None, None, list[tuple[Mode, Array]]()
    if mass[~structure.held[:, axis]].any():
        (mode, modal), *longer = _sway_modes(leaning, masses, control, axis, progress)
    loads = _loads(structure, settings, mass, heights, modal)
    if control.shares @ _moved(leaning, loads) @ settings.towards <= 1e-15:
        raise InputError(_("does not move the control node in the direction of the push"), "pattern")
    if structure.planes == 2 and (equivalent := _along(structure, axis, mass * heights)).any():
        moved = _moved(Analysis(structure, leaning.equations), equivalent)[:, axis]
        torsion = float(static_drifts(storeys, moved, 0.0).torsion.max())
    twisting = None
    if longer and torsion is not None and torsion >= TORSION_LIMIT:
        longer_mode, forces = longer[0]
        twisting = Pattern(_loads(structure, settings, mass, heights, forces), longer_mode, torsion)
    return Pattern(loads, mode, torsion, twisting)
