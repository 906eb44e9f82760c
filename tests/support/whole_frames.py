"""The beams, columns and joints of a frame or a building, designed in turn."""

from collections import Counter

from kesit.design.beams.frame_design import design_beams
from kesit.design.columns.whole_frame import design_columns
from kesit.design.forces import design_forces
from kesit.model.library import as_frames


def beams_of(project, frame):
    library = as_frames(project, frame)
    return design_beams(library, design_forces(library, frame, second_order=True), slab_thickness=150).end_at


def columns_of(project, frame="B", beams=None, **options):
    return design_columns(project, frame, beams=beams or beams_of(project, frame), **options)


def steel_of(members):
    return sum(sum(each.takeoff.steel.values()) for each in members.values())


def verdicts_of(members):
    return {name: each.verdict for name, each in members.items()}


def counted_verdicts(members):
    return Counter(verdicts_of(members).values())


def check_of(member, key):
    return next(check for check in member.checks if check.key == key)
