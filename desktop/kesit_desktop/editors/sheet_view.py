"""A calculation sheet on screen, as on paper."""

from dataclasses import dataclass
from html import escape
from itertools import chain

from PySide6.QtCore import QSize, QUrl
from PySide6.QtGui import QColor, QPalette, QTextDocument
from PySide6.QtWidgets import QTextBrowser

from kesit.core.i18n import _
from kesit.sheets import styles
from kesit.sheets.chart import Chart
from kesit.sheets.notations import formula_text, table_legend
from kesit.sheets.report import TitleBlock
from kesit.sheets.sheet import Cell, Figures, Heading, Note, Sheet, StepRow, Table
from kesit_desktop.plots.chart_view import chart_image

_TABLE = f'<table width="100%" cellspacing="0" cellpadding="2" border="1" style="border-collapse: collapse; border-color: {styles.RULE}">'  # noqa: E501
_STEP_WIDTHS = (31, 8, 30, 11, 7, 13)
_PAGE_WIDTH, _CHART_HEIGHT = 700, 330
_ROWS_SHOWN = 800  # Qt's text layout stalls the window on longer tables.


@dataclass(frozen=True)
class SheetPage:
    html: str
    charts: list[tuple[Chart, int]]
    """Each with its width."""


def _cell(cell: Cell) -> str:
    fill = f' bgcolor="{colour}"' if (colour := styles.fill_of(cell)) else ""
    align = "center" if cell.kind == "verdict" else "left" if isinstance(cell.value, str) else "right"
    return f'<td align="{align}"{fill}>{escape(cell.text())}</td>'


def _header(texts: list[tuple[str, float]]) -> str:
    cells = (f'<th bgcolor="{styles.HEADER}" width="{width:.0f}%">{escape(text)}</th>' for text, width in texts)
    return f"{_TABLE}<tr>{''.join(cells)}</tr>"


def _step(step: StepRow) -> str:
    before = (escape(step.description), f"<i>{escape(step.cell.symbol)}</i>", _muted(formula_text(step.cell)))
    left, right = (
        "".join(f"<td>{text}</td>" for text in texts) for texts in (before, map(escape, (step.unit, step.clause)))
    )
    return f"<tr>{left}{_cell(step.cell)}{right}</tr>"


def _muted(text: str) -> str:
    return f'<span style="color: {styles.MUTED}">{escape(text)}</span>'


def _table(table: Table, room: int) -> str:
    spans = sum(column.span for column in table.columns)
    header = _header([(column.header, 100 * column.span / spans) for column in table.columns])
    rows = "".join(f"<tr>{''.join(map(_cell, row.cells))}</tr>" for row in table.rows[:room])
    legend = table_legend(table)
    return f"{header}{rows}</table>" + (f"<p><small>{_muted(legend)}</small></p>" if legend else "<p></p>")


def _note(note: Note) -> str:
    if not note.warning:
        return f"<p>{_muted(note.text)}</p>"
    return f'<p style="background: {styles.WARNING}">{escape(_("Warning: {text}").format(text=note.text))}</p>'


def sheet_page(sheet: Sheet, title: TitleBlock) -> SheetPage:
    """Needs no Qt, so that a worker can do it."""
    fields = " &nbsp; ".join(f"{_muted(label)} {escape(text)}" for label, text in title.fields(sheet.code) if text)
    key = " &nbsp; ".join(
        f'<span style="background: {fill}"> {text} </span>' for text, fill in styles.key_to_fills() if fill
    )
    parts = [f'<h2 style="color: {styles.ACCENT}">{escape(sheet.name)} — {sheet.kind}</h2><p>{fields}</p><p>{key}</p>']
    charts: list[tuple[Chart, int]] = []
    in_steps, room = False, _ROWS_SHOWN
    annexed = (block for annex in sheet.annexes for block in (Heading(f"▌ {annex.name}"), *annex.blocks()))
    for block in chain(sheet.blocks(), annexed):
        if in_steps != isinstance(block, StepRow):
            in_steps = not in_steps
            parts.append(
                _header(list(zip(styles.step_headers(), _STEP_WIDTHS, strict=True))) if in_steps else "</table>"
            )
        match block:
            case Heading():
                parts.append(f'<h3 style="color: {styles.ACCENT}">{escape(block.text)}</h3>')
            case StepRow():
                parts.append(_step(block))
            case Note():
                parts.append(_note(block))
            case Table():
                parts.append(_table(block, room))
                room -= len(block.rows)
            case Figures():
                width, first = _PAGE_WIDTH // len(block.charts), len(charts)
                charts += [(chart, width) for chart in block.charts]
                images = (
                    f'<img src="chart{n}" width="{width}" height="{_CHART_HEIGHT}">' for n in range(first, len(charts))
                )
                parts.append(f"<p>{''.join(images)}</p>")
        room -= 1
        if room < 0:
            break
    parts.append("</table>" if in_steps else "")
    if room < 0:
        parts.append(f"<p><b>{_('The sheet is too long to show here in full. The workbook has all of it.')}</b></p>")
    return SheetPage("".join(parts), charts)


class SheetView(QTextBrowser):
    def __init__(self) -> None:
        super().__init__()
        palette = self.palette()
        palette.setColor(QPalette.ColorRole.Base, QColor("white"))
        palette.setColor(QPalette.ColorRole.Text, QColor("black"))
        self.setPalette(palette)
        self.document().setDefaultStyleSheet("p { margin: 3px 0 }")
        self.setOpenLinks(False)

    def show_page(self, page: SheetPage) -> None:
        scrolled = self.verticalScrollBar().value()
        for number, (chart, width) in enumerate(page.charts):
            image = chart_image(chart, QSize(width, _CHART_HEIGHT))
            self.document().addResource(QTextDocument.ResourceType.ImageResource, QUrl(f"chart{number}"), image)
        self.setHtml(page.html)
        self.verticalScrollBar().setValue(scrolled)
