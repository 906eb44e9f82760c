"""The space pushover beside OpenSeesPy, on real buildings, and on 200 seeded ones. Run it as a script."""

import os
import sys
import time
import tracemalloc
from collections import Counter
from pathlib import Path

import numpy as np
import openseespy.opensees as ops
from timing import medians, report, report_ratio

from kesit.assessment.assessed_push import run_of
from kesit.assessment.hinged_frame import hinged_frame, pushed_towards
from kesit.core.progress import unobserved

sys.path.insert(0, str(Path(__file__).parents[1]))
from support.space_peers import WithSprings, beside_fibres
from support.space_pushover import DIRECTIONS, assert_sound, block, random_building, surveyed_block, twisting_block

HARDENING = 2.0


def beside_springs():
    """Both sides build their model, but OpenSees is given the pattern. It takes 50 steps, with UmfPack."""
    project = twisting_block(hardening=HARDENING, column_moment=350)
    run = project.run("P").run

    def peer():
        return WithSprings(ops, project, run.frame, HARDENING).curve(50)

    displacement, base_shear = peer()
    gap = np.abs(np.interp(displacement, run.displacement, run.base_shear)[1:] / base_shear[1:] - 1).max()
    report("100 columns: greatest gap to springs that do not interact", f"{100 * gap:.2f} %", "3 %", gap <= 0.03)
    ours, theirs = medians(lambda: project.run("P").to_json(), peer, repeats=3)
    report_ratio("5 storeys, 100 columns, P-delta, to 3 % drift", ours, theirs, "OpenSeesPy", 5)


def fibre_models():
    for kind in ("soft", "setback", "walls"):
        (ours, theirs), storeys = beside_fibres(ops, surveyed_block(kind))
        figure = f"{ours:.0f} kN, fibres {theirs:.0f} kN; critical storeys {storeys}"
        report(kind, figure, "10 %, the same storey", abs(ours / theirs - 1) <= 0.1 and storeys[0] == storeys[1])


def real_sections():
    def four_pushes():
        project = block(5, 5, 4)
        frame = hinged_frame(project, project.calculations["P"], "mander", unobserved)
        return [run_of(pushed_towards(frame, direction, unobserved), unobserved).findings for direction in DIRECTIONS]

    (seconds,) = medians(four_pushes, repeats=1)
    report("5 storeys, 255 members: hinges, four pushes to failure", f"{seconds:.1f} s", "under 15 s", seconds < 15)
    start = time.perf_counter()
    block(10, 6, 5).run("P")
    seconds = time.perf_counter() - start
    report("10 storeys, 790 members: one push to failure", f"{seconds:.0f} s", "under 60 s", seconds < 60)
    tracemalloc.start()
    block(5, 5, 4, direction="+Y").run("P")
    print(f"       5 storeys: {tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB at the peak")
    tracemalloc.stop()


def seeded_buildings():
    endings = Counter()
    for seed in range(200):
        run = random_building(seed).run("P").run
        assert_sound(run)
        endings[run.end_reason] += 1
    report("200 seeded buildings", dict(endings), "a physical end, in equilibrium", holds=True)


if __name__ == "__main__":
    ops.logFile(os.devnull, "-noEcho")  # It reports every step that has to be halved.
    beside_springs()
    fibre_models()
    real_sections()
    seeded_buildings()
