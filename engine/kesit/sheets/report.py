"""What a report holds. The workbook and the PDF are both written from it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from kesit.core.i18n import _, current_language
from kesit.core.version import VERSION
from kesit.sheets.drawing import Drawing
from kesit.sheets.sheet import Sheet


@dataclass(frozen=True)
class TitleBlock:
    project: str
    engineer: str
    checker: str
    day: date
    engineer_number: str = ""
    checker_number: str = ""

    def signatories(self) -> list[tuple[str, str]]:
        """Each role, and the name with its registry number."""

        def signed(name: str, number: str) -> str:
            return f"{name} ({_('Registry no.')} {number})".strip() if number else name

        return [
            (_("Engineer"), signed(self.engineer, self.engineer_number)),
            (_("Checked by"), signed(self.checker, self.checker_number)),
        ]

    @property
    def day_text(self) -> str:
        return self.day.strftime("%d.%m.%Y") if current_language() == "tr" else self.day.isoformat()

    def fields(self, code: str) -> list[tuple[str, str]]:
        engineer, checker = self.signatories()
        return [
            (_("Project"), self.project),
            engineer,
            (_("Date"), self.day_text),
            (_("Code"), code),
            checker,
            (_("Program"), f"Kesit {VERSION}"),
        ]


@dataclass(frozen=True)
class Signer:
    role: str
    name: str
    registry_number: str


@dataclass(frozen=True)
class Cover:
    facts: Sequence[tuple[str, str]]
    """Labels and texts, such as the owner's name. An empty text is a line to fill in by hand."""
    signers: Sequence[Signer]


@dataclass(frozen=True, eq=False, kw_only=True)
class Report:
    """In print: the cover, the contents, the verdicts and clauses, the models, the sheets, and the drawings."""

    title: TitleBlock
    sheets: Sequence[Sheet]
    """One for each calculation."""
    models: Sequence[Sheet] = ()
    """One for each frame or building that the calculations share."""
    drawings: Sequence[Drawing] = ()
    cover: Cover | None = None
    """A report without one has no table of contents either."""
    short: bool = False
    """Leaves the details out of the print. A workbook keeps them in folded rows, so that its formulas stay live."""
    notes: Sequence[str] = ()
    """What a reader must know of the whole, such as the calculations that were left out."""
