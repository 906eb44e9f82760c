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
from kesit.sections.shapes import Rectangle, TShape, overall_size

_PLACEHOLDER = Steel(fyk=420)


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
    unfit: str = ""


def _with_own_bars(section: BeamSection, built: BuiltSection, up: tuple[float, float]) -> BeamSection:
    """Bars in the outer quarters of the depth are the top and the bottom bars. Those beside the web are left out."""
    geometry, ties = built.geometry, built.section.ties
    (y, x), h = up, section.h
    across, height = geometry.bars @ (y, -x), geometry.bars @ (x, y)
    in_web = np.abs(across) < section.bw / 2
    across, height, sizes = across[in_web], height[in_web], geometry.diameters[in_web]
    groups = {"top": height >= h / 4, "bottom": height <= -h / 4, "side": np.abs(height) < h / 4}
    if not (groups["top"].any() and groups["bottom"].any()):
        return section._replace(unfit=_("its section has no bars at the top, or none at the bottom"))
    gaps = np.hypot(across - across[:, None], height - height[:, None]) - (sizes + sizes[:, None]) / 2
    np.fill_diagonal(gaps, section.bw)
    top, bottom = (
        layer_at(np.column_stack((across, h / 2 - np.abs(height), sizes))[own].tolist(), float(gaps[own].min()))
        for own in (groups["top"], groups["bottom"])
    )
    listed = {name: tuple(sorted(sizes[own].tolist(), reverse=True)) for name, own in groups.items()}
    listed["side"] = listed["side"][: len(listed["side"]) // 2 * 2]
    legs = ties and int(ties.legs_along_h if y else ties.legs_along_b)
    try:
        bars = BeamBars.of(
            Longitudinal(**listed), TieSet(ties.diameter, ties.spacing, ties.spacing, legs) if ties and legs else None
        )
    except InputError as error:
        return section._replace(unfit=error.reason)
    edge = float((np.minimum(section.bw / 2 - np.abs(across), h / 2 - np.abs(height)) - sizes / 2).min())
    return section._replace(
        drawn=Drawn(bars, top, bottom), cover=round(edge - (ties.diameter if ties else LEAST_TIE), 6)
    )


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
    return _with_own_bars(found, built, up) if len(built.geometry.bars) and not built.section.provisional else found
