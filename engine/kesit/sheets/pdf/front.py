"""What frames a report: the cover or the title block, the contents, and each page's header and footer."""

from collections.abc import Iterator, Sequence

from kesit.core.i18n import _
from kesit.core.version import VERSION
from kesit.sheets import styles
from kesit.sheets.pdf.boxes import (
    BODY,
    BOLD,
    HAIRLINE,
    MM,
    SMALL,
    WIDTH,
    Box,
    Link,
    PageNumber,
    Path,
    Pen,
    paragraph,
    rectangle,
    word,
)
from kesit.sheets.pdf.fonts import Style
from kesit.sheets.pdf.pages import HEIGHT, LEFT, TOP, Bookmark, Page, Strip
from kesit.sheets.pdf.steps import SOLVED_MARK
from kesit.sheets.report import Cover, Report, Signer

_LABELS = 48 * MM
_SIGNERS_IN_A_ROW = 3
_MOST_CONTENTS = 130  # Lines, or about two pages
_FRAME = Pen(styles.MUTED, 0.4)


def codes_of(report: Report) -> str:
    return "; ".join(dict.fromkeys(code for sheet in report.sheets for code in sheet.code.split("; ") if code))


def _form(report: Report) -> str:
    return _("Short form") if report.short else _("Full form")


def _fact(label: str, text: str) -> Strip:
    box = Box(WIDTH)
    box.hang(paragraph(label, Style(9, colour=styles.MUTED), _LABELS - 8), 0, 6)
    box.hang(paragraph(text, Style(10), WIDTH - _LABELS, most_lines=50), _LABELS, 5)
    box.descent += 5
    return Strip(box.rule(box.descent))


def _signatures(signers: Sequence[Signer]) -> Box:
    gap = 5 * MM
    width = (WIDTH + gap) / max(len(signers), 2) - gap
    row = Box(WIDTH)
    for number, signer in enumerate(signers):
        left = number * (width + gap) + 6
        below = row.hang(paragraph(signer.role, Style(9, "bold", styles.ACCENT), width - 12), left, 6)
        for label, text in ((_("Name and surname"), signer.name), (_("Registry number"), signer.registry_number)):
            below = row.hang(word(label, SMALL), left, below + 5)
            below = row.hang(paragraph(text, Style(9), width - 12, most_lines=20), left, below + 1) + 1
            row.put(Path(((left, -below), (left + width - 12, -below)), HAIRLINE))
        row.hang(word(_("Date, signature and stamp"), SMALL), left, below + 5)
    row.descent += 22 * MM
    for number in range(len(signers)):
        row.put(rectangle(width, row.descent, _FRAME), number * (width + gap))
    return row


def cover_strips(report: Report, cover: Cover) -> list[Strip]:
    title = report.title
    head = Box(WIDTH).put(rectangle(WIDTH, 3 * MM, fill=styles.ACCENT))
    below = head.hang(word(report.kind, Style(14, colour=styles.ACCENT)), 0, 30 * MM)
    size = 24 if len(title.project) < 90 else 14
    head.hang(paragraph(title.project, Style(size, "bold"), WIDTH, most_lines=20), 0, below + 6)
    head.descent += 14 * MM
    own = (_("Code"), codes_of(report)), (_("Date"), title.day_text), (_("Program"), f"Kesit {VERSION}")
    strips = [
        Strip(head.rule(head.descent)),
        *(_fact(*fact) for fact in (*cover.facts, *own, (_("Report"), _form(report)))),
    ]
    starts = range(0, len(cover.signers), _SIGNERS_IN_A_ROW)
    places = [Strip(_signatures(cover.signers[start : start + _SIGNERS_IN_A_ROW]), 5 * MM) for start in starts]
    if places:  # They stand at the foot of the page.
        places[0].space_before += max(HEIGHT - 1 - sum(s.space_before + s.box.height for s in (*strips, *places)), 0)
    return strips + places


def title_block(report: Report) -> Strip:
    """For a report without a cover."""
    title, box = report.title, Box(WIDTH)
    signed = 0.22 * WIDTH
    left = WIDTH - 2 * signed
    below = box.hang(
        paragraph(
            title.project or report.kind,
            Style(11, "bold", styles.ACCENT),
            left - 10,
            most_lines=20,
        ),
        5,
        4,
    )
    facts = filter(None, (codes_of(report), title.day_text, f"Kesit {VERSION}", _form(report)))
    box.hang(paragraph("  •  ".join(facts), SMALL, left - 10), 5, below + 2)
    for number, (role, name) in enumerate(title.signatories()):
        below = box.hang(word(role, SMALL), left + number * signed + 4, 2)
        box.hang(paragraph(name, BODY, signed - 8, most_lines=20), left + number * signed + 4, below)
    box.descent = max(box.descent + 10, 15 * MM)
    for number in range(2):
        box.put(word(_("Signature"), SMALL), left + number * signed + 4, 3.5 - box.descent)
    for x, width in ((0.0, left), (left, signed), (left + signed, signed)):
        box.put(rectangle(width, box.descent, _FRAME), x)
    return Strip(box)


def contents_strips(bookmarks: Sequence[Bookmark]) -> Iterator[Strip]:
    listed = [bookmark for bookmark in bookmarks if bookmark.listed and not (bookmark.minor and bookmark.level > 2)]
    if len(listed) > _MOST_CONTENTS:
        listed = [bookmark for bookmark in listed if not bookmark.minor]
    for bookmark in listed:
        style = (BODY if bookmark.level else BOLD)._replace(size=8.5 if bookmark.level < 2 else 7.5)
        indent, row = 12.0 * bookmark.level, Box(WIDTH)
        words = paragraph(bookmark.title, style, WIDTH - indent - 40, most_lines=4)
        row.hang(words, indent)
        if words.height < 1.5 * style.size:
            leader = Path(((indent + words.width + 4, 0), (WIDTH - 20, 0)), Pen(styles.MUTED, 0.5, (0.5, 2.0)))
            row.put(leader, 0, -words.ascent)
        row.put(PageNumber(bookmark.target, style), WIDTH, -words.ascent).put(Link(bookmark.target, WIDTH, row.descent))
        yield Strip(row, (7.0, 2.5, 1.0)[min(bookmark.level, 2)])


def add_margins(page: Page, report: Report, number: str, *, headed: bool) -> None:
    """The running header and footer."""
    box = page.box
    if headed:
        part = paragraph(page.part, SMALL, WIDTH / 2 - 6, most_lines=1)
        box.hang(paragraph(report.title.project, SMALL, WIDTH / 2 - 6, most_lines=1), LEFT, TOP - 17)
        box.hang(part, LEFT + WIDTH - part.width, TOP - 17)
        box.put(Path(((0, 0), (WIDTH, 0)), HAIRLINE), LEFT, 8 - TOP)
    foot = TOP + HEIGHT + 6
    box.put(Path(((0, 0), (WIDTH, 0)), HAIRLINE), LEFT, -foot)
    facts = f"Kesit {VERSION}", report.title.day_text, _form(report), f"{SOLVED_MARK} {_('solved by Kesit')}"
    box.hang(word("  •  ".join(facts), SMALL), LEFT, foot + 3)
    place = word(f"{_('Page')} {number}", BODY)
    box.hang(place, LEFT + WIDTH - place.width, foot + 2.3)
