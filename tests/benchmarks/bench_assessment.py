"""The whole assessment of five storeys with 100 columns. Run it as a script."""

import sys
from pathlib import Path

from timing import medians, report

sys.path.insert(0, str(Path(__file__).parents[1]))
from support.old_blocks import of_frame
from support.space_pushover import block

if __name__ == "__main__":
    for label, changes in (
        ("four pushes", {"method": "pushover"}),
        ("the linear method", {"method": "linear"}),
        ("both, near a fault", {"fault_distance": 5}),
    ):
        project = of_frame(block(5, 5, 4), SS=1.0, **changes)
        (seconds,) = medians(lambda project=project: project.run("A").to_json(), repeats=1)
        report(
            f"5 storeys, 100 columns, with hinges and joints: {label}", f"{seconds:.1f} s", "under 15 s", seconds < 15
        )
