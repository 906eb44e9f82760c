"""The verdict above the results, in words and in colour."""

from collections.abc import Sequence
from html import escape
from typing import Literal

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QPalette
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
_LINE_LENGTH, _BRIEF_LENGTH = 150, 95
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
        self._is_brief = False
        self.setWordWrap(True)
        self.setMargin(6)
        self.setAutoFillBackground(True)
        self.setTextFormat(Qt.TextFormat.RichText)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextBrowserInteraction)
        # Its height follows from its real width. Its size hint, which assumes a narrow one, must not bind the window.
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.linkActivated.connect(self._follow)

    def set_brief(self, is_brief: bool) -> None:
        """At one height, whatever it says, so that a drawing under it does not move between two clicks."""
        if is_brief != self._is_brief:
            self._is_brief, height = is_brief, 2 * self.fontMetrics().lineSpacing() + 2 * self.margin() + 2
            self.setMinimumHeight(height if is_brief else 0)
            self.setMaximumHeight(height if is_brief else _ANY_HEIGHT)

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
        palette = self.palette()
        palette.setColor(QPalette.ColorRole.Window, QColor(_FILLS[tone]))
        palette.setColor(QPalette.ColorRole.WindowText, QColor("#1A1A1A"))
        self.setPalette(palette)
        warned = [escape(_("Warning: {text}").format(text=text)) for text in warnings]
        cut = [escape(headline)] if self._is_brief else []
        self.setToolTip("<br>".join([*cut, *(escape(each.text()) for each in findings), *warned][:30]))
        more = ""
        length = _BRIEF_LENGTH if self._is_brief else _LINE_LENGTH
        lines = [
            f"{escape(_(STATUS_WORDS[each.status]))}: {link(number, each.name)}"
            + (f": {escape(shortened(each.detail, max(length - len(each.name), 40)))}" if each.detail else "")
            for number, each in enumerate(findings)
        ] + warned
        if self._is_brief:
            room = int(len(headline) <= _BRIEF_LENGTH)  # For one finding, unless the headline takes both lines
            more = " " + link("all", _("{count} more…").format(count=len(lines) - room)) if len(lines) > room else ""
            lines, headline = lines[:room], shortened(" ".join(headline.split()), 2 * _BRIEF_LENGTH)
        elif (hidden := len(lines) - LINES_SHOWN) > 0:
            lines[LINES_SHOWN:] = [link("all", _("{count} more…").format(count=hidden))]
        bold = escape(headline).replace("\n", "<br>")
        way = " " + link("field", _("Go to the input")) if field else ""
        self.setText("<br>".join([f"<b>{bold}</b>{way}", *lines]) + more)
