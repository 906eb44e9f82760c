"""The frames that the pushover is checked on."""

from collections.abc import Callable, Mapping, Sequence
from itertools import accumulate
from typing import Any

from kesit.assessment.settings import Hazard2007
from kesit.calculations.pushover.inputs import Pushover
from kesit.calculations.pushover_study.inputs import PushoverStudy
from kesit.frames.loading import GRAVITY
from kesit.frames.model import Frame
from kesit.materials.definitions import Concrete, Steel
from kesit.project.project import Project
from kesit.sections.bars import Perimeter
from kesit.sections.section import Section, Ties
from kesit.sections.shapes import Rectangle

MemberOf = Callable[[int, int], Mapping[str, Any]]
"""A member's fields, given its storey from 1 and its line or bay from 0."""


def grid(heights: Sequence[float], bays: Sequence[float], column: MemberOf, beam: MemberOf) -> dict[str, Any]:
    """The fields of a plane frame with fixed bases. Node “2-0” is on floor 2 and line 0; “C2-0” stands under it."""
    levels, lines = list(accumulate(heights, initial=0.0)), list(accumulate(bays, initial=0.0))
    members = {}
    for floor in range(1, len(levels)):
        for line in range(len(lines)):
            members[f"C{floor}-{line}"] = {"i": f"{floor - 1}-{line}", "j": f"{floor}-{line}", **column(floor, line)}
        for bay in range(len(bays)):
            members[f"B{floor}-{bay}"] = {"i": f"{floor}-{bay}", "j": f"{floor}-{bay + 1}", **beam(floor, bay)}
    return {
        "plane": True,
        "nodes": {
            f"{f}-{n}": (round(x, 6), 0.0, round(z, 6)) for f, z in enumerate(levels) for n, x in enumerate(lines)
        },
        "supports": {f"0-{line}": "fixed" for line in range(len(lines))},
        "members": members,
    }


def _section(b: float, h: float, along_b: int, along_h: int, diameter: float) -> Section:
    bars = Perimeter(along_b=along_b, along_h=along_h, diameter=diameter, to_centre=40)
    return Section(
        shape=Rectangle(b=b, h=h), concrete="C16", steel="S220", bars=(bars,), ties=Ties(diameter=8, spacing=100)
    )


def four_storey_frame() -> Project:
    """The frame of Özmen, İnel and Bilgin (2007), with the paper's own rules for the hinges.

    The paper's text does not place its columns. The long side is taken as 500 mm in the lower two storeys and 400 mm
    above. Their orientation and the joints were chosen to meet its period of 0.85 s: only the middle column bends about
    its strong axis, and the joints have no rigid lengths. The rest is assumed, and nothing is fitted to its drifts.
    Columns have three bars on each face, and beams four at the top and four at the bottom, all 40 mm from the faces.
    Ties are single 8 mm hoops with 135° hooks. The 200 t lie evenly on the beams. Ec is TS 500's, P-delta is left
    out, and a hinge keeps a fifth of its strength from D to E.

    Of the eight symmetric orientations, this is the nearest to that period. The paper speaks of rigid joints, but with
    rigid lengths none of the eight passes 0.79 s.
    """

    def column(floor: int, line: int) -> dict[str, str]:
        side = 500 if floor <= 2 else 400
        return {"section": f"{side}x250" if line != 2 else f"250x{side}"}

    fields = grid([2.8] * 4, [4.0] * 4, column, lambda _floor, _bay: {"section": "K250x500", "flanged": True})
    loads = {name: round(200 * GRAVITY / (16 * 4.0), 3) for name in fields["members"] if name.startswith("B")}
    sizes = (250, 500), (250, 400), (500, 250), (400, 250)
    rules: dict[str, Any] = {
        "frame": "F4",
        "use": "ordinary",
        "gravity": {"G": 1.0},
        "p_delta": False,
        "code": "dbybhy2007",
        "limits_2007": "early",
        "hinge_length": "paulay_priestley",
        "follow_axial_force": False,
        "span_hinges": False,
        "end_share": 0.2,
        "hazard_2007": Hazard2007(A0=0.4, soil="Z3"),
    }
    return Project(
        materials={"C16": Concrete(fck=16), "S220": Steel(fyk=220, fsu=330, eps_sh=0.010, eps_su=0.18)},
        sections={f"{b}x{h}": _section(b, h, 3, 3, 16) for b, h in sizes} | {"K250x500": _section(250, 500, 4, 2, 12)},
        frames={"F4": Frame(**fields, diaphragms=(2.8, 5.6, 8.4, 11.2), load_cases={"G": {"uniform": loads}})},
        calculations={
            "F4 2007": Pushover(**rules),
            "F4 ×12": PushoverStudy(**rules, strengths=(10.0, 16.0), tie_spacings=(250.0, 100.0)),
        },
    )
