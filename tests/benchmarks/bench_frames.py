"""Frames beside OpenSeesPy and Pynite, with the building of the model included.

Making and checking the inputs takes a quarter of the plane frame's time, the factorisation a twentieth, and the rest is
many small calls. Memory grows in proportion in plane frames, but not in wide buildings, whose factorised matrix fills
in.
"""

import os
import time
import tracemalloc
from functools import partial
from typing import NamedTuple

import numpy as np
import openseespy.opensees as ops
from timing import medians, report, report_ratio

from kesit import Concrete, Project, Rectangle, Section
from kesit.calculations.frame_analysis.inputs import FrameAnalysis
from kesit.calculations.modal_analysis.inputs import ModalAnalysis
from kesit.core.store import forget_all
from kesit.frames.generators import RectangularBuilding
from kesit.frames.model import Frame

E, W, H = 30e6, 30.0, 10.0
SIZES = {"column": (0.9, 0.9), "beam": (0.3, 0.6)}
SOLVERS = ("BandSPD", "ProfileSPD", "SparseSYM", "UmfPack", "Mumps")
LARGE_SOLVER = "Mumps"  # The quickest on large buildings. Others take minutes, and SparseSYM is wrong with diaphragms.


class Model(NamedTuple):
    """Plain values, which every program starts from. `pushed` are the loaded nodes, and `floors` the rigid levels."""

    nodes: dict
    members: dict
    pushed: list
    plane: bool
    floors: list


def grid(storeys, bays_x, bays_y, diaphragms=False):
    lines = [(a, b) for b in range(bays_y + 1) for a in range(bays_x + 1)]
    nodes = {f"{n}-{a}-{b}": (6.0 * a, 6.0 * b, 3.0 * n) for n in range(storeys + 1) for a, b in lines}
    members = {}
    for n in range(1, storeys + 1):
        for a, b in lines:
            here = f"{n}-{a}-{b}"
            members[f"C{here}"] = f"{n - 1}-{a}-{b}", here, "column"
            for name, other in ((f"X{here}", f"{n}-{a + 1}-{b}"), (f"Y{here}", f"{n}-{a}-{b + 1}")):
                if other in nodes:
                    members[name] = here, other, "beam"
    levels = range(1, storeys + 1)
    return Model(nodes, members, [f"{n}-0-0" for n in levels], bays_y == 0, [3.0 * n for n in levels if diaphragms])


def project(model, calculation):
    nodes, members, pushed, plane, floors = model
    uniform = {name: W for name, (_i, _j, section) in members.items() if section == "beam"}
    frame = Frame(
        plane=plane,
        shear_deformation=False,
        diaphragms=floors,
        nodes=nodes,
        supports={name: "fixed" for name, place in nodes.items() if place[2] == 0},
        members={name: {"i": i, "j": j, "section": section} for name, (i, j, section) in members.items()},
        load_cases={"G": {"uniform": uniform, "nodal": {name: {"Fx": H} for name in pushed}}},
    )
    sections = {name: Section(shape=Rectangle(b=1e3 * b, h=1e3 * h), concrete="C") for name, (b, h) in SIZES.items()}
    materials = {"C": Concrete(fck=30, Ec=E / 1e3)}
    return Project(materials=materials, sections=sections, frames={"F": frame}, calculations={"A": calculation})


def analysis(order, buckling=False):
    return FrameAnalysis(frame="F", combination={"G": 1}, order=order, buckling=buckling)


def sway(ready, model):
    response = ready.run("A").response
    assert len(response.end_forces)
    forget_all()  # OpenSeesPy is timed with the freeing of its model too.
    return response.displacements[response.structure.node_index[model.pushed[-1]], 0]


def ours(model, order, buckling=False):
    return sway(project(model, analysis(order, buckling)), model)


def properties(section):
    b, h = SIZES[section]
    return b * h, b * h**3 / 12, h * b**3 / 12, h * b**3 * (1 / 3 - 0.21 * b / h * (1 - b**4 / (12 * h**4)))


def opensees(model, order, solver):
    nodes, members, pushed, plane, floors = model
    ops.wipe()
    ops.model("basic", "-ndm", 2 if plane else 3, "-ndf", 3 if plane else 6)
    tags, kind = {name: tag for tag, name in enumerate(nodes, 1)}, "PDelta" if order == 2 else "Linear"
    for name, (x, y, z) in nodes.items():
        ops.node(tags[name], *((x, z) if plane else (x, y, z)))
        if z == 0:
            ops.fix(tags[name], *[1] * (3 if plane else 6))
    for master, level in enumerate(floors, len(nodes) + 1):
        ops.node(master, 0.0, 0.0, level)
        ops.fix(master, 0, 0, 1, 1, 1, 0)
        ops.rigidDiaphragm(3, master, *(tags[name] for name, place in nodes.items() if place[2] == level))
    ops.geomTransf(kind, 1, *(() if plane else (1.0, 0.0, 0.0)))
    ops.geomTransf(kind, 2, *(() if plane else (0.0, 0.0, 1.0)))
    values, beams = {name: properties(name) for name in SIZES}, []
    for tag, (i, j, section) in enumerate(members.values(), 1):
        A, strong, weak, J = values[section]
        sizes = (A, E, strong) if plane else (A, E, E / 2.4, J, strong, weak)
        ops.element("elasticBeamColumn", tag, tags[i], tags[j], *sizes, 1 + (section == "beam"))
        beams += [tag] * (section == "beam")
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.eleLoad("-ele", *beams, "-type", "-beamUniform", *((-W,) if plane else (0.0, -W)))
    for name in pushed:
        ops.load(tags[name], H, *[0.0] * (2 if plane else 5))
    ops.constraints("Transformation" if floors else "Plain")
    ops.numberer("RCM")
    ops.system(solver)
    ops.test("NormDispIncr", 1e-6, 30)
    ops.algorithm("Newton" if order == 2 else "Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    assert ops.analyze(1) == 0
    assert [ops.eleForce(tag) for tag in range(1, len(members) + 1)]
    return ops.nodeDisp(tags[pushed[-1]], 1)


def pynite(model, order):
    from Pynite import FEModel3D

    nodes, members, pushed, _plane, _floors = model
    frame = FEModel3D()
    frame.add_material("C", E, E / 2.4, 0.2, 0)
    for name in SIZES:
        A, strong, weak, J = properties(name)
        frame.add_section(name, A, weak, strong, J)
    for name, (x, _y, z) in nodes.items():
        frame.add_node(name, x, z, 0)
        frame.def_support(name, z == 0, z == 0, True, True, True, z == 0)
    for name, (i, j, section) in members.items():
        frame.add_member(name, i, j, "C", section)
        if section == "beam":
            frame.add_member_dist_load(name, "FY", -W, -W)
    for name in pushed:
        frame.add_node_load(name, "FX", H)
    (frame.analyze_PDelta if order == 2 else frame.analyze_linear)(check_stability=False)
    return frame.nodes[pushed[-1]].DX["Combo 1"]


def timed(work):
    """One run's answer and its seconds, for work that is too long to repeat."""
    start = time.perf_counter()
    return work(), time.perf_counter() - start


def best_solver(model, order):
    trials = medians(*(partial(opensees, model, order, solver) for solver in SOLVERS), repeats=3)
    best = SOLVERS[int(np.argmin(trials))]
    assert np.isclose(ours(model, order), opensees(model, order, best), rtol=0.01)
    return best


def beside_opensees(subject, model, order, repeats):
    solver, subject = best_solver(model, order), f"{subject}, {len(model.members)} members, order {order}"
    peer, name = partial(opensees, model, order, solver), f"OpenSeesPy ({solver})"
    run = partial(sway, project(model, analysis(order)), model)
    report_ratio(f"{subject}, Project.run", *medians(run, peer, repeats=repeats), name, 1)
    whole = partial(ours, model, order)
    report_ratio(f"{subject}, with the making of the project", *medians(whole, peer, repeats=repeats), name, 1)
    mine, theirs = medians(partial(whole, buckling=True), peer, repeats=repeats)
    figure = f"{mine * 1e3:.2f} ms; {theirs / mine:.2f} times as fast as the peer without it"
    print(f"       The same with the buckling factor, as by default: {figure}", flush=True)


def large_beside_opensees(diaphragms):
    model = grid(20, 21, 21, diaphragms)
    answer, mine = timed(partial(ours, model, 1))
    expected, theirs = timed(partial(opensees, model, 1, LARGE_SOLVER))
    ops.wipe()
    assert np.isclose(answer, expected, rtol=1e-4)
    subject = f"20 storeys, 21 x 21 bays, {len(model.members)} members, {'with' if diaphragms else 'no'} diaphragms"
    report_ratio(subject, mine, theirs, f"OpenSeesPy ({LARGE_SOLVER})", 1)


def cancelling(model, subject, calculation):
    """Cancel waits for the next report of progress."""
    ready = project(model, calculation)
    forget_all()
    reports = [time.perf_counter()]
    ready.run("A", lambda _fraction: reports.append(time.perf_counter()))
    reports.append(time.perf_counter())
    longest = np.diff(reports).max()
    figure = f"{longest:.2f} s, in a run of {reports[-1] - reports[0]:.1f} s"
    report(f"Longest wait for Cancel, {len(model.members)} members, {subject}", figure, "1 s", longest < 1)


def peak_memory(work):
    forget_all()
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return f"{peak / 1e6:.0f} MB in Python and NumPy at the peak"


def cost(subject, work):
    (seconds,) = medians(work, repeats=3)
    print(f"       {subject}: {seconds * 1e3:.0f} ms, {peak_memory(work)}", flush=True)


def editor():
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    from PySide6.QtWidgets import QApplication

    from kesit_desktop.document import Document
    from kesit_desktop.editors.frames.frames_tab import FramesTab
    from kesit_desktop.plots.frame_view import Picked

    app = QApplication.instance() or QApplication([])
    frame = RectangularBuilding(
        storeys=(3,) * 24, bays_x=(6,) * 8, bays_y=(6,) * 8, column="column", beam="beam", g=W
    ).frame()
    start = project(grid(1, 1, 1), FrameAnalysis(frame="F", combination={"G": 1})).replace(frames={"F": frame})
    tab = FramesTab(Document(start))
    tab.resize(1366, 700)
    tab.show()
    canvas = tab.drawing.canvas

    def settle():
        while tab.results.worker.busy:
            app.processEvents()
            time.sleep(0.01)

    def edit():
        angle = tab.editor.members.items[0][1].angle + 1
        tab.editor.members.enter(0, 4, [[str(angle)]], ".")
        tab.repaint()

    settle()
    actions = {
        "turning the view with its moment diagram": lambda: (canvas.turn(0.02, 0), canvas.repaint()),
        "moving the cursor": lambda: (canvas.hovered(np.array([400.0, 200.0])), canvas.repaint()),
        "picking a member": lambda: (canvas.pick(Picked(members=("C9-0-0",))), canvas.repaint()),
        "editing a member in its table": edit,
    }
    tab.editor.setCurrentIndex(2)
    for name, action in actions.items():
        (seconds,) = medians(action, repeats=7)
        report(f"Editor, {len(frame.members)} members, {name}", f"{seconds * 1e3:.0f} ms", "100 ms", seconds < 0.1)
    tab.retire()


def large_buildings():
    for diaphragms in (False, True):
        large_beside_opensees(diaphragms)
        print(f"         {peak_memory(partial(ours, grid(20, 21, 21, diaphragms), 1))}", flush=True)
    large, largest = grid(20, 21, 21), grid(26, 24, 25)  # A frame may have 50,000 members.
    cancelling(large, "order 2 with the buckling factor", analysis(2, buckling=True))
    cancelling(large, "12 modes", ModalAnalysis(frame="F"))
    cancelling(largest, "order 1 with the buckling factor", analysis(1, buckling=True))
    forget_all()


def main():
    plane, building, wide = grid(40, 10, 0), grid(20, 6, 6), grid(40, 105, 0)
    for order in (1, 2):
        beside_opensees("40 storeys, 10 bays", plane, order, 41)
    for order in (1, 2):
        assert np.isclose(ours(plane, order), pynite(plane, order), rtol=0.01)
        times = medians(partial(ours, plane, order), partial(pynite, plane, order), repeats=3)
        report_ratio(f"40 storeys, 10 bays, order {order}", *times, "Pynite", 50)
        beside_opensees("20 storeys, 6 x 6 bays", building, order, 5)
    beside_opensees("40 storeys, 105 bays", wide, 1, 3)
    for name, model in {"plane": plane, "building": building, "plane x 10": wide}.items():
        subject = f"{name}, {len(model.members)} members"
        cost(f"{subject}, order 1", partial(ours, model, 1))
        cost(f"{subject}, order 2", partial(ours, model, 2))
        cost(f"{subject}, order 2 with the buckling factor", partial(ours, model, 2, buckling=True))
        cost(f"{subject}, 12 modes", partial(project(model, ModalAnalysis(frame="F")).run, "A"))
    large_buildings()
    editor()


if __name__ == "__main__":
    main()
