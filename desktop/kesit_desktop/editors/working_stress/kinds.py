"""How the window offers the calculations of this package."""

from kesit.calculations.working_stress.allowables import stresses_of
from kesit.calculations.working_stress.check import SectionStresses, ServiceLoad
from kesit.calculations.working_stress.design import WorkingStress
from kesit.calculations.working_stress.tables import HandbookTables, StressTable
from kesit.codes.handbook1977 import GRADES
from kesit_desktop.editors.kind import Kind
from kesit_desktop.editors.working_stress.stress_editor import StressEditor
from kesit_desktop.editors.working_stress.stress_presenters import (
    CheckPresenter,
    DesignPresenter,
    HandbookPresenter,
    TablePresenter,
)

_STRESSES = stresses_of(GRADES[1])

KINDS: tuple[Kind, ...] = (
    Kind(
        WorkingStress,
        DesignPresenter(),
        "μ",
        lambda _project, _section: WorkingStress(
            layout="two_faces", b=300, h=500, cover_ratio=0.1, N=600, M=100, **_STRESSES
        ),
        StressEditor,
    ),
    Kind(
        SectionStresses,
        CheckPresenter(),
        "σ",
        lambda _project, section: SectionStresses(
            section=section, loads=(ServiceLoad(N=400, Mx=40, My=20),), **_STRESSES
        ),
        StressEditor,
    ),
    Kind(
        StressTable,
        TablePresenter(),
        "σo",
        lambda _project, _section: StressTable(layout="two_faces", cover_ratio=0.1, **_STRESSES),
        StressEditor,
    ),
    Kind(HandbookTables, HandbookPresenter(), "1977", lambda _project, _section: HandbookTables()),
)
