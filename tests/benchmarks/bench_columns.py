"""Column design beside the first release, required steel beside structuralcodes, and the paper's direction study.

With given bars, screening and solving the loads take 26 % of the time, the checks and joints 16 %, the buckling lengths
and framing 16 %, the analysis and earthquake loads 13 %, Mr and Mp 8 %, and the stations 5 %. Most of it is Python,
which threads do not speed up. The JSON takes 0.4 s more, for every column's direction rules and lightest bars.
"""

import io
import json
import os
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path

import numpy as np
from timing import medians, report

import kesit
from kesit.codes import elci
from kesit.core.store import forget_all
from kesit.design.sections.strength import design_section
from kesit.model.library import build_section
from kesit.sections.directions import worst_directions
from kesit.sections.many import Sections

ROOT = Path(__file__).parents[2]
RELEASE = "6833424"
LOADS = 30
MATERIALS = {"C": kesit.Concrete(fck=25), "S": kesit.Steel(fyk=420)}


def solvers(sizes):
    """From b, h and the bars along each."""
    sections = {
        str(n): kesit.Section(
            shape=kesit.Rectangle(b=b, h=h),
            concrete="C",
            steel="S",
            bars=[kesit.Perimeter(along_b=on_b, along_h=on_h, diameter=16, to_centre=50)],
        )
        for n, (b, h, on_b, on_h) in enumerate(sizes)
    }
    project = kesit.Project(materials=MATERIALS, sections=sections)
    return Sections([design_section(build_section(project, name), False) for name in sections])


def building(count):
    """Sizes, and loads in N and N·mm; about half of the loads need steel."""
    random = np.random.default_rng(0)
    sides = random.integers(30, 80, (count, 2)) * 10
    which = np.repeat(np.arange(count), LOADS)
    b, h = sides[which].T
    N = random.uniform(0.02, 0.45, len(which)) * b * h * 25
    Mx, My = (random.normal(0, 0.05, len(which)) * b * h * 25 * side for side in (h, b))
    return np.column_stack((sides, sides // 200 + 2)).tolist(), which, N, Mx, My


def required_steel(sizes, *loads):
    return solvers(sizes).required_ratios(*loads)


def direction_study():
    """As many searches as the paper's: 41 columns x 8 sections x 5 axial levels x 4 earthquakes."""
    random = np.random.default_rng(0)
    sides = np.array([(400, 400)] + [(250, 250 * ratio) for ratio in elci.SIDE_RATIOS[1:]])
    sections = solvers([(b, h, 2, 2) for b, h in sides.tolist()])
    column, which, level, size = (each.ravel() for each in np.meshgrid(range(41), range(8), range(5), range(4)))
    squash, (b, h) = sides[which].prod(axis=1) * 25, sides[which].T
    shapes = random.normal(0, 1, (41, 2, 2))
    shapes /= np.linalg.norm(shapes, 2, axis=(1, 2))[:, None, None]
    moments = shapes[column] * ((0.09 + 0.045 * size) * squash * np.array([h, 0.8 * b])).T[:, None]
    along_x, along_y = np.pad(moments, ((0, 0), (0, 0), (1, 0))).transpose(1, 0, 2)
    gravity = np.pad((0.1 * (level + 1) * squash)[:, None], ((0, 0), (0, 2)))
    return worst_directions(lambda s, loads: sections.required_ratios(which[s], *loads.T), gravity, along_x, along_y)[1]


def table_file(count):
    """Columns that nearly all differ in size, with ready loads and no bars."""
    sizes, which, *forces = building(count)
    columns = [{"name": str(n), "b": b, "h": h, "clear_height": 2.6} for n, (b, h, *_bars) in enumerate(sizes)]
    table = (np.column_stack(forces) / (1e3, 1e6, 1e6)).tolist()
    rows = [[str(n), "", None, *row, 40.0, 40.0] for n, row in zip(which.tolist(), table, strict=True)]
    design = {"type": "column_design", "concrete": "C", "steel": "S", "columns": columns, "forces": {"rows": rows}}
    materials = {name: each.model_dump(exclude_none=True) for name, each in MATERIALS.items()}
    return {"format": 1, "materials": materials, "calculations": {"c": design}}


def saved(folder, name, content):
    path = folder / f"{name}.kesit"
    path.write_text(json.dumps(content), encoding="utf-8")
    return path


def unpacked_release(folder):
    try:
        command = ["git", "archive", RELEASE, "engine", "resources"]
        archive = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        print(f"skipped The ratios beside the release: they need a git checkout that holds {RELEASE}")
        return None
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder / "release", filter="data")
    return folder / "release"


def job(source, path, repeats=1):
    """The medians of `design_job.py`, each run in a process of its own."""
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(str(source / part) for part in ("engine", "resources"))}
    command = [sys.executable, str(Path(__file__).with_name("design_job.py")), str(path)]
    runs = [json.loads(subprocess.check_output(command, env=environment)) for _ in range(repeats)]
    return {key: statistics.median(run[key] for run in runs) for key in runs[0]}


def beside_release(subject, path, release, least_speedup):
    ours = job(ROOT, path, repeats=3)
    figure = f"{ours['design']:.2f} s, and {ours['with_json']:.2f} s with its JSON"
    if release is None:
        print(f"       {subject}: {figure}", flush=True)
        return ours
    theirs = job(release, path)
    design, with_json, processor = (theirs[key] / ours[key] for key in ("design", "with_json", "processor"))
    figure += f"; the release {theirs['design']:.1f} s; {design:.1f} times as fast"
    figure += f", {with_json:.1f} with JSON, {processor:.1f} by processor time"
    report(subject, figure, f"at least {least_speedup} times", design >= least_speedup)
    return ours | {"release": theirs["design"]}


def building_file(bays_x, bays_y):
    """Ten storeys with a wall in each outer side for every five bays, under modal loads."""
    from support.plans import design, earthquake, grid_plan, project_of, stacked

    xs, ys = ([5.0 * n for n in range(bays + 1)] for bays in (bays_x, bays_y))
    walls = [((x, y), (x + 5, y)) for x in xs[2:-1:5] for y in (0, ys[-1])]
    walls += [((x, y), (x, y + 5)) for y in ys[1:-1:5] for x in (0, xs[-1])]
    plan = grid_plan(xs, ys, "700x700", walls)
    project = project_of(stacked([plan] * 10), E=earthquake(method="modal"), c=design())
    return project.model_dump(mode="json", exclude_none=True)


def whole_buildings(folder, release_seconds):
    small, large = (
        job(ROOT, saved(folder, "building", building_file(*bays)), n) for bays, n in (((5, 5), 3), ((17, 16), 1))
    )
    figure = f"{small['design']:.2f} s, and {small['with_json']:.2f} s with its JSON"
    if release_seconds:
        figure += f"; {release_seconds / small['design']:.1f} times as fast as the release's columns alone"
    fast = not release_seconds or release_seconds >= 5 * small["design"]
    report(
        "Ten storeys with their beams, joints and four walls, from plans to all bars", figure, "at least 5 times", fast
    )
    growth = large["design"] / small["design"]
    figure = f"{large['design']:.1f} s, {growth:.1f} times as long; {large['MB']:.0f} MB"
    figure += f"; Cancel waits {large['unwatched']:.2f} s"
    report("Ten times the members", figure, "12 times, 1,500 MB", growth <= 12 and large["MB"] < 1500)


def with_other_bars(project, along_h):
    design = project.calculations["c"]
    design = design.replace(columns=[{"name": "C3-2-2", "along_b": 5, "along_h": along_h, "diameter": 24}])
    return project.replace(calculations={**project.calculations, "c": design})


def report_edits(subject, edit):
    seconds, processor = [], time.process_time()
    for along_h in range(3, 10):
        start = time.perf_counter()
        edit(along_h)
        seconds.append(time.perf_counter() - start)
    median, processor = statistics.median(seconds), (time.process_time() - processor) / len(seconds)
    report(subject, f"{median * 1e3:.0f} ms; {processor * 1e3:.0f} ms of processor time", "under 300 ms", median < 0.3)


def edits(path):
    project = kesit.load(path)
    forget_all()
    project.run("c")
    report_edits("One column's bars changed", lambda bars: with_other_bars(project, bars).run("c").summary())

    from PySide6.QtCore import QEventLoop

    from kesit.core.references import Item
    from kesit_desktop.app import start

    def settle():
        application.processEvents()
        while not window.tabs.currentWidget().results.current:
            application.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        application.processEvents()

    def edit(bars):
        window.document.edit(with_other_bars(project, bars), "")
        settle()
        rows = window.tabs.currentWidget().results.board.table.content.rows
        assert any(f"(5×{bars})" in row[4] for row in rows if row[0] == "C3-2-2")

    forget_all()
    application, window = start(None)
    application.processEvents()
    window.document.open(project, None)
    window.showNormal()
    window.resize(1366, 728)
    window.go_to(Item("calculations", "c"))
    settle()
    report_edits("The same in the window, to the new schedule and plot", edit)
    window.document.history.setClean()
    window.close()


def beside_structuralcodes():
    from bench_sections import structuralcodes_section

    meshed = structuralcodes_section("fiber")  # its faster integrator; the mesh is made once

    def peer():
        return meshed.calculate_bending_strength(theta=0.5, n=-1e6)

    problem = building(1000)
    ours, theirs = medians(lambda: required_steel(*problem), lambda: [peer() for _ in range(20)], repeats=3)
    each, theirs = ours / (1000 * LOADS), theirs / 20
    figure = f"{each * 1e6:.0f} µs a load; structuralcodes {theirs * 1e3:.1f} ms; {theirs / each:.0f} times as fast"
    report("Required steel, 1,000 columns x 30 loads", figure, "at least 100 times", theirs / each >= 100)


def searches():
    start = time.perf_counter()
    ratios = direction_study()
    seconds = time.perf_counter() - start
    figure = f"{seconds:.1f} s; the steel runs from {100 * ratios.min():.1f} to {100 * ratios.max():.1f} %"
    report(f"{len(ratios):,} direction searches", figure, "under 2 s", seconds < 2)


def main(folder):
    sys.path.append(str(ROOT / "tests"))
    from support.ten_storeys import project_file

    release = unpacked_release(folder)
    given, proposed = (saved(folder, f"frame {redesign}", project_file(redesign)) for redesign in (False, True))
    first = beside_release("Ten storeys, 300 columns with given bars", given, release, 20)
    whole_buildings(folder, first.get("release"))
    beside_release("The same with proposals", proposed, release, 20)
    small = beside_release("1,000 table columns x 30 loads", saved(folder, "small", table_file(1000)), release, 5)
    large = job(ROOT, saved(folder, "large", table_file(10_000)))
    growth, by_processor = (large[key] / small[key] for key in ("design", "processor"))
    figure = f"{large['design']:.1f} s, {growth:.1f} times as long, {by_processor:.1f} by processor time"
    figure += f"; {large['MB']:.0f} MB"
    report("10,000 such columns", figure, "11 times, 500 MB", growth <= 11 and large["MB"] < 500)
    report("Their longest wait for Cancel", f"{large['unwatched']:.2f} s", "under 1 s", large["unwatched"] < 1)
    searches()
    beside_structuralcodes()
    edits(given)


if __name__ == "__main__":
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with tempfile.TemporaryDirectory() as os.environ["KESIT_HOME"]:
        main(Path(os.environ["KESIT_HOME"]))
