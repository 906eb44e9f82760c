"""Every clause of a result with what became of it, and the result's warnings."""

from collections.abc import Sequence
from html import escape

from PySide6.QtCore import Signal
from PySide6.QtGui import QTextTable
from PySide6.QtWidgets import QTextBrowser

from kesit.core.i18n import _
from kesit.core.verdicts import STATUS_WORDS, Finding
from kesit.sheets import styles

_FILLS = {"fails": styles.FAILS, "not_checked": styles.WARNING, "passes": styles.PASSES}


def _cells(number: int, finding: Finding) -> str:
    fill, title = _FILLS.get(finding.status, styles.HEADER), escape(_(finding.clause.title))
    title = f'<a href="{number}">{title}</a>' if finding.field or finding.members else title
    status = f'<td bgcolor="{fill}" style="color: #1A1A1A"><nobr>{escape(_(STATUS_WORDS[finding.status]))}</nobr></td>'
    remark = f'<td width="45%">{escape(finding.detail)}</td>'
    return f"{status}<td>{title}</td><td>{escape(finding.clause.cited())}</td>{remark}"


def _warning_cells(text: str) -> str:
    status = f'<td bgcolor="{styles.WARNING}" style="color: #1A1A1A"><nobr>{escape(_("Warning"))}</nobr></td>'
    return f'{status}<td colspan="3">{escape(text)}</td>'


class ClauseView(QTextBrowser):
    """It starts with all that the banner has to say: the open clauses, and then the warnings."""

    followed = Signal(object)

    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self._findings: Sequence[Finding] = ()
        self.anchorClicked.connect(lambda url: self.followed.emit(self._findings[int(url.toString())]))

    def show_findings(self, findings: Sequence[Finding], warnings: Sequence[str]) -> None:
        self._findings, scrolled = findings, self.verticalScrollBar().value()
        headers = "".join(
            f'<th align="left">{escape(text)}</th>' for text in (_("Verdict"), _("Rule"), _("Clause"), _("Remark"))
        )
        lines = [_cells(number, each) for number, each in enumerate(findings) if each.is_open]
        lines += map(_warning_cells, warnings)
        lines += [_cells(number, each) for number, each in enumerate(findings) if not each.is_open]
        if not findings:
            headers = f'<td colspan="4">{escape(_("This calculation checks no clause."))}</td>'
        rows = "".join(f"<tr>{cells}</tr>" for cells in (headers, *lines))
        self.setHtml(f'<table cellpadding="3" cellspacing="2" width="100%">{rows}</table>')
        self.verticalScrollBar().setValue(scrolled)

    @property
    def first_warning(self) -> int:
        """Its line."""
        return sum(each.is_open for each in self._findings)

    def scroll_to_line(self, line: int) -> None:
        """Bring a line of the list to the top."""
        self.verticalScrollBar().setValue(0)
        for table in self.document().rootFrame().childFrames():
            if isinstance(table, QTextTable) and line + 1 < table.rows():
                top = self.cursorRect(table.cellAt(line + 1, 0).firstCursorPosition()).top()
                self.verticalScrollBar().setValue(top - 4)
