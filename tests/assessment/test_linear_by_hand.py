"""A frame of two storeys by TBDY 15.5 and annex 15A, worked from the text in plain NumPy. Only My is Kesit's."""

import numpy as np
import pytest

from kesit import Project
from support.old_blocks import assessment
from support.pushover import perimeter, rectangle
from support.space_pushover import beam_section

E, SIDE, WIDTH, DEPTH, MASS = 30e6, 0.5, 0.25, 0.5, 30.0
SDS, SD1 = 0.6 * 1.26, 0.28 * 0.6 * 1.5
NODES = np.array([(0, 0), (5, 0), (0, 3), (5, 3), (0, 6), (5, 6)], float)
COLUMN, BEAM = (SIDE**2, SIDE**4 / 12, 0.7), (WIDTH * DEPTH, WIDTH * DEPTH**3 / 12, 0.35)
MEMBERS = [  # Nodes, rigid lengths, and A, I and the factor of Table 4.2
    ((0, 2), (0, DEPTH / 2), COLUMN),
    ((1, 3), (0, DEPTH / 2), COLUMN),
    ((2, 4), (DEPTH / 2, DEPTH / 2), COLUMN),
    ((3, 5), (DEPTH / 2, DEPTH / 2), COLUMN),
    ((2, 3), (SIDE / 2, SIDE / 2), BEAM),
    ((4, 5), (SIDE / 2, SIDE / 2), BEAM),
]


def element(ends, rigid, section):
    """From the displacements to its stretch and its two ends' anticlockwise θk; its stiffness; its clear length."""
    (A, inertia, factor), span = section, NODES[ends[1]] - NODES[ends[0]]
    (c, s), clear = span / np.hypot(*span), np.hypot(*span) - sum(rigid)
    sway = np.array([s, -c, -rigid[0], -s, c, -rigid[1]]) / clear
    B = np.zeros((3, 18))
    B[:, [3 * node + k for node in ends for k in range(3)]] = [[-c, -s, 0, c, s, 0], *(np.eye(6)[[2, 5]] - sway)]
    bending = factor * E * inertia / clear
    return (
        B[:, 6:],
        np.array([[E * A / clear, 0, 0], [0, 4 * bending, 2 * bending], [0, 2 * bending, 4 * bending]]),
        clear,
    )


def by_hand():
    """The first period, the base shear, and by member the sizes of θk and of the moments at its ends."""
    elements = [element(*each) for each in MEMBERS]
    flexibility = np.linalg.inv(sum(B.T @ k @ B for B, k, _clear in elements))
    squares, shapes = np.linalg.eigh(MASS * flexibility[::3, ::3])
    T = 2 * np.pi * np.sqrt(squares)
    TB = SD1 / SDS
    Sae = 9.81 * np.minimum(SDS * np.minimum(0.4 + 0.6 * T / (0.2 * TB), 1), SD1 / T)
    forces = MASS * shapes * shapes.sum(axis=0) * Sae
    r = T[:, None] / T
    rho = 8 * 0.05**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * 0.05**2 * r * (1 + r) ** 2)

    def cqc(values):
        return np.sqrt(np.einsum("...m,mn,...n", values, rho, values))

    moved = flexibility[:, ::3] @ forces
    members = [(cqc(B @ moved)[1:], cqc(k @ B @ moved)[1:], clear) for B, k, clear in elements]
    return T[-1], cqc(forces.sum(axis=0)), members


@pytest.mark.parametrize(("knowledge", "factor"), [("comprehensive", 1.0), ("limited", 0.75)])
def test_rotations_ratios_and_shears(knowledge, factor):
    ties = {"diameter": 10, "spacing": 100}
    frame = {
        "plane": True,
        "shear_deformation": False,
        "nodes": {f"n{n}": (x, 0, z) for n, (x, z) in enumerate(NODES.tolist())},
        "members": {
            f"m{n}": {"i": f"n{i}", "j": f"n{j}", "section": "C" if section is COLUMN else "B"}
            for n, ((i, j), _rigid, section) in enumerate(MEMBERS)
        },
        "supports": {"n0": "fixed", "n1": "fixed"},
        "load_cases": {"G": {"nodal": {f"n{n}": {"Fz": -9.81 * MASS} for n in range(2, 6)}}},
    }
    project = Project(
        materials={"C": {"type": "concrete", "fck": 20, "Ec": E / 1e3}, "S": {"type": "steel", "fyk": 420}},
        sections={"C": rectangle(500, 500, perimeter(3, 3, 18), ties), "B": beam_section(500, 3, 3, 14, ties)},
        frames={"F": frame},
        calculations={"A": assessment(frame="F", method="linear", knowledge=knowledge)},
    )
    case, (period, base_shear, members) = project.run("A").judged.assessed.cases[0], by_hand()
    assert (case.period, case.base_shear) == pytest.approx((period, base_shear), rel=2e-3)
    for number, (rotations, moments, clear) in enumerate(members):
        rated, inertia = case.members[number], MEMBERS[number][2][1]
        bend = rated.bend
        end = "ij".index(bend.place)
        My = factor * bend.law.points(0, bend.N).My
        # Every member is in double curvature, though the lowest columns' tops turn as if they were not.
        assert bend.rotation == pytest.approx(rotations[end] - My * clear / (6 * E * inertia), rel=5e-3)
        assert pytest.approx(moments.max() / My, rel=5e-3) == rated.EKO
        if rated.kind == "beam":
            assert pytest.approx(min(moments.sum(), 2 * My / factor) / clear, rel=5e-3) == rated.shear.V
    assert members[0][1][1] < members[0][1][0] / 2
