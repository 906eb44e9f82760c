"""Space frames for the pushover's tests and benchmarks. Nodes are FLOOR-A-B, on the axes A along X and B along Y."""

from functools import partial
from itertools import product

import numpy as np
import pytest

from kesit.frames.pushover.hinge_laws import PEAK, STRENGTH
from kesit.frames.pushover.leaning_frame import face_moments
from support.pushover import perimeter, project_of, random_hinge, rectangle

DIRECTIONS = "+X", "-X", "+Y", "-Y"
PHYSICAL = {"reached", "strength_lost", "mechanism", "instability", "compression", "tension", "gravity"}


def space_grid(heights, xs, ys, column, beam, present=lambda floor, a, b: True):
    """`column` and `beam` take the floor and the axes of the member's last node; `beam` also takes "X" or "Y"."""
    levels = np.cumsum([0.0, *heights]).round(6).tolist()
    nodes, members = {}, {}
    for (floor, z), (a, x), (b, y) in product(enumerate(levels), enumerate(xs), enumerate(ys)):
        if not present(floor, a, b):
            continue
        nodes[name := f"{floor}-{a}-{b}"] = float(x), float(y), z
        if floor:
            members[f"C{name}"] = {"i": f"{floor - 1}-{a}-{b}", "j": name, **column(floor, a, b)}
            for axis, start in (("X", f"{floor}-{a - 1}-{b}"), ("Y", f"{floor}-{a}-{b - 1}")):
                if start in nodes:
                    members[f"B{axis}{name}"] = {"i": start, "j": name, **beam(floor, a, b, axis)}
    supports = {name: "fixed" for name in nodes if name.startswith("0-")}
    return {"nodes": nodes, "members": members, "supports": supports, "diaphragms": levels[1:]}


def beam_section(h, top, bottom, diameter, ties, b=250):
    rows = [
        {"type": "row", "count": count, "diameter": diameter, "x1": 40 - b / 2, "x2": b / 2 - 40, "y1": y, "y2": y}
        for y, count in ((h / 2 - 40, top), (40 - h / 2, bottom))
    ]
    return rectangle(b, h, rows, ties)


def on_beams(frame, load):
    return {"G": {"uniform": {name: load for name in frame["members"] if name[0] == "B"}}}


def random_building(seed):
    """An old building as it may be found, with turned columns, perhaps walls and a setback, and any of the settings."""
    rng = np.random.default_rng(seed)

    def pick(*options):
        return options[rng.integers(len(options))]

    def ties():
        return {"diameter": pick(6, 8, 8, 10), "spacing": pick(80, 100, 150, 200, 250, 350)}

    def bars():
        return perimeter(pick(2, 3), pick(2, 3, 4), pick(14, 16, 20))

    sections = {f"C{n}": rectangle(pick(250, 300, 400), pick(300, 400, 500, 700), bars(), ties()) for n in range(2)}
    sections["W"] = rectangle(200, pick(1400, 2000), perimeter(2, 8, 14), ties())
    sections["B"] = beam_section(pick(400, 500, 600), pick(3, 4, 5), pick(2, 3, 4), pick(12, 14, 18), ties())
    heights = [pick(2.6, 3.0, 4.2)] + [pick(2.8, 3.0, 3.4) for _ in range(pick(0, 1, 2, 2, 3, 4))]
    xs, ys = (np.cumsum([0, *rng.uniform(2.5, 5.5, pick(1, 2, 2, 3)).round(1)]) for _ in "XY")
    choices = "C0", "C1", "C0", "C1", pick("C0", "C1", "W")
    lines = {
        at: {"section": pick(*choices), "angle": pick(0, 0, 90, 90, 30)}
        for at in product(range(len(xs)), range(len(ys)))
    }
    setback = len(heights) > 1 and len(xs) > 2 and rng.random() < 0.4
    frame = space_grid(
        heights,
        xs,
        ys,
        lambda floor, a, b: lines[a, b],
        lambda *_: {"section": "B"},
        lambda floor, a, b: not (setback and floor == len(heights) and a == len(xs) - 1),
    )
    frame["load_cases"] = on_beams(frame, pick(8, 12, 16, 22))
    frame["load_cases"]["G"]["self_weight"] = pick(True, False)
    if rng.random() < 0.15:
        frame["diaphragms"] = []
    if rng.random() < 0.1:
        frame["supports"] = dict.fromkeys(frame["supports"], "pinned")
    return project_of(
        frame,
        sections,
        fck=pick(8, 10, 12, 16, 20, 30),
        fyk=pick(220, 420),
        direction=pick(*DIRECTIONS),
        model=pick("mander", "kent_park"),
        code=pick("tbdy2018", "dbybhy2007"),
        hazard_2018={"SS": pick(0.4, 1.0), "S1": pick(0.1, 0.3), "site": "ZC"},
        hazard_2007={"A0": pick(0.1, 0.4), "soil": "Z2"},
        pattern=pick("first_mode", "first_mode", "triangular", "uniform"),
        p_delta=pick(True, True, False),
        follow_axial_force=pick(True, True, True, False),
        shear_hinges=pick(True, True, False),
        rigid_joints=pick(True, False),
        stiffness=pick("code", "code", "effective"),
    )


def random_own_hinges(seed):
    """Harder on the solver than real sections: equal strengths, softening, early drops and heavy P-delta."""
    rng = np.random.default_rng(seed)

    def pick(*options):
        return options[rng.integers(len(options))]

    hinge = partial(random_hinge, pick)

    def member(*_):
        return {"section": "C", "yield_moment": 200}

    xs, ys = (5.0 * np.arange(pick(2, 3)) for _ in "XY")
    frame = space_grid([3.0] * pick(1, 2, 3, 5), xs, ys, member, member)
    frame["load_cases"] = on_beams(frame, pick(0.1, 10, 25))
    names = pick([], ["*"], ["C*"], ["B*", "C*"], list(frame["members"]))
    return project_of(
        frame,
        {"C": rectangle(300, pick(300, 400, 600))},
        hinges=[hinge(name) for name in names],
        direction=pick(*DIRECTIONS),
        pattern=pick("first_mode", "triangular", "uniform"),
        p_delta=pick(True, True, False),
        end_share=pick(0.01, 0.2),
    )


def block(storeys, along_x, along_y, spacing=100, **settings):
    """An eccentric block with real sections. Five storeys of 5 by 4 columns have 255 members."""
    ties = {"diameter": 10, "spacing": spacing, "legs_along_b": 3, "legs_along_h": 3}
    size = 300 + 30 * storeys
    sections = {
        "inner": rectangle(size, size, perimeter(4, 4, 18), ties),
        "outer": rectangle(size - 150, size + 100, perimeter(3, 4, 18), ties),
        "B": beam_section(550, 4, 3, 16, {"diameter": 10, "spacing": spacing}),
    }

    def column(floor, a, b):
        inner = 0 < a < along_x - 1 and b > 0
        return {"section": "inner"} if inner else {"section": "outer", "angle": 90 if b else 0}

    xs, ys = (np.cumsum([0, *np.resize(bays, n - 1)]) for bays, n in (((4, 5, 3.5), along_x), ((4.5, 3.8), along_y)))
    frame = space_grid([3.5] + [3.0] * (storeys - 1), xs, ys, column, lambda *_: {"section": "B"})
    frame["load_cases"] = on_beams(frame, 22)
    return project_of(frame, sections, **{"hazard_2018": {"SS": 1.0, "S1": 0.28, "site": "ZC"}, **settings})


def twisting_block(storeys=5, along_x=5, along_y=4, hardening=2.0, column_moment=None, drift=0.03, **settings):
    """The user's own hinges gain `hardening` times their strength in a radian. One side is stiff and strong."""

    def column(floor, a, b):
        moment = column_moment and column_moment * (1 if b else 2.5)
        return {"section": "C" if b else "deep", "stiffness_factor": 0.7, "yield_moment": moment}

    def beam(floor, a, b, axis):
        moment = (260 - 100 * floor / storeys) * (1 if b else 1.5)
        return {"section": "B", "stiffness_factor": 0.35, "yield_moment": moment}

    frame = space_grid([3.0] * storeys, 5.0 * np.arange(along_x), 4.0 * np.arange(along_y), column, beam)
    frame |= {"shear_deformation": False, "load_cases": on_beams(frame, 20)}
    hinges = [
        {"member": name, "yield_moment": member["yield_moment"], "peak_ratio": 1 + hardening, "rotation_C": 1.0}
        for name, member in frame["members"].items()
        if member["yield_moment"]
    ]
    sections = {"C": rectangle(450, 450), "deep": rectangle(400, 750), "B": rectangle(300, 550)}
    return project_of(frame, sections, Ec=30000, up_to=3000 * storeys * drift, hinges=hinges, **settings)


def surveyed_block(kind):
    """Irregular blocks with real sections, pushed to 1.5 % drift: "soft" below, "setback" above, or with "walls"."""
    ties = {"diameter": 10, "spacing": 100}
    sections = {
        "square": rectangle(400, 400, perimeter(3, 3, 16), ties),
        "oblong": rectangle(300, 600, perimeter(3, 4, 16), ties),
        "slight": rectangle(300, 300, perimeter(2, 2, 14), ties),
        "wall": rectangle(200, 1500, perimeter(2, 8, 14), ties),
        "B": beam_section(500, 4, 3, 16, ties),
    }

    def column(floor, a, b):
        if kind == "walls" and (a, b) in ((1, 0), (2, 1)):
            return {"section": "wall", "angle": 90 * b}
        if kind == "setback" and floor > 1:
            return {"section": "slight"}
        return {"section": "square"} if b else {"section": "oblong", "angle": 30 * a}

    heights = [4.5, 3.0, 3.0] if kind == "soft" else [3.0] * 3

    def present(floor, a, b):
        return not (kind == "setback" and floor == 3 and a == 2)

    frame = space_grid(heights, [0, 4.5, 8], [0, 5], column, lambda *_: {"section": "B"}, present)
    frame |= {"shear_deformation": False, "load_cases": on_beams(frame, 25)}
    direction = {"soft": "+X", "setback": "-Y", "walls": "-X"}[kind]
    settings = {"direction": direction, "up_to": 15 * sum(heights), "shear_hinges": False}
    return project_of(frame, sections, fck=20, **settings)


def about(value, share):
    return pytest.approx(value, rel=share, abs=2e-5) if isinstance(value, float | list) else value


def assert_sound(run):
    assert run.end_reason in PHYSICAL
    if (course := run.course) is None:
        return
    scale, structure, basic = run.base_shear.max(), run.frame.structure, course.responses.basic
    assert (np.diff(run.displacement) >= 0).all()
    assert course.residual < 1e-7 * scale
    # The base shear again, from the ground storey's end moments and sway alone.
    ground = np.flatnonzero(structure.held[structure.ends[:, 0], 0])
    chords = np.array([course.leaning.equations.deformations(each)[ground, 3::3] for each in course.responses.unknowns])
    leaning = run.frame.settings.p_delta * run.frame.gravity_N[ground, None] * chords
    shears = -np.diff(face_moments(basic[:, ground]))[..., 0] / structure.flexible_length[ground, None] - leaning
    along = np.einsum("smp,mpa,a->s", shears, structure.bending_axes[ground, 1:], run.frame.settings.towards)
    assert np.abs(along - run.base_shear).max() < 1e-6 * scale
    # No hinge that never yielded is past its strength, and none that did is far past its peak.
    step = len(run.displacement) // 2
    for index, hinge in enumerate(course.hinges):
        lever = 1 if hinge.source else structure.flexible_length[hinge.member]
        forces, backbone = (
            hinge.normals @ course.forces(hinge)[step] * lever,
            hinge.law.at(basic[step, hinge.member, 0]),
        )
        most = 1.1 * backbone[:, [STRENGTH, PEAK]].max(axis=1) if index in course.path.sites else backbone[:, STRENGTH]
        assert (forces <= 1.001 * most + 0.05).all(), hinge.label
