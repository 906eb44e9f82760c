from kesit.sheets import styles
from kesit_desktop.widgets.result_table import ResultRows, ResultTable


def shown_table(qtbot):
    table = ResultTable()
    qtbot.addWidget(table)
    table.resize(400, 300)
    table.show()
    return table


def test_a_column_that_was_hidden_fits_its_next_header(qtbot):
    table, header = shown_table(qtbot), "A header far wider than its numbers"
    table.show_rows(ResultRows([("N", 0), ("", None)], [[1.0, ""]]), None)
    assert table.isColumnHidden(1)
    table.show_rows(ResultRows([("N", 0), (header, 0)], [[1.0, 2.0]]), None)
    assert table.columnWidth(1) > table.fontMetrics().horizontalAdvance(header)


def test_the_chosen_row_stays_in_view_when_the_table_shrinks(qtbot):
    table = shown_table(qtbot)
    table.show_rows(ResultRows([("N", 0)], [[float(row)] for row in range(100)]), 50)
    table.resize(400, 150)
    assert table.viewport().rect().contains(table.visualRect(table.currentIndex()))


def test_a_rare_verdict_is_not_cut_short(qtbot):
    table, rare = shown_table(qtbot), "KONTROL EDİLMEDİ"
    rows = [["A long name of a check " * 3, verdict] for verdict in [rare] + ["OK"] * 40]
    table.show_rows(ResultRows([("Check", None), ("Verdict", None)], rows, {(0, 1): styles.WARNING}), None)
    assert table.columnWidth(1) > table.fontMetrics().horizontalAdvance(rare)
