"""The verdict above the results, in words and in colour."""

from collections.abc import Sequence
from html import escape
from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QLabel, QSizePolicy

from kesit.core.i18n import _
from kesit.sheets import styles

Tone = Literal["ok", "fails", "neutral", "stale"]
_FILLS = {"ok": styles.PASSES, "fails": styles.FAILS, "neutral": styles.SOLVED, "stale": "#DDDDDD"}
_WARNINGS_SHOWN = 3


class Banner(QLabel):
    def __init__(self) -> None:
        super().__init__()
        self.tone: Tone = "neutral"
        self.setWordWrap(True)
        self.setMargin(6)
        self.setAutoFillBackground(True)
        self.setTextFormat(Qt.TextFormat.RichText)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Minimum)

    def say(self, tone: Tone, headline: str, warnings: Sequence[str] = ()) -> None:
        self.tone = tone
        palette = self.palette()
        palette.setColor(QPalette.ColorRole.Window, QColor(_FILLS[tone]))
        palette.setColor(QPalette.ColorRole.WindowText, QColor("#1A1A1A"))
        self.setPalette(palette)
        lines = [escape(_("Warning: {text}").format(text=text)) for text in warnings]
        self.setToolTip("<br>".join(lines[:30]))
        if len(lines) > _WARNINGS_SHOWN:
            lines[_WARNINGS_SHOWN:] = [_("The sheet lists {count} more.").format(count=len(lines) - _WARNINGS_SHOWN)]
        bold = escape(headline).replace("\n", "<br>")
        self.setText("<br>".join([f"<b>{bold}</b>", *lines]))
