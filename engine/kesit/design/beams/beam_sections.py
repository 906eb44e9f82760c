"""A project's section as the web, flange and bars of a beam. In mm."""

from typing import NamedTuple

import numpy as np

from kesit.codes.tbdy2018.beams import LEAST_TIE
from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.design.beams.beam import Drawn
from kesit.design.beams.beam_bars import BeamBars, Longitudinal, TieSet
from kesit.design.beams.layers import layer_at
from kesit.materials.definitions import Concrete, Steel
from kesit.model.library import BuiltSection
from kesit.sections.section import Ties
from kesit.sections.shapes import Rectangle, TShape, overall_size

_PLACEHOLDER = Steel(fyk=420)
_OFF_THE_FACE = 30.0  # mm; a bar this far inside the outermost is not in the ties' corner.
_MOST_INSET = 100.0  # mm, from a side face to the corner bars


class BeamSection(NamedTuple):
    """`overhang` and `hf` are those of its own flange, on each side."""

    bw: float
    h: float
    concrete: Concrete
    steel: Steel
    tie_steel: Steel | None
    cover: float
    overhang: float = 0.0
    hf: float = 0.0
    drawn: Drawn | None = None
    ties: str | None = None
    unfit: str = ""


def _with_own_ties(section: BeamSection, ties: Ties, upright: bool) -> BeamSection:
    legs = int(ties.legs_along_h if upright else ties.legs_along_b)
    try:
        return section._replace(ties=BeamBars(ties=TieSet(ties.diameter, ties.spacing, ties.spacing, legs).text()).ties)
    except InputError as error:
        return section._replace(unfit=error.reason)


def _with_own_bars(section: BeamSection, built: BuiltSection, up: tuple[float, float]) -> BeamSection:
    """Bars in the outer quarters of the depth are the top and the bottom bars."""
    geometry, ties = built.geometry, built.section.ties
    (y, x), h = up, section.h
    across, height = geometry.bars @ (y, -x), geometry.bars @ (x, y)
    if (np.abs(across) >= section.bw / 2).any():  # Leaving them out would understate Ve and what the columns need.
        return section._replace(unfit=_("its section has bars in the flange, and Kesit counts those in the web only"))
    sizes = geometry.diameters
    groups = {"top": height >= h / 4, "bottom": height <= -h / 4, "side": np.abs(height) < h / 4}
    if not (groups["top"].any() and groups["bottom"].any()):
        return section._replace(unfit=_("its section has no bars at the top, or none at the bottom"))
    outermost = max(np.abs(across).max() - _OFF_THE_FACE, section.bw / 2 - _MOST_INSET, 0.0)
    faces = [side * across > outermost for side in (1, -1)]
    if not all((face & groups[name]).any() for face in faces for name in ("top", "bottom")):
        return section._replace(unfit=_("its section needs a bar in each corner of the web"))
    side_gap = max(float(np.diff(np.sort(height[face])).max()) for face in faces)
    gaps = np.hypot(across - across[:, None], height - height[:, None]) - (sizes + sizes[:, None]) / 2
    np.fill_diagonal(gaps, section.bw)
    top, bottom = (
        layer_at(np.column_stack((across, h / 2 - np.abs(height), sizes))[own].tolist(), float(gaps[own].min()))
        for own in (groups["top"], groups["bottom"])
    )
    listed = {name: tuple(sorted(sizes[own].tolist(), reverse=True)) for name, own in groups.items()}
    listed["side"] = listed["side"][: len(listed["side"]) // 2 * 2]
    try:
        bars = BeamBars.of(Longitudinal(**listed), None)
    except InputError as error:
        return section._replace(unfit=error.reason)
    edge = float((np.minimum(section.bw / 2 - np.abs(across), h / 2 - np.abs(height)) - sizes / 2).min())
    tie = ties.diameter if ties else LEAST_TIE
    return section._replace(drawn=Drawn(bars, top, bottom, tie, side_gap), cover=round(edge - tie, 6))


def beam_section(built: BuiltSection, up: tuple[float, float], cover: float) -> BeamSection:
    """`up` is the upward direction along the section's y and x. A section's own bars count unless provisional."""
    shape, (y, x) = built.section.shape, up
    width, depth = overall_size(shape)[:: -1 if abs(x) > abs(y) else 1]
    found = BeamSection(
        bw=width,
        h=depth,
        concrete=built.concrete,
        steel=built.steel or _PLACEHOLDER,
        tie_steel=built.tie_steel if built.tie_steel != built.steel else None,
        cover=cover,
    )
    if isinstance(shape, TShape) and not x:
        found = found._replace(bw=shape.web, overhang=(shape.b - shape.web) / 2 * (y > 0), hf=shape.flange)
    elif (x and y) or not isinstance(shape, Rectangle):
        return found._replace(unfit=_("Kesit designs beams whose section is an upright rectangle or T"))
    if built.steel is None:
        return found._replace(unfit=_("its section has no steel"))
    if built.section.provisional:
        return found
    if built.section.ties:
        found = _with_own_ties(found, built.section.ties, upright=bool(y))
    return _with_own_bars(found, built, up) if len(built.geometry.bars) else found
