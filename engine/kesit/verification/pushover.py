"""Collapse loads by plastic theory, and the four-storey frame of Özmen, İnel and Bilgin (2007)."""

from collections.abc import Mapping
from typing import Any

from kesit.calculations.pushover.inputs import Pushover
from kesit.calculations.pushover_study.inputs import PushoverStudy
from kesit.calculations.registry import calculate
from kesit.core.i18n import N_, _
from kesit.core.progress import Progress, unobserved
from kesit.frames.loading import GRAVITY
from kesit.frames.model import Frame
from kesit.materials.definitions import Concrete
from kesit.project.project import Project
from kesit.sections.section import Section
from kesit.sections.shapes import Rectangle
from kesit.verification.comparison import Comparison
from kesit.verification.pushover_frames import four_storey_frame, grid

PAPER = "Özmen, İnel, Bilgin (2007)"
PERIOD, MIDDLE_COLUMN = 0.85, 48.0  # s and t
# Table 2, in % drift: for 10 MPa with ties at 250 and 100 mm, then for 16 MPa.
DRIFTS = {
    "mander": (1.05, 1.65, 1.19, 1.86),
    "kent_park": (1.07, 1.66, 1.13, 1.68),
    "saatcioglu_razvi": (1.05, 1.64, 1.20, 1.80),
}
CASES = ((10.0, 250.0), (10.0, 100.0), (16.0, 250.0), (16.0, 100.0))

_OTHER_TIES = N_(
    "The paper does not give its ties, and single 8 mm hoops are assumed here. The drifts depend on them, and nothing "
    "was fitted to the drifts."
)


def _collapse_load(
    fields: Mapping[str, Any], forces: Mapping[str, float], weights: Mapping[str, float], progress: Progress
) -> float:
    cases = {
        "G": {"nodal": {node: {"Fz": -weight} for node, weight in weights.items()}},
        "E": {"nodal": {node: {"Fx": force} for node, force in forces.items()}},
    }
    project = Project(
        materials={"C": Concrete(fck=25)},
        sections={"S": Section(shape=Rectangle(b=400, h=500), concrete="C")},
        frames={"F": Frame(**fields, load_cases=cases)},
    )
    return float(calculate(Pushover(frame="F", pattern="E", p_delta=False), project, progress).base_shear[-1])


def _table(column: Mapping[str, Any], beams: tuple[float | None, ...], support: str) -> dict[str, Any]:
    """A rigid floor of 6 by 4 m on four columns 3 m high. The yield moments of its beams go round from y = 0."""
    corners = (0, 0), (6, 0), (6, 4), (0, 4)
    nodes = {f"{floor}-{n}": (x, y, 3 * floor) for floor in (0, 1) for n, (x, y) in enumerate(corners)}
    members = {f"C{n}": {"i": f"0-{n}", "j": f"1-{n}", "section": "S", **column} for n in range(4)}
    for n, moment in enumerate(beams):
        ends = {"i": f"1-{n}", "j": f"1-{(n + 1) % 4}"}
        members[f"B{n}"] = {**ends, "section": "S", "yield_moment": moment, "releases": ["torsion"]}
    return {"nodes": nodes, "members": members, "supports": {f"0-{n}": support for n in range(4)}, "diaphragms": [3]}


def _plastic_theory(progress: Progress) -> list[Comparison]:
    def frame(heights: list[float], bays: list[float], column: float, beam: float) -> dict[str, Any]:
        return grid(
            heights,
            bays,
            lambda *_at: {"section": "S", "yield_moment": column},
            lambda *_at: {"section": "S", "yield_moment": beam},
        )

    triangle, lever = {"1-0": 1.0, "2-0": 2.0, "3-0": 3.0}, (1 * 3 + 2 * 6 + 3 * 9) / 6
    # A portal 4 m high and 8 m wide, with 150 kN at the middle of its beam.
    portal = frame([4.0], [4.0, 4.0], 200, 200)
    del portal["members"]["C1-1"], portal["nodes"]["0-1"], portal["supports"]["0-1"]
    # By moments about the strong side: the weak frame acts 4 m from it, the cross frames 6 m apart, the load at 2 m.
    lopsided, twisting = _table({}, (600, 45, 60, 45), "pinned"), (2 * 60 / 3 * 4 + 2 * 45 / 3 * 6) / 2
    diagonal = _table({"yield_moment": 100, "angle": 45}, (None,) * 4, "fixed")
    for name in ("C1", "C3"):  # Mirrored columns keep the floor from drifting sideways.
        diagonal["members"][name]["angle"] = -45
    cases: tuple[tuple[str, float, dict[str, Any], dict[str, float], dict[str, float]], ...] = (
        (_("Beam-sway mechanism"), (3 * 600 + 12 * 100) / lever, frame([3.0] * 3, [5.0] * 2, 600, 100), triangle, {}),
        (_("Storey mechanism"), 6 * 100 / 3, frame([3.0] * 3, [5.0] * 2, 100, 600), triangle, {}),
        (_("Combined mechanism"), (6 * 200 - 150 * 4) / 4, portal, {"1-0": 1.0}, {"1-1": 150.0}),
        (_("A floor that twists about its strong side"), twisting, lopsided, {"1-0": 1.0, "1-3": 1.0}, {}),
        (_("Columns bent about both axes"), 8 * 100 / 3, diagonal, {"1-0": 1.0, "1-3": 1.0}, {}),
    )
    return [
        Comparison(
            _("Plastic theory"),
            subject,
            "kN",
            exact,
            _collapse_load(fields, forces, weights, progress),
            1e-4,
            origin="own",
        )
        for subject, exact, fields, forces, weights in cases
    ]


def _paper(progress: Progress) -> list[Comparison]:
    project = four_storey_frame()
    study = next(each for each in project.calculations.values() if isinstance(each, PushoverStudy))
    runs = {
        (each.model, each.fck, each.spacing): (each, run)
        for each, run in calculate(study, project, progress).runs.items()
    }
    frame = runs["mander", *CASES[-1]][1].frame
    middle = float(frame.gravity_N[frame.structure.member_index["C1-2"]]) / GRAVITY
    found = [
        Comparison(PAPER, _("Load on the middle column"), "t", MIDDLE_COLUMN, middle, 0.05),
        Comparison(
            PAPER,
            _("Period, which the columns and joints were chosen to meet"),
            "s",
            PERIOD,
            frame.mode.period if frame.mode else 0,
            0.05,
        ),
    ]
    for model, drifts in DRIFTS.items():
        for case, printed in zip(CASES, drifts, strict=True):
            variant, run = runs[model, *case]
            subject = f"{_('Drift at the onset of strength loss')}: {variant.label}"
            found.append(Comparison(PAPER, subject, "%", printed, 100 * (run.drift_at_fall or 0), 0.10, _(_OTHER_TIES)))
    return found


def comparisons(progress: Progress = unobserved) -> list[Comparison]:
    return _plastic_theory(progress) + _paper(progress)
