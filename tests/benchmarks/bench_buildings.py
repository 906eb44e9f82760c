"""From plans through modal analysis to drifts, beside OpenSeesPy with the same bars."""

import sys
from functools import partial
from itertools import count
from pathlib import Path

import numpy as np
import openseespy.opensees as ops
from timing import medians, report, report_ratio

from kesit.buildings.plans import tributary
from kesit.core.progress import unobserved
from kesit.frames.loading import nodal_masses
from kesit.model.analyses import analyses_of

sys.path.insert(0, str(Path(__file__).parents[1]))
from support.plans import earthquake, grid_plan, project_of, stacked

SOLVERS = ("UmfPack", "Mumps")
"""For the eigenvalues. The band and profile solvers took longer when tried, and SparseSYM is wrong with diaphragms."""


def building(storeys, moved=0.0):
    xs, ys = [0, 5 + moved, 10, 15, 20, 25, 30], [4.5 * n for n in range(7)]
    walls = [((10, y), (15, y)) for y in (0, 27)] + [((x, 9), (x, 13.5)) for x in (0, 30)]
    return stacked([grid_plan(xs, ys, "600x600", walls)] * storeys)


def ours(plans):
    """With every finding, as the window shows them."""
    tributary._shares.cache_clear()
    result = project_of(plans, E=earthquake(method="modal")).run("E")
    assert result.clauses
    return result


def opensees(structure, masses, modes, solver):
    """It gets the bars and the masses ready made, and finds the modes and each column's drifts by CQC."""
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for node, (place, mass) in enumerate(zip(structure.xyz.tolist(), masses.tolist(), strict=True), 1):
        ops.node(node, *place)
        if place[2]:
            ops.mass(node, mass, mass, 0, 0, 0, 0)
        else:
            ops.fix(node, *[1] * 6)
    for floor, z in enumerate(structure.frame.diaphragms):
        master = len(masses) + floor + 1
        ops.node(master, 15.0, 13.5, z)
        ops.fix(master, 0, 0, 1, 1, 1, 0)
        ops.rigidDiaphragm(3, master, *(np.flatnonzero(structure.diaphragm == floor) + 1).tolist())
    stiffnesses = np.column_stack((structure.EA, structure.GJ, structure.EI, 1 / structure.shear_flexibility[:, ::-1]))
    rows = zip((structure.ends + 1).tolist(), structure.bending_axes[:, 1].tolist(), stiffnesses.tolist(), strict=True)
    for tag, (ends, along_h, values) in enumerate(rows, 1):
        ops.geomTransf("Linear", tag, *along_h)
        ops.element("ElasticTimoshenkoBeam", tag, *ends, 1.0, 1.0, *values, tag)
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system(solver)
    omega = np.sqrt(ops.eigen(modes))
    shapes = np.array(
        [[ops.nodeEigenvector(node + 1, mode + 1)[:2] for node in range(len(masses))] for mode in range(modes)]
    )
    shares = np.einsum("mna,n->ma", shapes, masses) / np.einsum("mna,n->m", shapes**2, masses)[:, None]
    feet, heads = structure.ends[structure.is_steep].T
    drifts, ratio = (
        (shapes[:, heads] - shapes[:, feet]) * (shares / omega[:, None] ** 2)[:, None],
        omega / omega[:, None],
    )
    rho = 0.02 * (1 + ratio) * ratio**1.5 / ((1 - ratio**2) ** 2 + 0.01 * ratio * (1 + ratio) ** 2)
    assert np.sqrt(np.einsum("mca,mk,kca->ca", drifts, rho, drifts)).max() > 0
    return 2 * np.pi / omega


def modal_analysis():
    plans = building(20)
    periods = ours(plans).vibration.periods
    structure = analyses_of(project_of(plans), "B", unobserved).under("tbdy2018", unobserved).structure
    peer = partial(opensees, structure, nodal_masses(structure), len(periods))
    best = SOLVERS[int(np.argmin(medians(*(partial(peer, solver) for solver in SOLVERS), repeats=1)))]
    # The peer's masses lie at the nodes, which lengthens its torsional period.
    assert np.allclose(peer(best)[:2], periods[:2], rtol=0.03)
    times = medians(partial(ours, plans), partial(peer, best), repeats=3)
    report_ratio(f"20 storeys, 6 x 6 bays, four walls, {len(periods)} modes", *times, f"OpenSeesPy, {best}", 3)


def moved_axis():
    steps = count(1)
    (seconds,) = medians(lambda: ours(building(10, 0.1 * next(steps))), repeats=7)
    report("10 storeys, from a moved axis to periods and drifts", f"{seconds:.2f} s", "0.5 s", seconds <= 0.5)


if __name__ == "__main__":
    modal_analysis()
    moved_axis()
