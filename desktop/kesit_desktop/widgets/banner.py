"""The verdict above the results, in words and in colour."""

from collections.abc import Sequence
from html import escape
from typing import Literal

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QFontMetrics, QPalette, QResizeEvent
from PySide6.QtWidgets import QLabel, QSizePolicy

from kesit.core.errors import FieldPath
from kesit.core.i18n import _
from kesit.core.verdicts import STATUS_WORDS, Finding
from kesit.sheets import styles
from kesit_desktop.widgets.fields import shortened

Tone = Literal["ok", "fails", "incomplete", "neutral", "stale"]
_FILLS = {
    "ok": styles.PASSES,
    "fails": styles.FAILS,
    "incomplete": styles.WARNING,
    "neutral": styles.SOLVED,
    "stale": "#DDDDDD",
}
LINES_SHOWN = 3
_LINE_LENGTH = 150
_LEAST_WIDTH = 600  # Pixels; it may be told something before it has its size.
_ANY_HEIGHT = 2**24 - 1  # Qt's own


def link(target: object, text: str) -> str:
    return f'<a href="{target}" style="color: {styles.ACCENT}">{escape(text)}</a>'


class Banner(QLabel):
    followed = Signal(object)
    """The finding that was clicked, or None for the whole list."""

    field_followed = Signal(object)
    """The field of an error, as a path from the top of the project."""

    def __init__(self) -> None:
        super().__init__()
        self.tone: Tone = "neutral"
        self._findings: Sequence[Finding] = ()
        self._field: FieldPath = ()
        self._is_brief, self._subject = False, ""
        self._headline = ""
        self._warnings: Sequence[str] = ()
        self.saves_room = False
        """Each finding keeps to one line."""
        self.setWordWrap(True)
        self.setMargin(6)
        self.setAutoFillBackground(True)
        self.setTextFormat(Qt.TextFormat.RichText)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextBrowserInteraction)
        # Its height follows from its real width. Its size hint, which assumes a narrow one, must not bind the window.
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.linkActivated.connect(self._follow)

    def set_brief(self, is_brief: bool, subject: str = "") -> None:
        """At one height, whatever it says, so that a drawing under it does not move between two clicks.

        It then names its `subject`, since the list has something else selected.
        """
        self._subject = f"{shortened(subject, 24)}: " if is_brief and subject else ""
        if is_brief != self._is_brief:
            self._is_brief, height = is_brief, 2 * self.fontMetrics().lineSpacing() + 2 * self.margin() + 2
            self.setMinimumHeight(height if is_brief else 0)
            self.setMaximumHeight(height if is_brief else _ANY_HEIGHT)

    @property
    def lines_read(self) -> int:
        """How many of the findings and warnings it shows in full."""
        return 0 if self.saves_room else LINES_SHOWN

    def _fitted(self, text: str, beside: str = "", *, bold: bool = False, lines: int = 1) -> str:
        """If room is to be saved, cut to what is left of the lines."""
        if not self.saves_room:
            return text
        font = self.font()
        font.setBold(bold)
        metrics = QFontMetrics(font)
        room = lines * max(self.width(), _LEAST_WIDTH) - metrics.horizontalAdvance(beside + "MMM")
        return metrics.elidedText(text, Qt.TextElideMode.ElideRight, max(room, 0))

    def _line(self, number: int, finding: Finding, after: str) -> str:
        status, detail = (
            _(STATUS_WORDS[finding.status]),
            shortened(finding.detail, max(_LINE_LENGTH - len(finding.name), 40)),
        )
        name = self._fitted(finding.name, f"{status}: {after}")
        detail = self._fitted(detail, f"{status}: {name}: {after}")
        return f"{escape(status)}: {link(number, name)}" + (f": {escape(detail)}" if detail else "")

    def _follow(self, target: str) -> None:
        if target == "field":
            self.field_followed.emit(self._field)
        else:
            self.followed.emit(self._findings[int(target)] if target.isdigit() else None)

    def say(
        self,
        tone: Tone,
        headline: str,
        warnings: Sequence[str] = (),
        findings: Sequence[Finding] = (),
        *,
        field: FieldPath = (),
    ) -> None:
        """`findings` are the clauses that fail or are not checked. `field` is where the headline's error lies."""
        self.tone, self._findings, self._field = tone, findings, field
        self._headline, self._warnings = headline, warnings
        if self.saves_room and not self._is_brief:  # What is under it does not move while a result is on its way.
            self.setMinimumHeight(self.height() if tone == "stale" and self.isVisible() else 0)
        palette = self.palette()
        palette.setColor(QPalette.ColorRole.Window, QColor(_FILLS[tone]))
        palette.setColor(QPalette.ColorRole.WindowText, QColor("#1A1A1A"))
        self.setPalette(palette)
        warned = [escape(_("Warning: {text}").format(text=text)) for text in warnings]
        cut = [escape(headline)] if self._is_brief else []
        self.setToolTip("<br>".join([*cut, *(escape(each.text()) for each in findings), *warned][:30]))
        self._write()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self.saves_room and event.size().width() != event.oldSize().width():
            self._write()

    def _write(self) -> None:
        headline, room = self._headline, LINES_SHOWN
        way = _("Go to the input") if self._field else ""
        if self._is_brief:  # It has room for one finding, unless the headline takes both lines.
            whole = self._subject + " ".join(headline.split())
            room, headline = (
                int(self._fitted(whole, way, bold=True) == whole),
                self._fitted(whole, way + "M" * 8, bold=True, lines=2),
            )
        told: list[Finding | str] = [*self._findings, *self._warnings]
        more = _("{count} more…").format(count=len(told) - room) if len(told) > room else ""
        lines = []
        for number, each in enumerate(told[:room]):
            after = more if number == room - 1 else ""
            if isinstance(each, Finding):
                lines.append(self._line(number, each, after))
            else:
                lines.append(escape(self._fitted(_("Warning: {text}").format(text=each), after)))
        bold = "<b>" + escape(headline).replace("\n", "<br>") + "</b>" + (f" {link('field', way)}" if way else "")
        tail = (" " if self.saves_room else "<br>") + link("all", more) if more else ""
        self.setText("<br>".join([bold, *lines]) + tail)
