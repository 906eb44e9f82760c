"""The verdict above the results, in words and in colour, over a short list of its causes."""

from collections.abc import Sequence
from html import escape
from typing import Literal

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QColor, QFontMetrics, QPainter, QPaintEvent, QResizeEvent, QTextOption
from PySide6.QtWidgets import QFrame, QLabel, QSizePolicy, QTextBrowser, QVBoxLayout, QWidget

from kesit.core.errors import FieldPath
from kesit.core.i18n import _
from kesit.core.verdicts import Finding
from kesit_desktop.appearance.icons import icon, verdict_icon
from kesit_desktop.appearance.tokens import GAP, ICON_SIZE, RADIUS, theme
from kesit_desktop.widgets.fields import shortened
from kesit_desktop.widgets.remarks import Remark, remarks

Tone = Literal["ok", "fails", "incomplete", "neutral", "stale"]
LINES_SHOWN = 3
_VERDICTS: dict[Tone, bool | None] = {"ok": True, "fails": False, "incomplete": None}
_LEAST_WIDTH = 400  # Pixels; it may be told something before it has its size.
_LIST_HEIGHT = 420
_ANY_HEIGHT = 2**24 - 1  # Qt's own


def link(target: object, text: str) -> str:
    return f'<a href="{target}" style="color: {theme().link}">{escape(text)}</a>'


def _word(remark: Remark) -> str:
    colour = theme().error if remark.gravity == "fails" else theme().caution
    return f'<span style="color: {colour}">{escape(remark.word)}</span>'


def _body(target: int | None, title: str, detail: str) -> str:
    """Its title is the link. One that has none is a link as a whole, but reads as text."""
    if target is None:
        return escape(": ".join(filter(None, (title, detail))))
    if not title:
        return f'<a href="{target}" style="color: {theme().text}; text-decoration: none">{escape(detail)}</a>'
    return link(target, title) + escape(f": {detail}" if detail else "")


class RemarkList(QFrame):
    """All that the banner has to say, in full. It drops from the banner as a menu does."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Popup)
        self.text = QTextBrowser(openLinks=False)
        self.text.setAccessibleName(_("Causes and warnings"))
        self.text.setWordWrapMode(QTextOption.WrapMode.WordWrap)
        self.text.anchorClicked.connect(self.hide)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.text)

    def drop(self, under: QWidget, told: Sequence[Remark], *, leads: bool) -> None:
        rows = [
            f'<tr><td style="white-space: nowrap">{_word(each)}</td>'
            f"<td>{_body(number if leads else None, each.title, each.detail)}</td></tr>"
            for number, each in enumerate(told)
        ]
        if leads:
            rows.append(f"<tr><td></td><td>{link('clauses', _('All the clauses, with their numbers'))}</td></tr>")
        self.text.setHtml(f'<table cellpadding="4">{"".join(rows)}</table>')
        self.move(under.mapToGlobal(QPoint(0, under.height())))
        self.resize(under.width(), _LIST_HEIGHT)
        self.show()
        self.resize(under.width(), min(round(self.text.document().size().height()) + GAP, _LIST_HEIGHT))
        self.text.setFocus()


class Banner(QLabel):
    followed = Signal(object)
    """The finding that was clicked, or None for all the clauses."""

    warning_followed = Signal(str)
    field_followed = Signal(object)
    """The field of an error, as a path from the top of the project."""

    said = Signal()

    def __init__(self, *, leads: bool = False) -> None:
        """It `leads` if its owner can go to the cause of a remark."""
        super().__init__()
        self.tone: Tone = "neutral"
        self.remarks: Sequence[Remark] = ()
        self.list: RemarkList | None = None
        self.saves_room = False
        """It shows a line less, and keeps its height while a result is on its way."""
        self._field: FieldPath = ()
        self._leads, self._is_brief, self._subject, self._headline = leads, False, "", ""
        self.setWordWrap(True)
        self.setMargin(5)
        self.setContentsMargins(ICON_SIZE + GAP + 2, 0, 0, 0)
        self.setTextFormat(Qt.TextFormat.RichText)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextBrowserInteraction)
        # Its height follows from its real width. Its size hint, which assumes a narrow one, must not bind the window.
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.setAlignment(Qt.AlignmentFlag.AlignTop)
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
        told = remarks(findings, warnings)
        if self.list and told != self.remarks:
            self.list.hide()
        self.tone, self._headline, self.remarks, self._field = tone, headline, told, field
        if self.saves_room and not self._is_brief:
            self.setMinimumHeight(self.height() if tone == "stale" and self.isVisible() else 0)
        self.setToolTip(f"<qt>{escape(headline)}</qt>" if self._is_brief else "")
        self._write()
        self.update()
        self.said.emit()

    def _follow(self, target: str) -> None:
        if target == "field":
            self.field_followed.emit(self._field)
        elif target == "clauses":
            self.followed.emit(None)
        elif target == "list":
            self._drop_list()
        else:
            cause = self.remarks[int(target)].cause
            (self.followed if isinstance(cause, Finding) else self.warning_followed).emit(cause)

    def _drop_list(self) -> None:
        if self.list is None:
            self.list = RemarkList(self)
            self.list.text.anchorClicked.connect(lambda url: self._follow(url.toString()))
        self.list.drop(self, self.remarks, leads=self._leads)

    def _fitted(self, text: str, beside: str = "", *, bold: bool = False, lines: int = 1) -> str:
        """Cut to what is left of the lines."""
        font = self.font()
        font.setBold(bold)
        metrics = QFontMetrics(font)
        room = lines * max(self.contentsRect().width(), _LEAST_WIDTH) - metrics.horizontalAdvance(beside + "MMM")
        return metrics.elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, max(room, 0))

    def _is_short(self, remark: Remark) -> bool:
        whole = " ".join(f"{remark.word}: {remark.title}: {remark.detail}".split())
        return self._fitted(whole, "M" * 8, lines=2) == whole

    def _remark_lines(self, room: int) -> list[str]:
        """A failure is shown with all of its reason, or else left to the list; but the first is always shown."""
        lines: list[str] = []
        is_cut, longest_link = False, _("{count} more…").format(count=99) + "MM"
        for number, each in enumerate(self.remarks):
            if room <= 0:
                break
            is_last_line = room == 1 or each is self.remarks[-1]
            beside = f"{each.word}: {longest_link if is_last_line else ''}"
            title, detail = self._fitted(each.title, beside), self._fitted(each.detail, f"{beside}{each.title}: ")
            fits = (title, detail) == (" ".join(each.title.split()), " ".join(each.detail.split()))
            may_wrap = each.gravity == "fails" or (each is self.remarks[-1] and room > 1 and self._is_short(each))
            if not fits and may_wrap and not self._is_brief:
                if lines and room < 2:
                    break
                title, detail, fits, room = each.title, each.detail, True, room - 1
            lines.append(f"{_word(each)}: {_body(number if self._leads else None, title, detail)}")
            is_cut, room = is_cut or not fits, room - 1
        hidden = len(self.remarks) - len(lines)
        if not (hidden or is_cut):
            return lines
        more = link("list", _("{count} more…").format(count=hidden) if hidden else _("In full…"))
        return [*lines[:-1], " &nbsp; ".join([*lines[-1:], f"<nobr><b>{more}</b></nobr>"])]

    def _write(self) -> None:
        headline, room = self._headline, LINES_SHOWN - self.saves_room
        way = _("Go to the input") if self._field else ""
        if self._is_brief:  # It has room for one remark, unless the headline takes both lines.
            whole = self._subject + " ".join(headline.split())
            room = int(self._fitted(whole, way, bold=True) == whole)
            headline = self._fitted(whole, way + "M" * 16, bold=True, lines=2)
        bold = "<b>" + escape(headline).replace("\n", "<br>") + "</b>" + (f" {link('field', way)}" if way else "")
        self.setText(("<br>" if room else " ").join([bold, *self._remark_lines(room)]))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._write()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme()
        fills = {"ok": colours.passes_fill, "fails": colours.error_fill, "incomplete": colours.caution_fill}
        sign = verdict_icon(_VERDICTS[self.tone]) if self.tone in _VERDICTS else None
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(fills.get(self.tone, colours.hover)))
            painter.drawRoundedRect(self.rect(), RADIUS, RADIUS)
            top = self.margin() + (self.fontMetrics().height() - ICON_SIZE) // 2
            (sign or icon("clock" if self.tone == "stale" else "info")).paint(painter, GAP, top, ICON_SIZE, ICON_SIZE)
        super().paintEvent(event)
