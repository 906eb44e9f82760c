"""What else a frame tells of its columns, and where a design's own table departs from it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from kesit.buildings.joints import Joint
from kesit.codes.ts500 import columns as ts500
from kesit.core.frozen import changed
from kesit.core.i18n import N_
from kesit.core.progress import Progress, cancellable
from kesit.design.columns.column_table import DesignColumn
from kesit.design.columns.framing import Framing, Link
from kesit.design.columns.handover import FrameColumn, Handover
from kesit.earthquake.cases import Cases
from kesit.frames.response import T
from kesit.model.library import Library
from kesit.sections.section import Section

_SAME = 0.01  # A typed value within this share of the frame's is the frame's.


def _torsions(handover: Handover, columns: Sequence[int], cases: Cases, progress: Progress) -> list[float]:
    """No combination gives more: all of the gravity with its factors, and 1.3 times the worst lateral case."""
    analysis, runs = cases.analyses.uncracked(progress), handover.anatomy.columns.runs
    on_G, on_Q = ts500.GRAVITY
    gravity, lateral = np.zeros(len(columns)), np.zeros(len(columns))
    for case, role in cases.roles.items():
        torsion = np.abs(analysis.first_order(cases.loading(case)).end_forces[..., T])
        sizes = np.array([torsion[list(runs[column].members)].max() for column in columns])
        if role in ("G", "Q"):
            gravity += (on_G if role == "G" else on_Q) * sizes
        else:
            lateral = np.maximum(lateral, sizes)
    return (gravity + 1.3 * lateral).tolist()


def _free_to_twist(handover: Handover) -> list[int]:
    """The columns whose tops have no beams, and share no floor with another."""
    anatomy, structure = handover.anatomy, handover.anatomy.structure
    tops = [anatomy.joints.of(column)[-1] for column in range(len(anatomy.columns))]
    floors = [int(structure.diaphragm[top.node]) for top in tops]
    counts = Counter(floors)
    alone = [floor < 0 or counts[floor] == 1 for floor in floors]
    return [] if structure.frame.plane else [n for n, top in enumerate(tops) if alone[n] and not top.beams]


def _unknown_across(link: Link | None, across: str) -> Link | None:
    return link and link._replace(beams={**link.beams, across: None})


def frame_facts(
    library: Library, handover: Handover, frame: str, earthquake: str | None, progress: Progress
) -> dict[str, Framing]:
    """Each column's framing, with what only the checks need."""
    anatomy, structure = handover.anatomy, handover.anatomy.structure
    members = structure.frame.members
    numbers, sections = {name: n for n, name in enumerate(members)}, [each.section for each in members.values()]
    unknown = {name for name in set(sections) if library.sections[name].provisional or not library.sections[name].bars}
    torsions = {}
    if free := _free_to_twist(handover):
        bounds = _torsions(handover, free, Cases(library, frame, earthquake, progress), progress)
        torsions = dict(zip(free, bounds, strict=True))

    def is_planted(foot: Joint) -> bool:
        founded = structure.held[foot.node, 2] or any(anatomy.kinds[each.member] == "grade_beam" for each in foot.beams)
        return bool(foot.beams) and not foot.below and not founded

    found = {}
    for each in cancellable(handover.columns):
        column, framing = int(anatomy.columns.of_members[numbers[each.name]]), each.framing
        joints = anatomy.joints.of(column)
        of_beams = {sections[beam.member] for joint in joints for beam in joint.beams} if unknown else set()
        if across := framing.across:
            top, bottom = (_unknown_across(link, across) for link in (framing.top, framing.bottom))
            framing = replace(framing, top=top, bottom=bottom)
        found[each.name] = changed(
            framing,
            planted=is_planted(joints[0]),
            unknown_beams=sorted(of_beams & unknown),
            torsion=torsions.get(column),
        )
    return found


def departures(library: Library, analysed: FrameColumn, column: DesignColumn, section: Section) -> Iterator[str]:
    """Where the design's table makes a column other than it was analysed, or eases its checks. Catalogue entries."""
    own, framing = library.sections[analysed.section], analysed.framing
    if section.shape is not own.shape and section.shape != own.shape:
        yield N_("the size is not that of the frame's section")
    if section.concrete != own.concrete and library.materials[section.concrete] != library.materials[own.concrete]:
        yield N_("the concrete is not that of the frame's section")
    if (height := column.clear_height) is not None:
        longest = max(each.ln for each in framing.buckling.values())
        if height > (1 + _SAME) * min(framing.shear_heights.values()) or height < (1 - _SAME) * longest:
            yield N_("the clear height is not the frame's")
    factors = {"x": column.k_x, "y": column.k_y}
    if any((factors[axis] or each.k) < (1 - _SAME) * each.k for (axis, _seismic), each in framing.buckling.items()):
        yield N_("k is below the frame's")
    if top := framing.top:
        typed = {"x": column.beams_x, "y": column.beams_y}
        if any(sum_ is not None and sum_ < (1 - _SAME) * (top.beams[axis] or 0) for axis, sum_ in typed.items()):
            yield N_("the beams' capacity is below that of the frame's beams")
        if top.other and (column.roof or column.above not in (None, top.other)):
            yield N_("the column above is not the frame's")
