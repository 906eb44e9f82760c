"""How the start page draws its choices and its examples."""

from typing import Any

from PySide6.QtCore import QMargins, QModelIndex, QPersistentModelIndex, QPointF, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QKeyEvent, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QAbstractButton, QSizePolicy, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from kesit.core.i18n import _
from kesit_desktop.appearance.icons import icon
from kesit_desktop.appearance.tokens import GAP, MARGIN, RADIUS, TIGHT, font, theme
from kesit_desktop.start.choices import Choice
from kesit_desktop.start.examples import Example, Mark

Index = QModelIndex | QPersistentModelIndex
_ICON_SIZE, _PICTURE_HEIGHT = 24, 104
_WRAPPED = Qt.TextFlag.TextWordWrap | Qt.AlignmentFlag.AlignTop


def _draw_card(painter: QPainter, box: QRect, *, hovered: bool, focused: bool) -> None:
    colours = theme()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(QColor(colours.link if hovered or focused else colours.rule), 2 if focused else 1))
    painter.setBrush(QColor(colours.surface))
    inset = 1 if focused else 0.5
    painter.drawRoundedRect(QRectF(box).adjusted(inset, inset, -inset, -inset), 2 * RADIUS, 2 * RADIUS)


def draw_item_card(painter: QPainter, option: Any, gaps: QMargins) -> QRect:
    """`option` is a QStyleOptionViewItem, whose stubs lack its fields."""
    box: QRect = option.rect.marginsRemoved(gaps)
    hovered, focused = option.state & QStyle.StateFlag.State_MouseOver, option.state & QStyle.StateFlag.State_HasFocus
    _draw_card(painter, box, hovered=bool(hovered), focused=bool(focused))
    return box


def _write(painter: QPainter, box: QRect, text: str, type_face: QFont, colour: str, lines: int) -> QRect:
    """Return the room that is left under it."""
    metrics = QFontMetrics(type_face)
    while " " in text and metrics.boundingRect(box, _WRAPPED, text).height() > (lines + 0.5) * metrics.lineSpacing():
        text = text.rpartition(" ")[0] + "…"
    painter.setFont(type_face)
    painter.setPen(QColor(colour))
    painter.drawText(box, _WRAPPED, text)
    return box.adjusted(0, metrics.boundingRect(box, _WRAPPED, text).height() + 2, 0, 0)


def _draw_texts(painter: QPainter, box: QRect, title: str, line: str) -> None:
    rest = _write(painter, box, title, font(bold=True), theme().text, lines=2)
    small = font("small")
    _write(painter, rest, line, small, theme().muted, lines=max(rest.height() // QFontMetrics(small).lineSpacing(), 1))


def _text_height(title_lines: int, further_lines: int) -> int:
    title, further = QFontMetrics(font(bold=True)), QFontMetrics(font("small"))
    return title_lines * title.lineSpacing() + further_lines * further.lineSpacing() + TIGHT


def _draw_sketch(painter: QPainter, box: QRect, sketch: list[Mark]) -> None:
    if not sketch:
        return
    width, height = (max(max(numbers[axis::2]) for _pen, numbers in sketch) for axis in (0, 1))
    scale, colours = min(box.width() / width, box.height() / height), theme()
    corner = QRectF(box).center() - QPointF(width, height) * (scale / 2)
    bars = sum(len(numbers) // 2 for pen, numbers in sketch if pen == "bar")
    bar_size = min(max(90 / max(bars, 1), 1.8), 6)
    fills = {"concrete": colours.hover, "void": colours.surface, "wall": colours.selected}
    inks = {"line": colours.link, "steel": colours.link, "wall": colours.link, "faint": colours.disabled}
    for pen, numbers in sketch:
        points = [corner + QPointF(x, y) * scale for x, y in zip(numbers[::2], numbers[1::2], strict=True)]
        if pen == "bar":
            painter.setPen(QPen(QColor(colours.link), bar_size, c=Qt.PenCapStyle.RoundCap))
            painter.drawPoints(QPolygonF(points))
            continue
        painter.setPen(QPen(QColor(inks.get(pen, colours.muted)), 1.3 if pen == "line" else 0.9))
        if pen in fills:
            painter.setBrush(QColor(fills[pen]))
            painter.drawPolygon(QPolygonF(points))
        else:
            painter.drawPolyline(QPolygonF(points))


class ChoiceCard(QAbstractButton):
    def __init__(self, choice: Choice) -> None:
        super().__init__()
        self._choice = choice
        self.setText(_(choice.title))
        self.setAccessibleDescription(_(choice.line))
        self.setToolTip(_(choice.line))
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def sizeHint(self) -> QSize:
        return QSize(110, 2 * MARGIN + _ICON_SIZE + GAP + _text_height(1, 2))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            _draw_card(painter, self.rect(), hovered=self.underMouse(), focused=self.hasFocus())
            picture = icon(self._choice.icon, theme().link, _ICON_SIZE)
            picture.paint(painter, MARGIN, MARGIN, _ICON_SIZE, _ICON_SIZE)
            box = self.rect().adjusted(MARGIN, MARGIN + _ICON_SIZE + GAP, -TIGHT, -GAP)
            _draw_texts(painter, box, self.text(), _(self._choice.line))


class ExampleCards(QStyledItemDelegate):
    def __init__(self, examples: list[Example]) -> None:
        super().__init__()
        self._examples = examples
        self.size = QSize(200, _PICTURE_HEIGHT + 2 * GAP + _text_height(2, 2) + GAP)

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return self.size

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        painter.save()
        example, box = self._examples[index.row()], draw_item_card(painter, option, QMargins(0, 0, GAP, GAP))
        picture = QRect(box.left() + MARGIN, box.top() + MARGIN, box.width() - 2 * MARGIN, _PICTURE_HEIGHT - MARGIN)
        _draw_sketch(painter, picture, example.sketch)
        _draw_texts(painter, box.adjusted(MARGIN, _PICTURE_HEIGHT + GAP, -GAP, -TIGHT), example.title, example.line)
        painter.restore()
