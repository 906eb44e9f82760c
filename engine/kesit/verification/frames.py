"""Frames against closed forms, and the radial building of Elçi's paper."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from kesit.calculations.earthquake_loads.inputs import EarthquakeDbybhy2007
from kesit.calculations.frame_analysis.inputs import FrameAnalysis
from kesit.calculations.frame_analysis.result import AnalysisResult
from kesit.calculations.modal_analysis.inputs import ModalAnalysis
from kesit.calculations.registry import calculate
from kesit.core.i18n import _
from kesit.core.progress import Progress, unobserved
from kesit.frames.generators import RadialBuilding
from kesit.frames.loading import GRAVITY
from kesit.frames.model import Frame
from kesit.frames.response import MX, MY
from kesit.materials.definitions import Concrete, Steel
from kesit.project.project import Project
from kesit.sections.bars import Perimeter
from kesit.sections.section import Section, Ties
from kesit.sections.shapes import Rectangle
from kesit.verification.comparison import Comparison

ELCI = "Elçi, “Betonarme Kolonlarda Donatı Oranlarının Belirlenmesi”, İMO Teknik Dergi"
LENGTH = 6.0
EI = 30e6 * 0.4**4 / 12
GAS = 30e6 / 2.4 * 0.4**2 / 1.2
EULER = math.pi**2 * EI / LENGTH**2
_EXACT = 1e-4


def post(base: str, top: str, case: Mapping[str, Any], shear: bool = False, **more: Any) -> Project:
    """One 400 x 400 column from A up to B, as the frame F with the case L."""
    fields: dict[str, Any] = {
        "nodes": {"A": (0, 0, 0), "B": (0, 0, LENGTH)},
        "supports": {"A": base, "B": top} if top else {"A": base},
        "members": {"C": {"i": "A", "j": "B", "section": "S"}},
        "load_cases": {"L": case},
    }
    return Project(
        materials={"C": Concrete(fck=25, Ec=30000)},
        sections={"S": Section(shape=Rectangle(b=400, h=400), concrete="C")},
        frames={"F": Frame(plane=True, shear_deformation=shear, **(fields | more))},
    )


def _second_order(base: str, top: str, P: float, H: float = 0, w: float = 0, shear: bool = False) -> AnalysisResult:
    across = [{"member": "C", "w1": w, "w2": w, "direction": "X"}]
    project = post(base, top, {"nodal": {"B": {"Fz": -P, "Fx": H}}, "trapezoidal": across}, shear)
    return calculate(FrameAnalysis(frame="F", combination={"L": 1}, order=2), project)


def _closed_forms() -> Iterator[tuple[str, str, float, float]]:
    for text, base, top, share in (
        (_("cantilever"), "fixed", "", 0.25),
        (_("pinned at both ends"), "pinned", "ux", 1.0),
        (_("fixed and pinned"), "fixed", "ux", (4.493409 / math.pi) ** 2),
        (_("fixed at both ends"), "fixed", "ux ry", 4.0),
    ):
        yield f"{_('Buckling load')}: {text}", "kN", share * EULER, _second_order(base, top, 1).buckling_factor or 0
    found = _second_order("pinned", "ux", 1, shear=True).buckling_factor or 0
    yield _("Buckling load with shear deformation (Engesser)"), "kN", EULER / (1 + EULER / GAS), found

    P, H, w = 0.9 * EULER / 4, 10, 5
    k, result = math.sqrt(P / EI), _second_order("fixed", "", P, H)
    text = _("Cantilever at 0.9 of its buckling load")
    yield f"{text}: M", "kNm", H * math.tan(k * LENGTH) / k, result.end_moments[0]
    yield f"{text}: u", "mm", 1e3 * H / P * (math.tan(k * LENGTH) / k - LENGTH), result.displacements[1, 0]
    found = _second_order("fixed", "", -P, H).end_moments[0]
    yield _("Cantilever in tension") + ": M", "kNm", H * math.tanh(k * LENGTH) / k, found
    u, text = math.pi / 2 * math.sqrt(0.6), _("Column under a uniform load across it, at 0.6 of Euler's load")
    reference = w * LENGTH**2 / (4 * u * u) * (1 / math.cos(u) - 1)
    yield (
        f"{text}, {_('pinned at both ends')}",
        "kNm",
        reference,
        _second_order("pinned", "ux", 0.6 * EULER, w=w).greatest_moments[0],
    )
    reference = w * LENGTH**2 / (4 * u * u) * (1 - u / math.tan(u))
    yield (
        f"{text}, {_('fixed at both ends')}",
        "kNm",
        reference,
        _second_order("fixed", "ux ry", 0.6 * EULER, w=w).end_moments[0],
    )

    modal = calculate(ModalAnalysis(frame="F"), post("fixed", "", {}, shear=True, masses={"B": 20}))
    period = 2 * math.pi * math.sqrt(20 * (LENGTH**3 / (3 * EI) + LENGTH / GAS))
    yield _("Period of a cantilever with a mass at its tip"), "s", period, modal.modes.periods[0]


def _storey_forces() -> Iterator[tuple[str, str, float, float]]:
    """Two floors of 288.07 kN at 3 and 6 m, with A0 = 0.2, Z2, T = 0.483 s and R = 2."""
    project = post(
        "fixed",
        "",
        {},
        nodes={"A": (0, 0, 0), "M": (0, 0, 3), "B": (0, 0, 6)},
        members={"C1": {"i": "A", "j": "M", "section": "S"}, "C2": {"i": "M", "j": "B", "section": "S"}},
        masses=dict.fromkeys("MB", 288.07 / GRAVITY),
    )
    load = calculate(EarthquakeDbybhy2007(frame="F", A0=0.2, soil="Z2", R=2, period_x=0.483), project).loads[0]
    found = {"Vt": (123.87, load.shear.Vt), "F1": (40.67, load.forces[0]), "F2": (83.20, load.forces[1])}
    for symbol, (reference, computed) in found.items():
        yield _("Two storeys under DBYBHY 2007") + f": {symbol}", "kN", reference, computed


def radial_project() -> Project:
    """The paper's example building as the frame R, with the unit loads Px and Py. Columns lie along the radii."""
    plan = RadialBuilding(storeys=(4,), radii=(5, 10, 15), lines=16, column="C250x600", beam="B250x600").frame()
    rings = {"BC1-0": "B250x400", "BC1-1": "B250x500"}
    members = {name: each.replace(section=rings.get(name[:5], each.section)) for name, each in plan.members.items()}
    cases = {"Px": {"floor": [{"z": 4, "Fx": 1}]}, "Py": {"floor": [{"z": 4, "Fy": 1}]}}
    sections = {
        name: Section(
            shape=Rectangle(b=250, h=int(name[-3:])),
            concrete="C25",
            steel="S420",
            bars=(Perimeter(along_b=2, along_h=2, diameter=30 if name[0] == "C" else 16, to_centre=50),),
            ties=Ties(diameter=10, spacing=80),
        )
        for name in ("C250x600", "B250x400", "B250x500", "B250x600")
    }
    frame = plan.replace(members=members, load_cases=cases, combinations={})
    return Project(materials={"C25": Concrete(fck=25), "S420": Steel(fyk=420)}, sections=sections, frames={"R": frame})


def _radial_building() -> Iterator[Comparison]:
    reason = _("The paper's plan is not at hand, so the columns' orientation is assumed.")
    for case, moment, printed, recomputed in (("Px", MX, 0.0749, 0.0732), ("Py", MY, 0.0181, 0.0168)):
        response = calculate(FrameAnalysis(frame="R", combination={case: 1}), radial_project()).response
        computed = abs(response.end_forces[response.structure.member_index["C1-2-0"], 0, moment])
        subject = _("Base moment of an outer column under the unit load {case}").format(case=case)
        yield Comparison(ELCI, subject, "kNm", printed, float(computed), 0.005, reason, recomputed)


def comparisons(progress: Progress = unobserved) -> list[Comparison]:
    progress(None)
    exact = [Comparison(_("Closed form"), *row[:3], float(row[3]), _EXACT, origin="own") for row in _closed_forms()]
    worked = [
        Comparison(_("Hand calculation"), *row[:3], float(row[3]), 5e-4, origin="own") for row in _storey_forces()
    ]
    return [*exact, *worked, *_radial_building()]
