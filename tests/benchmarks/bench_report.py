"""The command's whole job for a report, beside LibreOffice printing the same report's workbook. Run it as a script."""

import subprocess
import sys
import tempfile
from pathlib import Path

from timing import medians, report, report_ratio

import kesit
from kesit_resources import example_files

sys.path.insert(0, str(Path(__file__).parents[1]))
from support.seven_storeys import seven_storeys
from support.spreadsheet import convert


def command(file, *flags):
    return lambda: subprocess.run([sys.executable, "-m", "kesit", "run", file, *flags], check=True, capture_output=True)


def measure(label, file, folder, has_drawings):
    workbook = command(file, "--excel", folder / "a.xlsx")

    def through_office():
        workbook()
        convert([folder / "a.xlsx"], "pdf", folder)

    jobs = {"no file": command(file), "workbook": workbook}
    jobs |= {"DXF": command(file, "--dxf", folder / "a.dxf")} if has_drawings else {}
    ours, theirs, *others = medians(command(file, "--pdf", folder / "b.pdf"), through_office, *jobs.values(), repeats=1)
    report_ratio(f"{label}, from the file to its PDF", ours, theirs, "its workbook through LibreOffice", 1)
    for name, seconds in zip(jobs, others, strict=True):
        report(f"{label}, {name}", f"{seconds:.1f} s", "under 20 s", seconds < 20)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        kesit.save(seven_storeys(), folder / "seven.kesit")
        measure("A section", example_files()[0], folder, has_drawings=False)
        measure("Seven storeys", folder / "seven.kesit", folder, has_drawings=True)
