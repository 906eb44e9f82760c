"""From a project's frame to its array form, with a code's stiffness factors."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

import numpy as np

from kesit.buildings.anatomy import Anatomy
from kesit.buildings.connections import upright_members
from kesit.codes import ts500
from kesit.codes.dbybhy2007 import loads as dbybhy
from kesit.codes.tbdy2018 import loads as tbdy
from kesit.codes.tbdy2018.systems import COUPLING_BEAM_STIFFNESS
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.core.store import shared
from kesit.frames.equations import Equations
from kesit.frames.errors import FrameError
from kesit.frames.loading import weights
from kesit.frames.model import Stiffness
from kesit.frames.properties import Properties, outline_of, section_properties
from kesit.frames.response import N, Response
from kesit.frames.static import Analysis
from kesit.frames.structure import Structure, build_structure
from kesit.model.cautions import frame_cautions
from kesit.model.library import (
    BuiltSection,
    Library,
    analysed_section,
    as_frames,
    frame_inputs,
    frame_named,
    framed_building,
    modulus_of,
)

_LARGE_ROTATION = 0.1  # rad; the theory takes sin θ = θ.


def rotation_warnings(response: Response) -> list[str]:
    rotation = max(np.abs(response.state.chord).max(), np.abs(response.state.bends).max())
    if rotation <= _LARGE_ROTATION:
        return []
    text = _("A member rotates by {angle} rad. The analysis is valid only for small displacements; check the units.")
    return [text.format(angle=show(rotation, 2))]


# On columns and on beams. The authors' are from Table 1 of Özmen, Girgin and Darılmaz.
FACTORS = {
    "gross": (1.0, 1.0),
    "tbdy2018": (tbdy.COLUMN_STIFFNESS, tbdy.BEAM_STIFFNESS),
    "macgregor": (0.70, 0.35),
    "kordina": (0.80, 0.40),
    "furlong_low": (0.30, 0.50),
    "furlong_high": (0.60, 0.50),
    "dixon": (0.50, 0.50),
    "mcdonald": (0.70, 0.42),
}


@contextmanager
def in_frame(name: str) -> Iterator[None]:
    """Locate the faults that mechanics finds in a frame. It may be nested."""
    try:
        yield
    except FrameError as error:
        if error.field[:1] != ("frames",):
            error.field = ("frames", name, *error.field)
        raise


def _properties(built: BuiltSection) -> Properties:
    """An enlargement has 0.9 of its whole section's EI. A concrete wrap stops at the floors, and adds only weight."""
    found = section_properties(built.geometry, float(modulus_of(built.concrete)))
    if built.is_enlarged:
        return found._replace(Ix=built.share * found.Ix, Iy=built.share * found.Iy)
    if built.strengthening and (jacket := built.strengthening.jacket):
        return found._replace(weight_gain=jacket.geometry.region.area / built.geometry.region.area)
    return found


def concrete_strengths(library: Library, structure: Structure) -> list[float]:
    """Each member's fck in MPa."""
    frame = structure.frame
    strengths = {name: analysed_section(library, name).concrete.fck for name in frame.section_names()}
    return [strengths[member.section] for member in frame.members.values()]


def coupling_beams(structure: Structure) -> list[int]:
    """The members that are given as such."""
    return [number for number, member in enumerate(structure.frame.members.values()) if member.kind == "coupling_beam"]


def with_stiffness(
    library: Library,
    structure: Structure,
    stiffness: Stiffness,
    uncracked: Callable[[], Analysis],
    strengths: list[float] | None = None,
) -> Structure:
    """With a preset's factors on the members that have none of their own. DBYBHY's follow the axial forces."""
    upright, wall = upright_members(structure)
    if stiffness == "tbdy2018":
        bending = np.where(wall, tbdy.WALL_STIFFNESS, np.where(upright, *FACTORS[stiffness]))
        bending[coupling_beams(structure)] = COUPLING_BEAM_STIFFNESS
        return structure.with_factors(bending, shear=np.where(wall, tbdy.WALL_STIFFNESS, 1.0))
    if stiffness in FACTORS:
        return structure.with_factors(np.where(upright, *FACTORS[stiffness]))
    gravity = uncracked().first_order(weights(structure, structure.frame.mass_factors()))
    squash = structure.of_sections("A") * (strengths or concrete_strengths(library, structure)) * 1e3
    columns = dbybhy.column_stiffness(gravity.end_forces[:, :, N].mean(axis=1) / squash)
    return structure.with_factors(np.where(upright, columns, dbybhy.BEAM_STIFFNESS))


def frame_structure(library: Library, name: str) -> Structure:
    """The checked array form, with the members' own stiffness factors and no others."""
    library = as_frames(library, name)
    frame = frame_named(library, name)
    with in_frame(name):
        sections = frame.section_names()
        for section in sections:
            if section not in library.sections:
                member = next(key for key, each in frame.members.items() if each.section == section)
                text = _("there is no section named “{name}”").format(name=section)
                raise FrameError(text, "members", member, "section", members=(member,))
        built = {section: analysed_section(library, section) for section in sections}
        outlines = {name: outline for name, each in built.items() if (outline := outline_of(each.geometry))}
        return build_structure(frame, {name: _properties(each) for name, each in built.items()}, outlines)


class Analyses:
    """One frame under several stiffness presets, each factorised once. Use it inside `in_frame`."""

    def __init__(self, library: Library, name: str, progress: Progress) -> None:
        self.inputs, library = frame_inputs(library, name), as_frames(library, name)
        self.building = framed_building(library, name) if name in library.buildings else None
        self.library = Library.model_construct(materials=library.materials, sections=library.sections)
        self.structure = frame_structure(library, name)
        self.anatomy = Anatomy(self.structure, beams_hang=self.building is not None)
        self.warnings = frame_cautions(library, self.structure)
        if self.building:
            self.warnings = [problem.with_plan() for problem in self.building.problems]
        self.equations = Equations(self.structure, progress)

    @property
    def other_moduli(self) -> list[str]:
        """The concretes whose Ec is not TS 500's. A higher one lessens the drift, and a lower one the load."""
        names = dict.fromkeys(member.section for member in self.structure.frame.members.values())
        concretes = {
            each.section.concrete: each.concrete for each in map(partial(analysed_section, self.library), names)
        }
        return [
            name
            for name, each in concretes.items()
            if each.Ec and abs(each.Ec / ts500.Ec(each.fck) - 1) > ts500.MODULUS_ROUNDING
        ]

    def _of(self, structure: Structure, progress: Progress) -> Analysis:
        factors = structure.factor, structure.shear_factor, structure.bending_modifiers
        inputs = "analysis", *(each.tobytes() for each in factors), *self.inputs
        return shared(inputs, lambda relay: Analysis(structure, self.equations, relay), progress)

    def under(self, stiffness: Stiffness | None, progress: Progress) -> Analysis:
        """None is the frame's own preset."""
        preset = stiffness or self.structure.frame.stiffness
        return self._of(
            with_stiffness(self.library, self.structure, preset, lambda: self.uncracked(progress)), progress
        )

    def uncracked(self, progress: Progress) -> Analysis:
        """Without even the members' own factors."""
        return self._of(self.structure.uncracked(), progress)


def analyses_of(library: Library, name: str, progress: Progress) -> Analyses:
    return shared(("analyses", *frame_inputs(library, name)), lambda relay: Analyses(library, name, relay), progress)
