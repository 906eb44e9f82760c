"""The PDF: what it says, where it says it, and that nothing leaves the page."""

import random
import re
from dataclasses import replace

import numpy as np
import pytest

import kesit
from kesit.core.i18n import speaking
from kesit.project.outcomes import attempt_all
from kesit.sheets.chart import Chart, Series
from kesit.sheets.drawing import Drawing, Label, Layer, Stroke
from kesit.sheets.pdf import pixels
from kesit.sheets.pdf.boxes import MM
from kesit.sheets.pdf.document import pdf_bytes, report_pages
from kesit.sheets.report import Cover, Report, Signer
from kesit.sheets.sheet import Column, Sheet, StepRow, Table
from kesit_resources import example_files
from support.pdfs import TITLE, assert_within_margins, printed, read, squeezed, text_of, texts_in

COVER = Cover([("Owner", "Şirket")], [Signer("Engineer", "", "12345")])


def example_sheets(number):
    project = kesit.load(next(path for path in example_files() if path.name.startswith(number)))
    return [outcome.sheet() for outcome in attempt_all(project)]


def listing(name, rows):
    sheet = Sheet(name, "Kind", "Code")
    table = sheet.part(f"Rows of {name}").table(Column("Member"), Column("Nd", "kN", 1))
    for number in range(rows):
        table.row(f"{name}-{number}.").put(number + 0.5)
    return sheet


def square(title, side, scale=50, stamp=""):
    layer = Layer("L")
    outline = Stroke(layer, [(0, 0), (side, 0), (side, side), (0, side)], closed=True, fill="#0000FF")
    return Drawing(title, scale, [outline, Label(layer, (side / 2, side / 2), "K101")], stamp)


@pytest.mark.parametrize(("number", "language"), [("03", "tr"), ("12", "en")])
def test_every_figure_of_the_sheets_is_printed(number, language):
    with speaking(language):
        sheets = example_sheets(number)
        text = text_of(printed(*sheets))
        for block in (block for sheet in sheets for block in sheet.blocks()):
            if isinstance(block, StepRow):
                assert squeezed(block.cell.text()) in text
            for row in block.rows if isinstance(block, Table) else ():
                assert squeezed("".join(cell.text() for cell in row.cells)) in text


def test_contents_and_bookmarks_lead_to_their_headings():
    sheets = [listing(name, rows) for name, rows in (("Alpha", 150), ("Beta", 3), ("Gamma", 90))]
    report = Report(title=TITLE, sheets=sheets, cover=COVER, short=True, drawings=[square("Plan", 5000)])
    content = pdf_bytes(report)
    reader = read(content)
    pages = [squeezed(page.extract_text()) for page in reader.pages]
    for _level, title, index in pixels.bookmarks(content):
        assert squeezed(title) in pages[index] or title == "Drawings"
    for name in ("Alpha", "Beta", "Gamma"):
        number = int(re.search(rf"Rowsof{name}(\d+)", pages[1])[1])
        assert f"{name}-0." in pages[number - 1]
        assert f"Page{number}/{len(pages)}" in pages[number - 1]
    links = [each.get_object() for each in reader.pages[1]["/Annots"]]
    targets = [reader.get_page_number(link["/Dest"][0].get_object()) for link in links]
    assert targets == sorted(targets)
    assert targets[-1] == len(pages) - 1
    assert "12345" in pages[0]


def test_a_long_table_repeats_its_header_and_loses_no_row():
    pages = [squeezed(page.extract_text()) for page in printed(listing("S", 300)).pages]
    assert len(pages) > 3
    assert all("MemberNdkN" in page for page in pages)
    assert re.findall(r"S-(\d+)\.", "".join(pages)) == [str(number) for number in range(300)]


def test_no_page_ends_with_a_heading():
    for rows in range(52, 72):
        sheet = listing("S", rows)
        sheet.part("Next heading").step("x", "Its first step", 1.0)
        pages = [
            [text for text, *_place in texts_in(page.box)] for page in report_pages(Report(title=TITLE, sheets=[sheet]))
        ]
        assert all(("Next heading" in page) == ("Its first step" in page) for page in pages)


def test_the_short_form_says_what_it_leaves_out_and_keeps_warnings():
    sheet, annex = listing("S", 2), listing("Annex", 1)
    annex.detail = True
    sheet.annexes.append(annex)
    table = sheet.table(Column("Member"))
    table.row("Shown")
    table.row("Folded", detail=True)
    working = sheet.part("Working", detail=True)
    working.step("x", "Hidden step", 1.0)
    working.note("Mind this", warning=True)
    short, full = (text_of(printed(sheet, short=form)) for form in (True, False))
    for words in ("Annex-0", "Folded", "Hiddenstep"):
        assert (words in short, words in full) == (False, True)
    for words in ("Thisistheshortform", "1of2"):
        assert (words in short, words in full) == (True, False)
    assert "Mindthis" in short


def test_the_list_of_verdicts_hides_no_failure():
    unstable, empty = Sheet("Unstable", "", ""), Sheet("Empty", "", "")
    unstable.headlines.append(unstable.verdict("Stability", unstable.judged(holds=False)))
    empty.opening.note("Not calculated.", warning=True)
    text = text_of(printed(unstable, empty))
    assert "UnstableFAILS" in text
    assert "EmptyNORESULT" in text


def test_fonts_are_embedded_and_turkish_and_greek_can_be_searched():
    sheet = Sheet("İĞŞ ığş", "φρε", "")
    sheet.step("fcd", "Çözüm", 20.0)
    with speaking("tr"):
        reader = printed(sheet, cover=COVER, drawings=[square("Plan", 1000)])
    fonts = [font.get_object() for page in reader.pages for font in page["/Resources"]["/Font"].values()]
    assert fonts
    assert all("/FontFile2" in font["/FontDescriptor"] for font in fonts)
    assert all(words in text_of(reader) for words in ("İĞŞığş", "φρε", "Çözümfcd=20"))
    assert (reader.root_object["/Lang"], reader.metadata.title) == ("tr", "Project")


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("<b>A & B</b> (x) \\ {0}", "<b>A&B</b>(x)\\{0}"),
        ("a\x00b\x1bc\td\u202ee", "abcde"),
        ("柱\ud800", "[U+67F1][U+D800]"),
        ("W" * 300, "W" * 300),
        ("long words " * 30, "longwords" * 30),
    ],
    ids=range(5),
)
def test_a_users_text_stays_text(typed, shown):
    sheet = Sheet(typed, "", "")
    part = sheet.part(typed)
    part.note(typed, warning=True)
    part.step("x", typed, 1.0)
    part.table(Column(typed), Column("N")).row(typed).put(1.0)
    part.figures(Chart(typed, typed, "y", [Series(typed, [0, 1], [0, 1])]))
    part.pictures(square(typed, 1000, stamp=typed))
    title = replace(TITLE, project=typed, engineer=typed)
    for cover in (None, Cover([("Owner", typed)], [Signer("Engineer", typed, typed)])):
        report = Report(title=title, sheets=[sheet, listing("S", 1)], cover=cover, notes=[typed])
        assert_within_margins(report)
        assert text_of(read(pdf_bytes(report))).count(shown) >= 8


def test_tables_of_any_shape_stay_on_the_page_and_whole():
    chance = random.Random(1)
    for _case in range(12):
        sheet, count, words = Sheet("S", "", ""), chance.choice([1, 3, 9, 40]), 0
        table = sheet.table(*(Column(chance.choice(["Md", "A long header"]), "kNm", 2) for _ in range(count + 1)))
        for _row in range(3):
            row = table.row()
            for _column in range(count):
                length = chance.choice([0, 0, 0, 0, 0, 0, 1, 1, 20, 300])
                row.put("word " * length if length else chance.uniform(-1e6, 1e6))
                words += length
        report = Report(title=TITLE, sheets=[sheet])
        assert_within_margins(report)
        assert sum(text.count("word") for page in report_pages(report) for text, *_ in texts_in(page.box)) == words


@pytest.mark.parametrize("y", [[], [0, 0], [5, 5], [np.nan, np.nan], [1e-13, -1e-13], [0, 1e12]])
def test_a_chart_of_degenerate_data_is_still_drawn(y):
    sheet = Sheet("S", "", "")
    series = [Series("Curve", np.arange(len(y), dtype=float), np.array(y, float))]
    sheet.figures(Chart("Plain", "x", "y", series), Chart("Scaled", "x", "y", series, to_scale=True))
    assert_within_margins(Report(title=TITLE, sheets=[sheet]))
    assert "Scaled" in text_of(printed(sheet))


@pytest.mark.parametrize(("side", "paper"), [(5000, (297, 210)), (10_000, (420, 297)), (50_000, (1189, 1050))])
def test_a_drawing_is_true_to_scale_on_the_least_paper(side, paper):
    content = pdf_bytes(Report(title=TITLE, sheets=[], drawings=[square("Plan", side)]))
    assert np.array(pixels.page_sizes(content)[1]) / MM == pytest.approx(paper, abs=0.01)
    data, width, height = pixels.render_page(content, 1, 1 / MM)
    image = np.frombuffer(data, np.uint8).reshape(height, width, 3)
    blue = (image[..., 2] > 200) & (image[..., 0] < 100)
    assert (blue.any(axis=0).sum(), blue.any(axis=1).sum()) == pytest.approx((side / 50, side / 50), abs=2)
    assert "1:50" in text_of(read(content))


def test_drawings_share_pages_and_keep_their_stamps():
    drawings = [square(f"Plan {number}.", 11_000, stamp=f"FAILS {number}.") for number in range(7)]
    pages = [squeezed(page.extract_text()) for page in printed(drawings=drawings).pages[1:]]
    assert [re.findall(r"FAILS(\d)\.", page) for page in pages] == [list("012345"), ["6"]]


@pytest.mark.parametrize(("count", "papers"), [(14, [841] * 14), (15, [1189] * 7 + [841])])
def test_a_long_set_of_drawings_goes_on_larger_paper(count, papers):
    pages = report_pages(Report(title=TITLE, sheets=[], drawings=[square("Plan", 24_000)] * count))
    assert [round(page.size[0] / MM) for page in pages[1:]] == papers


def test_a_shrunk_picture_claims_no_scale():
    sheet = Sheet("S", "", "")
    sheet.pictures(square("Small", 2000), square("Large", 20_000))
    assert re.search("Small1:50.*LargeNottoscale", text_of(printed(sheet)))
    png, height = pixels.picture_png([square("Small", 2000)], 900)
    assert (int.from_bytes(png[16:20]), int.from_bytes(png[20:24])) == (900, height)


def test_progress_cancels_inside_a_long_table():
    calls = []

    def progress(fraction):
        calls.append(fraction)
        if calls.count(None) == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        pdf_bytes(Report(title=TITLE, sheets=[listing("S", 1000)]), progress)
    assert max(fraction or 0 for fraction in calls) < 0.6


def test_a_few_small_drawings_are_stacked_on_small_paper():
    """Four squares of 140 mm would fill a row of A1, and fit A2 in two rows."""
    pages = report_pages(Report(title=TITLE, sheets=[], drawings=[square("Plan", 7000)] * 4))
    assert [round(page.size[0] / MM) for page in pages[1:]] == [594]
