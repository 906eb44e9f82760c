"""The frame itself on a sheet: its picture, sections, nodes, members and loads."""

from collections.abc import Mapping, Sequence
from typing import TypeVar

import numpy as np

from kesit.buildings.anatomy import Anatomy
from kesit.calculations.shared.anatomy_sheet import write_storeys
from kesit.core.formula import Array, sqrt, sum_of_squares
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.schema import about
from kesit.frames.diagrams import UNITS, deflection_size, diagram, diagram_size, station_places
from kesit.frames.model import MEMBER_KINDS, STIFFNESSES, SUPPORT_LABELS, LoadCase, PointLoad, Stiffness
from kesit.frames.properties import POISSON, Properties
from kesit.frames.response import Response
from kesit.frames.structure import Structure
from kesit.sheets.chart import BLUE, GREY, INK, RED, Chart, Series
from kesit.sheets.sheet import Column, Part

MOST_ROWS = 2000  # About 35 pages
MOST_DRAWN = 300  # Members; a chart's points are cells of the workbook.
_Row = TypeVar("_Row")


def combination_text(factors: Mapping[str, float]) -> str:
    terms = (
        f"{'−' if factor < 0 else '+'} {'' if abs(factor) == 1 else show(abs(factor)) + ' '}{name}"
        for name, factor in factors.items()
        if factor
    )
    return " ".join(terms).removeprefix("+ ")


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


def _write_sections(part: Part, structure: Structure) -> None:
    sizes = [Column("Ec", "MPa", 0), Column("A", "m²", 4), Column("Ax", "m²", 4), Column("Ay", "m²", 4)]
    table = part.table(Column(_("Section"), span=2), *sizes, *(Column(I, "m⁴", 7, 2) for I in ("Ix", "Iy", "J")))  # noqa: E741
    users = {member.section: index for index, member in enumerate(structure.frame.members.values())}
    for name, index in users.items():
        row, own = table.row(name), Properties(*structure.properties[index])
        for value in (own.E / 1e3, own.A, own.Ax, own.Ay, own.Ix, own.Iy, own.J):
            row.put(value)
    part.note(_("Gross concrete, with Poisson's ratio {ratio}. Ax and Ay resist shear.").format(ratio=show(POISSON)))


def write_model(sheet: Part, structure: Structure, anatomy: Anatomy) -> None:
    frame = structure.frame
    write_storeys(sheet, anatomy)
    _write_sections(sheet.part(_("Sections")), structure)
    part, places = sheet.part(_("Nodes")), {}
    if frame.diaphragms:
        part.note(_("Rigid diaphragms at z = {levels} m.").format(levels="; ".join(map(show, frame.diaphragms))))
    if frame.free_nodes:
        part.note(f"{_('Nodes outside diaphragms')}: {'; '.join(frame.free_nodes)}")
    names = listed(part, structure.node_names)
    coordinates = (Column(axis, "m", span=2) for axis in "XYZ")
    table = part.table(Column(_("Node"), span=2), *coordinates, Column(_("Support"), span=3), Column("m", "t"))
    for name in names:
        row, support = table.row(name), frame.supports.get(name, "")
        places[name] = [row.given(round(value, 6)) for value in frame.nodes[name]]
        row.put(_(SUPPORT_LABELS[support]) if support in SUPPORT_LABELS else support)
        row.put(frame.masses.get(name, ""))
    part = sheet.part(_("Members"))
    names = listed(part, structure.member_names)
    ends = Column("i"), Column("j"), Column(_("Section"), span=2), Column("L", "m", 3), Column("α", "°")
    table = part.table(Column(_("Member"), span=2), *ends, Column("ke", "", 3), Column("", span=3), explained=False)
    for index, name in enumerate(names):
        row, member = table.row(name), frame.members[name]
        for text in (member.i, member.j, member.section):
            row.put(text)
        if member.i in places and member.j in places:
            row.put(sqrt(sum_of_squares(*(b - a for a, b in zip(places[member.i], places[member.j], strict=True)))))
        else:
            row.put(structure.length[index])
        row.put(member.angle)
        row.put(structure.factor[index])
        remarks = [f"{end} = {show(r)} m" for end, r in (("ri", member.rigid_i), ("rj", member.rigid_j)) if r]
        remarks += [f"{_('Releases')}: {' '.join(member.releases)}"] if member.releases else []
        remarks += [
            f"{show(factor)} {key.replace('weight', 'γ')}" for key, factor in member.modifiers or () if factor != 1
        ]
        row.put(
            "; ".join([_(MEMBER_KINDS[anatomy.kinds[index]]), *remarks, *([_("Flanged")] if member.flanged else [])])
        )


def _load_rows(case: LoadCase) -> list[tuple[str, str, float, str]]:
    """Where, what, how much, and the rest."""
    label = about(PointLoad, "direction")
    directions = {key: _(text) for key, text in label.choices.items()} if label else {}
    pointed = [*case.nodal.items(), *((f"z = {show(load.z)} m", load) for load in case.floor)]
    rows = [
        (place, f"{key} ({'kN' if key[0] == 'F' else 'kNm'})", value, "")
        for place, load in pointed
        for key, value in load
        if value and key != "z"
    ]
    rows += [(member, "w (kN/m)", w, directions["down"]) for member, w in case.uniform.items()]
    for load in case.trapezoidal:
        end = "L" if load.end is None else f"{show(load.end)} m"
        rows.append((load.member, "w1 (kN/m)", load.w1, f"{directions[load.direction]}; s = {show(load.start)} m"))
        rows.append((load.member, "w2 (kN/m)", load.w2, f"{directions[load.direction]}; s = {end}"))
    return rows + [(p.member, "P (kN)", p.P, f"{directions[p.direction]}; s = {show(p.at)} m") for p in case.point]


def write_loads(sheet: Part, structure: Structure, cases: Mapping[str, LoadCase]) -> None:
    for name, case in cases.items():
        part = sheet.part(_("Load case {name}").format(name=name))
        if case.self_weight:
            part.note(
                _("With the members' own weight, at {weight} kN/m³.").format(weight=show(structure.frame.unit_weight))
            )
        if rows := listed(part, _load_rows(case)):
            table = part.table(
                Column(_("Place"), span=3), Column("", span=2), Column(_("Load"), span=2), Column("", span=5)
            )
            for place, symbol, value, remark in rows:
                row = table.row(place)
                row.put(symbol)
                row.given(round(value, 6))
                row.put(remark)
