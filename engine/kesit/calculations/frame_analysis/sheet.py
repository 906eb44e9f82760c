"""The sheet of a frame's analysis."""

from collections.abc import Sequence

import numpy as np

from kesit.calculations.frame_analysis.result import REACTIONS, AnalysisResult
from kesit.calculations.shared.frame_sheet import (
    FEW_MEMBERS,
    MOST_DRAWN,
    MOST_ROWS,
    combination_text,
    diagram_chart,
    has_diagrams,
    listed,
    shape_chart,
    stiffness_note,
)
from kesit.calculations.shared.model_listings import write_loads
from kesit.core.formula import Array, Num, maximum, total
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.earthquake.combination_names import case_text
from kesit.frames.diagrams import UNITS, force_names, force_values
from kesit.frames.model import FREEDOMS, MEMBER_KINDS
from kesit.frames.response import Response
from kesit.frames.static import BALANCE, balance
from kesit.sheets.sheet import Column, Part, Sheet

_NO_FORCE = 1e-6
_UNITS = ("kN",) * 3 + ("kNm",) * 3


def shown_freedoms(response: Response) -> Sequence[int]:
    return (0, 2, 4) if response.structure.frame.plane else range(6)


def _write_reactions(part: Part, response: Response) -> list[list[Num]]:
    """Returns the terms of their six sums."""
    structure, sums, freedoms = response.structure, balance(response), shown_freedoms(response)
    names = listed(part, list(structure.frame.supports))
    places = [Column(axis, "m", 2) for axis in "XYZ"]
    span = 6 // len(freedoms)
    table = part.table(
        Column(_("Node"), span=3), *places, *(Column(REACTIONS[k], _UNITS[k], 2, span) for k in freedoms)
    )
    terms: list[list[Num]] = [[] for _k in range(6)]
    for name in names:
        row, node = table.row(name), structure.node_index[name]
        lever = [row.put(value) for value in structure.xyz[node] - sums.origin]
        forces = {k: row.put(response.reactions[node, k], "solved") for k in freedoms}
        for k, cell in forces.items():
            terms[k].append(cell)
            if k < 3:
                terms[3 + (k + 1) % 3].append(lever[(k + 2) % 3] * cell)
                terms[3 + (k + 2) % 3].append(-(lever[(k + 1) % 3] * cell))
    text = _("Places and moments are measured from the point ({point}).")
    part.note(text.format(point="; ".join(map(show, sums.origin))))
    return terms


def _write_balance(part: Part, response: Response, terms: list[list[Num]]) -> Num:
    """Returns the share of the loads that is left unbalanced."""
    sums, freedoms = balance(response), shown_freedoms(response)
    headers = _("Loads"), _("Reactions"), "P-Δ", _("Residual")
    columns = Column("", span=2), *(Column(text, "", 3, 2) for text in headers), Column(_("Share"), "", 8, 2)
    table = part.table(*columns, explained=False)
    for k in freedoms:
        row = table.row(f"Σ{REACTIONS[k]} ({_UNITS[k]})")
        loads = row.put(sums.loads[k], "solved")
        live = len(response.structure.frame.supports) <= MOST_ROWS
        held = row.put(total(*terms[k])) if live else row.put(sums.reactions[k], "solved")
        row.put(abs(row.put(loads + held + row.put(sums.sway[k], "solved"))) / float(sums.scale[k]))
    return maximum(*table.column(_("Share")))


def _end_forces(response: Response) -> Array:
    """By member, end and force."""
    every, names = np.arange(len(response.structure.length))[:, None], force_names(response.structure.frame.plane)
    return np.stack([force_values(response, response.end_forces, every, name) for name in names], axis=-1)


def _write_forces(part: Part, result: AnalysisResult) -> None:
    response, structure = result.response, result.response.structure
    names = force_names(structure.frame.plane)
    values, greatest = _end_forces(response), result.greatest_moments
    decimals = 2 if np.abs(values).max() > 5 else 4
    members = [result.with_printed_names(name) for name in listed(part, structure.member_names)]
    largest = Column("|M|max", "kNm", decimals, 2)
    if structure.frame.plane:
        columns = [Column(f"{name}{end}", UNITS[name], decimals) for end in "ij" for name in names]
        table = part.table(Column(_("Member"), span=4), *columns, largest)
        rows = [(name, [*values[n].ravel(), greatest[n]]) for n, name in enumerate(members)]
    else:
        table = part.table(
            Column(_("Member"), span=4), *(Column(name, UNITS[name], decimals) for name in names), largest
        )
        rows = [
            (f"{name}, {'ij'[end]}", [*values[n, end], greatest[n]]) for n, name in enumerate(members) for end in (0, 1)
        ]
    for label, numbers in rows:
        row = table.row(label)
        for value in numbers:
            row.put(value, "solved")


def _write_extremes(part: Part, result: AnalysisResult) -> None:
    """For each kind of member and each force, the member that has the most of it at an end."""
    response, structure = result.response, result.response.structure
    names, kinds = force_names(structure.frame.plane), np.array(result.anatomy.kinds)
    values = _end_forces(response)
    span = 6 // len(names)
    headers = Column(_("Kind"), span=2), Column(_("Maximum"), span=2), Column(_("Member"), span=2)
    table = part.table(*headers, *(Column(name, UNITS[name], 2, span) for name in names), explained=False)
    for kind, label in MEMBER_KINDS.items():
        if kind == "arm" or not len(members := np.flatnonzero(kinds == kind)):
            continue
        for number, name in enumerate(names):
            sizes = np.abs(values[members, :, number])
            if sizes.max() > _NO_FORCE:
                member, end = divmod(int(sizes.argmax()), 2)
                row = table.row(_(label))
                row.put(f"|{name}|")
                row.put(f"{result.with_printed_names(structure.member_names[members[member]])}, {'ij'[end]}")
                for value in values[members[member], end]:
                    row.put(value, "solved")
    part.note(_("The full form lists every member's end forces and every node's displacements."))


def _write_displacements(part: Part, result: AnalysisResult) -> None:
    freedoms, names = shown_freedoms(result.response), listed(part, result.response.structure.node_names)
    span = 9 // len(freedoms)
    columns = (Column(FREEDOMS[k], "mm" if k < 3 else "mrad", 3, span) for k in freedoms)
    table = part.table(Column(_("Node"), span=3), *columns)
    for name, moved in zip(names, result.known(1e3 * result.response.displacements), strict=False):
        row = table.row(name)
        for k in freedoms:
            row.put("–" if moved[k] is None else moved[k], "solved")


def write_sheet(sheet: Sheet, result: AnalysisResult) -> None:
    response, structure = result.response, result.response.structure
    findings = sheet.part(_("Result"))
    order = _("Second-order analysis") if result.order == 2 else _("First-order analysis")
    findings.note(f"{order}: {combination_text(result.factors, result.generated)}")
    stiffness_note(findings, structure, result.stiffness)
    moments, moved = result.greatest_moments, np.linalg.norm(result.displacements[:, :3], axis=1)
    text = _("Maximum moment, in member {name}").format(
        name=result.with_printed_names(structure.member_names[moments.argmax()])
    )
    sheet.headlines.append(findings.step("|M|max", text, moments.max(), "kNm", solved=True))
    text = _("Maximum displacement, at node {name}").format(name=structure.node_names[moved.argmax()])
    sheet.headlines.append(findings.step("umax", text, moved.max(), "mm", solved=True))
    if result.buckling_factor is not None:
        sheet.headlines.append(findings.step("λcr", _("Buckling factor"), result.buckling_factor, solved=True))
        stable = sheet.judged(sheet.headlines[-1] > 1)
        sheet.headlines.append(findings.verdict(_("Stability"), stable))
    if has_diagrams(structure):
        part, plane = sheet.part(), structure.frame.plane
        part.figures(shape_chart(response, _("Deformed shape")), diagram_chart(response, "M" if plane else "Mx"))
        part.figures(diagram_chart(response, "N"), diagram_chart(response, "V" if plane else "My"))
    elif len(structure.length) <= MOST_DRAWN:
        sheet.part().figures(shape_chart(response, _("Deformed shape")))
    part = sheet.part(_("Reactions"))
    terms = _write_reactions(part, response)
    if not result.is_modal:
        balanced = sheet.judged(_write_balance(part, response, terms) <= BALANCE)
        sheet.headlines.append(findings.verdict(_("Equilibrium"), balanced))
    forces, is_large = sheet.part(_("Member forces")), len(structure.length) > FEW_MEMBERS
    forces.note(_("N is positive in compression. Forces are in the section's axes, at the faces of any rigid ends."))
    if is_large:
        _write_extremes(forces, result)
    if not (is_large and sheet.short):
        _write_forces(forces.part(detail=is_large), result)
        _write_displacements(sheet.part(_("Displacements"), detail=is_large), result)
    # The frame's own cases are on the model's sheet.
    write_loads(sheet, {case_text(name, result.generated): result.cases[name] for name in result.generated})
