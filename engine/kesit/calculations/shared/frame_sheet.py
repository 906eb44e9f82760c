"""What the sheets of a frame's analyses share: its diagrams, its stiffness and its long lists."""

from collections.abc import Container, Mapping, Sequence
from typing import TypeVar

import numpy as np

from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.earthquake.combination_names import CaseTerm, case_text, formula_of
from kesit.frames.diagrams import UNITS, deflection_size, diagram, diagram_size, station_places
from kesit.frames.model import STIFFNESSES, Stiffness
from kesit.frames.response import Response
from kesit.frames.structure import Structure
from kesit.sheets.chart import BLUE, GREY, INK, RED, Chart, Series
from kesit.sheets.sheet import Part

MOST_ROWS = 2000  # About 35 pages
FEW_MEMBERS = 40  # The lists of a frame with no more are short enough for the short form.
MOST_DRAWN = 300  # Members; a chart's points are cells of the workbook.
_Row = TypeVar("_Row")


def combination_text(factors: Mapping[str, float], generated: Container[str] = ()) -> str:
    """`generated` are the cases of the frame's earthquake loads."""
    return formula_of(CaseTerm(factor, case_text(case, generated)) for case, factor in factors.items())


def rounded(value: float) -> str:
    """To four significant digits, so that the answers to unit loads can be read too."""
    return show(float(f"{value:.4g}") if abs(value) > 1e-9 else 0.0)


def listed(part: Part, rows: Sequence[_Row]) -> Sequence[_Row]:
    """As many rows as a sheet takes, with a note if that is not all."""
    if len(rows) > MOST_ROWS:
        text = _("Only the first {shown} of {count} rows are listed. The window and the JSON output have them all.")
        part.note(text.format(shown=MOST_ROWS, count=len(rows)), warning=True)
    return rows[:MOST_ROWS]


def stiffness_note(part: Part, structure: Structure, stiffness: Stiffness) -> None:
    text = _("Bending stiffness of columns / beams: {preset}.").format(preset=_(STIFFNESSES[stiffness]))
    if own := int((~np.isnan(structure.own_factor)).sum()):
        text += " " + _("{count} members have a factor of their own.").format(count=own)
    shear = (
        _("Shear deformation is included.")
        if structure.frame.shear_deformation
        else _("Shear deformation is left out.")
    )
    part.note(f"{text} {shear}")


def _line(structure: Structure, points: Array, colour: str) -> Series:
    """An elevation of a plane frame, or an oblique view of a space frame."""
    x, y, z = points.T
    depth = 0.0 if structure.frame.plane else y
    return Series("", x + 0.45 * depth, z + 0.35 * depth, colour)


def _sticks(structure: Structure, places: Array) -> Array:
    """The members between nodes at these places, as one broken line."""
    return np.concatenate((places[structure.ends], np.full((len(structure.ends), 1, 3), np.nan)), axis=1).reshape(
        -1, 3
    )[:-1]


def _over_frame(structure: Structure, title: str, colour: str, drawn: Series) -> Chart:
    axes = ("X (m)", "Z (m)") if structure.frame.plane else ("X + 0.45 Y (m)", "Z + 0.35 Y (m)")
    return Chart(title, *axes, [_line(structure, _sticks(structure, structure.xyz), colour), drawn], to_scale=True)


def _chart(response: Response, title: str, points: Array, closed: bool) -> Chart:
    """`points` are the stations' drawn places; `closed` joins each member's first and last to the member."""
    structure, gap = response.structure, np.full((1, 3), np.nan)
    cuts = np.flatnonzero(np.diff(response.stations.member)) + 1
    runs = zip(np.split(station_places(response), cuts), np.split(points, cuts), strict=True)
    curve = np.concatenate([p for on, off in runs for p in ((on[:1], off, on[-1:], gap) if closed else (off, gap))])
    return _over_frame(structure, title, INK if closed else GREY, _line(structure, curve[:-1], RED if closed else BLUE))


def has_diagrams(structure: Structure) -> bool:
    """Whether they could be read on a page."""
    return len(structure.length) <= (100 if structure.frame.plane else 30)


def shape_chart(response: Response, title: str) -> Chart:
    if not has_diagrams(structure := response.structure):
        moved = response.displacements[:, :3]
        places = structure.xyz + moved * deflection_size(structure) / (np.linalg.norm(moved, axis=1).max() or 1)
        return _over_frame(structure, title, GREY, _line(structure, _sticks(structure, places), BLUE))
    moved = response.stations.moved
    scale = deflection_size(response.structure) / (np.linalg.norm(moved, axis=1).max() or 1)
    return _chart(response, title, station_places(response) + scale * moved, closed=False)


def diagram_chart(response: Response, name: str) -> Chart:
    places, values, towards = diagram(response, name)
    most = float(np.abs(values).max())
    drawn = places + towards * (values * diagram_size(response.structure) / max(most, 1e-6))[:, None]
    return _chart(response, f"|{name}| ≤ {rounded(most)} {UNITS[name]}", drawn, closed=True)
