"""The modal combination, and walls as bars, against examples that were published in kip and inch.

Elastic analysis holds in any consistent units, so the figures are entered as they were printed.
"""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from kesit.buildings.anatomy import Anatomy
from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.core.progress import Progress, unobserved
from kesit.earthquake.floor_masses import Floors
from kesit.earthquake.shaking import term_of
from kesit.earthquake.vibration import Vibration
from kesit.frames.loading import GRAVITY, case_loading
from kesit.frames.model import Frame
from kesit.frames.properties import POISSON, Properties
from kesit.frames.response import MX, N
from kesit.frames.static import Analysis
from kesit.frames.structure import build_structure
from kesit.verification.comparison import Comparison, Origin

CHOPRA = "Chopra, “Dynamics of Structures”: five-storey shear frame"
SAP2000 = "SAP2000 Verification Manual (1997), example 1, as quoted in the OpenSees verification suite"
ETABS = "ETABS Software Verification (2003), example 15A, as quoted in the OpenSees verification suite"


def _section(E: float, A: float, inertia: float) -> Properties:
    sizes = dict.fromkeys(("b", "h", "leg_ratio", "leg_ratio_y", "leg_ratio_x"), 1.0)
    return Properties(E=E, A=A, Ix=inertia, Iy=inertia, Ixy=0.0, J=inertia, Ax=A / 1.2, Ay=A / 1.2, **sizes)


def _analysis(sections: Mapping[str, Properties], **fields: Any) -> Analysis:
    return Analysis(build_structure(Frame(plane=True, **fields), sections, {}))


def _vibration(analysis: Analysis) -> Vibration:
    return Vibration(analysis, Floors(Anatomy(analysis.structure), analysis.structure, None), unobserved)


def _rows(
    source: str, figures: Mapping[str, tuple[str, float, Any]], tolerance: float, origin: Origin
) -> Iterator[Comparison]:
    for subject, (unit, reference, computed) in figures.items():
        yield Comparison(source, subject, unit, reference, float(computed), tolerance, origin=origin)


def _periods(printed: tuple[float, ...], found: Array) -> dict[str, tuple[str, float, Any]]:
    return {f"T{n}": ("s", T, own) for n, (T, own) in enumerate(zip(printed, found, strict=True), 1)}


def _shear_frame() -> Iterator[Comparison]:
    """One column whose floors cannot turn has the storeys' stiffness, 12 EI/h³ = 31.54 kip/in."""
    floors = [str(n) for n in range(1, 6)]
    analysis = _analysis(
        {"C": _section(1, 1e4, 31.54 * 144**3 / 12)},
        shear_deformation=False,
        nodes={str(n): (0, 0, 144 * n) for n in range(6)},
        supports={"0": "fixed", **dict.fromkeys(floors, "ry")},
        members={f"C{n}": {"i": str(int(n) - 1), "j": n, "section": "C"} for n in floors},
        masses=dict.fromkeys(floors, 100 / 386),
    )
    modes = _vibration(analysis)
    displacements = np.array([5.378, 2.583, 1.505, 0.877, 0.653])  # El Centro's spectrum
    load = modes.part(0, displacements * (2 * np.pi / modes.periods) ** 2 / GRAVITY)
    shears = term_of(load, modes.storey_shears(0))
    figures = _periods((2.0, 0.6852, 0.4346, 0.3383, 0.2966), modes.periods)
    for n, printed in enumerate((60.469, 24.533, 9.867, 2.943, 0.595)):
        figures[_("Base shear of mode {n}").format(n=n + 1)] = "kip", printed, shears.values[n, 0]
    figures[_("Modal base shear, by CQC")] = "kip", 66.507, shears.size[0]
    figures[_("Roof displacement, by CQC")] = "in", 6.793, term_of(load, modes.displacements(0)).size[-1]
    return _rows(CHOPRA, figures, 0.002, "recalled")


def _seven_storeys() -> Iterator[Comparison]:
    levels = np.cumsum([0, 162, 162, 156, 156, 156, 156, 156]).tolist()
    shapes = [(84.4, 3910), (72.3, 3230), (62.1, 2670), (51.7, 2150), (47.1, 5120), (38.3, 4020), (32.5, 3330)]
    inner_columns, beams, members = (0, 0, 0, 1, 1, 2, 2), (4, 4, 5, 5, 6, 6, 6), {}
    for n, (inner, beam) in enumerate(zip(inner_columns, beams, strict=True), 1):
        for line in range(3):
            members[f"C{n}-{line}"] = {"i": f"{n - 1}-{line}", "j": f"{n}-{line}", "section": str(inner + (line != 1))}
        for line in range(2):
            members[f"B{n}-{line}"] = {"i": f"{n}-{line}", "j": f"{n}-{line + 1}", "section": str(beam)}
    analysis = _analysis(
        {str(n): _section(29500, *shape) for n, shape in enumerate(shapes)},
        shear_deformation=False,
        nodes={f"{n}-{line}": (360 * line, 0, z) for n, z in enumerate(levels) for line in range(3)},
        supports={f"0-{line}": "fixed" for line in range(3)},
        members=members,
        diaphragms=levels[1:],
        masses={f"{n}-1": 0.49 for n in range(1, 8)},
        load_cases={"L": {"nodal": {f"{n}-0": {"Fx": F} for n, F in enumerate((2.5, 5, 7.5, 10, 12.5, 15, 20), 1)}}},
    )
    modes, static = _vibration(analysis), analysis.first_order(case_loading(analysis.structure, "L"))
    column = _("Lowest outer column")
    figures = _periods((1.2732, 0.4313, 0.2420, 0.1602, 0.1190, 0.0951, 0.0795), modes.periods)
    figures[_("Roof displacement under static forces")] = "in", 1.45076, static.displacements[-1, 0]
    figures[f"{column}: N"] = "kip", 69.99, abs(static.end_forces[0, 0, N])
    figures[f"{column}: M"] = "kip·in", 2324.68, abs(static.end_forces[0, 0, MX])
    yield from _rows(SAP2000, figures, 0.001, "published")
    spectrum = np.array([0.258617, 0.921167, 0.704753, 0.804605, 0.588211, 0.527825, 0.519598])
    load = modes.part(0, spectrum * 386.4 / GRAVITY)
    forces = term_of(load, np.array([each.end_forces[0, 0] for each in modes.patterns.responses])).size
    figures = {
        _("Roof displacement, by CQC"): ("in", 5.431, term_of(load, modes.displacements(0)).size[-1]),
        f"{column}: N, CQC": ("kip", 261.5, forces[N]),
        f"{column}: M, CQC": ("kip·in", 9916, forces[MX]),
    }
    yield from _rows(SAP2000, figures, 0.001, "recalled")


def _walls() -> Iterator[Comparison]:
    """Cantilevers 12 in thick with 100 kip at the top. The references are those of shell elements."""
    printed = {6: (2.4287, 0.1031, 0.0186), 3: (0.3205, 0.0187, 0.0052), 1: (0.0185, 0.0029, 0.0013)}
    for storeys, displacements in printed.items():
        for length, reference in zip((120, 360, 720), displacements, strict=True):
            height, section = 120 * storeys, _section(3000, 12 * length, length**3)
            analysis = _analysis(
                {"W": section},
                nodes={"A": (0, 0, 0), "B": (0, 0, height)},
                supports={"A": "fixed"},
                members={"W": {"i": "A", "j": "B", "section": "W"}},
                load_cases={"L": {"nodal": {"B": {"Fx": 100}}}},
            )
            moved = float(analysis.first_order(case_loading(analysis.structure, "L")).displacements[1, 0])
            subject = _("Top displacement of a wall as a line element") + f", Hw = {height} in, lw = {length} in"
            if 2 * length <= height:
                yield Comparison(ETABS, subject, "in", reference, moved, 0.02)
                continue
            reason = _(
                "A line element is too flexible for a wall longer than half its height, and TBDY 4.5.3.8 prohibits it."
            )
            by_formula = 100 * height / 3000 * (height**2 / (3 * length**3) + 2.4 * (1 + POISSON) / (12 * length))
            yield Comparison(ETABS, subject, "in", reference, moved, 0.001, reason, by_formula)


def comparisons(progress: Progress = unobserved) -> list[Comparison]:
    progress(None)
    return [*_shear_frame(), *_seven_storeys(), *_walls()]
