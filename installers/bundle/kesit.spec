# Two programs in one folder, from one analysis. build.py runs this after prepare.py.
import re
import shutil
import sys
import sysconfig
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files
from PyInstaller.utils.win32 import versioninfo

here, work = Path(SPECPATH), Path(DISTPATH)
sys.path[:0] = [str(here), str(here.parent)]

import contents
from prepare import ROOT, SOURCES
from toolchain import RUNTIME_FOLDER, VERSION

PROGRAMS = {"window": ("kesit-desktop", "Kesit"), "command": ("kesit", "Kesit command line")}


def version_details(name, description):
    numbers = (*map(int, re.findall(r"\d+", VERSION)[:3]), 0)
    texts = {
        "CompanyName": "The Kesit project",
        "FileDescription": description,
        "FileVersion": VERSION,
        "InternalName": name,
        "LegalCopyright": re.search("Copyright.*", (ROOT / "LICENSE").read_text(encoding="utf-8"))[0],
        "OriginalFilename": f"{name}.exe",
        "ProductName": "Kesit",
        "ProductVersion": VERSION,
    }
    table = versioninfo.StringTable("040904B0", [versioninfo.StringStruct(*pair) for pair in texts.items()])
    language = versioninfo.VarFileInfo([versioninfo.VarStruct("Translation", [0x0409, 1200])])
    return versioninfo.VSVersionInfo(
        versioninfo.FixedFileInfo(numbers, numbers), [versioninfo.StringFileInfo([table]), language]
    )


loaded = set((work / "modules.txt").read_text(encoding="utf-8").split())
needed = {name for name in loaded if re.match(r"kesit|scipy\b|PySide6\.Qt", name)}
analysis = Analysis(
    [str(here / f"{script}.py") for script in PROGRAMS],
    pathex=list(map(str, SOURCES)),
    hiddenimports=sorted(needed),
    excludes=contents.unused_modules(Path(sysconfig.get_path("platlib")), loaded),
    datas=[
        (str(file), str(file.parent.relative_to(source)))
        for source in SOURCES
        for file in source.rglob("*")
        if file.is_file() and file.suffix not in (".py", ".pyc", ".typed")
    ]
    + collect_data_files("lucide", includes=["*.zip"]),
)
files = [entry for entry in analysis.binaries + analysis.datas if contents.is_wanted(entry[0], loaded)]
modules = {name for name, *_ in analysis.pure}
modules |= {name.partition(".")[0].replace("\\", ".") for name, _source, kind in files if kind == "EXTENSION"}
# SciPy also registers some extensions under second names, which have no file.
if missing := {name for name in needed - modules if not name.startswith("scipy.") or name.count(".") == 1}:
    raise SystemExit(f"Kesit needs these modules, but the bundle lacks them: {sorted(missing)}")

archive = PYZ(analysis.pure)
programs = [
    EXE(
        archive,
        [entry for entry in analysis.scripts if entry[0] == script or entry[0] not in PROGRAMS],
        exclude_binaries=True,
        name=name,
        console=script == "command",
        icon=str(work / "kesit.ico"),
        version=version_details(name, description),
        contents_directory=RUNTIME_FOLDER,
        upx=False,
    )
    for script, (name, description) in PROGRAMS.items()
]
COLLECT(*programs, files, name="Kesit", upx=False)

shutil.copyfile(ROOT / "LICENSE", work / "Kesit" / "LICENSE.txt")
licences = contents.third_party_licences([*modules, "PyInstaller"])
(work / "Kesit" / "THIRD-PARTY-LICENCES.txt").write_text(licences, encoding="utf-8")
