"""Frames for the pushover's tests and benchmarks."""

from functools import partial

import numpy as np

from kesit.calculations.pushover.inputs import Pushover
from kesit.project.project import Project
from kesit.verification.pushover_frames import grid

EI = 3e7 * 0.4**4 / 12  # kNm², of the cantilever
TIES = {"diameter": 8, "spacing": 100}


def rectangle(b, h, bars=None, ties=None):
    section = {"shape": {"type": "rectangle", "b": b, "h": h}, "concrete": "C"}
    return section | ({"steel": "S", "bars": bars, "ties": ties} if bars else {})


def perimeter(along_b, along_h, diameter):
    return [{"type": "perimeter", "along_b": along_b, "along_h": along_h, "diameter": diameter, "to_centre": 40}]


def project_of(frame, sections, fck=25, fyk=420, Ec=None, **settings):
    return Project(
        materials={"C": {"type": "concrete", "fck": fck, "Ec": Ec}, "S": {"type": "steel", "fyk": fyk}},
        sections=sections,
        frames={"F": frame},
        calculations={"P": Pushover(frame="F", **settings)},
    )


def cantilever(section=None, weight=0.0, height=3.0, **settings):
    frame = grid([height], [], lambda *_: {"section": "C", "stiffness_factor": 1}, None)
    cases = {"G": {"nodal": {"1-0": {"Fz": -weight}}}, "E": {"nodal": {"1-0": {"Fx": 1}}}}
    frame |= {"shear_deformation": False, "load_cases": cases}
    return project_of(frame, {"C": section or rectangle(400, 400)}, Ec=30000, **{"pattern": "E", **settings})


def with_settings(project, name="P", **changes):
    return project.replace(calculations={name: project.calculations[name].replace(**changes)})


def random_project(seed):
    """An old building as it may be found: any concrete from 6 MPa, ties up to 350 mm, and any of the settings."""
    rng = np.random.default_rng(seed)

    def pick(*options):
        return options[rng.integers(len(options))]

    def ties():
        return {"diameter": pick(6, 8, 8, 10), "spacing": pick(80, 100, 150, 200, 250, 350)}

    storeys, bays, regular = pick(1, 2, 2, 3, 3, 4, 5, 6), pick(1, 2, 2, 3, 4), rng.random() < 0.4
    heights = [pick(2.6, 3.0, 4.2)] + [3.0 if regular else pick(1.6, 2.8, 3.0, 3.4) for _ in range(storeys - 1)]
    widths = [4.0 if regular else pick(2.0, 3.0, 4.0, 5.0, 6.0) for _ in range(bays)]
    sections = {
        f"C{n}": rectangle(
            pick(250, 300, 400),
            pick(300, 400, 500, 700),
            perimeter(pick(2, 3), pick(2, 3, 4), pick(14, 16, 20)),
            ties(),
        )
        for n in range(2)
    }
    h = pick(400, 500, 600)
    rows = [
        {"type": "row", "count": pick(*counts), "diameter": pick(12, 14, 18), "x1": -85, "x2": 85, "y1": y, "y2": y}
        for y, counts in ((h / 2 - 40, (3, 4, 5)), (40 - h / 2, (2, 3, 4)))
    ]
    sections["B"] = rectangle(250, h, rows, ties())
    if rng.random() < 0.25:
        sections["B"]["shape"] = {"type": "T", "b": 700, "h": h, "web": 250, "flange": 120}

    def column(floor, line):
        return {"section": "C0"} if regular else {"section": pick("C0", "C1"), "angle": pick(0, 0, 90)}

    frame = grid(heights, widths, column, lambda floor, bay: {"section": "B"})
    load = pick(10, 15, 20, 30)
    frame["load_cases"] = {
        "G": {"self_weight": pick(True, False), "uniform": {n: load for n in frame["members"] if n[0] == "B"}}
    }
    if rng.random() < 0.5:
        frame["diaphragms"] = np.cumsum(heights).round(6).tolist()
    if rng.random() < 0.15:
        frame["supports"] = dict.fromkeys(frame["supports"], "pinned")
    fck = pick(6, 8, 10, 12, 16, 20, 30)
    return project_of(
        frame,
        sections,
        fck=fck,
        fyk=pick(220, 420),
        model=pick("mander", "kent_park", "saatcioglu_razvi" if fck > 6 else "mander"),  # It refuses some at 6 MPa.
        code=pick("tbdy2018", "dbybhy2007"),
        hazard_2018={"SS": pick(0.4, 1.0), "S1": pick(0.1, 0.3), "site": "ZC"},
        hazard_2007={"A0": pick(0.1, 0.4), "soil": "Z2"},
        pattern=pick("first_mode", "triangular", "uniform"),
        p_delta=pick(True, True, False),
        follow_axial_force=pick(True, True, False),
        shear_hinges=pick(True, True, False),
        rigid_joints=pick(True, False),
        hinge_length=pick("half_depth", "paulay_priestley"),
    )


def random_hinge(pick, member):
    at_C = pick(0.001, 0.005, 0.02, 0.05)
    return {
        "member": member,
        "yield_moment": pick(100, 100, 200, 300),
        "peak_ratio": pick(0.3, 0.8, 1.0, 1.0, 1.2),
        "rotation_C": at_C,
        "rotation_E": pick(None, at_C, 2 * at_C),
        "residual_ratio": pick(0.0, 0.2, 0.3),
    }


def random_own_hinges(seed):
    """Harder on the solver than real sections: equal strengths, softening, early drops and heavy P-delta."""
    rng = np.random.default_rng(seed)

    def pick(*options):
        return options[rng.integers(len(options))]

    hinge = partial(random_hinge, pick)
    storeys, bays = pick(1, 2, 3, 5, 8, 12), pick(1, 2, 3, 4)
    frame = grid([3.0] * storeys, [5.0] * bays, *[lambda floor, line: {"section": "C", "yield_moment": 200}] * 2)
    load = pick(0.1, 10, 25, 40)
    frame["load_cases"] = {"G": {"uniform": {name: load for name in frame["members"] if name[0] == "B"}}}
    if pick(True, False):
        frame["diaphragms"] = [3.0 * (floor + 1) for floor in range(storeys)]
    names = pick([], ["*"], ["C*"], ["B*", "C*"], list(frame["members"]))
    return project_of(
        frame,
        {"C": rectangle(300, pick(300, 400, 600))},
        hinges=[hinge(name) for name in names],
        pattern=pick("first_mode", "triangular", "uniform"),
        p_delta=pick(True, True, False),
        end_share=pick(0.01, 0.2),
    )


def mirrored(project):
    """Reflected in a vertical line, pushed the other way, and with its nodes and members listed backwards."""
    frame = project.frames["F"]
    nodes = {name: (-x, y, z) for name, (x, y, z) in reversed(frame.nodes.items())}
    members = {name: member.replace(i=member.j, j=member.i) for name, member in reversed(frame.members.items())}
    return with_settings(project.replace(frames={"F": frame.replace(nodes=nodes, members=members)}), direction="-X")


def tall_project(storeys=20, bays=5, hardening=0.0, drift=0.03, p_delta=True):
    """Hinges of the user's own, which gain `hardening` times their strength in each radian."""

    def share(floor):
        return 1 - 0.6 * (floor - 1) / storeys

    frame = grid(
        [3.0] * storeys,
        [6.0] * bays,
        lambda floor, line: {"section": "C", "stiffness_factor": 0.7, "yield_moment": 90.0 * storeys * share(floor)},
        lambda floor, bay: {"section": "B", "stiffness_factor": 0.35, "yield_moment": 500 * share(floor)},
    )
    frame["shear_deformation"] = False
    frame["load_cases"] = {
        "G": {"uniform": {name: 25 for name in frame["members"] if name[0] == "B"}},
        "E": {"nodal": {f"{floor}-0": {"Fx": float(floor)} for floor in range(1, storeys + 1)}},
    }
    hinges = [
        {"member": name, "yield_moment": member["yield_moment"], "peak_ratio": 1 + hardening, "rotation_C": 1.0}
        for name, member in frame["members"].items()
        if hardening
    ]
    sections = {"C": rectangle(700, 700), "B": rectangle(400, 700)}
    return project_of(
        frame, sections, Ec=30000, pattern="E", up_to=3000 * storeys * drift, hinges=hinges, p_delta=p_delta
    )


def opensees_curve(ops, project, hardening, steps, system="BandGeneral", stiffer=1000):
    """`tall_project` in OpenSees, with a bilinear spring of `stiffer` times EI per metre at each end. In mm and kN."""
    frame, settings = project.frames["F"], project.calculations["P"]
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    tags = {name: tag for tag, name in enumerate(frame.nodes, 1)}
    for name, (x, _y, z) in frame.nodes.items():
        ops.node(tags[name], x, z)
    for name in frame.supports:
        ops.fix(tags[name], 1, 1, 1)
    ops.geomTransf("PDelta" if settings.p_delta else "Linear", 1)
    ops.geomTransf("Linear", 2)
    elements = {name: tag for tag, name in enumerate(frame.members, 1)}
    for name, member in frame.members.items():
        tag, shape = elements[name], project.sections[member.section].shape
        area, inertia = shape.b * shape.h / 1e6, member.stiffness_factor * shape.b * shape.h**3 / 12e12
        spring, slope = stiffer * 3e7 * inertia, hardening * member.yield_moment
        ops.uniaxialMaterial("Steel01", tag, member.yield_moment, spring, slope / (spring + slope))
        ends = 10_000 + 2 * tag, 10_001 + 2 * tag
        for end, node in zip(ends, (member.i, member.j), strict=True):
            ops.node(end, *frame.nodes[node][::2])
            ops.equalDOF(tags[node], end, 1, 2)
            ops.element("zeroLength", end, tags[node], end, "-mat", tag, "-dir", 3)
        ops.element("elasticBeamColumn", tag, *ends, area, 3e7, inertia, 1 if name[0] == "C" else 2)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for name, load in frame.load_cases["G"].uniform.items():
        ops.eleLoad("-ele", elements[name], "-type", "-beamUniform", -load)
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system(system)
    ops.test("NormDispIncr", 1e-7, 15)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    assert ops.analyze(1) == 0
    ops.loadConst("-time", 0.0)
    ops.pattern("Plain", 2, 1)
    pattern = frame.load_cases["E"].nodal
    for name, load in pattern.items():
        ops.load(tags[name], load.Fx, 0.0, 0.0)
    control, total = tags[list(pattern)[-1]], sum(load.Fx for load in pattern.values())
    start, curve = ops.nodeDisp(control, 1), [(0.0, 0.0)]

    def advance(step, halvings=0):
        ops.integrator("DisplacementControl", control, 1, step)
        if ops.analyze(1):
            assert halvings < 12
            advance(step / 2, halvings + 1)
            advance(step / 2, halvings + 1)

    for _ in range(steps):
        advance(settings.up_to / 1e3 / steps)
        curve.append((1e3 * (ops.nodeDisp(control, 1) - start), total * ops.getLoadFactor(2)))
    return np.array(curve).T
