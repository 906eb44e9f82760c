"""Times the design "c" of a project file, with whichever Kesit is on the path. Prints JSON."""

import importlib
import json
import math
import sys
import time

import kesit


def peak_megabytes():
    if sys.platform != "linux":
        return math.nan
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def main():
    project = kesit.load(sys.argv[1])
    if project.frames or getattr(
        project, "buildings", None
    ):  # Kesit imports SciPy on first use, which is start-up and not design.
        for name in ("scipy.linalg", "scipy.sparse.csgraph", "scipy.sparse.linalg"):
            importlib.import_module(name)
    start, processor = time.perf_counter(), time.process_time()
    last_call, unwatched = start, 0.0

    def progress(_fraction):
        nonlocal last_call, unwatched
        now = time.perf_counter()
        last_call, unwatched = now, max(unwatched, now - last_call)

    result = project.run("c", progress)
    assert result.ok in (True, False, None)  # A verdict is part of the job.
    progress(1.0)
    assert result.complete
    found = {"design": last_call - start, "processor": time.process_time() - processor, "MB": peak_megabytes()}
    json.dumps(result.to_json())
    print(json.dumps(found | {"with_json": time.perf_counter() - start, "unwatched": unwatched}))


if __name__ == "__main__":
    main()
